//! The view of two runs side by side, opened where they part.

use std::rc::Rc;

use semlab_base::stepper::{self, Parting};
use semlab_base::view::{Action, Block, Button, Mark, Text, Tone, View};
use semlab_base::{ErrorKind, Query, Result, words};

use crate::compare::{self, Combination, Run};
use crate::request::Request;

/// State keys that name the two combinations, as the grid's cell ids do.
const SIDES: [&str; 2] = ["left", "right"];
const STEP_KEYS: [&str; 2] = ["leftStep", "rightStep"];

/// The selected combination, and the one most like it that answers differently. A value says more
/// than an error, and an error more than a limit.
pub fn nearest_disagreement(runs: &[Run], query: &Query) -> Option<[Combination; 2]> {
    let chosen = runs.iter().find(|run| run.combination.is_chosen_in(query))?;
    let others = runs.iter().filter(|run| run.summary != chosen.summary && !run.is_cut_short());
    let other = others.min_by_key(|run| {
        let fault = run.answer.error.as_ref().map(|error| error.kind == ErrorKind::Limit);
        (run.combination.distance(&chosen.combination), fault)
    })?;
    Some([chosen.combination.clone(), other.combination.clone()])
}

/// Each run named by the toggles in which it differs, such as `static scoping`.
fn names(pair: &[Combination; 2]) -> [String; 2] {
    let same = pair[0].distance(&pair[1]) == 0;
    [0, 1].map(|side| {
        let differing =
            pair[side].0.iter().zip(&pair[1 - side].0).filter(|(own, other)| same || own.1 != other.1);
        let phrases = differing.map(|((toggle, value), _)| match toggle.id {
            "passing" => format!("passing by {value}"),
            "or" => format!("{value} `or`"),
            id @ ("scoping" | "dispatch") => format!("{value} {id}"),
            id => format!("`{id}: {value}`"),
        });
        words::series(phrases, "and")
    })
}

pub async fn between(request: &Request, pair: &[Combination; 2]) -> Result<Rc<Parting>> {
    let query = request.query_for("trace");
    let [left, right] = pair.each_ref().map(|combination| combination.applied_to(&query));
    let names = names(pair);
    let search = stepper::parting(request.language, [&left, &right], names.each_ref().map(String::as_str));
    left.cached_finding(&format!("parting {}", pair[1].id()), search).await
}

async fn chosen_pair(request: &Request) -> Result<[Combination; 2]> {
    let all = Combination::all(request.description());
    let named =
        SIDES.map(|key| all.iter().find(|combination| combination.id() == request.query.state.get(key)));
    if let [Some(left), Some(right)] = named {
        return Ok([left.clone(), right.clone()]);
    }
    let disagreement = nearest_disagreement(&compare::runs(request).await?, &request.query);
    Ok(disagreement.unwrap_or_else(|| {
        let chosen =
            all.iter().find(|combination| combination.is_chosen_in(&request.query)).unwrap_or(&all[0]);
        let neighbour = all.iter().find(|combination| combination.distance(chosen) == 1).unwrap_or(chosen);
        [chosen.clone(), neighbour.clone()]
    }))
}

pub async fn view(request: &Request) -> Result<View> {
    let pair = chosen_pair(request).await?;
    let parting = between(request, &pair).await?;
    let tone = if parting.steps.is_some() { Tone::Focus } else { Tone::Good };
    let mut view = View::new(vec![Block::toned(tone, parting.sentence.as_str())]);
    let names = names(&pair);
    let mut columns = Vec::new();
    for side in [0, 1] {
        let query = pair[side].applied_to(&request.query);
        let timeline = stepper::timeline(request.language, &query).await?;
        let opening = parting.steps.map_or(timeline.last, |steps| steps[side]);
        let step = query.state.parse(STEP_KEYS[side]).unwrap_or(opening).min(timeline.last);
        let mut scene = stepper::scene_at(&timeline, step, &query.state).await;
        scene.blocks.retain_mut(without_controls);
        let mut blocks = pickers(&pair, side);
        blocks.extend(
            timeline
                .answer
                .as_ref()
                .map(|answer| Block::paragraph(Text::prose("This run ").then(answer.predicate()).then("."))),
        );
        blocks.push(Block::Stepper { key: STEP_KEYS[side], step, last: timeline.last, moves: false });
        blocks.extend(scene.blocks);
        columns.push(vec![Block::section(Text::prose(&format!("With {}", names[side])), blocks)]);
        view.marks.extend(scene.marks);
        let declaration = parting.events.as_ref().and_then(|events| events[side].declaration);
        view.marks.extend(declaration.map(|span| Mark {
            span,
            tone: Tone::Muted,
            title: format!("Found with {}", names[side]),
        }));
    }
    view.blocks.push(Block::Columns { columns });
    // Once the reader steps, the pair is settled, and the grid need not be run again to find it.
    if STEP_KEYS.iter().any(|key| !request.query.state.get(key).is_empty()) {
        let mut state = request.query.state.clone();
        [0, 1].into_iter().for_each(|side| state.set(SIDES[side], pair[side].id()));
        view.state = Some(state);
    }
    Ok(view)
}

/// A row of buttons for each toggle of one side.
fn pickers(pair: &[Combination; 2], side: usize) -> Vec<Block> {
    let button = |axis: usize, value: &'static str| {
        let mut changed = pair.clone();
        changed[side].0[axis].1 = value;
        let action = [0, 1].into_iter().fold(Action::default(), |action, side| {
            action.and(SIDES[side], changed[side].id()).and(STEP_KEYS[side], "")
        });
        Button::new(value, action).pressed(pair[side].0[axis].1 == value)
    };
    let toggles = pair[side].0.iter().enumerate();
    toggles
        .map(|(axis, (toggle, _))| Block::Buttons {
            label: format!("{} of the {} run", toggle.label, ["first", "second"][side]),
            buttons: toggle.values.iter().map(|value| button(axis, value.id)).collect(),
        })
        .collect()
}

/// A scene's own controls move the Steps view, and would do nothing here. False for a block that is
/// nothing else.
fn without_controls(block: &mut Block) -> bool {
    if let Block::Table(table) = block {
        table.rows.iter_mut().flat_map(|row| &mut row.cells).for_each(|cell| cell.action = None);
    }
    !matches!(block, Block::Buttons { .. })
}
