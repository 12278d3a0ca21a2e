//! The Phases view: one table at a time, a page at a time.

use semlab_base::view::{Action, Block, Button, Row, State, Table, Text, Tone, View};
use semlab_base::{Result, Source, words};

use super::{Phases, json, node_kind, typed, uses};
use crate::ast::{Id, Kind, Sort};
use crate::check::Checked;
use crate::layout::Layout;
use crate::types::TOO_LARGE;

const PHASES: [(&str, &str); 5] = [
    ("tokens", "Tokens"),
    ("tree", "Syntax tree"),
    ("bindings", "Bindings"),
    ("types", "Types"),
    ("layouts", "Layouts"),
];
const ROWS_A_PAGE: usize = 100;
const DEEPEST_INDENT: usize = 16;

/// State `phase` chooses the table, or `json` for the export; `page` counts from 1.
pub fn view(source: &Source, state: &State) -> Result<View> {
    let phases = Phases::of(source)?;
    let choices = PHASES.into_iter().chain([("json", "JSON")]);
    let (phase, title) = choices.clone().find(|(id, _)| *id == state.get("phase")).unwrap_or(PHASES[0]);
    let buttons = choices
        .map(|(id, title)| Button::new(title, Action::set("phase", id).and("page", "")).pressed(id == phase));
    let mut pages = Pages {
        title,
        state,
        blocks: vec![Block::Buttons { label: "Phase".to_owned(), buttons: buttons.collect() }],
    };
    match (phase, &phases.checked, phases.error()) {
        ("tokens", ..) => pages.table(&["Line", "Kind", "Text"], phases.tokens.iter(), |token| {
            let cells = [
                line(source, token.span.start),
                token.kind.into(),
                Text::code(source.excerpt(token.span, 40)),
            ];
            Row::new(cells).at(token.span)
        }),
        ("json", ..) => {
            let text = json::entry_a_line(&json::document(&phases));
            pages.blocks.push(Block::paragraph("Every phase, as `semlab phases FILE` prints it."));
            pages.blocks.push(Block::Export {
                label: "Phases".to_owned(),
                filename: "phases.json".to_owned(),
                text,
            });
        }
        ("tree", Ok(checked), _) => tree(&mut pages, checked),
        ("bindings", Ok(checked), _) => bindings(&mut pages, checked),
        ("types", Ok(checked), _) => types(&mut pages, checked),
        (_, Ok(checked), None) => layouts(&mut pages, checked),
        (.., error) => pages.blocks.extend(error.map(|error| Block::Problem { diagnostic: error.clone() })),
    }
    Ok(View::new(pages.blocks))
}

struct Pages<'s> {
    title: &'static str,
    state: &'s State,
    blocks: Vec<Block>,
}

impl Pages<'_> {
    fn table<T>(&mut self, header: &[&str], items: impl Iterator<Item = T>, row: impl Fn(T) -> Row) {
        let items: Vec<T> = items.collect();
        let last = items.len().div_ceil(ROWS_A_PAGE).max(1);
        let page = self.state.parse::<usize>("page").unwrap_or(1).clamp(1, last);
        if last > 1 {
            let label = format!("Page (1 to {last})");
            self.blocks.push(Block::Slider {
                key: "page",
                label,
                least: 1,
                most: last as u64,
                value: page as u64,
            });
        }
        let rows = items.into_iter().skip((page - 1) * ROWS_A_PAGE).take(ROWS_A_PAGE).map(row);
        self.blocks.push(Block::Table(Table::new(self.title, header, rows)));
    }
}

fn line(source: &Source, offset: u32) -> Text {
    source.line(offset).to_string().into()
}

/// A row that starts with the node's line and marks the node.
fn node_row<const N: usize>(checked: &Checked, node: Id, cells: [Text; N]) -> Row {
    let span = checked.program.span(node);
    let tone = if checked.facts[node].faulty { Tone::Bad } else { Tone::Plain };
    Row::new([line(&checked.program.source, span.start)].into_iter().chain(cells)).at(span).tone(tone)
}

