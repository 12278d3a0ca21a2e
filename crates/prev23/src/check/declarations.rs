//! Rules D1 to D4.

use semlab_base::Stk;

use super::{Checker, type_error};
use crate::ast::{Declaration, Id, Kind, Sort};
use crate::types::{Type, UNKNOWN, VOID};

impl Checker<'_> {
    /// Checks the groups and leaves their scopes open.
    pub(super) async fn groups(&mut self, stk: &mut Stk, groups: &[Id], extent: Id) {
        let program = self.program;
        for &group in groups {
            self.declare(program.items(group), group, extent);
            let group = [group];
            let members = |sort| program.members(&group).filter(move |(_, member)| member.sort == sort);
            self.synonyms(stk, members(Sort::Type).collect()).await;
            for (variable, declaration) in members(Sort::Variable) {
                self.variable(stk, variable, declaration).await;
            }
            for (function, declaration) in members(Sort::Function) {
                self.signature(stk, function, declaration).await;
            }
            for (function, declaration) in members(Sort::Function) {
                self.body(stk, function, declaration).await;
            }
        }
    }

    /// D1. The types of one group may refer to each other.
    async fn synonyms(&mut self, stk: &mut Stk, members: Vec<(Id, &Declaration)>) {
        for &(member, _) in &members {
            self.facts[member].ty =
                self.unsettled_type(Type::Synonym { declaration: member, definition: UNKNOWN });
        }
        for &(member, declaration) in &members {
            let definition = stk.run(|stk| self.build_type(stk, declaration.ty)).await;
            self.types.entries[self.facts[member].ty].ty = Type::Synonym { declaration: member, definition };
        }
        for &(member, _) in &members {
            let synonym = self.ty(member);
            stk.run(|stk| self.settle(stk, synonym)).await;
        }
        stk.run(|stk| self.check_written_types(stk)).await;
    }

    /// D2.
    async fn variable(&mut self, stk: &mut Stk, variable: Id, declaration: &Declaration) {
        let mut ty = self.described_type(stk, declaration.ty).await;
        if self.types.actual(ty) == VOID {
            let name = self.program.short(declaration.name);
            let message = format!("The variable `{name}` cannot have type {}.", self.quoted(ty));
            self.report(variable, type_error("D2", self.program.span(declaration.ty), message));
            ty = UNKNOWN;
        }
        self.facts[variable].ty = ty;
    }

    /// D3, and the same premises of D4. These types are looked up outside the function.
    async fn signature(&mut self, stk: &mut Stk, function: Id, declaration: &Declaration) {
        let program = self.program;
        let rule = if declaration.body.is_some() { "D4" } else { "D3" };
        let written =
            declaration.parameters.iter().filter_map(|&node| Some((node, program.declaration(node)?.ty)));
        for (node, written) in written.chain([(function, declaration.ty)]) {
            let mut ty = self.described_type(stk, written).await;
            let is_void = self.types.actual(ty) == VOID;
            if !(self.types.is_scalar(ty) || is_void && node == function) {
                let role = if node == function { "result" } else { "parameter" };
                let message = format!("A {role} cannot have type {}.", self.quoted(ty));
                let mut error = type_error(rule, program.span(written), message);
                if !is_void {
                    let shown = self.types.show(program, ty);
                    error = error.hint(format!("Arrays and records are passed by pointer: `^{shown}`."));
                }
                self.report(function, error);
                ty = UNKNOWN;
            }
            self.facts[node].ty = ty;
        }
    }

    /// D4.
    async fn body(&mut self, stk: &mut Stk, function: Id, declaration: &Declaration) {
        let outer = (self.function.replace(function), self.scopes.mark());
        self.declare(&declaration.parameters, function, function);
        if let Some(body) = declaration.body {
            self.phrase(stk, body).await;
            if !self.agrees(body, self.ty(function)) {
                self.wrong_result(function, declaration, body);
            }
        }
        self.function = outer.0;
        self.scopes.leave(outer.1);
    }

    fn wrong_result(&mut self, function: Id, declaration: &Declaration, body: Id) {
        let program = self.program;
        let mut last = body;
        while let Some(&inner) = match program.kind(last) {
            Kind::Block(statements) => statements.last(),
            Kind::Let { body, .. } => Some(body),
            _ => None,
        } {
            last = inner;
        }
        let result = self.ty(function);
        let message = format!(
            "`{}` is declared to give {}, but its body has type {}.",
            program.short(declaration.name),
            self.quoted(result),
            self.quoted(self.ty(body))
        );
        let error = type_error("D4", program.span(last), message)
            .label(program.span(declaration.ty), "the declared result");
        let error = match program.kind(last) {
            Kind::If { .. } | Kind::While { .. } | Kind::Assign { .. } => error.hint(
                "`if`, `while` and assignments give no value. Keep the result in a variable, and end the body with it.",
            ),
            _ if self.types.actual(result) == VOID => error.hint("To drop the value, end a block with `none`."),
            _ => self.with_conversion(error, last, result),
        };
        self.report(function, error);
    }
}
