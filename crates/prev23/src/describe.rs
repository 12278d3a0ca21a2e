//! What PREV'23 offers.

use include_dir::{Dir, include_dir};
use semlab_base::describe::{Description, Editing, Job, Sample, Setting, Tab};
use semlab_base::gallery;

static GALLERY: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/gallery");

const JOBS: &[Job] = &[
    Job { id: "run", summary: "Run the program", budget: crate::fast::DEFAULT_BUDGET },
    Job { id: "check", summary: "Check the program's names and types", budget: 0 },
    Job::trace(crate::machine::DEFAULT_BUDGET),
    Job { id: "phases", summary: "Give the tokens, syntax tree, bindings, types and layouts", budget: 0 },
];

const VIEWS: &[Tab] = &[Tab::STEPS, Tab::DERIVATION, Tab { id: "phases", title: "Phases" }];

#[rustfmt::skip]
pub const KEYWORDS: &[&str] = &[
    "bool", "char", "del", "do", "else", "fun", "if", "in", "int", "let", "new", "then", "typ", "var", "void", "while",
    "none", "true", "false", "nil",
];

const SAMPLES: &[Sample] = &[
    Sample {
        source: "fun twice(n: int): int = 2 * n;\nfun main(): int = twice(21);",
        meaning: "Functions. The run starts at `main`.",
    },
    Sample {
        source: "fun main(): int = let var i: int; in {\n  i = 0; while i < 3 do i = i + 1; i };",
        meaning: "Variables and statements. A block gives its last value.",
    },
    Sample {
        source: "typ point = {x: int, y: int};\nvar all: [4]point;\nfun main(): int = { all[1].x = 5; all[1].x };",
        meaning: "Records and arrays.",
    },
    Sample {
        source: "fun main(): int = let var p: ^int; in {\n  p = new(int); p^ = 7; p^ };",
        meaning: "Pointers: `^x` is an address, `p^` what it points to.",
    },
    Sample {
        source: "fun putChar(c: char): void;\nfun main(): void = putChar((65 : char));",
        meaning: "A library function is declared without a body; `(e : T)` is a cast.",
    },
];

pub fn description() -> Description {
    Description {
        id: "prev23",
        summary: "PREV'23, a compiler course's language: records, pointers and nested functions",
        extension: "p23",
        jobs: JOBS,
        options: &[Setting::STDIN],
        views: VIEWS,
        panels: &[],
        tab_stop: Some(crate::TAB_STOP.into()),
        editing: Editing {
            line_comment: "#",
            keywords: KEYWORDS,
            indent_after: &["(", "{", "=", "let", "then", "else", "do"],
            align: &[("let", "in"), ("if", "else")],
        },
        samples: SAMPLES,
        examples: gallery::read(&GALLERY, "p23", "#"),
    }
}
