//! The names in scope at the caret. Half-typed text is first mended into a program, so that the
//! real scope rules and types apply.

use indexmap::IndexSet;
use semlab_base::editor::Completion;
use semlab_base::{Query, Source, Span};
use semlab_syntax::{Node, Tree};

use super::Knowledge;
use crate::ast::ExprId;
use crate::describe::KEYWORDS;
use crate::scope::mention;
use crate::syntax::GRAMMAR;

const MOST_NAMES: usize = 200;
const LONGEST_DETAIL: usize = 40;
/// Stands for the word being typed.
const HOLE: &str = " 'hole ";

/// `None` unless the caret is on a name, a literal or the start of an expression.
pub fn in_program(known: &mut Knowledge, offset: u32) -> Option<Vec<Completion>> {
    let program = &known.program;
    let expr = (0..program.exprs.len() as u32).map(ExprId).find(|&expr| {
        let span = program[expr].span;
        let on_name = mention(program, expr).is_some_and(|(_, name)| name.touches(offset));
        !program[expr].implied && (on_name || span.start == offset)
    })?;
    let visible = known.scopes.visible(program, expr);
    let completions = visible.into_iter().take(MOST_NAMES).map(|binder| Completion {
        name: known.program[known.program[binder].symbol].to_owned(),
        detail: known.type_of_name(binder, LONGEST_DETAIL).unwrap_or_default(),
    });
    Some(completions.collect())
}

pub fn in_unfinished_text(tree: &Tree, query: &Query, offset: u32) -> Vec<Completion> {
    let in_word = |unit: &&u16| {
        u8::try_from(**unit).is_ok_and(|byte| byte.is_ascii_alphanumeric() || b"_'".contains(&byte))
    };
    let (before, after) = tree.source.units().split_at(offset as usize);
    let start = offset - before.iter().rev().take_while(in_word).count() as u32;
    let end = offset + after.iter().take_while(in_word).count() as u32;
    let tokens: Vec<Node<'_>> = tree.tokens().take_while(|token| token.span().end <= start).collect();

    let rest = tree.source.text(Span::new(end, tree.source.whole().end));
    let mended = [rest, ending(&tokens)].into_iter().find_map(|ending| {
        let mut units = before[..start as usize].to_vec();
        units.extend(HOLE.encode_utf16().chain(ending.encode_utf16()));
        in_program(&mut Knowledge::read(&Source::from_units(units), query).ok()?, start + 1)
    });
    mended.unwrap_or_else(|| declared_before(&tokens))
}

/// The shortest text that closes everything still open after `tokens` and one more name.
fn ending(tokens: &[Node<'_>]) -> String {
    let mut ending =
        String::from(if tokens.last().is_some_and(|last| last.kind() == "set") { "= 'hole" } else { "" });
    for (_, partner) in GRAMMAR.still_open(tokens).into_iter().rev() {
        ending += match partner {
            ")" => ")",
            "}" => "}",
            "in" => " in 'hole",
            "then" => " then 'hole else 'hole",
            "else" => " else 'hole",
            "catch" => " catch 'hole",
            "to" => " to 'hole do 'hole",
            _ => " do 'hole",
        };
    }
    ending
}

/// Where the text cannot be mended: whatever looks declared before the caret, nearest first.
fn declared_before(tokens: &[Node<'_>]) -> Vec<Completion> {
    let mut names = Vec::new();
    let mut in_parameters = false;
    for pair in tokens.windows(2) {
        let (text, next) = (pair[0].text(), pair[1].kind());
        let is_name = text.starts_with(|first: char| first.is_ascii_alphabetic() || first == '\'')
            && !KEYWORDS.contains(&text.as_str());
        in_parameters |= text == "proc";
        if is_name && (matches!(next, "=" | ":=") || (in_parameters && matches!(next, "," | ")"))) {
            in_parameters &= next == ",";
            names.push(text);
        } else if text == "(" && next == ")" {
            in_parameters = false;
        }
    }
    let names: IndexSet<String, rustc_hash::FxBuildHasher> = names.into_iter().rev().collect();
    names.into_iter().take(MOST_NAMES).map(|name| Completion { name, detail: String::new() }).collect()
}
