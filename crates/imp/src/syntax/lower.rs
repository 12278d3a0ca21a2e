//! Lowers the syntax tree to abstract syntax, and keeps the signs of assertions out of statements.

use semlab_base::{Diagnostic, ErrorKind, Result, Source, Span, Stk, on_heap};
use semlab_syntax::{Node, Tree};

use crate::ast::{Binary, Expr, ExprId, ExprKind, Loop, Program, Purpose, Stmt, StmtId, StmtKind, Unary};

pub fn lower(tree: &Tree) -> Result<Program> {
    let program = Program {
        source: without_comments(tree),
        names: Default::default(),
        expressions: Vec::new(),
        statements: Vec::new(),
        body: 0,
        purpose: Purpose::Compute { result: 0 },
    };
    let mut lowering = Lowering { program, in_assertion: false };
    on_heap(async |stk| lowering.whole(stk, tree.root().field("whole")?).await)?;
    Ok(lowering.program)
}

fn without_comments(tree: &Tree) -> Source {
    let mut units = tree.source.units().to_vec();
    for comment in &tree.comments {
        units
            .iter_mut()
            .take(comment.end as usize)
            .skip(comment.start as usize)
            .for_each(|unit| *unit = b' '.into());
    }
    Source::from_units(units)
}

struct Lowering {
    program: Program,
    in_assertion: bool,
}

impl Lowering {
    async fn whole(&mut self, stk: &mut Stk, node: Node<'_>) -> Result<()> {
        let precondition = self.assertion(stk, node, "precondition").await?;
        self.program.body = self.sequence(stk, node).await?;
        self.program.purpose = match precondition.zip(self.assertion(stk, node, "postcondition").await?) {
            Some((precondition, postcondition)) => Purpose::Triple { precondition, postcondition },
            None => Purpose::Compute { result: self.operand(stk, node, "result").await? },
        };
        Ok(())
    }

    fn add(&mut self, kind: StmtKind, span: Span) -> StmtId {
        self.program.statements.push(Stmt { kind, span });
        self.program.statements.len() - 1
    }

    fn then(&mut self, first: StmtId, second: StmtId) -> StmtId {
        let span = self.program.statements[first].span.to(self.program.statements[second].span);
        self.add(StmtKind::Sequence(first, second), span)
    }

    async fn sequence(&mut self, stk: &mut Stk, node: Node<'_>) -> Result<StmtId> {
        let mut parts = Vec::new();
        for part in node.fields("statement") {
            parts.push(stk.run(|stk| self.statement(stk, part)).await?);
        }
        parts.into_iter().rev().reduce(|rest, first| self.then(first, rest)).ok_or_else(|| node.unexpected())
    }

    async fn inner(&mut self, stk: &mut Stk, node: Node<'_>, role: &'static str) -> Result<StmtId> {
        let inner = node.field(role)?;
        stk.run(|stk| self.statement(stk, inner)).await
    }

    async fn statement(&mut self, stk: &mut Stk, node: Node<'_>) -> Result<StmtId> {
        let kind = match node.kind() {
            "skipping" => StmtKind::Skip,
            "assignment" => {
                let name = node.field("target")?;
                let (target, _) = self.program.names.insert_full(name.text());
                StmtKind::Assign {
                    target,
                    target_span: name.span(),
                    value: self.operand(stk, node, "value").await?,
                }
            }
            "block" => StmtKind::Block(self.sequence(stk, node).await?),
            "conditional" => StmtKind::If {
                test: self.operand(stk, node, "test").await?,
                then: self.inner(stk, node, "then").await?,
                otherwise: self.inner(stk, node, "else").await?,
            },
            _ => stk.run(|stk| self.repetition(stk, node)).await?,
        };
        Ok(self.add(kind, node.span()))
    }

