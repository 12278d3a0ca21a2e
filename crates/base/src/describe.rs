//! How a language describes itself. The page, the widget and the command line build their
//! controls from this, and requests are checked against it.

use serde::Serialize;

use crate::gallery::Example;

#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Description {
    pub id: &'static str,
    pub summary: &'static str,
    /// Without the dot.
    pub extension: &'static str,
    pub jobs: &'static [Job],
    pub options: &'static [Setting],
    /// The tabs, in order.
    pub views: &'static [Tab],
    /// Titles of the panels that `analyze` fills, so that the page can reserve their place.
    pub panels: &'static [&'static str],
    /// The width of a tab in reported columns, where the language defines one.
    pub tab_stop: Option<u64>,
    pub editing: Editing,
    /// The syntax by example, for Help.
    pub samples: &'static [Sample],
    /// The first is what a first visit opens.
    pub examples: Vec<Example>,
}

/// A whole program of a line or two. A test runs each.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Sample {
    pub source: &'static str,
    pub meaning: &'static str,
}

#[derive(Clone, Copy, Debug, Serialize)]
pub struct Job {
    pub id: &'static str,
    pub summary: &'static str,
    /// The default budget, or 0 for a job that runs nothing.
    pub budget: u64,
}

/// An option of a request. `stdin` is described only by the languages that read it.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Setting {
    pub id: &'static str,
    pub label: &'static str,
    pub summary: &'static str,
    pub kind: SettingKind,
    /// The default first.
    pub values: &'static [Choice],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum SettingKind {
    /// One of `values`, always in sight, and an axis of `compare`.
    Toggle,
    /// One of `values`, within reach.
    Choice,
    /// Free text; empty by default.
    Text,
    /// Names with values: a JSON object of strings, or the text `x = 3, b = true`.
    Store,
}

#[derive(Clone, Copy, Debug, Serialize)]
pub struct Choice {
    pub id: &'static str,
    /// One line on what the value does.
    pub summary: &'static str,
}

#[derive(Clone, Copy, Debug, Serialize)]
pub struct Tab {
    pub id: &'static str,
    pub title: &'static str,
}

#[derive(Clone, Copy, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Editing {
    pub line_comment: &'static str,
    pub keywords: &'static [&'static str],
    /// A line that ends in one of these tokens indents the next.
    pub indent_after: &'static [&'static str],
    /// A line that starts with the second token lines up with the matching first.
    pub align: &'static [(&'static str, &'static str)],
}

impl Description {
    pub fn job(&self, id: &str) -> Option<&'static Job> {
        self.jobs.iter().find(|job| job.id == id)
    }

    pub fn toggles(&self) -> impl Iterator<Item = &'static Setting> + use<> {
        self.options.iter().filter(|setting| setting.kind == SettingKind::Toggle)
    }
}

impl Job {
    pub const fn compare(budget: u64) -> Self {
        Self { id: "compare", summary: "Run under every combination of toggles", budget }
    }

    pub const fn trace(budget: u64) -> Self {
        Self { id: "trace", summary: "Run on the reference machine and count its steps", budget }
    }
}

impl Setting {
    pub const STDIN: Self = Self {
        id: "stdin",
        label: "Input",
        summary: "What the program reads",
        kind: SettingKind::Text,
        values: &[],
    };
}

impl Tab {
    pub const DERIVATION: Self = Self { id: "derivation", title: "Derivation" };
    pub const COMPARE: Self = Self { id: "compare", title: "Compare" };
    pub const STEPS: Self = Self { id: "steps", title: "Steps" };
    pub const PARTING: Self = Self { id: "parting", title: "Where they part" };
}
