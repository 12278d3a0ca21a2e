//! The rules: what each form does first, and what it does with the value of each part.

use semlab_base::{Arithmetic, Diagnostic, ErrorKind, Result, Span};

use super::{Awaits, Control, Frame, Rule, State, input};
use crate::ast::{ExprId, ExprKind, FunctionId, Program, Use};
use crate::number::{Number, Operator};

const NOTHING: Control = Control::Give(Number::ZERO);

impl State {
    pub(super) fn evaluate(&mut self, program: &Program, expr: ExprId) -> Result<Control> {
        let span = program[expr].span;
        Ok(match &program[expr].kind {
            ExprKind::Number(number) => Control::Give(number.clone()),
            ExprKind::Variable(used) => {
                let cell = self.cell(program, *used)?;
                let cell = &self.store.cells[cell];
                let (found, value) = (cell.variable, cell.value.clone());
                self.give(span, value.clone(), Rule::Lookup { used: *used, found, value })
            }
            ExprKind::Increment { target, operator, gives_old } => {
                let cell = self.cell(program, *target)?;
                let old = self.store.cells[cell].value.clone();
                let new = old.apply(*operator, &Number::ONE, &mut self.budget)?;
                self.assign(program, span, *target, new.clone())?;
                Control::Give(if *gives_old { old } else { new })
            }
            ExprKind::Negate(first)
            | ExprKind::Not(first)
            | ExprKind::Return(first)
            | ExprKind::Binary { left: first, .. }
            | ExprKind::Assign { value: first, .. }
            | ExprKind::If { test: first, .. } => self.descend(expr, Awaits::Part(0), *first),
            ExprKind::Block { variables, items } => {
                self.budget.charge(4 * super::MOVE_WORK * variables.len() as u64)?;
                variables.iter().for_each(|&variable| self.store.allocate(variable, Number::ZERO));
                if !variables.is_empty() && expr != program.root {
                    self.note(span, Rule::Enter);
                }
                self.descend(expr, Awaits::Part(0), items[0])
            }
            ExprKind::Declare(variables) => {
                variables.iter().for_each(|&variable| self.store.declare(program, variable));
                self.give(span, Number::ZERO, Rule::Declare)
            }
            ExprKind::Define => NOTHING,
            ExprKind::Call { name, function, arguments } => {
                let function = function.ok_or_else(|| program.undefined_function(*name))?;
                if program[function].parameters.len() != arguments.len() {
                    return Err(program.wrong_argument_count(span, &program[function], arguments.len()));
                }
                match arguments.first() {
                    Some(&first) => self.descend(expr, Awaits::Part(0), first),
                    None => self.call(program, expr, function)?,
                }
            }
            ExprKind::Loop { start: Some(start), .. } => self.descend(expr, Awaits::LoopStart, *start),
            ExprKind::Loop { start: None, .. } => self.descend_past(expr, Awaits::LoopStart),
            ExprKind::Break => {
                self.leave_loop_parts(program, span, "break")?;
                self.give(span, Number::ZERO, Rule::Break)
            }
            ExprKind::Continue => {
                let Frame { expr: repetition, awaits } = self.leave_loop_parts(program, span, "continue")?;
                self.note(span, Rule::Continue);
                if awaits == Awaits::LoopTest {
                    self.budget.spend()?;
                }
                self.descend_past(
                    repetition,
                    if awaits == Awaits::LoopStep { awaits } else { Awaits::LoopBody },
                )
            }
            ExprKind::Halt => self.end(span, Rule::Halt),
            ExprKind::Read => {
                let value = input::next_number(&mut self.console, &mut self.budget)?;
                self.give(span, value.clone(), Rule::Read(value))
            }
            ExprKind::Print(arguments) => self.descend(expr, Awaits::Part(0), arguments[0]),
        })
    }

