//! Inference step by step: the equations, the variables, and what is solved so far.

use std::ops::Range;

use semlab_base::view::{Action, Block, Cell, Mark, Row, Table, Text, Tone, View};
use semlab_base::{Query, Result, words};

use super::narration::Narrator;
use super::{chosen_system, free_names_line, system_buttons, verdict_block};
use crate::ast::Program;
use crate::scope::Scopes;
use crate::types::equation::Equation;
use crate::types::print::Printer;
use crate::types::record::{MOST_STEPS, Step};
use crate::types::{System, Typing};

/// Rows of a table shown at once.
const PAGE: usize = 8;
const LONGEST_TYPE: usize = 60;

/// Step 0 is before anything is solved, step n shows the nth recorded step, and the last the verdict.
pub fn inference_view(program: &Program, query: &Query) -> Result<View> {
    let (scopes, system) = (Scopes::of(program), chosen_system(query));
    let mut typing = Typing::recorded(program, &scopes, system);
    let verdict = typing.verdict(program);
    let free_names = Block::toned(Tone::Muted, free_names_line(program, &scopes));
    let recorded = typing.store.record.steps.len();
    if recorded == 0 {
        return Ok(View::new(vec![system_buttons(system), verdict_block(&verdict), free_names]));
    }

    let last = recorded + 1;
    let step = query.state.parse::<u64>("step").map_or(0, |step| step.min(last as u64) as usize);
    let mut blocks = vec![
        system_buttons(system),
        Block::Stepper { key: "step", step: step as u64, last: last as u64, moves: false },
    ];
    let mut narrator = Narrator { program, typing: &mut typing, done: step.min(recorded) };
    let mut marks = Vec::new();
    if step == 0 {
        blocks.push(Block::paragraph(opening(system)));
    } else if step == last {
        blocks.push(verdict_block(&verdict));
        marks.extend(verdict.err().and_then(|error| error.span).map(|span| Mark::new(span, Tone::Bad)));
    } else if let Some(told) = narrator.tell() {
        blocks.push(Block::toned(told.tone, told.text));
        marks.push(Mark::new(told.span, told.tone));
    }
    blocks.extend(equations(&mut narrator, step == last));
    blocks.extend(variables(&mut narrator, step));
    blocks.extend(narrator.solved_units(PAGE).map(Block::paragraph));
    if typing.store.record.cut_short {
        let most = words::grouped(MOST_STEPS as u64);
        blocks.push(Block::toned(Tone::Warning, format!("Only the first {most} steps are kept.")));
    }
    blocks.push(free_names);
    Ok(View { blocks, marks, state: None })
}

fn opening(system: System) -> &'static str {
    match system {
        System::Check => {
            "Each name has its written type, and each use of a value gives an equation. Step forward to check them."
        }
        _ => {
            "Each unknown type gets a variable, and each use of a value gives an equation. Step forward to solve them."
        }
    }
}

fn equations(narrator: &mut Narrator<'_>, finished: bool) -> Vec<Block> {
    let steps = &narrator.typing.store.record.steps;
    let all: Vec<(usize, Equation)> = (steps.iter().enumerate())
        .filter_map(
            |(index, step)| if let Step::Equation(equation) = step { Some((index, *equation)) } else { None },
        )
        .collect();
    let begun = all.partition_point(|(index, _)| *index < narrator.done);
    let now = narrator.done.checked_sub(1).and_then(|index| steps.get(index));
    let latest = match now {
        Some(Step::Clash(_)) => Tone::Bad,
        Some(Step::Declare { .. } | Step::Generalise(_) | Step::Keep(..) | Step::Instantiate { .. }) => {
            Tone::Plain
        }
        _ if finished => Tone::Plain,
        _ => Tone::Focus,
    };
    let shown = page_of(begun.saturating_sub(1), all.len());
    let rows = shown.clone().map(|number| {
        let (index, equation) = all[number];
        let tone = match (number + 1).cmp(&begun) {
            std::cmp::Ordering::Less => Tone::Plain,
            std::cmp::Ordering::Equal => latest,
            std::cmp::Ordering::Greater => Tone::Muted,
        };
        let jump =
            Cell { text: (number + 1).to_string().into(), action: Some(Action::set("step", index + 1)) };
        let written = Text::code(narrator.equality(equation.found, equation.needed, 0));
        Row::new([jump, written.into(), Text::from(narrator.why(equation)).into()])
            .at(narrator.program[equation.subject].span)
            .tone(tone)
    });
    let table = Table::new("Equations", &["No.", "Equation", "From"], rows);
    paged(table, shown, all.len())
}

fn variables(narrator: &mut Narrator<'_>, step: usize) -> Vec<Block> {
    let record = &narrator.typing.store.record;
    let (total, done) = (record.variables.len(), narrator.done);
    let handed_out = record.variables.partition_point(|(.., before)| *before < step);
    let just_solved = match step.checked_sub(1).and_then(|index| record.steps.get(index)) {
        Some(Step::Bind { variable, .. }) => {
            record.variables.binary_search_by_key(variable, |(ty, ..)| *ty).ok()
        }
        _ => None,
    };
    let shown = page_of(just_solved.unwrap_or(handed_out.saturating_sub(1)), total);
    let rows = shown.clone().map(|index| {
        let (variable, purpose, before) = narrator.typing.store.record.variables[index];
        let meaning = narrator.purpose(variable, purpose);
        let store = &mut narrator.typing.store;
        let name = Printer::after(store, 0).short(variable, LONGEST_TYPE);
        let solution = match store.record.type_after(variable, done) {
            same if same == variable => Text::default(),
            ty => Text::code(Printer::after(store, done).short(ty, LONGEST_TYPE)),
        };
        let tone = match index {
            _ if index >= handed_out => Tone::Muted,
            _ if Some(index) == just_solved || before + 1 == step => Tone::Focus,
            _ => Tone::Plain,
        };
        Row::new([Text::code(name), meaning.into(), solution]).at(store.origin(variable)).tone(tone)
    });
    let table = Table::new("Variables", &["Variable", "Type of", "Solved as"], rows);
    paged(table, shown, total)
}

/// Whole pages, so that rows stay put from step to step.
fn page_of(index: usize, total: usize) -> Range<usize> {
    let start = index / PAGE * PAGE;
    start..total.min(start + PAGE)
}

fn paged(table: Table, shown: Range<usize>, total: usize) -> Vec<Block> {
    let title = match total {
        0 => return Vec::new(),
        1..=PAGE => table.label.clone(),
        _ => format!(
            "{} {} to {} of {}",
            table.label,
            shown.start + 1,
            shown.end,
            words::grouped(total as u64)
        ),
    };
    vec![Block::section(title, vec![Block::Table(table)])]
}
