//! The typing rules: one arm for each form. Each equation is solved as soon as it arises, because
//! generalising a name needs its type solved.

mod names;
mod operations;

use semlab_base::{Diagnostic, ErrorKind, Result, Span, Stk, on_heap};

use super::equation::{Equation, Reason, keyword};
use super::generality::Generality;
use super::record::{Purpose, Step};
use super::store::{Restriction, Shape, Store, Type};
use super::units::Term;
use super::{Declared, Pass, System, Typing, mismatch};
use crate::ast::{BinderId, ExprId, ExprKind, Operator, Program};
use crate::scope::Scopes;
use crate::settings::Scoping;
use crate::unbound;

pub(super) fn apply(program: &Program, scopes: &Scopes, pass: Pass) -> Typing {
    let typing = Typing {
        store: Store::default(),
        error: scopes.free.first().map(|&free| unbound::explain(program, scopes, free, Scoping::Static)),
        clashing_units: None,
        expressions: vec![None; program.exprs.len()],
        names: vec![None; program.binders.len()],
        faulty: scopes.free.iter().map(|free| free.expr).collect(),
    };
    let generality = Generality::new(program, pass.system);
    let mut rules = Rules { program, scopes, pass, generality, typing, level: 0, payload: None };
    if pass.recorded && rules.typing.error.is_none() {
        rules.typing.store.record.start();
    }
    if let Err(limit) = on_heap(async |stk| rules.whole_program(stk).await) {
        rules.typing.error.get_or_insert(limit);
    }
    rules.typing.store.finish();
    rules.typing
}

struct Rules<'p> {
    program: &'p Program,
    scopes: &'p Scopes,
    pass: Pass,
    generality: Generality,
    typing: Typing,
    /// How many right sides that may be generalised are around the current expression.
    level: u32,
    /// The one type of everything that is thrown.
    payload: Option<Type>,
}

