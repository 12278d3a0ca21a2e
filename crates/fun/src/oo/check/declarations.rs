//! The rules for classes, fields and methods.

use semlab_base::Stk;

use super::{Checker, type_error};
use crate::ast::ExprKind;
use crate::oo::classes::{ClassId, Method};
use crate::oo::types::{Shape, Type};

impl Checker<'_> {
    pub(super) async fn class(&mut self, stk: &mut Stk, id: ClassId) {
        let class = &self.program.classes[id];
        for &field in class.fields.values() {
            self.declared(field, "field");
        }
        for method in class.methods.values() {
            self.method(stk, id, method).await;
            self.overriding(id, method);
        }
    }

    async fn method(&mut self, stk: &mut Stk, class: ClassId, method: &Method) {
        let program = self.program;
        let name = &program[method.name.symbol];
        let result = self.written(method.result, "method", method.name.span);
        for &parameter in &method.parameters {
            self.declared(parameter, "parameter");
        }
        match method.procedure.map(|procedure| &program[procedure].kind) {
            Some(&ExprKind::Proc { body, .. }) => {
                self.expression(stk, body).await;
                let origin = method.result.map(|annotation| program[annotation].span);
                self.expect_subtype(body, result, &format!("The body of `{name}`"), origin);
            }
            _ if program.classes[class].is_abstract => {}
            _ => {
                let message =
                    format!("`{name}` is abstract, but its class `{}` is not.", program.class_name(class));
                let error = type_error(method.name.span, message)
                    .label(program.classes[class].name.span, "declared without `abstract`");
                self.report(|| error.hint("Give the method a body, or write `abstract class`."));
            }
        }
    }

    /// An override has exactly the type that it overrides; `initialize` alone is exempt.
    fn overriding(&mut self, class: ClassId, method: &Method) {
        let program = self.program;
        let name = &program[method.name.symbol];
        let inherited = program
            .classes
            .parent(class)
            .and_then(|parent| program.classes.declaration(parent, method.name.symbol));
        let Some((ancestor, inherited)) = inherited.filter(|_| name != "initialize") else { return };
        let [own, theirs] = [method, inherited].map(|method| self.signature(method));
        if own != theirs && own != Type::FAULTY && theirs != Type::FAULTY {
            let (own, theirs, ancestor) =
                (self.types.show(own), self.types.show(theirs), program.class_name(ancestor));
            let message = format!(
                "`{name}` overrides the method of `{ancestor}`, so it must be `{theirs}`, but it is `{own}`."
            );
            let error = type_error(method.name.span, message)
                .label(inherited.name.span, format!("this is `{theirs}`"));
            self.report(|| error.hint("An override has exactly the same type; not even a subtype will do."));
        }
    }

    pub fn signature(&mut self, method: &Method) -> Type {
        let parameters =
            method.parameters.iter().map(|parameter| self.of_binder[parameter.0 as usize]).collect();
        self.types.make(Shape::Procedure(parameters, self.result_of(method)))
    }

    pub(super) fn result_of(&self, method: &Method) -> Type {
        method.result.map_or(Type::FAULTY, |annotation| self.of_annotation[annotation.0 as usize])
    }
}
