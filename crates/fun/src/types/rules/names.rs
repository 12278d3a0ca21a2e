//! The rules that declare, generalise and use names.

use semlab_base::{Diagnostic, ErrorKind, Result, Stk, on_heap};

use super::{Rules, no_objects};
use crate::ast::{AnnotationId, AnnotationKind, BinderId, Binding, ExprId, Program};
use crate::types::equation::{Equation, Reason};
use crate::types::record::{Purpose, Step};
use crate::types::scheme::Use;
use crate::types::store::{Shape, Type};
use crate::types::{Declared, System, Typing};

impl Rules<'_> {
    pub(super) fn name(&mut self, expr: ExprId) -> Result<Type> {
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

    pub(super) async fn let_binding(&mut self, stk: &mut Stk, rule: ExprId, binding: Binding) -> Result<()> {
        let (outer, Binding { binder, value }) = (self.level, binding);
        self.level = self.level_of(binding);
        let found = self.infer(stk, value).await?;
        let needed = self.declare(rule, binder, self.level);
        self.equate(Equation { found, needed, subject: value, rule, reason: Reason::Definition(binder) })?;
        self.level = outer;
        self.generalise(binding)
    }

    pub(super) async fn letrec_bindings(
        &mut self,
        stk: &mut Stk,
        rule: ExprId,
        bindings: &[Binding],
    ) -> Result<()> {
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
    pub(super) fn declare(&mut self, rule: ExprId, binder: BinderId, level: u32) -> Type {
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
    .code("written-type")
}
