//! The picture of a state: the stack of blocks and calls, the output and the unread input.

use semlab_base::view::{Block, Column, Diagram, Record, Slot, Text};
use semlab_base::{Span, words};

use super::{Awaits, State};
use crate::ast::{ExprKind, FunctionId};

const MOST_SCOPES: usize = 8;
const MOST_VARIABLES: usize = 12;
const MOST_OUTPUT_LINES: usize = 8;

/// A running block that has variables, or a call.
struct Scope {
    first_cell: usize,
    variables: usize,
    /// The text in which its variables can be named.
    reach: Span,
    function: Option<FunctionId>,
}

impl State {
    pub(super) fn blocks(&self) -> Vec<Block> {
        let mut blocks = vec![Block::Diagram(self.diagram())];
        let printed = self.console.printed().unwrap_or_default();
        let lines: Vec<String> =
            printed.lines().rev().take(MOST_OUTPUT_LINES).map(|line| words::shortened(line, 60)).collect();
        if !lines.is_empty() {
            let title = if lines.len() < printed.lines().count() { "Latest output" } else { "Output" };
            let text = Text::code(lines.into_iter().rev().collect::<Vec<_>>().join("\n"));
            blocks.push(Block::section(title, vec![Block::Code { text }]));
        }
        let unread = self.console.unread();
        if !unread.trim().is_empty() {
            let text = Text::code(words::shortened(unread.trim(), 120));
            blocks.push(Block::section("Unread input", vec![Block::Code { text }]));
        }
        blocks
    }

    /// Outermost first.
    fn scopes(&self) -> Vec<Scope> {
        let program = &self.program;
        let own_variables = match &program[program.root].kind {
            ExprKind::Block { variables, .. } => variables.len().min(self.store.cells.len()),
            _ => 0,
        };
        let mut scopes = vec![Scope {
            first_cell: 0,
            variables: own_variables,
            reach: program.source.whole(),
            function: None,
        }];
        let mut first_cell = own_variables;
        for frame in self.frames.iter().skip(1) {
            let (variables, reach, function) = match (&program[frame.expr].kind, frame.awaits) {
                (_, Awaits::FunctionBody(id)) => {
                    (program[id].parameters.len(), program[program[id].body].span, Some(id))
                }
                (ExprKind::Block { variables, .. }, _) if !variables.is_empty() => {
                    (variables.len(), program[frame.expr].span, None)
                }
                _ => continue,
            };
            scopes.push(Scope { first_cell, variables, reach, function });
            first_cell += variables;
        }
        scopes
    }

    fn diagram(&self) -> Diagram {
        let scopes = self.scopes();
        let first_shown = scopes.len().saturating_sub(MOST_SCOPES).max(1);
        let shown = std::iter::once(0).chain(first_shown..scopes.len());
        let records = shown.map(|index| self.record(&scopes, index, first_shown)).collect();
        let hidden = first_shown - 1;
        Diagram {
            label: "Variables".to_owned(),
            columns: vec![Column { title: "Blocks and calls, newest last".to_owned(), records }],
            omitted: (hidden > 0)
                .then(|| format!("Not shown: {} in between.", words::count(hidden, "older scope"))),
        }
    }

    fn record(&self, scopes: &[Scope], index: usize, first_shown: usize) -> Record {
        let (program, scope) = (&self.program, &scopes[index]);
        let cells = (scope.first_cell..)
            .take(scope.variables.min(MOST_VARIABLES))
            .map(|cell| &self.store.cells[cell]);
        // A variable whose `var` is still ahead shows only once a function has used it.
        let mut slots: Vec<Slot> = cells
            .filter(|cell| cell.declared || cell.value.is_true())
            .map(|cell| Slot::value(program.spelling(program[cell.variable]), cell.value.brief()))
            .collect();
        if scope.variables > MOST_VARIABLES {
            slots.push(Slot::value("…", format!("{} more", scope.variables - MOST_VARIABLES)));
        }
        let around = |outer: &Scope| {
            self.store.dynamic || scope.function.is_none_or(|id| outer.reach.covers(program[id].name.span))
        };
        let outer =
            scopes[..index].iter().rposition(around).filter(|&outer| outer == 0 || outer >= first_shown);
        slots.extend(outer.map(|outer| Slot::arrow("other names", format!("scope{outer}"))));
        let title = match scope.function {
            Some(id) => format!("call of {}", program.spelling(program[id].name)),
            None if index == 0 => "program".to_owned(),
            None => format!("block of line {}", program.source.line(scope.reach.start)),
        };
        let span = (index > 0).then_some(scope.reach);
        Record {
            current: index + 1 == scopes.len(),
            span,
            ..Record::new(format!("scope{index}"), title, slots)
        }
    }
}
