//! A vector whose copies share what neither has changed, so that a machine's checkpoints are cheap.

use std::ops::{Index, IndexMut};
use std::rc::Rc;

const CHUNK: usize = 256;

/// The newest items are kept apart and unshared, which makes it quick as a stack.
#[derive(Clone, Debug)]
pub struct SharedVec<T> {
    /// Each holds `CHUNK` items.
    full: Vec<Rc<Vec<T>>>,
    /// Empty only when the whole vector is.
    newest: Vec<T>,
}

impl<T> Default for SharedVec<T> {
    fn default() -> Self {
        Self { full: Vec::new(), newest: Vec::new() }
    }
}

impl<T: Clone> SharedVec<T> {
    pub fn len(&self) -> usize {
        self.full.len() * CHUNK + self.newest.len()
    }

    pub fn is_empty(&self) -> bool {
        self.newest.is_empty()
    }

    pub fn get(&self, index: usize) -> Option<&T> {
        (index < self.len()).then(|| &self[index])
    }

    pub fn last(&self) -> Option<&T> {
        self.newest.last()
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &T> {
        self.full.iter().flat_map(|chunk| chunk.iter()).chain(&self.newest)
    }

    #[inline]
    pub fn push(&mut self, item: T) {
        // Half stays behind, or pushing and popping at the boundary would move a chunk every time.
        if self.newest.len() == 2 * CHUNK {
            self.full.push(Rc::new(self.newest.drain(..CHUNK).collect()));
        }
        self.newest.push(item);
    }

    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        let item = self.newest.pop();
        if self.newest.is_empty()
            && let Some(chunk) = self.full.pop()
        {
            self.newest = Rc::unwrap_or_clone(chunk);
        }
        item
    }

    pub fn truncate(&mut self, length: usize) {
        for _ in length..self.len() {
            self.pop();
        }
    }
}

impl<T> Index<usize> for SharedVec<T> {
    type Output = T;

    #[inline]
    fn index(&self, index: usize) -> &T {
        match self.full.get(index / CHUNK) {
            Some(chunk) => &chunk[index % CHUNK],
            None => &self.newest[index - self.full.len() * CHUNK],
        }
    }
}

impl<T: Clone> IndexMut<usize> for SharedVec<T> {
    #[inline]
    fn index_mut(&mut self, index: usize) -> &mut T {
        let shared = self.full.len() * CHUNK;
        match self.full.get_mut(index / CHUNK) {
            Some(chunk) => &mut Rc::make_mut(chunk)[index % CHUNK],
            None => &mut self.newest[index - shared],
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_copy_keeps_its_items_while_the_original_changes() {
        let mut original = SharedVec::default();
        (0..2_000).for_each(|item| original.push(item));
        let copy = original.clone();
        original[5] = -1;
        original.truncate(300);
        original.push(-2);
        assert_eq!((original.len(), original[5], original[299], original[300]), (301, -1, 299, -2));
        assert!(copy.iter().copied().eq(0..2_000));
    }
}
