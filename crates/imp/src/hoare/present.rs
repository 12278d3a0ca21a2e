//! A checked proof as a response, as a report for the command line, and as a view.

use semlab_base::view::{Block, Mark, Style, Text, Tone, View};
use semlab_base::{Answer, Json, Span, json, words};
use semlab_prover::{Doubt, Verdict};

use super::counterexample::listed;
use super::obligations::Start;
use super::outline::{Line, LineKind};
use super::{Check, Proof};

/// The view and the report list so many obligations, those that are not proved first.
const MOST_LISTED: usize = 40;
const DEEPEST_INDENT: usize = 12;

impl Check {
    fn status(&self) -> (&'static str, Tone) {
        match self.verdict {
            Verdict::Proved => ("proved", Tone::Good),
            Verdict::Refuted(_) => ("refuted", Tone::Bad),
            Verdict::Unknown(_) => ("unknown", Tone::Warning),
        }
    }

    /// Why it is not proved.
    fn explanation(&self) -> Option<String> {
        Some(match (&self.verdict, &self.failure) {
            (Verdict::Proved, _) => return None,
            (_, Some(failure)) => format!("{} {}", failure.headline, failure.story),
            (Verdict::Refuted(valuation), None) if valuation.is_empty() => "It is false whatever the names hold.".to_owned(),
            (Verdict::Refuted(valuation), None) => {
                format!("It is false for {}.", listed(valuation.iter().map(|(name, value)| (name.as_str(), value.clone()))))
            }
            (Verdict::Unknown(Doubt::Budget), _) => "The prover found neither a proof nor a counterexample within its budget.".to_owned(),
            (Verdict::Unknown(Doubt::Beyond), _) => "The prover found neither a proof nor a counterexample.".to_owned(),
            (Verdict::Unknown(Doubt::Unspecified), _) => {
                "It seems to depend on an unspecified integer: a division by 0, or a negative exponent or factorial.".to_owned()
            }
        })
    }

    fn hint(&self) -> Option<&'static str> {
        match self.verdict {
            Verdict::Unknown(Doubt::Unspecified) => {
                Some("Rule that out in the assertions, for example with `n >= 0`.")
            }
            Verdict::Unknown(_) => {
                Some("It may be true or false. Another prover may settle the SMT-LIB export.")
            }
            _ => self.failure.as_ref().map(|failure| failure.hint),
        }
    }
}

impl Proof {
    fn count(&self, status: &str) -> usize {
        self.checks.iter().filter(|check| check.status().0 == status).count()
    }

    /// The value of the job, its tone, and the sentence that goes with it.
    fn verdict(&self) -> (&'static str, Tone, String) {
        let all = self.checks.len();
        let share = |count: usize| match (count, all) {
            (_, 1) => "the one obligation is".to_owned(),
            _ if count == all => format!("all {all} obligations are"),
            (1, _) => format!("1 of {all} obligations is"),
            _ => format!("{count} of {all} obligations are"),
        };
        match (self.count("refuted"), self.count("unknown")) {
            (0, 0) => ("valid", Tone::Good, format!("{} proved for all integers.", share(all))),
            (0, unknown) => {
                ("unknown", Tone::Warning, format!("{} neither proved nor refuted.", share(unknown)))
            }
            (refuted, _) => ("invalid", Tone::Bad, format!("{} refuted.", share(refuted))),
        }
    }

    fn place(&self, check: &Check) -> Span {
        match check.obligation.start {
            Start::Precondition => self
                .program
                .triple()
                .map(|[first, _]| self.program.expressions[first].span)
                .unwrap_or_default(),
            Start::Pass(repetition) | Start::Exit(repetition) => repetition.place(&self.program),
        }
    }

    fn title(&self, check: &Check) -> String {
        match check.obligation.start {
            Start::Precondition => "From the precondition".to_owned(),
            Start::Pass(repetition) => {
                format!("Through the loop of line {}", self.program.line(repetition.keyword))
            }
            Start::Exit(repetition) => {
                format!("After the loop of line {}", self.program.line(repetition.keyword))
            }
        }
    }

    fn implication(&self, check: &Check) -> Option<&[String; 2]> {
        self.outline.as_ref()?.implications.get(&check.obligation.start.key())
    }

    /// The obligations to list, each with its number.
    fn listed(&self) -> Vec<(usize, &Check)> {
        let mut listed: Vec<(usize, &Check)> = (1..).zip(&self.checks).collect();
        listed.sort_by_key(|(_, check)| (check.failure.is_none(), check.verdict == Verdict::Proved));
        listed.truncate(MOST_LISTED);
        listed
    }

    fn left_out(&self) -> Option<String> {
        let count = self.checks.len().checked_sub(MOST_LISTED).filter(|count| *count > 0)?;
        Some(format!("{} not listed.", words::count(count, "more obligation")))
    }

    /// One script, with an answer for each obligation in turn.
    fn smt_lib(&self) -> String {
        let script = |(number, check): (usize, &Check)| {
            format!(
                "; Obligation {number}. {}: it holds if the answer is unsat.\n{}",
                self.title(check),
                check.obligation.claim.smt_lib()
            )
        };
        (1..).zip(&self.checks).map(script).collect::<Vec<_>>().join("(reset)\n\n")
    }

