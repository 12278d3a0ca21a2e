//! The states seen so far, as rows that lie end to end in one vector.

use std::hash::BuildHasher;

use indexmap::IndexMap;
use indexmap::map::RawEntryApiV1;
use indexmap::map::raw_entry_v1::RawEntryMut;
use rustc_hash::FxBuildHasher;

/// The memory of a row's entry in the table.
const ENTRY_BYTES: usize = 48;

#[derive(Default)]
pub struct Rows {
    numbers: Vec<u32>,
    /// Where each row starts and ends, filed under the hash of the row itself.
    table: IndexMap<[u32; 2], (), FxBuildHasher>,
}

impl Rows {
    pub fn get(&self, index: usize) -> Option<&[u32]> {
        self.table.get_index(index).map(|([start, end], ())| &self.numbers[*start as usize..*end as usize])
    }

    pub fn bytes(&self) -> usize {
        4 * self.numbers.len() + ENTRY_BYTES * self.table.len()
    }

    /// The row's index, and whether it is new.
    #[inline]
    pub fn insert(&mut self, row: &[u32]) -> (usize, bool) {
        let Self { numbers, table } = self;
        let hash = FxBuildHasher.hash_one(row);
        let is_row = |[start, end]: &[u32; 2]| numbers[*start as usize..*end as usize] == *row;
        match table.raw_entry_mut_v1().from_hash(hash, is_row) {
            RawEntryMut::Occupied(known) => (known.index(), false),
            RawEntryMut::Vacant(free) => {
                let (index, start) = (free.index(), numbers.len() as u32);
                numbers.extend_from_slice(row);
                free.insert_hashed_nocheck(hash, [start, numbers.len() as u32], ());
                (index, true)
            }
        }
    }
}
