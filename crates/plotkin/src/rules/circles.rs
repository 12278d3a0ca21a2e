//! An actual passed by text that leads back to its own formal, as `n - 1` does for `n`. The rules
//! would substitute for ever; seeing the circle spares the budget, and tells the reader why.

use semlab_base::{ErrorKind, Span};

use super::*;

/// How far back a circle is looked for. A longer one runs until it meets a limit.
pub const LONGEST_CIRCLE: usize = 24;

const ENDLESS: &str = "endless";

impl Rules {
    /// Why the run was given up, as a clause.
    pub fn circle(&self) -> Option<String> {
        let used = self.failure.as_ref().filter(|failure| failure.code == Some(ENDLESS))?.span?;
        Some(format!(
            "because the text that `{}` stands for leads back to it",
            self.setup.program.quote(used)
        ))
    }

    /// Whether this very use is under way further out, with the same environment and store.
    pub(super) fn is_using_already(&self, formal: &Rc<Binding>) -> bool {
        self.thread.context.iter().take(LONGEST_CIRCLE).any(|frame| {
            matches!(&frame.hole, Hole::Use(used, version) if Rc::ptr_eq(used, formal) && *version == self.store.version)
                && frame.environment.names.is(&self.thread.environment.names)
        })
    }

    /// Not inside a parallel `or`, whose other side may yet decide.
    pub(super) fn give_up_circle(&self, program: &Program, used: Span, actual: NodeId) -> Result<()> {
        if !self.forks.is_empty() {
            return Ok(());
        }
        let (formal, text) = (program.quote(used), program.quote(program.span(actual)));
        let message = format!(
            "The run would never end: `{formal}` stands for the text `{text}`, which here leads back to `{formal}`."
        );
        Err(Diagnostic::new(ErrorKind::Limit, used, message)
            .code(ENDLESS)
            .label(program.span(actual), "passed by text, so its names are looked up where it is used")
            .hint("Give the formal a name that no actual mentions, or pass by name."))
    }
}
