//! The derivation of a program's value: `ρ ⊢ e ⇓ v`, with one big-step rule for each form.

mod record;

use std::rc::Rc;

use semlab_base::view::{Block, Inference, RuleTree, Style, Text, Tone, View};
use semlab_base::{Query, Result, words};

use self::record::{Derivation, End, Judgement, MOST_NAMES};
use crate::ast::{ExprKind, Program};
use crate::machine::Machine;
use crate::machine::data::{Content, Node, Ref, Value};
use crate::settings::Scoping;

/// A rule with more premises than this shows the others under a last one.
const MOST_PREMISES: usize = 8;

#[derive(Clone, Copy)]
enum Premise {
    One(u32),
    /// This one and its later siblings.
    From(u32),
}

pub async fn view(program: Rc<Program>, query: &Query) -> Result<View> {
    let record = async { Ok(Derivation::record(Machine::new(program, query)).await) };
    let derivation = query.cached("derivation", record).await?;
    let machine = &derivation.machine;
    let mut blocks = vec![legend()];
    match machine.ending.as_deref() {
        Some(Ok(_)) => {}
        Some(Err(error)) => blocks.push(Block::Problem { diagnostic: error.clone() }),
        None => {
            let steps = words::grouped(machine.steps);
            blocks.push(Block::toned(
                Tone::Warning,
                format!("The run goes on; this is the derivation of its first {steps} steps."),
            ));
        }
    }
    let infer = |premise| derivation.inference(premise);
    blocks.push(Block::Rules(RuleTree::unfold("Evaluation", &query.state, "open", Premise::One(0), infer)));
    Ok(View::new(blocks))
}

fn legend() -> Block {
    let notation = ["ρ ⊢ e ⇓ v", "e", "v", "ρ"].map(Text::math);
    let order =
        ". Premises run from left to right, and each starts with the store that the one before it left.";
    let parts = notation.into_iter().zip([" says that ", " gives ", " in the environment ", order]);
    Block::toned(Tone::Muted, parts.fold(Text::default(), |text, (sign, words)| text.then(sign).then(words)))
}

impl Derivation {
    fn inference(&self, premise: Premise) -> Inference<Premise> {
        let judgement = match premise {
            Premise::One(index) => &self.judgements[index as usize],
            Premise::From(first) => {
                let more = Text::prose(&words::count(self.siblings(first).count(), "more premise"));
                return Inference { folded: true, ..Inference::new("", more, self.premises(first)) };
            }
        };
        let machine = &self.machine;
        let (end, tone) = match judgement.end {
            End::Gives(value) => (self.value(value), Tone::Plain),
            End::Throws(value) => {
                (Text::styled(Style::Keyword, "throw ").then(self.value(value)), Tone::Warning)
            }
            End::Fails => (Text::styled(Style::Keyword, "error"), Tone::Bad),
            End::Unfinished => (Text::math("…"), Tone::Muted),
        };
        let code = Text::code(words::shortened(&machine.code(judgement.expr), 28));
        let conclusion =
            self.env(judgement.env).then(Text::math(" ⊢ ")).then(code).then(Text::math(" ⇓ ")).then(end);
        Inference {
            side: self.side(judgement),
            span: Some(machine.program[judgement.expr].span),
            tone,
            ..Inference::new(self.rule(judgement), conclusion, self.premises(judgement.first_premise))
        }
    }

    fn premises(&self, first: u32) -> Vec<Premise> {
        let siblings = self.siblings(first).take(MOST_PREMISES + 1).enumerate();
        siblings
            .map(
                |(place, index)| {
                    if place < MOST_PREMISES { Premise::One(index) } else { Premise::From(index) }
                },
            )
            .collect()
    }

    fn rule(&self, judgement: &Judgement) -> &'static str {
        let premises =
            || self.siblings(judgement.first_premise).map(|index| self.judgements[index as usize].end);
        let by_test = |[unknown, yes, no]: [&'static str; 3]| match premises().next() {
            Some(End::Gives(Value::Bool(true))) => yes,
            Some(End::Gives(Value::Bool(false))) => no,
            _ => unknown,
        };
        match &self.machine.program[judgement.expr].kind {
            ExprKind::Name(_) if judgement.first_premise != 0 => "Force",
            ExprKind::If { .. } => by_test(["If", "If-True", "If-False"]),
            ExprKind::While { .. } => by_test(["While", "While-True", "While-False"]),
            ExprKind::Try { .. } if matches!(premises().nth(1), Some(End::Throws(_))) => "Catch",
            other => other.rule_name(),
        }
    }

    /// The environment that the rule makes, or the write that it does.
    fn side(&self, judgement: &Judgement) -> Text {
        let machine = &self.machine;
        if let (ExprKind::Set { target, .. }, End::Gives(_)) =
            (&machine.program[judgement.expr].kind, judgement.end)
            && let End::Gives(value) = self.judgements[judgement.first_premise as usize].end
        {
            return Text::code(words::shortened(&machine.program[*target], 16))
                .then(Text::math(" ← "))
                .then(self.value(value));
        }
        let Some((env, first)) = judgement.made else { return Text::default() };
        let Some(scope) = machine.heap.scope(env) else { return Text::default() };
        let mut side = self.env(env).then(Text::math(" = ")).then(self.env(scope.parent));
        for (index, binder) in machine.binders(scope.owner).take(MOST_NAMES + 1).enumerate() {
            side = side.then(Text::math(if index == 0 { "[" } else { ", " }));
            if index == MOST_NAMES {
                side = side.then(Text::math("…"));
                break;
            }
            let place = machine.find(env, machine.program[binder].symbol).unwrap_or_default();
            let bound = match (machine.shared_with(place), self.bound[first as usize + index]) {
                (Some(owner), _) => Text::prose(&format!("the cell of `{owner}`")),
                (_, Content::Value(value)) => self.value(value),
                (_, Content::Thunk { expr, env, .. }) => {
                    self.suspended(words::shortened(&machine.code(expr), 16), env)
                }
                (_, Content::Empty) => Text::math("?"),
            };
            side = side.then(Text::code(machine.binder_name(binder))).then(Text::math(" ↦ ")).then(bound);
        }
        side.then(Text::math("]"))
    }

    fn value(&self, value: Value) -> Text {
        let machine = &self.machine;
        let Some(closure) = machine.heap.closure(value) else {
            return Text::code(words::shortened(&machine.shown(value), 24));
        };
        let names: Vec<String> =
            machine.binders(closure.procedure).take(8).map(|binder| machine.binder_name(binder)).collect();
        let heading = format!("proc({})…", words::shortened(&names.join(", "), 12));
        match machine.settings.scoping {
            Scoping::Static => self.suspended(heading, closure.env),
            Scoping::Dynamic => Text::code(heading),
        }
    }

    /// A closure or a thunk.
    fn suspended(&self, code: String, env: Ref) -> Text {
        Text::math("⟨")
            .then(Text::code(code))
            .then(Text::math(", "))
            .then(self.env(env))
            .then(Text::math("⟩"))
    }

    /// Numbered as in the stepper.
    fn env(&self, env: Ref) -> Text {
        match &self.machine.heap[env] {
            Node::Scope(scope) => {
                Text::math("ρ").then(Text::styled(Style::Subscript, scope.serial.to_string()))
            }
            Node::Object(object) => {
                let class = self.machine.program.class_name(object.class);
                Text::code(format!("object {}", object.serial)).then(Text::styled(Style::Subscript, class))
            }
            _ => Text::math("∅"),
        }
    }
}
