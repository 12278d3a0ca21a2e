//! Finds the first token that cannot continue the program.
//!
//! A recovered tree does not tell: its `ERROR` node may start long before the mistake. The
//! parser's log does, so faulty text is parsed again, up to the point where recovery would begin.

use std::sync::{Arc, Mutex};

use semlab_base::Source;
use tree_sitter::{LogType, Parser};

pub struct Failure {
    /// Where the text stops being the start of a program. White space may follow.
    pub offset: u32,
    /// Kinds of token that the parser would have taken. Merged parser states can add a few.
    pub acceptable: Vec<String>,
}

/// Ordered by place.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Standpoint {
    row: usize,
    byte_column: usize,
    state: u16,
}

#[derive(Default)]
struct Log {
    latest: String,
    /// The dead ends that got furthest; an ambiguous grammar has several.
    dead_ends: Vec<Standpoint>,
    recovering: bool,
}

impl Log {
    fn read(&mut self, line: &str) {
        if self.recovering {
            return;
        }
        if line.starts_with("process version") {
            line.clone_into(&mut self.latest);
        } else if line.starts_with("detect_error") {
            self.dead_ends.extend(standpoint(&self.latest));
        } else if line.starts_with("resume version") {
            self.recovering = true;
        }
    }
}

fn standpoint(line: &str) -> Option<Standpoint> {
    let number = |key: &str| line.split(", ").find_map(|part| part.strip_prefix(key)?.parse::<usize>().ok());
    Some(Standpoint { row: number("row:")?, byte_column: number("col:")?, state: number("state:")? as u16 })
}

pub fn locate(mut parser: Parser, source: &Source) -> Option<Failure> {
    let log = Arc::new(Mutex::new(Log::default()));
    let writer = log.clone();
    parser.set_logger(Some(Box::new(move |kind, line| {
        if kind == LogType::Parse
            && let Ok(mut log) = writer.lock()
        {
            log.read(line);
        }
    })));
    crate::parse::run(&mut parser, source.units(), |_| log.lock().is_ok_and(|log| log.recovering));

    let dead_ends = std::mem::take(&mut log.lock().ok()?.dead_ends);
    let furthest = *dead_ends.iter().max()?;
    let language = parser.language()?;
    let mut acceptable = Vec::new();
    for end in
        dead_ends.iter().filter(|end| (end.row, end.byte_column) == (furthest.row, furthest.byte_column))
    {
        acceptable.extend(language.lookahead_iterator(end.state)?.iter_names().map(str::to_owned));
    }
    let lines = source.units().split_inclusive(|&unit| unit == u16::from(b'\n'));
    let line_start: usize = lines.take(furthest.row).map(<[u16]>::len).sum();
    let offset = (line_start + furthest.byte_column / 2).min(source.units().len());
    Some(Failure { offset: offset as u32, acceptable })
}
