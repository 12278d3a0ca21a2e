//! Petri nets of conditions and events.

use std::collections::BTreeSet;
use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use semlab_base::view::{Action, Block, Edge, Graph, Node, NodeShape, Text, Tone};
use semlab_base::{Budget, Diagnostic, ErrorKind, Result, Span, words};

use super::lines::{Line, Word, once};
use super::walk::{MOST_MOVES, Taken, Walk, drawn, set};
use crate::ast::Names;

const ARC_WORK: u64 = 15;

/// The conditions that hold, sorted.
pub type Case = Vec<u32>;

pub struct Net {
    pub conditions: Names,
    pub events: IndexMap<String, Event, FxBuildHasher>,
    pub case: Case,
    firings: Vec<(Vec<String>, Span)>,
    /// The work of looking at every event once.
    pub sweep_work: u64,
}

pub struct Event {
    before: Case,
    after: Case,
    span: Span,
}

#[derive(Clone)]
pub struct Firing {
    net: Rc<Net>,
    case: Case,
    contact: Option<Diagnostic>,
    steps: usize,
    /// The events of the last step, and where it is written.
    fired: (Vec<usize>, Option<Span>),
}

fn holds(case: &Case, condition: u32) -> bool {
    case.binary_search(&condition).is_ok()
}

impl Net {
    pub fn read(lines: &[Line]) -> Result<Self> {
        let (mut conditions, mut events, mut firings) = (Names::default(), IndexMap::default(), Vec::new());
        let mut case = None;
        for line in lines {
            let wrong = || {
                let hint = "The lines are `case a b`, events such as `e: a b -> c`, and `fire e`. Blanks separate names.";
                line.mistake("This is not a line of a net.").hint(hint)
            };
            let names = |words: &[Word]| {
                let name = |word: &Word| {
                    (word.is_name() && !word.text.contains(',')).then(|| word.text.clone()).ok_or_else(wrong)
                };
                words.iter().map(name).collect::<Result<Vec<_>>>()
            };
            let mut case_of = |words: &[Word]| {
                let indexes = names(words)?.into_iter().map(|name| conditions.insert_full(name).0 as u32);
                Ok::<Case, Diagnostic>(indexes.collect::<BTreeSet<_>>().into_iter().collect())
            };
            match line.texts()[..] {
                [name, ":", ..] => {
                    let arrow = line.words.iter().skip(2).position(Word::is_arrow).ok_or_else(wrong)? + 2;
                    let event = Event {
                        before: case_of(&line.words[2..arrow])?,
                        after: case_of(&line.words[arrow + 1..])?,
                        span: line.span,
                    };
                    if let Some(first) = events.insert(name.to_owned(), event) {
                        let message = format!("There is already an event `{}`.", words::shortened(name, 40));
                        return Err(line.mistake(message).label(first.span, "the first one"));
                    }
                }
                ["case", ..] => once(&mut case, case_of(&line.words[1..])?, line, "case")?,
                ["fire"] => return Err(line.mistake("`fire` needs at least one event.")),
                ["fire", ..] => firings.push((names(&line.words[1..])?, line.span)),
                _ => return Err(wrong()),
            }
        }
        let arcs: usize =
            events.values().map(|event: &Event| 1 + event.before.len() + event.after.len()).sum();
        Ok(Self {
            conditions,
            events,
            case: case.unwrap_or_default().0,
            firings,
            sweep_work: ARC_WORK * arcs as u64,
        })
    }

    pub fn start(self) -> Firing {
        Firing {
            case: self.case.clone(),
            contact: self.contact(&self.case),
            net: Rc::new(self),
            steps: 0,
            fired: Default::default(),
        }
    }

    pub fn event_name(&self, event: usize) -> String {
        self.events.get_index(event).map(|(name, _)| words::shortened(name, 40)).unwrap_or_default()
    }

    fn condition_name(&self, condition: u32) -> String {
        words::shortened(&self.conditions[condition as usize], 40)
    }

    pub fn case_text(&self, case: &Case) -> String {
        set(case.iter().map(|condition| self.conditions[*condition as usize].as_str()))
    }

    pub fn enabled(&self, case: &Case) -> impl Iterator<Item = usize> {
        (0..self.events.len())
            .filter(move |event| self.events[*event].before.iter().all(|condition| holds(case, *condition)))
    }

    /// An enabled event one of whose postconditions already holds.
    pub fn contact(&self, case: &Case) -> Option<Diagnostic> {
        self.enabled(case).find_map(|event| {
            let held = self.events[event].after.iter().find(|condition| holds(case, **condition))?;
            let message = format!(
                "There is contact in the case `{}`: `{}` is enabled, but its postcondition `{}` already holds.",
                words::shortened(&self.case_text(case), 80),
                self.event_name(event),
                self.condition_name(*held),
            );
            Some(Diagnostic::new(ErrorKind::Runtime, self.events[event].span, message))
        })
    }

    pub fn after(&self, case: &Case, events: &[usize]) -> Case {
        let mut consumed: Case =
            events.iter().flat_map(|event| &self.events[*event].before).copied().collect();
        consumed.sort_unstable();
        let kept = case.iter().filter(|condition| !holds(&consumed, **condition));
        let mut next: Case =
            kept.chain(events.iter().flat_map(|event| &self.events[*event].after)).copied().collect();
        next.sort_unstable();
        next.dedup();
        next
    }

