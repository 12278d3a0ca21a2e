//! The rules of the continuation machine: one arm for each form that is evaluated, and one for each
//! frame that a value can return to.

use std::rc::Rc;

use semlab_base::{Diagnostic, Result};

use super::data::{Closure, Content, Control, Frame, FrameKind, Node, Origin, Ref, Value};
use super::heap::mix;
use super::step::{Rule, Step};
use super::{BINDING_WORK, Machine, STEP_WORK};
use crate::ast::{Binding, ExprId, ExprKind, Program};
use crate::runtime::{Kind, fault};
use crate::settings::Scoping;

/// What `set`, `while`, `spawn`, `acquire` and `release` give.
pub const ONE: Value = Value::Small(1);

impl Machine {
    /// Applies one rule to the running thread. If that fails, the thread stays as it was.
    pub fn apply_rule(&mut self) -> Result<()> {
        let program = Rc::clone(&self.program);
        let before = self.thread;
        match self.dispatch(&program) {
            Ok(rule) => {
                self.last.rule = rule;
                Ok(())
            }
            Err(error) => {
                (self.thread, self.last.rule) = (before, Rule::Fail);
                Err(error.at(program[self.last.at].span))
            }
        }
    }

    #[inline]
    fn dispatch(&mut self, program: &Program) -> Result<Rule> {
        let (rule, context, depth) = (Rule::Start, self.thread.context, self.thread.depth);
        self.budget.charge(STEP_WORK)?;
        match self.thread.control {
            Control::Evaluate(at, env) => {
                self.last = Step { rule, at, env, context, depth, arrived: ONE };
                self.evaluate(program, at, env)
            }
            Control::Return(arrived) => {
                let top = self.thread.continuation;
                let Some(&frame) = self.heap.frame(top) else {
                    self.last = Step { rule, at: program.root, env: Ref::NONE, context, depth, arrived };
                    return self.stop(arrived);
                };
                let Frame { at, env, context, next, .. } = frame;
                (self.thread.continuation, self.thread.depth, self.thread.context) =
                    (next, depth - 1, context);
                self.last = Step { rule, at, env, context, depth: depth - 1, arrived };
                let rule = self.resume(program, frame, arrived)?;
                self.heap.release(top);
                Ok(rule)
            }
            Control::Ended => Ok(Rule::Stop),
        }
    }

    #[inline]
    fn evaluate(&mut self, program: &Program, at: ExprId, env: Ref) -> Result<Rule> {
        match &program[at].kind {
            ExprKind::Number { value, unit } => {
                let value = self.literal(value, *unit)?;
                Ok(self.give(value, Rule::Literal))
            }
            ExprKind::Bool(truth) => Ok(self.give(Value::Bool(*truth), Rule::Literal)),
            ExprKind::Name(_) => self.read(program, at, env),
            ExprKind::Operation { operator, operands } if operands.is_empty() => {
                self.compute(program, *operator, 0, Ref::NONE)
            }
            ExprKind::Operation { operands, .. } => Ok(self.operand(operands, 0, Ref::NONE, Rule::Begin)),
            ExprKind::If { test, .. } => Ok(self.begin(FrameKind::If, *test)),
            ExprKind::Let { recursive, bindings, .. } => {
                if *recursive {
                    self.last.env = self.bind(program, bindings, |_, _| Content::Empty)?;
                }
                Ok(self.begin(FrameKind::Bind, bindings[0].value))
            }
            ExprKind::Proc { .. } => {
                let env = if self.settings.scoping == Scoping::Static { env } else { Ref::NONE };
                self.made.closures += u32::from(self.observed);
                let closure =
                    self.heap.add(Node::Closure(Closure { procedure: at, env, serial: self.made.closures }));
                Ok(self.give(Value::Closure(closure), Rule::Closure))
            }
            ExprKind::Call { callee, .. } => Ok(self.begin(FrameKind::Callee, *callee)),
            ExprKind::Set { value, .. } => {
                let place = self.place(program, at, env)?;
                self.push(FrameKind::Set, 0, place, self.kept(env));
                Ok(self.go(*value, env, Rule::Begin))
            }
            ExprKind::Block(parts) => Ok(self.part_of_block(parts, 0, Rule::Begin)),
            ExprKind::While { test, .. } => Ok(self.begin(FrameKind::WhileTest, *test)),
            ExprKind::Try { handler, .. } => Ok(self.begin(FrameKind::Try, *handler)),
            ExprKind::Throw(operand) => Ok(self.begin(FrameKind::Throw, *operand)),
            ExprKind::Spawn(body) => self.spawn(*body, env),
            ExprKind::Acquire(lock) => Ok(self.begin(FrameKind::Acquire, *lock)),
            ExprKind::Release(lock) => Ok(self.begin(FrameKind::Release, *lock)),
            ExprKind::Object { form, operands } => self.object_form(program, *form, operands),
        }
    }

