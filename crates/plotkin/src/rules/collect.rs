//! Drops the locations and notes that nothing can reach, and measures what is left.

use rustc_hash::FxHashSet;
use semlab_base::limits::{self, Limit};

use super::*;
use crate::constant::Constant;
use crate::persistent::{Map, Trie};

/// Work between collections. A unit of work allocates a few bytes at most.
pub const LEAST_INTERVAL: u64 = 4_000_000;
const LONGEST_INTERVAL: u64 = 400_000_000;
const LOCATIONS: Limit = Limit::new("locations", 4_000_000_000, "The run has used more than", "locations");

/// Sizes on a 64-bit machine, so that every build stops at the same place.
const FRAME_BYTES: usize = 160;
const NODE_BYTES: usize = 96;

enum Reached<'m> {
    Thread(&'m Thread),
    Frames(&'m List<Frame>),
    Names(&'m Trie<Rc<Binding>>),
    Denoted(&'m Denoted),
    Closure(&'m Rc<Closure>),
    Note(Note),
}

struct Tracer<'m> {
    store: &'m Store,
    waiting: Vec<Reached<'m>>,
    /// Addresses of the shared things already seen.
    seen: FxHashSet<usize>,
    cells: Map<Cell>,
    notes: Map<Denoted>,
    bytes: usize,
}

impl Rules {
    pub(super) fn collect_if_due(&mut self) -> Result<()> {
        if self.budget.work_left() >= self.collect_below {
            return Ok(());
        }
        let mut tracer = Tracer {
            store: &self.store,
            waiting: vec![Reached::Thread(&self.thread)],
            seen: FxHashSet::default(),
            cells: Map::default(),
            notes: Map::default(),
            bytes: 0,
        };
        (0..self.setup.globals.len()).for_each(|global| tracer.location(Location(global as u32)));
        for fork in self.forks.iter() {
            tracer.waiting.push(Reached::Thread(&fork.parent));
            tracer.waiting.extend(fork.left.as_ref().map(|(left, _)| Reached::Thread(left)));
        }
        while let Some(next) = tracer.waiting.pop() {
            tracer.follow(next);
        }
        let Tracer { cells, notes, bytes, .. } = tracer;
        (self.store.cells, self.store.notes) = (cells, notes);
        limits::MEMORY.check(bytes)?;
        LOCATIONS.check(self.store.used())?;
        self.budget.charge(bytes as u64)?;
        let interval = (8 * bytes as u64).clamp(LEAST_INTERVAL, LONGEST_INTERVAL);
        self.collect_below = self.budget.work_left().saturating_sub(interval);
        Ok(())
    }
}

impl<'m> Tracer<'m> {
    fn is_new<T>(&mut self, shared: &Rc<T>, bytes: usize) -> bool {
        let new = Rc::strong_count(shared) == 1 || self.seen.insert(Rc::as_ptr(shared).addr());
        self.bytes = self.bytes.saturating_add(if new { bytes } else { 0 });
        new
    }

    fn follow(&mut self, reached: Reached<'m>) {
        match reached {
            Reached::Thread(thread) => {
                self.bytes = self.bytes.saturating_add(FRAME_BYTES);
                self.waiting.push(Reached::Frames(&thread.context));
                self.names(&thread.environment.names);
                self.focus(&thread.focus);
            }
            Reached::Frames(frames) => {
                if let Some(link) = frames.link().filter(|link| self.is_new(link, FRAME_BYTES)) {
                    self.waiting.push(Reached::Frames(&link.rest));
                    self.names(&link.item.environment.names);
                    self.hole(&link.item.hole);
                }
            }
            Reached::Names(Trie::Branch(branches)) if self.is_new(branches, NODE_BYTES) => {
                self.waiting.extend(branches.iter().map(Reached::Names));
            }
            Reached::Names(Trie::Leaf(_, binding)) => self.binding(binding),
            Reached::Names(_) => {}
            Reached::Denoted(denoted) => self.denoted(denoted),
            Reached::Closure(closure) if self.is_new(closure, NODE_BYTES) => match &closure.wrapper {
                Wrapper::Bare => {}
                Wrapper::Captured(names) => self.names(names),
                Wrapper::Rec(note, inner) => {
                    self.waiting.extend([Reached::Note(*note), Reached::Closure(inner)])
                }
            },
            Reached::Closure(_) => {}
            Reached::Note(note) => {
                if let Some(noted) = self.store.notes.get(note.0).filter(|_| self.notes.get(note.0).is_none())
                {
                    self.notes.insert(note.0, noted.clone());
                    self.bytes = self.bytes.saturating_add(NODE_BYTES);
                    self.denoted(noted);
                }
            }
        }
    }

    fn focus(&mut self, focus: &'m Focus) {
        match focus {
            Focus::Phrase(_, instance) => instance.iter().for_each(|names| self.names(names)),
            Focus::Passing(passing) => self.passing(passing),
            Focus::Unwinding(_, closure, formals) => {
                self.waiting.push(Reached::Closure(closure));
                self.names(formals);
            }
            Focus::Parallel(_, sides) if self.is_new(sides, 0) => {
                self.waiting.extend(sides.0.iter().map(Reached::Thread))
            }
            Focus::Parallel(..) => {}
            Focus::Terminal(terminal) => self.terminal(terminal),
        }
    }

    fn hole(&mut self, hole: &'m Hole) {
        match hole {
            Hole::First | Hole::RightFirst | Hole::Iteration | Hole::Instance => {}
            Hole::Second(terminal) => self.terminal(terminal),
            Hole::Premise(instance) => instance.iter().for_each(|names| self.names(names)),
            Hole::Rec(note) | Hole::Unwound(note) => self.waiting.push(Reached::Note(*note)),
            Hole::Actual(passing) => self.passing(passing),
            Hole::Arguments(closure) | Hole::Captured(closure) => {
                self.waiting.push(Reached::Closure(closure))
            }
            Hole::Formals(closure, formals) => {
                self.waiting.push(Reached::Closure(closure));
                self.names(formals);
            }
            Hole::Use(binding, _) => self.binding(binding),
        }
    }

    fn terminal(&mut self, terminal: &'m Terminal) {
        match terminal {
            Terminal::Value(denoted) => self.denoted(denoted),
            Terminal::Environment(names) => self.names(names),
            Terminal::Store => {}
        }
    }

    fn passing(&mut self, passing: &'m Passing) {
        self.bytes = self.bytes.saturating_add(NODE_BYTES * passing.ready.len());
        self.waiting.extend(passing.ready.iter().map(Reached::Denoted));
    }

    fn names(&mut self, names: &'m Bindings) {
        self.waiting.push(Reached::Names(&names.root));
    }

    fn binding(&mut self, binding: &'m Rc<Binding>) {
        if self.is_new(binding, NODE_BYTES) {
            binding.copy_to.into_iter().for_each(|target| self.location(target));
            self.denoted(&binding.denoted);
        }
    }

    fn denoted(&mut self, denoted: &'m Denoted) {
        match denoted {
            Denoted::Constant(constant) => self.constant(constant),
            Denoted::Location(location) => self.location(*location),
            Denoted::Suspended(closure, Laziness::Need(note)) => {
                self.waiting.extend([Reached::Closure(closure), Reached::Note(*note)]);
            }
            Denoted::Abstraction(closure) | Denoted::Suspended(closure, _) => {
                self.waiting.push(Reached::Closure(closure))
            }
            Denoted::Module(exports) => self.names(exports),
            Denoted::Recursive(note) => self.waiting.push(Reached::Note(*note)),
            Denoted::Nothing => {}
        }
    }

    fn location(&mut self, location: Location) {
        if self.cells.get(location.0).is_none() {
            let cell = self.store.cell(location);
            self.cells.insert(location.0, cell.clone());
            self.bytes = self.bytes.saturating_add(2 * NODE_BYTES);
            if let Cell::Holding(constant) = cell {
                self.constant(constant);
            }
        }
    }

    fn constant(&mut self, constant: &Constant) {
        if let Constant::Large(number) = constant {
            self.is_new(number, constant.bits() / 8);
        }
    }
}