    pub(super) fn resume(&mut self, program: &Program, frame: Frame, value: Number) -> Result<Control> {
        let Frame { expr, awaits } = frame;
        let span = program[expr].span;
        Ok(match (&program[expr].kind, awaits) {
            (_, Awaits::FunctionBody(function)) => {
                self.abandon(program, frame);
                self.give(span, value.clone(), Rule::Return { function, value, explicit: false })
            }
            (ExprKind::Negate(_), _) => {
                let negated = Number::ZERO.apply(Operator::Subtract, &value, &mut self.budget)?;
                self.give(span, negated.clone(), Rule::Unary { sign: "-", operand: value, value: negated })
            }
            (ExprKind::Not(_), _) => {
                let opposite = Number::from(!value.is_true());
                self.give(span, opposite.clone(), Rule::Unary { sign: "!", operand: value, value: opposite })
            }
            (&ExprKind::Binary { operator, right, .. }, Awaits::Part(0)) => match (operator, value.is_true())
            {
                (Operator::And, decided @ false) | (Operator::Or, decided @ true) => {
                    self.give(span, decided.into(), Rule::ShortCircuit { operator, value: decided.into() })
                }
                _ => {
                    self.operands.push(value);
                    self.descend(expr, Awaits::Part(1), right)
                }
            },
            (&ExprKind::Binary { operator, .. }, _) => {
                let (left, right) = (self.operands.pop().unwrap_or(Number::ZERO), value);
                let value = left.apply(operator, &right, &mut self.budget)?;
                self.give(span, value.clone(), Rule::Binary { operator, left, right, value })
            }
            (ExprKind::Assign { target, .. }, _) => {
                self.assign(program, span, *target, value.clone())?;
                Control::Give(value)
            }
            (ExprKind::Block { variables, items }, Awaits::Part(done)) => {
                match items.get(done as usize + 1) {
                    Some(&next) => self.descend(expr, Awaits::Part(done + 1), next),
                    // The last step still shows the program's own variables.
                    None if expr == program.root || variables.is_empty() => Control::Give(value),
                    None => {
                        self.abandon(program, frame);
                        self.give(span, value, Rule::Leave)
                    }
                }
            }
            (ExprKind::Call { function: Some(function), arguments, .. }, Awaits::Part(done)) => {
                self.operands.push(value);
                match arguments.get(done as usize + 1) {
                    Some(&next) => self.descend(expr, Awaits::Part(done + 1), next),
                    None => self.call(program, expr, *function)?,
                }
            }
            (ExprKind::Return(_), _) => {
                if self.calls == 0 {
                    return Err(stray(span, "return", "function"));
                }
                let function = self.leave_function(program);
                self.give(span, value.clone(), Rule::Return { function, value, explicit: true })
            }
            (&ExprKind::If { test, then, otherwise }, _) => {
                let branch = if value.is_true() { Some(then) } else { otherwise };
                self.note(program[test].span, Rule::Branch { test: value, has_else: otherwise.is_some() });
                branch.map_or(NOTHING, Control::Evaluate)
            }
            (&ExprKind::Loop { test: Some(test), .. }, Awaits::LoopStart | Awaits::LoopStep) => {
                self.descend(expr, Awaits::LoopTest, test)
            }
            (&ExprKind::Loop { step: Some(step), .. }, Awaits::LoopBody) => {
                self.descend(expr, Awaits::LoopStep, step)
            }
            (ExprKind::Loop { step: None, .. }, Awaits::LoopBody) => {
                self.descend_past(expr, Awaits::LoopStep)
            }
            (&ExprKind::Loop { test, body, .. }, _) => {
                let goes_on = test.is_none() || value.is_true();
                self.note(test.map_or(span, |test| program[test].span), Rule::LoopTest(test.map(|_| value)));
                if !goes_on {
                    return Ok(NOTHING);
                }
                self.budget.spend()?;
                self.descend(expr, Awaits::LoopBody, body)
            }
            (ExprKind::Print(arguments), Awaits::Part(done)) => {
                self.budget.arithmetic(Arithmetic::Quotient, value.bits(), value.bits())?;
                self.console.write(format!("{value}\n").as_bytes())?;
                self.note(span, Rule::Print(value));
                arguments
                    .get(done as usize + 1)
                    .map_or(NOTHING, |&next| self.descend(expr, Awaits::Part(done + 1), next))
            }
            _ => Control::Give(value),
        })
    }

