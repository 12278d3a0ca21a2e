//! Lowers the syntax tree to abstract syntax.

use semlab_base::{Result, Stk, on_heap};
use semlab_syntax::{Node, Tree};

use crate::ast::{self, Atom, Binary, Declaration, Id, Kind, Name, Prefix, Program, Sort};

/// The one constant whose digits alone do not fit.
const LEAST_INTEGER_DIGITS: &str = "9223372036854775808";

pub fn lower(tree: &Tree) -> Result<Program> {
    let program = Program { source: tree.source.clone(), nodes: Vec::new(), symbols: Default::default() };
    let mut lowering = Lowering { program };
    on_heap(async |stk| lowering.node(stk, tree.root()).await)?;
    Ok(lowering.program)
}

struct Lowering {
    program: Program,
}

impl Lowering {
    async fn part(&mut self, stk: &mut Stk, node: Node<'_>, role: &'static str) -> Result<Id> {
        let part = node.field(role)?;
        stk.run(|stk| self.node(stk, part)).await
    }

    async fn parts(&mut self, stk: &mut Stk, node: Node<'_>, role: &'static str) -> Result<Vec<Id>> {
        let mut parts = Vec::new();
        for part in node.fields(role) {
            parts.push(stk.run(|stk| self.node(stk, part)).await?);
        }
        Ok(parts)
    }

    async fn node(&mut self, stk: &mut Stk, node: Node<'_>) -> Result<Id> {
        let id = self.program.nodes.len();
        self.program.nodes.push(ast::Node { kind: Kind::None, span: node.span() });
        self.program.nodes[id].kind = match node.kind() {
            "program" => Kind::Program(self.parts(stk, node, "group").await?),
            "group" => Kind::Group(self.parts(stk, node, "item").await?),
            "synonym" => self.declaration(stk, node, Sort::Type).await?,
            "variable" => self.declaration(stk, node, Sort::Variable).await?,
            "function" => self.declaration(stk, node, Sort::Function).await?,
            "parameter" => self.declaration(stk, node, Sort::Parameter).await?,
            "component" => self.declaration(stk, node, Sort::Component).await?,

            "atomic_type" => Kind::Atomic(spelled(node, &node.text(), Atom::ALL, Atom::keyword)?),
            "type_name" => Kind::TypeName(self.name(node)),
            "array_type" => Kind::ArrayType {
                length: self.part(stk, node, "length").await?,
                element: self.part(stk, node, "type").await?,
            },
            "pointer_type" => Kind::PointerType(self.part(stk, node, "type").await?),
            "record_type" => Kind::RecordType(self.parts(stk, node, "item").await?),
            "type_brackets" => Kind::TypeBrackets(self.part(stk, node, "type").await?),

            "constant" | "integer" | "character" | "string" => constant(node),
            "identifier" => Kind::Name(self.name(node)),
            "call" => Kind::Call {
                callee: self.name(node.field("name")?),
                arguments: self.parts(stk, node, "item").await?,
            },
            "prefix" => self.prefix(stk, node).await?,
            "logical" | "comparison" | "arithmetic" => Kind::Binary {
                operator: spelled(node, node.field("operator")?.kind(), Binary::ALL, Binary::sign)?,
                left: self.part(stk, node, "left").await?,
                right: self.part(stk, node, "right").await?,
            },
            "dereference" => Kind::Dereference(self.part(stk, node, "operand").await?),
            "index" => Kind::Index {
                array: self.part(stk, node, "operand").await?,
                index: self.part(stk, node, "index").await?,
            },
            "select" => Kind::Select {
                record: self.part(stk, node, "operand").await?,
                component: self.name(node.field("name")?),
            },
            "cast" => Kind::Cast {
                operand: self.part(stk, node, "operand").await?,
                ty: self.part(stk, node, "type").await?,
            },
            "brackets" => Kind::Brackets(self.part(stk, node, "operand").await?),
            "allocation" => Kind::New(self.part(stk, node, "type").await?),
            "release" => Kind::Del(self.part(stk, node, "operand").await?),

            "assignment" => Kind::Assign {
                target: self.part(stk, node, "left").await?,
                value: self.part(stk, node, "right").await?,
            },
            "conditional" => Kind::If {
                test: self.part(stk, node, "test").await?,
                then: self.part(stk, node, "body").await?,
                otherwise: self.parts(stk, node, "otherwise").await?.pop(),
            },
            "loop" => Kind::While {
                test: self.part(stk, node, "test").await?,
                body: self.part(stk, node, "body").await?,
            },
            "let_in" => Kind::Let {
                groups: self.parts(stk, node, "group").await?,
                body: self.part(stk, node, "body").await?,
            },
            "block" => Kind::Block(self.parts(stk, node, "item").await?),
            _ => return Err(node.unexpected()),
        };
        Ok(id)
    }

    async fn declaration(&mut self, stk: &mut Stk, node: Node<'_>, sort: Sort) -> Result<Kind> {
        Ok(Kind::Declaration(Declaration {
            sort,
            name: self.name(node.field("binder")?),
            parameters: self.parts(stk, node, "item").await?,
            ty: self.part(stk, node, "type").await?,
            body: self.parts(stk, node, "body").await?.pop(),
        }))
    }

    async fn prefix(&mut self, stk: &mut Stk, node: Node<'_>) -> Result<Kind> {
        let operand = node.field("operand")?;
        Ok(match node.field("operator")?.kind() {
            "-" if operand.is_leaf() && operand.text() == LEAST_INTEGER_DIGITS => {
                Kind::Integer(Some(i64::MIN))
            }
            "^" => Kind::AddressOf(self.part(stk, node, "operand").await?),
            sign => Kind::Prefix {
                operator: spelled(node, sign, Prefix::ALL, Prefix::sign)?,
                operand: self.part(stk, node, "operand").await?,
            },
        })
    }

    fn name(&mut self, node: Node<'_>) -> Name {
        Name { symbol: self.program.symbols.insert_full(node.text()).0, span: node.span() }
    }
}

fn spelled<T: Copy>(
    node: Node<'_>,
    text: &str,
    all: impl IntoIterator<Item = T>,
    spelling: fn(T) -> &'static str,
) -> Result<T> {
    all.into_iter().find(|&candidate| spelling(candidate) == text).ok_or_else(|| node.unexpected())
}

fn constant(node: Node<'_>) -> Kind {
    let text = node.text();
    match text.as_bytes() {
        b"none" => Kind::None,
        b"nil" => Kind::Nil,
        b"true" => Kind::Bool(true),
        b"false" => Kind::Bool(false),
        // An escape stands for its second character.
        [b'\'', .., character, b'\''] => Kind::Char(*character),
        [b'"', .., b'"'] => Kind::String(text[1..text.len() - 1].replace("\\\"", "\"").into_bytes()),
        _ => Kind::Integer(text.parse().ok()),
    }
}
