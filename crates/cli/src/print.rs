//! Prints a response for people.

use std::io::{self, IsTerminal, Write};

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use semlab_base::{Span, words};
use serde_json::Value;

use crate::excerpt::Listing;
use crate::terminal::Standard;

pub fn results(response: &Value, terminal: &Standard) -> io::Result<()> {
    if let Some(report) = response["report"].as_str() {
        terminal.print_line(report.trim_end())?;
    } else {
        terminal.print(text(&response["stdout"]).as_bytes())?;
        let value = response["value"].as_str().or(response["type"].as_str()).map(str::to_owned);
        let outcomes = items(&response["outcomes"]).map(|outcome| text(outcome).to_owned());
        let store = response["store"].as_object().into_iter().flatten();
        let store = store.map(|(name, value)| format!("{name} = {}", text(value)));
        let steps = response["steps"].as_u64().filter(|steps| *steps > 0 || response.get("error").is_none());
        let steps = steps.map(|steps| words::count(steps as usize, "step"));
        value
            .into_iter()
            .chain(outcomes)
            .chain(store)
            .chain(steps)
            .try_for_each(|line| terminal.print_line(&line))?;
    }
    io::stdout().flush()
}

pub fn diagnostics(
    response: &Value,
    file: &str,
    source: &str,
    tab_stop: Option<u64>,
    line_is_open: bool,
) -> io::Result<()> {
    let mut all: Vec<&Value> = items(&response["diagnostics"]).collect();
    all.extend(response.get("error").filter(|error| !all.contains(error)));
    if all.is_empty() {
        return Ok(());
    }
    let coloured =
        io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let renderer = if coloured { Renderer::styled() } else { Renderer::plain() };
    let listing = Listing::new(source, tab_stop);
    for (index, diagnostic) in all.into_iter().enumerate() {
        let gap = if index > 0 || line_is_open { "\n" } else { "" };
        writeln!(io::stderr(), "{gap}{}", render(&renderer, diagnostic, file, &listing))?;
    }
    Ok(())
}

/// The heading is rendered apart, because the excerpt may be cut and so cannot tell the column.
fn render(renderer: &Renderer, diagnostic: &Value, file: &str, listing: &Listing) -> String {
    let level = match text(&diagnostic["severity"]) {
        "warning" => Level::WARNING,
        _ => Level::ERROR.with_name(format!("{} error", text(&diagnostic["kind"]))),
    };
    let mut title = level.clone().primary_title(text(&diagnostic["message"]));
    if let Some(code) = diagnostic["code"].as_str() {
        title = title.id(code);
    }
    let hint = diagnostic["hint"].as_str().map(|hint| Level::HELP.message(hint));
    let Some(primary) = span(diagnostic) else {
        return renderer.render(&[Group::with_title(title).elements(hint)]);
    };
    let (line, column) = listing.position(primary.start);
    let heading = Group::with_title(title).element(Origin::path(file).line(line).char_column(column));

    let labels =
        items(&diagnostic["labels"]).filter_map(|label| Some((span(label)?, label["message"].as_str())));
    let (spans, messages): (Vec<Span>, Vec<Option<&str>>) =
        [(primary, None)].into_iter().chain(labels).unzip();
    let excerpt = listing.excerpt(&spans);
    let annotations = excerpt.ranges.iter().zip(messages).enumerate().map(|(index, (range, message))| {
        let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
        kind.span(range.clone()).label(message)
    });
    let snippet = Snippet::source(&excerpt.text).line_start(excerpt.first_line).annotations(annotations);
    let body = Group::with_level(level).element(snippet).elements(hint);
    format!("{}\n{}", renderer.render(&[heading]), renderer.render(&[body]))
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

fn items(value: &Value) -> impl Iterator<Item = &Value> {
    value.as_array().into_iter().flatten()
}

fn span(spanned: &Value) -> Option<Span> {
    let offset = |key: &str| spanned["span"][key].as_u64()?.try_into().ok();
    Some(Span::new(offset("start")?, offset("end")?))
}
