//! Cuts out of a program what one message needs to show, however long its lines are.

use std::collections::BTreeMap;
use std::ops::Range;

use semlab_base::{Source, Span};

/// A longer line keeps only what is near the ends of the marked places.
const LONGEST_LINE: u32 = 120;
const CONTEXT: u32 = 24;
/// For display only, where the language has no tab stops of its own.
const USUAL_TAB_STOP: usize = 4;

pub struct Listing {
    source: Source,
    /// Without their ends.
    lines: Vec<Span>,
    /// Set if the language counts columns by tab stops.
    tab_stop: Option<usize>,
}

pub struct Excerpt {
    pub text: String,
    pub first_line: usize,
    /// The bytes of `text` for each span. Of several lines, only the first is marked.
    pub ranges: Vec<Range<usize>>,
}

impl Listing {
    pub fn new(text: &str, tab_stop: Option<u64>) -> Self {
        let source = Source::new(text);
        let mut lines = vec![Span::default()];
        for (offset, &unit) in (0..).zip(source.units()) {
            let line = lines.len();
            if unit != u16::from(b'\n') && unit != u16::from(b'\r') {
                lines[line - 1].end = offset + 1;
            } else if source.line(offset + 1) as usize > line {
                lines.push(Span::new(offset + 1, offset + 1));
            }
        }
        Self { source, lines, tab_stop: tab_stop.map(|stop| stop.clamp(1, 100) as usize) }
    }

    fn line_index(&self, offset: u32) -> usize {
        self.source.line(offset) as usize - 1
    }

    /// The line and the column as the language counts them.
    pub fn position(&self, offset: u32) -> (usize, usize) {
        let index = self.line_index(offset);
        let before = self.source.characters(Span::new(self.lines[index].start, offset));
        let width =
            before.fold(0, |width, character| width + advance(width, character, self.tab_stop.unwrap_or(1)));
        (index + 1, width + 1)
    }

    pub fn excerpt(&self, spans: &[Span]) -> Excerpt {
        let on_first_line = |span: &Span| {
            let line = self.lines[self.line_index(span.start)];
            [span.start, span.end.max(span.start)].map(|offset| offset.clamp(line.start, line.end))
        };
        let ends: Vec<[u32; 2]> = spans.iter().map(on_first_line).collect();
        let mut bytes: BTreeMap<u32, usize> = ends.iter().flatten().map(|&offset| (offset, 0)).collect();
        let marked: Vec<usize> = bytes.keys().map(|&offset| self.line_index(offset)).collect();
        let (first, last) = (marked.first().copied().unwrap_or(0), marked.last().copied().unwrap_or(0));
        let mut text = String::new();
        for index in first..=last {
            // The renderer shows a lone line between two marked ones, and folds longer gaps away.
            if marked.iter().any(|&line| index == line || index == line + 1) {
                self.write_line(self.lines[index], &mut bytes, &mut text);
            }
            text.push('\n');
        }
        Excerpt {
            ranges: ends.iter().map(|[start, end]| bytes[start]..bytes[end]).collect(),
            text,
            first_line: first + 1,
        }
    }

    /// Notes in `bytes` where the offsets that it holds end up.
    fn write_line(&self, line: Span, bytes: &mut BTreeMap<u32, usize>, text: &mut String) {
        let marks: Vec<u32> = bytes.range(line.start..=line.end).map(|(&offset, _)| offset).collect();
        let is_kept = |offset: u32| {
            line.len() <= LONGEST_LINE || marks.iter().any(|mark| mark.abs_diff(offset) <= CONTEXT)
        };
        let (mut offset, mut width) = (line.start, 0);
        loop {
            bytes.entry(offset).and_modify(|byte| *byte = text.len());
            let Some(character) = self.source.characters(Span::new(offset, line.end)).next() else { return };
            if is_kept(offset) {
                let columns = advance(width, character, self.tab_stop.unwrap_or(USUAL_TAB_STOP));
                text.extend(std::iter::repeat_n(if character == '\t' { ' ' } else { character }, columns));
                (offset, width) = (offset + character.len_utf16() as u32, width + columns);
            } else {
                text.push('…');
                offset = marks.iter().find(|&&mark| mark > offset).map_or(line.end, |mark| mark - CONTEXT);
            }
        }
    }
}

/// How many columns a character takes after `width` of them.
fn advance(width: usize, character: char, tab_stop: usize) -> usize {
    if character == '\t' { tab_stop - width % tab_stop } else { 1 }
}
