//! Messages for the syntax mistakes that beginners make, mostly habits from other languages.

use semlab_base::{Diagnostic, ErrorKind, words};
use semlab_syntax::{Mistake, Node};

use super::KEYWORDS;

pub fn advise(mistake: &Mistake<'_>) -> Option<Diagnostic> {
    foreign_sign(mistake)
        .or_else(|| misplaced_token(mistake))
        .or_else(|| misused_word(mistake))
        .or_else(|| unclosed_begin(mistake))
        .or_else(|| incomplete_head(mistake))
        .or_else(|| missing_semicolon(mistake))
}

fn foreign_sign(mistake: &Mistake<'_>) -> Option<Diagnostic> {
    let rest = mistake.rest();
    let starts = |signs: &[&str]| signs.iter().any(|sign| rest.starts_with(sign));
    let (message, hint) = if starts(&["!=", "≠"]) {
        ("This sign is not an operator here.", "Write `<>` for “is not equal to”.")
    } else if starts(&["!", "¬"]) {
        ("This sign is not an operator here.", "Negation is written `~`.")
    } else if starts(&["|", "∨"]) {
        ("This sign is not an operator here.", "Write `or`.")
    } else if starts(&["&", "∧"]) {
        ("The language has no Boolean “and”.", BOOLEAN_AND)
    } else if starts(&["%"]) {
        ("`%` is not an operator here.", "Write `mod`.")
    } else if starts(&["#", "//", "/*"]) || (starts(&["/", "*"]) && mistake.back(1) == "/") {
        ("This is not how a comment starts.", "A comment runs from `--` to the end of the line.")
    } else if starts(&["{"]) && !mistake.accepts("int") {
        ("Braces do not group commands.", "Use `begin ... end` or parentheses.")
    } else if starts(&["\"", "'"]) {
        ("The language has no strings.", "Its values are natural numbers, `tt` and `ff`.")
    } else if starts(&["."]) && last_kind(mistake) == "numeral" {
        ("Numbers are natural: they have no decimal point.", "`/` divides and rounds down.")
    } else {
        return None;
    };
    Some(mistake.error(message).hint(hint))
}

const BOOLEAN_AND: &str = "For “`a` and `b`”, write `~(~a or ~b)` or `if a then b else ff`.";

fn misplaced_token(mistake: &Mistake<'_>) -> Option<Diagnostic> {
    let previous = mistake.back(1);
    let awaited = mistake.open.last().map_or("", |(_, partner)| *partner);
    let after_operand = mistake.accepts("+");
    let (message, hint) = match mistake.found.as_str() {
        "" | "end" | ")" | "result" | "else" | "in" | "within" if previous == ";" => {
            let error = Diagnostic::new(
                ErrorKind::Syntax,
                mistake.before.last()?.span(),
                "Nothing follows this `;`.",
            );
            return Some(error.hint("`;` stands between two commands or declarations. Remove it."));
        }
        "-" if mistake.accepts("numeral") => {
            ("There are no negative numbers: `-` needs a number on each side.", "Numbers start at 0.")
        }
        "~" if mistake.accepts("numeral") => {
            ("`~` binds more loosely than the operator before it.", "Put the negation in parentheses.")
        }
        "==" if after_operand => ("`==` declares a second name for a variable.", "To compare, write `=`."),
        "=" | "<>" | "<" | "<=" | ">" | ">=" if after_operand => {
            ("Comparisons do not chain.", "Compare two numbers at a time.")
        }
        "and" if after_operand => ("`and` joins declarations; there is no Boolean `and`.", BOOLEAN_AND),
        "=" if mistake.accepts(":=") => ("A command is needed here, and `=` does not assign.", "Write `:=`."),
        ":=" if mistake.accepts("=") && !after_operand => {
            ("A declaration gives its value with `=`.", "`:=` assigns to a variable that exists already.")
        }
        ":=" if after_operand && last_kind(mistake) == "identifier" => (
            "An assignment is a command, and an expression is needed here.",
            "To compare, write `=`. To run a command for a value, write `begin x := 1 result x end`.",
        ),
        ";" if awaited == "else" && mistake.accepts("else") => (
            "`else` must come next: the branch after `then` is one command.",
            "Put several commands in parentheses, or write `else nil` to do nothing.",
        ),
        "" | "end" if awaited == "else" && mistake.accepts("else") => {
            let error = Diagnostic::new(
                ErrorKind::Syntax,
                mistake.open.last()?.0.span(),
                "This `then` has no `else`.",
            );
            return Some(error.hint("Every `if` has both branches. A command can end in `else nil`."));
        }
        "then" if awaited == "do" => ("The condition of a `while` is followed by `do`.", "Write `do`."),
        "do" if awaited == "then" => ("The condition of an `if` is followed by `then`.", "Write `then`."),
        _ => return None,
    };
    Some(mistake.error(message).hint(hint))
}