    fn descend(&mut self, expr: ExprId, awaits: Awaits, part: ExprId) -> Control {
        self.frames.push(Frame { expr, awaits });
        Control::Evaluate(part)
    }

    /// Goes on as if that part of a loop had just run.
    fn descend_past(&mut self, expr: ExprId, awaits: Awaits) -> Control {
        self.frames.push(Frame { expr, awaits });
        NOTHING
    }

    fn give(&mut self, span: Span, value: Number, rule: Rule) -> Control {
        self.note(span, rule);
        Control::Give(value)
    }

    fn cell(&mut self, program: &Program, used: Use) -> Result<usize> {
        self.store.find(used).ok_or_else(|| {
            self.note(used.name.span, Rule::Failure { undeclared: Some(used) });
            match used.variable {
                Some(variable) => {
                    let name = program.spelling(used.name);
                    Diagnostic::new(
                        ErrorKind::Name,
                        used.name.span,
                        format!("The caller has no variable `{name}`."),
                    )
                    .label(program[variable].span, "static scoping would find this one")
                }
                None => program.undeclared_variable(used.name),
            }
        })
    }

    fn assign(&mut self, program: &Program, span: Span, used: Use, value: Number) -> Result<()> {
        let cell = self.cell(program, used)?;
        let cell = &mut self.store.cells[cell];
        cell.value = value.clone();
        let found = cell.variable;
        self.note(span, Rule::Assign { used, found, value });
        Ok(())
    }

    fn call(&mut self, program: &Program, expr: ExprId, function: FunctionId) -> Result<Control> {
        self.budget.spend()?;
        let parameters = &program[function].parameters;
        let first = self.operands.len() - parameters.len();
        for (index, &parameter) in parameters.iter().enumerate() {
            self.store.allocate(parameter, self.operands[first + index].clone());
            self.store.declare(program, parameter);
        }
        self.operands.truncate(first);
        self.calls += 1;
        self.note(program[expr].span, Rule::Call(function));
        Ok(self.descend(expr, Awaits::FunctionBody(function), program[function].body))
    }

    /// Gives up the variables and operands that a frame holds.
    fn abandon(&mut self, program: &Program, frame: Frame) {
        match (&program[frame.expr].kind, frame.awaits) {
            (_, Awaits::FunctionBody(function)) => {
                self.store.release(program, program[function].parameters.len());
                self.calls -= 1;
            }
            (ExprKind::Block { variables, .. }, _) => self.store.release(program, variables.len()),
            (ExprKind::Binary { .. } | ExprKind::Call { .. }, Awaits::Part(waiting)) => {
                self.operands.truncate(self.operands.len() - waiting as usize);
            }
            _ => {}
        }
    }

    fn leave_function(&mut self, program: &Program) -> FunctionId {
        while let Some(frame) = self.frames.pop() {
            self.abandon(program, frame);
            if let Awaits::FunctionBody(function) = frame.awaits {
                return function;
            }
        }
        FunctionId(0)
    }

    /// Drops frames up to and including that of the nearest loop of the same function.
    fn leave_loop_parts(&mut self, program: &Program, span: Span, keyword: &str) -> Result<Frame> {
        let own_frames =
            self.frames.iter().rev().take_while(|frame| !matches!(frame.awaits, Awaits::FunctionBody(_)));
        let is_loop =
            |frame: &Frame| matches!(frame.awaits, Awaits::LoopTest | Awaits::LoopBody | Awaits::LoopStep);
        let (inner, &repetition) = own_frames
            .enumerate()
            .find(|(_, frame)| is_loop(frame))
            .ok_or_else(|| stray(span, keyword, "loop"))?;
        for _ in 0..=inner {
            if let Some(frame) = self.frames.pop() {
                self.abandon(program, frame);
            }
        }
        Ok(repetition)
    }
}

fn stray(span: Span, keyword: &str, construct: &str) -> Diagnostic {
    let error =
        Diagnostic::new(ErrorKind::Runtime, span, format!("This `{keyword}` is not inside a {construct}."));
    error.hint(match keyword {
        "return" => "To end the whole program, write `halt`.",
        _ => "It acts only on a loop of the same function, not on one of the caller.",
    })
}
