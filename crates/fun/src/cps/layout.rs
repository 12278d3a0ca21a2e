//! Lays a program without effects out as text that parses again. Each piece carries the span it
//! comes from, and calls are marked as tail calls or not.

use semlab_base::view::{Style, Text, Tone};
use semlab_base::{Span, Stk, on_heap};

use crate::ast::{BinderId, Binding, ExprId, ExprKind, Operator, Program};

const LINE_WIDTH: usize = 32;
/// Continuations nest as deep as the program is long; the text must not grow with the square of that.
const DEEPEST_INDENT: usize = 24;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Open,
    Or,
    And,
    Not,
    Comparison,
    Sum,
    Product,
    Prefix,
    Atom,
}

#[derive(Clone, Copy)]
struct Place {
    /// The loosest form that may stand here without brackets.
    level: Level,
    indent: usize,
    tail: bool,
}

pub fn lay_out(program: &Program, root: ExprId) -> Text {
    let mut layout = Layout { program, widths: widths(program), text: Text::default(), column: 0 };
    on_heap(async |stk| {
        layout.expression(stk, root, Place { level: Level::Open, indent: 0, tail: true }).await
    });
    layout.text
}

/// Roughly how long each expression is on one line.
fn widths(program: &Program) -> Vec<usize> {
    let named = |binder: &BinderId| program[program[*binder].symbol].len() + 2;
    let mut widths: Vec<usize> = Vec::new();
    for expr in &program.exprs {
        let own = match &expr.kind {
            ExprKind::Name(symbol) => program[*symbol].len(),
            ExprKind::Operation { operator, .. } => operator.spelling().len(),
            ExprKind::If { .. } => 10,
            ExprKind::Proc { parameters, .. } => 4 + parameters.iter().map(named).sum::<usize>(),
            ExprKind::Let { bindings, .. } => {
                6 + bindings.iter().map(|binding| named(&binding.binder)).sum::<usize>()
            }
            ExprKind::Call { .. } => 0,
            _ => expr.span.len() as usize,
        };
        widths.push(
            expr.kind.parts().iter().fold(own, |sum, part| sum.saturating_add(widths[part.0 as usize] + 1)),
        );
    }
    widths
}

/// With the level of its right operand, for an infix or prefix operator.
fn levels(operator: Operator) -> Option<(Level, Level)> {
    use Operator::*;
    Some(match operator {
        Or => (Level::Or, Level::And),
        And => (Level::And, Level::Not),
        Not => (Level::Not, Level::Not),
        Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual => (Level::Comparison, Level::Sum),
        Add | Subtract => (Level::Sum, Level::Product),
        Multiply | Divide => (Level::Product, Level::Prefix),
        // Three minus signs in a row would start a comment.
        Negate => (Level::Prefix, Level::Atom),
        _ => return None,
    })
}

struct Layout<'p> {
    program: &'p Program,
    widths: Vec<usize>,
    text: Text,
    column: usize,
}

