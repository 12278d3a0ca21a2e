//! Job `run`: the program as instructions over registers. The names are the first registers, and
//! only the reads that `uninitialized` doubts are checked.

use std::collections::BTreeSet;

use semlab_base::{Answer, Query, Result, Stk, on_heap, pause};

use crate::ast::{Binary, ExprId, ExprKind, Loop, NameId, Program, StmtId, StmtKind, Unary};
use crate::number::{Meter, Number, small_binary};
use crate::state::Unassigned;
use crate::uninitialized::doubtful_reads;

const WORK_OF_INSTRUCTION: u64 = 10;
const INSTRUCTIONS_IN_SLICE: u64 = 200_000;

type Register = usize;

#[derive(Clone, Copy)]
enum Instruction {
    Check {
        name: NameId,
        at: ExprId,
    },
    Copy {
        target: Register,
        from: Register,
    },
    Binary {
        operator: Binary,
        target: Register,
        left: Register,
        right: Register,
        at: ExprId,
    },
    Unary {
        operator: Unary,
        target: Register,
        operand: Register,
        at: ExprId,
    },
    Jump {
        to: usize,
    },
    JumpUnless {
        truth: Register,
        to: usize,
    },
    /// Starts another pass of a loop if its test is true.
    Repeat {
        truth: Register,
        to: usize,
        test: ExprId,
    },
}

pub async fn run(program: &Program, query: &Query) -> Result<Answer> {
    let (doubtful, start) = match Unassigned::chosen_in(query) {
        Unassigned::Error => (doubtful_reads(program)?.into_iter().map(|(place, _)| place).collect(), None),
        Unassigned::Zero => (BTreeSet::new(), Some(Number::ZERO)),
    };
    let registers = vec![start; program.names.len()];
    let mut compiler = Compiler { program, doubtful, code: Vec::new(), registers, temporaries: Vec::new() };
    on_heap(async |stk| compiler.statement(stk, program.body).await);
    let result = compiler.expression(program.result()?, None);

    let Compiler { code, registers, .. } = compiler;
    let mut run = Run { program, registers, next: 0, meter: Meter::new(query.new_budget()) };
    while run.next < code.len() {
        run.slice(&code)?;
        pause().await;
    }
    Ok(Answer::of_value(run.number(result).big().to_string()))
}

struct Compiler<'p> {
    program: &'p Program,
    doubtful: BTreeSet<ExprId>,
    code: Vec<Instruction>,
    registers: Vec<Option<Number>>,
    /// The register for each height of the operand stack.
    temporaries: Vec<Register>,
}

impl Compiler<'_> {
    fn register(&mut self, content: Number) -> Register {
        self.registers.push(Some(content));
        self.registers.len() - 1
    }

    fn temporary(&mut self, height: usize) -> Register {
        while self.temporaries.len() <= height {
            let register = self.register(Number::ZERO);
            self.temporaries.push(register);
        }
        self.temporaries[height]
    }

    /// Gives the register that holds the value: `wanted`, if an operation computes it.
    fn expression(&mut self, whole: ExprId, wanted: Option<Register>) -> Register {
        let mut operands: Vec<Register> = Vec::new();
        for at in self.program.parts(whole) {
            let wanted = wanted.filter(|_| at == whole);
            let register = match self.program.expressions[at].kind {
                ExprKind::Number(ref number) => self.register(number.clone()),
                ExprKind::Truth(truth) => self.register(truth.into()),
                ExprKind::Name(name) => {
                    self.code.extend(self.doubtful.contains(&at).then_some(Instruction::Check { name, at }));
                    name
                }
                ExprKind::Unary(operator, _) => {
                    let operand = operands.pop().unwrap_or_default();
                    let target = wanted.unwrap_or_else(|| self.temporary(operands.len()));
                    self.code.push(Instruction::Unary { operator, target, operand, at });
                    target
                }
                ExprKind::Binary(operator, ..) => {
                    let (right, left) =
                        (operands.pop().unwrap_or_default(), operands.pop().unwrap_or_default());
                    let target = wanted.unwrap_or_else(|| self.temporary(operands.len()));
                    self.code.push(Instruction::Binary { operator, target, left, right, at });
                    target
                }
            };
            operands.push(register);
        }
        operands.pop().unwrap_or_default()
    }

    /// Leaves room for a jump whose destination is not yet known.
    fn reserve(&mut self) -> usize {
        self.code.push(Instruction::Jump { to: 0 });
        self.code.len() - 1
    }

    fn repeat(&mut self, test: ExprId, to: usize) {
        let truth = self.expression(test, None);
        self.code.push(Instruction::Repeat { truth, to, test });
    }

    async fn statement(&mut self, stk: &mut Stk, statement: StmtId) {
        match self.program.statements[statement].kind {
            StmtKind::Skip => {}
            StmtKind::Assign { target, value, .. } => {
                let from = self.expression(value, Some(target));
                self.code.extend((from != target).then_some(Instruction::Copy { target, from }));
            }
            StmtKind::Sequence(first, second) => {
                stk.run(|stk| self.statement(stk, first)).await;
                stk.run(|stk| self.statement(stk, second)).await;
            }
            StmtKind::Block(content) => stk.run(|stk| self.statement(stk, content)).await,
            StmtKind::If { test, then, otherwise } => {
                let truth = self.expression(test, None);
                let fork = self.reserve();
                stk.run(|stk| self.statement(stk, then)).await;
                let leap = self.reserve();
                stk.run(|stk| self.statement(stk, otherwise)).await;
                self.code[fork] = Instruction::JumpUnless { truth, to: leap + 1 };
                self.code[leap] = Instruction::Jump { to: self.code.len() };
            }
            StmtKind::While(Loop { test, body, .. }) => {
                let entry = self.reserve();
                stk.run(|stk| self.statement(stk, body)).await;
                self.code[entry] = Instruction::Jump { to: self.code.len() };
                self.repeat(test, entry + 1);
            }
            StmtKind::Do { body, again } => {
                let start = self.code.len();
                stk.run(|stk| self.statement(stk, body)).await;
                self.program.as_loop(again).into_iter().for_each(|again| self.repeat(again.test, start));
            }
        }
    }
}

