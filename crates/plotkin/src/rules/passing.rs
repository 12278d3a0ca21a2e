//! The parameter mechanisms: what each mode does to its actual, and what its formal then denotes.

use super::*;
use crate::ast::{Formal, Mode};
use crate::types::TypeId;

impl Rules {
    /// Simple 1 and 2: the next actual moves, or all are bound.
    pub(super) fn pass(&mut self, program: &Program, mut passing: Passing) -> Move {
        let (formals, actuals) = (program[passing.owner].formals(), program[passing.node].actuals());
        if formals.len() != actuals.len() {
            return Err(stuck::arity(program, passing.node, formals.len(), actuals.len()));
        }
        let index = passing.ready.len();
        let Some((formal, &actual)) = formals.get(index).zip(actuals.get(index)) else {
            return self.bind_formals(program, &passing);
        };
        let mode = self.setup.settings.mode(formal);
        let laziness = match mode {
            Mode::Name => Laziness::Name,
            Mode::Need => Laziness::Need(self.store.new_note()),
            Mode::Text => Laziness::Text,
            _ if (mode.needs_variable() || mode == Mode::Abstraction)
                && !matches!(program[actual], Phrase::Path(_)) =>
            {
                return Err(unfit_actual(program, actual, mode, "an expression"));
            }
            _ => return self.descend(program, passing.node, Hole::Actual(passing), actual),
        };
        let wrapped = mode != Mode::Text && !self.setup.checked.is_closed(actual);
        let suspended = Denoted::Suspended(self.closure(actual, wrapped), laziness);
        self.budget.charge(BINDING_WORK)?;
        if !wrapped {
            passing.ready.push(suspended);
            return self.refocus(Focus::Passing(passing));
        }
        self.thread.push(passing.node, Hole::Actual(passing));
        self.rewrite(Axiom::Actual(suspended.clone()), actual, Focus::Terminal(Terminal::Value(suspended)))
    }

    /// What the path at `node` is passed as, if it is an actual that is not simply evaluated.
    pub(super) fn denoted_actual(
        &self,
        program: &Program,
        node: NodeId,
        denoted: &Denoted,
    ) -> Result<Option<Denoted>> {
        let Some(Frame { hole: Hole::Actual(passing), .. }) = self.thread.context.top() else {
            return Ok(None);
        };
        let index = passing.ready.len();
        let written_as_path = program[passing.node].actuals().get(index) == Some(&node);
        let Some(formal) = program[passing.owner].formals().get(index).filter(|_| written_as_path) else {
            return Ok(None);
        };
        match (self.setup.settings.mode(formal), denoted) {
            (Mode::Loc | Mode::Ref | Mode::Result | Mode::ValueResult, Denoted::Location(_))
            | (Mode::Abstraction, Denoted::Abstraction(_)) => Ok(Some(denoted.clone())),
            (Mode::Const | Mode::Var | Mode::Ref, _) => Ok(None),
            (mode, _) => Err(unfit_actual(program, node, mode, stuck::noun(program, denoted))),
        }
    }

    fn bind_formals(&mut self, program: &Program, passing: &Passing) -> Move {
        let (formals, actuals) = (program[passing.owner].formals(), program[passing.node].actuals());
        let ready: Vec<&Denoted> = passing.ready.iter().collect();
        let mut bindings = Bindings::default();
        for ((formal, &actual), denoted) in formals.iter().zip(actuals).zip(ready.into_iter().rev()) {
            let name = formal.name;
            if let Some(earlier) = bindings.get(name.symbol) {
                return Err(stuck::twice(
                    program,
                    name.symbol,
                    [earlier.declared, Some(name.span)],
                    "Simple 2",
                ));
            }
            self.check_actual(program, formal, actual, denoted)?;
            let (denoted, copy_to) = match (self.setup.settings.mode(formal), denoted) {
                (Mode::Var | Mode::Ref, Denoted::Constant(value)) => {
                    (Denoted::Location(self.store.allocate(value.ty(), Some(value.clone()))), None)
                }
                (mode, &Denoted::Location(target)) if mode.copies_out() => {
                    let copied_in = (mode == Mode::ValueResult)
                        .then(|| stuck::contents(program, &self.store, target, program.span(actual)))
                        .transpose()?;
                    let ty = formal.annotation.unwrap_or(TypeId::INT);
                    (Denoted::Location(self.store.allocate(ty, copied_in)), Some(target))
                }
                _ => (denoted.clone(), None),
            };
            let allocation = if matches!(denoted, Denoted::Location(_)) { 4 } else { 0 };
            let levels = bindings
                .insert(name.symbol, Rc::new(Binding { declared: Some(name.span), denoted, copy_to }));
            self.budget.charge(BINDING_WORK * u64::from(2 + levels + allocation))?;
        }
        self.rewrite(Axiom::Bind(bindings.clone()), passing.node, Focus::environment(bindings))
    }

    /// What the static check would have found, had it run.
    fn check_actual(
        &self,
        program: &Program,
        formal: &Formal,
        actual: NodeId,
        denoted: &Denoted,
    ) -> Result<()> {
        let Some(wanted) = formal.annotation.or(formal.parameter_of.map(|_| TypeId::INT)) else {
            return Ok(());
        };
        let span = program.span(actual);
        let fits = match denoted {
            Denoted::Constant(value) if value.ty() != wanted => {
                let error = stuck::wrong_value(program, span, "Simple 2", wanted, value);
                return Err(stuck::declared_at(error, Some(formal.name.span)));
            }
            Denoted::Location(location) => program.types.agree(self.store.cell(*location).ty(), wanted),
            _ => self.fits(program, denoted, wanted),
        };
        if fits {
            return Ok(());
        }
        let wanted = format!("an actual of type `{}`", program.types.brief(wanted, &program.names));
        Err(stuck::declared_at(
            stuck::wrong_kind(program, span, "Simple 2", &wanted, "of another type"),
            Some(formal.name.span),
        ))
    }
}

fn unfit_actual(program: &Program, actual: NodeId, mode: Mode, found: &str) -> Diagnostic {
    let (rule, wanted) = match mode {
        Mode::Abstraction => ("Abstraction mode", "a function or a procedure"),
        _ => ("Location mode", "a variable"),
    };
    stuck::wrong_kind(program, program.span(actual), rule, wanted, found)
}
