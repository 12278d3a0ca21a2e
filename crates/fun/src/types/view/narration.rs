//! One sentence for each recorded step of inference.

use semlab_base::view::{Style, Text, Tone};
use semlab_base::{Span, words};

use crate::ast::{BinderId, ExprId, Program};
use crate::types::Typing;
use crate::types::equation::{Equation, Reason, keyword};
use crate::types::mismatch::quoted;
use crate::types::print::Printer;
use crate::types::record::{Purpose, Step};
use crate::types::store::{Shape, Type};
use crate::types::unify::{Cause, Clash};
use crate::types::units::Term;

const LONGEST_TYPE: usize = 80;
const LONGEST_QUOTE: usize = 24;

pub struct Narrator<'a> {
    pub program: &'a Program,
    pub typing: &'a mut Typing,
    /// How many steps are done; the last of them is the one to tell.
    pub done: usize,
}

pub struct Told {
    pub text: Text,
    pub span: Span,
    pub tone: Tone,
}

impl Narrator<'_> {
    pub fn tell(&mut self) -> Option<Told> {
        let program = self.program;
        let before = self.done.checked_sub(1)?;
        let steps = &self.typing.store.record.steps;
        let step = steps.get(before)?.clone();
        let span = match step {
            Step::Declare { binder, .. } | Step::Generalise(binder) | Step::Keep(binder, _) => {
                program[binder].span
            }
            Step::Instantiate { expr, .. } => program[expr].span,
            _ => steps[..self.done].iter().rev().find_map(|step| match step {
                Step::Equation(equation) => Some(program[equation.subject].span),
                _ => None,
            })?,
        };
        let tone = if matches!(step, Step::Clash(_)) { Tone::Bad } else { Tone::Focus };
        let (title, sentence) = self.describe(step, before)?;
        Some(Told { text: Text::styled(Style::Strong, format!("{title}. ")).then(sentence), span, tone })
    }

    fn describe(&mut self, step: Step, before: usize) -> Option<(&'static str, String)> {
        Some(match step {
            Step::Declare { binder, ty } => {
                let (name, ty) = (self.name(binder), self.spell(ty, before));
                match self.program[binder].annotation {
                    Some(_) => ("Declare", format!("{name} is declared as `{ty}`.")),
                    None => ("New variable", format!("No type is written for {name}, so it gets `{ty}`.")),
                }
            }
            Step::Equation(equation) => ("Equation", self.equation(equation, before)),
            Step::Split { left, right } => ("Split", self.split(left, right, before)),
            Step::Bind { variable, ty } => {
                let (variable, ty) = (self.spell(variable, before), self.spell(ty, before));
                ("Solve", format!("`{variable}` is `{ty}`, and is replaced by it everywhere."))
            }
            Step::Units { left, right } => {
                let (left, right) = (self.unit_of(left, before), self.unit_of(right, before));
                (
                    "Unit equation",
                    format!("Both sides are numbers, so their units must agree: `{left} = {right}`."),
                )
            }
            Step::Lower { unit, outer } => {
                let (unit, outer) = (self.unit(&unit, before), self.unit(&outer.into(), before));
                (
                    "Unit equation",
                    format!(
                        "`{unit}` is now known outside its `let`, under a new variable: `{unit} = {outer}`."
                    ),
                )
            }
            Step::SolveUnit { variable, solution, exact } => {
                let (variable, solution) =
                    (self.unit(&variable.into(), before), self.unit(&solution, before));
                if exact {
                    ("Solve unit", format!("`{variable}` is `{solution}`, and is replaced by it everywhere."))
                } else {
                    let why = "does not divide the others, so it is rewritten with a new variable";
                    ("Reduce", format!("The exponent of `{variable}` {why}: `{variable} = {solution}`."))
                }
            }
            Step::Generalise(binder) => {
                let (name, scheme) = (self.name(binder), self.scheme(binder, before)?);
                let why = "Nothing outside its definition fixes the variables after `∀`, so each use may choose them anew";
                ("Generalise", format!("{name} has type `{scheme}`. {why}."))
            }
            Step::Keep(binder, obstacle) => {
                let (name, ty) = (self.name(binder), self.scheme(binder, before)?);
                let why = obstacle.reason(&self.program.source);
                ("One type", format!("All uses of {name} share the type `{ty}`, because {why}."))
            }
            Step::Instantiate { binder, instance, .. } => {
                let (name, scheme) = (self.name(binder), self.scheme(binder, before)?);
                let instance = self.spell(instance, before);
                (
                    "Instantiate",
                    format!("This use of {name} copies `{scheme}` with new variables: `{instance}`."),
                )
            }
            Step::Clash(clash) => ("Clash", self.clash(clash, before)),
        })
    }

    fn equation(&mut self, equation: Equation, before: usize) -> String {
        let written = self.equality(equation.found, equation.needed, 0);
        let now = self.equality(equation.found, equation.needed, before);
        let mut sentence = format!("From {}: `{written}`.", self.why(equation));
        if now != written {
            sentence += &format!(" With what is solved, that is `{now}`.");
        }
        let record = &self.typing.store.record;
        let takes_steps = match record.steps.get(self.done) {
            Some(next) => {
                matches!(next, Step::Split { .. } | Step::Bind { .. } | Step::Units { .. } | Step::Clash(_))
            }
            None => record.cut_short,
        };
        if takes_steps { sentence } else { sentence + " It holds already." }
    }

    fn split(&mut self, left: Type, right: Type, before: usize) -> String {
        const MOST_PARTS: usize = 6;
        let (left, right) = (self.typing.store.shape(left).clone(), self.typing.store.shape(right).clone());
        let pairs = left.parts().iter().zip(right.parts()).take(MOST_PARTS);
        let mut parts: Vec<String> =
            pairs.map(|(&a, &b)| format!("`{}`", self.equality(a, b, before))).collect();
        parts.extend((left.parts().len() > MOST_PARTS).then(|| "so on".to_owned()));
        let both = match left {
            Shape::List(_) => "lists, so their items",
            _ => "functions, so their parameters and results",
        };
        format!("Both sides are {both} must agree: {}.", words::series(parts, "and"))
    }

    fn clash(&mut self, clash: Clash, before: usize) -> String {
        let equality = self.equality(clash.left, clash.right, before);
        let is_function = |ty| matches!(self.typing.store.shape(ty), Shape::Function(_));
        let why = match clash.cause {
            Cause::Shapes if is_function(clash.left) && is_function(clash.right) => {
                "the numbers of parameters differ".to_owned()
            }
            Cause::Shapes => "these are different kinds of type".to_owned(),
            Cause::Circular => {
                "the variable occurs on the other side, and no type contains itself".to_owned()
            }
            Cause::Restricted(restriction, _) => {
                format!("the variable can only be {}", restriction.choices())
            }
            Cause::Units => "nothing makes the two units equal".to_owned(),
        };
        format!("`{equality}` has no solution: {why}.")
    }

    /// The last few unit variables that are solved, if any are.
    pub fn solved_units(&mut self, most: usize) -> Option<String> {
        let steps = self.typing.store.record.steps[..self.done].iter().rev();
        let solved: Vec<Term> = steps
            .filter_map(|step| {
                if let Step::SolveUnit { variable, .. } = step { Some((*variable).into()) } else { None }
            })
            .take(most)
            .collect();
        let solutions: Vec<String> = solved
            .iter()
            .rev()
            .map(|unit| format!("`{} = {}`", self.unit(unit, 0), self.unit(unit, self.done)))
            .collect();
        (!solutions.is_empty()).then(|| format!("Units solved: {}.", solutions.join(", ")))
    }

    /// Where an equation comes from, as a noun phrase.
    pub fn why(&self, equation: Equation) -> String {
        let subject = self.quote(equation.subject);
        let word = || match self.program[equation.rule].implied {
            true => "the loop".to_owned(),
            false => quoted(self.program, keyword(self.program, equation.rule), LONGEST_QUOTE),
        };
        match equation.reason {
            Reason::Operand => format!("{subject} as operand of {}", word()),
            Reason::OtherSide(_) => format!("the two sides of {}", word()),
            Reason::Test => format!("the test {subject}"),
            Reason::OtherBranch(_) => "the two branches of `if`".to_owned(),
            Reason::OtherItem(_) => format!("the list item {subject}"),
            Reason::Tail(_) => format!("{subject} as the list in `cons`"),
            Reason::Definition(binder) => format!("the definition of {}", self.name(binder)),
            Reason::Assignment(binder) => format!("the `set` of {}", self.name(binder)),
            Reason::Callee => format!("the call {}", self.quote(equation.rule)),
            Reason::Dropped => format!("dropping {subject}"),
            Reason::LoopBody => "the body of the loop".to_owned(),
            Reason::Thrown => format!("throwing {subject}"),
            Reason::Handler(_) => format!("the handler {subject}"),
            Reason::Division => format!("{subject}, which may throw -1"),
        }
    }

    /// What a variable is the type of.
    pub fn purpose(&self, variable: Type, purpose: Purpose) -> String {
        let text = quoted(self.program, self.typing.store.origin(variable), LONGEST_QUOTE);
        match purpose {
            Purpose::Name(binder) => self.name(binder),
            Purpose::Instance(binder) => format!("part of one use of {}", self.name(binder)),
            Purpose::Expression => text,
            Purpose::Item => format!("the items of {text}"),
            Purpose::Payload => "all that is thrown".to_owned(),
            Purpose::Restricted(restriction) => format!("{} at {text}", restriction.choices()),
        }
    }

    pub fn equality(&mut self, left: Type, right: Type, after: usize) -> String {
        format!("{} = {}", self.spell(left, after), self.spell(right, after))
    }

    fn spell(&mut self, ty: Type, after: usize) -> String {
        Printer::after(&mut self.typing.store, after).short(ty, LONGEST_TYPE)
    }

    fn scheme(&mut self, binder: BinderId, after: usize) -> Option<String> {
        let declared = self.typing.declared(binder)?;
        Some(Printer::after(&mut self.typing.store, after).scheme(&declared, LONGEST_TYPE))
    }

    fn unit_of(&mut self, int: Type, after: usize) -> String {
        match self.typing.store.shape(int).clone() {
            Shape::Int(unit) => self.unit(&unit, after),
            _ => self.spell(int, after),
        }
    }

    fn unit(&mut self, unit: &Term, after: usize) -> String {
        let text = Printer::after(&mut self.typing.store, after).unit(unit, LONGEST_TYPE);
        if text.is_empty() { "noUnit".to_owned() } else { text }
    }

    fn name(&self, binder: BinderId) -> String {
        quoted(self.program, self.program[binder].span, LONGEST_QUOTE)
    }

    fn quote(&self, expr: ExprId) -> String {
        quoted(self.program, self.program[expr].span, LONGEST_QUOTE)
    }
}
