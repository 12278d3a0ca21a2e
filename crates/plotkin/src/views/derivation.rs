//! The derivation of one transition: a rule for each frame, down to the axiom. A premise that is a
//! whole evaluation is run again, on a machine of its own, when it comes into sight.

use std::rc::Rc;

use semlab_base::view::{Inference, RuleTree, State, Text, Tone};
use semlab_base::words;

use super::transitions::Checkpoints;
use super::{pair, uses_store};
use crate::ast::{Phrase, Program, Sort};
use crate::rules::{Axiom, Focus, Frame, Hole, Rules, Terminal, Thread};
use crate::show::{Printer, indexed};

const ROOM: usize = 6;
/// Rules further than this from the axiom are summed up in one line.
const MOST_LEVELS: usize = 10;
/// A longer evaluation is cut into at most this many stretches.
const MOST_PREMISES: usize = 6;
/// Axioms that one premise, and all premises together, may take to unfold.
const STEPS_PER_PREMISE: u64 = 250_000;
const STEPS_IN_ALL: u64 = 2_500_000;

struct Transition {
    start: Rules,
    /// The start, with the focus on the redex.
    before: Thread,
    after: Rules,
}

/// `environment` is the subscript of ρ.
enum Goal {
    /// The transition of the phrase inside this many frames.
    Level { transition: Rc<Transition>, depth: usize, environment: u64, folded: bool },
    /// The transitions from `start` to the end, or to this count.
    Evaluation { start: Box<Rules>, until: u64, environment: u64 },
}

struct Deriver<'s> {
    printer: Printer<'s>,
    program: &'s Program,
    shows_environment: bool,
    shows_store: bool,
    steps_left: u64,
}

pub fn tree(before: &Rules, after: &Rules, state: &State, key: &str) -> RuleTree {
    let program = &before.setup.program;
    let mut deriver = Deriver {
        printer: Printer::new(&before.setup, ROOM),
        program,
        shows_environment: program.phrases().any(|phrase| phrase.sort() == Sort::Declaration),
        shows_store: uses_store(after),
        steps_left: STEPS_IN_ALL,
    };
    let root = Goal::of(before.clone(), after.clone(), 0, false);
    RuleTree::unfold("Derivation of the transition", state, key, root, |goal| match goal {
        Goal::Level { transition, depth, environment, folded } => {
            Inference { folded, ..deriver.level(&transition, depth, environment) }
        }
        Goal::Evaluation { start, until, environment } => deriver.evaluation(*start, until, environment),
    })
}

impl Goal {
    fn of(start: Rules, after: Rules, environment: u64, folded: bool) -> Self {
        let transition = Rc::new(Transition { before: start.at_redex(), start, after });
        Self::Level { transition, depth: 0, environment, folded }
    }
}

impl Transition {
    fn frame(&self, depth: usize) -> Option<&Frame> {
        self.before.context.iter().nth(self.before.context.len().checked_sub(depth + 1)?)
    }

    /// How many frames lie outside what the transition has left.
    fn landing(&self) -> usize {
        let own_step = self.after.last.as_ref().filter(|_| !self.before.moves_both_sides());
        own_step.map_or(self.before.redex_depth(), |step| step.landing)
    }

    fn completed(&self) -> bool {
        self.after.transitions > self.start.transitions
    }

    /// Whether the phrase inside this many frames is a command that has finished.
    fn finishes(&self, program: &Program, depth: usize) -> bool {
        let node = self.frame(depth).map(|frame| frame.node).or(self.before.redex_node());
        let is_command = node.is_some_and(|node| program[node].sort() == Sort::Command);
        let gone = depth > self.landing() || matches!(self.after.thread.terminal(), Some(Terminal::Store));
        self.completed() && is_command && gone
    }
}

