//! Breadth-first search of every schedule, so the first way found to each outcome is a shortest.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use semlab_base::{Diagnostic, ErrorKind, Query, Result, limits, pause, words};

use super::effects::Effects;
use super::pieces::Need;
use super::rows::Rows;
use super::state::{NOBODY, State};
use super::{DEADLOCK, ERROR};
use crate::ast::Program;
use crate::machine::{Machine, SLICE_WORK};

/// Moves are remembered, for drawing, while there are at most this many states.
pub const MOST_DRAWN: usize = 32;
/// The work of trying a move, and for each number of the state's row.
const MOVE_WORK: u64 = 100;
const WORD_WORK: u64 = 5;
/// The further work of a new state.
const STATE_WORK: u64 = 250;
const SLICES_BETWEEN_REPORTS: u32 = 40;

#[derive(Default)]
pub struct Search {
    pub start: Start,
    /// In the order found, each with the last link of a shortest way to it.
    pub outcomes: IndexMap<String, Link, FxBuildHasher>,
    /// For each state, how it was first reached.
    pub links: Vec<Link>,
    pub moves: u64,
    /// All of them, if there are at most `MOST_DRAWN` states.
    pub arrows: Vec<(Link, Target)>,
    /// The limit that ended an incomplete search.
    pub stopped: Option<Diagnostic>,
}

/// Where the first state is.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Start {
    /// Until then there is nothing to choose, so the program simply runs.
    #[default]
    FirstSpawn,
    /// For a program that does not get that far, and may be going round in a circle.
    FirstMove,
}

impl Start {
    pub fn reached(self, machine: &Machine) -> bool {
        (self == Self::FirstMove || machine.threads.len() > 1) && machine.between_moves()
    }
}

#[derive(Clone, Copy, Default)]
pub struct Link {
    pub state: u32,
    /// The position of the thread that moves; `None` where the run ends without a further choice.
    pub mover: Option<u32>,
}

#[derive(Clone, Copy)]
pub enum Target {
    State(usize),
    Outcome(usize),
}

impl Search {
    pub async fn run(program: Rc<Program>, query: &Query, report: impl Fn(&Search)) -> Self {
        let mut search = Self::default();
        let mut machine = Machine::new(program.clone(), query);
        let all_work = machine.budget.work_left();
        machine
            .run_until(|machine| {
                Start::FirstSpawn.reached(machine) || machine.budget.work_left() < all_work / 2
            })
            .await;
        let spent = all_work - machine.budget.work_left();
        let ended = machine.ending.is_some()
            && machine.result().err().is_none_or(|error| error.code != Some("budget"));
        if !ended && (machine.ending.is_some() || !Start::FirstSpawn.reached(&machine)) {
            search.start = Start::FirstMove;
            machine = Machine::new(program, query);
            // This cannot fail: as much was paid a moment ago.
            let _ = machine.budget.charge(spent);
            machine.run_until(|machine| Start::FirstMove.reached(machine)).await;
        }
        let finished = match machine.ending {
            Some(_) => search.only_outcome(machine.result()),
            None => search.explore(machine, query.budget, report).await,
        };
        search.stopped = finished.err().map(|error| search.incomplete(error));
        search
    }

    fn only_outcome(&mut self, result: Result<String>) -> Result<()> {
        self.links.push(Link::default());
        let outcome = match result {
            Ok(value) => value,
            Err(error) if error.kind == ErrorKind::Limit => return Err(error),
            Err(error) => (if error.code == Some("deadlock") { DEADLOCK } else { ERROR }).to_owned(),
        };
        self.outcomes.insert(outcome, Link::default());
        Ok(())
    }

