//! A step of the machine in words, and the state after it.

use semlab_base::stepper::{Machine as _, Scene};
use semlab_base::view::{Block, Column, Diagram, Record, Row, Slot, Table, Text};
use semlab_base::{Span, words};

use super::{Machine, Step, Task};
use crate::ast::{ExprId, ExprKind, Loop, NameId, StmtId, StmtKind, Unary};
use crate::hoare::sign;
use crate::number::Number;

const MOST_NAMES: usize = 20;
const MOST_STATEMENTS: usize = 4;
const LONGEST_PHRASE: usize = 48;

impl Machine {
    pub(super) fn describe_step(&self) -> Scene {
        let (rule, sentence) = match &self.last {
            Step::Start => ("Start", "No name has a value yet.".to_owned()),
            Step::Evaluated { part, operands, .. } => self.evaluation(*part, operands),
            Step::Finished { statement, value } => self.completion(*statement, value),
            Step::Answered { value, .. } => ("End", format!("The last expression is `{}`.", value.brief())),
            Step::Failed(_) => ("Error", "The run cannot go on from here.".to_owned()),
        };
        let mut blocks = vec![Block::Diagram(self.diagram())];
        if let Step::Evaluated { whole, .. } = self.last
            && self.program.expressions[whole].first < whole
        {
            let written = self.program.quote(whole, LONGEST_PHRASE);
            blocks.push(Block::paragraph(format!(
                "So far, `{written}` has become `{}`.",
                self.partly_evaluated(whole)
            )));
        }

        blocks.extend(self.still_to_run().map(Block::Table));
        Scene { rule: rule.to_owned(), sentence: sentence.into(), blocks }
    }

    fn shown(&self, part: ExprId, value: &Number) -> String {
        if self.program.expressions[part].kind.is_condition() {
            value.is_true().to_string()
        } else {
            value.brief()
        }
    }

    fn evaluation(&self, part: ExprId, operands: &[Option<Number>; 2]) -> (&'static str, String) {
        let value =
            self.evaluator.operands.last().map(|(_, value)| self.shown(part, value)).unwrap_or_default();
        let operand = |side: usize, part| {
            operands[side].as_ref().map(|value| self.shown(part, value)).unwrap_or_default()
        };
        let kind = &self.program.expressions[part].kind;
        let operation = match *kind {
            ExprKind::Name(name) if self.state.0[name].is_none() => {
                return (
                    "Read",
                    format!("`{}` is unassigned, so it counts as `0`.", self.program.name(name)),
                );
            }
            ExprKind::Unary(Unary::Not, only) => format!("not {}", operand(0, only)),
            ExprKind::Unary(Unary::Zero, only) => format!("zero?({})", operand(0, only)),
            ExprKind::Unary(Unary::Even, only) => format!("even?({})", operand(0, only)),
            ExprKind::Unary(_, only) => format!("-({})", operand(0, only)),
            ExprKind::Binary(operator, left, right) => {
                format!("{} {} {}", operand(0, left), sign(operator), operand(1, right))
            }
            _ => return ("Read", format!("`{}` is `{value}`.", self.program.quote(part, LONGEST_PHRASE))),
        };
        (if kind.is_condition() { "Test" } else { "Compute" }, format!("`{operation}` is `{value}`."))
    }

    fn completion(&self, statement: StmtId, value: &Number) -> (&'static str, String) {
        let truth = value.is_true();
        let outcome = |test, then: &str| {
            format!("`{}` is {truth}, so {then}.", self.program.quote(test, LONGEST_PHRASE))
        };
        match self.program.statements[statement].kind {
            StmtKind::Assign { target, .. } => {
                ("Assign", format!("`{}` becomes `{}`.", self.program.name(target), value.brief()))
            }
            StmtKind::If { test, .. } if truth => ("If", outcome(test, "the `then` branch runs")),
            StmtKind::If { test, .. } => ("If", outcome(test, "the `else` branch runs")),
            StmtKind::While(Loop { test, .. }) if truth => {
                ("Loop", outcome(test, "the body runs, and then the loop again"))
            }
            StmtKind::While(Loop { test, .. }) => ("Loop", outcome(test, "the loop ends")),
            _ => ("Skip", "The state stays as it is.".to_owned()),
        }
    }

    /// An expression's text with the values found so far in place of their parts.
    fn partly_evaluated(&self, whole: ExprId) -> String {
        let source = &self.program.source;
        let span = self.program.expressions[whole].span;
        let between = |start, end| {
            source.characters(Span::new(start, end)).take(20 * LONGEST_PHRASE).collect::<String>()
        };
        let (mut text, mut done) = (String::new(), span.start);
        for (part, value) in self.evaluator.operands.iter().take(LONGEST_PHRASE) {
            let place = self.program.expressions[*part].span;
            text += &(between(done, place.start) + &self.shown(*part, value));
            done = place.end;
        }
        text += &between(done, span.end);
        let text = words::shortened(&text.split_whitespace().collect::<Vec<_>>().join(" "), LONGEST_PHRASE);
        match self.program.expressions[whole].kind {
            // The `not` of a `do` loop is not in the text.
            ExprKind::Unary(Unary::Not, operand)
                if self.program.expressions[operand].span == span
                    && matches!(self.control.last(), Some(Task::Evaluate(_))) =>
            {
                format!("not ({text})")
            }
            _ => text,
        }
    }

    fn diagram(&self) -> Diagram {
        let touched = self.event().and_then(|event| self.program.names.get_index_of(&event.name));
        let shown = self
            .state
            .assigned()
            .enumerate()
            .filter(|(rank, (name, _))| *rank < MOST_NAMES || touched == Some(*name));
        let slot = |(_, (name, value)): (usize, (NameId, &Number))| {
            Slot::value(self.program.name(name), value.brief())
        };
        let slots: Vec<Slot> = shown.map(slot).collect();
        let left_out = self.state.assigned().count() - slots.len();
        let title = if slots.is_empty() { "State (empty)" } else { "State" };
        Diagram {
            label: "State".to_owned(),
            columns: vec![Column { title: String::new(), records: vec![Record::new("state", title, slots)] }],
            omitted: (left_out > 0).then(|| format!("{} not shown", words::count(left_out, "more name"))),
        }
    }

    fn still_to_run(&self) -> Option<Table> {
        let program = &self.program;
        let row = |task: &Task| match *task {
            Task::Run(statement) | Task::Finish(statement) => {
                let text = Text::code(program.quote_statement(statement, LONGEST_PHRASE));
                Some(Row::new([text]).at(program.statements[statement].span))
            }
            Task::Answer(result) => Some(
                Row::new([Text::code(program.quote(result, LONGEST_PHRASE))])
                    .at(program.expressions[result].span),
            ),
            Task::Evaluate(_) => None,
        };
        let mut rows = self.control.iter().rev().filter_map(row);
        let mut shown: Vec<Row> = rows.by_ref().take(MOST_STATEMENTS).collect();
        shown.extend(rows.next().map(|_| Row::new([Text::prose("…")])));
        (!shown.is_empty()).then(|| Table::new("Still to run", &["Still to run"], shown))
    }
}
