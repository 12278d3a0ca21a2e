//! The inner loop. It does the common case of each instruction, and stops short of anything else.

use super::environment::Shape;
use super::heap::Heap;
use super::instruction::{
    CONTEXT, COPY_BACK, Code, FIRST_PARAMETER, Function, Instruction, LINK, Place, Register, SETTLE,
    SLIPPED_FRAME,
};
use super::word::{Tag, Word};
use crate::ast::Operator;

/// The work of forcing a thunk, with the instructions that no `Charge` in it covers.
const FORCING_WORK: i32 = 30;

pub struct Interpreter {
    pub code: Code,
    pub heap: Heap,
    pub shape: Shape,
    pub stack: Vec<Word>,
    pub handlers: Vec<Handler>,
    /// The next instruction, and the start of its frame.
    pub next: usize,
    pub base: usize,
    /// What is left of this slice's calls and loop rounds, and of its work.
    pub fuel: u32,
    pub work: i32,
}

/// A running `try`.
pub struct Handler {
    base: u32,
    thrown: Register,
    target: u32,
}

/// Why the instruction at `next` has not been executed.
pub enum Stop {
    Done(Word),
    OutOfFuel,
    OutOfWork,
    OutOfStack,
    /// It meets a big number, a unit or a fault.
    Unusual,
}

impl Interpreter {
    /// The stack that a frame must have ahead of it before it calls.
    pub fn headroom(&self) -> usize {
        2 * (self.code.largest_frame as usize + 2 * SLIPPED_FRAME)
    }

    /// False if no `try` is running.
    pub fn throw(&mut self, value: Word) -> bool {
        let Some(Handler { base, thrown, target }) = self.handlers.pop() else { return false };
        self.stack[(base + thrown) as usize] = value;
        (self.base, self.next) = (base as usize, target as usize);
        true
    }

