//! The options that change what a program does.

use semlab_base::Options;

use crate::ast::Passing;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Settings {
    pub scoping: Scoping,
    /// The mode of parameters that have none written.
    pub passing: Passing,
    pub units: Units,
    /// Of `oo`.
    pub static_dispatch: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Scoping {
    #[default]
    Static,
    Dynamic,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Units {
    #[default]
    Strict,
    Convert,
}

impl Settings {
    pub fn new(options: &Options) -> Self {
        Self {
            scoping: if options.get("scoping") == "dynamic" { Scoping::Dynamic } else { Scoping::Static },
            passing: Passing::spelled(options.get("passing")).unwrap_or_default(),
            units: if options.get("units") == "convert" { Units::Convert } else { Units::Strict },
            static_dispatch: options.get("dispatch") == "static",
        }
    }
}
