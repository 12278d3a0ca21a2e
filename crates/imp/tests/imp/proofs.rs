//! Verdicts on course exercises, and the words for those that fail.

use crate::verify;

/// Each line is a verdict and a triple. A line that starts with `~ VERDICT OLD -> NEW` changes the last triple.
const EXERCISES: &str = include_str!("exercises.txt");

#[test]
fn exercises_get_their_true_verdicts() {
    let mut last = "";
    let mut wrong = Vec::new();
    for line in EXERCISES.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
        let (expected, rest) = line.trim_start_matches("~ ").split_once(' ').unwrap();
        let source = match rest.split_once(" -> ") {
            Some((old, new)) => {
                assert!(last.contains(old), "{line}");
                last.replacen(old, new, 1)
            }
            None => {
                last = rest;
                rest.to_owned()
            }
        };
        let verdict = verify(&source).summary();
        wrong.extend((verdict != expected).then(|| format!("{verdict}, not {expected}: {source}")));
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn reports_say_what_fails() {
    let counting = "{n >= 0}\ni = 0 ;\nwhile i < n invariant i <= n\n  i = i + 1\n{i == n}";
    let sources = [
        counting.to_owned(),
        counting.replace("i = 0", "i = 1"),
        counting.replace("i + 1", "i + 2"),
        counting.replace(" invariant i <= n", ""),
        "{true}\nif x > 0 then y = 10 / x else y = -x\n{y > 0}".to_owned(),
        "{n > 0}\ni = 0 ;\ndo i = i + 1\nuntil i >= n invariant i < n\n{i == n}".to_owned(),
        "{k == 0}\nwhile i > 0 invariant k == 0\n  while j > 0 invariant true\n    j = j - 1\n{true}"
            .to_owned(),
        "{true} skip {n! > 0}".to_owned(),
        format!("{{x > 0}}\n{}{{x > 0}}", "if x > 9 then x = x - 9 else x = 2 * x ;\n".repeat(3)),
    ];
    let report = |source: &String| format!("{source}\n\n{}\n", verify(source).report.unwrap());
    insta::assert_snapshot!(sources.iter().map(report).collect::<Vec<_>>().join("\n==========\n"));
}

#[test]
fn long_chains_do_not_blow_up() {
    let chain =
        |count: usize, link: &dyn Fn(usize) -> String| (0..count).map(link).collect::<Vec<_>>().join(" ; ");
    let counting = chain(100, &|i| format!("if x{i} > 0 then c = c + 2 else skip"));
    let maximum = chain(40, &|i| format!("if x{i} > m then m = x{i} else skip"));
    let absolute = chain(40, &|i| format!("x = x - y{i} ; if x < 0 then x = -x else skip"));
    let walking = chain(40, &|_| "if x > 0 then x = x - 1 else x = x + 3".to_owned());
    let squaring = chain(200, &|_| "x = x * x".to_owned());
    for (precondition, body, postcondition, expected) in [
        ("c == 0", &counting, "c <= 200 and even?(c)", "valid"),
        ("c == 0", &counting, "c < 200", "invalid"),
        ("true", &maximum, "m >= x0 and m >= x20", "valid"),
        ("true", &maximum, "m > x0", "invalid"),
        ("true", &absolute, "x >= 0", "valid"),
        ("x >= 0", &walking, "x >= 0", "valid"),
        ("true", &squaring, "x >= 0", "valid"),
        ("true", &squaring, "x > 0", "invalid"),
    ] {
        let verdict = verify(&format!("{{{precondition}}} {body} {{{postcondition}}}")).summary();
        assert_eq!(verdict, expected, "{postcondition} after {body:.60}");
    }
}
