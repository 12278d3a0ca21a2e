//! The run-time library.

use semlab_base::{Diagnostic, Result, words};

use super::{Ending, Runtime, SERVICE_WORK, Storage};
use crate::ast::Id;
use crate::types::WORD;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Routine {
    PutChar,
    GetChar,
    PutInt,
    GetInt,
    PutString,
    PutLine,
    GetString,
    Exit,
    Assert,
}

impl Routine {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "putChar" | "putchar" => Self::PutChar,
            "getChar" | "getchar" => Self::GetChar,
            "putInt" | "putint" => Self::PutInt,
            "getInt" | "getint" => Self::GetInt,
            "putString" => Self::PutString,
            "puts" => Self::PutLine,
            "getString" => Self::GetString,
            "exit" => Self::Exit,
            "assert" => Self::Assert,
            _ => return None,
        })
    }

    /// How it is usually declared.
    pub fn signature(self) -> &'static str {
        match self {
            Self::PutChar => "(c: char): void",
            Self::GetChar => "(): char",
            Self::PutInt => "(n: int): void",
            Self::GetInt => "(): int",
            Self::PutString | Self::PutLine | Self::GetString => "(s: ^char): void",
            Self::Exit => "(): void",
            Self::Assert => "(b: bool): void",
        }
    }
}

impl<S: Storage> Runtime<S> {
    /// The site calls a function without a body. Gives its result, or none if it ends the run.
    pub fn call_library(&mut self, site: Id, first_argument: i64) -> Ending {
        let routine = self.linked_routine(site)?;
        self.charge(site, SERVICE_WORK)?;
        self.perform(site, routine, first_argument).map_err(|error| self.placed(site, error))
    }

    fn perform(&mut self, site: Id, routine: Routine, argument: i64) -> Ending {
        match routine {
            Routine::PutChar => self.console.write(&[argument as u8])?,
            Routine::GetChar => return Ok(Some(self.read_byte(site)?.unwrap_or(0).into())),
            Routine::PutInt => self.console.write(argument.to_string().as_bytes())?,
            Routine::GetInt => return self.read_integer(site).map(Some),
            Routine::PutString => self.write_string(site, argument)?,
            Routine::PutLine => {
                self.write_string(site, argument)?;
                self.console.write(b"\n")?;
            }
            Routine::GetString => self.read_line(site, argument)?,
            Routine::Assert if argument != 0 => {}
            Routine::Assert => return self.console.write(b"Assertion failed!\n").map(|()| None),
            Routine::Exit => return Ok(None),
        }
        Ok(Some(0))
    }

    fn linked_routine(&self, site: Id) -> Result<Routine> {
        let checked = &self.executable.checked;
        let function = checked.binding(site);
        let count = checked.program.declaration(function).map_or(0, |function| function.parameters.len());
        match self.executable.routines[function] {
            // `exit` is declared both with and without a status.
            Some(Routine::Exit) => Ok(Routine::Exit),
            Some(routine) if count == usize::from(!matches!(routine, Routine::GetChar | Routine::GetInt)) => {
                Ok(routine)
            }
            routine => Err(self.unlinked(site, function, routine, count)),
        }
    }

    #[cold]
    fn unlinked(&self, site: Id, function: Id, routine: Option<Routine>, count: usize) -> Diagnostic {
        let checked = &self.executable.checked;
        let program = &checked.program;
        let name = program.declared_name(function);
        let has_later_body = || {
            program
                .globals()
                .any(|(node, global)| global.body.is_some() && program.declared_name(node) == name)
        };
        let (problem, hint) = match routine {
            Some(routine) => (
                format!("the library has no `{name}` with {}", words::count(count, "parameter")),
                format!("Declare it as `fun {name}{};`.", routine.signature()),
            ),
            None if checked.facts[function].owner.is_some() => (
                "only a global function is linked to the library".to_owned(),
                "Give it a body, or declare it outside every function.".to_owned(),
            ),
            None if has_later_body() => (
                format!("the other `{name}` is a separate function"),
                "There are no forward declarations. Put functions that call each other in one group, joined by `,`.".to_owned(),
            ),
            None => (
                "the library has no such function".to_owned(),
                "It has `putChar`, `getChar`, `putInt`, `getInt`, `putString`, `getString`, `exit` and `assert`.".to_owned(),
            ),
        };
        self.fault(site, format!("`{name}` has no body, and {problem}."))
            .code("3.4")
            .label(program.name_span(function), "declared here")
            .hint(hint)
    }

    /// Charged for, since streamed input may never end.
    fn read_byte(&mut self, site: Id) -> Result<Option<u8>> {
        self.charge(site, SERVICE_WORK)?;
        Ok(self.unread.take().or_else(|| self.console.read_byte()))
    }

    /// White space, an optional sign and digits; 0 if there are none.
    fn read_integer(&mut self, site: Id) -> Result<i64> {
        let mut next = self.read_byte(site)?;
        while next.is_some_and(|byte| byte.is_ascii_whitespace()) {
            next = self.read_byte(site)?;
        }
        let sign = if next == Some(b'-') { -1 } else { 1 };
        if matches!(next, Some(b'+' | b'-')) {
            next = self.read_byte(site)?;
        }
        let mut magnitude: i64 = 0;
        while let Some(digit @ b'0'..=b'9') = next {
            magnitude = magnitude.wrapping_mul(10).wrapping_add((digit - b'0').into());
            next = self.read_byte(site)?;
        }
        self.unread = next;
        Ok(magnitude.wrapping_mul(sign))
    }

    fn write_string(&mut self, site: Id, string: i64) -> Result<()> {
        let mut address = string;
        while let code @ 1.. = self.load(site, address, string)? as u8 {
            self.console.write(&[code])?;
            address += WORD as i64;
        }
        Ok(())
    }

    /// Stores a line without its line feed, and a zero after it.
    fn read_line(&mut self, site: Id, buffer: i64) -> Result<()> {
        let mut address = buffer;
        while let Some(code) = self.read_byte(site)?.filter(|code| *code != b'\n') {
            self.store(site, address, buffer, code.into())?;
            address += WORD as i64;
        }
        self.store(site, address, buffer, 0)
    }
}
