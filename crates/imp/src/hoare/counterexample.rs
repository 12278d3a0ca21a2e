//! Puts a counterexample into words: which assertion fails, where, and for which values.

use std::collections::BTreeSet;

use semlab_base::{IBig, Span, pause, words};
use semlab_prover::{Term, Terms, Valuation};

use super::flow::Goal;
use super::obligations::{Arrival, Obligation, Start};
use crate::ast::{ExprId, Loop, Program};
use crate::number::brief;

const MOST_VALUES: usize = 12;
/// Parts of terms that may be evaluated to find the assertion that fails.
const MOST_WORK: usize = 200_000;

pub struct Failure {
    /// `entry`, `preservation`, `weak` or `postcondition`.
    pub kind: &'static str,
    pub headline: String,
    pub story: String,
    pub hint: &'static str,
    /// The part of the assertion that is false.
    pub span: Span,
}

pub async fn explain(
    program: &Program,
    terms: &Terms,
    obligation: &Obligation,
    valuation: &Valuation,
) -> Option<Failure> {
    let mut replay = Replay { program, terms, valuation, work: 0 };
    let (arrival, conjunct) = replay.broken(&obligation.arrivals).await?;
    let line = |repetition: Loop| program.line(repetition.place(program));
    let (kind, headline, hint) = match (obligation.start, arrival.goal) {
        (Start::Exit(ended), Goal::End) => (
            "weak",
            format!("The invariant of line {} is too weak for the postcondition.", line(ended)),
            "If no run ends the loop with these values, add what rules them out to the invariant. If one does, the triple is false.",
        ),
        (_, Goal::End) => (
            "postcondition",
            "The postcondition does not follow.".to_owned(),
            "The triple is false: change the statements or one of the two assertions.",
        ),
        (Start::Pass(own), Goal::Return(reached)) if own.keyword == reached.keyword => (
            "preservation",
            format!("The invariant of line {} is not preserved.", line(own)),
            "If no run gets to these values, add what rules them out to the invariant. If one does, the invariant or the body is wrong.",
        ),
        (Start::Exit(inner), Goal::Return(outer)) if is_within(program, inner, outer) => (
            "preservation",
            format!("The invariant of line {} is not preserved.", line(outer)),
            "After the inner loop only its invariant is known, so that must carry what the outer one needs.",
        ),
        (start, Goal::Entry(reached) | Goal::Return(reached)) => (
            "entry",
            format!("The invariant of line {} fails on entry.", line(reached)),
            match start {
                Start::Precondition => "It must hold at the first test, even if the loop then ends at once.",
                _ => "Only the other loop's invariant and test are known here, so they must say enough.",
            },
        ),
    };
    let story = replay.story(obligation, arrival, conjunct);
    Some(Failure { kind, headline, story, hint, span: program.expressions[conjunct].span })
}

fn is_within(program: &Program, inner: Loop, outer: Loop) -> bool {
    program.statements[outer.body].span.covers(inner.keyword)
}

struct Replay<'a> {
    program: &'a Program,
    terms: &'a Terms,
    valuation: &'a Valuation,
    work: usize,
}

impl Replay<'_> {
    fn value(&mut self, term: Term) -> Option<IBig> {
        let expression = self.terms.expression(term);
        self.work += expression.size();
        expression.value(self.valuation)
    }

    /// The assertion that these values reach, and the part of it that is false.
    async fn broken<'o>(&mut self, arrivals: &'o [Arrival]) -> Option<(&'o Arrival, ExprId)> {
        for arrival in arrivals {
            let reached = self.value(arrival.path.condition) == Some(IBig::ONE);
            for &(written, term) in arrival.conjuncts.iter().filter(|_| reached) {
                if self.value(term) == Some(IBig::ZERO) {
                    return Some((arrival, written));
                }
                if self.work > MOST_WORK {
                    return None;
                }
            }
            if self.work > MOST_WORK {
                return None;
            }
            pause().await;
        }
        None
    }

    fn story(&mut self, obligation: &Obligation, arrival: &Arrival, conjunct: ExprId) -> String {
        let program = self.program;
        let given = listed(self.valuation.iter().map(|(name, value)| (name.as_str(), value.clone())));
        let with =
            if given.is_empty() { "Whatever the names hold,".to_owned() } else { format!("With {given},") };
        let known = match obligation.start {
            Start::Precondition => "the precondition holds".to_owned(),
            Start::Pass(repetition) => format!(
                "the invariant of line {} holds and its loop goes on",
                program.line(repetition.place(program))
            ),
            Start::Exit(repetition) => format!(
                "the invariant of line {} holds and its loop ends",
                program.line(repetition.place(program))
            ),
        };
        let place = match arrival.goal {
            Goal::Entry(repetition) => format!("At the loop of line {}", program.line(repetition.keyword)),
            Goal::Return(_) => "At the end of the body".to_owned(),
            Goal::End => "At the end".to_owned(),
        };
        let names: BTreeSet<_> = program.reads(conjunct).map(|(_, name)| name).collect();
        let changed = names
            .into_iter()
            .filter_map(|name| Some((program.names[name].as_str(), *arrival.path.values.get(&name)?)));
        let changed =
            listed(changed.take(MOST_VALUES + 1).filter_map(|(name, term)| Some((name, self.value(term)?))));
        let broken = program.quote(conjunct, 80);
        if changed.is_empty() {
            format!("{with} {known}. {place}, `{broken}` is false.")
        } else {
            format!("{with} {known}. {place}, {changed}, so `{broken}` is false.")
        }
    }
}

/// `x = 1` and `y = 2`, as code.
pub fn listed<'n>(mut values: impl Iterator<Item = (&'n str, IBig)>) -> String {
    let entry = |(name, value): (&str, IBig)| format!("`{} = {}`", words::shortened(name, 40), brief(&value));
    let mut entries: Vec<String> = values.by_ref().take(MOST_VALUES).map(entry).collect();
    entries.extend(values.next().map(|_| "more".to_owned()));
    words::series(entries, "and")
}
