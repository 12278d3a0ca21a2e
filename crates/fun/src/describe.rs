//! What `fun` offers.

use include_dir::{Dir, include_dir};
use semlab_base::describe::{Choice, Description, Editing, Job, Sample, Setting, SettingKind, Tab};
use semlab_base::gallery;

pub static GALLERY: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/gallery");

pub const RUN_BUDGET: u64 = crate::fast::DEFAULT_BUDGET;
pub const TRACE_BUDGET: u64 = crate::machine::DEFAULT_BUDGET;

pub const EXPLORE_BUDGET: u64 = crate::explore::DEFAULT_BUDGET;

/// The last so many jobs, and as many views, are left out of `FunAtFirst`.
const LATER: usize = 2;

const JOBS: &[Job] = &[
    Job { id: "run", summary: "Run the program", budget: RUN_BUDGET },
    Job { id: "infer", summary: "Infer the program's type and units", budget: 0 },
    Job { id: "check", summary: "Check the program's types", budget: 0 },
    Job { id: "free-names", summary: "List the names that the program does not bind", budget: 0 },
    Job::compare(RUN_BUDGET),
    Job::trace(TRACE_BUDGET),
    Job { id: "explore", summary: "List every outcome of the program's choices", budget: EXPLORE_BUDGET },
    Job { id: "cps", summary: "Transform to continuation-passing style, and run that", budget: RUN_BUDGET },
];

const VIEWS: &[Tab] = &[
    Tab::COMPARE,
    Tab::STEPS,
    Tab::PARTING,
    Tab { id: "types", title: "Types" },
    Tab::DERIVATION,
    Tab { id: "cps", title: "CPS" },
    Tab { id: "explore", title: "Schedules" },
];

const SCOPING: Setting = Setting {
    id: "scoping",
    label: "Scoping",
    summary: "Where a procedure finds the names that it does not bind",
    kind: SettingKind::Toggle,
    values: &[
        Choice { id: "static", summary: "A free name means what it meant where the procedure was written." },
        Choice { id: "dynamic", summary: "A free name means what it means where the procedure is called." },
    ],
};

pub const PASSING: Setting = Setting {
    id: "passing",
    label: "Parameter passing",
    summary: "How an argument reaches a parameter that has no mode written",
    kind: SettingKind::Toggle,
    values: &[
        Choice { id: "value", summary: "The argument is evaluated once, before the call, into a new cell." },
        Choice { id: "reference", summary: "An argument that is a name shares its cell with the parameter." },
        Choice { id: "name", summary: "The argument is evaluated again at every use of the parameter." },
        Choice { id: "need", summary: "The argument is evaluated at its first use, and the value is kept." },
        Choice {
            id: "value-result",
            summary: "The argument is copied in, and copied back when the call returns.",
        },
    ],
};

const UNITS: Setting = Setting {
    id: "units",
    label: "Unit checking",
    summary: "Which units may be added and compared",
    kind: SettingKind::Choice,
    values: &[
        Choice { id: "strict", summary: "Sums and comparisons need identical units." },
        Choice { id: "convert", summary: "Units of one dimension are converted, exactly, to the smaller." },
    ],
};

const INFERENCE: Setting = Setting {
    id: "inference",
    label: "Inference",
    summary: "Which type system infers the types",
    kind: SettingKind::Choice,
    values: &[
        Choice { id: "polymorphic", summary: "A `let`-bound procedure may be used at several types." },
        Choice { id: "course", summary: "Every name has one type, as in the course notes." },
    ],
};

#[rustfmt::skip]
pub const KEYWORDS: &[&str] = &[
    "let", "let*", "letrec", "in", "proc", "if", "then", "else", "set", "while", "for", "to", "do",
    "try", "catch", "throw", "spawn", "acquire", "release", "not", "and", "or", "equals",
    "true", "false", "emptylist", "list", "cons", "car", "cdr", "null?", "zero?", "even?", "number?", "lock",
];

pub const EDITING: Editing = Editing {
    line_comment: "---",
    keywords: KEYWORDS,
    indent_after: &["(", "{", "=", "then", "else", "do", "try", "catch"],
    align: &[
        ("let", "in"),
        ("letrec", "in"),
        ("let*", "in"),
        ("if", "then"),
        ("if", "else"),
        ("try", "catch"),
    ],
};

const SAMPLES: &[Sample] = &[
    Sample {
        source: "let a = 1, b = 2 in a + b",
        meaning: "Names. The right sides see only the outer ones.",
    },
    Sample { source: "let add = proc(a, b) a + b in add(1, 2)", meaning: "A procedure and a call." },
    Sample { source: "letrec f = proc(n) if n == 0 then 1 else n * f(n - 1) in f(5)", meaning: "Recursion." },
    Sample {
        source: "let i = 0 in { while i < 3 set i = i + 1 ; i }",
        meaning: "Assignment, a loop, and a block, which gives its last value.",
    },
    Sample { source: "car(cdr(cons(1, list(2, 3))))", meaning: "Lists; `null?(l)` tests for the empty one." },
    Sample {
        source: "(proc(name a, integer b) b)(1 / 0, 2)",
        meaning: "A parameter may have its own mode or a type.",
    },
    Sample { source: "(6 : meter) / (2 : second)", meaning: "Units." },
    Sample { source: "try throw 7 catch proc(e) e + 1", meaning: "Exceptions." },
    Sample {
        source: "let x = 0 in { spawn set x = 1 ; acquire lock(1) ; x }",
        meaning: "Threads and locks.",
    },
];

pub fn description() -> Description {
    Description {
        jobs: JOBS,
        views: VIEWS,
        samples: SAMPLES,
        examples: gallery::read(&GALLERY, "fun", "---"),
        ..at_first()
    }
}

pub fn at_first() -> Description {
    Description {
        id: "fun",
        summary: "The functional language of CS322: closures, exceptions, threads and units",
        extension: "fun",
        jobs: &JOBS[..JOBS.len() - LATER],
        options: &[SCOPING, PASSING, UNITS, INFERENCE],
        views: &VIEWS[..VIEWS.len() - LATER],
        panels: &["Type", "Units"],
        tab_stop: None,
        editing: EDITING,
        samples: &[],
        examples: Vec::new(),
    }
}
