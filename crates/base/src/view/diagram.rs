//! Boxes and arrows: environments, cells, closures, frames, objects and heap blocks.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::Span;

/// Records stand in their column in the order given. Keep ids and order the same from step to
/// step: the layout then stays put, and changes are found by id.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Diagram {
    pub label: String,
    pub columns: Vec<Column>,
    /// Says what a large state leaves out.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub omitted: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Column {
    pub title: String,
    pub records: Vec<Record>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Record {
    pub id: String,
    /// Also names the record in the diagram's text form.
    pub title: String,
    pub shape: Shape,
    pub slots: Vec<Slot>,
    /// The environment or frame in use.
    pub current: bool,
    /// New in this step.
    pub changed: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub span: Option<Span>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Shape {
    #[default]
    Box,
    /// A closure or another value.
    Round,
    /// Something not there yet or not any more: a thunk, an empty cell, a freed block.
    Dashed,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Slot {
    /// Lets an arrow end at this slot.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub id: Option<String>,
    pub label: String,
    pub value: String,
    /// An arrow to the record or slot with this id.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub target: Option<String>,
    pub changed: bool,
}

impl Record {
    pub fn new(id: impl Into<String>, title: impl Into<String>, slots: Vec<Slot>) -> Self {
        Self { id: id.into(), title: title.into(), slots, ..Self::default() }
    }
}

impl Slot {
    pub fn value(label: impl Into<String>, value: impl Into<String>) -> Self {
        Self { label: label.into(), value: value.into(), ..Self::default() }
    }

    pub fn arrow(label: impl Into<String>, target: impl Into<String>) -> Self {
        Self { label: label.into(), target: Some(target.into()), ..Self::default() }
    }
}

impl Diagram {
    pub fn records(&self) -> impl Iterator<Item = &Record> {
        self.columns.iter().flat_map(|column| &column.records)
    }

    /// Marks the records that `before` lacks and the slots that differ there.
    pub fn mark_changes(&mut self, before: &Diagram) {
        let earlier: BTreeMap<&str, &Record> = before.records().map(|record| (&*record.id, record)).collect();
        for record in self.columns.iter_mut().flat_map(|column| &mut column.records) {
            match earlier.get(record.id.as_str()) {
                Some(old) => {
                    record.slots.iter_mut().for_each(|slot| slot.changed |= !old.slots.contains(slot))
                }
                None => record.changed = true,
            }
        }
    }
}
