//! What `plotkin` offers.

use include_dir::{Dir, include_dir};
use semlab_base::describe::{Choice, Description, Editing, Job, Sample, Setting, SettingKind, Tab};
use semlab_base::gallery;

static GALLERY: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/gallery");

pub const RUN_BUDGET: u64 = 2_000_000;

pub const TRANSITIONS: &str = "transitions";
pub const TYPING: &str = Tab::DERIVATION.id;
pub const SMC: &str = "smc";
pub const CHOOSE: &str = "choose";
pub const CASES: &str = "cases";

const JOBS: &[Job] = &[
    Job { id: "run", summary: "Run the program and count its transitions", budget: RUN_BUDGET },
    Job { id: "check", summary: "Check the program's types", budget: 0 },
    Job::compare(RUN_BUDGET),
    Job::trace(RUN_BUDGET),
    Job { id: "explore", summary: "List the cases that a net can reach", budget: RUN_BUDGET },
    Job { id: "free-names", summary: "List the names that the program does not bind", budget: 0 },
];

const VIEWS: &[Tab] = &[
    Tab { id: TRANSITIONS, title: "Transitions" },
    Tab::COMPARE,
    Tab::STEPS,
    Tab::PARTING,
    Tab::DERIVATION,
    Tab { id: SMC, title: "SMC machine" },
    Tab { id: CHOOSE, title: "Choose moves" },
    Tab { id: CASES, title: "Reachable cases" },
];

const SCOPING: Setting = Setting {
    id: "scoping",
    label: "Scoping",
    summary: "Where an abstraction finds the names that it does not bind",
    kind: SettingKind::Toggle,
    values: &[
        Choice { id: "static", summary: "A body keeps the environment of its declaration." },
        Choice {
            id: "dynamic",
            summary: "A body runs in its caller's environment, and nothing is checked first.",
        },
    ],
};

const PASSING: Setting = Setting {
    id: "passing",
    label: "Parameter passing",
    summary: "The mode of a parameter that has none written",
    kind: SettingKind::Toggle,
    values: &[
        Choice { id: "constant", summary: "The parameter is the actual's value and cannot be assigned." },
        Choice {
            id: "value",
            summary: "The parameter is a new variable that starts with the actual's value.",
        },
        Choice {
            id: "reference",
            summary: "An actual that is a variable shares its location with the parameter.",
        },
        Choice { id: "name", summary: "The actual is evaluated at each use, in the caller's environment." },
        Choice { id: "need", summary: "The actual is evaluated at its first use, and the value is kept." },
        Choice { id: "text", summary: "The actual is evaluated at each use, in the environment of the use." },
        Choice { id: "result", summary: "The parameter starts without a value and is copied out on return." },
        Choice { id: "value-result", summary: "The actual is copied in, and copied out on return." },
    ],
};

const OR: Setting = Setting {
    id: "or",
    label: "Evaluation of or",
    summary: "Which sides of an `or` are evaluated, and in what order",
    kind: SettingKind::Toggle,
    values: &[
        Choice { id: "complete", summary: "Both sides, left first, whatever their values." },
        Choice { id: "left", summary: "The left side, and the right only if that is false." },
        Choice { id: "right", summary: "The right side, and the left only if that is false." },
        Choice { id: "parallel", summary: "Both sides in step, until either decides." },
    ],
};

const STORE: Setting = Setting {
    id: "store",
    label: "Initial store",
    summary: "The global variables, as in `x = 3, b = tt`",
    kind: SettingKind::Store,
    values: &[],
};

const MACHINE: Setting = Setting {
    id: "machine",
    label: "Machine",
    summary: "What runs the program and counts its steps",
    kind: SettingKind::Choice,
    values: &[
        Choice { id: "rules", summary: "The structural rules." },
        Choice { id: "smc", summary: "The stack, memory and control machine, for the language L only." },
    ],
};

const TYPECHECK: Setting = Setting {
    id: "typecheck",
    label: "Type checking",
    summary: "When faults of type and scope are found",
    kind: SettingKind::Choice,
    values: &[
        Choice { id: "static", summary: "The program is checked first, and runs only if it passes." },
        Choice { id: "dynamic", summary: "A fault of type or scope shows only when the run meets it." },
    ],
};

pub const OPTIONS: &[Setting] = &[SCOPING, PASSING, OR, STORE, MACHINE, TYPECHECK];

const SAMPLES: &[Sample] = &[
    Sample {
        source: "let x = 2; y = x + 1 in if x < y then y else 0",
        meaning: "An expression. The truth values are `tt` and `ff`.",
    },
    Sample {
        source: "x := 3; while x > 0 do (y := x; x := x - 1)",
        meaning: "A command over global variables.",
    },
    Sample {
        source: "var n = 0; procedure add(k : int) n := n + k; add(2); total := n",
        meaning: "A local variable and a procedure.",
    },
    Sample {
        source: "let rec f(n : int) : int = if n = 0 then 1 else n * f(n - 1) in f(4)",
        meaning: "A recursive function.",
    },
    Sample {
        source: "let f(name a : int) : int = 1 in f(0 - 1)",
        meaning: "A parameter may have its own mode.",
    },
    Sample {
        source: "module M = (private var n = 7 within get() : int = n); x := M.get()",
        meaning: "A module.",
    },
    Sample {
        source: "automaton\nstart p\nfinal q\np 0 q\ninput 0",
        meaning: "A transition system; the others begin with `counters`, `grammar` or `net`.",
    },
];

pub fn description() -> Description {
    Description {
        id: "plotkin",
        summary: "Plotkin's structural operational semantics, rule by rule",
        extension: "plotkin",
        jobs: JOBS,
        options: OPTIONS,
        views: VIEWS,
        panels: &["Type"],
        tab_stop: None,
        editing: Editing {
            line_comment: "--",
            keywords: crate::syntax::KEYWORDS,
            indent_after: &["(", "=", "begin", "then", "else", "do", "initial", "within"],
            align: &[("let", "in"), ("if", "then"), ("if", "else"), ("begin", "end"), ("private", "within")],
        },
        samples: SAMPLES,
        examples: gallery::read(&GALLERY, "plotkin", "--"),
    }
}
