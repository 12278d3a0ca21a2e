//! The rules as a `Machine`: one step is one axiom, also inside a premise, so that every read and
//! write has a step of its own.

use std::collections::BTreeSet;

use semlab_base::stepper::{Event, Machine, Scene};
use semlab_base::view::{Block, Column, Diagram, Record, Shape, Slot, State, Text, Tone};
use semlab_base::{Answer, Diagnostic, Span, words};

use crate::ast::{Joint, Sort};
use crate::rules::{Axiom, Bindings, Cell, Denoted, Focus, Hole, Location, Rules, Step, Terminal};
use crate::show::Printer;

const ROOM: usize = 24;
const MOST_NAMES: usize = 12;
/// How far out to look for the command whose premise is being evaluated.
const PREMISE_SEARCH: usize = 100_000;

impl Machine for Rules {
    fn fork(&self) -> Box<dyn Machine> {
        Box::new(self.clone())
    }

    fn step(&mut self) {
        Rules::step(self);
    }

    fn ended(&self) -> bool {
        Rules::ended(self)
    }

    fn answer(&self) -> Answer {
        Rules::answer(self)
    }

    fn focus(&self) -> Option<Span> {
        match &self.failure {
            Some(failure) => failure.span,
            None => self.last.as_ref().map(|step| self.setup.program.span(step.node)),
        }
    }

    fn depth(&self) -> usize {
        let threads = self.forks.top().map(|fork| &fork.parent).into_iter().chain([&self.thread]);
        threads.map(|thread| (thread.premises + thread.calls) as usize).sum::<usize>() + self.forks.len()
    }

    fn event(&self) -> Option<Event> {
        Rules::event(self)
    }

    fn scene(&self, _state: &State) -> Scene {
        let printer = Printer::new(&self.setup, ROOM);
        let (rule, sentence) = match (&self.failure, &self.last) {
            (Some(_), _) => ("Stuck".to_owned(), "No rule applies.".to_owned()),
            (None, Some(step)) => (step.axiom.rule(), sentence(&printer, step)),
            (None, None) => (
                "Start".to_owned(),
                "The initial configuration. Each step here is one axiom, also inside a premise.".to_owned(),
            ),
        };
        let mut blocks = phrase(self, &printer);
        blocks.extend(diagram(self, &printer).map(Block::Diagram));
        Scene { rule, sentence: sentence.into(), blocks }
    }

    fn work_left(&self) -> u64 {
        self.budget.work_left()
    }

    fn circumstance(&self) -> Option<String> {
        self.circle()
    }
}

/// Where the step belongs, and the phrase that it leaves with the new part marked.
fn phrase(machine: &Rules, printer: &Printer<'_>) -> Vec<Block> {
    let Rules { thread, store, setup, .. } = machine;
    let premise = thread
        .context
        .iter()
        .take(PREMISE_SEARCH)
        .enumerate()
        .find(|(_, frame)| matches!(frame.hole, Hole::Premise(_)));
    let from = premise.map_or(0, |(inside, _)| thread.context.len() - inside);
    let next = words::grouped(machine.transitions + 1);
    let place = match (&machine.last, premise, machine.forks.top()) {
        (_, Some((_, frame)), _) => {
            format!(
                "Within transition {next}: the premise of `{}` has come to",
                setup.program.quote(setup.program.span(frame.node))
            )
        }
        (_, _, Some(fork)) => {
            format!("Within transition {next}: the {} side of a parallel `or` is now", fork.side().name())
        }
        (Some(step), ..) if step.whole => {
            format!("After transition {} the phrase is", words::grouped(machine.transitions))
        }
        _ => "The phrase is".to_owned(),
    };
    if let Some(Terminal::Store) = thread.terminal() {
        let count = words::count(machine.transitions as usize, "transition");
        return vec![Block::toned(Tone::Muted, format!("After {count} only the store is left."))];
    }
    let marked = match (&machine.failure, &machine.last) {
        (Some(_), _) => Some(thread.redex_depth()),
        (_, Some(step)) if !step.sideways && !matches!(step.axiom, Axiom::Assignment(..)) => {
            Some(step.landing)
        }
        _ => None,
    };
    vec![Block::toned(Tone::Muted, place), Block::Code { text: printer.thread(thread, store, from, marked) }]
}

