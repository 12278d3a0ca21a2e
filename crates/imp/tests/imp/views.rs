//! The derivation, the fixed point and the steps.

use semlab_base::view::{Block, RuleTree, State};
use semlab_base::{Language, Query, finish, stepper};
use semlab_imp::Imp;

use crate::{query, rows, view};

fn derivation(query: &Query, open: &str) -> RuleTree {
    match view("derivation", query, &[("open", open)]).blocks.remove(0) {
        Block::Rules(tree) => tree,
        other => panic!("{other:?}"),
    }
}

fn indented(tree: &RuleTree, index: usize, depth: usize) -> String {
    let node = &tree.nodes[index];
    let premises = node.premises.iter().map(|premise| indented(tree, *premise, depth + 1));
    format!(
        "{}{}  [{}]\n{}",
        "  ".repeat(depth),
        node.conclusion.plain(),
        node.rule,
        premises.collect::<String>()
    )
}

#[test]
fn a_derivation_opens_fully_with_the_rule_numbers() {
    let query = query("x = 1 ; do {x = x * 2} until x >= 3 ; if x == 4 or false then skip else x = 0 ; -x");
    let mut open = String::new();
    let tree = loop {
        let tree = derivation(&query, &open);
        match tree.nodes.iter().find(|node| node.closed) {
            Some(node) => open = node.toggle.as_ref().unwrap().state["open"].clone(),
            None => break tree,
        }
    };
    let states = rows(&view("derivation", &query, &[("open", &open)]));
    insta::assert_snapshot!(format!("{}\n{states:?}", indented(&tree, 0, 0)));
}

#[test]
fn a_long_run_has_a_small_derivation_at_first() {
    let tree = derivation(&query("i = 0 ; while i < 10000 i = i + 1 ; i"), "");
    assert!(tree.nodes.len() < 20 && tree.nodes[0].conclusion.plain().ends_with("→ 10000"));
}

#[test]
fn the_fixed_point_fills_in_where_k_tests_suffice() {
    let query = query("n = 4 ; while n != 0 n = n - 2 ; n");
    let column = |k| {
        let table = rows(&view("denotation", &query, &[("samples", "n"), ("from", "0"), ("k", k)]));
        table[..5].iter().map(|row| row[1].clone()).collect::<Vec<_>>().join(" | ")
    };
    assert_eq!(column("0"), "⊥ | ⊥ | ⊥ | ⊥ | ⊥");
    assert_eq!(column("1"), "n ↦ 0 | ⊥ | ⊥ | ⊥ | ⊥");
    assert_eq!(column("3"), "n ↦ 0 | ⊥ | n ↦ 0 | ⊥ | n ↦ 0");
}

#[test]
fn an_inner_loop_of_a_triple_can_be_chosen() {
    let query = query("{true} while a > 0 while b > 0 b = b - 1 {true}");
    assert_eq!(rows(&view("denotation", &query, &[("loop", "1"), ("k", "2")]))[2], ["b ↦ 1", "b ↦ 0", "2"]);
}

#[test]
fn each_step_is_a_sentence() {
    let mut machine =
        Imp.machine(&query("do x = x + 1 until even?(x) ; x").with("unassigned", "zero")).unwrap();
    let mut lines = Vec::new();
    while !machine.ended() {
        machine.step();
        let scene = machine.scene(&State::default());
        let progress = match scene.blocks.get(1) {
            Some(Block::Paragraph { text, .. }) => format!(" {}", text.plain()),
            _ => String::new(),
        };
        lines.push(format!("{}: {}{progress}", scene.rule, scene.sentence.plain()));
    }
    insta::assert_snapshot!(lines.join("\n"));
}

#[test]
fn runs_part_at_the_unassigned_read() {
    let query = query("x = 1 ;\nx + y");
    let queries = ["error", "zero"].map(|value| query.clone().with("unassigned", value));
    let parting = finish(stepper::parting(&Imp, queries.each_ref(), ["error", "zero"])).unwrap();
    assert_eq!(parting.steps, Some([3, 3]));
    assert!(parting.sentence.starts_with("Line 2 reads `y` before"));
}
