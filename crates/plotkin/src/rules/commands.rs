//! The rules for commands.

use super::*;
use crate::ast::{Name, Path};
use crate::constant::Constant;

impl Rules {
    /// The premise of a command has been evaluated.
    pub(super) fn command(
        &mut self,
        program: &Program,
        frame: &Frame,
        instance: Option<&Bindings>,
        value: Constant,
    ) -> Move {
        let node = frame.node;
        match program[node] {
            Phrase::Assign(ref target, _) => {
                self.note_touch(true, target.span, None, None);
                let binding = self.resolve_here(program, target, instance)?;
                let location = self.variable_behind(program, target, binding.clone())?;
                stuck::assign(program, &mut self.store, location, value.clone(), target.span)?;
                self.budget.charge(BINDING_WORK)?;
                self.note_touch(true, target.span, Some(&binding), Some(&value));
                self.thread.pop();
                self.finish(Axiom::Assignment(location, value), node)
            }
            Phrase::If(sort, _, yes, no) => {
                let truth = stuck::truth(program, node, "If 1", &value)?;
                self.reduce(
                    Axiom::Conditional(sort, truth),
                    node,
                    Focus::of(program, if truth { yes } else { no }),
                )
            }
            Phrase::While(_, body) if stuck::truth(program, node, "While 1", &value)? => {
                self.budget.spend().map_err(|error| error.at(program.span(node)))?;
                let step = self.reduce(Axiom::While(true), node, Focus::of(program, body));
                self.thread.push(node, Hole::Iteration);
                step
            }
            _ => self.reduce(Axiom::While(false), node, Focus::Terminal(Terminal::Store)),
        }
    }

    /// The location that an assignment changes, through any `name` and `text` formals.
    fn variable_behind(
        &mut self,
        program: &Program,
        target: &Path,
        mut binding: Rc<Binding>,
    ) -> Result<Location> {
        let mut texts: Vec<Rc<Binding>> = Vec::new();
        loop {
            self.budget.charge(MOVE_WORK)?;
            let mut closure = match &binding.denoted {
                Denoted::Location(location) => return Ok(*location),
                Denoted::Suspended(closure, Laziness::Name | Laziness::Text) => closure,
                other => {
                    let found = stuck::noun(program, other);
                    let error = stuck::wrong_kind(program, target.span, "Assignment", "a variable", found);
                    return Err(stuck::declared_at(error, binding.declared));
                }
            };
            while let Wrapper::Rec(_, inner) = &closure.wrapper {
                self.budget.charge(MOVE_WORK)?;
                closure = inner;
            }
            let Phrase::Path(actual) = &program[closure.node] else {
                let found = format!("bound to `{}`", program.quote(program.span(closure.node)));
                let error = stuck::wrong_kind(program, target.span, "Assignment", "a variable", &found);
                return Err(error.label(program.span(closure.node), "this actual is not a variable"));
            };
            if matches!(binding.denoted, Denoted::Suspended(_, Laziness::Text)) {
                if texts.iter().rev().take(LONGEST_CIRCLE).any(|earlier| Rc::ptr_eq(earlier, &binding)) {
                    self.give_up_circle(program, target.span, closure.node)?;
                }
                texts.push(binding.clone());
            }
            binding = match &closure.wrapper {
                Wrapper::Captured(names) => self.resolve(program, names, actual, None)?,
                _ => self.resolve_here(program, actual, None)?,
            };
        }
    }

    pub(super) fn dispose(&mut self, program: &Program, node: NodeId, name: Name) -> Move {
        let location = self.location_of(program, name, "Dispose")?;
        if let Cell::Disposed = self.store.cell(location) {
            return Err(stuck::disposed(program, name.span, "Dispose"));
        }
        self.store.set(location, Cell::Disposed);
        self.finish(Axiom::Dispose(location), node)
    }

    pub(super) fn location_of(&self, program: &Program, name: Name, rule: &'static str) -> Result<Location> {
        let binding = self.look_up(program, &self.thread.environment.names, name)?;
        match &binding.denoted {
            Denoted::Location(location) => Ok(*location),
            other => {
                let error =
                    stuck::wrong_kind(program, name.span, rule, "a variable", stuck::noun(program, other));
                Err(stuck::declared_at(error, binding.declared))
            }
        }
    }

    /// What happens within the step that leaves a terminal: a finished command ends the blocks and
    /// calls around it, and the value of a suspended actual is noted.
    pub(super) fn settle(&mut self, program: &Program, step: &mut Step) -> Result<()> {
        while let (Focus::Terminal(terminal), Some(link)) = (&self.thread.focus, self.thread.context.link()) {
            let rest = match (terminal, &link.item.hole) {
                (Terminal::Value(Denoted::Constant(value)), Hole::Use(binding, _)) => {
                    let (value, binding, span) =
                        (value.clone(), binding.clone(), program.span(link.item.node));
                    if let Denoted::Suspended(_, Laziness::Need(note)) = *self.store.kept(&binding.denoted) {
                        self.store.notes.insert(note.0, Denoted::Constant(value.clone()));
                    }
                    self.thread.pop();
                    self.note_touch(false, span, Some(&binding), Some(&value));
                    Focus::constant(value)
                }
                (Terminal::Store, _) => self.after_command(program, &link.clone().item)?,
                _ => break,
            };
            self.thread.focus = rest;
            step.landing = step.landing.min(self.thread.context.len());
        }
        Ok(())
    }

    /// What is left of the innermost frame when the command in it finishes.
    fn after_command(&mut self, program: &Program, frame: &Frame) -> Result<Focus> {
        let rest = match (&frame.hole, &program[frame.node]) {
            (Hole::First, &(Phrase::Composition(_, next) | Phrase::Result(_, next))) => {
                Focus::of(program, next)
            }
            (Hole::Iteration, _) => Focus::of(program, frame.node),
            (Hole::Second(declared), Phrase::Initial(..)) => Focus::Terminal(declared.clone()),
            (Hole::Formals(closure, formals), _) => {
                self.copy_out(program, frame, closure, formals)?;
                Focus::Terminal(Terminal::Store)
            }
            _ => Focus::Terminal(Terminal::Store),
        };
        self.thread.pop();
        Ok(rest)
    }
}
