//! The parts that a view is made of.

use serde::Serialize;

use super::{Action, Diagram, Graph, RuleTree, Text, Tone};
use crate::{Diagnostic, Span};

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Block {
    Paragraph {
        text: Text,
        tone: Tone,
    },
    /// Preformatted lines.
    Code {
        text: Text,
    },
    Problem {
        diagnostic: Diagnostic,
    },
    /// A heading over blocks; with `folded`, they start out of sight.
    Section {
        title: Text,
        folded: bool,
        blocks: Vec<Block>,
    },
    /// Side by side where there is room, else one under another.
    Columns {
        columns: Vec<Vec<Block>>,
    },
    Table(Table),
    Grid(Grid),
    Diagram(Diagram),
    Rules(RuleTree),
    Graph(Graph),
    Buttons {
        label: String,
        buttons: Vec<Button>,
    },
    /// Sets state `key` to a whole number.
    Slider {
        key: &'static str,
        label: String,
        least: u64,
        most: u64,
        value: u64,
    },
    /// Sets state `key` to what is typed.
    Field {
        key: &'static str,
        label: String,
        value: String,
    },
    /// Back, forward, play and a slider, which set state `key` to a step from 0 to `last`. With
    /// `moves` it also offers "over" and "to the cursor", which set state `move` to `over` or to
    /// `cursor:OFFSET`.
    Stepper {
        key: &'static str,
        step: u64,
        last: u64,
        moves: bool,
    },
    /// Text to copy or save.
    Export {
        label: String,
        filename: String,
        text: String,
    },
}

impl Block {
    pub fn paragraph(text: impl Into<Text>) -> Self {
        Self::Paragraph { text: text.into(), tone: Tone::Plain }
    }

    pub fn toned(tone: Tone, text: impl Into<Text>) -> Self {
        Self::Paragraph { text: text.into(), tone }
    }

    pub fn section(title: impl Into<Text>, blocks: Vec<Block>) -> Self {
        Self::Section { title: title.into(), folded: false, blocks }
    }

    /// Calls `visit` on every diagram in the block.
    pub fn each_diagram(&mut self, visit: &mut dyn FnMut(&mut Diagram)) {
        match self {
            Self::Diagram(diagram) => visit(diagram),
            Self::Section { blocks, .. } => blocks.iter_mut().for_each(|block| block.each_diagram(visit)),
            Self::Columns { columns } => {
                columns.iter_mut().flatten().for_each(|block| block.each_diagram(visit))
            }
            _ => {}
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Button {
    pub label: Text,
    pub action: Action,
    /// Set for one of several alternatives: whether it is the chosen one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pressed: Option<bool>,
}

impl Button {
    pub fn new(label: impl Into<Text>, action: Action) -> Self {
        Self { label: label.into(), action, pressed: None }
    }

    pub fn pressed(mut self, pressed: bool) -> Self {
        self.pressed = Some(pressed);
        self
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Table {
    /// The accessible name.
    pub label: String,
    /// May be empty.
    pub header: Vec<Text>,
    pub rows: Vec<Row>,
}

impl Table {
    pub fn new(label: impl Into<String>, header: &[&str], rows: impl IntoIterator<Item = Row>) -> Self {
        let header = header.iter().map(|&title| title.into()).collect();
        Self { label: label.into(), header, rows: rows.into_iter().collect() }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Row {
    pub cells: Vec<Cell>,
    pub tone: Tone,
    /// Pointing at the row marks this source.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub span: Option<Span>,
}

impl Row {
    pub fn new<C: Into<Cell>>(cells: impl IntoIterator<Item = C>) -> Self {
        Self { cells: cells.into_iter().map(Into::into).collect(), ..Self::default() }
    }

    pub fn at(mut self, span: Span) -> Self {
        self.span = Some(span);
        self
    }

    pub fn tone(mut self, tone: Tone) -> Self {
        self.tone = tone;
        self
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Cell {
    pub text: Text,
    /// Makes the cell a button.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub action: Option<Action>,
}

impl From<Text> for Cell {
    fn from(text: Text) -> Self {
        Self { text, action: None }
    }
}

/// The answers under every combination of toggles.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Grid {
    pub columns: Vec<String>,
    pub rows: Vec<String>,
    /// Row by row. While the runs go on, the later cells are missing.
    pub cells: Vec<GridCell>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct GridCell {
    /// Names the combination, as in `dynamic,name`.
    pub id: String,
    pub answer: String,
    pub failed: bool,
    /// Equal answers share a group; groups count from 0.
    pub group: usize,
    pub selected: bool,
    pub action: Action,
}
