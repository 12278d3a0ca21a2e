//! Messages for the syntax mistakes that beginners make in `imp`.

use semlab_base::{Diagnostic, ErrorKind, Span, words};
use semlab_syntax::{Mistake, Node};

use super::is_name;
use crate::describe::KEYWORDS;

const COMPARISONS: [&str; 7] = ["equals", "==", "!=", "<", "<=", ">", ">="];

/// Signs of other languages, each with what is wrong and what to write. The first that fits wins.
const FOREIGN_SIGNS: &[(&[&str], &str, &str)] = &[
    (&[":=", "<-"], "Assignment is written `=`.", "For example, `x = 1`."),
    (
        &["++", "--", "+=", "-=", "*=", "/="],
        "There is no short form of assignment.",
        "Write it out, as in `x = x + 1`.",
    ),
    (
        &["//", "/*", "#"],
        "This does not start a comment.",
        "A comment starts with `---` and runs to the end of the line.",
    ),
    (&["&&", "&", "/\\", "∧"], "Conjunction is a word here.", "Write `and`."),
    (
        &["==>", "=>", "->", "⇒", "⟹"],
        "There is no such arrow.",
        "For “at least”, write `>=`; for “a implies b”, `not a or b`.",
    ),
    (&["||", "\\/", "∨"], "Disjunction is a word here.", "Write `or`."),
    (&["<>", "=/=", "~=", "≠"], "This is not the sign for “differs from”.", "Write `!=`."),
    (&["=<"], "The signs are the wrong way round.", "Write `<=`."),
    (&["**"], "There is no `**`.", "Multiply; in an assertion, a power is written `x ^ n`."),
    (&["%"], "There is no remainder operator.", "Write `a - a / b * b`, or test `even?(a)`."),
    (
        &["\""],
        "There are no strings: every value is an integer.",
        "A program's result is its last expression.",
    ),
    (&["["], "There are no arrays: every name holds one integer.", "To group, use round brackets."),
];

pub fn advise(mistake: &Mistake<'_>) -> Option<Diagnostic> {
    foreign_sign(mistake)
        .or_else(|| foreign_word(mistake))
        .or_else(|| misplaced_semicolon(mistake))
        .or_else(|| unfinished_statement(mistake))
        .or_else(|| keyword_as_name(mistake))
        .or_else(|| open_bracket(mistake))
        .or_else(|| mixed_sorts(mistake))
        .or_else(|| misshapen_assignment(mistake))
        .or_else(|| misshapen_whole(mistake))
}

fn at(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(ErrorKind::Syntax, span, message)
}

fn token_back<'t>(mistake: &Mistake<'t>, steps: usize) -> Option<Node<'t>> {
    mistake.before.iter().nth_back(steps - 1).copied()
}

fn foreign_sign(mistake: &Mistake<'_>) -> Option<Diagnostic> {
    // The parser may have taken the first characters of the sign as tokens of its own.
    let is_decrement = mistake.back(1) == "-" && mistake.back(2) == "-";
    let place = token_back(mistake, 1).filter(|_| is_decrement).map_or(mistake.span, Node::span).start;
    FOREIGN_SIGNS.iter().find_map(|(signs, message, hint)| {
        let spans = signs.iter().flat_map(|sign| {
            let length = sign.chars().count() as u32;
            let starts = place.saturating_sub(length - 1)..=place;
            starts
                .map(move |start| Span::new(start, start + length))
                .filter(|span| mistake.source.text(*span) == **sign)
        });
        spans
            .min_by_key(|span| (span.start, std::cmp::Reverse(span.end)))
            .map(|span| at(span, *message).hint(*hint))
    })
}

