//! The allocator. A freed block rests in a queue before it is used again, so that a use after
//! `del` is noticed and a loop of `new` and `del` still takes constant memory.

use rustc_hash::FxHashMap;

use super::memory::owner;
use super::{Cells, Memory, Region, Storage};
use crate::ast::Id;
use crate::types::WORD;

/// What a block costs besides its contents and the unused word after them.
const BLOCK_OVERHEAD: u64 = 16;
/// How many bytes of freed blocks of one size wait before the oldest is used again.
const RESTING_BYTES: u64 = 8_000_000;

#[derive(Clone, Copy, Default)]
pub struct Block {
    address: u32,
    size: u32,
    allocated_at: u32,
    /// The root, which is no `del`, while the block lives.
    freed_at: u32,
    next_freed: u32,
}

impl Block {
    pub fn address(self) -> i64 {
        self.address.into()
    }

    pub fn size(self) -> u64 {
        self.size.into()
    }

    pub fn allocated_at(self) -> Id {
        self.allocated_at as Id
    }

    pub fn freed_at(self) -> Option<Id> {
        (self.freed_at > 0).then_some(self.freed_at as Id)
    }
}

/// The freed blocks of one size, linked from the oldest to the newest.
#[derive(Clone, Copy, Default)]
struct Queue {
    oldest: usize,
    newest: usize,
    length: u64,
}

#[derive(Clone)]
pub struct Heap<S: Storage> {
    blocks: S::Of<Block>,
    freed: FxHashMap<u64, Queue>,
}

impl<S: Storage> Heap<S> {
    pub fn new() -> Self {
        Self { blocks: Default::default(), freed: FxHashMap::default() }
    }
}

impl<S: Storage> Memory<S> {
    pub fn block_count(&self) -> usize {
        self.heap.blocks.count()
    }

    pub fn block(&self, index: usize) -> Option<Block> {
        self.heap.blocks.at(index)
    }

    /// The index of the live or freed block that holds an address.
    pub fn block_around(&self, address: i64) -> Option<usize> {
        let (_, mark) = self.owner_at(address).filter(|(region, _)| *region == Region::Heap)?;
        Some(mark.unsigned_abs() as usize - 1)
    }

    /// The address of `size` zero bytes, if the limit allows them.
    pub fn allocate(&mut self, size: u64, site: Id) -> Option<i64> {
        let resting = self.heap.freed.get(&size).map_or(0, |queue| queue.length);
        let has_rested = resting > 1 && resting * (size + WORD + BLOCK_OVERHEAD) > RESTING_BYTES;
        let fresh = if has_rested { None } else { self.fresh_block(size) };
        let (index, address) = fresh.or_else(|| self.oldest_freed_block(size))?;
        let block = Block {
            address: address as u32,
            size: size as u32,
            allocated_at: site as u32,
            ..Block::default()
        };
        self.heap.blocks.put(index, block);
        self.mark(address, size, owner(index));
        Some(address)
    }

    fn fresh_block(&mut self, size: u64) -> Option<(usize, i64)> {
        let address = self.extend(Region::Heap, size.checked_add(WORD)?, BLOCK_OVERHEAD)?;
        self.heap.blocks.append_one(Block::default());
        Some((self.block_count() - 1, address))
    }

    fn oldest_freed_block(&mut self, size: u64) -> Option<(usize, i64)> {
        let queue = self.heap.freed.get_mut(&size).filter(|queue| queue.length > 0)?;
        let index = queue.oldest;
        let block = self.heap.blocks.at(index)?;
        queue.oldest = block.next_freed as usize;
        queue.length -= 1;
        self.clear(block.address(), size);
        Some((index, block.address()))
    }

    /// Frees the live block that starts at the address, and gives its size.
    pub fn release(&mut self, address: i64, site: Id) -> Option<u64> {
        let index = self.block_around(address)?;
        let block =
            self.block(index).filter(|block| block.address() == address && block.freed_at().is_none())?;
        self.mark(address, block.size(), -owner(index));
        let Heap { blocks, freed } = &mut self.heap;
        blocks.put(index, Block { freed_at: site as u32, ..block });
        let queue = freed.entry(block.size()).or_default();
        match blocks.at(queue.newest).filter(|_| queue.length > 0) {
            Some(newest) => blocks.put(queue.newest, Block { next_freed: index as u32, ..newest }),
            None => queue.oldest = index,
        }
        queue.newest = index;
        queue.length += 1;
        Some(block.size())
    }
}
