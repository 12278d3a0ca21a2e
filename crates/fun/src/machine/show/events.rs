//! Reads, writes and throws as events, by which two runs are aligned, and why two of them differ.
//!
//! A context digests the calls and loop rounds that led to an event. An argument keeps the context
//! of its call whenever it is evaluated, so its events meet their twins under every passing mode.

use semlab_base::stepper::{Access, Event};
use semlab_base::{Source, Span};

use crate::ast::{ExprId, ExprKind};
use crate::machine::Machine;
use crate::machine::data::{Content, FrameKind, Origin, Ref, Value};
use crate::machine::step::{Rule, Step};

/// Frames searched for the thunk that a read is part of, and for an argument that never ends.
const NEAR_FRAMES: usize = 12;
const FAR_FRAMES: usize = 1_000_000;
const UNBOUND: &str = "not bound";
/// How the histories of cells that nothing has changed begin.
const BOUND: &str = "still has the value that it was bound to";
const PASSED: &str = "has the value that";

impl Machine {
    pub(super) fn last_event(&self) -> Option<Event> {
        let Step { rule, at, env, arrived, .. } = self.last;
        let stored = |place| if let Content::Value(value) = self.content(place) { Some(value) } else { None };
        Some(match rule {
            Rule::Read(place) => self.access(Access::Read, place, stored(place)?, self.history(place)),
            Rule::Forced(place, thunk) => {
                let how = format!("evaluates `{}` anew at each use", self.code(thunk));
                self.access(Access::Read, place, arrived, how)
            }
            Rule::Remember(place, thunk) => {
                let how = format!("evaluates `{}` only at this first use", self.code(thunk));
                self.access(Access::Read, place, arrived, how)
            }
            Rule::Set(place) => {
                let mut event = self.access(Access::Write, place, arrived, String::new());
                // The same value written to another variable is another outcome.
                event.outcome += &format!("\n{}", event.declaration?.start);
                Event { how: None, ..event }
            }
            Rule::CopyBack(_, place) => {
                self.access(Access::Write, place, stored(place)?, "is copied back".to_owned())
            }
            Rule::Throw { thrown, catcher, .. } => {
                let outcome = format!("{}\n{}", self.outcome(thrown), catcher.0);
                let how = format!("is caught by the `try` on line {}", self.line(catcher));
                Event { how: Some(how), ..self.bare_event(Access::Choose, at, outcome) }
            }
            Rule::Fail => {
                let error = self.failure()?;
                let access = if matches!(self.program[at].kind, ExprKind::Set { .. }) {
                    Access::Write
                } else {
                    Access::Read
                };
                match error.code? {
                    "unbound" if !self.program[at].kind.arguments().is_empty() => {
                        let arguments = self.program[at].kind.parts();
                        let argument = arguments
                            .into_iter()
                            .find(|part| Some(self.program[*part].span) == error.span)?;
                        self.bare_event(Access::Read, argument, UNBOUND.to_owned())
                    }
                    "unbound" => self.bare_event(access, at, UNBOUND.to_owned()),
                    "empty-cell" => Event {
                        declaration: self.declaration(self.named_place(at, env)?),
                        how: Some("is read before it has a value".to_owned()),
                        ..self.bare_event(Access::Read, at, "no value".to_owned())
                    },
                    "uncaught" | "division-by-zero" => Event {
                        how: Some("is caught by no `try`".to_owned()),
                        ..self.bare_event(Access::Choose, at, "runtime error".to_owned())
                    },
                    _ => return None,
                }
            }
            _ => return None,
        })
    }

    fn bare_event(&self, access: Access, at: ExprId, outcome: String) -> Event {
        let (span, name) = match self.program[at].kind {
            ExprKind::Set { target, target_span, .. } => (target_span, self.program[target].to_owned()),
            ExprKind::Name(symbol) => (self.program[at].span, self.program[symbol].to_owned()),
            _ => (self.program[at].span, self.code(at)),
        };
        let name = semlab_base::words::shortened(&name, 40);
        Event { access, span, context: self.last.context, name, outcome, declaration: None, how: None }
    }

    fn access(&self, access: Access, place: Ref, value: Value, how: String) -> Event {
        let how = match self.forcing() {
            Some(parameter) => {
                format!(
                    "is read only when `{}` is used on line {}, and by then {how}",
                    self.code(parameter),
                    self.line(parameter)
                )
            }
            None => how,
        };
        let event = self.bare_event(access, self.last.at, self.outcome(value));
        Event { declaration: self.declaration(place), how: Some(how), ..event }
    }

    fn declaration(&self, place: Ref) -> Option<Span> {
        self.binder(place).map(|binder| self.program[binder].span)
    }

