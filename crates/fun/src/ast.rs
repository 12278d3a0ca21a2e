//! The abstract syntax, with the three abbreviations spelled out. Expressions live in one vector
//! and refer to each other by index, so dropping a program never recurses.

use std::ops::Index;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use semlab_base::{IBig, Source, Span};

use crate::oo::classes::Classes;
use crate::unit::Unit;

#[derive(Clone, Debug)]
pub struct Program {
    pub source: Source,
    pub root: ExprId,
    /// Parts come before the whole.
    pub exprs: Vec<Expr>,
    pub binders: Vec<Binder>,
    pub annotations: Vec<Annotation>,
    pub symbols: IndexSet<String, FxBuildHasher>,
    /// Empty in `fun`.
    pub classes: Classes,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ExprId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BinderId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct AnnotationId(pub u32);

/// The spelling of a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(pub u32);

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
    /// Made by spelling out an abbreviation; `span` is then the nearest text.
    pub implied: bool,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    /// `unit` is `None` where no `:` is written.
    Number {
        value: IBig,
        unit: Option<Unit>,
    },
    Bool(bool),
    Name(Symbol),
    /// An operator or a primitive. Only a primitive can have the wrong number of operands.
    Operation {
        operator: Operator,
        operands: Vec<ExprId>,
    },
    If {
        test: ExprId,
        then: ExprId,
        otherwise: ExprId,
    },
    Let {
        recursive: bool,
        bindings: Vec<Binding>,
        body: ExprId,
    },
    Proc {
        parameters: Vec<BinderId>,
        body: ExprId,
    },
    Call {
        callee: ExprId,
        arguments: Vec<ExprId>,
    },
    Set {
        target: Symbol,
        target_span: Span,
        value: ExprId,
    },
    /// Never empty.
    Block(Vec<ExprId>),
    While {
        test: ExprId,
        body: ExprId,
    },
    Try {
        body: ExprId,
        handler: ExprId,
    },
    Throw(ExprId),
    Spawn(ExprId),
    Acquire(ExprId),
    Release(ExprId),
    /// A form of `oo`, which the parser of `fun` never makes. A receiver is the first operand.
    Object {
        form: ObjectForm,
        operands: Vec<ExprId>,
    },
}

#[derive(Clone, Copy, Debug)]
pub enum ObjectForm {
    This,
    New(Mention),
    Send(Mention),
    Super(Mention),
    InstanceOf(Mention),
    Cast(Mention),
}

/// The name of a class or method where it is written.
#[derive(Clone, Copy, Debug)]
pub struct Mention {
    pub symbol: Symbol,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub struct Binding {
    pub binder: BinderId,
    pub value: ExprId,
}

/// The place where a `let`, `letrec` or `proc` introduces a name.
#[derive(Clone, Debug)]
pub struct Binder {
    pub symbol: Symbol,
    pub span: Span,
    pub annotation: Option<AnnotationId>,
    /// The mode written on a parameter.
    pub mode: Option<Passing>,
}

#[derive(Clone, Debug)]
pub struct Annotation {
    pub kind: AnnotationKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum AnnotationKind {
    Integer,
    Bool,
    Nothing,
    Lock,
    List(AnnotationId),
    /// Only in `oo`.
    Class(Symbol),
    Function {
        parameters: Vec<AnnotationId>,
        result: AnnotationId,
    },
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Passing {
    #[default]
    Value,
    Reference,
    Name,
    Need,
    ValueResult,
}

impl Passing {
    pub const ALL: [Self; 5] = [Self::Value, Self::Reference, Self::Name, Self::Need, Self::ValueResult];

    pub fn spelling(self) -> &'static str {
        match self {
            Self::Value => "value",
            Self::Reference => "reference",
            Self::Name => "name",
            Self::Need => "need",
            Self::ValueResult => "value-result",
        }
    }

    pub fn spelled(text: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|mode| mode.spelling() == text)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Not,
    And,
    Or,
    /// `emptylist` is this without operands.
    List,
    Cons,
    Car,
    Cdr,
    IsNull,
    IsZero,
    IsEven,
    IsNumber,
    Lock,
}

impl Operator {
    /// With the number of operands; `list` takes any.
    const TABLE: [(Self, &'static str, Option<usize>); 23] = [
        (Self::Add, "+", Some(2)),
        (Self::Subtract, "-", Some(2)),
        (Self::Multiply, "*", Some(2)),
        (Self::Divide, "/", Some(2)),
        (Self::Negate, "-", Some(1)),
        (Self::Equal, "==", Some(2)),
        (Self::NotEqual, "!=", Some(2)),
        (Self::Less, "<", Some(2)),
        (Self::LessOrEqual, "<=", Some(2)),
        (Self::Greater, ">", Some(2)),
        (Self::GreaterOrEqual, ">=", Some(2)),
        (Self::Not, "not", Some(1)),
        (Self::And, "and", Some(2)),
        (Self::Or, "or", Some(2)),
        (Self::List, "list", None),
        (Self::Cons, "cons", Some(2)),
        (Self::Car, "car", Some(1)),
        (Self::Cdr, "cdr", Some(1)),
        (Self::IsNull, "null?", Some(1)),
        (Self::IsZero, "zero?", Some(1)),
        (Self::IsEven, "even?", Some(1)),
        (Self::IsNumber, "number?", Some(1)),
        (Self::Lock, "lock", Some(1)),
    ];

    pub fn spelling(self) -> &'static str {
        Self::TABLE[self as usize].1
    }

