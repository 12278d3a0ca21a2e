//! States are put together from *pieces*: a thread or the content of a cell, with everything that it
//! reaches short of other cells. Those cells are holes, numbered in the order of their first
//! mention. Equal pieces are stored once, and are found by comparing them in full, never by hash alone.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use semlab_base::IBig;
use semlab_base::number_ops::BitTest;

use crate::ast::BinderId;
use crate::machine::Machine;
use crate::machine::data::{Cell, Content, Node, Origin, Ref, Refs, Thread};
use crate::machine::heap::Heap;
use crate::machine::threads::Next;

pub type Set<T> = IndexSet<T, FxBuildHasher>;

/// The work of copying one node in either direction, and the memory of keeping one.
const NODE_WORK: u64 = 70;
const NODE_BYTES: usize = 96;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Piece {
    Thread(Thread),
    Content(Content),
}

impl Refs for Piece {
    fn each_ref(&mut self, visit: &mut impl FnMut(&mut Ref)) {
        match self {
            Self::Thread(thread) => thread.each_ref(visit),
            Self::Content(content) => content.each_ref(visit),
        }
    }
}

/// What the search must know of a piece without opening it.
#[derive(Clone, Copy)]
pub struct Outline {
    pub holes: u32,
    pub need: Need,
}

/// What a thread's next step depends on, beside the thread itself.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Need {
    Nothing,
    /// The cell in this hole.
    Cell(u32),
    /// Locks are numbered as they are met.
    Acquire(u32),
    Release(u32),
}

pub struct Pieces {
    nodes: Set<Node>,
    pieces: Set<Piece>,
    outlines: Vec<Outline>,
    locks: Set<IBig>,
    pub bytes: usize,
    /// Done since the caller last took it.
    pub work: u64,
}

impl Pieces {
    /// The content of an empty cell.
    pub const EMPTY: u32 = 0;

    pub fn new() -> Self {
        Self {
            nodes: Set::from_iter([Node::Free]),
            pieces: Set::from_iter([Piece::Content(Content::Empty)]),
            outlines: vec![Outline { holes: 0, need: Need::Nothing }],
            locks: Set::default(),
            bytes: 0,
            work: 0,
        }
    }

    #[inline]
    pub fn outline(&self, piece: u32) -> Outline {
        self.outlines[piece as usize]
    }

    pub fn lock(&mut self, number: &IBig) -> u32 {
        let (index, new) = self.locks.insert_full(number.clone());
        self.bytes += usize::from(new) * (NODE_BYTES + number.bit_len() / 8);
        index as u32
    }

    /// The number of a piece of `machine`'s heap, and the cells in its holes.
    pub fn store(&mut self, machine: &Machine, original: Piece) -> (u32, Vec<Ref>) {
        let mut piece = match original {
            // Threads are told apart by their place in the state; only the main one is special.
            Piece::Thread(thread) => {
                Piece::Thread(Thread { number: thread.number.min(1), idle: true, ..thread })
            }
            content => content,
        };
        let mut holes = Vec::new();
        copy(
            &mut piece,
            |place| &machine.heap[place],
            |place, mut node| {
                if matches!(node, Node::Cell(_)) {
                    node = hole(holes.len() as u32);
                    holes.push(place);
                }
                let digits = if let Node::Quantity { quantity, .. } = &node { quantity.bytes() } else { 0 };
                let (index, new) = self.nodes.insert_full(node);
                self.work += NODE_WORK * (1 + 3 * u64::from(new)) + digits as u64 / 2;
                self.bytes += usize::from(new) * (NODE_BYTES + digits);
                Ref(index as u32)
            },
        );
        let (index, new) = self.pieces.insert_full(piece);
        if new {
            let need = self.need(machine, original, &holes);
            self.outlines.push(Outline { holes: holes.len() as u32, need });
            self.bytes += NODE_BYTES;
        }
        self.work += 3 * NODE_WORK;
        (index as u32, holes)
    }

    fn need(&mut self, machine: &Machine, piece: Piece, holes: &[Ref]) -> Need {
        let Piece::Thread(thread) = piece else { return Need::Nothing };
        let hole =
            |cell: Ref| holes.iter().position(|hole| *hole == cell).map(|index| Need::Cell(index as u32));
        let need = match machine.next(&thread) {
            Next::Read(name, env) => machine.named_place(name, env).and_then(hole),
            Next::CopyBack(cell) => hole(cell),
            Next::Acquire(lock) => {
                machine.heap.lock_number(lock).map(|number| Need::Acquire(self.lock(number)))
            }
            Next::Release(lock) => {
                machine.heap.lock_number(lock).map(|number| Need::Release(self.lock(number)))
            }
            Next::Silent | Next::Write | Next::Yield | Next::Ended => None,
        };
        need.unwrap_or(Need::Nothing)
    }

    /// Builds a piece in `heap`, with `cell(i)` in hole `i`.
    pub fn load(&mut self, heap: &mut Heap, piece: u32, cell: impl Fn(u32) -> Ref) -> Piece {
        let mut piece = self.pieces[piece as usize];
        copy(
            &mut piece,
            |place| &self.nodes[place.0 as usize],
            |_, node| {
                self.work += NODE_WORK;
                match node {
                    Node::Cell(hole) => cell(hole.serial),
                    node => heap.add(node),
                }
            },
        );
        piece
    }
}

pub fn hole(index: u32) -> Node {
    Node::Cell(Cell { content: Content::Empty, binder: BinderId(0), serial: index, origin: Origin::Bound })
}

/// Gives `add` each node that `piece` reaches, parts first and with their new places, and stops at
/// cells. Only through a cell can a node reach itself.
fn copy<'a>(piece: &mut Piece, source: impl Fn(Ref) -> &'a Node, mut add: impl FnMut(Ref, Node) -> Ref) {
    let mut copies: FxHashMap<Ref, Ref> = FxHashMap::default();
    let mut waiting = Vec::new();
    piece.each_ref(&mut |root| waiting.push(*root));
    while let Some(&place) = waiting.last() {
        if place.is_none() || copies.contains_key(&place) {
            waiting.pop();
            continue;
        }
        let mut node = source(place).clone();
        let before = waiting.len();
        if !matches!(node, Node::Cell(_)) {
            node.each_ref(&mut |part| {
                if !part.is_none() {
                    match copies.get(part) {
                        Some(copy) => *part = *copy,
                        None => waiting.push(*part),
                    }
                }
            });
        }
        if waiting.len() == before {
            copies.insert(place, add(place, node));
        }
    }
    piece.each_ref(&mut |root| *root = copies.get(root).copied().unwrap_or(Ref::NONE));
}
