//! A checked request, as a language sees it.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use crate::view::{State, View};
use crate::{Budget, Cache, Source};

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
