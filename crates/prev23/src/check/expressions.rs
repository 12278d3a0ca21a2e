//! Rules V1 to V14, and section 3.3, lvalues.

use semlab_base::{Stk, words};

use super::{Checker, type_error};
use crate::ast::{Binary, Id, Kind, Name, Prefix, Sort};
use crate::types::{BOOL, CHAR, INT, Type, TypeId, UNKNOWN, VOID};

impl Checker<'_> {
    pub(super) async fn expression(&mut self, stk: &mut Stk, node: Id) -> TypeId {
        for child in self.program.children(node) {
            if self.program.kind(child).is_type() {
                self.described_type(stk, child).await;
            } else {
                self.phrase(stk, child).await;
            }
        }
        self.conclude(node)
    }

    /// The type of an expression whose parts have theirs.
    fn conclude(&mut self, node: Id) -> TypeId {
        match *self.program.kind(node) {
            // V1
            Kind::None => VOID,
            Kind::Nil => self.types.pointer_to(VOID),
            Kind::String(_) => self.types.pointer_to(CHAR),
            // V2
            Kind::Bool(_) => BOOL,
            Kind::Char(_) => CHAR,
            Kind::Integer(Some(_)) => INT,
            Kind::Integer(None) => {
                let error =
                    type_error("V2", self.program.span(node), "This constant does not fit in 64 bits.");
                self.report(
                    node,
                    error.hint("An `int` is from -9223372036854775808 to 9223372036854775807."),
                );
                INT
            }
            // V3
            Kind::Prefix { operator, operand } => {
                let ty = if operator == Prefix::Not { BOOL } else { INT };
                self.operands(node, &[operand], ty, operator.sign(), "V3")
            }
            // V4 to V7
            Kind::Binary { operator, left, right } => match operator.rule() {
                "V4" => self.operands(node, &[left, right], BOOL, operator.sign(), "V4"),
                "V5" => self.operands(node, &[left, right], INT, operator.sign(), "V5"),
                _ => self.comparison(node, operator, left, right),
            },
            // V8
            Kind::AddressOf(operand) => self.address_of(node, operand),
            Kind::Dereference(pointer) => {
                self.facts[node].lvalue = true;
                self.pointer_target(node, pointer, "V8", "Postfix `^`")
            }
            // V9
            Kind::New(ty) => self.types.pointer_to(self.ty(ty)),
            Kind::Del(pointer) => {
                self.pointer_target(node, pointer, "V9", "`del`");
                VOID
            }
            // V10
            Kind::Index { array, index } => self.element(node, array, index),
            // V11
            Kind::Select { record, component } => self.component(node, record, component),
            // V12
            Kind::Call { callee, ref arguments } => self.call(node, callee, arguments),
            // V13
            Kind::Cast { operand, ty } => self.cast(node, operand, ty),
            // V14
            Kind::Brackets(inner) => {
                self.part_of(node, inner);
                self.ty(inner)
            }
            // D2
            Kind::Name(name) => self.variable_use(node, name),
            _ => UNKNOWN,
        }
    }

    /// The node is an lvalue if the whole is.
    fn part_of(&mut self, node: Id, whole: Id) {
        self.facts[node].lvalue = self.facts[whole].lvalue;
        self.facts[node].variable = self.facts[whole].variable;
    }

    pub(super) fn require_lvalue(
        &mut self,
        node: Id,
        operand: Id,
        rule: &'static str,
        consequence: &str,
    ) -> bool {
        let is_fine = self.facts[operand].lvalue || self.ty(operand) == UNKNOWN;
        if !is_fine {
            let message = format!("`{}` is not an lvalue, so {consequence}.", self.program.excerpt(operand));
            let hint =
                "Lvalues (section 3.3) are variables, parameters, `p^`, and their elements and components.";
            self.report(node, type_error(rule, self.program.span(operand), message).hint(hint));
        }
        is_fine
    }

    fn variable_use(&mut self, node: Id, name: Name) -> TypeId {
        let Some(variable) = self.bind(node, name, Sort::Variable) else { return UNKNOWN };
        self.facts[node].lvalue = true;
        self.facts[node].variable = Some(variable);
        self.facts[variable].captured |= self.facts[variable].owner != self.function;
        self.ty(variable)
    }

    fn operands(&mut self, node: Id, operands: &[Id], ty: TypeId, sign: &str, rule: &'static str) -> TypeId {
        for &operand in operands {
            if !self.agrees(operand, ty) {
                let message = format!("`{sign}` works on {}, but {}.", self.quoted(ty), self.typed(operand));
                let error = type_error(rule, self.program.span(operand), message);
                self.report(node, self.with_conversion(error, operand, ty));
            }
        }
        // What was meant by a faulty operation is anyone's guess.
        if self.facts[node].faulty { UNKNOWN } else { ty }
    }

    fn comparison(&mut self, node: Id, operator: Binary, left: Id, right: Id) -> TypeId {
        let (program, sign, rule) = (self.program, operator.sign(), operator.rule());
        let is_equality = matches!(operator, Binary::Equal | Binary::NotEqual);
        let comparable = |ty| if is_equality { self.types.is_scalar(ty) } else { self.types.is_ordered(ty) };
        if let Some(side) = [left, right].into_iter().find(|&side| !comparable(self.ty(side))) {
            let allowed = if is_equality { "`bool`, `char`, `int`" } else { "`char`, `int`" };
            let message = format!("`{sign}` compares {allowed} or pointers, but {}.", self.typed(side));
            self.report(node, type_error(rule, program.span(side), message));
        } else if !self.agrees(right, self.ty(left)) {
            let (kept, odd) =
                if matches!(program.kind(left), Kind::Nil) { (right, left) } else { (left, right) };
            let message = format!(
                "The sides of `{sign}` must have one type, but {} and {}.",
                self.typed(left),
                self.typed(right)
            );
            let error =
                type_error(rule, program.span(odd), message).label(program.span(kept), "compared with this");
            self.report(node, self.with_conversion(error, odd, self.ty(kept)));
        }
        BOOL
    }

    fn address_of(&mut self, node: Id, operand: Id) -> TypeId {
        // A1 gives a string an address, though it is no lvalue.
        let is_string = matches!(self.program.kind(self.program.without_brackets(operand)), Kind::String(_));
        if !is_string && !self.require_lvalue(node, operand, "V8", "it has no address") {
            return UNKNOWN;
        }
        if let Some(variable) = self.facts[operand].variable {
            self.facts[variable].exposed = true;
        }
        self.types.pointer_to(self.ty(operand))
    }

    fn pointer_target(&mut self, node: Id, pointer: Id, rule: &'static str, user: &str) -> TypeId {
        let target = self.types.target(self.ty(pointer));
        if target.is_none() && !self.types.is_unknown(self.ty(pointer)) {
            let message = format!("{user} needs a pointer, but {}.", self.typed(pointer));
            self.report(node, type_error(rule, self.program.span(pointer), message));
        }
        target.unwrap_or(UNKNOWN)
    }

    fn element(&mut self, node: Id, array: Id, index: Id) -> TypeId {
        self.part_of(node, array);
        if !self.agrees(index, INT) {
            let message = format!("An index must be an `int`, but {}.", self.typed(index));
            let error = type_error("V10", self.program.span(index), message);
            self.report(node, self.with_conversion(error, index, INT));
        }
        let text = self.program.excerpt(array);
        let hint = match *self.types.structure(self.ty(array)) {
            Type::Array { element, .. } => return element,
            Type::Unknown => return UNKNOWN,
            Type::Pointer(target) => Some(match self.types.structure(target) {
                Type::Array { .. } => format!("Follow the pointer first: `{text}^[...]`."),
                _ => {
                    let element = self.types.show(self.program, target);
                    format!("Cast it to a pointer to an array: `({text} : ^[10]{element})^[...]`.")
                }
            }),
            _ => None,
        };
        let message = format!("Only an array can be indexed, but {}.", self.typed(array));
        let mut error = type_error("V10", self.program.span(array), message);
        error.hint = hint;
        self.report(node, error);
        UNKNOWN
    }

    fn component(&mut self, node: Id, record: Id, name: Name) -> TypeId {
        self.part_of(node, record);
        let (program, ty) = (self.program, self.ty(record));
        if let Some(&component) = self.components.get(&(self.types.actual(ty), name.symbol)) {
            self.facts[node].binding = Some(component.declaration);
            self.facts[node].offset = component.offset;
            return component.ty;
        }
        let spelling = program.short(name);
        let not_a_record = || {
            type_error(
                "V11",
                program.span(record),
                format!("Only a record has components, but {}.", self.typed(record)),
            )
        };
        let error = match self.types.structure(ty) {
            Type::Unknown => return UNKNOWN,
            Type::Record(components) => {
                let names =
                    components.iter().take(100).map(|component| program.symbols[component.symbol].as_str());
                let message = format!("{}, which has no component `{spelling}`.", self.typed(record));
                let mut error = type_error("V11", name.span, message);
                error.hint =
                    words::near_miss(&spelling, names).map(|meant| format!("Did you mean `{meant}`?"));
                error
            }
            Type::Pointer(_) => not_a_record()
                .hint(format!("Follow the pointer first: `{}^.{spelling}`.", program.excerpt(record))),
            _ => not_a_record(),
        };
        self.report(node, error);
        UNKNOWN
    }

    fn call(&mut self, node: Id, callee: Name, arguments: &[Id]) -> TypeId {
        let program = self.program;
        let Some(function) = self.bind(node, callee, Sort::Function) else { return UNKNOWN };
        let parameters = program.declaration(function).map_or(&[][..], |declaration| &declaration.parameters);
        if parameters.len() != arguments.len() {
            let wanted = words::count(parameters.len(), "argument");
            let message =
                format!("`{}` takes {wanted}, but is given {}.", program.short(callee), arguments.len());
            let error = type_error("V12", program.span(node), message);
            self.report(node, error.label(program.name_span(function), "declared here"));
            return self.ty(function);
        }
        for (&parameter, &argument) in parameters.iter().zip(arguments) {
            let wanted = self.ty(parameter);
            if !self.agrees(argument, wanted) {
                let message = format!(
                    "The parameter `{}` of `{}` has type {}, but {}.",
                    program.declared_name(parameter),
                    program.short(callee),
                    self.quoted(wanted),
                    self.typed(argument)
                );
                let error = type_error("V12", program.span(argument), message)
                    .label(program.span(parameter), "declared here");
                let error = match self.types.target(wanted) {
                    Some(_) if !self.types.is_scalar(self.ty(argument)) && self.facts[argument].lvalue => {
                        error.hint(format!("Pass its address: `^{}`.", program.excerpt(argument)))
                    }
                    _ => self.with_conversion(error, argument, wanted),
                };
                self.report(node, error);
            }
        }
        self.ty(function)
    }

    fn cast(&mut self, node: Id, operand: Id, written: Id) -> TypeId {
        const ALLOWED: &str = "A cast converts among `char`, `int` and pointers";
        if !self.types.is_ordered(self.ty(operand)) {
            let message = format!("{ALLOWED}, but {}.", self.typed(operand));
            self.report(node, type_error("V13", self.program.span(operand), message));
        }
        if !self.types.is_ordered(self.ty(written)) {
            let message = format!("{ALLOWED}, not to {}.", self.quoted(self.ty(written)));
            self.report(node, type_error("V13", self.program.span(written), message));
        }
        self.ty(written)
    }
}
