//! Each step's rule and sentence.

use super::{Rule, State};
use crate::ast::{Use, VariableId};
use crate::number::{Number, Operator};

impl State {
    pub(super) fn explain(&self) -> (&'static str, String) {
        let Some(step) = &self.last else {
            return ("Start", "Nothing has run yet.".to_owned());
        };
        let program = &self.program;
        let text = program.source.excerpt(step.span, 40);
        let truth = |value: &Number| if value.is_true() { "true" } else { "false" };
        match &step.rule {
            Rule::Lookup { used, found, value } => {
                ("Variable", format!("{} holds `{}`.", self.variable(*used, *found), value.brief()))
            }
            Rule::Assign { used, found, value } => {
                ("Assignment", format!("{} now holds `{}`.", self.variable(*used, *found), value.brief()))
            }
            Rule::Unary { sign, operand, value } => {
                ("Operator", format!("`{sign}{}` is `{}`.", as_operand(operand), value.brief()))
            }
            Rule::Binary { operator, left, right, value } => {
                let (left, right) = (as_operand(left), as_operand(right));
                ("Operator", format!("`{left} {} {right}` is `{}`.", operator.spelling(), value.brief()))
            }
            Rule::ShortCircuit { operator, value } => {
                let name = if *operator == Operator::And { "And" } else { "Or" };
                (name, format!("The left side is {}, so the right side is skipped: `{value}`.", truth(value)))
            }
            Rule::Enter => {
                ("Block", "Entering the block makes its variables afresh, each holding `0`.".to_owned())
            }
            Rule::Declare => ("Declaration", format!("`{text}` covers the rest of its block.")),
            Rule::Leave => ("End of block", "The block ends, and its variables with it.".to_owned()),
            Rule::Call(function) => {
                let function = &program[*function];
                let cells = self.store.cells.len() - function.parameters.len()..self.store.cells.len();
                let bound = cells.take(6).map(|index| &self.store.cells[index]).map(|cell| {
                    format!("`{} = {}`", program.spelling(program[cell.variable]), cell.value.brief())
                });
                let with = if function.parameters.is_empty() { "" } else { " with " };
                let bound = semlab_base::words::series(bound, "and");
                ("Call", format!("`{}` starts{with}{bound}.", program.spelling(function.name)))
            }
            Rule::Return { function, value, explicit } => {
                let how = if *explicit {
                    "returns"
                } else {
                    "ends without `return`, so it gives its body's value,"
                };
                (
                    "Return",
                    format!("`{}` {how} `{}`.", program.spelling(program[*function].name), value.brief()),
                )
            }
            Rule::Branch { test, has_else } => {
                let next = match (test.is_true(), has_else) {
                    (true, _) => "the first branch runs",
                    (false, true) => "the `else` branch runs",
                    (false, false) => "nothing runs",
                };
                ("If", format!("`{text}` is `{}`, which is {}, so {next}.", test.brief(), truth(test)))
            }
            Rule::LoopTest(None) => ("Loop", "A missing condition is true, so the body runs.".to_owned()),
            Rule::LoopTest(Some(test)) => {
                let next = if test.is_true() { "the body runs" } else { "the loop ends" };
                ("Loop", format!("`{text}` is `{}`, which is {}, so {next}.", test.brief(), truth(test)))
            }
            Rule::Break => ("Break", "The nearest loop ends.".to_owned()),
            Rule::Continue => ("Continue", "The rest of this round is skipped.".to_owned()),
            Rule::Read(value) => ("Read", format!("The next number of the input is `{}`.", value.brief())),
            Rule::Print(value) => ("Print", format!("`{}` is printed.", value.brief())),
            Rule::Halt => ("Halt", "The program stops here, keeping its output.".to_owned()),
            Rule::End => ("End", "The last item has run.".to_owned()),
            Rule::Failure { .. } => ("Error", format!("The run stops at `{text}`.")),
        }
    }

    fn variable(&self, used: Use, found: VariableId) -> String {
        let (name, line) =
            (self.program.spelling(used.name), self.program.source.line(self.program[found].span.start));
        if used.variable == Some(found) {
            format!("The `{name}` of line {line}")
        } else {
            format!("Dynamic scoping finds the caller's `{name}`, of line {line}, which")
        }
    }
}

/// In brackets where its sign or slash could be misread.
fn as_operand(number: &Number) -> String {
    let text = number.brief();
    if text.contains(['-', '/', ' ']) { format!("({text})") } else { text }
}
