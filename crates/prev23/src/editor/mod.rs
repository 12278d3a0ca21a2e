//! What the editor shows: errors, highlighting, hovering and completion.

mod completion;
mod hover;

use semlab_base::editor::{Analysis, Inspection};
use semlab_base::{ErrorKind, Source};

use crate::ast::{Id, Program};
use crate::{check, syntax};

pub fn analyze(source: &Source) -> Analysis {
    let parse = syntax::GRAMMAR.parse(source);
    let mut analysis = Analysis { highlights: parse.highlights(), ..Analysis::default() };
    match syntax::program(&parse, source).map(check::check) {
        Ok(checked) => {
            let lacks_main = checked.main().is_err_and(|error| error.kind == ErrorKind::Name);
            analysis.job = Some(if lacks_main || checked.first_error().is_some() { "check" } else { "run" });
            analysis.idle_views.extend(lacks_main.then_some("steps"));
            analysis.diagnostics = checked.diagnostics;
        }
        Err(error) => analysis.diagnostics.push(error),
    }
    analysis
}

pub fn inspect(source: &Source, offset: u32) -> Inspection {
    match syntax::parse(source).map(check::check) {
        Ok(checked) => {
            Inspection { hover: hover::hover(&checked, offset), names: completion::names(&checked, offset) }
        }
        Err(error) if error.kind == ErrorKind::Limit => Inspection::default(),
        Err(_) => completion::in_unfinished(source, offset),
    }
}

/// The nodes around the offset, outermost first. Between two tokens, a word wins over a sign.
fn enclosing(program: &Program, offset: u32) -> Vec<Id> {
    let is_word =
        |offset: u32| program.source.units().get(offset as usize).is_some_and(|&unit| is_word_unit(unit));
    let inside = if offset > 0 && is_word(offset - 1) && !is_word(offset) { offset - 1 } else { offset };
    (0..program.nodes.len())
        .filter(|&node| (program.span(node).start..program.span(node).end).contains(&inside))
        .collect()
}

fn is_word_unit(unit: u16) -> bool {
    u8::try_from(unit).is_ok_and(|code| code.is_ascii_alphanumeric() || code == b'_')
}
