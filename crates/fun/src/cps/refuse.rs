//! What the transformation cannot take.

use rustc_hash::FxHashMap;
use semlab_base::{Diagnostic, ErrorKind, Result, Span, Stk, on_heap};

use crate::ast::{BinderId, ExprId, ExprKind, Passing, Program};

/// `simple` tells of each expression whether it has no call outside a `proc`.
pub fn check(program: &Program, simple: &[bool]) -> Result<()> {
    if let Some((span, what)) = effects(program).min_by_key(|(span, _)| *span) {
        let error =
            Diagnostic::new(ErrorKind::Syntax, span, format!("The CPS transformation cannot take {what}."));
        return Err(error.hint(
            "It postpones operands that call nothing, which is safe only without assignment, loops, exceptions and threads, and with passing by value.",
        ));
    }
    let mut walk = Walk {
        program,
        simple,
        scopes: vec![Vec::new(); program.symbols.len()],
        calling: FxHashMap::default(),
    };
    on_heap(async |stk| walk.visit(stk, program.root).await)
}

fn effects(program: &Program) -> impl Iterator<Item = (Span, String)> {
    let forms = program.exprs.iter().filter_map(|expr| {
        let what = match expr.kind {
            ExprKind::While { .. } => "a loop",
            _ if expr.implied => return None,
            ExprKind::Set { .. } => "`set`",
            ExprKind::Block(_) => "a block",
            ExprKind::Try { .. } => "`try`",
            ExprKind::Throw(_) => "`throw`",
            ExprKind::Spawn(_) => "`spawn`",
            ExprKind::Acquire(_) => "`acquire`",
            ExprKind::Release(_) => "`release`",
            ExprKind::Object { .. } => "objects",
            _ => return None,
        };
        Some((expr.span, what.to_owned()))
    });
    let modes = program.binders.iter().filter_map(|binder| {
        let mode = binder.mode.filter(|mode| *mode != Passing::Value)?;
        Some((binder.span, format!("a parameter passed by {}", mode.spelling())))
    });
    forms.chain(modes)
}

/// A right side that calls something moves out of its `letrec`, so it must not use the names there.
struct Walk<'p> {
    program: &'p Program,
    simple: &'p [bool],
    /// For each symbol, the expressions that bind it, innermost last.
    scopes: Vec<Vec<ExprId>>,
    /// The `letrec`s that the walk is in a calling right side of, with that side's name.
    calling: FxHashMap<ExprId, BinderId>,
}

impl Walk<'_> {
    async fn visit(&mut self, stk: &mut Stk, id: ExprId) -> Result<()> {
        let program = self.program;
        match &program[id].kind {
            ExprKind::Name(symbol) => {
                let binding = self.scopes[symbol.0 as usize].last().and_then(|scope| self.calling.get(scope));
                binding.map_or(Ok(()), |&binder| Err(too_early(program, id, binder)))
            }
            ExprKind::Proc { parameters, body } => {
                self.bind(id, parameters);
                stk.run(|stk| self.visit(stk, *body)).await?;
                self.unbind(parameters);
                Ok(())
            }
            ExprKind::Let { recursive, bindings, body } => {
                let binders: Vec<BinderId> = bindings.iter().map(|binding| binding.binder).collect();
                self.bind(id, if *recursive { &binders } else { &[] });
                for binding in bindings {
                    if *recursive && !self.simple[binding.value.0 as usize] {
                        self.calling.insert(id, binding.binder);
                    }
                    stk.run(|stk| self.visit(stk, binding.value)).await?;
                    self.calling.remove(&id);
                }
                self.bind(id, if *recursive { &[] } else { &binders });
                stk.run(|stk| self.visit(stk, *body)).await?;
                self.unbind(&binders);
                Ok(())
            }
            kind => {
                for part in kind.parts() {
                    stk.run(|stk| self.visit(stk, part)).await?;
                }
                Ok(())
            }
        }
    }

    fn bind(&mut self, scope: ExprId, binders: &[BinderId]) {
        binders.iter().for_each(|&binder| self.scopes[self.program[binder].symbol.0 as usize].push(scope));
    }

    fn unbind(&mut self, binders: &[BinderId]) {
        for &binder in binders {
            self.scopes[self.program[binder].symbol.0 as usize].pop();
        }
    }
}

fn too_early(program: &Program, name: ExprId, binder: BinderId) -> Diagnostic {
    let (used, bound) = (program.source.text(program[name].span), &program[program[binder].symbol]);
    let message = format!(
        "The CPS transformation cannot take this `letrec`: the right side of `{bound}` makes a call and also uses `{used}`."
    );
    Diagnostic::new(ErrorKind::Syntax, program[name].span, message)
        .label(program[binder].span, "this right side would have to run before the `letrec`")
        .hint("Make the right side a `proc`, or move it to a `let` inside the body.")
}
