//! The state as boxes and arrows. Everything is numbered when it is made and drawn in that order,
//! so the picture stays put. What the running thread uses is found first, so a large state keeps that.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use semlab_base::view::{Column, Diagram, Record, Shape, Slot};
use semlab_base::words;

use crate::ast::{BinderId, ExprKind};
use crate::machine::data::{Cell, Closure, Content, Control, Ref, Scope, Thread, Value};
use crate::machine::step::Rule;
use crate::machine::{Machine, procedure_parts};
use crate::settings::Scoping;

const MOST_SCOPES: usize = 9;
const MOST_CELLS: usize = 16;
const MOST_CLOSURES: usize = 8;
const MOST_NAMES: usize = 8;
/// How many frames, threads, list items and scopes are searched at most.
const SEARCHED_FRAMES: usize = 200;
const SEARCHED_THREADS: usize = 16;
const SEARCHED_ITEMS: usize = 24;
const SEARCHED_SCOPES: usize = 20_000;
/// Further out than this, a scope whose names are all shadowed is not drawn.
const NEAR_SCOPES: usize = 4;

struct Survey<'a> {
    machine: &'a Machine,
    /// Environments that something can still evaluate in.
    waiting: VecDeque<Ref>,
    seen: BTreeSet<Ref>,
    scopes: BTreeMap<u32, Scope>,
    /// The names of each scope that are not shadowed in every such environment.
    visible: BTreeSet<(u32, BinderId)>,
    cells: BTreeMap<u32, Cell>,
    closures: BTreeMap<u32, Closure>,
    searched: usize,
    incomplete: bool,
}

impl Machine {
    pub(super) fn diagram(&self) -> Diagram {
        let current = if let Control::Evaluate(_, env) = self.thread.control { env } else { self.last.env };
        let mut survey = Survey {
            machine: self,
            waiting: VecDeque::new(),
            seen: BTreeSet::new(),
            scopes: BTreeMap::new(),
            visible: BTreeSet::new(),
            cells: BTreeMap::new(),
            closures: BTreeMap::new(),
            searched: 0,
            incomplete: self.threads.len() > SEARCHED_THREADS,
        };
        if let Rule::Read(place)
        | Rule::Force(place)
        | Rule::Set(place)
        | Rule::Remember(place, _)
        | Rule::CopyBack(place, _) = self.last.rule
        {
            survey.cell(place);
        }
        survey.waiting.push_front(current);
        survey.finish();
        for thread in [&self.thread].into_iter().chain(self.live_threads().take(SEARCHED_THREADS)) {
            survey.thread(thread);
        }
        survey.drawn(current)
    }
}

