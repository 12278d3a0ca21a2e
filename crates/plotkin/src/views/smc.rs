//! The SMC machine as a `Machine`, alone and beside the structural rules.

use semlab_base::stepper::{Event, Machine, Scene, Timeline, scene_at};
use semlab_base::view::{Block, Row, State, Style, Table, Text, Tone, View};
use semlab_base::{Answer, Budget, Query, Result, Span, words};

use super::{configuration, steps};
use crate::ast::{Phrase, Sort};
use crate::persistent::List;
use crate::rules::{Focus, Rules, Terminal, Thread};

use crate::setup::Setup;
use crate::show::Printer;
use crate::smc::{self, Control, Smc, Value};

const ROOM: usize = 6;
const MOST_ITEMS: usize = 8;

/// The SMC machine, and perhaps the rules keeping pace with it.
#[derive(Clone)]
pub struct Beside {
    pub smc: Smc,
    /// The rules now, and as they were after their last whole transition.
    pub rules: Option<[Rules; 2]>,
}

pub async fn view(query: &Query) -> Result<View> {
    let query = query.clone().with("or", "complete");
    let record = async {
        let setup = Setup::read(&query)?;
        smc::admit(&setup.program)?;
        setup.admit()?;

        // The SMC machine's budget ends the run.
        let rules = Rules::start(setup.clone(), Budget::new(u64::MAX));
        let beside =
            Beside { smc: Smc::start(setup, query.new_budget()), rules: Some([rules.clone(), rules]) };
        Ok(Timeline::record(Box::new(beside)).await)
    };
    let timeline = query.cached("smc", record).await?;
    let step = query.state.parse("step").unwrap_or(0).min(timeline.last);
    let mut view = scene_at(&timeline, step, &query.state).await;
    view.blocks.insert(0, Block::Stepper { key: "step", step, last: timeline.last, moves: false });
    Ok(view)
}

impl Machine for Beside {
    fn fork(&self) -> Box<dyn Machine> {
        Box::new(self.clone())
    }

    fn step(&mut self) {
        self.smc.step();
        if let Some([now, whole]) = &mut self.rules
            && self.smc.did_an_axiom()
            && self.smc.failure.is_none()
        {
            now.step();
            if now.transitions > whole.transitions {
                *whole = now.clone();
            }
        }
    }

    fn ended(&self) -> bool {
        self.smc.ended()
    }

    fn answer(&self) -> Answer {
        self.smc.answer()
    }

    fn focus(&self) -> Option<Span> {
        self.smc.last.map(|(Control::Phrase(node) | Control::Sign(node))| self.smc.setup.program.span(node))
    }

    fn depth(&self) -> usize {
        self.smc.control.len()
    }

    fn event(&self) -> Option<Event> {
        None
    }

    fn scene(&self, _state: &State) -> Scene {
        let printer = Printer::new(&self.smc.setup, ROOM);
        let (rule, sentence) = match self.smc.failure {
            Some(_) => ("Stuck", "The machine has no move.".to_owned()),
            None => explain(&self.smc),
        };
        let machine = Block::Table(registers(&self.smc, &printer));
        let blocks = match &self.rules {
            None => vec![machine],
            Some(rules) => {
                let left = Block::section(
                    format!("SMC machine: {}", words::count(self.smc.steps as usize, "step")),
                    vec![machine],
                );
                vec![Block::Columns { columns: vec![vec![left], vec![self.structural(rules, &printer)]] }]
            }
        };
        Scene { rule: rule.to_owned(), sentence: sentence.into(), blocks }
    }

    fn work_left(&self) -> u64 {
        self.smc.budget.work_left()
    }
}

impl Beside {
    fn structural(&self, [now, whole]: &[Rules; 2], printer: &Printer<'_>) -> Block {
        let mut blocks = vec![Block::Code { text: configuration(whole, 3 * ROOM) }];
        if now.thread.premises > 0 {
            let outside = now
                .thread
                .context
                .iter()
                .position(|frame| matches!(frame.hole, crate::rules::Hole::Premise(_)));
            let from = now.thread.context.len() - outside.unwrap_or(0);
            blocks.push(Block::paragraph(Text::prose("Its premise has come to ").then(printer.thread(
                &now.thread,
                &now.store,
                from,
                None,
            ))));
        }
        blocks.push(
            match now.last.as_ref().filter(|_| self.smc.did_an_axiom() && self.smc.failure.is_none()) {
                Some(step) => Block::paragraph(
                    Text::styled(Style::Strong, step.axiom.rule() + " ").then(steps::sentence(printer, step)),
                ),
                None if self.smc.last.is_none() => {
                    Block::toned(Tone::Muted, "The marked part is rewritten next.")
                }
                None => Block::toned(Tone::Muted, "The rules have no step for this one."),
            },
        );
        Block::section(
            format!("Structural rules: {}", words::count(whole.transitions as usize, "transition")),
            blocks,
        )
    }
}

