//! Lowers what `oo` adds to `fun`: classes, object forms and types.

use semlab_base::{Diagnostic, ErrorKind, Result, Span, Stk, on_heap};
use semlab_syntax::{Node, Tree};

use super::classes::{BySymbol, Class, Method};
use crate::ast::{
    AnnotationId, AnnotationKind, ExprId, ExprKind, Mention, ObjectForm, Operator, Passing, Program,
};
use crate::scope::Scopes;
use crate::syntax::lower::Lowering;

pub fn lower(tree: &Tree) -> Result<Program> {
    let mut lowering = Lowering { program: Program::empty(tree.source.clone()) };
    on_heap(async |stk| lowering.classes_and_main(stk, tree.root()).await)?;
    let mut program = lowering.program;
    program.check_hierarchy()?;
    read_modes(&mut program, tree)?;
    read_primitives(&mut program);
    Ok(program)
}

impl Lowering {
    async fn classes_and_main(&mut self, stk: &mut Stk, root: Node<'_>) -> Result<()> {
        let name = Mention { symbol: self.program.intern("object".to_owned()), span: Span::default() };
        // The machine looks these up whether or not the text has them.
        self.program.intern("initialize".to_owned());
        self.program.intern("self".to_owned());
        let (fields, methods) = (BySymbol::default(), BySymbol::default());
        self.program.add_class(Class {
            name,
            span: name.span,
            is_abstract: false,
            extends: None,
            fields,
            methods,
        })?;
        for declaration in root.fields("class") {
            let class = self.class(stk, declaration).await?;
            self.program.add_class(class)?;
        }
        self.program.root = self.part(stk, root, "body").await?;
        Ok(())
    }

    async fn class(&mut self, stk: &mut Stk, node: Node<'_>) -> Result<Class> {
        let (mut fields, mut methods) = (BySymbol::default(), BySymbol::default());
        for field in node.fields("field") {
            let (name, binder) = (self.mention(field, "binder")?, self.binder(stk, field).await?);
            if let Some(earlier) = fields.insert(name.symbol, binder) {
                return Err(self.program.declared_twice("field", name, self.program[earlier].span));
            }
        }
        for declaration in node.fields("method") {
            let method = self.method(stk, declaration).await?;
            let name = method.name;
            if let Some(earlier) = methods.insert(name.symbol, method) {
                return Err(self.program.declared_twice("method", name, earlier.name.span));
            }
        }
        Ok(Class {
            name: self.mention(node, "class")?,
            span: node.span(),
            is_abstract: node.optional("abstract").is_some(),
            extends: Some(self.mention(node, "parent")?),
            fields,
            methods,
        })
    }

    async fn method(&mut self, stk: &mut Stk, node: Node<'_>) -> Result<Method> {
        let mut method = Method {
            name: self.mention(node, "method")?,
            parameters: Vec::new(),
            result: None,
            procedure: None,
        };
        if let Some(written) = node.optional("type") {
            method.result = Some(self.annotation(stk, written).await?);
        }
        for parameter in node.fields("parameter") {
            method.parameters.push(self.binder(stk, parameter).await?);
        }
        if node.optional("body").is_some() {
            let (parameters, body) = (method.parameters.clone(), self.part(stk, node, "body").await?);
            method.procedure = Some(self.program.add(ExprKind::Proc { parameters, body }, node.span()));
        }
        Ok(method)
    }

    pub(crate) async fn object_form(&mut self, stk: &mut Stk, node: Node<'_>) -> Result<ExprKind> {
        let form = match node.kind() {
            "this" => ObjectForm::This,
            "creation" => ObjectForm::New(self.mention(node, "class")?),
            "message" => ObjectForm::Send(self.mention(node, "method")?),
            "super_message" => ObjectForm::Super(self.mention(node, "method")?),
            "instance_test" => ObjectForm::InstanceOf(self.mention(node, "class")?),
            "conversion" => ObjectForm::Cast(self.mention(node, "class")?),
            _ => return Err(node.unexpected()),
        };
        let mut operands = self.parts(stk, node, "receiver").await?;
        operands.extend(self.parts(stk, node, "argument").await?);
        Ok(ExprKind::Object { form, operands })
    }

