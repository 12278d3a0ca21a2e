//! The runs of `compare`, laid out in rows and columns.

use semlab_base::view::{Action, Grid, GridCell};
use semlab_base::words;

use crate::compare::{Combination, Run, axes};
use crate::request::Request;

/// Where two toggles make the rows, one that cannot matter to the program keeps only its chosen value.
pub fn of(request: &Request, runs: &[Run]) -> Grid {
    let axes = axes(request.description());
    let mut folded = request.language.idle_toggles(&request.query);
    folded.retain(|idle| axes.len() > 2 && axes[..axes.len() - 1].iter().any(|toggle| toggle.id == *idle));
    let is_shown = |combination: &Combination| {
        let mut toggles = combination.0.iter().filter(|(toggle, _)| folded.contains(&toggle.id));
        toggles.all(|(toggle, value)| request.query.options.get(toggle.id) == *value)
    };
    let columns: Vec<String> = match axes.last() {
        Some(toggle) => toggle.values.iter().map(|value| value.id.to_owned()).collect(),
        None => vec![String::new()],
    };
    let row_title = |combination: &Combination| {
        let fixed = &combination.0[..combination.0.len().saturating_sub(1)];
        let shown = fixed.iter().filter(|(toggle, _)| !folded.contains(&toggle.id));
        shown.map(|(_, value)| *value).collect::<Vec<_>>().join(", ")
    };
    let all = Combination::all(request.description());
    let rows = all
        .iter()
        .filter(|combination| is_shown(combination))
        .step_by(columns.len())
        .map(row_title)
        .collect();
    let mut distinct: Vec<&str> = Vec::new();
    let mut cells = Vec::new();
    for run in runs.iter().filter(|run| is_shown(&run.combination)) {
        let group = distinct.iter().position(|summary| **summary == *run.summary).unwrap_or(distinct.len());
        if group == distinct.len() {
            distinct.push(&run.summary);
        }
        cells.push(GridCell {
            id: run.combination.id(),
            answer: words::shortened(&run.summary, 60) + if run.is_cut_short() { "*" } else { "" },
            failed: run.answer.error.is_some(),
            group,
            selected: run.combination.is_chosen_in(&request.query),
            action: Action { options: run.combination.options().0, ..Action::default() },
        });
    }
    Grid { columns, rows, cells }
}

pub fn as_text(grid: &Grid) -> String {
    let mut lines: Vec<Vec<&str>> =
        vec![std::iter::once("").chain(grid.columns.iter().map(String::as_str)).collect()];
    for (title, cells) in grid.rows.iter().zip(grid.cells.chunks(grid.columns.len())) {
        lines.push(
            std::iter::once(title.as_str()).chain(cells.iter().map(|cell| cell.answer.as_str())).collect(),
        );
    }
    let width = |column: usize| lines.iter().map(|line| line[column].chars().count()).max().unwrap_or(0);
    let padded = |line: &Vec<&str>| {
        let cells = line.iter().enumerate().map(|(column, cell)| format!("{cell:0$}", width(column)));
        format!("{}\n", cells.collect::<Vec<_>>().join("  ").trim_end())
    };
    lines.iter().map(padded).collect()
}
