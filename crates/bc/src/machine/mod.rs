//! The machine that runs `bc` and drives its stepper.

mod explain;
mod input;
mod rules;
mod scene;
mod store;

use std::rc::Rc;

use semlab_base::stepper::{Access, Event, Machine, Scene};
use semlab_base::{Answer, Budget, Console, Diagnostic, Query, Result, SharedVec, Span, limits, view};

use self::store::Store;
use crate::ast::{ExprId, FunctionId, Program, Use, VariableId};
use crate::number::{Number, Operator};

/// The work of one move of the machine.
const MOVE_WORK: u64 = 12;
/// Memory grows no faster than work is charged, so it is counted once in this much work.
const WORK_BETWEEN_COUNTS: u64 = 32_000_000;

#[derive(Clone)]
pub struct State {
    program: Rc<Program>,
    control: Control,
    frames: SharedVec<Frame>,
    /// Left operands and arguments that wait for the rest.
    operands: SharedVec<Number>,
    store: Store,
    console: Console,
    budget: Budget,
    work_at_last_count: u64,
    calls: usize,
    last: Option<Step>,
}

#[derive(Clone)]
enum Control {
    Evaluate(ExprId),
    Give(Number),
    Ended(Option<Box<Diagnostic>>),
}

/// An expression that waits for the value of one of its parts.
#[derive(Clone, Copy)]
struct Frame {
    expr: ExprId,
    awaits: Awaits,
}

#[derive(Clone, Copy, PartialEq)]
enum Awaits {
    /// The operand, argument or item with this index.
    Part(u32),
    LoopStart,
    LoopTest,
    LoopBody,
    LoopStep,
    FunctionBody(FunctionId),
}

/// A move worth showing. The moves between two of them only walk the program.
#[derive(Clone)]
struct Step {
    span: Span,
    rule: Rule,
}

#[derive(Clone)]
enum Rule {
    Lookup { used: Use, found: VariableId, value: Number },
    Assign { used: Use, found: VariableId, value: Number },
    Unary { sign: &'static str, operand: Number, value: Number },
    Binary { operator: Operator, left: Number, right: Number, value: Number },
    ShortCircuit { operator: Operator, value: Number },
    Enter,
    Declare,
    Leave,
    Call(FunctionId),
    Return { function: FunctionId, value: Number, explicit: bool },
    Branch { test: Number, has_else: bool },
    LoopTest(Option<Number>),
    Break,
    Continue,
    Read(Number),
    Print(Number),
    Halt,
    End,
    Failure { undeclared: Option<Use> },
}

impl State {
    pub fn new(program: Rc<Program>, query: &Query) -> Self {
        let budget = query.new_budget();
        Self {
            control: Control::Evaluate(program.root),
            frames: SharedVec::default(),
            operands: SharedVec::default(),
            store: Store::new(&program, query.options.get("scoping") == "dynamic"),
            console: Console::new(query),
            work_at_last_count: budget.work_left(),
            budget,
            calls: 0,
            last: None,
            program,
        }
    }

    fn make_move(&mut self, program: &Program) -> Result<()> {
        let (expr, moved) = match std::mem::replace(&mut self.control, Control::Ended(None)) {
            Control::Evaluate(expr) => (expr, self.evaluate(program, expr)),
            Control::Give(value) => match self.frames.pop() {
                Some(frame) => (frame.expr, self.resume(program, frame, value)),
                None => (
                    program.root,
                    Ok(self.end(
                        Span::new(program[program.root].span.end, program[program.root].span.end),
                        Rule::End,
                    )),
                ),
            },
            ended @ Control::Ended(_) => (program.root, Ok(ended)),
        };
        let accounted = moved.and_then(|control| self.account().map(|()| control));
        self.control = accounted.map_err(|error| error.at(program[expr].span))?;
        Ok(())
    }

    #[inline]
    fn account(&mut self) -> Result<()> {
        self.budget.charge(MOVE_WORK)?;
        if self.work_at_last_count - self.budget.work_left() < WORK_BETWEEN_COUNTS {
            return Ok(());
        }
        self.work_at_last_count = self.budget.work_left();
        let numbers = self.store.cells.iter().map(|cell| &cell.value).chain(self.operands.iter());
        // Sizes are rough but fixed, so that every build stops at the same place.
        let bytes = numbers
            .fold(self.frames.len() * 12, |bytes, number| bytes.saturating_add(48 + number.bits() / 4));
        limits::MEMORY.check(bytes)
    }

    fn note(&mut self, span: Span, rule: Rule) {
        self.last = Some(Step { span, rule });
    }

    fn end(&mut self, span: Span, rule: Rule) -> Control {
        self.note(span, rule);
        Control::Ended(None)
    }
}

impl Machine for State {
    fn fork(&self) -> Box<dyn Machine> {
        Box::new(self.clone())
    }

    fn step(&mut self) {
        let program = self.program.clone();
        self.last = None;
        while self.last.is_none() && !self.ended() {
            if let Err(error) = self.make_move(&program) {
                if !matches!(self.last, Some(Step { rule: Rule::Failure { .. }, .. })) {
                    self.note(error.span.unwrap_or_default(), Rule::Failure { undeclared: None });
                }
                self.control = Control::Ended(Some(Box::new(error)));
            }
        }
    }

    fn ended(&self) -> bool {
        matches!(self.control, Control::Ended(_))
    }

    fn answer(&self) -> Answer {
        let error = match &self.control {
            Control::Ended(error) => error.as_deref().cloned(),
            _ => None,
        };
        Answer { stdout: self.console.printed(), error, ..Answer::default() }
    }

    fn focus(&self) -> Option<Span> {
        self.last.as_ref().map(|step| step.span)
    }

    fn depth(&self) -> usize {
        self.calls
    }

    fn event(&self) -> Option<Event> {
        let (access, used, found, outcome) = match &self.last.as_ref()?.rule {
            Rule::Lookup { used, found, value } => (Access::Read, used, Some(found), value.to_string()),
            // Writing the same value to another variable shows at the next read of either.
            Rule::Assign { used, found, value } => (Access::Write, used, Some(found), value.to_string()),
            Rule::Failure { undeclared: Some(used) } => {
                (Access::Read, used, None, "no such variable".to_owned())
            }
            _ => return None,
        };
        Some(Event {
            access,
            span: used.name.span,
            context: 0,
            name: self.program.spelling(used.name).to_owned(),
            outcome,
            declaration: found.map(|&variable| self.program[variable].span),
            how: None,
        })
    }

    fn scene(&self, _state: &view::State) -> Scene {
        let (rule, sentence) = self.explain();
        Scene { rule: rule.to_owned(), sentence: sentence.into(), blocks: self.blocks() }
    }

    fn work_left(&self) -> u64 {
        self.budget.work_left()
    }
}
