//! Abstract syntax, in flat vectors.

use std::ops::RangeInclusive;

use indexmap::IndexSet;
use semlab_base::{Diagnostic, ErrorKind, Result, Source, Span, words};
pub use semlab_prover::{Binary, Unary};

use crate::number::Number;

pub type ExprId = usize;
pub type StmtId = usize;
/// Also the name's slot in a state.
pub type NameId = usize;

pub struct Program {
    /// With blanks in place of the comments, for quoting.
    pub source: Source,
    pub names: IndexSet<String>,
    /// An expression's parts stand right before it, in the order in which they are evaluated.
    pub expressions: Vec<Expr>,
    pub statements: Vec<Stmt>,
    pub body: StmtId,
    pub purpose: Purpose,
}

#[derive(Clone, Copy)]
pub enum Purpose {
    Compute { result: ExprId },
    Triple { precondition: ExprId, postcondition: ExprId },
}

/// An integer expression or a condition.
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
    /// The part that is evaluated first.
    pub first: ExprId,
}

pub enum ExprKind {
    Number(Number),
    Truth(bool),
    Name(NameId),
    Unary(Unary, ExprId),
    Binary(Binary, ExprId, ExprId),
}

pub struct Stmt {
    pub kind: StmtKind,
    pub span: Span,
}

/// A `for` is spelled out as a sequence and a `while`.
#[derive(Clone, Copy)]
pub enum StmtKind {
    Skip,
    Assign {
        target: NameId,
        target_span: Span,
        value: ExprId,
    },
    Sequence(StmtId, StmtId),
    Block(StmtId),
    If {
        test: ExprId,
        then: StmtId,
        otherwise: StmtId,
    },
    While(Loop),
    /// `do S until C`: the sequence of `S` and `while not C S`. The two share `S`, so a walk that
    /// went into both would take exponential time on nested loops.
    Do {
        body: StmtId,
        again: StmtId,
    },
}

#[derive(Clone, Copy)]
pub struct Loop {
    pub test: ExprId,
    pub invariant: Option<ExprId>,
    pub body: StmtId,
    /// The word `while`, `for` or `do`.
    pub keyword: Span,
}

impl ExprKind {
    pub fn is_condition(&self) -> bool {
        use Binary::{Add, Divide, Multiply, Power, Subtract};
        !matches!(
            self,
            Self::Number(_)
                | Self::Name(_)
                | Self::Unary(Unary::Negate | Unary::Factorial, _)
                | Self::Binary(Add | Subtract | Multiply | Divide | Power, ..)
        )
    }
}

impl Program {
    /// The last expression; an error for a triple, which does not run.
    pub fn result(&self) -> Result<ExprId> {
        match self.purpose {
            Purpose::Compute { result } => Ok(result),
            Purpose::Triple { postcondition, .. } => {
                let message = "This is a Hoare triple, which is proved and not run.";
                Err(Diagnostic::new(ErrorKind::Syntax, self.expressions[postcondition].span, message)
                    .hint("Use `verify`, or drop the two assertions and end with an expression."))
            }
        }
    }

    /// The precondition and the postcondition; an error for a program without them.
    pub fn triple(&self) -> Result<[ExprId; 2]> {
        match self.purpose {
            Purpose::Triple { precondition, postcondition } => Ok([precondition, postcondition]),
            Purpose::Compute { result } => {
                let message = "Only a Hoare triple can be verified, and this program ends in an expression.";
                Err(Diagnostic::new(ErrorKind::Syntax, self.expressions[result].span, message)
                    .hint("Put the statements between two assertions, as in `{x > 0} x = x + 1 {x > 1}`."))
            }
        }
    }

    /// The parts of an expression in the order of evaluation, itself last.
    pub fn parts(&self, expression: ExprId) -> RangeInclusive<ExprId> {
        self.expressions[expression].first..=expression
    }

    /// Each place where an expression reads a name.
    pub fn reads(&self, expression: ExprId) -> impl Iterator<Item = (ExprId, NameId)> {
        self.parts(expression).filter_map(|part| match self.expressions[part].kind {
            ExprKind::Name(name) => Some((part, name)),
            _ => None,
        })
    }

    pub fn as_loop(&self, statement: StmtId) -> Option<Loop> {
        match self.statements[statement].kind {
            StmtKind::While(repetition) => Some(repetition),
            _ => None,
        }
    }

    /// In the order of the text.
    pub fn loops(&self) -> Vec<(StmtId, Loop)> {
        let mut loops: Vec<_> =
            (0..self.statements.len()).filter_map(|id| Some((id, self.as_loop(id)?))).collect();
        loops.sort_by_key(|(_, repetition)| repetition.keyword);
        loops
    }

    /// Each name that is assigned, with the place, in no particular order.
    pub fn assignments(&self) -> impl Iterator<Item = (NameId, Span)> {
        self.statements.iter().filter_map(|statement| match statement.kind {
            StmtKind::Assign { target, target_span, .. } => Some((target, target_span)),
            _ => None,
        })
    }

    pub fn line(&self, span: Span) -> u32 {
        self.source.line(span.start)
    }

    /// A name, cut short if it is absurdly long.
    pub fn name(&self, name: NameId) -> String {
        words::shortened(&self.names[name], 40)
    }

    /// An expression on one line of about `most` characters.
    pub fn quote(&self, expression: ExprId, most: usize) -> String {
        let Expr { kind, span, .. } = &self.expressions[expression];
        let text = self.source.excerpt(*span, most);
        match *kind {
            // The `not` of a `do` loop is not in the text.
            ExprKind::Unary(Unary::Not, operand) if self.expressions[operand].span == *span => {
                format!("not ({text})")
            }
            _ => text,
        }
    }

    /// A statement on one line of about `most` characters, with `for` spelled out and no invariants.
    pub fn quote_statement(&self, statement: StmtId, most: usize) -> String {
        let mut text = String::new();
        // What is still to be written, last first: a sign, and perhaps a statement after it.
        let mut waiting = vec![("", Some(statement))];
        while let Some((sign, next)) = waiting.pop().filter(|_| text.len() <= 4 * most) {
            text += sign;
            match next.map(|next| self.statements[next].kind) {
                None => {}
                Some(StmtKind::Skip) => text += "skip",
                Some(StmtKind::Assign { target, value, .. }) => {
                    text += &format!("{} = {}", self.name(target), self.quote(value, most));
                }
                Some(StmtKind::Sequence(first, second) | StmtKind::Do { body: first, again: second }) => {
                    waiting.extend([(" ; ", Some(second)), ("", Some(first))]);
                }
                Some(StmtKind::Block(content)) => waiting.extend([("}", None), ("{", Some(content))]),
                Some(StmtKind::If { test, then, otherwise }) => {
                    text += &format!("if {}", self.quote(test, most));
                    waiting.extend([(" else ", Some(otherwise)), (" then ", Some(then))]);
                }
                Some(StmtKind::While(Loop { test, body, .. })) => {
                    text += &format!("while {}", self.quote(test, most));
                    waiting.push((" ", Some(body)));
                }
            }
        }
        words::shortened(&text, most)
    }
}
