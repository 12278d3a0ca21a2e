//! The reference machine, and the views and searches that are built on it.
#![cfg(test)]

mod derivation;
mod explore;
mod faults;
mod programs;
mod rules;
mod scenes;

use std::rc::Rc;

use semlab_base::stepper::Machine;
use semlab_base::view::Block;
use semlab_base::{Answer, Language, Query, finish};
use semlab_fun::{Fun, machine, syntax};

const BUDGET: u64 = 100_000;

/// `options` are written `passing=name scoping=dynamic`.
fn query(source: &str, options: &str) -> Query {
    let options = options.split_whitespace().map(|option| option.split_once('=').unwrap());
    options.fold(Query::new("fun", source, BUDGET), |query, (option, value)| query.with(option, value))
}

fn run(query: &Query) -> Answer {
    let program = Rc::new(syntax::parse(&query.source).unwrap());
    finish(machine::run(program, query)).unwrap_or_else(Answer::from)
}

/// The machine before its first step and after each one.
fn states(query: &Query) -> Vec<Box<dyn Machine>> {
    let mut machine = Fun.machine(query).unwrap();
    let mut states = vec![machine.fork()];
    while !machine.ended() {
        machine.step();
        states.push(machine.fork());
    }
    states
}

/// The blocks, with those of sections in their place.
fn flattened(blocks: Vec<Block>) -> Vec<Block> {
    let open =
        |block| if let Block::Section { blocks, .. } = block { flattened(blocks) } else { vec![block] };
    blocks.into_iter().flat_map(open).collect()
}

fn prose(blocks: &[Block]) -> String {
    let text =
        |block: &Block| if let Block::Paragraph { text, .. } = block { Some(text.plain()) } else { None };
    blocks.iter().filter_map(text).collect::<Vec<_>>().join("\n")
}
