//! The view model: plain, flat data that one renderer draws for every language.
//!
//! A view is a function of the program, its options and a small `State`. A control carries an
//! `Action`; the page applies it and asks for the view again. So a link that holds the state
//! reopens exactly what was on screen. `web/engine/view-model.ts` mirrors these types.

mod block;
mod diagram;
mod graph;
mod rules;
mod text;

use std::collections::BTreeMap;
use std::str::FromStr;

pub use block::{Block, Button, Cell, Grid, GridCell, Row, Table};
pub use diagram::{Column, Diagram, Record, Shape, Slot};
pub use graph::{Edge, Graph, Node, NodeShape};
pub use rules::{Inference, RuleNode, RuleTree};
use serde::Serialize;
pub use text::{Piece, Style, Text};

use crate::Span;

#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct View {
    pub blocks: Vec<Block>,
    /// Shown in the editor while the view is open.
    pub marks: Vec<Mark>,
    /// Replaces the page's state for this view, where the view has resolved or corrected it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub state: Option<State>,
}

impl View {
    pub fn new(blocks: Vec<Block>) -> Self {
        Self { blocks, ..Self::default() }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct State(pub BTreeMap<String, String>);

impl State {
    /// The value, or `""` if absent.
    pub fn get(&self, key: &str) -> &str {
        self.0.get(key).map_or("", String::as_str)
    }

    pub fn parse<T: FromStr>(&self, key: &str) -> Option<T> {
        self.get(key).parse().ok()
    }

    /// An empty value removes the key.
    pub fn set(&mut self, key: &str, value: impl ToString) {
        match value.to_string() {
            value if value.is_empty() => self.0.remove(key),
            value => self.0.insert(key.to_owned(), value),
        };
    }
}

/// What a control does.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Action {
    /// Opens this view with exactly `state`. Without it, `state` is merged into the current one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub view: Option<&'static str>,
    /// An empty value removes its key.
    pub state: BTreeMap<String, String>,
    pub options: BTreeMap<String, String>,
    /// Opens this program, keeping the draft.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub source: Option<String>,
}

impl Action {
    pub fn open(view: &'static str) -> Self {
        Self { view: Some(view), ..Self::default() }
    }

    pub fn set(key: &str, value: impl ToString) -> Self {
        Self::default().and(key, value)
    }

    pub fn and(mut self, key: &str, value: impl ToString) -> Self {
        self.state.insert(key.to_owned(), value.to_string());
        self
    }
}

/// The renderer pairs each tone with a sign or a weight, never colour alone.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Tone {
    #[default]
    Plain,
    Muted,
    /// The thing to look at: the current step, or what changed.
    Focus,
    Good,
    Warning,
    Bad,
}

/// A stretch of the program marked in the editor.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Mark {
    pub span: Span,
    pub tone: Tone,
    /// A tooltip; may be empty.
    pub title: String,
}

impl Mark {
    pub fn new(span: Span, tone: Tone) -> Self {
        Self { span, tone, title: String::new() }
    }
}
