//! The `semlab` command as its users meet it.
#![cfg(test)]

mod batch;
mod files;
mod jobs;
mod messages;
mod streams;

use std::io::Write;
use std::process::{Child, Command, Stdio};

use tempfile::TempDir;

const ECHO: &str = "fun getChar(): char, putChar(c: char): void;
fun main(): int = let var c: char; in {
  putChar('?'); c = getChar();
  while (c : int) != 0 do { putChar(c); putChar('?'); c = getChar() };
  7
};";

struct Outcome {
    code: i32,
    stdout: String,
    stderr: String,
}

/// A folder with one program in it.
struct Folder(TempDir);

impl Folder {
    fn with(name: &str, contents: impl AsRef<[u8]>) -> Self {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join(name), contents).unwrap();
        Self(folder)
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_semlab"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn start(&self, arguments: &str) -> Child {
        self.command(arguments).spawn().unwrap()
    }

    fn run(&self, arguments: &str, input: impl AsRef<[u8]>) -> Outcome {
        finish(self.start(arguments), input.as_ref())
    }
}

fn finish(mut child: Child, input: &[u8]) -> Outcome {
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // The command need not read its input.
        scope.spawn(move || stdin.write_all(input).ok());
        child.wait_with_output().unwrap()
    });
    let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Outcome { code: output.status.code().unwrap(), stdout, stderr }
}

/// Runs a job on `a.p23`, without input.
fn on_program(job: &str, program: impl AsRef<[u8]>) -> Outcome {
    Folder::with("a.p23", program).run(&format!("{job} a.p23"), "")
}
