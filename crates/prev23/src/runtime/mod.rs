//! What the fast path and the reference machine share: memory, its faults, the library and the budget.

mod cells;
mod faults;
mod heap;
mod library;
mod memory;

use std::rc::Rc;

pub use cells::{Cells, Flat, Shared, Storage};
pub use library::Routine;
pub use memory::{Memory, Region, hex};
use semlab_base::limits::Limit;
use semlab_base::{Answer, Budget, Console, Diagnostic, Query, Result};

use crate::ast::{Binary, Id, Kind, Prefix};
use crate::check::Checked;
use crate::layout::Layout;
use crate::types::{self, TypeId, WORD};

/// Half the shared limit, since every word has a record of its owner beside it.
pub const MEMORY: Limit = Limit::new("memory", 256_000_000, "The run needs more than", "bytes of memory");
pub const CALL_DEPTH: Limit = Limit::new("recursion", 2_000_000, "More than", "calls are under way at once");

/// The work of a call into the library or the allocator.
const SERVICE_WORK: u64 = 150;
/// The work of clearing or marking one word.
const WORD_WORK: u64 = 3;

/// A program without errors.
pub struct Executable {
    pub checked: Checked,
    pub layout: Layout,
    pub main: Id,
    /// By node: the routine that a function without a body is linked to.
    routines: Vec<Option<Routine>>,
}

impl Executable {
    pub fn link(checked: Checked) -> Result<Rc<Self>> {
        let main = checked.first_error().cloned().map_or_else(|| checked.main(), Err)?;
        let mut routines = vec![None; checked.facts.len()];
        for (node, global) in checked.program.globals() {
            routines[node] = Routine::named(checked.program.spelling(global.name));
        }
        Ok(Rc::new(Self { layout: Layout::of(&checked), checked, main, routines }))
    }

    /// Of a global variable or a string.
    pub fn static_address(&self, node: Id) -> i64 {
        Region::Static.address(self.layout.offsets[node])
    }

    /// A value as a program could write it; a pointer as its address.
    pub fn show_value(&self, ty: TypeId, value: i64) -> String {
        match (self.checked.types.actual(ty), value) {
            (types::VOID, _) => "none".to_owned(),
            (types::INT, _) => value.to_string(),
            (types::BOOL, _) => (value != 0).to_string(),
            (types::CHAR, _) => match value as u8 {
                b'\'' => "'\\''".to_owned(),
                code @ b' '..=b'~' => format!("'{}'", char::from(code)),
                code => format!("({code} : char)"),
            },
            (_, 0) => "nil".to_owned(),
            _ => hex(value),
        }
    }
}

/// How a run ended: with the result of `main`, by `exit` without one, or with an error.
pub type Ending = Result<Option<i64>>;

/// A `site` is the node that a fault is blamed on.
#[derive(Clone)]
pub struct Runtime<S: Storage> {
    pub executable: Rc<Executable>,
    pub memory: Memory<S>,
    /// Counts calls and iterations.
    pub budget: Budget,
    /// Meters work. A budget below the default still gets the default's, so that it is the count
    /// which ends such a run.
    pub work: Budget,
    pub console: Console,
    /// The byte that ended the number last read.
    unread: Option<u8>,
}

impl<S: Storage> Runtime<S> {
    /// With the globals and strings in place.
    pub fn start(executable: Rc<Executable>, query: &Query, default_budget: u64) -> Result<Self> {
        let Executable { checked, layout, .. } = &*executable;
        let largest =
            layout.statics.iter().copied().max_by_key(|&node| layout.sizes[node]).unwrap_or_default();
        let mut memory = Memory::new(layout.static_size).ok_or_else(|| {
            MEMORY.passed().at(checked.program.name_span(largest)).hint(format!(
                "This alone takes {}: every scalar takes 8.",
                types::bytes(layout.sizes[largest])
            ))
        })?;
        for &node in &layout.statics {
            let address = executable.static_address(node);
            if let Kind::String(text) = checked.program.kind(node) {
                for (index, &code) in (0..).zip(text) {
                    memory.set(address + index * WORD as i64, code.into());
                }
            } else if !checked.facts[node].exposed {
                continue;
            }
            memory.mark(address, layout.sizes[node], memory::owner(node));
        }
        Ok(Self {
            memory,
            budget: query.new_budget(),
            work: Budget::new(query.budget.max(default_budget)),
            console: Console::new(query),
            unread: None,
            executable,
        })
    }

    pub fn placed(&self, site: Id, error: Diagnostic) -> Diagnostic {
        error.at(self.executable.checked.program.span(site))
    }

    pub fn charge(&mut self, site: Id, work: u64) -> Result<()> {
        self.work.charge(work).map_err(|error| {
            let message = "The run was stopped: it takes more work than its budget allows.".to_owned();
            self.placed(site, Diagnostic { message, ..error })
        })
    }

