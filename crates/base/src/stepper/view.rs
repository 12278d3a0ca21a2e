//! The Steps view.

use std::rc::Rc;

use super::{Machine, Scene, Timeline};
use crate::view::{Block, Diagram, Mark, State, Style, Text, Tone, View};
use crate::{ErrorKind, Language, Query, Result, words};

/// State keys that choose a different run, such as a thread schedule, start with this.
const RUN_KEYS: &str = "choice";

pub async fn timeline(language: &dyn Language, query: &Query) -> Result<Rc<Timeline>> {
    let choices = query.state.0.iter().filter(|(key, _)| key.starts_with(RUN_KEYS));
    let variant: String = choices.map(|(key, value)| format!("{key}={value}\n")).collect();
    query.cached(&variant, async { Ok(Timeline::record(language.machine(query)?).await) }).await
}

pub async fn steps_view(language: &dyn Language, query: &Query) -> Result<View> {
    let timeline = timeline(language, query).await?;
    let mut state = query.state.clone();
    let asked = if state.get("step") == "last" { timeline.last } else { state.parse("step").unwrap_or(0) };
    let from = asked.min(timeline.last);
    let step = moved(&timeline, from, state.get("move")).await;
    state.set("move", "");
    state.set("step", step.unwrap_or(from));

    let mut view = scene_at(&timeline, step.unwrap_or(from), &state).await;
    if step.is_none() {
        view.blocks.insert(0, Block::toned(Tone::Warning, "No later step reaches the cursor."));
    }
    let stepper =
        Block::Stepper { key: "step", step: step.unwrap_or(from), last: timeline.last, moves: true };
    view.blocks.insert(0, stepper);
    view.state = Some(state);
    Ok(view)
}

async fn moved(timeline: &Timeline, from: u64, motion: &str) -> Option<u64> {
    if motion == "over" {
        let start = timeline.at(from).await;
        let (thread, depth) = (start.thread(), start.depth_when_over());
        let over = |machine: &dyn Machine| {
            thread.is_none()
                || depth == usize::MAX
                || (machine.thread() == thread && machine.depth() <= depth)
        };
        return Some(timeline.find(from, over).await.unwrap_or(timeline.last));
    }
    let Some(cursor) = motion.strip_prefix("cursor:").and_then(|offset| offset.parse().ok()) else {
        return Some(from);
    };
    // The smallest phrase around the cursor that any later step works on.
    let smallest = std::cell::Cell::new(None);
    let note = |machine: &dyn Machine| {
        let around = machine.focus().filter(|span| span.touches(cursor));
        smallest.set(smallest.get().into_iter().chain(around).min_by_key(|span| span.len()));
        false
    };
    timeline.find(from, note).await;
    let target = smallest.get()?;
    timeline.find(from, |machine| machine.focus() == Some(target)).await
}

/// A step's rule, sentence and state, without controls.
pub async fn scene_at(timeline: &Timeline, step: u64, state: &State) -> View {
    let mut machine = timeline.at(step.saturating_sub(1)).await;
    let mut earlier: Vec<Diagram> = Vec::new();
    if step > 0 {
        for mut block in machine.scene(state).blocks {
            block.each_diagram(&mut |diagram| earlier.push(std::mem::take(diagram)));
        }
        machine.step();
    }
    let Scene { rule, sentence, blocks: mut shown } = machine.scene(state);
    for block in &mut shown {
        block.each_diagram(&mut |diagram| {
            if let Some(before) = earlier.iter().find(|before| before.label == diagram.label) {
                diagram.mark_changes(before);
            }
        });
    }

    let at_end = step >= timeline.last;
    let failure = timeline.answer.as_ref().and_then(|answer| answer.error.as_ref()).filter(|_| at_end);
    let tone = if failure.is_some() { Tone::Bad } else { Tone::Focus };
    let (rule, sentence) = match failure {
        Some(error) if error.kind == ErrorKind::Limit => {
            ("Limit".to_owned(), "The run is stopped here.".into())
        }
        _ => (rule, sentence),
    };
    let mut blocks = vec![Block::toned(tone, Text::styled(Style::Strong, format!("{rule} ")).then(sentence))];
    blocks.extend(at_end.then(|| ending(timeline)));
    blocks.extend(shown);
    View {
        blocks,
        marks: machine.focus().map(|span| Mark::new(span, tone)).into_iter().collect(),
        state: None,
    }
}

fn ending(timeline: &Timeline) -> Block {
    match &timeline.answer {
        Some(answer) => match &answer.error {
            Some(error) => Block::Problem { diagnostic: error.clone() },
            None => Block::toned(Tone::Good, Text::prose("The run ").then(answer.predicate()).then(".")),
        },
        None => {
            let most = words::grouped(Timeline::MOST_STEPS);
            Block::toned(
                Tone::Warning,
                format!("The run goes on, but the stepper keeps its first {most} steps only."),
            )
        }
    }
}
