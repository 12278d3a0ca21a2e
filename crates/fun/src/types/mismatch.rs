//! Puts a failed equation into words: both whole types, both places, and where the parts that
//! clash come from.

use semlab_base::{Diagnostic, ErrorKind, Span, words};

use super::Typing;
use super::equation::{Equation, Reason, keyword};
use super::print::Printer;
use super::store::{Restriction, Shape, Type};
use super::unify::{Cause, Clash};
use crate::ast::{ExprId, ExprKind, Program};
use crate::scope::Scopes;
use crate::unit::Dimension;

const LONGEST_TYPE: usize = 400;
const LONGEST_QUOTE: usize = 30;

/// One side of a unit error.
#[derive(Clone, Debug)]
pub struct ClashingUnit {
    /// Empty for no unit.
    pub unit: String,
    /// Unknown while the unit has variables.
    pub dimension: Option<Dimension>,
    pub origin: Span,
}

pub fn explain(
    program: &Program,
    scopes: &Scopes,
    typing: &mut Typing,
    equation: Equation,
    clash: Clash,
) -> (Diagnostic, Option<[ClashingUnit; 2]>) {
    let one_type = one_type_hint(program, scopes, typing, equation, clash);
    let mut wording = Wording { program, printer: Printer::new(&mut typing.store), equation, clash };
    let mut error = wording.by_reason();
    let units = match clash.cause {
        Cause::Units => Some(wording.add_units(&mut error)),
        _ => {
            wording.add_cause(&mut error);
            None
        }
    };
    error.hint = one_type.or(error.hint);
    (error, units)
}

struct Wording<'a> {
    program: &'a Program,
    printer: Printer<'a>,
    equation: Equation,
    clash: Clash,
}