    /// One function, so that its state stays in the processor's registers.
    #[inline(never)]
    pub fn execute(&mut self) -> Stop {
        let (headroom, shape) = (self.headroom(), self.shape);
        let (mut next, mut base, mut fuel) = (self.next, self.base, self.fuel);
        let (code, heap, stack) = (&self.code, &mut self.heap, self.stack.as_mut_slice());
        let (instructions, functions) = (code.instructions.as_slice(), code.functions.as_slice());
        let mut frame = &mut stack[base..];

        let stop = 'run: loop {
            macro_rules! get {
                ($register:expr) => {
                    frame[$register as usize]
                };
            }
            macro_rules! usually {
                ($option:expr) => {
                    match $option {
                        Some(result) => result,
                        None => break 'run Stop::Unusual,
                    }
                };
            }
            macro_rules! require {
                ($condition:expr, $stop:ident) => {
                    if !$condition {
                        break 'run Stop::$stop;
                    }
                };
            }
            macro_rules! jump {
                ($target:expr) => {{
                    next = $target as usize;
                    continue 'run;
                }};
            }
            macro_rules! jump_if {
                ($condition:expr, $target:expr) => {
                    if $condition {
                        jump!($target)
                    }
                };
            }
            macro_rules! move_frame {
                ($base:expr) => {{
                    base = $base;
                    frame = stack.get_mut(base..).unwrap_or_default();
                }};
            }
            macro_rules! give_back {
                ($value:expr) => {{
                    let value = $value;
                    let link = std::mem::replace(&mut get!(LINK), value);
                    move_frame!(base - link.address());
                    jump!(link.detail())
                }};
            }
            macro_rules! read {
                ($to:expr, $variable:expr, $tail:expr) => {{
                    let variable = $variable;
                    let content = if variable.is(Tag::CELL) { heap.field(variable, 0) } else { variable };
                    if content.is_value() {
                        get!($to) = content;
                    } else {
                        require!(content != Word::EMPTY, Unusual);
                        require!(frame.len() >= headroom, OutOfStack);
                        require!(self.work > 0, OutOfWork);
                        self.work -= FORCING_WORK;
                        let mut start = if $tail { 0 } else { $to as usize };
                        if !$tail {
                            frame[start] = Word::new(Tag::LINK, next + 1, start);
                        }
                        if content.is(Tag::NEED_THUNK) {
                            frame[start + 1] = variable;
                            start += SLIPPED_FRAME;
                            frame[start] = Word::new(Tag::LINK, SETTLE, SLIPPED_FRAME);
                        }
                        frame[start + CONTEXT as usize] = content;
                        move_frame!(base + start);
                        jump!(content.detail())
                    }
                }};
            }

            match instructions[next] {
                Instruction::Load { to, word } => get!(to) = word,
                Instruction::Move { to, from } => get!(to) = get!(from),

                Instruction::Add { to, left, right } => get!(to) = usually!(get!(left).plus(get!(right))),
                Instruction::Subtract { to, left, right } => {
                    get!(to) = usually!(get!(left).minus(get!(right)))
                }
                Instruction::Multiply { to, left, right } => {
                    get!(to) = usually!(get!(left).times(get!(right)))
                }
                Instruction::Divide { to, left, right } => {
                    get!(to) = usually!(get!(left).divided_by(get!(right)));
                }
                Instruction::AddLiteral { to, from, literal, .. } => {
                    get!(to) = usually!(get!(from).plus(Word::tiny(literal)));
                }
                Instruction::SubtractLiteral { to, from, literal } => {
                    get!(to) = usually!(get!(from).minus(Word::tiny(literal)));
                }
                Instruction::MultiplyLiteral { to, from, literal, .. } => {
                    get!(to) = usually!(get!(from).times(Word::tiny(literal)));
                }
                Instruction::Shift { to, from, places } => get!(to) = usually!(get!(from).shifted(places)),
                Instruction::Compare { to, left, right, orders } => {
                    get!(to) = Word::bool(usually!(get!(left).compared(get!(right), orders)));
                }
                Instruction::Cons { to, left, right } => {
                    require!(get!(right).is_list(), Unusual);
                    get!(to) = heap.allocate(Tag::PAIR, [get!(left), get!(right)]);
                }
                Instruction::Car { to, from } => {
                    require!(get!(from).is(Tag::PAIR), Unusual);
                    get!(to) = heap.field(get!(from), 0);
                }
                Instruction::Cdr { to, from } => {
                    require!(get!(from).is(Tag::PAIR), Unusual);
                    get!(to) = heap.field(get!(from), 1);
                }
                Instruction::List { to, first, count } => {
                    get!(to) = list(heap, &frame[first as usize..][..count as usize]);
                }
                Instruction::Unary { to, from, operator } => get!(to) = usually!(unary(operator, get!(from))),
                Instruction::Logic { to, left, right, operator } => {
                    let (left, right) = usually!(get!(left).as_bool().zip(get!(right).as_bool()));
                    get!(to) =
                        Word::bool(if operator == Operator::And { left & right } else { left | right });
                }

                Instruction::Jump { target } => jump!(target),
                Instruction::Branch { from, when, target } => {
                    jump_if!(usually!(get!(from).as_bool()) == when, target);
                }
                Instruction::BranchCompare { left, right, orders, when, target } => {
                    jump_if!(usually!(get!(left).compared(get!(right), orders)) == when, target);
                }
                Instruction::BranchLiteral { from, literal, orders, when, target } => {
                    jump_if!(usually!(get!(from).compared(Word::tiny(literal), orders)) == when, target);
                }
                Instruction::BranchEven { from, when, target } => {
                    jump_if!((usually!(get!(from).as_small()) & 1 == 0) == when, target);
                }
                Instruction::BranchNull { from, when, target } => {
                    require!(get!(from).is_list(), Unusual);
                    jump_if!(get!(from).is(Tag::NIL) == when, target);
                }
                Instruction::Round => {
                    require!(fuel > 0, OutOfFuel);
                    fuel -= 1;
                }
                Instruction::Charge { work } => {
                    require!(self.work > 0, OutOfWork);
                    self.work = self.work.saturating_sub_unsigned(work);
                }

                Instruction::MakeCell { at } => {
                    if !get!(at).is(Tag::CELL) {
                        get!(at) = heap.allocate(Tag::CELL, [get!(at)]);
                    }
                }
                Instruction::Store { cell, from } => heap.store(get!(cell), get!(from)),
                Instruction::Captured { to, index } => get!(to) = heap.field(get!(CONTEXT), index as usize),
                Instruction::Lookup { to, environment, slot } => {
                    let variable = shape.lookup(heap, get!(environment), slot);
                    require!(variable != Word::EMPTY, Unusual);
                    get!(to) = variable;
                }
                Instruction::Read { to, from, tail } => read!(to, get!(from), tail),
                Instruction::ReadCaptured { to, index, tail } => {
                    read!(to, heap.field(get!(CONTEXT), index as usize), tail);
                }
                Instruction::ReadDynamic { to, environment, slot, tail } => {
                    read!(to, shape.lookup(heap, get!(environment), slot), tail);
                }
                Instruction::Bind { at, slot, from } => {
                    get!(at) = shape.bind(heap, get!(at), slot, get!(from))
                }

                Instruction::Closure { to, function, .. } => {
                    let function = &functions[function as usize];
                    get!(to) = Word::new(Tag::CLOSURE, next + 1, capture(heap, frame, function));
                    jump!(function.end)
                }
                Instruction::Delay { to, function, by_need } => {
                    let function = &functions[function as usize];
                    let tag = if by_need { Tag::NEED_THUNK } else { Tag::NAME_THUNK };
                    let thunk = Word::new(tag, next + 1, capture(heap, frame, function));
                    get!(to) = heap.allocate(Tag::CELL, [thunk]);
                    jump!(function.end)
                }
                Instruction::CheckCallee { callee, arity } => {
                    require!(get!(callee).is(Tag::CLOSURE), Unusual);
                    let maker = &instructions[get!(callee).detail() - 1];
                    require!(
                        matches!(maker, Instruction::Closure { arity: own, .. } if *own == arity),
                        Unusual
                    );
                }
                Instruction::Call { frame: start, callee, context } => {
                    require!(fuel > 0, OutOfFuel);
                    require!(frame.len() >= headroom, OutOfStack);
                    fuel -= 1;
                    let (callee, context) = (get!(callee), get!(context));
                    move_frame!(base + start as usize);
                    get!(CONTEXT) = context;
                    get!(LINK) = Word::new(Tag::LINK, next + 1, start as usize);
                    jump!(callee.detail())
                }
                Instruction::TailCall { frame: start, callee, context, arity } => {
                    require!(fuel > 0, OutOfFuel);
                    // `Borrow` moves the frame up.
                    require!(frame.len() >= headroom, OutOfStack);
                    fuel -= 1;
                    let callee = get!(callee);
                    get!(CONTEXT) = get!(context);
                    for parameter in FIRST_PARAMETER..FIRST_PARAMETER + Register::from(arity) {
                        get!(parameter) = get!(start + parameter);
                    }
                    jump!(callee.detail())
                }
                Instruction::Return { from } => give_back!(get!(from)),

                Instruction::JumpUnlessMode { callee, index, modes, target } => {
                    let function = usually!(code.function_of(get!(callee)));
                    jump_if!(!function.modes[index as usize].meets(modes), target);
                }
                Instruction::JumpUnlessSmall { from, in_cell, target } => {
                    let kept = get!(from);
                    let content = if in_cell && kept.is(Tag::CELL) { heap.field(kept, 0) } else { kept };
                    jump_if!(!content.is_small(), target);
                }
                Instruction::JumpIfCell { from, target } => jump_if!(get!(from).is(Tag::CELL), target),
                Instruction::Memoise { at } => {
                    if get!(at).is(Tag::CELL) {
                        let thunk = heap.field(get!(at), 0);
                        heap.store(get!(at), Word::new(Tag::NEED_THUNK, thunk.detail(), thunk.address()));
                    }
                }
                Instruction::Lend { at } => {
                    let copy = heap.allocate(Tag::CELL, [get!(at)]);
                    get!(at) = heap.allocate(Tag::LOAN, [get!(at + 1), copy]);
                }
                Instruction::Borrow { arity } => {
                    if borrow(heap, frame, arity as usize) {
                        move_frame!(base + SLIPPED_FRAME);
                    }
                }

                Instruction::Try { thrown, target } => {
                    self.handlers.push(Handler { base: base as u32, thrown, target })
                }
                Instruction::EndTry => drop(self.handlers.pop()),

                Instruction::Halt => break Stop::Done(get!(LINK)),
                Instruction::Settle => {
                    heap.store(get!(CONTEXT), get!(SLIPPED_FRAME));
                    give_back!(get!(SLIPPED_FRAME))
                }
                Instruction::CopyBack => {
                    copy_back(heap, get!(CONTEXT));
                    give_back!(get!(SLIPPED_FRAME))
                }
                Instruction::General { .. }
                | Instruction::Throw { .. }
                | Instruction::Unbound
                | Instruction::NotAName { .. } => break Stop::Unusual,
            }
            next += 1;
        };
        (self.next, self.base, self.fuel) = (next, base, fuel);
        stop
    }
}

