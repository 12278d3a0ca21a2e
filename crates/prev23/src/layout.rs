//! Where variables and strings lie. A frame holds the static link, the parameters and then the
//! variables of every `let` in the function, in source order.

use crate::ast::{Id, Kind, Sort};
use crate::check::Checked;
use crate::types::WORD;

/// All but `statics` are indexed by node.
pub struct Layout {
    /// Of a variable, parameter or string: within its frame, or else within static memory.
    pub offsets: Vec<u64>,
    /// Of a variable, parameter or string; of a function, that of its frame.
    pub sizes: Vec<u64>,
    /// How many functions stand around a function.
    pub levels: Vec<usize>,
    /// The global variables and the strings, by rising offset.
    pub statics: Vec<Id>,
    pub static_size: u64,
}

impl Layout {
    pub fn of(checked: &Checked) -> Self {
        let count = checked.facts.len();
        let mut layout = Self {
            offsets: vec![0; count],
            sizes: vec![0; count],
            levels: vec![0; count],
            statics: Vec::new(),
            static_size: 0,
        };
        for (node, facts) in checked.facts.iter().enumerate() {
            match checked.program.kind(node) {
                Kind::String(text) => layout.place_static(node, (text.len() as u64 + 1) * WORD, true),
                Kind::Declaration(function) if function.sort == Sort::Function => {
                    layout.sizes[node] = WORD;
                    layout.levels[node] = facts.owner.map_or(0, |owner| layout.levels[owner] + 1);
                }
                Kind::Declaration(variable) if variable.sort.is_storage() => match facts.owner {
                    None => layout.place_static(node, checked.size(node), facts.exposed),
                    Some(function) => {
                        layout.offsets[node] = layout.sizes[function];
                        layout.sizes[node] = checked.size(node);
                        layout.sizes[function] = layout.sizes[function].saturating_add(layout.sizes[node]);
                    }
                },
                _ => {}
            }
        }
        layout
    }

    /// An unused word follows what pointers can reach, so that walking off its end is noticed.
    fn place_static(&mut self, node: Id, size: u64, is_reachable: bool) {
        self.offsets[node] = self.static_size;
        self.sizes[node] = size;
        self.statics.push(node);
        let gap = if is_reachable { WORD } else { 0 };
        self.static_size = self.static_size.saturating_add(size).saturating_add(gap);
    }
}