impl Wording<'_> {
    fn by_reason(&mut self) -> Diagnostic {
        let Equation { needed, subject, rule, reason, .. } = self.equation;
        let program = self.program;
        let word_span = keyword(program, rule);
        // The operators of a counting loop are not in the text.
        let word = match program[rule].kind {
            ExprKind::Operation { .. } if program[rule].implied => "for".to_owned(),
            _ => program.source.text(word_span),
        };
        let restriction = self.printer.store.class(needed).restriction;
        let wanted = match (reason, restriction) {
            (Reason::Operand | Reason::Dropped, Some((restriction, _))) => restriction.choices().to_owned(),
            (Reason::Callee, _) => return self.call(),
            _ => self.spell(needed),
        };
        let found = self.spell(self.equation.found);
        let has = format!("{} has type {found}", self.quote(subject));
        let error = |message: String| Diagnostic::new(ErrorKind::Type, program[subject].span, message);
        let demanded = |demand: String| {
            error(format!("{demand}, but {has}.")).label(word_span, format!("needs {wanted}"))
        };
        let unlike = |things: &str, other: ExprId| {
            let first = self.quote(other);
            error(format!("{things} must have one type, but {first} has type {wanted} and {has}."))
                .label(program[other].span, format!("this has type {wanted}"))
        };
        match reason {
            Reason::Operand | Reason::Callee => demanded(format!("`{word}` needs {wanted}")).code("operand-type"),
            Reason::OtherSide(_) if program[subject].implied => {
                error(format!("A `for` counts in steps of a bare `1`, but its counter has type {wanted}.")).code("equal-sides")
            }
            Reason::OtherSide(left) => unlike(&format!("Both sides of `{word}`"), left).code("equal-sides"),
            Reason::OtherBranch(then) => unlike("Both branches of an `if`", then).code("equal-branches"),
            Reason::OtherItem(first) => unlike("All items of a list", first).code("equal-items"),
            Reason::Test => {
                let error = demanded(format!("The test of `{word}` must be {wanted}")).code("boolean-test");
                if found == "`int`" { error.hint("Compare the number, as in `n != 0`.") } else { error }
            }
            Reason::Tail(head) => error(format!("To put {} in front, `cons` needs {wanted}, but {has}.", self.quote(head)))
                .label(program[head].span, "the new item")
                .code("list-type"),
            Reason::Definition(binder) => {
                let (span, name) = (program[binder].span, self.quote_span(program[binder].span));
                let (how, span) = match program[binder].annotation {
                    Some(annotation) => ("declared", program[annotation].span),
                    None => ("used", span),
                };
                error(format!("{name} is {how} as {wanted}, but {has}."))
                    .label(span, format!("{how} as {wanted}"))
                    .code("declared-type")
            }
            Reason::Assignment(binder) => {
                let name = self.quote_span(program[binder].span);
                error(format!("{name} holds {wanted}, and `set` cannot change that, but {has}."))
                    .label(program[binder].span, format!("{name} has type {wanted}"))
                    .code("assigned-type")
            }
            Reason::Dropped | Reason::LoopBody => {
                let in_loop = matches!(reason, Reason::LoopBody) || program[rule].implied || word == "for";
                let place = if in_loop { "This part of a loop" } else { "What stands before a `;`" };
                error(format!("{place} must have type {wanted}, but {has}."))
                    .label(word_span, "the value is dropped here")
                    .hint("A `set` has type `nothing`. Only `polymorphic` inference lets a value of any type be dropped.")
                    .code("dropped-value")
            }
            Reason::Thrown | Reason::Division => {
                error(format!("A program throws values of one type only, here {wanted}, but {has}.")).code("thrown-type")
            }
            Reason::Handler(body) => error(format!(
                "A handler takes what is thrown and gives what its `try` gives, so it must be {wanted}, but {has}."
            ))
            .label(program[body].span, "the body of the `try`")
            .code("handler-type"),
        }
    }

    fn call(&mut self) -> Diagnostic {
        let Equation { found, needed, subject, rule, .. } = self.equation;
        let program = self.program;
        let (callee, callee_span) = (self.quote(subject), program[subject].span);
        let arguments = program[rule].kind.parts().split_off(1);
        let (function, call) = (self.printer.store.solved(found), self.printer.store.shape(needed).clone());
        let error = |span, message: String| Diagnostic::new(ErrorKind::Type, span, message);
        let culprit = self.clash.part.and_then(|index| {
            Some((index, *arguments.get(index)?, *function.parts().get(index)?, *call.parts().get(index)?))
        });
        if let Some((index, argument, parameter, given)) = culprit {
            let (wanted, given, whole) = (self.spell(parameter), self.spell(given), self.spell(found));
            let place = if arguments.len() == 1 {
                "its argument".to_owned()
            } else {
                format!("argument {}", index + 1)
            };
            let message =
                format!("{callee} needs {wanted} as {place}, but {} has type {given}.", self.quote(argument));
            return error(program[argument].span, message)
                .label(callee_span, format!("this has type {whole}"))
                .code("argument-type");
        }
        let whole = self.spell(found);
        match function {
            Shape::Function(parts) if self.clash.part.is_none() => {
                let takes = words::count(parts.len().saturating_sub(1), "argument");
                let message = format!("{callee} takes {takes}, but this call gives it {}.", arguments.len());
                error(program[rule].span, message)
                    .label(callee_span, format!("this has type {whole}"))
                    .code("argument-count")
            }
            Shape::Function(_) | Shape::Variable(_) => {
                let message =
                    format!("{callee} has type {whole}, but it is called as {}.", self.spell(needed));
                error(callee_span, message).label(program[rule].span, "the call").code("callee-type")
            }
            _ => {
                let message =
                    format!("{callee} has type {whole}, which is not a function, so it cannot be called.");
                let error = error(callee_span, message)
                    .label(program[rule].span, format!("this call needs {}", self.spell(needed)))
                    .code("callee-type");
                match arguments[..] {
                    [only] if program[only].span.end == program[rule].span.end => error.hint(
                        "Two expressions side by side are a call. Is an operator, a `,` or a `;` missing?",
                    ),
                    _ => error,
                }
            }
        }
    }

    fn add_cause(&mut self, error: &mut Diagnostic) {
        let Clash { cause, left, right, .. } = self.clash;
        let on_the_left = matches!(self.printer.store.shape(left), Shape::Variable(_));
        let (variable, other) = if on_the_left { (left, right) } else { (right, left) };
        match cause {
            Cause::Circular => {
                let (variable, other) = (self.spell(variable), self.spell(other));
                error.message +=
                    &format!(" That needs {variable} to equal {other}, and no type contains itself.");
                error.code = Some("occurs-check");
            }
            Cause::Restricted(restriction, span) => {
                if variable != self.equation.needed {
                    let why = match restriction {
                        Restriction::Comparable => "compared",
                        Restriction::Droppable => "dropped",
                    };
                    let (variable, choices) = (self.spell(variable), restriction.choices());
                    error.message +=
                        &format!(" Values of type {variable} are {why}, so it must be {choices}.");
                    add_label(error, span, format!("{why} here"));
                }
                self.add_origin(error, other);
            }
            Cause::Shapes | Cause::Units => {
                [right, left].into_iter().for_each(|ty| self.add_origin(error, ty))
            }
        }
    }

    /// Points at where `ty` comes from, unless the error does already.
    fn add_origin(&mut self, error: &mut Diagnostic, ty: Type) {
        let origin = self.printer.store.origin(ty);
        let shown = error.span.is_some_and(|span| span.covers(origin))
            || origin == keyword(self.program, self.equation.rule)
            || self.other_place().is_some_and(|span| span.covers(origin));
        if !shown {
            let message = match self.program.source.excerpt(origin, 2).as_str() {
                "/" if matches!(self.equation.reason, Reason::Thrown | Reason::Handler(_)) => {
                    "`int` comes from here; a division by zero throws -1".to_owned()
                }
                _ => format!("{} comes from here", self.spell(ty)),
            };
            add_label(error, origin, message);
        }
    }

    /// The expression that the subject is compared with, which the error shows whole.
    fn other_place(&self) -> Option<Span> {
        match self.equation.reason {
            Reason::OtherSide(other) | Reason::OtherBranch(other) | Reason::OtherItem(other) => {
                Some(self.program[other].span)
            }
            _ => None,
        }
    }

    fn add_units(&mut self, error: &mut Diagnostic) -> [ClashingUnit; 2] {
        let Clash { left, right, .. } = self.clash;
        // In the order in which the message names them.
        let ints = if matches!(self.equation.reason, Reason::Callee) { [left, right] } else { [right, left] };
        let sides = ints.map(|int| {
            let term = match self.printer.store.solved(int) {
                Shape::Int(unit) => self.printer.store.solved_unit(&unit).unwrap_or_default(),
                _ => Default::default(),
            };
            ClashingUnit {
                unit: self.printer.unit(&term, LONGEST_TYPE),
                dimension: term.variables.is_empty().then(|| term.basic.dimension()),
                origin: self.printer.store.unit_origin(int),
            }
        });
        let named = |side: &ClashingUnit| match side.unit.as_str() {
            "" => "`noUnit`".to_owned(),
            unit => format!("`{unit}`"),
        };
        let [first, second] = &sides;
        error.kind = ErrorKind::Unit;
        error.message = format!("The units {} and {} clash. {}", named(first), named(second), error.message);
        error.labels.retain(|label| sides.iter().all(|side| side.origin != label.span));
        for side in &sides {
            add_label(error, side.origin, format!("{} comes from here", named(side)));
        }
        error.hint = match (first.dimension, second.dimension) {
            _ if self.program[self.equation.rule].implied => {
                Some("Count with bare numbers, and multiply by the unit.".to_owned())
            }
            (None, _) | (_, None) => Some("No unit with whole exponents makes the two equal.".to_owned()),
            _ if first.unit.is_empty() || second.unit.is_empty() => Some(format!(
                "A bare number has no unit, not even 0. Write it as in `0 : {}{}`.",
                first.unit, second.unit
            )),
            (Some(one), Some(other)) if one == other => {
                Some(format!("Both measure {one}, but unit inference never converts."))
            }
            (Some(one), Some(other)) => Some(format!("Their dimensions differ: {one} against {other}.")),
        };
        sides
    }

    fn spell(&mut self, ty: Type) -> String {
        format!("`{}`", self.printer.short(ty, LONGEST_TYPE))
    }

    fn quote(&self, expr: ExprId) -> String {
        self.quote_span(self.program[expr].span)
    }

    fn quote_span(&self, span: Span) -> String {
        quoted(self.program, span, LONGEST_QUOTE)
    }
}

