//! From a claim to the formula that says that it is false.

use crate::algebra::{Algebra, Unknown};
use crate::formula::Formula;
use crate::fuel::Stop;
use crate::ranges::{self, Link};
use crate::sum::Sum;
use crate::term::{Binary, Expression, Node, Term, Unary};

/// A longer sum gets a name, so that a long chain of additions takes linear space.
const MOST_TERMS: usize = 64;

#[derive(Clone, Default)]
struct Meaning {
    /// Of an integer.
    sum: Sum,
    /// Of a condition: that it holds, and that it fails.
    sides: [Formula; 2],
}

pub async fn negation(algebra: &mut Algebra, claim: &Expression) -> Result<Formula, Stop> {
    let mut meanings: Vec<Meaning> = Vec::with_capacity(claim.nodes.len());
    // Multiplying out hides that a square is one.
    let mut squares = Vec::new();
    let mut links = Vec::new();
    for node in &claim.nodes {
        let of = |term: Term| &meanings[term.0];
        let mut meaning = match *node {
            Node::Integer(ref number) => integer(Sum::number(number.clone())),
            Node::Truth(truth) => condition([algebra.truth(truth), algebra.truth(!truth)]),
            Node::Variable(ref name) => integer(algebra.unknown(Unknown::Variable(name.clone()))),
            Node::Unary(operator, operand) => unary(algebra, operator, of(operand)),
            Node::Binary(operator, left, right) => binary(algebra, operator, of(left), of(right)),
            Node::IfThenElse(test, then, otherwise) => {
                let (sides, values) = (of(test).sides, [then, otherwise].map(|value| of(value).sum.clone()));
                let sum = choice(algebra, sides, &values[0], &values[1]);
                links.push(Link { sum: sum.clone(), cases: sides.into_iter().zip(values).collect() });
                integer(sum)
            }
        };
        let is_square = match *node {
            Node::Binary(Binary::Multiply, left, right) => of(left).sum == of(right).sum,
            Node::Binary(Binary::Power, _, exponent) => of(exponent).sum == Sum::number(2),
            _ => false,
        };
        if is_square {
            squares.push(algebra.at_most(&Sum::default(), &meaning.sum));
        }
        algebra.fuel.spend(meaning.sum.weight())?;
        if meaning.sum.terms.len() > MOST_TERMS {
            let alias = algebra.unknown(Unknown::Alias(meaning.sum.clone()));
            links.push(Link { sum: alias.clone(), cases: vec![(algebra.truth(true), meaning.sum)] });
            meaning.sum = alias;
        }
        meanings.push(meaning);
        algebra.fuel.pause_when_due().await;
    }
    squares.extend(meanings.last().map(|whole| whole.sides[1]));
    let negation = algebra.all(&squares);
    let mut parts = ranges::bounds(algebra, negation, &links);
    parts.push(negation);
    Ok(algebra.all(&parts))
}

fn integer(sum: Sum) -> Meaning {
    Meaning { sum, ..Meaning::default() }
}

fn condition(sides: [Formula; 2]) -> Meaning {
    Meaning { sides, ..Meaning::default() }
}

fn unary(algebra: &mut Algebra, operator: Unary, operand: &Meaning) -> Meaning {
    match operator {
        Unary::Negate => integer(-&operand.sum),
        Unary::Factorial => integer(algebra.factorial(&operand.sum)),
        Unary::Not => condition([operand.sides[1], operand.sides[0]]),
        Unary::Zero => binary(algebra, Binary::Equal, operand, &Meaning::default()),
        Unary::Even => condition(algebra.parities(&operand.sum)),
    }
}

fn binary(algebra: &mut Algebra, operator: Binary, left: &Meaning, right: &Meaning) -> Meaning {
    let ([left_holds, left_fails], [right_holds, right_fails]) = (left.sides, right.sides);
    let (left, right) = (&left.sum, &right.sum);
    match operator {
        Binary::Add => integer(left + right),
        Binary::Subtract => integer(left - right),
        Binary::Multiply => integer(algebra.times(left, right)),
        Binary::Divide => integer(algebra.quotient(left, right)),
        Binary::Power => integer(algebra.power(left, right)),
        Binary::Equal => condition([algebra.equal(left, right), algebra.unequal(left, right)]),
        Binary::Unequal => condition([algebra.unequal(left, right), algebra.equal(left, right)]),
        Binary::Less => condition([algebra.less(left, right), algebra.at_most(right, left)]),
        Binary::AtMost => condition([algebra.at_most(left, right), algebra.less(right, left)]),
        Binary::Greater => condition([algebra.less(right, left), algebra.at_most(left, right)]),
        Binary::AtLeast => condition([algebra.at_most(right, left), algebra.less(left, right)]),
        Binary::And => {
            condition([algebra.all(&[left_holds, right_holds]), algebra.any(&[left_fails, right_fails])])
        }
        Binary::Or => {
            condition([algebra.any(&[left_holds, right_holds]), algebra.all(&[left_fails, right_fails])])
        }
        Binary::Implies => {
            condition([algebra.any(&[left_fails, right_holds]), algebra.all(&[left_holds, right_fails])])
        }
    }
}

fn choice(algebra: &mut Algebra, sides: [Formula; 2], then: &Sum, otherwise: &Sum) -> Sum {
    if let Some(taken) = sides.iter().position(|side| *side == algebra.truth(true)) {
        return [then, otherwise][taken].clone();
    }
    match (then - otherwise).as_number() {
        // A step of fixed size, taken or not: bounds and parity then follow without a case split.
        Some(step) => {
            let taken = algebra.unknown(Unknown::Choice(sides, Sum::number(1), Sum::number(0)));
            otherwise + &taken.scaled(step)
        }
        None => algebra.unknown(Unknown::Choice(sides, then.clone(), otherwise.clone())),
    }
}
