//! Calls under each scoping and passing mode, and the call of a handler.

use semlab_base::Result;

use super::data::{Closure, Content, Frame, FrameKind, Origin, Ref, Value};
use super::step::Rule;
use super::{BINDING_WORK, Machine};
use crate::ast::{BinderId, ExprId, ExprKind, Passing, Program};
use crate::runtime::fault;
use crate::settings::Scoping;

/// The parameters and the body of a `proc`.
pub fn procedure_parts(program: &Program, procedure: ExprId) -> (&[BinderId], ExprId) {
    match &program[procedure].kind {
        ExprKind::Proc { parameters, body } => (parameters, *body),
        _ => (&[], procedure),
    }
}

impl Machine {
    /// Checks the callee and the number of arguments, and starts to pass them.
    pub(super) fn call(&mut self, program: &Program, callee: Value, arguments: &[ExprId]) -> Result<Rule> {
        let closure = self.callable(program, self.last.at, callee, arguments.len())?;
        self.pass(program, callee, closure, arguments, 0, Ref::NONE)
    }

    pub(super) fn argument_arrived(
        &mut self,
        program: &Program,
        frame: Frame,
        value: Value,
        arguments: &[ExprId],
    ) -> Result<Rule> {
        let (callee, earlier) = self.heap.split(frame.held).unwrap_or((value, Ref::NONE));
        let closure = self.callable(program, frame.at, callee, arguments.len())?;
        let passed = self.hold(value, earlier);
        self.pass(program, callee, closure, arguments, frame.index as usize + 1, passed)
    }

    fn callable(&self, program: &Program, at: ExprId, callee: Value, given: usize) -> Result<Closure> {
        let closure = self
            .heap
            .closure(callee)
            .ok_or_else(|| fault::not_a_procedure(program, at, &self.heap.brief(callee)))?;
        if procedure_parts(program, closure.procedure).0.len() != given {
            return Err(fault::argument_count(program, at, closure.procedure, given));
        }
        Ok(closure)
    }

    /// How `argument` is in fact passed: what needs a name takes anything else by value.
    pub fn mode(&self, parameter: BinderId, argument: ExprId) -> Passing {
        let is_name = matches!(self.program[argument].kind, ExprKind::Name(_));
        match self.program[parameter].mode.unwrap_or(self.settings.passing) {
            Passing::Reference | Passing::ValueResult if !is_name => Passing::Value,
            mode => mode,
        }
    }

    /// Goes on to the next argument that must be evaluated, or else into the body. `passed` lists
    /// the values of those before `from`.
    fn pass(
        &mut self,
        program: &Program,
        callee: Value,
        closure: Closure,
        arguments: &[ExprId],
        from: usize,
        passed: Ref,
    ) -> Result<Rule> {
        let env = self.last.env;
        let (parameters, _) = procedure_parts(program, closure.procedure);
        for (index, (&parameter, &argument)) in parameters.iter().zip(arguments).enumerate().skip(from) {
            match self.mode(parameter, argument) {
                Passing::Value if program[parameter].mode == Some(Passing::ValueResult) => {
                    return Err(fault::not_a_name(program, argument, parameter));
                }
                Passing::Value | Passing::ValueResult => {
                    let held = self.hold(callee, passed);
                    self.push(FrameKind::Arguments, index, held, env);
                    return Ok(self.go(argument, env, Rule::NextPart));
                }
                Passing::Reference => drop(self.place(program, argument, env)?),
                Passing::Name | Passing::Need => {}
            }
        }
        self.gather(passed, None);
        self.enter(program, closure, arguments)
    }

    /// Binds the parameters and evaluates the body. `self.values` has the evaluated arguments.
    fn enter(&mut self, program: &Program, closure: Closure, arguments: &[ExprId]) -> Result<Rule> {
        let (parameters, body) = procedure_parts(program, closure.procedure);
        self.budget.spend()?;
        self.budget.charge(BINDING_WORK * u64::from(self.levels + 1) * parameters.len() as u64)?;
        let (env, context) = (self.last.env, self.thread.context);
        let outer = self.outer_env(closure, env);
        let mut names = self.names(outer);
        let mut evaluated = 0;
        let mut copied_back = Vec::new();
        for (&parameter, &argument) in parameters.iter().zip(arguments) {
            let mode = self.mode(parameter, argument);
            let place = match mode {
                Passing::Value | Passing::ValueResult => {
                    evaluated += 1;
                    self.new_cell(
                        parameter,
                        Content::Value(self.values[evaluated - 1]),
                        Origin::Passed(argument),
                    )
                }
                Passing::Reference => {
                    let shared = self.place(program, argument, env)?;
                    self.alias(parameter, shared)
                }
                Passing::Name | Passing::Need => {
                    let thunk = Content::Thunk { expr: argument, env, context, need: mode == Passing::Need };
                    self.new_cell(parameter, thunk, Origin::Passed(argument))
                }
            };
            if mode == Passing::ValueResult {
                copied_back.push((argument, place));
            }
            names = self.with_name(names, program[parameter].symbol, place);
        }
        for (argument, cell) in copied_back.into_iter().rev() {
            self.push_for(argument, FrameKind::CopyBack, 0, cell, env);
        }
        let inner = self.scope(names, outer, closure.procedure);
        self.thread.context = self.context_within(self.last.at);
        Ok(self.go(body, inner, Rule::Call(closure.procedure)))
    }

    /// What the parameters are bound on top of. Nothing else differs between the scopings.
    fn outer_env(&self, closure: Closure, caller: Ref) -> Ref {
        match self.settings.scoping {
            Scoping::Static => closure.env,
            Scoping::Dynamic => caller,
        }
    }

    /// Drops frames up to and including the nearest `catch`, and calls its handler by value.
    pub(super) fn throw(&mut self, program: &Program, thrown: Value) -> Result<Rule> {
        let mut frames = self.heap.frames(self.thread.continuation).zip(1..);
        let catch =
            frames.find(|(frame, _)| frame.kind == FrameKind::Catch).map(|(frame, count)| (*frame, count));
        drop(frames);
        let Some((catch, dropped)) = catch else {
            return Err(fault::uncaught(program, self.last.at, &self.heap.brief(thrown)));
        };
        let handler = self.heap.items(catch.held).next().unwrap_or(thrown);
        let closure = self.callable(program, catch.at, handler, 1)?;
        self.budget.spend().map_err(|error| error.at(program[catch.at].span))?;

        (self.thread.continuation, self.thread.context) = (catch.next, catch.context);
        self.thread.depth -= dropped;
        let (parameters, body) = procedure_parts(program, closure.procedure);
        let outer = self.outer_env(closure, catch.env);
        let cell = self.new_cell(parameters[0], Content::Value(thrown), Origin::Passed(self.last.at));
        let names = self.with_name(self.names(outer), program[parameters[0]].symbol, cell);
        let inner = self.scope(names, outer, closure.procedure);
        self.thread.context = self.context_within(catch.at);
        Ok(self.go(body, inner, Rule::Throw { thrown, catcher: catch.at, dropped }))
    }
}
