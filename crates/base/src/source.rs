//! Program text and places in it. Offsets count UTF-16 units from the parser to the editor, so no
//! layer converts them; only `Position` counts characters, for people.

use std::rc::Rc;

use serde::Serialize;

const BYTE_ORDER_MARK: u16 = 0xFEFF;
const LINE_FEED: u16 = 0x0A;
const CARRIAGE_RETURN: u16 = 0x0D;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: u32, end: u32) -> Self {
        Self { start, end }
    }

    /// The smallest span that covers both.
    pub fn to(self, other: Span) -> Span {
        Span::new(self.start.min(other.start), self.end.max(other.end))
    }

    pub fn len(self) -> u32 {
        self.end.saturating_sub(self.start)
    }

    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// Both ends count, as they do for a caret.
    pub fn touches(self, offset: u32) -> bool {
        self.start <= offset && offset <= self.end
    }

    pub fn covers(self, inner: Span) -> bool {
        self.start <= inner.start && inner.end <= self.end
    }
}

/// Line and column, counting characters from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

/// Cheap to clone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    units: Rc<[u16]>,
    line_starts: Rc<[u32]>,
}

impl Source {
    pub fn new(text: &str) -> Self {
        Self::from_units(text.encode_utf16().collect())
    }

    pub fn from_units(units: Vec<u16>) -> Self {
        let mut line_starts = vec![u32::from(units.first() == Some(&BYTE_ORDER_MARK))];
        for (index, &unit) in units.iter().enumerate() {
            if unit == LINE_FEED || (unit == CARRIAGE_RETURN && units.get(index + 1) != Some(&LINE_FEED)) {
                line_starts.push(index as u32 + 1);
            }
        }
        Self { units: units.into(), line_starts: line_starts.into() }
    }

    pub fn units(&self) -> &[u16] {
        &self.units
    }

    pub fn whole(&self) -> Span {
        Span::new(0, self.units.len() as u32)
    }

    pub fn text(&self, span: Span) -> String {
        String::from_utf16_lossy(self.slice(span))
    }

    /// The text on one line, cut to `most` characters with an ellipsis, for quoting in a sentence.
    pub fn excerpt(&self, span: Span, most: usize) -> String {
        let mut excerpt = String::new();
        let mut length = 0;
        for character in self.characters(span) {
            let blank = character.is_whitespace();
            if blank && (excerpt.is_empty() || excerpt.ends_with(' ')) {
                continue;
            }
            if length == most {
                return format!("{}…", excerpt.trim_end());
            }
            excerpt.push(if blank { ' ' } else { character });
            length += 1;
        }
        excerpt.trim_end().to_owned()
    }

    pub fn characters(&self, span: Span) -> impl Iterator<Item = char> {
        char::decode_utf16(self.slice(span).iter().copied())
            .map(|decoded| decoded.unwrap_or(char::REPLACEMENT_CHARACTER))
    }

    pub fn line(&self, offset: u32) -> u32 {
        self.line_starts.partition_point(|&start| start <= offset).max(1) as u32
    }

    pub fn position(&self, offset: u32) -> Position {
        let line = self.line(offset);
        let before = Span::new(self.line_starts[line as usize - 1], offset);
        Position { line, column: self.characters(before).count() as u32 + 1 }
    }

    fn slice(&self, span: Span) -> &[u16] {
        let end = (span.end as usize).min(self.units.len());
        &self.units[(span.start as usize).min(end)..end]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters_and_skip_a_byte_order_mark() {
        assert_eq!(Source::new("\u{feff}é𠤪x").position(4), Position { line: 1, column: 3 });
    }

    #[test]
    fn every_kind_of_line_end_counts_once() {
        assert_eq!(Source::new("a\r\nb\rc\nd").position(7), Position { line: 4, column: 1 });
    }

    #[test]
    fn an_excerpt_is_one_short_line() {
        let source = Source::new(" a +\n   b + c");
        assert_eq!(source.excerpt(source.whole(), 20), "a + b + c");
        assert_eq!(source.excerpt(source.whole(), 5), "a + b…");
    }
}
