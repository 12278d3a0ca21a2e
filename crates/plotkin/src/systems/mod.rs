//! Chapter 1's transition systems: automata, three-counter machines, grammars and nets.

mod automaton;
mod cases;
mod counters;
mod earley;
mod grammar;
mod lines;
mod net;
mod walk;

use std::collections::BTreeSet;

use semlab_base::describe::Tab;
use semlab_base::editor::{Analysis, Completion, Inspection, Panel};
use semlab_base::stepper::{Machine, trace};
use semlab_base::view::{Text, Tone, View};
use semlab_base::{Answer, Diagnostic, Query, Result, finish};
use semlab_syntax::Tree;

use self::automaton::Automaton;
use self::counters::Counters;
use self::grammar::Grammar;
use self::lines::GRAMMAR;
pub use self::lines::Kind;
use self::net::Net;
use self::walk::{Run, Walk};
use crate::describe::{CASES, CHOOSE, SMC, TRANSITIONS, TYPING};

fn start(kind: Kind, tree: &Tree) -> Result<Box<dyn Walk>> {
    let (heading, lines) = lines::read(tree)?;
    Ok(match kind {
        Kind::Automaton => Box::new(Automaton::read(heading, &lines)?.start()),
        Kind::Counters => Box::new(Counters::read(heading, &lines)?.start()),
        Kind::Grammar => Box::new(Grammar::read(heading, &lines)?.start(None)),
        Kind::Net => Box::new(Net::read(&lines)?.start()),
    })
}

fn read_lines(query: &Query) -> Result<(semlab_base::Span, Vec<lines::Line>)> {
    lines::read(GRAMMAR.parse(&query.source).tree()?)
}

pub fn not_a_net() -> Diagnostic {
    Diagnostic::request("Only a net has cases to explore. Its first line is `net`.")
}

pub async fn answer(kind: Kind, job: &str, query: &Query) -> Result<Answer> {
    match (job, kind) {
        ("run", Kind::Grammar) => {
            let (heading, lines) = read_lines(query)?;
            let derivation =
                earley::shortest(&Grammar::read(heading, &lines)?, &mut query.new_budget()).await?;
            let steps = derivation.map(|derivation| derivation.length);
            Ok(Answer { steps, ..Answer::of_value(steps.is_some().to_string()) })
        }
        ("run", _) => {
            let answer = trace(machine(kind, query)?).await;
            Ok(Answer { steps: answer.steps.filter(|_| answer.value.as_deref() != Some("false")), ..answer })
        }
        ("explore", Kind::Net) => cases::answer(&Net::read(&read_lines(query)?.1)?, query).await,
        ("explore", _) => Err(not_a_net()),
        ("check", _) => {
            start(kind, GRAMMAR.parse(&query.source).tree()?).map(|_| Answer::of_type(kind.name()))
        }
        _ => Err(Diagnostic::request(format!("A {} has no names to be free.", kind.name()))),
    }
}

pub fn machine(kind: Kind, query: &Query) -> Result<Box<dyn Machine>> {
    let mut budget = query.new_budget();
    let walk = if kind == Kind::Grammar {
        let (heading, lines) = read_lines(query)?;
        let grammar = Grammar::read(heading, &lines)?;
        let derivation = finish(earley::shortest(&grammar, &mut budget))?;
        Box::new(grammar.start(derivation))
    } else {
        start(kind, GRAMMAR.parse(&query.source).tree()?)?
    };
    Ok(Box::new(Run::new(walk, budget)))
}

pub async fn view(kind: Kind, view: &str, query: &Query) -> Result<View> {
    match (view, kind) {
        (CASES, Kind::Net) => cases::view(&Net::read(&read_lines(query)?.1)?, query).await,
        (CASES, _) => Err(not_a_net()),
        _ => Ok(walk::choose(start(kind, GRAMMAR.parse(&query.source).tree()?)?, &query.state)),
    }
}

pub fn analyze(kind: Kind, query: &Query) -> Analysis {
    let parse = GRAMMAR.parse(&query.source);
    let mut idle_views = vec![TRANSITIONS, TYPING, SMC, Tab::COMPARE.id, Tab::PARTING.id];
    idle_views.extend((kind != Kind::Net).then_some(CASES));
    idle_views.extend((kind == Kind::Counters).then_some(CHOOSE));
    let idle_options = crate::describe::OPTIONS.iter().map(|option| option.id).collect();
    let mut analysis =
        Analysis { highlights: parse.highlights(), idle_views, idle_options, ..Analysis::default() };
    match parse.tree().and_then(|tree| start(kind, tree)) {
        Ok(_) => {
            analysis.job = Some("run");
            analysis.panels.push(Panel {
                title: "Type",
                headline: Text::prose(kind.name()),
                tone: Tone::Plain,
                details: Vec::new(),
            });
        }
        Err(error) => analysis.diagnostics.push(error),
    }
    analysis
}

/// Offers the states, conditions and events that the text mentions elsewhere.
pub fn inspect(kind: Kind, query: &Query, offset: u32) -> Inspection {
    const MOST_NAMES: usize = 200;
    let lines = read_lines(query).ok().filter(|_| matches!(kind, Kind::Automaton | Kind::Net));
    let words = lines.into_iter().flat_map(|(_, lines)| lines).flat_map(|line| line.words);
    let names = words.filter(|word| word.text.starts_with(char::is_alphabetic) && !word.span.touches(offset));
    let names: BTreeSet<String> = names.map(|word| word.text).collect();
    let names = names.into_iter().take(MOST_NAMES).map(|name| Completion { name, detail: String::new() });
    Inspection { hover: None, names: names.collect() }
}
