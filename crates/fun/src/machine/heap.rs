//! The heap: chunks of nodes that copies of a machine share until one of them writes, and a
//! collector that marks what is reachable and hands out the rest again.

use std::ops::Index;
use std::rc::Rc;

use semlab_base::IBig;

use super::data::{Cell, Closure, Frame, Node, Object, Ref, Refs, Scope, Value};
use crate::runtime::{self, Brief, Look, Quantity};

const CHUNK: usize = 256;
const CHUNKS_PER_GROWTH: usize = 512;
/// A collection is due once as much is allocated as survived the last, within these bytes.
const LEAST_BETWEEN_COLLECTIONS: usize = 1 << 19;
const MOST_BETWEEN_COLLECTIONS: usize = 1 << 27;
const MOST_SPARE: usize = 32;

#[derive(Clone)]
pub struct Heap {
    chunks: Vec<Rc<[Node; CHUNK]>>,
    /// One bit for each node that survived the last collection.
    marks: Vec<u64>,
    /// The next word of `marks` to allocate from, and the free nodes of the one before it.
    next_word: usize,
    free_bits: u64,
    /// Frames just popped, to be used again at once.
    spare: Vec<Ref>,
    quantities: Vec<Ref>,
    bytes: usize,
    collect_at: usize,
}

impl Default for Heap {
    fn default() -> Self {
        Self {
            chunks: vec![empty_chunk()],
            marks: vec![1],
            next_word: 0,
            free_bits: 0,
            spare: Vec::new(),
            quantities: Vec::new(),
            bytes: 0,
            collect_at: LEAST_BETWEEN_COLLECTIONS,
        }
    }
}

fn empty_chunk() -> Rc<[Node; CHUNK]> {
    Rc::new([const { Node::Free }; CHUNK])
}

impl Index<Ref> for Heap {
    type Output = Node;

    #[inline]
    fn index(&self, place: Ref) -> &Node {
        &self.chunks[place.0 as usize / CHUNK][place.0 as usize % CHUNK]
    }
}

impl Heap {
    #[inline]
    pub fn add(&mut self, node: Node) -> Ref {
        let place = self.spare.pop().unwrap_or_else(|| self.unused());
        if let Node::Quantity { quantity, .. } = &node {
            self.bytes += quantity.bytes();
            self.quantities.push(place);
        }
        *self.node_mut(place) = node;
        place
    }

    fn unused(&mut self) -> Ref {
        while self.free_bits == 0 {
            self.free_bits = !self.marks.get(self.next_word).copied().unwrap_or(0);
            self.next_word += 1;
            if self.next_word * 64 > self.chunks.len() * CHUNK {
                self.grow();
            }
        }
        let bit = self.free_bits.trailing_zeros();
        self.free_bits &= self.free_bits - 1;
        self.bytes += size_of::<Node>();
        Ref((self.next_word as u32 - 1) * 64 + bit)
    }

    #[cold]
    fn grow(&mut self) {
        // Each growth of a WebAssembly memory is slow, so make the allocator fetch many chunks' worth at once.
        if self.chunks.len().is_multiple_of(CHUNKS_PER_GROWTH) {
            std::hint::black_box(Vec::<[Node; CHUNK]>::with_capacity(CHUNKS_PER_GROWTH));
        }
        self.chunks.push(empty_chunk());
    }

    #[inline]
    pub fn node_mut(&mut self, place: Ref) -> &mut Node {
        &mut Rc::make_mut(&mut self.chunks[place.0 as usize / CHUNK])[place.0 as usize % CHUNK]
    }

    /// Takes back a frame that nothing refers to any more.
    #[inline]
    pub fn release(&mut self, frame: Ref) {
        if self.spare.len() < MOST_SPARE {
            self.spare.push(frame);
        }
    }

    /// Frees everything, and keeps the memory.
    pub fn clear(&mut self) {
        self.marks.clear();
        self.marks.push(1);
        self.spare.clear();
        self.quantities.clear();
        (self.next_word, self.free_bits, self.bytes) = (0, 0, 0);
    }

    /// In use, garbage included.
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    pub fn wants_collection(&self) -> bool {
        self.bytes >= self.collect_at
    }

    /// Frees what `roots` do not reach, and says how many nodes they do.
    pub fn collect(&mut self, roots: Vec<Ref>) -> usize {
        let mut marks = vec![0_u64; self.chunks.len() * CHUNK / 64];
        marks[0] = 1;
        let bit = |place: Ref| (place.0 as usize / 64, 1 << (place.0 % 64));
        let mut waiting = Vec::new();
        let mut reach = |place: Ref, waiting: &mut Vec<Ref>| {
            let (word, mask) = bit(place);
            if marks[word] & mask == 0 {
                marks[word] |= mask;
                waiting.push(place);
            }
        };
        roots.into_iter().for_each(|root| reach(root, &mut waiting));
        let mut live = 0;
        while let Some(place) = waiting.pop() {
            live += 1;
            self[place].clone().each_ref(&mut |part| reach(*part, &mut waiting));
        }

        self.bytes = live * size_of::<Node>();
        for place in std::mem::take(&mut self.quantities) {
            let (word, mask) = bit(place);
            if marks[word] & mask == 0 {
                *self.node_mut(place) = Node::Free;
            } else {
                self.bytes += self.quantity(place).map_or(0, Quantity::bytes);
                self.quantities.push(place);
            }
        }
        // A heap that was once large takes that much longer to collect.
        let interval = self.bytes.max(marks.len() * 8);
        self.collect_at = self.bytes + interval.clamp(LEAST_BETWEEN_COLLECTIONS, MOST_BETWEEN_COLLECTIONS);
        (self.marks, self.next_word, self.free_bits) = (marks, 0, 0);
        self.spare.clear();
        live
    }

