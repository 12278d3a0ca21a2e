//! Where two runs of one program part: the first read or write whose outcome differs.

use std::collections::{BTreeMap, VecDeque};

use super::{Access, Event, Machine, Pacer, Timeline, timeline};
use crate::{Answer, ErrorKind, Language, Query, Result, Source, Span, pause, words};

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

struct Run {
    machine: Box<dyn Machine>,
    pacer: Pacer,
    step: u64,
    waiting: BTreeMap<Site, VecDeque<(u64, Event)>>,
    waiting_count: usize,
    wording: u32,
    /// Of the events that came after the other run had stopped, the first of each kind.
    late: BTreeMap<Access, (u64, Event)>,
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
            late: BTreeMap::new(),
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

    async fn next_event(&mut self) -> Option<Event> {
        while !self.stopped() {
            self.step += 1;
            if self.pacer.step(&mut *self.machine) {
                pause().await;
            }
            if let Some(event) = self.machine.event() {
                let wording = STEPS_PER_EVENT + STEPS_PER_BYTE * event.outcome.len() as u32;
                self.pacer.count(wording);
                self.wording += wording;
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

    fn without_twin(&self) -> impl Iterator<Item = &(u64, Event)> {
        self.waiting.values().filter_map(VecDeque::front).chain(self.late.values())
    }

    /// `None` if the run was cut short, so that nobody knows how it ends.
    fn answer(&self) -> Option<Answer> {
        let answer = self.machine.ended().then(|| self.machine.answer());
        answer.filter(|answer| answer.error.as_ref().is_none_or(|error| error.kind != ErrorKind::Limit))
    }
}

/// `names` say how the runs differ, such as `static scoping` and `dynamic scoping`.
pub async fn parting(language: &dyn Language, queries: [&Query; 2], names: [&str; 2]) -> Result<Parting> {
    let source = &queries[0].source;
    let mut runs = [Run::new(language.machine(queries[0])?), Run::new(language.machine(queries[1])?)];
    let mut side = 0;
    while runs.iter().any(|run| !run.stopped()) && runs.iter().all(Run::has_room) {
        let Some(event) = runs[side].next_event().await else {
            side = 1 - side;
            continue;
        };
        let site = (event.context, event.span, event.access);
        let own = (runs[side].step, event);
        match runs[1 - side].take_twin(&site) {
            // This run is the one behind, so it goes on.
            Some(twin) if twin.1.outcome == own.1.outcome => {}
            Some(twin) => {
                let (left, right) = if side == 0 { (own, twin) } else { (twin, own) };
                let sentence = runs[0].machine.cause(&left.1, &right.1, names);
                let sentence = sentence.unwrap_or_else(|| cause(source, [&left.1, &right.1], names));
                return Ok(Parting {
                    steps: Some([left.0, right.0]),
                    sentence,
                    events: Some([left.1, right.1]),
                });
            }
            None if runs[1 - side].stopped() => _ = runs[side].late.entry(site.2).or_insert(own),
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
    Ok(without_differing_event(source, &runs, names, all_compared))
}

fn cause(source: &Source, [left, right]: [&Event; 2], names: [&str; 2]) -> String {
    let name = &left.name;
    let line = source.line(left.span.start);
    let side = |event: &Event, run: &str| {
        let outcome = event.shown();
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

fn without_differing_event(
    source: &Source,
    runs: &[Run; 2],
    names: [&str; 2],
    all_compared: bool,
) -> Parting {
    let answers = runs.each_ref().map(Run::answer);
    let summaries = answers.each_ref().map(|answer| answer.as_ref().map(Answer::summary));
    let errors = answers.each_ref().map(|answer| answer.as_ref().and_then(|answer| answer.error.as_ref()));
    let same_error =
        errors[0].map(|error| (error.span, error.code)) == errors[1].map(|error| (error.span, error.code));
    if summaries[0] == summaries[1] && same_error {
        let sentence = match (&summaries[0], all_compared) {
            (Some(_), true) => {
                "The runs do not part: every read and write that both make has the same outcome."
            }
            _ => "No read or write differs as far as the two runs were compared.",
        };
        return Parting { steps: None, sentence: sentence.to_owned(), events: None };
    }

    let circumstances = runs.each_ref().map(|run| run.machine.circumstance());
    let ending = |side: usize| {
        let ending = match (errors[side], &summaries[side]) {
            (Some(error), _) => {
                let place = error.span.map(|span| format!(" on line {}", source.line(span.start)));
                format!("stops with a {} error{}", error.kind.name(), place.unwrap_or_default())
            }
            (None, Some(summary)) => format!("ends with `{}`", words::shortened(summary, 60)),
            (None, None) => "is still going when its limit is reached".to_owned(),
        };
        let circumstance = circumstances[side].as_ref().map(|clause| format!(", {clause}"));
        format!("{} {ending}{}", names[side], circumstance.unwrap_or_default())
    };
    let opening = if all_compared { "that both runs make" } else { "that was compared" };
    let mut sentence = format!("No read or write {opening} differs, but {}; {}.", ending(0), ending(1));
    let mut steps = runs.each_ref().map(|run| run.step);
    // A choice that only one run makes says more than a write, and a write more than a read.
    let lone = [0, 1].into_iter().flat_map(|side| runs[side].without_twin().map(move |lone| (side, lone)));
    if all_compared
        && circumstances == [None, None]
        && let Some((side, (step, event))) =
            lone.min_by_key(|(_, (step, event))| (std::cmp::Reverse(event.access), *step))
    {
        steps[side] = *step;
        let line = source.line(event.span.start);
        sentence += &format!(" Only {} gets to this `{}` on line {line}.", names[side], event.name);
    }
    Parting { steps: Some(steps), sentence, events: None }
}
