//! The words for the mistakes that beginners make.

use semlab_base::{ErrorKind, Language};
use semlab_imp::Imp;

use crate::query;

const MISTAKES: &[&str] = &[
    "",
    "1 + 2",
    "x + 1",
    "x = 1",
    "x = 1 ; y = x ;",
    "x = 1 ; x ;",
    "x := 1 ; x",
    "x == 1 ; x",
    "x = 1 ; x == 2 ; x",
    "x = 1 ; x++ ; x",
    "x = 1 ; x-- ; x",
    "x = 1 ; x += 2 ; x",
    "x = y = 1 ; x",
    "x = 1 ; x + 1 = 2 ; x",
    "x = 1 ; y = 2x ; y",
    "x = 1.5 ; x",
    "x = 7 % 2 ; x",
    "x = 7 mod 2 ; x",
    "x = 2 ** 3 ; x",
    "x = 2 ^ 3 ; x",
    "x = 3! ; x",
    "x = true ; x",
    "x = 1 < 2 ; x",
    "x = 1 ; x > 0",
    "x = max(1, 2) ; x",
    "x = (1 + 2 ; x",
    "x = 1 + ; x",
    "int x = 1 ; x",
    "x = 1 ; print(x)",
    "x = 1 ; return x",
    "x = 1 // one\nx",
    "do = 1 ; 2",
    "x = 1 ; not = 2 ; x",
    "x = 1 ; if x = 1 then skip else skip ; x",
    "x = 1 ; if x > 0 then x = 2 ; x",
    "x = 1 ; if x > 0 then x = 2 ; else x = 3 ; x",
    "x = 1 ; if (x > 0) { x = 2 } else { x = 3 } x",
    "x = 1 ; if x then skip else skip ; x",
    "x = 1 ; if 0 < x < 2 then skip else skip ; x",
    "x = 1 ; if x > 0 && x < 2 then skip else skip ; x",
    "x = 1 ; if !(x > 0) then skip else skip ; x",
    "x = 1 ; if x <> 0 then skip else skip ; x",
    "x = 1 ; if x ≤ 0 then skip else skip ; x",
    "x = 1 ; if even(x) then skip else skip ; x",
    "x = 1 ; If x > 0 then skip else skip ; x",
    "x = 1 ; if x > 0 then skip else { } x",
    "x = 3 ; while (x) { x = x - 1 } x",
    "x = 3 ; while x > 0 do x = x - 1 ; x",
    "x = 3 ; while x > 0 { x = x - 1 ; } x",
    "x = 3 ; while x > 0 { x = x - 1 x",
    "x = 3 ; do x = x - 1 while x > 0 ; x",
    "for (i = 0, i < 3, i = i + 1) skip ; i",
    "{x > 0} x = x + 1",
    "x = x + 1 {x > 1}",
    "{x > 0} {x > 0}",
    "{x} skip {true}",
    "{n > 0} skip {n!==1}",
    "{x > 0 ==> y > 0} skip {true}",
    "{true} while x > 0 { x = x - 1 } invariant x >= 0 {true}",
];

#[test]
fn mistakes_are_explained() {
    let report = |source: &&str| {
        let query = query(source);
        let errors = Imp.analyze(&query).diagnostics;
        assert_eq!(
            errors.iter().map(|error| error.kind).collect::<Vec<_>>(),
            [ErrorKind::Syntax],
            "{source}"
        );
        format!("{source}\n{}\n", errors[0].report(&query.source))
    };
    insta::assert_snapshot!(MISTAKES.iter().map(report).collect::<Vec<_>>().join("\n"));
}
