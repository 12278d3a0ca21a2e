//! The reference machine: a continuation machine with explicit state, one step for each rule.
//! It drives stepping, comparing, derivations and the search of schedules, and runs programs
//! that spawn threads.

mod calls;
pub(crate) mod data;
mod environment;
pub(crate) mod heap;
mod objects;
mod operators;
mod rules;
pub(crate) mod show;
pub(crate) mod step;
pub(crate) mod threads;

use std::collections::{BTreeMap, VecDeque};
use std::rc::Rc;

use semlab_base::stepper::{self, Timeline};
use semlab_base::{Answer, Budget, Diagnostic, ErrorKind, Query, Result, limits, pause};

pub(crate) use self::calls::procedure_parts;
use self::data::{Control, Ref, Refs, Thread, Value};
use self::heap::Heap;
use self::show::Move;
use self::step::{Rule, Step};
use self::threads::Locks;
use crate::ast::Program;
use crate::settings::Settings;

pub const DEFAULT_BUDGET: u64 = 1_100_000;

/// The work of one step, of one node of a new environment, of one node that survives a collection,
/// and of putting a child's failure into words.
const STEP_WORK: u64 = 25;
const BINDING_WORK: u64 = 10;
const MARKING_WORK: u64 = 20;
const FAILURE_WORK: u64 = 3_000;
/// The work between two pauses.
pub(crate) const SLICE_WORK: u64 = 800_000;

/// The machine for the stepper. State `choice` overrides the fair scheduler.
pub fn start(program: Rc<Program>, query: &Query) -> Result<Box<dyn stepper::Machine>> {
    let mut machine = Machine::new(program, query).observed();
    machine.choices = Rc::new(show::parse_choices(query.state.get(show::CHOICE_KEY)));
    Ok(Box::new(machine))
}

/// Job `run` on the reference machine.
pub async fn run(program: Rc<Program>, query: &Query) -> Result<Answer> {
    let mut machine = Machine::new(program, query);
    machine.run_until(|_| false).await;
    machine.result().map(Answer::of_value)
}

/// Cheap to clone: the copies share their heaps until they differ.
#[derive(Clone)]
pub(crate) struct Machine {
    pub program: Rc<Program>,
    pub settings: Settings,
    pub budget: Budget,
    pub heap: Heap,
    /// The running thread.
    pub thread: Thread,
    /// In order of creation. The entry of the running thread, at `running`, is out of date.
    pub threads: Vec<Thread>,
    running: usize,
    /// Where round robin looks first.
    turn: usize,
    /// The threads from this position on have not begun.
    settled: usize,
    pub locks: Locks,
    /// For some steps, the number of the thread that takes them.
    pub choices: Rc<BTreeMap<u64, u32>>,
    /// The printed value or the error, once the run is over.
    pub ending: Option<Rc<Result<String>>>,
    /// The depth of every environment's trie.
    levels: u32,
    /// The items, right sides or arguments of the rule being applied.
    values: Vec<Value>,

    pub steps: u64,
    pub last: Step,
    /// Whether to keep what only the views need.
    observed: bool,
    /// Whether garbage is collected. Without that, every value stays where it is.
    pub collecting: bool,
    made: Made,
    /// The latest moves, once there are threads.
    pub moves: VecDeque<Move>,
    /// Why the running thread, a child, has just stopped.
    child_failure: Option<Rc<Diagnostic>>,
}

/// How many of each have been numbered.
#[derive(Clone, Copy, Default)]
struct Made {
    scopes: u32,
    cells: u32,
    closures: u32,
    objects: u32,
    threads: u32,
}

impl Machine {
    pub fn new(program: Rc<Program>, query: &Query) -> Self {
        let thread = Thread::new(0, Control::Evaluate(program.root, Ref::NONE));
        Self {
            settings: Settings::new(&query.options),
            budget: query.new_budget(),
            heap: Heap::default(),
            thread,
            threads: vec![thread],
            running: 0,
            turn: 0,
            settled: 1,
            locks: Locks::default(),
            choices: Rc::default(),
            ending: None,
            levels: environment::levels(program.symbols.len()),
            values: Vec::new(),
            steps: 0,
            last: Step {
                rule: Rule::Start,
                at: program.root,
                env: Ref::NONE,
                context: 0,
                depth: 0,
                arrived: rules::ONE,
            },
            observed: false,
            collecting: true,
            made: Made::default(),
            moves: VecDeque::new(),
            child_failure: None,
            program,
        }
    }

    pub fn observed(self) -> Self {
        Self { observed: true, ..self }
    }

    /// One step of one thread.
    #[inline]
    pub fn step(&mut self) {
        self.steps += 1;
        if let Err(error) = self.try_step() {
            self.fail(error);
        }
        if self.observed {
            self.note_move();
            // No view goes further, and a long run should keep nothing that it does not need.
            self.observed = self.steps < Timeline::MOST_STEPS;
        }
    }

    #[inline]
    fn try_step(&mut self) -> Result<()> {
        if self.threads.len() > 1 {
            self.schedule()?;
        }
        if self.heap.wants_collection() && self.collecting {
            self.collect()?;
        }
        self.apply_rule()
    }

    /// A child that fails stops silently, but a limit ends the whole run.
    #[cold]
    fn fail(&mut self, error: Diagnostic) {
        self.last.rule = Rule::Fail;
        let error = error.at(self.program[self.last.at].span);
        if self.thread.is_main() || error.kind == ErrorKind::Limit {
            self.ending = Some(Rc::new(Err(error)));
        } else if let Err(limit) = self.budget.charge(FAILURE_WORK) {
            self.fail(limit);
        } else {
            self.thread = Thread::new(self.thread.number, Control::Ended);
            self.child_failure = Some(Rc::new(error));
        }
    }

    #[cold]
    fn collect(&mut self) -> Result<()> {
        let mut roots = Vec::new();
        let mut keep = |place: &mut Ref| roots.push(*place);
        self.live_threads().copied().for_each(|mut thread| thread.each_ref(&mut keep));
        self.moves.iter().copied().for_each(|mut past| past.value.each_ref(&mut keep));
        // If this step fails before any rule applies, its scene must not show freed nodes.
        (self.last.env, self.last.arrived) = (Ref::NONE, rules::ONE);
        let live = self.heap.collect(roots);
        limits::MEMORY.check(self.heap.bytes() + self.locks.bytes)?;
        self.budget.charge(MARKING_WORK * live as u64)
    }

    /// Steps, in slices, until the run is over or `stop` holds.
    pub async fn run_until(&mut self, mut stop: impl FnMut(&Self) -> bool) {
        loop {
            let pause_at = self.budget.work_left().saturating_sub(SLICE_WORK);
            while self.budget.work_left() >= pause_at {
                if self.ending.is_some() || stop(self) {
                    return;
                }
                self.step();
            }
            pause().await;
        }
    }

    pub fn result(&self) -> Result<String> {
        self.ending.as_deref().cloned().unwrap_or_else(|| Err(Diagnostic::request("The run is not over.")))
    }
}
