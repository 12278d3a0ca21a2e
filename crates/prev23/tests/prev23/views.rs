//! Steps, the derivation and the Phases view.

use std::collections::BTreeSet;

use semlab_base::stepper::Machine;
use semlab_base::view::{Block, Diagram, State, Tone, View};
use semlab_base::{Language, finish};
use semlab_prev23::Prev23;

use crate::query;

fn view(name: &str, source: &str, state: &[(&str, &str)]) -> View {
    let mut query = query(source);
    state.iter().for_each(|(key, value)| query.state.set(key, value));
    finish(Prev23.view(name, &query)).unwrap()
}

/// The machine after each step, the initial state first.
fn states(source: &str) -> Vec<Box<dyn Machine>> {
    let mut machine = Prev23.machine(&query(source)).unwrap();
    let mut states = vec![machine.fork()];
    while !machine.ended() {
        machine.step();
        states.push(machine.fork());
    }
    states
}

fn diagram(machine: &dyn Machine) -> Diagram {
    match machine.scene(&State::default()).blocks.remove(0) {
        Block::Diagram(diagram) => diagram,
        other => panic!("{other:?}"),
    }
}

fn drawn(diagram: &Diagram) -> String {
    let mut lines = Vec::new();
    for record in diagram.records() {
        lines.push(format!("{}{}", record.title, if record.current { " (current)" } else { "" }));
        for slot in &record.slots {
            let arrow = slot.target.as_ref().map(|target| format!(" -> {target}")).unwrap_or_default();
            lines.push(format!("  {} = {}{arrow}", slot.label, slot.value));
        }
    }
    lines.extend(diagram.omitted.clone());
    lines.join("\n")
}

/// The picture at the step that evaluates the constant 999.
fn picture(source: &str) -> String {
    let states = states(source);
    let marker = states.iter().find(|state| {
        state.focus().is_some_and(|span| &source[span.start as usize..span.end as usize] == "999")
    });
    drawn(&diagram(&**marker.unwrap()))
}

#[test]
fn every_step_names_its_rule() {
    let source = "var r: {a: [2]char}; fun putChar(c: char): void;
        fun main(): int = let var p: ^int; fun f(): void = p^ = -(1); in {
          p = new(int); f();
          while p^ < 0 do if true then p^ = (nil : int);
          if false then none else r.a[1] = (321 : char);
          putChar(r.a[1]); ^r; \"s\"; r.a; del(p); 7
        };";
    let scenes = states(source).into_iter().map(|state| state.scene(&State::default()));
    insta::assert_snapshot!(
        scenes.map(|scene| format!("{} {}\n", scene.rule, scene.sentence.plain())).collect::<String>()
    );
}

#[test]
fn frames_globals_and_blocks_are_drawn_with_their_arrows() {
    insta::assert_snapshot!(picture(
        "typ cell = {value: int, next: ^cell};
        var big: [1000]int, text: ^char;
        fun main(): int = let
          var ring: ^cell, gone: ^int, pair: {c: char, p: ^int};
          fun inner(n: int): void = { let var ended: int; in 0; if n > 0 then inner(n - 1) else 999 };
        in {
          ring = new(cell); ring^.next = ring; gone = new(int); del(gone);
          text = \"hi\"; pair.p = ^big[1]; big[500] = 5;
          inner(1); let var later: int; in 0
        };"
    ));
}

#[test]
fn a_new_frame_shows_none_of_its_caller_s_variables() {
    let states =
        states("fun f(n: int): void = let var l: int; in if n > 0 then f(0); fun main(): void = f(1);");
    let entered = states.iter().find(|state| state.depth() == 3).unwrap();
    assert!(drawn(&diagram(&**entered)).ends_with("static link = none\n  +8 n = 0"));
}

#[test]
fn a_large_state_is_summarised() {
    let picture = picture(
        "fun f(n: int): void = { new(int); if n > 0 then f(n - 1) else 999 }; fun main(): void = f(99);",
    );
    assert!(picture.ends_with("Not shown: 95 frames and 90 heap blocks."), "{picture}");
}

#[test]
fn in_every_example_each_arrow_ends_at_something_drawn() {
    for example in Prev23.describe().examples.iter().filter(|example| example.id != "every-error") {
        for state in states(example.source).iter().step_by(3) {
            let diagram = diagram(&**state);
            let slots = || diagram.records().flat_map(|record| &record.slots);
            let ids: Vec<&String> =
                diagram.records().map(|record| &record.id).chain(slots().flat_map(|slot| &slot.id)).collect();
            assert_eq!(ids.iter().collect::<BTreeSet<_>>().len(), ids.len());
            assert!(
                slots().flat_map(|slot| &slot.target).all(|target| ids.contains(&target)),
                "{}",
                example.id
            );
        }
    }
}

#[test]
fn a_fork_is_not_changed_by_later_steps() {
    let source = Prev23.describe().examples[0].source;
    let mut machine = Prev23.machine(&query(source)).unwrap();
    for kept in &states(source)[1..] {
        machine.step();
        assert_eq!(diagram(&**kept), diagram(&*machine));
    }
}

fn derivation(source: &str, state: &[(&str, &str)]) -> Vec<String> {
    let Some(Block::Rules(tree)) = view("derivation", source, state).blocks.pop() else { panic!() };
    let mark = |tone| if tone == Tone::Bad { "!" } else { "" };
    tree.nodes
        .iter()
        .map(|node| format!("{}{} {}", mark(node.tone), node.rule, node.conclusion.plain()))
        .collect()
}

#[test]
fn the_derivation_uses_the_specification_s_rules() {
    let source = "var a: [2]int; fun main(): int = a[1]; var a: ^char;";
    let main = [
        "D4 ⟦main⟧OFTYPE = () → int",
        "T1 ⟦int⟧ISTYPE = int",
        "V10 ⟦a[1]⟧OFTYPE = int",
        "D2 ⟦a⟧OFTYPE = [2]int",
        "V2 ⟦1⟧OFTYPE = int",
    ];
    assert_eq!(derivation(source, &[]), main);
    assert_eq!(derivation(source, &[("of", "a#2")])[1], "T4 ⟦^char⟧ISTYPE = ^char");
}

#[test]
fn the_derivation_opens_at_an_error_and_marks_its_rule() {
    assert!(
        derivation("fun f(): int = 1 + true; fun main(): int = 0;", &[])
            .contains(&"!V5 ⟦1 + true⟧OFTYPE = ?".to_owned())
    );
}

#[test]
fn each_phase_is_a_table_of_at_most_a_page() {
    let source = format!("var x: int; fun f(): int = {{ {}x }};", "x; ".repeat(150));
    for (phase, page, rows) in [
        ("tokens", "1", 100),
        ("tree", "2", 59),
        ("bindings", "9", 51),
        ("types", "x", 100),
        ("layouts", "", 2),
    ] {
        let Some(Block::Table(table)) =
            view("phases", &source, &[("phase", phase), ("page", page)]).blocks.pop()
        else {
            panic!()
        };
        assert_eq!(table.rows.len(), rows, "{phase}");
    }
}
