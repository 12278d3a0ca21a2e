//! One constructor for each way in which a run can fail. `at` is the expression being evaluated.
//!
//! An operator or primitive evaluates all operands, and then checks their number and, from left to
//! right, their kinds.

use semlab_base::{Diagnostic, ErrorKind, Span, words};

use super::{Brief, Kind, Number, Quantity};
use crate::ast::{BinderId, ExprId, ExprKind, ObjectForm, Operator, Program, Symbol};
use crate::scope::{self, FreeUse, Scopes};
use crate::settings::Scoping;
use crate::unbound;

/// A name that is read or passed by reference, or the target of a `set`, has no cell. It takes time
/// in proportion to the program.
pub fn unbound(program: &Program, at: ExprId, scoping: Scoping) -> Diagnostic {
    let scopes = Scopes::of(program);
    let (symbol, span) = scope::mention(program, at).unwrap_or((Symbol(0), program[at].span));
    let Some(binder) = scopes.meaning(at) else {
        return unbound::explain(program, &scopes, FreeUse { expr: at, symbol, span }, scoping);
    };
    let name = &program[symbol];
    Diagnostic::new(ErrorKind::Name, span, format!("`{name}` is not bound where this procedure was called."))
        .code("unbound")
        .label(program[binder].span, format!("static scoping would find this `{name}`"))
        .hint("With dynamic scoping a procedure sees its caller's names, not those around its text.")
}

/// The name at `at` is read before its `letrec` has filled its cell.
pub fn empty_cell(program: &Program, at: ExprId) -> Diagnostic {
    let message = format!("`{}` is read before it has a value.", quoted(program, at));
    error(ErrorKind::Name, program, at, "empty-cell", message)
        .hint("A `letrec` fills its names only after all right sides are evaluated, so use them there only inside a `proc`.")
}

/// Operand number `index` of an operator or primitive, or (as number 0) the test of an `if` or
/// `while` or the operand of `acquire` or `release`, is of the wrong kind.
pub fn wrong_kind(program: &Program, at: ExprId, index: usize, wanted: Kind, found: &Brief) -> Diagnostic {
    let kind = &program[at].kind;
    let part = kind.parts().get(index).copied().unwrap_or(at);
    let (needer, role) = match kind {
        ExprKind::Operation { operator: Operator::Cons, .. } => ("cons", " as its second argument"),
        ExprKind::Operation { operator, .. } => (operator.spelling(), ""),
        ExprKind::If { .. } => ("if", " as its test"),
        ExprKind::While { .. } if program[at].implied => ("for", " as its test"),
        ExprKind::While { .. } => ("while", " as its test"),
        ExprKind::Acquire(_) => ("acquire", ""),
        _ => ("release", ""),
    };
    let message = format!("`{needer}` needs {}{role}, but gets {}.", wanted.with_article(), found.phrase());
    let error = error(ErrorKind::Type, program, part, "wrong-kind", message);
    match (wanted, found.kind) {
        (Kind::Bool, Kind::Integer) => {
            error.hint("No integer counts as true or false; compare it, as in `n != 0`.")
        }
        (Kind::Lock, Kind::Integer) => error.hint("Make a lock of a number with `lock(1)`."),
        (_, Kind::Procedure) => error.hint("Did you mean to call the procedure?"),
        _ => error,
    }
}

/// `==` or `!=` gets anything but two integers or two booleans.
pub fn incomparable(program: &Program, at: ExprId, operands: [&Brief; 2]) -> Diagnostic {
    let [left, right] = operands.map(|operand| operand.kind.with_article());
    let message = format!("Only two integers or two booleans can be compared, not {left} and {right}.");
    let error = error(ErrorKind::Type, program, at, "incomparable", message);
    let error =
        with_operands(error, program, at, operands.map(|operand| format!("this is {}", operand.phrase())));
    if operands.iter().any(|operand| operand.kind == Kind::List) {
        return error.hint("Test for the empty list with `null?`.");
    }
    error
}