impl Layout<'_> {
    async fn expression(&mut self, stk: &mut Stk, id: ExprId, place: Place) {
        let expr = &self.program[id];
        let level = match &expr.kind {
            ExprKind::If { .. } | ExprKind::Let { .. } | ExprKind::Proc { .. } => Level::Open,
            ExprKind::Operation { operator, .. } => levels(*operator).map_or(Level::Atom, |(own, _)| own),
            ExprKind::Number { unit: Some(_), .. } => Level::Product,
            _ => Level::Atom,
        };
        let bracketed = level < place.level;
        self.write(if bracketed { "(" } else { "" }, expr.span);
        stk.run(|stk| self.form(stk, id, Place { level: Level::Open, ..place })).await;
        self.write(if bracketed { ")" } else { "" }, expr.span);
    }

    async fn form(&mut self, stk: &mut Stk, id: ExprId, place: Place) {
        let program = self.program;
        let span = program[id].span;
        let operand = Place { tail: false, ..place };
        let deeper = |place: Place| Place { indent: place.indent + 2, ..place };
        let broken = !self.fits(id);
        match &program[id].kind {
            ExprKind::Name(symbol) => self.write(&program[*symbol], span),
            ExprKind::Bool(truth) => self.write(&truth.to_string(), span),
            ExprKind::Number { value, unit: None } => self.write(&value.to_string(), span),
            ExprKind::Number { value, unit: Some(unit) } if unit.is_none() => {
                self.write(&format!("{value} : noUnit"), span)
            }
            ExprKind::Number { value, unit: Some(unit) } => self.write(&format!("{value} : {unit}"), span),
            ExprKind::Operation { operator, operands } => match (levels(*operator), &operands[..]) {
                (Some((own, tighter)), &[left, right]) => {
                    self.expression(stk, left, Place { level: own, ..operand }).await;
                    self.write(&format!(" {} ", operator.spelling()), span);
                    self.expression(stk, right, Place { level: tighter, ..operand }).await;
                }
                (Some((_, level)), &[only]) => {
                    self.write(if *operator == Operator::Not { "not " } else { "-" }, span);
                    self.expression(stk, only, Place { level, ..operand }).await;
                }
                _ => {
                    self.write(operator.spelling(), span);
                    self.arguments(stk, operands, operand, span, Tone::Plain).await;
                }
            },
            ExprKind::Call { callee, arguments } => {
                let tone = if place.tail { Tone::Good } else { Tone::Warning };
                match program[*callee].kind {
                    ExprKind::Name(symbol) => self.put(Text::code(&program[symbol]).tone(tone), span),
                    _ => self.expression(stk, *callee, Place { level: Level::Atom, ..operand }).await,
                }
                self.arguments(stk, arguments, operand, span, tone).await;
            }
            ExprKind::Proc { parameters, body } => {
                self.keyword("proc", span);
                self.write("(", span);
                for (index, &parameter) in parameters.iter().enumerate() {
                    self.write(if index > 0 { ", " } else { "" }, span);
                    self.binder(parameter);
                }
                self.write(")", span);
                self.gap(broken, place.indent + 2);
                self.expression(stk, *body, Place { tail: true, ..deeper(place) }).await;
            }
            ExprKind::If { test, then, otherwise } => {
                self.keyword("if ", span);
                self.expression(stk, *test, deeper(operand)).await;
                for (keyword, &branch) in [("then ", then), ("else ", otherwise)] {
                    self.gap(broken, place.indent);
                    self.keyword(keyword, span);
                    let is_compound =
                        matches!(program[branch].kind, ExprKind::If { .. } | ExprKind::Let { .. });
                    self.expression(stk, branch, if is_compound { deeper(place) } else { place }).await;
                }
            }
            ExprKind::Let { recursive, bindings, body } => {
                self.keyword(if *recursive { "letrec " } else { "let " }, span);
                for (index, &Binding { binder, value }) in bindings.iter().enumerate() {
                    if index > 0 {
                        self.write(",", span);
                        self.gap(broken, place.indent + 2);
                    }
                    self.binder(binder);
                    self.write(" = ", span);
                    self.expression(stk, value, if bindings.len() > 1 { deeper(operand) } else { operand })
                        .await;
                }
                self.gap(broken, place.indent);
                self.keyword("in ", span);
                let is_let = matches!(program[*body].kind, ExprKind::Let { .. });
                self.expression(stk, *body, if is_let { place } else { deeper(place) }).await;
            }
            _ => self.write(&program.source.text(span), span),
        }
    }

    async fn arguments(&mut self, stk: &mut Stk, arguments: &[ExprId], place: Place, span: Span, tone: Tone) {
        self.put(Text::code("(").tone(tone), span);
        for (index, &argument) in arguments.iter().enumerate() {
            if index > 0 {
                self.write(",", span);
                // A procedure breaks after its parameters, which keeps a continuation beside its call.
                let is_procedure = matches!(self.program[argument].kind, ExprKind::Proc { .. });
                let overflows = if is_procedure { self.column > LINE_WIDTH } else { !self.fits(argument) };
                self.gap(overflows, place.indent + 2);
            }
            self.expression(stk, argument, place).await;
        }
        self.put(Text::code(")").tone(tone), span);
    }

    fn fits(&self, id: ExprId) -> bool {
        self.widths[id.0 as usize] <= LINE_WIDTH.saturating_sub(self.column).max(8)
    }

    fn binder(&mut self, binder: BinderId) {
        self.write(&self.program[self.program[binder].symbol], self.program[binder].span);
    }

    /// A new line or a space.
    fn gap(&mut self, broken: bool, indent: usize) {
        let indent = indent.min(DEEPEST_INDENT);
        self.text.0.extend(Text::code(if broken { format!("\n{:indent$}", "") } else { " ".to_owned() }).0);
        self.column = if broken { indent } else { self.column + 1 };
    }

    fn keyword(&mut self, keyword: &str, span: Span) {
        self.put(Text::styled(Style::Keyword, keyword), span);
    }

    fn write(&mut self, code: &str, span: Span) {
        if !code.is_empty() {
            self.put(Text::code(code), span);
        }
    }

    fn put(&mut self, text: Text, span: Span) {
        self.column += text.0.iter().map(|piece| piece.text.len()).sum::<usize>();
        self.text.0.extend(text.at(span).0);
    }
}
