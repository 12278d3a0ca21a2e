//! Lowers the syntax tree to abstract syntax, spelling out `let*` and both kinds of `for`.

use semlab_base::{IBig, Result, Span, Stk, limits, on_heap};
use semlab_syntax::{Node, Tree};

use crate::ast::{
    AnnotationId, AnnotationKind, Binder, BinderId, Binding, ExprId, ExprKind, Operator, Passing, Program,
};
use crate::unit::Unit;

pub fn lower(tree: &Tree) -> Result<Program> {
    let mut lowering = Lowering { program: Program::empty(tree.source.clone()) };
    lowering.program.root = on_heap(async |stk| lowering.part(stk, tree.root(), "body").await)?;
    Ok(lowering.program)
}

/// `oo` adds its own forms in `oo/lower.rs`.
pub(crate) struct Lowering {
    pub program: Program,
}

impl Lowering {
    pub async fn part(&mut self, stk: &mut Stk, node: Node<'_>, role: &'static str) -> Result<ExprId> {
        let part = node.field(role)?;
        stk.run(|stk| self.expression(stk, part)).await
    }

    pub async fn parts(&mut self, stk: &mut Stk, node: Node<'_>, role: &'static str) -> Result<Vec<ExprId>> {
        let mut parts = Vec::new();
        for part in node.fields(role) {
            parts.push(stk.run(|stk| self.expression(stk, part)).await?);
        }
        Ok(parts)
    }

    async fn expression(&mut self, stk: &mut Stk, node: Node<'_>) -> Result<ExprId> {
        let kind = match node.kind() {
            "brackets" | "test" => return self.part(stk, node, "body").await,
            "let_in" => return self.let_in(stk, node).await,
            "for_loop" => return self.for_loop(stk, node).await,
            "counting_loop" => return self.counting_loop(stk, node).await,
            "number" => {
                let unit = match node.optional("unit") {
                    Some(written) => Some(stk.run(|stk| unit(stk, written)).await?),
                    None => None,
                };
                ExprKind::Number { value: semlab_syntax::integer(node.field("digits")?)?, unit }
            }
            "identifier" => ExprKind::Name(self.program.intern(node.text())),
            "constant" => match node.text().as_str() {
                "true" => ExprKind::Bool(true),
                "false" => ExprKind::Bool(false),
                _ => ExprKind::Operation { operator: Operator::List, operands: Vec::new() },
            },
            "binary" => {
                let operands =
                    vec![self.part(stk, node, "left").await?, self.part(stk, node, "right").await?];
                ExprKind::Operation { operator: operator(node)?, operands }
            }
            "prefix" => {
                let operand = self.part(stk, node, "operand").await?;
                match node.field("operator")?.kind() {
                    "throw" => ExprKind::Throw(operand),
                    "acquire" => ExprKind::Acquire(operand),
                    "release" => ExprKind::Release(operand),
                    "not" => ExprKind::Operation { operator: Operator::Not, operands: vec![operand] },
                    _ => ExprKind::Operation { operator: Operator::Negate, operands: vec![operand] },
                }
            }
            "primitive" => ExprKind::Operation {
                operator: operator(node)?,
                operands: self.parts(stk, node, "argument").await?,
            },
            "conditional" => ExprKind::If {
                test: self.part(stk, node, "test").await?,
                then: self.part(stk, node, "then").await?,
                otherwise: self.part(stk, node, "else").await?,
            },
            "procedure" => {
                let mut parameters = Vec::new();
                for parameter in node.fields("parameter") {
                    parameters.push(self.binder(stk, parameter).await?);
                }
                ExprKind::Proc { parameters, body: self.part(stk, node, "body").await? }
            }
            "call" => ExprKind::Call {
                callee: self.part(stk, node, "callee").await?,
                arguments: self.parts(stk, node, "argument").await?,
            },
            "assignment" => {
                let name = node.field("target")?;
                let target = self.program.intern(name.text());
                ExprKind::Set {
                    target,
                    target_span: name.span(),
                    value: self.part(stk, node, "value").await?,
                }
            }
            "block" => ExprKind::Block(self.parts(stk, node, "part").await?),
            "while_loop" => ExprKind::While {
                test: self.part(stk, node, "test").await?,
                body: self.part(stk, node, "body").await?,
            },
            "try_catch" => ExprKind::Try {
                body: self.part(stk, node, "body").await?,
                handler: self.part(stk, node, "handler").await?,
            },
            "thread" => ExprKind::Spawn(self.part(stk, node, "body").await?),
            _ => self.object_form(stk, node).await?,
        };
        Ok(self.program.add(kind, node.span()))
    }

    async fn let_in(&mut self, stk: &mut Stk, node: Node<'_>) -> Result<ExprId> {
        let mut bindings = Vec::new();
        for binding in node.fields("binding").filter(|binding| binding.kind() == "binding") {
            let binder = self.binder(stk, binding).await?;
            bindings.push(Binding { binder, value: self.part(stk, binding, "value").await? });
        }
        let mut body = self.part(stk, node, "body").await?;
        let keyword = node.field("keyword")?.kind();
        if keyword == "let*" {
            limits::NESTING.check(bindings.len()).map_err(|error| error.at(node.span()))?;
            for binding in bindings.split_off(1).into_iter().rev() {
                let span = Span::new(self.program[binding.binder].span.start, node.span().end);
                body = self
                    .program
                    .add_implied(ExprKind::Let { recursive: false, bindings: vec![binding], body }, span);
            }
        }
        Ok(self.program.add(ExprKind::Let { recursive: keyword == "letrec", bindings, body }, node.span()))
    }

