//! The four rules of `[E -> K]`. Every part of the result keeps the span of the text it comes from.

use rustc_hash::FxHashMap;
use semlab_base::limits::Limit;
use semlab_base::{Result, Span, Stk, on_heap};

use crate::ast::{Binder, BinderId, Binding, ExprId, ExprKind, Program, Symbol};

/// Rule 4 copies the continuation, so nested conditionals can double the program again and again.
const SIZE: Limit = Limit::new("cps", 300_000, "The transformed program would have more than", "parts");

pub struct Transformed {
    /// Its root is `procedure` applied to the identity.
    pub program: Program,
    /// `proc('k0) [E -> 'k0]`.
    pub procedure: ExprId,
}

pub fn transform(original: &Program) -> Result<Transformed> {
    let simple = simplicity(original);
    super::refuse::check(original, &simple)?;
    let out = Program { symbols: original.symbols.clone(), ..Program::empty(original.source.clone()) };
    let mut rules = Rules { original, simple, out, named: FxHashMap::default() };
    let whole = original[original.root].span;
    let procedure = on_heap(async |stk| rules.procedure(stk, &[], original.root, whole).await)?;
    let x = rules.out.intern("x".to_owned());
    let (parameter, body) = (rules.binder(x, whole), rules.add(ExprKind::Name(x), whole)?);
    let identity = rules.add(ExprKind::Proc { parameters: vec![parameter], body }, whole)?;
    rules.out.root = rules.add(ExprKind::Call { callee: procedure, arguments: vec![identity] }, whole)?;
    Ok(Transformed { program: spell_fresh_names(rules.out), procedure })
}

/// For each expression: is there no call in it outside a `proc`?
fn simplicity(program: &Program) -> Vec<bool> {
    let mut simple: Vec<bool> = Vec::new();
    for expr in &program.exprs {
        simple.push(match &expr.kind {
            ExprKind::Proc { .. } => true,
            ExprKind::Call { .. } => false,
            kind => kind.parts().iter().all(|part| simple[part.0 as usize]),
        });
    }
    simple
}

/// The direct parts, split into those that are not in tail position and those that are.
fn split_parts(kind: &ExprKind) -> (Vec<ExprId>, Vec<ExprId>) {
    let mut parts = kind.parts();
    let tails = match kind {
        ExprKind::If { .. } => 2,
        ExprKind::Let { .. } => 1,
        _ => 0,
    };
    let tails = parts.split_off(parts.len() - tails);
    (parts, tails)
}

struct Rules<'p> {
    original: &'p Program,
    simple: Vec<bool>,
    out: Program,
    /// The parts that rule 3 has replaced by a name.
    named: FxHashMap<ExprId, Symbol>,
}

