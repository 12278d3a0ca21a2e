//! What each phase of a compiler finds, for people who write their own.

mod json;
mod view;

use semlab_base::limits::Limit;
use semlab_base::{Answer, Diagnostic, Result, Source, Span};

pub use self::view::view;
use crate::ast::{Id, Kind, Program, ROOT, Sort};
use crate::check::{self, Checked};
use crate::describe::KEYWORDS;
use crate::syntax::{self, TOKENS};

const LISTED_TOKENS: Limit = Limit::new("phases", 120_000, "The program has more than", "tokens to list");

struct Token {
    kind: &'static str,
    span: Span,
}

/// The phases go as far as they can: text with a syntax error still has tokens.
struct Phases {
    source: Source,
    tokens: Vec<Token>,
    checked: Result<Checked>,
}

impl Phases {
    fn of(source: &Source) -> Result<Self> {
        let parse = TOKENS.parse(source);
        let tree = syntax::tree(&parse, source)?;
        LISTED_TOKENS.check(tree.tokens().count())?;
        let tokens =
            tree.tokens().map(|token| Token { kind: token_kind(token.kind()), span: token.span() }).collect();
        Ok(Self { source: source.clone(), tokens, checked: syntax::parse(source).map(check::check) })
    }

    fn error(&self) -> Option<&Diagnostic> {
        self.checked.as_ref().map_or_else(Some, Checked::first_error)
    }
}

pub fn answer(source: &Source) -> Result<Answer> {
    let phases = Phases::of(source)?;
    let document = json::document(&phases);
    let diagnostics = phases.checked.as_ref().map(|checked| checked.diagnostics.clone()).unwrap_or_default();
    let report = Some(json::entry_a_line(&document));
    Ok(Answer { error: phases.error().cloned(), diagnostics, report, ..Answer::default() }
        .with("phases", document))
}

fn token_kind(kind: &str) -> &'static str {
    match kind {
        "identifier" => "identifier",
        "integer" => "int-constant",
        "character" => "char-constant",
        "string" => "string-constant",
        "true" | "false" => "bool-constant",
        "none" => "void-constant",
        "nil" => "pointer-constant",
        word if KEYWORDS.contains(&word) => "keyword",
        _ => "symbol",
    }
}

/// The stable name of a node's kind, and the name, operator or constant that it holds.
fn node_kind(program: &Program, node: Id) -> (&'static str, Option<String>) {
    let kind = program.kind(node);
    let written = || Some(program.source.text(program.span(node)));
    let name = match kind {
        Kind::Program(_) => "program",
        Kind::Group(_) => match program.members(&[node]).next().map(|(_, first)| first.sort) {
            Some(Sort::Type) => "typ-group",
            Some(Sort::Function) => "fun-group",
            _ => "var-group",
        },
        Kind::Declaration(declaration) if declaration.sort == Sort::Type => "type-declaration",
        Kind::Declaration(declaration) => declaration.sort.noun(),
        Kind::Atomic(_) => return ("atomic-type", written()),
        Kind::TypeName(_) => "type-name",
        Kind::ArrayType { .. } => "array-type",
        Kind::PointerType(_) => "pointer-type",
        Kind::RecordType(_) => "record-type",
        Kind::TypeBrackets(_) => "bracketed-type",
        Kind::None | Kind::Nil | Kind::Bool(_) | Kind::Char(_) | Kind::Integer(_) | Kind::String(_) => {
            return ("constant", written());
        }
        Kind::Name(_) => "name",
        Kind::Call { .. } => "call",
        Kind::Prefix { operator, .. } => return ("prefix", Some(operator.sign().to_owned())),
        Kind::Binary { operator, .. } => return ("binary", Some(operator.sign().to_owned())),
        Kind::AddressOf(_) => "address-of",
        Kind::Dereference(_) => "dereference",
        Kind::Index { .. } => "index",
        Kind::Select { .. } => "select",
        Kind::Cast { .. } => "cast",
        Kind::Brackets(_) => "brackets",
        Kind::New(_) => "new",
        Kind::Del(_) => "del",
        Kind::Assign { .. } => "assignment",
        Kind::If { .. } => "if",
        Kind::While { .. } => "while",
        Kind::Let { .. } => "let",
        Kind::Block(_) => "block",
    };
    (name, kind.name().map(|name| program.spelling(name).to_owned()))
}

/// The nodes that use a name.
fn uses(program: &Program) -> impl Iterator<Item = Id> {
    (ROOT..program.nodes.len())
        .filter(|&node| program.kind(node).name().is_some() && program.declaration(node).is_none())
}

/// The nodes that have or describe a type.
fn typed(program: &Program) -> impl Iterator<Item = Id> {
    (ROOT..program.nodes.len())
        .filter(|&node| !matches!(program.kind(node), Kind::Program(_) | Kind::Group(_)))
}
