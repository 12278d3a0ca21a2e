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
    if let Some(error) = response.get_mut("error") {
        place(error, source);
    }
    let diagnostics = response.get_mut("diagnostics").and_then(Json::as_array_mut);
    diagnostics.into_iter().flatten().for_each(|diagnostic| place(diagnostic, source));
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
