//! Generalisation and instantiation, by levels: a variable is general if nothing outside its
//! right side can reach it.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use semlab_base::{Result, Span, limits};

use super::record::Purpose;
use super::store::{Shape, Store, Type};
use super::units::{Term, UnitVariable};
use crate::ast::BinderId;

/// The general variables of a type.
#[derive(Clone, Debug)]
pub struct Scheme {
    /// They are exactly those deeper than this.
    level: u32,
    pub variables: Rc<[Type]>,
    pub unit_variables: Rc<[UnitVariable]>,
}

/// Where a generalised name is used.
#[derive(Clone, Copy)]
pub struct Use {
    pub binder: BinderId,
    pub span: Span,
    pub level: u32,
}

impl Store {
    /// `None` if `ty` has no variable deeper than `level`.
    pub fn generalise(&mut self, ty: Type, level: u32) -> Result<Option<Scheme>> {
        let (mut variables, mut unit_variables) = (Vec::new(), Vec::new());
        for part in self.walk(ty, &|class| class.level > level)? {
            match self.shape(part).clone() {
                Shape::Variable(_) => {
                    variables.push(part);
                    continue;
                }
                Shape::Int(unit) => {
                    let inside = self.solved_unit(&unit)?.variables.into_iter().map(|(variable, _)| variable);
                    unit_variables.extend(inside.filter(|&variable| self.units.level(variable) > level));
                }
                _ => {}
            }
            self.tighten(part)?;
        }
        unit_variables.sort_unstable();
        unit_variables.dedup();
        let general = !variables.is_empty() || !unit_variables.is_empty();
        Ok(general.then(|| Scheme {
            level,
            variables: variables.into(),
            unit_variables: unit_variables.into(),
        }))
    }

    /// A copy of `ty` with fresh variables for the general ones. It shares all other parts.
    pub fn instantiate(&mut self, ty: Type, scheme: &Scheme, at: Use) -> Result<Type> {
        let parts = self.walk(ty, &|class| class.level > scheme.level)?;
        limits::TYPE.check(parts.len())?;
        let fresh_units: Vec<Term> =
            scheme.unit_variables.iter().map(|_| self.units.fresh(at.level).into()).collect();
        let fresh_unit = |general| fresh_units.get(scheme.unit_variables.binary_search(&general).ok()?);
        let mut copies: FxHashMap<Type, Type> = FxHashMap::default();
        let mut copy = ty;
        for part in parts {
            let (shape, origin) = (self.shape(part).clone(), self.origin(part));
            let mut copy_of = |inner: Type| copies.get(&self.find(inner)).copied().unwrap_or(inner);
            copy = match shape {
                Shape::List(item) => {
                    let item = copy_of(item);
                    self.add(Shape::List(item), origin)
                }
                Shape::Function(inner) => {
                    let inner = inner.iter().map(|&inner| copy_of(inner)).collect();
                    self.add(Shape::Function(inner), origin)
                }
                Shape::Int(unit) => {
                    let unit = self.solved_unit(&unit)?.substitute(&fresh_unit)?;
                    self.int(unit, self.unit_origin(part))
                }
                Shape::Variable(_) => {
                    let fresh = self.variable(at.level, at.span, Purpose::Instance(at.binder));
                    let restriction = self.class(part).restriction;
                    self.restrict(fresh, restriction);
                    fresh
                }
                Shape::Bool | Shape::Nothing | Shape::Lock => part,
            };
            copies.insert(part, copy);
        }
        Ok(copy)
    }
}