    #[inline]
    fn resume(&mut self, program: &Program, frame: Frame, value: Value) -> Result<Rule> {
        let Frame { at, env, held, .. } = frame;
        let following = frame.index as usize + 1;
        match (frame.kind, &program[at].kind) {
            (FrameKind::Operands, ExprKind::Operation { operands, .. }) if following < operands.len() => {
                let held = self.hold(value, held);
                Ok(self.operand(operands, following, held, Rule::NextPart))
            }
            (FrameKind::Operands, ExprKind::Operation { operator, .. }) => {
                self.compute(program, *operator, following, held)
            }
            (FrameKind::If, ExprKind::If { then, otherwise, .. }) => {
                let branch = if self.truth(program, 0, value)? { then } else { otherwise };
                Ok(self.go(*branch, env, Rule::Branch))
            }
            (FrameKind::Then, ExprKind::Block(parts)) => Ok(self.part_of_block(parts, following, Rule::Then)),
            (FrameKind::Bind, ExprKind::Let { bindings, .. }) if following < bindings.len() => {
                let held = self.hold(value, held);
                self.push(FrameKind::Bind, following, held, env);
                Ok(self.go(bindings[following].value, env, Rule::NextPart))
            }
            (FrameKind::Bind, ExprKind::Let { recursive: false, bindings, body }) => {
                self.gather(held, Some(value));
                let inner =
                    self.bind(program, bindings, |machine, index| Content::Value(machine.values[index]))?;
                Ok(self.go(*body, inner, Rule::Bind))
            }
            (FrameKind::Bind, ExprKind::Let { recursive: true, bindings, body }) => {
                self.gather(held, Some(value));
                for (index, binding) in bindings.iter().enumerate() {
                    let cell = self.find(env, program[binding.binder].symbol).unwrap_or_default();
                    self.store(cell, Content::Value(self.values[index]), Origin::Bound);
                }
                Ok(self.go(*body, env, Rule::Bind))
            }
            (FrameKind::Callee, call) => self.call(program, value, call.arguments()),
            (FrameKind::Arguments, call) => self.argument_arrived(program, frame, value, call.arguments()),
            (FrameKind::CopyBack, _) => {
                self.interleave();
                let target = self.place(program, at, env)?;
                self.store(target, self.content(held), Origin::CopiedBack(at));
                Ok(self.give(value, Rule::CopyBack(held, target)))
            }
            (FrameKind::Forced, _) => Ok(self.give(value, Rule::Forced(held, ExprId(frame.index)))),
            (FrameKind::Remember, _) => {
                self.interleave();
                self.store(held, Content::Value(value), Origin::Forced(at));
                Ok(self.give(value, Rule::Remember(held, ExprId(frame.index))))
            }
            (FrameKind::Set, _) => {
                self.interleave();
                self.store(held, Content::Value(value), Origin::Set(at));
                Ok(self.give(ONE, Rule::Set(held)))
            }
            (FrameKind::WhileTest, ExprKind::While { body, .. }) => {
                if !self.truth(program, 0, value)? {
                    return Ok(self.give(ONE, Rule::LoopTest));
                }
                self.budget.spend()?;
                self.push(FrameKind::WhileBody, 0, Ref::NONE, env);
                Ok(self.go(*body, env, Rule::LoopTest))
            }
            (FrameKind::WhileBody, _) => {
                self.end_round();
                self.thread.context = self.context_within(at);
                Ok(self.go(at, env, Rule::LoopAgain))
            }
            (FrameKind::Try, ExprKind::Try { body, .. }) => {
                let handler = self.hold(value, Ref::NONE);
                self.push(FrameKind::Catch, 0, handler, env);
                Ok(self.go(*body, env, Rule::Try))
            }
            (FrameKind::Catch, _) => Ok(self.give(value, Rule::Uncatch)),
            (FrameKind::Throw, _) => self.throw(program, value),
            (FrameKind::Acquire, _) => self.acquire(program, value),
            (FrameKind::Release, _) => self.release(program, value),
            (FrameKind::Receiver, ExprKind::Object { form, .. }) => {
                self.receiver_arrived(program, *form, value)
            }
            (FrameKind::New, _) => {
                let object = self.heap.items(held).next().unwrap_or(value);
                Ok(self.give(object, Rule::Made))
            }
            (FrameKind::Ignored, _) => Ok(self.ignore_arguments(program, following, Rule::Ignore)),
            (kind, _) => Err(Diagnostic::request(format!("The frame {kind:?} does not fit its expression."))),
        }
    }

    fn read(&mut self, program: &Program, at: ExprId, env: Ref) -> Result<Rule> {
        self.interleave();
        let place = self.place(program, at, env)?;
        match self.content(place) {
            Content::Value(value) => Ok(self.give(value, Rule::Read(place))),
            Content::Thunk { expr, env: caller, context, need } => {
                // A `name` thunk needs no frame, but a reader wants to see its value arrive.
                if need || self.observed {
                    let kind = if need { FrameKind::Remember } else { FrameKind::Forced };
                    self.push(kind, expr.0 as usize, place, self.kept(env));
                }
                self.thread.context = context;
                Ok(self.go(expr, caller, Rule::Force(place)))
            }
            // The scheduler lets a waiting thread run only when no other can move.
            Content::Empty => {
                let field = self
                    .binder(self.heap.location(place))
                    .and_then(|field| Some((field, program.field_owner(field)?)));
                Err(match field {
                    Some((field, owner)) => crate::oo::fault::unset_field(program, at, field, owner),
                    None => fault::empty_cell(program, at),
                })
            }
        }
    }

