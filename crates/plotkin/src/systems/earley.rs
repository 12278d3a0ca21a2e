//! The shortest derivation of a grammar's input: Earley's parser, with each column filled cheapest
//! first. Left recursion, cycles and empty productions need no special form of grammar.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use rustc_hash::{FxHashMap, FxHashSet};
use semlab_base::limits::{self, Limit};
use semlab_base::{Budget, Result, pause};

use super::grammar::Grammar;

const OFFER_WORK: u64 = 60;
const ITEM_WORK: u64 = 200;
const ITEM_BYTES: usize = 128;
const WORK_PER_SLICE: u64 = 3_000_000;
const LENGTH: Limit =
    Limit::new("derivation", 4_000_000_000, "The shortest derivation has more than", "steps");

pub struct Derivation {
    pub length: u64,
    pub root: Plan,
    items: Vec<Item>,
    /// For each non-terminal that can vanish: in how few steps, and by which production.
    vanishing: BTreeMap<char, (u64, usize)>,
}

/// How a non-terminal is to be derived.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Plan {
    Vanish(char),
    /// As this completed item says.
    Item(u32),
}

/// The fields' order is that in which a column takes its items: short stretches before those that
/// hold them, and cheap before dear.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Item {
    origin: Reverse<u32>,
    length: u64,
    production: u32,
    dot: u32,
    /// The item with the dot one place back, and how the symbol between them is derived.
    previous: u32,
    child: Option<Plan>,
}

impl Item {
    fn key(&self) -> (u32, u32, u32) {
        (self.production, self.dot, self.origin.0)
    }
}

impl Derivation {
    /// The production to use, and a plan for each non-terminal on its right.
    pub fn expand(&self, grammar: &Grammar, plan: Plan) -> (usize, Vec<Option<Plan>>) {
        match plan {
            Plan::Vanish(symbol) => {
                let production = self.vanishing.get(&symbol).map_or(0, |(_, production)| *production);
                (
                    production,
                    grammar.productions[production]
                        .right
                        .iter()
                        .map(|symbol| Some(Plan::Vanish(*symbol)))
                        .collect(),
                )
            }
            Plan::Item(index) => {
                let last = self.items[index as usize];
                let chain =
                    std::iter::successors(Some(last), |item| Some(self.items[item.previous as usize]));
                let mut plans: Vec<_> = chain.take(last.dot as usize).map(|item| item.child).collect();
                plans.reverse();
                (last.production as usize, plans)
            }
        }
    }
}

/// Knuth's generalisation of Dijkstra's algorithm.
fn vanishing(grammar: &Grammar) -> BTreeMap<char, (u64, usize)> {
    let mut mentions: BTreeMap<char, Vec<usize>> = BTreeMap::new();
    let mut pending = Vec::new();
    let mut ready = BinaryHeap::new();
    for (index, production) in grammar.productions.iter().enumerate() {
        production.right.iter().for_each(|symbol| mentions.entry(*symbol).or_default().push(index));
        pending.push((production.right.len(), 1u64));
        ready.extend(production.right.is_empty().then_some(Reverse((1, index))));
    }
    let mut vanishing = BTreeMap::new();
    while let Some(Reverse((length, index))) = ready.pop() {
        let symbol = grammar.productions[index].left;
        vanishing.entry(symbol).or_insert((length, index));
        for user in mentions.remove(&symbol).unwrap_or_default() {
            let (missing, total) = &mut pending[user];
            (*missing, *total) = (*missing - 1, total.saturating_add(length));
            ready.extend((*missing == 0).then_some(Reverse((*total, user))));
        }
    }
    vanishing
}

/// The items of one column that are not taken yet.
#[derive(Default)]
struct Agenda {
    heap: BinaryHeap<Reverse<Item>>,
    shortest: FxHashMap<(u32, u32, u32), u64>,
}

impl Agenda {
    fn offer(&mut self, item: Item) {
        if self.shortest.get(&item.key()).is_none_or(|known| item.length < *known) {
            self.shortest.insert(item.key(), item.length);
            self.heap.push(Reverse(item));
        }
    }

    fn take(&mut self) -> Option<Item> {
        std::iter::from_fn(|| self.heap.pop())
            .map(|Reverse(item)| item)
            .find(|item| self.shortest.get(&item.key()) == Some(&item.length))
    }

    fn predict(&mut self, grammar: &Grammar, symbol: char, column: u32) -> u64 {
        let productions = grammar.rewriting.get(&symbol).map_or(&[][..], Vec::as_slice);
        for &production in productions {
            self.offer(Item {
                origin: Reverse(column),
                length: 1,
                production: production as u32,
                dot: 0,
                previous: 0,
                child: None,
            });
        }
        productions.len() as u64
    }
}

pub async fn shortest(grammar: &Grammar, budget: &mut Budget) -> Result<Option<Derivation>> {
    let vanishing = vanishing(grammar);
    let start = grammar.start_symbol();
    let mut best = vanishing
        .get(&start)
        .filter(|_| grammar.input.is_empty())
        .map(|(length, _)| (*length, Plan::Vanish(start)));
    let mut items: Vec<Item> = Vec::new();
    // The items of a column that wait for a non-terminal.
    let mut waiting: FxHashMap<(u32, char), Vec<u32>> = FxHashMap::default();
    let mut agenda = Agenda::default();
    agenda.predict(grammar, start, 0);
    for (column, next) in (0..).zip(grammar.input.iter().map(Some).chain([None])) {
        let mut scanned = Agenda::default();
        let mut completed = FxHashSet::default();
        while let Some(item) = agenda.take() {
            let index = items.len() as u32;
            items.push(item);
            let advance = |previous: u32, length: u64, child| {
                let item = items[previous as usize];
                Item {
                    length: item.length.saturating_add(length),
                    dot: item.dot + 1,
                    previous,
                    child,
                    ..item
                }
            };
            let production = &grammar.productions[item.production as usize];
            let mut offers = 0;
            match production.right.get(item.dot as usize) {
                Some(&symbol) if grammar.rewriting.contains_key(&symbol) => {
                    let waiters = waiting.entry((column, symbol)).or_default();
                    waiters.push(index);
                    if waiters.len() == 1 {
                        offers = agenda.predict(grammar, symbol, column);
                    }
                    if let Some((length, _)) = vanishing.get(&symbol) {
                        agenda.offer(advance(index, *length, Some(Plan::Vanish(symbol))));
                    }
                }
                Some(terminal) if Some(terminal) == next => scanned.offer(advance(index, 0, None)),
                None if item.origin.0 < column && completed.insert((item.origin.0, production.left)) => {
                    for &waiter in waiting.get(&(item.origin.0, production.left)).into_iter().flatten() {
                        agenda.offer(advance(waiter, item.length, Some(Plan::Item(index))));
                        offers += 1;
                    }
                    if next.is_none() && (item.origin.0, production.left) == (0, start) {
                        best = Some((item.length, Plan::Item(index)));
                    }
                }
                _ => {}
            }
            let slice = budget.work_left() / WORK_PER_SLICE;
            budget.charge(ITEM_WORK + OFFER_WORK * offers)?;
            limits::MEMORY.check(items.len() * ITEM_BYTES)?;
            if budget.work_left() / WORK_PER_SLICE != slice {
                pause().await;
            }
        }
        agenda = scanned;
    }
    let Some((length, root)) = best else { return Ok(None) };
    LENGTH.check(usize::try_from(length).unwrap_or(usize::MAX))?;
    Ok(Some(Derivation { length, root, items, vanishing }))
}
