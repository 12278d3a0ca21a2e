//! The inner loop. It does only the usual case of each instruction, and stops for anything else.

use super::code::{Code, Instruction, WINDOW};
use crate::runtime::{CALL_DEPTH, Cells, Flat, Region, Runtime};
use crate::types::WORD;

/// About how many instructions run before the meters are read.
const BURST: isize = 200_000;
/// How many further instructions these count as, for the time that they take.
const CALL_SURCHARGE: isize = 4;
const DIVISION_SURCHARGE: isize = 2;

const STATIC: usize = Region::Static as usize;
const STACK: usize = Region::Stack as usize;

pub struct Processor<'c> {
    pub code: &'c Code,
    pub runtime: Runtime<Flat>,
    /// The next instruction.
    pub counter: usize,
    pub registers: Vec<i64>,
    /// Where the running function's registers start. Dispatch stops if no whole window follows.
    pub window: usize,
    /// For each level, the first word of its latest frame. Functions are not values, so this is
    /// the frame that the static links lead to.
    pub display: Vec<usize>,
    pub callers: Vec<Caller>,
}

pub struct Caller {
    counter: u32,
    window: u32,
    /// What the callee replaced in the display.
    frame: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stop {
    /// The burst is over.
    Meters,
    /// The next instruction needs a unit of budget, and there is none.
    Budget,
    /// The next instruction needs more than its usual case.
    Service,
}

impl Processor<'_> {
    /// Takes from `fuel` one unit for each call and iteration. Gives the number of instructions done.
    #[inline(never)]
    pub fn dispatch(&mut self, fuel: &mut u32) -> (Stop, usize) {
        let (instructions, functions) = (&self.code.instructions[..], &self.code.functions[..]);
        let (memory, display) = (&mut self.runtime.memory, &mut self.display[..]);
        let mut counter = self.counter;
        let mut fuel_left = *fuel;
        // `counter - origin` instructions have run: a jump moves both alike.
        let mut origin = counter as isize;

        let stop = 'call: loop {
            let Some(window) =
                self.registers.get_mut(self.window..).and_then(|rest| rest.first_chunk_mut::<WINDOW>())
            else {
                break Stop::Meters;
            };
            macro_rules! register {
                ($register:expr) => {
                    window[usize::from($register)]
                };
            }
            macro_rules! stop_before {
                ($stop:expr) => {{
                    counter -= 1;
                    break 'call $stop;
                }};
            }
            macro_rules! usually {
                ($option:expr) => {
                    match $option {
                        Some(usual) => usual,
                        None => stop_before!(Stop::Service),
                    }
                };
            }
            macro_rules! spend {
                () => {
                    match fuel_left.checked_sub(1) {
                        Some(rest) => fuel_left = rest,
                        None => stop_before!(Stop::Budget),
                    }
                };
            }
            macro_rules! go_to {
                ($target:expr) => {{
                    origin += $target as isize - counter as isize;
                    counter = $target as usize;
                }};
            }
            macro_rules! watch_meters {
                () => {
                    if counter as isize - origin > BURST {
                        break 'call Stop::Meters;
                    }
                };
            }
            macro_rules! jump_if {
                ($condition:expr, $target:expr) => {
                    if $condition {
                        if ($target as usize) < counter {
                            spend!();
                            go_to!($target);
                            watch_meters!();
                        } else {
                            go_to!($target);
                        }
                    }
                };
            }
            macro_rules! cell {
                ($region:expr, $word:expr) => {
                    *usually!(memory.segments[$region].words.get_mut($word))
                };
                ($region:expr, $word:expr, $index:expr, $size:expr) => {{
                    let offset = (register!($index) as u64).wrapping_mul(WORD);
                    let index =
                        usually!((offset < u64::from($size)).then_some(offset as usize / WORD as usize));
                    usually!(memory.segments[$region].words.get_mut($word + index))
                }};
            }
            macro_rules! local {
                ($level:expr, $word:expr) => {
                    *usually!(display.get(usize::from($level))) + $word as usize
                };
            }
            macro_rules! pointed {
                ($pointer:expr, $offset:expr) => {{
                    let pointer = register!($pointer);
                    usually!(memory.usual_access(pointer.wrapping_add($offset), pointer))
                }};
            }

            loop {
                let Some(instruction) = instructions.get(counter) else { break 'call Stop::Meters };
                counter += 1;
                use Instruction::*;
                match *instruction {
                    Move { to, from } => register!(to) = register!(from),
                    Constant { to, value } => register!(to) = value,
                    Not { to, from } => register!(to) = (register!(from) == 0).into(),
                    Negate { to, from } => register!(to) = register!(from).wrapping_neg(),
                    LowByte { to, from } => register!(to) = register!(from) & 0xFF,

                    Add { to, left, right } => register!(to) = register!(left).wrapping_add(register!(right)),
                    Subtract { to, left, right } => {
                        register!(to) = register!(left).wrapping_sub(register!(right))
                    }
                    Multiply { to, left, right } => {
                        register!(to) = register!(left).wrapping_mul(register!(right))
                    }
                    Divide { to, left, right } => {
                        register!(to) = usually!(register!(left).checked_div(register!(right)));
                        origin -= DIVISION_SURCHARGE;
                    }
                    Remainder { to, left, right } => {
                        register!(to) = usually!(register!(left).checked_rem(register!(right)));
                        origin -= DIVISION_SURCHARGE;
                    }
                    And { to, left, right } => {
                        register!(to) = ((register!(left) != 0) & (register!(right) != 0)).into()
                    }
                    Or { to, left, right } => {
                        register!(to) = (register!(left) | register!(right) != 0).into()
                    }
                    Equal { to, left, right } => register!(to) = (register!(left) == register!(right)).into(),
                    NotEqual { to, left, right } => {
                        register!(to) = (register!(left) != register!(right)).into()
                    }
                    Less { to, left, right } => register!(to) = (register!(left) < register!(right)).into(),
                    LessEqual { to, left, right } => {
                        register!(to) = (register!(left) <= register!(right)).into()
                    }

                    AddConstant { to, left, right } => register!(to) = register!(left).wrapping_add(right),
                    MultiplyConstant { to, left, right } => {
                        register!(to) = register!(left).wrapping_mul(right)
                    }
                    DivideConstant { to, left, right } => {
                        register!(to) = register!(left) / i64::from(right.get());
                        origin -= DIVISION_SURCHARGE;
                    }
                    RemainderConstant { to, left, right } => {
                        register!(to) = register!(left) % i64::from(right.get());
                        origin -= DIVISION_SURCHARGE;
                    }

                    Jump { target } => go_to!(target),
                    JumpIfEqual { left, right, target } => {
                        jump_if!(register!(left) == register!(right), target)
                    }
                    JumpIfNotEqual { left, right, target } => {
                        jump_if!(register!(left) != register!(right), target)
                    }
                    JumpIfLess { left, right, target } => {
                        jump_if!(register!(left) < register!(right), target)
                    }
                    JumpIfLessEqual { left, right, target } => {
                        jump_if!(register!(left) <= register!(right), target)
                    }
                    JumpIfEqualConstant { left, right, target } => jump_if!(register!(left) == right, target),
                    JumpIfNotEqualConstant { left, right, target } => {
                        jump_if!(register!(left) != right, target)
                    }
                    JumpIfLessConstant { left, right, target } => jump_if!(register!(left) < right, target),
                    JumpIfGreaterConstant { left, right, target } => {
                        jump_if!(register!(left) > right, target)
                    }
                    JumpIfAnd { left, right, gives, target } => {
                        jump_if!(((register!(left) != 0) & (register!(right) != 0)) == gives, target);
                    }
                    JumpIfOr { left, right, gives, target } => {
                        jump_if!((register!(left) | register!(right) != 0) == gives, target);
                    }

                    LoadGlobal { to, word } => register!(to) = cell!(STATIC, word as usize),
                    StoreGlobal { from, word } => cell!(STATIC, word as usize) = register!(from),
                    LoadGlobalAt { to, index, word, size } => {
                        register!(to) = *cell!(STATIC, word as usize, index, size)
                    }
                    StoreGlobalAt { from, index, word, size } => {
                        *cell!(STATIC, word as usize, index, size) = register!(from)
                    }
                    LoadLocal { to, level, word } => register!(to) = cell!(STACK, local!(level, word)),
                    StoreLocal { from, level, word } => cell!(STACK, local!(level, word)) = register!(from),
                    LoadLocalAt { to, index, level, word, size } => {
                        register!(to) = *cell!(STACK, local!(level, word), index, size);
                    }
                    StoreLocalAt { from, index, level, word, size } => {
                        *cell!(STACK, local!(level, word), index, size) = register!(from);
                    }
                    LocalAddress { to, level, word } => {
                        register!(to) = Region::Stack.address(local!(level, word) as u64 * WORD);
                    }
                    Load { to, pointer, offset } => {
                        let (words, word) = pointed!(pointer, offset);
                        register!(to) = usually!(words.at(word));
                    }
                    Store { from, pointer, offset } => {
                        let (words, word) = pointed!(pointer, offset);
                        words.put(word, register!(from));
                    }
                    LoadAt { to, pointer, index, offset } => {
                        let (words, word) = pointed!(pointer, element_offset(register!(index), offset));
                        register!(to) = usually!(words.at(word));
                    }
                    StoreAt { from, pointer, index, offset } => {
                        let (words, word) = pointed!(pointer, element_offset(register!(index), offset));
                        words.put(word, register!(from));
                    }

                    Call { window: start, function } => {
                        let callee = usually!(functions.get(function as usize));
                        let frame = usually!(display.get_mut(callee.level));
                        let new_frame = (memory.stack_top / WORD) as usize;
                        let new_window = self.window + usize::from(start);
                        if fuel_left == 0 {
                            stop_before!(Stop::Budget);
                        }
                        if memory.segments[STACK].words.len() - new_frame < callee.frame_words as usize
                            || self.callers.len() >= CALL_DEPTH.most
                        {
                            stop_before!(Stop::Service);
                        }
                        fuel_left -= 1;
                        self.callers.push(Caller {
                            counter: counter as u32,
                            window: self.window as u32,
                            frame: *frame as u32,
                        });
                        memory.stack_top += u64::from(callee.frame_words) * WORD;
                        (*frame, self.window) = (new_frame, new_window);
                        go_to!(callee.entry);
                        origin -= CALL_SURCHARGE;
                        watch_meters!();
                        continue 'call;
                    }
                    Return { from, level } => {
                        let frame = usually!(display.get_mut(usize::from(level)));
                        let caller = usually!(self.callers.pop());
                        window[0] = register!(from);
                        memory.stack_top = *frame as u64 * WORD;
                        (*frame, self.window) = (caller.frame as usize, caller.window as usize);
                        go_to!(caller.counter);
                        watch_meters!();
                        continue 'call;
                    }
                    CallLibrary { .. } | New { .. } | Del { .. } | Open { .. } | Close { .. } => {
                        stop_before!(Stop::Service)
                    }
                }
            }
        };
        (self.counter, *fuel) = (counter, fuel_left);
        (stop, (counter as isize - origin) as usize)
    }
}

pub fn element_offset(index: i64, offset: i64) -> i64 {
    index.wrapping_mul(WORD as i64).wrapping_add(offset)
}
