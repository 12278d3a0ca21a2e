//! Messages for the usual syntax mistakes, most of which are habits from GNU bc and C.

use semlab_base::Diagnostic;
use semlab_syntax::Mistake;

use crate::describe::KEYWORDS;

pub fn advise(mistake: &Mistake<'_>) -> Option<Diagnostic> {
    let (found, previous, rest) = (mistake.found.as_str(), mistake.back(1), mistake.rest());
    let advice = |message: &str, hint: &str| Some(mistake.error(message).hint(hint));
    let in_declaration = mistake.accepts(",") && !mistake.accepts("||") && !mistake.accepts(")");
    let starts_item = found.starts_with(|first: char| first.is_alphanumeric() || "'{".contains(first));
    match (previous.as_str(), found) {
        _ if rest.starts_with('#')
            || rest.starts_with("//")
            || (previous == "/" && rest.starts_with(['*', '/']))
            || rest.starts_with("/*") =>
        {
            advice(
                "This is not how a comment starts here.",
                "A comment runs from `---` to the end of the line.",
            )
        }
        (_, ".") => advice("There are no decimal numbers, only exact fractions.", "Write 2.5 as `5/2`."),
        (_, "\"" | "“" | "”") => advice("There are no strings.", "`print` takes numbers only."),
        (_, "[") => advice("There are no arrays.", "Use separate variables, or recursion."),
        ("auto", _) => advice("There is no `auto`.", "Declare a local variable with `var`."),
        (";", "else") => advice("No `;` comes before `else`.", "Remove the `;`, which ends the `if`."),
        (_, "else") => {
            advice("This `else` has no `if` before it.", "Put a branch of several items in braces.")
        }
        ("print" | "return" | "read" | "if" | "while" | "for", _) if found != "(" => {
            let example = if previous == "read" { "read()".to_owned() } else { format!("{previous} (...)") };
            advice(&format!("`{previous}` needs brackets after it."), &format!("Write `{example}`."))
        }
        ("{", "}") => advice("A block needs at least one item.", "For a body that does nothing, write `0`."),
        ("(", ")") if mistake.back(2) == "return" => advice("`return` needs a value.", "Write `return(0)`."),
        (_, "=") if in_declaration => advice(
            "A `var` only declares; it takes no initial value.",
            &format!("Write `var {previous} ; {previous} = ...`."),
        ),
        (_, "=") if mistake.accepts("==") => {
            advice("Only a variable can be assigned.", "To compare, write `==`.")
        }
        (_, "var" | "define") if mistake.accepts("halt") => advice(
            &format!("A `{found}` stands only in a block or at the top of the program."),
            "Put braces around it, or move it before this.",
        ),
        _ if KEYWORDS.contains(&found) && mistake.accepts("quoted_word") && !mistake.accepts("halt") => {
            advice(&format!("`{found}` is a keyword, so it cannot be a name."), "Choose another name.")
        }
        _ if starts_item
            && mistake.accepts(";")
            && mistake.open.last().is_none_or(|(_, partner)| *partner == "}") =>
        {
            let error = mistake.error(format!("A `;` is missing before `{found}`."));
            let hint = "`;` separates items, also after a closing brace; a new line does not.";
            Some(error.label(mistake.before.last()?.span(), "expected `;` after this").hint(hint))
        }
        _ => None,
    }
}
