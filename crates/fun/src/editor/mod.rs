use crate::syntax;
use semlab_base::{editor::*, *};
pub fn analyze(query: &Query) -> Analysis {
    let parse = syntax::GRAMMAR.parse(&query.source);
    let error = parse.tree().and_then(syntax::lower).err();
    let job = error.is_none().then_some("run");
    Analysis {
        highlights: parse.highlights(),
        diagnostics: error.into_iter().collect(),
        job,
        ..Analysis::default()
    }
}
pub fn inspect(_query: &Query, _offset: u32) -> Inspection {
    Inspection::default()
}
