//! What the editor shows for `oo`.

use semlab_base::editor::{Analysis, Completion, Hint, Hover, Inspection, Panel};
use semlab_base::view::{Block, Text, Tone};
use semlab_base::{Diagnostic, ErrorKind, Query, Span};
use semlab_syntax::Tree;

use super::advice::GRAMMAR;
use super::check::{Checker, check};
use super::classes::ClassId;
use super::lower::lower;
use super::types::{Shape, Type};
use crate::ast::{ExprId, ExprKind, ObjectForm, Program};

const MOST_HINTS: usize = 300;

pub fn analyze(query: &Query) -> Analysis {
    let parse = GRAMMAR.parse(&query.source);
    let mut analysis = Analysis { highlights: parse.highlights(), ..Analysis::default() };
    let program = match parse.tree().and_then(lower) {
        Ok(program) => program,
        Err(error) => return Analysis { diagnostics: vec![error], ..analysis },
    };
    let checker = check(&program);
    let is_typed = checker.errors.is_empty() || has_annotation(&program);
    let (headline, tone, details) = match checker.errors.first() {
        None => (Text::code(checker.types.show(checker.type_of(program.root))), Tone::Plain, Vec::new()),
        Some(error) if is_typed => (
            Text::prose(&format!("{} error", error.kind.name())),
            Tone::Bad,
            vec![Block::Problem { diagnostic: error.clone() }],
        ),
        Some(_) => {
            let advice = "Write types on fields, methods and parameters to have the program checked.";
            (Text::prose("untyped"), Tone::Muted, vec![Block::toned(Tone::Muted, advice)])
        }
    };
    analysis.panels = vec![Panel { title: "Type", headline, tone, details }];
    analysis.job = Some("run");
    if is_typed {
        analysis.hints = hints(&program, &checker);
        analysis.diagnostics = checker.errors;
    } else {
        let unbound = checker.errors.into_iter().filter(|error| error.kind == ErrorKind::Name);
        analysis.diagnostics = unbound.map(Diagnostic::warning).collect();
    }
    analysis
}

fn has_annotation(program: &Program) -> bool {
    let mut methods = program.classes.iter().flat_map(|(_, class)| class.methods.values());
    // The counter of a `for` has an implied one, which lies on its name.
    let written =
        |binder: &crate::ast::Binder| binder.annotation.is_some_and(|id| program[id].span != binder.span);
    program.binders.iter().any(written) || methods.any(|method| method.result.is_some())
}

fn hints(program: &Program, checker: &Checker<'_>) -> Vec<Hint> {
    let inferred = program
        .binders
        .iter()
        .zip(&checker.of_binder)
        .filter(|(binder, ty)| binder.annotation.is_none() && **ty != Type::FAULTY);
    inferred
        .take(MOST_HINTS)
        .map(|(binder, ty)| Hint { offset: binder.span.end, text: format!(": {}", checker.types.show(*ty)) })
        .collect()
}

pub fn inspect(query: &Query, offset: u32) -> Inspection {
    let parse = GRAMMAR.parse(&query.source);
    Inspection {
        hover: parse.tree().and_then(lower).ok().and_then(|program| hover(&program, offset)),
        names: parse.recovered().map(|tree| completions(tree, offset)).unwrap_or_default(),
    }
}

