//! Mistakes within one token: constants and characters that PREV'23 does not have.

use semlab_base::{Diagnostic, ErrorKind, Result, Source, Span, words};
use semlab_syntax::{Mistake, Tree};

const BYTE_ORDER_MARK: u16 = 0xFEFF;
const DOS_END_OF_FILE: u16 = 0x1A;

/// Refuses leading zeros, and the odd spaces that the shared parser reads as plain ones.
pub fn check(tree: &Tree, original: &Source) -> Result<()> {
    let in_comment = |offset: u32| {
        let next = tree.comments.partition_point(|comment| comment.end <= offset);
        tree.comments.get(next).is_some_and(|comment| comment.start <= offset)
    };
    for (offset, (&written, &read)) in (0..).zip(original.units().iter().zip(tree.source.units())) {
        let harmless = match written {
            BYTE_ORDER_MARK => offset == 0,
            DOS_END_OF_FILE => true,
            _ => written == read || written == u16::from(b'\r'),
        };
        if !harmless && !in_comment(offset) {
            let message =
                format!("This blank is the character U+{written:04X}, which PREV'23 does not allow.");
            return Err(
                error(Span::new(offset, offset + 1), message).hint("Type a plain space in its place.")
            );
        }
    }
    let is_padded = |span: Span| span.len() > 1 && tree.source.characters(span).next() == Some('0');
    match tree.tokens().find(|token| is_padded(token.span())) {
        Some(padded) => {
            let digits = padded.text();
            let plain = Some(digits.trim_start_matches('0')).filter(|rest| !rest.is_empty()).unwrap_or("0");
            Err(error(padded.span(), "An integer constant cannot start with a zero.")
                .hint(format!("Write `{}`.", words::shortened(plain, 30))))
        }
        None => Ok(()),
    }
}

pub fn advise(mistake: &Mistake<'_>) -> Option<Diagnostic> {
    // A constant that is whole is merely out of place.
    match mistake.found.as_str() {
        "\"" => Some(broken_string(mistake)),
        "'" => Some(broken_character(mistake)),
        "~" => Some(
            mistake
                .error("`~` is not a symbol of PREV'23.")
                .hint("The pointer sign is `^`; negation is `!`."),
        ),
        "“" | "”" => Some(mistake.error("A string stands between plain quotes.").hint("Write `\"`.")),
        "$" | "@" | "?" | "\\" => {
            Some(mistake.error(format!("`{}` is not a symbol of PREV'23.", mistake.found)))
        }
        "`" => Some(mistake.error("The backtick is not a symbol of PREV'23.")),
        _ => None,
    }
}

fn error(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(ErrorKind::Syntax, span, message)
}

/// What follows the opening quote on its line.
fn after_quote(mistake: &Mistake<'_>) -> impl Iterator<Item = char> {
    let rest = Span::new(mistake.span.end, mistake.source.whole().end);
    mistake.source.characters(rest).take_while(|next| !matches!(next, '\n' | '\r'))
}

fn broken_string(mistake: &Mistake<'_>) -> Diagnostic {
    let mut has_escape = false;
    for (offset, next) in (mistake.span.end..).zip(after_quote(mistake)) {
        if !matches!(next, ' '..='~') {
            return unprintable(Span::new(offset, offset + next.len_utf16() as u32), next, "A string");
        }
        has_escape |= next == '"';
    }
    let unclosed = mistake.error("This string is not closed on its line.");
    if has_escape { unclosed.hint("`\\\"` is a quote inside the string, never its end.") } else { unclosed }
}

fn broken_character(mistake: &Mistake<'_>) -> Diagnostic {
    let rest: Vec<char> = after_quote(mistake).take(40).collect();
    let through = |length: u32| Span::new(mistake.span.start, mistake.span.end + length);
    match rest[..] {
        ['\\', escaped @ ('n' | 't' | 'r' | '0'), '\'', ..] => {
            let code = match escaped {
                'n' => 10,
                't' => 9,
                'r' => 13,
                _ => 0,
            };
            error(through(3), format!("PREV'23 has no escape `\\{escaped}`."))
                .hint(format!("Write `({code} : char)`."))
        }
        ['\'', '\'', ..] => {
            error(through(2), "A quote in a char constant needs a backslash.").hint("Write `'\\''`.")
        }
        ['\'', ..] => error(through(1), "A char constant cannot be empty."),
        [first, ..] if !matches!(first, ' '..='~') => {
            unprintable(through(first.len_utf16() as u32), first, "A char constant")
        }
        _ if rest.contains(&'\'') => mistake
            .error("A char constant holds exactly one character.")
            .hint("A string stands between double quotes."),
        _ => mistake.error("This char constant is not closed."),
    }
}

fn unprintable(span: Span, character: char, holder: &str) -> Diagnostic {
    let code = character as u32;
    let error =
        error(span, format!("{holder} holds only ASCII characters 32 to 126, and this is U+{code:04X}."));
    if character.is_ascii() { error.hint(format!("Print `({code} : char)` by itself.")) } else { error }
}
