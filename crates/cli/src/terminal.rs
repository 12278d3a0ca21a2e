//! Standard input and output for a running program.

use std::cell::{Cell, RefCell};
use std::io::{self, BufReader, IsTerminal, Read, Stdin, Write};

use semlab_base::Terminal;

pub struct Standard {
    input: RefCell<BufReader<Stdin>>,
    /// Someone is watching, so even half a line is shown at once.
    interactive: bool,
    line_is_open: Cell<bool>,
    failure: RefCell<Option<io::Error>>,
}

impl Standard {
    pub fn new() -> Self {
        Self {
            input: RefCell::new(BufReader::new(io::stdin())),
            interactive: io::stdout().is_terminal(),
            line_is_open: Cell::new(false),
            failure: RefCell::new(None),
        }
    }

    /// Whether the output ends in the middle of a line.
    pub fn finish(&self) -> io::Result<bool> {
        self.failure.take().map_or_else(|| io::stdout().flush(), Err)?;
        Ok(self.line_is_open.get())
    }

    fn note(&self, result: io::Result<()>) {
        if let Err(error) = result {
            self.failure.replace(Some(error));
        }
    }
}

impl Terminal for Standard {
    fn read_byte(&self) -> Option<u8> {
        let mut input = self.input.borrow_mut();
        if input.buffer().is_empty() {
            // A prompt must appear before the program waits.
            self.note(io::stdout().flush());
        }
        let mut byte = [0];
        input.read_exact(&mut byte).ok().map(|()| byte[0])
    }

    fn write(&self, bytes: &[u8]) {
        if let Some(last) = bytes.last() {
            self.line_is_open.set(*last != b'\n');
        }
        self.note(io::stdout().write_all(bytes));
        if self.interactive {
            self.note(io::stdout().flush());
        }
    }
}
