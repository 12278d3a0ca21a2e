//! Run-time errors in words.

use semlab_base::{Diagnostic, ErrorKind, words};

use super::heap::Block;
use super::{Region, Runtime, Storage, hex};
use crate::ast::{Binary, Id, Kind};
use crate::types::{Type, WORD, bytes};

impl<S: Storage> Runtime<S> {
    pub(super) fn fault(&self, site: Id, message: String) -> Diagnostic {
        Diagnostic::new(ErrorKind::Runtime, self.executable.checked.program.span(site), message)
    }

    pub fn division_by_zero(&self, site: Id) -> Diagnostic {
        let program = &self.executable.checked.program;
        let error = self.fault(site, format!("`{}` divides by zero.", program.excerpt(site))).code("EX5");
        match program.kind(site) {
            Kind::Binary { right, .. } => error.label(program.span(*right), "this is 0"),
            _ => error,
        }
    }

    /// The site is an element or component of a variable, `offset` bytes from its start.
    pub fn outside_variable(&self, site: Id, offset: i64) -> Diagnostic {
        let checked = &self.executable.checked;
        let program = &checked.program;
        let variable = checked.facts[site].variable.unwrap_or(site);
        let (text, name) = (program.excerpt(site), program.declared_name(variable));
        let message = match *checked.types.structure(checked.ty(variable)) {
            Type::Array { length, element } => {
                let index = offset.div_euclid(checked.types.size(element).max(WORD) as i64);
                format!(
                    "`{text}` is outside `{name}`: it reaches element {index}, and the elements are 0 to {}.",
                    length - 1
                )
            }
            _ => format!(
                "`{text}` is outside `{name}`: it is at offset {offset}, and `{name}` takes {}.",
                bytes(checked.size(variable))
            ),
        };
        self.fault(site, message).code("outside-block").label(program.name_span(variable), "declared here")
    }

    /// `verb` is `read` or `written`.
    #[cold]
    pub(super) fn bad_access(&self, site: Id, verb: &str, address: i64, pointer: i64) -> Diagnostic {
        let program = &self.executable.checked.program;
        let subject = format!("`{}` cannot be {verb}", program.excerpt(site));
        if pointer == 0 {
            return self.through_nil(site, &subject);
        }
        // The block that the program meant: the pointer's, or else the one that the address is at or next to.
        let word = WORD as i64;
        let candidates = [pointer, address, address.wrapping_sub(word), address.wrapping_add(word)];
        let found = candidates.into_iter().find_map(|inside| Some((inside, self.memory.owner_at(inside)?)));
        let Some((inside, (region, mark))) = found else {
            let message =
                format!("{subject}: the address {} is outside every variable and block.", hex(address));
            return self.fault(site, message).code("outside-block");
        };
        if let Some(block) = self.memory.block_around(inside).and_then(|index| self.memory.block(index)) {
            let error = match block.freed_at() {
                Some(_) => self
                    .fault(site, format!("{subject}: its block has been freed by `del`."))
                    .code("use-after-del")
                    .hint("Take what you need from a block before you free it."),
                None => {
                    let offset = address.wrapping_sub(block.address());
                    let place = format!("it is at offset {offset} of a block of {}", bytes(block.size()));
                    self.fault(site, format!("{subject}: {place}, so outside it.")).code("outside-block")
                }
            };
            return self.with_history(error, block);
        }
        let node = mark.unsigned_abs() as Id - 1;
        let (what, label) = match program.declaration(node) {
            Some(variable) => (format!("`{}`", program.short(variable.name)), "declared here"),
            None => ("a string".to_owned(), "the string"),
        };
        let error = if mark < 0 && region == Region::Stack {
            self.fault(site, format!("{subject}: it points at {what}, which no longer exists."))
                .code("dangling")
                .hint("A local variable ends with its `let`, a parameter with its call. `new` makes a block that lasts.")
        } else {
            let size = bytes(self.executable.layout.sizes[node]);
            self.fault(site, format!("{subject}: it lies outside {what}, which takes {size}."))
                .code("outside-block")
        };
        error.label(program.name_span(node), label)
    }

    fn through_nil(&self, site: Id, subject: &str) -> Diagnostic {
        let program = &self.executable.checked.program;
        let mut pointer = site;
        while let Kind::Index { array: whole, .. }
        | Kind::Select { record: whole, .. }
        | Kind::Brackets(whole) = program.kind(pointer)
        {
            pointer = *whole;
        }
        if let Kind::Dereference(operand) = program.kind(pointer) {
            pointer = *operand;
        }
        let error =
            self.fault(site, format!("{subject}: `{}` is `nil`.", program.excerpt(pointer))).code("nil");
        let is_guarded = program.nodes.iter().any(|node| match node.kind {
            Kind::Binary { operator: Binary::And | Binary::Or, right, .. } => {
                program.span(right).covers(program.span(site))
            }
            _ => false,
        });
        if is_guarded {
            error.hint("`&` and `|` evaluate both sides. Test for `nil` in an `if` of its own.")
        } else {
            error
        }
    }

    #[cold]
    pub(super) fn bad_release(&self, site: Id, address: i64) -> Diagnostic {
        let text = self.executable.checked.program.excerpt(site);
        let Some(block) = self.memory.block_around(address).and_then(|index| self.memory.block(index)) else {
            let message =
                format!("`{text}` is given the address {}, which did not come from `new`.", hex(address));
            return self.fault(site, message).code("bad-del");
        };
        let error = match block.freed_at() {
            Some(_) => self
                .fault(site, format!("`{text}` frees a block that has already been freed."))
                .code("double-del"),
            None => {
                let offset = words::count((address - block.address()) as usize, "byte");
                self.fault(
                    site,
                    format!("`{text}` is given an address {offset} into a block, not its start."),
                )
                .code("bad-del")
            }
        };
        self.with_history(error, block)
    }

    /// The message names the lines too, for those who see no labels.
    fn with_history(&self, mut error: Diagnostic, block: Block) -> Diagnostic {
        let program = &self.executable.checked.program;
        let freed = block.freed_at().map(|site| format!(" and freed on line {}", program.line(site)));
        error.message += &format!(
            " The block was allocated on line {}{}.",
            program.line(block.allocated_at()),
            freed.unwrap_or_default()
        );
        let error = error.label(program.span(block.allocated_at()), "allocated here");
        block.freed_at().into_iter().fold(error, |error, site| error.label(program.span(site), "freed here"))
    }
}
