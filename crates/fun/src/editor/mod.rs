//! What the editor shows of a program without running it.

mod completion;
mod findings;
mod hover;
mod panels;

use semlab_base::editor::{Analysis, Hint, Inspection};
use semlab_base::{Query, Result, Source};

use crate::ast::{BinderId, ExprId, ExprKind, Program};
use crate::scope::Scopes;
use crate::settings::Settings;
use crate::syntax;
use crate::types::print::Printer;
use crate::types::store::Shape;
use crate::types::{System, Typing, has_units};

const MOST_HINTS: usize = 200;
const LONGEST_HINT: usize = 40;

pub fn analyze(query: &Query) -> Analysis {
    let parse = syntax::GRAMMAR.parse(&query.source);
    let highlights = parse.highlights();
    let mut known = match parse.tree().and_then(syntax::lower) {
        Ok(program) => Knowledge::of(program, query),
        Err(error) => return Analysis { highlights, diagnostics: vec![error], ..Analysis::default() },
    };
    let verdict = known.typing.verdict(&known.program);
    let diagnostics = findings::diagnostics(&known, verdict.as_ref().err());
    let threaded = known.program.exprs.iter().any(|expr| matches!(expr.kind, ExprKind::Spawn(_)));
    Analysis {
        highlights,
        job: Some("run"),
        caveat: threaded
            .then_some("With the threads taking turns, here and in Compare. Schedules tries every order."),
        panels: panels::panels(&mut known, verdict.as_ref().ok(), diagnostics.first()),
        hints: known.hints(),
        marks: findings::free_marks(&known),
        diagnostics,
        idle_views: if threaded { Vec::new() } else { vec!["explore"] },
        idle_options: Vec::new(),
    }
}

pub fn inspect(query: &Query, offset: u32) -> Inspection {
    let offset = offset.min(query.source.whole().end);
    let parse = syntax::GRAMMAR.parse(&query.source);
    let mut known = parse.tree().and_then(syntax::lower).ok().map(|program| Knowledge::of(program, query));
    Inspection {
        hover: known.as_mut().and_then(|known| hover::hover(known, offset)),
        names: (known.as_mut().and_then(|known| completion::in_program(known, offset)))
            .or_else(|| Some(completion::in_unfinished_text(parse.recovered()?, query, offset)))
            .unwrap_or_default(),
    }
}

/// A program with its names resolved and its types inferred as far as they go.
struct Knowledge {
    program: Program,
    scopes: Scopes,
    typing: Typing,
    settings: Settings,
}

impl Knowledge {
    fn of(program: Program, query: &Query) -> Self {
        let scopes = Scopes::of(&program);
        let typing = Typing::of(&program, &scopes, System::inferring(query));
        Self { program, scopes, typing, settings: Settings::new(&query.options) }
    }

    fn read(source: &Source, query: &Query) -> Result<Self> {
        Ok(Self::of(syntax::parse(source)?, query))
    }

    /// A printer that letters variables as the type of the outermost `proc` around `expr` does, so
    /// that `'a` means the same all through one procedure.
    fn printer(&mut self, expr: Option<ExprId>) -> Printer<'_> {
        let procedure = expr.and_then(|expr| self.typing.type_of(self.scopes.procedure_around(expr)?));
        let mut printer = Printer::new(&mut self.typing.store);
        if let Some(ty) = procedure {
            printer.short(ty, 200);
        }
        printer
    }

    fn printer_for(&mut self, binder: BinderId) -> Printer<'_> {
        let usage = self.scopes.usage(binder);
        self.printer(usage.value.or(usage.owner))
    }

    fn type_of_name(&mut self, binder: BinderId, most: usize) -> Option<String> {
        let ty = self.typing.declared(binder)?.ty;
        // After an error, a bare variable means "unknown" rather than "any".
        let unknown =
            self.typing.error.is_some() && matches!(self.typing.store.solved(ty), Shape::Variable(_));
        (!unknown).then(|| self.printer_for(binder).short(ty, most))
    }

    /// The names of `let` and `letrec`, in the order of the text.
    fn bindings(&self) -> Vec<BinderId> {
        let binders = (0..self.program.binders.len() as u32).map(BinderId);
        let mut bindings: Vec<_> =
            binders.filter(|&binder| self.scopes.usage(binder).value.is_some()).collect();
        bindings.sort_by_key(|&binder| self.program[binder].span);
        bindings
    }

    /// A written type is repeated only where inference adds a unit to it.
    fn hints(&mut self) -> Vec<Hint> {
        let measured = has_units(&self.program);
        let mut bindings = self.bindings();
        bindings.retain(|&binder| measured || self.program[binder].annotation.is_none());
        let hints = bindings.into_iter().take(MOST_HINTS).filter_map(|binder| {
            let ty = self.type_of_name(binder, LONGEST_HINT)?;
            let adds = self.program[binder].annotation.is_none() || ty.contains('<');
            adds.then(|| Hint { offset: self.program[binder].span.end, text: format!(": {ty}") })
        });
        hints.collect()
    }
}
