//! Tests of `oo` through its public interface.
#![cfg(test)]

use semlab_base::stepper::{Machine, parting};
use semlab_base::view::{Block, State};
use semlab_base::{Answer, Language, Query, finish};
use semlab_fun::Oo;

const POINTS: &str = "
class point extends object
  field int x
  method void initialize(int start) set x = start
  method int get() x
  method int twice() 2 * send self get()
class shifted extends point
  field int x
  method void initialize() { super initialize(1) ; set x = 10 }
  method int get() x + super get()
class other extends object
main ";

fn query(source: &str) -> Query {
    Query::new("oo", source, 100_000)
}

fn answer(job: &str, query: &Query) -> Answer {
    finish(Oo.answer(job, query)).unwrap_or_else(Answer::from)
}

fn outcome(job: &str, query: &Query) -> String {
    let answer = answer(job, query);
    answer.ty.clone().unwrap_or_else(|| answer.summary())
}

#[track_caller]
fn check(job: &str, main: &str, expected: &str) {
    assert_eq!(outcome(job, &query(&format!("{POINTS}{main}"))), expected, "{main}");
}

fn reports(job: &str, sources: &[&str]) -> String {
    let report = |source: &&str| {
        let query = query(source);
        format!("{source}\n=> {}\n", answer(job, &query).error.expect(source).report(&query.source))
    };
    sources.iter().map(report).collect::<Vec<_>>().join("\n")
}

#[test]
fn fields_are_static_and_methods_follow_the_toggle() {
    let source = format!("{POINTS}send new shifted() twice()");
    assert_eq!(outcome("run", &query(&source)), "22");
    assert_eq!(outcome("run", &query(&source).with("dispatch", "static")), "2");
}

#[test]
fn class_tests_and_casts() {
    check(
        "run",
        "let p = new shifted() in list(instanceof p point, instanceof p other, instanceof self object)",
        "[true, false, true]",
    );
    check("run", "send cast new shifted() point get()", "11");
    check("run", "cast new point(1) shifted", "runtime error");
    check("run", "instanceof 3 point", "type error");
    check("run", "let n = 0 in { new other(set n = 4, set n = n + 1) ; n }", "5");
    check("run", "new other() equals new other()", "type error");
}

#[test]
fn passing_applies_to_methods_and_reaches_fields() {
    let source = "class c extends object field n
        method bump(x) set x = x + 1
        method go() { set n = 1 ; send self bump(n) ; n }
        main send new c() go()";
    let under = |mode| outcome("run", &query(source).with("passing", mode));
    assert_eq!(["value", "reference", "name", "value-result"].map(under), ["1", "2", "1", "2"]);
    assert_eq!(outcome("run", &query(&source.replace("bump(x)", "bump(reference x)"))), "2");
}

#[test]
fn a_procedure_keeps_self_and_the_fields() {
    let source = "class c extends object field n method id() 7
        method make() { set n = 1 ; proc() n + send self id() }
        main send new c() make()()";
    assert_eq!(outcome("run", &query(source)), "8");
}

#[test]
fn the_words_of_fun_stay_free_for_members() {
    let source = "class car extends object field cdr field to
        method release() { set cdr = 2 ; set to = 3 ; cdr * to }
        main car(cdr(list(0, send new car() release()))) + (try 1 / 0 catch proc(e) e)";
    assert_eq!(outcome("run", &query(source)), "5");
    assert_eq!(outcome("run", &query("not true and false")), "false");
    assert_eq!(outcome("run", &query("not 1 equals 1")), "type error");
}

#[test]
fn subtyping() {
    check("check", "let list'(point) l = list(new shifted()) in l", "list(point)");
    check("check", "let (shifted -> point) f = proc(point p) new shifted() in f", "(shifted) -> point");
    check("check", "let (point -> int) f = proc(shifted s) 1 in 0", "type error");
    check(
        "check",
        "proc((int *' bool) -> void f, void -> int g) g",
        "((int, bool) -> void, () -> int) -> () -> int",
    );
    check("check", "if true then new point(1) else new shifted()", "type error");
    check("check", "cast new other() point", "type error");
    check("check", "proc(list'(pointt) l) 1", "name error");
}

#[test]
fn faults_name_their_cause_and_places() {
    insta::assert_snapshot!(reports(
        "run",
        &[
            "class a extends b class b extends c class c extends b main 1",
            "class a extends a main 1",
            "class a extends objet main 1",
            "class a extends object class a extends object main 1",
            "class object extends object main 1",
            "class a extends object field x field x main 1",
            "class a extends object method m() 1 method m(x) 2 main 1",
            "class a extends object field x method m() x main send new a() m()",
            "class a extends object field x main x",
            "class a extends object method m() 1 method n() m() main send new a() n()",
            "class a extends object method size() 1 main send new a() sise()",
            "class a extends object method m() 1 main send new a() m(2)",
            "abstract class a extends object main new a()",
            "send 3 m()",
            "super m()",
            "let f = proc(n) f(n) in f(1)",
        ]
    ));
}

