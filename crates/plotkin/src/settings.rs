//! The options of a request, read once.

use std::collections::BTreeMap;

use semlab_base::{Diagnostic, Options, Result, limits, words};

use crate::ast::{Formal, Mode, Operator, Phrase, Program, Sort};
use crate::constant::Constant;
use crate::syntax::KEYWORDS;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Settings {
    pub dynamic_scoping: bool,
    pub passing: Mode,
    pub disjunction: Disjunction,
    /// Whether a fault that the static rules find stops the run before it starts.
    pub checked: bool,
    pub smc: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Disjunction {
    Complete,
    Left,
    Right,
    Parallel,
}

impl Settings {
    pub fn read(options: &Options) -> Self {
        let dynamic_scoping = options.get("scoping") == "dynamic";
        Self {
            dynamic_scoping,
            passing: match options.get("passing") {
                "value" => Mode::Var,
                "reference" => Mode::Ref,
                "value-result" => Mode::ValueResult,
                other => Mode::from_keyword(other).unwrap_or(Mode::Const),
            },
            disjunction: match options.get("or") {
                "left" => Disjunction::Left,
                "right" => Disjunction::Right,
                "parallel" => Disjunction::Parallel,
                _ => Disjunction::Complete,
            },
            checked: !dynamic_scoping && options.get("typecheck") != "dynamic",
            smc: options.get("machine") == "smc",
        }
    }

    pub fn idle_toggles(&self, program: &Program) -> Vec<&'static str> {
        let passes = program.formals().any(|formal| formal.mode.is_none() && formal.parameter_of.is_some());
        let has_or = program.phrases().any(|phrase| matches!(phrase, Phrase::Binary(Operator::Or, ..)));
        [(!passes).then_some("passing"), (self.smc || !has_or).then_some("or")]
            .into_iter()
            .flatten()
            .collect()
    }

    pub fn mode(&self, formal: &Formal) -> Mode {
        formal.mode.unwrap_or(match formal.parameter_of {
            None => Mode::Const,
            Some(Sort::Declaration) if self.passing.copies_out() => Mode::Const,
            Some(_) => self.passing,
        })
    }
}

pub fn initial_store(options: &Options) -> Result<BTreeMap<String, Constant>> {
    let mut store = BTreeMap::new();
    for (name, value) in options.entries("store") {
        let refuse = |problem: &str| {
            Diagnostic::request(format!("In the initial store, `{}` {problem}.", words::shortened(name, 40)))
                .hint("Write the store as `x = 3, b = tt`.")
        };
        let well_formed = name.starts_with(|first: char| first.is_ascii_alphabetic())
            && name.chars().all(|next| next.is_ascii_alphanumeric() || matches!(next, '_' | '\''));
        if !well_formed || KEYWORDS.contains(&name) {
            return Err(refuse("is not a name"));
        }
        limits::NUMBER.check(value.len().saturating_mul(10) / 3)?;
        let number =
            || value.bytes().all(|digit| digit.is_ascii_digit()).then(|| value.parse().ok()).flatten();
        let value = match value {
            "tt" | "true" => Constant::Truth(true),
            "ff" | "false" => Constant::Truth(false),
            _ => Constant::number(number().ok_or_else(|| refuse("needs a natural number, `tt` or `ff`"))?),
        };
        if store.insert(name.to_owned(), value).is_some() {
            return Err(refuse("is listed twice"));
        }
    }
    Ok(store)
}
