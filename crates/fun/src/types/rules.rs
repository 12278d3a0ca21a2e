//! The typing rules: one arm for each form. Each equation is solved as soon as it arises, because
//! generalising a name needs its type solved.

use semlab_base::{Diagnostic, ErrorKind, Result, Span, Stk, on_heap, words};

use super::equation::{Equation, Reason, keyword};
use super::generality::Generality;
use super::record::{Purpose, Step};
use super::scheme::Use;
use super::scope::Scopes;
use super::store::{Restriction, Shape, Store, Type};
use super::units::Term;
use super::{Declared, Pass, System, Typing, mismatch, unbound};
use crate::ast::{AnnotationId, AnnotationKind, BinderId, Binding, ExprId, ExprKind, Operator, Program};

pub(super) fn apply(program: &Program, scopes: &Scopes, pass: Pass) -> Typing {
    let typing = Typing {
        store: Store::default(),
        error: scopes.free.first().map(|&free| unbound::explain(program, scopes, free)),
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

    async fn operation(
        &mut self,
        stk: &mut Stk,
        expr: ExprId,
        operator: Operator,
        operands: &[ExprId],
    ) -> Result<Type> {
        use Operator::*;
        let span = self.program[expr].span;
        Ok(match (operator, operands) {
            (Add | Subtract, &[left, right]) => {
                let unit = self.like_numbers(stk, expr, left, right).await?;
                self.typing.store.int(unit, span)
            }
            (Multiply | Divide, &[left, right]) => {
                let (_, first) = self.number(stk, left, expr).await?;
                let (_, second) = self.number(stk, right, expr).await?;
                let unit = Term::product([(&first, 1), (&second, if operator == Divide { -1 } else { 1 })])?;
                self.typing.store.int(unit, span)
            }
            (Negate, &[operand]) => {
                let (_, unit) = self.number(stk, operand, expr).await?;
                self.typing.store.int(unit, span)
            }
            (Less | LessOrEqual | Greater | GreaterOrEqual, &[left, right]) => {
                self.like_numbers(stk, expr, left, right).await?;
                self.add(Shape::Bool, span)
            }
            (IsZero | IsEven, &[operand]) => {
                self.number(stk, operand, expr).await?;
                self.add(Shape::Bool, span)
            }
            (Not, [_]) | (And | Or, [_, _]) => {
                for &operand in operands {
                    self.demand_shape(stk, operand, Shape::Bool, expr, Reason::Operand).await?;
                }
                self.add(Shape::Bool, span)
            }
            (Equal | NotEqual, &[left, right]) => {
                let found = self.infer(stk, left).await?;
                if matches!(self.pass.system, System::Polymorphic(_)) {
                    let needed = self.restricted(Restriction::Comparable, keyword(self.program, expr));
                    self.equate(Equation {
                        found,
                        needed,
                        subject: left,
                        rule: expr,
                        reason: Reason::Operand,
                    })?;
                }
                self.demand(stk, right, found, expr, Reason::OtherSide(left)).await?;
                self.add(Shape::Bool, span)
            }
            (IsNumber, &[operand]) => {
                self.infer(stk, operand).await?;
                self.add(Shape::Bool, span)
            }
            (List, []) => {
                let item = self.fresh(span, Purpose::Item);
                self.add(Shape::List(item), span)
            }
            (List, &[first, ref others @ ..]) => {
                let item = self.infer(stk, first).await?;
                for &other in others {
                    self.demand(stk, other, item, expr, Reason::OtherItem(first)).await?;
                }
                self.add(Shape::List(item), span)
            }
            (Cons, &[head, tail]) => {
                let item = self.infer(stk, head).await?;
                self.demand_shape(stk, tail, Shape::List(item), expr, Reason::Tail(head)).await?;
                self.add(Shape::List(item), span)
            }
            (Car | Cdr | IsNull, &[list]) => {
                let found = self.infer(stk, list).await?;
                let item = self.fresh(self.program[list].span, Purpose::Item);
                let needed = self.add(Shape::List(item), keyword(self.program, expr));
                self.equate(Equation { found, needed, subject: list, rule: expr, reason: Reason::Operand })?;
                match operator {
                    Car => item,
                    Cdr => needed,
                    _ => self.add(Shape::Bool, span),
                }
            }
            (Lock, &[number]) => {
                self.demand_shape(stk, number, Shape::Int(Default::default()), expr, Reason::Operand).await?;
                self.add(Shape::Lock, span)
            }
            _ => {
                for &operand in operands {
                    self.infer(stk, operand).await?;
                }
                self.fail(expr, &|| wrong_operand_count(operator, operands.len(), span));
                self.fresh(span, Purpose::Expression)
            }
        })
    }

    fn name(&mut self, expr: ExprId) -> Result<Type> {
        let span = self.program[expr].span;
        Ok(match self.meaning(expr) {
            Some((binder, Declared { ty, scheme: Some(scheme), .. })) => {
                let instance =
                    self.typing.store.instantiate(ty, &scheme, Use { binder, span, level: self.level })?;
                self.typing.store.record.push(Step::Instantiate { binder, expr, instance });
                instance
            }
            Some((_, Declared { ty, .. })) => ty,
            None => self.fresh(span, Purpose::Expression),
        })
    }

    async fn let_binding(&mut self, stk: &mut Stk, rule: ExprId, binding: Binding) -> Result<()> {
        let (outer, Binding { binder, value }) = (self.level, binding);
        self.level = self.level_of(binding);
        let found = self.infer(stk, value).await?;
        let needed = self.declare(rule, binder, self.level);
        self.equate(Equation { found, needed, subject: value, rule, reason: Reason::Definition(binder) })?;
        self.level = outer;
        self.generalise(binding)
    }

    async fn letrec_bindings(&mut self, stk: &mut Stk, rule: ExprId, bindings: &[Binding]) -> Result<()> {
        let declared: Vec<Type> = bindings
            .iter()
            .map(|&binding| self.declare(rule, binding.binder, self.level_of(binding)))
            .collect();
        self.level += 1;
        for (binding, needed) in bindings.iter().zip(declared) {
            self.demand(stk, binding.value, needed, rule, Reason::Definition(binding.binder)).await?;
        }
        self.level -= 1;
        bindings.iter().try_for_each(|&binding| self.generalise(binding))
    }

    /// A name that keeps one type has its variables in the enclosing scope.
    fn level_of(&self, binding: Binding) -> u32 {
        self.level + u32::from(self.generality.obstacle(self.program, self.scopes, binding).is_none())
    }

    fn generalise(&mut self, binding: Binding) -> Result<()> {
        let Typing { store, names, .. } = &mut self.typing;
        let Some(declared) = &mut names[binding.binder.0 as usize] else { return Ok(()) };
        declared.obstacle = self.generality.obstacle(self.program, self.scopes, binding);
        match declared.obstacle {
            None => {
                declared.scheme = store.generalise(declared.ty, self.level)?;
                if declared.scheme.is_some() {
                    store.record.push(Step::Generalise(binding.binder));
                }
            }
            Some(obstacle) if store.record.is_open() && store.looks_open(declared.ty) => {
                store.record.push(Step::Keep(binding.binder, obstacle));
            }
            Some(_) => {}
        }
        Ok(())
    }

    /// Gives a name its written type, or a fresh variable.
    fn declare(&mut self, rule: ExprId, binder: BinderId, level: u32) -> Type {
        let program = self.program;
        let ty = match program[binder].annotation {
            Some(annotation) => on_heap(async |stk| self.written(stk, annotation, level).await),
            None => {
                if self.pass.system == System::Check {
                    self.fail(rule, &|| missing_annotation(program, binder));
                }
                self.typing.store.variable(level, program[binder].span, Purpose::Name(binder))
            }
        };
        self.typing.store.record.push(Step::Declare { binder, ty });
        self.typing.names[binder.0 as usize] = Some(Declared { ty, scheme: None, obstacle: None });
        ty
    }

    async fn written(&mut self, stk: &mut Stk, annotation: AnnotationId, level: u32) -> Type {
        let span = self.program[annotation].span;
        let shape = match &self.program[annotation].kind {
            AnnotationKind::Integer => return self.open_int(level, span),
            AnnotationKind::Bool => Shape::Bool,
            AnnotationKind::Nothing => Shape::Nothing,
            AnnotationKind::Lock => Shape::Lock,
            AnnotationKind::List(item) => Shape::List(stk.run(|stk| self.written(stk, *item, level)).await),
            AnnotationKind::Function { parameters, result } => {
                let mut parts = Vec::new();
                for &part in parameters.iter().chain([result]) {
                    parts.push(stk.run(|stk| self.written(stk, part, level)).await);
                }
                Shape::Function(parts.into())
            }
            AnnotationKind::Class(_) => {
                self.typing.error.get_or_insert(no_objects(span));
                Shape::Nothing
            }
        };
        self.add(shape, span)
    }

    /// An operand that is an `int` of any unit: that `int`, and its unit.
    async fn number(&mut self, stk: &mut Stk, operand: ExprId, rule: ExprId) -> Result<(Type, Term)> {
        let found = self.infer(stk, operand).await?;
        let class = self.typing.store.class(found);
        let needed = match self.typing.store.shape(class.representative) {
            Shape::Int(_) if self.pass.units => class.representative,
            _ => self.open_int(class.level, keyword(self.program, rule)),
        };
        self.equate(Equation { found, needed, subject: operand, rule, reason: Reason::Operand })?;
        let Shape::Int(unit) = self.typing.store.shape(needed).clone() else {
            return Ok((needed, Term::default()));
        };
        self.typing.store.spend(unit.variables.len())?;
        Ok((needed, Term::clone(&unit)))
    }

    /// Two operands that are `int`s of one unit: that unit.
    async fn like_numbers(
        &mut self,
        stk: &mut Stk,
        rule: ExprId,
        left: ExprId,
        right: ExprId,
    ) -> Result<Term> {
        let (int, unit) = self.number(stk, left, rule).await?;
        let reason = if self.pass.units { Reason::OtherSide(left) } else { Reason::Operand };
        self.demand(stk, right, int, rule, reason).await?;
        Ok(unit)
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

fn wrong_operand_count(operator: Operator, given: usize, span: Span) -> Diagnostic {
    let needed = words::count(operator.arity().unwrap_or_default(), "argument");
    let message = format!("`{}` takes {needed}, but this call gives it {given}.", operator.spelling());
    Diagnostic::new(ErrorKind::Type, span, message).code("arity")
}

fn missing_annotation(program: &Program, binder: BinderId) -> Diagnostic {
    let span = program[binder].span;
    let name = program.source.excerpt(span, 40);
    Diagnostic::new(
        ErrorKind::Type,
        span,
        format!("Checking needs a type on every name, and `{name}` has none."),
    )
    .hint(format!(
        "Write the type first, as in `integer {name}` or `(integer -> bool) {name}`, or use inference."
    ))
    .code("annotation")
}

fn no_objects(span: Span) -> Diagnostic {
    Diagnostic::new(ErrorKind::Type, span, "Objects have no types in `fun`.")
}
