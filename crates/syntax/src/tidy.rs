//! Makes pasted text plain. Each unit becomes one unit, so every offset stays right.

use semlab_base::Source;

pub fn tidy(source: &Source, typeset_signs: bool) -> Source {
    let units = source.units();
    let plain = |(index, &unit): (usize, &u16)| {
        let replacement = match char::from_u32(unit.into()) {
            Some('\r') if units.get(index + 1) != Some(&u16::from(b'\n')) => b'\n',
            Some('\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{2060}') => b' ',
            // DOS editors end a file with this.
            Some('\u{1a}') if index + 1 == units.len() => b' ',
            Some(blank) if blank.is_whitespace() && !matches!(blank, '\n' | '\r' | '\t') => b' ',
            Some('‘' | '’' | '′') if typeset_signs => b'\'',
            Some('−' | '–' | '‐' | '‑') if typeset_signs => b'-',
            Some('∗') if typeset_signs => b'*',
            Some('ˆ') if typeset_signs => b'^',
            _ => return unit,
        };
        replacement.into()
    };
    Source::from_units(units.iter().enumerate().map(plain).collect())
}
