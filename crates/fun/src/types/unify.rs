//! Unification, with the occurs check.

use std::mem::discriminant;

use semlab_base::{Result, Span};

use super::record::Step;
use super::store::{Class, Restriction, Shape, Store, Type};

/// The innermost two types that cannot be equal, on the sides where they stood.
#[derive(Clone, Copy, Debug)]
pub struct Clash {
    pub cause: Cause,
    pub left: Type,
    pub right: Type,
    /// Which direct part of the whole types holds them.
    pub part: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    Shapes,
    /// One is a variable that occurs in the other.
    Circular,
    /// One is a variable that may not stand for the other.
    Restricted(Restriction, Span),
    Units,
}

enum Task {
    Equate(Type, Type, Option<usize>),
    /// Their parts are equal by now. Joining them keeps shared parts from being compared twice.
    Join(Type, Type),
}

impl Store {
    /// Makes the two equal, as far as the first clash.
    pub fn unify(&mut self, left: Type, right: Type) -> Result<Option<Clash>> {
        let mut tasks = vec![Task::Equate(left, right, None)];
        while let Some(task) = tasks.pop() {
            self.spend(1)?;
            match task {
                Task::Join(left, right) => {
                    let class = self.class(left);
                    self.join(right, class);
                }
                Task::Equate(left, right, part) => {
                    let (left, right) = (self.find(left), self.find(right));
                    if let Some(cause) = self.equate(left, right, part, &mut tasks)? {
                        return Ok(Some(Clash { cause, left, right, part }));
                    }
                }
            }
        }
        Ok(None)
    }

    fn equate(
        &mut self,
        left: Type,
        right: Type,
        part: Option<usize>,
        tasks: &mut Vec<Task>,
    ) -> Result<Option<Cause>> {
        Ok(match (self.shape(left).clone(), self.shape(right).clone()) {
            _ if left == right => None,
            (Shape::Variable(_), Shape::Variable(_)) => self.identify(left.max(right), left.min(right)),
            (Shape::Variable(_), _) => self.bind(left, right)?,
            (_, Shape::Variable(_)) => self.bind(right, left)?,
            (Shape::Int(first), Shape::Int(second)) => {
                (!self.unify_units((left, &first), (right, &second))?).then_some(Cause::Units)
            }
            (first, second)
                if discriminant(&first) != discriminant(&second)
                    || first.parts().len() != second.parts().len() =>
            {
                Some(Cause::Shapes)
            }
            (first, _) if first.parts().is_empty() => None,
            (first, second) => {
                self.record.push(Step::Split { left, right });
                tasks.push(Task::Join(left, right));
                let pairs = first.parts().iter().zip(second.parts()).enumerate().rev();
                tasks.extend(pairs.map(|(index, (&a, &b))| Task::Equate(a, b, part.or(Some(index)))));
                None
            }
        })
    }

    /// Two variables become one. A type system has only one kind of restriction, so none conflict.
    fn identify(&mut self, newer: Type, older: Type) -> Option<Cause> {
        let (first, second) = (self.class(newer), self.class(older));
        let class = Class {
            representative: older,
            level: first.level.min(second.level),
            age: first.age.min(second.age),
            restriction: second.restriction.or(first.restriction),
        };
        self.record.push(Step::Bind { variable: newer, ty: older });
        self.join(newer, class);
        None
    }

    /// Whatever is in `ty` becomes as visible as `variable` is, and so no easier to generalise. Any
    /// age up to the variable's would do; half of it keeps `f(f(f(...)))` from walking each argument anew.
    fn bind(&mut self, variable: Type, ty: Type) -> Result<Option<Cause>> {
        let Class { level, age, restriction, .. } = self.class(variable);
        if let Some((restriction, span)) = restriction
            && !restriction.allows(self.shape(ty))
        {
            return Ok(Some(Cause::Restricted(restriction, span)));
        }
        let parts = self.walk(ty, &|class| class.age >= age || class.level > level)?;
        if parts.contains(&variable) {
            return Ok(Some(Cause::Circular));
        }
        self.record.push(Step::Bind { variable, ty });
        for part in parts {
            match self.shape(part).clone() {
                Shape::Variable(_) => {
                    let class = self.class(part);
                    self.update(Class {
                        level: class.level.min(level),
                        age: class.age.min(age.div_ceil(2)),
                        ..class
                    });
                    continue;
                }
                Shape::Int(unit) => self.lower_unit(&unit, level)?,
                _ => {}
            }
            self.tighten(part)?;
        }
        let class = self.class(ty);
        self.join(variable, class);
        Ok(None)
    }
}
