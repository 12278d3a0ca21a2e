//! The rules for expressions and paths.

use std::rc::Rc;

use semlab_base::{Result, Span};

use super::thread::Sides;
use super::*;
use crate::ast::{Name, Operator, Path, Root};
use crate::constant::Constant;
use crate::settings::Disjunction;

impl Rules {
    pub(super) fn look_up(&self, program: &Program, names: &Bindings, name: Name) -> Result<Rc<Binding>> {
        let binding = names.get(name.symbol).ok_or_else(|| stuck::unbound(program, name))?;
        match binding.denoted {
            Denoted::Nothing => Err(stuck::unbound(program, name)),
            Denoted::Recursive(note) => {
                let export = self.store.exports(note).and_then(|exports| exports.get(name.symbol));
                export.cloned().ok_or_else(|| stuck::hidden(program, name, binding.declared))
            }
            _ => Ok(binding.clone()),
        }
    }

    /// What a whole dotted path is bound to.
    pub(super) fn resolve(
        &mut self,
        program: &Program,
        names: &Bindings,
        path: &Path,
        instance: Option<&Bindings>,
    ) -> Result<Rc<Binding>> {
        let select = |module: &Bindings, name: &Name| {
            module.get(name.symbol).cloned().ok_or_else(|| stuck::no_attribute(program, *name))
        };
        self.budget.charge(MOVE_WORK * path.attributes.len() as u64)?;
        let (mut binding, attributes) = match (path.root, instance, &path.attributes[..]) {
            (Root::Name(name), _, attributes) => (self.look_up(program, names, name)?, attributes),
            (_, Some(instance), [first, rest @ ..]) => (select(instance, first)?, rest),
            _ => {
                return Err(stuck::wrong_kind(program, path.span, "Assignment", "a variable", "no variable"));
            }
        };
        for name in attributes {
            let Denoted::Module(module) = &binding.denoted else {
                let found = stuck::noun(program, &binding.denoted);
                return Err(stuck::wrong_kind(
                    program,
                    path.span,
                    "Identifier 1",
                    "a module before the dot",
                    found,
                ));
            };
            binding = select(module, name)?;
        }
        Ok(binding)
    }

    pub(super) fn resolve_here(
        &mut self,
        program: &Program,
        path: &Path,
        instance: Option<&Bindings>,
    ) -> Result<Rc<Binding>> {
        let names = self.thread.environment.names.clone();
        self.resolve(program, &names, path, instance)
    }

    pub(super) fn identifier(
        &mut self,
        program: &Program,
        node: NodeId,
        path: &Path,
        instance: Option<&Bindings>,
    ) -> Move {
        let binding = self.resolve_here(program, path, instance);
        self.note_touch(false, path.span, binding.as_ref().ok(), None);
        let binding = binding?;
        if let Some(actual) = self.denoted_actual(program, node, &binding.denoted)? {
            self.touch = None;
            return self.rewrite(
                Axiom::Actual(actual.clone()),
                node,
                Focus::Terminal(Terminal::Value(actual)),
            );
        }
        let (value, location) = match self.store.kept(&binding.denoted) {
            Denoted::Constant(value) => (value.clone(), None),
            Denoted::Location(location) => {
                (stuck::contents(program, &self.store, *location, path.span)?, Some(*location))
            }
            Denoted::Suspended(closure, laziness) => {
                let closure = &closure.clone();
                self.touch = None;
                if *laziness == Laziness::Text && self.is_using_already(&binding) {
                    self.give_up_circle(program, path.span, closure.node)?;
                }
                let step = self.begin_step(Axiom::Substitute, node);
                self.thread.push(node, Hole::Use(binding.clone(), self.store.version));
                self.thread.environment.activation = closure.activation;
                self.open(program, node, closure, Bindings::default())?;
                return Ok(Some(step));
            }
            other => {
                return Err(stuck::wrong_kind(
                    program,
                    path.span,
                    "Identifier 1",
                    "an int or a bool",
                    stuck::noun(program, other),
                ));
            }
        };
        self.note_touch(false, path.span, Some(&binding), Some(&value));
        self.rewrite(Axiom::Identifier(value.clone(), location), node, Focus::constant(value))
    }

