//! The fast path of job `run`: names are resolved ahead of time and the program is compiled to a
//! register bytecode. Property tests hold its answers equal to the reference machine's.

mod analysis;
mod compile;
mod environment;
mod heap;
mod instruction;
mod interpreter;
mod unusual;
mod word;

use std::rc::Rc;

use semlab_base::{Answer, Budget, Query, Result, limits, pause};

use self::analysis::Analysis;
use self::environment::Shape;
use self::heap::Heap;
use self::instruction::{HALT, PRELUDE, Site};
use self::interpreter::{Handler, Interpreter, Stop};
use self::word::{Tag, Word};
use crate::ast::{ExprKind, Program};
use crate::settings::Settings;
use crate::{machine, runtime};

pub const DEFAULT_BUDGET: u64 = 10_000_000;

/// The inner loop stops after this many calls and loop rounds, or this much work.
const SLICE_FUEL: u64 = 4_096;
const SLICE_WORK: i32 = 200_000;
/// A run pauses after this much work, counting each call and loop round as `WORK_PER_FUEL`.
const PAUSE_WORK: u64 = 2_000_000;
const WORK_PER_FUEL: u64 = 30;
const WORK_PER_COLLECTED_WORD: u64 = 8;
/// The stack grows by this many words at a time.
const STACK_STEP: usize = 1 << 12;

pub async fn run(program: Rc<Program>, query: &Query) -> Result<Answer> {
    if let Some(mut run) = Run::new(&program, query) {
        return run.finish().await;
    }
    // The reference machine is slower, so its default budget is smaller.
    let budget = if query.budget_is_default { machine::DEFAULT_BUDGET } else { query.budget };
    machine::run(program, &Query { budget, ..query.clone() }).await
}

/// Drives the interpreter: keeps its accounts, gives it memory, and steps in where it stops.
struct Run<'a> {
    program: &'a Program,
    settings: Settings,
    budget: Budget,
    /// Starts small, as the heap does.
    slice_fuel: u64,
    interpreter: Interpreter,
}

impl<'a> Run<'a> {
    /// `None` for threads, objects and what else is left to the reference machine.
    fn new(program: &'a Program, query: &Query) -> Option<Self> {
        if program.classes.iter().nth(1).is_some()
            || program
                .exprs
                .iter()
                .any(|expr| matches!(expr.kind, ExprKind::Spawn(_) | ExprKind::Object { .. }))
        {
            return None;
        }
        let settings = Settings::new(&query.options);
        let analysis = Analysis::new(program, settings);
        let mut heap = Heap::default();
        let code = compile::compile(program, &analysis, settings, &mut heap)?;
        let shape = Shape::new(analysis.slot_count());
        let stack = vec![Word::new(Tag::LINK, HALT, 0), shape.empty(&mut heap)];
        let mut interpreter = Interpreter {
            code,
            heap,
            shape,
            stack,
            handlers: Vec::new(),
            next: PRELUDE.len(),
            base: 0,
            fuel: 0,
            work: 0,
        };
        interpreter.stack.resize(interpreter.headroom(), Word::ZERO);
        Some(Self { program, settings, budget: query.new_budget(), slice_fuel: 0, interpreter })
    }

    async fn finish(&mut self) -> Result<Answer> {
        loop {
            let outcome =
                self.until_pause().map_err(|error| error.at(self.program[self.site().expr].span))?;
            if let Some(value) = outcome {
                return runtime::print(value, |value| self.interpreter.heap.look(value))
                    .map(Answer::of_value);
            }
            pause().await;
        }
    }

    fn until_pause(&mut self) -> Result<Option<Word>> {
        let (fuel_before, work_before) = (self.budget.left(), self.budget.work_left());
        while (fuel_before - self.budget.left()) * WORK_PER_FUEL + (work_before - self.budget.work_left())
            < PAUSE_WORK
        {
            self.slice_fuel = SLICE_FUEL.min(self.slice_fuel + self.slice_fuel / 4 + 1);
            let fuel = self.budget.left().min(self.slice_fuel);
            (self.interpreter.fuel, self.interpreter.work) = (fuel as u32, SLICE_WORK);
            let stop = self.interpreter.execute();
            self.budget.spend_many(fuel - u64::from(self.interpreter.fuel))?;
            self.budget.charge(SLICE_WORK.abs_diff(self.interpreter.work).into())?;
            if let Stop::Done(value) = stop {
                return Ok(Some(value));
            }
            if self.interpreter.heap.is_due() {
                self.collect()?;
            }
            match stop {
                Stop::OutOfFuel if self.budget.left() == 0 => return Err(self.budget.used_up()),
                Stop::OutOfStack => self.grow_stack()?,
                Stop::Unusual => self.unusual()?,
                _ => {}
            }
        }
        Ok(None)
    }

    fn site(&self) -> Site {
        self.interpreter.code.sites[self.interpreter.next]
    }

    fn grow_stack(&mut self) -> Result<()> {
        let length = self.interpreter.base + self.interpreter.headroom() + STACK_STEP;
        self.check_memory(length)?;
        self.interpreter.stack.resize(length, Word::ZERO);
        Ok(())
    }

    /// Dead registers are cleared, since their pointers would dangle afterwards.
    fn collect(&mut self) -> Result<()> {
        let (live, headroom) = (self.site().live as usize, self.interpreter.headroom());
        let Interpreter { heap, stack, code, base, .. } = &mut self.interpreter;
        stack.truncate(*base + live);
        let visited = heap.collect(stack, code);
        stack.resize(*base + headroom, Word::ZERO);
        self.budget.charge(visited as u64 * WORK_PER_COLLECTED_WORD + headroom as u64)?;
        self.check_memory(self.interpreter.stack.len())
    }

    /// A vector may take twice the room that it uses.
    fn check_memory(&self, stack_words: usize) -> Result<()> {
        let Interpreter { heap, handlers, .. } = &self.interpreter;
        let used = stack_words * size_of::<Word>() + handlers.len() * size_of::<Handler>();
        limits::MEMORY.check(heap.bytes().saturating_add(2 * used))
    }
}
