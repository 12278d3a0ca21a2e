//! The Types view and the typing derivation.

mod derivation;
mod inference;
mod narration;

use semlab_base::view::{Action, Block, Button, Text, Tone};
use semlab_base::{Query, Result, words};

pub use self::derivation::derivation_view;
pub use self::inference::inference_view;
use super::System;
use crate::ast::Program;
use crate::scope::Scopes;

/// The state key that chooses checking, with the value `CHECK`, over inference.
pub const SYSTEM: &str = "system";
pub const CHECK: &str = "check";

fn chosen_system(query: &Query) -> System {
    if query.state.get(SYSTEM) == CHECK { System::Check } else { System::inferring(query) }
}

fn system_buttons(system: System) -> Block {
    let choose = |value| Action::set(SYSTEM, value).and("step", "").and("open", "");
    let buttons = vec![
        Button::new("Inference", choose("")).pressed(system != System::Check),
        Button::new("Checking", choose(CHECK)).pressed(system == System::Check),
    ];
    Block::Buttons { label: "Types by".to_owned(), buttons }
}

fn verdict_block(verdict: &Result<String>) -> Block {
    match verdict {
        Ok(ty) => Block::toned(Tone::Good, format!("The program has type `{}`.", words::shortened(ty, 400))),
        Err(diagnostic) => Block::Problem { diagnostic: diagnostic.clone() },
    }
}

pub fn free_names_line(program: &Program, scopes: &Scopes) -> Text {
    const MOST: usize = 20;
    let names = scopes.free_names(program);
    let mut shown: Vec<String> =
        names.iter().take(MOST).map(|name| format!("`{}`", words::shortened(name, 30))).collect();
    match names.len() {
        0 => shown.push("none".to_owned()),
        1..=MOST => {}
        count => shown.push(format!("and {} more", words::grouped((count - MOST) as u64))),
    }
    format!("Free names: {}.", shown.join(", ")).into()
}
