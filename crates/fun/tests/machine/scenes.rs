//! The sentences and diagrams of the stepper.

use proptest::prelude::*;
use semlab_base::Query;
use semlab_base::stepper::Machine;
use semlab_base::view::{Block, Diagram, Record, Shape, State};

use crate::programs::{seeded, sequential, toggles};
use crate::{query, states};

fn diagram(machine: &dyn Machine) -> Diagram {
    let mut blocks = machine.scene(&State::default()).blocks.into_iter();
    blocks.find_map(|block| if let Block::Diagram(diagram) = block { Some(diagram) } else { None }).unwrap()
}

/// The diagrams after each use of `rule`.
fn diagrams(source: &str, options: &str, rule: &str) -> Vec<Diagram> {
    let states = states(&query(source, options));
    let after = states.iter().filter(|machine| machine.scene(&State::default()).rule == rule);
    after.map(|machine| diagram(&**machine)).collect()
}

fn record<'a>(diagram: &'a Diagram, id: &str) -> &'a Record {
    diagram.records().find(|record| record.id == id).unwrap()
}

fn target<'a>(diagram: &'a Diagram, id: &str, label: &str) -> &'a str {
    record(diagram, id).slots.iter().find(|slot| slot.label == label).unwrap().target.as_deref().unwrap()
}

#[test]
fn steps_are_told_with_their_values() {
    let source = "let x = 3 in letrec f = proc(name a, need b, reference c, value-result d)\n\
                  { set c = a + b ; b } in\ntry { while x < 4 f(x * 2, 1, x, x) / 0 ; 0 } catch proc(e) e";
    let line = |machine: &dyn Machine| {
        let scene = machine.scene(&State::default());
        format!("{}: {}", scene.rule, scene.sentence.plain())
    };
    let lines: Vec<String> = states(&query(source, "")).iter().map(|machine| line(&**machine)).collect();
    insta::assert_snapshot!(format!("{source}\n\n{}", lines.join("\n")));
}

#[test]
fn a_letrec_closure_is_a_cycle() {
    let drawn = &diagrams("letrec f = proc() f in 0", "", "Bind")[0];
    assert_eq!(target(drawn, "env1", "f"), "cell1");
    assert_eq!(target(drawn, "cell1", "value"), "closure1");
    assert_eq!(target(drawn, "closure1", "keeps"), "env1");
}

#[test]
fn an_alias_is_two_names_for_one_cell() {
    let drawn = &diagrams("let x = 1 in (proc(a) a)(x)", "passing=reference", "Call")[0];
    assert_eq!([target(drawn, "env1", "x"), target(drawn, "env2", "a")], ["cell1", "cell1"]);
    assert_eq!(drawn.columns[1].records.len(), 1);
}

#[test]
fn a_closure_over_nothing_says_so() {
    let drawn = &diagrams("proc(x) x", "", "Closure")[0];
    let keeps = record(drawn, "closure1").slots.last().unwrap();
    assert_eq!((keeps.value.as_str(), &keeps.target), ("empty env", &None));
}

#[test]
fn a_need_thunk_turns_into_its_value() {
    let source = "(proc(a) a + a)(6 * 7)";
    assert_eq!(record(&diagrams(source, "passing=need", "Force")[0], "cell1").shape, Shape::Dashed);
    let after = diagrams(source, "passing=need", "By need");
    assert_eq!((after.len(), record(&after[0], "cell1").slots[0].value.as_str()), (1, "42"));
}

#[test]
fn unreachable_cells_are_left_out() {
    let drawn = diagrams("{ let gone = 0 in gone ; let x = 1 in let x = 2 in x }", "", "Bind").pop().unwrap();
    let cells: Vec<&str> = drawn.columns[1].records.iter().map(|cell| cell.slots[0].value.as_str()).collect();
    assert_eq!(cells, ["2"]);
}

#[test]
fn a_large_state_is_summarised() {
    for scoping in ["scoping=static", "scoping=dynamic"] {
        let states =
            states(&query("letrec f = proc(n) if n == 0 then 0 else f(n - 1) + n in f(60)", scoping));
        let deepest = diagram(&**states.iter().max_by_key(|machine| machine.depth()).unwrap());
        assert!(deepest.omitted.is_some() && deepest.records().count() < 35);
        assert!(deepest.records().any(|record| record.current));
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn every_arrow_ends_at_a_record(source in sequential(), options in toggles()) {
        for machine in states(&Query { budget: 20, ..query(&source, &options) }) {
            let drawn = diagram(&*machine);
            let ids: Vec<&String> = drawn.records().map(|record| &record.id).collect();
            let mut targets = drawn.records().flat_map(|record| &record.slots).filter_map(|slot| slot.target.as_ref());
            prop_assert!(targets.all(|target| ids.iter().filter(|id| **id == target).count() == 1));
        }
    }
}
