//! Parsing with tree-sitter: text in, a flat `Tree` or the first syntax error in words out.

mod explain;
mod failure;
mod parse;
mod tidy;
mod tree;

pub use explain::Mistake;
pub use parse::Parse;
use semlab_base::Diagnostic;
use semlab_base::editor::Highlight;
pub use tree::{Node, Tree};
pub use tree_sitter_language::LanguageFn;

/// A parser and what is needed to speak about its language.
pub struct Grammar {
    /// See `parser!`.
    pub parser: LanguageFn,
    /// Whether curly quotes and typeset minus signs stand for their ASCII forms. Byte-order marks,
    /// odd spaces and odd line ends always do.
    pub typeset_signs: bool,
    /// Kinds of token that open something, each with the kind that must follow: `("(", ")")`, `("let", "in")`.
    pub pairs: &'static [(&'static str, &'static str)],
    /// How to name what could have come next, such as `("digits", "an expression")`. The first
    /// kind of each entry is the sign that it could; entries that fit are listed in this order.
    pub expectations: &'static [(&'static str, &'static str)],
    /// A better message than the general one, for a mistake that the language recognises.
    pub advise: fn(&Mistake<'_>) -> Option<Diagnostic>,
    /// The class of a token. `None` leaves it to `Node::usual_highlight`.
    pub highlight: fn(Node<'_>) -> Option<Highlight>,
}

/// The parser that the crate's build script compiled, as in `parser!(tree_sitter_fun)`.
#[macro_export]
macro_rules! parser {
    ($symbol:ident) => {{
        #[allow(unsafe_code)]
        mod generated {
            unsafe extern "C" {
                fn $symbol() -> *const ();
            }
            // SAFETY: tree-sitter generated this function, and it returns a static language.
            pub const PARSER: $crate::LanguageFn = unsafe { $crate::LanguageFn::from_raw($symbol) };
        }
        generated::PARSER
    }};
}

/// The value of a token of decimal digits, within the number limit.
pub fn integer(digits: Node<'_>) -> semlab_base::Result<semlab_base::IBig> {
    // A digit takes a little under 10/3 bits.
    let bits = digits.span().len() as usize * 10 / 3;
    semlab_base::limits::NUMBER.check(bits).map_err(|error| error.at(digits.span()))?;
    digits.text().parse().map_err(|_| digits.unexpected())
}