    async fn repetition(&mut self, stk: &mut Stk, node: Node<'_>) -> Result<StmtKind> {
        let keyword = node.children().next().ok_or_else(|| node.unexpected())?.span();
        match node.kind() {
            "while_loop" => {
                let test = self.operand(stk, node, "test").await?;
                let invariant = self.assertion(stk, node, "invariant").await?;
                Ok(StmtKind::While(Loop {
                    test,
                    invariant,
                    body: self.inner(stk, node, "body").await?,
                    keyword,
                }))
            }
            "for_loop" => {
                let start = self.inner(stk, node, "start").await?;
                let test = self.operand(stk, node, "test").await?;
                let step = self.inner(stk, node, "step").await?;
                let invariant = self.assertion(stk, node, "invariant").await?;
                let written = self.inner(stk, node, "body").await?;
                let pass = self.then(written, step);
                let body = self.add(StmtKind::Block(pass), self.program.statements[pass].span);
                let repetition = StmtKind::While(Loop { test, invariant, body, keyword });
                Ok(StmtKind::Sequence(start, self.add(repetition, node.span())))
            }
            "do_loop" => {
                let body = self.inner(stk, node, "body").await?;
                let until = self.operand(stk, node, "test").await?;
                let test = self
                    .add_expression(ExprKind::Unary(Unary::Not, until), self.program.expressions[until].span);
                let invariant = self.assertion(stk, node, "invariant").await?;
                let repetition = StmtKind::While(Loop { test, invariant, body, keyword });
                Ok(StmtKind::Do { body, again: self.add(repetition, node.span()) })
            }
            _ => Err(node.unexpected()),
        }
    }

    async fn assertion(
        &mut self,
        stk: &mut Stk,
        node: Node<'_>,
        role: &'static str,
    ) -> Result<Option<ExprId>> {
        let Some(written) = node.optional(role) else { return Ok(None) };
        self.in_assertion = true;
        let assertion = stk.run(|stk| self.expression(stk, written)).await?;
        self.in_assertion = false;
        Ok(Some(assertion))
    }

    async fn operand(&mut self, stk: &mut Stk, node: Node<'_>, role: &'static str) -> Result<ExprId> {
        let operand = node.field(role)?;
        stk.run(|stk| self.expression(stk, operand)).await
    }

    async fn expression(&mut self, stk: &mut Stk, node: Node<'_>) -> Result<ExprId> {
        let kind = match node.kind() {
            "brackets" | "condition_brackets" => return self.operand(stk, node, "body").await,
            "digits" => ExprKind::Number(semlab_syntax::integer(node)?.into()),
            "truth" => ExprKind::Truth(node.text() == "true"),
            "identifier" => ExprKind::Name(self.program.names.insert_full(node.text()).0),
            "arithmetic" | "comparison" | "connective" => {
                let left = self.operand(stk, node, "left").await?;
                let operator = binary(self.operator(node)?)?;
                ExprKind::Binary(operator, left, self.operand(stk, node, "right").await?)
            }
            _ => {
                let operand = self.operand(stk, node, "operand").await?;
                ExprKind::Unary(unary(self.operator(node)?)?, operand)
            }
        };
        Ok(self.add_expression(kind, node.span()))
    }

    fn add_expression(&mut self, kind: ExprKind, span: Span) -> ExprId {
        let own = self.program.expressions.len();
        let first = match kind {
            ExprKind::Unary(_, leftmost) | ExprKind::Binary(_, leftmost, _) => {
                self.program.expressions[leftmost].first
            }
            _ => own,
        };
        self.program.expressions.push(Expr { kind, span, first });
        own
    }

    fn operator<'t>(&self, node: Node<'t>) -> Result<Node<'t>> {
        let operator = node.field("operator")?;
        let (message, hint) = match operator.kind() {
            "=" => {
                ("Outside an assertion, a lone `=` assigns and does not compare.", "Write `==` or `equals`.")
            }
            "^" => ("A power can be written only in an assertion.", "Multiply, in a loop if need be."),
            "!" => ("A factorial can be written only in an assertion.", "Compute it with a loop."),
            _ => return Ok(operator),
        };
        if self.in_assertion {
            return Ok(operator);
        }
        Err(Diagnostic::new(ErrorKind::Syntax, operator.span(), message).hint(hint))
    }
}

fn unary(operator: Node<'_>) -> Result<Unary> {
    Ok(match operator.kind() {
        "-" => Unary::Negate,
        "!" => Unary::Factorial,
        "not" => Unary::Not,
        "zero?" => Unary::Zero,
        "even?" => Unary::Even,
        _ => return Err(operator.unexpected()),
    })
}

fn binary(operator: Node<'_>) -> Result<Binary> {
    Ok(match operator.kind() {
        "+" => Binary::Add,
        "-" => Binary::Subtract,
        "*" => Binary::Multiply,
        "/" => Binary::Divide,
        "^" => Binary::Power,
        "equals" | "==" | "=" => Binary::Equal,
        "!=" => Binary::Unequal,
        "<" => Binary::Less,
        "<=" => Binary::AtMost,
        ">" => Binary::Greater,
        ">=" => Binary::AtLeast,
        "and" => Binary::And,
        "or" => Binary::Or,
        _ => return Err(operator.unexpected()),
    })
}
