//! Lowers formals and written types.

use std::collections::BTreeMap;

use semlab_base::{Diagnostic, ErrorKind, Result, Stk, on_heap};
use semlab_syntax::Node;

use super::lower::{Lowering, mistake};
use crate::ast::{Formal, Mode, Sort};
use crate::types::{Type, TypeId};

impl Lowering {
    pub fn formal(&mut self, node: Node<'_>, parameter_of: Option<Sort>) -> Result<Formal> {
        let (mode, annotation) = match node.kind() {
            "identifier" | "bare_formal" => (None, None),
            "formal" | "copied_formal" => (
                node.optional("mode").and_then(|mode| Mode::from_keyword(mode.kind())),
                self.annotation(node)?,
            ),
            "function_formal" | "procedure_formal" => {
                (Some(Mode::Abstraction), Some(on_heap(async |stk| self.written_type(stk, node).await)?))
            }
            _ => {
                return Err(mistake(node.span(), "A parameter must be a name.")
                    .hint("There are no patterns: name the parameter, and test it with `if` in the body."));
            }
        };
        if mode.is_some_and(Mode::copies_out) && parameter_of == Some(Sort::Declaration) {
            return Err(mistake(
                node.span(),
                "A class does not return, so its parameters cannot be copied out.",
            )
            .hint("`result` and `valresult` mark only parameters of functions and procedures."));
        }
        Ok(Formal {
            name: self.name(node.optional("binder").unwrap_or(node)),
            mode,
            annotation,
            parameter_of,
        })
    }

    /// The type after the node's `:`, if it has one.
    pub fn annotation(&mut self, node: Node<'_>) -> Result<Option<TypeId>> {
        node.optional("type").map(|ty| on_heap(async |stk| self.written_type(stk, ty).await)).transpose()
    }

    async fn inner_type(&mut self, stk: &mut Stk, node: Node<'_>) -> Result<TypeId> {
        stk.run(|stk| self.written_type(stk, node)).await
    }

    async fn written_type(&mut self, stk: &mut Stk, node: Node<'_>) -> Result<TypeId> {
        let ty = match node.kind() {
            "base_type" => return Ok(if node.text() == "int" { TypeId::INT } else { TypeId::BOOL }),
            "module_type" => return self.inner_type(stk, node.field("type")?).await,
            "marked_type" => {
                let base = self.inner_type(stk, node.field("type")?).await?;
                if node.field("mode")?.kind() == "loc" { Type::Loc(base) } else { Type::Name(base) }
            }
            "spec" => {
                let mut entries = BTreeMap::new();
                for (binder, ty) in node.fields("binder").zip(node.fields("type")) {
                    let ty = self.inner_type(stk, ty).await?;
                    if entries.insert(self.name(binder).symbol, ty).is_some() {
                        let message = format!("The spec lists `{}` twice.", binder.text());
                        return Err(Diagnostic::new(ErrorKind::Type, binder.span(), message));
                    }
                }
                Type::Environment(entries.into_iter().collect())
            }
            _ => {
                let mut from = Vec::new();
                for parameter in node.field("from")?.named_children() {
                    from.push(self.inner_type(stk, parameter).await?);
                }
                match node.optional("to") {
                    Some(to) => Type::Arrow(from, self.inner_type(stk, to).await?),
                    None => Type::Arrow(from, TypeId::COMMAND),
                }
            }
        };
        Ok(self.types.intern(ty))
    }
}
