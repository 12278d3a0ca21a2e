//! Static name resolution: which declaration each use of a name means.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;
use semlab_base::Span;

use crate::ast::{BinderId, ExprId, ExprKind, Program, Symbol};

pub struct Scopes {
    places: Vec<Place>,
    binders: Vec<Usage>,
    /// In the order of the text.
    pub free: Vec<FreeUse>,
}

#[derive(Clone, Copy, Default)]
struct Place {
    parent: Option<ExprId>,
    /// The outermost `proc` that is, or is around, the expression.
    procedure: Option<ExprId>,
    /// What a name, or the target of a `set`, refers to.
    meaning: Option<BinderId>,
}

/// Where a name is declared, and what is done with it.
#[derive(Clone, Copy, Default)]
pub struct Usage {
    /// The `let`, `letrec` or `proc`.
    pub owner: Option<ExprId>,
    /// The right side of its binding.
    pub value: Option<ExprId>,
    /// The first `set` that targets it.
    pub assigned: Option<Span>,
    /// The first place where it is a whole argument of a call.
    pub passed: Option<Span>,
}

#[derive(Clone, Copy)]
pub struct FreeUse {
    pub expr: ExprId,
    pub symbol: Symbol,
    pub span: Span,
}

enum Task {
    Visit(ExprId),
    Bind(Vec<BinderId>),
    Unbind(Vec<BinderId>),
}

impl Scopes {
    pub fn of(program: &Program) -> Self {
        let mut scopes = Self {
            places: vec![Place::default(); program.exprs.len()],
            binders: vec![Usage::default(); program.binders.len()],
            free: Vec::new(),
        };
        // For each spelling, its declarations in scope, innermost last.
        let mut in_scope: Vec<Vec<BinderId>> = vec![Vec::new(); program.symbols.len()];
        let methods = program.classes.iter().flat_map(|(_, class)| class.methods.values());
        let roots = methods.filter_map(|method| method.procedure).chain([program.root]);
        let mut tasks: Vec<Task> = roots.map(Task::Visit).collect();
        while let Some(task) = tasks.pop() {
            match task {
                Task::Bind(binders) => {
                    for binder in binders {
                        in_scope[program[binder].symbol.0 as usize].push(binder);
                    }
                }
                Task::Unbind(binders) => {
                    for binder in binders {
                        in_scope[program[binder].symbol.0 as usize].pop();
                    }
                }
                Task::Visit(expr) => {
                    if let Some((symbol, span)) = mention(program, expr) {
                        let local = in_scope[symbol.0 as usize].last().copied();
                        match local.or_else(|| program.classes.field_at(span, symbol)) {
                            Some(binder) => scopes.note_use(program, expr, binder, span),
                            None => scopes.free.push(FreeUse { expr, symbol, span }),
                        }
                    }
                    scopes.descend(program, expr, &mut tasks);
                }
            }
        }
        scopes.free.sort_by_key(|free| free.span);
        scopes
    }

    fn note_use(&mut self, program: &Program, expr: ExprId, binder: BinderId, span: Span) {
        self.places[expr.0 as usize].meaning = Some(binder);
        let parent = self.parent(expr).map(|parent| &program[parent].kind);
        let usage = &mut self.binders[binder.0 as usize];
        if matches!(program[expr].kind, ExprKind::Set { .. }) {
            usage.assigned.get_or_insert(span);
        } else if matches!(parent, Some(ExprKind::Call { callee, .. }) if *callee != expr) {
            usage.passed.get_or_insert(span);
        }
    }

    fn descend(&mut self, program: &Program, expr: ExprId, tasks: &mut Vec<Task>) {
        let kind = &program[expr].kind;
        if matches!(kind, ExprKind::Proc { .. }) {
            self.places[expr.0 as usize].procedure.get_or_insert(expr);
        }
        let mut outside = kind.parts();
        let place = Place { parent: Some(expr), procedure: self.procedure_around(expr), meaning: None };
        for part in &outside {
            self.places[part.0 as usize] = place;
        }
        if let ExprKind::Let { bindings, .. } = kind {
            for binding in bindings {
                self.binders[binding.binder.0 as usize].value = Some(binding.value);
            }
        }
        let binders = declared_by(kind);
        if !binders.is_empty() {
            for binder in &binders {
                self.binders[binder.0 as usize].owner = Some(expr);
            }
            let recursive = matches!(kind, ExprKind::Let { recursive: true, .. });
            let inside = outside.split_off(if recursive { 0 } else { outside.len() - 1 });
            tasks.push(Task::Unbind(binders.clone()));
            tasks.extend(inside.into_iter().rev().map(Task::Visit));
            tasks.push(Task::Bind(binders));
        }
        tasks.extend(outside.into_iter().rev().map(Task::Visit));
    }

    pub fn parent(&self, expr: ExprId) -> Option<ExprId> {
        self.places[expr.0 as usize].parent
    }

    /// The outermost `proc` that is, or is around, `expr`.
    pub fn procedure_around(&self, expr: ExprId) -> Option<ExprId> {
        self.places[expr.0 as usize].procedure
    }

    /// The declaration that a name, or the target of a `set`, refers to.
    pub fn meaning(&self, expr: ExprId) -> Option<BinderId> {
        self.places[expr.0 as usize].meaning
    }

    pub fn usage(&self, binder: BinderId) -> Usage {
        self.binders[binder.0 as usize]
    }

    /// Without repeats, in ASCII order.
    pub fn free_names<'p>(&self, program: &'p Program) -> Vec<&'p str> {
        let names: BTreeSet<&str> = self.free.iter().map(|free| &program[free.symbol]).collect();
        names.into_iter().collect()
    }

    /// Each expression around `expr`, innermost first, with its part that leads to `expr`.
    pub fn surroundings(&self, expr: ExprId) -> impl Iterator<Item = (ExprId, ExprId)> {
        let around = |part| Some((self.parent(part)?, part));
        std::iter::successors(around(expr), move |(whole, _)| around(*whole))
    }

    /// The declarations that `expr` can refer to, innermost first.
    pub fn visible(&self, program: &Program, expr: ExprId) -> Vec<BinderId> {
        let mut spellings = FxHashSet::default();
        self.surroundings(expr)
            .flat_map(|(whole, part)| bound_in(&program[whole].kind, part).into_iter().rev())
            .filter(|&binder| spellings.insert(program[binder].symbol))
            .collect()
    }
}

/// The name that `expr` itself reads or sets.
pub fn mention(program: &Program, expr: ExprId) -> Option<(Symbol, Span)> {
    match program[expr].kind {
        ExprKind::Name(symbol) => Some((symbol, program[expr].span)),
        ExprKind::Set { target, target_span, .. } => Some((target, target_span)),
        _ => None,
    }
}

/// The names that `whole` brings into scope for its direct part `part`.
pub fn bound_in(whole: &ExprKind, part: ExprId) -> Vec<BinderId> {
    match whole {
        ExprKind::Let { recursive: false, body, .. } if *body != part => Vec::new(),
        _ => declared_by(whole),
    }
}

fn declared_by(kind: &ExprKind) -> Vec<BinderId> {
    match kind {
        ExprKind::Let { bindings, .. } => bindings.iter().map(|binding| binding.binder).collect(),
        ExprKind::Proc { parameters, .. } => parameters.clone(),
        _ => Vec::new(),
    }
}