impl Deriver<'_> {
    fn configuration(&self, machine: &Rules, thread: &Thread, depth: usize, marked: Option<usize>) -> Text {
        let phrase = self.printer.thread(thread, &machine.store, depth, marked);
        if self.shows_store { pair(phrase, indexed("σ", machine.store.version)) } else { phrase }
    }

    fn judgement(&self, environment: u64, from: Text, arrow: &str, to: Text) -> Text {
        let start = if self.shows_environment {
            indexed("ρ", environment).then(Text::math(" ⊢ "))
        } else {
            Text::default()
        };
        start.then(from).then(Text::math(arrow)).then(to)
    }

    fn level(&mut self, transition: &Rc<Transition>, mut depth: usize, environment: u64) -> Inference<Goal> {
        let Transition { start, before, after } = &**transition;
        let redex = before.redex_depth();
        let far = redex > depth + MOST_LEVELS;
        while !far
            && depth < redex
            && matches!(transition.frame(depth), Some(Frame { hole: Hole::Use(..), .. }))
        {
            depth += 1;
        }
        let (arrow, to) = match &after.failure {
            Some(_) => (" ↛", Text::default()),
            None if !transition.completed() => (" → ⋯", Text::default()),
            None if !far && transition.finishes(self.program, depth) => {
                (" → ", indexed("σ", after.store.version))
            }
            None if depth > transition.landing() => {
                (" → ", self.configuration(after, &after.thread, after.thread.context.len(), None))
            }
            None => (" → ", self.configuration(after, &after.thread, depth, None)),
        };
        let conclusion =
            self.judgement(environment, self.configuration(start, before, depth, Some(redex)), arrow, to);
        let above = |depth, environment| {
            vec![Goal::Level { transition: transition.clone(), depth, environment, folded: false }]
        };
        if far {
            let rule = words::count(redex - MOST_LEVELS - depth, "outer rule");
            return Inference::new(rule, conclusion, above(redex - MOST_LEVELS, environment + 1));
        }
        let Some(frame) = transition.frame(depth).filter(|_| depth < redex) else {
            return self.redex(transition, conclusion, environment);
        };
        let change = match (&frame.hole, self.printer.extension(frame, &start.store)) {
            (_, Some(added)) => Some(Text::math("[").then(added.text).then(Text::math("]"))),
            (Hole::Rec(_), _) => Some(Text::prose(" without the exports")),
            _ => None,
        };
        let rule = frame_rule(self.program, frame, transition.finishes(self.program, depth + 1));
        let inner = environment + u64::from(change.is_some());
        let side = change.map(|change| {
            indexed("ρ", inner).then(Text::math(" = ")).then(indexed("ρ", environment)).then(change)
        });
        let span = Some(self.program.span(frame.node));
        Inference {
            side: side.unwrap_or_default(),
            span,
            ..Inference::new(rule, conclusion, above(depth + 1, inner))
        }
    }

    fn redex(&mut self, transition: &Transition, conclusion: Text, environment: u64) -> Inference<Goal> {
        let Transition { start, before, after } = transition;
        let step = after.last.as_ref().filter(|_| transition.completed() && after.failure.is_none());
        let mut inference = Inference::new(
            step.map_or("no rule".to_owned(), |step| step.axiom.rule()),
            conclusion,
            Vec::new(),
        );
        inference.span = before.redex_node().map(|node| self.program.span(node));
        inference.tone = if after.failure.is_some() { Tone::Bad } else { Tone::Plain };
        match &before.focus {
            Focus::Parallel(_, sides) if before.moves_both_sides() => {
                inference.rule = "Parallel or".to_owned();
                let mut store = start.store.clone();
                for side in &sides.0 {
                    let mut side_start = start.part(side.clone());
                    side_start.store = store.clone();
                    let side_end = self.advanced(&side_start);
                    if side_end.failure.is_none() {
                        store = side_end.store.clone();
                    }
                    inference.premises.push(Goal::of(side_start, side_end, environment, false));
                }
                return inference;
            }
            Focus::Phrase(node, _) => {
                if let Phrase::Assign(_, premise)
                | Phrase::If(Sort::Command, premise, ..)
                | Phrase::While(premise, _) = self.program[*node]
                {
                    let start =
                        start.part(Thread::new(Focus::of(self.program, premise), before.environment.clone()));
                    inference.premises.push(Goal::Evaluation {
                        start: Box::new(start),
                        until: u64::MAX,
                        environment,
                    });
                }
            }
            _ => {}
        }
        if let Some(step) = step {
            inference.side = self.side_condition(transition, &step.axiom, environment);
        }
        inference
    }

    fn side_condition(&self, transition: &Transition, axiom: &Axiom, environment: u64) -> Text {
        let store = indexed("σ", transition.after.store.version);
        let written =
            transition.before.redex_node().map(|node| self.printer.written(node)).unwrap_or_default();
        let applied = |function: Text, argument: Text, result: String| {
            function.then(Text::math("(")).then(argument).then(Text::math(") = ")).then(Text::code(result))
        };
        let place = |location| match self.shows_environment {
            true => self.printer.location(location),
            false => self.printer.setup.location_name(location),
        };
        match axiom {
            Axiom::Identifier(value, None) => applied(indexed("ρ", environment), written, value.brief()),
            Axiom::Identifier(value, Some(location)) => {
                let contents = applied(store, Text::code(place(*location)), value.brief());
                match self.shows_environment {
                    true => applied(indexed("ρ", environment), written, place(*location))
                        .then(Text::math(", "))
                        .then(contents),
                    false => contents,
                }
            }
            Axiom::Assignment(location, value) if matches!(transition.after.store.cell(*location), crate::rules::Cell::Holding(held) if held == value) => {
                applied(store, Text::code(place(*location)), value.brief())
            }
            _ => Text::default(),
        }
    }

    /// The machine after one more transition, or as far into it as there are steps to spare.
    fn advanced(&mut self, start: &Rules) -> Rules {
        let mut machine = start.clone();
        let mut allowed = STEPS_PER_PREMISE.min(self.steps_left);
        while !machine.ended() && machine.transitions == start.transitions && allowed > 0 {
            machine.step();
            allowed -= 1;
            self.steps_left -= 1;
        }
        machine
    }

    fn evaluation(&mut self, start: Rules, until: u64, environment: u64) -> Inference<Goal> {
        let mut run = Checkpoints::new(start.clone());
        let floor = self.steps_left.saturating_sub(STEPS_PER_PREMISE);
        while !run.end.ended() && run.end.transitions < until && self.steps_left > floor {
            run.end.step();
            self.steps_left -= 1;
            if run.end.failure.is_none() {
                run.note(MOST_PREMISES);
            }
        }
        let Checkpoints { mut kept, spacing, end } = run;
        let arrived = end.failure.is_none() && (end.ended() || end.transitions == until);
        if arrived {
            kept.pop_if(|last| last.transitions == end.transitions);
        }
        let to = match &end.failure {
            _ if arrived => self.configuration(&end, &end.thread, 0, None),
            Some(failure) => Text::prose(&format!("{} error", failure.kind.name())),
            None => Text::math("⋯"),
        };
        let conclusion =
            self.judgement(environment, self.configuration(&start, &start.thread, 0, None), " →* ", to);
        let ends = kept.iter().skip(1).chain([&end]);
        let premises = kept.iter().zip(ends).map(|(from, to)| match spacing {
            1 => Goal::of(from.clone(), to.clone(), environment, true),
            _ => Goal::Evaluation {
                start: Box::new(from.clone()),
                until: until.min(from.transitions + spacing),
                environment,
            },
        });
        let steps = words::count((end.transitions - start.transitions) as usize, "step");
        let rule = if arrived || end.failure.is_some() { steps } else { format!("over {steps}") };
        let tone = if end.failure.is_some() { Tone::Bad } else { Tone::Plain };
        Inference { folded: true, tone, ..Inference::new(rule, conclusion, premises.collect()) }
    }
}

