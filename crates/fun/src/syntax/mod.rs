//! From text to abstract syntax.

pub(crate) mod advice;
pub(crate) mod lower;
pub(crate) mod unit_names;

use semlab_base::editor::Highlight;
use semlab_base::{Result, Source};
use semlab_syntax::{Grammar, Node};

pub use self::lower::lower;
use crate::ast::Program;

pub static GRAMMAR: Grammar = Grammar {
    parser: semlab_syntax::parser!(tree_sitter_fun),
    typeset_signs: true,
    pairs: &[
        ("(", ")"),
        ("{", "}"),
        ("let", "in"),
        ("letrec", "in"),
        ("let*", "in"),
        ("if", "then"),
        ("then", "else"),
        ("try", "catch"),
        (":=", "to"),
        ("to", "do"),
    ],
    expectations: &[
        ("not", "an expression"),
        ("or", "an operator"),
        ("meter", "a unit"),
        ("=", "`=`"),
        (":=", "`:=`"),
        ("->", "`->`"),
    ],
    advise: advice::advise,
    highlight,
};

pub fn parse(source: &Source) -> Result<Program> {
    lower(GRAMMAR.parse(source).tree()?)
}

pub(crate) fn highlight(token: Node<'_>) -> Option<Highlight> {
    let parent = token.parent()?;
    Some(match parent.kind() {
        "identifier" if parent.role() == Some("binder") => Highlight::Definition,
        "identifier" => Highlight::Name,
        "constant" => Highlight::Constant,
        "unit_name" | "exponent" => Highlight::Unit,
        "base_type" => Highlight::Type,
        "list_type" if token.kind() == "list" => Highlight::Type,
        "primitive" if token.role() == Some("operator") => Highlight::Builtin,
        _ => return None,
    })
}
