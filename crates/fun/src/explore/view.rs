//! The Schedules view. State `ask` is an outcome that the reader asks about, and `outcome` one whose
//! schedule is shown.

use std::rc::Rc;

use semlab_base::view::{Action, Block, Button, Cell, Row, Table, Text, Tone, View};
use semlab_base::{Query, Result, Source, words};

use super::graph::graph;
use super::replay::Replay;
use super::search::Search;
use super::{DEADLOCK, ERROR, summary, tone};
use crate::ast::Program;
use crate::machine;

const MOST_LISTED: usize = 24;
const MOST_ROWS: usize = 120;
/// A longer schedule would make a link of megabytes.
const LONGEST_REPLAY: usize = 20_000;
/// The work of replaying the listed outcomes; the others are replayed when they are picked.
const LISTING_WORK: u64 = 100_000_000;
/// The budget for evaluating a question such as `list(1, 2)`.
const QUESTION_BUDGET: u64 = 1_000;

pub async fn view(program: Rc<Program>, query: &Query) -> Result<View> {
    let report = |search: &Search| query.channel.report(progress(search));
    let search =
        query.cached("explore", async { Ok(Search::run(program.clone(), query, report).await) }).await?;
    let status = if search.stopped.is_some() { Tone::Warning } else { Tone::Good };
    let mut blocks = vec![Block::toned(status, summary(&search))];
    blocks.extend(search.stopped.clone().map(|diagnostic| Block::Problem { diagnostic }));

    let question = query.state.get("ask");
    blocks.push(Block::Field { key: "ask", label: "Can it give…?".to_owned(), value: question.to_owned() });
    let asked = asked_outcome(&search, query, question.trim()).await;
    if !question.trim().is_empty() {
        blocks.push(reply(&search, question.trim(), asked));
    }

    let listed = listed(&search);
    let picked = query.state.parse("outcome").filter(|index| *index < search.outcomes.len());
    let surprise = search.outcomes.get_index_of(DEADLOCK);
    let chosen =
        if question.trim().is_empty() { picked.or(surprise).or(listed.first().copied()) } else { asked };
    let start = Replay::new(program, query, search.start).await;
    let (mut rows, mut work) = (Vec::new(), 0);
    for index in listed {
        let way = search.way(search.outcomes[index]);
        let length = Text::prose(&words::count(way.len(), "move"));
        let show = Cell { text: length, action: Some(Action::set("outcome", index).and("ask", "")) };
        let replay = if work < LISTING_WORK { replayed(&start, &way).await } else { None };
        let open = replay.map_or_else(Cell::default, |replay| {
            work += start.machine.budget.work_left() - replay.machine.budget.work_left();
            Cell { text: "Open in Steps".into(), action: Some(replay.open_at(replay.machine.steps)) }
        });
        let row = Row::new([outcome_text(&search, index).into(), show, open]);
        rows.push(row.tone(if chosen == Some(index) { Tone::Focus } else { Tone::Plain }));
    }
    if !rows.is_empty() {
        blocks.push(Block::Table(Table::new("Outcomes", &["Outcome", "Shortest schedule", "Stepper"], rows)));
    }
    blocks.extend(unlisted(&search));
    if let Some(index) = chosen {
        blocks.push(schedule(&search, &start, index).await);
    }
    if let Some(graph) = graph(&search, &start, chosen.map(|index| search.outcomes[index])).await {
        blocks.push(Block::section("Every state, and the moves between them", vec![Block::Graph(graph)]));
    }
    Ok(View::new(blocks))
}

fn progress(search: &Search) -> View {
    let (states, outcomes) =
        (words::count(search.links.len(), "state"), words::count(search.outcomes.len(), "outcome"));
    let mut blocks = vec![Block::toned(Tone::Muted, format!("Searching: {states} and {outcomes} so far."))];
    let rows: Vec<Row> =
        listed(search).into_iter().map(|index| Row::new([outcome_text(search, index)])).collect();
    blocks
        .extend((!rows.is_empty()).then(|| Block::Table(Table::new("Outcomes so far", &["Outcome"], rows))));
    View::new(blocks)
}