    pub fn arity(self) -> Option<usize> {
        Self::TABLE[self as usize].2
    }

    /// `-` gives the binary operator.
    pub fn spelled(text: &str) -> Option<Self> {
        let text = if text == "equals" { "==" } else { text };
        Self::TABLE.iter().find(|(_, spelling, _)| *spelling == text).map(|(operator, ..)| *operator)
    }
}

impl ExprKind {
    /// The arguments of a call or message.
    pub fn arguments(&self) -> &[ExprId] {
        match self {
            Self::Object { form: ObjectForm::Send(_), operands } => &operands[1..],
            Self::Call { arguments, .. } | Self::Object { operands: arguments, .. } => arguments,
            _ => &[],
        }
    }

    /// The direct parts, in the order of the text.
    pub fn parts(&self) -> Vec<ExprId> {
        match self {
            Self::Number { .. } | Self::Bool(_) | Self::Name(_) => Vec::new(),
            Self::Operation { operands: parts, .. }
            | Self::Object { operands: parts, .. }
            | Self::Block(parts) => parts.clone(),
            Self::If { test, then, otherwise } => vec![*test, *then, *otherwise],
            Self::Let { bindings, body, .. } => {
                bindings.iter().map(|binding| binding.value).chain([*body]).collect()
            }
            Self::Call { callee, arguments } => {
                [*callee].into_iter().chain(arguments.iter().copied()).collect()
            }
            Self::While { test: first, body: second } | Self::Try { body: first, handler: second } => {
                vec![*first, *second]
            }
            Self::Proc { body: part, .. }
            | Self::Set { value: part, .. }
            | Self::Throw(part)
            | Self::Spawn(part)
            | Self::Acquire(part)
            | Self::Release(part) => vec![*part],
        }
    }
}

impl Program {
    /// A program to add to; set `root` last.
    pub fn empty(source: Source) -> Self {
        let symbols = IndexSet::default();
        Self {
            source,
            root: ExprId(0),
            exprs: Vec::new(),
            binders: Vec::new(),
            annotations: Vec::new(),
            symbols,
            classes: Classes::default(),
        }
    }

    pub fn add(&mut self, kind: ExprKind, span: Span) -> ExprId {
        self.exprs.push(Expr { kind, span, implied: false });
        ExprId(self.exprs.len() as u32 - 1)
    }

    pub fn add_implied(&mut self, kind: ExprKind, span: Span) -> ExprId {
        self.exprs.push(Expr { kind, span, implied: true });
        ExprId(self.exprs.len() as u32 - 1)
    }

    pub fn add_binder(&mut self, binder: Binder) -> BinderId {
        self.binders.push(binder);
        BinderId(self.binders.len() as u32 - 1)
    }

    pub fn add_annotation(&mut self, kind: AnnotationKind, span: Span) -> AnnotationId {
        self.annotations.push(Annotation { kind, span });
        AnnotationId(self.annotations.len() as u32 - 1)
    }

    pub fn intern(&mut self, spelling: String) -> Symbol {
        Symbol(self.symbols.insert_full(spelling).0 as u32)
    }
}

impl Index<ExprId> for Program {
    type Output = Expr;
    fn index(&self, id: ExprId) -> &Expr {
        &self.exprs[id.0 as usize]
    }
}

impl Index<BinderId> for Program {
    type Output = Binder;
    fn index(&self, id: BinderId) -> &Binder {
        &self.binders[id.0 as usize]
    }
}

impl Index<AnnotationId> for Program {
    type Output = Annotation;
    fn index(&self, id: AnnotationId) -> &Annotation {
        &self.annotations[id.0 as usize]
    }
}

impl Index<Symbol> for Program {
    type Output = str;
    fn index(&self, symbol: Symbol) -> &str {
        &self.symbols[symbol.0 as usize]
    }
}
