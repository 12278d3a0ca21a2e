//! `semlab batch`: one request a line in, one response a line out.

use std::io::{self, BufRead, Read, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};

use semlab::Engine;
use semlab_base::limits::Limit;
use semlab_base::{Answer, Diagnostic};
use serde_json::{Value, json};

/// Room for the longest program with every character escaped, and as much input.
const REQUEST: Limit = Limit::new("request", 64_000_000, "The request is longer than", "bytes");

pub fn serve() -> io::Result<()> {
    let mut engine = Engine::default();
    let (mut input, mut output) = (io::stdin().lock(), io::stdout().lock());
    loop {
        let mut line = Vec::new();
        if input.by_ref().take(REQUEST.most as u64 + 1).read_until(b'\n', &mut line)? == 0 {
            return Ok(());
        }
        let response = if line.len() > REQUEST.most && !line.ends_with(b"\n") {
            input.skip_until(b'\n')?;
            json!(Answer::from(REQUEST.passed()))
        } else if line.trim_ascii().is_empty() {
            continue;
        } else {
            respond(&mut engine, &String::from_utf8_lossy(line.trim_ascii_end()))
        };
        output.write_all(format!("{response}\n").as_bytes())?;
        output.flush()?;
    }
}

/// A grading script must not lose its other answers to a bug of ours.
fn respond(engine: &mut Engine, line: &str) -> Value {
    catch_unwind(AssertUnwindSafe(|| engine.start_line(line).finish())).unwrap_or_else(|_| {
        *engine = Engine::default();
        let mut response =
            json!(Answer::from(Diagnostic::request("Semlab failed on this request, which is a bug.")));
        if let Some(id) =
            serde_json::from_str::<Value>(line).ok().and_then(|request| request.get("id").cloned())
        {
            response["id"] = id;
        }
        response
    })
}
