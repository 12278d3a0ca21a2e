//! Finds the first token that cannot continue the program.
//!
//! A recovered tree does not tell: its `ERROR` node may start long before the mistake. The
//! parser's log does, so faulty text is parsed again, up to the point where recovery would begin.

use std::cell::OnceCell;
use std::sync::{Arc, Mutex};

use semlab_base::{Source, Span};
use tree_sitter::{Language, LogType, Parser};

pub struct Failure {
    /// Where the text stops being the start of a program. White space may follow.
    pub offset: u32,
    language: Language,
    source: Source,
    /// Kinds of token that the parser's state allows, each with the result of trying it. The state
    /// alone would allow too many: one state serves a name in a parameter list and a name in a sum.
    candidates: Vec<(String, OnceCell<bool>)>,
}

/// Trying a token means parsing the text before it again, which must not slow typing down.
const LONGEST_TEXT_TO_TRY: u32 = 6_000;

impl Failure {
    /// Whether a token of this kind could have come next; `end` is the end of the text.
    pub fn accepts(&self, kind: &str) -> bool {
        let candidate = self.candidates.iter().find(|(candidate, _)| candidate == kind);
        candidate.is_some_and(|(_, verdict)| *verdict.get_or_init(|| self.survives_trial(kind)))
    }

    fn survives_trial(&self, kind: &str) -> bool {
        let is_literal = self.language.id_for_node_kind(kind, false) != 0;
        if self.offset > LONGEST_TEXT_TO_TRY || !(is_literal || kind == "end") {
            return true;
        }
        let before = self.source.text(Span::new(0, self.offset));
        let continues = |text: String| {
            let trial = Source::new(&text);
            locate(&self.language, &trial).map(|failure| failure.offset == trial.whole().end)
        };
        (kind == "end" && continues(before.clone()).is_none())
            || (is_literal && continues(format!("{before}\n{kind}")).unwrap_or(true))
    }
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

pub fn locate(language: &Language, source: &Source) -> Option<Failure> {
    let mut parser = Parser::new();
    parser.set_language(language).ok()?;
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

    // An ambiguous grammar meets dead ends in a faultless text too.
    let dead_ends = std::mem::take(&mut log.lock().ok().filter(|log| log.recovering)?.dead_ends);
    let furthest = *dead_ends.iter().max()?;
    let mut candidates = Vec::new();
    for end in
        dead_ends.iter().filter(|end| (end.row, end.byte_column) == (furthest.row, furthest.byte_column))
    {
        let mut allowed = language.lookahead_iterator(end.state)?;
        candidates.extend(allowed.iter_names().map(|kind| (kind.to_owned(), OnceCell::new())));
    }
    let lines = source.units().split_inclusive(|&unit| unit == u16::from(b'\n'));
    let line_start: usize = lines.take(furthest.row).map(<[u16]>::len).sum();
    let offset = (line_start + furthest.byte_column / 2).min(source.units().len());
    Some(Failure { offset: offset as u32, language: language.clone(), source: source.clone(), candidates })
}
