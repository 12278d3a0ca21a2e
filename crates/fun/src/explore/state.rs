//! A state as a row of numbers, and the row that a move makes of it.
//!
//! A row is: the number of threads and of held locks; each lock with its holder's position; each
//! thread, in order of creation; each cell. A thread or cell is its piece, followed by the cells in
//! its holes. Cells are numbered as the threads reach them, so unreachable ones vanish, and states
//! that differ only in where their cells lie have one row.

use super::effects::Effect;
use super::pieces::{Need, Pieces};
use super::rows::append;

/// The holder of a lock whose thread has ended.
pub const NOBODY: u32 = u32::MAX;
const UNSEEN: u32 = u32::MAX;

/// An opened row, with room to work in.
#[derive(Default)]
pub struct State {
    row: Vec<u32>,
    pub threads: usize,
    /// Sorted by lock.
    pub locks: Vec<[u32; 2]>,
    /// Where each thread, and then each cell, starts in `row`, and where the last ends.
    starts: Vec<usize>,

    /// What identifies the prepared move, and the state's numbers of the cells that it mentions.
    pub key: Vec<u32>,
    pub mentioned: Vec<u32>,

    /// For each cell, the index of the move's write to it; all `UNSEEN` between moves.
    written: Vec<u32>,
    numbering: Numbering,
}

/// Numbers cells in the order of their first mention.
#[derive(Default)]
struct Numbering {
    numbers: Vec<u32>,
    order: Vec<u32>,
}

impl Numbering {
    #[inline(always)]
    fn restart(&mut self, cells: usize) {
        while let Some(cell) = self.order.pop() {
            self.numbers[cell as usize] = UNSEEN;
        }
        if self.numbers.len() < cells {
            self.numbers.resize(cells, UNSEEN);
        }
    }

    /// Appends a piece, and the numbers of the cells in its holes.
    #[inline(always)]
    fn write(&mut self, row: &mut Vec<u32>, piece: u32, cells: impl Iterator<Item = u32>) {
        row.push(piece);
        for cell in cells {
            row.push(self.number(cell));
        }
    }

    #[inline(always)]
    fn number(&mut self, cell: u32) -> u32 {
        let number = &mut self.numbers[cell as usize];
        if *number == UNSEEN {
            *number = self.order.len() as u32;
            self.order.push(cell);
        }
        *number
    }
}

impl State {
    /// The state before the main thread exists.
    pub fn with_locks(mut locks: Vec<[u32; 2]>) -> Self {
        locks.sort_unstable();
        Self { locks, starts: vec![0], ..Self::default() }
    }

    pub fn open(&mut self, row: &[u32], pieces: &Pieces) {
        self.row.clear();
        append(&mut self.row, row);
        self.threads = row[0] as usize;
        let mut start = 2 + 2 * row[1] as usize;
        self.locks.clear();
        append(&mut self.locks, row[2..start].as_chunks().0);
        self.starts.clear();
        while start < row.len() {
            self.starts.push(start);
            start += 1 + pieces.outline(row[start]).holes as usize;
        }
        self.starts.push(start);
    }

    pub fn len(&self) -> usize {
        self.row.len()
    }

    fn cells(&self) -> usize {
        self.starts.len() - 1 - self.threads
    }

    #[inline(always)]
    pub fn need(&self, position: usize, pieces: &Pieces) -> Need {
        pieces.outline(self.row[self.starts[position]]).need
    }

    /// Fills `key` and `mentioned` for the thread at `position`; false if it must wait.
    #[inline]
    pub fn prepare(&mut self, position: usize, need: Need) -> bool {
        let thread = &self.row[self.starts[position]..self.starts[position + 1]];
        self.key.clear();
        self.key.push(thread[0]);
        self.mentioned.clear();
        append(&mut self.mentioned, &thread[1..]);
        match need {
            Need::Cell(hole) => {
                let entry = self.threads + self.mentioned[hole as usize] as usize;
                let (start, end) = (self.starts[entry], self.starts[entry + 1]);
                append(&mut self.key, &[hole, self.row[start]]);
                if end > start + 1 {
                    self.numbering.restart(self.cells());
                    self.mentioned.iter().for_each(|cell| _ = self.numbering.number(*cell));
                    self.key.extend(self.row[start + 1..end].iter().map(|cell| self.numbering.number(*cell)));
                    self.mentioned.clone_from(&self.numbering.order);
                }
                self.row[start] != Pieces::EMPTY
            }
            Need::Acquire(wanted) => {
                self.locks.iter().all(|[lock, holder]| *lock != wanted || *holder as usize == position)
            }
            Need::Nothing | Need::Release(_) => true,
        }
    }

    /// Writes to `row` the state after the prepared move of the thread at `position`.
    #[inline]
    pub fn successor(&mut self, position: usize, need: Need, effect: &Effect, row: &mut Vec<u32>) {
        let old_cells = self.cells();
        let cells = old_cells + effect.new_cells as usize;
        self.mentioned.extend(old_cells as u32..cells as u32);
        if self.written.len() < cells {
            self.written.resize(cells, UNSEEN);
        }
        for (index, (cell, _)) in effect.writes.iter().enumerate() {
            self.written[self.mentioned[*cell as usize] as usize] = index as u32;
        }

        let ends = position < self.threads && effect.mover.is_none();
        row.clear();
        row.push((self.threads + effect.children.len() - usize::from(ends)) as u32);
        row.push(0);
        self.write_locks(position as u32, need, ends, row);

        let Self { row: old, starts, mentioned, numbering, written, threads, .. } = self;
        let (old, starts, mentioned) = (old.as_slice(), starts.as_slice(), mentioned.as_slice());
        numbering.restart(cells);
        macro_rules! keep {
            ($entry:expr) => {{
                let (start, end) = (starts[$entry], starts[$entry + 1]);
                numbering.write(row, old[start], old[start + 1..end].iter().copied())
            }};
        }
        macro_rules! put {
            ($part:expr) => {
                numbering.write(row, $part.piece, $part.cells.iter().map(|cell| mentioned[*cell as usize]))
            };
        }
        for thread in 0..*threads {
            match &effect.mover {
                _ if thread != position => keep!(thread),
                Some(mover) => put!(mover),
                None => {}
            }
        }
        for child in &effect.children {
            put!(child);
        }
        let mut done = 0;
        while let Some(&cell) = numbering.order.get(done) {
            match effect.writes.get(written[cell as usize] as usize) {
                Some((_, content)) => put!(content),
                None => keep!(*threads + cell as usize),
            }
            done += 1;
        }
        for (cell, _) in &effect.writes {
            written[mentioned[*cell as usize] as usize] = UNSEEN;
        }
    }

    #[inline]
    fn write_locks(&self, mover: u32, need: Need, ends: bool, row: &mut Vec<u32>) {
        let moved = |holder: u32| match holder {
            _ if !ends || holder < mover || holder == NOBODY => holder,
            _ if holder == mover => NOBODY,
            _ => holder - 1,
        };
        let mut acquired = if let Need::Acquire(lock) = need { Some(lock) } else { None };
        for &[lock, holder] in &self.locks {
            if let Some(new) = acquired.take_if(|new| *new <= lock).filter(|new| *new != lock) {
                row.extend([new, moved(mover)]);
            }
            if need != Need::Release(lock) || holder != mover {
                row.extend([lock, moved(holder)]);
            }
        }
        if let Some(new) = acquired {
            row.extend([new, moved(mover)]);
        }
        row[1] = row.len() as u32 / 2 - 1;
    }
}
