//! Why a name is unbound, worked out from the program's text alone.

use semlab_base::{Diagnostic, ErrorKind, Span, words};

use crate::ast::{BinderId, ExprId, ExprKind, Program, Symbol};
use crate::settings::Scoping;

/// The binders around an expression, innermost first.
#[derive(Default)]
struct Surroundings {
    visible: Vec<BinderId>,
    /// Those of a `let` in one of whose right sides the expression stands.
    too_early: Vec<Early>,
    in_procedure: bool,
}

struct Early {
    binder: BinderId,
    /// The expression stands in this binder's own right side.
    own: bool,
    /// A `proc` lies between the `let` and the expression.
    delayed: bool,
}

fn surroundings(program: &Program, at: ExprId) -> Surroundings {
    let mut found = Surroundings::default();
    let mut inner = at;
    // Parts come before the whole, so one pass meets every enclosing expression.
    for (index, expr) in program.exprs.iter().enumerate().skip(at.0 as usize + 1) {
        if !expr.kind.parts().contains(&inner) {
            continue;
        }
        match &expr.kind {
            ExprKind::Proc { parameters, .. } => {
                found.visible.extend(parameters.iter().rev());
                found.in_procedure = true;
            }
            ExprKind::Let { recursive, bindings, body } if *recursive || *body == inner => {
                found.visible.extend(bindings.iter().rev().map(|binding| binding.binder));
            }
            ExprKind::Let { bindings, .. } => found.too_early.extend(bindings.iter().map(|binding| Early {
                binder: binding.binder,
                own: binding.value == inner,
                delayed: found.in_procedure,
            })),
            _ => {}
        }
        inner = ExprId(index as u32);
    }
    found
}

pub fn unbound(program: &Program, at: ExprId, symbol: Symbol, span: Span, scoping: Scoping) -> Diagnostic {
    let name = &program[symbol];
    let around = surroundings(program, at);
    let error = |message: String| Diagnostic::new(ErrorKind::Name, span, message).code("unbound");
    let not_bound = error(format!("`{name}` is not bound here."));

    if let Some(&binder) = around.visible.iter().find(|&&binder| program[binder].symbol == symbol) {
        return error(format!("`{name}` is not bound where this procedure was called."))
            .label(program[binder].span, format!("static scoping would find this `{name}`"))
            .hint("With dynamic scoping a procedure sees its caller's names, not those around its text.");
    }
    if let Some(early) = around.too_early.iter().find(|early| program[early.binder].symbol == symbol) {
        let (place, remedy) = match (early.own, early.delayed, scoping) {
            (true, true, Scoping::Static) if !program.is_oo() => {
                ("inside its own", "; use `letrec`, or switch to dynamic scoping")
            }
            (true, true, _) => ("inside its own", "; use `letrec`"),
            (true, false, _) => ("inside its own", ", and no outer one is bound"),
            (false, true, _) => ("in the other right sides of its", "; use `letrec`"),
            (false, false, _) => ("in the other right sides of its", "; bind it first, with `let*`"),
        };
        return error(format!("`{name}` is not visible {place} `let`{remedy}."))
            .label(program[early.binder].span, format!("this `{name}` is visible only after `in`"));
    }
    let visible = || around.visible.iter().map(|&binder| &program[binder]);
    if let Some(near) = words::near_miss(name, visible().map(|binder| &program[binder.symbol]))
        && let Some(binder) = visible().find(|binder| &program[binder.symbol] == near)
    {
        return not_bound
            .label(binder.span, format!("`{near}` is bound here"))
            .hint(format!("Did you mean `{near}`?"));
    }
    let namesakes = program.binders.iter().filter(|binder| binder.symbol == symbol);
    match namesakes.min_by_key(|binder| binder.span.start.abs_diff(span.start)) {
        Some(binder) => {
            let error = not_bound.label(binder.span, format!("this `{name}` is not in scope there"));
            if around.in_procedure && scoping == Scoping::Static {
                error
                    .hint("With static scoping a procedure sees the names around its text, not its caller's.")
            } else {
                error
            }
        }
        None => not_bound.hint(format!("Bind it first, as in `let {name} = 0 in …`.")),
    }
}
