//! Nondeterministic finite automata. A run follows every edge that it can; the reader follows one.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use semlab_base::view::{Action, Block, Edge, Graph, Node, NodeShape, Text, Tone};
use semlab_base::{Budget, Result, Span, words};

use super::lines::{Line, mistake, once, symbols};
use super::walk::{MOST_MOVES, Taken, Walk, drawn, set};
use crate::ast::Names;

const EDGE_WORK: u64 = 60;

pub struct Automaton {
    states: Names,
    start: usize,
    finals: BTreeSet<usize>,
    edges: Vec<Arrow>,
    /// The edges that leave a state with a character.
    leaving: BTreeMap<(usize, char), Vec<usize>>,
    input: Vec<char>,
}

struct Arrow {
    from: usize,
    character: char,
    to: usize,
    span: Span,
}

#[derive(Clone)]
pub struct Reading {
    automaton: Rc<Automaton>,
    states: BTreeSet<usize>,
    read: usize,
    /// The edges of the last step.
    followed: Vec<usize>,
}

impl Automaton {
    pub fn read(heading: Span, lines: &[Line]) -> Result<Self> {
        let (mut states, mut finals, mut edges) = (Names::default(), BTreeSet::new(), Vec::new());
        let (mut start, mut input) = (None, None);
        let mut state = |name: &str| states.insert_full(name.to_owned()).0;
        for line in lines {
            let fields = line.fields();
            match fields.iter().map(String::as_str).collect::<Vec<_>>()[..] {
                ["input", ..] => once(&mut input, symbols(&line.words[1..]), line, "input")?,
                ["final", ref names @ ..] => finals.extend(names.iter().map(|name| state(name))),
                ["start", name] => once(&mut start, state(name), line, "start")?,
                [from, label, to] => {
                    let [character] = label.chars().collect::<Vec<_>>()[..] else {
                        let error = line.mistake(format!(
                            "An edge reads one character, and `{}` is not one.",
                            words::shortened(label, 20)
                        ));
                        return Err(error.hint("An edge is `state character state`, as in `p 0 q`."));
                    };
                    edges.push(Arrow { from: state(from), character, to: state(to), span: line.span });
                }
                ["start", ..] => return Err(line.mistake("`start` names exactly one state.")),
                _ => {
                    let hint =
                        "The lines are `start p`, `final q r`, edges such as `p 0 q`, and `input 0110`.";
                    return Err(line.mistake("This is not a line of an automaton.").hint(hint));
                }
            }
        }
        let (start, _) = start.ok_or_else(|| {
            mistake(heading, "The automaton has no start state.").hint("Add a line such as `start p`.")
        })?;
        let mut leaving: BTreeMap<_, Vec<usize>> = BTreeMap::new();
        for (index, edge) in edges.iter().enumerate() {
            leaving.entry((edge.from, edge.character)).or_default().push(index);
        }
        Ok(Self { states, start, finals, edges, leaving, input: input.unwrap_or_default().0 })
    }

    pub fn start(self) -> Reading {
        Reading {
            states: BTreeSet::from([self.start]),
            automaton: Rc::new(self),
            read: 0,
            followed: Vec::new(),
        }
    }

    fn edge_text(&self, edge: usize) -> String {
        let Arrow { from, character, to, .. } = self.edges[edge];
        words::shortened(&format!("{} –{character}→ {}", self.states[from], self.states[to]), 60)
    }
}

impl Reading {
    fn open_edges(&self) -> impl Iterator<Item = usize> {
        let next = self.automaton.input.get(self.read);
        let leaving =
            self.states.iter().filter_map(move |state| self.automaton.leaving.get(&(*state, *next?)));
        leaving.flatten().copied()
    }

    fn go_along(&mut self, edges: Vec<usize>) {
        self.states = edges.iter().map(|edge| self.automaton.edges[*edge].to).collect();
        self.followed = edges;
        self.read += 1;
    }

    fn has_read_all(&self) -> bool {
        self.read == self.automaton.input.len()
    }

    fn accepts(&self) -> bool {
        self.has_read_all() && !self.states.is_disjoint(&self.automaton.finals)
    }
}

impl Walk for Reading {
    fn fork(&self) -> Box<dyn Walk> {
        Box::new(self.clone())
    }

