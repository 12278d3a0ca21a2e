//! Example programs. Each is a runnable file in its crate's `gallery/`, named `NN-id.ext`, that
//! opens with comment lines:
//!
//! ```text
//! --- title: Which k?
//! --- topic: Scoping
//! --- lesson: What the program teaches, and what to flip.
//! --- option: passing=name                       (any number)
//! --- view: steps                                (optional)
//! --- claim: run scoping=dynamic => value 2      (one or more; a test checks each)
//! ```

use std::collections::BTreeMap;

use include_dir::Dir;
use serde::Serialize;

#[derive(Clone, Debug, Default, Serialize)]
pub struct Example {
    pub id: &'static str,
    pub title: &'static str,
    pub topic: &'static str,
    pub lesson: &'static str,
    pub options: BTreeMap<&'static str, &'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub view: Option<&'static str>,
    pub source: &'static str,
    /// `JOB OPTION=VALUE... => KEY EXPECTED`, where `KEY` is a key of the response. For `error` the
    /// kind is expected; for anything but a one-line string, JSON.
    #[serde(skip)]
    pub claims: Vec<&'static str>,
}

/// The examples with this extension, in the order of their file names.
pub fn read(folder: &'static Dir<'static>, extension: &str, line_comment: &str) -> Vec<Example> {
    let mut files: Vec<_> = folder
        .files()
        .filter_map(|file| {
            let stem = file.path().to_str()?.strip_suffix(extension)?.strip_suffix('.')?;
            Some((stem, file.contents_utf8()?))
        })
        .collect();
    files.sort_unstable_by_key(|(stem, _)| *stem);
    let id = |stem: &'static str| stem.split_once('-').map_or(stem, |(_, id)| id);
    files.into_iter().map(|(stem, text)| example(id(stem), text, line_comment)).collect()
}

fn example(id: &'static str, text: &'static str, line_comment: &str) -> Example {
    let mut example = Example { id, source: text, ..Example::default() };
    while let Some((line, rest)) = example.source.split_once('\n') {
        match line.strip_prefix(line_comment).and_then(|comment| comment.trim().split_once(": ")) {
            Some(("title", title)) => example.title = title,
            Some(("topic", topic)) => example.topic = topic,
            Some(("lesson", lesson)) => example.lesson = lesson,
            Some(("option", option)) => example.options.extend(option.split_once('=')),
            Some(("view", view)) => example.view = Some(view),
            Some(("claim", claim)) => example.claims.push(claim),
            _ => break,
        }
        example.source = rest;
    }
    example.source = example.source.trim_start_matches(['\r', '\n']).trim_end();
    example
}
