//! What the stepper shows of the machine: each step in words, the state as a diagram and a
//! continuation, the threads, and the events by which two runs are compared.

mod continuation;
mod diagram;
mod events;
mod lanes;
mod objects;
mod sentence;

use semlab_base::stepper::{self, Event, Scene};
use semlab_base::view::{Block, State, Text};
use semlab_base::{Answer, Span};

pub use self::lanes::{CHOICE_KEY, Move, lane_name, parse_choices, spell_choices};
use super::data::{Control, Ref, Value};
use super::step::Rule;
use super::{Machine, procedure_parts};
use crate::ast::{BinderId, ExprId, ExprKind};

/// Characters of program text that a sentence quotes.
const QUOTED: usize = 32;

impl stepper::Machine for Machine {
    fn fork(&self) -> Box<dyn stepper::Machine> {
        Box::new(self.clone())
    }

    fn step(&mut self) {
        Machine::step(self);
    }

    fn ended(&self) -> bool {
        self.ending.is_some()
    }

    fn answer(&self) -> Answer {
        self.result().map_or_else(Answer::from, Answer::of_value)
    }

    fn focus(&self) -> Option<Span> {
        let whole = self.program[self.last.at].span;
        let up_to = |part: ExprId| Span::new(whole.start, self.program[part].span.end.max(whole.start));
        match (self.last.rule, &self.program[self.last.at].kind, self.thread.control) {
            (Rule::Start | Rule::Stop, ..) => None,
            (Rule::Fail, ..) => self.failure().and_then(|error| error.span),
            // The whole of these forms is often most of the program.
            (_, ExprKind::Let { bindings, .. }, _) => bindings.last().map(|binding| up_to(binding.value)),
            (_, ExprKind::If { test, .. } | ExprKind::While { test, .. }, _) => Some(up_to(*test)),
            (_, ExprKind::Block(_), Control::Evaluate(part, _)) => Some(self.program[part].span),
            _ => Some(whole),
        }
    }

    /// A phrase is over once a value returns to the frames that awaited it, tail calls or not.
    fn depth(&self) -> usize {
        2 * self.thread.depth as usize + usize::from(matches!(self.thread.control, Control::Evaluate(..)))
    }

    fn depth_when_over(&self) -> usize {
        let has_tail = matches!(
            self.program[self.last.at].kind,
            ExprKind::Let { .. }
                | ExprKind::If { .. }
                | ExprKind::Block(_)
                | ExprKind::While { .. }
                | ExprKind::Try { .. }
        );
        match (self.last.rule, self.thread.control) {
            (Rule::Start | Rule::Throw { .. }, _) | (_, Control::Return(_) | Control::Ended) => usize::MAX,
            _ if !has_tail => 2 * self.last.depth as usize,
            // Going over a whole `let` would often skip the program, so go over the part in hand.
            _ if self.thread.depth > self.last.depth => 2 * self.thread.depth as usize,
            _ => usize::MAX,
        }
    }

    fn thread(&self) -> Option<u32> {
        (self.thread.control != Control::Ended).then_some(self.thread.number)
    }

    fn event(&self) -> Option<Event> {
        self.dispatch_event().or_else(|| self.last_event())
    }

    fn scene(&self, _state: &State) -> Scene {
        let (rule, mut sentence) = self.explained();
        let mut blocks = Vec::new();
        if self.made.threads > 0 {
            sentence = format!("{}: {sentence}", lane_name(self.thread.number));
            blocks.extend(self.thread_blocks());
        }
        blocks.push(Block::Diagram(self.diagram()));
        blocks.extend(self.search_table().map(Block::Table));
        blocks.extend(self.continuation().map(Block::Table));
        Scene { rule: rule.to_owned(), sentence: Text::prose(&sentence), blocks }
    }

    fn work_left(&self) -> u64 {
        self.budget.work_left()
    }

    fn cause(&self, own: &Event, other: &Event, names: [&str; 2]) -> Option<String> {
        events::cause(&self.program.source, [own, other], names)
    }

    fn circumstance(&self) -> Option<String> {
        self.unfinished_argument()
    }
}

impl Machine {
    pub fn quoted(&self, expr: ExprId) -> String {
        self.program.source.excerpt(self.program[expr].span, QUOTED)
    }

    /// Like `quoted`, but spells out what a counting `for` implies.
    pub fn code(&self, expr: ExprId) -> String {
        let found = &self.program[expr];
        match &found.kind {
            ExprKind::Number { value, .. } if found.implied => value.to_string(),
            ExprKind::Set { target, value, .. } if found.implied => {
                format!("set {} = {}", &self.program[*target], self.code(*value))
            }
            ExprKind::Operation { operator, operands } if found.implied => {
                let operands: Vec<String> = operands.iter().map(|operand| self.code(*operand)).collect();
                operands.join(&format!(" {} ", operator.spelling()))
            }
            _ => self.quoted(expr),
        }
    }

    pub fn line(&self, expr: ExprId) -> u32 {
        self.program.source.line(self.program[expr].span.start)
    }

    pub fn binder_name(&self, binder: BinderId) -> String {
        semlab_base::words::shortened(&self.program[self.program[binder].symbol], QUOTED)
    }

    /// A value in a few characters; a closure as its text.
    pub fn shown(&self, value: Value) -> String {
        match (value, self.heap.closure(value)) {
            (Value::Object(object), _) => self.object_name(object),
            (_, Some(closure)) => self.quoted(closure.procedure),
            _ => self.heap.brief(value).text,
        }
    }

    /// The names that a `let`, `letrec` or `proc` binds.
    pub fn binders(&self, owner: ExprId) -> impl Iterator<Item = BinderId> {
        let bindings =
            if let ExprKind::Let { bindings, .. } = &self.program[owner].kind { &bindings[..] } else { &[] };
        let parameters = procedure_parts(&self.program, owner).0.iter().copied();
        bindings.iter().map(|binding| binding.binder).chain(parameters)
    }

    fn env_name(&self, env: Ref) -> String {
        if let Some(object) = self.heap.object(env) {
            return format!("{}, seen from {}", self.object_name(env), self.program.class_name(object.class));
        }
        self.heap
            .scope(env)
            .map_or_else(|| "the empty environment".to_owned(), |scope| format!("env {}", scope.serial))
    }

    /// `class.field`, if the cell is a field.
    fn field_name(&self, place: Ref) -> Option<String> {
        let field = self.heap.cell(place)?.binder;
        Some(format!(
            "{}.{}",
            self.program.class_name(self.program.field_owner(field)?),
            self.binder_name(field)
        ))
    }

    fn cell_name(&self, place: Ref) -> String {
        if let Some(field) = self.field_name(place) {
            return format!("field {field}");
        }
        format!("cell {}", self.heap.cell(place).map_or(0, |cell| cell.serial))
    }

    /// The error of a step that has failed.
    pub fn failure(&self) -> Option<&semlab_base::Diagnostic> {
        match self.ending.as_deref() {
            _ if self.last.rule != Rule::Fail => None,
            Some(ending) => ending.as_ref().err(),
            None => self.child_failure.as_deref(),
        }
    }
}

/// `a, b and c`, or the first few and how many more of `total`.
fn few(items: impl Iterator<Item = String>, total: usize) -> String {
    const MOST: usize = 4;
    let more = (total > MOST).then(|| format!("{} more", total - MOST));
    semlab_base::words::series(items.take(MOST).chain(more), "and")
}
