//! The cases that a net can reach. Without contact, events that happen at once could as well
//! happen one after another, so single events find them all.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use semlab_base::limits::{self, Limit};
use semlab_base::view::{Block, Edge, Graph, Node, NodeShape, Row, Table, Text, Tone, View};
use semlab_base::{Answer, Diagnostic, Query, Result, pause, words};

use super::net::{Case, Net};
use super::walk::drawn;

const CASES: Limit = Limit::new("cases", 100_000, "The net reaches more than", "cases");
const CONDITION_WORK: u64 = 20;
const MOST_DRAWN: usize = 30;
const MOST_LISTED: usize = 100;

struct Reachable {
    /// Nearest to the initial case first.
    cases: IndexSet<Case, FxBuildHasher>,
    /// Between the first cases only.
    edges: Vec<Edge>,
    contact: Option<Diagnostic>,
}

async fn explore(net: &Net, query: &Query) -> Result<Reachable> {
    let mut budget = query.new_budget();
    let mut found =
        Reachable { cases: IndexSet::from_iter([net.case.clone()]), edges: Vec::new(), contact: None };
    let mut from = 0;
    while let Some(case) = found.cases.get_index(from).cloned() {
        let slice = budget.work_left() / 3_000_000;
        budget.spend()?;
        budget.charge(2 * net.sweep_work)?;
        match net.contact(&case) {
            Some(contact) => drop(found.contact.get_or_insert(contact)),
            None => {
                for event in net.enabled(&case) {
                    let next = net.after(&case, &[event]);
                    budget.charge(CONDITION_WORK * (10 + next.len() + case.len()) as u64)?;
                    let (to, _) = found.cases.insert_full(next);
                    found.edges.extend((from < MOST_DRAWN).then(|| Edge {
                        from,
                        to,
                        label: net.event_name(event),
                        tone: Tone::Plain,
                    }));
                }
            }
        }
        CASES.check(found.cases.len())?;
        if budget.work_left() / 3_000_000 != slice {
            pause().await;
        }
        from += 1;
    }
    Ok(found)
}

/// Reaching contact is an error here too, but the cases up to it are still listed.
pub async fn answer(net: &Net, query: &Query) -> Result<Answer> {
    let Reachable { cases, contact, .. } = explore(net, query).await?;
    let (mut outcomes, mut characters) = (Vec::new(), 0);
    for text in cases.iter().map(|case| net.case_text(case)) {
        characters += text.len();
        limits::VALUE.check(characters)?;
        outcomes.push(text);
    }
    outcomes.sort_unstable();
    Ok(Answer { outcomes: Some(outcomes), error: contact, ..Answer::default() })
}

pub async fn view(net: &Net, query: &Query) -> Result<View> {
    let Reachable { cases, edges, contact } = explore(net, query).await?;
    let remark =
        |case: &Case| match net.enabled(case).take(12).map(|event| net.event_name(event)).collect::<Vec<_>>()
        {
            _ if net.contact(case).is_some() => (Tone::Bad, "contact".to_owned()),
            enabled if enabled.is_empty() => (Tone::Warning, "none".to_owned()),
            enabled => (Tone::Plain, enabled.join(", ")),
        };
    let mut blocks =
        vec![Block::paragraph(format!("The net can reach {}.", words::count(cases.len(), "case")))];
    blocks.extend(contact.map(|diagnostic| Block::Problem { diagnostic }));
    if cases.len() <= MOST_DRAWN {
        let node = |(index, case)| Node {
            label: words::shortened(&net.case_text(case), 40),
            shape: NodeShape::Box,
            tone: remark(case).0,
            start: index == 0,
            ..Node::default()
        };
        let nodes = cases.iter().enumerate().map(node).collect();
        blocks.push(drawn(Graph {
            label: "The reachable cases".to_owned(),
            horizontal: false,
            nodes,
            edges,
        }));
    }
    let rows = cases.iter().take(MOST_LISTED).map(|case| {
        let (tone, enabled) = remark(case);
        Row::new([Text::code(words::shortened(&net.case_text(case), 200)), Text::code(enabled)]).tone(tone)
    });
    blocks.push(Block::Table(Table::new("Reachable cases", &["Case", "Enabled events"], rows)));
    if cases.len() > MOST_LISTED {
        blocks.push(Block::toned(
            Tone::Muted,
            format!("The {MOST_LISTED} nearest to the initial case are listed."),
        ));
    }
    Ok(View::new(blocks))
}
