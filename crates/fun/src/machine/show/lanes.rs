//! Threads in the stepper: one lane for each, who waits for whom, and the choice of who moves next.

use std::collections::{BTreeMap, BTreeSet};

use semlab_base::view::{Action, Block, Button, Cell, Edge, Graph, Node, NodeShape, Row, Table, Text, Tone};
use semlab_base::words;

use crate::ast::{ExprId, ExprKind};
use crate::machine::Machine;
use crate::machine::data::{Content, Control, Thread, Value};
use crate::machine::step::Rule;
use crate::machine::threads::{Next, Wait};
use crate::runtime::{self, Look};

/// The state key that overrides the fair scheduler: `57:2 63:0` gives step 57 to thread 2 and step
/// 63 to the main thread.
pub const CHOICE_KEY: &str = "choice";
const KEPT_MOVES: usize = 8;
const MOST_LANES: usize = 6;
const MOST_THREADS: usize = 8;

/// A step that other threads can notice, or the start or end of a thread.
#[derive(Clone, Copy, Debug)]
pub struct Move {
    pub step: u64,
    pub thread: u32,
    verb: Verb,
    at: ExprId,
    pub value: Value,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Verb {
    Reads,
    Forces,
    Writes,
    Acquires,
    Releases,
    Spawns(u32),
    Ends,
    Fails,
}

pub fn parse_choices(text: &str) -> BTreeMap<u64, u32> {
    let pairs = text.split_whitespace().filter_map(|choice| choice.split_once(':'));
    pairs.filter_map(|(step, thread)| Some((step.parse().ok()?, thread.parse().ok()?))).collect()
}

pub fn spell_choices(choices: impl IntoIterator<Item = (u64, u32)>) -> String {
    choices.into_iter().map(|(step, thread)| format!("{step}:{thread}")).collect::<Vec<_>>().join(" ")
}

pub fn lane_name(thread: u32) -> String {
    if thread == 0 { "Main".to_owned() } else { format!("Thread {thread}") }
}

impl Machine {
    #[inline]
    pub(in crate::machine) fn note_move(&mut self) {
        if self.made.threads > 0
            && let Some(latest) = self.last_move()
        {
            if self.moves.len() == KEPT_MOVES {
                self.moves.pop_front();
            }
            self.moves.push_back(latest);
        }
    }

    fn last_move(&self) -> Option<Move> {
        let stored =
            |place| if let Content::Value(value) = self.content(place) { value } else { self.last.arrived };
        let (verb, value) = match self.last.rule {
            Rule::Read(place) => (Verb::Reads, stored(place)),
            Rule::Force(_) => (Verb::Forces, self.last.arrived),
            Rule::Set(place) | Rule::Remember(place, _) | Rule::CopyBack(_, place) => {
                (Verb::Writes, stored(place))
            }
            Rule::Acquire => (Verb::Acquires, self.last.arrived),
            Rule::Release(_) => (Verb::Releases, self.last.arrived),
            Rule::Spawn => (Verb::Spawns(self.made.threads), self.last.arrived),
            Rule::Stop => (Verb::Ends, self.last.arrived),
            Rule::Fail => (Verb::Fails, self.last.arrived),
            _ => return None,
        };
        Some(Move { step: self.steps, thread: self.thread.number, verb, at: self.last.at, value })
    }

    /// "reads `x`: `1`".
    pub fn move_text(&self, past: &Move) -> String {
        let name = match self.program[past.at].kind {
            ExprKind::Name(symbol) | ExprKind::Set { target: symbol, .. } => {
                words::shortened(&self.program[symbol], 16)
            }
            _ => String::new(),
        };
        let value = words::shortened(&self.heap.brief(past.value).text, 16);
        match past.verb {
            Verb::Reads if matches!(past.value, Value::Closure(_)) => format!("reads `{name}`"),
            Verb::Reads => format!("reads `{name}`: `{value}`"),
            Verb::Forces => format!("forces `{name}`"),
            Verb::Writes => format!("sets `{name}` to `{value}`"),
            Verb::Acquires => format!("acquires `{value}`"),
            Verb::Releases => format!("releases `{value}`"),
            Verb::Spawns(child) => format!("spawns thread {child}"),
            Verb::Ends if past.thread == 0 => format!("ends with `{value}`"),
            Verb::Ends => "ends".to_owned(),
            Verb::Fails => "cannot go on".to_owned(),
        }
    }

    /// One row for each move and one column for each thread; with too many threads, a column names them.
    pub fn lanes(&self, moves: &[(Move, String)], open: &dyn Fn(u64) -> Option<Action>) -> Table {
        let first = 0..=self.made.threads.min(MOST_LANES as u32);
        let mut lanes: BTreeSet<u32> = first.chain(moves.iter().map(|(past, _)| past.thread)).collect();
        if lanes.len() > MOST_LANES {
            lanes = moves.iter().map(|(past, _)| past.thread).collect();
        }
        let crowded = lanes.len() > MOST_LANES;
        let rows = moves.iter().map(|(past, text)| {
            let step = Cell { text: Text::prose(&words::grouped(past.step)), action: open(past.step) };
            let texts: Vec<String> = match crowded {
                true => vec![lane_name(past.thread), text.clone()],
                false => lanes
                    .iter()
                    .map(|lane| if *lane == past.thread { text.clone() } else { String::new() })
                    .collect(),
            };
            let row = Row::new([step].into_iter().chain(texts.iter().map(|text| Text::prose(text).into())));
            if past.verb == Verb::Ends { row } else { row.at(self.program[past.at].span) }
        });
        let titles = match crowded {
            true => vec!["Thread".to_owned(), "Move".to_owned()],
            false => lanes.iter().map(|lane| lane_name(*lane)).collect(),
        };
        let header: Vec<&str> = ["Step"].into_iter().chain(titles.iter().map(String::as_str)).collect();
        Table::new("Schedule", &header, rows)
    }