impl Rules<'_> {
    /// `[E -> K]`, where `continuation` is already part of the result.
    async fn pass(&mut self, stk: &mut Stk, id: ExprId, continuation: ExprId) -> Result<ExprId> {
        let (kind, span) = (&self.original[id].kind, self.original[id].span);
        if self.is_simple(id) {
            return self.give(stk, id, continuation).await;
        }

        // Rule 2: name K outside the `let`, whose names could capture those of K.
        if matches!(kind, ExprKind::Let { .. }) && !matches!(self.out[continuation].kind, ExprKind::Name(_)) {
            let (k, at) = (self.fresh('k'), self.out[continuation].span);
            let name = self.add(ExprKind::Name(k), at)?;
            let body = stk.run(|stk| self.pass(stk, id, name)).await?;
            let bindings = vec![Binding { binder: self.binder(k, at), value: continuation }];
            return self.add(ExprKind::Let { recursive: false, bindings, body }, at);
        }

        // Rule 3, for every such part at once: the leftmost ends up outermost.
        let (mut calling, tails) = split_parts(kind);
        calling.retain(|&part| !self.is_simple(part));
        for &part in &calling {
            let v = self.fresh('v');
            self.named.insert(part, v);
        }
        let now_simple =
            !matches!(kind, ExprKind::Call { .. }) && tails.iter().all(|&tail| self.is_simple(tail));
        let mut rest = match now_simple {
            true => self.give(stk, id, continuation).await?,
            false => self.finish(stk, id, continuation).await?,
        };
        for part in calling.into_iter().rev() {
            let at = self.original[part].span;
            let v = self.named.remove(&part).into_iter().map(|v| self.binder(v, at)).collect();
            let receiver =
                self.add(ExprKind::Proc { parameters: v, body: rest }, if now_simple { span } else { at })?;
            rest = stk.run(|stk| self.pass(stk, part, receiver)).await?;
        }
        Ok(rest)
    }

    /// Rule 1: `K([E])`.
    async fn give(&mut self, stk: &mut Stk, id: ExprId, continuation: ExprId) -> Result<ExprId> {
        let value = stk.run(|stk| self.copy_simple(stk, id)).await?;
        self.add(ExprKind::Call { callee: continuation, arguments: vec![value] }, self.original[id].span)
    }

    /// Rule 4: a call takes K as one more argument; `if` and `let` hand it to their tail positions.
    async fn finish(&mut self, stk: &mut Stk, id: ExprId, continuation: ExprId) -> Result<ExprId> {
        let original = self.original;
        let (simple_parts, tails) = split_parts(&original[id].kind);
        let mut parts = Vec::new();
        for part in simple_parts {
            parts.push(stk.run(|stk| self.copy_simple(stk, part)).await?);
        }
        for (index, &tail) in tails.iter().enumerate() {
            let is_last = index + 1 == tails.len();
            let own =
                if is_last { continuation } else { stk.run(|stk| self.duplicate(stk, continuation)).await? };
            parts.push(stk.run(|stk| self.pass(stk, tail, own)).await?);
        }
        parts.extend(tails.is_empty().then_some(continuation));
        let kind = rebuilt(&original[id].kind, parts, |binder| self.own_binder(binder));
        self.add(kind, original[id].span)
    }

    /// `[S]`.
    async fn copy_simple(&mut self, stk: &mut Stk, id: ExprId) -> Result<ExprId> {
        let expr = &self.original[id];
        if let Some(&v) = self.named.get(&id) {
            return self.add(ExprKind::Name(v), expr.span);
        }
        if let ExprKind::Proc { parameters, body } = &expr.kind {
            return self.procedure(stk, parameters, *body, expr.span).await;
        }
        let mut parts = Vec::new();
        for part in expr.kind.parts() {
            parts.push(stk.run(|stk| self.copy_simple(stk, part)).await?);
        }
        let kind = rebuilt(&expr.kind, parts, |binder| self.own_binder(binder));
        self.add(kind, expr.span)
    }

    /// `proc(Xs, k) [E -> k]`.
    async fn procedure(
        &mut self,
        stk: &mut Stk,
        written: &[BinderId],
        body: ExprId,
        span: Span,
    ) -> Result<ExprId> {
        let k = self.fresh('k');
        let mut parameters: Vec<BinderId> = written.iter().map(|&binder| self.own_binder(binder)).collect();
        parameters.push(self.binder(k, span));
        let name = self.add(ExprKind::Name(k), span)?;
        let body = stk.run(|stk| self.pass(stk, body, name)).await?;
        self.add(ExprKind::Proc { parameters, body }, span)
    }

    /// Copies a part of the result.
    async fn duplicate(&mut self, stk: &mut Stk, id: ExprId) -> Result<ExprId> {
        let expr = self.out[id].clone();
        let mut parts = Vec::new();
        for part in expr.kind.parts() {
            parts.push(stk.run(|stk| self.duplicate(stk, part)).await?);
        }
        let kind =
            rebuilt(&expr.kind, parts, |binder| self.binder(self.out[binder].symbol, self.out[binder].span));
        self.add(kind, expr.span)
    }

    fn is_simple(&self, id: ExprId) -> bool {
        self.simple[id.0 as usize]
    }

    /// Spelled so that no program can have it, until `spell_fresh_names`.
    fn fresh(&mut self, letter: char) -> Symbol {
        self.out.intern(format!("#{letter}{}", self.out.symbols.len()))
    }

    fn own_binder(&mut self, written: BinderId) -> BinderId {
        self.binder(self.original[written].symbol, self.original[written].span)
    }

    fn binder(&mut self, symbol: Symbol, span: Span) -> BinderId {
        self.out.add_binder(Binder { symbol, span, annotation: None, mode: None })
    }

    fn add(&mut self, kind: ExprKind, span: Span) -> Result<ExprId> {
        SIZE.check(self.out.exprs.len() + self.out.binders.len())?;
        Ok(self.out.add(kind, span))
    }
}

/// The same form over other parts and binders.
fn rebuilt(
    kind: &ExprKind,
    mut parts: Vec<ExprId>,
    mut binder: impl FnMut(BinderId) -> BinderId,
) -> ExprKind {
    match kind {
        ExprKind::Operation { operator, .. } => ExprKind::Operation { operator: *operator, operands: parts },
        ExprKind::If { .. } => ExprKind::If { test: parts[0], then: parts[1], otherwise: parts[2] },
        ExprKind::Call { .. } => ExprKind::Call { callee: parts.remove(0), arguments: parts },
        ExprKind::Proc { parameters, .. } => {
            ExprKind::Proc { parameters: parameters.iter().map(|&old| binder(old)).collect(), body: parts[0] }
        }
        ExprKind::Let { recursive, bindings, .. } => ExprKind::Let {
            recursive: *recursive,
            body: parts[bindings.len()],
            bindings: bindings
                .iter()
                .zip(parts)
                .map(|(old, value)| Binding { binder: binder(old.binder), value })
                .collect(),
        },
        leaf => leaf.clone(),
    }
}

/// Numbers the fresh names in reading order, passing over the program's own.
fn spell_fresh_names(mut program: Program) -> Program {
    let mut spellings: Vec<String> = program.symbols.iter().cloned().collect();
    let (mut continuations, mut values) = (0.., 0..);
    let mut waiting = vec![program.root];
    while let Some(id) = waiting.pop() {
        let binders = match &program[id].kind {
            ExprKind::Proc { parameters, .. } => parameters.clone(),
            ExprKind::Let { bindings, .. } => bindings.iter().map(|binding| binding.binder).collect(),
            _ => Vec::new(),
        };
        for binder in binders {
            let spelling = &mut spellings[program[binder].symbol.0 as usize];
            let (letter, numbers): (_, &mut std::ops::RangeFrom<u32>) = match spelling.get(..2) {
                Some("#k") => ('k', &mut continuations),
                Some("#v") => ('v', &mut values),
                _ => continue,
            };
            let mut candidates = numbers.map(|number| format!("'{letter}{number}"));
            *spelling = candidates.find(|name| !program.symbols.contains(name)).unwrap_or_default();
        }
        waiting.extend(program[id].kind.parts().into_iter().rev());
    }
    program.symbols = spellings.into_iter().collect();
    program
}
