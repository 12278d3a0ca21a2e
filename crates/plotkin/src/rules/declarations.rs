//! The rules for declarations.

use semlab_base::{Stk, on_heap};

use super::*;
use crate::ast::{Abstraction, Joint, Name};
use crate::types::{Type, TypeId};

fn single(name: Name, denoted: Denoted) -> Focus {
    let mut bindings = Bindings::default();
    bindings.insert(name.symbol, Binding::new(Some(name.span), denoted));
    Focus::environment(bindings)
}

impl Rules {
    pub(super) fn alias(&mut self, program: &Program, node: NodeId, name: Name, target: Name) -> Move {
        let location = self.location_of(program, target, "Alias")?;
        self.rewrite(Axiom::Alias(location), node, single(name, Denoted::Location(location)))
    }

    pub(super) fn abstraction(&mut self, node: NodeId, abstraction: &Abstraction) -> Move {
        let closure = self.closure(node, !self.setup.settings.dynamic_scoping);
        self.budget.charge(2 * BINDING_WORK)?;
        self.rewrite(
            Axiom::Abstraction(abstraction.sort),
            node,
            single(abstraction.name, Denoted::Abstraction(closure)),
        )
    }

    pub(super) fn closure(&self, node: NodeId, wrapped: bool) -> Rc<Closure> {
        let Environment { names, activation } = &self.thread.environment;
        let wrapper = if wrapped { Wrapper::Captured(names.clone()) } else { Wrapper::Bare };
        Rc::new(Closure { node, wrapper, activation: *activation })
    }

    /// Recursion 1: the body of a `rec` moves with its exports hidden.
    pub(super) fn hide_exports(&mut self, program: &Program, node: NodeId, body: NodeId) -> Move {
        let note = self.store.new_note();
        self.thread.push(node, Hole::Rec(note));
        for name in self.setup.clone().checked.recursive_names.get(&node).into_iter().flatten() {
            self.bind(name.symbol, Binding::new(Some(name.span), Denoted::Recursive(note)))?;
        }
        self.refocus(Focus::of(program, body))
    }

    /// A part has been elaborated to an environment.
    pub(super) fn with_environment(&mut self, program: &Program, frame: &Frame, bindings: Bindings) -> Move {
        let node = frame.node;
        match (&frame.hole, &program[node]) {
            (Hole::Instance, _) => {
                self.thread.pop();
                self.refocus(Focus::Phrase(node, Some(Rc::new(bindings))))
            }
            (Hole::Arguments(closure), _) => self.enter_body(program, node, closure, bindings),
            (Hole::First, &Phrase::Compound(Joint::Simultaneous, _, second)) => {
                self.thread.pop();
                self.descend(program, node, Hole::Second(Terminal::Environment(bindings)), second)
            }
            (
                Hole::First,
                &(Phrase::Let(_, second)
                | Phrase::Block(_, second)
                | Phrase::Compound(_, _, second)
                | Phrase::Initial(_, second)),
            ) => {
                self.thread.pop();
                self.thread.push(node, Hole::Second(Terminal::Environment(bindings.clone())));
                self.extend(&bindings)?;
                self.refocus(Focus::of(program, second))
            }
            (Hole::Second(Terminal::Environment(first)), &Phrase::Compound(joint, ..)) => {
                let joined = if joint == Joint::Private {
                    bindings
                } else {
                    self.unite(program, joint, first, &bindings)?
                };
                self.reduce(Axiom::Compound(joint), node, Focus::environment(joined))
            }
            (Hole::First, &Phrase::Module(name, spec, _)) => {
                self.check_spec(program, name, spec, &bindings, "Module 2")?;
                self.reduce(Axiom::Module, node, single(name, Denoted::Module(Rc::new(bindings))))
            }
            (&Hole::Rec(note), _) => {
                let wrapped = !self.setup.settings.dynamic_scoping;
                let exports = if wrapped {
                    on_heap(async |stk| self.wrap_again(stk, note, &bindings).await)?
                } else {
                    bindings
                };
                self.store.notes.insert(note.0, Denoted::Module(Rc::new(exports.clone())));
                self.reduce(Axiom::Rec, node, Focus::environment(exports))
            }
            (Hole::Formals(..) | Hole::Unwound(_) | Hole::Captured(_), _) => {
                if let Hole::Formals(closure, _) = &frame.hole
                    && let Phrase::Abstraction(class) = &program[closure.node]
                {
                    self.check_spec(program, class.name, class.annotation, &bindings, "Private 3")?;
                }
                self.reduce(Axiom::Compound(Joint::Private), node, Focus::environment(bindings))
            }
            _ => Err(stuck::malformed(program, node)),
        }
    }

