//! Continuation-passing style: the transformation, its job and its view.

mod layout;
mod refuse;
mod transform;

use std::rc::Rc;

use semlab_base::view::{Action, Block, Button, Text, Tone, View};
use semlab_base::{Answer, ErrorKind, Query, Result, limits};

use self::layout::lay_out;
use self::transform::transform;
use crate::ast::Program;

/// More would make the page slow, and nobody reads so much.
const MOST_PIECES_SHOWN: usize = 4_000;

pub async fn answer(program: &Program, query: &Query) -> Result<Answer> {
    let transformed = transform(program)?;
    let text = lay_out(&transformed.program, transformed.procedure).plain();
    limits::VALUE.check(text.len())?;
    let query = query.clone().with("scoping", "static").with("passing", "value");
    let mut answer =
        crate::fast::run(Rc::new(transformed.program), &query).await.unwrap_or_else(Answer::from);
    if let Some(error) = answer.error.as_mut().filter(|error| error.kind == ErrorKind::Type) {
        error.hint =
            Some("It was the transformed program that ran; there every call has one more argument.".into());
    }
    let result = answer.value.as_ref().map(|value| format!("\n--- applied to proc(x) x, this gives {value}"));
    answer.report = Some(format!("{text}{}", result.unwrap_or_default()));
    Ok(answer.with("program", text))
}

pub fn view(program: &Program, _query: &Query) -> Result<View> {
    let transformed = transform(program)?;
    let runnable = lay_out(&transformed.program, transformed.program.root).plain();
    let legend = Text::prose("After a ")
        .then(Text::prose("tail call").tone(Tone::Good))
        .then(" nothing is left to do; after any ")
        .then(Text::prose("other call").tone(Tone::Warning))
        .then(" something is. The transformation hands that rest to the callee, as a procedure. ")
        .then("Point at a part to see its counterpart.");
    let sides =
        [("Original", program, program.root), ("Transformed", &transformed.program, transformed.procedure)];
    let columns =
        sides.map(|(title, program, root)| vec![Block::section(title, listing(lay_out(program, root)))]);
    let mut blocks = vec![Block::paragraph(legend), Block::Columns { columns: columns.into() }];
    if runnable.len() <= limits::SOURCE.most {
        let options =
            [("scoping", "static"), ("passing", "value")].map(|(name, value)| (name.into(), value.into()));
        let action = Action { source: Some(runnable), options: options.into(), ..Action::open("steps") };
        let buttons = vec![Button::new("Open and run the transformed program", action)];
        blocks.push(Block::Buttons { label: "Transformed program".to_owned(), buttons });
    }
    Ok(View::new(blocks))
}

fn listing(mut text: Text) -> Vec<Block> {
    let cut = text.0.len() > MOST_PIECES_SHOWN;
    text.0.truncate(MOST_PIECES_SHOWN);
    let note = cut.then(|| Block::toned(Tone::Muted, "The rest is too long to show."));
    [Block::Code { text }].into_iter().chain(note).collect()
}
