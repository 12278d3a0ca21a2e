//! The running thread as a table: what it does now, and the frames that wait for the value.

use semlab_base::view::{Row, Table, Text, Tone};
use semlab_base::words;

use crate::ast::{ExprId, ExprKind, ObjectForm, Operator};
use crate::machine::Machine;
use crate::machine::data::{Control, Frame, FrameKind, Ref};

const MOST_FRAMES: usize = 10;
/// Parts shown on each side of the one that is awaited.
const NEIGHBOURS: usize = 2;
/// Stands for the value that a frame awaits.
const HOLE: &str = "□";

impl Machine {
    pub(super) fn continuation(&self) -> Option<Table> {
        let row = |name: &str, code: String, env: Ref| {
            let env = if env.is_none() { String::new() } else { self.env_name(env) };
            Row::new([Text::prose(name), Text::code(code), Text::prose(&env)])
        };
        let now = match self.thread.control {
            Control::Evaluate(expr, env) => row("evaluate", self.code(expr), env).at(self.program[expr].span),
            Control::Return(value) => row("return", self.shown(value), Ref::NONE),
            Control::Ended => return None,
        };
        let mut rows = vec![now.tone(Tone::Focus)];
        for frame in self.heap.frames(self.thread.continuation).take(MOST_FRAMES) {
            let (name, code) = self.frame_text(frame);
            rows.push(row(name, code, frame.env).at(self.program[frame.at].span));
        }
        let more = (self.thread.depth as usize).saturating_sub(MOST_FRAMES);
        if more > 0 {
            let cells = ["…", &words::count(more, "more frame"), ""];
            rows.push(Row::new(cells.map(Text::prose)).tone(Tone::Muted));
        }
        rows.push(Row::new(["stop", "", ""].map(Text::prose)).tone(Tone::Muted));
        Some(Table::new("Continuation", &["Continuation", "□ is the value from above", "In"], rows))
    }

    fn frame_text(&self, frame: &Frame) -> (&'static str, String) {
        let (index, kind) = (frame.index as usize, &self.program[frame.at].kind);
        let arguments = kind.arguments();
        let short = |expr: ExprId| words::shortened(&self.code(expr), 16);
        let name = |place: Ref| self.binder(place).map(|binder| self.binder_name(binder)).unwrap_or_default();
        // Held values are listed latest first.
        let held = |part: usize| {
            let value = self.heap.items(frame.held).nth(index - 1 - part);
            value.map(|value| words::shortened(&self.heap.brief(value).text, 16)).unwrap_or_default()
        };
        match (frame.kind, kind) {
            (FrameKind::Operands, ExprKind::Operation { operator, operands }) => {
                let parts = around(index, operands.len(), &|part| match part {
                    _ if part < index => held(part),
                    _ if part == index => HOLE.to_owned(),
                    _ => short(operands[part]),
                });
                let infix = operands.len() == 2 && (*operator as u8) < Operator::List as u8;
                let sign = operator.spelling();
                (
                    "operands",
                    if infix {
                        parts.join(&format!(" {sign} "))
                    } else {
                        format!("{sign}({})", parts.join(", "))
                    },
                )
            }
            (FrameKind::If, ExprKind::If { then, otherwise, .. }) => {
                ("if", format!("if {HOLE} then {} else {}", short(*then), short(*otherwise)))
            }
            (FrameKind::Then, ExprKind::Block(parts)) => {
                let more = if index + 2 < parts.len() { " ; …" } else { "" };
                ("then", format!("{HOLE} ; {}{more}", self.code(parts[index + 1])))
            }
            (FrameKind::Bind, ExprKind::Let { recursive, bindings, body }) => {
                let parts = around(index, bindings.len(), &|part| {
                    let value = match part {
                        _ if part < index => held(part),
                        _ if part == index => HOLE.to_owned(),
                        _ => short(bindings[part].value),
                    };
                    format!("{} = {value}", self.binder_name(bindings[part].binder))
                });
                (
                    "bind",
                    format!(
                        "{} {} in {}",
                        if *recursive { "letrec" } else { "let" },
                        parts.join(", "),
                        short(*body)
                    ),
                )
            }
            (FrameKind::Callee, _) => (
                "callee",
                format!("{HOLE}({})", around(0, arguments.len(), &|part| short(arguments[part])).join(", ")),
            ),
            (FrameKind::Arguments | FrameKind::Ignored, _) => {
                let callee = match kind {
                    ExprKind::Call { callee, .. } => short(*callee),
                    ExprKind::Object {
                        form: ObjectForm::Send(method) | ObjectForm::Super(method), ..
                    } => self.program[method.symbol].to_owned(),
                    _ => "initialize".to_owned(),
                };
                let part = |part: usize| if part == index { HOLE.to_owned() } else { short(arguments[part]) };
                ("argument", format!("{callee}({})", around(index, arguments.len(), &part).join(", ")))
            }
            (FrameKind::CopyBack, _) => {
                ("copy back", format!("{} → {}", name(frame.held), self.code(frame.at)))
            }
            (FrameKind::Forced, _) => ("by name", format!("{} is {HOLE}", self.code(frame.at))),
            (FrameKind::Remember, _) => ("by need", format!("{} keeps {HOLE}", self.code(frame.at))),
            (FrameKind::Set, _) => ("set", format!("set {} = {HOLE}", name(frame.held))),
            (FrameKind::WhileTest, ExprKind::While { body, .. }) => {
                ("while", format!("while {HOLE} {}", short(*body)))
            }
            (FrameKind::WhileBody, ExprKind::While { test, .. }) => {
                ("then", format!("{HOLE} ; while {} …", short(*test)))
            }
            (FrameKind::Try, ExprKind::Try { body, .. }) => {
                ("try", format!("try {} catch {HOLE}", short(*body)))
            }
            (FrameKind::Catch, ExprKind::Try { handler, .. }) => {
                ("catch", format!("try {HOLE} catch {}", short(*handler)))
            }
            (FrameKind::Throw, _) => ("throw", format!("throw {HOLE}")),
            (FrameKind::Acquire, _) => ("acquire", format!("acquire {HOLE}")),
            (FrameKind::Release, _) => ("release", format!("release {HOLE}")),
            (FrameKind::Receiver, ExprKind::Object { form, .. }) => (
                "receiver",
                match form {
                    ObjectForm::Send(method) => format!("send {HOLE} {}(…)", &self.program[method.symbol]),
                    ObjectForm::InstanceOf(class) => {
                        format!("instanceof {HOLE} {}", &self.program[class.symbol])
                    }
                    ObjectForm::Cast(class) => format!("cast {HOLE} {}", &self.program[class.symbol]),
                    ObjectForm::Super(method) => {
                        format!("super {}(…) on {HOLE}", &self.program[method.symbol])
                    }
                    _ => format!("initialize(…) on {HOLE}"),
                },
            ),
            (FrameKind::New, _) => {
                let object = self.heap.items(frame.held).next().map(|object| self.shown(object));
                ("new", format!("{HOLE} ; {}", object.unwrap_or_default()))
            }
            _ => ("operands", self.code(frame.at)),
        }
    }
}

/// The parts near number `index`, with an ellipsis for those left out.
fn around(index: usize, count: usize, part: &dyn Fn(usize) -> String) -> Vec<String> {
    let shown = index.saturating_sub(NEIGHBOURS)..count.min(index + NEIGHBOURS + 1);
    let ellipsis = |needed: bool| needed.then(|| "…".to_owned());
    let (before, after) = (ellipsis(shown.start > 0), ellipsis(shown.end < count));
    before.into_iter().chain(shown.map(part)).chain(after).collect()
}