#[inline(never)]
fn unary(operator: Operator, operand: Word) -> Option<Word> {
    Some(Word::bool(match operator {
        Operator::Negate => return Word::ZERO.minus(operand),
        Operator::Not => !operand.as_bool()?,
        Operator::IsZero => operand.as_small()? == 0,
        Operator::IsEven => operand.as_small()? & 1 == 0,
        Operator::IsNull if operand.is_list() => operand.is(Tag::NIL),
        Operator::IsNumber => operand.is_small() || operand.is(Tag::NUMBER),
        _ => return None,
    }))
}

#[inline(never)]
fn list(heap: &mut Heap, items: &[Word]) -> Word {
    items.iter().rfold(Word::NIL, |rest, &item| heap.allocate(Tag::PAIR, [item, rest]))
}

/// Copies the variables that `function` captures, and gives their address.
#[inline(always)]
fn capture(heap: &mut Heap, frame: &[Word], function: &Function) -> usize {
    let address = heap.words.len();
    for &place in &function.captures {
        heap.words.push(match place {
            Place::Register(register) => frame[register as usize],
            Place::Captured(index) => heap.field(frame[CONTEXT as usize], index as usize),
        });
    }
    address
}

/// Gives each `value-result` parameter its cell. If there is one, slips a frame for `CopyBack` under this one.
#[inline(never)]
fn borrow(heap: &mut Heap, frame: &mut [Word], arity: usize) -> bool {
    let end = FIRST_PARAMETER as usize + arity;
    let mut loans = Word::NIL;
    for parameter in frame[FIRST_PARAMETER as usize..end].iter_mut().rev().filter(|word| word.is(Tag::LOAN)) {
        loans = heap.allocate(Tag::PAIR, [*parameter, loans]);
        *parameter = heap.field(*parameter, 1);
    }
    if loans == Word::NIL {
        return false;
    }
    frame.copy_within(..end, SLIPPED_FRAME);
    frame[CONTEXT as usize] = loans;
    frame[SLIPPED_FRAME] = Word::new(Tag::LINK, COPY_BACK, SLIPPED_FRAME);
    true
}

#[inline(never)]
fn copy_back(heap: &mut Heap, mut loans: Word) {
    while loans.is(Tag::PAIR) {
        let loan = heap.field(loans, 0);
        heap.store(heap.field(loan, 0), heap.field(heap.field(loan, 1), 0));
        loans = heap.field(loans, 1);
    }
}
