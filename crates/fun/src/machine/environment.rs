//! Environments and the store. An environment is a persistent trie over the program's names, so
//! finding a name costs the same however deep the calls or the `let`s are, and a shadowed cell
//! is garbage.

use super::Machine;
use super::data::{Cell, Content, Node, Object, Origin, Ref, Scope};
use crate::ast::{BinderId, ExprId, Symbol};

/// The levels that a trie needs to tell so many names apart.
pub fn levels(names: usize) -> u32 {
    names.saturating_sub(1).max(1).ilog(8) + 1
}

fn digit(symbol: Symbol, level: u32) -> usize {
    (symbol.0 >> (3 * level)) as usize % 8
}

impl Machine {
    /// The name's cell, or an alias of it.
    #[inline]
    pub fn find(&self, env: Ref, symbol: Symbol) -> Option<Ref> {
        let mut place = self.names(env);
        for level in (0..self.levels).rev() {
            let Node::Branch(children) = &self.heap[place] else { return None };
            place = children[digit(symbol, level)];
        }
        (!place.is_none()).then_some(place)
    }

    #[inline]
    pub(super) fn names(&self, env: Ref) -> Ref {
        match self.heap[env] {
            Node::Scope(Scope { names, .. }) | Node::Object(Object { names, .. }) => names,
            _ => env,
        }
    }

    /// `names` with `symbol` at `place`.
    pub(super) fn with_name(&mut self, names: Ref, symbol: Symbol, place: Ref) -> Ref {
        self.inserted(names, symbol, place, self.levels - 1)
    }

    fn inserted(&mut self, branch: Ref, symbol: Symbol, place: Ref, level: u32) -> Ref {
        let mut children =
            if let Node::Branch(children) = self.heap[branch] { children } else { [Ref::NONE; 8] };
        let child = &mut children[digit(symbol, level)];
        *child = if level == 0 { place } else { self.inserted(*child, symbol, place, level - 1) };
        self.heap.add(Node::Branch(children))
    }

    /// The environment with `names`, which the binders of `owner` have added to `parent`.
    pub(super) fn scope(&mut self, names: Ref, parent: Ref, owner: ExprId) -> Ref {
        if names == self.names(parent) {
            return parent;
        }
        if !self.observed {
            return names;
        }
        self.made.scopes += 1;
        self.heap.add(Node::Scope(Scope {
            names,
            parent,
            owner,
            maker: self.last.at,
            serial: self.made.scopes,
        }))
    }

    pub(super) fn new_cell(&mut self, binder: BinderId, content: Content, origin: Origin) -> Ref {
        self.made.cells += u32::from(self.observed);
        self.heap.add(Node::Cell(Cell { content, binder, serial: self.made.cells, origin }))
    }

    /// What a parameter that shares the cell at `place` is found at.
    pub(super) fn alias(&mut self, binder: BinderId, place: Ref) -> Ref {
        let cell = self.heap.location(place);
        if self.observed { self.heap.add(Node::Alias { binder, cell }) } else { cell }
    }

    #[inline]
    pub fn content(&self, place: Ref) -> Content {
        self.heap.cell(place).map_or(Content::Empty, |cell| cell.content)
    }

    pub fn store(&mut self, place: Ref, content: Content, origin: Origin) {
        if let Node::Cell(cell) = self.heap.node_mut(self.heap.location(place)) {
            (cell.content, cell.origin) = (content, origin);
        }
    }

    /// The declaration of the name that was found at `place`.
    pub(super) fn binder(&self, place: Ref) -> Option<BinderId> {
        match self.heap[place] {
            Node::Alias { binder, .. } | Node::Cell(Cell { binder, .. }) => Some(binder),
            _ => None,
        }
    }
}
