//! Name binding, types, lvalues and linkage, with every independent error.

mod declarations;
mod expressions;
mod names;
mod statements;
mod type_expressions;

use rustc_hash::FxHashMap;
use semlab_base::{Answer, Diagnostic, ErrorKind, Result, Severity, Span, on_heap};

use self::names::Scopes;
use crate::ast::{Id, Kind, Program, ROOT, Sort, Symbol};
use crate::types::{Comparison, Component, TypeId, Types, UNKNOWN};

/// Past this many, further errors are not listed.
const MOST_DIAGNOSTICS: usize = 500;

pub struct Checked {
    pub program: Program,
    pub types: Types,
    /// By node.
    pub facts: Vec<Facts>,
    /// In source order.
    pub diagnostics: Vec<Diagnostic>,
}

/// What checking has found out about one node.
#[derive(Clone, Copy)]
pub struct Facts {
    /// `OFTYPE` or `ISTYPE`; for a function, that of its result.
    pub ty: TypeId,
    /// `BIND`: the declaration of the name that the node uses.
    pub binding: Option<Id>,
    /// `ISADDR`.
    pub lvalue: bool,
    /// The variable that an lvalue is part of, unless it is reached through a pointer.
    pub variable: Option<Id>,
    /// The node breaks its own rule.
    pub faulty: bool,
    /// Of a component, and of a selection.
    pub offset: u64,
    /// The function that a declaration stands in.
    pub owner: Option<Id>,
    /// The `let`, function or program to whose end a declaration is visible.
    pub extent: Id,
    pub external: bool,
    /// The program takes the address of this variable or of a part of it.
    pub exposed: bool,
    /// A nested function uses this variable.
    pub captured: bool,
}

impl Facts {
    const NOTHING: Self = Self {
        ty: UNKNOWN,
        binding: None,
        lvalue: false,
        variable: None,
        faulty: false,
        offset: 0,
        owner: None,
        extent: ROOT,
        external: false,
        exposed: false,
        captured: false,
    };
}

pub fn check(program: Program) -> Checked {
    let mut checker = Checker {
        program: &program,
        types: Types::default(),
        facts: vec![Facts::NOTHING; program.nodes.len()],
        diagnostics: Vec::new(),
        scopes: Scopes::new(&program),
        function: None,
        components: FxHashMap::default(),
        unsettled: FxHashMap::default(),
        written: Vec::new(),
    };
    on_heap(async |stk| checker.groups(stk, program.items(ROOT), ROOT).await);
    let Checker { types, facts, mut diagnostics, .. } = checker;
    let is_full = diagnostics.len() >= MOST_DIAGNOSTICS;
    diagnostics.sort_by_key(|diagnostic| diagnostic.span.map(|span| span.start));
    if is_full {
        let note = format!("Only the first {MOST_DIAGNOSTICS} problems are listed.");
        diagnostics.push(Diagnostic::unplaced(ErrorKind::Limit, note).warning());
    }
    Checked { program, types, facts, diagnostics }
}

impl Checked {
    pub fn first_error(&self) -> Option<&Diagnostic> {
        self.diagnostics.iter().find(|diagnostic| diagnostic.severity == Severity::Error)
    }

    /// The answer of job `check`.
    pub fn answer(&self) -> Answer {
        let answer = self.first_error().cloned().map_or_else(|| Answer::of_value("ok"), Answer::from);
        Answer { diagnostics: self.diagnostics.clone(), ..answer }
    }

    pub fn ty(&self, node: Id) -> TypeId {
        self.facts[node].ty
    }

    pub fn size(&self, node: Id) -> u64 {
        self.types.size(self.ty(node))
    }

    pub fn is_scalar(&self, node: Id) -> bool {
        self.types.is_scalar(self.ty(node))
    }

    /// The declaration that a node of a program without errors refers to.
    pub fn binding(&self, node: Id) -> Id {
        self.facts[node].binding.unwrap_or(ROOT)
    }

    pub fn show(&self, ty: TypeId) -> String {
        self.types.show(&self.program, ty)
    }

    /// The type of a node; for a function, `(int, char) → bool`.
    pub fn signature(&self, node: Id) -> String {
        const MOST_PARAMETERS: usize = 12;
        let result = self.show(self.ty(node));
        let Some(function) = self.program.declaration(node).filter(|found| found.sort == Sort::Function)
        else {
            return result;
        };
        let shown = function.parameters.iter().take(MOST_PARAMETERS);
        let parameters: Vec<String> = shown.map(|&parameter| self.show(self.ty(parameter))).collect();
        let more = if function.parameters.len() > MOST_PARAMETERS { ", …" } else { "" };
        format!("({}{more}) → {result}", parameters.join(", "))
    }

    /// The function that a run calls: the first global `main`.
    pub fn main(&self) -> Result<Id> {
        let program = &self.program;
        let found = program
            .globals()
            .find(|(_, global)| global.sort == Sort::Function && program.spelling(global.name) == "main");
        let Some((main, declaration)) = found else {
            let missing = Diagnostic::unplaced(ErrorKind::Name, "There is no global function `main` to run.");
            return Err(missing.hint("Add `fun main(): int = ...;`."));
        };
        let error = |kind, message| Err(Diagnostic::new(kind, declaration.name.span, message));
        match (declaration.parameters.is_empty(), declaration.body) {
            (false, _) => error(ErrorKind::Type, "A run calls `main()`, so `main` cannot have parameters."),
            (_, None) => {
                error(ErrorKind::Runtime, "A run calls the first global `main`, and this one has no body.")
            }
            _ => Ok(main),
        }
    }

