//! Rules S1 to S6.

use semlab_base::Stk;

use super::{Checker, type_error};
use crate::ast::{Id, Kind};
use crate::types::{BOOL, INT, TypeId, VOID};

impl Checker<'_> {
    /// `OFTYPE` of a statement or an expression.
    pub(super) async fn phrase(&mut self, stk: &mut Stk, node: Id) -> TypeId {
        let ty = if self.program.kind(node).is_statement() {
            stk.run(|stk| self.statement(stk, node)).await
        } else {
            stk.run(|stk| self.expression(stk, node)).await
        };
        self.facts[node].ty = ty;
        ty
    }

    async fn statement(&mut self, stk: &mut Stk, node: Id) -> TypeId {
        match *self.program.kind(node) {
            // S1
            Kind::Assign { target, value } => {
                self.phrase(stk, target).await;
                self.phrase(stk, value).await;
                self.assignment(node, target, value);
                VOID
            }
            // S2 and S3
            Kind::If { test, then, otherwise } => {
                self.condition(stk, node, test, if otherwise.is_some() { "S3" } else { "S2" }).await;
                for branch in [then].into_iter().chain(otherwise) {
                    self.phrase(stk, branch).await;
                }
                VOID
            }
            // S4
            Kind::While { test, body } => {
                self.condition(stk, node, test, "S4").await;
                self.phrase(stk, body).await;
                VOID
            }
            // S5
            Kind::Let { ref groups, body } => {
                let mark = self.scopes.mark();
                stk.run(|stk| self.groups(stk, groups, node)).await;
                let ty = self.phrase(stk, body).await;
                self.scopes.leave(mark);
                ty
            }
            // S6
            Kind::Block(ref statements) => {
                let mut last = VOID;
                for &statement in statements {
                    last = self.phrase(stk, statement).await;
                }
                last
            }
            _ => VOID,
        }
    }

    fn assignment(&mut self, node: Id, target: Id, value: Id) {
        let program = self.program;
        let wanted = self.ty(target);
        if !self.require_lvalue(node, target, "S1", "it cannot be assigned to") {
            return;
        }
        if !self.types.is_scalar(wanted) {
            let message = format!("{}, which cannot be assigned.", self.typed(target));
            let hint =
                "Only a `bool`, a `char`, an `int` or a pointer can. Copy arrays and records part by part.";
            self.report(node, type_error("S1", program.span(target), message).hint(hint));
        } else if !self.agrees(value, wanted) {
            let message = format!("{}, but {}.", self.typed(target), self.typed(value));
            let error = type_error("S1", program.span(value), message)
                .label(program.span(target), "assigned to this");
            self.report(node, self.with_conversion(error, value, wanted));
        }
    }

    async fn condition(&mut self, stk: &mut Stk, node: Id, test: Id, rule: &'static str) {
        let ty = self.phrase(stk, test).await;
        if self.agrees(test, BOOL) {
            return;
        }
        let message = format!("A condition must be a `bool`, but {}.", self.typed(test));
        let mut error = type_error(rule, self.program.span(test), message);
        let text = self.program.excerpt(test);
        if self.types.actual(ty) == INT {
            error = error.hint(format!("Compare it: `{text} != 0`."));
        } else if self.types.target(ty).is_some() {
            error =
                error.hint(format!("Compare it: `{text} != (nil : {})`.", self.types.show(self.program, ty)));
        }
        self.report(node, error);
    }
}
