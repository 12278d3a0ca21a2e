//! Styled text. It is always text: no renderer reads it as markup.

use serde::Serialize;

use super::Tone;
use crate::Span;

#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Text(pub Vec<Piece>);

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Piece {
    pub text: String,
    pub style: Style,
    #[serde(skip_serializing_if = "is_plain")]
    pub tone: Tone,
    /// Pointing at the piece marks this source, and every piece with the same span.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub span: Option<Span>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Style {
    Prose,
    Strong,
    Code,
    Keyword,
    /// Notation, written with Unicode signs: `ρ ⊢ ⇓ → ⟨ ⟩ ↦`.
    Math,
    Subscript,
    Superscript,
}

fn is_plain(tone: &Tone) -> bool {
    *tone == Tone::Plain
}

impl Text {
    pub fn styled(style: Style, text: impl Into<String>) -> Self {
        Self(vec![Piece { text: text.into(), style, tone: Tone::Plain, span: None }])
    }

    /// A sentence in which backticks mark code.
    pub fn prose(sentence: &str) -> Self {
        let styles = [Style::Prose, Style::Code].into_iter().cycle();
        let parts = sentence.split('`').zip(styles).filter(|(part, _)| !part.is_empty());
        Self(parts.flat_map(|(part, style)| Self::styled(style, part).0).collect())
    }

    pub fn code(text: impl Into<String>) -> Self {
        Self::styled(Style::Code, text)
    }

    pub fn math(text: impl Into<String>) -> Self {
        Self::styled(Style::Math, text)
    }

    pub fn then(mut self, more: impl Into<Text>) -> Self {
        self.0.extend(more.into().0);
        self
    }

    pub fn at(mut self, span: Span) -> Self {
        self.0.iter_mut().for_each(|piece| piece.span = Some(span));
        self
    }

    pub fn tone(mut self, tone: Tone) -> Self {
        self.0.iter_mut().for_each(|piece| piece.tone = tone);
        self
    }

    /// For quoting in a sentence that `prose` will read.
    pub fn with_backticks(&self) -> String {
        let spelled = |piece: &Piece| match piece.style {
            Style::Code => format!("`{}`", piece.text.replace('`', "ˋ")),
            _ => piece.text.clone(),
        };
        self.0.iter().map(spelled).collect()
    }

    pub fn plain(&self) -> String {
        self.0.iter().map(|piece| piece.text.as_str()).collect()
    }
}

impl From<&str> for Text {
    fn from(sentence: &str) -> Self {
        Self::prose(sentence)
    }
}

impl From<String> for Text {
    fn from(sentence: String) -> Self {
        Self::prose(&sentence)
    }
}