    /// Makes sure that the stack has room for a call of the function, `depth` calls deep.
    pub fn reserve_frame(&mut self, site: Id, function: Id, depth: usize) -> Result<()> {
        const RUNAWAY: &str = "Does the recursion reach a case that ends it?";
        CALL_DEPTH.check(depth).map_err(|error| self.placed(site, error).hint(RUNAWAY))?;
        let size = self.executable.layout.sizes[function];
        if self.memory.reserve_stack(size) {
            return Ok(());
        }
        let name = self.executable.checked.program.declared_name(function);
        let hint = format!("Each call of `{name}` takes {}.", types::bytes(size));
        Err(self.placed(site, MEMORY.passed()).hint(if depth > 100 {
            format!("{hint} {RUNAWAY}")
        } else {
            hint
        }))
    }

    /// A local variable starts to exist, as zeros.
    pub fn open(&mut self, variable: Id, frame: i64) -> Result<()> {
        let (address, size) = self.local(variable, frame)?;
        self.memory.clear(address, size);
        if self.executable.checked.facts[variable].exposed {
            self.memory.mark(address, size, memory::owner(variable));
        }
        Ok(())
    }

    /// A local variable stops existing, and pointers to it dangle.
    pub fn close(&mut self, variable: Id, frame: i64) -> Result<()> {
        if self.executable.checked.facts[variable].exposed {
            let (address, size) = self.local(variable, frame)?;
            self.memory.mark(address, size, -memory::owner(variable));
        }
        Ok(())
    }

    fn local(&mut self, variable: Id, frame: i64) -> Result<(i64, u64)> {
        let layout = &self.executable.layout;
        let (offset, size) = (layout.offsets[variable], layout.sizes[variable]);
        self.charge(variable, SERVICE_WORK / 2 + size / WORD * WORD_WORK)?;
        Ok((frame + offset as i64, size))
    }

    /// EX7. The site is the `new`.
    pub fn allocate(&mut self, site: Id) -> Result<i64> {
        let types = &self.executable.checked.types;
        let size = types.target(self.executable.checked.ty(site)).map_or(0, |target| types.size(target));
        let address = self.memory.allocate(size.max(WORD), site).ok_or_else(|| {
            let hint = format!(
                "This block takes {}. `del` frees the blocks that are no longer needed.",
                types::bytes(size)
            );
            self.placed(site, MEMORY.passed()).hint(hint)
        })?;
        self.charge(site, SERVICE_WORK + size / WORD * WORD_WORK).map(|()| address)
    }

    /// EX8. Like `free` in C, it does nothing with `nil`.
    pub fn release(&mut self, site: Id, address: i64) -> Result<()> {
        if address == 0 {
            return Ok(());
        }
        let size = self.memory.release(address, site).ok_or_else(|| self.bad_release(site, address))?;
        self.charge(site, SERVICE_WORK + size / WORD * WORD_WORK)
    }

    /// Reads at an address that was computed from `pointer`.
    pub fn load(&self, site: Id, address: i64, pointer: i64) -> Result<i64> {
        self.memory.load(address, pointer).ok_or_else(|| self.bad_access(site, "read", address, pointer))
    }

    pub fn store(&mut self, site: Id, address: i64, pointer: i64, value: i64) -> Result<()> {
        self.memory
            .store(address, pointer, value)
            .ok_or_else(|| self.bad_access(site, "written", address, pointer))
    }

    pub fn answer(&self, ending: Ending) -> Answer {
        let Executable { checked, main, .. } = &*self.executable;
        let mut answer = Answer { stdout: self.console.printed(), ..Answer::default() };
        match ending {
            Ok(result) => {
                let result = result.filter(|_| checked.is_scalar(*main));
                answer.value = result.map(|value| self.executable.show_value(checked.ty(*main), value));
            }
            Err(error) => answer.error = Some(error),
        }
        answer
    }
}

impl Prefix {
    /// EX4.
    pub fn apply(self, operand: i64) -> i64 {
        match self {
            Self::Not => (operand == 0).into(),
            Self::Plus => operand,
            Self::Minus => operand.wrapping_neg(),
        }
    }
}

impl Binary {
    /// EX5. `None` for a division by zero.
    pub fn apply(self, left: i64, right: i64) -> Option<i64> {
        Some(match self {
            Self::Or => (left != 0 || right != 0).into(),
            Self::And => (left != 0 && right != 0).into(),
            Self::Equal => (left == right).into(),
            Self::NotEqual => (left != right).into(),
            Self::Less => (left < right).into(),
            Self::Greater => (left > right).into(),
            Self::LessEqual => (left <= right).into(),
            Self::GreaterEqual => (left >= right).into(),
            Self::Add => left.wrapping_add(right),
            Self::Subtract => left.wrapping_sub(right),
            Self::Multiply => left.wrapping_mul(right),
            Self::Divide | Self::Remainder if right == 0 => return None,
            Self::Divide => left.wrapping_div(right),
            Self::Remainder => left.wrapping_rem(right),
        })
    }
}