fn foreign_word(mistake: &Mistake<'_>) -> Option<Diagnostic> {
    let found = mistake.found.as_str();
    let earlier = token_back(mistake, 1).filter(is_name).map(|token| (token.text(), token.span()));
    for (word, span) in earlier.into_iter().chain([(found.to_owned(), mistake.span)]) {
        let lower = word.to_lowercase();
        let (message, hint) = match word.as_str() {
            "int" | "var" | "let" | "set" => {
                ("Names are not declared.".to_owned(), "An assignment such as `x = 1` creates its name.")
            }
            "print" | "return" | "write" | "output" => {
                (format!("There is no `{word}`."), "A program's result is the expression that it ends with.")
            }
            "begin" | "end" | "fi" | "od" | "done" | "endif" | "endwhile" => {
                (format!("There is no `{word}`."), "Group statements with `{` and `}`.")
            }
            "elif" | "elsif" | "elseif" => (format!("There is no `{word}`."), "Write `else if`."),
            "mod" => {
                ("There is no remainder operator.".to_owned(), "Write `a - a / b * b`, or test `even?(a)`.")
            }
            "zero" | "even" => {
                (format!("This test is spelled `{word}?`."), "The question mark is part of its name.")
            }
            "odd" => ("There is no `odd`.".to_owned(), "Write `not even?(x)`."),
            "break" | "continue" => {
                (format!("There is no `{word}`."), "A loop ends only when its test says so.")
            }
            "forall" | "exists" => (
                "Assertions have no quantifiers.".to_owned(),
                "A name that no statement assigns stands for any integer.",
            ),
            _ if lower != word && KEYWORDS.contains(&lower.as_str()) => (
                format!("`{word}` is read as a name, not as `{lower}`."),
                "Keywords are written in lower case.",
            ),
            _ => continue,
        };
        return Some(at(span, message).hint(hint));
    }
    match found {
        "." if token_back(mistake, 1)?.kind() == "digits" => {
            Some(mistake.error("Numbers are integers: there are no fractions."))
        }
        "!" | "¬" | "~" if mistake.accepts("not") => {
            Some(mistake.error("Negation is a word here.").hint("Write `not`."))
        }
        "(" if !mistake.accepts("(") => token_back(mistake, 1).filter(is_name).map(no_functions),
        _ => None,
    }
}

fn misplaced_semicolon(mistake: &Mistake<'_>) -> Option<Diagnostic> {
    let (found, previous) = (mistake.found.as_str(), token_back(mistake, 1)?);
    if found == ";" {
        let rest = mistake.rest();
        let next = rest.trim_start_matches([';', ' ']);
        if let Some(word) =
            ["else", "until"].into_iter().find(|word| next.starts_with(word) && mistake.accepts(word))
        {
            return Some(mistake.error(format!("No `;` comes before `{word}`.")).hint("Remove it."));
        }
        if next.is_empty() && mistake.accepts("end") {
            return Some(mistake.error("Nothing comes after the end, not even `;`.").hint("Remove it."));
        }
    }
    match (previous.kind(), found) {
        (";", "}" | ")") if mistake.open.last()?.1 == found => Some(
            at(previous.span(), "A `;` stands between two statements, not after the last.")
                .hint("Remove it."),
        ),
        ("{", "}") => Some(at(previous.span().to(mistake.span), "Braces cannot be empty.").hint(
            "For a block that does nothing, write `skip`; for an assertion that says nothing, `{true}`.",
        )),
        _ => None,
    }
}

fn unfinished_statement(mistake: &Mistake<'_>) -> Option<Diagnostic> {
    if mistake.found == "invariant" && !mistake.accepts("not") && !mistake.accepts("invariant") {
        return Some(
            mistake
                .error("An invariant belongs right after its loop's test.")
                .hint("Write `while i < n invariant i <= n { … }`."),
        );
    }
    let &(opener, partner) = mistake.open.last().filter(|(_, partner)| mistake.accepts(partner))?;
    let due =
        format!("expected `{partner}` {} this", if mistake.found.is_empty() { "after" } else { "before" });
    let error = |span, message: &str| at(span, message).label(mistake.span, &due);
    // A number where a test should be is another mistake.
    let is_complete = mistake.found != partner && !COMPARISONS.contains(&mistake.found.as_str());
    let since_keyword = mistake.before.iter().rev().skip_while(|token| token.span() != opener.span()).skip(1);
    let mut keywords = since_keyword
        .filter(|token| ["while", "for", ";", "{", "}", "do", "then", "else"].contains(&token.kind()));
    match partner {
        _ if !is_complete => None,
        "then" => Some(error(opener.span(), "This `if` has no `then`.").hint("Write `if TEST then STATEMENT else STATEMENT`.")),
        "else" => Some(error(opener.span(), "This `then` has no `else`, and every `if` needs one.")
            .hint("If there is nothing to do, write `else skip`. Put a branch of several statements between `{` and `}`.")),
        "until" if keywords.next().is_some_and(|keyword| keyword.kind() == "while") => {
            Some(at(opener.span(), "A `while` loop has no `do`.").hint("Write the body right after the test: `while i < n { … }`."))
        }
        "until" => Some(error(opener.span(), "This `do` has no `until`.")
            .hint("Write `do { … } until TEST`, which repeats until the test is true.")),
        _ => None,
    }
}

