//! The checker of typed `oo`. It goes on after an error, so that the editor can show every type it can.

mod declarations;
mod expressions;
mod objects;

use rustc_hash::{FxHashMap, FxHashSet};
use semlab_base::{Answer, Diagnostic, ErrorKind, Result, Span, Stk, limits, on_heap};

use super::classes::ClassId;
use super::types::{Shape, Type, Types};
use crate::ast::{AnnotationId, AnnotationKind, Binder, BinderId, ExprId, Mention, Program};
use crate::scope::Scopes;

const MOST_ERRORS: usize = 30;

pub struct Checker<'p> {
    program: &'p Program,
    pub types: Types<'p>,
    pub scopes: Scopes,
    pub of_expr: Vec<Type>,
    pub of_binder: Vec<Type>,
    of_annotation: Vec<Type>,
    /// The expressions that are used at a proper supertype, with that type.
    pub widened: FxHashMap<ExprId, Type>,
    /// The classes that `new` has been checked on.
    instantiated: FxHashSet<ClassId>,
    pub errors: Vec<Diagnostic>,
}

pub fn check(program: &Program) -> Checker<'_> {
    let mut checker = Checker {
        program,
        types: Types::new(program),
        scopes: Scopes::of(program),
        of_expr: vec![Type::FAULTY; program.exprs.len()],
        of_binder: Vec::new(),
        of_annotation: Vec::new(),
        widened: FxHashMap::default(),
        instantiated: FxHashSet::default(),
        errors: Vec::new(),
    };
    checker.read_annotations();
    on_heap(async |stk: &mut Stk| {
        for (class, _) in program.classes.iter() {
            checker.class(stk, class).await;
        }
        checker.expression(stk, program.root).await;
    });
    checker
}

impl Checker<'_> {
    pub fn answer(mut self) -> Result<Answer> {
        if !self.errors.is_empty() {
            return Err(self.errors.remove(0));
        }
        let text = self.types.spell(self.type_of(self.program.root), limits::VALUE.most);
        limits::VALUE.check(text.len())?;
        Ok(Answer::of_type(text))
    }

    pub fn type_of(&self, expr: ExprId) -> Type {
        self.of_expr[expr.0 as usize]
    }

    /// Parts come before the whole, so one pass is enough. An unknown class is reported where its
    /// annotation is used, since `proc(name x)` leaves one that is not.
    fn read_annotations(&mut self) {
        let program = self.program;
        for annotation in &program.annotations {
            let known = |part: &AnnotationId| self.of_annotation[part.0 as usize];
            let shape = match &annotation.kind {
                AnnotationKind::Integer => Shape::Int,
                AnnotationKind::Bool => Shape::Bool,
                AnnotationKind::Nothing | AnnotationKind::Lock => Shape::Void,
                AnnotationKind::Class(symbol) => {
                    program.classes.named(*symbol).map_or(Shape::Faulty, Shape::Class)
                }
                AnnotationKind::List(item) => Shape::List(known(item)),
                AnnotationKind::Function { parameters, result } => {
                    Shape::Procedure(parameters.iter().map(known).collect(), known(result))
                }
            };
            let ty = self.types.make(shape);
            self.of_annotation.push(ty);
        }
        let written = |binder: &Binder| binder.annotation.map(|id| self.of_annotation[id.0 as usize]);
        self.of_binder =
            program.binders.iter().map(|binder| written(binder).unwrap_or(Type::FAULTY)).collect();
    }

    /// The type written on `what`, whose name is at `name`.
    fn written(&mut self, annotation: Option<AnnotationId>, what: &str, name: Span) -> Type {
        let program = self.program;
        let Some(mut annotation) = annotation else {
            let text = program.source.excerpt(name, 40);
            let error = type_error(name, format!("The {what} `{text}` needs a type."));
            return self.report(|| error.hint(format!("Write it before the name, as in `int {text}`.")));
        };
        let ty = self.of_annotation[annotation.0 as usize];
        while self.of_annotation[annotation.0 as usize] == Type::FAULTY {
            annotation = match &program[annotation].kind {
                AnnotationKind::List(item) => *item,
                AnnotationKind::Function { parameters, result } => *parameters
                    .iter()
                    .find(|part| self.of_annotation[part.0 as usize] == Type::FAULTY)
                    .unwrap_or(result),
                AnnotationKind::Class(symbol) => {
                    return self.class_type(Mention { symbol: *symbol, span: program[annotation].span });
                }
                _ => break,
            };
        }
        ty
    }

    fn declared(&mut self, binder: BinderId, what: &str) -> Type {
        self.written(self.program[binder].annotation, what, self.program[binder].span)
    }

    /// Gives the type of a faulty phrase.
    fn report(&mut self, error: impl FnOnce() -> Diagnostic) -> Type {
        if self.errors.len() < MOST_ERRORS {
            self.errors.push(error());
        }
        Type::FAULTY
    }

    /// `role` begins a sentence, as in "The test of an `if`". `origin` is where `wanted` comes from.
    fn expect_subtype(&mut self, expr: ExprId, wanted: Type, role: &str, origin: Option<Span>) {
        let found = self.type_of(expr);
        if self.types.is_subtype(found, wanted) {
            if found != wanted && found != Type::FAULTY && wanted != Type::FAULTY {
                self.widened.insert(expr, wanted);
            }
            return;
        }
        let (found_text, wanted_text) = (self.types.show(found), self.types.show(wanted));
        let has_subtypes = !matches!(self.types.shape(wanted), Shape::Int | Shape::Bool | Shape::Void);
        let or_below = if has_subtypes { " or a subtype of it" } else { "" };
        let message = format!("{role} must be `{wanted_text}`{or_below}, but this is `{found_text}`.");
        let mut error = type_error(self.program[expr].span, message);
        if let Some(origin) = origin {
            error = error.label(origin, format!("`{wanted_text}` is asked for here"));
        }
        match self.types.shape(wanted) {
            Shape::Class(_) if self.types.is_subtype(wanted, found) => {
                error = error.hint(format!("If you know that it is one, write `cast (…) {wanted_text}`."));
            }
            Shape::Procedure(..) => {
                error = error.hint(
                    "A procedure may stand in for another only if it accepts no less and promises no less.",
                );
            }
            _ => {}
        }
        self.report(|| error);
    }

    /// `role` names the two, as in "The branches of an `if`".
    fn expect_equal(&mut self, first: ExprId, second: ExprId, role: &str) -> Type {
        let [one, other] = [first, second].map(|expr| self.type_of(expr));
        if one == Type::FAULTY || other == Type::FAULTY {
            return Type::FAULTY;
        }
        if one == other {
            return one;
        }
        let (one_text, other_text) = (self.types.show(one), self.types.show(other));
        let message = format!("{role} must have equal types, but they are `{one_text}` and `{other_text}`.");
        let mut error = type_error(self.program[second].span, message)
            .label(self.program[first].span, format!("this is `{one_text}`"));
        if let (Shape::Class(_), Shape::Class(_)) = (self.types.shape(one), self.types.shape(other)) {
            error = error.hint("The checker looks for no common ancestor; `cast` both to one class.");
        }
        self.report(|| error)
    }
}

fn type_error(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(ErrorKind::Type, span, message)
}
