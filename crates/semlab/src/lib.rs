//! The core evaluator: a request in, a response out, both as JSON values. It does no I/O.

mod compare;
mod grid;
mod jobs;
mod parting;
mod request;
mod response;

use std::rc::Rc;

use semlab_base::describe::Description;
use semlab_base::{Cache, Channel, Diagnostic, Json, Language, Pending, Terminal};

const LANGUAGES: &[&dyn Language] = &[
    #[cfg(all(feature = "first", not(feature = "fun")))]
    &semlab_fun::FunAtFirst,
    #[cfg(feature = "fun")]
    &semlab_fun::Fun,
    #[cfg(feature = "fun")]
    &semlab_fun::Oo,
    #[cfg(feature = "imp")]
    &semlab_imp::Imp,
    #[cfg(feature = "bc")]
    &semlab_bc::Bc,
    #[cfg(feature = "plotkin")]
    &semlab_plotkin::Plotkin,
    #[cfg(feature = "prev23")]
    &semlab_prev23::Prev23,
];

/// Answers one request.
pub fn evaluate(request: Json) -> Json {
    Engine::default().start(request).finish()
}

pub fn catalog() -> Vec<Description> {
    LANGUAGES.iter().map(|language| language.describe()).collect()
}

/// Keeps the runs behind views from one request to the next.
pub struct Engine {
    catalog: Rc<[Description]>,
    cache: Cache,
    terminal: Option<Rc<dyn Terminal>>,
}

impl Default for Engine {
    fn default() -> Self {
        Self { catalog: catalog().into(), cache: Cache::default(), terminal: None }
    }
}

impl Engine {
    /// Programs then read and print through `terminal`.
    pub fn streaming(terminal: Rc<dyn Terminal>) -> Self {
        Self { terminal: Some(terminal), ..Self::default() }
    }

    pub fn start(&self, request: Json) -> Task {
        let mut channel = Channel::default();
        channel.terminal = self.terminal.clone();
        let id = request.get("id").cloned();
        let checked = request::check(&request, &self.catalog, &self.cache, &channel);
        let work = Box::pin(async move {
            let mut response = match checked {
                Ok(request) => jobs::respond(&request).await,
                Err(error) => response::refusal(error),
            };
            if let Some(id) = id {
                response["id"] = id;
            }
            response
        });
        Task { work, channel }
    }

    /// The same for a request as JSON text, such as a line of the batch protocol.
    pub fn start_line(&self, line: &str) -> Task {
        match serde_json::from_str(line.trim_start_matches('\u{feff}')) {
            Ok(request) => self.start(request),
            Err(error) => {
                let response =
                    response::refusal(Diagnostic::request(format!("The request is not JSON: {error}.")));
                Task { work: Box::pin(async { response }), channel: Channel::default() }
            }
        }
    }
}

/// A request being answered. Dropping it cancels it.
pub struct Task {
    work: Pending<'static, Json>,
    channel: Channel,
}

impl Task {
    /// Works for a few milliseconds. Do not call it again once it has given the response.
    pub fn advance(&mut self) -> Option<Json> {
        semlab_base::poll_once(self.work.as_mut())
    }

    /// An unfinished view, if there is a new one.
    pub fn progress(&self) -> Option<Json> {
        self.channel.take_progress().map(|view| response::to_json(&view))
    }

    pub fn finish(self) -> Json {
        semlab_base::finish(self.work)
    }
}
