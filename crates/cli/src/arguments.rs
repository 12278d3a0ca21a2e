//! The command line, built from the languages' descriptions.

use clap::{Arg, ArgAction, ArgMatches, Command};
use semlab_base::describe::{Description, Setting, SettingKind};
use serde_json::{Map, Value};

pub fn command(catalog: &[Description]) -> Command {
    let mut command = Command::new("semlab")
        .version(env!("CARGO_PKG_VERSION"))
        .about("See what a language-design decision does to a program")
        .subcommand_required(true)
        .arg_required_else_help(true);
    for job in catalog.iter().flat_map(|language| language.jobs) {
        if command.find_subcommand(job.id).is_none() {
            let offering = catalog.iter().filter(|language| language.job(job.id).is_some());
            let languages: Vec<&str> = offering.map(|language| language.id).collect();
            let about = format!("{} ({})", job.summary, languages.join(", "));
            command = command.subcommand(job_command(catalog, job.id).about(about));
        }
    }
    command.subcommand(Command::new("batch").about("Answer one JSON request a line from standard input"))
}

fn job_command(catalog: &[Description], job: &'static str) -> Command {
    let flag = |id: &'static str| Arg::new(id).long(id);
    let command = Command::new(job)
        .arg(Arg::new("file").value_name("FILE").required(true).help("The program, or - for standard input"))
        .arg(flag("language").value_name("NAME").help("The language, where the extension does not tell"))
        .arg(flag("json").action(ArgAction::SetTrue).help("Print the response as JSON"))
        .arg(flag("budget").value_name("N").help("How many calls and loop iterations a run may make"));
    command.args(settings(catalog).into_iter().map(|setting| {
        flag(setting.id)
            .value_name("VALUE")
            .allow_hyphen_values(setting.values.is_empty())
            .help(help(catalog, setting))
    }))
}

/// Each option once, though several languages may have it.
fn settings(catalog: &[Description]) -> Vec<&'static Setting> {
    let mut settings: Vec<&Setting> = Vec::new();
    for setting in catalog.iter().flat_map(|language| language.options) {
        if settings.iter().all(|known| known.id != setting.id) {
            settings.push(setting);
        }
    }
    settings
}

fn help(catalog: &[Description], setting: &Setting) -> String {
    let in_language = |language: &Description| {
        let own = language.options.iter().find(|own| own.id == setting.id)?;
        let values = match own.kind {
            SettingKind::Toggle | SettingKind::Choice => own.values.iter().map(|value| value.id).collect(),
            SettingKind::Text => vec!["text"],
            SettingKind::Store => vec!["x=3,b=true"],
        };
        Some(format!("\n  {}: {}", language.id, values.join(", ")))
    };
    format!("{}{}", setting.summary, catalog.iter().filter_map(in_language).collect::<String>())
}

/// The options that were given. The engine checks them.
pub fn options(catalog: &[Description], arguments: &ArgMatches) -> Map<String, Value> {
    let given = |id: &str| {
        let text = arguments.get_one::<String>(id)?;
        let object = serde_json::from_str(text).ok().filter(|json: &Value| json.is_object() && id != "stdin");
        Some((id.to_owned(), object.unwrap_or_else(|| text.as_str().into())))
    };
    settings(catalog).into_iter().map(|setting| setting.id).chain(["budget"]).filter_map(given).collect()
}
