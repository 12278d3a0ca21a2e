//! Printing values, whatever their representation.

use std::fmt::Write;

use semlab_base::number_ops::BitTest;
use semlab_base::{IBig, Result, limits, words};

use super::Quantity;

/// Characters of a value that a sentence quotes.
const BRIEF: usize = 40;
/// Past this size a sentence gives a number's length, because its digits take long to find.
const BRIEF_BITS: usize = 1_024;

/// The outermost layer of a value of an evaluator's own type `V`.
pub enum Look<'a, V> {
    Small(i64),
    Quantity(&'a Quantity),
    Bool(bool),
    EmptyList,
    /// A list's first item and the list of the others.
    Cons(V, V),
    Procedure,
    Lock(IBig),
    Object,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Integer,
    Bool,
    List,
    Procedure,
    Lock,
    Object,
}

/// A value as a message speaks of it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Brief {
    pub kind: Kind,
    pub text: String,
}

/// The value in full, as an answer spells it.
pub fn print<'a, V>(value: V, look: impl Fn(V) -> Look<'a, V>) -> Result<String> {
    let text = spelled(look(value), &look, limits::VALUE.most, usize::MAX);
    limits::VALUE.check(text.len())?;
    Ok(text)
}

/// Takes little time however large the value is.
pub fn brief<'a, V>(value: V, look: impl Fn(V) -> Look<'a, V>) -> Brief {
    let outermost = look(value);
    let kind = match outermost {
        Look::Small(_) | Look::Quantity(_) => Kind::Integer,
        Look::Bool(_) => Kind::Bool,
        Look::EmptyList | Look::Cons(..) => Kind::List,
        Look::Procedure => Kind::Procedure,
        Look::Lock(_) => Kind::Lock,
        Look::Object => Kind::Object,
    };
    Brief { kind, text: words::shortened(&spelled(outermost, &look, BRIEF, BRIEF_BITS), BRIEF) }
}

/// Stops soon after `most` characters.
fn spelled<'a, V>(
    value: Look<'a, V>,
    look: &dyn Fn(V) -> Look<'a, V>,
    most: usize,
    most_bits: usize,
) -> String {
    let length = |bits: usize| format!("about {} digits", words::grouped(bits as u64 * 30_103 / 100_000));
    let mut text = String::new();
    // What is left of each list that is open.
    let mut rests = Vec::new();
    let mut next = Some(value);
    while text.len() <= most {
        let Some(value) = next.take() else {
            match rests.pop().map(look) {
                Some(Look::Cons(first, rest)) => {
                    text.push_str(", ");
                    rests.push(rest);
                    next = Some(look(first));
                }
                Some(_) => text.push(']'),
                None => break,
            }
            continue;
        };
        // Writing to a string cannot fail.
        let _ = match value {
            Look::Small(number) => write!(text, "{number}"),
            Look::Quantity(quantity) if quantity.number.bits() > most_bits => {
                write!(text, "<{}>", length(quantity.number.bits()))
            }
            Look::Quantity(quantity) => write!(text, "{quantity}"),
            Look::Bool(truth) => write!(text, "{truth}"),
            Look::EmptyList => text.write_str("[]"),
            Look::Cons(first, rest) => {
                rests.push(rest);
                next = Some(look(first));
                text.write_char('[')
            }
            Look::Procedure => text.write_str("<proc>"),
            Look::Lock(number) if number.bit_len() > most_bits => {
                write!(text, "<lock of {}>", length(number.bit_len()))
            }
            Look::Lock(number) => write!(text, "<lock {number}>"),
            Look::Object => text.write_str("<object>"),
        };
    }
    text
}

impl Kind {
    pub fn with_article(self) -> &'static str {
        match self {
            Self::Integer => "an integer",
            Self::Bool => "a boolean",
            Self::List => "a list",
            Self::Procedure => "a procedure",
            Self::Lock => "a lock",
            Self::Object => "an object",
        }
    }
}

impl Brief {
    /// "the integer `5`", "a procedure".
    pub fn phrase(&self) -> String {
        let noun = match self.kind {
            Kind::Integer => "integer",
            Kind::Bool => "boolean",
            Kind::List => "list",
            Kind::Lock => "lock",
            Kind::Object => "object",
            Kind::Procedure => return self.kind.with_article().to_owned(),
        };
        format!("the {noun} `{}`", self.text)
    }
}

impl From<&Quantity> for Brief {
    fn from(quantity: &Quantity) -> Self {
        brief((), |()| Look::Quantity(quantity))
    }
}
