//! Claims as the caller writes them. Equal parts are stored once, so repeated substitution stays small.

use std::collections::BTreeSet;

use semlab_base::IBig;

use crate::Table;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term(pub(crate) usize);

/// The caller keeps integers and truth values apart.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Integer(IBig),
    Truth(bool),
    Variable(String),
    Unary(Unary, Term),
    Binary(Binary, Term, Term),
    /// One of two integers.
    IfThenElse(Term, Term, Term),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unary {
    Negate,
    /// Unspecified for a negative number.
    Factorial,
    Not,
    Zero,
    Even,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    /// Truncates toward zero. Unspecified for the divisor 0.
    Divide,
    /// `0 ^ 0` is 1. Unspecified for a negative exponent.
    Power,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    And,
    Or,
    Implies,
}

#[derive(Default)]
pub struct Terms(Table<Node>);

/// A term on its own: its distinct parts, operands first and the whole last.
#[derive(Clone, Debug)]
pub struct Expression {
    pub(crate) nodes: Vec<Node>,
}

impl Node {
    pub fn operands(&self) -> impl Iterator<Item = Term> + use<> {
        let operands = match *self {
            Self::Integer(_) | Self::Truth(_) | Self::Variable(_) => [None; 3],
            Self::Unary(_, operand) => [Some(operand), None, None],
            Self::Binary(_, left, right) => [Some(left), Some(right), None],
            Self::IfThenElse(test, then, otherwise) => [Some(test), Some(then), Some(otherwise)],
        };
        operands.into_iter().flatten()
    }

    fn with_operands(&self, new: &dyn Fn(Term) -> Term) -> Self {
        match *self {
            Self::Integer(_) | Self::Truth(_) | Self::Variable(_) => self.clone(),
            Self::Unary(operator, operand) => Self::Unary(operator, new(operand)),
            Self::Binary(operator, left, right) => Self::Binary(operator, new(left), new(right)),
            Self::IfThenElse(test, then, otherwise) => Self::IfThenElse(new(test), new(then), new(otherwise)),
        }
    }
}

impl Terms {
    /// `true` is dropped from the left of `and` and `implies`, and from the right of `and`.
    pub fn add(&mut self, node: Node) -> Term {
        let is_true = |term| *self.node(term) == Node::Truth(true);
        match node {
            Node::Binary(Binary::And | Binary::Implies, left, right) if is_true(left) => right,
            Node::Binary(Binary::And, left, right) if is_true(right) => left,
            _ => Term(self.0.insert_full(node).0),
        }
    }

    pub fn binary(&mut self, operator: Binary, left: Term, right: Term) -> Term {
        self.add(Node::Binary(operator, left, right))
    }

    pub fn not(&mut self, condition: Term) -> Term {
        match *self.node(condition) {
            Node::Unary(Unary::Not, opposite) => opposite,
            _ => self.add(Node::Unary(Unary::Not, condition)),
        }
    }

    pub fn node(&self, term: Term) -> &Node {
        &self.0[term.0]
    }

    /// The distinct parts of a term, operands first.
    pub fn parts(&self, whole: Term) -> Vec<Term> {
        let mut waiting = BTreeSet::from([whole]);
        let mut parts = Vec::new();
        while let Some(part) = waiting.pop_last() {
            waiting.extend(self.node(part).operands());
            parts.push(part);
        }
        parts.reverse();
        parts
    }

    /// `whole` with `new` in every place of `old`.
    pub fn substitute(&mut self, whole: Term, old: Term, new: Term) -> Term {
        let parts = self.parts(whole);
        let mut images: Vec<Term> = Vec::new();
        for &part in &parts {
            let node = self.node(part).with_operands(&|operand| images[position(&parts, operand)]);
            images.push(if part == old { new } else { self.add(node) });
        }
        images.pop().unwrap_or(whole)
    }

    pub fn expression(&self, whole: Term) -> Expression {
        let parts = self.parts(whole);
        let renumbered =
            |part: &Term| self.node(*part).with_operands(&|operand| Term(position(&parts, operand)));
        Expression { nodes: parts.iter().map(renumbered).collect() }
    }
}

fn position(sorted: &[Term], term: Term) -> usize {
    sorted.partition_point(|earlier| *earlier < term)
}

impl Expression {
    /// How many parts it has. A long number or name counts as several.
    pub fn size(&self) -> usize {
        let size = |node: &Node| match node {
            Node::Integer(number) => crate::sum::weight(number),
            Node::Variable(name) => 1 + name.len() / 16,
            _ => 1,
        };
        self.nodes.iter().map(size).sum()
    }

    pub fn variables(&self) -> impl Iterator<Item = &str> {
        self.nodes.iter().filter_map(|node| match node {
            Node::Variable(name) => Some(name.as_str()),
            _ => None,
        })
    }
}