    pub(super) fn note_touch(
        &mut self,
        write: bool,
        span: Span,
        binding: Option<&Rc<Binding>>,
        value: Option<&Constant>,
    ) {
        let activation = self.thread.environment.activation;
        self.touch =
            Some(Touch { write, span, activation, binding: binding.cloned(), value: value.cloned() });
    }

    pub(super) fn binary(
        &mut self,
        program: &Program,
        node: NodeId,
        operator: Operator,
        operands: [NodeId; 2],
    ) -> Move {
        match (operator, self.setup.settings.disjunction) {
            (Operator::Or, Disjunction::Right) => self.descend(program, node, Hole::RightFirst, operands[1]),
            (Operator::Or, Disjunction::Parallel) => {
                let side =
                    |operand| Thread::new(Focus::of(program, operand), self.thread.environment.clone());
                let sides = Sides(operands.map(side).into());
                self.refocus(Focus::Parallel(node, Rc::new(sides)))
            }
            _ => self.descend(program, node, Hole::First, operands[0]),
        }
    }

    /// A part of an expression has become a constant.
    pub(super) fn with_value(&mut self, program: &Program, frame: &Frame, value: Constant) -> Move {
        let node = frame.node;
        let left_sequential = self.setup.settings.disjunction == Disjunction::Left;
        match (&frame.hole, &program[node]) {
            (Hole::First, &Phrase::Binary(Operator::Or, _, right)) if left_sequential => {
                self.short_or(program, node, Side::Left, &value, right)
            }
            (Hole::RightFirst, &Phrase::Binary(_, left, _)) => {
                self.short_or(program, node, Side::Right, &value, left)
            }
            (Hole::First, &Phrase::Binary(_, _, right)) => {
                self.thread.pop();
                self.descend(program, node, Hole::Second(Terminal::Value(Denoted::Constant(value))), right)
            }
            (Hole::Second(Terminal::Value(Denoted::Constant(left))), &Phrase::Binary(operator, ..)) => {
                let result = stuck::operate(program, node, operator, [left, &value], &mut self.budget)?;
                let focus = Focus::constant(result.clone());
                self.reduce(Axiom::Operation(operator, [left.clone(), value, result]), node, focus)
            }
            (Hole::First, Phrase::Not(_)) => {
                let truth = stuck::truth(program, node, "Negation 2", &value)?;
                self.reduce(Axiom::Negation(truth), node, Focus::constant(Constant::Truth(!truth)))
            }
            (Hole::First, &Phrase::If(sort, _, yes, no)) => {
                let truth = stuck::truth(program, node, "Conditional 2", &value)?;
                self.reduce(
                    Axiom::Conditional(sort, truth),
                    node,
                    Focus::of(program, if truth { yes } else { no }),
                )
            }
            (Hole::Formals(closure, formals), _) => {
                self.check_result(program, closure.node, &value)?;
                self.copy_out(program, frame, closure, formals)?;
                self.reduce(Axiom::Let, node, Focus::constant(value))
            }
            (Hole::Second(_) | Hole::Unwound(_) | Hole::Captured(_), _) => {
                self.reduce(Axiom::Let, node, Focus::constant(value))
            }
            _ => Err(stuck::malformed(program, node)),
        }
    }

    /// `tt or b` becomes `tt` and `ff or b` becomes `b`, or their mirror images.
    fn short_or(
        &mut self,
        program: &Program,
        node: NodeId,
        side: Side,
        value: &Constant,
        other: NodeId,
    ) -> Move {
        let rule = if side == Side::Left { "Or tt-left" } else { "Or tt-right" };
        let truth = stuck::truth(program, node, rule, value)?;
        let result = if truth { Focus::constant(value.clone()) } else { Focus::of(program, other) };
        self.reduce(Axiom::ShortOr(side, truth), node, result)
    }
}
