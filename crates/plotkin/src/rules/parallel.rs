//! Parallel `or`. One transition moves the left side and then the right, each by one transition of
//! its own. A side that is stuck stays as it was, with the store, and is tried again next time.

use semlab_base::ErrorKind;

use super::thread::Sides;
use super::*;
use crate::constant::Constant;

/// Wording why a side is stuck takes as long as many steps.
const WAITING_WORK: u64 = 3_000;

pub struct Fork {
    /// The thread whose focus is the `or`, as it was before this transition.
    pub parent: Thread,
    node: NodeId,
    /// While the right side moves: the left side, and why it could not move if it could not.
    pub left: Option<(Thread, Option<Rc<Diagnostic>>)>,
    /// The store as the moving side found it.
    store: Store,
}

impl Fork {
    pub fn side(&self) -> Side {
        if self.left.is_none() { Side::Left } else { Side::Right }
    }

    fn unmoved(&self, side: Side) -> Thread {
        match &self.parent.focus {
            Focus::Parallel(_, sides) => sides.0[side as usize].clone(),
            _ => self.parent.clone(),
        }
    }
}

impl Rules {
    pub(super) fn parallel_or(&mut self, node: NodeId, sides: &[Thread]) -> Move {
        for (side, own, other) in [(Side::Left, &sides[0], &sides[1]), (Side::Right, &sides[1], &sides[0])] {
            match own.truth() {
                Some(true) => {
                    return self.rewrite(
                        Axiom::ShortOr(side, true),
                        node,
                        Focus::constant(Constant::Truth(true)),
                    );
                }
                Some(false) => {
                    let step = self.begin_step(Axiom::ShortOr(side, false), node);
                    self.graft(other)?;
                    return Ok(Some(step));
                }
                None => {}
            }
        }
        self.budget.charge(12 * MOVE_WORK)?;
        let parent = std::mem::replace(&mut self.thread, sides[0].clone());
        self.forks.push(Fork { parent, node, left: None, store: self.store.clone() });
        Ok(None)
    }

    /// Puts a side in the place of the whole `or`.
    fn graft(&mut self, side: &Thread) -> Result<()> {
        self.budget.charge(MOVE_WORK * side.context.len() as u64)?;
        for frame in side.context.iter().collect::<Vec<_>>().into_iter().rev() {
            self.thread.environment = frame.environment.clone();
            self.thread.push(frame.node, frame.hole.clone());
        }
        self.thread.environment = side.environment.clone();
        self.thread.focus = side.focus.clone();
        Ok(())
    }

    /// Counts the step, or hands on to the other side of each `or` whose side it has moved.
    pub(super) fn conclude(&mut self, mut step: Step) {
        while self.thread.premises == 0 {
            let Some(fork) = self.forks.pop() else {
                self.transitions += 1;
                step.whole = true;
                break;
            };
            let moved = self.thread.clone();
            if !self.next_side(&fork.item, moved, None) {
                break;
            }
        }
        self.last = Some(step);
    }

    /// Takes the side that has had its turn. True if that completes the transition of the `or`.
    fn next_side(&mut self, fork: &Fork, side: Thread, stuck: Option<Rc<Diagnostic>>) -> bool {
        let Some((left, _)) = &fork.left else {
            self.thread = fork.unmoved(Side::Right);
            let (parent, store) = (fork.parent.clone(), self.store.clone());
            self.forks.push(Fork { parent, node: fork.node, left: Some((side, stuck)), store });
            return false;
        };
        self.thread = fork.parent.clone();
        self.thread.focus = Focus::Parallel(fork.node, Rc::new(Sides(vec![left.clone(), side])));
        true
    }

    /// A failure stops only its own side, unless the other cannot move either.
    pub(super) fn side_failed(&mut self, mut error: Diagnostic) -> Result<()> {
        while error.kind != ErrorKind::Limit
            && let Some(link) = self.forks.pop()
        {
            self.budget.charge(WAITING_WORK)?;
            let fork = &link.item;
            self.store = fork.store.clone();
            self.touch = None;
            if let Some((_, Some(left_error))) = &fork.left {
                self.thread = fork.parent.clone();
                error = stuck::neither_side(left_error, &error);
                continue;
            }
            let error = Rc::new(error);
            let step = Step {
                sideways: true,
                ..self.begin_step(Axiom::Waits(fork.side(), error.clone()), fork.node)
            };
            if self.next_side(fork, fork.unmoved(fork.side()), Some(error)) {
                self.conclude(step);
            } else {
                self.last = Some(step);
            }
            return Ok(());
        }
        Err(error)
    }

    pub(super) fn side_is_no_truth(&self, program: &Program) -> Diagnostic {
        let node = self.forks.top().map_or(program.root, |fork| fork.node);
        match self.thread.terminal() {
            Some(Terminal::Value(Denoted::Constant(value))) => stuck::wrong_value(
                program,
                program.span(node),
                "Parallel or",
                crate::types::TypeId::BOOL,
                value,
            ),
            _ => stuck::malformed(program, node),
        }
    }
}
