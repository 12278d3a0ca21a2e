//! The grammar of `oo`, with messages for the usual mistakes about classes.

use semlab_base::Diagnostic;
use semlab_base::editor::Highlight;
use semlab_syntax::{Grammar, Mistake, Node};

use super::describe::KEYWORDS;
use crate::syntax;

const NAME_FOLLOWS: &[&str] = &["let", "letrec", "set", "class", "field", "method", "(", ","];

pub static GRAMMAR: Grammar = Grammar {
    parser: semlab_syntax::parser!(tree_sitter_oo),
    expectations: &[
        ("not", "an expression"),
        ("and", "an operator"),
        ("extends", "`extends`"),
        ("field", "`field`"),
        ("method", "`method`"),
        ("class", "`class`"),
        ("main", "`main`"),
        ("quoted_word", "a name"),
        ("(", "`(`"),
        ("=", "`=`"),
    ],
    advise,
    highlight,
    ..syntax::GRAMMAR
};

fn advise(mistake: &Mistake<'_>) -> Option<Diagnostic> {
    let advice = |message: &str, hint: &str| Some(mistake.error(message).hint(hint));
    let is_closed = mistake.open.is_empty();
    match (mistake.back(2).as_str(), mistake.back(1).as_str(), mistake.found.as_str()) {
        ("class", name, _) if mistake.accepts("extends") => {
            advice("Every class names its parent.", &format!("Write `class {name} extends object`."))
        }
        ("extends", _, "{" | ":") => {
            advice("A class has no braces or colon.", "Its fields and methods simply follow it.")
        }
        (_, _, "") if is_closed && mistake.accepts("main") && !mistake.before.is_empty() => advice(
            "The classes are not followed by `main`.",
            "End the program with `main` and an expression.",
        ),
        (_, _, "field") if is_closed && mistake.accepts("method") => {
            advice("A field cannot follow a method.", "Move it up: a class lists its fields first.")
        }
        (_, _, "=") if mistake.accepts("field") => {
            advice("A field takes no initial value.", "Set it in `method initialize()`.")
        }
        (_, _, "," | ";") if mistake.accepts("field") => {
            advice("Nothing separates fields.", "Write `field` before each: `field x field y`.")
        }
        (_, _, "class" | "method" | "field" | "main") if is_closed && mistake.accepts("end") => {
            advice("The main expression must come last.", "Put every class before `main`.")
        }
        (_, "self" | "super", ".") | (_, _, ".")
            if !mistake.back(1).starts_with(|first: char| first.is_ascii_digit()) =>
        {
            advice(
                "There is no dot.",
                "Call a method with `send o m(…)` or `super m(…)`; name a field by itself.",
            )
        }
        ("new", class, _) if mistake.accepts("(") => {
            advice("`new` needs brackets after the class.", &format!("Write `new {class}()`."))
        }
        (_, "super", "(") => advice("`super` needs the name of a method.", "Write `super initialize(…)`."),
        _ if mistake.accepts("(") && !mistake.accepts("quoted_word") && sent_without_arguments(mistake) => {
            advice(
                "A message needs brackets after the method, even without arguments.",
                "Write `send o m()`.",
            )
        }
        _ if mistake.accepts("quoted_word")
            && !mistake.accepts("not")
            && mistake.back(1) == ")"
            && awaits_method(mistake) =>
        {
            advice(
                "This `send` names no method after its receiver.",
                "The receiver comes first: `send o m(…)`.",
            )
        }
        (_, _, found)
            if KEYWORDS.contains(&found)
                && mistake.accepts("quoted_word")
                && !mistake.accepts("not")
                && NAME_FOLLOWS.contains(&mistake.back(1).as_str()) =>
        {
            advice(&format!("`{found}` is a keyword, so it cannot be a name."), "Choose another name.")
        }
        _ => syntax::advice::advise(mistake),
    }
}

fn sent_without_arguments(mistake: &Mistake<'_>) -> bool {
    mistake.back(2) == "super" || awaits_method(mistake)
}

/// Whether a `send` is among the last few tokens of the same method.
fn awaits_method(mistake: &Mistake<'_>) -> bool {
    let recent = mistake.before.iter().rev().take(12);
    recent
        .take_while(|token| !matches!(token.kind(), "method" | "main" | ";" | "in"))
        .any(|token| token.kind() == "send")
}

fn highlight(token: Node<'_>) -> Option<Highlight> {
    let parent = token.parent()?;
    let holder = parent.parent().map_or("", Node::kind);
    match (parent.kind(), parent.role()) {
        _ if matches!(token.kind(), "self" | "this") => Some(Highlight::Keyword),
        ("identifier", Some("class" | "parent")) => Some(Highlight::Type),
        ("identifier", Some("method")) if holder == "method_declaration" => Some(Highlight::Definition),
        ("identifier", _) if holder.contains("type") => Some(Highlight::Type),
        ("list_type", _) if token.kind() == "list'" => Some(Highlight::Type),
        _ => syntax::highlight(token),
    }
}
