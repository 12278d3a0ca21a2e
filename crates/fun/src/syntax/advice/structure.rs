//! Missing and misplaced brackets, separators and keywords, and faulty units.

use semlab_base::{Diagnostic, words};
use semlab_syntax::{Mistake, Node};

use super::foreign::sign_at;
use super::{before_opener, error_at, follows_operand, is_name, opener, token};
use crate::ast::Operator;
use crate::syntax::{GRAMMAR, unit_names};

/// Words that start an expression but cannot be an argument without brackets.
const OPEN_FORMS: &[&str] = &[
    "let", "let*", "letrec", "proc", "if", "set", "while", "for", "try", "throw", "spawn", "acquire",
    "release", "not",
];

pub fn unit(mistake: &Mistake<'_>) -> Option<Diagnostic> {
    let found = &mistake.found;
    if sign_at(mistake).1 == ":" && follows_operand(mistake) {
        let is_unit =
            unit_names::meant_by(mistake.rest().split([':', ' ', ')']).find(|word| !word.is_empty())?);
        return is_unit.map(|unit| {
            mistake
                .error("A unit can only follow a number.")
                .hint(format!("Multiply instead, as in `x * 1 : {unit}`."))
        });
    }
    if mistake.back(1) == "^" || (mistake.back(1) == "-" && mistake.back(2) == "^") {
        return Some(
            mistake.error("The exponent of a unit is a whole number, such as `2` or `-1`, without brackets."),
        );
    }
    if !mistake.accepts("meter") || follows_operand(mistake) || !is_name(found) {
        return None;
    }
    Some(mistake.error(format!("`{found}` is not a unit.")).hint(match unit_names::meant_by(found) {
        Some(unit) => format!("Write `{unit}`: units are singular and spelled out."),
        None => unit_names::listed(),
    }))
}

/// After a word that takes brackets.
pub fn missing_bracket(mistake: &Mistake<'_>) -> Option<Diagnostic> {
    let last = token(mistake, 1)?;
    let word = last.kind();
    let is_primitive =
        Operator::spelled(word).is_some() && !mistake.accepts("not") && !mistake.accepts("need");
    Some(match word {
        "proc" => error_at(last.span(), "The parameters of a `proc` go in brackets.")
            .hint("Write `proc(x, y) ...`, or `proc() ...` for none. To name it, `let f = proc(x) ...`."),
        _ if is_primitive => error_at(last.span(), format!("`{word}` needs its arguments in brackets."))
            .hint(format!("Write `{word}(...)`. To pass it as a value, wrap it in a `proc`.")),
        _ => return None,
    })
}

pub fn lone_equals(mistake: &Mistake<'_>) -> Option<Diagnostic> {
    let found = mistake.found.as_str();
    if !matches!(found, "=" | ":=") || !follows_operand(mistake) {
        return None;
    }
    let name = token(mistake, 1).filter(|last| is_name(&last.text()));
    let earlier = mistake.back(2);
    let side_by_side = ends_operand(&earlier);
    let starts_part = matches!(earlier.as_str(), "" | "{" | ";" | "in" | "then" | "else" | "do");
    let Some(name) =
        name.filter(|_| opener(mistake) != "if" && (side_by_side || starts_part || found == ":="))
    else {
        return Some(
            mistake.error(format!("`{found}` does not compare.")).hint("To compare, write `==` or `equals`."),
        );
    };
    let text = words::shortened(&name.text(), 30);
    Some(if matches!(earlier.as_str(), "var" | "val" | "const" | "int" | "integer" | "def" | "Let") {
        error_at(token(mistake, 2)?.span(), "A name is declared with `let`.")
            .hint(format!("Write `let {text} = ... in ...`."))
    } else if side_by_side
        && opener(mistake).starts_with("let")
        && (earlier != ")" || is_new_line(mistake, name))
    {
        error_at(name.span(), format!("A `,` is missing before the binding of `{text}`."))
    } else {
        error_at(name.span().to(mistake.span), "An assignment starts with `set`.").hint(format!(
            "Write `set {text} = ...` to assign, `let {text} = ... in ...` to declare, or `==` to compare."
        ))
    })
}

/// Whether `last` is the first token of its line.
fn is_new_line(mistake: &Mistake<'_>, last: Node<'_>) -> bool {
    let line = |token: Node<'_>| mistake.source.line(token.span().start);
    token(mistake, 2).is_some_and(|earlier| line(earlier) < line(last))
}