    /// The specification's name for the typing rule of a node.
    pub fn rule(&self, node: Id) -> &'static str {
        match self.program.kind(node) {
            Kind::Program(_) | Kind::Group(_) => "",
            Kind::Declaration(declaration) => match (declaration.sort, declaration.body) {
                (Sort::Type, _) => "D1",
                (Sort::Variable | Sort::Parameter, _) => "D2",
                (Sort::Function, None) => "D3",
                (Sort::Function, Some(_)) => "D4",
                (Sort::Component, _) => "T3",
            },
            Kind::Atomic(_) => "T1",
            Kind::ArrayType { .. } => "T2",
            Kind::RecordType(_) => "T3",
            Kind::PointerType(_) => "T4",
            Kind::TypeBrackets(_) => "T5",
            Kind::TypeName(_) => "D1",
            Kind::Name(_) => "D2",
            Kind::None | Kind::Nil | Kind::String(_) => "V1",
            Kind::Bool(_) | Kind::Char(_) | Kind::Integer(_) => "V2",
            Kind::Prefix { .. } => "V3",
            Kind::Binary { operator, .. } => operator.rule(),
            Kind::AddressOf(_) | Kind::Dereference(_) => "V8",
            Kind::New(_) | Kind::Del(_) => "V9",
            Kind::Index { .. } => "V10",
            Kind::Select { .. } => "V11",
            Kind::Call { .. } => "V12",
            Kind::Cast { .. } => "V13",
            Kind::Brackets(_) => "V14",
            Kind::Assign { .. } => "S1",
            Kind::If { otherwise: None, .. } => "S2",
            Kind::If { .. } => "S3",
            Kind::While { .. } => "S4",
            Kind::Let { .. } => "S5",
            Kind::Block(_) => "S6",
        }
    }
}

struct Checker<'p> {
    program: &'p Program,
    types: Types,
    facts: Vec<Facts>,
    diagnostics: Vec<Diagnostic>,
    scopes: Scopes,
    /// The function whose body is being checked.
    function: Option<Id>,
    components: FxHashMap<(TypeId, Symbol), Component>,
    /// The types without a size yet, and whether their parts are being measured.
    unsettled: FxHashMap<TypeId, bool>,
    /// The array and record types whose rules are still to be checked.
    written: Vec<Id>,
}

impl Checker<'_> {
    fn report(&mut self, node: Id, diagnostic: Diagnostic) {
        let is_error = diagnostic.severity == Severity::Error;
        self.facts[node].faulty |= is_error;
        // Warnings never crowd out the errors.
        if self.diagnostics.len() < if is_error { MOST_DIAGNOSTICS } else { MOST_DIAGNOSTICS / 5 } {
            self.diagnostics.push(diagnostic);
        }
    }

    fn ty(&self, node: Id) -> TypeId {
        self.facts[node].ty
    }

    /// `` `node` ``, or `` `node` (that is, `{v: int}`) `` for a synonym.
    fn quoted(&self, ty: TypeId) -> String {
        let [written, actual] = [ty, self.types.actual(ty)].map(|ty| self.types.show(self.program, ty));
        if written == actual { format!("`{written}`") } else { format!("`{written}` (that is, `{actual}`)") }
    }

    /// `` `x` has type `int` ``.
    fn typed(&self, node: Id) -> String {
        format!("`{}` has type {}", self.program.excerpt(node), self.quoted(self.ty(node)))
    }

    /// Whether the phrase has the wanted type.
    fn agrees(&mut self, phrase: Id, wanted: TypeId) -> bool {
        // Comparing can be costly, and nothing more would be listed.
        if self.diagnostics.len() >= MOST_DIAGNOSTICS {
            return true;
        }
        match self.types.compare(self.ty(phrase), wanted) {
            Comparison::Equal => true,
            Comparison::Different => false,
            Comparison::Renamed(own, other) => {
                let [own_name, other_name] =
                    [own, other].map(|component| self.program.declared_name(component));
                let message = format!(
                    "These record types count as equal, although one has `{own_name}` where the other has `{other_name}`."
                );
                let warning = type_error("3.2", self.program.span(phrase), message)
                    .label(self.program.name_span(own), "a component of one")
                    .label(self.program.name_span(other), "the same component of the other")
                    .hint("Compilers ignore the names of components, but the specification does not.");
                self.report(phrase, warning.warning());
                true
            }
        }
    }

    /// Adds the way to turn the phrase into the wanted type, where there is a clear one.
    fn with_conversion(&self, error: Diagnostic, phrase: Id, wanted: TypeId) -> Diagnostic {
        let types = &self.types;
        let (text, shown) = (self.program.excerpt(phrase), types.show(self.program, wanted));
        let kind = self.program.kind(phrase);
        if matches!(kind, Kind::Nil) && types.target(wanted).is_some() {
            error.hint(format!("`nil` has only the type `^void`. Write `(nil : {shown})`."))
        } else if types.is_ordered(self.ty(phrase)) && types.is_ordered(wanted) && !kind.is_statement() {
            error.hint(format!(
                "Nothing converts by itself. If you mean to convert, write `({text} : {shown})`."
            ))
        } else {
            error
        }
    }
}

fn type_error(rule: &'static str, span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(ErrorKind::Type, span, message).code(rule)
}