    /// The events of a `fire` line, if they can happen together in this case.
    fn permitted(&self, case: &Case, names: &[String], span: Span) -> Result<Vec<usize>> {
        let stuck = |fact: String, premise: &str| {
            Diagnostic::new(
                ErrorKind::Runtime,
                span,
                format!("{fact}, so the run is stuck. A step needs {premise}."),
            )
        };
        let mut takers = std::collections::BTreeMap::new();
        let mut events = BTreeSet::new();
        for name in names {
            let short = words::shortened(name, 40);
            let (index, _, event) = self
                .events
                .get_full(name)
                .ok_or_else(|| stuck(format!("There is no event `{short}`"), "events of the net"))?;
            if !events.insert(index) {
                return Err(stuck(format!("`{short}` is named twice"), "different events"));
            }
            for &condition in &event.before {
                let (fact, premise) = match takers.insert(condition, index) {
                    _ if !holds(case, condition) => (
                        format!("`{short}` needs `{}`, which does not hold", self.condition_name(condition)),
                        "every event to be enabled",
                    ),
                    Some(other) => (
                        format!(
                            "`{}` and `{short}` both need `{}`",
                            self.event_name(other),
                            self.condition_name(condition)
                        ),
                        "events that share no precondition",
                    ),
                    None => continue,
                };
                return Err(stuck(fact, premise).label(event.span, "the event"));
            }
        }
        Ok(events.into_iter().collect())
    }
}

impl Firing {
    fn fire(&mut self, events: Vec<usize>, span: Option<Span>) {
        self.case = self.net.after(&self.case, &events);
        self.contact = self.net.contact(&self.case);
        self.steps += 1;
        self.fired = (events, span);
    }

    /// Each enabled event alone, and then the larger sets of them that share no precondition.
    fn choices(&self) -> Vec<Vec<usize>> {
        let enabled: Vec<usize> =
            self.net.enabled(&self.case).take(MOST_MOVES).filter(|_| self.contact.is_none()).collect();
        let independent = |one: usize, other: usize| {
            self.net.events[one]
                .before
                .iter()
                .all(|condition| !holds(&self.net.events[other].before, *condition))
        };
        let mut choices: Vec<Vec<usize>> = enabled.iter().map(|event| vec![*event]).collect();
        for index in 0..MOST_MOVES {
            let Some(smaller) = choices.get(index).cloned() else { break };
            let additions = enabled
                .iter()
                .filter(|&&next| smaller.iter().all(|&event| event < next && independent(event, next)));
            choices.extend(additions.map(|next| [&smaller[..], &[*next]].concat()));
        }
        choices.truncate(MOST_MOVES);
        choices
    }

    fn names(&self, events: &[usize]) -> Vec<String> {
        events.iter().take(MOST_MOVES).map(|event| self.net.event_name(*event)).collect()
    }
}

impl Walk for Firing {
    fn fork(&self) -> Box<dyn Walk> {
        Box::new(self.clone())
    }

    fn outcome(&self) -> Option<Result<String>> {
        let finished = || (self.steps == self.net.firings.len()).then(|| Ok(self.net.case_text(&self.case)));
        self.contact.clone().map(Err).or_else(finished)
    }

    fn follow(&mut self, budget: &mut Budget) -> Result<()> {
        budget.charge(self.net.sweep_work + ARC_WORK * self.case.len() as u64)?;
        if let Some((names, span)) = self.net.firings.get(self.steps) {
            self.fire(self.net.permitted(&self.case, names, *span)?, Some(*span));
        }
        Ok(())
    }

    fn moves(&self) -> Vec<String> {
        self.choices().iter().map(|events| self.names(events).join(" + ")).collect()
    }

    fn take(&mut self, index: usize) {
        if let Some(events) = self.choices().into_iter().nth(index) {
            let span = events.first().map(|event| self.net.events[*event].span);
            self.fire(events, span);
        }
    }

    fn standing(&self) -> Option<(Tone, String)> {
        let dead = || {
            self.net
                .enabled(&self.case)
                .next()
                .is_none()
                .then(|| (Tone::Warning, "No event is enabled in this case.".to_owned()))
        };
        self.contact.as_ref().map(|contact| (Tone::Bad, contact.message.clone())).or_else(dead)
    }

    fn last(&self) -> Option<Taken> {
        let (events, span) = &self.fired;
        let names = words::series(self.names(events).iter().map(|name| format!("`{name}`")), "and");
        let sentence = format!("{names} {}.", if events.len() == 1 { "happens" } else { "happen at once" });
        (!events.is_empty()).then_some(Taken { rule: "Fire", sentence, span: *span })
    }

    fn configuration(&self) -> Text {
        Text::code(words::shortened(&self.net.case_text(&self.case), 200))
    }

    fn picture(&self, choose: &dyn Fn(usize) -> Option<Action>) -> Vec<Block> {
        let mut graph = Graph { label: "The net".to_owned(), ..Graph::default() };
        for condition in 0..self.net.conditions.len() as u32 {
            graph.nodes.push(Node {
                label: self.net.condition_name(condition),
                token: holds(&self.case, condition),
                ..Node::default()
            });
        }
        let choices = self.choices();
        for (index, event) in self.net.events.values().enumerate() {
            let node = graph.nodes.len();
            let choice = choices.iter().position(|events| *events == [index]);
            let tone = if choice.is_some() { Tone::Focus } else { Tone::Plain };
            graph.nodes.push(Node {
                label: self.net.event_name(index),
                shape: NodeShape::Box,
                tone,
                action: choice.and_then(choose),
                ..Node::default()
            });
            graph.edges.extend(event.before.iter().map(|condition| Edge {
                from: *condition as usize,
                to: node,
                ..Edge::default()
            }));
            graph.edges.extend(event.after.iter().map(|condition| Edge {
                from: node,
                to: *condition as usize,
                ..Edge::default()
            }));
        }
        vec![
            drawn(graph),
            Block::toned(Tone::Muted, "A dot is a condition that holds. The marked events are enabled."),
        ]
    }
}
