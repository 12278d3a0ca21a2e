//! The Type and Units panels.

use semlab_base::editor::Panel;
use semlab_base::view::{Action, Block, Button, Row, Table, Text, Tone};
use semlab_base::{Diagnostic, ErrorKind, Severity, words};

use super::Knowledge;
use crate::ast::Binder;
use crate::settings::{Scoping, Units};
use crate::types::print::Printer;
use crate::types::store::{Shape, Type};
use crate::types::units::Term;
use crate::types::view::{CHECK, SYSTEM, free_names_line};
use crate::types::{ClashingUnit, System, Typing, has_units};

const LONGEST_TYPE: usize = 200;
const MOST_ROWS: usize = 12;
/// How many bindings are looked at for a unit.
const MOST_BINDINGS: usize = 500;

/// Either the program has type `ty`, or `problem` says why not.
pub fn panels(known: &mut Knowledge, ty: Option<&String>, problem: Option<&Diagnostic>) -> Vec<Panel> {
    vec![type_panel(known, ty, problem), units_panel(known, problem)]
}

fn type_panel(known: &mut Knowledge, ty: Option<&String>, problem: Option<&Diagnostic>) -> Panel {
    let mut details = Vec::new();
    let (headline, tone) = match problem {
        Some(problem) => {
            details.push(match problem.kind {
                ErrorKind::Unit => note("The types fit, but the units do not."),
                _ => Block::Problem { diagnostic: problem.clone() },
            });
            let headline = match problem.kind {
                ErrorKind::Name => "none: a name is free",
                ErrorKind::Unit => "unit error",
                ErrorKind::Limit => "too large",
                _ => "type error",
            };
            (headline.into(), tone_of(problem))
        }
        None => {
            details.extend(restrictions(known));
            (Text::code(words::shortened(ty.map_or("", String::as_str), LONGEST_TYPE)), Tone::Plain)
        }
    };
    if known.settings.scoping == Scoping::Dynamic {
        details.push(note(
            "Static types describe the static reading; under dynamic scoping the run may differ.",
        ));
    }
    if known.scopes.free.is_empty() {
        details.extend(check_verdict(known));
    } else {
        details.push(Block::paragraph(free_names_line(&known.program, &known.scopes)));
    }
    Panel { title: "Type", headline, tone, details }
}

fn restrictions(known: &mut Knowledge) -> Option<Block> {
    let ty = known.typing.type_of(known.program.root)?;
    let mut printer = Printer::new(&mut known.typing.store);
    printer.short(ty, LONGEST_TYPE);
    let restricted = printer.restricted();
    let choices = restricted.first()?.1.choices();
    let names = words::series(restricted.iter().map(|(name, _)| format!("`{name}`")), "and");
    Some(note(&format!("Values of {names} are compared, which only {choices} allows.")))
}

/// What `check` says, once the program has a written type.
fn check_verdict(known: &Knowledge) -> Vec<Block> {
    let Knowledge { program, scopes, .. } = known;
    // The annotation that a counting loop implies lies on the name itself.
    let written = |binder: &Binder| binder.annotation.is_some_and(|ty| program[ty].span != binder.span);
    if !program.binders.iter().any(written) {
        return Vec::new();
    }
    let line = match Typing::of(program, scopes, System::Check).verdict(program) {
        Ok(_) if has_units(program) => {
            Block::toned(Tone::Good, "The written types check; checking ignores units.")
        }
        Ok(ty) => Block::toned(
            Tone::Good,
            format!("The written types check: `{}`.", words::shortened(&ty, LONGEST_TYPE)),
        ),
        Err(error) => {
            let mut text = match &known.typing.error {
                _ if error.code == Some("written-type") => Text::from(error.message),
                Some(inferred) if inferred.message == error.message => {
                    "Checking finds the same error.".into()
                }
                _ => format!("Checking fails. {}", error.message).into(),
            };
            if let Some(span) = error.span {
                text = text.at(span);
            }
            Block::toned(if error.code == Some("written-type") { Tone::Muted } else { Tone::Warning }, text)
        }
    };
    let open = Action::open("derivation").and("of", "typing").and(SYSTEM, CHECK);
    vec![
        line,
        Block::Buttons {
            label: "Checking".to_owned(),
            buttons: vec![Button::new("Show the derivation", open)],
        },
    ]
}

