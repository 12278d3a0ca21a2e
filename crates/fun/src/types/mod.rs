//! What can be known without running: names, types and units.
//!
//! One inference (`rules`) serves the three type systems, the editor and both views. It goes on
//! after a clash, so that the editor knows as much as can be known, and reports the first.

mod equation;
mod generality;
mod mismatch;
pub mod print;
mod record;
mod rules;
mod scheme;
pub mod store;

mod unify;
pub mod units;
pub mod view;

use semlab_base::{Answer, Diagnostic, Query, Result};

pub use self::generality::Obstacle;
pub use self::mismatch::ClashingUnit;
use self::print::Printer;
use self::scheme::Scheme;
use self::store::{Store, Type};
pub use self::view::{derivation_view, inference_view};
use crate::ast::{BinderId, ExprId, ExprKind, Passing, Program};
use crate::scope::Scopes;
use crate::settings::Settings;

pub fn infer(program: &Program, query: &Query) -> Result<Answer> {
    type_answer(program, System::inferring(query))
}

pub fn check(program: &Program) -> Result<Answer> {
    type_answer(program, System::Check)
}

pub fn free_names(program: &Program) -> Result<Answer> {
    Ok(Answer::of_value(format!("[{}]", Scopes::of(program).free_names(program).join(", "))))
}

fn type_answer(program: &Program, system: System) -> Result<Answer> {
    Typing::of(program, &Scopes::of(program), system).verdict(program).map(Answer::of_type)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum System {
    Check,
    Course,
    /// With the mode of parameters that have none written.
    Polymorphic(Passing),
}

impl System {
    pub fn inferring(query: &Query) -> Self {
        match query.options.get("inference") {
            "course" => Self::Course,
            _ => Self::Polymorphic(Settings::new(&query.options).passing),
        }
    }
}

/// What inference found out.
pub struct Typing {
    pub store: Store,
    /// The first error. Without one, every expression and name has its type.
    pub error: Option<Diagnostic>,
    /// The two sides of `error`, if it is a unit error.
    pub clashing_units: Option<[ClashingUnit; 2]>,
    expressions: Vec<Option<Type>>,
    names: Vec<Option<Declared>>,
    /// The expressions whose own rule fails.
    faulty: Vec<ExprId>,
}

/// What is known of a bound name.
#[derive(Clone)]
pub struct Declared {
    pub ty: Type,
    /// Present if some of its variables are generalised.
    pub scheme: Option<Scheme>,
    /// What kept its variables from being generalised.
    pub obstacle: Option<Obstacle>,
}

/// One run of the rules over a program.
#[derive(Clone, Copy)]
struct Pass {
    system: System,
    units: bool,
    recorded: bool,
}

impl Typing {
    pub fn of(program: &Program, scopes: &Scopes, system: System) -> Self {
        Self::in_passes(program, scopes, system, false)
    }

    /// Keeps every step, in `store.record`.
    fn recorded(program: &Program, scopes: &Scopes, system: System) -> Self {
        Self::in_passes(program, scopes, system, true)
    }

    /// Units are ignored at first, so that type errors come before unit errors.
    fn in_passes(program: &Program, scopes: &Scopes, system: System, recorded: bool) -> Self {
        let plain = rules::apply(program, scopes, Pass { system, units: false, recorded });
        let ends_here = plain.type_of(program.root).is_none() || (recorded && plain.error.is_some());
        if system == System::Check || !has_units(program) || ends_here {
            return plain;
        }
        let earlier = plain.error;
        drop(plain.store);
        let measured = rules::apply(program, scopes, Pass { system, units: true, recorded });
        if earlier.is_some() { Self { error: earlier, clashing_units: None, ..measured } } else { measured }
    }

    pub fn type_of(&self, expr: ExprId) -> Option<Type> {
        self.expressions[expr.0 as usize]
    }

    pub fn declared(&self, binder: BinderId) -> Option<Declared> {
        self.names[binder.0 as usize].clone()
    }

    /// The program's type in full, or why it has none.
    pub fn verdict(&mut self, program: &Program) -> Result<String> {
        match (&self.error, self.type_of(program.root)) {
            (None, Some(ty)) => Printer::new(&mut self.store).whole(ty),
            (error, _) => Err(error.clone().unwrap_or_else(|| store::WORK.passed())),
        }
    }
}

pub fn has_units(program: &Program) -> bool {
    program.exprs.iter().any(|expr| matches!(expr.kind, ExprKind::Number { unit: Some(_), .. }))
}
