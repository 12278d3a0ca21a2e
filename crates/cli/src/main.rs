//! The `semlab` command.

mod arguments;
mod batch;
mod decode;
mod excerpt;
mod print;
mod terminal;

use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::rc::Rc;

use clap::ArgMatches;
use semlab::Engine;
use semlab_base::describe::{Description, Setting};
use semlab_base::words;
use serde_json::{Value, json};

use crate::terminal::Standard;

const PROGRAM_ERROR: u8 = 1;
const MISUSE: u8 = 2;

/// The jobs that run a program once, and so can read and print as it goes.
const STREAMING_JOBS: [&str; 2] = ["run", "trace"];

fn main() -> ExitCode {
    let catalog = semlab::catalog();
    let matches = arguments::command(&catalog).get_matches();
    let outcome = match matches.subcommand() {
        Some(("batch", _)) | None => batch::serve().map(|()| 0),
        Some((job, arguments)) => single(&catalog, job, arguments),
    };
    outcome.unwrap_or_else(|error| give_up(&error)).into()
}

/// Reports a failure of input or output, and gives the exit code. A reader that has seen enough,
/// such as `head`, is no failure.
fn give_up(error: &io::Error) -> u8 {
    if error.kind() == io::ErrorKind::BrokenPipe {
        return 0;
    }
    writeln!(io::stderr(), "error: {error}").ok();
    MISUSE
}

fn single(catalog: &[Description], job: &str, arguments: &ArgMatches) -> io::Result<u8> {
    let file =
        arguments.get_one::<PathBuf>("file").map(PathBuf::as_path).filter(|file| *file != Path::new("-"));
    let name = file.map_or("<stdin>".into(), Path::to_string_lossy);
    let language = language(catalog, job, arguments.get_one::<String>("language"), file)?;
    let source = read(file).map_err(|error| io::Error::other(format!("cannot read {name}: {error}")))?;
    let options = arguments::options(catalog, arguments);
    let as_json = arguments.get_flag("json");

    let reads_input = language.options.iter().any(|setting| setting.id == Setting::STDIN.id);
    let streams = STREAMING_JOBS.contains(&job)
        && !options.contains_key(Setting::STDIN.id)
        && (reads_input || !as_json);
    let terminal = Rc::new(Standard::new(as_json));
    let engine = if streams { Engine::streaming(terminal.clone()) } else { Engine::default() };
    let mut response = engine
        .start(json!({"language": language.id, "job": job, "source": source, "options": options}))
        .finish();

    let written = if as_json {
        let has_run = matches!(response["error"]["kind"].as_str(), None | Some("runtime" | "limit"));
        if streams && response.get("stdout").is_none() && (has_run || !terminal.kept().is_empty()) {
            response["stdout"] = terminal.kept().into();
        }
        writeln!(io::stdout(), "{response}")
    } else {
        let written = print::results(&response, &terminal);
        // There is nowhere to report that standard error is closed.
        print::diagnostics(&response, &name, &source, language.tab_stop, terminal.shows_open_line()).ok();
        written
    };
    Ok(written.err().map_or(0, |error| give_up(&error)).max(exit_code(&response)))
}

fn exit_code(response: &Value) -> u8 {
    match response["error"]["kind"].as_str() {
        None => 0,
        Some("request") => MISUSE,
        Some(_) => PROGRAM_ERROR,
    }
}

/// The language that is named, or else that of the file's extension. It must offer the job.
fn language<'c>(
    catalog: &'c [Description],
    job: &str,
    named: Option<&String>,
    file: Option<&Path>,
) -> io::Result<&'c Description> {
    let extension = file.and_then(Path::extension).unwrap_or_default();
    let found = catalog.iter().find(|language| match named {
        Some(named) => language.id == named,
        None => extension.eq_ignore_ascii_case(language.extension),
    });
    let ids = words::series(catalog.iter().map(|language| language.id), "or");
    Err(io::Error::other(match (found, file) {
        (Some(language), _) if language.job(job).is_some() => return Ok(language),
        (Some(language), _) => {
            let jobs = words::series(language.jobs.iter().map(|job| job.id), "and");
            format!("{} has no job {job}; it has {jobs}", language.id)
        }
        (None, None) => format!("a program on standard input needs --language: {ids}"),
        (None, Some(file)) => {
            let endings =
                words::series(catalog.iter().map(|language| format!(".{}", language.extension)), "or");
            format!(
                "cannot tell the language of {}: end its name in {endings}, or give --language",
                file.display()
            )
        }
    }))
}

fn read(file: Option<&Path>) -> io::Result<String> {
    // Enough for the engine to see that the source limit is passed, in any encoding.
    let most = 4 * semlab_base::limits::SOURCE.most as u64 + 8;
    let mut bytes = Vec::new();
    match file {
        None => io::stdin().take(most).read_to_end(&mut bytes)?,
        Some(file) => std::fs::File::open(file)?.take(most).read_to_end(&mut bytes)?,
    };
    decode::decode(&bytes).map_err(io::Error::other)
}
