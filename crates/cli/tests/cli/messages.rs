//! Diagnostics on standard error.

use serde_json::Value;

use crate::on_program;

#[test]
fn every_error_comes_with_its_excerpt_labels_and_hint() {
    let program =
        "var p: ^int;\n\nfun f(a: int): int = a;\n\n\n\nfun main(): int = {\n\tp = nil;\n\tf(true)\n};\n";
    insta::assert_snapshot!(on_program("check", program).stderr);
}

#[test]
fn the_place_follows_the_language_s_tab_stops_while_the_response_counts_characters() {
    for (line, shown, counted) in
        [("\t1 +\ttrue;", "a.p23:2:17", 6), ("\t1 +\t;", "a.p23:2:17", 6), ("  \t1 / 0;", "a.p23:2:9", 4)]
    {
        let program = format!("fun main(): int =\n{line}");
        for job in ["run", "trace"] {
            let stderr = on_program(job, &program).stderr;
            assert!(stderr.contains(&format!("{shown}\n")), "{job}: {stderr}");
            let response: Value =
                serde_json::from_str(&on_program(&format!("{job} --json"), &program).stdout).unwrap();
            assert_eq!(response["error"]["column"], counted);
        }
    }
}

#[test]
fn wide_characters_and_every_line_end_leave_the_underline_exact() {
    for end in ["\n", "\r\n", "\r"] {
        let stderr = on_program("check", format!("# é𠤪🙂{end}var x: nothing;{end}")).stderr;
        assert!(
            stderr.contains("a.p23:2:8\n") && stderr.contains("2 | var x: nothing;\n  |        ^^^^^^^"),
            "{stderr}"
        );
    }
}

#[test]
fn a_huge_line_is_cut_around_the_places() {
    let filler = "1; ".repeat(20_000);
    let program = format!(
        "fun f(a: int): int = {{ {filler}f(true); {filler}{{ {filler}'x' }} }}; # {}",
        "🙂".repeat(999)
    );
    insta::assert_snapshot!(on_program("check", program).stderr);
}

#[test]
fn errors_at_the_edges_of_a_file_are_shown() {
    for program in ["", "\n", "var", "var x: int\r\n", "\u{1b}[31m", "var x: int; \0"] {
        let outcome = on_program("check", program);
        assert!(outcome.code == 1 && outcome.stderr.starts_with("syntax error"), "{}", outcome.stderr);
        assert!(!outcome.stderr.contains(['\u{1b}', '\0']));
    }
}
