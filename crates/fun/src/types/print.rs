//! Spelling types. One printer gives each variable one name.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use semlab_base::{Result, limits, words};

use super::Declared;
use super::store::{Restriction, Shape, Store, Type};
use super::units::{Term, UnitVariable};
use crate::unit;

pub struct Printer<'s> {
    pub store: &'s mut Store,
    /// Reads types as they were after this many recorded steps, with variables under their numbers.
    after: Option<usize>,
    /// In order of first appearance.
    variables: IndexSet<Type, FxBuildHasher>,
    unit_variables: IndexSet<UnitVariable, FxBuildHasher>,
}

enum Piece {
    Type(Type),
    Text(&'static str),
}

impl<'s> Printer<'s> {
    pub fn new(store: &'s mut Store) -> Self {
        Self { store, after: None, variables: IndexSet::default(), unit_variables: IndexSet::default() }
    }

    pub fn after(store: &'s mut Store, steps: usize) -> Self {
        Self { after: Some(steps), ..Self::new(store) }
    }

    pub fn whole(&mut self, ty: Type) -> Result<String> {
        self.spell(ty, usize::MAX)
    }

    /// Cut to `most` characters with an ellipsis.
    pub fn short(&mut self, ty: Type, most: usize) -> String {
        self.spell(ty, most).map_or_else(|_| "…".to_owned(), |text| words::shortened(&text, most))
    }

    /// The type of a name, after `∀` and its general variables if it has any.
    pub fn scheme(&mut self, declared: &Declared, most: usize) -> String {
        const MOST_VARIABLES: usize = 6;
        let ty = self.short(declared.ty, most);
        let Some(scheme) = &declared.scheme else { return ty };
        let mut general: Vec<String> = scheme
            .variables
            .iter()
            .take(MOST_VARIABLES)
            .map(|&variable| self.short(variable, most))
            .collect();
        let room = MOST_VARIABLES - general.len();
        general.extend(scheme.unit_variables.iter().take(room).map(|&variable| self.unit_name(variable).1));
        let more = scheme.variables.len() + scheme.unit_variables.len() > MOST_VARIABLES;
        format!("∀{}{}. {ty}", general.join(" "), if more { " …" } else { "" })
    }

    /// Empty for no unit.
    pub fn unit(&mut self, term: &Term, most: usize) -> String {
        match self.read_unit(term) {
            Ok(term) => words::shortened(&self.spell_unit(&term), most),
            Err(_) => "…".to_owned(),
        }
    }

    /// The variables named so far that stand only for some types.
    pub fn restricted(&mut self) -> Vec<(String, Restriction)> {
        let restricted = self.variables.iter().enumerate().filter_map(|(index, &variable)| {
            Some((lettered(index, 'a', 20), self.store.class(variable).restriction?.0))
        });
        restricted.collect()
    }

    fn spell(&mut self, ty: Type, most: usize) -> Result<String> {
        let mut text = String::new();
        let mut parts = 0;
        let mut pending = vec![Piece::Type(ty)];
        while let Some(piece) = pending.pop().filter(|_| text.len() <= most) {
            let ty = match (piece, self.after) {
                (Piece::Text(punctuation), _) => {
                    text.push_str(punctuation);
                    continue;
                }
                (Piece::Type(ty), Some(steps)) => self.store.record.type_after(ty, steps),
                (Piece::Type(ty), None) => self.store.find(ty),
            };
            parts += 1;
            match self.store.shape(ty).clone() {
                Shape::Variable(number) if self.after.is_some() => text.push_str(&format!("t{number}")),
                Shape::Variable(_) => text.push_str(&lettered(self.variables.insert_full(ty).0, 'a', 20)),
                Shape::Int(unit) => {
                    let unit = self.read_unit(&unit)?;
                    parts += unit.variables.len();
                    text.push_str("int");
                    if !unit.is_none() {
                        text.push_str(&format!("<{}>", self.spell_unit(&unit)));
                    }
                }
                Shape::Bool => text.push_str("bool"),
                Shape::Nothing => text.push_str("nothing"),
                Shape::Lock => text.push_str("lock"),
                Shape::List(item) => {
                    text.push_str("list(");
                    pending.extend([Piece::Text(")"), Piece::Type(item)]);
                }
                Shape::Function(inner) => {
                    text.push('(');
                    let Some((&result, parameters)) = inner.split_last() else { continue };
                    pending.extend([Piece::Type(result), Piece::Text(") -> ")]);
                    for (index, &parameter) in parameters.iter().enumerate().take(most).rev() {
                        pending.push(Piece::Type(parameter));
                        pending.extend((index > 0).then_some(Piece::Text(", ")));
                    }
                }
            }
            limits::TYPE.check(parts)?;
        }
        Ok(text)
    }

    fn read_unit(&mut self, term: &Term) -> Result<Term> {
        match self.after {
            Some(steps) => self.store.record.unit_after(term, steps),
            None => self.store.solved_unit(term),
        }
    }

    fn spell_unit(&mut self, term: &Term) -> String {
        let mut variables: Vec<_> =
            term.variables.iter().map(|&(variable, exponent)| (self.unit_name(variable), exponent)).collect();
        variables.sort_by_key(|((order, _), _)| *order);
        let variables = variables.iter().map(|((_, name), exponent)| (name.as_str(), *exponent));
        let basic = term.basic.factors().map(|(name, exponent)| (name as &str, exponent));
        unit::product(variables.chain(basic).map(|(name, exponent)| (name, exponent.into())))
    }

    /// With its place in the order of names.
    fn unit_name(&mut self, variable: UnitVariable) -> (usize, String) {
        if self.after.is_some() {
            return (variable.0 as usize, format!("u{}", variable.0 + 1));
        }
        let index = self.unit_variables.insert_full(variable).0;
        (index, lettered(index, 'u', 3))
    }
}

/// Program text to stand before `: type`, in brackets if it has the colon of a unit.
pub fn subject(text: String) -> String {
    if text.replace(":=", "").contains(':') { format!("({text})") } else { text }
}

/// The name at `index` in a series such as `'u 'v 'w 'u1 'v1`.
fn lettered(index: usize, first: char, letters: usize) -> String {
    let letter = char::from(first as u8 + (index % letters) as u8);
    match index / letters {
        0 => format!("'{letter}"),
        round => format!("'{letter}{round}"),
    }
}