    async fn explore(&mut self, machine: Machine, most_states: u64, report: impl Fn(&Search)) -> Result<()> {
        let mut effects = Effects::new(machine);
        let mut row = Vec::new();
        let mut state = first_state(&mut effects, &mut row)?;
        let mut rows = Rows::default();
        rows.insert(&row);
        self.links.push(Link::default());
        let (mut printed, mut slices) = (0, 0);
        let mut pause_at = effects.machine.budget.work_left().saturating_sub(SLICE_WORK);

        let mut index = 0;
        while let Some(opened) = rows.get(index) {
            state.open(opened, &effects.pieces);
            let moves_before = self.moves;
            for position in 0..state.threads {
                let need = state.need(position, &effects.pieces);
                if !state.prepare(position, need) {
                    effects.machine.budget.charge((state.mentioned.len() + state.locks.len()) as u64)?;
                    continue;
                }
                effects.machine.budget.charge(MOVE_WORK + WORD_WORK * state.len() as u64)?;
                let link = Link { state: index as u32, mover: Some(position as u32) };
                let effect = effects.find(&state.key, state.mentioned.len())?;
                let effect = effects.get(effect);
                let target = if let Some(outcome) = &effect.outcome {
                    let target = self.outcome(outcome, link, &mut printed)?;
                    effects.machine.budget.charge(outcome.len() as u64)?;
                    target
                } else {
                    state.successor(position, need, effect, &mut row);
                    let (successor, new) = rows.insert(&row);
                    if new {
                        if successor as u64 >= most_states {
                            return Err(effects.machine.budget.used_up());
                        }
                        limits::MEMORY.check(rows.bytes() + effects.bytes())?;
                        limits::THREADS.check(row[0] as usize)?;
                        effects.machine.budget.charge(STATE_WORK)?;
                        self.links.push(link);
                    }
                    Target::State(successor)
                };
                self.moves += 1;
                self.draw(link, target);
                if effects.machine.budget.work_left() < pause_at {
                    slices += 1;
                    if slices % SLICES_BETWEEN_REPORTS == 0 {
                        report(self);
                    }
                    pause().await;
                    pause_at = effects.machine.budget.work_left().saturating_sub(SLICE_WORK);
                }
            }
            if self.moves == moves_before {
                let for_lock = matches!(state.need(0, &effects.pieces), Need::Acquire(_));
                let link = Link { state: index as u32, mover: None };
                let target = self.outcome(if for_lock { DEADLOCK } else { ERROR }, link, &mut printed)?;
                self.draw(link, target);
            }
            index += 1;
        }
        Ok(())
    }

    fn outcome(&mut self, outcome: &str, link: Link, printed: &mut usize) -> Result<Target> {
        if let Some(known) = self.outcomes.get_index_of(outcome) {
            return Ok(Target::Outcome(known));
        }
        *printed += outcome.len();
        limits::VALUE.check(*printed)?;
        Ok(Target::Outcome(self.outcomes.insert_full(outcome.to_owned(), link).0))
    }

    #[inline]
    fn draw(&mut self, link: Link, target: Target) {
        if self.links.len() <= MOST_DRAWN {
            self.arrows.push((link, target));
        }
    }

    fn incomplete(&self, error: Diagnostic) -> Diagnostic {
        let states = words::count(self.links.len(), "state");
        let stopped = format!("The search was stopped after {states}, so there may be more outcomes.");
        if error.code != Some("budget") {
            return Diagnostic { message: format!("{} {stopped}", error.message), ..error };
        }
        Diagnostic::unplaced(ErrorKind::Limit, stopped)
            .code("budget")
            .hint("A value that can grow for ever makes infinitely many states. If there are only very many, raise the budget.")
    }

    /// The positions of the threads that move on a shortest way that ends with `last`.
    pub fn way(&self, last: Link) -> Vec<u32> {
        let earlier = |link: &Link| (link.state > 0).then(|| self.links[link.state as usize]);
        let mut movers: Vec<u32> =
            std::iter::successors(Some(last), earlier).filter_map(|link| link.mover).collect();
        movers.reverse();
        movers
    }
}

/// Writes the row of the machine as it stands.
fn first_state(effects: &mut Effects, row: &mut Vec<u32>) -> Result<State> {
    let Effects { machine, pieces, .. } = effects;
    let numbers: Vec<u32> = machine.live_threads().map(|thread| thread.number).collect();
    let position = |holder: &u32| numbers.binary_search(holder).map_or(NOBODY, |position| position as u32);
    let locks = machine.locks.holders.iter().map(|(lock, holder)| [pieces.lock(lock), position(holder)]);
    let mut state = State::with_locks(locks.collect());
    state.successor(0, Need::Nothing, &effects.everything()?, row);
    Ok(state)
}
