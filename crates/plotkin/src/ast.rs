//! Abstract syntax, in one vector so that nothing about it recurses.

use std::ops::Index;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use semlab_base::{Source, Span};

use crate::constant::Constant;
use crate::types::{TypeId, Types};

pub type Symbol = u32;
pub type Names = IndexSet<String, FxBuildHasher>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NodeId(pub u32);

pub struct Program {
    pub source: Source,
    pub nodes: Vec<Node>,
    pub names: Names,
    /// The types that annotations mention.
    pub types: Types,
    pub root: NodeId,
}

pub struct Node {
    pub phrase: Phrase,
    pub span: Span,
}

/// The three syntactic classes. A function, a procedure and a class abstract one each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Expression,
    Command,
    Declaration,
}

pub enum Phrase {
    Constant(Constant),
    Path(Path),
    Binary(Operator, NodeId, NodeId),
    Not(NodeId),
    Let(NodeId, NodeId),
    /// `begin c result e`.
    Result(NodeId, NodeId),

    If(Sort, NodeId, NodeId, NodeId),
    Call(Sort, Path, Vec<NodeId>),
    Nil(Sort),

    Assign(Path, NodeId),
    While(NodeId, NodeId),
    Dispose(Name),
    Composition(NodeId, NodeId),
    /// `d; c`.
    Block(NodeId, NodeId),

    Definition(Vec<Formal>, Vec<NodeId>),
    Alias(Name, Name),
    Abstraction(Abstraction),
    Module(Name, Option<TypeId>, NodeId),
    Rec(NodeId),
    Compound(Joint, NodeId, NodeId),
    Initial(NodeId, NodeId),
}

#[derive(Clone, Copy, Debug)]
pub struct Name {
    pub symbol: Symbol,
    pub span: Span,
}

pub struct Path {
    pub root: Root,
    pub attributes: Vec<Name>,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum Root {
    Name(Name),
    /// The application of a class.
    Instance(NodeId),
}

pub struct Abstraction {
    pub sort: Sort,
    pub name: Name,
    pub formals: Vec<Formal>,
    /// A function's result type or a class's spec.
    pub annotation: Option<TypeId>,
    pub body: NodeId,
}

pub struct Formal {
    pub name: Name,
    pub mode: Option<Mode>,
    pub annotation: Option<TypeId>,
    /// The sort of abstraction that it is a parameter of; `None` in a definition.
    pub parameter_of: Option<Sort>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Const,
    Var,
    Loc,
    Ref,
    Name,
    Need,
    Text,
    Result,
    ValueResult,
    /// A function or a procedure is passed.
    Abstraction,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Joint {
    Sequential,
    Simultaneous,
    Private,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Or,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Plus,
    Minus,
    Times,
    Divide,
    Modulo,
}

impl Program {
    pub fn span(&self, node: NodeId) -> Span {
        self.nodes[node.0 as usize].span
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        &self.names[symbol as usize]
    }

    /// Source text short enough to quote in a sentence.
    pub fn quote(&self, span: Span) -> String {
        self.source.excerpt(span, 40)
    }

    pub fn phrases(&self) -> impl Iterator<Item = &Phrase> {
        self.nodes.iter().map(|node| &node.phrase)
    }

    pub fn formals(&self) -> impl Iterator<Item = &Formal> {
        self.phrases().flat_map(Phrase::formals)
    }
}

impl Index<NodeId> for Program {
    type Output = Phrase;

    fn index(&self, node: NodeId) -> &Phrase {
        &self.nodes[node.0 as usize].phrase
    }
}

impl Phrase {
    pub fn sort(&self) -> Sort {
        use Phrase::*;
        match self {
            Constant(_) | Path(_) | Binary(..) | Not(_) | Let(..) | Result(..) => Sort::Expression,
            If(sort, ..) | Call(sort, ..) | Nil(sort) => *sort,
            Assign(..) | While(..) | Dispose(_) | Composition(..) | Block(..) => Sort::Command,
            Definition(..) | Alias(..) | Abstraction(_) | Module(..) | Rec(_) | Compound(..)
            | Initial(..) => Sort::Declaration,
        }
    }

    pub fn formals(&self) -> &[Formal] {
        match self {
            Self::Definition(formals, _) | Self::Abstraction(Abstraction { formals, .. }) => formals,
            _ => &[],
        }
    }

