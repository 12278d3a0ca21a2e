//! Puts a syntax error into words.

use semlab_base::{Diagnostic, ErrorKind, Source, Span, words};

use crate::failure::Failure;
use crate::{Grammar, Node, Tree};

/// Offered where nothing that the language has words for could have come next.
const PUNCTUATION: [&str; 10] = ["(", ")", "[", "]", "{", "}", ",", ";", ":", "="];

/// What is known about a syntax error.
pub struct Mistake<'t> {
    pub source: &'t Source,
    /// The tokens that were fine.
    pub before: Vec<Node<'t>>,
    /// The text that cannot continue the program; empty at its end.
    pub found: String,
    /// Where `found` is; at the end of the program, the last token.
    pub span: Span,
    /// The tokens that still wait for their partner, with its kind, innermost last.
    pub open: Vec<(Node<'t>, &'static str)>,
    failure: &'t Failure,
}

impl Mistake<'_> {
    /// Whether a token of this kind could have come next.
    pub fn accepts(&self, kind: &str) -> bool {
        self.failure.accepts(kind)
    }

    /// The text of the token `steps` back, counting from 1, or `""`.
    pub fn back(&self, steps: usize) -> String {
        self.before.iter().nth_back(steps.saturating_sub(1)).map(|token| token.text()).unwrap_or_default()
    }

    /// The text from `found` on, cut short.
    pub fn rest(&self) -> String {
        let start = if self.found.is_empty() { self.span.end } else { self.span.start };
        self.source.excerpt(Span::new(start, self.source.whole().end), 40)
    }

    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(ErrorKind::Syntax, self.span, message)
    }
}

pub fn explain(grammar: &Grammar, tree: &Tree, failure: &Failure) -> Diagnostic {
    let before: Vec<Node<'_>> =
        tree.tokens().take_while(|token| token.span().end <= failure.offset).collect();
    let found = found_at(tree, failure.offset);
    let mistake = Mistake {
        source: &tree.source,
        found: found.map(|span| tree.source.excerpt(span, 30)).unwrap_or_default(),
        span: found.or(before.last().map(|token| token.span())).unwrap_or_default(),
        open: grammar.still_open(&before),
        before,
        failure,
    };
    (grammar.advise)(&mistake)
        .or_else(|| foreign_character(&mistake))
        .or_else(|| unpaired(grammar, &mistake))
        .unwrap_or_else(|| unexpected(grammar, &mistake))
}

fn found_at(tree: &Tree, mut offset: u32) -> Option<Span> {
    let source = &tree.source;
    let from = |offset| source.characters(Span::new(offset, source.whole().end));
    loop {
        offset += from(offset).take_while(char::is_ascii_whitespace).count() as u32;
        match tree.comments.binary_search_by_key(&offset, |comment| comment.start) {
            Ok(index) if !tree.comments[index].is_empty() => offset = tree.comments[index].end,
            _ => break,
        }
    }
    let token = tree.tokens().find(|token| token.span().start == offset && token.kind() != "ERROR");
    let word = from(offset).take_while(|next| next.is_ascii_alphanumeric() || *next == '_').count();
    let length = word.max(from(offset).next()?.len_utf16());
    Some(token.map_or(Span::new(offset, offset + length as u32), Node::span))
}

impl Grammar {
    /// The tokens that still wait for their partner, with its kind, innermost last.
    pub fn still_open<'t>(&self, tokens: &[Node<'t>]) -> Vec<(Node<'t>, &'static str)> {
        let mut open: Vec<(Node<'t>, &'static str)> = Vec::new();
        for &token in tokens {
            open.pop_if(|(_, partner)| *partner == token.kind());
            let pair = self.pairs.iter().find(|(opener, _)| *opener == token.kind());
            open.extend(pair.map(|(_, partner)| (token, *partner)));
        }
        open
    }
}

