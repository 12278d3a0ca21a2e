//! The SMC machine for the language L: a value stack, a memory and a control stack.

use std::rc::Rc;

use semlab_base::{Answer, Budget, Diagnostic, ErrorKind, Result, pause};

use crate::ast::{NodeId, Operator, Path, Phrase, Program, Root, Sort};
use crate::constant::Constant;
use crate::persistent::List;
use crate::rules::{Bindings, Denoted, Location, Store, answer_of, stuck};
use crate::setup::Setup;

const STEP_WORK: u64 = 100;
const WORK_PER_SLICE: u64 = 3_000_000;

#[derive(Clone)]
pub enum Value {
    Constant(Constant),
    /// The variable of this assignment.
    Variable(NodeId),
    Phrase(NodeId),
}

#[derive(Clone, Copy)]
pub enum Control {
    Phrase(NodeId),
    /// The sign of this phrase: its operator, `~`, `:=`, `if` or `while`.
    Sign(NodeId),
}

#[derive(Clone)]
pub struct Smc {
    pub setup: Rc<Setup>,
    pub stack: List<Value>,
    pub memory: Store,
    pub control: List<Control>,
    globals: Bindings,
    pub budget: Budget,
    pub steps: u64,
    /// What the step just taken found on top of the control stack.
    pub last: Option<Control>,
    pub failure: Option<Diagnostic>,
}

/// Refuses the leftmost phrase that is not part of L.
pub fn admit(program: &Program) -> Result<()> {
    let in_l = |phrase: &Phrase| match phrase {
        Phrase::Path(path) | Phrase::Assign(path, _) => path.attributes.is_empty(),
        Phrase::Binary(operator, ..) => {
            matches!(
                operator,
                Operator::Plus | Operator::Minus | Operator::Times | Operator::Equal | Operator::Or
            )
        }
        Phrase::If(sort, ..) | Phrase::Nil(sort) => *sort == Sort::Command,
        Phrase::Constant(_) | Phrase::Not(_) | Phrase::While(..) | Phrase::Composition(..) => true,
        _ => false,
    };
    let outside = program.nodes.iter().filter(|node| !in_l(&node.phrase)).map(|node| node.span).min();
    outside.map_or(Ok(()), |span| {
        let message = format!("The SMC machine runs only the language L, and `{}` is not part of it.", program.quote(span));
        Err(Diagnostic::new(ErrorKind::Syntax, span, message)
            .hint("L has numbers, variables, `tt`, `ff`, `+ - * = or ~`, `nil`, `:=`, `;`, and the commands `if` and `while`."))
    })
}

impl Smc {
    pub fn start(setup: Rc<Setup>, budget: Budget) -> Self {
        let (globals, memory) = setup.initial_state();
        let mut control = List::default();
        control.push(Control::Phrase(setup.program.root));
        Self {
            setup,
            stack: List::default(),
            memory,
            control,
            globals,
            budget,
            steps: 0,
            last: None,
            failure: None,
        }
    }

    pub fn ended(&self) -> bool {
        self.failure.is_some() || self.control.is_empty()
    }

    pub async fn run(mut self) -> Answer {
        let mut slice_start = self.budget.work_left();
        while !self.ended() {
            self.step();
            if slice_start - self.budget.work_left() > WORK_PER_SLICE {
                pause().await;
                slice_start = self.budget.work_left();
            }
        }
        self.answer()
    }

    pub fn answer(&self) -> Answer {
        let value = match (&self.failure, self.stack.top()) {
            (Some(failure), _) => Err(failure.clone()),
            (_, Some(Value::Constant(value))) => Ok(Some(value.to_string())),
            _ => Ok(None),
        };
        answer_of(&self.setup, value, &self.memory, self.steps)
    }

    pub fn step(&mut self) {
        let program = self.setup.program.clone();
        let before = (self.stack.clone(), self.control.clone());
        self.last = self.control.pop().map(|link| link.item);
        let outcome = self.budget.charge(STEP_WORK).and_then(|()| match self.last {
            Some(Control::Phrase(node)) => self.take_apart(&program, node),
            Some(Control::Sign(node)) => self.apply(&program, node),
            None => Ok(()),
        });
        match outcome {
            Ok(()) => self.steps += 1,
            Err(error) => (self.failure, (self.stack, self.control)) = (Some(error), before),
        }
    }

