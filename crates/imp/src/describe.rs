//! What `imp` offers.

use include_dir::{Dir, include_dir};
use semlab_base::describe::{Choice, Description, Editing, Job, Sample, Setting, SettingKind, Tab};
use semlab_base::gallery;

static GALLERY: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/gallery");

const RUN_BUDGET: u64 = 20_000_000;
const TRACE_BUDGET: u64 = 1_000_000;
/// In steps of the prover.
const VERIFY_BUDGET: u64 = 6_000_000;

const JOBS: &[Job] = &[
    Job { id: "run", summary: "Run the program", budget: RUN_BUDGET },
    Job::compare(RUN_BUDGET),
    Job::trace(TRACE_BUDGET),
    Job {
        id: "uninitialized",
        summary: "List the names that may be read before they are assigned",
        budget: 0,
    },
    Job { id: "verify", summary: "Prove or refute a Hoare triple", budget: VERIFY_BUDGET },
];

const VIEWS: &[Tab] = &[
    Tab { id: "verify", title: "Proof" },
    Tab::COMPARE,
    Tab::STEPS,
    Tab::PARTING,
    Tab::DERIVATION,
    Tab { id: "denotation", title: "Fixed point" },
];

const UNASSIGNED: Setting = Setting {
    id: "unassigned",
    label: "Unassigned names",
    summary: "What reading a name does before anything is assigned to it",
    kind: SettingKind::Toggle,
    values: &[
        Choice { id: "error", summary: "Reading a name that has no value stops the run." },
        Choice { id: "zero", summary: "Every name starts as 0." },
    ],
};

pub const KEYWORDS: &[&str] = &[
    "skip",
    "if",
    "then",
    "else",
    "while",
    "for",
    "do",
    "until",
    "invariant",
    "not",
    "and",
    "or",
    "equals",
    "true",
    "false",
    "zero?",
    "even?",
];

const EDITING: Editing = Editing {
    line_comment: "---",
    keywords: KEYWORDS,
    indent_after: &["{", "(", "then", "else", "do"],
    align: &[("{", "}"), ("(", ")"), ("if", "else"), ("do", "until")],
};

const SAMPLES: &[Sample] = &[
    Sample { source: "x = 6 ; y = x * 7 ; y", meaning: "Statements, then the result." },
    Sample {
        source: "x = 3 ; if even?(x) then y = 0 else y = 1 ; y",
        meaning: "A branch is one statement; `skip` does nothing.",
    },
    Sample {
        source: "n = 3 ; s = 0 ; while n > 0 { s = s + n ; n = n - 1 } ; s",
        meaning: "A loop; there are also `for (S ; C ; S) S` and `do S until C`.",
    },
    Sample {
        source: "{n >= 0}\ni = 0 ; while i < n invariant i <= n { i = i + 1 }\n{i == n}",
        meaning: "A Hoare triple. Every loop needs an invariant.",
    },
];

pub fn description() -> Description {
    Description {
        id: "imp",
        summary: "Loops over integers, with operational and denotational semantics and Hoare proofs",
        extension: "imp",
        jobs: JOBS,
        options: &[UNASSIGNED],
        views: VIEWS,
        panels: &[],
        tab_stop: None,
        editing: EDITING,
        samples: SAMPLES,
        examples: gallery::read(&GALLERY, "imp", EDITING.line_comment),
    }
}
