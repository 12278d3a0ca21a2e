//! The reference machine. A step reads a name, applies an operator or finishes a statement.

mod scene;

use std::ops::RangeInclusive;
use std::rc::Rc;

use semlab_base::stepper::{self, Access, Event, Scene};
use semlab_base::{Answer, Diagnostic, ErrorKind, Query, Result, Span, view};

use crate::ast::{ExprId, ExprKind, Loop, Program, Purpose, StmtId, StmtKind};
use crate::big_step::Evaluator;
use crate::number::Number;
use crate::state::State;

#[derive(Clone)]
pub struct Machine {
    program: Rc<Program>,
    pub state: State,
    pub evaluator: Evaluator,
    /// What is left to do, last first.
    control: Vec<Task>,
    last: Step,
}

#[derive(Clone)]
enum Task {
    Run(StmtId),
    /// The parts of an expression that are left.
    Evaluate(RangeInclusive<ExprId>),
    /// Goes on with a statement, once its expression has a value.
    Finish(StmtId),
    Answer(ExprId),
}

/// What a step did.
#[derive(Clone)]
enum Step {
    Start,
    /// `operands` are those that the operator took; none for a name.
    Evaluated {
        part: ExprId,
        whole: ExprId,
        operands: [Option<Number>; 2],
    },
    /// `value` is that of the statement's expression.
    Finished {
        statement: StmtId,
        value: Number,
    },
    Answered {
        result: ExprId,
        value: Number,
    },
    Failed(Rc<Diagnostic>),
}

impl Machine {
    pub fn new(program: Rc<Program>, query: &Query) -> Self {
        let mut control = match program.purpose {
            Purpose::Compute { result } => vec![Task::Answer(result), Task::Evaluate(program.parts(result))],
            Purpose::Triple { .. } => Vec::new(),
        };
        control.push(Task::Run(program.body));
        let evaluator = Evaluator::new(query, query.new_budget());
        Self { state: State::empty(&program), program, evaluator, control, last: Step::Start }
    }

    /// If the last step tested this loop, whether the test was true.
    pub fn has_just_tested(&self, repetition: StmtId) -> Option<bool> {
        match &self.last {
            Step::Finished { statement, value } if *statement == repetition => Some(value.is_true()),
            _ => None,
        }
    }

    /// `None` if the task only leads to others.
    fn perform(&mut self, task: Task) -> Result<Option<Step>> {
        match task {
            Task::Run(statement) => self.enter(statement),
            Task::Evaluate(parts) => self.evaluate(parts),
            Task::Finish(statement) => self.finish(statement).map(Some),
            Task::Answer(result) => Ok(Some(Step::Answered { result, value: self.evaluator.take_operand() })),
        }
    }

    fn enter(&mut self, statement: StmtId) -> Result<Option<Step>> {
        self.evaluator.visit(&self.program, statement)?;
        match self.program.statements[statement].kind {
            StmtKind::Skip => return Ok(Some(Step::Finished { statement, value: Number::ZERO })),
            StmtKind::Sequence(first, second) | StmtKind::Do { body: first, again: second } => {
                self.control.extend([Task::Run(second), Task::Run(first)]);
            }
            StmtKind::Block(content) => self.control.push(Task::Run(content)),
            StmtKind::Assign { value: needed, .. }
            | StmtKind::If { test: needed, .. }
            | StmtKind::While(Loop { test: needed, .. }) => {
                self.control.extend([Task::Finish(statement), Task::Evaluate(self.program.parts(needed))]);
            }
        }
        Ok(None)
    }

