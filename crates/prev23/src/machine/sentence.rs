//! Each step in one sentence.

use semlab_base::view::Text;
use semlab_base::words;

use super::rules::Rule;
use super::{Applied, Reference};
use crate::ast::{Id, Kind};
use crate::runtime::hex;
use crate::types::bytes;

impl Reference {
    pub(super) fn sentence(&self, Applied { rule, node, inputs: [first, second], result }: Applied) -> Text {
        let executable = &self.runtime.executable;
        let (checked, program) = (&executable.checked, &executable.checked.program);
        let children = program.children(node);
        let part = |index: usize| children.get(index).copied().unwrap_or(node);
        let shown = |node: Id, value| executable.show_value(checked.ty(node), value).replace('`', "ˋ");
        let (text, value, address) = (program.excerpt(node), shown(node, result), hex(result));
        let name = program.kind(node).name().map(|name| program.short(name)).unwrap_or_default();
        let test = program.excerpt(part(0));
        let has_value = checked.is_scalar(node);
        let away = |links: i64| match links {
            0 => String::new(),
            _ => format!(", {} away", words::count(links as usize, "static link")),
        };
        let sentence = match rule {
            Rule::A1 => format!("The string `{text}` is at `{address}`."),
            Rule::A2 => format!("`{text}` is at `{address}`{}.", away(first)),
            Rule::A3 => format!(
                "`{text}` is at `{} + {second} * {}`, which is `{address}`.",
                hex(first),
                checked.size(node)
            ),
            Rule::A4 => format!("`{text}` is at `{} + {second}`, which is `{address}`.", hex(first)),
            Rule::A5 => format!("`{text}` is at the address that `{test}` gives, `{address}`."),
            Rule::Ex1 if !has_value => "`none` has no value.".to_owned(),
            Rule::Ex1 | Rule::Ex2 | Rule::Ex3 => format!("The constant `{text}` is the number `{result}`."),
            Rule::Ex4 | Rule::Ex5 => match program.kind(node) {
                Kind::Binary { operator, .. } => {
                    format!(
                        "`{} {} {}` is `{value}`.",
                        shown(part(0), first),
                        operator.sign(),
                        shown(part(1), second)
                    )
                }
                _ => format!("`{text}` is `{value}`."),
            },
            Rule::Ex6Address => format!("`{text}` is the address `{address}`."),
            Rule::Ex6Read | Rule::Ex9 | Rule::Ex10 | Rule::Ex11 if !has_value => {
                format!("`{text}` is at `{}`; it is no scalar, so nothing is read.", hex(first))
            }
            Rule::Ex6Read | Rule::Ex9 | Rule::Ex10 | Rule::Ex11 => {
                format!("`{text}` reads `{value}` at `{}`{}.", hex(first), away(second))
            }
            Rule::Ex7 => {
                format!("`{text}` makes a block of {} at `{address}`.", bytes(checked.size(part(0))))
            }
            Rule::Ex8 if first == 0 => format!("`{text}` is given `nil`, and does nothing."),
            Rule::Ex8 => format!("`{text}` frees the block at `{}`.", hex(first)),
            Rule::Ex12Call => match checked.facts[checked.binding(node)].owner {
                Some(outer) => {
                    format!(
                        "`{name}` is called; its static link leads to the frame of `{}`.",
                        program.declared_name(outer)
                    )
                }
                None => format!("`{name}` is called, and gets a frame."),
            },
            Rule::Ex12Return if has_value => format!("`{name}` returns `{value}`, and its frame ends."),
            Rule::Ex12Return => format!("`{name}` returns, and its frame ends."),
            Rule::Ex12Library if self.ending.is_some() => format!("The library's `{name}` ends the run."),
            Rule::Ex12Library if has_value => format!("The library's `{name}` gives `{value}`."),
            Rule::Ex12Library if children.is_empty() => format!("The library's `{name}` is called."),
            Rule::Ex12Library => format!("The library's `{name}` is given `{}`.", shown(part(0), first)),
            Rule::Ex13 | Rule::St8 if has_value => format!("`{text}` has the value `{value}`."),
            Rule::Ex13 | Rule::St8 => format!("`{text}` has no value."),
            Rule::Ex14 => format!("The cast keeps the bits: `{text}` is `{value}`."),
            Rule::Ex15 => format!("The cast takes `{first}` mod 256: `{text}` is `{value}`."),
            Rule::St2 => format!("`{test}`, at `{}`, becomes `{}`.", hex(first), shown(part(0), second)),
            Rule::St3 => format!("`{test}` is true, so the `then` branch runs."),
            Rule::St4 if children.len() > 2 => format!("`{test}` is false, so the `else` branch runs."),
            Rule::St4 => format!("`{test}` is false, so the `if` does nothing."),
            Rule::St5 => format!("`{test}` is true, so the body of the loop runs."),
            Rule::St6 => format!("`{test}` is false, so the loop ends."),
            Rule::St7Enter => "The `let` begins, and its variables are zero.".to_owned(),
            Rule::St7Leave if has_value => format!("The `let` ends with the value `{value}`."),
            Rule::St7Leave => "The `let` ends.".to_owned(),
        };
        sentence.into()
    }
}
