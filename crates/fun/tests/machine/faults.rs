//! The words and places of every run-time fault.

use crate::{query, run};

const FAULTS: &[(&str, &str)] = &[
    ("let length = 3 in lenght + 1", ""),
    ("let f = proc(n) f(n) in f(1)", ""),
    ("let a = 1, b = a in b", ""),
    ("let f = proc() k in let k = 1 in f()", ""),
    ("let make = proc(n) proc() n in make(1)()", "scoping=dynamic"),
    ("set total = 1", ""),
    ("(proc(a) 0)(ghost)", "passing=reference"),
    ("letrec a = 7, b = a in b", ""),
    ("5(3)", ""),
    ("let f = proc(a, b) a in f(1)", ""),
    ("try throw 1 catch 2", ""),
    ("try 1 / 0 catch proc() 2", ""),
    ("if 1 then 2 else 3", ""),
    ("cons(1, 2)", ""),
    ("car(list(1), 2)", ""),
    ("cdr(emptylist)", ""),
    ("list(1) == emptylist", ""),
    ("(proc(value-result a) a)(1 + 1)", ""),
    ("throw list(1, true)", ""),
    ("7 / 0", ""),
    ("1 : meter + 2 : second", ""),
    ("1 : meter < 2 : foot", ""),
    ("1 : meter > 0", ""),
    ("20 : celsius + 5 : fahrenheit", "units=convert"),
    ("lock(1 : meter)", ""),
    ("acquire 1", ""),
    ("{ spawn { acquire lock(1) ; acquire lock(2) } ; acquire lock(2) ; acquire lock(1) }", ""),
];

#[test]
fn faults_name_their_cause() {
    let report = |(source, options): &(&str, &str)| {
        let query = query(source, options);
        format!(
            "{}\n{}\n",
            format!("{source}  {options}").trim_end(),
            run(&query).error.unwrap().report(&query.source)
        )
    };
    insta::assert_snapshot!(FAULTS.iter().map(report).collect::<Vec<_>>().join("\n"));
}
