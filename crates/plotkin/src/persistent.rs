//! A list and a map that are copied in constant time, and dropping that never goes deep.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

/// Drops `value` now or, deep inside other drops, when the outermost of them ends.
pub fn release<T: Any>(value: T) {
    const DEEPEST: u32 = 16;
    thread_local! {
        static DEPTH: Cell<u32> = const { Cell::new(0) };
        static WAITING: RefCell<Vec<Box<dyn Any>>> = const { RefCell::new(Vec::new()) };
    }
    let depth = DEPTH.get();
    if depth == DEEPEST {
        return WAITING.with_borrow_mut(|waiting| waiting.push(Box::new(value)));
    }
    DEPTH.set(depth + 1);
    drop(value);
    while depth == 0
        && let Some(next) = WAITING.with_borrow_mut(Vec::pop)
    {
        drop(next);
    }
    DEPTH.set(depth);
}

/// A stack.
pub struct List<T>(Option<Rc<Link<T>>>);

pub struct Link<T> {
    pub item: T,
    pub rest: List<T>,
    length: usize,
}

impl<T> List<T> {
    pub fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |link| link.length)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    pub fn link(&self) -> Option<&Rc<Link<T>>> {
        self.0.as_ref()
    }

    pub fn top(&self) -> Option<&T> {
        self.0.as_ref().map(|link| &link.item)
    }

    pub fn push(&mut self, item: T) {
        let length = self.len() + 1;
        self.0 = Some(Rc::new(Link { item, rest: std::mem::take(self), length }));
    }

    /// Removes the top, and gives the link that holds it.
    pub fn pop(&mut self) -> Option<Rc<Link<T>>> {
        let link = self.0.take()?;
        self.0.clone_from(&link.rest.0);
        Some(link)
    }

    /// From the top.
    pub fn iter(&self) -> impl Iterator<Item = &T> {
        std::iter::successors(self.0.as_deref(), |link| link.rest.0.as_deref()).map(|link| &link.item)
    }
}

impl<T> Default for List<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<T> Clone for List<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> Drop for List<T> {
    fn drop(&mut self) {
        while let Some(mut link) = self.0.take().and_then(Rc::into_inner) {
            self.0 = link.rest.0.take();
        }
    }
}

/// A trie on the base-4 digits of small keys, lowest digit first.
#[derive(Clone)]
pub struct Map<V> {
    pub root: Trie<V>,
    length: u32,
}

#[derive(Clone)]
pub enum Trie<V> {
    Empty,
    Leaf(u32, V),
    Branch(Rc<[Trie<V>; 4]>),
}

impl<V> Default for Map<V> {
    fn default() -> Self {
        Self { root: Trie::Empty, length: 0 }
    }
}

fn digit(key: u32, level: u32) -> usize {
    (key >> (2 * level)) as usize & 3
}

impl<V> Map<Rc<V>> {
    /// Whether one is an unchanged copy of the other.
    pub fn is(&self, other: &Self) -> bool {
        match (&self.root, &other.root) {
            (Trie::Empty, Trie::Empty) => true,
            (Trie::Leaf(key, value), Trie::Leaf(other_key, other)) => {
                key == other_key && Rc::ptr_eq(value, other)
            }
            (Trie::Branch(branches), Trie::Branch(others)) => Rc::ptr_eq(branches, others),
            _ => false,
        }
    }
}

impl<V: Clone> Map<V> {
    pub fn len(&self) -> usize {
        self.length as usize
    }

    pub fn get(&self, key: u32) -> Option<&V> {
        let (mut trie, mut level) = (&self.root, 0);
        loop {
            match trie {
                Trie::Branch(branches) => trie = &branches[digit(key, level)],
                Trie::Leaf(found, value) if *found == key => return Some(value),
                _ => return None,
            }
            level += 1;
        }
    }

    /// Gives the number of levels that it went through.
    pub fn insert(&mut self, key: u32, value: V) -> u32 {
        let (mut trie, mut level) = (&mut self.root, 0);
        loop {
            if let Trie::Leaf(other, _) = *trie
                && other != key
            {
                let mut branches = [const { Trie::Empty }; 4];
                std::mem::swap(&mut branches[digit(other, level)], trie);
                *trie = Trie::Branch(Rc::new(branches));
            }
            match trie {
                Trie::Branch(branches) => trie = &mut Rc::make_mut(branches)[digit(key, level)],
                _ => {
                    self.length += u32::from(matches!(trie, Trie::Empty));
                    *trie = Trie::Leaf(key, value);
                    return level;
                }
            }
            level += 1;
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = (u32, &V)> {
        let (mut next, mut waiting) = (Some(&self.root), Vec::new());
        std::iter::from_fn(move || {
            loop {
                match next.take().or_else(|| waiting.pop())? {
                    Trie::Empty => {}
                    Trie::Leaf(key, value) => return Some((*key, value)),
                    Trie::Branch(branches) => waiting.extend(branches.iter().rev()),
                }
            }
        })
    }

    pub fn values(&self) -> impl Iterator<Item = &V> {
        self.iter().map(|(_, value)| value)
    }
}
