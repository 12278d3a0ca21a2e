//! What a language tells the editor.

use serde::Serialize;

use crate::view::{Block, Mark, Text, Tone};
use crate::{Diagnostic, Span};

#[derive(Clone, Debug, Default, Serialize)]
pub struct Analysis {
    pub highlights: Highlights,
    pub diagnostics: Vec<Diagnostic>,
    /// The job whose answer is the Result, or none while the text cannot run.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub job: Option<&'static str>,
    /// What the Result does not say by itself, such as that it is that of one schedule among many.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub caveat: Option<&'static str>,
    /// In the order of the description's `panels`; empty while the text does not parse.
    pub panels: Vec<Panel>,
    pub hints: Vec<Hint>,
    pub marks: Vec<Mark>,
    /// Described views that say nothing about this program, such as schedules without threads.
    #[serde(rename = "idleViews")]
    pub idle_views: Vec<&'static str>,
    /// Described options that cannot matter to this text, such as scoping to an automaton.
    #[serde(rename = "idleOptions")]
    pub idle_options: Vec<&'static str>,
}

/// A region beside the Result, such as Type.
#[derive(Clone, Debug, Serialize)]
pub struct Panel {
    pub title: &'static str,
    pub headline: Text,
    pub tone: Tone,
    pub details: Vec<Block>,
}

/// Shown inline after `offset`, such as `: int` after a bound name.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Hint {
    pub offset: u32,
    pub text: String,
}

#[derive(Clone, Debug, Default, Serialize)]
pub struct Inspection {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hover: Option<Hover>,
    /// The names in scope, innermost first.
    pub names: Vec<Completion>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Hover {
    pub span: Span,
    pub lines: Vec<Text>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub declaration: Option<Span>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Completion {
    pub name: String,
    /// Its type, where known.
    pub detail: String,
}

/// Sent as its number; `web/engine/protocol.ts` lists the same order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Highlight {
    Keyword,
    Name,
    Definition,
    Number,
    Constant,
    String,
    Operator,
    Punctuation,
    Comment,
    Type,
    Builtin,
    Unit,
}

/// Start, end and class of each token, flat because there are many.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Highlights(pub Vec<u32>);

impl Highlights {
    pub fn push(&mut self, span: Span, class: Highlight) {
        self.0.extend([span.start, span.end, class as u32]);
    }
}
