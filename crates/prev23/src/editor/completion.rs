//! The names that could stand at a place, also in half-typed text.

use std::collections::BTreeSet;

use semlab_base::editor::{Completion, Inspection};
use semlab_base::{Source, Span};

use super::{enclosing, hover, is_word_unit};
use crate::ast::{Id, Kind, ROOT, Sort};
use crate::check::{self, Checked};
use crate::syntax::{self, GRAMMAR, TOKENS};
use crate::types::Type;

const MOST_NAMES: usize = 1_000;

/// Innermost first; after a `.`, the components of the record.
pub fn names(checked: &Checked, offset: u32) -> Vec<Completion> {
    let program = &checked.program;
    let around = enclosing(program, offset);
    let mut visible: Vec<Id> = Vec::new();
    for &node in [ROOT].iter().chain(around.iter().filter(|&&node| node != ROOT)) {
        match program.kind(node) {
            Kind::Program(groups) | Kind::Let { groups, .. } => {
                let begun = groups.partition_point(|&group| program.span(group).start <= offset);
                visible.extend(program.members(&groups[..begun]).map(|(member, _)| member));
            }
            Kind::Declaration(function)
                if function.body.is_some() && program.span(function.ty).end < offset =>
            {
                visible.extend(&function.parameters);
            }
            Kind::Select { record, component } if component.span.touches(offset) => {
                visible = match checked.types.structure(checked.ty(*record)) {
                    Type::Record(components) => {
                        components.iter().rev().map(|found| found.declaration).collect()
                    }
                    _ => Vec::new(),
                };
            }
            _ => {}
        }
    }
    let mut seen = BTreeSet::new();
    let declarations = visible.into_iter().rev().filter_map(|node| Some((node, program.declaration(node)?)));
    declarations
        .filter(|(_, declaration)| seen.insert(declaration.name.symbol))
        .take(MOST_NAMES)
        .map(|(node, declaration)| Completion {
            name: program.spelling(declaration.name).to_owned(),
            detail: match declaration.sort {
                Sort::Type => format!("typ {}", checked.show(checked.ty(declaration.ty))),
                _ => checked.signature(node),
            },
        })
        .collect()
}

/// Works on the text up to the word at the offset, with everything that is open there closed.
pub fn in_unfinished(source: &Source, offset: u32) -> Inspection {
    let units = source.units();
    let offset = (offset as usize).min(units.len());
    let end = offset + units[offset..].iter().take_while(|&&unit| is_word_unit(unit)).count();
    let has_word = end > 0 && is_word_unit(units[end - 1]);
    let start = source.text(Span::new(0, end as u32)) + if has_word { "" } else { "_" };
    let repaired = closers(&start).and_then(|closers| syntax::parse(&Source::new(&(start + &closers))).ok());
    match repaired.map(check::check) {
        Some(checked) => {
            let is_written = |span: Span| span.end as usize <= end;
            let hover = hover::hover(&checked, offset as u32).filter(|hover| is_written(hover.span));
            Inspection { hover, names: names(&checked, offset as u32) }
        }
        None => Inspection { hover: None, names: binders_before(source, offset as u32) },
    }
}

fn closers(start: &str) -> Option<String> {
    let parse = TOKENS.parse(&Source::new(start));
    let tokens: Vec<_> = parse.tree().ok()?.tokens().collect();
    let closers = GRAMMAR.still_open(&tokens).into_iter().rev().map(|(_, partner)| match partner {
        "in" => "; in none".to_owned(),
        "then" | "do" => format!(" {partner} none"),
        bracket => format!(" {bracket}"),
    });
    Some(closers.chain([";".to_owned()]).collect())
}

/// The last resort, without scopes or types: whatever looks declared.
fn binders_before(source: &Source, offset: u32) -> Vec<Completion> {
    let parse = GRAMMAR.parse(source);
    let tokens: Vec<_> = parse.recovered().into_iter().flat_map(|tree| tree.tokens()).collect();
    let binders = tokens.windows(3).rev().filter(|three| {
        let is_introduced =
            matches!(three[0].kind(), "typ" | "var" | "fun") || three[1].role() == Some("binder");
        three[1].kind() == "identifier"
            && three[1].span().end < offset
            && (is_introduced || three[2].kind() == ":")
    });
    let mut seen = BTreeSet::new();
    let names = binders.map(|three| three[1].text()).filter(|name| seen.insert(name.clone()));
    names.take(MOST_NAMES).map(|name| Completion { name, detail: String::new() }).collect()
}
