//! From text to abstract syntax.

mod advice;
mod lexical;
mod lower;

use semlab_base::editor::Highlight;
use semlab_base::{Result, Source};
use semlab_syntax::{Grammar, Node, Parse, Tree};

use crate::ast::Program;

pub static GRAMMAR: Grammar = Grammar {
    parser: semlab_syntax::parser!(tree_sitter_prev23),
    typeset_signs: false,
    pairs: &[("(", ")"), ("[", "]"), ("{", "}"), ("let", "in"), ("if", "then"), ("while", "do")],
    expectations: &[
        ("while", "a statement"),
        ("new", "an expression"),
        ("int", "a type"),
        ("identifier", "a name"),
        ("typ", "`typ`, `var` or `fun`"),
    ],
    advise: advice::advise,
    highlight,
};

/// Any sequence of tokens.
pub static TOKENS: Grammar = Grammar {
    parser: semlab_syntax::parser!(tree_sitter_prev23_tokens),
    typeset_signs: false,
    pairs: &[],
    expectations: &[("identifier", "a token")],
    advise: lexical::advise,
    highlight,
};

pub fn parse(source: &Source) -> Result<Program> {
    program(&GRAMMAR.parse(source), source)
}

pub fn program(parse: &Parse, source: &Source) -> Result<Program> {
    lower::lower(tree(parse, source)?)
}

/// The tree, if the text also keeps the lexical rules that the grammar does not enforce.
pub fn tree<'p>(parse: &'p Parse, source: &Source) -> Result<&'p Tree> {
    let tree = parse.tree()?;
    lexical::check(tree, source).map(|()| tree)
}

fn highlight(token: Node<'_>) -> Option<Highlight> {
    Some(match (token.kind(), token.parent()?.kind()) {
        ("string" | "character", _) => Highlight::String,
        ("none" | "nil" | "true" | "false", _) => Highlight::Constant,
        ("void" | "char" | "int" | "bool", _) | (_, "type_name") => Highlight::Type,
        ("new" | "del", _) => Highlight::Builtin,
        ("identifier", _) if token.role() == Some("binder") => Highlight::Definition,
        _ => return None,
    })
}
