//! The derivation of a value.

use semlab_base::view::{Block, RuleTree};
use semlab_base::{Language, Query, finish};
use semlab_fun::Fun;

use crate::query;

fn tree(query: &Query) -> RuleTree {
    let mut blocks = finish(Fun.view("derivation", query)).unwrap().blocks.into_iter();
    blocks.find_map(|block| if let Block::Rules(tree) = block { Some(tree) } else { None }).unwrap()
}

fn outline(tree: &RuleTree, index: usize, depth: usize) -> String {
    let node = &tree.nodes[index];
    let line =
        format!("{}{}  [{}] {}", "  ".repeat(depth), node.conclusion.plain(), node.rule, node.side.plain());
    let premises = node.premises.iter().map(|premise| outline(tree, *premise, depth + 1));
    [format!("{}\n", line.trim_end())].into_iter().chain(premises).collect()
}

#[test]
fn derivations_follow_the_rules() {
    let programs = [
        ("let x = 2 in (proc(a) a + a)(x)", "passing=name"),
        ("let x = 2 in (proc(a) set a = 3)(x)", "passing=reference"),
        ("let go = true in while go set go = false", ""),
        ("try 1 + throw 2 catch proc(e) e * 5", ""),
        ("letrec f = proc() car(emptylist) in 1 + f()", "scoping=dynamic"),
        ("let x = 1 in { spawn 2 + 3 ; x }", ""),
        ("list(1, 2, 3, 4, 5, 6, 7, 8, 9, 10)", ""),
    ];
    let outlines = programs.map(|(source, options)| outline(&tree(&query(source, options)), 0, 0));
    insta::assert_snapshot!(outlines.join("\n"));
}

#[test]
fn a_long_run_opens_one_premise_at_a_time() {
    let mut query = query("letrec f = proc(n) if n == 0 then 0 else n + f(n - 1) in f(3000)", "");
    let first = tree(&query);
    assert!(first.nodes[0].conclusion.plain().ends_with("⇓ 4501500") && first.nodes.len() < 20);
    let closed = first.nodes.iter().rfind(|node| node.closed).unwrap();
    query.state.set("open", &closed.toggle.as_ref().unwrap().state["open"]);
    assert!(tree(&query).nodes.iter().any(|node| node.id == format!("{}.0", closed.id)));
}