fn tree(pages: &mut Pages<'_>, checked: &Checked) {
    let program = &checked.program;
    let mut depths = vec![0; program.nodes.len()];
    for node in 0..depths.len() {
        program.children(node).into_iter().for_each(|child| depths[child] = depths[node] + 1);
    }
    pages.table(&["Line", "Node"], depths.into_iter().enumerate(), |(node, depth)| {
        let (kind, text) = node_kind(program, node);
        let indent = if depth > DEEPEST_INDENT {
            format!("{}{depth}\u{a0}", "·\u{a0}".repeat(DEEPEST_INDENT))
        } else {
            "·\u{a0}".repeat(depth)
        };
        let label = Text::code(indent).tone(Tone::Muted).then(format!("{kind}\u{a0}"));
        node_row(
            checked,
            node,
            [text.into_iter().fold(label, |label, text| label.then(Text::code(words::shortened(&text, 40))))],
        )
    });
}

fn bindings(pages: &mut Pages<'_>, checked: &Checked) {
    let program = &checked.program;
    pages.table(&["Line", "Name", "Is bound to"], uses(program), |node| {
        let name = program.kind(node).name().map(|name| program.short(name)).unwrap_or_default();
        let found = checked.facts[node].binding.and_then(|found| Some((found, program.declaration(found)?)));
        let meaning = found.map_or_else(
            || "nothing".into(),
            |(found, declaration)| {
                let linkage = if checked.facts[found].external { ", external" } else { "" };
                Text::prose(&format!(
                    "the {} on line {}{linkage}",
                    declaration.sort.noun(),
                    program.line(found)
                ))
                .at(declaration.name.span)
            },
        );
        node_row(checked, node, [Text::code(name), meaning])
    });
}

fn types(pages: &mut Pages<'_>, checked: &Checked) {
    let program = &checked.program;
    pages.table(&["Line", "Phrase", "Type", "Rule", "Lvalue"], typed(program), |node| {
        let phrase = Text::code(program.source.excerpt(program.name_span(node), 32));
        let lvalue = if checked.facts[node].lvalue { "yes" } else { "" };
        node_row(
            checked,
            node,
            [phrase, Text::code(checked.signature(node)), checked.rule(node).into(), lvalue.into()],
        )
    });
}

fn layouts(pages: &mut Pages<'_>, checked: &Checked) {
    let (program, layout) = (&checked.program, Layout::of(checked));
    let number = |number| if number == TOO_LARGE { "over 2^64".to_owned() } else { words::grouped(number) };
    let placed = (0..program.nodes.len())
        .filter(|&node| matches!(program.kind(node), Kind::Declaration(_) | Kind::String(_)));
    pages.table(&["Line", "Name", "What", "Offset", "Bytes"], placed, |node| {
        let facts = &checked.facts[node];
        let (what, offset, size) = match (program.declaration(node).map(|found| found.sort), facts.owner) {
            (None, _) => ("string".to_owned(), None, layout.sizes[node]),
            (Some(Sort::Type), _) => ("type".to_owned(), None, checked.size(node)),
            (Some(Sort::Component), _) => ("component".to_owned(), Some(facts.offset), checked.size(node)),
            (Some(Sort::Function), _) => {
                (format!("frame, depth {}", layout.levels[node]), None, layout.sizes[node])
            }
            (_, None) => ("global".to_owned(), None, layout.sizes[node]),
            (Some(sort), Some(function)) => {
                let what = format!("{} of `{}`", sort.noun(), program.declared_name(function));
                (what, Some(layout.offsets[node]), layout.sizes[node])
            }
        };
        let name = Text::code(program.source.excerpt(program.name_span(node), 32));
        node_row(
            checked,
            node,
            [name, what.into(), offset.map(number).unwrap_or_default().into(), number(size).into()],
        )
    });
}