    fn outcome(&self, value: Value) -> String {
        match value {
            Value::Small(_) | Value::Bool(_) => self.shown(value),
            // Two runs may number their objects differently.
            Value::Object(place) => self.heap.object(place).map_or_else(String::new, |object| {
                let class = self.program.class_name(object.class);
                format!("the {class} made on line {}", self.line(object.made_at))
            }),
            _ => format!("{}\n{:x}", self.shown(value), self.heap.digest(value)),
        }
    }

    /// The read of the parameter whose thunk the step's expression is part of.
    fn forcing(&self) -> Option<ExprId> {
        let mut frames = self.heap.frames(self.thread.continuation).take(NEAR_FRAMES);
        let frame = frames.find(|frame| matches!(frame.kind, FrameKind::Forced | FrameKind::Remember))?;
        self.program[ExprId(frame.index)].span.covers(self.program[self.last.at].span).then_some(frame.at)
    }

    /// How the cell at `place` came by its value.
    fn history(&self, place: Ref) -> String {
        let Some(cell) = self.heap.cell(place) else { return String::new() };
        let reader = self.binder(place).map(|binder| self.program[binder].symbol);
        let history = match cell.origin {
            Origin::Bound => BOUND.to_owned(),
            Origin::Passed(argument) => {
                format!("{PASSED} `{}` had at the call on line {}", self.code(argument), self.line(argument))
            }
            Origin::Set(set) => {
                let through = match self.program[set].kind {
                    ExprKind::Set { target, .. } if Some(target) != reader => {
                        format!(", since `{}` is another name for its cell", &self.program[target])
                    }
                    _ => String::new(),
                };
                format!("was changed by `{}` on line {}{through}", self.code(set), self.line(set))
            }
            Origin::CopiedBack(argument) => {
                format!("was copied back when the call on line {} returned", self.line(argument))
            }
            Origin::Forced(read) => format!("keeps the value of its first use, on line {}", self.line(read)),
        };
        match self.shared_with(place) {
            Some(owner) => format!(
                "shares the cell of `{owner}`, which {}",
                history.split(", since").next().unwrap_or_default()
            ),
            None => history,
        }
    }

    /// The argument that a run which failed, or goes on, is evaluating before a call.
    pub(super) fn unfinished_argument(&self) -> Option<String> {
        let frames = self.heap.frames(self.thread.continuation).take(FAR_FRAMES);
        let frame = frames.filter(|frame| frame.kind == FrameKind::Arguments).last()?;
        let argument = *self.program[frame.at].kind.arguments().get(frame.index as usize)?;
        Some(format!(
            "while it evaluates the argument `{}` on line {} before the call",
            self.code(argument),
            self.line(argument)
        ))
    }
}

/// The sentence for two events that found different variables, or none; others need no special one.
pub fn cause(source: &Source, events: [&Event; 2], names: [&str; 2]) -> Option<String> {
    let [first, second] = events;
    let name = &first.name;
    let verb = match first.access {
        Access::Read => "reads",
        Access::Write => "sets",
        Access::Choose => "sends",
    };
    let opening = format!("Line {} {verb} `{name}`", source.line(first.span.start));
    if first.declaration == second.declaration {
        let scoping_differs = names.iter().all(|name| name.ends_with("scoping") && !name.contains("passing"));
        let line = source.line(first.declaration?.start);
        // Cells that nothing has changed differ only if they are different cells.
        let untouched = |event: &&Event| {
            event.how.as_ref().is_some_and(|how| [BOUND, PASSED].iter().any(|start| how.starts_with(start)))
        };
        let side = |event: &Event, run: &str| {
            let which = if run.starts_with("static") {
                "the one from where the procedure was written"
            } else {
                "the latest one"
            };
            format!("{run} finds {which} (`{}`)", event.shown())
        };
        return (scoping_differs && events.iter().all(untouched)).then(|| {
            format!(
                "{opening}, which line {line} has bound more than once: {}; {}.",
                side(first, names[0]),
                side(second, names[1])
            )
        });
    }
    let lines = events.map(|event| event.declaration.map(|span| source.line(span.start)));
    let finding = |event: &Event, which: &str| {
        let Some(declaration) = event.declaration else { return format!("no `{name}` at all") };
        let position = source.position(declaration.start);
        let column =
            if lines[0] == lines[1] { format!(", column {}", position.column) } else { String::new() };
        let value =
            if event.access == Access::Read { format!(" (`{}`)", event.shown()) } else { String::new() };
        format!("{which} of line {}{column}{value}", position.line)
    };
    let this = format!("the `{name}`");
    let that = if first.declaration.is_some() { "that" } else { &this };
    Some(format!(
        "{opening}: {} finds {}; {} finds {}.",
        names[0],
        finding(first, &this),
        names[1],
        finding(second, that)
    ))
}
