//! What an engine keeps from one request to the next.

use std::any::Any;
use std::cell::RefCell;
use std::rc::Rc;

use crate::{Options, Query, Result, Source};

/// Enough for two runs side by side.
const MOST_RUNS: usize = 2;
const MOST_FINDINGS: usize = 4;

#[derive(Clone, Default)]
pub struct Cache {
    parsed: Rc<RefCell<Option<Parsed>>>,
    runs: Recent,
    /// Apart from the runs, which are large and would push them out.
    findings: Recent,
}

struct Parsed {
    language: &'static str,
    source: Source,
    program: Rc<dyn Any>,
}

impl Query {
    /// What `parse` makes of the text. The latest is kept, so that the runs of `compare` share it.
    pub fn parsed<T: 'static>(&self, parse: impl FnOnce(&Source) -> Result<T>) -> Result<Rc<T>> {
        let mut latest = self.cache.parsed.borrow_mut();
        let same =
            latest.as_ref().filter(|kept| kept.language == self.language && kept.source == self.source);
        if let Some(program) = same.and_then(|kept| kept.program.clone().downcast().ok()) {
            return Ok(program);
        }
        *latest = None;
        let program = Rc::new(parse(&self.source)?);
        *latest =
            Some(Parsed { language: self.language, source: self.source.clone(), program: program.clone() });
        Ok(program)
    }

    /// What `build` gave for the same program, options, budget and `variant`, if it is still kept.
    /// Moving about in a view then costs no second run.
    pub async fn cached<T: 'static>(
        &self,
        variant: &str,
        build: impl Future<Output = Result<T>>,
    ) -> Result<Rc<T>> {
        self.cache.runs.get_or_build(self.key(variant), MOST_RUNS, build).await
    }

    /// As `cached`, for something small that takes several runs to find.
    pub async fn cached_finding<T: 'static>(
        &self,
        variant: &str,
        build: impl Future<Output = Result<T>>,
    ) -> Result<Rc<T>> {
        let key = self.key(variant);
        self.cache.runs.forget_other_programs(&key);
        self.cache.findings.get_or_build(key, MOST_FINDINGS, build).await
    }

    fn key(&self, variant: &str) -> Key {
        Key {
            language: self.language,
            source: self.source.clone(),
            options: self.options.clone(),
            budget: self.budget,
            variant: variant.to_owned(),
        }
    }
}

#[derive(PartialEq)]
struct Key {
    language: &'static str,
    source: Source,
    options: Options,
    budget: u64,
    variant: String,
}

type Entry = (Key, Rc<dyn Any>);

/// Entries about one program, least recently used first.
#[derive(Clone, Default)]
struct Recent(Rc<RefCell<Vec<Entry>>>);

impl Recent {
    async fn get_or_build<T: 'static>(
        &self,
        key: Key,
        most: usize,
        build: impl Future<Output = Result<T>>,
    ) -> Result<Rc<T>> {
        if let Some(kept) = self.find(&key) {
            return Ok(kept);
        }
        self.make_room(&key, most);
        let built = Rc::new(build.await?);
        self.0.borrow_mut().push((key, built.clone()));
        Ok(built)
    }

    fn find<T: 'static>(&self, key: &Key) -> Option<Rc<T>> {
        let mut entries = self.0.borrow_mut();
        let index = entries.iter().position(|(kept, value)| kept == key && value.is::<T>())?;
        entries[index..].rotate_left(1);
        entries.last()?.1.clone().downcast().ok()
    }

    fn make_room(&self, key: &Key, most: usize) {
        self.forget_other_programs(key);
        let mut entries = self.0.borrow_mut();
        let surplus = (entries.len() + 1).saturating_sub(most);
        entries.drain(..surplus);
    }

    fn forget_other_programs(&self, key: &Key) {
        self.0.borrow_mut().retain(|(kept, _)| kept.source == key.source);
    }
}
