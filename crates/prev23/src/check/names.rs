//! Section 3.1, name binding, and section 3.4, linkage.

use semlab_base::{Diagnostic, ErrorKind, words};

use super::{Checker, type_error};
use crate::ast::{Id, Name, Program, ROOT, Sort, Symbol};
use crate::runtime::Routine;

/// Advice searches the whole program, so only the first errors get it.
const ADVISED_ERRORS: usize = 30;

pub struct Scopes {
    /// For each symbol, its visible declarations, innermost last, each with its scope.
    visible: Vec<Vec<(Id, Id)>>,
    /// The symbols in the order of their declarations.
    declared: Vec<Symbol>,
}

impl Scopes {
    pub fn new(program: &Program) -> Self {
        Self { visible: vec![Vec::new(); program.symbols.len()], declared: Vec::new() }
    }

    pub fn mark(&self) -> usize {
        self.declared.len()
    }

    /// Ends the scopes that were opened since the mark.
    pub fn leave(&mut self, mark: usize) {
        for symbol in self.declared.drain(mark..) {
            self.visible[symbol].pop();
        }
    }
}

impl Checker<'_> {
    /// Opens the scope of a group or a function, which reaches to the end of `extent`.
    pub(super) fn declare(&mut self, members: &[Id], scope: Id, extent: Id) {
        for &member in members {
            let Some(declaration) = self.program.declaration(member) else { continue };
            let symbol = declaration.name.symbol;
            let hidden = self.scopes.visible[symbol].last().copied();
            let facts = &mut self.facts[member];
            facts.owner = self.function;
            facts.extent = extent;
            facts.external = extent == ROOT && hidden.is_none() && declaration.sort != Sort::Type;
            match hidden {
                Some((first, its_scope)) if its_scope == scope => {
                    let place =
                        if declaration.sort == Sort::Parameter { "list of parameters" } else { "group" };
                    self.declared_twice(first, member, place);
                }
                _ => {
                    self.scopes.visible[symbol].push((member, scope));
                    self.scopes.declared.push(symbol);
                }
            }
        }
    }

    pub(super) fn declared_twice(&mut self, first: Id, second: Id, place: &str) {
        let message = format!("`{}` is declared twice in one {place}.", self.program.declared_name(second));
        let error = Diagnostic::new(ErrorKind::Name, self.program.name_span(second), message);
        self.report(second, error.code("3.1").label(self.program.name_span(first), "first declared here"));
    }

    /// Binds the name that a node uses, and gives its declaration if that is of the wanted sort.
    pub(super) fn bind(&mut self, node: Id, name: Name, wanted: Sort) -> Option<Id> {
        let Some(&(found, _)) = self.scopes.visible[name.symbol].last() else {
            let error = self.undeclared(name);
            self.report(node, error.code("3.1"));
            return None;
        };
        self.facts[node].binding = Some(found);
        let sort = self.program.declaration(found)?.sort;
        if sort == wanted || (sort.is_storage() && wanted.is_storage()) {
            return Some(found);
        }
        let spelling = self.program.short(name);
        let (rule, problem) = match wanted {
            Sort::Type => ("D1", "not a type"),
            Sort::Function => ("V12", "so it cannot be called"),
            _ if sort == Sort::Function => ("V12", "not a value"),
            _ => ("D1", "not a value"),
        };
        let mut error = type_error(rule, name.span, format!("`{spelling}` is a {}, {problem}.", sort.noun()))
            .label(self.program.name_span(found), "declared here");
        if sort == Sort::Function && wanted.is_storage() {
            error = error.hint(format!("To call it, write `{spelling}(...)`."));
        } else if self.scopes.visible[name.symbol].len() > 1 {
            error = error.hint(format!("It hides an earlier `{spelling}`: all names share one namespace."));
        }
        self.report(node, error);
        None
    }

    fn undeclared(&self, name: Name) -> Diagnostic {
        let program = self.program;
        let spelling = program.short(name);
        let error = |problem: &str| {
            Diagnostic::new(ErrorKind::Name, name.span, format!("`{spelling}` is {problem}."))
        };
        if self.diagnostics.len() >= ADVISED_ERRORS {
            return error("not declared here");
        }
        let later = program.globals().find(|(_, global)| global.name.symbol == name.symbol);
        if let Some((_, later)) = later {
            return error("not declared yet").label(later.name.span, "declared here, in a later group").hint(
                "Move that group up. Declarations that need each other go in one group, joined by `,`.",
            );
        }
        let namesakes = program
            .declarations()
            .filter(|(_, other)| other.name.symbol == name.symbol && other.sort != Sort::Component);
        if let Some((_, nearest)) =
            namesakes.min_by_key(|(_, other)| other.name.span.start.abs_diff(name.span.start))
        {
            return error("not visible here").label(nearest.name.span, "this one belongs to another scope");
        }
        if let Some(routine) = Routine::named(&spelling) {
            return error("not declared")
                .hint(format!("Declare library functions first: `fun {spelling}{};`.", routine.signature()));
        }
        let visible = self.scopes.declared.iter().rev().map(|&symbol| program.symbols[symbol].as_str());
        match words::near_miss(&spelling, visible.chain(crate::describe::KEYWORDS.iter().copied())) {
            Some(meant) => error("not declared").hint(format!("Did you mean `{meant}`?")),
            None => error("not declared"),
        }
    }
}
