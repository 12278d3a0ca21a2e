//! The picture of memory: frames, globals and heap blocks, with arrows for pointers and static links.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use semlab_base::view::{Column, Diagram, Record, Shape, Slot};
use semlab_base::{Span, words};

use super::contents::shown_scalars;
use super::{Frame, Reference};
use crate::ast::{Id, Kind};
use crate::check::Checked;
use crate::runtime::{Executable, Region, hex};
use crate::types::{CHAR, TypeId, WORD, bytes};

const LATEST_FRAMES: usize = 5;
const MOST_LINKED_FRAMES: usize = 3;
const MOST_VARIABLES: usize = 12;
const MOST_GLOBALS: usize = 8;
const MOST_BLOCKS: usize = 10;
const MOST_STRINGS: usize = 4;

struct Drawing<'m> {
    machine: &'m Reference,
    executable: &'m Executable,
    checked: &'m Checked,
    /// The addresses that each drawn record covers, with its id.
    extents: Vec<(Range<i64>, String)>,
    /// Where the drawn pointers lead, in the order of drawing.
    pointed: Vec<i64>,
    omitted: Vec<String>,
}

impl Reference {
    pub(super) fn diagram(&self) -> Diagram {
        let executable = &*self.runtime.executable;
        let mut drawing = Drawing {
            machine: self,
            executable,
            checked: &executable.checked,
            extents: Vec::new(),
            pointed: vec![self.touched],
            omitted: Vec::new(),
        };
        let (frames, mut globals, heap) = (drawing.frames(), drawing.globals(), drawing.heap());
        globals.extend(drawing.strings());
        let columns = [("Globals", globals), ("Stack", frames), ("Heap", heap)].into_iter();
        let mut columns: Vec<Column> = columns
            .filter(|(_, records)| !records.is_empty())
            .map(|(title, records)| Column { title: title.to_owned(), records })
            .collect();
        drawing.aim_arrows(&mut columns);
        let omitted = (!drawing.omitted.is_empty())
            .then(|| format!("Not shown: {}.", words::series(drawing.omitted, "and")));
        Diagram { label: "Memory".to_owned(), columns, omitted }
    }

    /// The innermost phrase that a frame has begun and not finished.
    fn position_in(&self, frame_index: usize) -> Option<Id> {
        let end =
            self.frames.get(frame_index + 1).copied().map_or(self.tasks.len(), |callee| callee.tasks_below);
        (self.frames.get(frame_index)?.tasks_below..end)
            .rev()
            .take(2)
            .filter_map(|index| self.tasks.get(index).copied())
            .find(|task| task.stage > 0)
            .map(|task| task.node as Id)
    }
}