    /// The outline, one text for each line. Under an assumed assertion stands the step that it must justify.
    fn outline_lines(&self) -> Vec<Text> {
        let mut texts = Vec::new();
        for Line { indent, text, span, kind } in self.outline.iter().flat_map(|outline| &outline.lines) {
            let margin = || Text::code("  ".repeat(DEEPEST_INDENT.min(*indent)));
            let shown = match kind {
                LineKind::Code => Text::styled(Style::Keyword, text),
                _ => Text::code(text).tone(Tone::Muted),
            };
            texts.push(margin().then(span.map_or(shown.clone(), |span| shown.at(span))));
            if let LineKind::Assumed(start) = kind
                && let Some((number, check)) =
                    (1..).zip(&self.checks).find(|(_, check)| check.obligation.start.key() == start.key())
            {
                let (status, tone) = check.status();
                texts.push(margin().then(Text::code(format!("⇓ obligation {number}: {status}")).tone(tone)));
            }
        }
        texts
    }

    pub fn answer(&self) -> Answer {
        let describe = |check: &Check| {
            let mut entry = json!({
                "title": self.title(check),
                "line": self.program.line(self.place(check)),
                "status": check.status().0,
            });
            let counterexample = match &check.verdict {
                Verdict::Refuted(valuation) => {
                    Some(valuation.iter().map(|(name, value)| (name.as_str(), value.to_string())).collect())
                }
                _ => None,
            };
            let details = [
                (
                    "claim",
                    self.implication(check)
                        .map(|[assumed, needed]| format!("({assumed}) ⇒ ({needed})").into()),
                ),
                ("counterexample", counterexample),
                ("failure", check.failure.as_ref().map(|failure| failure.kind.into())),
                ("explanation", check.explanation().map(Json::from)),
            ];
            details
                .into_iter()
                .filter_map(|(key, value)| Some((key, value?)))
                .for_each(|(key, value)| entry[key] = value);
            entry
        };
        let answer = Answer { report: Some(self.report()), ..Answer::of_value(self.verdict().0) };
        answer
            .with("obligations", self.checks.iter().map(describe).collect::<Json>())
            .with("smtlib", self.smt_lib())
    }

    fn report(&self) -> String {
        let (value, _, sentence) = self.verdict();
        let mut lines = vec![format!("{value}: {sentence}")];
        for (number, check) in self.listed() {
            lines.push(format!("\n{number}. {}: {}", self.title(check), check.status().0));
            lines.extend(
                self.implication(check).map(|[assumed, needed]| format!("     {assumed}\n   ⇒ {needed}")),
            );
            lines.extend(
                check
                    .explanation()
                    .as_deref()
                    .into_iter()
                    .chain(check.hint())
                    .map(|sentence| format!("   {sentence}")),
            );
        }
        lines.extend(self.left_out());
        lines.extend(self.outline.as_ref().map(|_| "\nProof outline".to_owned()));
        lines.extend(self.outline_lines().iter().map(|line| format!("  {}", line.plain())));
        lines.join("\n")
    }

    pub fn view(&self) -> View {
        let (value, tone, sentence) = self.verdict();
        let mut view = View::new(vec![Block::toned(
            tone,
            Text::styled(Style::Strong, format!("{value}: ")).then(sentence),
        )]);
        for (number, check) in self.listed() {
            let (status, tone) = check.status();
            let explanation = check.explanation();
            let mut blocks = Vec::from_iter(explanation.clone().map(|sentence| Block::toned(tone, sentence)));
            blocks.extend(self.implication(check).map(|[assumed, needed]| Block::Code {
                text: Text::code(format!("  {assumed}\n⇒ {needed}")),
            }));
            blocks.extend(check.hint().map(|hint| Block::toned(Tone::Muted, hint)));
            let title = Text::prose(&format!("{number}. {}: ", self.title(check))).at(self.place(check));
            let title = title.then(Text::styled(Style::Strong, status).tone(tone));
            view.blocks.push(Block::Section { title, folded: check.verdict == Verdict::Proved, blocks });
            let span = check.failure.as_ref().map_or(self.place(check), |failure| failure.span);
            view.marks.extend(explanation.map(|sentence| Mark {
                span,
                tone,
                title: sentence.replace('`', ""),
            }));
        }
        view.blocks.extend(self.left_out().map(|sentence| Block::toned(Tone::Muted, sentence)));
        let outline =
            self.outline_lines().into_iter().reduce(|above, line| above.then(Text::code("\n")).then(line));
        let outline = outline.map_or_else(
            || Block::toned(Tone::Muted, "The program is too long for an outline."),
            |text| Block::Code { text },
        );
        view.blocks.push(Block::section("Proof outline", vec![outline]));
        let (label, filename) = ("SMT-LIB".to_owned(), "obligations.smt2".to_owned());
        view.blocks.push(Block::Export { label, filename, text: self.smt_lib() });
        view
    }
}
