//! Messages for the syntax mistakes that beginners make in `fun`.

mod binders;
mod foreign;
mod structure;

use semlab_base::{Diagnostic, ErrorKind, Span};
use semlab_syntax::{Mistake, Node};

use crate::describe::KEYWORDS;

type Advice = fn(&Mistake<'_>) -> Option<Diagnostic>;

/// The first that recognises the mistake speaks.
const ADVISERS: &[Advice] = &[
    foreign::maude_command,
    foreign::comment,
    foreign::function,
    foreign::literal,
    structure::unit,
    binders::keyword_as_name,
    binders::after_bound_name,
    foreign::sign,
    binders::missing_name,
    structure::missing_bracket,
    structure::lone_equals,
    structure::separator,
    structure::missing_partner,
];

pub fn advise(mistake: &Mistake<'_>) -> Option<Diagnostic> {
    ADVISERS.iter().find_map(|advice| advice(mistake))
}

fn error_at(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(ErrorKind::Syntax, span, message)
}

/// The token `steps` back, counting from 1.
fn token<'t>(mistake: &Mistake<'t>, steps: usize) -> Option<Node<'t>> {
    mistake.before.iter().nth_back(steps - 1).copied()
}

/// The kind of the innermost token that waits for its partner, or `""`.
fn opener<'t>(mistake: &Mistake<'t>) -> &'t str {
    mistake.open.last().map_or("", |(token, _)| token.kind())
}

/// The text of the token before that one, such as the `proc` of a parameter list.
fn before_opener(mistake: &Mistake<'_>) -> String {
    let start = mistake.open.last().map_or(0, |(token, _)| token.span().start);
    mistake
        .before
        .iter()
        .rfind(|token| token.span().end <= start)
        .map(|token| token.text())
        .unwrap_or_default()
}

/// Whether the offending text follows the last token without a space.
fn is_attached(mistake: &Mistake<'_>) -> bool {
    token(mistake, 1).is_some_and(|last| last.span().end == mistake.span.start)
}

/// Whether a whole operand has just been read.
fn follows_operand(mistake: &Mistake<'_>) -> bool {
    mistake.accepts("or")
}

fn is_keyword(text: &str) -> bool {
    KEYWORDS.contains(&text) || text == "emptyList"
}

fn is_name(text: &str) -> bool {
    text.trim_start_matches('\'').starts_with(|first: char| first.is_ascii_alphabetic()) && !is_keyword(text)
}
