//! From text to abstract syntax.

mod advice;
mod annotations;
mod lower;
mod sequence;

use semlab_base::editor::Highlight;
use semlab_base::{Result, Source};
use semlab_syntax::{Grammar, Node};

pub use self::lower::lower;
use crate::ast::Program;

#[rustfmt::skip]
pub const KEYWORDS: &[&str] = &[
    "tt", "ff", "true", "false", "or", "mod", "if", "then", "else", "let", "in", "begin", "result", "end",
    "nil", "while", "do", "dispose", "initial", "and", "rec", "private", "within",
    "function", "procedure", "module", "class", "int", "bool", "proc",
    "const", "var", "loc", "name", "ref", "need", "text", "valresult",
];

pub static GRAMMAR: Grammar = Grammar {
    parser: semlab_syntax::parser!(tree_sitter_plotkin),
    typeset_signs: true,
    pairs: &[
        ("(", ")"),
        ("{", "}"),
        ("let", "in"),
        ("if", "then"),
        ("then", "else"),
        ("while", "do"),
        ("private", "within"),
    ],
    expectations: &[
        ("numeral", "an expression"),
        ("while", "a command"),
        ("rec", "a declaration"),
        ("int", "a type"),
        ("+", "an operator"),
        (":=", "`:=`"),
        (";", "`;`"),
    ],
    advise: advice::advise,
    highlight,
};

pub fn parse(source: &Source) -> Result<Program> {
    lower(GRAMMAR.parse(source).tree()?)
}

fn highlight(token: Node<'_>) -> Option<Highlight> {
    let parent = token.parent()?;
    let in_function_head = parent.kind() == "call" && parent.role() == Some("head");
    Some(match parent.kind() {
        _ if token.kind() == "identifier" && (token.role() == Some("binder") || in_function_head) => {
            Highlight::Definition
        }
        _ if token.kind() == "nil" => Highlight::Keyword,
        "truth" => Highlight::Constant,
        "base_type" | "marked_type" | "arrow_type" => Highlight::Type,
        _ => return None,
    })
}
