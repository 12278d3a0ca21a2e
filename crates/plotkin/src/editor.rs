//! What the editor shows: highlighting, faults, the Type panel, hovers and completions.

use std::collections::BTreeSet;

use semlab_base::editor::{Analysis, Completion, Hint, Hover, Inspection, Panel};
use semlab_base::view::{Block, Text, Tone};
use semlab_base::{Query, Result, words};
use semlab_syntax::Tree;

use crate::ast::Program;
use crate::check::{Checked, check};
use crate::describe::{CASES, CHOOSE, SMC};
use crate::settings::{Settings, initial_store};
use crate::smc;
use crate::syntax::{GRAMMAR, lower};

const MOST_HINTS: usize = 500;
const MOST_COMPLETIONS: usize = 200;

pub fn analyze(query: &Query) -> Analysis {
    let parse = GRAMMAR.parse(&query.source);
    let mut analysis =
        Analysis { highlights: parse.highlights(), idle_views: vec![CHOOSE, CASES], ..Analysis::default() };
    match parse.tree().and_then(|tree| checked(tree, query, None)) {
        Ok((program, checked)) => describe(&mut analysis, Settings::read(&query.options), &program, &checked),
        Err(error) => analysis.diagnostics.push(error),
    }
    analysis
}

fn checked(tree: &Tree, query: &Query, cursor: Option<u32>) -> Result<(Program, Checked)> {
    let program = lower(tree)?;
    let checked = check(&program, Settings::read(&query.options), &initial_store(&query.options)?, cursor)?;
    Ok((program, checked))
}

fn describe(analysis: &mut Analysis, settings: Settings, program: &Program, checked: &Checked) {
    let show = |ty| checked.types.brief(ty, &program.names);
    analysis.job = Some("run");
    if let Err(outside_l) = smc::admit(program) {
        analysis.idle_views.push(SMC);
        analysis.diagnostics.extend(settings.smc.then_some(outside_l));
    }
    // Under dynamic scoping a name that is free here may well be bound when it is reached.
    if !settings.dynamic_scoping {
        let faults = checked.faults.iter().cloned();
        analysis
            .diagnostics
            .extend(faults.map(|fault| if settings.checked { fault } else { fault.warning() }));
    }
    let unchecked =
        (!settings.checked).then(|| Block::toned(Tone::Muted, "The run does not wait for this check."));
    analysis.panels.push(match checked.faults.first() {
        None => Panel {
            title: "Type",
            headline: Text::code(show(checked.ty)),
            tone: Tone::Plain,
            details: Vec::new(),
        },
        Some(fault) => Panel {
            title: "Type",
            headline: Text::prose(&format!("{} error", fault.kind.name())),
            tone: if settings.checked { Tone::Bad } else { Tone::Warning },
            details: unchecked
                .map(|note| vec![Block::paragraph(fault.message.as_str()), note])
                .unwrap_or_default(),
        },
    });
    let inferred = checked.mentions.iter().filter(|mention| mention.inferred);
    let hints = inferred.filter_map(|mention| {
        let base = checked.types.read(mention.ty).filter(|base| base.is_base())?;
        Some(Hint { offset: mention.name.span.end, text: format!(": {}", show(base)) })
    });
    analysis.hints = hints.take(MOST_HINTS).collect();
}

pub fn inspect(query: &Query, offset: u32) -> Inspection {
    let parse = GRAMMAR.parse(&query.source);
    let Ok((program, checked)) = parse.tree().and_then(|tree| checked(tree, query, Some(offset))) else {
        return Inspection {
            hover: None,
            names: parse.recovered().map(|tree| names_before(tree, query, offset)).unwrap_or_default(),
        };
    };
    let show = |ty| checked.types.brief(ty, &program.names);
    let hover = checked.mention(offset).map(|mention| {
        let name = words::shortened(program.name(mention.name.symbol), 60);
        let declaration = mention.declared.filter(|declared| *declared != mention.name.span);
        let mut lines = vec![Text::code(format!("{name} : {}", show(mention.ty)))];
        lines.extend(
            declaration
                .map(|span| Text::prose(&format!("Declared on line {}.", program.source.line(span.start)))),
        );
        Hover { span: mention.name.span, lines, declaration }
    });
    let visible = checked.visible.iter().take(MOST_COMPLETIONS);
    let mut names: Vec<_> = visible
        .map(|&(symbol, ty)| Completion { name: program.name(symbol).to_owned(), detail: show(ty) })
        .collect();
    names.extend(globals(query).filter(|global| !program.names.contains(&global.name)));
    Inspection { hover, names }
}

fn globals(query: &Query) -> impl Iterator<Item = Completion> {
    let store = initial_store(&query.options).unwrap_or_default();
    store.into_iter().take(MOST_COMPLETIONS).map(|(name, value)| {
        let detail = if value.ty() == crate::types::TypeId::INT { "int loc" } else { "bool loc" };
        Completion { name, detail: detail.to_owned() }
    })
}

/// In half-typed text scopes are unknown, so every earlier name is offered, nearest first.
fn names_before(tree: &Tree, query: &Query, offset: u32) -> Vec<Completion> {
    let earlier =
        tree.tokens().rev().filter(|token| token.kind() == "identifier" && token.span().end < offset);
    let earlier = earlier.map(|token| Completion { name: token.text(), detail: String::new() });
    let mut seen = BTreeSet::new();
    earlier
        .chain(globals(query))
        .filter(|next| seen.insert(next.name.clone()))
        .take(MOST_COMPLETIONS)
        .collect()
}
