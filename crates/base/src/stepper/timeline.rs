//! A run that can be opened at any step: a few checkpoints, and replay from the nearest.

use super::{Machine, Pacer};
use crate::{Answer, pause};

/// When there are this many checkpoints, every second one goes and their spacing doubles.
const MOST_CHECKPOINTS: usize = 32;
const FIRST_SPACING: u64 = 256;

pub struct Timeline {
    /// Checkpoint `i` is the state after `i * spacing` steps.
    checkpoints: Vec<Box<dyn Machine>>,
    spacing: u64,
    pub last: u64,
    /// `None` if the run goes on past `MOST_STEPS`.
    pub answer: Option<Answer>,
}

impl Timeline {
    pub const MOST_STEPS: u64 = 4_000_000;

    pub async fn record(mut machine: Box<dyn Machine>) -> Self {
        let mut timeline =
            Self { checkpoints: vec![machine.fork()], spacing: FIRST_SPACING, last: 0, answer: None };
        let mut pacer = Pacer::new(&*machine);
        while !machine.ended() && timeline.last < Self::MOST_STEPS {
            if pacer.step(&mut *machine) {
                pause().await;
            }
            timeline.last += 1;
            if timeline.last.is_multiple_of(timeline.spacing) {
                timeline.keep(machine.fork());
            }
        }
        timeline.answer = machine.ended().then(|| machine.answer());
        timeline
    }

    fn keep(&mut self, checkpoint: Box<dyn Machine>) {
        self.checkpoints.push(checkpoint);
        if self.checkpoints.len() > MOST_CHECKPOINTS {
            self.checkpoints = std::mem::take(&mut self.checkpoints).into_iter().step_by(2).collect();
            self.spacing *= 2;
        }
    }

    /// The state after `step` steps.
    pub async fn at(&self, step: u64) -> Box<dyn Machine> {
        let step = step.min(self.last);
        let mut machine = self.checkpoints[(step / self.spacing) as usize].fork();
        let mut pacer = Pacer::new(&*machine);
        for _ in 0..step % self.spacing {
            if pacer.step(&mut *machine) {
                pause().await;
            }
        }
        machine
    }

    /// The first step after `from` whose state is `wanted`.
    pub async fn find(&self, from: u64, wanted: impl Fn(&dyn Machine) -> bool) -> Option<u64> {
        let mut machine = self.at(from).await;
        let mut pacer = Pacer::new(&*machine);
        for step in from + 1..=self.last {
            if pacer.step(&mut *machine) {
                pause().await;
            }
            if wanted(&*machine) {
                return Some(step);
            }
        }
        None
    }
}
