//! Lowers the syntax tree, resolving names on the way: a variable is known from its `var` on, a
//! function throughout its block.

use indexmap::IndexSet;
use semlab_base::{Budget, Result, Span, Stk, on_heap};
use semlab_syntax::{Node, Tree};

use crate::ast::{Expr, ExprId, ExprKind, Function, FunctionId, Name, Program, Use, VariableId};
use crate::number::{Number, Operator};

pub fn lower(tree: &Tree) -> Result<Program> {
    let (exprs, variables, functions) = (Vec::new(), Vec::new(), Vec::new());
    let program = Program {
        source: tree.source.clone(),
        root: ExprId(0),
        exprs,
        variables,
        functions,
        symbols: IndexSet::default(),
    };
    let mut lowering = Lowering { program, visible: Vec::new(), budget: Budget::new(0) };
    lowering.program.root = on_heap(async |stk| lowering.expression(stk, tree.root()).await)?;
    Ok(lowering.program)
}

struct Lowering {
    program: Program,
    /// For each symbol.
    visible: Vec<Visible>,
    /// Bounds the work of reducing the fractions that are written out.
    budget: Budget,
}

/// Innermost last.
#[derive(Default)]
struct Visible {
    variables: Vec<VariableId>,
    functions: Vec<FunctionId>,
}

impl Lowering {
    async fn part(&mut self, stk: &mut Stk, node: Node<'_>, role: &'static str) -> Result<ExprId> {
        let part = node.field(role)?;
        stk.run(|stk| self.expression(stk, part)).await
    }

    async fn optional(
        &mut self,
        stk: &mut Stk,
        node: Node<'_>,
        role: &'static str,
    ) -> Result<Option<ExprId>> {
        Ok(self.parts(stk, node, role).await?.pop())
    }

    async fn parts(&mut self, stk: &mut Stk, node: Node<'_>, role: &'static str) -> Result<Vec<ExprId>> {
        let mut parts = Vec::new();
        for part in node.fields(role) {
            parts.push(stk.run(|stk| self.expression(stk, part)).await?);
        }
        Ok(parts)
    }

    async fn expression(&mut self, stk: &mut Stk, node: Node<'_>) -> Result<ExprId> {
        let operator = |text: &str| Operator::spelled(text).ok_or_else(|| node.unexpected());
        let kind = match node.kind() {
            "brackets" => return self.part(stk, node, "body").await,
            "program" | "block" => self.block(stk, node).await?,
            "number" => self.number(node)?,
            "identifier" => ExprKind::Variable(self.resolve(node)),
            "input" => ExprKind::Read,
            "output" => ExprKind::Print(self.parts(stk, node, "argument").await?),
            "result" => ExprKind::Return(self.part(stk, node, "value").await?),
            "jump" => match node.text().as_str() {
                "break" => ExprKind::Break,
                "continue" => ExprKind::Continue,
                _ => ExprKind::Halt,
            },
            "prefix" if node.field("operator")?.kind() == "!" => {
                ExprKind::Not(self.part(stk, node, "operand").await?)
            }
            "prefix" => ExprKind::Negate(self.part(stk, node, "operand").await?),
            "binary" => ExprKind::Binary {
                operator: operator(node.field("operator")?.kind())?,
                left: self.part(stk, node, "left").await?,
                right: self.part(stk, node, "right").await?,
            },
            "assignment" => {
                let target = self.resolve(node.field("target")?);
                let mut value = self.part(stk, node, "value").await?;
                let written = node.field("operator")?.kind();
                if written != "=" {
                    let operator = operator(written[..written.len() - 1].trim_matches(['(', ')']))?;
                    let left = self.add(ExprKind::Variable(target), target.name.span);
                    value = self.add(ExprKind::Binary { operator, left, right: value }, node.span());
                }
                ExprKind::Assign { target, value }
            }
            "increment" => {
                let after = node.optional("after");
                let sign = after.map_or_else(|| node.field("before"), Ok)?.kind();
                let target = self.resolve(node.field("target")?);
                ExprKind::Increment { target, operator: operator(&sign[..1])?, gives_old: after.is_some() }
            }
            "call" => {
                let name = self.name(node.field("callee")?);
                let function = self.visible[name.symbol].functions.last().copied();
                ExprKind::Call { name, function, arguments: self.parts(stk, node, "argument").await? }
            }
            "conditional" => ExprKind::If {
                test: self.part(stk, node, "test").await?,
                then: self.part(stk, node, "then").await?,
                otherwise: self.optional(stk, node, "else").await?,
            },
            "while_loop" | "for_loop" => ExprKind::Loop {
                start: self.optional(stk, node, "start").await?,
                test: self.optional(stk, node, "test").await?,
                step: self.optional(stk, node, "step").await?,
                body: self.part(stk, node, "body").await?,
            },
            _ => return Err(node.unexpected()),
        };
        Ok(self.add(kind, node.span()))
    }

