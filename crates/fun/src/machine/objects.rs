//! The rules that `oo` adds. An object is an environment of its fields, so a method is an ordinary
//! closure over it, and is called by the ordinary rule.

use semlab_base::{ErrorKind, Result};

use super::data::{Closure, Content, FrameKind, Node, Object, Origin, Ref, Value};
use super::step::Rule;
use super::{BINDING_WORK, Machine};
use crate::ast::{ExprId, ExprKind, Mention, ObjectForm, Program};
use crate::oo::classes::ClassId;
use crate::oo::fault;

/// What the `initialize` of `object` gives.
const ZERO: Value = Value::Small(0);

impl Machine {
    pub(super) fn object_form(
        &mut self,
        program: &Program,
        form: ObjectForm,
        operands: &[ExprId],
    ) -> Result<Rule> {
        let env = self.last.env;
        match form {
            ObjectForm::This => {
                let this = self.this(program)?;
                Ok(self.give(this, Rule::This))
            }
            ObjectForm::New(name) => {
                let class = program.class(name)?;
                if program.classes[class].is_abstract {
                    return Err(fault::abstract_class(program, name, class, ErrorKind::Runtime));
                }
                let object = self.instantiate(program, class)?;
                let held = self.hold(object, Ref::NONE);
                self.push(FrameKind::New, 0, held, env);
                self.push(FrameKind::Receiver, 0, Ref::NONE, env);
                Ok(self.give(object, Rule::New))
            }
            ObjectForm::Super(_) => {
                let this = self.this(program)?;
                self.push(FrameKind::Receiver, 0, Ref::NONE, env);
                Ok(self.give(this, Rule::This))
            }
            ObjectForm::Send(_) | ObjectForm::InstanceOf(_) | ObjectForm::Cast(_) => {
                self.push(FrameKind::Receiver, 0, Ref::NONE, env);
                Ok(self.go(operands[0], env, Rule::Begin))
            }
        }
    }

    pub(super) fn receiver_arrived(
        &mut self,
        program: &Program,
        form: ObjectForm,
        receiver: Value,
    ) -> Result<Rule> {
        let at = self.last.at;
        let Value::Object(place) = receiver else {
            return Err(fault::not_an_object(program, at, &self.heap.brief(receiver)));
        };
        let own = self.heap.object(place).map_or(ClassId::OBJECT, |object| object.class);
        self.budget.charge(BINDING_WORK * 2 * program.classes.path(own).count() as u64)?;
        match form {
            ObjectForm::InstanceOf(name) => {
                let descends = program.classes.descends(own, program.class(name)?);
                Ok(self.give(Value::Bool(descends), Rule::ClassTest(own)))
            }
            ObjectForm::Cast(name) if program.classes.descends(own, program.class(name)?) => {
                Ok(self.give(receiver, Rule::ClassTest(own)))
            }
            ObjectForm::Cast(name) => Err(fault::failed_cast(program, at, own, name)),
            _ => self.dispatch_to(program, place),
        }
    }

    /// The method that the step's expression names, and the class that its search starts from.
    pub(super) fn search(&self, receiver: Ref) -> Option<(Mention, ClassId)> {
        let (program, expr) = (&self.program, &self.program[self.last.at]);
        let ExprKind::Object { form, operands } = &expr.kind else { return None };
        let (own, written_in) = (self.heap.object(receiver)?.class, program.classes.containing(expr.span));
        let to_self = || matches!(program[operands[0]].kind, ExprKind::Object { form: ObjectForm::This, .. });
        match *form {
            ObjectForm::New(class) => Some((Mention { symbol: program.initialize(), ..class }, own)),
            ObjectForm::Send(method) if self.settings.static_dispatch && to_self() => {
                Some((method, written_in))
            }
            ObjectForm::Send(method) => Some((method, own)),
            ObjectForm::Super(method) => Some((method, program.classes.parent(written_in)?)),
            _ => None,
        }
    }

    /// Hands the nearest method to the call rule, closed over the fields that its class sees.
    fn dispatch_to(&mut self, program: &Program, receiver: Ref) -> Result<Rule> {
        let (name, start) =
            self.search(receiver).ok_or_else(|| fault::super_in_main(program[self.last.at].span))?;
        let Some((owner, method)) = program.classes.implementation(start, name.symbol) else {
            if name.symbol == program.initialize() {
                return Ok(self.ignore_arguments(program, 0, Rule::Dispatch(receiver)));
            }
            let advice = "The search only goes upwards, from the class where it starts.";
            return Err(fault::no_method(program, start, name, advice));
        };
        let procedure =
            method.procedure.ok_or_else(|| fault::abstract_method(program, name, owner, method.name))?;
        let env = self
            .heap
            .layers(receiver)
            .find(|(_, layer)| layer.class == owner)
            .map_or(receiver, |(place, _)| place);
        let closure = self.heap.add(Node::Closure(Closure { procedure, env, serial: 0 }));
        self.push(FrameKind::Callee, 0, Ref::NONE, self.last.env);
        Ok(self.give(Value::Closure(closure), Rule::Dispatch(receiver)))
    }

    /// The `initialize` of `object` evaluates its arguments, from number `index` on, and gives 0.
    pub(super) fn ignore_arguments(&mut self, program: &Program, index: usize, rule: Rule) -> Rule {
        let Some(&argument) = program[self.last.at].kind.arguments().get(index) else {
            return self.give(ZERO, rule);
        };
        self.push(FrameKind::Ignored, index, Ref::NONE, self.last.env);
        self.go(argument, self.last.env, rule)
    }

    /// In `main`, a plain object.
    fn this(&mut self, program: &Program) -> Result<Value> {
        match self.find(self.last.env, program.this()) {
            Some(object) => Ok(Value::Object(object)),
            None => self.instantiate(program, ClassId::OBJECT),
        }
    }

    /// One layer for each class from `object` down, each with empty cells for that class's fields.
    fn instantiate(&mut self, program: &Program, class: ClassId) -> Result<Value> {
        self.made.objects += u32::from(self.observed);
        let whole = self.heap.add(Node::Free);
        let names = self.with_name(Ref::NONE, program.this(), whole);
        let mut layer =
            Object { class, names, base: Ref::NONE, whole, made_at: self.last.at, serial: self.made.objects };
        for step in program.classes.path(class).collect::<Vec<_>>().into_iter().rev() {
            let fields = &program.classes[step].fields;
            self.budget.charge(BINDING_WORK * u64::from(self.levels + 1) * (fields.len() as u64 + 1))?;
            for (&symbol, &field) in fields {
                let cell = self.new_cell(field, Content::Empty, Origin::Bound);
                layer.names = self.with_name(layer.names, symbol, cell);
            }
            layer.class = step;
            if step != class {
                layer.base = self.heap.add(Node::Object(layer));
            }
        }
        *self.heap.node_mut(whole) = Node::Object(layer);
        Ok(Value::Object(whole))
    }
}
