//! What one move does. It reads at most one cell, so it depends on two pieces only: the reference
//! machine runs it once, and its effect then serves every state in which those two meet.

use semlab_base::{ErrorKind, Result, limits};

use super::pieces::{Piece, Pieces, Set, hole};
use super::rows::Rows;
use crate::machine::Machine;
use crate::machine::data::{Content, Control, Origin, Ref, Thread};
use crate::machine::threads::Next;

/// The work and the memory of an effect, beside those of its pieces.
const EFFECT_WORK: u64 = 900;
const EFFECT_BYTES: usize = 320;

/// A piece with the cells in its holes.
pub struct Part {
    pub piece: u32,
    pub cells: Box<[u32]>,
}

/// Cells count from those of the moving thread, through those that the cell it reads refers to, to
/// the new ones.
#[derive(Default)]
pub struct Effect {
    /// The outcome, if the main thread ends.
    pub outcome: Option<String>,
    /// `None` if the thread ends.
    pub mover: Option<Part>,
    pub children: Vec<Part>,
    pub writes: Vec<(u32, Part)>,
    pub new_cells: u32,
}

pub struct Effects {
    /// Its budget pays for the whole search.
    pub machine: Machine,
    pub pieces: Pieces,
    keys: Rows,
    /// By the index of the key.
    known: Vec<Effect>,
    bytes: usize,
}

impl Effects {
    pub fn new(machine: Machine) -> Self {
        Self { machine, pieces: Pieces::new(), keys: Rows::default(), known: Vec::new(), bytes: 0 }
    }

    pub fn bytes(&self) -> usize {
        self.bytes + self.pieces.bytes
    }

    /// The machine as it stands, as the effect that makes it from nothing.
    pub fn everything(&mut self) -> Result<Effect> {
        let threads: Vec<Thread> = self.machine.live_threads().copied().collect();
        self.captured(None, &threads, &[])
    }

    /// `key` is the thread's piece, and then, if it reads a cell, that cell's number, its piece, and
    /// the cells in that piece's holes. `cells` says how many cells these mention.
    /// An error ends the search.
    #[inline]
    pub fn find(&mut self, key: &[u32], cells: usize) -> Result<usize> {
        let (index, new) = self.keys.insert(key);
        if !new {
            return Ok(index);
        }
        let effect = self.run(key, cells)?;
        self.bytes += EFFECT_BYTES + 4 * key.len() + effect.outcome.as_ref().map_or(0, String::len);
        self.known.push(effect);
        Ok(index)
    }

    #[inline]
    pub fn get(&self, index: usize) -> &Effect {
        &self.known[index]
    }

    #[cold]
    fn run(&mut self, key: &[u32], cells: usize) -> Result<Effect> {
        let Self { machine, pieces, .. } = self;
        machine.heap.clear();
        machine.locks = Default::default();
        let places: Vec<Ref> = (0..cells).map(|_| machine.heap.add(hole(0))).collect();
        if let Piece::Thread(thread) = pieces.load(&mut machine.heap, key[0], |hole| places[hole as usize]) {
            machine.threads = vec![thread];
        }
        if let [_, cell, piece, holes @ ..] = key
            && let Piece::Content(content) =
                pieces.load(&mut machine.heap, *piece, |hole| places[holes[hole as usize] as usize])
        {
            machine.store(places[*cell as usize], content, Origin::Bound);
        }
        let before: Vec<_> = places.iter().map(|place| (*place, machine.content(*place))).collect();

        if let Some(outcome) = make_move(machine)? {
            machine
                .budget
                .charge(EFFECT_WORK + 20 * outcome.len() as u64 + std::mem::take(&mut pieces.work))?;
            return Ok(Effect { outcome: Some(outcome), ..Effect::default() });
        }
        let threads = std::mem::take(&mut machine.threads);
        self.captured(threads.first().copied(), &threads[1..], &before)
    }

    /// `before` has the cells that the state has already, with what the machine was told of them.
    fn captured(
        &mut self,
        mover: Option<Thread>,
        children: &[Thread],
        before: &[(Ref, Content)],
    ) -> Result<Effect> {
        let mut cells: Set<Ref> = before.iter().map(|(place, _)| *place).collect();
        let mut effect = Effect::default();
        let alive = |thread: &Thread| thread.control != Control::Ended;
        effect.mover =
            mover.filter(alive).map(|thread| self.part(Piece::Thread(thread), &mut cells)).transpose()?;
        for child in children.iter().filter(|child| alive(child)) {
            effect.children.push(self.part(Piece::Thread(*child), &mut cells)?);
        }
        let mut index = 0;
        while let Some(&place) = cells.get_index(index) {
            let content = self.machine.content(place);
            // No move empties a cell, so a write always shows.
            if before.get(index).is_none_or(|(_, earlier)| *earlier != content) {
                effect.writes.push((index as u32, self.part(Piece::Content(content), &mut cells)?));
            }
            index += 1;
        }
        effect.new_cells = (cells.len() - before.len()) as u32;
        self.machine.budget.charge(EFFECT_WORK)?;
        Ok(effect)
    }

    fn part(&mut self, piece: Piece, cells: &mut Set<Ref>) -> Result<Part> {
        let (piece, holes) = self.pieces.store(&self.machine, piece);
        self.bytes += 48 + 4 * holes.len();
        self.machine.budget.charge(std::mem::take(&mut self.pieces.work))?;
        limits::MEMORY.check(self.bytes())?;
        Ok(Part { piece, cells: holes.into_iter().map(|cell| cells.insert_full(cell).0 as u32).collect() })
    }
}

/// Moves the first thread, and takes each thread that it spawns up to its first step that interleaves.
fn make_move(machine: &mut Machine) -> Result<Option<String>> {
    let mut position = 0;
    while let Some(&thread) = machine.threads.get(position) {
        machine.thread = thread;
        let mut due = position == 0;
        while std::mem::take(&mut due) || machine.next(&machine.thread) == Next::Silent {
            limits::MEMORY.check(machine.heap.bytes())?;
            match machine.apply_rule() {
                Ok(()) => {}
                Err(error) if error.kind == ErrorKind::Limit => return Err(error),
                Err(_) if thread.is_main() => return Ok(Some(super::ERROR.to_owned())),
                Err(_) => machine.thread.control = Control::Ended,
            }
        }
        if let Some(ending) = machine.ending.take() {
            return ending.as_ref().clone().map(Some);
        }
        machine.threads[position] = machine.thread;
        position += 1;
    }
    Ok(None)
}
