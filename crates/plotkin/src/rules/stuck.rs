//! Side conditions, and what a stuck configuration says: the closest rule and its failed premise.

use semlab_base::{Budget, Diagnostic, ErrorKind, Result, Span, words};

use super::{Cell, Denoted, Location, Store};
use crate::ast::{Name, NodeId, Operator, Phrase, Program, Sort, Symbol};
use crate::constant::Constant;
use crate::types::TypeId;

fn stuck(kind: ErrorKind, span: Span, fact: String, rule: &str, premise: &str) -> Diagnostic {
    let message = format!("{fact}, so the run is stuck. The closest rule, {rule}, needs {premise}.");
    Diagnostic::new(kind, span, message).code("stuck")
}

pub fn operate(
    program: &Program,
    node: NodeId,
    operator: Operator,
    operands: [&Constant; 2],
    budget: &mut Budget,
) -> Result<Constant> {
    let span = program.span(node);
    let [left, right] = operands;
    if let Some(result) = left.operate(operator, right, budget).map_err(|error| error.at(span))? {
        return Ok(result);
    }
    let rule = format!("{} 3", operator.rule());
    let redex = format!("`{} {} {}`", left.brief(), operator.sign(), right.brief());
    let (kind, fact, premise) = match operator {
        _ if left.ty() != operator.operand_type() || right.ty() != operator.operand_type() => {
            let premise = if operator == Operator::Or { "two truth values" } else { "two numbers" };
            (ErrorKind::Type, "has an operand of the wrong type", premise)
        }
        Operator::Minus => (ErrorKind::Runtime, "is not a natural number", "m ≥ n in `m - n`"),
        _ => (ErrorKind::Runtime, "divides by zero", "a divisor other than 0"),
    };
    Err(stuck(kind, span, format!("{redex} {fact}"), &rule, premise))
}

pub fn truth(program: &Program, node: NodeId, rule: &str, value: &Constant) -> Result<bool> {
    match value {
        Constant::Truth(truth) => Ok(*truth),
        _ => Err(wrong_value(program, program.span(node), rule, TypeId::BOOL, value)),
    }
}

pub fn contents(program: &Program, store: &Store, location: Location, span: Span) -> Result<Constant> {
    match store.cell(location) {
        Cell::Holding(value) => Ok(value.clone()),
        Cell::Disposed => Err(disposed(program, span, "Identifier 2")),
        Cell::Empty(_) => {
            let fact = format!("`{}` has no value yet", program.quote(span));
            Err(stuck(ErrorKind::Name, span, fact, "Identifier 2", "a value in its location")
                .hint("Assign to it first. A global can also get its value from the initial store."))
        }
    }
}

pub fn assign(
    program: &Program,
    store: &mut Store,
    location: Location,
    value: Constant,
    span: Span,
) -> Result<()> {
    match store.cell(location) {
        Cell::Disposed => Err(disposed(program, span, "Assignment")),
        cell if cell.ty() != value.ty() => Err(wrong_value(program, span, "Assignment", cell.ty(), &value)),
        _ => {
            store.set(location, Cell::Holding(value));
            Ok(())
        }
    }
}

pub fn disposed(program: &Program, span: Span, rule: &str) -> Diagnostic {
    let fact = format!("The location of `{}` has been disposed of", program.quote(span));
    stuck(ErrorKind::Runtime, span, fact, rule, "a location that is in the store")
}

pub fn unbound(program: &Program, name: Name) -> Diagnostic {
    let fact = format!("`{}` is not declared here", program.name(name.symbol));
    stuck(ErrorKind::Name, name.span, fact, "Identifier 1", "the name to be in the environment")
}

pub fn hidden(program: &Program, name: Name, declared: Option<Span>) -> Diagnostic {
    let fact = format!("`{}` is used while its `rec` is still being elaborated", program.name(name.symbol));
    let error = stuck(ErrorKind::Name, name.span, fact, "Identifier 1", "the name to be in the environment");
    declared_at(error, declared)
        .hint("Inside `rec`, only a body that runs later may use the names that it declares.")
}

pub fn no_attribute(program: &Program, name: Name) -> Diagnostic {
    let fact = format!("The module does not export `{}`", program.name(name.symbol));
    stuck(ErrorKind::Name, name.span, fact, "Identifier 1", "the name to be in the module's environment")
}

pub fn wrong_kind(program: &Program, span: Span, rule: &str, wanted: &str, found: &str) -> Diagnostic {
    stuck(ErrorKind::Type, span, format!("`{}` is {found}", program.quote(span)), rule, wanted)
}

pub fn wrong_value(
    program: &Program,
    span: Span,
    rule: &str,
    wanted: TypeId,
    value: &Constant,
) -> Diagnostic {
    let fact = format!("At `{}` the value `{}` has the wrong type", program.quote(span), value.brief());
    stuck(ErrorKind::Type, span, fact, rule, &program.types.noun(wanted))
}

pub fn arity(program: &Program, node: NodeId, formals: usize, actuals: usize) -> Diagnostic {
    let fact = format!(
        "There {} for {}",
        if actuals == 1 { "is 1 actual".to_owned() } else { format!("are {actuals} actuals") },
        words::count(formals, "formal")
    );
    stuck(ErrorKind::Type, program.span(node), fact, "Simple 2", "one actual for each formal")
}

pub fn twice(program: &Program, symbol: Symbol, mut places: [Option<Span>; 2], rule: &str) -> Diagnostic {
    places.sort_unstable();
    let fact = format!("`{}` is declared twice at once", program.name(symbol));
    declared_at(
        stuck(ErrorKind::Type, places[1].unwrap_or_default(), fact, rule, "different names"),
        places[0],
    )
}

pub fn neither_side(left: &Diagnostic, right: &Diagnostic) -> Diagnostic {
    const LABEL: &str = "the other side of the parallel `or` is stuck too";
    let labelled = left.labels.iter().any(|label| label.message == LABEL);
    match right.span {
        Some(span) if !labelled => left.clone().label(span, LABEL),
        _ => left.clone(),
    }
}

/// For a configuration that the grammar rules out, so that the machine need not panic.
pub fn malformed(program: &Program, node: NodeId) -> Diagnostic {
    Diagnostic::new(ErrorKind::Runtime, program.span(node), "No rule is about a phrase of this form.")
}

pub fn declared_at(error: Diagnostic, declared: Option<Span>) -> Diagnostic {
    declared.into_iter().fold(error, |error, span| error.label(span, "declared here"))
}

pub fn noun(program: &Program, denoted: &Denoted) -> &'static str {
    match denoted {
        Denoted::Constant(_) => "a constant",
        Denoted::Location(_) => "a variable",
        Denoted::Suspended(..) => "a suspended expression",
        Denoted::Module(_) => "a module",
        Denoted::Abstraction(closure) => match &program[closure.node] {
            Phrase::Abstraction(found) if found.sort == Sort::Expression => "a function",
            Phrase::Abstraction(found) if found.sort == Sort::Command => "a procedure",
            _ => "a class",
        },
        Denoted::Recursive(_) | Denoted::Nothing => "not declared",
    }
}
