//! The errors about objects that the checker and the machine word alike.

use rustc_hash::FxHashSet;
use semlab_base::{Diagnostic, ErrorKind, Result, Span, words};

use super::classes::ClassId;
use crate::ast::{BinderId, ExprId, ExprKind, Mention, Program};
use crate::runtime::Brief;

/// Adds to the error of the unbound name or `set` at `at` what the classes have to say.
pub fn about_members(program: &Program, at: ExprId, mut error: Diagnostic) -> Diagnostic {
    let (ExprKind::Name(symbol) | ExprKind::Set { target: symbol, .. }) = program[at].kind else {
        return error;
    };
    let (classes, name) = (&program.classes, &program[symbol]);
    let within = classes.containing(program[at].span);
    let fields =
        || classes.path(within).flat_map(|class| classes[class].fields.keys()).map(|&field| &program[field]);
    if let Some((owner, class)) = classes.iter().find(|(_, class)| class.fields.contains_key(&symbol)) {
        error.labels.clear();
        let advice = match within {
            ClassId::OBJECT => "Only methods see fields; `send` the object a message that gives it.",
            _ => {
                "A method sees the fields of its own class and that class's ancestors, not those of descendants."
            }
        };
        let owner = program.class_name(owner);
        error
            .label(program[class.fields[&symbol]].span, format!("`{name}` is a field of `{owner}`"))
            .hint(advice)
    } else if classes.declaration(within, symbol).is_some() {
        error.hint(format!("`{name}` is a method; call it with `send self {name}(…)`."))
    } else if let Some(near) = words::near_miss(name, fields()) {
        error.hint(format!("Did you mean the field `{near}`?"))
    } else {
        error
    }
}

/// `below` is the hint if a descendant has the method.
pub fn no_method(program: &Program, class: ClassId, name: Mention, below: &str) -> Diagnostic {
    let (classes, spelling) = (&program.classes, &program[name.symbol]);
    let message =
        format!("Neither `{}` nor an ancestor of it has a method `{spelling}`.", program.class_name(class));
    let error = Diagnostic::new(ErrorKind::Type, name.span, message).code("no-method");
    let declaring =
        classes.iter().filter_map(|(other, declared)| Some((other, declared.methods.get(&name.symbol)?)));
    if let Some((other, method)) = declaring.into_iter().find(|(other, _)| classes.descends(*other, class)) {
        return error
            .label(method.name.span, format!("only the descendant `{}` has one", program.class_name(other)))
            .hint(below);
    }
    let methods =
        classes.path(class).flat_map(|step| classes[step].methods.keys()).map(|&method| &program[method]);
    words::near_miss(spelling, methods)
        .into_iter()
        .fold(error, |error, near| error.hint(format!("Did you mean `{near}`?")))
}

pub fn super_in_main(span: Span) -> Diagnostic {
    Diagnostic::new(
        ErrorKind::Type,
        span,
        "`super` stands only inside a method: `main` belongs to no class with a parent.",
    )
}

pub fn abstract_class(program: &Program, name: Mention, class: ClassId, kind: ErrorKind) -> Diagnostic {
    let message = format!("`{}` is abstract, so `new` cannot make one.", program.class_name(class));
    Diagnostic::new(kind, name.span, message)
        .label(program.classes[class].name.span, "declared abstract here")
        .hint("Make an object of a concrete class that extends it.")
}

/// Refuses a class that is abstract, or whose nearest declaration of some method is.
pub fn concrete(program: &Program, name: Mention, class: ClassId, kind: ErrorKind) -> Result<()> {
    let classes = &program.classes;
    if classes[class].is_abstract {
        return Err(abstract_class(program, name, class, kind));
    }
    let mut seen = FxHashSet::default();
    let mut nearest = classes
        .path(class)
        .flat_map(|step| classes[step].methods.values())
        .filter(|method| seen.insert(method.name.symbol));
    let Some(missing) = nearest.find(|method| method.procedure.is_none()) else { return Ok(()) };
    let (class, method) = (program.class_name(class), &program[missing.name.symbol]);
    let message = format!("`new` cannot make a `{class}`, because it has no body for the method `{method}`.");
    Err(Diagnostic::new(kind, name.span, message).label(missing.name.span, "declared abstract here"))
}

pub fn abstract_method(program: &Program, name: Mention, owner: ClassId, declared: Mention) -> Diagnostic {
    let (method, owner) = (&program[name.symbol], program.class_name(owner));
    let message =
        format!("The search for `{method}` ends in `{owner}`, where it is abstract and has no body.");
    Diagnostic::new(ErrorKind::Type, name.span, message)
        .code("no-method")
        .label(declared.span, "declared abstract here")
}

/// The `send`, `instanceof` or `cast` at `at` gets something else.
pub fn not_an_object(program: &Program, at: ExprId, found: &Brief) -> Diagnostic {
    let receiver = program[at].kind.parts().first().copied().unwrap_or(at);
    let keyword = program.source.characters(program[at].span).take_while(char::is_ascii_alphabetic);
    let message = format!("`{}` needs an object, but gets {}.", keyword.collect::<String>(), found.phrase());
    Diagnostic::new(ErrorKind::Type, program[receiver].span, message).code("wrong-kind")
}

pub fn failed_cast(program: &Program, at: ExprId, own: ClassId, wanted: Mention) -> Diagnostic {
    let (class, wanted) = (program.class_name(own), &program[wanted.symbol]);
    let message =
        format!("The cast fails: the object's class is `{class}`, which does not descend from `{wanted}`.");
    Diagnostic::new(ErrorKind::Runtime, program[at].span, message)
        .code("cast")
        .hint("Test it with `instanceof` first.")
}

/// The name at `at` reads a field that nothing has set.
pub fn unset_field(program: &Program, at: ExprId, field: BinderId, owner: ClassId) -> Diagnostic {
    let (name, owner) = (&program[program[field].symbol], program.class_name(owner));
    Diagnostic::new(
        ErrorKind::Name,
        program[at].span,
        format!("The field `{name}` of `{owner}` has no value yet."),
    )
    .code("empty-cell")
    .label(program[field].span, "a field starts without a value")
    .hint("Set it in `initialize`, before any method reads it. A parent's `initialize` runs only when `super initialize(…)` calls it.")
}
