//! Where two runs of one program part: the first read or write whose outcome differs.

use std::collections::{BTreeMap, VecDeque};

use super::verdict::{self, Ending};
use super::{Access, Event, Machine, Pacer, Timeline, timeline};
use crate::{Language, Query, Result, Span, pause};

/// Events that still wait for their twin in the other run. Past this, no more are compared.
const MOST_WAITING: usize = 200_000;
/// Putting an event into words takes as long as so many steps, and more for each byte of its outcome.
const STEPS_PER_EVENT: u32 = 24;
const STEPS_PER_BYTE: u32 = 2;
/// A run's events are compared until wording them has taken as long as this many steps.
const MOST_WORDING: u32 = 10_000_000;

pub struct Parting {
    /// The step to open in each run; `None` if nothing differs.
    pub steps: Option<[u64; 2]>,
    pub sentence: String,
    /// The differing event in each run, where there is one.
    pub events: Option<[Event; 2]>,
}

type Site = (u64, Span, Access);

/// An event, and where in its run it came.
#[derive(Clone)]
pub(super) struct Seen {
    pub event: Event,
    pub step: u64,
    /// How often the run had by then written to a name with the same declaration.
    pub writes: u64,
}

struct Run {
    machine: Box<dyn Machine>,
    pacer: Pacer,
    step: u64,
    waiting: BTreeMap<Site, VecDeque<Seen>>,
    waiting_count: usize,
    wording: u32,
    /// For each place in the text, its first event and how many there were.
    visits: BTreeMap<(Span, Access), (Seen, u64)>,
    /// By declaration.
    writes: BTreeMap<Span, u64>,
}

impl Run {
    fn new(machine: Box<dyn Machine>) -> Self {
        let pacer = Pacer::new(&*machine);
        Self {
            pacer,
            machine,
            step: 0,
            waiting: BTreeMap::new(),
            waiting_count: 0,
            wording: 0,
            visits: BTreeMap::new(),
            writes: BTreeMap::new(),
        }
    }

    fn stopped(&self) -> bool {
        self.machine.ended() || self.step == Timeline::MOST_STEPS
    }

    fn has_room(&self) -> bool {
        self.waiting_count < MOST_WAITING && self.wording < MOST_WORDING
    }

    /// Leaves out the rest of the run, whose end the stepper needs anyway.
    async fn skip_to_end(&mut self, language: &dyn Language, query: &Query) -> Result<()> {
        if !self.stopped() {
            let timeline = timeline(language, query).await?;
            (self.machine, self.step) = (timeline.at(timeline.last).await, timeline.last);
        }
        Ok(())
    }

    async fn next_event(&mut self) -> Option<Seen> {
        while !self.stopped() {
            self.step += 1;
            if self.pacer.step(&mut *self.machine) {
                pause().await;
            }
            if let Some(event) = self.machine.event() {
                let wording = STEPS_PER_EVENT + STEPS_PER_BYTE * event.outcome.len() as u32;
                self.pacer.count(wording);
                self.wording += wording;
                return Some(self.note(event));
            }
        }
        None
    }

    fn note(&mut self, event: Event) -> Seen {
        let writes = event.declaration.map_or(0, |declaration| {
            let writes = self.writes.entry(declaration).or_default();
            *writes += u64::from(event.access == Access::Write);
            *writes
        });
        let seen = Seen { event, step: self.step, writes };
        self.visits.entry((seen.event.span, seen.event.access)).or_insert_with(|| (seen.clone(), 0)).1 += 1;
        seen
    }

    fn take_twin(&mut self, site: &Site) -> Option<Seen> {
        let queue = self.waiting.get_mut(site)?;
        let twin = queue.pop_front();
        if queue.is_empty() {
            self.waiting.remove(site);
        }
        self.waiting_count -= 1;
        twin
    }

    fn ending(self) -> Ending {
        let answer = self.machine.ended().then(|| self.machine.answer());
        Ending { answer, circumstance: self.machine.circumstance(), step: self.step, visits: self.visits }
    }
}

/// `names` say how the runs differ, such as `static scoping` and `dynamic scoping`.
pub async fn parting(language: &dyn Language, queries: [&Query; 2], names: [&str; 2]) -> Result<Parting> {
    let source = &queries[0].source;
    let mut runs = [Run::new(language.machine(queries[0])?), Run::new(language.machine(queries[1])?)];
    let mut side = 0;
    while runs.iter().any(|run| !run.stopped()) && runs.iter().all(Run::has_room) {
        let Some(own) = runs[side].next_event().await else {
            side = 1 - side;
            continue;
        };
        let site = (own.event.context, own.event.span, own.event.access);
        match runs[1 - side].take_twin(&site) {
            // This run is the one behind, so it goes on.
            Some(twin) if twin.event.outcome == own.event.outcome => {}
            Some(twin) => {
                let (left, right) = if side == 0 { (own, twin) } else { (twin, own) };
                let sentence = runs[0].machine.cause(&left.event, &right.event, names);
                let sentence = sentence.unwrap_or_else(|| verdict::cause(source, [&left, &right], names));
                return Ok(Parting {
                    steps: Some([left.step, right.step]),
                    sentence,
                    events: Some([left.event, right.event]),
                });
            }
            None if runs[1 - side].stopped() => {}
            None => {
                runs[side].waiting.entry(site).or_default().push_back(own);
                runs[side].waiting_count += 1;
                side = 1 - side;
            }
        }
    }
    let all_compared = runs.iter().all(Run::stopped);
    for (run, query) in runs.iter_mut().zip(queries) {
        run.skip_to_end(language, query).await?;
    }
    Ok(verdict::without_differing_event(source, &runs.map(Run::ending), names, all_compared))
}
