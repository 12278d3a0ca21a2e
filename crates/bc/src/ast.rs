//! The abstract syntax, with every name resolved as static scoping reads it.

use std::ops::Index;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use semlab_base::{Diagnostic, ErrorKind, Source, Span, words};

use crate::number::{Number, Operator};

pub struct Program {
    pub source: Source,
    /// A block.
    pub root: ExprId,
    pub exprs: Vec<Expr>,
    pub variables: Vec<Name>,
    pub functions: Vec<Function>,
    pub symbols: IndexSet<String, FxBuildHasher>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ExprId(pub u32);

/// One name of a `var`, or a parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct VariableId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FunctionId(pub u32);

/// A name where it is written. `symbol` indexes `Program::symbols`.
#[derive(Clone, Copy, Debug)]
pub struct Name {
    pub symbol: usize,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub struct Use {
    pub name: Name,
    pub variable: Option<VariableId>,
}

pub struct Function {
    pub name: Name,
    pub parameters: Vec<VariableId>,
    pub body: ExprId,
}

pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

pub enum ExprKind {
    Number(Number),
    Variable(Use),
    Negate(ExprId),
    Not(ExprId),
    Binary {
        operator: Operator,
        left: ExprId,
        right: ExprId,
    },
    /// `x op= e` is lowered to `x = x op e`.
    Assign {
        target: Use,
        value: ExprId,
    },
    Increment {
        target: Use,
        operator: Operator,
        gives_old: bool,
    },
    Declare(Vec<VariableId>),
    Define,
    Block {
        variables: Vec<VariableId>,
        items: Vec<ExprId>,
    },
    Call {
        name: Name,
        function: Option<FunctionId>,
        arguments: Vec<ExprId>,
    },
    If {
        test: ExprId,
        then: ExprId,
        otherwise: Option<ExprId>,
    },
    /// `while` is a `for` with only a test.
    Loop {
        start: Option<ExprId>,
        test: Option<ExprId>,
        step: Option<ExprId>,
        body: ExprId,
    },
    Break,
    Continue,
    Return(ExprId),
    Halt,
    Read,
    Print(Vec<ExprId>),
}

impl Program {
    pub fn spelling(&self, name: Name) -> &str {
        &self.symbols[name.symbol]
    }

    pub fn undeclared_variable(&self, name: Name) -> Diagnostic {
        let spelling = self.spelling(name);
        let error = Diagnostic::new(
            ErrorKind::Name,
            name.span,
            format!("No variable `{spelling}` is declared here."),
        );
        if let Some(elsewhere) = self.variables.iter().find(|variable| variable.symbol == name.symbol) {
            let hint = "A declaration covers only the text after it, to the end of its block or function.";
            return error.label(elsewhere.span, format!("this `{spelling}` is out of reach")).hint(hint);
        }
        if self.functions.iter().any(|function| function.name.symbol == name.symbol) {
            return error.hint(format!(
                "`{spelling}` is a function, and functions are not values: call it, as `{spelling}(...)`."
            ));
        }
        match words::near_miss(spelling, self.variables.iter().map(|variable| self.spelling(*variable))) {
            Some(near) => error.hint(format!("Did you mean `{near}`?")),
            None => error.hint(format!("Declare it first: `var {spelling} ;`.")),
        }
    }

    pub fn undefined_function(&self, name: Name) -> Diagnostic {
        let spelling = self.spelling(name);
        let error =
            Diagnostic::new(ErrorKind::Name, name.span, format!("No function `{spelling}` is defined here."));
        let names = self.functions.iter().map(|function| function.name);
        if let Some(elsewhere) = names.clone().find(|other| other.symbol == name.symbol) {
            return error
                .label(elsewhere.span, format!("this `{spelling}` is known only inside its own block"));
        }
        match words::near_miss(spelling, names.map(|other| self.spelling(other))) {
            Some(near) => error.hint(format!("Did you mean `{near}`?")),
            None => error,
        }
    }

    pub fn wrong_argument_count(&self, call: Span, function: &Function, given: usize) -> Diagnostic {
        let (name, wanted) =
            (self.spelling(function.name), words::count(function.parameters.len(), "argument"));
        Diagnostic::new(
            ErrorKind::Runtime,
            call,
            format!("`{name}` takes {wanted}, but this call gives {given}."),
        )
        .label(function.name.span, "defined here")
    }
}

impl Index<ExprId> for Program {
    type Output = Expr;
    fn index(&self, id: ExprId) -> &Expr {
        &self.exprs[id.0 as usize]
    }
}

impl Index<VariableId> for Program {
    type Output = Name;
    fn index(&self, id: VariableId) -> &Name {
        &self.variables[id.0 as usize]
    }
}

impl Index<FunctionId> for Program {
    type Output = Function;
    fn index(&self, id: FunctionId) -> &Function {
        &self.functions[id.0 as usize]
    }
}
