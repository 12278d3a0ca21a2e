//! Says in a sentence why two runs part.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::parting::Seen;
use super::{Access, Parting};
use crate::{Answer, Diagnostic, ErrorKind, Source, Span, words};

pub fn cause(source: &Source, [left, right]: [&Seen; 2], names: [&str; 2]) -> String {
    let name = &left.event.name;
    let same_name = left.event.declaration == right.event.declaration;
    let same_history = left.event.how == right.event.how;
    let side = |Seen { event, writes, .. }: &Seen, run: &str| {
        let outcome = event.shown();
        match (event.declaration, &event.how) {
            (Some(declaration), _) if !same_name => {
                format!("{run} finds the `{name}` of line {}: `{outcome}`", source.line(declaration.start))
            }
            (_, Some(how)) if !same_history => format!("with {run} it {how}: `{outcome}`"),
            _ if same_name && same_history && event.access == Access::Read && left.writes != right.writes => {
                format!("{run} has assigned to `{name}` {} and finds `{outcome}`", times(*writes))
            }
            _ => format!("{run} gives `{outcome}`"),
        }
    };
    let verb = match left.event.access {
        Access::Read => "reads",
        Access::Write => "writes",
        Access::Choose => "reaches",
    };
    let shared = left.event.how.as_ref().filter(|_| same_name && same_history);
    format!(
        "Line {} {verb} `{name}`{}: {}; {}.",
        source.line(left.event.span.start),
        shared.map(|how| format!(", which {how}")).unwrap_or_default(),
        side(left, names[0]),
        side(right, names[1])
    )
}

fn times(count: u64) -> String {
    match count {
        1 => "once".to_owned(),
        2 => "twice".to_owned(),
        _ => words::count(count as usize, "time"),
    }
}

/// A run as far as it goes.
pub struct Ending {
    /// `None` if it goes on past the steps that are kept.
    pub answer: Option<Answer>,
    pub circumstance: Option<String>,
    pub step: u64,
    pub visits: BTreeMap<(Span, Access), (Seen, u64)>,
}

impl Ending {
    /// `None` if the run was stopped, so that nobody knows how it ends.
    fn known(&self) -> Option<&Answer> {
        self.answer
            .as_ref()
            .filter(|answer| answer.error.as_ref().is_none_or(|error| error.kind != ErrorKind::Limit))
    }

    fn error(&self) -> Option<&Diagnostic> {
        self.known()?.error.as_ref()
    }

    fn is_like(&self, other: &Self) -> bool {
        let fault = |ending: &Self| ending.error().map(|error| (error.span, error.code));
        self.known().map(Answer::summary) == other.known().map(Answer::summary) && fault(self) == fault(other)
    }

    fn predicate(&self, source: &Source) -> String {
        let Some(answer) = self.known() else { return "is still going when its limit is reached".to_owned() };
        let place = self
            .error()
            .and_then(|error| error.span)
            .map(|span| format!(" on line {}", source.line(span.start)));
        answer.predicate().with_backticks() + &place.unwrap_or_default()
    }
}

pub fn without_differing_event(
    source: &Source,
    runs: &[Ending; 2],
    names: [&str; 2],
    all_compared: bool,
) -> Parting {
    if runs[0].is_like(&runs[1]) {
        let sentence = match all_compared && runs[0].known().is_some() {
            true => "The runs do not part: every read and write that both make has the same outcome.",
            false => "No read or write differs as far as the two runs were compared.",
        };
        return Parting { steps: None, sentence: sentence.to_owned(), events: None };
    }
    let compared = if all_compared { "that both runs make" } else { "that was compared" };
    let mut sentence = format!("No read or write {compared} differs.");
    for ((run, name), subject) in runs.iter().zip(names).zip(["the run", "it"]) {
        let circumstance = run.circumstance.as_ref().map(|clause| format!(", {clause}")).unwrap_or_default();
        sentence += &format!(" With {name} {subject} {}{circumstance}.", run.predicate(source));
    }
    let mut steps = runs.each_ref().map(|run| run.step);
    if all_compared
        && runs.iter().all(|run| run.known().is_some() && run.circumstance.is_none())
        && let Some((side, seen, counts)) = uneven_visit(runs)
    {
        steps[side] = seen.step;
        let (name, line) = (&seen.event.name, source.line(seen.event.span.start));
        sentence += &match counts.map(times) {
            _ if counts.contains(&0) => {
                format!(" Only {} gets to this `{name}` on line {line}.", names[side])
            }
            [first, second] => {
                format!(" On line {line}, the first gets to this `{name}` {first}, and the second {second}.")
            }
        };
    }
    Parting { steps: Some(steps), sentence, events: None }
}

/// A place that one run gets to more often, with that run's side and both counts. A choice says more
/// than a write, and a write more than a read.
fn uneven_visit(runs: &[Ending; 2]) -> Option<(usize, &Seen, [u64; 2])> {
    let visits = [0, 1].into_iter().flat_map(|side| runs[side].visits.iter().map(move |visit| (side, visit)));
    let uneven = visits.filter_map(|(side, (place, (seen, _)))| {
        let counts = runs.each_ref().map(|run| run.visits.get(place).map_or(0, |(_, count)| *count));
        (counts[side] > counts[1 - side]).then_some((side, seen, counts))
    });
    uneven.min_by_key(|(_, seen, _)| (Reverse(seen.event.access), seen.step))
}
