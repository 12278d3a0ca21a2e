//! The typing rules for `self`, `new`, `send`, `super`, `instanceof` and `cast`.

use semlab_base::{ErrorKind, Span};

use super::{Checker, type_error};
use crate::ast::{BinderId, ExprId, Mention, ObjectForm};
use crate::oo::classes::ClassId;
use crate::oo::fault;
use crate::oo::types::{Shape, Type};

impl Checker<'_> {
    pub(super) fn object_form(&mut self, span: Span, form: ObjectForm, operands: &[ExprId]) -> Type {
        let program = self.program;
        let within = program.classes.containing(span);
        match form {
            ObjectForm::This => self.types.make(Shape::Class(within)),
            ObjectForm::New(name) => {
                let ty = self.class_type(name);
                if let Shape::Class(class) = *self.types.shape(ty) {
                    self.concrete(name, class);
                    self.message(
                        span,
                        class,
                        Mention { symbol: program.initialize(), span: name.span },
                        operands,
                    );
                }
                ty
            }
            ObjectForm::Send(method) => match self.receiver(operands[0]) {
                Some(class) => self.message(span, class, method, &operands[1..]),
                None => Type::FAULTY,
            },
            ObjectForm::Super(method) => match program.classes.parent(within) {
                Some(parent) => self.message(span, parent, method, operands),
                None => self.report(|| fault::super_in_main(span)),
            },
            ObjectForm::InstanceOf(name) => {
                self.class_type(name);
                self.receiver(operands[0]);
                Type::BOOL
            }
            ObjectForm::Cast(name) => {
                let (to, from) = (self.class_type(name), self.type_of(operands[0]));
                if self.receiver(operands[0]).is_some()
                    && !self.types.is_subtype(from, to)
                    && !self.types.is_subtype(to, from)
                {
                    let (from, to) = (self.types.show(from), self.types.show(to));
                    let message = format!(
                        "This cast can never succeed: neither of `{from}` and `{to}` descends from the other."
                    );
                    self.report(|| {
                        type_error(span, message)
                            .label(program[operands[0]].span, format!("this is `{from}`"))
                    });
                }
                to
            }
        }
    }

    pub(super) fn class_type(&mut self, name: Mention) -> Type {
        if self.program.classes.named(name.symbol).is_none() && self.errors.len() == super::MOST_ERRORS {
            return Type::FAULTY;
        }
        match self.program.class(name) {
            Ok(class) => self.types.make(Shape::Class(class)),
            Err(error) => self.report(|| error),
        }
    }

    fn receiver(&mut self, expr: ExprId) -> Option<ClassId> {
        if let Shape::Class(class) = *self.types.shape(self.type_of(expr)) {
            return Some(class);
        }
        self.misused(expr, "a class");
        None
    }

    /// Uses the nearest declaration from `class` upwards.
    fn message(&mut self, call: Span, class: ClassId, name: Mention, arguments: &[ExprId]) -> Type {
        let program = self.program;
        let spelling = &program[name.symbol];
        match program.classes.declaration(class, name.symbol) {
            Some((_, method)) => {
                let parameter =
                    |&binder: &BinderId| (self.of_binder[binder.0 as usize], Some(program[binder].span));
                self.arguments(call, spelling, method.parameters.iter().map(parameter).collect(), arguments);
                self.result_of(method)
            }
            None if name.symbol == program.initialize() => {
                self.arguments(call, spelling, Vec::new(), arguments);
                Type::INT
            }
            None => self.report(|| {
                let advice =
                    "The checker goes by the receiver's type, whatever object it may hold; `cast` it first.";
                fault::no_method(program, class, name, advice)
            }),
        }
    }

    /// `new` needs a class that is not abstract and leaves no inherited method abstract.
    fn concrete(&mut self, name: Mention, class: ClassId) {
        if self.instantiated.insert(class)
            && let Err(error) = fault::concrete(self.program, name, class, ErrorKind::Type)
        {
            self.report(|| error);
        }
    }
}
