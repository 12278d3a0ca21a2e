//! Growable sequences in two forms: plain for speed, and paged so that copies are cheap.

use std::ops::Range;
use std::rc::Rc;

pub trait Cells<T: Copy + Default>: Clone + Default {
    fn count(&self) -> usize;

    fn at(&self, index: usize) -> Option<T>;

    /// Does nothing past the end.
    fn put(&mut self, index: usize, value: T);

    /// Adds default values up to this count.
    fn grow(&mut self, count: usize);

    /// The range must lie within the sequence.
    fn put_all(&mut self, range: Range<usize>, value: T);

    fn append_one(&mut self, value: T);
}

/// Chooses the form of all the sequences of a run.
pub trait Storage: Clone {
    type Of<T: Copy + Default>: Cells<T>;
}

#[derive(Clone)]
pub struct Flat;

impl Storage for Flat {
    type Of<T: Copy + Default> = Vec<T>;
}

#[derive(Clone)]
pub struct Shared;

impl Storage for Shared {
    type Of<T: Copy + Default> = Paged<T>;
}

impl<T: Copy + Default> Cells<T> for Vec<T> {
    fn count(&self) -> usize {
        self.len()
    }

    #[inline]
    fn at(&self, index: usize) -> Option<T> {
        self.get(index).copied()
    }

    #[inline]
    fn put(&mut self, index: usize, value: T) {
        if let Some(cell) = self.get_mut(index) {
            *cell = value;
        }
    }

    fn grow(&mut self, count: usize) {
        if count > self.len() {
            self.resize(count, T::default());
        }
    }

    fn put_all(&mut self, range: Range<usize>, value: T) {
        self.get_mut(range).unwrap_or_default().fill(value);
    }

    fn append_one(&mut self, value: T) {
        self.push(value);
    }
}

/// Small, because a run that writes all over its memory keeps one page for each write.
const PAGE: usize = 32;
const PAGES_IN_CHAPTER: usize = 128;
const CHAPTER: usize = PAGE * PAGES_IN_CHAPTER;

type Chapter<T> = [Rc<[T; PAGE]>; PAGES_IN_CHAPTER];

/// A clone shares every page until one of the two writes to it.
#[derive(Clone, Default)]
pub struct Paged<T> {
    chapters: Vec<Rc<Chapter<T>>>,
    count: usize,
}

impl<T: Copy + Default> Paged<T> {
    fn uniform(value: T) -> Rc<Chapter<T>> {
        let page = Rc::new([value; PAGE]);
        Rc::new(std::array::from_fn(|_| page.clone()))
    }

    fn page_mut(&mut self, index: usize) -> &mut Rc<[T; PAGE]> {
        &mut Rc::make_mut(&mut self.chapters[index / CHAPTER])[index % CHAPTER / PAGE]
    }
}

impl<T: Copy + Default> Cells<T> for Paged<T> {
    fn count(&self) -> usize {
        self.count
    }

    fn at(&self, index: usize) -> Option<T> {
        (index < self.count).then(|| self.chapters[index / CHAPTER][index % CHAPTER / PAGE][index % PAGE])
    }

    fn put(&mut self, index: usize, value: T) {
        if index < self.count {
            Rc::make_mut(self.page_mut(index))[index % PAGE] = value;
        }
    }

    fn grow(&mut self, count: usize) {
        if count.div_ceil(CHAPTER) > self.chapters.len() {
            self.chapters.resize(count.div_ceil(CHAPTER), Self::uniform(T::default()));
        }
        self.count = self.count.max(count);
    }

    fn put_all(&mut self, Range { mut start, end }: Range<usize>, value: T) {
        let mut uniform = None;
        while start < end {
            let fills = |size: usize| start.is_multiple_of(size) && start + size <= end;
            if fills(CHAPTER) {
                self.chapters[start / CHAPTER] = uniform.get_or_insert_with(|| Self::uniform(value)).clone();
                start += CHAPTER;
            } else if fills(PAGE) {
                *self.page_mut(start) = uniform.get_or_insert_with(|| Self::uniform(value))[0].clone();
                start += PAGE;
            } else {
                self.put(start, value);
                start += 1;
            }
        }
    }

    fn append_one(&mut self, value: T) {
        self.grow(self.count + 1);
        self.put(self.count - 1, value);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fill_changes_exactly_its_range_and_no_copy() {
        let mut cells = Paged::<u8>::default();
        cells.grow(3 * CHAPTER);
        let before = cells.clone();
        let range = 5..2 * CHAPTER + PAGE + 3;
        cells.put_all(range.clone(), 1);
        assert!((0..3 * CHAPTER).all(|index| cells.at(index) == Some(range.contains(&index).into())));
        assert!((0..3 * CHAPTER).all(|index| before.at(index) == Some(0)));
    }
}
