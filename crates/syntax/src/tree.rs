//! The syntax tree, copied out of tree-sitter into one vector in preorder. Nothing here recurses.

use semlab_base::editor::Highlight;
use semlab_base::{Diagnostic, ErrorKind, Result, Source, Span};

pub struct Tree {
    /// The tidied text.
    pub source: Source,
    language: tree_sitter::Language,
    entries: Vec<Entry>,
    /// Apart from the tree, so that lowering never meets one.
    pub comments: Vec<Span>,
    /// Where the nesting limit is first passed.
    pub(crate) too_deep: Option<Span>,
}

struct Entry {
    kind: u16,
    field: u16,
    named: bool,
    span: Span,
    parent: u32,
    /// The index after the last descendant.
    end: u32,
}

#[derive(Clone, Copy)]
pub struct Node<'t> {
    tree: &'t Tree,
    index: u32,
}

impl Tree {
    pub(crate) fn flatten(source: Source, parsed: &tree_sitter::Tree) -> Self {
        let language = parsed.language().clone();
        let mut tree = Self { source, language, entries: Vec::new(), comments: Vec::new(), too_deep: None };
        let mut ancestors: Vec<u32> = Vec::new();
        let mut cursor = parsed.walk();
        loop {
            let node = cursor.node();
            let span = Span::new(node.start_byte() as u32 / 2, node.end_byte() as u32 / 2);
            if node.is_extra() && !node.is_error() {
                tree.comments.push(span);
            } else {
                let index = tree.entries.len() as u32;
                let parent = ancestors.last().copied().unwrap_or(0);
                let field = cursor.field_id().map_or(0, u16::from);
                tree.entries.push(Entry {
                    kind: node.kind_id(),
                    field,
                    named: node.is_named(),
                    span,
                    parent,
                    end: index + 1,
                });
                if cursor.goto_first_child() {
                    ancestors.push(index);
                    if ancestors.len() > semlab_base::limits::NESTING.most {
                        tree.too_deep.get_or_insert(Span::new(span.start, span.start + 1));
                    }
                    continue;
                }
            }
            while !cursor.goto_next_sibling() {
                let Some(finished) = ancestors.pop() else { return tree };
                tree.entries[finished as usize].end = tree.entries.len() as u32;
                cursor.goto_parent();
            }
        }
    }

    pub fn root(&self) -> Node<'_> {
        Node { tree: self, index: 0 }
    }

    /// Every node, parents before children.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = Node<'_>> {
        (0..self.entries.len() as u32).map(|index| Node { tree: self, index })
    }

    /// The leaves in order, without the empty ones that error recovery invents.
    pub fn tokens(&self) -> impl DoubleEndedIterator<Item = Node<'_>> {
        self.nodes().filter(|node| node.index > 0 && node.is_leaf() && !node.span().is_empty())
    }
}

impl<'t> Node<'t> {
    fn entry(self) -> &'t Entry {
        &self.tree.entries[self.index as usize]
    }

    /// A rule's name, or the text of a literal token.
    pub fn kind(self) -> &'t str {
        self.tree.language.node_kind_for_id(self.entry().kind).unwrap_or("ERROR")
    }

    /// The field of its parent that it fills.
    pub fn role(self) -> Option<&'t str> {
        self.tree.language.field_name_for_id(self.entry().field)
    }

    pub fn span(self) -> Span {
        self.entry().span
    }

    pub fn text(self) -> String {
        self.tree.source.text(self.span())
    }

    pub fn is_named(self) -> bool {
        self.entry().named
    }

    pub fn is_leaf(self) -> bool {
        self.entry().end == self.index + 1
    }

    pub fn parent(self) -> Option<Node<'t>> {
        (self.index > 0).then(|| Node { index: self.entry().parent, ..self })
    }

    /// Punctuation and keywords included.
    pub fn children(self) -> impl Iterator<Item = Node<'t>> {
        let end = self.entry().end;
        let at = move |index: u32| (index < end).then_some(Node { index, ..self });
        std::iter::successors(at(self.index + 1), move |child| at(child.entry().end))
    }

    pub fn named_children(self) -> impl Iterator<Item = Node<'t>> {
        self.children().filter(|child| child.is_named())
    }

    pub fn fields(self, role: &'static str) -> impl Iterator<Item = Node<'t>> {
        self.children().filter(move |child| child.role() == Some(role))
    }

    pub fn optional(self, role: &'static str) -> Option<Node<'t>> {
        self.fields(role).next()
    }

    /// A field that the grammar promises.
    pub fn field(self, role: &'static str) -> Result<Node<'t>> {
        self.optional(role).ok_or_else(|| self.unexpected())
    }

    /// For a shape that the grammar rules out, so that lowering need not panic.
    pub fn unexpected(self) -> Diagnostic {
        Diagnostic::new(ErrorKind::Syntax, self.span(), format!("This {} cannot stand here.", self.kind()))
    }

    /// By the look of the token: a literal word is a keyword, and so on.
    pub fn usual_highlight(self) -> Option<Highlight> {
        let first = self.tree.source.characters(self.span()).next()?;
        Some(match first {
            _ if self.kind() == "ERROR" => return None,
            '0'..='9' => Highlight::Number,
            _ if self.is_named() => Highlight::Name,
            'a'..='z' | 'A'..='Z' => Highlight::Keyword,
            '(' | ')' | '[' | ']' | '{' | '}' | ',' | ';' | ':' | '.' => Highlight::Punctuation,
            _ => Highlight::Operator,
        })
    }
}
