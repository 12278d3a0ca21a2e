//! The types of `oo`, and subtyping. Equal types have equal ids.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::classes::ClassId;
use crate::ast::Program;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Type(u32);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    /// Of a phrase whose error is already reported; it fits everywhere.
    Faulty,
    Int,
    Bool,
    Void,
    Class(ClassId),
    List(Type),
    Procedure(Vec<Type>, Type),
}

impl Type {
    pub const FAULTY: Self = Self(0);
    pub const INT: Self = Self(1);
    pub const BOOL: Self = Self(2);
    pub const VOID: Self = Self(3);
}

pub struct Types<'p> {
    program: &'p Program,
    shapes: IndexSet<Shape, FxBuildHasher>,
}

impl<'p> Types<'p> {
    pub fn new(program: &'p Program) -> Self {
        Self { program, shapes: [Shape::Faulty, Shape::Int, Shape::Bool, Shape::Void].into_iter().collect() }
    }

    pub fn make(&mut self, shape: Shape) -> Type {
        let has_faulty_part = match &shape {
            Shape::List(item) => *item == Type::FAULTY,
            Shape::Procedure(parameters, result) => {
                *result == Type::FAULTY || parameters.contains(&Type::FAULTY)
            }
            _ => false,
        };
        if has_faulty_part { Type::FAULTY } else { Type(self.shapes.insert_full(shape).0 as u32) }
    }

    pub fn shape(&self, ty: Type) -> &Shape {
        &self.shapes[ty.0 as usize]
    }

    /// `below <: above`.
    pub fn is_subtype(&self, below: Type, above: Type) -> bool {
        let mut goals = vec![(below, above)];
        while let Some((below, above)) = goals.pop() {
            match (self.shape(below), self.shape(above)) {
                _ if below == above => {}
                (Shape::Faulty, _) | (_, Shape::Faulty) => {}
                (Shape::Class(class), Shape::Class(ancestor))
                    if self.program.classes.descends(*class, *ancestor) => {}
                (Shape::List(below), Shape::List(above)) => goals.push((*below, *above)),
                (Shape::Procedure(takes, gives), Shape::Procedure(is_given, must_give))
                    if takes.len() == is_given.len() =>
                {
                    goals.extend(is_given.iter().copied().zip(takes.iter().copied()));
                    goals.push((*gives, *must_give));
                }
                _ => return false,
            }
        }
        true
    }

    /// For a message or a hint.
    pub fn show(&self, ty: Type) -> String {
        const MOST: usize = 120;
        semlab_base::words::shortened(&self.spell(ty, MOST), MOST)
    }

    /// Stops soon after `most` characters.
    pub fn spell(&self, ty: Type, most: usize) -> String {
        let mut text = String::new();
        let mut waiting = vec![("", Some(ty))];
        while let Some((before, ty)) = waiting.pop().filter(|_| text.len() <= most) {
            text += before;
            match ty.map(|ty| self.shape(ty)) {
                None => {}
                Some(Shape::Faulty) => text += "?",
                Some(Shape::Int) => text += "int",
                Some(Shape::Bool) => text += "bool",
                Some(Shape::Void) => text += "void",
                Some(Shape::Class(class)) => text += self.program.class_name(*class),
                Some(Shape::List(item)) => waiting.extend([(")", None), ("list(", Some(*item))]),
                Some(Shape::Procedure(parameters, result)) => {
                    text += "(";
                    waiting.push((") -> ", Some(*result)));
                    let listed = parameters.iter().take(most).enumerate().rev();
                    waiting.extend(listed.map(|(index, &ty)| (if index == 0 { "" } else { ", " }, Some(ty))));
                }
            }
        }
        text
    }
}
