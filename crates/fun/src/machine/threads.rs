//! Threads, locks and the fair scheduler.
//!
//! A *move* is one step that interleaves and the silent steps after it, up to the thread's next
//! such step. A new thread's first silent steps belong to the move that spawned it. Between moves
//! the scheduler decides: by the reader's choice if there is one, else round robin.

use std::collections::BTreeMap;
use std::rc::Rc;

use semlab_base::number_ops::BitTest;
use semlab_base::{Diagnostic, IBig, Result, limits};

use super::Machine;
use super::data::{Content, Control, FrameKind, Ref, Thread, Value};
use super::rules::ONE;
use super::step::Rule;
use crate::ast::{ExprId, ExprKind, Program};
use crate::runtime::{self, Kind, fault};

/// The work of looking at one thread, and of finding a lock.
const SCHEDULING_WORK: u64 = 25;
const LOCK_WORK: u64 = 120;
/// A deadlock's message points at no more threads than this.
const MOST_LABELS: usize = 8;

/// The kind of a thread's next step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Next {
    /// Atomic with the step before it.
    Silent,
    /// Reads this name in this environment.
    Read(ExprId, Ref),
    Write,
    /// Reads this cell and writes another.
    CopyBack(Ref),
    Acquire(Value),
    Release(Value),
    /// Ends a round of a loop that takes no step that interleaves.
    Yield,
    Ended,
}

/// Why a thread cannot move.
#[derive(Clone, Copy, Debug)]
pub enum Wait {
    /// For the name at this place to get a value.
    Cell(ExprId),
    /// At this `acquire`.
    Lock { at: ExprId, lock: Value, holder: u32 },
}

/// The number of the thread that holds each lock.
#[derive(Clone, Default)]
pub struct Locks {
    pub holders: Rc<BTreeMap<IBig, u32>>,
    pub bytes: usize,
}

impl Locks {
    fn bytes_of(number: &IBig) -> usize {
        64 + number.bit_len() / 8
    }
}

/// `the main thread`, `thread 2`.
pub fn thread_name(number: u32) -> String {
    if number == 0 { "the main thread".to_owned() } else { format!("thread {number}") }
}

impl Machine {
    pub(super) fn spawn(&mut self, body: ExprId, env: Ref) -> Result<Rule> {
        limits::THREADS.check(self.threads.len() + 1)?;
        self.made.threads = self.made.threads.saturating_add(1);
        let context = self.context_within(self.last.at);
        self.threads.push(Thread { context, ..Thread::new(self.made.threads, Control::Evaluate(body, env)) });
        Ok(self.give(ONE, Rule::Spawn))
    }

    pub(super) fn acquire(&mut self, program: &Program, lock: Value) -> Result<Rule> {
        let number = self.lock_operand(program, lock)?;
        match self.locks.holders.get(&number) {
            Some(&holder) if holder == self.thread.number => {}
            // The scheduler lets a waiting thread run only when no other can move.
            Some(&holder) => return Err(self.deadlock(lock, holder)),
            None => {
                self.locks.bytes += Locks::bytes_of(&number);
                limits::MEMORY.check(self.locks.bytes)?;
                Rc::make_mut(&mut self.locks.holders).insert(number, self.thread.number);
            }
        }
        Ok(self.give(ONE, Rule::Acquire))
    }

    pub(super) fn release(&mut self, program: &Program, lock: Value) -> Result<Rule> {
        let number = self.lock_operand(program, lock)?;
        let held = self.locks.holders.get(&number) == Some(&self.thread.number);
        if held {
            self.locks.bytes -= Locks::bytes_of(&number);
            Rc::make_mut(&mut self.locks.holders).remove(&number);
        }
        Ok(self.give(ONE, Rule::Release(held)))
    }

    fn lock_operand(&mut self, program: &Program, lock: Value) -> Result<IBig> {
        let number =
            self.heap.lock_number(lock).ok_or_else(|| self.wrong_kind(program, 0, Kind::Lock, lock))?.clone();
        self.budget.charge(LOCK_WORK + Locks::bytes_of(&number) as u64)?;
        self.interleave();
        Ok(number)
    }

    /// A value has reached `stop`. The main thread's is the answer, and a child's is dropped.
    pub(super) fn stop(&mut self, value: Value) -> Result<Rule> {
        if self.thread.is_main() {
            self.ending = Some(Rc::new(Ok(runtime::print(value, |value| self.heap.look(value))?)));
        }
        self.thread.control = Control::Ended;
        Ok(Rule::Stop)
    }

    /// The running thread takes a step that interleaves, and so has had its turn.
    #[inline]
    pub(super) fn interleave(&mut self) {
        (self.thread.idle, self.turn) = (false, self.running + 1);
    }

    /// A whole round without a step that interleaves costs the thread its turn.
    #[inline]
    pub(super) fn end_round(&mut self) {
        if std::mem::replace(&mut self.thread.idle, true) {
            self.turn = self.running + 1;
        }
    }

