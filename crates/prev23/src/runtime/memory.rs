//! One byte-addressed memory. Beside each word that a pointer may reach stands its owner: the
//! variable, string or heap block that it is part of.

use super::heap::Heap;
use super::{Cells, MEMORY, Storage};
use crate::types::WORD;

/// A region is as large as the memory limit allows.
const REGION_BITS: u32 = 28;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Region {
    Static,
    Heap,
    Stack,
}

impl Region {
    pub fn address(self, offset: u64) -> i64 {
        ((self as i64 + 1) << REGION_BITS).wrapping_add(offset as i64)
    }

    #[inline]
    pub fn of(address: i64) -> Option<Self> {
        match address >> REGION_BITS {
            1 => Some(Self::Static),
            2 => Some(Self::Heap),
            3 => Some(Self::Stack),
            _ => None,
        }
    }
}

pub fn hex(address: i64) -> String {
    format!("0x{address:x}")
}

/// The index of an address within its region.
#[inline]
fn word(address: i64) -> usize {
    (address & ((1 << REGION_BITS) - 1)) as usize / WORD as usize
}

/// The mark of a node or, in the heap, of a block. It is negated when the owner stops existing.
pub fn owner(index: usize) -> i32 {
    index as i32 + 1
}

#[derive(Clone)]
pub struct Segment<S: Storage> {
    pub words: S::Of<i64>,
    /// May be shorter than `words`; 0 is no owner.
    owners: S::Of<i32>,
}

#[derive(Clone)]
pub struct Memory<S: Storage> {
    pub segments: [Segment<S>; 3],
    pub(super) heap: Heap<S>,
    /// In bytes. The stack grows upwards.
    pub stack_top: u64,
    /// The bytes that count towards the limit; the stack counts as at its highest.
    used: u64,
}

impl<S: Storage> Memory<S> {
    pub fn new(static_size: u64) -> Option<Self> {
        let segments =
            std::array::from_fn(|_| Segment { words: Default::default(), owners: Default::default() });
        let mut memory = Self { segments, heap: Heap::new(), stack_top: 0, used: 0 };
        memory.extend(Region::Static, static_size, 0).map(|_| memory)
    }

    /// Adds zeros to a region and gives their address, if the limit allows them and `overhead`.
    pub(super) fn extend(&mut self, region: Region, size: u64, overhead: u64) -> Option<i64> {
        self.used =
            self.used.checked_add(size)?.checked_add(overhead).filter(|used| *used <= MEMORY.most as u64)?;
        let words = &mut self.segments[region as usize].words;
        let end = words.count();
        words.grow(end + (size / WORD) as usize);
        Some(region.address(end as u64 * WORD))
    }

    pub fn reserve_stack(&mut self, frame_size: u64) -> bool {
        let room = self.segments[Region::Stack as usize].words.count() as u64 * WORD - self.stack_top;
        frame_size <= room || self.extend(Region::Stack, frame_size - room, 0).is_some()
    }

    /// The word at an aligned address, whoever owns it.
    pub fn get(&self, address: i64) -> i64 {
        Region::of(address)
            .and_then(|region| self.segments[region as usize].words.at(word(address)))
            .unwrap_or(0)
    }

    pub fn set(&mut self, address: i64, value: i64) {
        if let Some(region) = Region::of(address) {
            self.segments[region as usize].words.put(word(address), value);
        }
    }

    pub fn clear(&mut self, address: i64, size: u64) {
        if let Some(region) = Region::of(address) {
            let range = word(address)..word(address) + (size / WORD) as usize;
            self.segments[region as usize].words.put_all(range, 0);
        }
    }

    pub fn mark(&mut self, address: i64, size: u64, owner: i32) {
        if let Some(region) = Region::of(address) {
            let range = word(address)..word(address) + (size / WORD) as usize;
            let owners = &mut self.segments[region as usize].owners;
            owners.grow(range.end);
            owners.put_all(range, owner);
        }
    }

    /// The region and the mark of an address that has or had an owner.
    pub fn owner_at(&self, address: i64) -> Option<(Region, i32)> {
        let region = Region::of(address)?;
        Some((region, self.segments[region as usize].owners.at(word(address)).filter(|mark| *mark != 0)?))
    }

    /// The words of the usual access and the index in them: aligned, and in the block that
    /// `pointer` points into.
    #[inline(always)]
    pub fn usual_access(&mut self, address: i64, pointer: i64) -> Option<(&mut S::Of<i64>, usize)> {
        let region = usize::try_from((address >> REGION_BITS) - 1).ok()?;
        let Segment { words, owners } = self.segments.get_mut(region)?;
        let mark = owners.at(word(address))?;
        let is_near = (address ^ pointer) >> REGION_BITS == 0 && address % WORD as i64 == 0;
        (mark > 0 && is_near && owners.at(word(pointer))? == mark).then_some((words, word(address)))
    }

    /// All eight bytes must lie in one live block, and `pointer` must not lead into another. A
    /// pointer just past the end of a block still belongs to it.
    fn may_access(&self, address: i64, pointer: i64) -> bool {
        let block = self.owner_at(address);
        let origin = self.owner_at(pointer);
        block.is_some_and(|(_, mark)| mark > 0)
            && self.owner_at(address + WORD as i64 - 1) == block
            && (origin.is_none() || origin == block || self.owner_at(pointer - 1) == block)
    }

    /// The two words around an address, little-endian, and the shift to the bytes at it.
    fn window(&self, address: i64) -> (u128, u32) {
        let [low, high] =
            [address, address + WORD as i64].map(|address| u128::from(self.get(address) as u64));
        (high << 64 | low, (address % WORD as i64) as u32 * 8)
    }

    pub fn load(&self, address: i64, pointer: i64) -> Option<i64> {
        self.may_access(address, pointer).then(|| {
            let (window, shift) = self.window(address);
            (window >> shift) as i64
        })
    }

    pub fn store(&mut self, address: i64, pointer: i64, value: i64) -> Option<()> {
        self.may_access(address, pointer).then(|| {
            let (window, shift) = self.window(address);
            let window = window & !(u128::from(u64::MAX) << shift) | u128::from(value as u64) << shift;
            self.set(address, window as i64);
            if shift > 0 {
                self.set(address + WORD as i64, (window >> 64) as i64);
            }
        })
    }
}
