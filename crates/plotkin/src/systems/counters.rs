//! Three-counter machines.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use semlab_base::view::{Action, Block, Edge, Graph, Node, NodeShape, Text, Tone};
use semlab_base::{Budget, Diagnostic, ErrorKind, Result, Span, limits};

use super::lines::{Line, mistake, once};
use super::walk::{Taken, Walk, drawn};
use crate::ast::Operator;
use crate::constant::Constant;

const COUNTERS: [&str; 3] = ["I", "J", "K"];
const ZERO: Constant = Constant::Small(0);

pub struct Counters {
    /// By line number.
    program: IndexMap<u64, (Instruction, Span), FxBuildHasher>,
    input: Constant,
    heading: Span,
}

/// A counter and the numbers of the lines to go to.
#[derive(Clone, Copy)]
enum Instruction {
    Increment(usize, u64),
    Decrement(usize, u64),
    Zero(usize, u64, u64),
    Stop,
}

#[derive(Clone)]
pub struct Counting {
    machine: Rc<Counters>,
    line: u64,
    counters: [Constant; 3],
    previous: Option<u64>,
}

impl Counters {
    pub fn read(heading: Span, lines: &[Line]) -> Result<Self> {
        let (mut program, mut input) = (IndexMap::default(), None);
        for line in lines {
            let digits = |text: &str| text.bytes().all(|digit| digit.is_ascii_digit());
            let number = |text: &str| {
                text.parse()
                    .ok()
                    .filter(|_| digits(text))
                    .ok_or_else(|| line.mistake("Instructions go by number, as in `2: inc J : 3`."))
            };
            let counter = |text: &str| {
                COUNTERS
                    .iter()
                    .position(|name| *name == text)
                    .ok_or_else(|| line.mistake("The counters are `I`, `J` and `K`."))
            };
            let (label, instruction) = match line.texts()[..] {
                ["input", text] if digits(text) => {
                    limits::NUMBER.check(text.len() * 10 / 3).map_err(|error| error.at(line.span))?;
                    once(&mut input, Constant::number(text.parse().unwrap_or_default()), line, "input")?;
                    continue;
                }
                ["input", ..] => return Err(line.mistake("The input is one natural number.")),
                [label, ":", "inc", name, ":", next] => {
                    (label, Instruction::Increment(counter(name)?, number(next)?))
                }
                [label, ":", "dec", name, ":", next] => {
                    (label, Instruction::Decrement(counter(name)?, number(next)?))
                }
                [label, ":", "zero", name, ":", yes, "/", no] => {
                    (label, Instruction::Zero(counter(name)?, number(yes)?, number(no)?))
                }
                [label, ":", "stop"] => (label, Instruction::Stop),
                _ => {
                    let hint = "The lines are like `1: zero I : 4/2`, `2: dec I : 3`, `3: inc J : 1`, `4: stop` and `input 3`.";
                    return Err(line.mistake("This is not an instruction.").hint(hint));
                }
            };
            if let Some((_, first)) = program.insert(number(label)?, (instruction, line.span)) {
                return Err(line
                    .mistake(format!("There is already an instruction {label}."))
                    .label(first, "the first one"));
            }
        }
        if program.is_empty() {
            return Err(mistake(heading, "The machine has no instructions.")
                .hint("It begins at instruction 1, as in `1: stop`."));
        }
        Ok(Self { program, input: input.map_or(ZERO, |(input, _)| input), heading })
    }

    pub fn start(self) -> Counting {
        Counting {
            counters: [self.input.clone(), ZERO, ZERO],
            machine: Rc::new(self),
            line: 1,
            previous: None,
        }
    }
}

impl Counting {
    fn instruction(&self, line: u64) -> Option<(Instruction, Span)> {
        self.machine.program.get(&line).copied()
    }

    fn execute(&mut self, budget: &mut Budget) -> Result<()> {
        let Some((instruction, span)) = self.instruction(self.line) else { return Ok(()) };
        let mut change = |counter: usize, operator| {
            let changed = self.counters[counter].operate(operator, &Constant::Small(1), budget)?;
            self.counters[counter] = changed.ok_or_else(|| {
                let message = format!(
                    "Counter {} is 0, so the run is stuck. The rule for `dec` needs a counter above 0.",
                    COUNTERS[counter]
                );
                Diagnostic::new(ErrorKind::Runtime, span, message)
            })?;
            Ok::<_, Diagnostic>(())
        };
        let next = match instruction {
            Instruction::Increment(counter, next) => change(counter, Operator::Plus).map(|()| next)?,
            Instruction::Decrement(counter, next) => change(counter, Operator::Minus).map(|()| next)?,
            Instruction::Zero(counter, yes, _) if self.counters[counter] == ZERO => yes,
            Instruction::Zero(_, _, no) => no,
            Instruction::Stop => return Ok(()),
        };
        self.previous = Some(std::mem::replace(&mut self.line, next));
        Ok(())
    }
}

