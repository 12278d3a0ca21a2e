//! Running the parser.

use std::ops::ControlFlow;

use semlab_base::editor::{Highlight, Highlights};
use semlab_base::{Diagnostic, ErrorKind, Result, Source, limits};
use tree_sitter::{ParseOptions, ParseState, Parser};

use crate::{Grammar, Tree, explain, failure, tidy::tidy};

/// Progress reports (one for about 100 parser operations) allowed after the first error. Recovery
/// can take quadratic time, and it serves only highlighting.
const RECOVERY_REPORTS: u32 = 1_500;

pub struct Parse {
    grammar: &'static Grammar,
    /// May hold `ERROR` nodes, and may cover only the text up to the error.
    recovered: Option<Tree>,
    error: Option<Diagnostic>,
}

impl Grammar {
    pub fn parse(&'static self, source: &Source) -> Parse {
        match self.parse_within_limits(source) {
            Ok((tree, error)) => Parse { grammar: self, recovered: Some(tree), error },
            Err(error) => Parse { grammar: self, recovered: None, error: Some(error) },
        }
    }

    fn parse_within_limits(&self, source: &Source) -> Result<(Tree, Option<Diagnostic>)> {
        limits::SOURCE.check(source.units().len())?;
        let source = tidy(source, self.typeset_signs);
        let parsed = self.parse_recovering(source.units())?;
        if let Some(parsed) = parsed.as_ref().filter(|parsed| !parsed.root_node().has_error()) {
            let tree = Tree::flatten(source, parsed);
            let error = tree.too_deep.map(|span| limits::NESTING.passed().at(span));
            return Ok((tree, error));
        }

        let unreadable = || Diagnostic::new(ErrorKind::Syntax, source.whole(), "This text is not a program.");
        let failure = failure::locate(&self.parser.into(), &source).ok_or_else(unreadable)?;
        let parsed = match parsed {
            Some(parsed) => parsed,
            None => {
                self.parse_recovering(&source.units()[..failure.offset as usize])?.ok_or_else(unreadable)?
            }
        };
        let tree = Tree::flatten(source, &parsed);
        let error = explain::explain(self, &tree, &failure);
        Ok((tree, Some(error)))
    }

    /// `None` if recovering from errors takes too long.
    fn parse_recovering(&self, units: &[u16]) -> Result<Option<tree_sitter::Tree>> {
        let mut reports = 0;
        Ok(run(&mut self.new_parser()?, units, |state| {
            reports += u32::from(reports > 0 || state.has_error());
            reports > RECOVERY_REPORTS
        }))
    }

    fn new_parser(&self) -> Result<Parser> {
        let mut parser = Parser::new();
        parser.set_language(&self.parser.into()).map_err(|error| Diagnostic::request(error.to_string()))?;
        Ok(parser)
    }
}

pub(crate) fn run(
    parser: &mut Parser,
    units: &[u16],
    mut give_up: impl FnMut(&ParseState) -> bool,
) -> Option<tree_sitter::Tree> {
    let mut progress =
        |state: &ParseState| if give_up(state) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
    let options = ParseOptions::new().progress_callback(&mut progress);
    parser.parse_utf16_le_with_options(
        &mut |offset, _| units.get(offset..).unwrap_or_default(),
        None,
        Some(options),
    )
}

impl Parse {
    /// The tree of a program without syntax errors: the only kind that may run.
    pub fn tree(&self) -> Result<&Tree> {
        match (&self.error, &self.recovered) {
            (None, Some(tree)) => Ok(tree),
            (error, _) => Err(error.clone().unwrap_or_else(|| limits::SOURCE.passed())),
        }
    }

    /// The best tree there is, for completion in half-typed text.
    pub fn recovered(&self) -> Option<&Tree> {
        self.recovered.as_ref()
    }

    pub fn highlights(&self) -> Highlights {
        let mut highlights = Highlights::default();
        let Some(tree) = &self.recovered else { return highlights };
        let mut comments = tree.comments.iter().copied().peekable();
        for token in tree.tokens() {
            while let Some(comment) = comments.next_if(|comment| comment.start < token.span().start) {
                highlights.push(comment, Highlight::Comment);
            }
            if let Some(class) = (self.grammar.highlight)(token).or_else(|| token.usual_highlight()) {
                highlights.push(token.span(), class);
            }
        }
        comments.for_each(|comment| highlights.push(comment, Highlight::Comment));
        highlights
    }
}
