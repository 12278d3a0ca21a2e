//! Dynamic environments: persistent arrays with a slot for each name that some procedure leaves free.
//! A lookup costs the same at any call depth, and a thunk or a handler keeps its environment by
//! keeping one word.

use super::heap::Heap;
use super::word::{Tag, Word};

const DIGIT_BITS: u32 = 3;
const WIDTH: usize = 1 << DIGIT_BITS;

/// A tree whose path to a slot is that slot's digits.
#[derive(Clone, Copy)]
pub struct Shape {
    width: usize,
    /// The place of the most significant digit.
    root_shift: u32,
}

impl Shape {
    pub fn new(slots: usize) -> Self {
        let levels_below = slots.saturating_sub(1).checked_ilog2().unwrap_or(0) / DIGIT_BITS;
        Self { width: slots.min(WIDTH), root_shift: levels_below * DIGIT_BITS }
    }

    pub fn empty(self, heap: &mut Heap) -> Word {
        (0..=self.root_shift / DIGIT_BITS).fold(Word::EMPTY, |child, _| {
            let address = heap.words.len();
            heap.words.resize(address + self.width, child);
            Word::new(Tag::NODE, self.width, address)
        })
    }

    /// `Word::EMPTY` if the name is not bound.
    #[inline(always)]
    pub fn lookup(self, heap: &Heap, mut node: Word, slot: u32) -> Word {
        let mut shift = self.root_shift;
        while shift > 0 {
            node = heap.field(node, digit(slot, shift));
            shift -= DIGIT_BITS;
        }
        heap.field(node, digit(slot, 0))
    }

    /// Copies the path to the slot, each node followed by its child.
    #[inline(never)]
    pub fn bind(self, heap: &mut Heap, root: Word, slot: u32, variable: Word) -> Word {
        let bound = root.with_address(heap.words.len());
        let (mut node, mut shift) = (root, self.root_shift);
        loop {
            let place = heap.words.len() + digit(slot, shift);
            (0..self.width).for_each(|index| heap.words.push(heap.field(node, index)));
            if shift == 0 {
                heap.words[place] = variable;
                return bound;
            }
            let child = node.with_address(heap.words.len());
            node = std::mem::replace(&mut heap.words[place], child);
            shift -= DIGIT_BITS;
        }
    }
}

#[inline(always)]
fn digit(slot: u32, shift: u32) -> usize {
    (slot >> shift) as usize % WIDTH
}