    pub(crate) async fn object_type(&mut self, stk: &mut Stk, node: Node<'_>) -> Result<AnnotationId> {
        let node = without_brackets(node)?;
        let mut part = async |part: Node<'_>| stk.run(|stk| self.object_type(stk, part)).await;
        let kind = match node.kind() {
            "list_type" => AnnotationKind::List(part(node.field("item")?).await?),
            "function_type" => {
                let domain = without_brackets(node.field("parameter")?)?;
                let mut parameters = Vec::new();
                if domain.kind() == "product_type" {
                    for factor in domain.named_children() {
                        parameters.push(part(factor).await?);
                    }
                } else if !(domain.kind() == "identifier" && domain.text() == "void") {
                    parameters.push(part(domain).await?);
                }
                AnnotationKind::Function { parameters, result: part(node.field("result")?).await? }
            }
            "product_type" => {
                let message = "A product only lists a procedure's parameters, so `->` must follow it.";
                return Err(
                    Diagnostic::new(ErrorKind::Syntax, node.span(), message).hint("There are no tuples.")
                );
            }
            _ => match node.text().as_str() {
                "int" => AnnotationKind::Integer,
                "bool" => AnnotationKind::Bool,
                "void" => AnnotationKind::Nothing,
                _ => AnnotationKind::Class(self.program.intern(node.text())),
            },
        };
        Ok(self.program.add_annotation(kind, node.span()))
    }

    fn mention(&mut self, node: Node<'_>, role: &'static str) -> Result<Mention> {
        let name = node.field(role)?;
        Ok(Mention { symbol: self.program.intern(name.text()), span: name.span() })
    }
}

fn without_brackets(mut node: Node<'_>) -> Result<Node<'_>> {
    while node.kind() == "type_brackets" {
        node = node.field("body")?;
    }
    Ok(node)
}

/// In `proc(name x)` the first word is a mode, unless a class has that name.
fn read_modes(program: &mut Program, tree: &Tree) -> Result<()> {
    let written = tree.nodes().filter(|node| node.role() == Some("mode"));
    if let Some(word) = written.into_iter().find(|word| Passing::spelled(&word.text()).is_none()) {
        let message =
            format!("Expected a passing mode between the type and the name, but found `{}`.", word.text());
        return Err(Diagnostic::new(ErrorKind::Syntax, word.span(), message).hint("Is a `,` missing?"));
    }
    let parameters: Vec<_> = program
        .exprs
        .iter()
        .flat_map(|expr| match &expr.kind {
            ExprKind::Proc { parameters, .. } => parameters.as_slice(),
            _ => &[],
        })
        .copied()
        .collect();
    for parameter in parameters {
        let binder = &program[parameter];
        if let (Some(annotation), None) = (binder.annotation, binder.mode)
            && let AnnotationKind::Class(symbol) = program[annotation].kind
            && let (None, Some(mode)) = (program.classes.named(symbol), Passing::spelled(&program[symbol]))
        {
            let binder = &mut program.binders[parameter.0 as usize];
            (binder.annotation, binder.mode) = (None, Some(mode));
        }
    }
    Ok(())
}

/// A call of `car`, `cdr`, `cons` or `lock` is `fun`'s primitive wherever nothing binds that name.
fn read_primitives(program: &mut Program) {
    let scopes = Scopes::of(program);
    for index in 0..program.exprs.len() {
        if let ExprKind::Call { callee, arguments } = &program[ExprId(index as u32)].kind
            && let (&ExprKind::Name(symbol), None) = (&program[*callee].kind, scopes.meaning(*callee))
            && let Some(operator @ (Operator::Car | Operator::Cdr | Operator::Cons | Operator::Lock)) =
                Operator::spelled(&program[symbol])
        {
            program.exprs[index].kind = ExprKind::Operation { operator, operands: arguments.clone() };
        }
    }
}
