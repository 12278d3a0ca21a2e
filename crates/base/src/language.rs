//! The one interface between a language and everything above it.

use crate::describe::Description;
use crate::editor::{Analysis, Inspection};
use crate::stepper::Machine;
use crate::view::View;
use crate::{Answer, Pending, Query, Result};

/// The caller has checked every job, view and option against the description.
pub trait Language: Sync {
    fn describe(&self) -> Description;

    /// Any described job but `compare` and `trace`, which are built from `run` and `machine`.
    fn answer<'a>(&'a self, job: &'a str, query: &'a Query) -> Pending<'a, Result<Answer>>;

    /// Toggles that cannot change this program's answer, so that `compare` need not try their values.
    fn idle_toggles(&self, _query: &Query) -> Vec<&'static str> {
        Vec::new()
    }

    /// What the editor shows after a keystroke. Nothing runs.
    fn analyze(&self, query: &Query) -> Analysis;

    /// What is known at one place, for hovering and completion. The text may be half typed.
    fn inspect(&self, query: &Query, offset: u32) -> Inspection;

    /// The reference machine before its first step.
    fn machine(&self, query: &Query) -> Result<Box<dyn Machine>>;

    /// Any described view but `compare`, `steps` and `parting`, which are built from `run` and `machine`.
    fn view<'a>(&'a self, view: &'a str, query: &'a Query) -> Pending<'a, Result<View>>;
}
