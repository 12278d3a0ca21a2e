//! Prints a response for people.

use std::io::{self, IsTerminal, Write};
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use serde_json::Value;

/// `line_is_open` says that streamed output ended in the middle of a line.
pub fn results(response: &Value, line_is_open: bool) -> io::Result<()> {
    let mut out = io::stdout().lock();
    if let Some(report) = response["report"].as_str() {
        return writeln!(out, "{}", report.trim_end());
    }
    let printed = response["stdout"].as_str().unwrap_or_default();
    write!(out, "{printed}")?;
    let mut lines: Vec<String> = Vec::new();
    lines.extend(response["value"].as_str().or(response["type"].as_str()).map(str::to_owned));
    lines.extend(
        response["outcomes"].as_array().into_iter().flatten().map(|outcome| text(outcome).to_owned()),
    );
    let store = response["store"].as_object().into_iter().flatten();
    lines.extend(store.map(|(name, value)| format!("{name} = {}", text(value))));
    lines.extend(response["steps"].as_u64().map(|steps| semlab_base::words::count(steps as usize, "step")));
    if !lines.is_empty() && (line_is_open || !(printed.is_empty() || printed.ends_with('\n'))) {
        writeln!(out)?;
    }
    lines.iter().try_for_each(|line| writeln!(out, "{line}"))?;
    out.flush()
}

pub fn diagnostics(response: &Value, file: &str, source: &str) -> io::Result<()> {
    let all = match response["diagnostics"].as_array() {
        Some(all) if response.get("error").is_none_or(|error| all.contains(error)) => all.iter().collect(),
        all => all.into_iter().flatten().chain(response.get("error")).collect::<Vec<_>>(),
    };
    let coloured = io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
    let renderer = if coloured { Renderer::styled() } else { Renderer::plain() };
    let source = with_line_feeds(source);
    all.into_iter().try_for_each(|diagnostic| {
        writeln!(io::stderr(), "{}", renderer.render(&[excerpt(diagnostic, file, &source)]))
    })
}

/// The renderer does not know the lone carriage returns of old Mac files as line ends.
fn with_line_feeds(source: &str) -> String {
    source.split("\r\n").map(|part| part.replace('\r', "\n")).collect::<Vec<_>>().join("\r\n")
}

fn excerpt<'a>(diagnostic: &'a Value, file: &'a str, source: &'a str) -> Group<'a> {
    let level = match text(&diagnostic["severity"]) {
        "warning" => Level::WARNING,
        _ => Level::ERROR.with_name(format!("{} error", text(&diagnostic["kind"]))),
    };
    let mut title = level.primary_title(text(&diagnostic["message"]));
    if let Some(code) = diagnostic["code"].as_str() {
        title = title.id(code);
    }
    let mut group = Group::with_title(title);
    if let Some(range) = bytes(source, &diagnostic["span"]) {
        let labels = diagnostic["labels"].as_array().into_iter().flatten().filter_map(|label| {
            Some(AnnotationKind::Context.span(bytes(source, &label["span"])?).label(text(&label["message"])))
        });
        let snippet = Snippet::source(source).path(file).annotation(AnnotationKind::Primary.span(range));
        group = group.element(snippet.annotations(labels));
    }
    group.elements(diagnostic["hint"].as_str().map(|hint| Level::HELP.message(hint)))
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

/// Spans count UTF-16 units; the renderer counts bytes.
fn bytes(source: &str, span: &Value) -> Option<Range<usize>> {
    let byte = |offset: u64| {
        let mut units = 0;
        let past = source.char_indices().find(|(_, character)| {
            units += character.len_utf16() as u64;
            units > offset
        });
        past.map_or(source.len(), |(index, _)| index)
    };
    Some(byte(span["start"].as_u64()?)..byte(span["end"].as_u64()?))
}
