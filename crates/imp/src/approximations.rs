//! The denotational view: for one loop, F^k(⊥) on sample states, with a slider for k.

use std::collections::{BTreeSet, VecDeque};
use std::rc::Rc;

use semlab_base::stepper::Machine as _;
use semlab_base::view::{Action, Block, Button, Mark, Row, Style, Table, Text, Tone, View};
use semlab_base::{ErrorKind, Query, Result, pause};

use crate::ast::{Loop, NameId, Program, Purpose, StmtId};
use crate::denotation::{self, Outcome};
use crate::machine::Machine;
use crate::number::Number;
use crate::state::State;
use crate::syntax;

const SAMPLES: usize = 8;
/// How far each sample is followed.
const MOST_K: u64 = 200;
const MOST_BUTTONS: usize = 12;
const MOST_VARIED: usize = 4;
const FIRST_VALUE: i64 = -1;
/// For the names that no run gives a value: all of a triple's, and those of a loop that is never reached.
const STAND_IN: Number = Number::Small(3);

/// Start states, and what the loop makes of each.
struct Samples {
    /// The one name in which they differ, or `None` for the states that the run passes through.
    varied: Option<NameId>,
    rows: Vec<(State, Outcome)>,
}

struct Study {
    program: Rc<Program>,
    /// The names that the loop mentions, those of its test first.
    names: Vec<NameId>,
    choices: Vec<Samples>,
}

pub async fn view(query: &Query) -> Result<View> {
    let program = query.parsed(syntax::parse)?;
    let loops = program.loops();
    let chosen = query.state.parse("loop").filter(|index| *index < loops.len()).unwrap_or(0);
    let Some(&(statement, repetition)) = loops.get(chosen) else {
        return Ok(View::new(vec![Block::paragraph("There is no loop here, so no fixed point is needed.")]));
    };
    let first_value = query.state.get("from").trim().parse::<i32>().map_or(FIRST_VALUE, i64::from);
    let study = Study::new(program.clone(), query, statement, repetition, first_value);
    let study = query.cached(&format!("denotation {chosen} {first_value}"), study).await?;

    let asked = study.choices.iter().find(|samples| study.key(samples) == query.state.get("samples"));
    let Some(samples) = asked.or_else(|| study.choices.iter().rev().max_by_key(|samples| samples.variety()))
    else {
        return Ok(View::default());
    };
    let most = samples.tests().max().unwrap_or(0).max(4) + 1;
    let k = query.state.parse("k").unwrap_or(2).min(most);

    let mut blocks = Vec::from_iter(loop_buttons(&program, &loops, chosen));
    blocks.push(definition(&program, repetition));
    blocks.push(Block::Slider { key: "k", label: "k".to_owned(), least: 0, most, value: k });
    blocks.push(Block::paragraph(summary(samples, k)));
    blocks.push(Block::Table(study.table(samples, k)));
    blocks.extend(study.sample_controls(samples, query));
    let marks = vec![Mark::new(program.statements[statement].span, Tone::Focus)];
    Ok(View { marks, ..View::new(blocks) })
}

