//! Warnings, hovers and completions.

use semlab_base::editor::{Analysis, Completion, Hover, Inspection};
use semlab_base::view::Text;
use semlab_base::{Diagnostic, Query, Span};
use semlab_syntax::Tree;

use crate::ast::{ExprKind, Function, Name, Program, Use};
use crate::syntax::{GRAMMAR, lower};

const MOST_WARNINGS: usize = 50;

pub fn analyze(query: &Query) -> Analysis {
    let parse = GRAMMAR.parse(&query.source);
    let (job, diagnostics) = match parse.tree().and_then(lower) {
        Ok(program) => (Some("run"), warnings(&program, query.options.get("scoping") == "dynamic")),
        Err(error) => (None, vec![error]),
    };
    Analysis { highlights: parse.highlights(), diagnostics, job, ..Analysis::default() }
}

fn variable_use(kind: &ExprKind) -> Option<Use> {
    match kind {
        ExprKind::Variable(used)
        | ExprKind::Assign { target: used, .. }
        | ExprKind::Increment { target: used, .. } => Some(*used),
        _ => None,
    }
}

/// What would fail if it ran.
fn warnings(program: &Program, dynamic: bool) -> Vec<Diagnostic> {
    let mut declared = vec![false; program.symbols.len()];
    program.variables.iter().for_each(|variable| declared[variable.symbol] = true);
    let faults = program.exprs.iter().filter_map(|expr| match &expr.kind {
        ExprKind::Call { name, function: None, .. } => Some(program.undefined_function(*name)),
        ExprKind::Call { function: Some(id), arguments, .. } => (program[*id].parameters.len()
            != arguments.len())
        .then(|| program.wrong_argument_count(expr.span, &program[*id], arguments.len())),
        kind => variable_use(kind)
            // Under dynamic scoping any variable of that name may be the caller's.
            .filter(|used| used.variable.is_none() && !(dynamic && declared[used.name.symbol]))
            .map(|used| program.undeclared_variable(used.name)),
    });
    let mut warnings: Vec<Diagnostic> = faults.take(MOST_WARNINGS).map(Diagnostic::warning).collect();
    warnings.sort_by_key(|warning| warning.span);
    warnings.dedup();
    warnings
}

pub fn inspect(query: &Query, offset: u32) -> Inspection {
    let parse = GRAMMAR.parse(&query.source);
    let dynamic = query.options.get("scoping") == "dynamic";
    Inspection {
        hover: parse.tree().and_then(lower).ok().and_then(|program| hover(&program, offset, dynamic)),
        names: parse.recovered().map(|tree| names_in_scope(tree, offset)).unwrap_or_default(),
    }
}

fn hover(program: &Program, offset: u32, dynamic: bool) -> Option<Hover> {
    let about = |at: Span, title: String, declaration: Name| {
        let line = program.source.line(declaration.span.start);
        let lines = vec![Text::code(title), format!("Declared on line {line}.").into()];
        Hover { span: at, lines, declaration: Some(declaration.span) }
    };
    let signature = |function: &Function| {
        let parameters: Vec<&str> =
            function.parameters.iter().map(|&id| program.spelling(program[id])).collect();
        format!("define {}({})", program.spelling(function.name), parameters.join(", "))
    };
    program.exprs.iter().find_map(|expr| match &expr.kind {
        ExprKind::Call { name, function: Some(id), .. } if name.span.touches(offset) => {
            Some(about(name.span, signature(&program[*id]), program[*id].name))
        }
        kind => {
            let used = variable_use(kind).filter(|used| used.name.span.touches(offset))?;
            let mut hover = about(
                used.name.span,
                format!("var {}", program.spelling(used.name)),
                program[used.variable?],
            );
            hover
                .lines
                .extend(dynamic.then(|| "That is the static reading; a caller may supply another.".into()));
            Some(hover)
        }
    })
}

/// From the tokens alone, since the text is usually half typed.
fn names_in_scope(tree: &Tree, offset: u32) -> Vec<Completion> {
    #[derive(Clone, Copy, PartialEq)]
    enum Kind {
        Variable,
        Function,
        Parameter,
    }
    // Each name with the depth of braces at which it was declared.
    let mut names: Vec<(String, Kind, usize)> = Vec::new();
    let (mut declaring, mut depth, mut shallowest_since_cursor) = (None, 0, usize::MAX);
    for token in tree.tokens() {
        let before_cursor = token.span().end < offset || (token.span().end == offset && !token.is_named());
        if !before_cursor {
            shallowest_since_cursor = shallowest_since_cursor.min(depth);
        }
        match (token.kind(), declaring) {
            ("var", _) => declaring = Some(Kind::Variable),
            ("define", _) => declaring = Some(Kind::Function),
            ("(", Some(Kind::Function)) => declaring = Some(Kind::Parameter),
            ("word" | "quoted_word", Some(kind)) => {
                if before_cursor || (kind == Kind::Function && depth == shallowest_since_cursor) {
                    names.push((token.text(), kind, depth));
                }
            }
            (",", _) => {}
            (sign, _) => {
                declaring = None;
                depth = if sign == "{" { depth + 1 } else { depth.saturating_sub(usize::from(sign == "}")) };
                let ended = |&mut (_, kind, level): &mut (String, Kind, usize)| {
                    level > depth || (sign == ";" && kind == Kind::Parameter && level == depth)
                };
                while before_cursor && names.pop_if(ended).is_some() {}
            }
        }
    }
    let completion = |(name, kind, _)| {
        let detail = if kind == Kind::Function { "function" } else { "variable" };
        Completion { name, detail: detail.to_owned() }
    };
    names.into_iter().rev().map(completion).collect()
}
