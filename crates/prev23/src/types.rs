//! Types: their structure, sizes, structural equality and printing.

use rustc_hash::FxHashMap;
use semlab_base::words;

use crate::ast::{Atom, Id, Program, Symbol};

pub type TypeId = usize;

pub const VOID: TypeId = Atom::Void as TypeId;
pub const CHAR: TypeId = Atom::Char as TypeId;
pub const INT: TypeId = Atom::Int as TypeId;
pub const BOOL: TypeId = Atom::Bool as TypeId;
/// The type of a phrase whose error has been reported. It fits everywhere, so that one mistake
/// gives one message.
pub const UNKNOWN: TypeId = 4;

/// The size of every scalar, in bytes.
pub const WORD: u64 = 8;
/// Sizes saturate here.
pub const TOO_LARGE: u64 = u64::MAX;

const LONGEST_SHOWN: usize = 80;
/// Types this large stay merged even if they agree only thanks to an earlier error, since
/// comparing them at every use would take quadratic time.
const COSTLY_COMPARISON: usize = 200;

pub enum Type {
    Atomic(Atom),
    Unknown,
    Array { length: u64, element: TypeId },
    Pointer(TypeId),
    Record(Vec<Component>),
    Synonym { declaration: Id, definition: TypeId },
}

#[derive(Clone, Copy)]
pub struct Component {
    pub declaration: Id,
    pub symbol: Symbol,
    pub ty: TypeId,
    pub offset: u64,
}

pub struct Entry {
    pub ty: Type,
    /// The type behind all synonyms.
    pub actual: TypeId,
    pub size: u64,
    /// Towards the representative of the types that are known to be equal to this one.
    parent: TypeId,
    rank: u8,
}

pub struct Types {
    pub entries: Vec<Entry>,
    pointers: FxHashMap<TypeId, TypeId>,
}

pub enum Comparison {
    Equal,
    /// Equal, though these two components have different names.
    Renamed(Id, Id),
    Different,
}

impl Default for Types {
    fn default() -> Self {
        let mut types = Self { entries: Vec::new(), pointers: FxHashMap::default() };
        for ty in Atom::ALL.map(Type::Atomic).into_iter().chain([Type::Unknown]) {
            types.add(ty);
        }
        types.entries[VOID].size = 0;
        types
    }
}

impl Types {
    /// The size and `actual` of an array, a record or a synonym are settled later.
    pub fn add(&mut self, ty: Type) -> TypeId {
        let id = self.entries.len();
        self.entries.push(Entry { ty, actual: id, size: WORD, parent: id, rank: 0 });
        id
    }

    pub fn pointer_to(&mut self, target: TypeId) -> TypeId {
        if let Some(&known) = self.pointers.get(&target) {
            return known;
        }
        let pointer = self.add(Type::Pointer(target));
        self.pointers.insert(target, pointer);
        pointer
    }

    pub fn actual(&self, ty: TypeId) -> TypeId {
        self.entries[ty].actual
    }

    /// Never a synonym.
    pub fn structure(&self, ty: TypeId) -> &Type {
        &self.entries[self.actual(ty)].ty
    }

    pub fn size(&self, ty: TypeId) -> u64 {
        self.entries[ty].size
    }

    pub fn target(&self, pointer: TypeId) -> Option<TypeId> {
        match self.structure(pointer) {
            Type::Pointer(target) => Some(*target),
            _ => None,
        }
    }

    pub fn is_unknown(&self, ty: TypeId) -> bool {
        self.actual(ty) == UNKNOWN
    }

    /// What can be assigned, passed and compared for equality.
    pub fn is_scalar(&self, ty: TypeId) -> bool {
        self.actual(ty) == BOOL || self.is_ordered(ty)
    }

    /// What can be cast and compared for order.
    pub fn is_ordered(&self, ty: TypeId) -> bool {
        matches!(self.structure(ty), Type::Atomic(Atom::Char | Atom::Int) | Type::Pointer(_) | Type::Unknown)
    }