impl Walk for Counting {
    fn fork(&self) -> Box<dyn Walk> {
        Box::new(self.clone())
    }

    fn outcome(&self) -> Option<Result<String>> {
        let [input, result, scratch] = &self.counters;
        let (span, message) = match self.instruction(self.line) {
            Some((Instruction::Stop, _)) if *input == ZERO && *scratch == ZERO => {
                return Some(Ok(result.to_string()));
            }
            Some((Instruction::Stop, span)) => (
                span,
                format!(
                    "The machine stops with I = {} and K = {}, but a result needs both to be 0.",
                    input.brief(),
                    scratch.brief()
                ),
            ),
            Some(_) => return None,
            None => {
                let jump = self
                    .previous
                    .and_then(|line| self.instruction(line))
                    .map_or(self.machine.heading, |(_, span)| span);
                (jump, format!("The machine goes to instruction {}, and there is none.", self.line))
            }
        };
        Some(Err(Diagnostic::new(ErrorKind::Runtime, span, message)))
    }

    fn follow(&mut self, budget: &mut Budget) -> Result<()> {
        self.execute(budget)
    }

    fn moves(&self) -> Vec<String> {
        Vec::new()
    }

    fn take(&mut self, _index: usize) {}

    fn standing(&self) -> Option<(Tone, String)> {
        Some((Tone::Muted, "A counter machine never has a choice. Follow it in Steps.".to_owned()))
    }

    fn last(&self) -> Option<Taken> {
        let (instruction, span) = self.instruction(self.previous?)?;
        let (rule, counter, verb) = match instruction {
            Instruction::Increment(counter, _) => ("Increment", counter, "goes up to"),
            Instruction::Decrement(counter, _) => ("Decrement", counter, "goes down to"),
            Instruction::Zero(counter, ..) => ("Test", counter, "is"),
            Instruction::Stop => return None,
        };
        let sentence = format!(
            "{} {verb} {}, and instruction {} is next.",
            COUNTERS[counter],
            self.counters[counter].brief(),
            self.line
        );
        Some(Taken { rule, sentence, span: Some(span) })
    }

    fn configuration(&self) -> Text {
        let [input, result, scratch] = self.counters.each_ref().map(Constant::brief);
        Text::math("⟨")
            .then(Text::code(format!("instruction {}, I = {input}, J = {result}, K = {scratch}", self.line)))
            .then(Text::math("⟩"))
    }

    fn picture(&self, _choose: &dyn Fn(usize) -> Option<Action>) -> Vec<Block> {
        let mut graph = Graph { label: "The program".to_owned(), ..Graph::default() };
        for (from, (&line, &(instruction, _))) in self.machine.program.iter().enumerate() {
            let (label, jumps) = match instruction {
                Instruction::Increment(counter, next) => {
                    (format!("inc {}", COUNTERS[counter]), vec![(next, "")])
                }
                Instruction::Decrement(counter, next) => {
                    (format!("dec {}", COUNTERS[counter]), vec![(next, "")])
                }
                Instruction::Zero(counter, yes, no) => {
                    (format!("{} = 0?", COUNTERS[counter]), vec![(yes, "yes"), (no, "no")])
                }
                Instruction::Stop => ("stop".to_owned(), Vec::new()),
            };
            let tone = |current: bool| if current { Tone::Focus } else { Tone::Plain };
            let label = format!("{line}: {label}");
            graph.nodes.push(Node {
                label,
                shape: NodeShape::Box,
                tone: tone(line == self.line),
                start: line == 1,
                ..Node::default()
            });
            graph.edges.extend(jumps.into_iter().filter_map(|(next, label)| {
                let tone = tone(self.previous == Some(line) && next == self.line);
                Some(Edge {
                    from,
                    to: self.machine.program.get_index_of(&next)?,
                    label: label.to_owned(),
                    tone,
                })
            }));
        }
        vec![drawn(graph)]
    }
}
