//! The pictures of a program's run and of its type.

mod derivation;
pub mod smc;
pub mod steps;
pub mod transitions;
pub mod typing;

use semlab_base::view::Text;

use crate::ast::Sort;
use crate::rules::{Axiom, Rules, Terminal};
use crate::show::Printer;

/// Whether configurations need their store shown.
fn uses_store(machine: &Rules) -> bool {
    let program = &machine.setup.program;
    machine.store.cells.len() > 0 || program[program.root].sort() == Sort::Command
}

fn pair(phrase: Text, store: Text) -> Text {
    Text::math("⟨").then(phrase).then(Text::math(", ")).then(store).then(Text::math("⟩"))
}

/// The phrase and the store between two transitions, with the part to be rewritten next marked.
fn configuration(machine: &Rules, room: usize) -> Text {
    let printer = Printer::new(&machine.setup, room);
    let ended = machine.thread.terminal().is_some();
    let thread = if ended { machine.thread.clone() } else { machine.at_redex() };
    let written = machine.last.as_ref().and_then(|step| match step.axiom {
        Axiom::Assignment(location, _) => Some(location),
        _ => None,
    });
    let store = printer.store(&thread, &machine.store, written);
    if let Some(Terminal::Store) = thread.terminal() {
        return store;
    }
    let phrase = printer.thread(&thread, &machine.store, 0, (!ended).then(|| thread.redex_depth()));
    if uses_store(machine) { pair(phrase, store) } else { phrase }
}