/// The primitive at `at` is written with the wrong number of operands.
pub fn operand_count(program: &Program, at: ExprId, operator: Operator, given: usize) -> Diagnostic {
    let wanted = words::count(operator.arity().unwrap_or(given), "argument");
    let message = format!("`{}` takes {wanted}, but is given {given}.", operator.spelling());
    error(ErrorKind::Type, program, at, "argument-count", message)
}

/// The callee of the call at `at`, or the handler of the `try` at `at`, is no procedure.
pub fn not_a_procedure(program: &Program, at: ExprId, found: &Brief) -> Diagnostic {
    let (part, hint) = match &program[at].kind {
        ExprKind::Try { handler, .. } => {
            (*handler, Some("A handler gets the thrown value: write `catch proc(e) …`."))
        }
        ExprKind::Call { callee, arguments } => {
            let hint = "Two expressions side by side are a call. Is an operator, a `,` or a `;` missing?";
            (*callee, (arguments.len() == 1 && found.kind == Kind::Integer).then_some(hint))
        }
        _ => (at, None),
    };
    let (text, kind) = (quoted(program, part), found.kind.with_article());
    let subject =
        if text == found.text { format!("`{text}` is") } else { format!("`{text}` is `{}`,", found.text) };
    let message = format!("{subject} {kind}, not a procedure, so it cannot be called.");
    let error = error(ErrorKind::Type, program, part, "not-a-procedure", message);
    hint.into_iter().fold(error, Diagnostic::hint)
}

/// The call or `try` at `at` gives the `proc` at `procedure` the wrong number of arguments.
pub fn argument_count(program: &Program, at: ExprId, procedure: ExprId, given: usize) -> Diagnostic {
    let (parameters, heading) = match &program[procedure].kind {
        ExprKind::Proc { parameters, body } => {
            (parameters.len(), Span::new(program[procedure].span.start, program[*body].span.start))
        }
        _ => (0, program[procedure].span),
    };
    let wanted = words::count(parameters, "argument");
    let (place, message) = match &program[at].kind {
        ExprKind::Try { handler, .. } => (
            *handler,
            format!("A handler is given 1 argument, the thrown value, but this one takes {wanted}."),
        ),
        ExprKind::Call { callee, .. } if matches!(program[*callee].kind, ExprKind::Name(_)) => {
            (at, format!("`{}` takes {wanted}, but is given {given}.", quoted(program, *callee)))
        }
        ExprKind::Object { form: ObjectForm::Send(name) | ObjectForm::Super(name), .. } => {
            (at, format!("The method `{}` takes {wanted}, but is given {given}.", &program[name.symbol]))
        }
        ExprKind::Object { .. } => (at, format!("`initialize` takes {wanted}, but `new` gives it {given}.")),
        _ => (at, format!("The procedure takes {wanted}, but is given {given}.")),
    };
    error(ErrorKind::Type, program, place, "argument-count", message)
        .label(heading, format!("it has {}", words::count(parameters, "parameter")))
}

/// `car` or `cdr` gets the empty list.
pub fn empty_list(program: &Program, at: ExprId, operator: Operator) -> Diagnostic {
    let missing = if operator == Operator::Car { "first item" } else { "rest" };
    let message = format!("`{}` gets the empty list, which has no {missing}.", operator.spelling());
    error(ErrorKind::Runtime, program, at, "empty-list", message).hint("Test the list with `null?` first.")
}

/// A parameter that is written `value-result` gets an `argument` that is no name.
pub fn not_a_name(program: &Program, argument: ExprId, parameter: BinderId) -> Diagnostic {
    let name = &program[program[parameter].symbol];
    let message = format!(
        "`{name}` is copied back when the call returns, so its argument must be a name, not `{}`.",
        quoted(program, argument)
    );
    error(ErrorKind::Runtime, program, argument, "not-a-name", message)
        .label(program[parameter].span, "this parameter is passed by value-result")
}

/// No `try` is running when the `throw` at `at`, or the division at `at`, throws.
pub fn uncaught(program: &Program, at: ExprId, thrown: &Brief) -> Diagnostic {
    let (code, message) = match program[at].kind {
        ExprKind::Throw(_) => ("uncaught", format!("`{}` is thrown, and no `try` catches it.", thrown.text)),
        _ => ("division-by-zero", "Division by zero throws `-1`, and no `try` catches it.".to_owned()),
    };
    error(ErrorKind::Runtime, program, at, code, message).hint("Catch it with `try … catch proc(e) …`.")
}