fn registers(smc: &Smc, printer: &Printer<'_>) -> Table {
    let program = &smc.setup.program;
    let stack = stacked(&smc.stack, |value| match value {
        Value::Constant(constant) => Text::code(constant.brief()),
        Value::Phrase(node) => printer.written(*node),
        Value::Variable(node) => match &program[*node] {
            Phrase::Assign(variable, _) => Text::code(program.quote(variable.span)),
            _ => Text::default(),
        },
    });
    let control = stacked(&smc.control, |control| match *control {
        Control::Phrase(node) => printer.written(node),
        Control::Sign(node) => Text::styled(Style::Keyword, sign(&program[node])),
    });
    let nothing = Thread::new(Focus::Terminal(Terminal::Store), Default::default());
    let rows =
        [("Stack", stack), ("Memory", printer.store(&nothing, &smc.memory, None)), ("Control", control)];
    let rows = rows.map(|(name, contents)| Row::new([Text::styled(Style::Strong, name), contents]));
    Table::new("Stack, memory and control; tops on the left", &[], rows)
}

/// The top is on the left, and marked.
fn stacked<T>(list: &List<T>, show: impl Fn(&T) -> Text) -> Text {
    let mut items = list.iter().take(MOST_ITEMS).map(show);
    let Some(top) = items.next() else { return Text::prose("empty").tone(Tone::Muted) };
    let text = items.fold(top.tone(Tone::Focus), |text, item| text.then(Text::math("  ·  ")).then(item));
    match list.len().saturating_sub(MOST_ITEMS) {
        0 => text,
        more => text.then(format!(" and {} more", words::grouped(more as u64))),
    }
}

fn sign(phrase: &Phrase) -> &'static str {
    match phrase {
        Phrase::Binary(operator, ..) => operator.sign(),
        Phrase::Not(_) => "~",
        Phrase::Assign(..) => ":=",
        Phrase::If(..) => "if",
        _ => "while",
    }
}

fn explain(smc: &Smc) -> (&'static str, String) {
    let program = &smc.setup.program;
    let (rule, sentence) = match smc.last {
        None => ("Start", "The control holds the whole program."),
        Some(Control::Phrase(node)) => match &program[node] {
            Phrase::Constant(_) => ("Constant", "The constant goes on the stack."),
            Phrase::Path(_) => ("Variable", "The variable's value goes from the memory to the stack."),
            Phrase::Nil(Sort::Command) => ("Nil", "`nil` is dropped."),
            Phrase::Composition(..) => {
                ("Composition", "The two commands go on the control, the first on top.")
            }
            Phrase::Assign(..) => {
                ("Split", "The variable waits on the stack, and `:=` behind the expression.")
            }
            Phrase::If(..) => ("Split", "The branches wait on the stack, and `if` behind the condition."),
            Phrase::While(..) => {
                ("Split", "The condition and the body wait on the stack, and `while` behind the condition.")
            }
            phrase => {
                return ("Split", format!("`{}` waits on the control behind its operands.", sign(phrase)));
            }
        },
        Some(Control::Sign(node)) => match &program[node] {
            Phrase::Assign(..) => {
                ("Apply", "`:=` takes a value and a variable from the stack and updates the memory.")
            }
            Phrase::If(..) => {
                ("Apply", "`if` takes a truth value and two branches, and puts one on the control.")
            }
            Phrase::While(..) => (
                "Apply",
                "`while` takes a truth value; if it is `tt`, the body and the loop go on the control.",
            ),
            phrase => {
                return (
                    "Apply",
                    format!("`{}` replaces its operands on the stack by the result.", sign(phrase)),
                );
            }
        },
    };
    (rule, sentence.to_owned())
}