    /// `for(A ; C ; B) E` is `{A ; while C {E ; B}}`.
    async fn for_loop(&mut self, stk: &mut Stk, node: Node<'_>) -> Result<ExprId> {
        let start = self.part(stk, node, "start").await?;
        let test = self.part(stk, node, "test").await?;
        let step = self.part(stk, node, "step").await?;
        let body = self.part(stk, node, "body").await?;
        let round = self.program.add_implied(ExprKind::Block(vec![body, step]), self.program[body].span);
        let repetition = self.program.add_implied(ExprKind::While { test, body: round }, node.span());
        Ok(self.program.add(ExprKind::Block(vec![start, repetition]), node.span()))
    }

    /// `for X := A to B do E` is `let integer X = A in while X <= B {E ; set X = X + 1}`.
    async fn counting_loop(&mut self, stk: &mut Stk, node: Node<'_>) -> Result<ExprId> {
        let name = node.field("binder")?;
        let start = self.part(stk, node, "start").await?;
        let bound = self.part(stk, node, "bound").await?;
        let body = self.part(stk, node, "body").await?;

        let program = &mut self.program;
        let (symbol, span) = (program.intern(name.text()), name.span());
        let annotation = Some(program.add_annotation(AnnotationKind::Integer, span));
        let binder = program.add_binder(Binder { symbol, span, annotation, mode: None });
        let with_counter = |program: &mut Program, operator, operand, whole| {
            let operands = vec![program.add_implied(ExprKind::Name(symbol), span), operand];
            program.add_implied(ExprKind::Operation { operator, operands }, whole)
        };
        let test = with_counter(program, Operator::LessOrEqual, bound, span.to(program[bound].span));
        let one = program.add_implied(ExprKind::Number { value: IBig::ONE, unit: None }, span);
        let value = with_counter(program, Operator::Add, one, span);
        let step = program.add_implied(ExprKind::Set { target: symbol, target_span: span, value }, span);
        let round = program.add_implied(ExprKind::Block(vec![body, step]), program[body].span);
        let body = program.add_implied(ExprKind::While { test, body: round }, node.span());
        let bindings = vec![Binding { binder, value: start }];
        Ok(program.add(ExprKind::Let { recursive: false, bindings, body }, node.span()))
    }

    pub async fn binder(&mut self, stk: &mut Stk, node: Node<'_>) -> Result<BinderId> {
        let name = node.field("binder")?;
        let annotation = match node.optional("type") {
            Some(written) => Some(stk.run(|stk| self.annotation(stk, written)).await?),
            None => None,
        };
        let mode = node.optional("mode").and_then(|mode| Passing::spelled(&mode.text()));
        let symbol = self.program.intern(name.text());
        Ok(self.program.add_binder(Binder { symbol, span: name.span(), annotation, mode }))
    }

    pub async fn annotation(&mut self, stk: &mut Stk, node: Node<'_>) -> Result<AnnotationId> {
        if node.kind() == "object_type" {
            return self.object_type(stk, node.field("body")?).await;
        }
        let mut parts = Vec::new();
        for part in node.named_children() {
            parts.push(stk.run(|stk| self.annotation(stk, part)).await?);
        }
        let kind = match (node.kind(), parts.pop()) {
            ("type_brackets", Some(inner)) => return Ok(inner),
            ("list_type", Some(item)) => AnnotationKind::List(item),
            ("function_type", Some(result)) => {
                if matches!(parts[..], [only] if matches!(self.program[only].kind, AnnotationKind::Nothing)) {
                    parts.clear();
                }
                AnnotationKind::Function { parameters: parts, result }
            }
            _ => match node.text().as_str() {
                "integer" => AnnotationKind::Integer,
                "bool" => AnnotationKind::Bool,
                "nothing" => AnnotationKind::Nothing,
                "lock" => AnnotationKind::Lock,
                _ => return Err(node.unexpected()),
            },
        };
        Ok(self.program.add_annotation(kind, node.span()))
    }
}

fn operator(node: Node<'_>) -> Result<Operator> {
    Operator::spelled(node.field("operator")?.kind()).ok_or_else(|| node.unexpected())
}

async fn unit(stk: &mut Stk, node: Node<'_>) -> Result<Unit> {
    if node.kind() == "unit_name" {
        return Unit::named(&node.text()).ok_or_else(|| node.unexpected());
    }
    let mut product = Unit::NONE;
    for power in node.fields("factor") {
        let placed = |error: semlab_base::Diagnostic| error.at(power.span());
        let base = power.field("base")?;
        let mut factor = stk.run(|stk| unit(stk, base)).await?;
        for exponent in power.fields("exponent") {
            let size: i64 = exponent.field("digits")?.text().parse().unwrap_or(i64::MAX);
            let sign = if exponent.optional("minus").is_some() { -1 } else { 1 };
            factor = Unit::NONE.times(factor, sign * size).map_err(placed)?;
        }
        product = product.times(factor, 1).map_err(placed)?;
    }
    Ok(product)
}
