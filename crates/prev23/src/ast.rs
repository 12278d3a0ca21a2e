//! Abstract syntax: one vector of nodes in preorder, so that later phases annotate it by index.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use semlab_base::{Source, Span, words};

/// The index of a node.
pub type Id = usize;
/// The index of a spelling among the program's names.
pub type Symbol = usize;

pub const ROOT: Id = 0;

pub struct Program {
    pub source: Source,
    pub nodes: Vec<Node>,
    pub symbols: IndexSet<String, FxBuildHasher>,
}

pub struct Node {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub struct Name {
    pub symbol: Symbol,
    pub span: Span,
}

pub enum Kind {
    Program(Vec<Id>),
    Group(Vec<Id>),
    Declaration(Declaration),

    Atomic(Atom),
    TypeName(Name),
    ArrayType {
        length: Id,
        element: Id,
    },
    PointerType(Id),
    RecordType(Vec<Id>),
    TypeBrackets(Id),

    None,
    Nil,
    Bool(bool),
    Char(u8),
    /// Without a value if it does not fit 64 bits.
    Integer(Option<i64>),
    String(Vec<u8>),
    Name(Name),
    Call {
        callee: Name,
        arguments: Vec<Id>,
    },
    Prefix {
        operator: Prefix,
        operand: Id,
    },
    Binary {
        operator: Binary,
        left: Id,
        right: Id,
    },
    AddressOf(Id),
    Dereference(Id),
    Index {
        array: Id,
        index: Id,
    },
    Select {
        record: Id,
        component: Name,
    },
    Cast {
        operand: Id,
        ty: Id,
    },
    Brackets(Id),
    New(Id),
    Del(Id),

