//! The typing rules for the forms that `oo` shares with `fun`.

use semlab_base::{Span, Stk, words};

use super::{Checker, type_error};
use crate::ast::{Binding, ExprId, ExprKind, Operator};
use crate::oo::types::{Shape, Type};
use crate::runtime::fault;
use crate::settings::Scoping;

impl Checker<'_> {
    pub(super) async fn expression(&mut self, stk: &mut Stk, id: ExprId) -> Type {
        let program = self.program;
        let kind = &program[id].kind;
        if let ExprKind::Proc { parameters, .. } = kind {
            parameters.iter().for_each(|&parameter| _ = self.declared(parameter, "parameter"));
        }
        for (index, part) in kind.parts().into_iter().enumerate() {
            stk.run(|stk| self.expression(stk, part)).await;
            if let ExprKind::Let { recursive, bindings, .. } = kind
                && let Some(&binding) = bindings.get(index)
            {
                self.binding(binding, *recursive);
            }
        }
        self.of_expr[id.0 as usize] = self.rule(id);
        self.type_of(id)
    }

    /// The type of an expression whose parts have theirs.
    fn rule(&mut self, id: ExprId) -> Type {
        let program = self.program;
        let span = program[id].span;
        match &program[id].kind {
            ExprKind::Number { .. } => Type::INT,
            ExprKind::Bool(_) => Type::BOOL,
            ExprKind::Name(_) => self.variable(id).0,
            ExprKind::Operation { operator, operands } => self.operation(span, *operator, operands),
            ExprKind::If { test, then, otherwise } => {
                self.expect_subtype(*test, Type::BOOL, "The test of an `if`", None);
                self.expect_equal(*then, *otherwise, "The branches of an `if`")
            }
            ExprKind::Let { body, .. } => self.type_of(*body),
            ExprKind::Proc { parameters, body } => {
                let parameters =
                    parameters.iter().map(|parameter| self.of_binder[parameter.0 as usize]).collect();
                self.types.make(Shape::Procedure(parameters, self.type_of(*body)))
            }
            ExprKind::Call { callee, arguments } => match self.types.shape(self.type_of(*callee)).clone() {
                Shape::Procedure(parameters, result) => {
                    let origin = Some(program[*callee].span);
                    let name = program.source.excerpt(program[*callee].span, 30);
                    self.arguments(
                        span,
                        &name,
                        parameters.into_iter().map(|ty| (ty, origin)).collect(),
                        arguments,
                    );
                    result
                }
                _ => self.misused(*callee, "a procedure, so it cannot be called"),
            },
            ExprKind::Set { target, value, .. } => {
                let (wanted, origin) = self.variable(id);
                self.expect_subtype(*value, wanted, &format!("A value for `{}`", &program[*target]), origin);
                Type::VOID
            }
            ExprKind::Block(parts) => {
                for &part in &parts[..parts.len() - 1] {
                    self.expect_subtype(part, Type::VOID, "What comes before a `;`", None);
                }
                self.type_of(parts[parts.len() - 1])
            }
            ExprKind::While { test, body } => {
                self.expect_subtype(*test, Type::BOOL, "The test of a loop", None);
                self.expect_subtype(*body, Type::VOID, "The body of a loop", None);
                Type::VOID
            }
            ExprKind::Object { form, operands } => self.object_form(span, *form, operands),
            ExprKind::Try { .. } | ExprKind::Throw(_) => self.untypable(span, "exceptions"),
            ExprKind::Spawn(_) | ExprKind::Acquire(_) | ExprKind::Release(_) => {
                self.untypable(span, "threads")
            }
        }
    }

    fn binding(&mut self, Binding { binder, value }: Binding, recursive: bool) {
        let written = &self.program[binder];
        if written.annotation.is_none() && !recursive {
            self.of_binder[binder.0 as usize] = self.type_of(value);
            return;
        }
        let wanted = self.declared(binder, "`letrec` name");
        let origin = written.annotation.map(|annotation| self.program[annotation].span);
        self.expect_subtype(
            value,
            wanted,
            &format!("The right side of `{}`", &self.program[written.symbol]),
            origin,
        );
    }

    /// The type and the declaration of a name that is read or set.
    fn variable(&mut self, id: ExprId) -> (Type, Option<Span>) {
        let program = self.program;
        match self.scopes.meaning(id) {
            Some(binder) => (self.of_binder[binder.0 as usize], Some(program[binder].span)),
            None => (self.report(|| fault::unbound(program, id, Scoping::Static)), None),
        }
    }

    fn operation(&mut self, span: Span, operator: Operator, operands: &[ExprId]) -> Type {
        use Operator::*;
        let name = operator.spelling();
        if let Some(wanted) = operator.arity().filter(|wanted| *wanted != operands.len()) {
            return self.wrong_count(span, name, wanted, operands.len());
        }
        let (wanted, result) = match operator {
            Add | Subtract | Multiply | Divide | Negate => (Type::INT, Type::INT),
            Less | LessOrEqual | Greater | GreaterOrEqual | IsZero | IsEven => (Type::INT, Type::BOOL),
            Not | And | Or => (Type::BOOL, Type::BOOL),
            IsNumber => return Type::BOOL,
            Equal | NotEqual => {
                self.expect_equal(operands[0], operands[1], "The two sides of a comparison");
                return Type::BOOL;
            }
            List | Cons | Car | Cdr | IsNull => return self.list_operation(span, operator, operands),
            Lock => return self.untypable(span, "threads"),
        };
        for &operand in operands {
            self.expect_subtype(operand, wanted, &format!("An operand of `{name}`"), None);
        }
        result
    }

    fn list_operation(&mut self, span: Span, operator: Operator, operands: &[ExprId]) -> Type {
        let Some((&last, others)) = operands.split_last() else {
            return self.report(|| {
                type_error(span, "The empty list has no type: nothing says what its items would be.")
            });
        };
        if operator == Operator::List {
            let fits = operands[1..]
                .iter()
                .all(|&item| self.expect_equal(operands[0], item, "The items of a list") != Type::FAULTY);
            return if fits { self.types.make(Shape::List(self.type_of(last))) } else { Type::FAULTY };
        }
        let Shape::List(item) = *self.types.shape(self.type_of(last)) else {
            return self.misused(last, &format!("a list, which `{}` needs", operator.spelling()));
        };
        for &first in others {
            self.expect_subtype(first, item, "A new item of this list", Some(self.program[last].span));
        }
        match operator {
            Operator::Car => item,
            Operator::IsNull => Type::BOOL,
            _ => self.type_of(last),
        }
    }

    /// As many arguments as parameters, each a subtype of its parameter.
    pub(super) fn arguments(
        &mut self,
        call: Span,
        name: &str,
        parameters: Vec<(Type, Option<Span>)>,
        arguments: &[ExprId],
    ) {
        if parameters.len() != arguments.len() {
            self.wrong_count(call, name, parameters.len(), arguments.len());
            return;
        }
        for (index, (&argument, (wanted, origin))) in arguments.iter().zip(parameters).enumerate() {
            self.expect_subtype(argument, wanted, &format!("Argument {} of `{name}`", index + 1), origin);
        }
    }

    fn wrong_count(&mut self, call: Span, name: &str, wanted: usize, given: usize) -> Type {
        self.report(|| {
            type_error(
                call,
                format!("`{name}` takes {}, but is given {given}.", words::count(wanted, "argument")),
            )
        })
    }

    /// `needed` completes "which is not ...".
    pub(super) fn misused(&mut self, expr: ExprId, needed: &str) -> Type {
        if self.type_of(expr) == Type::FAULTY {
            return Type::FAULTY;
        }
        let message = format!("This is `{}`, which is not {needed}.", self.types.show(self.type_of(expr)));
        let span = self.program[expr].span;
        self.report(|| type_error(span, message))
    }

    fn untypable(&mut self, span: Span, feature: &str) -> Type {
        self.report(|| {
            type_error(span, format!("Typed `oo` has no rules for {feature}; the program can still run."))
        })
    }
}
