//! The sequence of configurations, and under the chosen transition its derivation.

use std::rc::Rc;

use semlab_base::view::{Action, Block, Cell, Mark, Row, Style, Table, Text, Tone, View};
use semlab_base::{Query, Result, words};

use super::{configuration, derivation};
use crate::rules::Rules;

use crate::setup::Setup;

const ROOM: usize = 16;
/// Configurations are listed a page at a time, so that the rows stay put while stepping.
const PAGE: u64 = 12;
/// Characters that the configurations around the chosen transition may fill.
const LINE_LENGTH: usize = 200;
const MOST_CHECKPOINTS: usize = 32;

/// Evenly spaced configurations of a run, and its last state.
pub struct Checkpoints {
    pub kept: Vec<Rules>,
    pub spacing: u64,
    pub end: Rules,
}

impl Checkpoints {
    pub fn new(start: Rules) -> Self {
        Self { kept: vec![start.clone()], spacing: 1, end: start }
    }

    /// Call after each transition of `end`.
    pub fn note(&mut self, most: usize) {
        if self.end.transitions - self.kept[0].transitions == self.spacing * self.kept.len() as u64 {
            self.kept.push(self.end.clone());
            if self.kept.len() > most {
                self.kept = std::mem::take(&mut self.kept).into_iter().step_by(2).collect();
                self.spacing *= 2;
            }
        }
    }

    async fn record(query: &Query) -> Result<Self> {
        let setup = Setup::read(query)?;
        setup.admit()?;

        let mut run = Self::new(Rules::start(setup, query.new_budget()));
        while !run.end.ended() {
            run.end.run_until(run.spacing * run.kept.len() as u64).await;
            run.note(MOST_CHECKPOINTS);
        }
        Ok(run)
    }

    async fn at(&self, transitions: u64) -> Rules {
        let mut machine = self.kept[((transitions / self.spacing) as usize).min(self.kept.len() - 1)].clone();
        machine.run_until(transitions).await;
        machine
    }
}

pub async fn view(query: &Query) -> Result<View> {
    let run: Rc<Checkpoints> = query.cached("transitions", Checkpoints::record(query)).await?;
    let last = run.end.transitions;
    let mut state = query.state.clone();
    let chosen = if state.get("step") == "last" { last } else { state.parse("step").unwrap_or(0).min(last) };
    state.set("step", chosen);

    let first = chosen / PAGE * PAGE;
    let mut page = vec![run.at(first).await];
    for index in first + 1..=(first + PAGE).min(last) {
        let mut next = page[page.len() - 1].clone();
        next.run_until(index).await;
        page.push(next);
    }
    let after = |offset: usize| page.get(offset + 1).unwrap_or(&run.end);
    let listed = page.iter().take(PAGE as usize).enumerate();
    let rows: Vec<Row> =
        listed.map(|(offset, machine)| row(machine, after(offset), machine.transitions == chosen)).collect();
    let offset = (chosen - first) as usize;
    let (before, after) = (&page[offset], after(offset));
    let stepper = Block::Stepper { key: "step", step: chosen, last, moves: false };
    let mut view = View::new(vec![stepper, Block::paragraph(sequence(&page, offset, &run.end))]);

    let failure = after.failure.as_deref();
    view.blocks.extend(failure.map(|diagnostic| Block::Problem { diagnostic: diagnostic.clone() }));
    if before.ended() {
        let answer = Text::code(before.answer().short_summary());
        let count = words::count(last as usize, "transition");
        view.blocks
            .push(Block::toned(Tone::Good, Text::prose(&format!("Terminal after {count}: ")).then(answer)));
    } else {
        let title = match failure {
            Some(_) => format!("The attempt to leave step {}", words::grouped(chosen)),
            None => {
                format!("Why step {} leads to step {}", words::grouped(chosen), words::grouped(chosen + 1))
            }
        };
        let tree = derivation::tree(before, after, &state, &format!("open{chosen}"));
        view.blocks.push(Block::section(title, vec![Block::Rules(tree)]));
        let redex = before.at_redex().redex_node().map(|node| before.setup.program.span(node));
        view.marks.extend(
            redex.map(|span| Mark::new(span, if failure.is_some() { Tone::Bad } else { Tone::Focus })),
        );
    }
    let title =
        format!("Steps {} to {}", words::grouped(first), words::grouped(first + rows.len() as u64 - 1));
    let table = Table::new("Configurations", &["Step", "Configuration", "Next, by"], rows);
    view.blocks.push(Block::section(title, vec![Block::Table(table)]));
    state.0.retain(|key, _| !key.starts_with("open") || *key == format!("open{chosen}"));
    view.state = Some(state);
    Ok(view)
}

/// `γ → γ′ → ⋯`: the chosen transition, and in muted type as many neighbours as fit.
fn sequence(page: &[Rules], chosen: usize, end: &Rules) -> Text {
    let shown: Vec<Text> = page.iter().map(|machine| configuration(machine, ROOM)).collect();
    let fits = |from: usize, to: usize| {
        let length = |texts: &[Text]| texts.iter().map(|text| text.plain().chars().count()).sum::<usize>();
        shown.get(from..=to).is_some_and(|texts| length(texts) <= LINE_LENGTH)
    };
    let (mut from, mut to) = (chosen, (chosen + 1).min(page.len() - 1));
    while from > 0 && fits(from - 1, to) {
        from -= 1;
    }
    while fits(from, to + 1) {
        to += 1;
    }
    let mut line = Text::math(if page[from].transitions > 0 { "⋯ → " } else { "" });
    for (index, text) in shown.iter().enumerate().take(to + 1).skip(from) {
        line = line.then(match index.checked_sub(chosen) {
            Some(0) => text.clone(),
            Some(1) => text.clone().tone(Tone::Plain),
            _ => text.clone().tone(Tone::Muted),
        });
        if index < to {
            line = line.then(Text::math(" → "));
        }
    }
    line.then(Text::math(match end.failure {
        _ if page[to].transitions < end.transitions => " → ⋯",
        Some(_) => " ↛",
        None => "",
    }))
}

fn row(machine: &Rules, after: &Rules, chosen: bool) -> Row {
    let number =
        Text::styled(if chosen { Style::Strong } else { Style::Prose }, words::grouped(machine.transitions));
    let next = match (&after.failure, &after.last) {
        _ if machine.ended() => Text::prose("terminal").tone(Tone::Good),
        (Some(failure), _) => Text::prose(&format!("{} error", failure.kind.name())).tone(Tone::Bad),
        (_, Some(step)) if !machine.at_redex().moves_both_sides() => step.axiom.rule().into(),
        _ => "Parallel or".into(),
    };
    let step = Cell { text: number, action: Some(Action::set("step", machine.transitions)) };
    Row::new([step, configuration(machine, ROOM).into(), next.into()])
}
