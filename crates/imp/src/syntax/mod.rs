//! From text to abstract syntax.

mod advice;
mod lower;

use semlab_base::editor::Highlight;
use semlab_base::{Result, Source};
use semlab_syntax::{Grammar, Node};

pub use self::lower::lower;
use crate::ast::Program;

pub static GRAMMAR: Grammar = Grammar {
    parser: semlab_syntax::parser!(tree_sitter_imp),
    typeset_signs: true,
    pairs: &[("(", ")"), ("{", "}"), ("if", "then"), ("then", "else"), ("do", "until")],
    expectations: &[
        ("while", "a statement"),
        ("not", "a condition"),
        ("digits", "an expression"),
        ("*", "an operator"),
        (";", "`;`"),
        ("(", "`(`"),
    ],
    advise: advice::advise,
    highlight,
};

/// A program or a triple.
pub fn parse(source: &Source) -> Result<Program> {
    lower(GRAMMAR.parse(source).tree()?)
}

pub fn is_name(token: &Node<'_>) -> bool {
    matches!(token.kind(), "word" | "quoted_word")
}

fn highlight(token: Node<'_>) -> Option<Highlight> {
    let parent = token.parent()?;
    Some(match token.kind() {
        _ if parent.role() == Some("target") => Highlight::Definition,
        "skipping" => Highlight::Keyword,
        "true" | "false" => Highlight::Constant,
        "zero?" | "even?" => Highlight::Builtin,
        _ => return None,
    })
}
