//! Graphs that the renderer lays out: state spaces, automata and nets.

use serde::Serialize;

use super::{Action, Tone};

#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Graph {
    pub label: String,
    /// Left to right instead of top to bottom.
    pub horizontal: bool,
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Node {
    pub label: String,
    pub shape: NodeShape,
    pub tone: Tone,
    /// Drawn with an arrow from nowhere.
    pub start: bool,
    /// Holds a token.
    pub token: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub action: Option<Action>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum NodeShape {
    #[default]
    Circle,
    /// A final state.
    Double,
    Box,
}

/// `from` and `to` index the nodes.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub label: String,
    pub tone: Tone,
}