fn misused_word(mistake: &Mistake<'_>) -> Option<Diagnostic> {
    let previous = mistake.before.last();
    let found = mistake.found.as_str();
    let reserved = |word: &str, span| {
        Diagnostic::new(
            ErrorKind::Syntax,
            span,
            format!("`{word}` is a reserved word, so it cannot be a name."),
        )
        .hint(format!("Choose another name, such as `{word}1`."))
    };
    let binds = |sign: &str| sign.starts_with([':', '=']);
    let after_found = mistake.rest().chars().skip(found.chars().count()).collect::<String>();
    if KEYWORDS.contains(&found) && mistake.accepts("identifier") && binds(after_found.trim_start()) {
        return Some(reserved(found, mistake.span));
    }
    if let Some(word) = previous.filter(|token| KEYWORDS.contains(&token.text().as_str()))
        && binds(found)
    {
        return Some(reserved(&word.text(), word.span()));
    }
    if let Some(word) = previous.filter(|token| token.kind() == "identifier") {
        let text = word.text();
        let hint = match text.as_str() {
            "skip" => Some("The command that does nothing is `nil`.".to_owned()),
            "not" => Some("Negation is written `~`.".to_owned()),
            "for" | "repeat" => Some("The only loop is `while b do c`.".to_owned()),
            "return" => Some("A function's body is an expression: `begin c result e end`.".to_owned()),
            "letrec" => Some("Write `let rec`.".to_owned()),
            "fun" | "def" => Some("Write `function`.".to_owned()),
            _ if text.len() > 2 && found.starts_with(char::is_alphanumeric) && !KEYWORDS.contains(&found) => {
                words::near_miss(&text, KEYWORDS.iter().copied())
                    .map(|near| format!("Did you mean `{near}`?"))
            }
            _ => None,
        };
        if let Some(hint) = hint {
            let message = format!("`{text}` is not a keyword of this language.");
            return Some(Diagnostic::new(ErrorKind::Syntax, word.span(), message).hint(hint));
        }
    }
    if mistake.accepts("int") && found.starts_with(char::is_alphabetic) {
        return Some(mistake.error(format!("`{found}` is not a type.")).hint("Values are `int` or `bool`."));
    }
    let fitting = KEYWORDS.iter().copied().filter(|keyword| mistake.accepts(keyword));
    let near = words::near_miss(found, fitting).filter(|_| found.len() > 2 && !KEYWORDS.contains(&found))?;
    Some(mistake.error(format!("`{found}` cannot stand here.")).hint(format!("Did you mean `{near}`?")))
}