    pub(super) fn thread_blocks(&self) -> Vec<Block> {
        let mut blocks = Vec::from_iter(self.chooser());
        let moves: Vec<_> = self.moves.iter().map(|past| (*past, self.move_text(past))).collect();
        let mut lanes = self.lanes(&moves, &|step| Some(Action::set("step", step)));
        if let Some(row) =
            lanes.rows.last_mut().filter(|_| self.moves.back().is_some_and(|past| past.step == self.steps))
        {
            row.tone = Tone::Focus;
        }
        blocks.push(Block::Table(lanes));
        blocks.extend(self.waits_graph().map(Block::Graph));
        let rows = self.live_threads().take(MOST_THREADS).map(|thread| self.thread_row(thread));
        blocks.push(Block::Table(Table::new("Threads", &["Thread", "Next", "Holds"], rows)));
        let more = self.live_threads().count().saturating_sub(MOST_THREADS);
        blocks.extend(
            (more > 0)
                .then(|| Block::toned(Tone::Muted, format!("And {}.", words::count(more, "more thread")))),
        );
        blocks
    }

    /// A button for each thread that can move. It takes effect at the next decision, which is some
    /// silent steps away if a thread is in the middle of its move.
    fn chooser(&self) -> Option<Block> {
        const FURTHEST: usize = 2_000;
        let mut ahead = self.clone();
        for _ in 0..FURTHEST {
            if ahead.ending.is_some() || ahead.between_moves() {
                break;
            }
            ahead.step();
        }
        if ahead.ending.is_some() || !ahead.between_moves() {
            return None;
        }
        let step = ahead.steps + 1;
        let movable =
            || ahead.live_threads().filter(|thread| ahead.wait(thread).is_none()).map(|thread| thread.number);
        let (fair, chosen) = (ahead.fair_choice(), self.choices.get(&step).copied());
        let due = chosen.filter(|chosen| movable().any(|thread| thread == *chosen)).unwrap_or(fair);
        let button = |thread: u32| {
            // The thread that is due keeps the rest of the schedule; another one replaces it.
            let kept = self.choices.iter().filter(|(other, _)| thread == due || **other < step);
            let changed = (thread != due && thread != fair).then_some((step, thread));
            let choices = spell_choices(kept.map(|(step, thread)| (*step, *thread)).chain(changed));
            Button::new(lane_name(thread), Action::set(CHOICE_KEY, choices).and("step", step))
                .pressed(thread == due)
        };
        let buttons: Vec<Button> = movable().take(MOST_THREADS).map(button).collect();
        (!buttons.is_empty()).then(|| Block::Buttons { label: "Next to move".to_owned(), buttons })
    }

    fn thread_row(&self, thread: &Thread) -> Row {
        let at = match thread.control {
            Control::Evaluate(expr, _) => Some(expr),
            _ => self.heap.frame(thread.continuation).map(|frame| frame.at),
        };
        let wait = self.wait(thread);
        let doing = match (wait, self.next(thread), at) {
            (Some(wait), ..) => format!("waits for {}", self.awaited(wait)),
            (_, Next::Read(name, _), _) => format!("reads `{}`", self.code(name)),
            (_, Next::Yield, _) => "goes round its loop".to_owned(),
            (.., Some(at)) => format!("`{}`", self.code(at)),
            (.., None) => "ends".to_owned(),
        };
        let held = || self.locks.holders.iter().filter(|(_, holder)| **holder == thread.number);
        let names = held().map(|(number, _)| {
            let lock = runtime::brief((), |()| Look::Lock(number.clone()));
            format!("`{}`", lock.text)
        });
        let cells = [lane_name(thread.number), doing, super::few(names, held().count())];
        let row =
            Row::new(cells.map(Text::from)).tone(if wait.is_some() { Tone::Warning } else { Tone::Plain });
        Row { span: at.map(|at| self.program[at].span), ..row }
    }

    /// Who waits for whom, once the run has ended in deadlock.
    pub fn waits_graph(&self) -> Option<Graph> {
        self.failure().filter(|error| error.code == Some("deadlock"))?;
        let mut threads: Vec<u32> = Vec::new();
        let mut edges = Vec::new();
        for thread in self.live_threads().take(2 * MOST_THREADS) {
            let Some(Wait::Lock { lock, holder, .. }) = self.wait(thread) else { continue };
            let [from, to] = [thread.number, holder].map(|number| {
                threads.iter().position(|known| *known == number).unwrap_or_else(|| {
                    threads.push(number);
                    threads.len() - 1
                })
            });
            edges.push(Edge {
                from,
                to,
                label: format!("waits for {}", self.heap.brief(lock).text),
                tone: Tone::Bad,
            });
        }
        let node = |number: &u32| {
            let ended = self.live_threads().all(|thread| thread.number != *number);
            let label = format!("{}{}", lane_name(*number), if ended { " (ended)" } else { "" });
            Node {
                label,
                shape: NodeShape::Box,
                tone: if ended { Tone::Muted } else { Tone::Plain },
                ..Node::default()
            }
        };
        let nodes = threads.iter().map(node).collect();
        Some(Graph { label: "Who waits for whom".to_owned(), horizontal: false, nodes, edges })
    }
}
