//! Prints what a run has made of a phrase: the focus inside its frames, environments and stores.

use std::collections::BTreeSet;
use std::rc::Rc;

use semlab_base::view::Text;

use super::{LONGEST_LIST, Level, Printer, Shown};
use crate::ast::{NodeId, Phrase, Symbol};
use crate::rules::{
    Binding, Bindings, Cell, Closure, Denoted, Focus, Frame, Hole, Location, Note, Passing, Store, Terminal,
    Thread, Wrapper,
};

/// Only the innermost frames of a deep configuration are printed.
const MOST_FRAMES: usize = 12;
const MOST_CELLS: usize = 8;

impl Printer<'_> {
    /// The phrase inside the outermost `from` frames, with the part inside `marked` frames marked.
    pub fn thread(&self, thread: &Thread, store: &Store, from: usize, marked: Option<usize>) -> Text {
        self.left.set(self.room);
        self.within_frames(thread, store, from, marked, true).text
    }

    fn within_frames(
        &self,
        thread: &Thread,
        store: &Store,
        from: usize,
        marked: Option<usize>,
        refill: bool,
    ) -> Shown {
        let mark = |shown: Shown, depth: usize| if marked == Some(depth) { shown.marked() } else { shown };
        let mut depth = thread.context.len();
        let mut shown = mark(self.focus(&thread.focus, store), depth);
        let most = if refill { MOST_FRAMES } else { MOST_FRAMES / 3 };
        for (distance, frame) in thread.context.iter().take(depth.saturating_sub(from).min(most)).enumerate()
        {
            if refill {
                self.left.set(self.room / (1 + distance / 2));
            }
            depth -= 1;
            shown = mark(self.frame(frame, shown, store), depth);
        }
        if depth > from { Shown::atom("⋯ (").part(shown, Level::Private).sign(") ⋯") } else { shown }
    }

    fn focus(&self, focus: &Focus, store: &Store) -> Shown {
        match focus {
            Focus::Phrase(node, instance) => self.phrase(*node, &self.instance(*node, instance.as_deref())),
            Focus::Passing(passing) => self.passing(passing, None, store),
            Focus::Unwinding(_, closure, _) => self.body(closure, store),
            Focus::Parallel(node, sides) if self.has_room() => {
                let sides = sides.0.iter().map(|side| self.within_frames(side, store, 0, None, false));
                self.phrase(*node, &self.program[*node].parts().into_iter().zip(sides).collect::<Vec<_>>())
            }
            Focus::Parallel(..) => Shown::atom("…"),
            Focus::Terminal(terminal) => self.terminal(terminal, store),
        }
    }

    fn frame(&self, frame: &Frame, inside: Shown, store: &Store) -> Shown {
        let (node, sort) = (frame.node, frame.sort(self.program));
        let filled = |parts: Vec<Option<Shown>>| {
            let moved = self.program[node].parts().into_iter().zip(parts);
            self.phrase(node, &moved.filter_map(|(part, shown)| Some((part, shown?))).collect::<Vec<_>>())
        };
        match &frame.hole {
            Hole::First | Hole::Instance | Hole::Rec(_) | Hole::Premise(None) => filled(vec![Some(inside)]),
            Hole::Premise(Some(instance)) => filled(vec![Some(self.environment(instance)), Some(inside)]),
            Hole::Second(first) => filled(vec![Some(self.terminal(first, store)), Some(inside)]),
            Hole::RightFirst => filled(vec![None, Some(inside)]),
            Hole::Iteration => Shown::sequence(inside, Level::Open, self.phrase(node, &[])),
            Hole::Actual(passing) => self.passing(passing, Some(inside), store),
            Hole::Arguments(closure) => Shown::scoped(sort, inside, self.body(closure, store)),
            Hole::Use(..) => inside,
            _ => Shown::scoped(sort, self.extension(frame, store).unwrap_or(Shown::atom("{}")), inside),
        }
    }

    /// What the frame adds to the environment of its hole.
    pub fn extension(&self, frame: &Frame, store: &Store) -> Option<Shown> {
        Some(match &frame.hole {
            Hole::Second(_)
                if matches!(
                    self.program[frame.node],
                    Phrase::Compound(crate::ast::Joint::Simultaneous, ..)
                ) =>
            {
                return None;
            }
            Hole::Second(Terminal::Environment(bindings)) | Hole::Formals(_, bindings) => {
                self.environment(bindings)
            }
            Hole::Unwound(note) => self.exports(*note, store),
            Hole::Captured(closure) => self.captured(closure),
            _ => return None,
        })
    }

    fn instance(&self, node: NodeId, instance: Option<&Bindings>) -> Vec<(NodeId, Shown)> {
        self.program[node]
            .instance()
            .zip(instance.map(|instance| self.environment(instance)))
            .into_iter()
            .collect()
    }

    fn passing(&self, passing: &Passing, moving: Option<Shown>, store: &Store) -> Shown {
        let actuals = self.program[passing.node].actuals();
        let ready: Vec<&Denoted> = passing.ready.iter().collect();
        let ready = ready.into_iter().rev().take(LONGEST_LIST).map(|actual| self.actual(actual, store));
        let moved: Vec<_> = actuals.iter().copied().zip(ready.chain(moving)).collect();
        self.binding(self.program[passing.owner].formals(), actuals, &moved)
    }

    fn terminal(&self, terminal: &Terminal, store: &Store) -> Shown {
        match terminal {
            Terminal::Value(value) => self.actual(value, store),
            Terminal::Environment(bindings) => self.environment(bindings),
            Terminal::Store => Shown::atom("✓"),
        }
    }

    fn actual(&self, actual: &Denoted, store: &Store) -> Shown {
        match actual {
            Denoted::Suspended(closure, _) => self.body(closure, store),
            other => self.denoted(other),
        }
    }

    /// A closure's body in its wrappers.
    fn body(&self, closure: &Closure, store: &Store) -> Shown {
        let body = closure.body(self.program);
        let sort = self.program[body].sort();
        match &closure.wrapper {
            Wrapper::Bare => self.phrase(body, &[]),
            Wrapper::Captured(_) => Shown::scoped(sort, self.captured(closure), self.phrase(body, &[])),
            Wrapper::Rec(note, inner) if self.has_room() => {
                let head = Shown::new(Level::Open).word("rec ").part(self.exports(*note, store), Level::Atom);
                Shown::scoped(sort, head, self.body(inner, store))
            }
            Wrapper::Rec(..) => Shown::atom("…"),
        }
    }

    /// `ρ|V`.
    fn captured(&self, closure: &Closure) -> Shown {
        let Wrapper::Captured(names) = &closure.wrapper else { return Shown::atom("{}") };
        let free = self.setup.checked.free_names(closure.node).iter();
        self.entries(free.filter_map(|&symbol| Some((symbol, names.get(symbol)?))))
    }

    fn exports(&self, note: Note, store: &Store) -> Shown {
        store.exports(note).map_or(Shown::atom("{…}"), |exports| self.environment(exports))
    }

    pub fn environment(&self, bindings: &Bindings) -> Shown {
        self.entries(bindings.iter())
    }

    fn entries<'b>(&self, entries: impl Iterator<Item = (Symbol, &'b Rc<Binding>)>) -> Shown {
        let meaningful = entries
            .filter(|(_, binding)| !matches!(binding.denoted, Denoted::Recursive(_) | Denoted::Nothing));
        let mut entries: Vec<_> = meaningful.take(LONGEST_LIST + 1).collect();
        entries.sort_unstable_by_key(|(symbol, _)| self.program.name(*symbol));
        let entry = |index: usize| {
            let (symbol, binding) = entries[index];
            Shown::atom(&format!("{} = ", self.name(symbol)))
                .part(self.denoted(&binding.denoted), Level::Private)
        };
        Shown::atom("{").list(entries.len(), entry).sign("}")
    }

    pub fn denoted(&self, denoted: &Denoted) -> Shown {
        match denoted {
            Denoted::Constant(constant) => Shown::atom(&constant.brief()),
            Denoted::Location(location) => Shown::atom(&self.location(*location)),
            Denoted::Abstraction(closure) => Shown::atom("λ")
                .part(self.formals(self.program[closure.node].formals()), Level::Atom)
                .sign(".…"),
            Denoted::Suspended(closure, _) => {
                Shown::atom("‹").part(self.phrase(closure.node, &[]), Level::Private).sign("›")
            }
            Denoted::Module(exports) if self.has_room() => self.environment(exports),
            Denoted::Module(_) => Shown::atom("{…}"),
            Denoted::Recursive(_) | Denoted::Nothing => Shown::atom("hidden"),
        }
    }

    /// A global's location is `ℓx`; the others are numbered.
    pub fn location(&self, location: Location) -> String {
        let name = self.setup.location_name(location);
        if name.starts_with('ℓ') {
            name
        } else {
            format!("ℓ{}", semlab_base::words::shortened(&name, super::LONGEST_NAME))
        }
    }

    /// The globals' locations, and those that the names in scope denote.
    pub fn visible_locations(&self, thread: &Thread, most: usize) -> Vec<Location> {
        let mut locations: BTreeSet<Location> =
            (0..self.setup.globals.len().min(most)).map(|global| Location(global as u32)).collect();
        let mut environments = vec![&thread.environment.names];
        if let Focus::Terminal(Terminal::Environment(bindings)) = &thread.focus {
            environments.push(bindings);
        }
        for frame in thread.context.iter().take(MOST_FRAMES) {
            environments.push(&frame.environment.names);
            if let Hole::Second(Terminal::Environment(bindings)) | Hole::Formals(_, bindings) = &frame.hole {
                environments.push(bindings);
            }
        }
        for binding in environments.into_iter().flat_map(|names| names.values().take(64)) {
            let exported = if let Denoted::Module(exports) = &binding.denoted {
                Some(exports.values().take(most))
            } else {
                None
            };
            for binding in exported.into_iter().flatten().chain([binding]) {
                if let Denoted::Location(location) = binding.denoted {
                    locations.insert(location);
                }
            }
        }
        locations.into_iter().take(most).collect()
    }

    /// The part of the store that the configuration can see, and the cell just written.
    pub fn store(&self, thread: &Thread, store: &Store, written: Option<Location>) -> Text {
        let mut locations = self.visible_locations(thread, MOST_CELLS + 1);
        let cut = locations.len() > MOST_CELLS;
        locations.truncate(MOST_CELLS);
        locations.extend(written.filter(|written| !locations.contains(written)));
        let mut cells = locations
            .into_iter()
            .filter_map(|location| {
                let name =
                    semlab_base::words::shortened(&self.setup.location_name(location), super::LONGEST_NAME);
                let Cell::Holding(value) = store.cell(location) else { return None };
                Some(format!("{name} = {}", value.brief()))
            })
            .collect::<Vec<_>>();
        cells.extend(cut.then(|| "…".to_owned()));
        Text::code(format!("{{{}}}", cells.join(", ")))
    }
}
