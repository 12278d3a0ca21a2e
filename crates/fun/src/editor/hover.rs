//! The type of the expression under the pointer, and the declaration of a name.

use semlab_base::Span;
use semlab_base::editor::Hover;
use semlab_base::view::{Text, Tone};

use super::Knowledge;
use crate::ast::{BinderId, ExprId, ExprKind};
use crate::scope::mention;
use crate::settings::Scoping;
use crate::types::Obstacle;
use crate::types::print::subject;

const LONGEST_TYPE: usize = 300;

#[derive(Clone, Copy)]
enum Target {
    Declaration(BinderId),
    /// A name that is read or set.
    Mention(ExprId),
    Expression(ExprId),
}

pub fn hover(known: &mut Knowledge, offset: u32) -> Option<Hover> {
    let (span, target) = target_at(known, offset)?;
    let text = subject(known.program.source.excerpt(span, 40));
    let typed = |ty: Option<String>| Text::code(format!("{text} : {}", ty.as_deref().unwrap_or("?")));
    let (mut lines, binder) = match target {
        Target::Declaration(binder) => (vec![typed(known.type_of_name(binder, LONGEST_TYPE))], Some(binder)),
        Target::Expression(expr) => (vec![typed(type_of(known, expr))], None),
        Target::Mention(expr) => match (known.scopes.meaning(expr), &known.program[expr].kind) {
            (None, _) => {
                let line = format!("`{text}` is free: nothing around it declares it.");
                return Some(Hover { span, lines: vec![line.into()], declaration: None });
            }
            (Some(binder), ExprKind::Name(_)) => (vec![typed(type_of(known, expr))], Some(binder)),
            (Some(binder), _) => (vec![typed(known.type_of_name(binder, LONGEST_TYPE))], Some(binder)),
        },
    };
    if let Some(binder) = binder {
        lines.push(declaration(known, binder).into());
        lines.extend(generality(known, binder).map(Text::from));
    }
    if let (Target::Mention(expr), Some(binder)) = (target, binder)
        && known.settings.scoping == Scoping::Dynamic
        && crosses_a_procedure(known, expr, binder)
    {
        lines.push(format!("Under dynamic scoping the caller's `{text}` is found instead.").into());
    }
    if known.typing.error.is_some() {
        lines.push(Text::from("The program has no type, so this is only what is known.").tone(Tone::Muted));
    }
    Some(Hover { span, lines, declaration: binder.map(|binder| known.program[binder].span) })
}

/// The smallest thing over the character at `offset`; a name also counts just after its end.
fn target_at(known: &Knowledge, offset: u32) -> Option<(Span, Target)> {
    let program = &known.program;
    let declarations = (0..program.binders.len() as u32)
        .map(BinderId)
        .map(|binder| (program[binder].span, Target::Declaration(binder)));
    let written = || (0..program.exprs.len() as u32).map(ExprId).filter(|&expr| !program[expr].implied);
    let mentions = written().filter_map(|expr| Some((mention(program, expr)?.1, Target::Mention(expr))));
    let expressions = written().map(|expr| (program[expr].span, Target::Expression(expr)));
    let next = program.source.characters(Span::new(offset, offset.saturating_add(1))).next();
    let over_a_sign = next.is_some_and(|next| "+-*/<>=!(".contains(next));
    (declarations.chain(mentions).chain(expressions))
        .filter(|(span, _)| span.touches(offset) && (offset < span.end || !over_a_sign))
        .min_by_key(|(span, _)| span.len())
}

fn type_of(known: &mut Knowledge, expr: ExprId) -> Option<String> {
    let ty = known.typing.type_of(expr)?;
    Some(known.printer(Some(expr)).short(ty, LONGEST_TYPE))
}

fn declaration(known: &Knowledge, binder: BinderId) -> String {
    let Knowledge { program, scopes, settings, .. } = known;
    let (usage, span) = (scopes.usage(binder), program[binder].span);
    let line = program.source.line(span.start);
    match usage.value {
        Some(value) => {
            let value = program.source.excerpt(program[value].span, 40).replace('`', "'");
            format!("Declared on line {line} as `{value}`.")
        }
        None => {
            let mode = program[binder].mode.unwrap_or(settings.passing).spelling();
            format!("A parameter on line {line}, passed by {mode}.")
        }
    }
}

fn generality(known: &mut Knowledge, binder: BinderId) -> Option<String> {
    let declared = known.typing.declared(binder)?;
    if declared.scheme.is_some() {
        return Some(format!(
            "Polymorphic: `{}`.",
            known.printer_for(binder).scheme(&declared, LONGEST_TYPE)
        ));
    }
    let obstacle = declared.obstacle.filter(|obstacle| *obstacle != Obstacle::System)?;
    let is_procedure = matches!(known.program[known.scopes.usage(binder).value?].kind, ExprKind::Proc { .. });
    (is_procedure || known.typing.store.looks_open(declared.ty))
        .then(|| format!("It keeps one type, because {}.", obstacle.reason(&known.program.source)))
}

fn crosses_a_procedure(known: &Knowledge, expr: ExprId, binder: BinderId) -> bool {
    let owner = known.scopes.usage(binder).owner;
    (known.scopes.surroundings(expr))
        .take_while(|(whole, _)| Some(*whole) != owner)
        .any(|(whole, _)| matches!(known.program[whole].kind, ExprKind::Proc { .. }))
}