pub fn sentence(printer: &Printer<'_>, step: &Step) -> String {
    let program = &printer.setup.program;
    let source = program.quote(program.span(step.node));
    let truth = |truth: &bool| if *truth { "tt" } else { "ff" };
    match &step.axiom {
        Axiom::Identifier(value, None) => format!("`{source}` is bound to `{}`.", value.brief()),
        Axiom::Identifier(value, Some(location)) => {
            format!(
                "`{source}` is bound to `{}`, which holds `{}`.",
                printer.location(*location),
                value.brief()
            )
        }
        Axiom::Substitute => format!("`{source}` gives way to the expression that it is bound to."),
        Axiom::Operation(operator, [left, right, result]) => {
            format!("`{} {} {}` is `{}`.", left.brief(), operator.sign(), right.brief(), result.brief())
        }
        Axiom::ShortOr(side, true) => {
            format!("The {} side is `tt`, so the other is not needed.", side.name())
        }
        Axiom::ShortOr(side, false) => format!("The {} side is `ff`, so the other decides.", side.name()),
        Axiom::Waits(side, why) => {
            let fact = why.message.split(", so the run").next().unwrap_or_default();
            format!("The {} side cannot move and waits. {fact}.", side.name())
        }
        Axiom::Negation(operand) => format!("`~{}` is `{}`.", truth(operand), truth(&!operand)),
        Axiom::Conditional(_, condition) => {
            format!(
                "The condition is `{}`, so the `{}` branch is next.",
                truth(condition),
                if *condition { "then" } else { "else" }
            )
        }
        Axiom::Let => "The body of a `let` is a constant, so its environment is dropped.".to_owned(),
        Axiom::Nil(Sort::Command) => "`nil` finishes and changes nothing.".to_owned(),
        Axiom::Nil(_) => "`nil` declares nothing.".to_owned(),
        Axiom::Assignment(location, value) => {
            format!("`{source}` puts `{}` in `{}`.", value.brief(), printer.location(*location))
        }
        Axiom::While(true) => {
            "The condition is `tt`, so the body is next, and then the loop again.".to_owned()
        }
        Axiom::While(false) => "The condition is `ff`, so the loop finishes.".to_owned(),
        Axiom::Dispose(location) => format!("`{}` leaves the store.", printer.location(*location)),
        Axiom::Actual(Denoted::Suspended(..)) => {
            format!("`{source}` is passed unevaluated, with the meanings of its names.")
        }
        Axiom::Actual(passed) => {
            format!("`{source}` is passed as `{}`.", printer.denoted(passed).text.plain())
        }
        Axiom::Bind(bindings) => {
            format!("The formals are bound: `{}`.", printer.environment(bindings).text.plain())
        }
        Axiom::Alias(location) => {
            format!("`{source}` gives `{}` a second name.", printer.location(*location))
        }
        Axiom::Compound(Joint::Sequential) => "Two environments become one; the second wins.".to_owned(),
        Axiom::Compound(Joint::Simultaneous) => "Two environments become one.".to_owned(),
        Axiom::Compound(Joint::Private) => "The private environment is dropped.".to_owned(),
        Axiom::Abstraction(sort) if printer.setup.settings.dynamic_scoping => {
            format!("The {} is declared, and keeps no environment.", sort.abstraction())
        }
        Axiom::Abstraction(sort) => {
            format!("The {} is declared, with the present meanings of its free names.", sort.abstraction())
        }
        Axiom::Module => "The environment becomes a module.".to_owned(),
        Axiom::Rec => "The declarations of the `rec` can now see one another.".to_owned(),
        Axiom::Unwind => "The `rec` around the body is unwound once more.".to_owned(),
        Axiom::Call => {
            format!("`{source}` becomes its body, under `formals = actuals`. No actual has moved yet.")
        }
    }
}