    /// Structural equality. Two types are merged before their parts are compared, which ends the
    /// comparison of recursive types; the merges are kept if they turn out right.
    pub fn compare(&mut self, left: TypeId, right: TypeId) -> Comparison {
        let mut waiting = vec![(left, right)];
        let mut merges = Vec::new();
        let mut comparison = Comparison::Equal;
        let mut proven = true;
        let mut compared = 0;
        while let Some((left, right)) = waiting.pop() {
            compared += 1;
            let (left, right) = (self.actual(left), self.actual(right));
            let classes = (self.representative(left), self.representative(right));
            if classes.0 == classes.1 {
                continue;
            }
            match (&self.entries[left].ty, &self.entries[right].ty) {
                (Type::Unknown, _) | (_, Type::Unknown) => {
                    proven = false;
                    continue;
                }
                (Type::Pointer(left), Type::Pointer(right)) => waiting.push((*left, *right)),
                (Type::Array { length, element }, Type::Array { length: other_length, element: other })
                    if length == other_length =>
                {
                    waiting.push((*element, *other));
                }
                (Type::Record(left), Type::Record(right)) if left.len() == right.len() => {
                    waiting.extend(left.iter().zip(right).map(|(left, right)| (left.ty, right.ty)));
                    if let Some((left, right)) =
                        left.iter().zip(right).find(|pair| pair.0.symbol != pair.1.symbol)
                    {
                        comparison = Comparison::Renamed(left.declaration, right.declaration);
                    }
                }
                _ => {
                    comparison = Comparison::Different;
                    break;
                }
            }
            merges.push(self.merge(classes.0, classes.1));
        }
        if matches!(comparison, Comparison::Different) || (!proven && compared < COSTLY_COMPARISON) {
            merges.into_iter().for_each(|merged| self.entries[merged].parent = merged);
        }
        comparison
    }

    fn representative(&self, mut ty: TypeId) -> TypeId {
        while self.entries[ty].parent != ty {
            ty = self.entries[ty].parent;
        }
        ty
    }

    /// Gives the type that is no longer a representative.
    fn merge(&mut self, left: TypeId, right: TypeId) -> TypeId {
        let (lower, higher) =
            if self.entries[left].rank < self.entries[right].rank { (left, right) } else { (right, left) };
        self.entries[lower].parent = higher;
        self.entries[higher].rank = self.entries[higher].rank.max(self.entries[lower].rank.saturating_add(1));
        lower
    }

    /// As it would be written, with synonyms by name; cut short if it is long.
    pub fn show(&self, program: &Program, ty: TypeId) -> String {
        let mut text = String::new();
        self.write(program, ty, &mut text);
        words::shortened(&text, LONGEST_SHOWN)
    }

    /// Every level writes something first, so the recursion is no deeper than `LONGEST_SHOWN`.
    fn write(&self, program: &Program, ty: TypeId, text: &mut String) {
        if text.len() > LONGEST_SHOWN {
            return;
        }
        match &self.entries[ty].ty {
            Type::Atomic(atom) => *text += atom.keyword(),
            Type::Unknown => *text += "?",
            Type::Synonym { declaration, .. } => *text += &program.declared_name(*declaration),
            Type::Pointer(target) => {
                *text += "^";
                self.write(program, *target, text);
            }
            Type::Array { length, element } => {
                *text += &format!("[{length}]");
                self.write(program, *element, text);
            }
            Type::Record(components) => {
                for (index, component) in components.iter().enumerate() {
                    if text.len() > LONGEST_SHOWN {
                        return;
                    }
                    *text += if index == 0 { "{" } else { ", " };
                    *text += &format!("{}: ", program.declared_name(component.declaration));
                    self.write(program, component.ty, text);
                }
                *text += "}";
            }
        }
    }
}

/// `24 bytes`.
pub fn bytes(size: u64) -> String {
    match size {
        TOO_LARGE => "more than 2^64 bytes".to_owned(),
        _ => format!("{} bytes", words::grouped(size)),
    }
}
