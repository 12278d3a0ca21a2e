//! Which names may be generalised. Every name is assignable, so the value restriction alone would
//! be unsound.

use semlab_base::{Source, Span};

use super::System;
use crate::ast::{Binding, ExprKind, Operator, Passing, Program};
use crate::scope::Scopes;

/// Why a `let` or `letrec` name keeps one type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// The type system generalises nothing.
    System,
    Computed,
    Assigned(Span),
    Passed(Span),
}

impl Obstacle {
    /// Completes "`f` keeps one type, because ...".
    pub fn reason(self, source: &Source) -> String {
        match self {
            Self::System => "only `polymorphic` inference generalises".to_owned(),
            Self::Computed => {
                "its right side is not a `proc`, a name, a literal or the empty list".to_owned()
            }
            Self::Assigned(span) => format!("the `set` on line {} assigns to it", source.line(span.start)),
            Self::Passed(span) => format!(
                "it is an argument on line {}, and a `reference` or `value-result` parameter could assign to it",
                source.line(span.start)
            ),
        }
    }
}

pub struct Generality {
    polymorphic: bool,
    /// Whether some parameter can write to its argument.
    calls_assign: bool,
}

impl Generality {
    pub fn new(program: &Program, system: System) -> Self {
        let System::Polymorphic(passing) = system else {
            return Self { polymorphic: false, calls_assign: false };
        };
        let assigns = |mode: Option<Passing>| {
            matches!(mode.unwrap_or(passing), Passing::Reference | Passing::ValueResult)
        };
        let calls_assign = program.exprs.iter().any(|expr| match &expr.kind {
            ExprKind::Proc { parameters, .. } => {
                parameters.iter().any(|&binder| assigns(program[binder].mode))
            }
            _ => false,
        });
        Self { polymorphic: true, calls_assign }
    }

    pub fn obstacle(&self, program: &Program, scopes: &Scopes, binding: Binding) -> Option<Obstacle> {
        let is_value = match &program[binding.value].kind {
            ExprKind::Proc { .. } | ExprKind::Name(_) | ExprKind::Number { .. } | ExprKind::Bool(_) => true,
            ExprKind::Operation { operator: Operator::List, operands } => operands.is_empty(),
            _ => false,
        };
        let usage = scopes.usage(binding.binder);
        if !self.polymorphic {
            Some(Obstacle::System)
        } else if !is_value {
            Some(Obstacle::Computed)
        } else {
            let passed = usage.passed.filter(|_| self.calls_assign);
            usage.assigned.map(Obstacle::Assigned).or(passed.map(Obstacle::Passed))
        }
    }
}
