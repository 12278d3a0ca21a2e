//! One run for each combination of a language's toggles.

use std::rc::Rc;

use semlab_base::describe::{Description, Setting};
use semlab_base::view::{Block, Tone, View};
use semlab_base::{
    Answer, Budget, Diagnostic, ErrorKind, Json, Options, Query, Result, json, limits, pause, poll_once,
};

use crate::request::Request;
use crate::response::{placed, to_json};
use crate::{grid, parting};

/// Once the runs that reached a limit have taken so many slices, about as many as one run may, the
/// others share half the work of one run. The grid of an endless program is then complete within seconds.
const SLICES_BEFORE_SHARING: u64 = 400;
const LEAST_SHARES: u64 = 8;
const CUT_SHORT: &str =
    "* Cut short, since other runs had gone on until they met a limit. Alone, it may end.";

/// A value for every toggle.
#[derive(Clone)]
pub struct Combination(pub Vec<(&'static Setting, &'static str)>);

impl Combination {
    /// In the order of the grid, whose columns are the toggle with the most values.
    pub fn all(description: &Description) -> Vec<Self> {
        let mut all = vec![Self(Vec::new())];
        for toggle in axes(description) {
            let extend = |start: &Self, value| Self([start.0.as_slice(), &[(toggle, value)]].concat());
            all = all
                .iter()
                .flat_map(|start| toggle.values.iter().map(move |value| extend(start, value.id)))
                .collect();
        }
        all
    }

    pub fn id(&self) -> String {
        self.0.iter().map(|(_, value)| *value).collect::<Vec<_>>().join(",")
    }

    pub fn options(&self) -> Options {
        Options(self.0.iter().map(|(toggle, value)| (toggle.id.to_owned(), (*value).to_owned())).collect())
    }

    pub fn is_chosen_in(&self, query: &Query) -> bool {
        self.0.iter().all(|(toggle, value)| query.options.get(toggle.id) == *value)
    }

    pub fn applied_to(&self, query: &Query) -> Query {
        let mut query = query.clone();
        query.options.0.extend(self.options().0);
        query.channel.terminal = None;
        query
    }

    pub fn differs_only_in(&self, toggles: &[&str], other: &Self) -> bool {
        self.0.iter().zip(&other.0).all(|(own, other)| own.1 == other.1 || toggles.contains(&own.0.id))
    }

    pub fn distance(&self, other: &Self) -> usize {
        self.0.iter().zip(&other.0).filter(|(own, other)| own.1 != other.1).count()
    }
}

/// In the order of the grid.
pub fn axes(description: &Description) -> Vec<&'static Setting> {
    let mut toggles: Vec<_> = description.toggles().collect();
    toggles.sort_by_key(|toggle| toggle.values.len());
    toggles
}

#[derive(Clone)]
pub struct Run {
    pub combination: Combination,
    pub answer: Rc<Answer>,
    pub summary: Rc<str>,
}

impl Run {
    /// It used up its share of the work, and might have ended with all of it.
    pub fn is_cut_short(&self) -> bool {
        self.answer.error.as_ref().is_some_and(|error| error.code == Some(Budget::CUT_SHORT))
    }
}

/// The grid does not depend on which cell is selected, so flipping a toggle reuses it.
pub async fn runs(request: &Request) -> Result<Rc<Vec<Run>>> {
    let query = request.query_for("compare");
    let neutral = Combination::all(request.description())[0].applied_to(&query);
    neutral.cached_finding("compare", run_all(request, &query)).await
}

async fn run_all(request: &Request, query: &Query) -> Result<Vec<Run>> {
    let combinations = Combination::all(request.description());
    let idle = request.language.idle_toggles(query);
    let toggles = request.description().toggles().filter(|toggle| !idle.contains(&toggle.id));
    let distinct_runs: usize = toggles.map(|toggle| toggle.values.len()).product();
    // Whoever raises the budget is willing to wait.
    let may_share = request.description().job("compare").is_some_and(|job| query.budget <= job.budget);
    let mut runs: Vec<Run> = Vec::new();
    let mut slices_to_limits = 0;
    for combination in combinations {
        if let Some(twin) = runs.iter().find(|run| run.combination.differs_only_in(&idle, &combination)) {
            runs.push(Run { combination, ..twin.clone() });
            continue;
        }
        let mut query = combination.applied_to(query);
        let shares_work = may_share && slices_to_limits >= SLICES_BEFORE_SHARING;
        query.work_shares = if shares_work { LEAST_SHARES.max(2 * distinct_runs as u64) } else { 1 };
        let (answer, slices) = run_one(request, &query, &runs).await?;
        if answer.error.as_ref().is_some_and(|error| error.kind == ErrorKind::Limit) {
            slices_to_limits += slices;
        }
        runs.push(Run { combination, summary: answer.summary().into(), answer: answer.into() });
    }
    Ok(runs)
}

/// The answer, and how many slices it took.
async fn run_one(request: &Request, query: &Query, earlier: &[Run]) -> Result<(Answer, u64)> {
    let mut run = request.language.answer("run", query);
    let mut slices = 0;
    let ended = loop {
        let ended = poll_once(run.as_mut());
        slices += 1;
        // The grid so far is worth building only while a long run keeps the reader waiting.
        if ended.is_none() && slices == 1 && request.view == "compare" {
            query.channel.report(View::new(vec![Block::Grid(grid::of(request, earlier))]));
        }
        pause().await;
        if let Some(ended) = ended {
            break ended;
        }
    };
    match ended {
        Err(error) if is_about_the_text(&error) => Err(error),
        answer => Ok((answer.unwrap_or_else(Answer::from), slices)),
    }
}

/// No toggle changes such an error, so it is that of the whole job.
fn is_about_the_text(error: &Diagnostic) -> bool {
    matches!(error.kind, ErrorKind::Syntax | ErrorKind::Request)
        || [limits::SOURCE, limits::NESTING].iter().any(|limit| error.code == Some(limit.name))
}

pub async fn answer(request: &Request) -> Result<Answer> {
    let runs = runs(request).await?;
    let result = |run: &Run| {
        let mut result = placed(to_json(&*run.answer), &request.query.source);
        result["options"] = to_json(&run.combination.options());
        result
    };
    let mut report = grid::as_text(&grid::of(request, &runs));
    let mut answer = Answer::default().with("results", runs.iter().map(result).collect::<Json>());
    if let Some(pair) = parting::nearest_disagreement(&runs, &request.query)
        && let Ok(parting) = parting::between(request, &pair).await
    {
        report += &format!("\n{}", parting.sentence);
        let options = pair.each_ref().map(Combination::options);
        answer = answer.with("parting", json!({"between": options, "sentence": parting.sentence}));
    } else if runs.iter().all(|run| run.summary == runs[0].summary && !run.is_cut_short()) {
        report += "\nEvery combination gives the same answer.";
    }
    if runs.iter().any(|run| run.is_cut_short()) {
        report += &format!("\n{CUT_SHORT}");
    }
    answer.report = Some(report);
    Ok(answer)
}

pub async fn view(request: &Request) -> Result<View> {
    let runs = runs(request).await?;
    let note = runs.iter().any(|run| run.is_cut_short()).then(|| Block::toned(Tone::Muted, CUT_SHORT));
    Ok(View::new([Block::Grid(grid::of(request, &runs))].into_iter().chain(note).collect()))
}