    pub fn actuals(&self) -> &[NodeId] {
        match self {
            Self::Definition(_, actuals) | Self::Call(_, _, actuals) => actuals,
            _ => &[],
        }
    }

    /// The class application at the root of the phrase's path.
    pub fn instance(&self) -> Option<NodeId> {
        match self {
            Self::Path(path) | Self::Call(_, path, _) | Self::Assign(path, _) => match path.root {
                Root::Instance(application) => Some(application),
                Root::Name(_) => None,
            },
            _ => None,
        }
    }

    /// The phrases directly inside, left to right.
    pub fn parts(&self) -> Vec<NodeId> {
        use Phrase::*;
        let own = match *self {
            Not(only) | Assign(_, only) | Module(_, _, only) | Rec(only) => vec![only],
            Abstraction(ref abstraction) => vec![abstraction.body],
            Binary(_, first, second)
            | Let(first, second)
            | Result(first, second)
            | While(first, second)
            | Composition(first, second)
            | Block(first, second)
            | Compound(_, first, second)
            | Initial(first, second) => vec![first, second],
            If(_, condition, yes, no) => vec![condition, yes, no],
            _ => self.actuals().to_vec(),
        };
        self.instance().into_iter().chain(own).collect()
    }
}

impl Sort {
    /// The rule that declares an abstraction of this sort.
    pub fn rule(self) -> &'static str {
        ["Function", "Procedure", "Class"][self as usize]
    }

    /// What an abstraction of this sort is called.
    pub fn abstraction(self) -> &'static str {
        match self {
            Self::Expression => "function",
            Self::Command => "procedure",
            Self::Declaration => "class",
        }
    }
}

impl Mode {
    /// In the order of the variants.
    const KEYWORDS: [(Self, &'static str); 9] = [
        (Self::Const, "const"),
        (Self::Var, "var"),
        (Self::Loc, "loc"),
        (Self::Ref, "ref"),
        (Self::Name, "name"),
        (Self::Need, "need"),
        (Self::Text, "text"),
        (Self::Result, "result"),
        (Self::ValueResult, "valresult"),
    ];

    pub fn from_keyword(word: &str) -> Option<Self> {
        Self::KEYWORDS.iter().find(|(_, keyword)| *keyword == word).map(|(mode, _)| *mode)
    }

    pub fn keyword(self) -> Option<&'static str> {
        Self::KEYWORDS.get(self as usize).map(|(_, keyword)| *keyword)
    }

    pub fn copies_out(self) -> bool {
        matches!(self, Self::Result | Self::ValueResult)
    }

    pub fn needs_variable(self) -> bool {
        self == Self::Loc || self.copies_out()
    }
}

impl Joint {
    pub fn rule(self) -> &'static str {
        match self {
            Self::Sequential => "Sequential",
            Self::Simultaneous => "Simultaneous",
            Self::Private => "Private",
        }
    }
}

impl Operator {
    /// Each with its sign and the name of its rules, in the order of the variants.
    const ALL: [(Self, &'static str, &'static str); 12] = [
        (Self::Or, "or", "Or"),
        (Self::Equal, "=", "Equality"),
        (Self::Unequal, "<>", "Comparison"),
        (Self::Less, "<", "Comparison"),
        (Self::AtMost, "<=", "Comparison"),
        (Self::Greater, ">", "Comparison"),
        (Self::AtLeast, ">=", "Comparison"),
        (Self::Plus, "+", "Sum"),
        (Self::Minus, "-", "Minus"),
        (Self::Times, "*", "Times"),
        (Self::Divide, "/", "Division"),
        (Self::Modulo, "mod", "Remainder"),
    ];

    pub fn from_sign(text: &str) -> Option<Self> {
        Self::ALL.iter().find(|(_, sign, _)| *sign == text).map(|(operator, ..)| *operator)
    }

    pub fn sign(self) -> &'static str {
        Self::ALL[self as usize].1
    }

    pub fn rule(self) -> &'static str {
        Self::ALL[self as usize].2
    }

    pub fn operand_type(self) -> TypeId {
        if self == Self::Or { TypeId::BOOL } else { TypeId::INT }
    }

    pub fn result_type(self) -> TypeId {
        match self {
            Self::Plus | Self::Minus | Self::Times | Self::Divide | Self::Modulo => TypeId::INT,
            _ => TypeId::BOOL,
        }
    }
}
