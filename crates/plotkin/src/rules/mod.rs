//! The structural rules, as a machine.
//!
//! A rule with a premise, such as "if e0 moves, so does e0 + e1", pushes a frame and costs no step.
//! An axiom rewrites the focus and is one step, so no step searches from the root. `step` applies
//! one axiom; those inside a premise or a parallel `or` add up to a single transition.

mod answer;
mod axiom;
mod calls;
mod circles;
mod collect;
mod commands;
mod declarations;
mod expressions;
mod parallel;
mod passing;
pub mod stuck;
mod thread;
mod values;

use std::rc::Rc;

use semlab_base::limits::Limit;
use semlab_base::{Answer, Budget, Diagnostic, Result, pause};

pub use self::answer::answer_of;
pub use self::axiom::{Axiom, Side, Step, Touch};
use self::circles::LONGEST_CIRCLE;
use self::parallel::Fork;
pub use self::thread::{Focus, Frame, Hole, Passing, Terminal, Thread};
pub use self::values::*;
use crate::ast::{NodeId, Phrase, Program, Sort};
use crate::persistent::List;
use crate::setup::Setup;

/// Work, in the budget's units, for one move of the focus and for one name or location.
const MOVE_WORK: u64 = 60;
const BINDING_WORK: u64 = 90;
const WORK_PER_SLICE: u64 = 3_000_000;
/// A call in progress takes about four levels.
const DEPTH: Limit = Limit::new("depth", 800_000, "The configuration is nested deeper than", "levels");

#[derive(Clone)]
pub struct Rules {
    pub setup: Rc<Setup>,
    pub thread: Thread,
    /// The parallel `or`s that `thread` is a side of, innermost first.
    pub forks: List<Fork>,
    pub store: Store,
    pub budget: Budget,
    pub transitions: u64,
    pub last: Option<Step>,
    pub touch: Option<Touch>,
    pub failure: Option<Rc<Diagnostic>>,
    /// Garbage is collected when the work left falls below this.
    collect_below: u64,
}

/// What a move did: `None` if it only moved the focus.
type Move = Result<Option<Step>>;

impl Rules {
    pub fn start(setup: Rc<Setup>, budget: Budget) -> Self {
        let (names, store) = setup.initial_state();
        let focus = Focus::of(&setup.program, setup.program.root);
        Self {
            setup,
            thread: Thread::new(focus, Environment { names, activation: 0 }),
            forks: List::default(),
            store,
            collect_below: budget.work_left().saturating_sub(collect::LEAST_INTERVAL),
            budget,
            transitions: 0,
            last: None,
            touch: None,
            failure: None,
        }
    }

    /// A machine for one part of this configuration. It collects nothing, not knowing the rest.
    pub fn part(&self, thread: Thread) -> Self {
        Self { thread, forks: List::default(), transitions: 0, last: None, collect_below: 0, ..self.clone() }
    }

    pub fn ended(&self) -> bool {
        self.failure.is_some() || (self.forks.is_empty() && self.thread.terminal().is_some())
    }

    pub async fn run(mut self) -> Answer {
        self.run_until(u64::MAX).await;
        self.answer()
    }

    /// Stops after so many transitions in all, or at the end.
    pub async fn run_until(&mut self, transitions: u64) {
        while !self.ended() && self.transitions < transitions {
            let slice = self.budget.work_left() / WORK_PER_SLICE;
            self.step();
            if self.budget.work_left() / WORK_PER_SLICE != slice {
                pause().await;
            }
        }
    }

    /// Applies one axiom.
    pub fn step(&mut self) {
        let program = self.setup.program.clone();
        self.touch = None;
        let outcome = self.apply_axiom(&program).or_else(|error| self.side_failed(error));
        if let Err(error) = outcome.and_then(|()| self.collect_if_due()) {
            self.failure = Some(Rc::new(error));
        }
    }

    /// The configuration with its focus on the next redex, and on no part of a premise or a side.
    pub fn at_redex(&self) -> Thread {
        let mut machine = self.clone();
        loop {
            let before = machine.thread.clone();
            let searching = matches!(machine.advance(&self.setup.program), Ok(None));
            if !searching
                || machine.thread.premises > before.premises
                || machine.forks.len() > self.forks.len()
            {
                return before;
            }
        }
    }

    fn apply_axiom(&mut self, program: &Program) -> Result<()> {
        let mut step = loop {
            if let Some(step) = self.advance(program)? {
                break step;
            }
        };
        self.settle(program, &mut step)?;
        DEPTH.check(self.thread.context.len()).map_err(|error| {
            error.at(program.span(step.node)).hint("A recursion may never reach its base case.")
        })?;
        self.conclude(step);
        Ok(())
    }