fn mixed_sorts(mistake: &Mistake<'_>) -> Option<Diagnostic> {
    let found = mistake.found.as_str();
    let starts_condition = ["true", "false", "not", "zero?", "even?"].contains(&found);
    let compares = COMPARISONS.contains(&found);
    let leads = |token: &&Node<'_>| {
        COMPARISONS.contains(&token.kind())
            || [";", "=", "and", "or", "not", "if", "while", "until", "invariant", "{"]
                .contains(&token.kind())
    };
    let lead = mistake.before.iter().rev().find(leads).map_or("", |token| token.kind());
    if found == "=" && mistake.back(1) == "!=" {
        return Some(
            at(token_back(mistake, 1)?.span(), "This is read as `!=`.")
                .hint("For a factorial, leave a space: `n! == m`."),
        );
    }
    if compares && COMPARISONS.contains(&lead) && mistake.accepts("*") {
        return Some(
            mistake.error("Comparisons do not chain.").hint("Join two with `and`, as in `0 <= i and i < n`."),
        );
    }
    let wants_integer = mistake.accepts("*") && (lead == "=" || (mistake.open.is_empty() && found != "=="));
    let after_sign = mistake.accepts("digits") && !mistake.accepts("while") && !mistake.accepts("not");
    if (starts_condition && after_sign) || (compares && wants_integer) {
        let hint = "Names and results are integers. To keep a test's outcome, write `if TEST then x = 1 else x = 0`.";
        return Some(mistake.error("This makes a condition, but an integer is needed here.").hint(hint));
    }
    let wants_comparison = mistake.accepts("<=") && !mistake.accepts("and") && !mistake.accepts("while");
    let ends_test = ["then", "{", "}", "and", "or", "invariant", "skip", ";"].contains(&found)
        || found.starts_with(char::is_alphabetic);
    let in_test = ["and", "or", "not", "if", "while", "until", "invariant"].contains(&lead) || found == "}";
    (wants_comparison && ends_test && in_test).then(|| {
        let place = token_back(mistake, 1).map_or(mistake.span, Node::span);
        at(place, "This is an integer, but a condition is needed here.").hint("Compare it, as in `x != 0`.")
    })
}

fn open_bracket(mistake: &Mistake<'_>) -> Option<Diagnostic> {
    let &(opener, partner) = mistake.open.last()?;
    let leader = mistake.before.iter().rev().find(|token| token.span().end <= opener.span().start);
    let is_for = leader.is_some_and(|leader| leader.kind() == "for");
    match (partner, mistake.found.as_str()) {
        (")", ",") if is_for => Some(mistake.error("The three parts of a `for` are separated by `;`.")),
        (")", ",") => leader.filter(|leader| is_name(leader)).map(|name| no_functions(*name)),
        (")", ";") | (")" | "}", "") if !is_for && (mistake.accepts("*") || mistake.accepts("=")) => Some(
            at(opener.span(), format!("This `{}` is never closed.", opener.text()))
                .label(mistake.span, "it is still open here"),
        ),
        _ => None,
    }
}

fn no_functions(name: Node<'_>) -> Diagnostic {
    let message =
        format!("There are no functions, so `{}` cannot be called.", words::shortened(&name.text(), 30));
    at(name.span(), message).hint("To multiply, write `*`.")
}

