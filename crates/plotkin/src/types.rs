//! Types, interned: equal types have one id, so comparing them takes no time however large they are.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use semlab_base::{Result, limits};

use crate::ast::{Names, Sort, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TypeId(u32);

impl TypeId {
    pub const INT: Self = Self(0);
    pub const BOOL: Self = Self(1);
    pub const COMMAND: Self = Self(2);
    /// Stands where an error has been reported, and agrees with every type.
    pub const UNKNOWN: Self = Self(3);

    pub fn is_base(self) -> bool {
        self == Self::INT || self == Self::BOOL
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Int,
    Bool,
    Command,
    Unknown,
    Loc(TypeId),
    Name(TypeId),
    /// `t name`, but not assignable.
    Need(TypeId),
    /// A function, a procedure or a class, as the result is a base type, `Command` or `Environment`.
    Arrow(Vec<TypeId>, TypeId),
    /// Sorted by symbol.
    Environment(Vec<(Symbol, TypeId)>),
}

/// Each type with its plain form: `t` for every `t name`, and `Unknown` if any part is unknown.
#[derive(Clone)]
pub struct Types(IndexMap<Type, TypeId, FxBuildHasher>);

impl Default for Types {
    fn default() -> Self {
        let simple = [Type::Int, Type::Bool, Type::Command, Type::Unknown];
        Self(simple.into_iter().zip((0..).map(TypeId)).collect())
    }
}

enum Pending<'a> {
    Text(&'a str),
    Type(TypeId),
}

impl Types {
    pub fn get(&self, id: TypeId) -> &Type {
        self.0.get_index(id.0 as usize).map_or(&Type::Unknown, |(ty, _)| ty)
    }

    fn plain(&self, id: TypeId) -> TypeId {
        self.0.get_index(id.0 as usize).map_or(TypeId::UNKNOWN, |(_, plain)| *plain)
    }

    pub fn intern(&mut self, ty: Type) -> TypeId {
        if let Some(index) = self.0.get_index_of(&ty) {
            return TypeId(index as u32);
        }
        let mut unknown = false;
        let mut plain_part = |part: &TypeId| {
            unknown |= self.plain(*part) == TypeId::UNKNOWN;
            self.plain(*part)
        };
        let plain = match &ty {
            Type::Name(base) | Type::Need(base) => self.get(*base).clone(),
            Type::Loc(base) => Type::Loc(plain_part(base)),
            Type::Arrow(from, to) => Type::Arrow(from.iter().map(&mut plain_part).collect(), plain_part(to)),
            Type::Environment(entries) => {
                Type::Environment(entries.iter().map(|(name, ty)| (*name, plain_part(ty))).collect())
            }
            simple => simple.clone(),
        };
        let plain = if unknown { Type::Unknown } else { plain };
        let next = TypeId(self.0.len() as u32);
        let plain = *self.0.entry(plain).or_insert(next);
        let entry = self.0.entry(ty);
        let id = TypeId(entry.index() as u32);
        entry.or_insert(plain);
        id
    }

    /// Equal, counting `t name` as `t`.
    pub fn agree(&self, one: TypeId, other: TypeId) -> bool {
        let plain = [self.plain(one), self.plain(other)];
        plain[0] == plain[1] || plain.contains(&TypeId::UNKNOWN)
    }

    /// What a name of this type is as an expression, if it is one.
    pub fn read(&self, id: TypeId) -> Option<TypeId> {
        match self.get(id) {
            Type::Int | Type::Bool | Type::Unknown => Some(id),
            Type::Loc(base) | Type::Name(base) | Type::Need(base) => Some(*base),
            _ => None,
        }
    }

    /// The sort of the body, if this is the type of an abstraction.
    pub fn abstracts(&self, id: TypeId) -> Option<Sort> {
        let Type::Arrow(_, result) = self.get(id) else { return None };
        Some(match self.get(*result) {
            Type::Command => Sort::Command,
            Type::Environment(_) => Sort::Declaration,
            _ => Sort::Expression,
        })
    }

    /// Such as "an int" or "a procedure".
    pub fn noun(&self, id: TypeId) -> String {
        match (self.get(id), self.abstracts(id)) {
            (_, Some(sort)) => format!("a {}", sort.abstraction()),
            (Type::Int, _) => "an int".to_owned(),
            (Type::Bool, _) => "a bool".to_owned(),
            (Type::Loc(_), _) => "a variable".to_owned(),
            (Type::Name(_), _) => "passed by name or by text".to_owned(),
            (Type::Need(_), _) => "passed by need".to_owned(),
            _ => "a module".to_owned(),
        }
    }

    pub fn whole(&self, id: TypeId, names: &Names) -> Result<String> {
        match self.write(id, names, limits::TYPE.most) {
            (text, true) => Ok(text),
            _ => Err(limits::TYPE.passed()),
        }
    }

    pub fn brief(&self, id: TypeId, names: &Names) -> String {
        let (text, whole) = self.write(id, names, 24);
        semlab_base::words::shortened(&if whole { text } else { text + "…" }, 300)
    }

    /// The text of the first `most` parts, and whether that is all.
    fn write(&self, id: TypeId, names: &Names, most: usize) -> (String, bool) {
        use Pending::Text;
        let mut text = String::new();
        let mut parts = 0;
        let mut pending = vec![Pending::Type(id)];
        while let Some(next) = pending.pop() {
            let id = match next {
                Text(piece) => {
                    text += piece;
                    continue;
                }
                Pending::Type(_) if parts == most || text.len() > limits::VALUE.most => return (text, false),
                Pending::Type(id) => id,
            };
            parts += 1;
            let separator = |index: usize| Text(if index == 0 { "" } else { ", " });
            let mut pieces = Vec::new();
            match self.get(id) {
                Type::Int => text += "int",
                Type::Bool => text += "bool",
                Type::Command => text += "command",
                Type::Unknown => text += "?",
                Type::Loc(base) => pieces.extend([Pending::Type(*base), Text(" loc")]),
                Type::Name(base) | Type::Need(base) => pieces.extend([Pending::Type(*base), Text(" name")]),
                Type::Arrow(from, to) => {
                    text += "(";
                    for (index, ty) in from.iter().enumerate() {
                        pieces.extend([separator(index), Pending::Type(*ty)]);
                    }
                    match *to {
                        TypeId::COMMAND => pieces.push(Text(") proc")),
                        to => pieces.extend([Text(") -> "), Pending::Type(to)]),
                    }
                }
                Type::Environment(entries) => {
                    let mut entries: Vec<_> =
                        entries.iter().map(|(name, ty)| (names[*name as usize].as_str(), *ty)).collect();
                    entries.sort_unstable_by_key(|(name, _)| *name);
                    text += "{";
                    for (index, (name, ty)) in entries.into_iter().enumerate() {
                        pieces.extend([separator(index), Text(name), Text(" = "), Pending::Type(ty)]);
                    }
                    pieces.push(Text("}"));
                }
            }
            pending.extend(pieces.into_iter().rev());
        }
        (text, true)
    }
}
