//! The command line, built from the languages' descriptions.

use std::path::PathBuf;

use clap::builder::PossibleValuesParser;
use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};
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
    let languages = PossibleValuesParser::new(catalog.iter().map(|language| language.id));
    let offering: Vec<&Description> = catalog.iter().filter(|language| language.job(job).is_some()).collect();
    let command = Command::new(job)
        // A script can then add to a command line that already has the option.
        .args_override_self(true)
        .arg(
            Arg::new("file")
                .value_name("FILE")
                .value_parser(value_parser!(PathBuf))
                .required(true)
                .help("The program, or - for standard input"),
        )
        .arg(
            flag("language")
                .value_name("NAME")
                .value_parser(languages)
                .help("The language, where the extension does not tell"),
        )
        .arg(flag("json").action(ArgAction::SetTrue).help("Print the response as JSON"))
        .arg(flag("budget").value_name("N").help("How many calls and loop iterations a run may make"));
    command.args(settings(catalog).into_iter().map(|setting| {
        flag(setting.id)
            .value_name("VALUE")
            .allow_hyphen_values(setting.values.is_empty())
            .hide(offering.iter().flat_map(|language| language.options).all(|own| own.id != setting.id))
            .help(help(&offering, setting))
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

fn help(languages: &[&Description], setting: &Setting) -> String {
    let in_language = |language: &&Description| {
        let own = language.options.iter().find(|own| own.id == setting.id)?;
        let values = match own.kind {
            SettingKind::Toggle | SettingKind::Choice => own.values.iter().map(|value| value.id).collect(),
            SettingKind::Text => vec!["text"],
            SettingKind::Store => vec!["x=3,b=true"],
        };
        Some(format!("\n  {}: {}", language.id, values.join(", ")))
    };
    format!("{}{}", setting.summary, languages.iter().filter_map(in_language).collect::<String>())
}

/// The options that were given. The engine checks them.
pub fn options(catalog: &[Description], arguments: &ArgMatches) -> Map<String, Value> {
    let given = |(id, kind): (&str, SettingKind)| {
        let text = arguments.get_one::<String>(id)?;
        let object = serde_json::from_str(text)
            .ok()
            .filter(|json: &Value| json.is_object() && kind == SettingKind::Store);
        Some((id.to_owned(), object.unwrap_or_else(|| text.as_str().into())))
    };
    let described = settings(catalog).into_iter().map(|setting| (setting.id, setting.kind));
    described.chain([("budget", SettingKind::Text)]).filter_map(given).collect()
}
