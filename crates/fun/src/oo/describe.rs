//! What `oo` offers.

use semlab_base::describe::{Choice, Description, Editing, Job, Setting, SettingKind, Tab};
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
        examples: gallery::read(&GALLERY, "oo", "---"),
    }
}
