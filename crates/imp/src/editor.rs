//! Highlights, warnings, hovering and completion.

use indexmap::IndexSet;
use semlab_base::editor::{Analysis, Completion, Hover, Inspection};
use semlab_base::view::Text;
use semlab_base::{Diagnostic, ErrorKind, Query, Span};
use semlab_syntax::{Node, Tree};

use crate::ast::{Program, Purpose};
use crate::syntax::{GRAMMAR, is_name, lower};
use crate::uninitialized;

const MOST_COMPLETIONS: usize = 200;
const MOST_WARNINGS: usize = 50;

pub fn analyze(query: &Query) -> Analysis {
    let parse = GRAMMAR.parse(&query.source);
    let mut analysis = Analysis { highlights: parse.highlights(), ..Analysis::default() };
    let (is_triple, has_loop) = match parse.tree().and_then(lower) {
        Ok(program) => {
            let is_triple = matches!(program.purpose, Purpose::Triple { .. });
            analysis.job = Some(if is_triple { "verify" } else { "run" });
            analysis.caveat = (is_triple && !program.loops().is_empty())
                .then_some("This judges the proof. A true triple is invalid with too weak an invariant.");
            analysis.diagnostics = match uninitialized::doubtful_reads(&program) {
                Ok(reads) => uninitialized::warnings(&program, &reads),
                Err(_) => missing_invariants(&program),
            };
            (is_triple, !program.loops().is_empty())
        }
        // A guess from the tokens keeps the tabs still while the text is half typed.
        Err(error) => {
            analysis.diagnostics.push(error);
            let kinds = || parse.recovered().into_iter().flat_map(Tree::tokens).map(Node::kind);
            (kinds().next() == Some("{"), kinds().any(|kind| ["while", "for", "do"].contains(&kind)))
        }
    };
    analysis.idle_views =
        if is_triple { vec!["compare", "steps", "parting", "derivation"] } else { vec!["verify"] };
    analysis.idle_views.extend((!has_loop).then_some("denotation"));
    analysis
}

fn missing_invariants(program: &Program) -> Vec<Diagnostic> {
    let warning = |keyword: Span| {
        Diagnostic::new(
            ErrorKind::Syntax,
            keyword,
            "This loop has no invariant, so `true` is used and all that was known before it is forgotten.",
        )
        .hint("After the test, write `invariant` and a condition that holds before every test.")
        .code("invariant")
        .warning()
    };
    let bare = program.loops().into_iter().filter(|(_, repetition)| repetition.invariant.is_none());
    bare.take(MOST_WARNINGS).map(|(_, repetition)| warning(repetition.keyword)).collect()
}

pub fn inspect(query: &Query, offset: u32) -> Inspection {
    let parse = GRAMMAR.parse(&query.source);
    let Some(tree) = parse.recovered() else { return Inspection::default() };
    let program = parse.tree().and_then(lower).ok();
    let touched = || tree.tokens().filter(|token| token.span().touches(offset));
    let hover = match touched().find(is_name) {
        Some(name) => program.map(|program| about_name(&program, name)),
        None => touched().rev().find_map(|token| {
            Some(Hover { span: token.span(), lines: vec![Text::prose(meaning(token)?)], declaration: None })
        }),
    };
    // There is one scope, so every name of the text is on offer: the nearest before the caret first.
    let before = tree.tokens().rev().filter(|token| token.span().end < offset);
    let after = tree.tokens().filter(|token| token.span().start > offset);
    let names: IndexSet<String> = before.chain(after).filter(is_name).map(Node::text).collect();
    let completion = |name| Completion { name, detail: "integer".to_owned() };
    Inspection { hover, names: names.into_iter().take(MOST_COMPLETIONS).map(completion).collect() }
}

fn about_name(program: &Program, token: Node<'_>) -> Hover {
    let (span, name) = (token.span(), program.names.get_index_of(&token.text()));
    let declaration =
        program.assignments().filter(|(target, _)| Some(*target) == name).map(|(_, span)| span).min();
    let shown = program.source.excerpt(span, 40);
    let mut lines = vec![Text::prose(&match (declaration, program.purpose) {
        (Some(first), _) => {
            format!("`{shown}` holds an integer. It is first assigned on line {}.", program.line(first))
        }
        (None, Purpose::Triple { .. }) => {
            format!("`{shown}` is never assigned: it stands for any integer that the precondition allows.")
        }
        (None, Purpose::Compute { .. }) => format!("`{shown}` is never assigned."),
    })];
    let doubtful = uninitialized::doubtful_reads(program).unwrap_or_default();
    if declaration.is_some() && doubtful.iter().any(|(place, _)| program.expressions[*place].span == span) {
        lines.push("It may have no value yet here.".into());
    }
    Hover { span, lines, declaration }
}

fn meaning(token: Node<'_>) -> Option<&'static str> {
    Some(match token.kind() {
        "skipping" => "`skip` does nothing.",
        "if" | "then" | "else" => "`if C then A else B` runs `A` if `C` is true, and otherwise `B`.",
        "while" => "`while C S` runs `S` for as long as `C` is true.",
        "for" => "`for (A ; C ; B) S` means `A ; while C {S ; B}`.",
        "do" | "until" => "`do S until C` means `S ; while not C S`.",
        "invariant" => "A condition that holds before every test of the loop. Only a proof looks at it.",
        "and" | "or" => "Both sides are always evaluated.",
        "/" => "Integer division, toward zero: `-7 / 2` is `-3`.",
        "^" => "A power, in assertions only. It is unspecified for a negative exponent.",
        "!" => "Factorial, in assertions only. It is unspecified for a negative number.",
        "zero?" => "`zero?(a)` is true if `a` is 0.",
        "even?" => "`even?(a)` is true if `a` is a multiple of 2.",
        _ => return None,
    })
}
