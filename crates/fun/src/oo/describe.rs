//! What `oo` offers.

use semlab_base::describe::{Choice, Description, Editing, Job, Sample, Setting, SettingKind, Tab};
use semlab_base::gallery;

use crate::describe::{GALLERY, PASSING, RUN_BUDGET, TRACE_BUDGET};

const JOBS: &[Job] = &[
    Job { id: "run", summary: "Run the program", budget: RUN_BUDGET },
    Job { id: "check", summary: "Check the program's types", budget: 0 },
    Job::compare(RUN_BUDGET),
    Job::trace(TRACE_BUDGET),
];

const VIEWS: &[Tab] =
    &[Tab::COMPARE, Tab::STEPS, Tab::PARTING, Tab { id: "classes", title: "Classes" }, Tab::DERIVATION];

const DISPATCH: Setting = Setting {
    id: "dispatch",
    label: "Dispatch",
    summary: "Where the search for a method starts when it is sent to `self`",
    kind: SettingKind::Toggle,
    values: &[
        Choice { id: "dynamic", summary: "`send self m()` searches from the object's own class." },
        Choice { id: "static", summary: "`send self m()` searches from the class in which it is written." },
    ],
};

#[rustfmt::skip]
pub const KEYWORDS: &[&str] = &[
    "class", "extends", "abstract", "field", "method", "main", "self", "new", "send", "super", "instanceof", "cast",
    "let", "letrec", "in", "proc", "if", "then", "else", "set", "while", "not", "and", "or", "equals",
    "true", "false", "list", "zero?", "even?", "int", "bool", "void", "object", "initialize",
];

const SAMPLES: &[Sample] = &[
    Sample {
        source: "class cell extends object\n  field n\n  method initialize(start) set n = start\n  method get() n\nmain send new cell(7) get()",
        meaning: "A class, an object and a message.",
    },
    Sample {
        source: "class a extends object method m() 1\nclass b extends a method m() 1 + super m()\nmain send new b() m()",
        meaning: "Overriding. `self` is the receiver.",
    },
    Sample {
        source: "class a extends object method int twice(int n) 2 * n\nmain let a o = new a() in send o twice(4)",
        meaning: "Written types, which the checker needs.",
    },
    Sample {
        source: "class a extends object\nmain instanceof new a() a",
        meaning: "A class test; `cast e c` insists on it.",
    },
    Sample {
        source: "let i = 0 in { while i < 3 set i = i + 1 ; i }",
        meaning: "The expressions of `fun` work too.",
    },
];

pub fn description() -> Description {
    Description {
        id: "oo",
        summary: "The object-oriented language of CS322: classes, inheritance, dispatch and subtyping",
        extension: "oo",
        jobs: JOBS,
        options: &[DISPATCH, PASSING],
        views: VIEWS,
        panels: &["Type"],
        tab_stop: None,
        editing: Editing { keywords: KEYWORDS, ..crate::describe::EDITING },
        samples: SAMPLES,
        examples: gallery::read(&GALLERY, "oo", "---"),
    }
}
