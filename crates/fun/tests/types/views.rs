//! The Types view and the typing derivation.

use insta::assert_snapshot;
use semlab_base::view::{Block, RuleTree, View};
use semlab_base::{Language, finish};
use semlab_fun::Fun;

use crate::query;

fn view(id: &str, source: &str, state: &[(&str, &str)]) -> View {
    let mut query = query(source, "");
    state.iter().for_each(|(key, value)| query.state.set(key, value));
    finish(Fun.view(id, &query)).unwrap()
}

/// The words of the blocks, a line for each paragraph or row.
pub fn text_of(blocks: &[Block]) -> String {
    let lines = blocks.iter().map(|block| match block {
        Block::Paragraph { text, .. } => text.plain() + "\n",
        Block::Problem { diagnostic } => format!("{}\n", diagnostic.message),
        Block::Section { title, blocks, .. } => format!("{}\n{}", title.plain(), text_of(blocks)),

        Block::Table(table) => {
            let rows = table
                .rows
                .iter()
                .map(|row| row.cells.iter().map(|cell| cell.text.plain()).collect::<Vec<_>>());
            rows.map(|cells| format!("  {}\n", cells.join(" | ").trim_end())).collect()
        }
        Block::Rules(tree) => outline(tree, 0, 0),
        _ => String::new(),
    });
    lines.collect()
}

fn outline(tree: &RuleTree, index: usize, depth: usize) -> String {
    let node = &tree.nodes[index];
    let line =
        format!("{}{}  [{}] {}", "  ".repeat(depth), node.conclusion.plain(), node.rule, node.side.plain());
    let premises = node.premises.iter().map(|&premise| outline(tree, premise, depth + 1));
    format!("{}\n{}", line.trim_end(), premises.collect::<String>())
}

/// The sentence of every step with the source it marks, then the whole of the last step.
fn story(source: &str) -> String {
    let Block::Stepper { last, .. } = view("types", source, &[]).blocks[1] else { panic!("no steps") };
    let at = |step: u64| view("types", source, &[("step", &step.to_string())]);
    let steps = (1..last).map(at).map(|view| {
        format!("«{}» {}", query(source, "").source.text(view.marks[0].span), text_of(&view.blocks[2..3]))
    });
    format!("{source}\n{}{}", steps.collect::<String>(), text_of(&at(last).blocks))
}

#[test]
fn inference_up_to_the_solution() {
    assert_snapshot!(story("let same = proc(x) x in same(1) + 2"));
}

#[test]
fn inference_up_to_the_clash() {
    assert_snapshot!(story("proc(f) if f(1) then f(true) else false"));
}

#[test]
fn inference_of_units() {
    assert_snapshot!(story("let square = proc(x) x * x in proc(y) square(y) + 4 : meter ^ 2"));
}

#[test]
fn a_step_out_of_range_is_the_last() {
    let blocks = view("types", "1 + 2", &[("step", "99999999999")]).blocks;
    assert!(matches!(blocks[1], Block::Stepper { step: 3, last: 3, .. }), "{blocks:?}");
}

#[test]
fn derivations() {
    let derive =
        |source, system| text_of(&view("derivation", source, &[("of", "typing"), ("system", system)]).blocks);
    assert_snapshot!(
        [
            derive("let same = proc(x) x in same(1)", ""),
            derive("let integer n = 2 in proc(bool b) if b then n else 0", "check"),
            derive("list(1, 2 + true)", ""),
            derive("for i := 1 to 3 do i", "check"),
        ]
        .join("\n")
    );
}
