//! A phrase's type and whether it is an lvalue; a name's declaration and linkage.

use semlab_base::editor::Hover;

use super::enclosing;
use crate::ast::{Id, Kind, ROOT, Sort};
use crate::check::Checked;
use crate::types::bytes;

pub fn hover(checked: &Checked, offset: u32) -> Option<Hover> {
    let program = &checked.program;
    let node = enclosing(program, offset).pop()?;
    let kind = program.kind(node);
    let declared = matches!(kind, Kind::Declaration(_)).then_some(node).or(checked.facts[node].binding);
    let mut lines = Vec::new();
    let ty = checked.ty(node);
    let actual = checked.show(checked.types.actual(ty));
    match kind {
        Kind::Program(_) | Kind::Group(_) => return None,
        Kind::Declaration(declaration) if declaration.sort != Sort::Type => {
            lines.push(format!("`{}: {}`", program.declared_name(node), checked.signature(node)));
        }
        _ if checked.types.is_unknown(ty) => {
            lines.push("Its type is not known, because of an error.".to_owned())
        }
        _ if kind.is_type() || declared == Some(node) => {
            lines.push(format!(
                "The type `{actual}`, {} (rule {}).",
                bytes(checked.size(node)),
                checked.rule(node)
            ));
        }
        _ => {
            lines.push(format!("`{} : {}`", program.excerpt(node), checked.show(ty)));
            if checked.show(ty) != actual {
                lines.push(format!("`{}` is `{actual}`.", checked.show(ty)));
            }
            let lvalue = if checked.facts[node].lvalue { "An lvalue" } else { "Not an lvalue" };
            lines.push(format!("{lvalue}; typed by rule {}.", checked.rule(node)));
        }
    }
    if let (Kind::Call { callee, .. }, Some(function)) = (kind, declared) {
        lines.push(format!("`{}: {}`", program.short(*callee), checked.signature(function)));
    }
    lines.extend(declared.and_then(|declared| origin(checked, declared)));
    Some(Hover {
        span: program.name_span(node),
        lines: lines.into_iter().map(Into::into).collect(),
        declaration: declared.map(|declared| program.name_span(declared)),
    })
}

fn origin(checked: &Checked, node: Id) -> Option<String> {
    let (program, facts) = (&checked.program, &checked.facts[node]);
    let sort = program.declaration(node)?.sort;
    let (noun, line) = (sort.noun(), program.line(node));
    let place = match (sort, facts.owner) {
        (Sort::Component, _) => {
            return Some(format!("A component at offset {}, declared on line {line}.", facts.offset));
        }
        (Sort::Parameter, Some(function)) => format!("A parameter of `{}`", program.declared_name(function)),
        (_, Some(function)) => format!("A {noun} local to `{}`", program.declared_name(function)),
        (_, None) => format!("A global {noun}"),
    };
    let linkage = match sort {
        Sort::Type => "",
        _ if facts.external => " It has external linkage.",
        _ if facts.extent == ROOT => " It redeclares an earlier name, so it has no external linkage.",
        _ => " It has no external linkage.",
    };
    Some(format!("{place}, declared on line {line}.{linkage}"))
}