    fn evaluate(&mut self, parts: RangeInclusive<ExprId>) -> Result<Option<Step>> {
        let (part, whole) = parts.into_inner();
        if part < whole {
            self.control.push(Task::Evaluate(part + 1..=whole));
        }
        let operand =
            |depth: usize| self.evaluator.operands.iter().nth_back(depth).map(|(_, value)| value.clone());
        let operands = match self.program.expressions[part].kind {
            ExprKind::Number(_) | ExprKind::Truth(_) => None,
            ExprKind::Name(_) => Some([None, None]),
            ExprKind::Unary(..) => Some([operand(0), None]),
            ExprKind::Binary(..) => Some([operand(1), operand(0)]),
        };
        self.evaluator.evaluate_part(&self.program, part, &self.state)?;
        Ok(operands.map(|operands| Step::Evaluated { part, whole, operands }))
    }

    fn finish(&mut self, statement: StmtId) -> Result<Step> {
        let value = self.evaluator.take_operand();
        match self.program.statements[statement].kind {
            StmtKind::Assign { target, .. } => self.state.0[target] = Some(value.clone()),
            StmtKind::If { then, otherwise, .. } => {
                self.control.push(Task::Run(if value.is_true() { then } else { otherwise }))
            }
            StmtKind::While(Loop { test, body, .. }) if value.is_true() => {
                self.evaluator.iterate(&self.program, test)?;
                self.control.extend([Task::Run(statement), Task::Run(body)]);
            }
            _ => {}
        }
        Ok(Step::Finished { statement, value })
    }
}

impl stepper::Machine for Machine {
    fn fork(&self) -> Box<dyn stepper::Machine> {
        Box::new(self.clone())
    }

    fn step(&mut self) {
        while let Some(task) = self.control.pop() {
            match self.perform(task) {
                Ok(None) => continue,
                Ok(Some(step)) => self.last = step,
                Err(error) => {
                    self.control.clear();
                    self.last = Step::Failed(Rc::new(error));
                }
            }
            return;
        }
    }

    fn ended(&self) -> bool {
        self.control.is_empty()
    }

    fn answer(&self) -> Answer {
        match &self.last {
            Step::Answered { value, .. } => Answer::of_value(value.big().to_string()),
            Step::Failed(error) => Diagnostic::clone(error).into(),
            _ => Answer::default(),
        }
    }

    fn focus(&self) -> Option<Span> {
        let expressions = &self.program.expressions;
        match &self.last {
            Step::Start => None,
            Step::Evaluated { part, .. } | Step::Answered { result: part, .. } => {
                Some(expressions[*part].span)
            }
            Step::Finished { statement, .. } => Some(match self.program.statements[*statement].kind {
                StmtKind::If { test, .. } | StmtKind::While(Loop { test, .. }) => expressions[test].span,
                _ => self.program.statements[*statement].span,
            }),
            Step::Failed(error) => error.span,
        }
    }

    fn depth(&self) -> usize {
        matches!(self.last, Step::Evaluated { .. }).into()
    }

    fn event(&self) -> Option<Event> {
        let (access, span, outcome) = match &self.last {
            Step::Evaluated { part, operands: [None, _], .. } => (
                Access::Read,
                self.program.expressions[*part].span,
                self.evaluator.operands.last()?.1.brief(),
            ),
            Step::Finished { statement, value } => match self.program.statements[*statement].kind {
                StmtKind::Assign { target_span, .. } => (Access::Write, target_span, value.brief()),
                _ => return None,
            },
            Step::Failed(error) if error.kind == ErrorKind::Name => {
                (Access::Read, error.span?, "an error".to_owned())
            }
            _ => return None,
        };
        let name = self.program.source.excerpt(span, 40);
        Some(Event { access, span, context: 0, name, outcome, declaration: None, how: None })
    }

    fn scene(&self, _: &view::State) -> Scene {
        self.describe_step()
    }

    fn work_left(&self) -> u64 {
        self.evaluator.meter.budget.work_left()
    }

    /// The one toggle can make only one difference.
    fn cause(&self, own: &Event, _: &Event, _: [&str; 2]) -> Option<String> {
        let (line, name) = (self.program.line(own.span), &own.name);
        Some(format!(
            "Line {line} reads `{name}` before anything is assigned to it: with `error` the run stops there; \
             with `zero` it reads 0 and goes on."
        ))
    }
}
