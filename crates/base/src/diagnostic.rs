//! The one shape of every error and warning. In its texts, backticks mark code.

use serde::Serialize;

use crate::Span;

pub type Result<T, E = Diagnostic> = std::result::Result<T, E>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum ErrorKind {
    Syntax,
    Name,
    Type,
    Unit,
    Runtime,
    Limit,
    Request,
}

impl ErrorKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Syntax => "syntax",
            Self::Name => "name",
            Self::Type => "type",
            Self::Unit => "unit",
            Self::Runtime => "runtime",
            Self::Limit => "limit",
            Self::Request => "request",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    Error,
    Warning,
}

/// A further place that an error involves.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
pub struct Label {
    pub span: Span,
    pub message: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
pub struct Diagnostic {
    pub kind: ErrorKind,
    pub severity: Severity,
    pub message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub span: Option<Span>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub labels: Vec<Label>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hint: Option<String>,
    /// The rule that is broken, or the name of the limit that is passed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub code: Option<&'static str>,
}

impl Diagnostic {
    pub fn new(kind: ErrorKind, span: Span, message: impl Into<String>) -> Self {
        Self::unplaced(kind, message).at(span)
    }

    pub fn unplaced(kind: ErrorKind, message: impl Into<String>) -> Self {
        let message = message.into();
        Self {
            kind,
            severity: Severity::Error,
            message,
            span: None,
            labels: Vec::new(),
            hint: None,
            code: None,
        }
    }

    pub fn request(message: impl Into<String>) -> Self {
        Self::unplaced(ErrorKind::Request, message)
    }

    /// Gives the error a place unless it has one.
    pub fn at(mut self, span: Span) -> Self {
        self.span.get_or_insert(span);
        self
    }

    pub fn label(mut self, span: Span, message: impl Into<String>) -> Self {
        self.labels.push(Label { span, message: message.into() });
        self
    }

    pub fn hint(mut self, hint: impl Into<String>) -> Self {
        self.hint = Some(hint.into());
        self
    }

    pub fn code(mut self, code: &'static str) -> Self {
        self.code = Some(code);
        self
    }

    pub fn warning(mut self) -> Self {
        self.severity = Severity::Warning;
        self
    }

    /// Plain text with every place quoted, so that a snapshot can be reviewed alone.
    pub fn report(&self, source: &crate::Source) -> String {
        let place = |span: Span| {
            let position = source.position(span.start);
            format!("{}:{} «{}»", position.line, position.column, source.excerpt(span, 40))
        };
        let code = self.code.map(|code| format!(" [{code}]")).unwrap_or_default();
        let at = self.span.map(|span| format!(" at {}", place(span))).unwrap_or_default();
        let mut lines = vec![format!("{}{code}{at}: {}", self.kind.name(), self.message)];
        lines.extend(self.labels.iter().map(|label| format!("  {}: {}", place(label.span), label.message)));
        lines.extend(self.hint.iter().map(|hint| format!("  hint: {hint}")));
        lines.join("\n")
    }
}
