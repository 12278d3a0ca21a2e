//! `read()`: integers and fractions, separated by commas or white space.

use semlab_base::{Budget, Console, Diagnostic, ErrorKind, Result, limits, words};

use crate::number::Number;

pub fn next_number(console: &mut Console, budget: &mut Budget) -> Result<Number> {
    let word = next_word(console, budget)?;
    if word.is_empty() {
        let error = Diagnostic::unplaced(ErrorKind::Runtime, "`read()` finds no number left in the input.");
        return Err(error.hint("Add numbers to the input, separated by commas or spaces."));
    }
    Number::parse(&word, budget).unwrap_or_else(|| {
        let message =
            format!("`read()` finds `{}` in the input, which is not a number.", words::shortened(&word, 30));
        Err(Diagnostic::unplaced(ErrorKind::Runtime, message)
            .hint("Write integers or fractions, such as `-3` or `5/2`."))
    })
}

/// Reads no further than the separator, so that an interactive program goes on at once.
fn next_word(console: &mut Console, budget: &mut Budget) -> Result<String> {
    let (mut word, mut bytes) = (String::new(), Vec::new());
    while let Some(byte) = console.read_byte() {
        budget.charge(super::MOVE_WORK)?;
        bytes.push(byte);
        let character = match std::str::from_utf8(&bytes) {
            Ok(text) => text.chars().next(),
            Err(error) if error.error_len().is_none() => continue,
            Err(_) => None,
        };
        bytes.clear();
        match character.unwrap_or(char::REPLACEMENT_CHARACTER) {
            separator if separator.is_whitespace() || matches!(separator, ',' | '\u{feff}') => {
                if !word.is_empty() {
                    break;
                }
            }
            character => word.push(character),
        }
        limits::NUMBER.check(word.len())?;
    }
    Ok(word)
}
