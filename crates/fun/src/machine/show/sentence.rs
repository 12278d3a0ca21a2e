//! The name of the rule just applied, and one sentence on what it did with the real values.

use semlab_base::{ErrorKind, words};

use super::few;
use crate::ast::{BinderId, ExprId, ExprKind, Operator, Passing};
use crate::machine::data::{Content, Control, FrameKind, Node, Origin, Ref, Value};
use crate::machine::step::{Rule, Step};
use crate::machine::threads::Next;
use crate::machine::{Machine, procedure_parts};
use crate::settings::Scoping;

type Explained = (&'static str, String);

impl Machine {
    pub(super) fn explained(&self) -> Explained {
        let Step { rule, at, env, .. } = self.last;
        let (code, arrived) = (self.code(at), self.shown(self.last.arrived));
        // What the thread does next: give `given`, or evaluate `next` in `inner`.
        let (given, next, inner) = match self.thread.control {
            Control::Return(value) => (self.shown(value), String::new(), env),
            Control::Evaluate(expr, inner) => (String::new(), self.code(expr), inner),
            Control::Ended => (String::new(), String::new(), env),
        };
        match rule {
            Rule::Start => {
                ("Start", "The whole program is to be evaluated, in the empty environment.".to_owned())
            }
            Rule::Literal => ("Literal", format!("The value is `{given}`.")),
            Rule::Closure if self.settings.scoping == Scoping::Dynamic => {
                ("Procedure", format!("`{code}` is a value; with dynamic scoping it keeps no environment."))
            }
            Rule::Closure => {
                ("Closure", format!("`{code}` becomes a closure that keeps {}.", self.env_name(env)))
            }
            Rule::Read(place) => ("Lookup", self.lookup(place, &code, &given)),
            Rule::Force(place) => {
                let how = match self.content(place) {
                    Content::Thunk { need: true, .. } => "need and has no value yet",
                    _ => "name",
                };
                (
                    "Force",
                    format!(
                        "`{code}` is passed by {how}, so `{next}` is evaluated now, in {}.",
                        self.env_name(inner)
                    ),
                )
            }
            Rule::Forced(_, thunk) => {
                let thunk = self.code(thunk);
                (
                    "By name",
                    format!(
                        "`{code}` is passed by name, so `{thunk}` is evaluated at every use; this time: `{given}`."
                    ),
                )
            }
            Rule::Remember(place, thunk) => {
                let (thunk, cell) = (self.code(thunk), self.cell_name(place));
                (
                    "By need",
                    format!(
                        "`{thunk}` gave `{given}`, which replaces the thunk in {cell}, so `{code}` is not evaluated again."
                    ),
                )
            }
            Rule::Begin => self.begun(&code, &next),
            Rule::NextPart => self.next_part(&arrived, &next),
            Rule::Compute(first) => ("Compute", self.computed(first, &arrived, &given)),
            Rule::Branch => {
                let branch = if self.last.arrived == Value::Bool(true) { "then" } else { "else" };
                ("If", format!("The test is `{arrived}`, so the `{branch}` branch is next: `{next}`."))
            }
            Rule::Then => ("Sequence", format!("The value `{arrived}` is dropped, and `{next}` is next.")),
            Rule::Bind => ("Bind", self.bound(inner)),
            Rule::Call(procedure) => ("Call", self.entered(procedure, inner)),
            Rule::CopyBack(from, to) => {
                let parameter = self.binder(from).map(|binder| self.binder_name(binder)).unwrap_or_default();
                let value = self.held_by(to);
                (
                    "Copy back",
                    format!(
                        "The call returns, so `{value}` is copied from `{parameter}` back to `{code}`, in {}.",
                        self.cell_name(to)
                    ),
                )
            }
            Rule::Set(place) => {
                let name = self.binder(place).map(|binder| self.binder_name(binder)).unwrap_or_default();
                let shared = self
                    .shared_with(place)
                    .map(|owner| format!(", which it shares with `{owner}`"))
                    .unwrap_or_default();
                (
                    "Set",
                    format!(
                        "`{name}` is set: `{arrived}` goes into {}{shared}, and `set` gives `1`.",
                        self.cell_name(place)
                    ),
                )
            }
            Rule::LoopTest if next.is_empty() => {
                ("While", "The test is `false`, so the loop ends and gives `1`.".to_owned())
            }
            Rule::LoopTest => ("While", format!("The test is `true`, so the body runs: `{next}`.")),
            Rule::LoopAgain => ("While", "The body is done, so the loop starts again.".to_owned()),
            Rule::Try => {
                ("Try", format!("The handler `{arrived}` is set aside, and `{next}` runs under it."))
            }
            Rule::Uncatch => (
                "Try",
                format!("Nothing was thrown, so the handler is dropped and the `try` gives `{given}`."),
            ),
            Rule::Throw { thrown, catcher, dropped } => {
                let thrower = if matches!(self.program[at].kind, ExprKind::Throw(_)) {
                    "The program"
                } else {
                    "Division by zero"
                };
                let (frames, line) = (words::count(dropped as usize, "frame"), self.line(catcher));
                let thrown = self.shown(thrown);
                (
                    "Throw",
                    format!(
                        "{thrower} throws `{thrown}`, which drops {frames} and goes to the handler of the `try` on line {line}."
                    ),
                )
            }
            Rule::Spawn => (
                "Spawn",
                format!(
                    "Thread {} starts and shares {}; `spawn` gives `1` at once.",
                    self.made.threads,
                    self.env_name(env)
                ),
            ),
            Rule::Acquire => {
                ("Acquire", format!("No other thread holds `{arrived}`, so this one has it now."))
            }
            Rule::Release(true) => ("Release", format!("`{arrived}` is free again.")),
            Rule::Release(false) => {
                ("Release", format!("This thread does not hold `{arrived}`, so nothing happens."))
            }
            Rule::This | Rule::New | Rule::Made | Rule::Dispatch(_) | Rule::Ignore | Rule::ClassTest(_) => {
                self.explained_for_objects(&given)
            }
            Rule::Stop if self.thread.is_main() => ("End", "Nothing is left to do.".to_owned()),
            Rule::Stop => ("End", format!("The thread ends, and its value `{arrived}` is dropped.")),
            // The stepper shows the error that ends a run in full, below this sentence.
            Rule::Fail => match self.failure() {
                Some(error) if self.ending.is_none() => {
                    ("Error", format!("{} The thread stops silently.", error.message))
                }
                Some(error) if error.kind == ErrorKind::Limit => {
                    ("Limit", format!("The run is stopped at `{code}`."))
                }
                _ => ("Error", format!("No rule can go on with `{code}`, so the run stops.")),
            },
        }
    }

    fn lookup(&self, place: Ref, name: &str, value: &str) -> String {
        let cell = self.cell_name(place);
        if let Some(owner) = self.shared_with(place) {
            return format!("`{name}` is passed by reference and shares {cell} with `{owner}`: `{value}`.");
        }
        match self.heap.cell(place) {
            Some(found) if matches!(found.origin, Origin::Forced(_)) => {
                format!(
                    "`{name}` is passed by need and was evaluated before, so {cell} has its value: `{value}`."
                )
            }
            Some(found) => {
                let line = self.program.source.line(self.program[found.binder].span.start);
                format!("This is the `{name}` of line {line}, and its {cell} holds `{value}`.")
            }
            None => String::new(),
        }
    }

    /// The name that an alias's cell was made for.
    pub fn shared_with(&self, place: Ref) -> Option<String> {
        let Node::Alias { cell, .. } = self.heap[place] else { return None };
        self.binder(cell).map(|owner| self.binder_name(owner))
    }

    fn held_by(&self, place: Ref) -> String {
        match self.content(place) {
            Content::Value(value) => self.shown(value),
            Content::Thunk { expr, .. } => self.code(expr),
            Content::Empty => String::new(),
        }
    }

    fn begun(&self, code: &str, next: &str) -> Explained {
        match &self.program[self.last.at].kind {
            ExprKind::Operation { operands, .. } if operands.len() == 1 => {
                ("Operands", format!("`{code}` needs the value of `{next}`."))
            }
            ExprKind::Operation { .. } => {
                ("Operands", format!("`{code}` needs its operands, from left to right: first `{next}`."))
            }
            ExprKind::If { .. } => ("If", format!("The test `{next}` comes first.")),
            ExprKind::While { .. } => ("While", format!("The test `{next}` decides whether the body runs.")),
            ExprKind::Let { recursive: true, bindings, .. } => {
                let names = few(
                    self.binders(self.last.at).map(|binder| format!("`{}`", self.binder_name(binder))),
                    bindings.len(),
                );
                let cells = if bindings.len() == 1 { "gets an empty cell" } else { "get empty cells" };
                (
                    "Letrec",
                    format!(
                        "{names} {cells} first, so `{next}` is evaluated in the new {}.",
                        self.env_name(self.last.env)
                    ),
                )
            }
            ExprKind::Let { bindings, .. } => {
                let name = self.binder_name(bindings[0].binder);
                ("Let", format!("Before `{name}` is bound, its right side `{next}` is evaluated."))
            }
            ExprKind::Call { .. } => {
                ("Callee", format!("The call `{code}` starts with what is called: `{next}`."))
            }
            ExprKind::Set { target, .. } => {
                let cell = self.cell_name(self.find(self.last.env, *target).unwrap_or_default());
                (
                    "Set",
                    format!("`{}` is found in {cell}; now `{next}` is evaluated.", &self.program[*target]),
                )
            }
            ExprKind::Block(_) => ("Sequence", format!("The block starts with `{next}`.")),
            ExprKind::Try { .. } => ("Try", format!("The handler `{next}` is evaluated before the body.")),
            ExprKind::Throw(_) => ("Throw", format!("What is thrown is evaluated first: `{next}`.")),
            ExprKind::Acquire(_) => ("Acquire", format!("The lock `{next}` is evaluated first.")),
            ExprKind::Release(_) => ("Release", format!("The lock `{next}` is evaluated first.")),
            ExprKind::Object { form, .. } => (form.rule_name(), format!("The object comes first: `{next}`.")),
            _ => ("Operands", format!("`{code}` starts with `{next}`.")),
        }
    }

    fn next_part(&self, arrived: &str, next: &str) -> Explained {
        let frame = self.heap.frame(self.thread.continuation);
        match frame.map(|frame| (frame.kind, frame.index as usize, frame.held, &self.program[frame.at].kind))
        {
            Some((FrameKind::Bind, index, _, ExprKind::Let { bindings, .. })) => {
                let [done, due] = [index - 1, index].map(|index| self.binder_name(bindings[index].binder));
                ("Let", format!("`{arrived}` is kept for `{done}`; next is `{next}`, for `{due}`."))
            }
            Some((FrameKind::Arguments, index, held, _)) => {
                let closure = self.heap.items(held).next().and_then(|callee| self.heap.closure(callee));
                let parameter =
                    closure.map(|closure| procedure_parts(&self.program, closure.procedure).0[index]);
                let name = parameter.map(|parameter| self.binder_name(parameter)).unwrap_or_default();
                let written = parameter.and_then(|parameter| self.program[parameter].mode);
                let is_name = matches!(self.next(&self.thread), Next::Read(..));
                let sentence = match written.unwrap_or(self.settings.passing) {
                    Passing::Value => {
                        format!("`{name}` is passed by value, so `{next}` is evaluated before the call.")
                    }
                    _ if is_name => format!(
                        "`{name}` is passed by value-result, so `{next}` is read now and written when the call returns."
                    ),
                    mode => format!(
                        "`{next}` is not a name, so it goes to `{name}` by value instead of by {}.",
                        mode.spelling()
                    ),
                };
                ("Argument", sentence)
            }
            _ => ("Operands", format!("`{arrived}` is kept, and the next operand is `{next}`.")),
        }
    }

    fn computed(&self, first: Value, last: &str, result: &str) -> String {
        let ExprKind::Operation { operator, operands } = &self.program[self.last.at].kind else {
            return String::new();
        };
        let (sign, first) = (operator.spelling(), self.shown(first));
        match (operator, operands.len()) {
            (Operator::List, _) => format!("The list is `{result}`."),
            (Operator::Cons, _) => format!("`cons({first}, {last})` is `{result}`."),
            (_, 2) => format!("`{first} {sign} {last}` is `{result}`."),
            _ => format!("`{sign}({last})` is `{result}`."),
        }
    }

    fn bound(&self, inner: Ref) -> String {
        let ExprKind::Let { recursive, bindings, .. } = &self.program[self.last.at].kind else {
            return String::new();
        };
        let each = bindings.iter().map(|binding| {
            let place = self.find(inner, self.program[binding.binder].symbol).unwrap_or_default();
            format!("`{}` = `{}`", self.binder_name(binding.binder), self.held_by(place))
        });
        let (each, env) = (few(each, bindings.len()), self.env_name(inner));
        if *recursive {
            format!("Only now is {env} filled, with {each}; the body is evaluated there.")
        } else {
            format!("The new {env} has {each}; the body is evaluated there.")
        }
    }

    fn entered(&self, procedure: ExprId, inner: Ref) -> String {
        let (parameters, _) = procedure_parts(&self.program, procedure);
        let whose = match (&self.program[self.last.at].kind, self.settings.scoping) {
            (ExprKind::Object { .. }, _) => "the object's",
            (_, Scoping::Static) => "the closure's",
            (_, Scoping::Dynamic) => "the caller's",
        };
        let Some(scope) = self.heap.scope(inner).filter(|_| !parameters.is_empty()) else {
            return format!(
                "There is nothing to bind, so the body runs in {whose} environment: {}.",
                self.env_name(inner)
            );
        };
        let each = few(parameters.iter().map(|parameter| self.passed(*parameter, inner)), parameters.len());
        let outer = self
            .heap
            .scope(scope.parent)
            .map_or("empty environment".to_owned(), |_| self.env_name(scope.parent));
        format!("The body runs in the new env {}, on top of {whose} {outer}: {each}.", scope.serial)
    }

    fn passed(&self, parameter: BinderId, env: Ref) -> String {
        let name = self.binder_name(parameter);
        let place = self.find(env, self.program[parameter].symbol).unwrap_or_default();
        match (self.shared_with(place), self.content(place)) {
            (Some(owner), _) => format!("`{name}` shares the cell of `{owner}`"),
            (_, Content::Thunk { expr, .. }) => {
                format!("`{name}` holds the thunk `{}`", self.code(expr))
            }
            _ => format!("`{name}` is `{}`", self.held_by(place)),
        }
    }
}