    Assign {
        target: Id,
        value: Id,
    },
    If {
        test: Id,
        then: Id,
        otherwise: Option<Id>,
    },
    While {
        test: Id,
        body: Id,
    },
    Let {
        groups: Vec<Id>,
        body: Id,
    },
    Block(Vec<Id>),
}

pub struct Declaration {
    pub sort: Sort,
    pub name: Name,
    /// For a function, the type of its result.
    pub ty: Id,
    pub parameters: Vec<Id>,
    pub body: Option<Id>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    Type,
    Variable,
    Function,
    Parameter,
    Component,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Atom {
    Void,
    Char,
    Int,
    Bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Prefix {
    Not,
    Plus,
    Minus,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Binary {
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    Greater,
    LessEqual,
    GreaterEqual,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

impl Program {
    pub fn kind(&self, node: Id) -> &Kind {
        &self.nodes[node].kind
    }

    pub fn span(&self, node: Id) -> Span {
        self.nodes[node].span
    }

    pub fn line(&self, node: Id) -> u32 {
        self.source.line(self.span(node).start)
    }

    /// The node's text, short enough for a sentence.
    pub fn excerpt(&self, node: Id) -> String {
        // A backtick in a constant would end the code that a message puts between backticks.
        self.source.excerpt(self.span(node), 32).replace('`', "ˋ")
    }

    pub fn spelling(&self, name: Name) -> &str {
        &self.symbols[name.symbol]
    }

    /// A name, short enough for a sentence.
    pub fn short(&self, name: Name) -> String {
        words::shortened(self.spelling(name), 40)
    }

    pub fn declaration(&self, node: Id) -> Option<&Declaration> {
        match self.kind(node) {
            Kind::Declaration(declaration) => Some(declaration),
            _ => None,
        }
    }

    /// The short name that a declaration introduces.
    pub fn declared_name(&self, node: Id) -> String {
        self.declaration(node).map(|declaration| self.short(declaration.name)).unwrap_or_default()
    }

    /// Where a declaration's name stands; for another node, the node itself.
    pub fn name_span(&self, node: Id) -> Span {
        self.declaration(node).map_or(self.span(node), |declaration| declaration.name.span)
    }

    pub fn declarations(&self) -> impl DoubleEndedIterator<Item = (Id, &Declaration)> {
        (0..self.nodes.len()).filter_map(|node| Some((node, self.declaration(node)?)))
    }

    /// The groups of the program, the declarations of a group, or the components of a record type.
    pub fn items(&self, node: Id) -> &[Id] {
        match self.kind(node) {
            Kind::Program(items) | Kind::Group(items) | Kind::RecordType(items) => items,
            _ => &[],
        }
    }

    /// What the groups declare, in order.
    pub fn members<'p>(&'p self, groups: &'p [Id]) -> impl Iterator<Item = (Id, &'p Declaration)> {
        let members = groups.iter().flat_map(|&group| self.items(group));
        members.filter_map(|&member| Some((member, self.declaration(member)?)))
    }

    pub fn globals(&self) -> impl Iterator<Item = (Id, &Declaration)> {
        self.members(self.items(ROOT))
    }

    pub fn without_brackets(&self, mut node: Id) -> Id {
        while let Kind::Brackets(inner) = self.kind(node) {
            node = *inner;
        }
        node
    }

    /// In source order.
    pub fn children(&self, node: Id) -> Vec<Id> {
        match self.kind(node) {
            Kind::Program(items)
            | Kind::Group(items)
            | Kind::RecordType(items)
            | Kind::Block(items)
            | Kind::Call { arguments: items, .. } => items.clone(),
            Kind::Declaration(Declaration { parameters, ty, body, .. }) => {
                parameters.iter().chain([ty]).chain(body).copied().collect()
            }
            Kind::PointerType(only)
            | Kind::TypeBrackets(only)
            | Kind::Prefix { operand: only, .. }
            | Kind::AddressOf(only)
            | Kind::Dereference(only)
            | Kind::Select { record: only, .. }
            | Kind::Brackets(only)
            | Kind::New(only)
            | Kind::Del(only) => vec![*only],
            Kind::ArrayType { length: first, element: second }
            | Kind::Binary { left: first, right: second, .. }
            | Kind::Index { array: first, index: second }
            | Kind::Cast { operand: first, ty: second }
            | Kind::Assign { target: first, value: second }
            | Kind::While { test: first, body: second } => vec![*first, *second],
            Kind::If { test, then, otherwise } => [*test, *then].into_iter().chain(*otherwise).collect(),
            Kind::Let { groups, body } => groups.iter().chain([body]).copied().collect(),
            Kind::Atomic(_)
            | Kind::TypeName(_)
            | Kind::None
            | Kind::Nil
            | Kind::Bool(_)
            | Kind::Char(_)
            | Kind::Integer(_)
            | Kind::String(_)
            | Kind::Name(_) => Vec::new(),
        }
    }
}

impl Kind {
    /// The name that the node uses or declares.
    pub fn name(&self) -> Option<Name> {
        match self {
            Self::TypeName(name)
            | Self::Name(name)
            | Self::Call { callee: name, .. }
            | Self::Select { component: name, .. }
            | Self::Declaration(Declaration { name, .. }) => Some(*name),
            _ => None,
        }
    }

    pub fn is_type(&self) -> bool {
        matches!(
            self,
            Self::Atomic(_)
                | Self::TypeName(_)
                | Self::ArrayType { .. }
                | Self::PointerType(_)
                | Self::RecordType(_)
                | Self::TypeBrackets(_)
        )
    }

    pub fn is_statement(&self) -> bool {
        matches!(
            self,
            Self::Assign { .. } | Self::If { .. } | Self::While { .. } | Self::Let { .. } | Self::Block(_)
        )
    }
}

impl Sort {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Type => "type",
            Self::Variable => "variable",
            Self::Function => "function",
            Self::Parameter => "parameter",
            Self::Component => "component",
        }
    }

    pub fn is_storage(self) -> bool {
        matches!(self, Self::Variable | Self::Parameter)
    }
}

impl Atom {
    pub const ALL: [Self; 4] = [Self::Void, Self::Char, Self::Int, Self::Bool];

    pub fn keyword(self) -> &'static str {
        match self {
            Self::Void => "void",
            Self::Char => "char",
            Self::Int => "int",
            Self::Bool => "bool",
        }
    }
}

impl Prefix {
    pub const ALL: [Self; 3] = [Self::Not, Self::Plus, Self::Minus];

    pub fn sign(self) -> &'static str {
        match self {
            Self::Not => "!",
            Self::Plus => "+",
            Self::Minus => "-",
        }
    }
}

impl Binary {
    #[rustfmt::skip]
    pub const ALL: [Self; 13] = [
        Self::Or, Self::And,
        Self::Equal, Self::NotEqual, Self::Less, Self::Greater, Self::LessEqual, Self::GreaterEqual,
        Self::Add, Self::Subtract, Self::Multiply, Self::Divide, Self::Remainder,
    ];

    pub fn sign(self) -> &'static str {
        ["|", "&", "==", "!=", "<", ">", "<=", ">=", "+", "-", "*", "/", "%"][self as usize]
    }

    /// The typing rule.
    pub fn rule(self) -> &'static str {
        match self {
            Self::Or | Self::And => "V4",
            Self::Add | Self::Subtract | Self::Multiply | Self::Divide | Self::Remainder => "V5",
            Self::Equal | Self::NotEqual => "V6",
            Self::Less | Self::Greater | Self::LessEqual | Self::GreaterEqual => "V7",
        }
    }
}
