//! Prints abstract syntax.

use semlab_base::view::Text;

use super::{LONGEST_LIST, Level, Printer, Shown};
use crate::ast::{Formal, Joint, Mode, NodeId, Operator, Path, Phrase, Root, Sort};

/// Parts of a phrase that have moved, with what they have become.
pub type Moved<'a> = &'a [(NodeId, Shown)];

impl Printer<'_> {
    pub fn written(&self, node: NodeId) -> Text {
        self.left.set(self.room);
        self.phrase(node, &[]).text
    }

    pub(super) fn phrase(&self, node: NodeId, moved: Moved<'_>) -> Shown {
        let phrase = &self.program[node];
        let simple = matches!(phrase, Phrase::Constant(_) | Phrase::Path(_) | Phrase::Nil(_));
        if !simple && moved.is_empty() && !self.has_room() {
            return Shown::atom("…");
        }
        let part = |part| self.part(part, moved);
        let (open, atom) = (Shown::new(Level::Open), Shown::new(Level::Atom));
        match *phrase {
            Phrase::Constant(ref constant) => atom.sign(&constant.brief()),
            Phrase::Path(ref path) => self.path(path, moved),
            Phrase::Binary(operator, left, right) => {
                let (level, least_left, least_right) = match operator {
                    Operator::Or => (Level::Or, Level::Or, Level::Not),
                    Operator::Plus | Operator::Minus => (Level::Sum, Level::Sum, Level::Product),
                    Operator::Times | Operator::Divide | Operator::Modulo => {
                        (Level::Product, Level::Product, Level::Atom)
                    }
                    _ => (Level::Comparison, Level::Sum, Level::Sum),
                };
                let sign = format!(" {} ", operator.sign());
                let left = Shown::new(level).part(part(left), least_left);
                let is_word = matches!(operator, Operator::Or | Operator::Modulo);
                if is_word { left.word(&sign) } else { left.sign(&sign) }.part(part(right), least_right)
            }
            Phrase::Not(operand) => Shown::new(Level::Not).sign("~").part(part(operand), Level::Atom),
            Phrase::Let(head, body)
            | Phrase::Block(head, body)
            | Phrase::Compound(Joint::Private, head, body) => {
                Shown::scoped(phrase.sort(), part(head), part(body))
            }
            Phrase::Result(command, value) => {
                let head = atom.word("begin ").part(part(command), Level::Sequence);
                head.word(" result ").part(part(value), Level::Open).word(" end")
            }
            Phrase::If(_, condition, yes, no) => {
                let head = open.word("if ").part(part(condition), Level::Open);
                head.word(" then ").part(part(yes), Level::Open).word(" else ").part(part(no), Level::Open)
            }
            Phrase::Call(_, ref callee, ref actuals) => {
                self.path(callee, moved).sign("(").list(actuals.len(), |index| part(actuals[index])).sign(")")
            }
            Phrase::Nil(_) => atom.word("nil"),
            Phrase::Assign(ref target, value) => {
                self.path(target, moved).sign(" := ").part(part(value), Level::Open)
            }
            Phrase::While(condition, body) => open
                .word("while ")
                .part(part(condition), Level::Open)
                .word(" do ")
                .part(part(body), Level::Open),
            Phrase::Dispose(name) => atom.word("dispose").sign(&format!("({})", self.name(name.symbol))),
            Phrase::Composition(first, second) | Phrase::Compound(Joint::Sequential, first, second) => {
                Shown::sequence(part(first), Level::Open, part(second))
            }
            Phrase::Definition(ref formals, ref actuals) => self.binding(formals, actuals, moved),
            Phrase::Alias(name, target) => {
                atom.sign(&format!("{} == {}", self.name(name.symbol), self.name(target.symbol)))
            }
            Phrase::Abstraction(ref abstraction) => {
                let head = atom
                    .word(abstraction.sort.abstraction())
                    .sign(&format!(" {}(", self.name(abstraction.name.symbol)));
                let (joint, level) = match abstraction.sort {
                    Sort::Expression => (") = ", Level::Atom),
                    Sort::Command => (") ", Level::Atom),
                    Sort::Declaration => ("); ", Level::Open),
                };
                let head = head.part(self.formals(&abstraction.formals), Level::Atom).sign(joint);
                Shown { level, ..head.part(part(abstraction.body), Level::Open) }
            }
            Phrase::Module(name, _, body) => open
                .word("module ")
                .sign(&format!("{} = ", self.name(name.symbol)))
                .part(part(body), Level::Open),
            Phrase::Rec(body) => open.word("rec ").part(part(body), Level::Open),
            Phrase::Compound(Joint::Simultaneous, left, right) => {
                open.part(part(left), Level::Atom).word(" and ").part(part(right), Level::Open)
            }
            Phrase::Initial(head, command) => atom
                .part(part(head), Level::Atom)
                .word(" initial ")
                .part(part(command), Level::Sequence)
                .word(" end"),
        }
    }

    fn part(&self, node: NodeId, moved: Moved<'_>) -> Shown {
        match moved.iter().find(|(part, _)| *part == node) {
            Some((_, shown)) => shown.clone(),
            None => self.phrase(node, &[]),
        }
    }

    fn path(&self, path: &Path, moved: Moved<'_>) -> Shown {
        let root = match path.root {
            Root::Name(name) => Shown::atom(&self.name(name.symbol)),
            Root::Instance(application) => {
                Shown::new(Level::Atom).part(self.part(application, moved), Level::Atom)
            }
        };
        let shown = path
            .attributes
            .iter()
            .take(LONGEST_LIST)
            .fold(root, |shown, name| shown.sign(".").sign(&self.name(name.symbol)));
        if path.attributes.len() > LONGEST_LIST { shown.sign("…") } else { shown }
    }

    /// `formals = actuals`.
    pub(super) fn binding(&self, formals: &[Formal], actuals: &[NodeId], moved: Moved<'_>) -> Shown {
        if formals.is_empty() && actuals.is_empty() {
            return Shown::atom("() = ()");
        }
        self.formals(formals).sign(" = ").list(actuals.len(), |index| self.part(actuals[index], moved))
    }

    /// With the modes that the toggle gives them, and without types.
    pub(super) fn formals(&self, formals: &[Formal]) -> Shown {
        Shown::new(Level::Atom).list(formals.len(), |index| {
            let formal = &formals[index];
            let mode = Some(self.setup.settings.mode(formal))
                .filter(|mode| formal.mode.is_some() || *mode != Mode::Const);
            let start = Shown::new(Level::Atom);
            let start = mode
                .and_then(Mode::keyword)
                .into_iter()
                .fold(start, |start, keyword| start.word(keyword).sign(" "));
            start.sign(&self.name(formal.name.symbol))
        })
    }
}
