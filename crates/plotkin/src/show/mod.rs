//! Prints phrases and configurations, always at a bounded size: what does not fit becomes `…`.

mod configuration;
mod phrase;

use std::cell::Cell;

use semlab_base::view::{Piece, Style, Text, Tone};
use semlab_base::words;

use crate::ast::{Program, Sort, Symbol};
use crate::setup::Setup;

const LONGEST_LIST: usize = 6;
const LONGEST_NAME: usize = 24;

pub struct Printer<'s> {
    pub setup: &'s Setup,
    program: &'s Program,
    /// How many compound phrases one part of a configuration may show.
    room: usize,
    /// How many the present part may still show. This also bounds the recursion.
    left: Cell<usize>,
}

/// How tightly a printed phrase holds together, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Private,
    Sequence,
    /// Reaches as far right as it can.
    Open,
    Or,
    Not,
    Comparison,
    Sum,
    Product,
    Atom,
}

#[derive(Clone)]
pub struct Shown {
    pub text: Text,
    level: Level,
}

impl<'s> Printer<'s> {
    pub fn new(setup: &'s Setup, room: usize) -> Self {
        Self { setup, program: &setup.program, room, left: Cell::new(room) }
    }

    fn has_room(&self) -> bool {
        self.left.replace(self.left.get().saturating_sub(1)) > 0
    }

    pub fn name(&self, symbol: Symbol) -> String {
        words::shortened(self.program.name(symbol), LONGEST_NAME)
    }
}

impl Shown {
    fn new(level: Level) -> Self {
        Self { text: Text::default(), level }
    }

    fn atom(text: &str) -> Self {
        Self::new(Level::Atom).sign(text)
    }

    fn piece(mut self, piece: Piece) -> Self {
        match self.text.0.last_mut() {
            Some(last) if (last.style, last.tone) == (piece.style, piece.tone) => last.text += &piece.text,
            _ => self.text.0.push(piece),
        }
        self
    }

    fn sign(self, text: &str) -> Self {
        self.piece(Piece { text: text.to_owned(), style: Style::Code, tone: Tone::Plain, span: None })
    }

    fn word(self, text: &str) -> Self {
        self.piece(Piece { text: text.to_owned(), style: Style::Keyword, tone: Tone::Plain, span: None })
    }

    /// Adds a part, in parentheses if it is looser than `least`.
    fn part(self, part: Shown, least: Level) -> Self {
        let add = |whole: Self| part.text.0.into_iter().fold(whole, Self::piece);
        if part.level < least { add(self.sign("(")).sign(")") } else { add(self) }
    }

    fn list(mut self, count: usize, mut item: impl FnMut(usize) -> Shown) -> Self {
        for index in 0..count.min(LONGEST_LIST) {
            self = if index == 0 { self } else { self.sign(", ") }.part(item(index), Level::Private);
        }
        if count > LONGEST_LIST { self.sign(", …") } else { self }
    }

    fn marked(self) -> Self {
        Self { text: self.text.tone(Tone::Focus), ..self }
    }

    /// `let d in e`, `d; c` or `d in d′`.
    fn scoped(sort: Sort, head: Shown, body: Shown) -> Self {
        match sort {
            Sort::Expression => Self::new(Level::Open)
                .word("let ")
                .part(head, Level::Sequence)
                .word(" in ")
                .part(body, Level::Open),
            Sort::Command => Self::sequence(head, Level::Sequence, body),
            Sort::Declaration => {
                Self::new(Level::Private).part(head, Level::Sequence).word(" in ").part(body, Level::Private)
            }
        }
    }

    fn sequence(first: Shown, least: Level, second: Shown) -> Self {
        Self::new(Level::Sequence).part(first, least).sign("; ").part(second, Level::Sequence)
    }
}

/// A Greek letter with a subscript, left out when it is 0.
pub fn indexed(letter: &str, index: u64) -> Text {
    let letter = Text::math(letter);
    if index == 0 { letter } else { letter.then(Text::styled(Style::Subscript, index.to_string())) }
}