#[test]
fn type_errors_name_their_cause_and_places() {
    insta::assert_snapshot!(reports(
        "check",
        &[
            "class a extends object method int m() 1 class b extends a method bool m() true main 1",
            "class a extends object abstract method int m() main 1",
            "abstract class a extends object abstractmethod int m() class b extends a main new b()",
            "class a extends object class b extends a method int m() 1 main let a x = new b() in send x m()",
            "class a extends object class b extends a main let b x = new a() in x",
            "class a extends object field x main 1",
            "class a extends object method int m() true main 1",
            "{ 1 ; 2 }",
            "list()",
            "5(3)",
        ]
    ));
}

#[test]
fn syntax_mistakes_are_put_into_words() {
    insta::assert_snapshot!(reports(
        "run",
        &[
            "",
            "class a method m() 1 main 1",
            "class a extends object { field x } main 1",
            "class a extends object method m() 1",
            "class a extends object method m() 1 field x main 1",
            "class a extends object field x = 1 main 1",
            "class a extends object field x, y main 1",
            "class a extends object method m 1 main 1",
            "class a extends object method m() x = 1 main 1",
            "main 1 class a extends object",
            "main new a",
            "main self.x",
            "main send o m",
            "main send m(1)",
            "main super(1)",
            "main let new = 1 in 2",
            "main let x = 1",
            "main if true then 1",
            "main (1 + 2",
            "main proc(int *' int p) 1",
            "main proc(int a b) 1",
        ]
    ));
}

#[test]
fn pasted_text_runs_as_clean_text_does() {
    let pasted =
        "\u{feff}class ’a extends object\r\n\u{a0}method m(list’(int) l) −2\r\nmain send new ’a() m(0)";
    assert_eq!(outcome("run", &query(pasted)), "-2");
}

#[test]
fn long_chains_of_objects_and_of_classes_are_bounded() {
    let chain = "class n extends object field next method initialize(o) set next = o
        main let o = 0, i = 0 in { while i < 20000 { set o = new n(o) ; set i = i + 1 } ; o }";
    assert_eq!(outcome("run", &query(chain)), "<object>");
    let classes: String =
        (1..1_100).map(|level| format!("class c{level} extends c{}\n", level - 1)).collect();
    let error = answer("run", &query(&format!("class c0 extends object {classes} main 1"))).error.unwrap();
    assert_eq!(error.code, Some("inheritance"));
}

fn machine(source: &str, dispatch: &str) -> Box<dyn Machine> {
    Oo.machine(&query(source).with("dispatch", dispatch)).unwrap()
}

#[test]
fn the_runs_part_at_the_message_to_self() {
    let source = format!("{POINTS}send new shifted() twice()");
    let queries = ["dynamic", "static"].map(|dispatch| query(&source).with("dispatch", dispatch));
    assert_eq!(
        finish(parting(&Oo, queries.each_ref(), ["dynamic dispatch", "static dispatch"])).unwrap().sentence,
        "Line 6 sends `get`: dynamic dispatch finds the `get` of line 10; static dispatch finds that of line 5."
    );
}

#[test]
fn the_stepper_shows_fields_by_class_and_the_search() {
    let mut machine = machine(&format!("{POINTS}send new shifted() twice()"), "dynamic");
    while !machine.scene(&State::default()).sentence.plain().contains("search for twice") {
        machine.step();
    }
    let blocks = machine.scene(&State::default()).blocks;
    let [Block::Diagram(diagram), Block::Table(search), ..] = &blocks[..] else { panic!("{blocks:?}") };
    let verdicts: Vec<String> = search.rows.iter().map(|row| row.cells[1].text.plain()).collect();
    assert_eq!(verdicts, ["has none", "has it, so the search ends", "is not reached"]);
    let object = diagram.records().find(|record| record.title == "object 1 · shifted").unwrap();
    let fields: Vec<_> = object.slots.iter().map(|slot| (slot.label.as_str(), slot.value.as_str())).collect();
    assert_eq!(fields, [("point.x", "1"), ("shifted.x", "10")]);
}

#[test]
fn the_editor_knows_fields_and_declarations() {
    let half_typed = "class a extends object field up class b extends a field own method m(p) let q = 1 in ";
    let names = Oo.inspect(&query(half_typed), half_typed.len() as u32).names;
    assert_eq!(
        names.iter().map(|found| found.name.as_str()).collect::<Vec<_>>(),
        ["q", "p", "own", "up", "m", "a", "b"]
    );
    let source = format!("{POINTS}1");
    let hover = Oo.inspect(&query(&source), source.find("x + super").unwrap() as u32).hover.unwrap();
    assert_eq!(hover.lines[1].plain(), "A field of shifted, declared on line 8.");
}