/// `end` is optional after `result`, so `begin` is no ordinary pair.
fn unclosed_begin(mistake: &Mistake<'_>) -> Option<Diagnostic> {
    let mut open: Vec<Node<'_>> = Vec::new();
    let mut results = 0;
    for (index, &token) in mistake.before.iter().enumerate() {
        let marks_parameter = || matches!(mistake.before[index.saturating_sub(1)].kind(), "(" | ",");
        match token.kind() {
            "begin" | "initial" => open.push(token),
            "result" if !marks_parameter() => results += usize::from(open.pop().is_some()),
            "end" if results > 0 => results -= 1,
            "end" => drop(open.pop()),
            ";" => results = 0,
            _ => {}
        }
    }
    let complete = mistake.accepts(";") || mistake.accepts("+");
    match (mistake.found.as_str(), open.last()) {
        ("end", None) if complete && results == 0 && mistake.open.is_empty() => Some(
            mistake.error("This `end` has no `begin` before it.").hint("`if` and `while` need no `end`."),
        ),
        ("" | ")", Some(opener))
            if complete && mistake.open.last().is_none_or(|(inner, _)| inner.span() < opener.span()) =>
        {
            let message = format!("This `{}` has no `end`.", opener.text());
            let place = if mistake.found.is_empty() { "after" } else { "before" };
            let error = Diagnostic::new(ErrorKind::Syntax, opener.span(), message);
            Some(error.label(mistake.span, format!("expected `end` {place} this")))
        }
        _ => None,
    }
}

/// Where one token must come, which the general list of expectations does not name.
fn incomplete_head(mistake: &Mistake<'_>) -> Option<Diagnostic> {
    let previous = mistake.back(1);
    if ["numeral", "while", "rec", "int", "+", ";"].iter().any(|kind| mistake.accepts(kind)) {
        return None;
    }
    if matches!(mistake.back(2).as_str(), "procedure" | "function" | "class") && mistake.accepts("(") {
        let error = mistake.error(format!("`{previous}` needs a list of parameters, even an empty one."));
        return Some(error.hint(format!("Write `{previous}()`.")));
    }
    let tokens =
        [("identifier", "a name"), (":=", "`:=`"), ("=", "`=`"), ("(", "`(`"), (",", "`,`"), (")", "`)`")];
    let mut fitting: Vec<&str> =
        tokens.iter().filter(|(kind, _)| mistake.accepts(kind)).map(|(_, phrase)| *phrase).collect();
    if fitting.is_empty() {
        fitting.extend(
            [("->", "`->`"), (":", "`:`")]
                .iter()
                .filter(|(kind, _)| mistake.accepts(kind))
                .map(|pair| pair.1),
        );
    }
    let found = match mistake.found.as_str() {
        "" => "the program ends here".to_owned(),
        found if found.is_ascii() => format!("found `{found}`"),
        _ => return None,
    };
    let expected = words::series(&fitting, "or");
    let error = mistake
        .error(format!("Expected {expected} after `{}`, but {found}.", words::shortened(&previous, 30)));
    let needs_value = fitting.contains(&"`=`") && !fitting.contains(&"`:=`");
    let error = if needs_value {
        error.hint("A declaration gives its name a value, as in `var x : int = 0`.")
    } else {
        error
    };
    (!fitting.is_empty()).then_some(error)
}

fn missing_semicolon(mistake: &Mistake<'_>) -> Option<Diagnostic> {
    let previous = mistake.before.last()?;
    let on_new_line = mistake.source.line(previous.span().start) < mistake.source.line(mistake.span.start);
    let continues = ["then", "else", "do", "in", "end", "within", "result"].contains(&mistake.found.as_str());
    let starts_item = mistake.found.starts_with(|first: char| first.is_ascii_alphabetic()) && !continues;
    let needs_in = mistake.open.last().is_some_and(|(_, partner)| *partner == "in");
    (on_new_line && starts_item && mistake.accepts(";") && !needs_in).then(|| {
        mistake
            .error(format!("A `;` is missing before `{}`.", mistake.found))
            .label(previous.span(), "put `;` after this")
    })
}

fn last_kind<'t>(mistake: &Mistake<'t>) -> &'t str {
    mistake.before.last().map_or("", |token| token.kind())
}