struct Run<'p> {
    program: &'p Program,
    registers: Vec<Option<Number>>,
    next: usize,
    meter: Meter,
}

impl Run<'_> {
    fn number(&self, register: Register) -> &Number {
        self.registers[register].as_ref().unwrap_or(&Number::ZERO)
    }

    #[inline(always)]
    fn small(&self, register: Register) -> Option<i64> {
        match self.registers[register] {
            Some(Number::Small(small)) => Some(small),
            _ => None,
        }
    }

    /// Runs for a few milliseconds, or to the end.
    fn slice(&mut self, code: &[Instruction]) -> Result<()> {
        let (mut next, mut executed) = (self.next, 0);
        while let Some(&instruction) = code.get(next) {
            next += 1;
            executed += 1;
            let (quick, target, operands, at) = match instruction {
                Instruction::Binary { operator, target, left, right, at } => {
                    let both = self.small(left).zip(self.small(right));
                    (
                        both.and_then(|(left, right)| small_binary(operator, left, right)),
                        target,
                        [left, right],
                        at,
                    )
                }
                Instruction::Unary { operator, target, operand, at } => {
                    let quick = self.small(operand).and_then(|operand| match operator {
                        Unary::Not | Unary::Zero => Some((operand == 0).into()),
                        Unary::Even => Some(!operand & 1),
                        Unary::Negate => operand.checked_neg(),
                        Unary::Factorial => None,
                    });
                    (quick, target, [operand; 2], at)
                }
                Instruction::Check { name, at } => {
                    if self.registers[name].is_none() {
                        Unassigned::Error.read(self.program, at, name)?;
                    }
                    continue;
                }
                Instruction::Copy { target, from } => {
                    self.registers[target] = self.registers[from].clone();
                    continue;
                }
                Instruction::Jump { to } => {
                    next = to;
                    continue;
                }
                Instruction::JumpUnless { truth, to } => {
                    next = if self.number(truth).is_true() { next } else { to };
                    continue;
                }
                Instruction::Repeat { truth, to, test } => {
                    if self.number(truth).is_true() {
                        next = to;
                        let placed =
                            |error: semlab_base::Diagnostic| error.at(self.program.expressions[test].span);
                        self.meter.budget.spend().map_err(placed)?;
                        if executed > INSTRUCTIONS_IN_SLICE {
                            self.next = next;
                            return self.meter.budget.charge(executed * WORK_OF_INSTRUCTION).map_err(placed);
                        }
                    }
                    continue;
                }
            };
            match quick {
                Some(small) => self.registers[target] = Some(Number::Small(small)),
                None => {
                    self.apply_slowly(target, operands, at, std::mem::take(&mut executed))?;
                    if self.meter.pause_is_due() {
                        break;
                    }
                }
            }
        }
        self.next = next;
        Ok(())
    }

    /// Also pays for the instructions `executed` since the last payment.
    #[inline(never)]
    fn apply_slowly(
        &mut self,
        target: Register,
        operands: [Register; 2],
        at: ExprId,
        executed: u64,
    ) -> Result<()> {
        let [left, right] = operands.map(|operand| self.number(operand).clone());
        self.registers[target] = Some(self.meter.apply(self.program, at, &left, &right)?);
        let paid = self.meter.budget.charge(executed * WORK_OF_INSTRUCTION);
        let audited = paid.and_then(|()| self.meter.audit(self.registers.iter().flatten()));
        audited.map_err(|error| error.at(self.program.expressions[at].span))
    }
}