/// The main thread waits at the `acquire` at `at`, and no thread can move. `others` says where other
/// threads wait, and for what.
pub fn deadlock(
    program: &Program,
    at: ExprId,
    lock: &Brief,
    holder: &str,
    others: &[(ExprId, String)],
) -> Diagnostic {
    let message =
        format!("Deadlock: the main thread waits for `{}`, {holder}, and no thread can move.", lock.text);
    let error = error(ErrorKind::Runtime, program, at, "deadlock", message)
        .hint("Have every thread acquire its locks in the same order, and release them before it ends.");
    others.iter().fold(error, |error, (place, wait)| error.label(program[*place].span, wait))
}

pub(super) fn unit_clash(
    program: &Program,
    at: ExprId,
    operator: Operator,
    operands: [&Quantity; 2],
) -> Diagnostic {
    let [left, right] = operands.map(unit_phrase);
    let message = match operator {
        Operator::Add => format!("Cannot add {left} and {right}."),
        Operator::Subtract => format!("Cannot subtract {right} from {left}."),
        _ => format!("Cannot compare {left} with {right}."),
    };
    let [first, second] = operands.map(|operand| operand.unit.dimension());
    let hint = if first == second {
        "Strict checking needs identical units. Switch unit checking to `convert`, or use one unit."
            .to_owned()
    } else if let Some(bare) = operands.iter().position(|operand| operand.unit.is_none()) {
        format!("Even 0 needs its unit, as in `0 : {}`.", operands[1 - bare].unit)
    } else {
        format!("They measure different things: {first} and {second}.")
    };
    with_quantities(error(ErrorKind::Unit, program, at, "unit-clash", message), program, at, operands)
        .hint(hint)
}

pub(super) fn two_scales(
    program: &Program,
    at: ExprId,
    operator: Operator,
    operands: [&Quantity; 2],
) -> Diagnostic {
    let verb = if operator == Operator::Add { "added" } else { "subtracted" };
    let message = format!(
        "`celsius` and `fahrenheit` cannot be {verb}: the scales have different zeros, so the result \
         would depend on which operand is a temperature and which a difference."
    );
    with_quantities(error(ErrorKind::Unit, program, at, "two-scales", message), program, at, operands)
        .hint("Write both on one scale. Comparing across the scales is allowed.")
}

pub(super) fn lock_number(program: &Program, at: ExprId, found: &Quantity) -> Diagnostic {
    let (kind, need) = match found.number {
        Number::Fraction(_) => (ErrorKind::Type, "a whole number"),
        Number::Whole(_) => (ErrorKind::Unit, "a number without a unit"),
    };
    error(
        kind,
        program,
        at,
        "lock-number",
        format!("`lock` needs {need}, but gets `{}`.", Brief::from(found).text),
    )
}

fn error(kind: ErrorKind, program: &Program, at: ExprId, code: &'static str, message: String) -> Diagnostic {
    Diagnostic::new(kind, program[at].span, message).code(code)
}

fn quoted(program: &Program, at: ExprId) -> String {
    program.source.excerpt(program[at].span, 40)
}

fn unit_phrase(quantity: &Quantity) -> String {
    if quantity.unit.is_none() {
        "a number without a unit".to_owned()
    } else {
        format!("`{}`", quantity.unit)
    }
}

fn with_quantities(error: Diagnostic, program: &Program, at: ExprId, operands: [&Quantity; 2]) -> Diagnostic {
    with_operands(
        error,
        program,
        at,
        operands.map(|operand| format!("this is `{}`", Brief::from(operand).text)),
    )
}

fn with_operands(error: Diagnostic, program: &Program, at: ExprId, labels: [String; 2]) -> Diagnostic {
    let parts = program[at].kind.parts().into_iter().zip(labels);
    parts.fold(error, |error, (part, label)| error.label(program[part].span, label))
}
