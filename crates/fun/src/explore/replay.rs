//! Plays a way through the states on the stepper's machine, to learn its steps and their words.

use std::rc::Rc;

use semlab_base::view::Action;
use semlab_base::{Query, pause};

use super::search::Start;
use crate::ast::Program;
use crate::machine::Machine;
use crate::machine::show::{CHOICE_KEY, Move, spell_choices};

const MOVES_PER_SLICE: usize = 512;

#[derive(Clone)]
pub struct Replay {
    pub machine: Machine,
    /// Every move since the first `spawn`, in words.
    pub log: Vec<(Move, String)>,
}

impl Replay {
    pub async fn new(program: Rc<Program>, query: &Query, start: Start) -> Self {
        let mut replay = Self { machine: Machine::new(program, query).observed(), log: Vec::new() };
        replay.run_until(|machine| start.reached(machine)).await;
        replay
    }

    /// Moves the thread at `position`, and gives its number.
    pub async fn make_move(&mut self, position: u32) -> u32 {
        let machine = &mut self.machine;
        let (step, fair) = (machine.steps + 1, machine.fair_choice());
        let mover = machine.live_threads().nth(position as usize).map_or(fair, |thread| thread.number);
        if mover != fair {
            Rc::make_mut(&mut machine.choices).insert(step, mover);
        }
        self.run_until(|machine| machine.steps >= step && machine.between_moves()).await;
        mover
    }

    pub async fn play(&self, way: &[u32]) -> Self {
        let mut replay = self.clone();
        for slice in way.chunks(MOVES_PER_SLICE) {
            for position in slice {
                replay.make_move(*position).await;
            }
            pause().await;
        }
        replay.run_until(|_| false).await;
        replay
    }

    async fn run_until(&mut self, stop: impl Fn(&Machine) -> bool) {
        let Self { machine, log } = self;
        let mut note = |machine: &Machine| {
            if let Some(latest) = machine.moves.back()
                && log.last().is_none_or(|(logged, _)| logged.step < latest.step)
            {
                log.push((*latest, machine.move_text(latest)));
            }
        };
        let noted_stop = |machine: &Machine| {
            note(machine);
            stop(machine)
        };
        machine.run_until(noted_stop).await;
        note(machine);
    }

    /// Opens the stepper on this run.
    pub fn open_at(&self, step: u64) -> Action {
        let choices = spell_choices(self.machine.choices.iter().map(|(step, thread)| (*step, *thread)));
        Action::open("steps").and(CHOICE_KEY, choices).and("step", step)
    }
}
