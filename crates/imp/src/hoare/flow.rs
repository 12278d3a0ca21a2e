//! A triple's statements as a graph without cycles: each loop is cut open at its invariant.

use semlab_base::{Stk, on_heap};

use crate::ast::{ExprId, Loop, NameId, Program, StmtId, StmtKind};

/// A point's successors have lower indexes.
pub type PointId = usize;

#[derive(Clone, Copy)]
pub enum Point {
    Assign {
        target: NameId,
        value: ExprId,
        next: PointId,
    },
    Branch {
        test: ExprId,
        then: PointId,
        otherwise: PointId,
    },
    /// Where the two branches of one `if` meet.
    Join {
        next: PointId,
    },
    Goal(Goal),
}

/// A place where a written assertion must hold.
#[derive(Clone, Copy)]
pub enum Goal {
    /// The first test of a loop.
    Entry(Loop),
    /// The end of a loop's body.
    Return(Loop),
    End,
}

/// Where a loop's test leads.
pub struct Exits {
    pub repetition: Loop,
    pub body: PointId,
    pub after: PointId,
}

pub struct Flow {
    pub points: Vec<Point>,
    pub start: PointId,
    /// In the order of the text.
    pub loops: Vec<Exits>,
}

impl Flow {
    pub fn of(program: &Program) -> Self {
        let mut flow = Self { points: vec![Point::Goal(Goal::End)], start: 0, loops: Vec::new() };
        flow.start = on_heap(async |stk| flow.before(stk, program, program.body, 0).await);
        flow.loops.sort_by_key(|exits| exits.repetition.keyword);
        flow
    }

    fn add(&mut self, point: Point) -> PointId {
        self.points.push(point);
        self.points.len() - 1
    }

    /// The point before a statement, given the one after it.
    async fn before(
        &mut self,
        stk: &mut Stk,
        program: &Program,
        statement: StmtId,
        next: PointId,
    ) -> PointId {
        match program.statements[statement].kind {
            StmtKind::Skip => next,
            StmtKind::Assign { target, value, .. } => self.add(Point::Assign { target, value, next }),
            StmtKind::Sequence(first, second) => {
                let between = stk.run(|stk| self.before(stk, program, second, next)).await;
                stk.run(|stk| self.before(stk, program, first, between)).await
            }
            StmtKind::Block(content) => stk.run(|stk| self.before(stk, program, content, next)).await,
            StmtKind::If { test, then, otherwise } => {
                let join = self.add(Point::Join { next });
                let otherwise = stk.run(|stk| self.before(stk, program, otherwise, join)).await;
                let then = stk.run(|stk| self.before(stk, program, then, join)).await;
                self.add(Point::Branch { test, then, otherwise })
            }
            StmtKind::While(repetition) => {
                self.before_body(stk, program, repetition, next).await;
                self.add(Point::Goal(Goal::Entry(repetition)))
            }
            // The first pass must establish the invariant, just as every later one.
            StmtKind::Do { again, .. } => match program.as_loop(again) {
                Some(repetition) => self.before_body(stk, program, repetition, next).await,
                None => next,
            },
        }
    }

    async fn before_body(
        &mut self,
        stk: &mut Stk,
        program: &Program,
        repetition: Loop,
        after: PointId,
    ) -> PointId {
        let end = self.add(Point::Goal(Goal::Return(repetition)));
        let body = stk.run(|stk| self.before(stk, program, repetition.body, end)).await;
        self.loops.push(Exits { repetition, body, after });
        body
    }
}
