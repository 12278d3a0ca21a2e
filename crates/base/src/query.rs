//! A checked request, as a language sees it.

use std::any::Any;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use crate::view::{State, View};
use crate::{Budget, Result, Source};

#[derive(Clone)]
pub struct Query {
    pub language: &'static str,
    pub source: Source,
    pub options: Options,
    /// The request's budget, or else the job's default.
    pub budget: u64,
    pub budget_is_default: bool,
    /// Into how many shares the budget's work is divided, of which the run gets one.
    pub work_shares: u64,
    /// Where the reader is in a view.
    pub state: State,
    pub cache: Cache,
    pub channel: Channel,
}

impl Query {
    /// A query with every option at its default.
    pub fn new(language: &'static str, source: &str, budget: u64) -> Self {
        Self {
            language,
            source: Source::new(source),
            options: Options::default(),
            budget,
            budget_is_default: false,
            work_shares: 1,
            state: State::default(),
            cache: Cache::default(),
            channel: Channel::default(),
        }
    }

    pub fn with(mut self, option: &str, value: &str) -> Self {
        self.options.0.insert(option.to_owned(), value.to_owned());
        self
    }

    pub fn new_budget(&self) -> Budget {
        Budget::new(self.budget).share_of_work(self.work_shares)
    }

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
        let key = Key {
            language: self.language,
            source: self.source.clone(),
            options: self.options.clone(),
            budget: self.budget,
            variant: variant.to_owned(),
        };
        if let Some(kept) = self.cache.find(&key) {
            return Ok(kept);
        }
        self.cache.make_room(&key);
        let built = Rc::new(build.await?);
        self.cache.runs.borrow_mut().push((key, built.clone()));
        Ok(built)
    }
}

/// Option values as text. One that is absent has its default.
#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize)]
pub struct Options(pub BTreeMap<String, String>);

impl Options {
    /// The value, or `""` if absent.
    pub fn get(&self, option: &str) -> &str {
        self.0.get(option).map_or("", String::as_str)
    }

    /// The entries of a store option, `x = 3, b = true`. One without `=` has the value `""`.
    pub fn entries(&self, option: &str) -> impl Iterator<Item = (&str, &str)> {
        let entries = self.get(option).split([',', ';', '\n']).filter(|entry| !entry.trim().is_empty());
        entries
            .map(|entry| entry.split_once('=').unwrap_or((entry, "")))
            .map(|(name, value)| (name.trim(), value.trim()))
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

struct Parsed {
    language: &'static str,
    source: Source,
    program: Rc<dyn Any>,
}

/// What an engine keeps from one request to the next.
#[derive(Clone, Default)]
pub struct Cache {
    parsed: Rc<RefCell<Option<Parsed>>>,
    /// The last few runs behind views of one program, least recently used first.
    runs: Rc<RefCell<Vec<Entry>>>,
}

impl Cache {
    /// Two runs side by side, and the place where they part.
    const MOST: usize = 3;

    fn find<T: 'static>(&self, key: &Key) -> Option<Rc<T>> {
        let mut entries = self.runs.borrow_mut();
        let index = entries.iter().position(|(kept, value)| kept == key && value.is::<T>())?;
        entries[index..].rotate_left(1);
        entries.last()?.1.clone().downcast().ok()
    }

    fn make_room(&self, key: &Key) {
        let mut entries = self.runs.borrow_mut();
        entries.retain(|(kept, _)| kept.source == key.source);
        let surplus = (entries.len() + 1).saturating_sub(Self::MOST);
        entries.drain(..surplus);
    }
}

/// Input and output that stream, in place of option `stdin` and key `stdout`.
pub trait Terminal {
    /// `None` at the end of the input.
    fn read_byte(&self) -> Option<u8>;
    fn write(&self, bytes: &[u8]);
}

/// How a job reaches its host before it ends.
#[derive(Clone, Default)]
pub struct Channel {
    /// Present when the command line runs a program.
    pub terminal: Option<Rc<dyn Terminal>>,
    progress: Rc<RefCell<Option<View>>>,
}

impl Channel {
    /// Offers an unfinished view to show meanwhile.
    pub fn report(&self, view: View) {
        self.progress.replace(Some(view));
    }

    pub fn take_progress(&self) -> Option<View> {
        self.progress.take()
    }
}
