//! A program with its options, checked and ready to run.

use std::collections::BTreeMap;
use std::rc::Rc;

use semlab_base::{Query, Result, limits};

use crate::ast::{Mode, Program};
use crate::check::{Checked, check};
use crate::constant::Constant;
use crate::rules::{Binding, Bindings, Cell, Denoted, Location, Store};
use crate::settings::{Settings, initial_store};
use crate::types::TypeId;

pub struct Setup {
    pub program: Rc<Program>,
    pub settings: Settings,
    pub checked: Checked,
    /// Sorted by name. Global `i` has location `i`.
    pub globals: Vec<(String, Option<Constant>)>,
    /// Whether a body can see names of its caller. Otherwise `ρ[ρ|V]` and the environment of the
    /// definition agree on all that the body reads, and the latter is used as it stands.
    pub caller_shows_through: bool,
}

impl Setup {
    pub fn read(query: &Query) -> Result<Rc<Self>> {
        let program = query.parsed(crate::syntax::parse)?;
        let settings = Settings::read(&query.options);
        let store = initial_store(&query.options)?;
        let checked = check(&program, settings, &store, None)?;
        let listed = store.into_iter().map(|(name, value)| (name, Some(value)));
        let implicit = checked.implicit_globals.iter().map(|symbol| (program.name(*symbol).to_owned(), None));
        let globals = listed.chain(implicit).collect::<BTreeMap<_, _>>().into_iter().collect();
        let caller_shows_through =
            settings.dynamic_scoping || program.formals().any(|formal| settings.mode(formal) == Mode::Text);
        Ok(Rc::new(Self { program, settings, checked, globals, caller_shows_through }))
    }

    /// The fault that keeps the program from starting.
    pub fn admit(&self) -> Result<()> {
        if self.settings.checked { self.checked.first_fault() } else { Ok(()) }
    }

    pub fn initial_state(&self) -> (Bindings, Store) {
        let (mut names, mut store) = (Bindings::default(), Store::default());
        for (name, value) in &self.globals {
            let location = store.allocate(value.as_ref().map_or(TypeId::INT, Constant::ty), value.clone());
            if let Some(symbol) = self.program.names.get_index_of(name) {
                names.insert(symbol as u32, Binding::new(None, Denoted::Location(location)));
            }
        }
        store.version = 0;
        (names, store)
    }

    /// A global's location goes by the global's name.
    pub fn location_name(&self, location: Location) -> String {
        match self.globals.get(location.0 as usize) {
            Some((name, _)) => name.clone(),
            None => format!("ℓ{}", location.0 as usize - self.globals.len() + 1),
        }
    }

    /// The globals that have a value.
    pub fn final_store(&self, store: &Store) -> Result<BTreeMap<String, String>> {
        let mut digits = 0;
        let mut shown = BTreeMap::new();
        for (index, (name, _)) in self.globals.iter().enumerate() {
            if let Cell::Holding(value) = store.cell(Location(index as u32)) {
                let value = value.to_string();
                digits += value.len();
                limits::VALUE.check(digits)?;
                shown.insert(name.clone(), value);
            }
        }
        Ok(shown)
    }
}