fn foreign_character(mistake: &Mistake<'_>) -> Option<Diagnostic> {
    let character = mistake.source.characters(mistake.span).next()?;
    let at_end = mistake.found.is_empty();
    // Messages mark code with backticks, so they cannot quote one.
    if !at_end && character == '`' {
        return Some(mistake.error("A backtick is not part of this language."));
    }
    if at_end || character.is_ascii_graphic() {
        return None;
    }
    let shown = if character.is_control() { String::new() } else { format!("`{character}` ") };
    let error = mistake
        .error(format!("The character {shown}(U+{:04X}) is not part of this language.", character as u32));
    let plain = match character {
        '≤' => "<=",
        '≥' => ">=",
        '×' | '·' | '∗' => "*",
        '÷' => "/",
        '→' => "->",
        '−' | '–' | '—' => "-",
        '‘' | '’' => "'",
        _ => return Some(error),
    };
    Some(error.hint(format!("Write `{plain}`.")))
}

/// A closing token or the end, where another closing token was due or none was.
fn unpaired(grammar: &Grammar, mistake: &Mistake<'_>) -> Option<Diagnostic> {
    let found = &mistake.found;
    let opener_of_found =
        grammar.pairs.iter().find(|(_, partner)| partner == found).map(|(opener, _)| opener);
    let awaited = mistake.open.iter().any(|(_, partner)| partner == found);
    let due = mistake.open.last().filter(|(_, partner)| mistake.accepts(partner) && partner != found);
    match (due, opener_of_found) {
        (Some((opener, partner)), _) if found.is_empty() || opener_of_found.is_some() => {
            let opener_text = opener.text();
            let message = if opener_text.starts_with(char::is_alphabetic) {
                format!("This `{opener_text}` has no `{partner}`.")
            } else {
                format!("This `{opener_text}` is never closed.")
            };
            let place = if found.is_empty() { "after" } else { "before" };
            let error = Diagnostic::new(ErrorKind::Syntax, opener.span(), message);
            Some(error.label(mistake.span, format!("expected `{partner}` {place} this")))
        }
        (_, Some(opener)) if !awaited && mistake.accepts("end") => {
            Some(mistake.error(format!("This `{found}` has no `{opener}` before it.")))
        }
        _ => None,
    }
}

fn unexpected(grammar: &Grammar, mistake: &Mistake<'_>) -> Diagnostic {
    let mut expected: Vec<String> = Vec::new();
    let due = mistake.open.last().filter(|(_, partner)| mistake.accepts(partner));
    let fitting = grammar.expectations.iter().filter(|(kind, _)| mistake.accepts(kind));
    let phrases =
        fitting.map(|(_, phrase)| (*phrase).to_owned()).chain(due.map(|(_, partner)| format!("`{partner}`")));
    for phrase in phrases {
        // Wherever an expression may stand, so may a name or a number.
        let implied = expected.iter().any(|wider| wider == "an expression" || wider == "a statement")
            && matches!(phrase.as_str(), "a name" | "a number" | "`(`" | "`{`");
        if !implied && !expected.contains(&phrase) {
            expected.push(phrase);
        }
    }
    if mistake.open.is_empty() && mistake.accepts("end") {
        expected.push("the end of the program".to_owned());
    }
    if expected.is_empty() {
        let signs = PUNCTUATION.iter().filter(|sign| mistake.accepts(sign));
        expected.extend(signs.map(|sign| format!("`{sign}`")));
    }
    let expected =
        if expected.is_empty() { "something else".to_owned() } else { words::series(expected, "or") };
    let after =
        mistake.before.last().map(|token| format!(" after `{}`", words::shortened(&token.text(), 30)));
    let error = mistake.error(match (mistake.found.as_str(), after) {
        ("", None) => format!("The program is empty: expected {expected}."),
        ("", Some(after)) => format!("Expected {expected}{after}, but the program ends here."),
        (found, after) => format!("Expected {expected}{}, but found `{found}`.", after.unwrap_or_default()),
    });
    match due {
        Some((opener, partner)) => {
            error.label(opener.span(), format!("this `{}` still needs its `{partner}`", opener.text()))
        }
        None => error,
    }
}
