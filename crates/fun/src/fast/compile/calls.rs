//! Compiles procedures, calls and the five ways to pass an argument.

use semlab_base::Stk;

use super::{Compiler, Frame, Target};
use crate::ast::{BinderId, ExprId, ExprKind, Operator, Passing};
use crate::fast::analysis::{Meaning, Modes, Variable};
use crate::fast::instruction::{CONTEXT, FIRST_PARAMETER, Function, Instruction, Label, Register};

/// The most expressions in an argument that is computed instead of delayed.
const CHEAP_SIZE: usize = 9;

/// An argument in its call.
#[derive(Clone, Copy)]
struct Argument {
    expr: ExprId,
    callee: Register,
    index: u32,
    /// The modes that the callee may turn out to want.
    modes: Modes,
}

impl Compiler<'_> {
    pub(super) async fn procedure(
        &mut self,
        stk: &mut Stk,
        expr: ExprId,
        own_name: Option<BinderId>,
        to: Register,
    ) {
        let ExprKind::Proc { parameters, body } = &self.program[expr].kind else { return };
        let modes: Vec<Modes> =
            parameters.iter().map(|&parameter| self.analysis.modes_of(self.program, parameter)).collect();
        let borrows = modes.iter().any(|modes| modes.has(Passing::ValueResult));
        let (function, arity) = (self.code.functions.len() as u32, parameters.len() as u32);
        self.emit(expr, Instruction::Closure { to, function, arity });
        self.open_function(expr, modes, own_name);
        let outer = self.environment;
        self.start_environment(CONTEXT);
        self.frame.top += arity;
        if borrows {
            self.emit(expr, Instruction::Borrow { arity });
        }
        self.declare(expr, parameters.iter().copied(), FIRST_PARAMETER);
        self.part(stk, *body, Target::Return).await;
        self.environment = outer;
        self.close_function(function);
    }

    fn open_function(&mut self, expr: ExprId, modes: Vec<Modes>, own_name: Option<BinderId>) {
        self.code.functions.push(Function { expr, end: 0, captures: Vec::new(), modes });
        self.outer_frames.push(std::mem::replace(&mut self.frame, Frame::new(own_name)));
    }

    fn close_function(&mut self, function: u32) {
        let Some(outer) = self.outer_frames.pop() else { return };
        let captures = std::mem::replace(&mut self.frame, outer).captures;
        self.frame.uncharged += 2 + captures.len() as u32;
        let end = self.here();
        let function = &mut self.code.functions[function as usize];
        (function.end, function.captures) = (end, captures);
    }

    pub(super) async fn call(
        &mut self,
        stk: &mut Stk,
        expr: ExprId,
        callee: ExprId,
        arguments: &[ExprId],
        target: Target,
    ) {
        let arity = arguments.len();
        let fixed = self.fixed_variable(callee);
        let frame = self.reserve();
        let callee = match fixed {
            Some(_) => self.operand(stk, callee).await,
            None => self.push(stk, callee).await,
        };
        self.frame.top = frame + FIRST_PARAMETER;
        if !fixed.is_some_and(|variable| variable.is_always_procedure_of(arity)) {
            self.emit(expr, Instruction::CheckCallee { callee, arity: arity as u32 });
        }
        for (index, &expr) in arguments.iter().enumerate() {
            let modes = self.analysis.modes_at(arity, index);
            let argument = Argument { expr, callee, index: index as u32, modes };
            match self.program[expr].kind {
                ExprKind::Name(_) => self.pass_name(stk, argument).await,
                _ => self.pass_expression(stk, argument).await,
            }
            self.reserve();
        }
        self.enter(expr, frame, callee, arity, target);
    }

    /// Calls, once the arguments are in place.
    pub(super) fn enter(
        &mut self,
        expr: ExprId,
        frame: Register,
        callee: Register,
        arity: usize,
        target: Target,
    ) {
        let context = if self.environment.is_some() { self.environment_register(expr) } else { callee };
        if let (Target::Return, Ok(arity)) = (target, u16::try_from(arity)) {
            self.emit(expr, Instruction::TailCall { frame, callee, context, arity });
        } else {
            self.emit(expr, Instruction::Call { frame, callee, context });
            self.frame.top = frame;
            self.deliver(expr, frame, target);
        }
    }

    async fn pass_name(&mut self, stk: &mut Stk, argument: Argument) {
        let (name, at) = (argument.expr, self.frame.top);
        let modes: Vec<Passing> = Passing::ALL.into_iter().filter(|&mode| argument.modes.has(mode)).collect();
        let mut to_end = Vec::new();
        for (index, &mode) in modes.iter().enumerate() {
            let to_next = (index + 1 < modes.len()).then(|| self.unless_mode(argument, Modes::of(mode)));
            match mode {
                Passing::Value => self.read(name, Target::Register(at)),
                Passing::Reference => self.share(name),
                Passing::Name | Passing::Need if self.is_delayed_already(name, mode) => self.share(name),
                Passing::Name | Passing::Need => self.delay(stk, name, mode == Passing::Need).await,
                Passing::ValueResult => {
                    self.push(stk, name).await;
                    let cell = self.as_kept(name);
                    self.deliver(name, cell, Target::Register(at + 1));
                    self.emit(name, Instruction::Lend { at });
                }
            }
            self.frame.top = at;
            if let Some(to_next) = to_next {
                to_end.push(self.emit(name, Instruction::Jump { target: 0 }));
                self.land(to_next);
            }
        }
        to_end.into_iter().for_each(|jump| self.land(jump));
    }

    fn share(&mut self, name: ExprId) {
        let at = self.frame.top;
        let kept = self.as_kept(name);
        self.deliver(name, kept, Target::Register(at));
    }

    /// A parameter that is passed on in its own lazy mode needs no second thunk around its first.
    fn is_delayed_already(&self, name: ExprId, mode: Passing) -> bool {
        self.analysis.cells_are_fixed
            && self.fixed_variable(name).is_some_and(|variable| variable.mode == mode)
    }

    /// Where modes are mixed the argument is delayed, and then forced at once if need be. Compiling
    /// it once for each mode would double the code at every nested call.
    async fn pass_expression(&mut self, stk: &mut Stk, argument: Argument) {
        let Argument { expr, callee, index, modes } = argument;
        let at = self.frame.top;
        self.in_modes(argument, Modes::NAME_REQUIRED, Instruction::NotAName { callee, index });
        if !modes.meets(Modes::LAZY) {
            return self.part(stk, expr, Target::Register(at)).await;
        }
        self.delay(stk, expr, modes == Modes::of(Passing::Need)).await;
        if modes != Modes::of(Passing::Need) {
            self.in_modes(argument, Modes::of(Passing::Need), Instruction::Memoise { at });
            self.in_modes(argument, Modes::EAGER, Instruction::Read { to: at, from: at, tail: false });
        }
    }

    fn in_modes(&mut self, argument: Argument, modes: Modes, instruction: Instruction) {
        if argument.modes.meets(modes) {
            let skip = self.unless_mode(argument, modes);
            self.emit(argument.expr, instruction);
            self.land(skip);
        }
    }

    fn unless_mode(&mut self, Argument { expr, callee, index, .. }: Argument, modes: Modes) -> Label {
        self.emit(expr, Instruction::JumpUnlessMode { callee, index, modes, target: 0 })
    }

    /// Leaves a cell with a thunk in the first free register, or the value if no one could tell.
    async fn delay(&mut self, stk: &mut Stk, expr: ExprId, by_need: bool) {
        let to = self.frame.top;
        let mut to_end = None;
        if let Some(guards) = self.guards_for_computing_now(expr) {
            self.part(stk, expr, Target::Register(to)).await;
            if guards.is_empty() {
                return;
            }
            to_end = Some(self.emit(expr, Instruction::Jump { target: 0 }));
            guards.into_iter().for_each(|guard| self.land(guard));
        }
        let function = self.code.functions.len() as u32;
        self.emit(expr, Instruction::Delay { to, function, by_need });
        self.open_function(expr, Vec::new(), None);
        self.part(stk, expr, Target::Return).await;
        self.close_function(function);
        to_end.into_iter().for_each(|jump| self.land(jump));
    }

    /// An argument such as `n - 1` cannot fail, spend budget or change its value, provided that `n` is
    /// never assigned and is a small integer already. Gives the jumps that are taken if it is not.
    fn guards_for_computing_now(&mut self, expr: ExprId) -> Option<Vec<Label>> {
        let names = match self.program[expr].kind {
            ExprKind::Number { .. } | ExprKind::Bool(_) | ExprKind::Proc { .. } => Vec::new(),
            _ => self.names_in_cheap_arithmetic(expr)?,
        };
        let top = self.frame.top;
        let mut guards = Vec::new();
        for name in names {
            if name == expr && self.value_register(name).is_some() {
                continue;
            }
            let (from, target) = (self.as_kept(name), 0);
            let guard = match name == expr {
                true => Instruction::JumpIfCell { from, target },
                false => {
                    Instruction::JumpUnlessSmall { from, in_cell: self.analysis.cells_are_fixed, target }
                }
            };
            guards.push(self.emit(name, guard));
            self.frame.top = top;
        }
        Some(guards)
    }

    fn names_in_cheap_arithmetic(&self, expr: ExprId) -> Option<Vec<ExprId>> {
        let (mut names, mut pending) = (Vec::new(), vec![expr]);
        for _ in 0..=CHEAP_SIZE {
            let Some(part) = pending.pop() else { return Some(names) };
            match self.operation_at(part) {
                Some((
                    Operator::Add | Operator::Subtract | Operator::Multiply | Operator::Negate,
                    operands,
                )) => {
                    pending.extend(operands);
                }
                Some((Operator::Divide, &[left, right])) if self.literal(right) > Some(0) => {
                    pending.push(left)
                }
                None if self.literal(part).is_some() => {}
                _ => names.push(self.fixed_variable(part).and(Some(part))?),
            }
        }
        None
    }

    /// The variable that `expr` names, if that is known and it is never assigned.
    fn fixed_variable(&self, expr: ExprId) -> Option<Variable> {
        match (&self.program[expr].kind, self.analysis.meaning(expr)) {
            (ExprKind::Name(_), Meaning::Bound(binder)) => {
                Some(self.analysis.variable(binder)).filter(|variable| !variable.assigned)
            }
            _ => None,
        }
    }
}
