//! A small state space, drawn.

use semlab_base::view::{Edge, Graph, Node, NodeShape, Tone};
use semlab_base::words;

use super::replay::Replay;
use super::search::{Link, MOST_DRAWN, Search, Target};
use super::tone;
use crate::ast::{ExprKind, Symbol};
use crate::machine::Machine;
use crate::machine::data::{Content, Control};

const MOST_ARROWS: usize = 3 * MOST_DRAWN;
const MOST_VARIABLES: usize = 3;

/// The arrows on a shortest way to the outcome `chosen` stand out.
pub async fn graph(search: &Search, start: &Replay, chosen: Option<Link>) -> Option<Graph> {
    let states = search.links.len();
    if search.stopped.is_some() || states > MOST_DRAWN || !(1..=MOST_ARROWS).contains(&search.arrows.len()) {
        return None;
    }
    let earlier = |link: &Link| (link.state > 0).then(|| search.links[link.state as usize]);
    let way: Vec<_> = std::iter::successors(chosen, earlier).map(|link| (link.state, link.mover)).collect();

    // Arrows are in the order of the search, so each state is first met as a target.
    let mut replays = vec![start.clone()];
    let mut edges = Vec::new();
    for (link, target) in &search.arrows {
        let mut replay = replays.get(link.state as usize)?.clone();
        let logged = replay.log.len();
        let label = match link.mover {
            Some(position) => {
                let mover = replay.make_move(position).await;
                let deed = replay.log.get(logged).map_or("loops", |(_, text)| text).replace('`', "");
                format!("{} {deed}", if mover == 0 { "main".to_owned() } else { format!("T{mover}") })
            }
            None => "none can move".to_owned(),
        };
        let to = match *target {
            Target::State(state) => state,
            Target::Outcome(outcome) => states + outcome,
        };
        if to == replays.len() && to < states {
            replays.push(replay);
        }
        let tone = if way.contains(&(link.state, link.mover)) { Tone::Focus } else { Tone::Plain };
        edges.push(Edge { from: link.state as usize, to, label, tone });
    }

    let variables = assigned_names(&start.machine);
    let state_nodes = replays.iter().enumerate().map(|(index, replay)| Node {
        label: variables_in(&replay.machine, &variables).unwrap_or_else(|| format!("state {}", index + 1)),
        shape: NodeShape::Box,
        start: index == 0,
        action: Some(replay.open_at(replay.machine.steps)),
        ..Node::default()
    });
    let outcome_nodes = search.outcomes.keys().map(|outcome| Node {
        label: words::shortened(outcome, 12),
        shape: NodeShape::Double,
        tone: tone(outcome),
        ..Node::default()
    });
    let nodes = state_nodes.chain(outcome_nodes).collect();
    Some(Graph { label: "States and moves".to_owned(), horizontal: false, nodes, edges })
}

fn assigned_names(machine: &Machine) -> Vec<Symbol> {
    let targets = machine.program.exprs.iter().filter_map(|expr| match expr.kind {
        ExprKind::Set { target, .. } => Some(target),
        _ => None,
    });
    let mut names: Vec<Symbol> = targets.collect();
    names.sort_unstable();
    names.dedup();
    names
}

/// The values of the first few of `names` that the main thread sees.
fn variables_in(machine: &Machine, names: &[Symbol]) -> Option<String> {
    let main = machine.live_threads().next()?;
    let env = match main.control {
        Control::Evaluate(_, env) => env,
        _ => machine.heap.frame(main.continuation)?.env,
    };
    let values = names.iter().filter_map(|name| match machine.content(machine.find(env, *name)?) {
        Content::Value(value) => {
            let [name, value] = [&machine.program[*name], &machine.heap.brief(value).text]
                .map(|text| words::shortened(text, 8));
            Some(format!("{name} = {value}"))
        }
        _ => None,
    });
    let values: Vec<String> = values.take(MOST_VARIABLES).collect();
    (!values.is_empty()).then(|| values.join(", "))
}