    fn advance(&mut self, program: &Program) -> Move {
        self.budget.charge(MOVE_WORK)?;
        match self.thread.focus.clone() {
            Focus::Phrase(node, instance) => self.enter(program, node, instance),
            Focus::Passing(passing) => self.pass(program, passing),
            Focus::Unwinding(node, closure, formals) => self.unwind(program, node, &closure, formals),
            Focus::Parallel(node, sides) => self.parallel_or(node, &sides.0),
            Focus::Terminal(terminal) => match self.thread.context.link().cloned() {
                Some(link) => self.fill(program, &link.item, terminal),
                None => Err(self.side_is_no_truth(program)),
            },
        }
    }

    /// The rule for a phrase none of whose parts has moved.
    fn enter(&mut self, program: &Program, node: NodeId, instance: Option<Rc<Bindings>>) -> Move {
        if let (Some(application), None) = (program[node].instance(), &instance) {
            return self.descend(program, node, Hole::Instance, application);
        }
        match program[node] {
            Phrase::Constant(_) => self.refocus(Focus::of(program, node)),
            Phrase::Path(ref path) => self.identifier(program, node, path, instance.as_deref()),
            Phrase::Binary(operator, left, right) => self.binary(program, node, operator, [left, right]),
            Phrase::Call(sort, ref callee, _) => self.call(program, node, sort, callee, instance.as_deref()),
            Phrase::Nil(Sort::Command) => self.finish(Axiom::Nil(Sort::Command), node),
            Phrase::Nil(sort) => {
                self.rewrite(Axiom::Nil(sort), node, Focus::environment(Bindings::default()))
            }
            Phrase::Assign(_, premise)
            | Phrase::If(Sort::Command, premise, ..)
            | Phrase::While(premise, _) => self.descend(program, node, Hole::Premise(instance), premise),
            Phrase::Dispose(name) => self.dispose(program, node, name),
            Phrase::Definition(..) => {
                self.refocus(Focus::Passing(Passing { node, owner: node, ready: List::default() }))
            }
            Phrase::Alias(name, target) => self.alias(program, node, name, target),
            Phrase::Abstraction(ref abstraction) => self.abstraction(node, abstraction),
            Phrase::Rec(body) => self.hide_exports(program, node, body),
            Phrase::Not(first)
            | Phrase::If(_, first, ..)
            | Phrase::Let(first, _)
            | Phrase::Result(first, _)
            | Phrase::Composition(first, _)
            | Phrase::Block(first, _)
            | Phrase::Module(_, _, first)
            | Phrase::Compound(_, first, _)
            | Phrase::Initial(first, _) => self.descend(program, node, Hole::First, first),
        }
    }

    /// The rule for a phrase whose part in focus is terminal.
    fn fill(&mut self, program: &Program, frame: &Frame, terminal: Terminal) -> Move {
        match (&frame.hole, terminal) {
            (Hole::Actual(passing), Terminal::Value(actual)) => {
                let mut passing = passing.clone();
                passing.ready.push(actual);
                self.thread.pop();
                self.refocus(Focus::Passing(passing))
            }
            (Hole::Premise(instance), Terminal::Value(Denoted::Constant(value))) => {
                self.command(program, frame, instance.as_deref(), value)
            }
            (_, Terminal::Value(Denoted::Constant(value))) => self.with_value(program, frame, value),
            (_, Terminal::Environment(bindings)) => self.with_environment(program, frame, bindings),
            _ => Err(stuck::malformed(program, frame.node)),
        }
    }

    fn descend(&mut self, program: &Program, node: NodeId, hole: Hole, part: NodeId) -> Move {
        self.thread.push(node, hole);
        self.refocus(Focus::of(program, part))
    }

    fn refocus(&mut self, focus: Focus) -> Move {
        self.thread.focus = focus;
        Ok(None)
    }

    /// An axiom that rewrites the focus.
    fn rewrite(&mut self, axiom: Axiom, node: NodeId, result: Focus) -> Move {
        self.thread.focus = result;
        Ok(Some(self.begin_step(axiom, node)))
    }

    /// For an axiom that goes on to build its result from the present depth.
    fn begin_step(&self, axiom: Axiom, node: NodeId) -> Step {
        Step {
            axiom,
            node,
            landing: self.thread.context.len(),
            whole: false,
            sideways: !self.forks.is_empty(),
        }
    }

    /// An axiom that rewrites the innermost frame with the focus in it.
    fn reduce(&mut self, axiom: Axiom, node: NodeId, result: Focus) -> Move {
        self.thread.pop();
        self.rewrite(axiom, node, result)
    }

    fn finish(&mut self, axiom: Axiom, node: NodeId) -> Move {
        self.rewrite(axiom, node, Focus::Terminal(Terminal::Store))
    }

    /// ρ becomes `ρ[bindings]`.
    fn extend(&mut self, bindings: &Bindings) -> Result<()> {
        bindings.iter().try_for_each(|(symbol, binding)| self.bind(symbol, binding.clone()))
    }

    fn bind(&mut self, symbol: u32, binding: Rc<Binding>) -> Result<()> {
        let levels = self.thread.environment.names.insert(symbol, binding);
        self.budget.charge(BINDING_WORK * u64::from(levels + 1))
    }
}
