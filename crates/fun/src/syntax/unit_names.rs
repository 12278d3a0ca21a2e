//! Help with the names of units.

use semlab_base::words;

use crate::unit::BASIC_UNITS;

fn all() -> impl Iterator<Item = &'static str> {
    BASIC_UNITS.into_iter().chain(["newton", "noUnit"])
}

/// The unit that `word` is, or is an abbreviation, a plural or a slip of.
pub fn meant_by(word: &str) -> Option<&'static str> {
    Some(match word {
        "m" | "metres" => "meter",
        "km" => "kilometer",
        "ft" | "feet" => "foot",
        "s" | "sec" => "second",
        "min" => "minute",
        "h" | "hr" => "hour",
        "g" => "gram",
        "kg" => "kilogram",
        "N" => "newton",
        _ => return all().find(|unit| *unit == word).or_else(|| words::near_miss(word, all())),
    })
}

pub fn listed() -> String {
    format!("The units are {}.", words::series(all().map(|unit| format!("`{unit}`")), "and"))
}
