//! A set of short rows of numbers, which lie end to end in one vector and are known by their index.

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

/// The memory of a row's entry in the table.
const ENTRY_BYTES: usize = 48;

#[derive(Default)]
pub struct Rows {
    numbers: Vec<u32>,
    /// Where each row ends.
    ends: Vec<u32>,
    table: HashTable<Filed>,
}

#[derive(Clone, Copy)]
struct Filed {
    hash: u32,
    index: u32,
}

impl Rows {
    #[inline(always)]
    pub fn get(&self, index: usize) -> Option<&[u32]> {
        (index < self.ends.len()).then(|| row(&self.numbers, &self.ends, index))
    }

    /// A vector may take twice the room that it uses.
    pub fn bytes(&self) -> usize {
        8 * self.numbers.len() + ENTRY_BYTES * self.ends.len()
    }

    /// The row's index, and whether it is new.
    #[inline]
    pub fn insert(&mut self, wanted: &[u32]) -> (usize, bool) {
        let Self { numbers, ends, table } = self;
        let hash = hash(wanted);
        let is_wanted =
            |filed: &Filed| filed.hash == hash && same(row(numbers, ends, filed.index as usize), wanted);
        match table.entry(widened(hash), is_wanted, |filed| widened(filed.hash)) {
            Entry::Occupied(known) => (known.get().index as usize, false),
            Entry::Vacant(free) => {
                free.insert(Filed { hash, index: ends.len() as u32 });
                append(numbers, wanted);
                ends.push(numbers.len() as u32);
                (ends.len() - 1, true)
            }
        }
    }
}

#[inline(always)]
fn row<'a>(numbers: &'a [u32], ends: &[u32], index: usize) -> &'a [u32] {
    let start = index.checked_sub(1).map_or(0, |before| ends[before]);
    &numbers[start as usize..ends[index] as usize]
}

// For so few numbers, plain loops beat WebAssembly's `memory.copy` and its bytewise `memcmp`.

#[inline(always)]
pub fn append<T: Copy>(vector: &mut Vec<T>, items: &[T]) {
    for item in items {
        vector.push(*item);
    }
}

#[inline(always)]
fn same(one: &[u32], other: &[u32]) -> bool {
    one.len() == other.len() && one.iter().zip(other).fold(0, |bits, (one, other)| bits | (one ^ other)) == 0
}

#[inline(always)]
fn hash(row: &[u32]) -> u32 {
    const ODD: u64 = 0x9E37_79B9_7F4A_7C15;
    let mixed =
        row.iter().fold(ODD, |hash, number| (hash.rotate_left(26) ^ u64::from(*number)).wrapping_mul(ODD));
    (mixed >> 32) as u32
}

/// The table reads both ends of a hash, whose width is that of the machine.
#[inline(always)]
fn widened(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
