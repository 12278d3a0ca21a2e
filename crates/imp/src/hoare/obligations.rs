//! The proof obligations of a triple.
//!
//! Each is equivalent to the implication that the backward rules give, but is built forwards, with
//! the two branches of an `if` merged again. It then grows with the program, not with its paths.

use std::collections::BTreeMap;

use semlab_base::limits::Limit;
use semlab_base::{Result, pause};
use semlab_prover::{Binary, Expression, Node, Term, Terms, Unary};

use super::flow::{Flow, Goal, Point, PointId};
use super::notation::{Values, defined, term};
use crate::ast::{ExprId, ExprKind, Loop, Program};

const SIZE: Limit = Limit::new("proof", 2_000_000, "The proof obligations would have more than", "parts");
const PARTS_BETWEEN_PAUSES: usize = 5_000;

/// What an obligation assumes.
#[derive(Clone, Copy)]
pub enum Start {
    Precondition,
    /// The invariant, and that the test is true.
    Pass(Loop),
    /// The invariant, and that the test is false.
    Exit(Loop),
}

pub struct Obligation {
    pub start: Start,
    pub claim: Expression,
    pub arrivals: Vec<Arrival>,
}

/// A written assertion that an obligation must establish.
pub struct Arrival {
    pub goal: Goal,
    pub path: Path,
    /// The operands of the assertion's outermost `and`s, as written and in terms of the start state.
    pub conjuncts: Vec<(ExprId, Term)>,
}

/// All ways to one point, in terms of the start state.
#[derive(Clone)]
pub struct Path {
    /// When the point is reached.
    pub condition: Term,
    pub values: Values,
}

pub async fn all(program: &Program, terms: &mut Terms) -> Result<Vec<Obligation>> {
    let [precondition, postcondition] = program.triple()?;
    let flow = Flow::of(program);
    let mut builder = Builder { program, flow: &flow, terms, postcondition, size: 0 };
    let assumed = term(builder.terms, program, precondition, &Values::new());
    let mut obligations = vec![builder.obligation(Start::Precondition, assumed, flow.start).await?];
    for exits in &flow.loops {
        let [goes_on, ends] = assumptions(builder.terms, program, exits.repetition);
        obligations.push(builder.obligation(Start::Pass(exits.repetition), goes_on, exits.body).await?);
        obligations.push(builder.obligation(Start::Exit(exits.repetition), ends, exits.after).await?);
    }
    Ok(obligations)
}

pub fn invariant(terms: &mut Terms, program: &Program, repetition: Loop) -> Term {
    match repetition.invariant {
        Some(written) => term(terms, program, written, &Values::new()),
        None => terms.add(Node::Truth(true)),
    }
}

/// What is known when a loop's test is true, and when it is false.
pub fn assumptions(terms: &mut Terms, program: &Program, repetition: Loop) -> [Term; 2] {
    let invariant = invariant(terms, program, repetition);
    let defined = defined(terms, program, repetition.test, &Values::new());
    let known = terms.binary(Binary::And, invariant, defined);
    let test = term(terms, program, repetition.test, &Values::new());
    [test, terms.not(test)].map(|outcome| terms.binary(Binary::And, known, outcome))
}

struct Builder<'a> {
    program: &'a Program,
    flow: &'a Flow,
    terms: &'a mut Terms,
    postcondition: ExprId,
    size: usize,
}

