//! The proof outline: the assertion before each statement, worked out backwards by Hoare's rules.

use std::collections::BTreeMap;

use semlab_base::Span;
use semlab_prover::{Binary, Node, Term, Terms};

use super::notation::{Values, defined, term, text};
use super::obligations::{Start, assumptions, invariant};
use crate::ast::{ExprId, Loop, NameId, Program, StmtId, StmtKind};

/// Also bounds the depth of the recursion here.
const MOST_STATEMENTS: usize = 400;
/// A longer assertion gets a name, which the ones before it use.
const LONGEST_ASSERTION: usize = 110;

pub struct Outline {
    pub lines: Vec<Line>,
    /// The two sides of each obligation's implication, by `Start::key`.
    pub implications: BTreeMap<(Span, bool), [String; 2]>,
}

pub struct Line {
    pub indent: usize,
    pub text: String,
    pub span: Option<Span>,
    pub kind: LineKind,
}

#[derive(Clone, Copy)]
pub enum LineKind {
    Code,
    Assertion,
    /// An assertion that must imply the next: an obligation.
    Assumed(Start),
}

impl Start {
    pub fn key(self) -> (Span, bool) {
        match self {
            Self::Precondition => (Span::default(), false),
            Self::Pass(repetition) => (repetition.keyword, false),
            Self::Exit(repetition) => (repetition.keyword, true),
        }
    }
}

impl Outline {
    pub fn new(program: &Program) -> Option<Self> {
        let [precondition, postcondition] =
            program.triple().ok().filter(|_| program.statements.len() <= MOST_STATEMENTS)?;
        let outline = Self { lines: Vec::new(), implications: BTreeMap::new() };
        let mut writer = Writer { program, terms: Terms::default(), outline, indent: 0, named: Vec::new() };
        let promised = writer.written(postcondition);
        let promised = writer.assert(promised, Some(program.expressions[postcondition].span));
        let needed = writer.before(program.body, promised);
        let assumed = writer.written(precondition);
        writer.assume(Start::Precondition, assumed, needed, program.expressions[precondition].span);
        writer.outline.lines.reverse();
        Some(writer.outline)
    }
}

/// Writes the lines from the last to the first.
struct Writer<'p> {
    program: &'p Program,
    terms: Terms,
    outline: Outline,
    indent: usize,
    /// The variables that stand for long assertions, such as `A#1` and `A#1[x ← x + 1]`.
    named: Vec<Term>,
}

