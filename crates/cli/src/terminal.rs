//! Standard input and output for a running program.

use std::cell::{Cell, RefCell};
use std::io::{self, BufReader, IsTerminal, Read, Stdin, Write};

use semlab_base::Terminal;

pub struct Standard {
    input: RefCell<BufReader<Stdin>>,
    /// The output, where it goes into a JSON response instead of being printed.
    kept: Option<RefCell<Vec<u8>>>,
    /// Someone is watching, so even half a line is shown at once.
    interactive: bool,
    line_is_open: Cell<bool>,
}

impl Standard {
    pub fn new(keeps_output: bool) -> Self {
        Self {
            input: RefCell::new(BufReader::new(io::stdin())),
            kept: keeps_output.then(RefCell::default),
            interactive: io::stdout().is_terminal(),
            line_is_open: Cell::new(false),
        }
    }

    pub fn kept(&self) -> String {
        self.kept.iter().map(|kept| String::from_utf8_lossy(&kept.borrow()).into_owned()).collect()
    }

    pub fn print(&self, bytes: &[u8]) -> io::Result<()> {
        if let Some(last) = bytes.last() {
            self.line_is_open.set(*last != b'\n');
        }
        io::stdout().write_all(bytes)?;
        if self.interactive { io::stdout().flush() } else { Ok(()) }
    }

    /// Prints on a line of its own.
    pub fn print_line(&self, line: &str) -> io::Result<()> {
        let start = if self.line_is_open.get() { "\n" } else { "" };
        self.print(format!("{start}{line}\n").as_bytes())
    }

    /// Whether a message on the screen would start in the middle of the program's output.
    pub fn shows_open_line(&self) -> bool {
        self.interactive && self.line_is_open.get()
    }
}

/// A program cannot be told that its output is lost, and running on would serve nobody.
fn or_exit(result: io::Result<()>) {
    if let Err(error) = result {
        std::process::exit(crate::give_up(&error).into());
    }
}

impl Terminal for Standard {
    fn read_byte(&self) -> Option<u8> {
        let mut input = self.input.borrow_mut();
        if input.buffer().is_empty() {
            // A prompt must appear before the program waits.
            or_exit(io::stdout().flush());
        }
        let mut byte = [0];
        input.read_exact(&mut byte).ok().map(|()| byte[0])
    }

    fn write(&self, bytes: &[u8]) {
        match &self.kept {
            Some(kept) => kept.borrow_mut().extend(bytes),
            None => or_exit(self.print(bytes)),
        }
    }
}