/// The outcomes that were found first, with numbers in their natural order.
fn listed(search: &Search) -> Vec<usize> {
    let first = search.outcomes.keys().take(MOST_LISTED);
    let failures = [DEADLOCK, ERROR].into_iter().filter_map(|outcome| search.outcomes.get_key_value(outcome));
    let mut outcomes: Vec<&String> = first.chain(failures.map(|(outcome, _)| outcome)).collect();
    outcomes.sort_unstable_by_key(|outcome| (outcome.parse().unwrap_or(i64::MAX), *outcome));
    outcomes.dedup();
    outcomes.into_iter().filter_map(|outcome| search.outcomes.get_index_of(outcome)).collect()
}

fn unlisted(search: &Search) -> Option<Block> {
    let more = search.outcomes.len() - listed(search).len();
    let note = format!("And {}; ask for one above.", words::count(more, "more outcome"));
    (more > 0).then(|| Block::toned(Tone::Muted, note))
}

fn outcome_text(search: &Search, index: usize) -> Text {
    let outcome = search.outcomes.get_index(index).map_or("", |(outcome, _)| outcome);
    let text = Text::code(words::shortened(outcome, 40));
    if tone(outcome) == Tone::Bad { text.tone(Tone::Bad) } else { text }
}

/// The outcome that `question` spells, as an answer does or as a program would.
async fn asked_outcome(search: &Search, query: &Query, question: &str) -> Option<usize> {
    let squeezed = |text: &str| text.split_whitespace().collect::<String>();
    let wanted = squeezed(question);
    if wanted.is_empty() {
        return None;
    }
    if let Some(index) = search.outcomes.keys().position(|outcome| squeezed(outcome) == wanted) {
        return Some(index);
    }
    let program = crate::syntax::parse(&Source::new(question)).ok()?;
    let query = Query { budget: QUESTION_BUDGET, ..query.clone() };
    search.outcomes.get_index_of(&machine::run(Rc::new(program), &query).await.ok()?.value?)
}

fn reply(search: &Search, question: &str, found: Option<usize>) -> Block {
    let question = Text::code(words::shortened(question, 40));
    let states = words::count(search.links.len(), "state");
    match (found, &search.stopped) {
        (Some(index), _) => Block::toned(
            Tone::Good,
            Text::prose("Yes, it can give ").then(outcome_text(search, index)).then("."),
        ),
        (None, None) => Block::toned(
            Tone::Bad,
            Text::prose("No: every schedule was tried, and none gives ").then(question).then("."),
        ),
        (None, Some(_)) => {
            let caveat = format!(" in the first {states}, but the search is incomplete.");
            Block::toned(
                Tone::Warning,
                Text::prose("Not known: no schedule gives ").then(question).then(caveat),
            )
        }
    }
}

async fn replayed(start: &Replay, way: &[u32]) -> Option<Replay> {
    if way.len() > LONGEST_REPLAY { None } else { Some(start.play(way).await) }
}

async fn schedule(search: &Search, start: &Replay, index: usize) -> Block {
    let Some(replay) = replayed(start, &search.way(search.outcomes[index])).await else {
        return Block::toned(Tone::Muted, "The shortest schedule is too long to show.");
    };
    let machine = &replay.machine;
    let mut blocks = Vec::from_iter(machine.result().err().map(|diagnostic| Block::Problem { diagnostic }));
    blocks.extend(machine.waits_graph().map(Block::Graph));
    let skipped = replay.log.len().saturating_sub(MOST_ROWS);
    if skipped > 0 {
        blocks.push(Block::toned(
            Tone::Muted,
            format!("The first {} are left out.", words::count(skipped, "row")),
        ));
    }
    blocks.push(if replay.log.is_empty() {
        Block::paragraph("The program spawns no thread, so it has one schedule only.")
    } else {
        // Each link repeats all the choices.
        let open = |step| (machine.choices.len() <= MOST_ROWS).then(|| replay.open_at(step));
        Block::Table(machine.lanes(&replay.log[skipped..], &open))
    });
    let open = Button::new("Open in Steps", replay.open_at(machine.steps));
    blocks.push(Block::Buttons { label: "This schedule".to_owned(), buttons: vec![open] });
    Block::section(Text::prose("A shortest schedule for ").then(outcome_text(search, index)), blocks)
}
