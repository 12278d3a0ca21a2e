//! The `semlab` command.

mod arguments;
mod decode;
mod print;
mod terminal;

use std::io::{self, BufRead, Read, Write};
use std::path::Path;
use std::process::ExitCode;
use std::rc::Rc;

use clap::ArgMatches;
use semlab::Engine;
use semlab_base::describe::Description;
use semlab_base::words;
use serde_json::json;

const PROGRAM_ERROR: u8 = 1;
const MISUSE: u8 = 2;

fn main() -> ExitCode {
    let catalog = semlab::catalog();
    let matches = arguments::command(&catalog).get_matches();
    let outcome = match matches.subcommand() {
        Some(("batch", _)) | None => batch().map(|()| ExitCode::SUCCESS),
        Some((job, arguments)) => single(&catalog, job, arguments),
    };
    match outcome {
        Ok(code) => code,
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(error) => {
            let _ = writeln!(io::stderr(), "error: {error}");
            ExitCode::from(MISUSE)
        }
    }
}

fn batch() -> io::Result<()> {
    let engine = Engine::default();
    let mut stdout = io::stdout().lock();
    for line in io::stdin().lock().split(b'\n') {
        let line = line?;
        if !line.trim_ascii().is_empty() {
            writeln!(stdout, "{}", engine.start_line(&String::from_utf8_lossy(&line)).finish())?;
            stdout.flush()?;
        }
    }
    Ok(())
}

fn single(catalog: &[Description], job: &str, arguments: &ArgMatches) -> io::Result<ExitCode> {
    let file = arguments.get_one::<String>("file").map_or("-", String::as_str);
    let language = match arguments.get_one::<String>("language") {
        Some(language) => language.as_str(),
        None => language_of(catalog, file)?,
    };
    let source =
        decode::decode(&read(file)?).map_err(|cause| io::Error::other(format!("{file}: {cause}")))?;
    let options = arguments::options(catalog, arguments);
    let as_json = arguments.get_flag("json");

    let streams = job == "run" && !as_json && !options.contains_key("stdin");
    let terminal = Rc::new(terminal::Standard::new());
    let engine = if streams { Engine::streaming(terminal.clone()) } else { Engine::default() };
    let response = engine
        .start(json!({"language": language, "job": job, "source": source, "options": options}))
        .finish();
    let line_is_open = terminal.finish()?;

    if as_json {
        writeln!(io::stdout(), "{response}")?;
    } else {
        print::results(&response, line_is_open)?;
        let name = if file == "-" { "<stdin>" } else { file };
        print::diagnostics(&response, name, &source)?;
    }
    Ok(match response["error"]["kind"].as_str() {
        None => ExitCode::SUCCESS,
        Some("request") => ExitCode::from(MISUSE),
        Some(_) => ExitCode::from(PROGRAM_ERROR),
    })
}

fn language_of(catalog: &[Description], file: &str) -> io::Result<&'static str> {
    let extension = Path::new(file).extension().unwrap_or_default();
    let found = catalog.iter().find(|language| extension.eq_ignore_ascii_case(language.extension));
    found.map(|language| language.id).ok_or_else(|| {
        let endings = words::series(catalog.iter().map(|language| format!(".{}", language.extension)), "or");
        io::Error::other(format!(
            "cannot tell the language of {file}: give --language, or end its name in {endings}"
        ))
    })
}

fn read(file: &str) -> io::Result<Vec<u8>> {
    // Enough for the engine to see that the source limit is passed, in any encoding.
    let most = 4 * semlab_base::limits::SOURCE.most as u64 + 8;
    let mut bytes = Vec::new();
    let read = match file {
        "-" => io::stdin().take(most).read_to_end(&mut bytes),
        _ => std::fs::File::open(file).and_then(|opened| opened.take(most).read_to_end(&mut bytes)),
    };
    read.map(|_| bytes).map_err(|error| io::Error::other(format!("cannot read {file}: {error}")))
}