/// The rule that lets the frame's phrase move when the part in its hole does, or finishes.
fn frame_rule(program: &Program, frame: &Frame, finished: bool) -> String {
    let scope = match frame.sort(program) {
        Sort::Expression => "Let",
        Sort::Command => "Block",
        Sort::Declaration => "Private",
    };
    let construct = match (&frame.hole, &program[frame.node]) {
        (Hole::RightFirst, _) => return "Or right".to_owned(),
        (Hole::Instance, _) => return "Path".to_owned(),
        (Hole::Actual(_), _) => "Simple",
        (Hole::Iteration, _) | (_, Phrase::Composition(..)) => "Composition",
        (_, Phrase::Binary(operator, ..)) => operator.rule(),
        (_, Phrase::Compound(joint, ..)) => joint.rule(),
        (_, Phrase::Not(_)) => "Negation",
        (_, Phrase::If(..)) => "Conditional",
        (_, Phrase::Result(..)) => "Result",
        (_, Phrase::Module(..)) => "Module",
        (_, Phrase::Rec(_)) => "Recursion",
        (_, Phrase::Initial(..)) => "Initial",
        _ => scope,
    };
    let second =
        matches!(frame.hole, Hole::Second(_) | Hole::Formals(..) | Hole::Unwound(_) | Hole::Captured(_));
    format!("{construct} {}", 1 + u8::from(second) + u8::from(finished))
}
