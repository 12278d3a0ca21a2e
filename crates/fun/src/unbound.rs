//! The error for a name that nothing declares, with the likeliest reason. Checkers and evaluators share it.

use semlab_base::{Diagnostic, ErrorKind, words};

use crate::ast::{BinderId, ExprKind, Program};
use crate::describe::KEYWORDS;
use crate::oo::fault::about_members;
use crate::scope::{FreeUse, Scopes};
use crate::settings::Scoping;
use crate::syntax::unit_names;
use crate::unit::Unit;

pub fn explain(program: &Program, scopes: &Scopes, free: FreeUse, scoping: Scoping) -> Diagnostic {
    // Neither a program of `oo` nor one that already runs so can switch to dynamic scoping.
    let can_switch = scoping == Scoping::Static && !program.is_oo();
    match bound_too_late(program, scopes, free) {
        Some(binder) => too_early(program, scopes, free, binder, can_switch),
        None if program.is_oo() => {
            about_members(program, free.expr, undeclared(program, scopes, free, false))
        }
        None => undeclared(program, scopes, free, can_switch),
    }
}

fn error(free: FreeUse, message: String) -> Diagnostic {
    Diagnostic::new(ErrorKind::Name, free.span, message).code("unbound")
}

fn too_early(
    program: &Program,
    scopes: &Scopes,
    free: FreeUse,
    binder: BinderId,
    can_switch: bool,
) -> Diagnostic {
    let name = words::shortened(&program[free.symbol], 40);
    let own = scopes.usage(binder).value.is_some_and(|value| program[value].span.covers(free.span));
    let delayed = scopes
        .surroundings(free.expr)
        .take_while(|(whole, _)| Some(*whole) != scopes.usage(binder).owner)
        .any(|(whole, _)| matches!(program[whole].kind, ExprKind::Proc { .. }));
    let place = if own { "inside its own" } else { "in the other right sides of its" };
    let remedy = match (own, delayed) {
        (true, true) if can_switch => "use `letrec`, or switch to dynamic scoping",
        (_, true) => "use `letrec`",
        (true, false) => "only a `proc` in a `letrec` can refer to itself",
        (false, false) => "bind it first, with `let*`",
    };
    error(free, format!("`{name}` is not visible {place} `let`; {remedy}."))
        .label(program[binder].span, format!("this `{name}` is visible only after `in`"))
}

fn undeclared(program: &Program, scopes: &Scopes, free: FreeUse, can_switch: bool) -> Diagnostic {
    let name = words::shortened(&program[free.symbol], 40);
    let visible = scopes.visible(program, free.expr);
    let spelling = |binder: BinderId| &program[program[binder].symbol];
    let near = words::near_miss(&name, visible.iter().map(|&binder| spelling(binder)));
    let namesakes = program.binders.iter().filter(|binder| binder.symbol == free.symbol);
    let elsewhere = namesakes.min_by_key(|binder| binder.span.start.abs_diff(free.span.start));
    let callers_could_bind = elsewhere.is_some() && scopes.procedure_around(free.expr).is_some();
    if let Some(&binder) =
        visible.iter().find(|&&binder| Some(spelling(binder)) == near && !callers_could_bind)
    {
        let meant = spelling(binder);
        return error(free, format!("`{name}` is not bound here; did you mean `{meant}`?"))
            .label(program[binder].span, format!("`{meant}` is bound here"));
    }
    let error = error(free, format!("`{name}` is not bound here."));
    let Some(elsewhere) = elsewhere else {
        let hint = by_its_place(program, scopes, free).or_else(|| borrowed_word(&name));
        return error
            .hint(hint.unwrap_or_else(|| format!("Bind it first, as in `let {name} = ... in ...`.")));
    };
    let error = error.label(elsewhere.span, format!("this `{name}` is not in scope there"));
    if callers_could_bind && can_switch {
        return error.hint(
            "Under static scoping a procedure sees the names around its text; under dynamic scoping, those of its caller.",
        );
    }
    error
}

/// The same name in a `let` whose right sides hold the use.
fn bound_too_late(program: &Program, scopes: &Scopes, free: FreeUse) -> Option<BinderId> {
    scopes.surroundings(free.expr).find_map(|(whole, _)| match &program[whole].kind {
        ExprKind::Let { bindings, .. } => bindings
            .iter()
            .map(|binding| binding.binder)
            .find(|&binder| program[binder].symbol == free.symbol),
        _ => None,
    })
}

/// Advice for a word that follows a number, or that was meant as the parameter of a handler.
fn by_its_place(program: &Program, scopes: &Scopes, free: FreeUse) -> Option<String> {
    let name = &program[free.symbol];
    let call = scopes.parent(free.expr)?;
    let ExprKind::Call { callee, .. } = program[call].kind else { return None };
    match (&program[callee].kind, scopes.parent(call).map(|whole| &program[whole].kind)) {
        (ExprKind::Number { .. }, _) => unit_names::meant_by(name)
            .map(|unit| format!("For a unit, write a colon and its full name: `3 : {unit}`.")),
        (_, Some(ExprKind::Try { handler, .. })) if *handler == call && callee == free.expr => {
            Some(format!("A handler is a procedure: write `catch proc({}) ...`.", words::shortened(name, 40)))
        }
        _ => None,
    }
}

/// Advice for a unit, a misspelt keyword or a word of another language.
fn borrowed_word(name: &str) -> Option<String> {
    if Unit::named(name).is_some() {
        return Some(format!(
            "A unit follows a number and a colon, as in `3 : {name}`. To divide by it, write `{name} ^ -1`."
        ));
    }
    let meant = match name {
        "return" => return Some("There is no `return`: a procedure gives the value of its body.".to_owned()),
        "print" | "println" => {
            return Some("There is no printing: the program's value is its result.".to_owned());
        }
        "red" | "eval" => {
            return Some("Leave out Maude's `red eval(...)`, and keep what is inside.".to_owned());
        }
        "fun" | "fn" | "lambda" | "function" => "proc",
        "nil" | "empty" => "emptylist",
        "head" | "hd" | "first" => "car",
        "tail" | "tl" | "rest" => "cdr",
        "raise" => "throw",
        _ => words::near_miss(name, KEYWORDS.iter().copied().filter(|keyword| keyword.len() > 2))?,
    };
    Some(format!("Did you mean `{meant}`?"))
}