impl Builder<'_> {
    async fn grow(&mut self, parts: usize) -> Result<()> {
        let before = self.size;
        self.size = before.saturating_add(parts);
        if before / PARTS_BETWEEN_PAUSES != self.size / PARTS_BETWEEN_PAUSES {
            pause().await;
        }
        SIZE.check(self.size)
    }

    async fn obligation(&mut self, start: Start, assumed: Term, from: PointId) -> Result<Obligation> {
        let truth = self.terms.add(Node::Truth(true));
        let mut waiting = BTreeMap::from([(from, Path { condition: truth, values: Values::new() })]);
        let mut arrivals = Vec::new();
        while let Some((point, mut path)) = waiting.pop_last() {
            let (parts, successors) = match self.flow.points[point] {
                Point::Assign { target, value, next } => {
                    let value_now = self.evaluate(value, &mut path);
                    path.values.insert(target, value_now);
                    (self.program.parts(value).count(), vec![(next, path)])
                }
                Point::Branch { test, then, otherwise } => {
                    let holds = self.evaluate(test, &mut path);
                    let fails = self.terms.add(Node::Unary(Unary::Not, holds));
                    let parts = self.program.parts(test).count() + path.values.len() / 4;
                    let branch = |(point, outcome)| {
                        let condition = self.terms.binary(Binary::And, path.condition, outcome);
                        (point, Path { condition, values: path.values.clone() })
                    };
                    (parts, [(then, holds), (otherwise, fails)].map(branch).into())
                }
                Point::Join { next } => (1, vec![(next, path)]),
                Point::Goal(goal) => {
                    let assertion = self.assertion(goal);
                    let conjuncts = assertion.map(|assertion| self.conjuncts(assertion, &path.values));
                    arrivals.push(Arrival { goal, path, conjuncts: conjuncts.unwrap_or_default() });
                    (assertion.map_or(1, |assertion| self.program.parts(assertion).count()), Vec::new())
                }
            };
            self.grow(parts).await?;
            for (next, path) in successors {
                let merged = match waiting.remove(&next) {
                    Some(earlier) => self.merge(earlier, path),
                    None => path,
                };
                waiting.insert(next, merged);
            }
        }
        let mut promised = truth;
        for Arrival { path, conjuncts, .. } in &arrivals {
            let holds =
                conjuncts.iter().fold(truth, |all, (_, next)| self.terms.binary(Binary::And, all, *next));
            let if_reached = self.terms.binary(Binary::Implies, path.condition, holds);
            promised = self.terms.binary(Binary::And, promised, if_reached);
        }
        let claim = self.terms.binary(Binary::Implies, assumed, promised);
        let claim = self.terms.expression(claim);
        self.grow(claim.size()).await?;
        Ok(Obligation { start, claim, arrivals })
    }

    /// A path goes on only if the expression does not divide by zero.
    fn evaluate(&mut self, expression: ExprId, path: &mut Path) -> Term {
        let defined = defined(self.terms, self.program, expression, &path.values);
        path.condition = self.terms.binary(Binary::And, path.condition, defined);
        term(self.terms, self.program, expression, &path.values)
    }

    fn assertion(&self, goal: Goal) -> Option<ExprId> {
        match goal {
            Goal::Entry(repetition) | Goal::Return(repetition) => repetition.invariant,
            Goal::End => Some(self.postcondition),
        }
    }

    fn conjuncts(&mut self, assertion: ExprId, values: &Values) -> Vec<(ExprId, Term)> {
        let (mut conjuncts, mut waiting) = (Vec::new(), vec![assertion]);
        while let Some(part) = waiting.pop() {
            match self.program.expressions[part].kind {
                ExprKind::Binary(Binary::And, left, right) => waiting.extend([right, left]),
                _ => conjuncts.push((part, term(self.terms, self.program, part, values))),
            }
        }
        conjuncts
    }

    /// Two paths that exclude each other, as one.
    fn merge(&mut self, first: Path, second: Path) -> Path {
        let (condition, is_first) = match self.fork_between(first.condition, second.condition) {
            Some(fork) => fork,
            None => (self.terms.binary(Binary::Or, first.condition, second.condition), first.condition),
        };
        let mut values = first.values.clone();
        for &name in first.values.keys().chain(second.values.keys()) {
            let [then, otherwise] = [&first, &second].map(|path| match path.values.get(&name) {
                Some(value) => *value,
                None => self.terms.add(Node::Variable(self.program.names[name].clone())),
            });
            if then != otherwise {
                values.insert(name, self.terms.add(Node::IfThenElse(is_first, then, otherwise)));
            }
        }
        Path { condition, values }
    }

    /// If the conditions are `a and b` and `a and not b`, or the other way round: `a`, and what the first adds to it.
    fn fork_between(&mut self, first: Term, second: Term) -> Option<(Term, Term)> {
        let truth = self.terms.add(Node::Truth(true));
        let terms = &*self.terms;
        let readings = |condition: Term| match *terms.node(condition) {
            Node::Binary(Binary::And, shared, own) => [(truth, condition), (shared, own)],
            _ => [(truth, condition); 2],
        };
        let denies = |one: Term, other: Term| *terms.node(one) == Node::Unary(Unary::Not, other);
        let mut pairs = readings(first).into_iter().zip(readings(second));
        pairs
            .find(|(own, other)| own.0 == other.0 && (denies(own.1, other.1) || denies(other.1, own.1)))
            .map(|(own, _)| own)
    }
}
