//! Where two runs of one program part: the first read or write whose outcome differs.

use std::collections::{BTreeMap, VecDeque};

use super::{Access, Event, Machine, Pacer, Timeline};
use crate::{Answer, Source, Span, pause, words};

/// Events that still wait for their twin in the other run. Past this, the search gives up.
const MOST_WAITING: usize = 300_000;

pub struct Parting {
    /// The step to open in each run; `None` if nothing differs.
    pub steps: Option<[u64; 2]>,
    pub sentence: String,
    /// The differing event in each run, where there is one.
    pub events: Option<[Event; 2]>,
}

type Site = (u64, Span, Access);

struct Run {
    machine: Box<dyn Machine>,
    pacer: Pacer,
    step: u64,
    waiting: BTreeMap<Site, VecDeque<(u64, Event)>>,
    waiting_count: usize,
}

impl Run {
    fn new(machine: Box<dyn Machine>) -> Self {
        Self { pacer: Pacer::new(&*machine), machine, step: 0, waiting: BTreeMap::new(), waiting_count: 0 }
    }

    fn stopped(&self) -> bool {
        self.machine.ended() || self.step == Timeline::MOST_STEPS
    }

    async fn next_event(&mut self) -> Option<Event> {
        while !self.stopped() {
            self.step += 1;
            if self.pacer.step(&mut *self.machine) {
                pause().await;
            }
            if let Some(event) = self.machine.event() {
                return Some(event);
            }
        }
        None
    }

    fn take_twin(&mut self, site: &Site) -> Option<(u64, Event)> {
        let queue = self.waiting.get_mut(site)?;
        let twin = queue.pop_front();
        if queue.is_empty() {
            self.waiting.remove(site);
        }
        self.waiting_count -= 1;
        twin
    }

    fn first_without_twin(&self) -> Option<&(u64, Event)> {
        self.waiting.values().filter_map(VecDeque::front).min_by_key(|(step, _)| *step)
    }

    fn answer(&self) -> Option<Answer> {
        self.machine.ended().then(|| self.machine.answer())
    }
}

/// `names` say how the runs differ, such as `static scoping` and `dynamic scoping`.
pub async fn parting(source: &Source, machines: [Box<dyn Machine>; 2], names: [&str; 2]) -> Parting {
    let mut runs = machines.map(Run::new);
    while runs.iter().any(|run| !run.stopped()) && runs.iter().all(|run| run.waiting_count < MOST_WAITING) {
        for side in [0, 1] {
            let Some(event) = runs[side].next_event().await else { continue };
            let site = (event.context, event.span, event.access);
            let own = (runs[side].step, event);
            match runs[1 - side].take_twin(&site) {
                Some(twin) if twin.1.outcome == own.1.outcome => {}
                Some(twin) => {
                    let (left, right) = if side == 0 { (own, twin) } else { (twin, own) };
                    let sentence = runs[0].machine.cause(&left.1, &right.1, names);
                    let sentence = sentence.unwrap_or_else(|| cause(source, [&left.1, &right.1], names));
                    return Parting {
                        steps: Some([left.0, right.0]),
                        sentence,
                        events: Some([left.1, right.1]),
                    };
                }
                None => {
                    runs[side].waiting.entry(site).or_default().push_back(own);
                    runs[side].waiting_count += 1;
                }
            }
        }
    }
    without_differing_event(source, &runs, names)
}

fn cause(source: &Source, [left, right]: [&Event; 2], names: [&str; 2]) -> String {
    let name = &left.name;
    let line = source.line(left.span.start);
    let side = |event: &Event, run: &str| {
        let outcome = words::shortened(&event.outcome, 40);
        match (event.declaration, &event.how) {
            (Some(declaration), _) if left.declaration != right.declaration => {
                format!("{run} finds the `{name}` of line {}: `{outcome}`", source.line(declaration.start))
            }
            (_, Some(how)) => format!("with {run} it {how}: `{outcome}`"),
            _ => format!("{run} gives `{outcome}`"),
        }
    };
    let verb = match left.access {
        Access::Read => "reads",
        Access::Write => "writes",
        Access::Choose => "reaches",
    };
    format!("Line {line} {verb} `{name}`: {}; {}.", side(left, names[0]), side(right, names[1]))
}

fn without_differing_event(source: &Source, runs: &[Run; 2], names: [&str; 2]) -> Parting {
    let summaries = runs.each_ref().map(|run| run.answer().map(|answer| answer.summary()));
    let nowhere = |sentence: &str| Parting { steps: None, sentence: sentence.to_owned(), events: None };
    match &summaries {
        [None, None] => return nowhere("No read or write differs as far as the two runs were followed."),
        [left, right] if left == right => {
            return nowhere(
                "The runs do not part: every read and write that both make has the same outcome.",
            );
        }
        _ => {}
    }
    let ending = |side: usize| match &summaries[side] {
        Some(summary) => format!("{} ends with `{}`", names[side], words::shortened(summary, 60)),
        None => format!("{} goes on", names[side]),
    };
    let mut steps = runs.each_ref().map(|run| run.step);
    let mut sentence =
        format!("No read or write that both runs make differs, but {}, and {}.", ending(0), ending(1));
    if let Some((side, (step, event))) =
        [0, 1].into_iter().find_map(|side| Some((side, runs[side].first_without_twin()?)))
    {
        steps[side] = *step;
        let line = source.line(event.span.start);
        sentence += &format!(" Only {} gets to the `{}` of line {line}.", names[side], event.name);
    }
    Parting { steps: Some(steps), sentence, events: None }
}
