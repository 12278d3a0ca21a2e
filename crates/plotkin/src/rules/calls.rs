//! Calls, and the wrappers around a body.

use super::*;
use crate::ast::Path;
use crate::constant::Constant;

impl Rules {
    /// Call: `f(actuals)` becomes `let formals = actuals in body`.
    pub(super) fn call(
        &mut self,
        program: &Program,
        node: NodeId,
        sort: Sort,
        callee: &Path,
        instance: Option<&Bindings>,
    ) -> Move {
        let binding = self.resolve_here(program, callee, instance)?;
        let closure = match &binding.denoted {
            Denoted::Abstraction(closure) if matches!(&program[closure.node], Phrase::Abstraction(found) if found.sort == sort) => {
                closure
            }
            other => {
                let (wanted, found) = (format!("a {}", sort.abstraction()), stuck::noun(program, other));
                let error = stuck::wrong_kind(program, callee.span, "Call", &wanted, found);
                return Err(stuck::declared_at(error, binding.declared));
            }
        };
        self.budget.spend().map_err(|error| error.at(program.span(node)))?;
        let passing = Passing { node, owner: closure.node, ready: List::default() };
        let step = self.rewrite(Axiom::Call, node, Focus::Passing(passing));
        self.thread.push(node, Hole::Arguments(closure.clone()));
        step
    }

    pub(super) fn enter_body(
        &mut self,
        program: &Program,
        node: NodeId,
        closure: &Rc<Closure>,
        formals: Bindings,
    ) -> Move {
        const MIXER: u64 = 0x9E37_79B9_7F4A_7C15;
        self.thread.pop();
        self.thread.push(node, Hole::Formals(closure.clone(), formals.clone()));
        let activation = &mut self.thread.environment.activation;
        *activation = (activation.rotate_left(23) ^ (u64::from(node.0) + 1)).wrapping_mul(MIXER);
        if self.setup.caller_shows_through {
            self.extend(&formals)?;
        }
        self.open(program, node, closure, formals)?;
        Ok(None)
    }

    /// Puts the focus on the closure's body, inside its wrappers.
    pub(super) fn open(
        &mut self,
        program: &Program,
        node: NodeId,
        closure: &Rc<Closure>,
        formals: Bindings,
    ) -> Result<()> {
        self.budget.charge(2 * MOVE_WORK)?;
        match &closure.wrapper {
            Wrapper::Rec(..) => {
                self.thread.focus = Focus::Unwinding(node, closure.clone(), formals);
                return Ok(());
            }
            Wrapper::Captured(captured) => {
                self.thread.push(node, Hole::Captured(closure.clone()));
                if self.setup.caller_shows_through {
                    self.lay_over(closure.node, captured)?;
                } else {
                    self.thread.environment.names = captured.clone();
                    self.extend(&formals)?;
                }
            }
            Wrapper::Bare => {}
        }
        self.thread.focus = Focus::of(program, closure.body(program));
        Ok(())
    }

    /// ρ becomes `ρ[captured|V]`.
    fn lay_over(&mut self, node: NodeId, captured: &Bindings) -> Result<()> {
        let setup = self.setup.clone();
        for &symbol in setup.checked.free_names(node) {
            let binding = captured.get(symbol);
            let hidden = binding.is_none_or(|binding| matches!(binding.denoted, Denoted::Recursive(_)));
            if setup.settings.dynamic_scoping && hidden {
                self.budget.charge(MOVE_WORK)?;
            } else {
                self.bind(symbol, binding.cloned().unwrap_or_else(|| Binding::new(None, Denoted::Nothing)))?;
            }
        }
        Ok(())
    }

    /// Recursion 2, in a body. The body finds the exports through the names that `rec` hid, so no
    /// formal or local can capture one, and none captures a formal.
    pub(super) fn unwind(
        &mut self,
        program: &Program,
        node: NodeId,
        closure: &Closure,
        formals: Bindings,
    ) -> Move {
        let Wrapper::Rec(note, inner) = &closure.wrapper else { return Err(stuck::malformed(program, node)) };
        let step = self.begin_step(Axiom::Unwind, node);
        self.thread.push(node, Hole::Unwound(*note));
        self.open(program, node, inner, formals)?;
        Ok(Some(step))
    }

    pub(super) fn check_result(&self, program: &Program, function: NodeId, value: &Constant) -> Result<()> {
        match &program[function] {
            Phrase::Abstraction(function) => match function.annotation {
                Some(ty) if ty != value.ty() => {
                    Err(stuck::wrong_value(program, function.name.span, "Let 3", ty, value))
                }
                _ => Ok(()),
            },
            _ => Ok(()),
        }
    }

    /// Left to right, within the step that ends the call.
    pub(super) fn copy_out(
        &mut self,
        program: &Program,
        call: &Frame,
        closure: &Closure,
        formals: &Bindings,
    ) -> Result<()> {
        for (formal, actual) in program[closure.node].formals().iter().zip(program[call.node].actuals()) {
            if let Some(binding) = formals.get(formal.name.symbol)
                && let (Denoted::Location(local), Some(target)) = (&binding.denoted, binding.copy_to)
            {
                let value =
                    stuck::contents(program, &self.store, *local, formal.name.span).map_err(|error| {
                        error.label(program.span(*actual), "to be copied out to this when the call ends")
                    })?;
                stuck::assign(program, &mut self.store, target, value, program.span(*actual))?;
            }
        }
        Ok(())
    }
}

impl Closure {
    pub fn body(&self, program: &Program) -> NodeId {
        match &program[self.node] {
            Phrase::Abstraction(abstraction) => abstraction.body,
            _ => self.node,
        }
    }
}