impl Study {
    async fn new(
        program: Rc<Program>,
        query: &Query,
        statement: StmtId,
        repetition: Loop,
        first_value: i64,
    ) -> Result<Self> {
        let span = program.statements[statement].span;
        let mut names: indexmap::IndexSet<NameId> =
            program.reads(repetition.test).map(|(_, name)| name).collect();
        let inside = |part: &usize| {
            span.covers(program.expressions[*part].span) && program.expressions[*part].first == *part
        };
        let invariant = repetition.invariant.map(|invariant| program.parts(invariant));
        let leaves = (0..program.expressions.len())
            .filter(|part| !invariant.as_ref().is_some_and(|parts| parts.contains(part)));
        names.extend(leaves.filter(inside).flat_map(|leaf| program.reads(leaf)).map(|(_, name)| name));
        let varied: Vec<NameId> = names.iter().copied().take(MOST_VARIED).collect();
        names.extend(program.assignments().filter(|(_, place)| span.covers(*place)).map(|(name, _)| name));

        let (entry, visited) = follow_run(&program, query, statement).await;
        let vary = |name: NameId| {
            let with_value = |offset: usize| {
                let mut state = entry.clone();
                state.0[name] = Some(Number::Small(first_value + offset as i64));
                state
            };
            (Some(name), (0..SAMPLES).map(with_value).collect::<Vec<State>>())
        };
        let mut choices = Vec::new();
        for (varied, starts) in varied.into_iter().map(vary).chain([(None, visited)]) {
            let mut rows = Vec::new();
            for start in starts {
                let outcome = denotation::follow(&program, query, repetition, MOST_K, start.clone());
                rows.push((start, outcome));
                pause().await;
            }
            choices.push(Samples { varied, rows });
        }
        Ok(Self { program, names: names.into_iter().collect(), choices })
    }

    fn key(&self, samples: &Samples) -> String {
        samples.varied.map_or_else(|| "(run)".to_owned(), |name| self.program.name(name))
    }

    fn table(&self, samples: &Samples, k: u64) -> Table {
        let describe = |state: &State| Text::code(state.describe(&self.program, self.names.iter().copied()));
        let bottom = || Text::math("⊥");
        let row = |(start, outcome): &(State, Outcome)| {
            let (value, since, tone) = match outcome {
                Outcome::Defined { tests, state } if *tests <= k => {
                    (describe(state), tests.to_string(), if *tests == k { Tone::Focus } else { Tone::Plain })
                }
                Outcome::Defined { tests, .. } => (bottom(), tests.to_string(), Tone::Muted),
                Outcome::Failed(ErrorKind::Name) => {
                    (bottom(), "none: reads an unassigned name".to_owned(), Tone::Muted)
                }
                Outcome::Failed(_) => (bottom(), "none: divides by zero".to_owned(), Tone::Muted),
                Outcome::UndefinedUpTo(last) => {
                    let value = if k <= *last { bottom() } else { Text::prose("too long to follow") };
                    (value, format!("none up to {last}"), Tone::Muted)
                }
            };
            Row::new([describe(start), value, Text::prose(&since)]).tone(tone)
        };
        let header = vec![
            Text::prose("Start ").then(Text::math("σ")),
            power_of_f(k).then(Text::math("(σ)")),
            "Least k".into(),
        ];
        Table { label: "Approximations".to_owned(), header, rows: samples.rows.iter().map(row).collect() }
    }

    fn sample_controls(&self, chosen: &Samples, query: &Query) -> Vec<Block> {
        let button = |samples: &Samples| {
            let label = samples
                .varied
                .map_or_else(|| "Along the run".to_owned(), |_| format!("Vary `{}`", self.key(samples)));
            Button::new(label, Action::set("samples", self.key(samples)))
                .pressed(samples.varied == chosen.varied)
        };
        let mut blocks = vec![Block::Buttons {
            label: "Start states".to_owned(),
            buttons: self.choices.iter().map(button).collect(),
        }];
        if let Some(name) = chosen.varied {
            let typed = query.state.get("from");
            let label = format!("First value of {}", self.program.name(name));
            blocks.push(Block::Field { key: "from", label, value: typed.to_owned() });
            if !typed.is_empty() && typed.trim().parse::<i32>().is_err() {
                let advice =
                    format!("Type a whole number of at most nine digits. The table starts at {FIRST_VALUE}.");
                blocks.push(Block::toned(Tone::Warning, advice));
            }
        }
        blocks
    }
}

impl Samples {
    fn tests(&self) -> impl Iterator<Item = u64> {
        self.rows.iter().filter_map(|(_, outcome)| match outcome {
            Outcome::Defined { tests, .. } => Some(*tests),
            _ => None,
        })
    }

