//! From text to abstract syntax.

mod advice;
mod lower;

use semlab_base::editor::Highlight;
use semlab_syntax::{Grammar, Node};

pub use self::lower::lower;

pub static GRAMMAR: Grammar = Grammar {
    parser: semlab_syntax::parser!(tree_sitter_bc),
    typeset_signs: true,
    pairs: &[("(", ")"), ("{", "}")],
    expectations: &[
        ("halt", "an expression"),
        ("||", "an operator"),
        ("quoted_word", "a name"),
        (",", "`,`"),
        (";", "`;`"),
        ("(", "`(`"),
    ],
    advise: advice::advise,
    highlight,
};

fn highlight(token: Node<'_>) -> Option<Highlight> {
    match (token.kind(), token.parent()?.role()) {
        ("denominator", _) => Some(Highlight::Number),
        ("read" | "print", _) => Some(Highlight::Builtin),
        ("word" | "quoted_word", Some("binder" | "function")) => Some(Highlight::Definition),
        _ => None,
    }
}
