//! What the transformation cannot take.

use semlab_base::{Diagnostic, ErrorKind, Result, Span};

use crate::ast::{BinderId, ExprId, ExprKind, Passing, Program};
use crate::scope::Scopes;

/// `simple` tells of each expression whether it has no call outside a `proc`.
pub fn check(program: &Program, simple: &[bool]) -> Result<()> {
    if let Some((span, what)) = effects(program).min_by_key(|(span, _)| *span) {
        let error =
            Diagnostic::new(ErrorKind::Syntax, span, format!("The CPS transformation cannot take {what}."));
        return Err(error.hint(
            "It postpones operands that call nothing, which is safe only without assignment, loops, exceptions and threads, and with passing by value.",
        ));
    }
    // A right side that calls something moves out of its `letrec`, so it must not use the names there.
    let scopes = Scopes::of(program);
    for name in (0..program.exprs.len() as u32).map(ExprId) {
        if let Some(owner) = scopes.meaning(name).and_then(|binder| scopes.usage(binder).owner)
            && let ExprKind::Let { recursive: true, bindings, .. } = &program[owner].kind
            && let Some(around) = bindings.get(bindings.partition_point(|binding| binding.value < name))
            && !simple[around.value.0 as usize]
        {
            return Err(too_early(program, name, around.binder));
        }
    }
    Ok(())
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

fn too_early(program: &Program, name: ExprId, binder: BinderId) -> Diagnostic {
    let (used, bound) = (program.source.text(program[name].span), &program[program[binder].symbol]);
    let message = format!(
        "The CPS transformation cannot take this `letrec`: the right side of `{bound}` makes a call and also uses `{used}`."
    );
    Diagnostic::new(ErrorKind::Syntax, program[name].span, message)
        .label(program[binder].span, "this right side would have to run before the `letrec`")
        .hint("Make the right side a `proc`, or move it to a `let` inside the body.")
}
