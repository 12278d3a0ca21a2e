//! The text of a transition system: its kind, and its lines of words and signs.

use semlab_base::editor::Highlight;
use semlab_base::{Diagnostic, ErrorKind, Result, Source, Span};
use semlab_syntax::{Grammar, Node, Tree};

pub static GRAMMAR: Grammar = Grammar {
    parser: semlab_syntax::parser!(tree_sitter_plotkin_systems),
    typeset_signs: true,
    pairs: &[],
    expectations: &[("word", "a word")],
    advise: |_| None,
    highlight,
};

const KEYWORDS: [&str; 13] = [
    "automaton",
    "counters",
    "grammar",
    "net",
    "start",
    "final",
    "input",
    "case",
    "fire",
    "zero",
    "inc",
    "dec",
    "stop",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Automaton,
    Counters,
    Grammar,
    Net,
}

impl Kind {
    /// The kind that the first line names, blank lines and comments aside.
    pub fn of(source: &Source) -> Option<Self> {
        let is_blank = |next: &char| {
            next.is_whitespace() || matches!(next, '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{2060}')
        };
        let is_line_end = |next: &char| matches!(next, '\n' | '\r');
        let mut rest = source.characters(source.whole()).peekable();
        loop {
            while rest.next_if(is_blank).is_some() {}
            let line: String = std::iter::from_fn(|| rest.next_if(|next| !is_line_end(next))).collect();
            match line.split("--").next().unwrap_or_default().trim_end_matches(|next| is_blank(&next)) {
                "" if !line.is_empty() => {}
                "automaton" => return Some(Self::Automaton),
                "counters" => return Some(Self::Counters),
                "grammar" => return Some(Self::Grammar),
                "net" => return Some(Self::Net),
                _ => return None,
            }
        }
    }

    pub fn name(self) -> &'static str {
        ["finite automaton", "three-counter machine", "context-free grammar", "Petri net"][self as usize]
    }
}

pub struct Word {
    pub text: String,
    pub span: Span,
}

pub struct Line {
    pub words: Vec<Word>,
    pub span: Span,
}

/// The first line's place, and the lines after it.
pub fn read(tree: &Tree) -> Result<(Span, Vec<Line>)> {
    let word = |token: Node<'_>| Word { text: token.text(), span: token.span() };
    let mut lines = tree
        .root()
        .named_children()
        .map(|line| Line { words: line.children().map(word).collect(), span: line.span() });
    let heading = lines.next().ok_or_else(|| tree.root().unexpected())?;
    Ok((heading.span, lines.collect()))
}

impl Word {
    pub fn is_arrow(&self) -> bool {
        self.text == "->" || self.text == "→"
    }

    pub fn is_name(&self) -> bool {
        !self.is_arrow() && !matches!(self.text.as_str(), ":" | "/" | "-")
    }
}

impl Line {
    pub fn texts(&self) -> Vec<&str> {
        self.words.iter().map(|word| word.text.as_str()).collect()
    }

    /// What stands between blanks.
    pub fn fields(&self) -> Vec<String> {
        let touching = self.words.chunk_by(|one, next| one.span.end == next.span.start);
        touching.map(|words| words.iter().map(|word| word.text.as_str()).collect()).collect()
    }

    pub fn mistake(&self, message: impl Into<String>) -> Diagnostic {
        mistake(self.span, message)
    }
}

pub fn mistake(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(ErrorKind::Syntax, span, message)
}

/// Fills a slot that only one line may fill.
pub fn once<T>(slot: &mut Option<(T, Span)>, value: T, line: &Line, keyword: &str) -> Result<()> {
    match slot.replace((value, line.span)) {
        Some((_, first)) => Err(line
            .mistake(format!("There is already a line for `{keyword}`."))
            .label(first, "the first one")),
        None => Ok(()),
    }
}

/// The characters of some words, without the blanks between them.
pub fn symbols(words: &[Word]) -> Vec<char> {
    words.iter().flat_map(|word| word.text.chars()).collect()
}

fn highlight(token: Node<'_>) -> Option<Highlight> {
    let position = token.parent()?.children().take(3).position(|word| word.span() == token.span());
    let text = token.text();
    let is_instruction = position == Some(2) && KEYWORDS[9..].contains(&text.as_str());
    (is_instruction || (position == Some(0) && KEYWORDS[..9].contains(&text.as_str())))
        .then_some(Highlight::Keyword)
}
