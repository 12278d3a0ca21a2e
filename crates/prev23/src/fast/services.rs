//! What the inner loop leaves undone: the meters, growth, faults, the heap and the library.

use semlab_base::{Diagnostic, ErrorKind, Result};

use super::code::{Code, Instruction, Level, Register, WINDOW};
use super::dispatch::{Processor, Stop, element_offset};
use crate::ast::{Binary, Id};
use crate::runtime::{Flat, MEMORY, Region, Runtime};
use crate::types::WORD;

/// The work of one instruction, set so that the default budget lasts about two seconds.
const INSTRUCTION_WORK: u64 = 18;
/// The work of leaving the inner loop and entering it again.
const STOP_WORK: u64 = 150;

impl<'c> Processor<'c> {
    /// Ready to run the body of `main`.
    pub fn new(code: &'c Code, mut runtime: Runtime<Flat>) -> Result<Self> {
        let main = runtime.executable.main;
        runtime.reserve_frame(main, main, 0)?;
        runtime.memory.stack_top = runtime.executable.layout.sizes[main];
        let levels = code.functions.iter().map(|function| function.level + 1).max().unwrap_or(1);
        let (registers, display) = (vec![0; WINDOW + 1024], vec![0; levels]);
        Ok(Self { code, runtime, counter: 0, registers, window: 0, display, callers: Vec::new() })
    }

    /// Runs a burst of instructions. Gives the result, if any, once the run is over.
    pub fn advance(&mut self) -> Result<Option<Option<i64>>> {
        let allowed = self.runtime.budget.left().min(u32::MAX.into()) as u32;
        let mut fuel = allowed;
        let (stop, done) = self.dispatch(&mut fuel);
        let site = self.code.sites[self.counter];
        self.runtime.budget.spend_many((allowed - fuel).into())?;
        self.runtime.charge(site, done as u64 * INSTRUCTION_WORK + STOP_WORK)?;
        match stop {
            Stop::Meters => self.grow_registers(site).map(|()| None),
            Stop::Budget => Err(self.runtime.placed(site, self.runtime.budget.used_up())),
            Stop::Service => self.serve(site),
        }
    }

    fn grow_registers(&mut self, site: Id) -> Result<()> {
        let needed = self.window + WINDOW;
        if needed > self.registers.len() {
            MEMORY.check(needed * WORD as usize).map_err(|error| self.runtime.placed(site, error))?;
            self.registers.resize(needed + WINDOW, 0);
        }
        Ok(())
    }

    fn get(&self, register: Register) -> i64 {
        self.registers[self.window + usize::from(register)]
    }

    fn set(&mut self, register: Register, value: i64) {
        self.registers[self.window + usize::from(register)] = value;
    }

    fn frame(&self, level: Level) -> i64 {
        Region::Stack.address(self.display[usize::from(level)] as u64 * WORD)
    }

    fn serve(&mut self, site: Id) -> Result<Option<Option<i64>>> {
        use Instruction::*;
        match self.code.instructions[self.counter] {
            Divide { to, left, right } => self.divide(site, Binary::Divide, to, [left, right])?,
            Remainder { to, left, right } => self.divide(site, Binary::Remainder, to, [left, right])?,
            LoadGlobalAt { index, .. }
            | StoreGlobalAt { index, .. }
            | LoadLocalAt { index, .. }
            | StoreLocalAt { index, .. } => {
                return Err(self.runtime.outside_variable(site, element_offset(self.get(index), 0)));
            }
            Load { to, pointer, offset } => self.load(site, to, pointer, offset)?,
            LoadAt { to, pointer, index, offset } => {
                self.load(site, to, pointer, element_offset(self.get(index), offset))?
            }
            Store { from, pointer, offset } => self.store(site, from, pointer, offset)?,
            StoreAt { from, pointer, index, offset } => {
                self.store(site, from, pointer, element_offset(self.get(index), offset))?;
            }
            // With room on the stack, the call is tried again.
            Call { function, .. } => {
                let callee = self.code.functions[function as usize].declaration;
                return self.runtime.reserve_frame(site, callee, self.callers.len() + 1).map(|()| None);
            }
            Return { from, .. } => return Ok(Some(Some(self.get(from)))),
            CallLibrary { window } => {
                self.runtime.budget.spend().map_err(|error| self.runtime.placed(site, error))?;
                match self.runtime.call_library(site, self.get(window))? {
                    Some(result) => self.set(window, result),
                    None => return Ok(Some(None)),
                }
            }
            New { to } => {
                let address = self.runtime.allocate(site)?;
                self.set(to, address);
            }
            Del { pointer } => self.runtime.release(site, self.get(pointer))?,
            Open { level } => self.runtime.open(site, self.frame(level))?,
            Close { level } => self.runtime.close(site, self.frame(level))?,
            _ => {
                let error =
                    Diagnostic::unplaced(ErrorKind::Runtime, "This lies outside the memory of the run.");
                return Err(self.runtime.placed(site, error));
            }
        }
        self.counter += 1;
        Ok(None)
    }

    fn divide(
        &mut self,
        site: Id,
        operator: Binary,
        to: Register,
        [left, right]: [Register; 2],
    ) -> Result<()> {
        let result = operator.apply(self.get(left), self.get(right));
        result.map(|result| self.set(to, result)).ok_or_else(|| self.runtime.division_by_zero(site))
    }

    fn load(&mut self, site: Id, to: Register, pointer: Register, offset: i64) -> Result<()> {
        let pointer = self.get(pointer);
        self.runtime.load(site, pointer.wrapping_add(offset), pointer).map(|value| self.set(to, value))
    }

    fn store(&mut self, site: Id, from: Register, pointer: Register, offset: i64) -> Result<()> {
        let pointer = self.get(pointer);
        self.runtime.store(site, pointer.wrapping_add(offset), pointer, self.get(from))
    }
}
