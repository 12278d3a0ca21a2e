//! Expressions as the prover's terms, and terms as text.

use std::collections::BTreeMap;

use semlab_base::{IBig, words};
use semlab_prover::{Binary, Node, Term, Terms, Unary};

use crate::ast::{ExprId, ExprKind, NameId, Program};
use crate::number::brief;

/// What the names that were assigned hold. Any other name stands for itself.
pub type Values = BTreeMap<NameId, Term>;

const LONGEST_TEXT: usize = 500;
const DEEPEST_TEXT: usize = 120;

pub fn term(terms: &mut Terms, program: &Program, expression: ExprId, values: &Values) -> Term {
    parts(terms, program, expression, values)[expression - program.expressions[expression].first]
}

/// That no divisor in the expression is 0.
pub fn defined(terms: &mut Terms, program: &Program, expression: ExprId, values: &Values) -> Term {
    let first = program.expressions[expression].first;
    let parts = parts(terms, program, expression, values);
    let mut defined = terms.add(Node::Truth(true));
    for part in program.parts(expression) {
        if let ExprKind::Binary(Binary::Divide, _, divisor) = program.expressions[part].kind
            && !matches!(terms.node(parts[divisor - first]), Node::Integer(number) if !number.is_zero())
        {
            let zero = terms.add(Node::Integer(IBig::ZERO));
            let is_not_zero = terms.binary(Binary::Unequal, parts[divisor - first], zero);
            defined = terms.binary(Binary::And, defined, is_not_zero);
        }
    }
    defined
}

/// A term for each of `Program::parts`.
fn parts(terms: &mut Terms, program: &Program, expression: ExprId, values: &Values) -> Vec<Term> {
    let first = program.expressions[expression].first;
    let mut parts: Vec<Term> = Vec::new();
    for part in program.parts(expression) {
        parts.push(match program.expressions[part].kind {
            ExprKind::Number(ref number) => terms.add(Node::Integer(IBig::clone(&number.big()))),
            ExprKind::Truth(truth) => terms.add(Node::Truth(truth)),
            ExprKind::Name(name) => values
                .get(&name)
                .copied()
                .unwrap_or_else(|| terms.add(Node::Variable(program.names[name].clone()))),
            ExprKind::Unary(operator, operand) => terms.add(Node::Unary(operator, parts[operand - first])),
            ExprKind::Binary(operator, left, right) => {
                terms.binary(operator, parts[left - first], parts[right - first])
            }
        });
    }
    parts
}

pub fn sign(operator: Binary) -> &'static str {
    match operator {
        Binary::Add => "+",
        Binary::Subtract => "-",
        Binary::Multiply => "*",
        Binary::Divide => "/",
        Binary::Power => "^",
        Binary::Equal => "==",
        Binary::Unequal => "!=",
        Binary::Less => "<",
        Binary::AtMost => "<=",
        Binary::Greater => ">",
        Binary::AtLeast => ">=",
        Binary::And => "and",
        Binary::Or => "or",
        Binary::Implies => "⇒",
    }
}

/// Loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Implication,
    Or,
    And,
    Not,
    Comparison,
    Sum,
    Product,
    Minus,
    Power,
    Atom,
}

/// A term in the language's own notation, cut short if it is very long.
pub fn text(terms: &Terms, term: Term) -> String {
    let mut printer = Printer { terms, text: String::new() };
    printer.write(term, Level::Implication, 0);
    words::shortened(&printer.text, LONGEST_TEXT)
}

struct Printer<'t> {
    terms: &'t Terms,
    text: String,
}

impl Printer<'_> {
    /// In brackets if it binds more loosely than `least`.
    fn write(&mut self, term: Term, least: Level, depth: usize) {
        if depth > DEEPEST_TEXT || self.text.len() > 3 * LONGEST_TEXT {
            return self.text.push('…');
        }
        let (level, before, operands, after) = match *self.terms.node(term) {
            Node::Integer(ref number) => return self.text += &brief(number),
            Node::Truth(truth) => return self.text += if truth { "true" } else { "false" },
            Node::Variable(ref name) => return self.text += &words::shortened(name, LONGEST_TEXT),
            Node::IfThenElse(..) => return self.text.push('…'),
            Node::Unary(Unary::Negate, operand) => (Level::Minus, "-", vec![(operand, Level::Power)], ""),
            Node::Unary(Unary::Factorial, operand) => (Level::Atom, "", vec![(operand, Level::Atom)], "!"),
            Node::Unary(Unary::Not, operand) => (Level::Not, "not ", vec![(operand, Level::Atom)], ""),
            Node::Unary(Unary::Zero, operand) => (Level::Atom, "zero?(", vec![(operand, Level::Sum)], ")"),
            Node::Unary(Unary::Even, operand) => (Level::Atom, "even?(", vec![(operand, Level::Sum)], ")"),
            Node::Binary(operator, left, right) => {
                let [level, left_least, right_least] = levels(operator);
                (level, sign(operator), vec![(left, left_least), (right, right_least)], "")
            }
        };
        let (open, close) = if level < least { ("(", ")") } else { ("", "") };
        self.text += open;
        if let [(left, least), _] = operands[..] {
            self.write(left, least, depth + 1);
            self.text += &format!(" {before} ");
        } else {
            self.text += before;
        }
        if let Some(&(last, least)) = operands.last() {
            self.write(last, least, depth + 1);
        }
        self.text.extend([after, close]);
    }
}

/// The level of an operator, and the least of its left and right operands.
fn levels(operator: Binary) -> [Level; 3] {
    match operator {
        Binary::Add | Binary::Subtract => [Level::Sum, Level::Sum, Level::Product],
        Binary::Multiply | Binary::Divide => [Level::Product, Level::Product, Level::Minus],
        Binary::Power => [Level::Power, Level::Atom, Level::Power],
        Binary::And => [Level::And; 3],
        Binary::Or => [Level::Or; 3],
        Binary::Implies => [Level::Implication, Level::Or, Level::Or],
        _ => [Level::Comparison, Level::Sum, Level::Sum],
    }
}
