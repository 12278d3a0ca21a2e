//! Lowers the syntax tree, and with that settles what is a command and what a declaration.

use rustc_hash::FxHashMap;
use semlab_base::{Diagnostic, ErrorKind, Result, Span, Stk, UBig, on_heap};
use semlab_syntax::{Node, Tree};

use crate::ast::{
    self, Abstraction, Joint, Name, Names, NodeId, Operator, Path, Phrase, Program, Root, Sort,
};
use crate::constant::Constant;
use crate::types::Types;

pub fn lower(tree: &Tree) -> Result<Program> {
    let mut lowering = Lowering::default();
    let root = on_heap(async |stk| match tree.root().optional("expression") {
        Some(expression) => lowering.part(stk, expression, Sort::Expression).await,
        None => {
            let body = tree.root().field("body")?;
            let sort = lowering.sort_of_program(body);
            lowering.part(stk, body, sort).await
        }
    })?;
    let Lowering { nodes, names, types, .. } = lowering;
    Ok(Program { source: tree.source.clone(), nodes, names, types, root })
}

#[derive(Default)]
pub struct Lowering {
    nodes: Vec<ast::Node>,
    names: Names,
    pub types: Types,
    /// Whether the group at each offset is a declaration.
    pub declaring_groups: FxHashMap<u32, bool>,
}

pub fn mistake(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(ErrorKind::Syntax, span, message)
}

impl Lowering {
    pub fn add(&mut self, phrase: Phrase, span: Span) -> NodeId {
        self.nodes.push(ast::Node { phrase, span });
        NodeId(self.nodes.len() as u32 - 1)
    }

    pub fn name(&mut self, node: Node<'_>) -> Name {
        Name { symbol: self.names.insert_full(node.text()).0 as u32, span: node.span() }
    }

    pub async fn part(&mut self, stk: &mut Stk, node: Node<'_>, sort: Sort) -> Result<NodeId> {
        stk.run(|stk| self.phrase(stk, node, sort)).await
    }

