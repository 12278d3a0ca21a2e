//! What is underlined. A finding is only a warning where the chosen semantics may not meet it.

use semlab_base::view::{Mark, Tone};
use semlab_base::{Diagnostic, ErrorKind};

use super::Knowledge;
use crate::scope::FreeUse;
use crate::settings::{Scoping, Units};
use crate::unbound;

const MOST_UNBOUND: usize = 20;
const MOST_MARKS: usize = 500;

/// The unbound names, or else the reason why the program has no type.
pub fn diagnostics(known: &Knowledge, error: Option<&Diagnostic>) -> Vec<Diagnostic> {
    if !known.scopes.free.is_empty() {
        return known.scopes.free.iter().take(MOST_UNBOUND).map(|&free| unbound_name(known, free)).collect();
    }
    let weighed = error.cloned().map(|error| {
        let convertible = known.typing.clashing_units.as_ref().is_some_and(|[first, second]| {
            first.dimension.is_none() || second.dimension.is_none() || first.dimension == second.dimension
        });
        let may_run = error.kind == ErrorKind::Limit
            || known.settings.scoping == Scoping::Dynamic
            || (known.settings.units == Units::Convert && convertible);
        if may_run { error.warning() } else { error }
    });
    weighed.into_iter().collect()
}

/// Under dynamic scoping, a caller may supply a name that a procedure does not bind.
fn unbound_name(known: &Knowledge, free: FreeUse) -> Diagnostic {
    let Knowledge { program, scopes, settings, .. } = known;
    let error = unbound::explain(program, scopes, free, Scoping::Static);
    let may_be_supplied = settings.scoping == Scoping::Dynamic
        && scopes.procedure_around(free.expr).is_some()
        && program.binders.iter().any(|binder| binder.symbol == free.symbol);
    if !may_be_supplied {
        return error;
    }
    let name = program.source.excerpt(free.span, 40);
    let message =
        format!("`{name}` is free here, so dynamic scoping looks for it where the procedure is called.");
    Diagnostic { message, labels: Vec::new(), ..error }.hint("Under static scoping it is unbound.").warning()
}

pub fn free_marks(known: &Knowledge) -> Vec<Mark> {
    let mark = |free: &FreeUse| Mark {
        span: free.span,
        tone: Tone::Warning,
        title: "Free name: nothing around it declares it".to_owned(),
    };
    known.scopes.free.iter().take(MOST_MARKS).map(mark).collect()
}