    #[inline]
    pub fn frame(&self, place: Ref) -> Option<&Frame> {
        if let Node::Frame(frame) = &self[place] { Some(frame) } else { None }
    }

    /// Innermost first.
    pub fn frames(&self, continuation: Ref) -> impl Iterator<Item = &Frame> {
        std::iter::successors(self.frame(continuation), |frame| self.frame(frame.next))
    }

    /// The cell behind what a name was found at, which may be an alias.
    #[inline]
    pub fn location(&self, place: Ref) -> Ref {
        if let Node::Alias { cell, .. } = self[place] { cell } else { place }
    }

    #[inline]
    pub fn cell(&self, place: Ref) -> Option<&Cell> {
        if let Node::Cell(cell) = &self[self.location(place)] { Some(cell) } else { None }
    }

    pub fn closure(&self, value: Value) -> Option<Closure> {
        let Value::Closure(place) = value else { return None };
        if let Node::Closure(closure) = self[place] { Some(closure) } else { None }
    }

    pub fn scope(&self, env: Ref) -> Option<&Scope> {
        if let Node::Scope(scope) = &self[env] { Some(scope) } else { None }
    }

    pub fn object(&self, place: Ref) -> Option<&Object> {
        if let Node::Object(object) = &self[place] { Some(object) } else { None }
    }

    /// An object as each class sees it, from `place` up to `object`.
    pub fn layers(&self, place: Ref) -> impl Iterator<Item = (Ref, &Object)> {
        let layer = |place: Ref| Some((place, self.object(place)?));
        std::iter::successors(layer(place), move |(_, object)| layer(object.base))
    }

    pub fn quantity(&self, place: Ref) -> Option<&Quantity> {
        if let Node::Quantity { quantity, .. } = &self[place] { Some(quantity) } else { None }
    }

    pub fn lock_number(&self, value: Value) -> Option<&IBig> {
        let Value::Lock(place) = value else { return None };
        self.quantity(place)?.plain()
    }

    #[inline]
    pub fn split(&self, list: Ref) -> Option<(Value, Ref)> {
        if let Node::Cons { first, rest, .. } = self[list] { Some((first, rest)) } else { None }
    }

    pub fn items(&self, list: Ref) -> impl Iterator<Item = Value> {
        std::iter::successors(self.split(list), |(_, rest)| self.split(*rest)).map(|(first, _)| first)
    }

    pub fn look(&self, value: Value) -> Look<'_, Value> {
        match value {
            Value::Small(number) => Look::Small(number),
            Value::Quantity(place) => self.quantity(place).map_or(Look::Small(0), Look::Quantity),
            Value::Bool(truth) => Look::Bool(truth),
            Value::List(list) => {
                self.split(list).map_or(Look::EmptyList, |(first, rest)| Look::Cons(first, Value::List(rest)))
            }
            Value::Closure(_) => Look::Procedure,
            Value::Object(_) => Look::Object,
            Value::Lock(_) => Look::Lock(self.lock_number(value).cloned().unwrap_or_default()),
        }
    }

    pub fn brief(&self, value: Value) -> Brief {
        runtime::brief(value, |value| self.look(value))
    }

    /// The same in any run that has this value. Of a closure only its text counts.
    pub fn digest(&self, value: Value) -> u64 {
        let stored = |place: Ref| match &self[place] {
            Node::Quantity { digest, .. } | Node::Cons { digest, .. } => *digest,
            Node::Closure(closure) => closure.procedure.0.into(),
            Node::Object(object) => object.class.0.into(),
            _ => 0,
        };
        match value {
            Value::Small(number) => mix(1, number as u64),
            Value::Quantity(place) => mix(2, stored(place)),
            Value::Bool(truth) => mix(3, truth.into()),
            Value::List(place) => mix(4, stored(place)),
            Value::Closure(place) => mix(5, stored(place)),
            Value::Lock(place) => mix(6, stored(place)),
            Value::Object(place) => mix(7, stored(place)),
        }
    }
}

/// Extends a digest.
pub fn mix(digest: u64, more: u64) -> u64 {
    let stir = |bits: u64| (bits ^ (bits >> 31)).wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(29);
    stir(stir(stir(digest.wrapping_add(1)) ^ more))
}