    /// The fields of a node, lowered in order.
    async fn parts<const N: usize>(
        &mut self,
        stk: &mut Stk,
        node: Node<'_>,
        fields: [(&'static str, Sort); N],
    ) -> Result<[NodeId; N]> {
        let mut parts = [NodeId(0); N];
        for (part, (role, sort)) in parts.iter_mut().zip(fields) {
            *part = self.part(stk, node.field(role)?, sort).await?;
        }
        Ok(parts)
    }

    async fn phrase(&mut self, stk: &mut Stk, node: Node<'_>, sort: Sort) -> Result<NodeId> {
        let phrase = match (node.kind(), sort) {
            ("parenthesized" | "group", _) | ("begin_end", Sort::Command) => {
                return self.part(stk, node.field("body")?, sort).await;
            }
            ("sequence", Sort::Command) => return self.block(stk, node).await,
            ("sequence" | "definitions", _) => return self.declarations(stk, node).await,
            ("nil", _) => Phrase::Nil(sort),
            ("call", _) => {
                let callee = self.path(stk, node.field("callee")?).await?;
                Phrase::Call(sort, callee, self.actuals(stk, node, "argument").await?)
            }
            ("conditional", _) | ("if_command", Sort::Command) => {
                let fields = [("condition", Sort::Expression), ("yes", sort), ("no", sort)];
                let [condition, yes, no] = self.parts(stk, node, fields).await?;
                Phrase::If(sort, condition, yes, no)
            }
            (_, Sort::Expression) => self.expression(stk, node).await?,
            (_, Sort::Command) => self.command(stk, node).await?,
            (_, Sort::Declaration) => self.declaration(stk, node).await?,
        };
        Ok(self.add(phrase, node.span()))
    }

    async fn expression(&mut self, stk: &mut Stk, node: Node<'_>) -> Result<Phrase> {
        use Sort::{Command, Declaration, Expression};
        Ok(match node.kind() {
            "numeral" => {
                let number = UBig::try_from(semlab_syntax::integer(node)?).map_err(|_| node.unexpected())?;
                Phrase::Constant(Constant::number(number))
            }
            "truth" => Phrase::Constant(Constant::Truth(node.text().starts_with('t'))),
            "identifier" | "selection" => Phrase::Path(self.path(stk, node).await?),
            "disjunction" | "comparison" | "operation" => {
                let operator =
                    Operator::from_sign(node.field("operator")?.kind()).ok_or_else(|| node.unexpected())?;
                let [left, right] =
                    self.parts(stk, node, [("left", Expression), ("right", Expression)]).await?;
                Phrase::Binary(operator, left, right)
            }
            "negation" => Phrase::Not(self.part(stk, node.field("operand")?, Expression).await?),
            "let_in" => {
                let [head, body] =
                    self.parts(stk, node, [("head", Declaration), ("body", Expression)]).await?;
                Phrase::Let(head, body)
            }
            "begin_result" => {
                let [head, body] = self.parts(stk, node, [("head", Command), ("body", Expression)]).await?;
                Phrase::Result(head, body)
            }
            _ => {
                return Err(mistake(
                    node.span(),
                    "An argument has no mode and no type; only a parameter has.",
                )
                .hint("To call, write just the values. To declare a function, add `=` and its body."));
            }
        })
    }

    async fn command(&mut self, stk: &mut Stk, node: Node<'_>) -> Result<Phrase> {
        Ok(match node.kind() {
            "assignment" => {
                let target = self.path(stk, node.field("target")?).await?;
                Phrase::Assign(target, self.part(stk, node.field("value")?, Sort::Expression).await?)
            }
            "while_loop" => {
                let fields = [("condition", Sort::Expression), ("body", Sort::Command)];
                let [condition, body] = self.parts(stk, node, fields).await?;
                Phrase::While(condition, body)
            }
            "disposal" => Phrase::Dispose(self.name(node.field("target")?)),
            _ => return Err(node.unexpected()),
        })
    }

    async fn declaration(&mut self, stk: &mut Stk, node: Node<'_>) -> Result<Phrase> {
        use Sort::{Command, Declaration, Expression};
        Ok(match node.kind() {
            "simultaneous" => {
                let [left, right] =
                    self.parts(stk, node, [("left", Declaration), ("right", Declaration)]).await?;
                Phrase::Compound(Joint::Simultaneous, left, right)
            }
            "private_within" => {
                let [head, body] =
                    self.parts(stk, node, [("head", Declaration), ("body", Declaration)]).await?;
                Phrase::Compound(Joint::Private, head, body)
            }
            "initialized" => {
                let [head, body] = self.parts(stk, node, [("head", Declaration), ("body", Command)]).await?;
                Phrase::Initial(head, body)
            }
            "definition" => {
                let formals =
                    node.fields("formal").map(|formal| self.formal(formal, None)).collect::<Result<_>>()?;
                Phrase::Definition(formals, self.actuals(stk, node, "actual").await?)
            }
            "alias" => Phrase::Alias(self.name(node.field("binder")?), self.name(node.field("target")?)),
            "recursive" => Phrase::Rec(self.part(stk, node.field("body")?, Declaration).await?),
            "function" => self.abstraction(stk, node, Expression).await?,
            "procedure_declaration" => self.abstraction(stk, node, Command).await?,
            "class_declaration" => self.abstraction(stk, node, Declaration).await?,
            "module_declaration" => {
                let (name, spec) = (self.name(node.field("binder")?), self.annotation(node)?);
                Phrase::Module(name, spec, self.part(stk, node.field("body")?, Declaration).await?)
            }
            _ => {
                return Err(mistake(node.span(), "A declaration is needed here, but this is a command.")
                    .hint("To run a command after a declaration `d`, write `d initial c end`."));
            }
        })
    }

    async fn abstraction(&mut self, stk: &mut Stk, node: Node<'_>, sort: Sort) -> Result<Phrase> {
        let head = node.optional("head").unwrap_or(node);
        let name = head.field("binder").or_else(|_| head.field("callee"))?;
        if name.kind() != "identifier" {
            return Err(mistake(name.span(), "A function is declared with a plain name, not a path."));
        }
        let name = self.name(name);
        let formals =
            head.fields("argument").map(|formal| self.formal(formal, Some(sort))).collect::<Result<_>>()?;
        let annotation = self.annotation(node)?;
        let body = self.part(stk, node.field("body")?, sort).await?;
        Ok(Phrase::Abstraction(Abstraction { sort, name, formals, annotation, body }))
    }

    async fn actuals(&mut self, stk: &mut Stk, node: Node<'_>, role: &'static str) -> Result<Vec<NodeId>> {
        let mut actuals = Vec::new();
        for actual in node.fields(role) {
            actuals.push(self.part(stk, actual, Sort::Expression).await?);
        }
        Ok(actuals)
    }

    async fn path(&mut self, stk: &mut Stk, whole: Node<'_>) -> Result<Path> {
        let mut attributes = Vec::new();
        let mut node = whole;
        while node.kind() == "selection" {
            attributes.push(self.name(node.field("attribute")?));
            node = node.field("owner")?;
        }
        attributes.reverse();
        let root = match node.kind() {
            "call" => Root::Instance(self.part(stk, node, Sort::Declaration).await?),
            _ => Root::Name(self.name(node)),
        };
        Ok(Path { root, attributes, span: whole.span() })
    }
}