    /// The table is most telling when its rows fill in one by one, and early.
    fn variety(&self) -> usize {
        const ENOUGH: usize = 5;
        self.tests().filter(|tests| *tests <= 12).collect::<BTreeSet<u64>>().len().min(ENOUGH)
    }
}

/// The state in which the run first tests the loop, and the last few in which it does so before the loop ends.
async fn follow_run(program: &Rc<Program>, query: &Query, statement: StmtId) -> (State, Vec<State>) {
    const MOST_STEPS: usize = 200_000;
    let most_copies = MOST_STEPS * 10 / (program.names.len() + 1);
    let mut machine = Machine::new(program.clone(), query);
    if let Purpose::Triple { .. } = program.purpose {
        machine.state.0.fill(Some(STAND_IN));
    }
    let (mut entry, mut visited, mut copies) = (None, VecDeque::new(), 0);
    for _ in 0..MOST_STEPS {
        if machine.ended() || copies > most_copies {
            break;
        }
        machine.step();
        if let Some(goes_on) = machine.has_just_tested(statement) {
            entry.get_or_insert_with(|| machine.state.clone());
            visited.push_back(machine.state.clone());
            visited.drain(..visited.len().saturating_sub(SAMPLES));
            copies += 1;
            if !goes_on {
                break;
            }
        }
        if machine.evaluator.meter.pause_is_due() {
            pause().await;
        }
    }
    let entry = entry.unwrap_or_else(|| {
        State(machine.state.0.into_iter().map(|value| value.or(Some(STAND_IN))).collect())
    });
    if visited.is_empty() {
        visited.push_back(entry.clone());
    }
    (entry, visited.into())
}

fn loop_buttons(program: &Program, loops: &[(StmtId, Loop)], chosen: usize) -> Option<Block> {
    let button = |(index, (_, repetition)): (usize, &(StmtId, Loop))| {
        let label =
            format!("Line {}: `{}`", program.line(repetition.keyword), program.quote(repetition.test, 16));
        let action = Action::set("loop", index).and("samples", "").and("from", "");
        Button::new(label, action).pressed(index == chosen)
    };
    let near = loops.iter().enumerate().skip(chosen.saturating_sub(MOST_BUTTONS / 2)).take(MOST_BUTTONS);
    (loops.len() > 1)
        .then(|| Block::Buttons { label: "Loop".to_owned(), buttons: near.map(button).collect() })
}

fn definition(program: &Program, repetition: Loop) -> Block {
    let text = Text::prose("The loop means the least fixed point of ").then(Text::math("F")).then(", where ");
    let text = text
        .then(Text::math("F(w)(σ) = σ"))
        .then(format!(" if `{}` is false in ", program.quote(repetition.test, 40)));
    let text = text.then(Text::math("σ")).then(", and otherwise ").then(Text::math("F(w)(σ) = w(⟦"));
    Block::paragraph(
        text.then(Text::code(program.quote_statement(repetition.body, 40))).then(Text::math("⟧σ)")).then("."),
    )
}

fn summary(samples: &Samples, k: u64) -> Text {
    let (defined, ever, all) =
        (samples.tests().filter(|tests| *tests <= k).count(), samples.tests().count(), samples.rows.len());
    let rest = match k {
        0 => " is defined nowhere. Raise k to watch the fixed point fill in.".to_owned(),
        _ => {
            let tests =
                if k == 1 { "one test suffices".to_owned() } else { format!("at most {k} tests suffice") };
            let limit = if defined == all { " On them it is the least fixed point." } else { "" };
            let never = if defined == ever && ever < all { " No other row is known to fill in." } else { "" };
            format!(" is defined where {tests}: on {defined} of these {all} states.{limit}{never}")
        }
    };
    power_of_f(k).then(rest)
}

fn power_of_f(k: u64) -> Text {
    Text::math("F").then(Text::styled(Style::Superscript, k.to_string())).then(Text::math("(⊥)"))
}
