//! Derivations: premises over a line, unfolded only as far as the reader has opened them.

use std::collections::{BTreeSet, VecDeque};

use serde::Serialize;

use super::{Action, State, Text, Tone};
use crate::Span;

/// Nodes open by themselves, breadth first, while the tree stays within this size.
const OPEN_AT_FIRST: usize = 14;
/// No state, however it was written, unfolds a tree past this size.
const MOST_NODES: usize = 1_500;

/// One use of a rule. `N` is whatever lets the language find a premise's own inference.
pub struct Inference<N> {
    pub rule: String,
    pub conclusion: Text,
    pub premises: Vec<N>,
    /// A side condition; may be empty.
    pub side: Text,
    pub span: Option<Span>,
    pub tone: Tone,
    /// Stays closed until the reader opens it.
    pub folded: bool,
}

impl<N> Inference<N> {
    pub fn new(rule: impl Into<String>, conclusion: Text, premises: Vec<N>) -> Self {
        let side = Text::default();
        Self { rule: rule.into(), conclusion, premises, side, span: None, tone: Tone::Plain, folded: false }
    }
}

/// Flat: the root is first, and `premises` index `nodes`.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct RuleTree {
    pub label: String,
    pub nodes: Vec<RuleNode>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct RuleNode {
    /// The path from the root, such as `r.0.1`.
    pub id: String,
    pub rule: String,
    pub conclusion: Text,
    pub side: Text,
    pub premises: Vec<usize>,
    /// It has premises that are not shown.
    pub closed: bool,
    /// Opens or closes it; absent on an axiom.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub toggle: Option<Action>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub span: Option<Span>,
    pub tone: Tone,
}

impl RuleTree {
    /// State `key`, which starts with `open`, lists the nodes that the reader has toggled.
    pub fn unfold<N>(
        label: &str,
        state: &State,
        key: &str,
        root: N,
        mut infer: impl FnMut(N) -> Inference<N>,
    ) -> Self {
        let toggled: BTreeSet<&str> = state.get(key).split_whitespace().collect();
        let mut nodes = Vec::new();
        // The flag says whether a node is in sight before any toggling, so that toggling one node
        // never changes which others open by themselves.
        let mut waiting = VecDeque::from([("r".to_owned(), root, true)]);
        let mut shown_at_first = 1;
        while let Some((id, node, in_first_sight)) = waiting.pop_front() {
            let Inference { rule, conclusion, premises, side, span, tone, folded } = infer(node);
            let fits = nodes.is_empty() || shown_at_first + premises.len() <= OPEN_AT_FIRST;
            let opens_itself = in_first_sight && !folded && fits;
            if opens_itself {
                shown_at_first += premises.len();
            }
            let first = nodes.len() + 1 + waiting.len();
            let open = opens_itself != toggled.contains(id.as_str()) && first + premises.len() <= MOST_NODES;
            let toggle = (!premises.is_empty()).then(|| {
                let flipped: Vec<&str> =
                    toggled.symmetric_difference(&[id.as_str()].into()).copied().collect();
                Action::set(key, flipped.join(" "))
            });
            let closed = !open && !premises.is_empty();
            let shown = if open { premises } else { Vec::new() };
            let premises = (first..first + shown.len()).collect();
            for (index, premise) in shown.into_iter().enumerate() {
                waiting.push_back((format!("{id}.{index}"), premise, opens_itself));
            }
            nodes.push(RuleNode { id, rule, conclusion, side, premises, closed, toggle, span, tone });
        }
        Self { label: label.to_owned(), nodes }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn endless_chain(toggled: &str) -> RuleTree {
        let mut state = State::default();
        state.set("open", toggled);
        RuleTree::unfold("chain", &state, "open", 0, |n| {
            Inference::new("succ", Text::math(n.to_string()), vec![n + 1])
        })
    }

    #[test]
    fn an_endless_derivation_opens_one_toggle_at_a_time() {
        let first = endless_chain("");
        assert_eq!(first.nodes.len(), OPEN_AT_FIRST);
        let toggle = first.nodes.last().unwrap().toggle.as_ref().unwrap();
        assert_eq!(endless_chain(&toggle.state["open"]).nodes.len(), OPEN_AT_FIRST + 1);
        assert_eq!(endless_chain("r").nodes.len(), 1);
    }
}
