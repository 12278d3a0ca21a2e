//! What a finished run answers, and the reads and writes on the way.

use semlab_base::stepper::{Access, Event};
use semlab_base::{Stk, limits, on_heap};

use super::*;
use crate::constant::Constant;

impl Rules {
    pub fn answer(&self) -> Answer {
        let value = match (&self.failure, self.thread.terminal()) {
            (Some(failure), _) => Err(Diagnostic::clone(failure)),
            (_, Some(Terminal::Value(Denoted::Constant(value)))) => Ok(Some(value.to_string())),
            (_, Some(Terminal::Environment(bindings))) => {
                let mut text = String::new();
                on_heap(async |stk| self.write_environment(stk, bindings, &mut text).await)
                    .map(|()| Some(text))
            }
            _ => Ok(None),
        };
        answer_of(&self.setup, value, &self.store, self.transitions)
    }

    async fn write_environment(&self, stk: &mut Stk, bindings: &Bindings, text: &mut String) -> Result<()> {
        let program = &self.setup.program;
        let mut entries: Vec<_> =
            bindings.iter().map(|(symbol, binding)| (program.name(symbol), binding)).collect();
        entries.sort_unstable_by_key(|(name, _)| *name);
        *text += "{";
        for (index, (name, binding)) in entries.into_iter().enumerate() {
            *text += &format!("{}{name} = ", if index == 0 { "" } else { ", " });
            match &binding.denoted {
                Denoted::Constant(value) => *text += &value.to_string(),
                Denoted::Location(location) => match self.store.cell(*location) {
                    Cell::Holding(value) => *text += &format!("loc({value})"),
                    Cell::Empty(_) => *text += "loc(no value)",
                    Cell::Disposed => *text += "loc(disposed)",
                },
                Denoted::Module(exports) => stk.run(|stk| self.write_environment(stk, exports, text)).await?,
                Denoted::Suspended(..) => *text += "<name>",
                _ => *text += "<proc>",
            }
            limits::VALUE.check(text.len())?;
        }
        *text += "}";
        Ok(())
    }

    pub fn event(&self) -> Option<Event> {
        let Touch { write, span, activation, binding, value } = self.touch.as_ref()?;
        let program = &self.setup.program;
        let outcome = match (value, &self.failure) {
            (Some(large @ Constant::Large(number)), _) if large.bits() > 256 => {
                format!("{}\n{:x}", large.brief(), &**number & u32::MAX)
            }
            (Some(value), _) => value.brief(),
            (None, failure) => format!("{} error", failure.as_ref()?.kind.name()),
        };
        let actual = |closure: &Closure| program.quote(program.span(closure.node));
        let how = binding.as_ref().and_then(|binding| match &binding.denoted {
            Denoted::Suspended(closure, Laziness::Name) => {
                Some(format!("evaluates `{}` afresh", actual(closure)))
            }
            Denoted::Suspended(closure, Laziness::Text) => {
                Some(format!("evaluates the text `{}` here", actual(closure)))
            }
            Denoted::Suspended(closure, _) => Some(format!("has the first value of `{}`", actual(closure))),
            _ if binding.copy_to.is_some() => {
                Some("has a location of its own until the call ends".to_owned())
            }
            _ => None,
        });
        Some(Event {
            access: if *write { Access::Write } else { Access::Read },
            span: *span,
            context: *activation,
            name: program.quote(*span),
            outcome,
            declaration: binding.as_ref().and_then(|binding| binding.declared),
            how,
        })
    }
}

pub fn answer_of(setup: &Setup, value: Result<Option<String>>, store: &Store, steps: u64) -> Answer {
    let whole = value
        .and_then(|value| Ok(Answer { value, store: Some(setup.final_store(store)?), ..Answer::default() }));
    Answer { steps: Some(steps), ..whole.unwrap_or_else(Answer::from) }
}
