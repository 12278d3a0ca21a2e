//! Reads a big-step derivation off the machine's run. Each expression that the machine starts on is
//! a judgement, and it is concluded when a value, or a throw, gets back to the frames that awaited it.

use std::collections::BTreeMap;

use crate::ast::ExprId;
use crate::machine::Machine;
use crate::machine::data::{Content, Control, Ref, Thread, Value};
use crate::machine::step::Rule;

/// Every value must stay in place, so no garbage is collected, and the run is followed only so far.
pub const MOST_STEPS: u64 = 2_000_000;
const MOST_BYTES: usize = 120_000_000;
/// The names of a new environment that a side condition gives.
pub const MOST_NAMES: usize = 3;

pub struct Derivation {
    /// As it stands at the end.
    pub machine: Machine,
    /// The root is first, so 0 is nobody's premise and stands for none.
    pub judgements: Vec<Judgement>,
    /// What the first names of each new environment were bound to.
    pub bound: Vec<Content>,
}

pub struct Judgement {
    pub expr: ExprId,
    pub env: Ref,
    pub end: End,
    pub first_premise: u32,
    pub next_sibling: u32,
    /// The environment that its rule makes, and where that one's contents start in `bound`.
    pub made: Option<(Ref, u32)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum End {
    Unfinished,
    Gives(Value),
    Throws(Value),
    Fails,
}

/// A judgement that awaits its conclusion.
struct Open {
    index: u32,
    depth: u32,
    last_premise: u32,
}

#[derive(Default)]
struct Recorder {
    judgements: Vec<Judgement>,
    bound: Vec<Content>,
    /// For each thread, outermost first.
    open: BTreeMap<u32, Vec<Open>>,
}

impl Derivation {
    pub async fn record(machine: Machine) -> Self {
        let mut machine = machine.observed();
        machine.collecting = false;
        let mut recorder = Recorder::default();
        let follow = |machine: &Machine| {
            recorder.note(machine);
            machine.steps >= MOST_STEPS || machine.heap.bytes() > MOST_BYTES
        };
        machine.run_until(follow).await;
        if machine.ending.is_some() {
            recorder.note(&machine);
        }
        Self { machine, judgements: recorder.judgements, bound: recorder.bound }
    }

    pub fn siblings(&self, first: u32) -> impl Iterator<Item = u32> {
        let next = |index: &u32| Some(self.judgements[*index as usize].next_sibling);
        std::iter::successors(Some(first), next).take_while(|index| *index != 0)
    }
}

impl Recorder {
    fn note(&mut self, machine: &Machine) {
        let Thread { number, depth, control, .. } = machine.thread;
        match machine.last.rule {
            Rule::Fail => return self.conclude(number, 0, End::Fails),
            Rule::Stop => drop(self.open.remove(&number)),
            Rule::Throw { thrown, .. } => self.conclude(number, depth + 1, End::Throws(thrown)),
            Rule::Spawn => {
                if let Some(&Thread { number: child, control: Control::Evaluate(body, env), .. }) =
                    machine.threads.last()
                {
                    let index = self.add_premise(number, body, env);
                    self.open.insert(child, vec![Open { index, depth: 0, last_premise: 0 }]);
                }
            }
            _ => {}
        }
        match control {
            Control::Evaluate(expr, env) => {
                if matches!(machine.last.rule, Rule::Bind | Rule::Call(_) | Rule::Throw { .. }) {
                    self.note_environment(machine, env);
                }
                let index = self.add_premise(number, expr, env);
                self.open.entry(number).or_default().push(Open { index, depth, last_premise: 0 });
            }
            Control::Return(value) => self.conclude(number, depth, End::Gives(value)),
            Control::Ended => {}
        }
    }

    fn note_environment(&mut self, machine: &Machine, env: Ref) {
        let binds_nothing =
            matches!(machine.last.rule, Rule::Call(procedure) if machine.binders(procedure).next().is_none());
        if let Some(scope) = machine.heap.scope(env).filter(|_| !binds_nothing)
            && let Some(open) = self.open.get(&machine.thread.number).and_then(|open| open.last())
        {
            self.judgements[open.index as usize].made = Some((env, self.bound.len() as u32));
            let places =
                machine.binders(scope.owner).map(|binder| machine.find(env, machine.program[binder].symbol));
            self.bound
                .extend(places.take(MOST_NAMES).map(|place| machine.content(place.unwrap_or_default())));
        }
    }

    /// Adds a judgement above the innermost open one of `thread`.
    fn add_premise(&mut self, thread: u32, expr: ExprId, env: Ref) -> u32 {
        let index = self.judgements.len() as u32;
        self.judgements.push(Judgement {
            expr,
            env,
            end: End::Unfinished,
            first_premise: 0,
            next_sibling: 0,
            made: None,
        });
        if let Some(parent) = self.open.get_mut(&thread).and_then(|open| open.last_mut()) {
            match std::mem::replace(&mut parent.last_premise, index) {
                0 => self.judgements[parent.index as usize].first_premise = index,
                previous => self.judgements[previous as usize].next_sibling = index,
            }
        }
        index
    }

    /// Concludes the judgements of `thread` that at least `depth` frames awaited.
    fn conclude(&mut self, thread: u32, depth: u32, end: End) {
        let Some(open) = self.open.get_mut(&thread) else { return };
        while let Some(done) = open.pop_if(|open| open.depth >= depth) {
            self.judgements[done.index as usize].end = end;
        }
    }
}
