//! The phases as flat JSON. Within one version, keys are only ever added.

use semlab_base::{Json, Position, Source, Span, json};

use super::{Phases, node_kind, typed, uses};
use crate::TAB_STOP;
use crate::ast::{Id, Kind, Sort};
use crate::check::Checked;
use crate::layout::Layout;
use crate::types::{TOO_LARGE, Type, TypeId, UNKNOWN};

const VERSION: u32 = 1;
const SECTIONS: [&str; 6] = ["tokens", "nodes", "bindings", "types", "typings", "layouts"];

pub fn document(phases: &Phases) -> Json {
    let places = Places::of(&phases.source);
    let tokens = phases.tokens.iter().map(|token| {
        places.placed(json!({"kind": token.kind, "text": phases.source.text(token.span)}), token.span)
    });
    let mut document = json!({"version": VERSION});
    document["tokens"] = tokens.collect();
    if let Ok(checked) = &phases.checked {
        let program = &checked.program;
        let nodes = (0..program.nodes.len()).map(|node| {
            let (kind, text) = node_kind(program, node);
            places.placed(
                json!({"id": node, "kind": kind, "text": text, "children": program.children(node)}),
                program.span(node),
            )
        });
        document["nodes"] = nodes.collect();
        document["bindings"] = uses(program)
            .map(|node| json!({"node": node, "declaration": checked.facts[node].binding}))
            .collect();
        document["types"] = (0..checked.types.entries.len()).map(|ty| type_entry(checked, ty)).collect();
        document["typings"] = typed(program).map(|node| typing(checked, node)).collect();
        if checked.first_error().is_none() {
            let layout = Layout::of(checked);
            document["layouts"] =
                (0..program.nodes.len()).filter_map(|node| layout_entry(checked, &layout, node)).collect();
        }
    }
    // Otherwise the order of keys would depend on which features of serde_json a build has.
    document.sort_all_objects();
    document
}

/// The document as text that line-based tools such as `diff` can compare.
pub fn entry_a_line(document: &Json) -> String {
    let sections = SECTIONS.iter().filter_map(|&key| {
        let entries: Vec<String> =
            document[key].as_array()?.iter().map(|entry| format!("\n    {entry}")).collect();
        Some(format!(",\n  \"{key}\": [{}\n  ]", entries.join(",")))
    });
    format!("{{\n  \"version\": {VERSION}{}\n}}\n", sections.collect::<String>())
}

/// A string, since it may be past what JavaScript's numbers hold; `null` past 64 bits.
fn number(number: u64) -> Json {
    (number != TOO_LARGE).then(|| number.to_string()).into()
}

fn type_entry(checked: &Checked, ty: TypeId) -> Json {
    let mut entry = match &checked.types.entries[ty].ty {
        Type::Atomic(atom) => json!({"kind": atom.keyword()}),
        Type::Unknown => json!({"kind": "error"}),
        Type::Array { length, element } => {
            json!({"kind": "array", "length": number(*length), "element": element})
        }
        Type::Pointer(target) => json!({"kind": "pointer", "target": target}),
        Type::Record(components) => {
            let nodes: Vec<Id> = components.iter().map(|component| component.declaration).collect();
            json!({"kind": "record", "components": nodes})
        }
        Type::Synonym { declaration, definition } => {
            json!({"kind": "name", "declaration": declaration, "definition": definition})
        }
    };
    entry["id"] = ty.into();
    entry["text"] = checked.show(ty).into();
    entry["size"] = if ty == UNKNOWN { Json::Null } else { number(checked.types.size(ty)) };
    entry
}

fn typing(checked: &Checked, node: Id) -> Json {
    let facts = &checked.facts[node];
    json!({"node": node, "rule": checked.rule(node), "type": facts.ty, "text": checked.signature(node), "lvalue": facts.lvalue})
}

fn layout_entry(checked: &Checked, layout: &Layout, node: Id) -> Option<Json> {
    let facts = &checked.facts[node];
    let (size, offset) = (number(layout.sizes[node]), number(layout.offsets[node]));
    let mut entry = match checked.program.kind(node) {
        Kind::String(_) => json!({"kind": "string", "size": size}),
        Kind::Declaration(declaration) => match (declaration.sort, facts.owner) {
            (Sort::Type, _) => return None,
            (Sort::Component, _) => {
                json!({"kind": "component", "size": number(checked.size(node)), "offset": number(facts.offset)})
            }
            (Sort::Function, outer) => json!({
                "kind": "frame", "size": size, "depth": layout.levels[node], "function": outer, "external": facts.external,
            }),
            (_, None) => json!({"kind": "global", "size": size, "external": facts.external}),
            (sort, function) => {
                let kind = if sort == Sort::Parameter { "parameter" } else { "local" };
                json!({"kind": kind, "size": size, "offset": offset, "function": function})
            }
        },
        _ => return None,
    };
    entry["node"] = node.into();
    entry["name"] = checked.program.kind(node).name().map(|name| checked.program.spelling(name)).into();
    Some(entry)
}

/// The position of every offset, found in one pass, with its column by tab stops.
struct Places(Vec<(Position, u32)>);

impl Places {
    fn of(source: &Source) -> Self {
        let mut places = Vec::new();
        let (mut position, mut tab_column) = (Position { line: 1, column: 1 }, 1_u32);
        for character in source.characters(source.whole()) {
            let is_mark = places.is_empty() && character == '\u{feff}';
            places.extend(std::iter::repeat_n((position, tab_column), character.len_utf16()));
            let line = source.line(places.len() as u32);
            if line > position.line {
                (position, tab_column) = (Position { line, column: 1 }, 1_u32);
            } else if !is_mark {
                position.column += 1;
                tab_column =
                    if character == '\t' { tab_column.next_multiple_of(TAB_STOP) } else { tab_column } + 1;
            }
        }
        Self(places)
    }

    fn placed(&self, mut entry: Json, span: Span) -> Json {
        let ends = [
            (span.start, ["line", "column", "tabColumn"]),
            (span.end.saturating_sub(1), ["endLine", "endColumn", "endTabColumn"]),
        ];
        for (offset, keys) in ends {
            if let Some(&(Position { line, column }, tab_column)) = self.0.get(offset as usize) {
                keys.into_iter()
                    .zip([line, column, tab_column])
                    .for_each(|(key, value)| entry[key] = value.into());
            }
        }
        entry
    }
}
