//! An equation between two types, and why it must hold.

use semlab_base::{Source, Span};

use super::store::Type;
use crate::ast::{BinderId, ExprId, ExprKind, Program};

#[derive(Clone, Copy, Debug)]
pub struct Equation {
    /// The type that `subject` has.
    pub found: Type,
    /// The type that its place demands.
    pub needed: Type,
    pub subject: ExprId,
    /// The expression whose rule makes the demand.
    pub rule: ExprId,
    pub reason: Reason,
}

#[derive(Clone, Copy, Debug)]
pub enum Reason {
    Operand,
    /// The right operand is like this left one.
    OtherSide(ExprId),
    Test,
    /// The `else` branch is like this `then` branch.
    OtherBranch(ExprId),
    /// An item is like this first one.
    OtherItem(ExprId),
    /// The list of a `cons` holds items like this one.
    Tail(ExprId),
    Definition(BinderId),
    Assignment(BinderId),
    Callee,
    Dropped,
    LoopBody,
    Thrown,
    /// The handler fits the payload and this body.
    Handler(ExprId),
    /// The subject is a division, whose -1 a `try` may catch.
    Division,
}

/// The operator or first word of an expression, to point at its rule.
pub fn keyword(program: &Program, expr: ExprId) -> Span {
    let span = program[expr].span;
    let start = match &program[expr].kind {
        ExprKind::Operation { operator, operands } if operands.len() == 2 && !program[expr].implied => {
            let infix = !matches!(operator.spelling(), "cons" | "list") && operator.arity() == Some(2);
            if infix { past_brackets(&program.source, program[operands[0]].span.end) } else { span.start }
        }
        _ => span.start,
    };
    let mut characters = program.source.characters(Span::new(start, span.end));
    let rest = match characters.next() {
        Some(first) if first.is_alphabetic() => characters.take_while(char::is_ascii_alphabetic).count(),
        _ => characters.take_while(|next| *next == '=').count(),
    };
    let end = start + 1 + rest as u32;
    let asks = program.source.characters(Span::new(end, span.end)).next() == Some('?');
    Span::new(start, end + u32::from(asks))
}

/// The first offset from `offset` on that is not blank, a comment or a closing bracket.
fn past_brackets(source: &Source, offset: u32) -> u32 {
    let mut rest = source.units().get(offset as usize..).unwrap_or_default();
    let is = |unit: u16, characters: &str| characters.encode_utf16().any(|character| character == unit);
    loop {
        rest = match *rest {
            [a, b, c, ..] if a == b && b == c && is(a, "-*") => {
                &rest[rest.iter().take_while(|&&unit| !is(unit, "\n")).count()..]
            }
            [first, ..] if is(first, " \t\r\n)") => &rest[1..],
            _ => return source.whole().end - rest.len() as u32,
        };
    }
}