/// Program text for a sentence. A backtick in a comment would end the code early.
pub fn quoted(program: &Program, span: Span, most: usize) -> String {
    format!("`{}`", program.source.excerpt(span, most).replace('`', "'"))
}

fn add_label(error: &mut Diagnostic, span: Span, message: String) {
    if error.labels.iter().all(|label| label.span != span) {
        error.labels.push(semlab_base::Label { span, message });
    }
}

/// Where a name's type was fixed by another use of it, says why it has only one.
fn one_type_hint(
    program: &Program,
    scopes: &Scopes,
    typing: &Typing,
    equation: Equation,
    clash: Clash,
) -> Option<String> {
    let is_name = matches!(program[equation.subject].kind, ExprKind::Name(_));
    let binder = scopes.meaning(equation.subject).filter(|_| is_name)?;
    let value = &program[scopes.usage(binder).value?];
    let origin = typing.store.unit_origin(clash.left);
    let fixed_elsewhere = clash.part.is_some() && origin.start >= value.span.end;
    let obstacle = typing.declared(binder)?.obstacle.filter(|_| fixed_elsewhere)?;
    let name = quoted(program, program[binder].span, LONGEST_QUOTE);
    Some(format!("{name} keeps one type for all its uses, because {}.", obstacle.reason(&program.source)))
}