/// The first names of an environment; the locations that they denote are added to `locations`.
fn slots(
    machine: &Rules,
    printer: &Printer<'_>,
    names: &Bindings,
    locations: &mut BTreeSet<Location>,
) -> Vec<Slot> {
    let mut names: Vec<_> = names.iter().take(MOST_NAMES).collect();
    names.sort_unstable_by_key(|(symbol, _)| machine.setup.program.name(*symbol));
    let mut slots = Vec::new();
    for (symbol, binding) in names {
        let export = match binding.denoted {
            Denoted::Recursive(note) => machine.store.exports(note).and_then(|exports| exports.get(symbol)),
            _ => None,
        };
        match machine.store.kept(&export.unwrap_or(binding).denoted) {
            Denoted::Nothing => {}
            Denoted::Location(location) => {
                locations.insert(*location);
                slots.push(Slot::arrow(printer.name(symbol), format!("cell{}", location.0)));
            }
            other => {
                let value = words::shortened(&printer.denoted(other).text.plain(), 40);
                slots.push(Slot::value(printer.name(symbol), value));
            }
        }
    }
    slots
}

fn diagram(machine: &Rules, printer: &Printer<'_>) -> Option<Diagram> {
    let Rules { thread, store, .. } = machine;
    let mut locations: BTreeSet<_> = printer.visible_locations(thread, MOST_NAMES).into_iter().collect();
    if let Some(Step { axiom: Axiom::Assignment(location, _), .. }) = machine.last {
        locations.insert(location);
    }
    let in_scope = slots(machine, printer, &thread.environment.names, &mut locations);
    let mut records = vec![Record { current: true, ..Record::new("environment", "ρ", in_scope) }];
    if let Focus::Terminal(Terminal::Environment(declared)) = &thread.focus {
        records.push(Record::new(
            "declared",
            "just declared",
            slots(machine, printer, declared, &mut locations),
        ));
    }
    records.retain(|record| !record.slots.is_empty());
    let cell = |location| {
        let (shape, contents) = match store.cell(location) {
            Cell::Holding(value) => (Shape::Box, value.brief()),
            Cell::Empty(_) => (Shape::Dashed, "no value yet".to_owned()),
            Cell::Disposed => (Shape::Dashed, "disposed".to_owned()),
        };
        let slots = vec![Slot::value("", contents)];
        Record { shape, ..Record::new(format!("cell{}", location.0), printer.location(location), slots) }
    };
    let mut columns = Vec::new();
    if !records.is_empty() {
        columns.push(Column { title: "Environment".to_owned(), records });
    }
    if !locations.is_empty() {
        columns
            .push(Column { title: "Store".to_owned(), records: locations.into_iter().map(cell).collect() });
    }
    let more = thread.environment.names.len().saturating_sub(MOST_NAMES);
    let omitted = (more > 0).then(|| format!("{} not shown", words::count(more, "more name")));
    (!columns.is_empty()).then(|| Diagram { label: "Environment and store".to_owned(), columns, omitted })
}

/// A program that the static rules refuse. It fails at its first step, so that it can still be
/// set beside a run that they allow.
#[derive(Clone)]
pub struct Refused {
    pub fault: Diagnostic,
    pub tried: bool,
}

impl Machine for Refused {
    fn fork(&self) -> Box<dyn Machine> {
        Box::new(self.clone())
    }

    fn step(&mut self) {
        self.tried = true;
    }

    fn ended(&self) -> bool {
        self.tried
    }

    fn answer(&self) -> Answer {
        Answer { steps: Some(0), ..self.fault.clone().into() }
    }

    fn focus(&self) -> Option<Span> {
        self.fault.span
    }

    fn depth(&self) -> usize {
        0
    }

    fn event(&self) -> Option<Event> {
        None
    }

    fn scene(&self, _state: &State) -> Scene {
        let sentence = Text::prose(
            "The program has no type, so it does not start. Set Type checking to `dynamic` to run it until it is stuck.",
        );
        Scene { rule: "Static check".to_owned(), sentence, blocks: Vec::new() }
    }

    fn work_left(&self) -> u64 {
        0
    }

    fn circumstance(&self) -> Option<String> {
        Some("in the check that comes before the run".to_owned())
    }
}
