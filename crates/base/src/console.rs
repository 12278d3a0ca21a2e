//! A running program's input and output: option `stdin` and key `stdout`, or else the terminal.

use std::rc::Rc;

use crate::{Output, Query, Result, Terminal};

#[derive(Clone)]
pub struct Console {
    terminal: Option<Rc<dyn Terminal>>,
    input: Rc<[u8]>,
    read: usize,
    /// Kept even when it streams, so that the output limit is the same everywhere.
    output: Output,
}

impl Console {
    pub fn new(query: &Query) -> Self {
        let input = query.options.get("stdin").as_bytes().into();
        Self { terminal: query.channel.terminal.clone(), input, read: 0, output: Output::default() }
    }

    /// `None` at the end of the input.
    pub fn read_byte(&mut self) -> Option<u8> {
        if let Some(terminal) = &self.terminal {
            return terminal.read_byte();
        }
        let byte = *self.input.get(self.read)?;
        self.read += 1;
        Some(byte)
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.output.write(bytes)?;
        if let Some(terminal) = &self.terminal {
            terminal.write(bytes);
        }
        Ok(())
    }

    pub fn unread(&self) -> String {
        String::from_utf8_lossy(&self.input[self.read..]).into_owned()
    }

    /// The answer's `stdout`: none where the terminal has already had it.
    pub fn printed(&self) -> Option<String> {
        self.terminal.is_none().then(|| self.output.text())
    }
}
