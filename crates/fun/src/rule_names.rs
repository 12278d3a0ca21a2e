//! The name of each form's rule, the same in derivations of values and of types.

use crate::ast::{ExprKind, ObjectForm, Operator};

impl ExprKind {
    pub fn rule_name(&self) -> &'static str {
        match self {
            Self::Number { .. } => "Num",
            Self::Bool(_) => "Bool",
            Self::Name(_) => "Name",
            Self::Operation { operator, .. } => operator_rule(*operator),
            Self::If { .. } => "If",
            Self::Let { recursive: false, .. } => "Let",
            Self::Let { recursive: true, .. } => "Letrec",
            Self::Proc { .. } => "Proc",
            Self::Call { .. } => "Call",
            Self::Set { .. } => "Set",
            Self::Block(_) => "Block",
            Self::While { .. } => "While",
            Self::Try { .. } => "Try",
            Self::Throw(_) => "Throw",
            Self::Spawn(_) => "Spawn",
            Self::Acquire(_) => "Acquire",
            Self::Release(_) => "Release",
            Self::Object { form, .. } => form.rule_name(),
        }
    }
}

impl ObjectForm {
    pub fn rule_name(self) -> &'static str {
        match self {
            Self::This => "Self",
            Self::New(_) => "New",
            Self::Send(_) => "Send",
            Self::Super(_) => "Super",
            Self::InstanceOf(_) => "Instanceof",
            Self::Cast(_) => "Cast",
        }
    }
}

fn operator_rule(operator: Operator) -> &'static str {
    match operator {
        Operator::Add => "Add",
        Operator::Subtract => "Sub",
        Operator::Multiply => "Mul",
        Operator::Divide => "Div",
        Operator::Negate => "Neg",
        Operator::Equal | Operator::NotEqual => "Equal",
        Operator::Less | Operator::LessOrEqual | Operator::Greater | Operator::GreaterOrEqual => "Compare",
        Operator::Not => "Not",
        Operator::And => "And",
        Operator::Or => "Or",
        Operator::List => "List",
        Operator::Cons => "Cons",
        Operator::Car => "Car",
        Operator::Cdr => "Cdr",
        Operator::IsNull | Operator::IsZero | Operator::IsEven | Operator::IsNumber => "Test",
        Operator::Lock => "Lock",
    }
}
