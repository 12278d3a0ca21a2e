//! Units of measure: products of basic units with whole exponents.

use std::fmt;

use semlab_base::Result;
use semlab_base::limits::Limit;

pub const EXPONENT: Limit =
    Limit::new("exponent", 1_000_000_000, "A unit would have an exponent past", "in size");

/// In alphabetical order, which is the order in which they print.
pub const BASIC_UNITS: [&str; 12] = [
    "celsius",
    "fahrenheit",
    "foot",
    "gram",
    "hour",
    "kilogram",
    "kilometer",
    "meter",
    "mile",
    "minute",
    "second",
    "yard",
];

/// The exponent of each of `BASIC_UNITS`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Unit(pub [i32; BASIC_UNITS.len()]);

impl Unit {
    pub const NONE: Self = Self([0; BASIC_UNITS.len()]);

    pub fn named(name: &str) -> Option<Self> {
        let factors = match name {
            "noUnit" => vec![],
            "newton" => vec![("kilogram", 1), ("meter", 1), ("second", -2)],
            basic => vec![(basic, 1)],
        };
        let mut unit = Self::NONE;
        for (basic, exponent) in factors {
            unit.0[BASIC_UNITS.binary_search(&basic).ok()?] = exponent;
        }
        Some(unit)
    }

    pub fn is_none(&self) -> bool {
        *self == Self::NONE
    }

    /// `self` times `other` to the power `exponent`.
    pub fn times(mut self, other: Unit, exponent: i64) -> Result<Self> {
        for (own, theirs) in self.0.iter_mut().zip(other.0) {
            let sum = i64::from(theirs).saturating_mul(exponent).saturating_add((*own).into());
            EXPONENT.check(usize::try_from(sum.unsigned_abs()).unwrap_or(usize::MAX))?;
            *own = sum as i32;
        }
        Ok(self)
    }

    /// The basic units that occur, with their exponents.
    pub fn factors(&self) -> impl Iterator<Item = (&'static str, i32)> + use<> {
        BASIC_UNITS.into_iter().zip(self.0).filter(|(_, exponent)| *exponent != 0)
    }

    /// The exponents of length, mass, temperature and time.
    pub fn dimension(&self) -> Dimension {
        let mut exponents = [0; 4];
        for (basic, exponent) in self.factors() {
            let quantity = match basic {
                "gram" | "kilogram" => 1,
                "celsius" | "fahrenheit" => 2,
                "second" | "minute" | "hour" => 3,
                _ => 0,
            };
            exponents[quantity] += i64::from(exponent);
        }
        Dimension(exponents)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Dimension([i64; 4]);

/// `a b^2`; nothing at all for no factors.
pub fn product<S: fmt::Display>(factors: impl IntoIterator<Item = (S, i64)>) -> String {
    let powers =
        factors.into_iter().filter(|(_, exponent)| *exponent != 0).map(|(base, exponent)| match exponent {
            1 => base.to_string(),
            _ => format!("{base}^{exponent}"),
        });
    powers.collect::<Vec<_>>().join(" ")
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&product(self.factors().map(|(basic, exponent)| (basic, exponent.into()))))
    }
}

impl fmt::Display for Dimension {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = product(["length", "mass", "temperature", "time"].into_iter().zip(self.0));
        f.write_str(if text.is_empty() { "dimensionless" } else { &text })
    }
}
