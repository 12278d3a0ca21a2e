//! Gives a flat sequence of commands and declarations its structure.

use semlab_base::{Result, Span, Stk};
use semlab_syntax::Node;

use super::lower::{Lowering, mistake};
use crate::ast::{Joint, NodeId, Phrase, Sort};

#[derive(Clone, Copy)]
struct Item<'t> {
    node: Node<'t>,
    /// The `;` or `in` before it.
    separator: Option<Node<'t>>,
}

impl Item<'_> {
    fn follows_in(&self) -> bool {
        self.separator.is_some_and(|separator| separator.kind() == "in")
    }
}

fn items(sequence: Node<'_>) -> Vec<Item<'_>> {
    let mut separator = None;
    let mut items = Vec::new();
    for node in sequence.children() {
        if node.is_named() {
            items.push(Item { node, separator: separator.take() });
        } else {
            separator = Some(node);
        }
    }
    items
}

fn is_only_command(node: Node<'_>) -> bool {
    matches!(node.kind(), "assignment" | "if_command" | "while_loop" | "disposal" | "begin_end")
}

impl Lowering {
    /// A program is a block if it can be one.
    pub fn sort_of_program(&mut self, sequence: Node<'_>) -> Sort {
        let items = items(sequence);
        let ends_in_declaration = items.last().is_some_and(|item| self.declares(item.node));
        let command_beside_in = items.windows(2).any(|pair| {
            pair[1].follows_in() && !(self.declares(pair[0].node) && self.declares(pair[1].node))
        });
        let has_command = items.iter().any(|item| is_only_command(item.node));
        if (ends_in_declaration || command_beside_in) && !has_command {
            Sort::Declaration
        } else {
            Sort::Command
        }
    }

    /// Whether an item of a block is a declaration. A group is what its last item is.
    fn declares(&mut self, mut item: Node<'_>) -> bool {
        let mut groups = Vec::new();
        let declares = loop {
            if item.kind() != "group" {
                break !is_only_command(item) && !matches!(item.kind(), "nil" | "call");
            }
            if let Some(&known) = self.declaring_groups.get(&item.span().start) {
                break known;
            }
            groups.push(item.span().start);
            match item.optional("body").and_then(|body| body.named_children().last()) {
                Some(last) => item = last,
                None => break false,
            }
        };
        self.declaring_groups.extend(groups.into_iter().map(|group| (group, declares)));
        declares
    }

    pub async fn block(&mut self, stk: &mut Stk, sequence: Node<'_>) -> Result<NodeId> {
        let items = items(sequence);
        let declaring: Vec<bool> = items.iter().map(|item| self.declares(item.node)).collect();
        let mut parts = Vec::new();
        let mut start = 0;
        for run in declaring.chunk_by(|one, next| *one && *next) {
            let first = items[start];
            if let Some(separator) = first.separator.filter(|_| first.follows_in()) {
                return Err(mistake(separator.span(), "A bare `in` stands between two declarations.")
                    .hint("To run a command under a declaration, put `;` between them."));
            }
            if start > 0 && first.separator.is_none() && !declaring[start - 1] {
                let keyword = first.node.children().next().unwrap_or(first.node);
                return Err(mistake(keyword.span(), "A `;` is missing before `begin`.")
                    .hint("It may be left out only after a declaration."));
            }
            let part = match run[0] {
                true => self.joined(stk, &items[start..start + run.len()]).await?,
                false => self.part(stk, first.node, Sort::Command).await?,
            };
            parts.push((part, run[0], first.node.span()));
            start += run.len();
        }
        let (mut rest, ends_in_declaration, last) = parts.pop().ok_or_else(|| sequence.unexpected())?;
        if ends_in_declaration {
            return Err(mistake(last, "This is a declaration, so a command must follow it.")
                .hint("`=` declares a new name. To assign, write `:=`."));
        }
        for (part, declares, span) in parts.into_iter().rev() {
            let phrase = if declares { Phrase::Block(part, rest) } else { Phrase::Composition(part, rest) };
            rest = self.add(phrase, span.to(last));
        }
        Ok(rest)
    }

    pub async fn declarations(&mut self, stk: &mut Stk, sequence: Node<'_>) -> Result<NodeId> {
        self.joined(stk, &items(sequence)).await
    }

    /// `;` binds more tightly than `in`, and both group to the right.
    async fn joined(&mut self, stk: &mut Stk, items: &[Item<'_>]) -> Result<NodeId> {
        let mut runs = Vec::new();
        for run in items.chunk_by(|_, next| !next.follows_in()) {
            let mut parts = Vec::new();
            for item in run {
                parts.push((self.part(stk, item.node, Sort::Declaration).await?, item.node.span()));
            }
            runs.extend(self.fold(Joint::Sequential, parts));
        }
        let whole = self.fold(Joint::Private, runs);
        whole.map(|(node, _)| node).ok_or_else(|| mistake(Span::default(), "A declaration is missing."))
    }

    fn fold(&mut self, joint: Joint, parts: Vec<(NodeId, Span)>) -> Option<(NodeId, Span)> {
        parts.into_iter().rev().reduce(|(right, end), (left, start)| {
            (self.add(Phrase::Compound(joint, left, right), start.to(end)), start.to(end))
        })
    }
}