impl Rules<'_> {
    async fn whole_program(&mut self, stk: &mut Stk) -> Result<Type> {
        let kinds = || self.program.exprs.iter().map(|expr| &expr.kind);
        let division =
            kinds().position(|kind| matches!(kind, ExprKind::Operation { operator: Operator::Divide, .. }));
        if let Some(division) = division.map(|index| ExprId(index as u32))
            && kinds().any(|kind| matches!(kind, ExprKind::Try { .. }))
        {
            let span = keyword(self.program, division);
            let (found, needed) = (self.typing.store.int(Term::default(), span), self.payload(span));
            self.equate(Equation {
                found,
                needed,
                subject: division,
                rule: division,
                reason: Reason::Division,
            })?;
        }
        self.infer(stk, self.program.root).await
    }

    async fn infer(&mut self, stk: &mut Stk, expr: ExprId) -> Result<Type> {
        let span = self.program[expr].span;
        let ty = stk.run(|stk| self.rule(stk, expr)).await.map_err(|limit| limit.at(span))?;
        self.typing.expressions[expr.0 as usize] = Some(ty);
        Ok(ty)
    }

    async fn rule(&mut self, stk: &mut Stk, expr: ExprId) -> Result<Type> {
        let program = self.program;
        let span = program[expr].span;
        Ok(match &program[expr].kind {
            ExprKind::Number { unit, .. } => {
                self.typing.store.int(unit.filter(|_| self.pass.units).unwrap_or_default().into(), span)
            }
            ExprKind::Bool(_) => self.add(Shape::Bool, span),
            ExprKind::Name(_) => self.name(expr)?,
            ExprKind::Operation { operator, operands } => {
                self.operation(stk, expr, *operator, operands).await?
            }
            &ExprKind::If { test, then, otherwise } => {
                self.demand_shape(stk, test, Shape::Bool, expr, Reason::Test).await?;
                let ty = self.infer(stk, then).await?;
                self.demand(stk, otherwise, ty, expr, Reason::OtherBranch(then)).await?;
                ty
            }
            ExprKind::Let { recursive: false, bindings, body } => {
                for &binding in bindings {
                    self.let_binding(stk, expr, binding).await?;
                }
                self.infer(stk, *body).await?
            }
            ExprKind::Let { recursive: true, bindings, body } => {
                self.letrec_bindings(stk, expr, bindings).await?;
                self.infer(stk, *body).await?
            }
            ExprKind::Proc { parameters, body } => {
                let parameters =
                    parameters.iter().map(|&binder| self.declare(expr, binder, self.level)).collect();
                let result = self.infer(stk, *body).await?;
                self.typing.store.function(parameters, result, span)
            }
            ExprKind::Call { callee, arguments } => {
                let found = self.infer(stk, *callee).await?;
                let mut given = Vec::new();
                for &argument in arguments {
                    given.push(self.infer(stk, argument).await?);
                }
                let result = self.fresh(span, Purpose::Expression);
                let needed = self.typing.store.function(given, result, span);
                self.equate(Equation {
                    found,
                    needed,
                    subject: *callee,
                    rule: expr,
                    reason: Reason::Callee,
                })?;
                result
            }
            &ExprKind::Set { value, .. } => {
                match self.meaning(expr) {
                    Some((binder, Declared { ty, .. })) => {
                        self.demand(stk, value, ty, expr, Reason::Assignment(binder)).await?
                    }
                    None => self.infer(stk, value).await?,
                };
                self.add(Shape::Nothing, span)
            }
            ExprKind::Block(parts) => {
                let Some((&last, before)) = parts.split_last() else {
                    return Ok(self.add(Shape::Nothing, span));
                };
                for &part in before {
                    self.dropped(stk, part, expr, Reason::Dropped).await?;
                }
                self.infer(stk, last).await?
            }
            &ExprKind::While { test, body } => {
                self.demand_shape(stk, test, Shape::Bool, expr, Reason::Test).await?;
                self.dropped(stk, body, expr, Reason::LoopBody).await?;
                self.add(Shape::Nothing, span)
            }
            &ExprKind::Throw(thrown) => {
                let payload = self.payload(span);
                self.demand(stk, thrown, payload, expr, Reason::Thrown).await?;
                self.fresh(span, Purpose::Expression)
            }
            &ExprKind::Try { body, handler } => {
                let ty = self.infer(stk, body).await?;
                let payload = self.payload(span);
                let needed = self.typing.store.function(vec![payload], ty, keyword(program, expr));
                self.demand(stk, handler, needed, expr, Reason::Handler(body)).await?;
                ty
            }
            &ExprKind::Spawn(child) => {
                self.infer(stk, child).await?;
                self.add(Shape::Nothing, span)
            }
            &ExprKind::Acquire(lock) | &ExprKind::Release(lock) => {
                self.demand_shape(stk, lock, Shape::Lock, expr, Reason::Operand).await?;
                self.add(Shape::Nothing, span)
            }
            ExprKind::Object { .. } => return Err(no_objects(span)),
        })
    }

    /// An expression whose value is thrown away. The three systems differ on what it may be.
    async fn dropped(
        &mut self,
        stk: &mut Stk,
        subject: ExprId,
        rule: ExprId,
        reason: Reason,
    ) -> Result<Type> {
        match (self.pass.system, reason) {
            (System::Polymorphic(_), _) => self.infer(stk, subject).await,
            (System::Check, Reason::Dropped) => {
                let needed = self.restricted(Restriction::Droppable, self.program[subject].span);
                self.demand(stk, subject, needed, rule, reason).await
            }
            _ => self.demand_shape(stk, subject, Shape::Nothing, rule, reason).await,
        }
    }

    async fn demand_shape(
        &mut self,
        stk: &mut Stk,
        subject: ExprId,
        shape: Shape,
        rule: ExprId,
        reason: Reason,
    ) -> Result<Type> {
        let needed = self.add(shape, keyword(self.program, rule));
        self.demand(stk, subject, needed, rule, reason).await
    }

    async fn demand(
        &mut self,
        stk: &mut Stk,
        subject: ExprId,
        needed: Type,
        rule: ExprId,
        reason: Reason,
    ) -> Result<Type> {
        let found = self.infer(stk, subject).await?;
        self.equate(Equation { found, needed, subject, rule, reason })?;
        Ok(found)
    }

    fn equate(&mut self, equation: Equation) -> Result<()> {
        let typing = &mut self.typing;
        typing.store.record.push(Step::Equation(equation));
        let Some(clash) = typing.store.unify(equation.found, equation.needed)? else { return Ok(()) };
        typing.store.record.push(Step::Clash(clash));
        typing.store.record.stop();
        typing.faulty.push(equation.rule);
        if typing.error.is_none() {
            let (error, units) = mismatch::explain(self.program, self.scopes, typing, equation, clash);
            (typing.error, typing.clashing_units) = (Some(error), units);
        }
        Ok(())
    }

    /// A fault that no equation shows.
    fn fail(&mut self, rule: ExprId, error: &dyn Fn() -> Diagnostic) {
        self.typing.store.record.stop();
        self.typing.faulty.push(rule);
        self.typing.error.get_or_insert_with(error);
    }

    fn meaning(&self, expr: ExprId) -> Option<(BinderId, Declared)> {
        let binder = self.scopes.meaning(expr)?;
        Some((binder, self.typing.declared(binder)?))
    }

    /// Its variable is at the outermost level, so nothing in it is ever generalised.
    fn payload(&mut self, span: Span) -> Type {
        *self.payload.get_or_insert_with(|| self.typing.store.variable(0, span, Purpose::Payload))
    }

    fn open_int(&mut self, level: u32, span: Span) -> Type {
        let store = &mut self.typing.store;
        let unit = if self.pass.units { store.units.fresh(level).into() } else { Term::default() };
        store.int(unit, span)
    }

    fn restricted(&mut self, restriction: Restriction, span: Span) -> Type {
        let variable = self.fresh(span, Purpose::Restricted(restriction));
        self.typing.store.restrict(variable, Some((restriction, span)));
        variable
    }

    fn fresh(&mut self, span: Span, purpose: Purpose) -> Type {
        self.typing.store.variable(self.level, span, purpose)
    }

    fn add(&mut self, shape: Shape, span: Span) -> Type {
        self.typing.store.add(shape, span)
    }
}

fn no_objects(span: Span) -> Diagnostic {
    Diagnostic::new(ErrorKind::Type, span, "Objects have no types in `fun`.")
}