    /// Adds the smaller side to the larger; `second` wins.
    fn unite(
        &mut self,
        program: &Program,
        joint: Joint,
        first: &Bindings,
        second: &Bindings,
    ) -> Result<Bindings> {
        let first_is_larger = first.len() >= second.len();
        let (mut united, smaller) =
            if first_is_larger { (first.clone(), second) } else { (second.clone(), first) };
        for (symbol, binding) in smaller.iter() {
            let other = united.get(symbol);
            if let (Some(other), Joint::Simultaneous) = (other, joint) {
                return Err(stuck::twice(
                    program,
                    symbol,
                    [other.declared, binding.declared],
                    "Simultaneous 3",
                ));
            }
            let levels =
                if first_is_larger || other.is_none() { united.insert(symbol, binding.clone()) } else { 0 };
            self.budget.charge(BINDING_WORK * u64::from(levels + 1))?;
        }
        Ok(united)
    }

    /// Recursion 2: each body in ρ0 is wrapped in `rec ρ0`.
    async fn wrap_again(&mut self, stk: &mut Stk, note: Note, bindings: &Bindings) -> Result<Bindings> {
        let wrap = |inner: &Rc<Closure>| {
            Rc::new(Closure {
                node: inner.node,
                wrapper: Wrapper::Rec(note, inner.clone()),
                activation: inner.activation,
            })
        };
        let mut wrapped = bindings.clone();
        for (symbol, binding) in bindings.iter() {
            self.budget.charge(6 * BINDING_WORK)?;
            let denoted = match &binding.denoted {
                Denoted::Abstraction(closure) => Denoted::Abstraction(wrap(closure)),
                Denoted::Suspended(closure, laziness) if *laziness != Laziness::Text => {
                    Denoted::Suspended(wrap(closure), *laziness)
                }
                Denoted::Module(inner) => {
                    Denoted::Module(Rc::new(stk.run(|stk| self.wrap_again(stk, note, inner)).await?))
                }
                _ => continue,
            };
            wrapped.insert(symbol, Binding::new(binding.declared, denoted));
        }
        Ok(wrapped)
    }

    /// Without the static check, a spec is held against the names and the kinds of the exports.
    fn check_spec(
        &mut self,
        program: &Program,
        name: Name,
        spec: Option<TypeId>,
        exports: &Bindings,
        rule: &'static str,
    ) -> Result<()> {
        let Some(Type::Environment(wanted)) =
            spec.filter(|_| !self.setup.settings.checked).map(|spec| program.types.get(spec))
        else {
            return Ok(());
        };
        self.budget.charge(MOVE_WORK * wanted.len() as u64)?;
        let fits = |(symbol, ty): &(u32, TypeId)| {
            exports.get(*symbol).is_some_and(|export| self.fits(program, &export.denoted, *ty))
        };
        if wanted.len() == exports.len() && wanted.iter().all(fits) {
            return Ok(());
        }
        Err(stuck::wrong_kind(
            program,
            name.span,
            rule,
            "the exports that the spec lists",
            "a declaration of others",
        ))
    }

    pub(super) fn fits(&self, program: &Program, denoted: &Denoted, ty: TypeId) -> bool {
        match (denoted, program.types.get(ty)) {
            (Denoted::Constant(value), Type::Int | Type::Bool | Type::Name(_)) => {
                program.types.agree(value.ty(), ty)
            }
            (Denoted::Location(location), Type::Loc(base)) => {
                program.types.agree(self.store.cell(*location).ty(), *base)
            }
            (Denoted::Abstraction(closure), Type::Arrow(from, _)) => match &program[closure.node] {
                Phrase::Abstraction(found) => {
                    program.types.abstracts(ty) == Some(found.sort) && from.len() == found.formals.len()
                }
                _ => false,
            },
            (Denoted::Suspended(..), Type::Int | Type::Bool | Type::Name(_))
            | (Denoted::Module(_), Type::Environment(_)) => true,
            _ => false,
        }
    }
}
