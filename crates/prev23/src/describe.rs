//! What PREV'23 offers.

use include_dir::{Dir, include_dir};
use semlab_base::describe::{Description, Editing, Job, Setting, Tab};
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
        examples: gallery::read(&GALLERY, "p23", "#"),
    }
}
