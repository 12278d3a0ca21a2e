//! The state as boxes and arrows. Everything is numbered when it is made and drawn in that order,
//! so the picture stays put. What the running thread uses is found first, so a large state keeps that.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use semlab_base::view::{Column, Diagram, Record, Shape, Slot};
use semlab_base::words;

use crate::ast::{BinderId, ExprKind, ObjectForm};
use crate::machine::data::{Cell, Closure, Content, Control, Ref, Scope, Thread, Value};
use crate::machine::step::Rule;
use crate::machine::{Machine, procedure_parts};
use crate::settings::Scoping;

const MOST_SCOPES: usize = 9;
const MOST_CELLS: usize = 16;
const MOST_CLOSURES: usize = 8;
const MOST_OBJECTS: usize = 6;
const MOST_FIELDS: usize = 10;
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
    objects: BTreeMap<u32, Ref>,
    /// The cells that are drawn inside their objects.
    fields: BTreeSet<u32>,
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
            objects: BTreeMap::new(),
            fields: BTreeSet::new(),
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
        if self.last.rule == Rule::Stop {
            survey.value(self.last.arrived);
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
        self.object(env);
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
            self.object(scope.parent);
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

    /// Does nothing unless `place` is an object.
    fn object(&mut self, place: Ref) {
        let machine = self.machine;
        let Some(object) =
            machine.heap.object(place).filter(|object| !self.objects.contains_key(&object.serial))
        else {
            return;
        };
        if self.objects.len() == MOST_OBJECTS {
            self.incomplete = true;
            return;
        }
        self.objects.insert(object.serial, object.whole);
        for field in self.fields_of(object.whole).into_iter().take(MOST_FIELDS) {
            self.fields.extend(machine.heap.cell(field).map(|cell| cell.serial));
            if let Content::Value(value) = machine.content(field) {
                self.value(value);
            }
        }
    }

    /// Those of the topmost class first; one more than is drawn, if there are more.
    fn fields_of(&self, object: Ref) -> Vec<Ref> {
        let machine = self.machine;
        let layers: Vec<_> = machine.heap.layers(object).collect();
        let fields = layers.into_iter().rev().flat_map(|(place, layer)| {
            machine.program.classes[layer.class]
                .fields
                .keys()
                .filter_map(move |&field| machine.find(place, field))
        });
        fields.take(MOST_FIELDS + 1).collect()
    }

    fn value(&mut self, value: Value) {
        for held in self.references_in(value) {
            if let Value::Object(object) = held {
                self.object(object);
            }
            let Some(closure) = self.machine.heap.closure(held) else { continue };
            // A method on its way to being called is no value of the program, but its object is.
            if closure.serial == 0 {
                self.object(closure.env);
                continue;
            }
            if self.closures.len() < MOST_CLOSURES {
                self.closures.insert(closure.serial, closure);
                self.waiting.push_back(closure.env);
            }
            self.incomplete |= !self.closures.contains_key(&closure.serial);
        }
    }

    /// The value itself if it is a closure or an object, or the first few in a list.
    fn references_in(&self, value: Value) -> Vec<Value> {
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
                Some(held @ (Value::Closure(_) | Value::Object(_))) => found.push(held),
                Some(_) => {}
                None => break,
            }
        }
        found.truncate(4);
        found
    }

    fn drawn(&self, current: Ref) -> Diagram {
        let objects = self.objects.values().map(|&object| self.object_record(object, current));
        let closures = self.closures.values().map(|closure| self.closure_record(closure));
        let cells = self.cells.values().filter(|cell| !self.fields.contains(&cell.serial));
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
                column("Cells", cells.map(|cell| self.cell_record(cell)).collect()),
                column(
                    if self.machine.program.is_oo() { "Objects and closures" } else { "Closures" },
                    objects.chain(closures).collect(),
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
            (_, ExprKind::Object { form: ObjectForm::Send(method) | ObjectForm::Super(method), .. }) => {
                words::shortened(&program[method.symbol], 12)
            }
            (_, ExprKind::Object { .. }) => "initialize".to_owned(),
            _ => program.source.excerpt(program[scope.maker].span, 18),
        };
        let name_slot = |binder: BinderId| {
            let name = words::shortened(&machine.binder_name(binder), 14);
            let cell =
                machine.find(scope.names, program[binder].symbol).and_then(|place| machine.heap.cell(place));
            match cell.filter(|_| self.visible.contains(&(scope.serial, binder))) {
                Some(cell) => {
                    let drawn = self.cells.contains_key(&cell.serial) || self.fields.contains(&cell.serial);
                    pointer(name, "cell", cell.serial, drawn)
                }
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
        let (shape, slots) = match cell.content {
            Content::Empty => (Shape::Dashed, vec![Slot::value("", "empty")]),
            Content::Thunk { expr, env, need, .. } => {
                let label = if need { "need thunk" } else { "name thunk" };
                (
                    Shape::Dashed,
                    vec![
                        Slot::value(label, words::shortened(&machine.code(expr), 32)),
                        self.env_slot("in", env),
                    ],
                )
            }
            Content::Value(value) => {
                let inside =
                    if matches!(value, Value::List(_)) { self.references_in(value) } else { Vec::new() };
                let inside = inside.into_iter().map(|held| self.value_slot("with", held));
                (Shape::Box, [self.value_slot("value", value)].into_iter().chain(inside).collect())
            }
        };
        let record = Record::new(format!("cell{}", cell.serial), format!("cell {}", cell.serial), slots);
        Record { shape, span: Some(machine.program[cell.binder].span), ..record }
    }

    fn object_record(&self, place: Ref, current: Ref) -> Record {
        let machine = self.machine;
        let fields = self.fields_of(place);
        let field_slot = |&field: &Ref| {
            let label = words::shortened(&machine.field_name(field).unwrap_or_default(), 22);
            let slot = match machine.content(field) {
                Content::Value(value) => self.value_slot(&label, value),
                _ => Slot::value(label, "empty"),
            };
            Slot { id: machine.heap.cell(field).map(|cell| format!("cell{}", cell.serial)), ..slot }
        };
        let mut slots: Vec<Slot> = fields.iter().take(MOST_FIELDS).map(field_slot).collect();
        slots.extend((fields.len() > MOST_FIELDS).then(|| Slot::value("…", "more fields")));
        let (name, class) = (
            machine.object_name(place),
            machine.heap.object(place).map(|object| machine.program.class_name(object.class)),
        );
        let title = format!("{name} · {}", words::shortened(class.unwrap_or_default(), 14));
        let current = machine.heap.object(current).is_some_and(|object| object.whole == place);
        Record { current, ..Record::new(name.replace(' ', ""), title, slots) }
    }

    /// An arrow to a closure or an object; any other value as text.
    fn value_slot(&self, label: &str, value: Value) -> Slot {
        let (heap, label) = (&self.machine.heap, label.to_owned());
        let object = if let Value::Object(place) = value { heap.object(place) } else { None };
        match (heap.closure(value), object) {
            (Some(Closure { serial, .. }), _) => {
                pointer(label, "closure", serial, self.closures.contains_key(&serial))
            }
            (_, Some(object)) => {
                pointer(label, "object", object.serial, self.objects.contains_key(&object.serial))
            }
            _ => Slot::value(label, words::shortened(&self.machine.shown(value), 24)),
        }
    }

    fn closure_record(&self, closure: &Closure) -> Record {
        let machine = self.machine;
        let (parameters, body) = procedure_parts(&machine.program, closure.procedure);
        let names: Vec<String> =
            parameters.iter().take(MOST_NAMES).map(|parameter| machine.binder_name(*parameter)).collect();
        let heading = format!("proc({})", words::shortened(&names.join(", "), 18));
        let mut slots = vec![Slot::value(heading, words::shortened(&machine.code(body), 32))];
        slots.extend(
            (machine.settings.scoping == Scoping::Static).then(|| self.env_slot("keeps", closure.env)),
        );
        let record =
            Record::new(format!("closure{}", closure.serial), format!("closure {}", closure.serial), slots);
        Record { shape: Shape::Round, span: Some(machine.program[closure.procedure].span), ..record }
    }

    fn env_slot(&self, label: &str, env: Ref) -> Slot {
        if let Some(object) = self.machine.heap.object(env) {
            let label = format!("{label} {} of", self.machine.program.class_name(object.class));
            return pointer(label, "object", object.serial, self.objects.contains_key(&object.serial));
        }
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
