//! What a job gives back.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::view::Text;
use crate::{Diagnostic, Json, Result, limits, words};

#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Answer {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub value: Option<String>,
    #[serde(rename = "type", skip_serializing_if = "Option::is_none")]
    pub ty: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stdout: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub outcomes: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub store: Option<BTreeMap<String, String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub steps: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<Diagnostic>,
    /// Every error and warning, for a job that finds several at once.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub diagnostics: Vec<Diagnostic>,
    /// What the command line prints instead of the keys above.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub report: Option<String>,
    /// Further keys of the response.
    #[serde(flatten)]
    pub extra: BTreeMap<&'static str, Json>,
}

impl Answer {
    pub fn of_value(value: impl Into<String>) -> Self {
        Self { value: Some(value.into()), ..Self::default() }
    }

    pub fn of_type(ty: impl Into<String>) -> Self {
        Self { ty: Some(ty.into()), ..Self::default() }
    }

    pub fn with(mut self, key: &'static str, value: impl Into<Json>) -> Self {
        self.extra.insert(key, value.into());
        self
    }

    /// What a program left behind, on one line. Runs with equal summaries gave the same answer.
    pub fn summary(&self) -> String {
        let parts = [
            self.printed().map(|printed| format!("prints {printed}")),
            self.value.clone(),
            self.stored(),
            self.error.as_ref().map(|error| format!("{} error", error.kind.name())),
        ];
        let parts: Vec<String> = parts.into_iter().flatten().collect();
        if parts.is_empty() { "no value".to_owned() } else { parts.join("; ") }
    }

    /// The same as the end of a sentence about the run: "prints `7` and gives `3`".
    pub fn predicate(&self) -> Text {
        let quoted = |verb: &str, what: &str| Text::prose(verb).then(Text::code(words::shortened(what, 60)));
        let failure = |error: &Diagnostic| Text::prose(&format!("stops with a {} error", error.kind.name()));
        let clauses = [
            self.printed().map(|printed| quoted("prints ", &printed)),
            self.value.as_ref().map(|value| quoted("gives ", value)),
            self.stored().map(|stored| quoted("leaves ", &stored)),
            self.error.as_ref().map(failure),
        ];
        let joined = clauses.into_iter().flatten().reduce(|start, clause| start.then(" and ").then(clause));
        joined.unwrap_or_else(|| Text::prose("ends without a value"))
    }

    fn printed(&self) -> Option<String> {
        let printed = self.stdout.as_deref().filter(|text| !text.is_empty())?;
        Some(printed.lines().collect::<Vec<_>>().join(", "))
    }

    fn stored(&self) -> Option<String> {
        let store = self.store.as_ref().filter(|store| !store.is_empty() && self.error.is_none())?;
        Some(store.iter().map(|(name, value)| format!("{name} = {value}")).collect::<Vec<_>>().join(", "))
    }

    pub fn short_summary(&self) -> String {
        words::shortened(&self.summary(), 60)
    }
}

impl From<Diagnostic> for Answer {
    fn from(error: Diagnostic) -> Self {
        Self { error: Some(error), ..Self::default() }
    }
}

/// What a program has printed, held within the output limit.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Output(Vec<u8>);

impl Output {
    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        limits::OUTPUT.check(self.0.len() + bytes.len())?;
        self.0.extend_from_slice(bytes);
        Ok(())
    }

    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.0).into_owned()
    }
}