    fn outcome(&self) -> Option<Result<String>> {
        (self.has_read_all() || self.states.is_empty()).then(|| Ok(self.accepts().to_string()))
    }

    fn follow(&mut self, budget: &mut Budget) -> Result<()> {
        let edges: Vec<usize> = self.open_edges().collect();
        budget.charge(EDGE_WORK * (edges.len() + self.states.len()) as u64)?;
        self.go_along(edges);
        Ok(())
    }

    fn moves(&self) -> Vec<String> {
        self.open_edges().take(MOST_MOVES).map(|edge| self.automaton.edge_text(edge)).collect()
    }

    fn take(&mut self, index: usize) {
        let edge = self.open_edges().nth(index);
        self.go_along(edge.into_iter().collect());
    }

    fn standing(&self) -> Option<(Tone, String)> {
        let (tone, sentence) = match self.automaton.input.get(self.read) {
            None if self.accepts() => {
                (Tone::Good, "Nothing is left to read and the state is final: this run accepts.".to_owned())
            }
            None => (
                Tone::Bad,
                "Nothing is left to read, but the state is not final. Another run may accept.".to_owned(),
            ),
            Some(next) if self.open_edges().next().is_none() => (
                Tone::Bad,
                format!("Stuck: no edge leaves this state with “{next}”. Another run may accept."),
            ),
            Some(_) => return None,
        };
        Some((tone, sentence))
    }

    fn last(&self) -> Option<Taken> {
        let character = self.automaton.input.get(self.read.checked_sub(1)?)?;
        let edges = self.followed.iter().take(6).map(|edge| format!("`{}`", self.automaton.edge_text(*edge)));
        let sentence = match self.followed.len() {
            0 => format!("No edge reads “{character}”, so every run is stuck."),
            1..=6 => format!("“{character}” is read along {}.", words::series(edges, "or")),
            many => format!("“{character}” is read along any of {}.", words::count(many, "edge")),
        };
        Some(Taken {
            rule: "Read",
            sentence,
            span: self.followed.first().map(|edge| self.automaton.edges[*edge].span),
        })
    }

    fn configuration(&self) -> Text {
        let states = set(self.states.iter().take(40).map(|state| self.automaton.states[*state].as_str()));
        let states = if self.states.len() == 1 { &states[1..states.len() - 1] } else { &states };
        let unread: String = self.automaton.input[self.read..].iter().take(61).collect();
        let unread = if unread.is_empty() { "ε".to_owned() } else { words::shortened(&unread, 60) };
        Text::math("⟨")
            .then(Text::code(format!("{}, {unread}", words::shortened(states, 80))))
            .then(Text::math("⟩"))
    }

    fn picture(&self, choose: &dyn Fn(usize) -> Option<Action>) -> Vec<Block> {
        let Automaton { states, start, finals, edges, .. } = &*self.automaton;
        let targets: Vec<usize> = self.open_edges().take(MOST_MOVES).map(|edge| edges[edge].to).collect();
        let node = |(state, name): (usize, &String)| Node {
            label: words::shortened(name, 16),
            shape: if finals.contains(&state) { NodeShape::Double } else { NodeShape::Circle },
            tone: if self.states.contains(&state) { Tone::Focus } else { Tone::Plain },
            start: state == *start,
            token: false,
            action: targets.iter().position(|target| *target == state).and_then(choose),
        };
        let mut joined: BTreeMap<(usize, usize), Edge> = BTreeMap::new();
        for (index, &Arrow { from, character, to, .. }) in edges.iter().enumerate() {
            let edge = joined.entry((from, to)).or_insert(Edge { from, to, ..Edge::default() });
            if edge.label.len() < 24 {
                edge.label += &format!("{}{character}", if edge.label.is_empty() { "" } else { ", " });
            }
            if self.followed.iter().take(MOST_MOVES).any(|followed| *followed == index) {
                edge.tone = Tone::Focus;
            }
        }
        let nodes = states.iter().enumerate().map(node).collect();
        vec![drawn(Graph {
            label: "The automaton".to_owned(),
            horizontal: true,
            nodes,
            edges: joined.into_values().collect(),
        })]
    }
}
