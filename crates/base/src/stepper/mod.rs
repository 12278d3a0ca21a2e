//! Stepping, for any language that has a reference machine.

mod parting;
mod timeline;
mod verdict;
mod view;

pub use parting::{Parting, parting};
pub use timeline::Timeline;
pub use view::{scene_at, steps_view, timeline};

use crate::view::{Block, State, Text};
use crate::{Answer, Span};

/// A deterministic machine with explicit state. Going back is replay from a copy, so `fork` should
/// share what it can, and nothing that a copy shares may change.
pub trait Machine {
    fn fork(&self) -> Box<dyn Machine>;

    /// Applies one rule. A failure is a step too, and the last. Not called once `ended`.
    fn step(&mut self);

    fn ended(&self) -> bool;

    /// What `run` would answer, once `ended`.
    fn answer(&self) -> Answer;

    /// The source of the step just taken.
    fn focus(&self) -> Option<Span>;

    /// Grows inside a call or phrase and falls back after it; "step over" waits for that.
    fn depth(&self) -> usize;

    /// The `depth` at or below which the phrase in hand is over, if that is not the present one.
    fn depth_when_over(&self) -> usize {
        self.depth()
    }

    /// The thread that took the step, unless it has just ended. Depths compare only within a thread.
    fn thread(&self) -> Option<u32> {
        Some(0)
    }

    /// The read or write that the step just taken completed.
    fn event(&self) -> Option<Event>;

    /// The step just taken and the state after it; before any step, the initial state.
    fn scene(&self, state: &State) -> Scene;

    /// The budget's `work_left`, so that costly steps end a slice early.
    fn work_left(&self) -> u64;

    /// One sentence on why this run's last event differs from `other`'s, where the language can
    /// say more than the two outcomes. `names` are those of the two runs, such as `static scoping`.
    fn cause(&self, _own: &Event, _other: &Event, _names: [&str; 2]) -> Option<String> {
        None
    }

    /// What a run that has failed or goes on is in the middle of, as a clause: "while it evaluates
    /// the argument `1 / 0` on line 2 before the call".
    fn circumstance(&self) -> Option<String> {
        None
    }
}

pub struct Scene {
    pub rule: String,
    /// One sentence with the real values.
    pub sentence: Text,
    /// The state. Changes in its diagrams are marked for the language.
    pub blocks: Vec<Block>,
}

/// Two runs are aligned by `context`, `span` and `access`, and then by how often these occurred.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Event {
    pub access: Access,
    pub span: Span,
    /// Tells apart the activations that reach one span; must not depend on the toggles.
    pub context: u64,
    /// What is read or written, as in the source.
    pub name: String,
    /// The value, or the failure. The runs part where this differs. What follows a line break
    /// tells apart outcomes that look alike, and is not shown.
    pub outcome: String,
    /// The declaration that the name was found at.
    pub declaration: Option<Span>,
    /// How the value came about, as a clause: "is passed by name, so `x * y` is evaluated again".
    pub how: Option<String>,
}

impl Event {
    /// The outcome as a sentence quotes it.
    pub fn shown(&self) -> String {
        crate::words::shortened(self.outcome.lines().next().unwrap_or_default(), 40)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Access {
    Read,
    Write,
    /// Another choice that a toggle makes, such as which method runs.
    Choose,
}

/// Ends a slice after so many steps or so much work.
struct Pacer {
    steps: u32,
    work_left: u64,
}

impl Pacer {
    const STEPS: u32 = 16_384;
    const WORK: u64 = 2_000_000;

    fn new(machine: &dyn Machine) -> Self {
        Self { steps: 0, work_left: machine.work_left() }
    }

    /// For other work that took as long as so many steps.
    fn count(&mut self, steps: u32) {
        self.steps = self.steps.saturating_add(steps);
    }

    /// Takes a step; true when it is time to pause.
    fn step(&mut self, machine: &mut dyn Machine) -> bool {
        machine.step();
        self.count(1);
        let due =
            self.steps >= Self::STEPS || self.work_left.saturating_sub(machine.work_left()) > Self::WORK;
        if due {
            *self = Self::new(machine);
        }
        due
    }
}

/// Job `trace`: the machine's answer and how many steps it took.
pub async fn trace(mut machine: Box<dyn Machine>) -> Answer {
    let mut pacer = Pacer::new(&*machine);
    let mut steps = 0;
    while !machine.ended() {
        steps += 1;
        if pacer.step(&mut *machine) {
            crate::pause().await;
        }
    }
    let mut answer = machine.answer();
    answer.steps.get_or_insert(steps);
    answer
}
