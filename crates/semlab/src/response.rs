//! Writes responses.

use semlab_base::{Answer, Diagnostic, Json, Source, json};
use serde::Serialize;

pub fn to_json(data: &impl Serialize) -> Json {
    serde_json::to_value(data)
        .unwrap_or_else(|error| json!({"error": {"kind": "request", "message": error.to_string()}}))
}

pub fn refusal(error: Diagnostic) -> Json {
    to_json(&Answer::from(error))
}

/// Adds `line` and `column` to the errors of a response.
pub fn placed(mut response: Json, source: &Source) -> Json {
    // Only these keys lead to a diagnostic, so the bulk of a view is never walked.
    const HOLDERS: [&str; 7] =
        ["error", "diagnostics", "diagnostic", "blocks", "columns", "panels", "details"];
    let mut waiting = vec![&mut response];
    while let Some(json) = waiting.pop() {
        if json.get("severity").is_some() {
            place(json, source);
            continue;
        }
        match json {
            Json::Array(items) => waiting.extend(items),
            Json::Object(entries) => waiting.extend(
                entries.iter_mut().filter(|(key, _)| HOLDERS.contains(&key.as_str())).map(|(_, held)| held),
            ),
            _ => {}
        }
    }
    response
}

fn place(diagnostic: &mut Json, source: &Source) {
    let add_position = |spanned: &mut Json| {
        if let Some(start) = spanned["span"]["start"].as_u64() {
            let position = source.position(start as u32);
            spanned["line"] = position.line.into();
            spanned["column"] = position.column.into();
        }
    };
    add_position(diagnostic);
    diagnostic.get_mut("labels").and_then(Json::as_array_mut).into_iter().flatten().for_each(add_position);
}