fn units_panel(known: &mut Knowledge, problem: Option<&Diagnostic>) -> Panel {
    let panel = |headline: Text, tone, details| Panel { title: "Units", headline, tone, details };
    if !has_units(&known.program) {
        return panel("none".into(), Tone::Muted, Vec::new());
    }
    let mut panel = match (problem, &known.typing.clashing_units) {
        (Some(problem), Some(sides)) => {
            let headline = unit_text(&sides[0].unit).then(" against ").then(unit_text(&sides[1].unit));
            let mut details = vec![clash_table(known, sides)];
            details.extend(problem.hint.as_deref().map(note));
            panel(headline, tone_of(problem), details)
        }
        (Some(_), None) => panel(
            "unknown".into(),
            Tone::Muted,
            vec![note("Units are inferred once the program has a type.")],
        ),
        (None, _) => panel(result_unit(known), Tone::Plain, binding_table(known)),
    };
    if known.settings.units == Units::Convert {
        panel.details.push(note("Unit inference is strict: only the run converts between units."));
    }
    panel
}

fn result_unit(known: &mut Knowledge) -> Text {
    let Some(ty) = known.typing.type_of(known.program.root) else { return Text::default() };
    let mut printer = Printer::new(&mut known.typing.store);
    match measure(&mut printer, ty) {
        Some((unit, dimension)) if dimension.is_empty() => unit_text(&unit),
        Some((unit, dimension)) => unit_text(&unit).then(format!(" ({dimension})")),
        None if printer.short(ty, LONGEST_TYPE).contains('<') => "see the type".into(),
        None => "no unit".into(),
    }
}

/// The unit and dimension of a number, or of the numbers in a list.
fn measure(printer: &mut Printer<'_>, ty: Type) -> Option<(String, String)> {
    let shape = match printer.store.solved(ty) {
        Shape::List(item) => printer.store.solved(item),
        shape => shape,
    };
    let Shape::Int(unit) = shape else { return None };
    let unit: Term = printer.store.solved_unit(&unit).ok()?;
    let dimension =
        if unit.variables.is_empty() { unit.basic.dimension().to_string() } else { String::new() };
    Some((printer.unit(&unit, LONGEST_TYPE), dimension))
}

fn binding_table(known: &mut Knowledge) -> Vec<Block> {
    let bindings = known.bindings();
    let rows = bindings.iter().take(MOST_BINDINGS).filter_map(|&binder| {
        let (ty, span) = (known.typing.declared(binder)?.ty, known.program[binder].span);
        let name = Text::code(known.program.source.excerpt(span, 24));
        let mut printer = known.printer_for(binder);
        let (unit, dimension) = match measure(&mut printer, ty) {
            Some(measured) => Some(measured).filter(|(unit, _)| !unit.is_empty())?,
            None => (Some(printer.short(ty, 80)).filter(|ty| ty.contains('<'))?, String::new()),
        };
        Some(Row::new([name, Text::code(unit), dimension.into()]).at(span))
    });
    let mut rows: Vec<Row> = rows.take(MOST_ROWS + 1).collect();
    let more = (rows.len() > MOST_ROWS).then(|| note("Point at any other name to see its unit."));
    rows.truncate(MOST_ROWS);
    let table = (!rows.is_empty())
        .then(|| Block::Table(Table::new("Units of bindings", &["Name", "Unit", "Dimension"], rows)));
    table.into_iter().chain(more).collect()
}

fn clash_table(known: &Knowledge, sides: &[ClashingUnit; 2]) -> Block {
    let source = &known.program.source;
    let rows = sides.iter().map(|side| {
        let dimension = side.dimension.map(|dimension| dimension.to_string()).unwrap_or_default();
        let origin = Text::code(source.excerpt(side.origin, 30))
            .then(format!(", line {}", source.line(side.origin.start)));
        Row::new([unit_text(&side.unit), dimension.into(), origin]).at(side.origin)
    });
    Block::Table(Table::new("Units that clash", &["Unit", "Dimension", "Comes from"], rows))
}

fn unit_text(unit: &str) -> Text {
    if unit.is_empty() { "no unit".into() } else { Text::code(unit) }
}

fn tone_of(problem: &Diagnostic) -> Tone {
    if problem.severity == Severity::Warning { Tone::Warning } else { Tone::Bad }
}

fn note(sentence: &str) -> Block {
    Block::toned(Tone::Muted, sentence)
}
