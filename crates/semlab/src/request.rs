//! Checks a request against the description of its language.

use std::rc::Rc;

use semlab_base::describe::{Description, Setting, SettingKind};
use semlab_base::view::State;
use semlab_base::{Cache, Channel, Diagnostic, Json, Language, Options, Query, Result, Source, words};
use serde_json::Map;

/// The jobs that every language has for the editor.
const EDITOR_JOBS: [&str; 3] = ["analyze", "inspect", "view"];

pub struct Request {
    pub language: &'static dyn Language,
    catalog: Rc<[Description]>,
    index: usize,
    pub job: &'static str,
    /// For job `view`.
    pub view: &'static str,
    /// For job `inspect`.
    pub offset: u32,
    budget: Option<u64>,
    pub query: Query,
}

impl Request {
    pub fn description(&self) -> &Description {
        &self.catalog[self.index]
    }

    /// The query as `job` would get it, which matters for the default budget.
    pub fn query_for(&self, job: &str) -> Query {
        let default = self.description().job(job).map_or(0, |job| job.budget);
        Query {
            budget: self.budget.unwrap_or(default),
            budget_is_default: self.budget.is_none(),
            ..self.query.clone()
        }
    }
}

pub fn check(
    request: &Json,
    catalog: &Rc<[Description]>,
    cache: &Cache,
    channel: &Channel,
) -> Result<Request> {
    if !request.is_object() {
        return Err(Diagnostic::request("A request is a JSON object with `language`, `job` and `source`."));
    }
    let language =
        one_of("language", &request["language"], catalog.iter().map(|description| description.id))?;
    let index = catalog.iter().position(|description| description.id == language).unwrap_or_default();
    let description = &catalog[index];
    let job = one_of("job", &request["job"], description.jobs.iter().map(|job| job.id).chain(EDITOR_JOBS))?;
    let view = match job {
        "view" => one_of("view", &request["view"], description.views.iter().map(|tab| tab.id))?,
        _ => "",
    };
    let source = request["source"].as_str();
    let source =
        source.ok_or_else(|| Diagnostic::request("The request needs `source`, the program as a string."))?;
    let given = object("options", &request["options"])?;
    let state = object("state", &request["state"])?;
    let query = Query {
        language,
        source: Source::new(source),
        options: options(description, &given)?,
        budget: 0,
        budget_is_default: true,
        work_shares: 1,
        state: State(state.iter().map(|(key, value)| (key.clone(), text(value))).collect()),
        cache: cache.clone(),
        channel: channel.clone(),
    };
    let mut checked = Request {
        language: crate::LANGUAGES[index],
        catalog: catalog.clone(),
        index,
        job,
        view,
        offset: request["offset"].as_f64().unwrap_or_default() as u32,
        budget: given.get("budget").filter(|budget| !budget.is_null()).map(budget).transpose()?,
        query,
    };
    // A view has the budget of the job of its name, or else that of the reference machine.
    let paying = [view, job, "trace", "run"]
        .into_iter()
        .find(|job| description.job(job).is_some_and(|job| job.budget > 0));
    checked.query = checked.query_for(paying.unwrap_or(job));
    Ok(checked)
}

fn one_of(what: &str, given: &Json, valid: impl Iterator<Item = &'static str>) -> Result<&'static str> {
    let valid: Vec<&str> = valid.collect();
    valid.iter().copied().find(|id| given.as_str() == Some(id)).ok_or_else(|| {
        let problem = match given {
            Json::Null => format!("The request names no {what}"),
            _ => format!("There is no {what} `{}`", words::shortened(&text(given), 40)),
        };
        Diagnostic::request(format!(
            "{problem}; choose {}.",
            words::series(valid.iter().map(|id| format!("`{id}`")), "or")
        ))
    })
}

fn object(key: &str, given: &Json) -> Result<Map<String, Json>> {
    match given {
        Json::Null => Ok(Map::new()),
        Json::Object(entries) => Ok(entries.clone()),
        _ => Err(Diagnostic::request(format!("`{key}` must be a JSON object."))),
    }
}

fn text(value: &Json) -> String {
    value.as_str().map_or_else(|| value.to_string(), str::to_owned)
}

/// Every described option gets a value, so that equal requests look equal to the cache.
fn options(description: &Description, given: &Map<String, Json>) -> Result<Options> {
    let described = description.options.iter().map(|setting| setting.id);
    let valid = described.filter(|id| *id != "stdin").chain(["stdin", "budget"]);
    for name in given.keys() {
        one_of("option", &Json::from(name.as_str()), valid.clone())?;
    }
    let entry = |setting: &Setting| Ok((setting.id.to_owned(), value(setting, given.get(setting.id))?));
    description.options.iter().map(entry).collect::<Result<_>>().map(Options)
}

fn value(setting: &Setting, given: Option<&Json>) -> Result<String> {
    let choices = || setting.values.iter().map(|choice| choice.id);
    match (setting.kind, given) {
        (_, None | Some(Json::Null)) => Ok(choices().next().unwrap_or_default().to_owned()),
        (SettingKind::Toggle | SettingKind::Choice, Some(given)) => {
            one_of(&format!("`{}` value", setting.id), given, choices()).map(str::to_owned)
        }
        (_, Some(Json::String(given))) => Ok(given.clone()),
        (SettingKind::Store, Some(Json::Object(entries))) => {
            let entries = entries.iter().map(|(name, value)| store_entry(setting, name, &text(value)));
            Ok(entries.collect::<Result<Vec<_>>>()?.join(", "))
        }
        (SettingKind::Store, _) => {
            Err(Diagnostic::request(format!("Option `{}` must be a JSON object.", setting.id)))
        }
        (SettingKind::Text, _) => {
            Err(Diagnostic::request(format!("Option `{}` must be a string.", setting.id)))
        }
    }
}

fn store_entry(setting: &Setting, name: &str, value: &str) -> Result<String> {
    if [name, value].iter().any(|part| part.contains([',', ';', '\n', '='])) {
        let name = words::shortened(name, 40);
        return Err(Diagnostic::request(format!(
            "In option `{}`, `{name}` must be one name with one value.",
            setting.id
        )));
    }
    Ok(format!("{name} = {value}"))
}

/// A string counts too, since links and attributes have nothing else.
fn budget(given: &Json) -> Result<u64> {
    let number = given.as_f64().or_else(|| given.as_str()?.trim().parse().ok());
    let whole = number.filter(|number| *number >= 0.0 && number.fract() == 0.0);
    whole.map(|number| number as u64).ok_or_else(|| {
        Diagnostic::request(
            "Option `budget` must be a whole number: how many calls and loop iterations a run may make.",
        )
    })
}