impl Writer<'_> {
    fn written(&mut self, expression: ExprId) -> Term {
        term(&mut self.terms, self.program, expression, &Values::new())
    }

    fn line(&mut self, kind: LineKind, text: String, span: Option<Span>) {
        self.outline.lines.push(Line { indent: self.indent, text, span, kind });
    }

    fn code(&mut self, text: impl Into<String>, span: Span) {
        self.line(LineKind::Code, text.into(), Some(span));
    }

    /// Writes an assertion, and gives what stands for it from here on.
    fn assert(&mut self, assertion: Term, span: Option<Span>) -> Term {
        let text = text(&self.terms, assertion);
        if text.chars().count() <= LONGEST_ASSERTION {
            self.line(LineKind::Assertion, format!("{{{text}}}"), span);
            return assertion;
        }
        let count = self
            .outline
            .lines
            .iter()
            .filter(|line| line.text.starts_with("{A#") && line.text.contains(": "))
            .count();
        let name = format!("A#{}", count + 1);
        self.line(LineKind::Assertion, format!("{{{name}: {text}}}"), span);
        self.stand_in(name)
    }

    fn stand_in(&mut self, name: String) -> Term {
        let variable = self.terms.add(Node::Variable(name));
        self.named.push(variable);
        variable
    }

    fn assume(&mut self, start: Start, assumed: Term, needed: Term, span: Span) {
        let sides = [assumed, needed].map(|side| text(&self.terms, side));
        self.line(LineKind::Assumed(start), format!("{{{}}}", sides[0]), Some(span));
        self.outline.implications.insert(start.key(), sides);
    }

    /// `pre(statement, after)`.
    fn before(&mut self, statement: StmtId, after: Term) -> Term {
        let program = self.program;
        let span = program.statements[statement].span;
        match program.statements[statement].kind {
            StmtKind::Skip => {
                self.code("skip", span);
                self.assert(after, Some(span))
            }
            StmtKind::Assign { target, value, .. } => {
                self.code(program.quote_statement(statement, LONGEST_ASSERTION), span);
                let substituted = self.substitute(after, target, value);
                self.assert_if_defined(value, substituted, span)
            }
            StmtKind::Sequence(first, second) => {
                let between = self.before(second, after);
                self.before(first, between)
            }
            StmtKind::Block(content) => self.before(content, after),
            StmtKind::If { test, then, otherwise } => {
                let head = program.expressions[test].span;
                self.code("}", head);
                let if_false = self.nested(otherwise, after, None);
                self.code("} else {", head);
                let if_true = self.nested(then, after, None);
                self.code(format!("if {} then {{", program.quote(test, LONGEST_ASSERTION)), head);
                let holds = self.written(test);
                let cases = [(holds, if_true), (self.terms.not(holds), if_false)];
                let [first, second] =
                    cases.map(|(outcome, needed)| self.terms.binary(Binary::Implies, outcome, needed));
                let both = self.terms.binary(Binary::And, first, second);
                self.assert_if_defined(test, both, span)
            }
            StmtKind::While(repetition) => {
                let invariant = self.repetition(repetition, after);
                self.assert(invariant, Some(repetition.place(program)))
            }
            StmtKind::Do { again, .. } => match program.as_loop(again) {
                Some(repetition) => {
                    let needed = self.repetition(repetition, after);
                    self.assert(needed, Some(span))
                }
                None => after,
            },
        }
    }

    /// Writes a loop, and gives what must hold before it.
    fn repetition(&mut self, repetition: Loop, after: Term) -> Term {
        let program = self.program;
        let [goes_on, ends] = assumptions(&mut self.terms, program, repetition);
        let invariant = invariant(&mut self.terms, program, repetition);
        let (head, place) = (program.expressions[repetition.test].span, repetition.place(program));
        let is_do = program.source.text(repetition.keyword) == "do";
        self.assume(Start::Exit(repetition), ends, after, place);
        self.code(
            if is_do {
                format!("}} until {}", program.source.excerpt(head, LONGEST_ASSERTION))
            } else {
                "}".to_owned()
            },
            head,
        );
        let needed = self.nested(repetition.body, invariant, Some(place));
        self.indent += 1;
        self.assume(Start::Pass(repetition), goes_on, needed, place);
        self.indent -= 1;
        if is_do {
            self.code("do {", repetition.keyword);
            return needed;
        }
        self.code(format!("while {} {{", program.quote(repetition.test, LONGEST_ASSERTION)), head);
        invariant
    }

    fn nested(&mut self, statement: StmtId, after: Term, span: Option<Span>) -> Term {
        self.indent += 1;
        let after = self.assert(after, span);
        let needed = self.before(statement, after);
        self.indent -= 1;
        needed
    }

    fn assert_if_defined(&mut self, evaluated: ExprId, assertion: Term, span: Span) -> Term {
        let defined = defined(&mut self.terms, self.program, evaluated, &Values::new());
        let guarded = self.terms.binary(Binary::Implies, defined, assertion);
        self.assert(guarded, Some(span))
    }

    /// A named assertion cannot be looked into, so the substitution is written after its name.
    fn substitute(&mut self, assertion: Term, target: NameId, value: ExprId) -> Term {
        let (name, value) =
            (self.terms.add(Node::Variable(self.program.names[target].clone())), self.written(value));
        let suffix = format!("[{} ← {}]", self.program.name(target), text(&self.terms, value));
        let mut assertion = self.terms.substitute(assertion, name, value);
        // The newest first, so that no name is replaced twice.
        for part in self.terms.parts(assertion).into_iter().rev() {
            if self.named.contains(&part) {
                let extended = self.stand_in(text(&self.terms, part) + &suffix);
                assertion = self.terms.substitute(assertion, part, extended);
            }
        }
        assertion
    }
}

impl Loop {
    /// The invariant, or the keyword if there is none.
    pub fn place(self, program: &Program) -> Span {
        self.invariant.map_or(self.keyword, |invariant| program.expressions[invariant].span)
    }
}
