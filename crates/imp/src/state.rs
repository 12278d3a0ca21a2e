//! The one global map from names to integers, and what reading an unassigned name does.

use semlab_base::{Diagnostic, ErrorKind, Query, Result, words};

use crate::ast::{ExprId, NameId, Program};
use crate::number::Number;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unassigned {
    Error,
    Zero,
}

impl Unassigned {
    pub fn chosen_in(query: &Query) -> Self {
        if query.options.get("unassigned") == "zero" { Self::Zero } else { Self::Error }
    }

    /// What the read at `place` gives for a name that has no value.
    pub fn read(self, program: &Program, place: ExprId, name: NameId) -> Result<Number> {
        match self {
            Self::Zero => Ok(Number::ZERO),
            Self::Error => {
                let message = format!("`{}` is read before anything is assigned to it.", program.name(name));
                Err(with_advice(
                    program,
                    name,
                    Diagnostic::new(ErrorKind::Name, program.expressions[place].span, message),
                ))
            }
        }
    }
}

/// Points to an assignment that was missed, or to the name that was probably meant.
pub fn with_advice(program: &Program, name: NameId, problem: Diagnostic) -> Diagnostic {
    let first = program.assignments().filter(|(target, _)| *target == name).map(|(_, span)| span).min();
    let assigned = program.assignments().map(|(target, _)| program.names[target].as_str());
    let shown = program.name(name);
    let general = format!("Give it a value first, as in `{shown} = 0`.");
    match first {
        Some(span) => {
            problem.label(span, format!("this assignment to `{shown}` may not have run yet")).hint(general)
        }
        None => {
            let meant = words::near_miss(&program.names[name], assigned.take(2_000));
            problem.hint(meant.map_or(general, |meant| format!("Did you mean `{meant}`?")))
        }
    }
}

/// A slot for each name of the program.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct State(pub Vec<Option<Number>>);

impl State {
    pub const MOST_SHOWN: usize = 8;

    pub fn empty(program: &Program) -> Self {
        Self(vec![None; program.names.len()])
    }

    pub fn numbers(&self) -> impl Iterator<Item = &Number> {
        self.0.iter().flatten()
    }

    pub fn assigned(&self) -> impl Iterator<Item = (NameId, &Number)> {
        self.0.iter().enumerate().filter_map(|(name, value)| Some((name, value.as_ref()?)))
    }

    /// `x ↦ 1, y ↦ 2`, for the first few of these names that have a value.
    pub fn describe(&self, program: &Program, names: impl Iterator<Item = NameId>) -> String {
        let mut assigned = names.filter_map(|name| Some((name, self.0[name].as_ref()?)));
        let entry = |(name, value): (NameId, &Number)| format!("{} ↦ {}", program.name(name), value.brief());
        let mut entries: Vec<String> = assigned.by_ref().take(Self::MOST_SHOWN).map(entry).collect();
        entries.extend(assigned.next().map(|_| "…".to_owned()));
        if entries.is_empty() { "∅".to_owned() } else { entries.join(", ") }
    }
}
