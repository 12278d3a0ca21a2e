//! Jobs, options and exit codes.

use serde_json::{Value, json};

use crate::{ECHO, Folder, finish, on_program};

#[test]
fn every_job_of_every_language_answers_as_the_engine_does() {
    for language in semlab::catalog() {
        let Some(example) = language.examples.first() else { continue };
        let file = format!("a.{}", language.extension);
        let folder = Folder::with(&file, example.source);
        for job in language.jobs {
            let expected =
                semlab::evaluate(json!({"language": language.id, "job": job.id, "source": example.source}));
            let as_json = folder.run(&format!("{} {file} --json", job.id), "");
            assert_eq!(
                serde_json::from_str::<Value>(&as_json.stdout).unwrap(),
                expected,
                "{} {file}",
                job.id
            );

            let plain = folder.run(&format!("{} {file}", job.id), "");
            assert_eq!(plain.code, as_json.code);
            assert_eq!(plain.code == 0, expected.get("error").is_none(), "{} {file}", job.id);
            let shown =
                ["report", "value", "type"].iter().find_map(|key| expected[key].as_str()).unwrap_or_default();
            assert!(plain.stdout.contains(shown.trim_end()), "{} {file}: {}", job.id, plain.stdout);
        }
    }
}

#[test]
fn every_value_of_every_option_reaches_its_language() {
    for language in semlab::catalog() {
        let Some(example) = language.examples.first() else { continue };
        let folder = Folder::with("program", example.source);
        for (setting, value) in
            language.options.iter().flat_map(|own| own.values.iter().map(|value| (own.id, value.id)))
        {
            let request = json!({"language": language.id, "job": "run", "source": example.source, "options": {setting: value}});
            let outcome =
                folder.run(&format!("run program --json --language {} --{setting} {value}", language.id), "");
            assert_eq!(serde_json::from_str::<Value>(&outcome.stdout).unwrap(), semlab::evaluate(request));
        }
    }
}

#[test]
fn an_error_in_the_program_exits_with_1_and_keeps_the_output() {
    let outcome = on_program("run", "fun putChar(c: char): void; fun main(): int = { putChar('a'); 1 / 0 };");
    assert_eq!((outcome.code, outcome.stdout.as_str()), (1, "a"));
    assert!(outcome.stderr.contains("divides by zero"));
    assert_eq!(on_program("check --json", "var x: y;").code, 1);
    assert_eq!(on_program("run --budget 5", "fun main(): void = while true do none;").code, 1);
}

#[test]
fn a_warning_alone_exits_with_0() {
    let outcome = on_program("check", "var p: ^{a: int}, q: ^{b: int}; fun f(): void = p = q;");
    assert_eq!((outcome.code, outcome.stdout.as_str()), (0, "ok\n"));
    assert!(outcome.stderr.starts_with("warning"));
}

#[test]
fn misuse_exits_with_2_and_names_the_cause() {
    let folder = Folder::with("a.p23", ECHO);
    for (arguments, cause) in [
        ("", "Usage"),
        ("walk a.p23", "walk"),
        ("run", "FILE"),
        ("run absent.p23", "cannot read absent.p23"),
        ("run . --language prev23", "cannot read ."),
        ("run a.txt", ".p23"),
        ("run -", "--language"),
        ("run a.p23 --language cobol", "prev23"),
        ("run a.p23 --colour red", "--colour"),
        ("run a.p23 --budget many", "whole number"),
    ] {
        let outcome = folder.run(arguments, "");
        assert_eq!((outcome.code, outcome.stdout.as_str()), (2, ""), "{arguments}");
        assert!(outcome.stderr.contains(cause), "{arguments}: {}", outcome.stderr);
    }
}

#[test]
fn help_and_version_are_no_misuse() {
    let folder = Folder::with("a.p23", "");
    for (arguments, text) in
        [("--help", "batch"), ("run --help", "--budget"), ("--version", env!("CARGO_PKG_VERSION"))]
    {
        let outcome = folder.run(arguments, "");
        assert!(outcome.code == 0 && outcome.stdout.contains(text), "{arguments}");
    }
}

#[test]
fn the_program_may_come_from_standard_input() {
    let outcome = Folder::with("unused", "").run("run - --language prev23", "fun main(): int = 6 * 7;");
    assert_eq!((outcome.code, outcome.stdout.as_str()), (0, "42\n"));
}

#[test]
fn option_stdin_replaces_standard_input_whatever_it_looks_like() {
    let folder = Folder::with("a.p23", ECHO);
    for (input, printed) in [("-x", "?-?x?\n7\n"), ("{}", "?{?}?\n7\n"), ("", "?\n7\n")] {
        let child = folder.command("run a.p23 --stdin").arg(input).spawn().unwrap();
        assert_eq!(finish(child, b"ignored").stdout, printed);
    }
}

#[test]
fn phases_prints_json_and_nothing_else() {
    let document: Value = serde_json::from_str(&on_program("phases", "var x: int;").stdout).unwrap();
    assert_eq!(document["tokens"][1]["text"], "x");
}
