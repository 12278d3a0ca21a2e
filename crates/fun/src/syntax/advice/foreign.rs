//! Habits brought from other languages.

use semlab_base::{Diagnostic, Span};
use semlab_syntax::Mistake;

use super::{error_at, follows_operand, is_attached, is_name, token};

const PROC: &str = "Write a procedure as `proc(x, y) x + y`: the body follows the brackets directly.";
const SET: &str = "Write it out, as in `set x = x + 1`.";
const LIST: &str = "Write `list(1, 2, 3)` or `emptylist`, and take a list apart with `car` and `cdr`.";

/// Signs that `fun` lacks, with what to write instead.
const SIGNS: &[(&[&str], &str)] = &[
    (&["&&", "&", "/\\"], "Write `and`."),
    (&["||", "|", "\\/"], "Write `or`."),
    (&["!", "~"], "Write `not`."),
    (&["<>", "/=", "=/=", "~=", "!=="], "Write `!=`."),
    (&["==="], "Write `==`."),
    (&["=<"], "Write `<=`."),
    (&["%"], "The remainder of `a` by `b` is `a - a / b * b`; `even?(a)` tests for 2."),
    (&["^", "**"], "Only units have exponents. Multiply instead, as in `x * x`."),
    (&["++", "+=", "-=", "*="], SET),
    (&["::"], "Write `cons(item, rest)`."),
    (&["?"], "The tests are `zero?`, `even?`, `null?` and `number?`; a choice is `if a then b else c`."),
];

/// The notes run programs as `red eval(...) .`
pub fn maude_command(mistake: &Mistake<'_>) -> Option<Diagnostic> {
    if mistake.found != "." || !matches!(mistake.rest().split(' ').next(), Some(".")) {
        return None;
    }
    let first = mistake.before.first()?;
    Some(if matches!(first.text().as_str(), "red" | "reduce" | "rew" | "rewrite" | "search" | "parse") {
        error_at(
            first.span(),
            format!("`{} ... .` is a command of Maude, not part of the program.", first.text()),
        )
        .label(mistake.span, "the command ends here")
        .hint("Keep only the program itself: what is inside `eval(...)`.")
    } else {
        mistake.error("A program does not end with a full stop.").hint("Remove the `.`.")
    })
}

pub fn comment(mistake: &Mistake<'_>) -> Option<Diagnostic> {
    let attached = token(mistake, 1).filter(|_| is_attached(mistake)).map(|last| last.span().start);
    // `--` reads as two minus signs, so the mistake shows only later in its line.
    let line = mistake.source.line(mistake.span.start);
    let line_start = mistake
        .before
        .iter()
        .rev()
        .take_while(|token| mistake.source.line(token.span().start) == line)
        .last();
    let starts = [Some(mistake.span.start), attached, line_start.map(|token| token.span().start)];
    starts.into_iter().flatten().enumerate().find_map(|(index, start)| {
        let text = mistake.source.text(Span::new(start, start + 3));
        let signs: &[&str] = if index == 2 { &["-- "] } else { &["//", "/*", "(*", "#"] };
        let sign = signs.iter().find(|sign| text.starts_with(**sign))?.trim_end();
        let span = Span::new(start, start + sign.len() as u32);
        Some(
            error_at(span, format!("`{sign}` does not start a comment."))
                .hint("A comment runs from `---` to the end of the line."),
        )
    })
}

/// `fun x -> x`, `lambda x: x`, `\x. x`, `proc(x) => x` and their like.
pub fn function(mistake: &Mistake<'_>) -> Option<Diagnostic> {
    if matches!(mistake.found.as_str(), "\\" | "λ") && !follows_operand(mistake) {
        return Some(mistake.error(format!("`{}` does not start a procedure.", mistake.found)).hint(PROC));
    }
    let (span, sign) = sign_at(mistake);
    if !matches!(sign.as_str(), "->" | "=>" | ":" | "." | "=") {
        return None;
    }
    let mut heading = (mistake.before.iter().rev())
        .filter(|token| token.span().end <= span.start)
        .take_while(|token| is_name(&token.text()) || matches!(token.kind(), "(" | ")" | ","));
    match heading.find(|token| matches!(token.text().as_str(), "fun" | "fn" | "lambda" | "function" | "def"))
    {
        Some(word) if follows_operand(mistake) || sign == "->" => {
            Some(error_at(word.span(), format!("`{}` does not start a procedure.", word.text())).hint(PROC))
        }
        _ if sign == "=>" && follows_operand(mistake) && mistake.back(1) != ")" => Some(
            error_at(span, "`=>` is not an operator.")
                .hint("To compare, write `>=`; for a procedure, `proc(x) x + 1`."),
        ),
        _ if sign.ends_with('>') && (mistake.accepts("not") || follows_operand(mistake)) => {
            Some(error_at(span, format!("A procedure is written without `{sign}`.")).hint(PROC))
        }
        _ => None,
    }
}

pub fn literal(mistake: &Mistake<'_>) -> Option<Diagnostic> {
    let after_digits = token(mistake, 1).filter(|last| last.kind() == "digits" && is_attached(mistake));
    let decimals = mistake.rest().chars().skip(1).take_while(char::is_ascii_digit).count() as u32;
    Some(match mistake.found.as_str() {
        "." if decimals > 0 => {
            let start = after_digits.map_or(mistake.span.start, |digits| digits.span().start);
            error_at(
                Span::new(start, mistake.span.end + decimals),
                "Numbers are whole: there is no decimal point.",
            )
            .hint("Count in a smaller unit, such as `1500 : meter` for 1.5 kilometers.")
        }
        "\"" | "“" | "”" => mistake
            .error("There are no strings.")
            .hint("Values are integers, booleans, lists, procedures and locks."),
        "'" => mistake.error("There are no strings or characters: a `'` only starts a name, as in `'x`."),
        "[" | "]" => mistake
            .error("Square brackets only show a list in a result; a program cannot use them.")
            .hint(LIST),
        found if found.starts_with('_') => mistake.error("A name starts with a letter."),
        _ => return None,
    })
}

pub fn sign(mistake: &Mistake<'_>) -> Option<Diagnostic> {
    let (span, sign) = sign_at(mistake);
    let (_, hint) = SIGNS.iter().find(|(signs, _)| signs.contains(&sign.as_str()))?;
    Some(error_at(span, format!("`{sign}` is not an operator here.")).hint(*hint))
}

/// The whole run of operator characters at the mistake, of which the parser may have taken the first.
pub fn sign_at(mistake: &Mistake<'_>) -> (Span, String) {
    let is_sign = |unit: &&u16| u8::try_from(**unit).is_ok_and(|byte| b"+-*/<>=!&|%^~:?.\\".contains(&byte));
    let (before, after) = mistake.source.units().split_at(mistake.span.start as usize);
    let ahead = after.iter().take(4).take_while(is_sign).count() as u32;
    let behind = if ahead == 0 { 0 } else { before.iter().rev().take(4).take_while(is_sign).count() as u32 };
    let span = Span::new(mistake.span.start - behind, mistake.span.start + ahead);
    (span, mistake.source.text(span))
}