impl Survey<'_> {
    fn thread(&mut self, thread: &Thread) {
        let heap = &self.machine.heap;
        match thread.control {
            Control::Evaluate(_, env) => self.waiting.push_back(env),
            Control::Return(value) => self.value(value),
            Control::Ended => {}
        }
        self.incomplete |= thread.depth as usize > SEARCHED_FRAMES;
        for frame in heap.frames(thread.continuation).take(SEARCHED_FRAMES) {
            self.waiting.push_back(frame.env);
            self.cell(frame.held);
            heap.items(frame.held).take(SEARCHED_ITEMS).for_each(|value| self.value(value));
            self.finish();
        }
        self.finish();
    }

    fn finish(&mut self) {
        while let Some(env) = self.waiting.pop_front() {
            if self.seen.insert(env) {
                self.environment(env);
            }
        }
    }

    fn environment(&mut self, env: Ref) {
        let machine = self.machine;
        let chain = std::iter::successors(machine.heap.scope(env), |scope| machine.heap.scope(scope.parent));
        for (distance, scope) in chain.enumerate() {
            self.searched += 1;
            if self.searched > SEARCHED_SCOPES && distance >= NEAR_SCOPES {
                self.incomplete = true;
                return;
            }
            let in_sight = |binder: BinderId| {
                let symbol = machine.program[binder].symbol;
                let place = machine
                    .find(scope.names, symbol)
                    .filter(|place| machine.binder(*place) == Some(binder))?;
                (machine.find(env, symbol) == Some(place)).then_some((binder, place))
            };
            let names: Vec<_> = machine.binders(scope.owner).take(MOST_NAMES).filter_map(in_sight).collect();
            if names.is_empty() && distance >= NEAR_SCOPES {
                continue;
            }
            if self.scopes.len() == MOST_SCOPES && !self.scopes.contains_key(&scope.serial) {
                self.incomplete = true;
                return;
            }
            self.scopes.insert(scope.serial, *scope);
            for (binder, place) in names {
                self.visible.insert((scope.serial, binder));
                self.cell(place);
            }
        }
    }

    fn cell(&mut self, place: Ref) {
        let Some(cell) = self.machine.heap.cell(place).filter(|cell| !self.cells.contains_key(&cell.serial))
        else {
            return;
        };
        if self.cells.len() == MOST_CELLS {
            self.incomplete = true;
            return;
        }
        self.cells.insert(cell.serial, *cell);
        match cell.content {
            Content::Value(value) => self.value(value),
            Content::Thunk { env, .. } => self.waiting.push_back(env),
            Content::Empty => {}
        }
    }

    fn value(&mut self, value: Value) {
        for closure in self.closures_in(value) {
            if self.closures.len() < MOST_CLOSURES {
                self.closures.insert(closure.serial, closure);
                self.waiting.push_back(closure.env);
            }
            self.incomplete |= !self.closures.contains_key(&closure.serial);
        }
    }

    /// The value itself if it is a closure, or the first few in a list.
    fn closures_in(&self, value: Value) -> Vec<Closure> {
        let heap = &self.machine.heap;
        let mut found = Vec::new();
        let mut waiting = vec![value];
        for _ in 0..SEARCHED_ITEMS {
            match waiting.pop() {
                Some(Value::List(list)) => {
                    waiting.extend(
                        heap.split(list).into_iter().flat_map(|(first, rest)| [Value::List(rest), first]),
                    );
                }
                Some(other) => found.extend(heap.closure(other)),
                None => break,
            }
        }
        found.truncate(4);
        found
    }

    fn drawn(&self, current: Ref) -> Diagram {
        let current = self.machine.heap.scope(current).map(|scope| scope.serial);
        let scopes = self
            .scopes
            .values()
            .map(|scope| Record { current: Some(scope.serial) == current, ..self.scope_record(scope) });
        let column = |title: &str, records: Vec<Record>| Column { title: title.to_owned(), records };
        Diagram {
            label: "Environments and store".to_owned(),
            columns: vec![
                column("Environments", scopes.collect()),
                column("Cells", self.cells.values().map(|cell| self.cell_record(cell)).collect()),
                column(
                    "Closures",
                    self.closures.values().map(|closure| self.closure_record(closure)).collect(),
                ),
            ],
            omitted: self
                .incomplete
                .then(|| "The state is large: only what is nearest to this step is drawn.".to_owned()),
        }
    }

    fn scope_record(&self, scope: &Scope) -> Record {
        let machine = self.machine;
        let program = &machine.program;
        let maker = match (&program[scope.owner].kind, &program[scope.maker].kind) {
            (ExprKind::Let { recursive: true, .. }, _) => "letrec".to_owned(),
            (ExprKind::Let { .. }, _) => "let".to_owned(),
            (_, ExprKind::Throw(_) | ExprKind::Operation { .. }) => "handler".to_owned(),
            _ => program.source.excerpt(program[scope.maker].span, 12),
        };
        let name_slot = |binder: BinderId| {
            let name = words::shortened(&machine.binder_name(binder), 14);
            let cell =
                machine.find(scope.names, program[binder].symbol).and_then(|place| machine.heap.cell(place));
            match cell.filter(|_| self.visible.contains(&(scope.serial, binder))) {
                Some(cell) => pointer(name, "cell", cell.serial, self.cells.contains_key(&cell.serial)),
                None => Slot::value(name, "shadowed"),
            }
        };
        let mut slots: Vec<Slot> = machine.binders(scope.owner).take(MOST_NAMES).map(name_slot).collect();
        let more = machine.binders(scope.owner).count().saturating_sub(MOST_NAMES);
        slots.extend((more > 0).then(|| Slot::value("…", format!("{more} more"))));
        slots.extend((!scope.parent.is_none()).then(|| self.env_slot("extends", scope.parent)));
        let title = format!("env {} · {maker}", scope.serial);
        Record {
            span: Some(program[scope.maker].span),
            ..Record::new(format!("env{}", scope.serial), title, slots)
        }
    }

    fn cell_record(&self, cell: &Cell) -> Record {
        let machine = self.machine;
        let to_closure = |label: &str, closure: &Closure| {
            pointer(label.to_owned(), "closure", closure.serial, self.closures.contains_key(&closure.serial))
        };
        let (shape, slots) = match cell.content {
            Content::Empty => (Shape::Dashed, vec![Slot::value("", "empty")]),
            Content::Thunk { expr, env, need, .. } => {
                let label = if need { "need thunk" } else { "name thunk" };
                (
                    Shape::Dashed,
                    vec![
                        Slot::value(label, words::shortened(&machine.code(expr), 18)),
                        self.env_slot("in", env),
                    ],
                )
            }
            Content::Value(value) => match machine.heap.closure(value) {
                Some(closure) => (Shape::Box, vec![to_closure("value", &closure)]),
                None => {
                    let text = Slot::value("value", words::shortened(&machine.shown(value), 24));
                    let closures = self.closures_in(value);
                    (
                        Shape::Box,
                        [text]
                            .into_iter()
                            .chain(closures.iter().map(|closure| to_closure("with", closure)))
                            .collect(),
                    )
                }
            },
        };
        let record = Record::new(format!("cell{}", cell.serial), format!("cell {}", cell.serial), slots);
        Record { shape, span: Some(machine.program[cell.binder].span), ..record }
    }

    fn closure_record(&self, closure: &Closure) -> Record {
        let machine = self.machine;
        let (parameters, body) = procedure_parts(&machine.program, closure.procedure);
        let names: Vec<String> =
            parameters.iter().take(MOST_NAMES).map(|parameter| machine.binder_name(*parameter)).collect();
        let heading = format!("proc({})", words::shortened(&names.join(", "), 12));
        let mut slots = vec![Slot::value(heading, words::shortened(&machine.code(body), 14))];
        slots.extend(
            (machine.settings.scoping == Scoping::Static).then(|| self.env_slot("keeps", closure.env)),
        );
        let record =
            Record::new(format!("closure{}", closure.serial), format!("closure {}", closure.serial), slots);
        Record { shape: Shape::Round, span: Some(machine.program[closure.procedure].span), ..record }
    }

    fn env_slot(&self, label: &str, env: Ref) -> Slot {
        match self.machine.heap.scope(env) {
            Some(scope) => {
                pointer(label.to_owned(), "env", scope.serial, self.scopes.contains_key(&scope.serial))
            }
            None => Slot::value(label, "empty env"),
        }
    }
}

/// An arrow to a record that is drawn, or else its name.
fn pointer(label: String, kind: &str, serial: u32, drawn: bool) -> Slot {
    if drawn {
        Slot::arrow(label, format!("{kind}{serial}"))
    } else {
        Slot::value(label, format!("{kind} {serial}"))
    }
}
