//! Sends a checked request to its language, or to a job built from the language's parts.

use semlab_base::view::View;
use semlab_base::{Answer, Json, Result, stepper};

use crate::request::Request;
use crate::response::{placed, refusal, to_json};
use crate::{compare, parting};

pub async fn respond(request: &Request) -> Json {
    let Request { language, query, .. } = request;
    let response = match request.job {
        "analyze" => to_json(&language.analyze(query)),
        "inspect" => to_json(&language.inspect(query, request.offset)),
        "view" => view(request).await.map_or_else(refusal, |view| to_json(&view)),
        _ => to_json(&answer(request).await.unwrap_or_else(Answer::from)),
    };
    placed(response, &query.source)
}

async fn answer(request: &Request) -> Result<Answer> {
    match request.job {
        "compare" => compare::answer(request).await,
        "trace" => Ok(stepper::trace(request.language.machine(&request.query)?).await),
        job => request.language.answer(job, &request.query).await,
    }
}

async fn view(request: &Request) -> Result<View> {
    match request.view {
        "compare" => compare::view(request).await,
        "parting" => parting::view(request).await,
        "steps" => stepper::steps_view(request.language, &request.query).await,
        view => request.language.view(view, &request.query).await,
    }
}