    fn number(&mut self, node: Node<'_>) -> Result<ExprKind> {
        let mut part = |text: &str| {
            let number = Number::parse(text, &mut self.budget).ok_or_else(|| node.unexpected())?;
            number.map(ExprKind::Number).map_err(|error| error.at(node.span()))
        };
        let text = node.text();
        match text.split_once('/') {
            // `1/0` fails only if it runs.
            Some((numerator, denominator)) if denominator.bytes().all(|digit| digit == b'0') => {
                let [left, right] = [part(numerator)?, part("0")?].map(|kind| self.add(kind, node.span()));
                Ok(ExprKind::Binary { operator: Operator::Divide, left, right })
            }
            _ => part(&text),
        }
    }

    async fn block(&mut self, stk: &mut Stk, node: Node<'_>) -> Result<ExprKind> {
        let first_function = self.program.functions.len();
        for definition in node.fields("item").filter(|item| item.kind() == "definition") {
            let name = self.name(definition.field("function")?);
            self.visible[name.symbol].functions.push(FunctionId(self.program.functions.len() as u32));
            self.program.functions.push(Function { name, parameters: Vec::new(), body: ExprId(0) });
        }
        let own_functions = first_function..self.program.functions.len();

        let (mut variables, mut items, mut next_function) = (Vec::new(), Vec::new(), first_function);
        for item in node.fields("item") {
            items.push(match item.kind() {
                "declaration" => {
                    let declared = self.declare(item);
                    variables.extend(&declared);
                    self.add(ExprKind::Declare(declared), item.span())
                }
                "definition" => {
                    let parameters = self.declare(item);
                    let body = self.part(stk, item, "body").await?;
                    self.forget(&parameters);
                    let function = &mut self.program.functions[next_function];
                    (function.parameters, function.body) = (parameters, body);
                    next_function += 1;
                    self.add(ExprKind::Define, item.span())
                }
                _ => stk.run(|stk| self.expression(stk, item)).await?,
            });
        }
        self.forget(&variables);
        for function in &self.program.functions[own_functions] {
            self.visible[function.name.symbol].functions.pop();
        }
        Ok(ExprKind::Block { variables, items })
    }

    fn declare(&mut self, node: Node<'_>) -> Vec<VariableId> {
        let declare = |binder| {
            let name = self.name(binder);
            let variable = VariableId(self.program.variables.len() as u32);
            self.program.variables.push(name);
            self.visible[name.symbol].variables.push(variable);
            variable
        };
        node.fields("binder").map(declare).collect()
    }

    fn forget(&mut self, variables: &[VariableId]) {
        for &variable in variables {
            self.visible[self.program[variable].symbol].variables.pop();
        }
    }

    fn resolve(&mut self, node: Node<'_>) -> Use {
        let name = self.name(node);
        Use { name, variable: self.visible[name.symbol].variables.last().copied() }
    }

    fn name(&mut self, node: Node<'_>) -> Name {
        let (symbol, _) = self.program.symbols.insert_full(node.text());
        self.visible.resize_with(self.program.symbols.len(), Visible::default);
        Name { symbol, span: node.span() }
    }

    fn add(&mut self, kind: ExprKind, span: Span) -> ExprId {
        self.program.exprs.push(Expr { kind, span });
        ExprId(self.program.exprs.len() as u32 - 1)
    }
}
