//! The reference machine: section 3.5 with explicit state. One step is one use of a rule.

mod contents;
mod diagram;
mod rules;
mod sentence;

use std::rc::Rc;

use semlab_base::stepper::{Event, Machine, Scene};
use semlab_base::view::{Block, State, Text};
use semlab_base::{Answer, Query, Result, SharedVec, Span};

use self::rules::Rule;
use crate::ast::Id;
use crate::runtime::{Ending, Executable, Runtime, Shared};

pub const DEFAULT_BUDGET: u64 = 4_000_000;

const SHOWN_OUTPUT: usize = 600;

/// A phrase whose rule is waiting for its premises.
#[derive(Clone, Copy, Default)]
struct Task {
    node: u32,
    /// How many premises have been started.
    stage: u32,
    goal: Goal,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Goal {
    /// `EXPR` or `STMT`: leaves one value.
    #[default]
    Value,
    /// `ADDR`: leaves the start of the variable, or the pointer, and then the address computed from it.
    Address,
}

#[derive(Clone, Copy, Default)]
struct Frame {
    function: Id,
    address: i64,
    /// The index of the frame of the function that stands around this one.
    static_link: usize,
    /// How many tasks belong to the callers.
    tasks_below: usize,
}

/// The step just taken.
#[derive(Clone, Copy)]
struct Applied {
    rule: Rule,
    node: Id,
    /// What the rule worked on: addresses or operands.
    inputs: [i64; 2],
    result: i64,
}

#[derive(Clone)]
pub struct Reference {
    runtime: Runtime<Shared>,
    tasks: SharedVec<Task>,
    values: SharedVec<i64>,
    frames: SharedVec<Frame>,
    applied: Option<Applied>,
    /// The address last read, written, allocated or freed, which the diagram keeps in sight.
    touched: i64,
    ending: Option<Ending>,
}

impl Reference {
    pub fn start(executable: Rc<Executable>, query: &Query) -> Result<Self> {
        let main = executable.main;
        let mut machine = Self {
            runtime: Runtime::start(executable, query, DEFAULT_BUDGET)?,
            tasks: SharedVec::default(),
            values: SharedVec::default(),
            frames: SharedVec::default(),
            applied: None,
            touched: 0,
            ending: None,
        };
        machine.enter(main, main)?;
        Ok(machine)
    }
}

impl Machine for Reference {
    fn fork(&self) -> Box<dyn Machine> {
        Box::new(self.clone())
    }

    fn step(&mut self) {
        if let Err(error) = self.apply_next_rule() {
            self.ending = Some(Err(error));
        }
    }

    fn ended(&self) -> bool {
        self.ending.is_some()
    }

    fn answer(&self) -> Answer {
        self.runtime.answer(self.ending.clone().unwrap_or(Ok(None)))
    }

    fn focus(&self) -> Option<Span> {
        let program = &self.runtime.executable.checked.program;
        match (&self.ending, self.applied) {
            (Some(Err(error)), _) => error.span,
            (_, Some(applied)) => Some(program.name_span(applied.node)),
            (_, None) => Some(program.name_span(self.runtime.executable.main)),
        }
    }

    fn depth(&self) -> usize {
        self.frames.len()
    }

    /// Events align two runs, and this language has no toggles to compare.
    fn event(&self) -> Option<Event> {
        None
    }

    fn scene(&self, _: &State) -> Scene {
        let (rule, sentence) = match (&self.ending, self.applied) {
            (Some(Err(_)), _) => ("Error", "No rule applies, so the run stops here.".into()),
            (_, Some(applied)) => (applied.rule.name(), self.sentence(applied)),
            (_, None) => ("Start", "The globals are zero, and `main` has been called.".into()),
        };
        let mut blocks = vec![Block::Diagram(self.diagram())];
        let output = self.runtime.console.printed().unwrap_or_default();
        let start = output.char_indices().nth_back(SHOWN_OUTPUT).map_or(0, |(start, _)| start);
        if !output.is_empty() {
            blocks.push(Block::section(
                "Output so far",
                vec![Block::Code { text: Text::code(&output[start..]) }],
            ));
        }
        Scene { rule: rule.to_owned(), sentence, blocks }
    }

    fn work_left(&self) -> u64 {
        self.runtime.work.work_left()
    }
}