pub fn separator(mistake: &Mistake<'_>) -> Option<Diagnostic> {
    let last = token(mistake, 1)?;
    let (found, around) = (mistake.found.as_str(), opener(mistake));
    let in_loop_header = around == "(" && before_opener(mistake) == "for";
    let after_semicolon = mistake.rest().trim_start_matches([';', ' ']).to_owned();
    let before_partner =
        mistake.open.last().filter(|(_, partner)| after_semicolon.split(' ').next() == Some(partner));
    Some(match (last.kind(), found) {
        (_, "," | ")" | ";") if in_loop_header => mistake
            .error("The header of this `for` has three parts, with `;` between them.")
            .hint("Write `for(set i = 0 ; i < n ; set i = i + 1) ...`."),
        (";", "}") => error_at(last.span(), "A `;` goes between the parts of a block, not after the last.")
            .hint("Remove it. The last part gives the block its value."),
        (",", ")" | "in") => {
            error_at(last.span(), format!("Nothing follows this `,` before `{found}`.")).hint("Remove it.")
        }
        ("{", "}") | ("(", ")") if mistake.accepts("not") => {
            error_at(last.span().to(mistake.span), format!("`{}{found}` is not an expression.", last.kind()))
                .hint("Everything has a value; write `0` where none matters.")
        }
        _ if !follows_operand(mistake) => return None,
        (_, ";") if before_partner.is_some() => {
            mistake.error(format!("No `;` goes before `{}`.", before_partner?.1)).hint("Remove it.")
        }
        (_, ";") if after_semicolon.is_empty() && around.is_empty() => {
            mistake.error("A program does not end with `;`.").hint("Remove it.")
        }
        (_, ";") if around.starts_with("let") => mistake
            .error("A `;` does not end a binding.")
            .label(mistake.open.last()?.0.span(), "this still needs its `in`")
            .hint("Write `,` before another binding, or `in` before the body."),
        (_, ";") if around == "then" && !after_semicolon.contains("else") => return None,
        (_, ";") => mistake
            .error("A `;` only separates the parts of a block.")
            .hint("Put braces around the sequence: `{a ; b}`."),
        (_, ",") if around == "{" => mistake.error("The parts of a block are separated by `;`, not `,`."),
        (_, ",") if around == "(" => mistake
            .error("Brackets hold one expression: there are no tuples.")
            .hint("For several values, write `list(1, 2)`."),
        (_, "do") if !mistake.accepts("do") && mistake.accepts("not") => {
            mistake.error("A `while` has no `do`.").hint("Write `while i < n { ... }`.")
        }
        _ if !OPEN_FORMS.contains(&found) => return None,
        _ if around == "{" => mistake.error(format!("A `;` is missing before this `{found}`.")),
        _ if matches!(around, "" | "(") => mistake
            .error(format!("`{found}` cannot directly follow another expression."))
            .hint(format!("For an argument write `f({found} ...)`; for a sequence, `{{a ; b}}`.")),
        _ => return None,
    })
}

/// A form that is left unfinished is reported at its first word.
pub fn missing_partner(mistake: &Mistake<'_>) -> Option<Diagnostic> {
    let &(waiting, partner) = mistake.open.last().filter(|(_, partner)| !matches!(*partner, ")" | "}"))?;
    let found = mistake.found.as_str();
    let ends_it = matches!(found, "" | "," | ";")
        || OPEN_FORMS.contains(&found)
        || GRAMMAR.pairs.iter().any(|(_, closer)| *closer == found);
    if !ends_it || !mistake.accepts(partner) {
        return None;
    }
    if found == "then"
        && let Some(word) = mistake
            .before
            .iter()
            .rev()
            .take(20)
            .find(|token| matches!(token.text().as_str(), "elif" | "elsif" | "elseif"))
    {
        return Some(error_at(word.span(), format!("`{}` is written `else if`.", word.text())));
    }
    let head = first_word(mistake, waiting)?;
    let (place, span) = match line_that_was_meant_anew(mistake, head) {
        Some(first) if partner == "in" => ("before", first.span()),
        _ => (if found.is_empty() { "after" } else { "before" }, mistake.span),
    };
    let error = error_at(head.span(), format!("This `{}` has no `{partner}`.", head.kind()))
        .label(span, format!("expected `{partner}` {place} this"));
    Some(error.hint(match partner {
        "in" => "The bindings are followed by `in` and the expression that uses them: `let x = 1 in x + 1`.",
        "then" => "Write `if test then a else b`.",
        "else" => "An `if` gives a value, so it needs both branches. Write `else 0` where the value does not matter.",
        "catch" => "Write `try ... catch proc(e) ...`.",
        _ => "Write `for i := 1 to 10 do ...`.",
    }))
}

/// A new line that starts with a name goes on the line before it, as an argument. Where it is
/// indented no further than `head`, it was more likely meant as the next part of the form.
fn line_that_was_meant_anew<'t>(mistake: &Mistake<'t>, head: Node<'t>) -> Option<Node<'t>> {
    let source = mistake.source;
    let column = source.position(head.span().start).column;
    let after_head = mistake.before.partition_point(|token| token.span().start < head.span().start);
    let pair = mistake.before[after_head..].windows(2).find(|pair| {
        source.line(pair[0].span().start) < source.line(pair[1].span().start)
            && ends_operand(&pair[0].text())
            && is_name(&pair[1].text())
            && source.position(pair[1].span().start).column <= column
    });
    pair.map(|pair| pair[1])
}

fn ends_operand(text: &str) -> bool {
    is_name(text)
        || text.starts_with(|first: char| first.is_ascii_digit())
        || matches!(text, ")" | "}" | "true" | "false" | "emptylist")
}

/// The `if` of a `then`, or the `for` of a `:=` or a `to`.
fn first_word<'t>(mistake: &Mistake<'t>, waiting: Node<'t>) -> Option<Node<'t>> {
    let index = mistake.before.partition_point(|token| token.span().start < waiting.span().start);
    let earlier = &mistake.before[..index];
    match waiting.kind() {
        "then" | "to" => first_word(mistake, GRAMMAR.still_open(earlier).pop()?.0),
        ":=" => earlier.iter().nth_back(1).copied(),
        _ => Some(waiting),
    }
}