    /// Where the name at `at`, or the target of the `set` at `at`, is found.
    #[inline]
    pub(super) fn place(&mut self, program: &Program, at: ExprId, env: Ref) -> Result<Ref> {
        if let Some(place) = self.named_place(at, env) {
            return Ok(place);
        }
        self.budget.charge(STEP_WORK * 4 * program.exprs.len() as u64)?;
        Err(fault::unbound(program, at, self.settings.scoping))
    }

    #[inline]
    pub fn named_place(&self, at: ExprId, env: Ref) -> Option<Ref> {
        match self.program[at].kind {
            ExprKind::Name(symbol) | ExprKind::Set { target: symbol, .. } => self.find(env, symbol),
            _ => None,
        }
    }

    /// The step's environment with a new cell for each binding.
    fn bind(
        &mut self,
        program: &Program,
        bindings: &[Binding],
        content: fn(&Self, usize) -> Content,
    ) -> Result<Ref> {
        self.budget.charge(BINDING_WORK * u64::from(self.levels + 1) * bindings.len() as u64)?;
        let mut names = self.names(self.last.env);
        for (index, binding) in bindings.iter().enumerate() {
            let cell = self.new_cell(binding.binder, content(self, index), Origin::Bound);
            names = self.with_name(names, program[binding.binder].symbol, cell);
        }
        Ok(self.scope(names, self.last.env, self.last.at))
    }

    #[inline]
    fn operand(&mut self, operands: &[ExprId], index: usize, held: Ref, rule: Rule) -> Rule {
        let env = self.last.env;
        self.push(
            FrameKind::Operands,
            index,
            held,
            if index + 1 < operands.len() { env } else { self.kept(env) },
        );
        self.go(operands[index], env, rule)
    }

    #[inline]
    fn part_of_block(&mut self, parts: &[ExprId], index: usize, rule: Rule) -> Rule {
        if index + 1 < parts.len() {
            self.push(FrameKind::Then, index, Ref::NONE, self.last.env);
        }
        self.go(parts[index], self.last.env, rule)
    }

    #[inline]
    pub(super) fn truth(&self, program: &Program, index: usize, value: Value) -> Result<bool> {
        match value {
            Value::Bool(truth) => Ok(truth),
            _ => Err(self.wrong_kind(program, index, Kind::Bool, value)),
        }
    }

    pub(super) fn wrong_kind(
        &self,
        program: &Program,
        index: usize,
        wanted: Kind,
        found: Value,
    ) -> Diagnostic {
        fault::wrong_kind(program, self.last.at, index, wanted, &self.heap.brief(found))
    }

    /// Evaluates `part` under a frame for the step's expression.
    #[inline]
    fn begin(&mut self, kind: FrameKind, part: ExprId) -> Rule {
        self.push(kind, 0, Ref::NONE, self.last.env);
        self.go(part, self.last.env, Rule::Begin)
    }

    #[inline]
    pub(super) fn go(&mut self, expr: ExprId, env: Ref, rule: Rule) -> Rule {
        self.thread.control = Control::Evaluate(expr, env);
        rule
    }

    #[inline]
    pub(super) fn give(&mut self, value: Value, rule: Rule) -> Rule {
        self.thread.control = Control::Return(value);
        rule
    }

    #[inline]
    pub(super) fn push(&mut self, kind: FrameKind, index: usize, held: Ref, env: Ref) {
        self.push_for(self.last.at, kind, index, held, env);
    }

    #[inline]
    pub(super) fn push_for(&mut self, at: ExprId, kind: FrameKind, index: usize, held: Ref, env: Ref) {
        let (context, next) = (self.thread.context, self.thread.continuation);
        let frame = Frame { kind, at, env, index: index as u32, held, context, next };
        self.thread.continuation = self.heap.add(Node::Frame(frame));
        self.thread.depth += 1;
    }

    /// The environment of a frame that evaluates nothing more, which only a reader has a use for.
    #[inline]
    fn kept(&self, env: Ref) -> Ref {
        if self.observed { env } else { Ref::NONE }
    }

    /// Adds a value to those that a frame holds.
    #[inline]
    pub(super) fn hold(&mut self, first: Value, rest: Ref) -> Ref {
        self.heap.add(Node::Cons { first, rest, digest: 0 })
    }

    /// Puts the values that a frame holds, and one more, into `self.values` in their order.
    #[inline]
    pub(super) fn gather(&mut self, held: Ref, latest: Option<Value>) {
        self.values.clear();
        self.values.extend(latest);
        let mut list = held;
        while let Some((value, rest)) = self.heap.split(list) {
            self.values.push(value);
            list = rest;
        }
        self.values.reverse();
    }

    /// The context of the call, round or thread that the expression `at` starts.
    #[inline]
    pub(super) fn context_within(&self, at: ExprId) -> u64 {
        if self.observed { mix(self.thread.context, at.0.into()) } else { 0 }
    }
}
