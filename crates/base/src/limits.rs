//! The sizes past which every language stops with a `limit` error. `docs/limits.md` lists them.

use crate::{Diagnostic, ErrorKind, Result, words};

pub const SOURCE: Limit = Limit::new("source", 1_000_000, "The program is longer than", "characters");
pub const NESTING: Limit = Limit::new("nesting", 20_000, "The program is nested deeper than", "levels");
pub const NUMBER: Limit = Limit::new("number", 1_000_000, "A number would need more than", "bits");
pub const MEMORY: Limit = Limit::new("memory", 512_000_000, "The run needs more than", "bytes of memory");
pub const THREADS: Limit = Limit::new("threads", 10_000, "The program runs more than", "threads");
pub const OUTPUT: Limit = Limit::new("output", 1_000_000, "The program printed more than", "bytes");
pub const VALUE: Limit = Limit::new("value", 2_000_000, "The value would print as more than", "characters");
pub const TYPE: Limit = Limit::new("type", 100_000, "A type would have more than", "parts");

#[derive(Clone, Copy, Debug)]
pub struct Limit {
    pub name: &'static str,
    pub most: usize,
    complaint: &'static str,
    unit: &'static str,
}

impl Limit {
    pub const fn new(name: &'static str, most: usize, complaint: &'static str, unit: &'static str) -> Self {
        Self { name, most, complaint, unit }
    }

    #[inline]
    pub fn check(&self, amount: usize) -> Result<()> {
        if amount > self.most { Err(self.passed()) } else { Ok(()) }
    }

    #[cold]
    pub fn passed(&self) -> Diagnostic {
        let Self { name, most, complaint, unit } = *self;
        let message =
            format!("{complaint} {} {unit}, which is the {name} limit.", words::grouped(most as u64));
        Diagnostic::unplaced(ErrorKind::Limit, message).code(name)
    }
}
