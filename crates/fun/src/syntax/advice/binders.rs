//! Mistakes where a name is introduced or assigned.

use semlab_base::{Diagnostic, words};
use semlab_syntax::Mistake;

use super::{before_opener, error_at, follows_operand, is_attached, is_keyword, is_name, opener, token};

const TYPES: &str = "The types are `integer`, `bool`, `nothing`, `lock`, `list(T)` and `(A * B -> C)`.";

fn expects_name(mistake: &Mistake<'_>) -> bool {
    mistake.accepts("need") && !mistake.accepts("true")
}

fn in_parameters(mistake: &Mistake<'_>) -> bool {
    opener(mistake) == "(" && before_opener(mistake) == "proc"
}

pub fn keyword_as_name(mistake: &Mistake<'_>) -> Option<Diagnostic> {
    let ends_name = |text: &str| text.starts_with(['=', ',', ')']) || text.starts_with(":=");
    let (word, span) = match mistake.back(1) {
        // These two also start a type, so the parser stops only after them.
        word if matches!(word.as_str(), "list" | "lock")
            && ends_name(&mistake.found)
            && mistake.back(2) != "->"
            && (in_parameters(mistake) || mistake.found == "=") =>
        {
            (word, token(mistake, 1)?.span())
        }
        _ if is_keyword(&mistake.found) && expects_name(mistake) => {
            let rest = mistake.rest();
            rest.strip_prefix(&mistake.found).filter(|after| ends_name(after.trim_start()))?;
            (mistake.found.clone(), mistake.span)
        }
        _ => return None,
    };
    let hint = format!("Choose another, such as `'{}`.", word.trim_end_matches(['?', '*']));
    Some(error_at(span, format!("`{word}` is a keyword, so it cannot be a name.")).hint(hint))
}

/// Something else stands where the name of a `let`, `set`, `for` or parameter should end.
pub fn after_bound_name(mistake: &Mistake<'_>) -> Option<Diagnostic> {
    let last = token(mistake, 1).filter(|last| is_name(&last.text()) && !follows_operand(mistake))?;
    let (name, found) = (words::shortened(&last.text(), 30), mistake.found.as_str());
    let parameter = in_parameters(mistake);
    if mistake.accepts(":=") {
        return Some(
            mistake
                .error("The counter of a `for` is followed by `:=`.")
                .hint(format!("Write `for {name} := 1 to 10 do ...`.")),
        );
    }
    if !parameter && !mistake.accepts("=") {
        return None;
    }
    let assigned = mistake.back(2) == "set";
    let another_name = is_name(found) && !assigned;
    Some(match (name.as_str(), found) {
        (_, "==" | ":=" | "equals") if !parameter => {
            mistake.error(format!("`{name}` is given its value with `=`, not `{found}`."))
        }
        (_, "-" | "?" | "!" | "'") if is_attached(mistake) => {
            mistake.error(format!("A name cannot contain `{found}`.")).hint("Use letters, digits and `_`.")
        }
        (_, ":") if !assigned => mistake
            .error("A type is written before its name, without `:`.")
            .hint(format!("Write `integer {name}`. {TYPES}")),
        ("rec", _) if another_name && !parameter => error_at(last.span(), "`letrec` is one word."),
        ("int" | "Int" | "Integer" | "boolean" | "Bool" | "void" | "string" | "float", _) if another_name => {
            error_at(last.span(), format!("`{name}` cannot be written as a type.")).hint(TYPES)
        }
        ("ref" | "var" | "val" | "byref" | "lazy" | "result", _) if another_name && parameter => {
            error_at(last.span(), format!("`{name}` is not a passing mode."))
                .hint("The modes are `value`, `reference`, `name`, `need` and `value-result`.")
        }
        _ if another_name && parameter => {
            mistake.error(format!("A `,` is missing between `{name}` and `{found}`."))
        }
        _ if !parameter && !assigned && (found == "(" || another_name) => mistake
            .error(format!("A `let` binds a plain name, so `{name}` cannot have parameters here."))
            .hint(format!("Write `{name} = proc(x) ...`.")),
        _ => return None,
    })
}

pub fn missing_name(mistake: &Mistake<'_>) -> Option<Diagnostic> {
    let last = token(mistake, 1).filter(|_| expects_name(mistake))?;
    let found = mistake.found.as_str();
    // A type or a mode may itself be the name.
    if is_name(&last.text()) || (last.kind() == "," && matches!(found, "in" | ")")) {
        return None;
    }
    let instead =
        if found.is_empty() { "the program ends here".to_owned() } else { format!("found `{found}`") };
    let error = mistake.error(format!("Expected a name after `{}`, but {instead}.", last.text()));
    Some(if found.starts_with(|first: char| first.is_ascii_digit()) {
        error.hint("A name starts with a letter.")
    } else {
        error
    })
}
