//! What names denote, and the store.

use std::rc::Rc;

use semlab_base::Span;

use crate::ast::NodeId;
use crate::constant::Constant;
use crate::persistent::{Map, release};
use crate::types::TypeId;

/// An environment as a value, by symbol.
pub type Bindings = Map<Rc<Binding>>;

#[derive(Clone, Default)]
pub struct Environment {
    pub names: Bindings,
    /// Identifies the chain of calls that it belongs to, whatever the toggles.
    pub activation: u64,
}

pub struct Binding {
    /// `None` for a global.
    pub declared: Option<Span>,
    pub denoted: Denoted,
    /// Where a `result` or `valresult` parameter goes on return.
    pub copy_to: Option<Location>,
}

#[derive(Clone)]
pub enum Denoted {
    Constant(Constant),
    Location(Location),
    Abstraction(Rc<Closure>),
    Suspended(Rc<Closure>, Laziness),
    Module(Rc<Bindings>),
    /// An export of a `rec`, to be found in this note once the `rec` is elaborated.
    Recursive(Note),
    /// A free name of an abstraction that had no meaning where the abstraction was declared.
    Nothing,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Laziness {
    Name,
    Text,
    /// The first value goes into this note.
    Need(Note),
}

/// An abstraction or a suspended actual.
pub struct Closure {
    pub node: NodeId,
    pub wrapper: Wrapper,
    /// That of the environment it was made in.
    pub activation: u64,
}

pub enum Wrapper {
    Bare,
    /// `let ρ|V in body`. The whole of ρ is kept, which is quicker than cutting it down.
    Captured(Bindings),
    /// `let rec ρ0 in body`.
    Rec(Note, Rc<Closure>),
}

impl Binding {
    pub fn new(declared: Option<Span>, denoted: Denoted) -> Rc<Self> {
        Rc::new(Self { declared, denoted, copy_to: None })
    }
}

impl Drop for Binding {
    fn drop(&mut self) {
        if let Denoted::Module(_) = self.denoted {
            release(std::mem::replace(&mut self.denoted, Denoted::Nothing));
        }
    }
}

impl Drop for Closure {
    fn drop(&mut self) {
        release(std::mem::replace(&mut self.wrapper, Wrapper::Bare));
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Location(pub u32);

/// Names something that is written once, later, and kept beside the store. So no value is ever
/// changed or part of a cycle, and a copy of the machine shares them all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Note(pub u32);

#[derive(Clone)]
pub enum Cell {
    Holding(Constant),
    Empty(TypeId),
    Disposed,
}

#[derive(Clone, Default)]
pub struct Store {
    pub cells: Map<Cell>,
    /// A constant for call by need, a module for `rec`.
    pub notes: Map<Denoted>,
    locations_used: u32,
    notes_used: u32,
    /// Counts changes to the cells; the views write it as the subscript of σ.
    pub version: u64,
}

impl Store {
    pub fn cell(&self, location: Location) -> &Cell {
        self.cells.get(location.0).unwrap_or(&Cell::Disposed)
    }

    pub fn set(&mut self, location: Location, cell: Cell) {
        self.cells.insert(location.0, cell);
        self.version += 1;
    }

    pub fn allocate(&mut self, ty: TypeId, value: Option<Constant>) -> Location {
        let location = Location(self.locations_used);
        self.locations_used = self.locations_used.wrapping_add(1);
        self.set(location, value.map_or(Cell::Empty(ty), Cell::Holding));
        location
    }

    pub fn new_note(&mut self) -> Note {
        self.notes_used = self.notes_used.wrapping_add(1);
        Note(self.notes_used)
    }

    /// How many locations and notes have been handed out, whichever is more.
    pub fn used(&self) -> usize {
        self.locations_used.max(self.notes_used) as usize
    }

    /// The value of an actual passed by need, once it has one; anything else is itself.
    pub fn kept<'a>(&'a self, denoted: &'a Denoted) -> &'a Denoted {
        match denoted {
            Denoted::Suspended(_, Laziness::Need(note)) => self.notes.get(note.0).unwrap_or(denoted),
            _ => denoted,
        }
    }

    /// What a `rec` exports, once it is elaborated.
    pub fn exports(&self, note: Note) -> Option<&Bindings> {
        match self.notes.get(note.0)? {
            Denoted::Module(exports) => Some(exports),
            _ => None,
        }
    }
}

impl Cell {
    pub fn ty(&self) -> TypeId {
        match self {
            Self::Holding(value) => value.ty(),
            Self::Empty(ty) => *ty,
            Self::Disposed => TypeId::UNKNOWN,
        }
    }
}
