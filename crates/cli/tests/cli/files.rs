//! Files as editors save them.

use crate::{Folder, on_program};

const PROGRAM: &str = "# café\r\nfun main(): int =\r\n  42;\r\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_usual_encoding_gives_the_same_answer() {
    let marked = format!("\u{feff}{PROGRAM}");
    let files = [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(PROGRAM, u16::to_le_bytes),
        utf16(PROGRAM, u16::to_be_bytes),
        PROGRAM.chars().map(|character| character as u8).collect(),
        PROGRAM.replace("\r\n", "\r").into_bytes(),
    ];
    for (index, file) in files.iter().enumerate() {
        assert_eq!(on_program("run", file).stdout, "42\n", "file {index}");
    }
}

#[test]
fn windows_1252_is_shown_as_it_was_meant() {
    assert!(on_program("check", b"var x: y; # \x93\x80\x94").stderr.contains("# “€”"));
}

#[test]
fn utf32_is_refused_with_the_cure() {
    let file: Vec<u8> =
        format!("\u{feff}{PROGRAM}").chars().flat_map(|next| u32::from(next).to_le_bytes()).collect();
    let outcome = on_program("run", file);
    assert!(outcome.code == 2 && outcome.stderr.contains("save it as UTF-8"));
}

#[test]
fn the_extension_may_be_in_capitals() {
    assert_eq!(Folder::with("A.P23", PROGRAM).run("run A.P23", "").stdout, "42\n");
}

#[test]
fn a_huge_file_meets_the_source_limit() {
    let outcome = on_program("check", "#".repeat(5_000_000));
    assert!(outcome.code == 1 && outcome.stderr.contains("source limit"));
}