impl Drawing<'_> {
    fn leave_out(&mut self, count: usize, noun: &str) {
        if count > 0 {
            self.omitted.push(words::count(count, noun));
        }
    }

    fn record(&mut self, title: String, address: i64, size: u64, slots: Vec<Slot>, span: Span) -> Record {
        let id = format!("box {}", hex(address));
        self.extents.push((address..address + size as i64, id.clone()));
        Record { span: Some(span), ..Record::new(id, format!("{title} at {}", hex(address)), slots) }
    }

    /// The rows of a value that lies `offset` bytes after `base`. A pointer's target is still its address.
    fn slots(&mut self, name: &str, ty: TypeId, base: i64, offset: u64) -> Vec<Slot> {
        let start = base + offset as i64;
        let mut slots = Vec::new();
        let mut expected = 0;
        for scalar in shown_scalars(self.checked, ty, self.machine.touched.wrapping_sub(start) as u64) {
            if scalar.offset > expected {
                slots.push(Slot::value(
                    "⋮",
                    format!("{} more", words::grouped((scalar.offset - expected) / WORD)),
                ));
            }
            expected = scalar.offset + WORD;
            let address = start + scalar.offset as i64;
            let value = self.machine.runtime.memory.get(address);
            let label = format!("+{} {name}{}", offset + scalar.offset, scalar.path);
            let mut slot = Slot::value(label.trim_end(), self.executable.show_value(scalar.ty, value));
            slot.id = Some(hex(address));
            if self.checked.types.target(scalar.ty).is_some() && value != 0 {
                self.pointed.push(value);
                slot.target = Some(value.to_string());
            }
            slots.push(slot);
        }
        slots
    }

    /// `[3]int, 24 bytes`.
    fn described(&self, ty: TypeId) -> String {
        format!("{}, {}", words::shortened(&self.checked.show(ty), 24), bytes(self.checked.types.size(ty)))
    }

    /// At most `most` of the variables, in order, with the one last used among them.
    fn chosen(&mut self, mut variables: Vec<Id>, base: i64, most: usize, noun: &str) -> Vec<Id> {
        let layout = &self.executable.layout;
        let holds = |variable: Id, address: i64| {
            (address.wrapping_sub(base) as u64).wrapping_sub(layout.offsets[variable])
                < layout.sizes[variable]
        };
        variables
            .sort_by_cached_key(|&variable| !self.pointed.iter().any(|&address| holds(variable, address)));
        self.leave_out(variables.len().saturating_sub(most), noun);
        variables.truncate(most);
        variables.sort_unstable();
        variables
    }

    /// `main`, the latest frames, and those that the running function reaches by static links.
    fn frames(&mut self) -> Vec<Record> {
        let frames = &self.machine.frames;
        let count = frames.len();
        let linked =
            std::iter::successors(count.checked_sub(1), |&index| Some(frames.get(index)?.static_link));
        let latest = count.saturating_sub(LATEST_FRAMES)..count;
        let shown: BTreeSet<usize> =
            latest.chain(linked.take(1 + MOST_LINKED_FRAMES)).chain(0..count.min(1)).collect();
        self.leave_out(count - shown.len(), "frame");
        shown.into_iter().filter_map(|index| Some(self.frame(index, frames.get(index).copied()?))).collect()
    }

    fn frame(&mut self, index: usize, frame: Frame) -> Record {
        let (checked, layout) = (self.checked, &self.executable.layout);
        let program = &checked.program;
        let mut link = Slot::value("+0 static link", "none");
        if let Some(outer) =
            checked.facts[frame.function].owner.and(self.machine.frames.get(frame.static_link).copied())
        {
            (link.value, link.target) = (hex(outer.address), Some(outer.address.to_string()));
        }
        let position = self.machine.position_in(index).map(|node| program.span(node));
        let exists = |&(node, _): &(Id, _)| {
            let facts = &checked.facts[node];
            let is_open = position.is_some_and(|position| program.span(facts.extent).covers(position));
            facts.owner == Some(frame.function) && (facts.extent == frame.function || is_open)
        };
        let variables = program.declarations().filter(exists).filter(|(_, found)| found.sort.is_storage());
        let noun = format!("{} variable", program.declared_name(frame.function));
        let mut slots = vec![link];
        for variable in
            self.chosen(variables.map(|(node, _)| node).collect(), frame.address, MOST_VARIABLES, &noun)
        {
            let (name, ty) = (program.declared_name(variable), checked.ty(variable));
            if !checked.is_scalar(variable) {
                slots.push(Slot::value(&name, self.described(ty)));
            }
            slots.extend(self.slots(&name, ty, frame.address, layout.offsets[variable]));
        }
        let (size, span) = (layout.sizes[frame.function], program.name_span(frame.function));
        let record = self.record(program.declared_name(frame.function), frame.address, size, slots, span);
        Record { current: index + 1 == self.machine.frames.len(), ..record }
    }

    fn globals(&mut self) -> Vec<Record> {
        let (checked, program) = (self.checked, &self.checked.program);
        let variables = self
            .executable
            .layout
            .statics
            .iter()
            .copied()
            .filter(|&node| program.declaration(node).is_some());
        let chosen = self.chosen(variables.collect(), Region::Static.address(0), MOST_GLOBALS, "global");
        let draw = |variable: Id| {
            let (name, address) = (program.declared_name(variable), self.executable.static_address(variable));
            let mut slots = self.slots(&name, checked.ty(variable), address, 0);
            if !checked.is_scalar(variable) {
                slots.insert(0, Slot::value(&name, self.described(checked.ty(variable))));
            }
            self.record(name, address, checked.size(variable), slots, program.name_span(variable))
        };
        chosen.into_iter().map(draw).collect()
    }

    /// The blocks nearest to the drawn pointers, and then the latest.
    fn heap(&mut self) -> Vec<Record> {
        let memory = &self.machine.runtime.memory;
        let mut drawn = BTreeMap::new();
        let mut followed = 0;
        let mut latest = (0..memory.block_count()).rev();
        while drawn.len() < MOST_BLOCKS {
            let index = match self.pointed.get(followed) {
                Some(&address) => {
                    followed += 1;
                    let Some(index) = memory.block_around(address) else { continue };
                    index
                }
                None => {
                    let Some(index) = latest.next() else { break };
                    index
                }
            };
            drawn.entry(index).or_insert_with(|| self.block(index));
        }
        self.leave_out(memory.block_count() - drawn.len(), "heap block");
        drawn.into_values().collect()
    }

    fn block(&mut self, index: usize) -> Record {
        let block = self.machine.runtime.memory.block(index).unwrap_or_default();
        let program = &self.checked.program;
        let ty = self.checked.types.target(self.checked.ty(block.allocated_at())).unwrap_or(CHAR);
        let (slots, shape) = match block.freed_at() {
            Some(site) => {
                (vec![Slot::value("freed", format!("on line {}", program.line(site)))], Shape::Dashed)
            }
            None => (self.slots("", ty, block.address(), 0), Shape::Box),
        };
        let span = program.span(block.allocated_at());
        Record { shape, ..self.record(self.described(ty), block.address(), block.size(), slots, span) }
    }

    /// The strings that a drawn pointer leads into, as they are now.
    fn strings(&mut self) -> Vec<Record> {
        const LONGEST: u64 = 24;
        let (memory, program) = (&self.machine.runtime.memory, &self.checked.program);
        let owners = self.pointed.iter().filter_map(|&address| memory.owner_at(address));
        let nodes = owners.filter(|(region, _)| *region == Region::Static).map(|(_, mark)| mark as Id - 1);
        let strings: BTreeSet<Id> =
            nodes.filter(|&node| matches!(program.kind(node), Kind::String(_))).collect();
        let draw = |string: Id| {
            let (address, size) =
                (self.executable.static_address(string), self.executable.layout.sizes[string]);
            let codes = (0..(size / WORD - 1).min(LONGEST + 1))
                .map(|index| memory.get(address + (index * WORD) as i64));
            let text: String = codes
                .map(|code| char::from(code as u8))
                .map(|next| if next.is_control() { '·' } else { next })
                .collect();
            let slot = Slot::value(bytes(size), format!("\"{}\"", words::shortened(&text, LONGEST as usize)));
            Record {
                shape: Shape::Round,
                ..self.record("string".to_owned(), address, size, vec![slot], program.span(string))
            }
        };
        strings.into_iter().take(MOST_STRINGS).map(draw).collect()
    }

    /// Turns each target address into the box that starts there, the row there, or the box around it.
    fn aim_arrows(&self, columns: &mut [Column]) {
        let rows: BTreeSet<String> = columns
            .iter()
            .flat_map(|column| &column.records)
            .flat_map(|record| &record.slots)
            .filter_map(|slot| slot.id.clone())
            .collect();
        for slot in
            columns.iter_mut().flat_map(|column| &mut column.records).flat_map(|record| &mut record.slots)
        {
            slot.target = slot.target.take().and_then(|target| {
                let address: i64 = target.parse().ok()?;
                let (extent, id) = self.extents.iter().find(|(extent, _)| extent.contains(&address))?;
                let row = rows.get(&hex(address)).filter(|_| address != extent.start);
                Some(row.unwrap_or(id).clone())
            });
        }
    }
}