fn hover(program: &Program, offset: u32) -> Option<Hover> {
    let mut checker = check(program);
    let written =
        (0..).map(ExprId).zip(&program.exprs).filter(|(_, expr)| !expr.implied && expr.span.touches(offset));
    let (id, expr) = written.min_by_key(|(_, expr)| expr.span.len())?;
    let (mut span, mut ty) = (expr.span, checker.type_of(id));
    let line = |place: Span| program.source.line(place.start);
    let mut origin: Option<(Span, String)> = None;
    match &expr.kind {
        ExprKind::Set { target_span, .. } if !target_span.touches(offset) => {}
        ExprKind::Name(symbol) | ExprKind::Set { target: symbol, .. } => {
            let binder = checker.scopes.meaning(id)?;
            let (place, within) = (program[binder].span, program.classes.containing(expr.span));
            let what = match program.classes.field(within, *symbol) {
                Some((owner, field)) if field == binder => {
                    format!("A field of `{}`, declared", program.class_name(owner))
                }
                _ => "Bound".to_owned(),
            };
            if let ExprKind::Set { target_span, .. } = expr.kind {
                span = target_span;
            }
            (ty, origin) = (
                checker.of_binder[binder.0 as usize],
                Some((place, format!("{what} on line {}.", line(place)))),
            );
        }
        ExprKind::Object { form: form @ (ObjectForm::Send(name) | ObjectForm::Super(name)), operands }
            if name.span.touches(offset) =>
        {
            let start = match (
                form,
                operands.first().map(|&receiver| checker.types.shape(checker.type_of(receiver))),
            ) {
                (ObjectForm::Send(_), Some(&Shape::Class(class))) => class,
                (ObjectForm::Send(_), _) => return None,
                _ => program.classes.parent(program.classes.containing(expr.span))?,
            };
            let (owner, method) = program.classes.declaration(start, name.symbol)?;
            let text =
                format!("Declared in `{}` on line {}.", program.class_name(owner), line(method.name.span));
            (span, ty, origin) = (name.span, checker.signature(method), Some((method.name.span, text)));
        }
        ExprKind::Object {
            form: ObjectForm::New(name) | ObjectForm::Cast(name) | ObjectForm::InstanceOf(name),
            ..
        } if name.span.touches(offset) => {
            let class = program.classes.named(name.symbol).filter(|class| *class != ClassId::OBJECT)?;
            let place = program.classes[class].name.span;
            (span, ty, origin) = (
                name.span,
                Type::FAULTY,
                Some((place, format!("A class, declared on line {}.", line(place)))),
            );
        }
        _ => {}
    }
    let mut lines: Vec<Text> =
        (ty != Type::FAULTY).then(|| Text::code(checker.types.show(ty))).into_iter().collect();
    lines.extend(origin.iter().map(|(_, text)| Text::prose(text)));
    (!lines.is_empty()).then(|| Hover { span, lines, declaration: origin.map(|(place, _)| place) })
}

/// From the tokens alone, since the text is usually half typed: the names bound so far in this
/// method, the fields on its class's path, and every class and method.
fn completions(tree: &Tree, offset: u32) -> Vec<Completion> {
    struct Outline {
        name: String,
        parent: String,
        fields: Vec<String>,
    }
    let tokens: Vec<_> = tree.tokens().collect();
    let kind_at = |index: usize| tokens.get(index).map_or("", |token| token.kind());
    let (mut classes, mut methods, mut locals): (Vec<Outline>, _, _) = (Vec::new(), Vec::new(), Vec::new());
    let (mut current, mut heading) = (None, "");
    for (index, token) in tokens.iter().enumerate() {
        let before_cursor = token.span().end < offset;
        let (previous, next) = (kind_at(index.wrapping_sub(1)), kind_at(index + 1));
        match token.kind() {
            keyword @ ("class" | "extends" | "field" | "method" | "abstractmethod" | "main") => {
                heading = keyword;
                if before_cursor {
                    locals.clear();
                    current = (keyword != "main").then(|| classes.len().saturating_sub(1));
                }
            }
            "proc" => heading = "parameters",
            ")" if heading == "parameters" && !matches!(next, "word" | "quoted_word" | "->") => heading = "",
            "word" | "quoted_word" => match (heading, classes.last_mut(), next) {
                ("class", ..) => {
                    classes.push(Outline { name: token.text(), parent: String::new(), fields: Vec::new() })
                }
                ("extends", Some(class), _) => class.parent = token.text(),
                ("field", Some(class), "field" | "method" | "abstract" | "class" | "main" | "") => {
                    class.fields.push(token.text())
                }
                ("method" | "abstractmethod", _, "(") => {
                    methods.push(token.text());
                    heading = "parameters";
                }
                ("parameters", _, "," | ")") if before_cursor => locals.push(token.text()),
                (_, _, "=") if before_cursor && previous != "set" => locals.push(token.text()),
                _ => {}
            },
            _ => {}
        }
    }
    const MOST_ANCESTORS: usize = 50;
    let parent = |class: &&Outline| classes.iter().find(|other| other.name == class.parent);
    let path =
        std::iter::successors(current.and_then(|index| classes.get(index)), parent).take(MOST_ANCESTORS);
    let fields: Vec<String> = path.flat_map(|class| class.fields.clone()).collect();
    locals.reverse();
    let groups = [
        (locals, "variable"),
        (fields, "field"),
        (methods, "method"),
        (classes.into_iter().map(|class| class.name).collect(), "class"),
    ];
    let mut seen = rustc_hash::FxHashSet::default();
    let all = groups.into_iter().flat_map(|(names, detail)| {
        names.into_iter().map(move |name| Completion { name, detail: detail.to_owned() })
    });
    all.filter(|completion| seen.insert(completion.name.clone())).collect()
}