    /// Whether the structural rules have an axiom for the step just taken.
    pub fn did_an_axiom(&self) -> bool {
        match self.last {
            Some(Control::Phrase(node)) => {
                matches!(self.setup.program[node], Phrase::Path(_) | Phrase::Nil(_))
            }
            sign => sign.is_some(),
        }
    }

    fn take_apart(&mut self, program: &Program, node: NodeId) -> Result<()> {
        use Control::Sign;
        let part = Control::Phrase;
        match program[node] {
            Phrase::Constant(ref constant) => self.stack.push(Value::Constant(constant.clone())),
            Phrase::Path(ref variable) => {
                let value =
                    stuck::contents(program, &self.memory, self.location(program, variable)?, variable.span)?;
                self.stack.push(Value::Constant(value));
            }
            Phrase::Binary(_, left, right) => self.schedule(&[part(left), part(right), Sign(node)]),
            Phrase::Not(operand) => self.schedule(&[part(operand), Sign(node)]),
            Phrase::Assign(_, value) => {
                self.stack.push(Value::Variable(node));
                self.schedule(&[part(value), Sign(node)]);
            }
            Phrase::Composition(first, second) => self.schedule(&[part(first), part(second)]),
            Phrase::If(_, condition, yes, no) => {
                [no, yes].into_iter().for_each(|branch| self.stack.push(Value::Phrase(branch)));
                self.schedule(&[part(condition), Sign(node)]);
            }
            Phrase::While(condition, body) => {
                [body, condition].into_iter().for_each(|kept| self.stack.push(Value::Phrase(kept)));
                self.schedule(&[part(condition), Sign(node)]);
            }
            _ => {}
        }
        Ok(())
    }

    fn apply(&mut self, program: &Program, node: NodeId) -> Result<()> {
        let top = self.pop_constant(program, node)?;
        match program[node] {
            Phrase::Binary(operator, ..) => {
                let left = self.pop_constant(program, node)?;
                let result = stuck::operate(program, node, operator, [&left, &top], &mut self.budget)?;
                self.stack.push(Value::Constant(result));
            }
            Phrase::Not(_) => {
                let truth = stuck::truth(program, node, "Negation 2", &top)?;
                self.stack.push(Value::Constant(Constant::Truth(!truth)));
            }
            Phrase::Assign(ref variable, _) => {
                self.stack.pop();
                let location = self.location(program, variable)?;
                stuck::assign(program, &mut self.memory, location, top, variable.span)?;
            }
            Phrase::If(_, _, yes, no) => {
                self.drop_two();
                let truth = stuck::truth(program, node, "If 1", &top)?;
                self.schedule(&[Control::Phrase(if truth { yes } else { no })]);
            }
            Phrase::While(_, body) => {
                self.drop_two();
                if stuck::truth(program, node, "While 1", &top)? {
                    self.budget.spend().map_err(|error| error.at(program.span(node)))?;
                    self.schedule(&[Control::Phrase(body), Control::Phrase(node)]);
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// The first goes on top.
    fn schedule(&mut self, items: &[Control]) {
        items.iter().rev().for_each(|item| self.control.push(*item));
    }

    fn drop_two(&mut self) {
        self.stack.pop();
        self.stack.pop();
    }

    fn pop_constant(&mut self, program: &Program, node: NodeId) -> Result<Constant> {
        match self.stack.pop().as_ref().map(|link| &link.item) {
            Some(Value::Constant(constant)) => Ok(constant.clone()),
            _ => Err(stuck::malformed(program, node)),
        }
    }

    fn location(&self, program: &Program, variable: &Path) -> Result<Location> {
        let Root::Name(name) = variable.root else { return Err(stuck::malformed(program, program.root)) };
        match self.globals.get(name.symbol).map(|binding| &binding.denoted) {
            Some(Denoted::Location(location)) => Ok(*location),
            _ => Err(stuck::unbound(program, name)),
        }
    }
}