fn keyword_as_name(mistake: &Mistake<'_>) -> Option<Diagnostic> {
    let (found, previous) = (mistake.found.as_str(), mistake.back(1));
    let rest = mistake.rest();
    let assigned = |after: &str| after.trim_start().starts_with('=') && !after.trim_start().starts_with("==");
    if found == "=" && KEYWORDS.contains(&previous.as_str()) && assigned(&rest) {
        return Some(at(
            token_back(mistake, 1)?.span(),
            format!("`{previous}` is a keyword, so it cannot be a name."),
        ));
    }
    (KEYWORDS.contains(&found) && assigned(rest.strip_prefix(found)?))
        .then(|| mistake.error(format!("`{found}` is a keyword, so it cannot be a name.")))
}

fn misshapen_assignment(mistake: &Mistake<'_>) -> Option<Diagnostic> {
    let (found, previous) = (mistake.found.as_str(), mistake.back(1));
    let doubled =
        mistake.source.text(Span::new(mistake.span.start.saturating_sub(1), mistake.span.start + 1)) == "==";
    if (doubled || found == "==") && mistake.open.last().is_none_or(|(_, partner)| *partner != "then") {
        return Some(
            mistake
                .error("`==` compares, and a comparison cannot stand here.")
                .hint("To assign, write a single `=`."),
        );
    }
    if found == "=" && mistake.accepts("*") {
        return Some(
            mistake
                .error("Only a single name can stand to the left of `=`.")
                .hint("Each assignment is a statement of its own: `x = 1 ; y = x`."),
        );
    }
    let touching = token_back(mistake, 2).filter(|number| {
        number.kind() == "digits"
            && Some(number.span().end) == token_back(mistake, 1).map(|name| name.span().start)
    });
    let name = token_back(mistake, 1).filter(is_name)?;
    touching.map(|number| {
        at(number.span().to(name.span()), "A product needs its `*`.").hint(format!(
            "Write `{} * {}`.",
            mistake.back(2),
            previous
        ))
    })
}

fn misshapen_whole(mistake: &Mistake<'_>) -> Option<Diagnostic> {
    let opens_with_brace = mistake.before.first().is_some_and(|token| token.kind() == "{");
    let mut first_braces = mistake.before.iter().map(|token| token.kind()).take_while(|kind| *kind != "}");
    let starts_with_assertion = opens_with_brace
        && first_braces
            .any(|kind| COMPARISONS.contains(&kind) || ["true", "false", "zero?", "even?"].contains(&kind));
    if mistake.found.is_empty()
        && mistake.open.is_empty()
        && mistake.accepts("while")
        && !mistake.before.is_empty()
        && !mistake.accepts("and")
    {
        return Some(if starts_with_assertion {
            mistake
                .error("The triple has no postcondition.")
                .hint("End it with an assertion in braces, such as `{x > 0}`.")
        } else {
            mistake
                .error("The program ends without a result.")
                .hint("End it with the expression to show, as in `x = 1 ; x + 1`.")
        });
    }
    let has_statement = mistake
        .before
        .iter()
        .any(|token| ["=", "skipping", "{", "if", "while", "for", "do"].contains(&token.kind()));
    let is_empty = mistake.before.is_empty() && mistake.found.is_empty();
    let is_plain = mistake.found.chars().all(|sign| sign.is_ascii_graphic());
    if is_plain && !is_empty && !has_statement && !mistake.accepts("*") {
        return Some(
            mistake
                .error("A program starts with a statement, and ends with an expression.")
                .hint("For example, `x = 1 ; x + 1`, or `skip ; 1 + 1`."),
        );
    }
    let in_last_braces = mistake.open.len() == 1 && mistake.back(2) == "{" && mistake.rest().ends_with('}');
    match (in_last_braces && COMPARISONS.contains(&mistake.found.as_str()), opens_with_brace) {
        (false, _) => None,
        (true, false) => Some(
            mistake
                .error("This looks like a postcondition, but there is no precondition.")
                .hint("Start with one, such as `{true}`."),
        ),
        (true, true) if mistake.back(3) != "}" => None,
        (true, true) => Some(
            mistake
                .error("A statement must come between the two assertions.")
                .hint("To do nothing, write `skip`."),
        ),
    }
}
