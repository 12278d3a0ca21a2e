//! The heap and its copying collector. Objects are runs of words without headers: a pointer's tag
//! gives the size. Nothing owns anything, so nothing is dropped recursively and cycles are no trouble.

use std::borrow::Cow;

use super::instruction::Code;
use super::word::{Tag, Word};
use crate::runtime::{Look, Quantity};

/// Words allocated between collections while little is live; they fit in a processor's cache.
const NURSERY: usize = 1 << 16;

#[derive(Default)]
pub struct Heap {
    pub words: Vec<Word>,
    numbers: Vec<Quantity>,
    /// The first numbers are the program's literals, which never move.
    literals: usize,
    /// The size of the other numbers, in words.
    number_words: usize,
    /// The size after the last collection, and that at which the next is due.
    live: usize,
    threshold: usize,
    /// Grows to `NURSERY` from nothing, so that short runs stay small and short tests collect too.
    nursery: usize,
}

impl Heap {
    #[inline(always)]
    pub fn allocate<const N: usize>(&mut self, tag: Tag, fields: [Word; N]) -> Word {
        let address = self.words.len();
        for field in &fields {
            self.words.push(*field);
        }
        Word::new(tag, 0, address)
    }

    #[inline(always)]
    pub fn field(&self, object: Word, index: usize) -> Word {
        // Optimised for size, indexing a vector is a call; indexing a slice is not.
        self.words.as_slice()[object.address() + index]
    }

    #[inline(always)]
    pub fn store(&mut self, cell: Word, content: Word) {
        self.words.as_mut_slice()[cell.address()] = content;
    }

    pub fn number(&mut self, quantity: Quantity) -> Word {
        quantity.small().and_then(Word::small).unwrap_or_else(|| {
            self.number_words += words_of(&quantity);
            self.numbers.push(quantity);
            Word::new(Tag::NUMBER, 0, self.numbers.len() - 1)
        })
    }

    /// Only before the run.
    pub fn literal(&mut self, quantity: Quantity) -> Word {
        let word = self.number(quantity);
        (self.literals, self.number_words) = (self.numbers.len(), 0);
        word
    }

    pub fn quantity(&self, word: Word) -> Option<Cow<'_, Quantity>> {
        match word.as_small() {
            Some(small) => Some(Cow::Owned(small.into())),
            None => word.is(Tag::NUMBER).then(|| Cow::Borrowed(&self.numbers[word.address()])),
        }
    }

    pub fn look(&self, value: Word) -> Look<'_, Word> {
        match value.tag() {
            Tag::BOOL => Look::Bool(value == Word::bool(true)),
            Tag::NIL => Look::EmptyList,
            Tag::NUMBER => Look::Quantity(&self.numbers[value.address()]),
            Tag::PAIR => Look::Cons(self.field(value, 0), self.field(value, 1)),
            Tag::LOCK => {
                let number = self.quantity(self.field(value, 0));
                Look::Lock(number.and_then(|number| number.plain().cloned()).unwrap_or_default())
            }
            _ => value.as_small().map_or(Look::Procedure, Look::Small),
        }
    }

    /// Memory that the live data needs: itself, the garbage allowed beside it, and its copy.
    pub fn bytes(&self) -> usize {
        self.live.saturating_mul(3 * size_of::<Word>())
    }

    pub fn is_due(&self) -> bool {
        self.words.len() + self.number_words > self.threshold
    }

    /// Keeps what `roots` reach, and gives the number of words visited.
    pub fn collect(&mut self, roots: &mut [Word], code: &Code) -> usize {
        let old_numbers = self.numbers.drain(self.literals..).map(Ok).collect();
        let room = Vec::with_capacity(self.words.len().min(2 * self.live) + 2 * self.nursery);
        let mut old = OldSpace { words: std::mem::replace(&mut self.words, room), numbers: old_numbers };
        self.number_words = 0;
        for root in roots.iter_mut() {
            *root = self.rescue(*root, &mut old, code);
        }
        let mut scanned = 0;
        while let Some(&word) = self.words.get(scanned) {
            let moved = self.rescue(word, &mut old, code);
            self.words.as_mut_slice()[scanned] = moved;
            scanned += 1;
        }
        drop(old);
        self.live = self.words.len() + self.number_words;
        // Collecting costs as much as the live data and the roots, so that much may be allocated next.
        self.nursery = NURSERY.min(2 * self.nursery + 1);
        let allowance = self.live + roots.len() / 2 + self.nursery;
        self.threshold = self.live + allowance;
        // A slice goes on allocating after a collection has become due.
        self.words.reserve_exact(allowance + 2 * self.nursery);
        self.words.len() + roots.len()
    }

    #[inline(always)]
    fn rescue(&mut self, word: Word, old: &mut OldSpace, code: &Code) -> Word {
        let size = match word.tag() {
            Tag::CELL | Tag::LOCK => 1,
            Tag::PAIR | Tag::LOAN => 2,
            Tag::NODE => word.detail(),
            Tag::CLOSURE | Tag::NAME_THUNK | Tag::NEED_THUNK => {
                code.function_of(word).map_or(0, |function| function.captures.len())
            }
            Tag::NUMBER => return self.rescue_number(word, old),
            _ => 0,
        };
        if size == 0 {
            return word;
        }
        let object = &mut old.words[word.address()..][..size];
        if !object[0].is(Tag::MOVED) {
            let address = self.words.len();
            object.iter().for_each(|&field| self.words.push(field));
            object[0] = Word::new(Tag::MOVED, 0, address);
        }
        word.with_address(object[0].address())
    }

    fn rescue_number(&mut self, word: Word, old: &mut OldSpace) -> Word {
        let Some(index) = word.address().checked_sub(self.literals) else { return word };
        let entry = &mut old.numbers[index];
        let moved = entry.as_ref().err().copied().unwrap_or(word.with_address(self.numbers.len()));
        if let Ok(quantity) = std::mem::replace(entry, Err(moved)) {
            self.number_words += words_of(&quantity);
            self.numbers.push(quantity);
        }
        moved
    }
}

struct OldSpace {
    words: Vec<Word>,
    /// A number, or where it has moved.
    numbers: Vec<Result<Quantity, Word>>,
}

fn words_of(quantity: &Quantity) -> usize {
    quantity.bytes() / size_of::<Word>()
}
