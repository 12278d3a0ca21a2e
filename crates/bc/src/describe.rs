//! What `bc` offers.

use include_dir::{Dir, include_dir};
use semlab_base::describe::{Choice, Description, Editing, Job, Sample, Setting, SettingKind, Tab};
use semlab_base::gallery;

static GALLERY: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/gallery");

const BUDGET: u64 = 5_000_000;

const JOBS: &[Job] = &[
    Job { id: "run", summary: "Run the program", budget: BUDGET },
    Job::compare(BUDGET),
    Job::trace(BUDGET),
];

const SCOPING: Setting = Setting {
    id: "scoping",
    label: "Scoping",
    summary: "Where a function finds the variables that it does not declare",
    kind: SettingKind::Toggle,
    values: &[
        Choice { id: "static", summary: "A function sees the variables declared before its `define`." },
        Choice { id: "dynamic", summary: "A function sees its caller's variables, as in GNU bc." },
    ],
};

pub const KEYWORDS: &[&str] =
    &["var", "define", "if", "else", "while", "for", "break", "continue", "return", "halt", "read", "print"];

const SAMPLES: &[Sample] = &[
    Sample {
        source: "var x ; x = 1 / 3 ; print(x + 1 / 6)",
        meaning: "Variables are declared, and fractions are exact.",
    },
    Sample {
        source: "define square(n) { return(n * n) } ; print(square(4))",
        meaning: "A function. A `;` follows a closing brace too.",
    },
    Sample {
        source: "var i ; for (i = 0 ; i < 3 ; i++) if (i != 1) print(i)",
        meaning: "Loops and branches; there are also `while`, `break` and `continue`.",
    },
    Sample {
        source: "var x ; { var x ; x = 5 } ; print(x)",
        meaning: "A block has variables of its own. `read()` takes a number from the input.",
    },
];

pub fn description() -> Description {
    Description {
        id: "bc",
        summary: "The CS322 course project: a calculator language with exact fractions and nested functions",
        extension: "bc",
        jobs: JOBS,
        options: &[SCOPING, Setting::STDIN],
        views: &[Tab::COMPARE, Tab::STEPS, Tab::PARTING],
        panels: &[],
        tab_stop: None,
        editing: Editing {
            line_comment: "---",
            keywords: KEYWORDS,
            indent_after: &["(", "{", "else"],
            align: &[("if", "else")],
        },
        samples: SAMPLES,
        examples: gallery::read(&GALLERY, "bc", "---"),
    }
}