    #[inline]
    pub fn next(&self, thread: &Thread) -> Next {
        match thread.control {
            Control::Evaluate(at, env) if matches!(self.program[at].kind, ExprKind::Name(_)) => {
                Next::Read(at, env)
            }
            Control::Evaluate(..) => Next::Silent,
            Control::Return(value) => {
                match self.heap.frame(thread.continuation).map(|frame| (frame.kind, frame.held)) {
                    Some((FrameKind::Set | FrameKind::Remember, _)) => Next::Write,
                    Some((FrameKind::CopyBack, cell)) => Next::CopyBack(cell),
                    Some((FrameKind::Acquire, _)) if matches!(value, Value::Lock(_)) => Next::Acquire(value),
                    Some((FrameKind::Release, _)) if matches!(value, Value::Lock(_)) => Next::Release(value),
                    Some((FrameKind::WhileBody, _)) if thread.idle => Next::Yield,
                    _ => Next::Silent,
                }
            }
            Control::Ended => Next::Ended,
        }
    }

    pub fn wait(&self, thread: &Thread) -> Option<Wait> {
        match self.next(thread) {
            Next::Read(at, env) => {
                (self.content(self.named_place(at, env)?) == Content::Empty).then_some(Wait::Cell(at))
            }
            Next::Acquire(lock) => {
                let holder = *self.locks.holders.get(self.heap.lock_number(lock)?)?;
                let at = self.heap.frame(thread.continuation)?.at;
                (holder != thread.number).then_some(Wait::Lock { at, lock, holder })
            }
            _ => None,
        }
    }

    /// The threads that have not ended, in order of creation.
    pub fn live_threads(&self) -> impl Iterator<Item = &Thread> {
        let threads = self.threads.iter().enumerate();
        let current =
            threads.map(|(position, parked)| if position == self.running { &self.thread } else { parked });
        current.filter(|thread| thread.control != Control::Ended)
    }

    /// No thread is in the middle of a move, so the next step is the scheduler's decision.
    pub fn between_moves(&self) -> bool {
        let mut unsettled = self.threads[self.settled..].iter().chain([&self.thread]);
        unsettled.all(|thread| self.next(thread) != Next::Silent)
    }

    /// The thread that round robin moves next; the main one, to fail, if none can move.
    pub fn fair_choice(&self) -> u32 {
        self.thread_at(self.round_robin().0).number
    }

    fn thread_at(&self, position: usize) -> &Thread {
        if position == self.running { &self.thread } else { &self.threads[position] }
    }

    fn can_move(&self, position: usize) -> bool {
        let thread = self.thread_at(position);
        thread.control != Control::Ended && self.wait(thread).is_none()
    }

    /// A position, and how many threads were looked at.
    fn round_robin(&self) -> (usize, usize) {
        let count = self.threads.len();
        let order = (self.turn..count).chain(0..self.turn.min(count));
        order.zip(1..).find(|(position, _)| self.can_move(*position)).unwrap_or((0, count))
    }

    /// Makes `self.thread` the one that takes the next step.
    pub(super) fn schedule(&mut self) -> Result<()> {
        if self.next(&self.thread) == Next::Silent {
            return Ok(());
        }
        self.threads[self.running] = self.thread;
        if self.thread.control == Control::Ended {
            self.threads.remove(self.running);
            self.turn -= usize::from(self.running < self.turn);
            self.settled -= 1;
            self.switch_to(0);
            self.budget.charge(self.threads.len() as u64 * 2)?;
        }
        while self.settled < self.threads.len() {
            self.settled += 1;
            if self.next(&self.threads[self.settled - 1]) == Next::Silent {
                self.switch_to(self.settled - 1);
                return Ok(());
            }
        }
        let chosen = self
            .choices
            .get(&self.steps)
            .and_then(|number| self.threads.binary_search_by_key(number, |thread| thread.number).ok());
        let (position, looked_at) = chosen
            .filter(|position| self.can_move(*position))
            .map_or_else(|| self.round_robin(), |position| (position, 1));
        self.switch_to(position);
        let lock_work = self.locks.bytes / self.locks.holders.len().max(1) / 4;
        self.budget.charge((SCHEDULING_WORK + lock_work as u64) * looked_at as u64)
    }

    fn switch_to(&mut self, position: usize) {
        (self.running, self.thread) = (position, self.threads[position]);
    }

    /// "`<lock 2>`, which thread 1 holds".
    pub fn awaited(&self, wait: Wait) -> String {
        match wait {
            Wait::Cell(at) => format!("`{}` to get a value", self.quoted(at)),
            Wait::Lock { lock, holder, .. } => {
                format!("`{}`, {}", self.heap.brief(lock).text, self.holding(holder))
            }
        }
    }

    fn holding(&self, holder: u32) -> String {
        let alive = self.live_threads().any(|thread| thread.number == holder);
        format!("which {} {}", thread_name(holder), if alive { "holds" } else { "kept when it ended" })
    }

    fn deadlock(&self, lock: Value, holder: u32) -> Diagnostic {
        let children = self.live_threads().filter(|thread| !thread.is_main());
        let waits = children.filter_map(|thread| {
            let wait @ (Wait::Cell(at) | Wait::Lock { at, .. }) = self.wait(thread)?;
            Some((at, format!("{} waits for {}", thread_name(thread.number), self.awaited(wait))))
        });
        let others: Vec<_> = waits.take(MOST_LABELS).collect();
        fault::deadlock(&self.program, self.last.at, &self.heap.brief(lock), &self.holding(holder), &others)
    }
}
