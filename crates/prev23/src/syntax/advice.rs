//! Messages for the syntax mistakes that people bring to PREV'23 from other languages.

use semlab_base::{Diagnostic, ErrorKind};
use semlab_syntax::Mistake;

use super::lexical;
use crate::describe::KEYWORDS;

const COMPARISONS: [&str; 6] = ["==", "!=", "<", ">", "<=", ">="];
const GROUP_KEYWORDS: [&str; 3] = ["typ", "var", "fun"];

pub fn advise(mistake: &Mistake<'_>) -> Option<Diagnostic> {
    [lexical::advise, foreign_habit, separator, declaration, misplaced]
        .iter()
        .find_map(|advise| advise(mistake))
}

/// An error at the last token that was fine.
fn at_previous(mistake: &Mistake<'_>, message: &str) -> Option<Diagnostic> {
    Some(Diagnostic::new(ErrorKind::Syntax, mistake.before.last()?.span(), message))
}

fn innermost_partner(mistake: &Mistake<'_>) -> &'static str {
    mistake.open.last().map_or("", |(_, partner)| partner)
}

fn foreign_habit(mistake: &Mistake<'_>) -> Option<Diagnostic> {
    let previous = mistake.back(1);
    let rest = mistake.rest();
    let (message, hint) = match (previous.as_str(), mistake.found.as_str()) {
        ("return", _) => ("PREV'23 has no `return`.", "A function's value is that of its last statement."),
        ("for", _) => ("PREV'23 has no `for` loop.", "Use `while ... do ...`."),
        ("&", "&") => ("PREV'23 has no `&&`.", "Write `&`. It evaluates both sides."),
        ("|", "|") => ("PREV'23 has no `||`.", "Write `|`. It evaluates both sides."),
        ("/", "/" | "*") => {
            ("This is not how a comment starts.", "A comment runs from `#` to the end of the line.")
        }
        (_, "/") if rest.starts_with("//") || rest.starts_with("/*") => {
            ("This is not how a comment starts.", "A comment runs from `#` to the end of the line.")
        }
        ("-", ">") => ("PREV'23 has no `->`.", "Reach a component through a pointer with `p^.name`."),
        ("+" | "-" | "*" | "/" | "%", "=") => ("PREV'23 has no compound assignment.", "Write `x = x + 1`."),
        ("+", _) | ("-", _) if mistake.back(2) == previous => {
            ("PREV'23 has no `++` or `--`.", "Write `x = x + 1`.")
        }
        (_, ":") if rest.starts_with(":=") => ("PREV'23 has no `:=`.", "Assign with `=`."),
        ("<", ">") => ("PREV'23 has no `<>`.", "Write `!=`."),
        ("<" | ">" | "=", "=") if !mistake.accepts("int") => {
            ("These two signs do not make one operator.", "Write `<=`, `>=` or `==` without a space.")
        }
        (_, "&" | "*") if mistake.accepts("new") || mistake.accepts("int") => (
            "An operand or a type is missing before this sign.",
            "The pointer sign is `^`: `^int` is a type, `^x` an address, and `p^` follows a pointer.",
        ),
        _ => return None,
    };
    match previous.as_str() {
        "return" | "for" => Some(at_previous(mistake, message)?.hint(hint)),
        _ => Some(mistake.error(message).hint(hint)),
    }
}

fn separator(mistake: &Mistake<'_>) -> Option<Diagnostic> {
    let (previous, found) = (mistake.back(1), mistake.found.as_str());
    let partner = innermost_partner(mistake);
    let between_groups = matches!(partner, "" | "in");
    let can_end = mistake.accepts(";") || mistake.accepts("|");
    let starts_phrase = found.starts_with(|first: char| first.is_alphanumeric() || "_{".contains(first));
    Some(match (previous.as_str(), found) {
        (";", "}") if partner == "}" => {
            at_previous(mistake, "In a block, `;` separates statements, so none follows the last.")?
                .hint("Remove this `;`.")
        }
        (";", "else") => {
            at_previous(mistake, "This `;` ends the `if` before its `else`.")?.hint("Remove it.")
        }
        ("{", "}") if mistake.accepts("while") => {
            mistake.error("A block needs at least one statement.").hint("To do nothing, write `none`.")
        }
        ("{", "}") => mistake.error("A record needs at least one component."),
        (_, ";") if partner == "}" && mistake.accepts(",") => {
            mistake.error("The components of a record are separated by `,`.")
        }
        (",", ";" | ")" | "}") => at_previous(mistake, "Nothing follows this `,`.")?.hint("Remove it."),
        (",", "typ" | "var" | "fun") if between_groups => mistake
            .error(format!("`{found}` starts a new group, but the `,` continues the one before."))
            .hint(format!("Remove `{found}`, or end the group before it with `;`.")),
        (_, "in" | "typ" | "var" | "fun" | "") if between_groups && can_end => {
            at_previous(mistake, "A `;` must follow this, to end the group of declarations.")?
        }
        (_, "{") if matches!(partner, "then" | "do") && can_end => {
            mistake.error(format!("`{partner}` must follow the condition."))
        }
        (_, "{") if between_groups && mistake.accepts("=") && !mistake.accepts("|") => {
            mistake.error("`=` must stand between a function's result type and its body.")
        }
        _ if partner == "}" && can_end && starts_phrase && !is_continuation(found) && in_block(mistake) => {
            at_previous(mistake, "A `;` must follow this, to separate it from the next statement.")?
                .label(mistake.span, "the next statement starts here")
        }
        _ => return None,
    })
}

fn is_continuation(word: &str) -> bool {
    ["then", "else", "do", "in"].contains(&word) || GROUP_KEYWORDS.contains(&word)
}

/// Whether the innermost `{` opens a block; a record type goes on with a name and a `:`.
fn in_block(mistake: &Mistake<'_>) -> bool {
    let Some((opener, _)) = mistake.open.last() else { return false };
    let position = mistake.before.partition_point(|token| token.span().start < opener.span().start);
    mistake.before.get(position + 2).is_none_or(|token| token.kind() != ":")
}

fn declaration(mistake: &Mistake<'_>) -> Option<Diagnostic> {
    let found = mistake.found.as_str();
    let wants_name = mistake.accepts("identifier") && !mistake.accepts("new") && !mistake.accepts("int");
    let after_name = mistake.before.last().is_some_and(|token| token.kind() == "identifier");
    let in_expression = mistake.accepts("|");
    let in_variable_group = || {
        mistake
            .before
            .iter()
            .rev()
            .find(|token| GROUP_KEYWORDS.contains(&token.kind()))
            .map(|token| token.kind())
    };
    Some(match found {
        _ if wants_name && KEYWORDS.contains(&found) => mistake
            .error(format!("`{found}` is a reserved word, so it cannot be a name."))
            .hint("A declaration gives the name first, as in `x: int`."),
        "typ" | "var" | "fun" if mistake.accepts("while") => {
            let error = mistake
                .error("A declaration is not a statement.")
                .hint(format!("Put it in a `let`: `let {found} ...; in ...`."));
            // At the left margin it is more likely meant to be global.
            match mistake.open.last().filter(|_| mistake.source.position(mistake.span.start).column == 1) {
                Some((opener, "}")) => mistake
                    .error("A declaration starts here, but a block before it is not closed.")
                    .label(opener.span(), "this `{` has no `}`"),
                _ => error,
            }
        }
        _ if mistake.accepts("typ") && !found.is_empty() && !matches!(found, ")" | "}" | "]") => {
            let due =
                if innermost_partner(mistake) == "in" && mistake.back(1) == ";" { ", or `in`" } else { "" };
            mistake
                .error(format!("Expected `typ`, `var` or `fun`{due}, but found `{found}`."))
                .hint("Declarations of one group are joined by `,`, and a `;` ends the group.")
        }
        _ if after_name && !in_expression && mistake.accepts(":") => mistake
            .error(format!("`:` and a type must follow `{}`.", mistake.back(1)))
            .hint("Each name has its own type, as in `x: int, y: int`."),
        _ if after_name && mistake.back(2) == "typ" => {
            mistake.error("`=` must follow the name of a new type.")
        }
        _ if after_name && mistake.back(2) == "fun" => mistake
            .error("A list of parameters must follow a function's name.")
            .hint("Write `()` if there are none."),
        _ if mistake.back(1) == ")" && !in_expression && mistake.accepts(":") => mistake
            .error("`:` and the type of the result must follow the parameters.")
            .hint("Write `: void` if there is no result."),
        "=" if !in_expression && mistake.accepts(";") && in_variable_group() == Some("var") => mistake
            .error("A variable cannot be given a value where it is declared.")
            .hint("Assign to it in a statement."),
        "[" if !in_expression && mistake.accepts(",") => mistake
            .error("The length of an array stands before the type of its elements.")
            .hint("Write `[10]int`."),
        _ => return None,
    })
}

fn misplaced(mistake: &Mistake<'_>) -> Option<Diagnostic> {
    let found = mistake.found.as_str();
    let partner = innermost_partner(mistake);
    let after_expression = mistake.accepts("|");
    Some(match found {
        _ if COMPARISONS.contains(&found) && after_expression => {
            mistake.error("Comparisons do not chain.").hint("Join two with `&`, as in `a < b & b < c`.")
        }
        "=" if after_expression && matches!(partner, "then" | "do" | ")" | "]") => mistake
            .error("An assignment is a statement, so it cannot stand here.")
            .hint("To compare, write `==`."),
        "=" if after_expression => mistake.error("Assignments do not chain.").hint("Write two statements."),
        "{" | "if" | "while" | "let" if mistake.accepts("new") => mistake
            .error(format!("`{found}` starts a statement, but an expression must stand here."))
            .hint("Compute the value beforehand, in a variable or a function."),
        "else" if after_expression || mistake.back(1) == "}" => mistake
            .error("This `else` has no `if` before it.")
            .hint("Several statements after `then` need `{` and `}` around them."),
        "void" | "char" | "int" | "bool" if mistake.accepts("new") => {
            mistake.error(format!("`{found}` is a type, but an expression must stand here.")).hint(format!(
                "A cast is written `(e : {found})`, and a local variable `let var x: {found}; in ...`."
            ))
        }
        ":" if after_expression && partner != ")" => {
            mistake.error("A cast needs brackets of its own.").hint("Write `(e : type)`.")
        }
        _ if matches!(mistake.back(1).as_str(), "new" | "del") => {
            mistake.error(format!("`(` must follow `{}`.", mistake.back(1)))
        }
        _ => return None,
    })
}
