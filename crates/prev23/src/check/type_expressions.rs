//! Rules T1 to T5. A type is first built, then settled (given its size), and only then checked,
//! because it may name a type that is declared later in its group.

use semlab_base::Stk;

use super::{Checker, type_error};
use crate::ast::{Id, Kind, Prefix, Sort};
use crate::types::{Component, Type, TypeId, UNKNOWN, VOID};

impl Checker<'_> {
    /// `ISTYPE`, outside a `typ` group.
    pub(super) async fn described_type(&mut self, stk: &mut Stk, node: Id) -> TypeId {
        let ty = stk.run(|stk| self.build_type(stk, node)).await;
        stk.run(|stk| self.check_written_types(stk)).await;
        ty
    }

    pub(super) fn unsettled_type(&mut self, ty: Type) -> TypeId {
        let ty = self.types.add(ty);
        self.unsettled.insert(ty, false);
        ty
    }

    pub(super) async fn build_type(&mut self, stk: &mut Stk, node: Id) -> TypeId {
        let ty = match self.program.kind(node) {
            // T1
            Kind::Atomic(atom) => *atom as TypeId,
            // T2
            Kind::ArrayType { length, element } => {
                let element = stk.run(|stk| self.build_type(stk, *element)).await;
                self.written.push(node);
                match self.constant(*length).filter(|length| *length > 0) {
                    Some(length) => self.unsettled_type(Type::Array { length: length as u64, element }),
                    None => UNKNOWN,
                }
            }
            // T3
            Kind::RecordType(members) => {
                let mut components = Vec::new();
                for &declaration in members {
                    let Some(written) = self.program.declaration(declaration) else { continue };
                    let ty = stk.run(|stk| self.build_type(stk, written.ty)).await;
                    self.facts[declaration].ty = ty;
                    components.push(Component { declaration, symbol: written.name.symbol, ty, offset: 0 });
                }
                self.written.push(node);
                self.unsettled_type(Type::Record(components))
            }
            // T4
            Kind::PointerType(target) => {
                let target = stk.run(|stk| self.build_type(stk, *target)).await;
                self.types.pointer_to(target)
            }
            // T5
            Kind::TypeBrackets(inner) => stk.run(|stk| self.build_type(stk, *inner)).await,
            // D1
            Kind::TypeName(name) => {
                self.bind(node, *name, Sort::Type).map_or(UNKNOWN, |found| self.ty(found))
            }
            _ => UNKNOWN,
        };
        self.facts[node].ty = ty;
        ty
    }

    /// The value of an integer constant, which may be signed and in brackets.
    fn constant(&self, node: Id) -> Option<i64> {
        let program = self.program;
        let (sign, digits) = match program.kind(program.without_brackets(node)) {
            Kind::Prefix { operator: Prefix::Plus, operand } => (1, program.kind(*operand)),
            Kind::Prefix { operator: Prefix::Minus, operand } => (-1, program.kind(*operand)),
            unsigned => (1, unsigned),
        };
        match digits {
            Kind::Integer(value) => Some(value.unwrap_or(0).wrapping_mul(sign)),
            _ => None,
        }
    }

    /// Measures a type after the types that it holds directly, and finds one that holds itself.
    pub(super) async fn settle(&mut self, stk: &mut Stk, ty: TypeId) {
        match self.unsettled.get_mut(&ty) {
            None => return,
            Some(true) => return self.holds_itself(ty),
            Some(in_progress) => *in_progress = true,
        }
        let parts = match &self.types.entries[ty].ty {
            Type::Array { element: part, .. } | Type::Synonym { definition: part, .. } => vec![*part],
            Type::Record(components) => components.iter().map(|component| component.ty).collect(),
            _ => Vec::new(),
        };
        for part in parts {
            stk.run(|stk| self.settle(stk, part)).await;
        }
        let mut settled = std::mem::replace(&mut self.types.entries[ty].ty, Type::Unknown);
        let (actual, size) = match &mut settled {
            Type::Synonym { definition, .. } => {
                (self.types.actual(*definition), self.types.size(*definition))
            }
            Type::Array { length, element } => (ty, length.saturating_mul(self.types.size(*element))),
            Type::Record(components) => (ty, self.lay_out(ty, components)),
            _ => (ty, self.types.size(ty)),
        };
        let entry = &mut self.types.entries[ty];
        (entry.ty, entry.actual, entry.size) = (settled, actual, size);
        self.unsettled.remove(&ty);
    }

    /// Places the components one after another, and gives their total size.
    fn lay_out(&mut self, record: TypeId, components: &mut [Component]) -> u64 {
        let mut size: u64 = 0;
        for component in components {
            component.offset = size;
            self.facts[component.declaration].offset = size;
            size = size.saturating_add(self.types.size(component.ty));
            let first = self.components.entry((record, component.symbol)).or_insert(*component).declaration;
            if first != component.declaration {
                self.declared_twice(first, component.declaration, "record");
            }
        }
        size
    }

    fn holds_itself(&mut self, ty: TypeId) {
        let entry = &mut self.types.entries[ty];
        let Type::Synonym { declaration, .. } = entry.ty else { return };
        if entry.actual == UNKNOWN {
            return;
        }
        // Until it is settled, which ends the circle for the synonyms on it.
        entry.actual = UNKNOWN;
        let name = self.program.declared_name(declaration);
        let message = format!("The type `{name}` is made of itself, so it has no size.");
        let error = type_error("D1", self.program.name_span(declaration), message)
            .hint(format!("A type can refer to itself only through a pointer, such as `^{name}`."));
        self.report(declaration, error);
    }

    /// The side conditions of T2 and T3, for every array and record that has been built.
    pub(super) async fn check_written_types(&mut self, stk: &mut Stk) {
        let program = self.program;
        let written = std::mem::take(&mut self.written);
        for &node in &written {
            let ty = self.ty(node);
            stk.run(|stk| self.settle(stk, ty)).await;
        }
        for node in written {
            if let Kind::ArrayType { length, element } = *program.kind(node) {
                self.array_length(stk, node, length).await;
                self.not_void(node, element, "T2", "The elements of an array");
            }
            for component in program.items(node).iter().filter_map(|&member| program.declaration(member)) {
                self.not_void(node, component.ty, "T3", "A component");
            }
        }
    }

    async fn array_length(&mut self, stk: &mut Stk, array: Id, length: Id) {
        let value = self.constant(length);
        let message = match value {
            Some(1..) => {
                self.phrase(stk, length).await;
                return;
            }
            Some(_) => "The length of an array must be from 1 to 9223372036854775807.",
            None if self.phrase(stk, length).await == UNKNOWN && self.facts[length].faulty => return,
            None => "The length of an array must be an integer constant, written out.",
        };
        self.report(array, type_error("T2", self.program.span(length), message));
    }

    fn not_void(&mut self, whole: Id, part: Id, rule: &'static str, subject: &str) {
        if self.types.actual(self.ty(part)) == VOID {
            let message = format!("{subject} cannot have type {}.", self.quoted(self.ty(part)));
            self.report(whole, type_error(rule, self.program.span(part), message));
        }
    }
}
