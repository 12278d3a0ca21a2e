//! From abstract syntax to bytecode: the control forms, and how instructions are written down.

mod calls;
mod operators;
mod variables;

use rustc_hash::FxHashMap;
use semlab_base::{Stk, on_heap};

use self::variables::{Home, VariableId};
use super::analysis::Analysis;
use super::heap::Heap;
use super::instruction::{
    CONTEXT, Code, FIRST_PARAMETER, Instruction, Label, PRELUDE, Place, Register, Site,
};
use super::word::Word;
use crate::ast::{BinderId, Binding, ExprId, ExprKind, Program};
use crate::runtime::Quantity;
use crate::settings::{Scoping, Settings};

/// No path runs more instructions than this without a call, a round of a loop or a `Charge`.
const UNCHARGED_INSTRUCTIONS: u32 = 24;
const WORK_PER_INSTRUCTION: u32 = 4;

/// Closures copy what they capture, which takes quadratic time if thousands of nested procedures each
/// need thousands of variables. The compiler gives up past this many captures for each expression.
const CAPTURES_PER_EXPRESSION: usize = 16;
const LEAST_CAPTURES: usize = 50_000;

/// `None` for a program that is better left to the reference machine. Literals go into `heap`.
pub fn compile(program: &Program, analysis: &Analysis, settings: Settings, heap: &mut Heap) -> Option<Code> {
    let mut compiler = Compiler {
        program,
        analysis,
        heap,
        scoping: settings.scoping,
        code: Code::default(),
        frame: Frame::new(None),
        outer_frames: Vec::new(),
        homes: vec![Home::default(); program.binders.len()],
        captures_left: LEAST_CAPTURES + CAPTURES_PER_EXPRESSION * program.exprs.len(),
        environment: None,
    };
    for instruction in PRELUDE {
        compiler.emit(program.root, instruction);
    }
    compiler.start_environment(CONTEXT);
    on_heap(async |stk| compiler.expression(stk, program.root, Target::Return).await);
    let fits = compiler.captures_left > 0 && compiler.code.instructions.len() <= Word::MOST_DETAIL;
    fits.then_some(compiler.code)
}

/// Where the value of an expression goes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Target {
    /// It is written last of all, so it may be a variable that the expression reads, or the first free register.
    Register(Register),
    Return,
    Discard,
}

/// The function being compiled.
struct Frame {
    /// The first free register.
    top: Register,
    /// Instructions since the last charge, on the longest path here.
    uncharged: u32,
    /// The `letrec` name of this procedure, which it can then find in `CONTEXT`.
    own_name: Option<BinderId>,
    captures: Vec<Place>,
    capture_indices: FxHashMap<VariableId, u32>,
}

impl Frame {
    fn new(own_name: Option<BinderId>) -> Self {
        Self {
            top: FIRST_PARAMETER,
            uncharged: 0,
            own_name,
            captures: Vec::new(),
            capture_indices: FxHashMap::default(),
        }
    }
}

struct Compiler<'a> {
    program: &'a Program,
    analysis: &'a Analysis,
    heap: &'a mut Heap,
    scoping: Scoping,
    code: Code,
    frame: Frame,
    outer_frames: Vec<Frame>,
    homes: Vec<Home>,
    captures_left: usize,
    /// The hidden variable that holds the dynamic environment, if the program needs one.
    environment: Option<VariableId>,
}

impl Compiler<'_> {
    async fn part(&mut self, stk: &mut Stk, expr: ExprId, target: Target) {
        stk.run(|stk| self.expression(stk, expr, target)).await;
    }

    /// Evaluates into the first free register, and takes that register.
    async fn push(&mut self, stk: &mut Stk, expr: ExprId) -> Register {
        self.part(stk, expr, Target::Register(self.frame.top)).await;
        self.reserve()
    }

    async fn expression(&mut self, stk: &mut Stk, expr: ExprId, target: Target) {
        if self.captures_left == 0 {
            return;
        }
        let top = self.frame.top;
        match &self.program[expr].kind {
            ExprKind::Number { value, unit } => {
                let word = self.heap.literal(Quantity::new(value.clone(), *unit));
                self.constant(expr, word, target);
            }
            ExprKind::Bool(truth) => self.constant(expr, Word::bool(*truth), target),
            ExprKind::Name(_) => self.read(expr, target),
            ExprKind::Operation { operator, operands } => {
                let to = self.destination(target);
                self.operation(stk, expr, *operator, operands, to).await;
                self.deliver(expr, to, target);
            }
            ExprKind::If { test, then, otherwise } => {
                self.conditional(stk, expr, [*test, *then, *otherwise], target).await;
            }
            ExprKind::Let { recursive, bindings, body } => {
                let outer = self.environment;
                if *recursive {
                    self.bind_recursively(stk, expr, bindings).await;
                } else {
                    for binding in bindings {
                        self.push(stk, binding.value).await;
                    }
                    self.declare(expr, bindings.iter().map(|binding| binding.binder), top);
                }
                self.part(stk, *body, target).await;
                self.environment = outer;
            }
            ExprKind::Proc { .. } => {
                let to = self.destination(target);
                self.procedure(stk, expr, None, to).await;
                self.deliver(expr, to, target);
            }
            ExprKind::Call { callee, arguments } => self.call(stk, expr, *callee, arguments, target).await,
            ExprKind::Set { value, .. } => {
                self.assign(stk, expr, *value).await;
                self.frame.top = top;
                self.constant(expr, Word::ONE, target);
            }
            ExprKind::Block(parts) => {
                for (index, &part) in parts.iter().enumerate() {
                    self.part(stk, part, if index + 1 == parts.len() { target } else { Target::Discard })
                        .await;
                }
            }
            ExprKind::While { test, body } => {
                self.repetition(stk, expr, *test, *body).await;
                self.constant(expr, Word::ONE, target);
            }
            ExprKind::Try { body, handler } => self.attempt(stk, expr, *body, *handler, target).await,
            ExprKind::Throw(thrown) => {
                let from = self.operand(stk, *thrown).await;
                self.emit(expr, Instruction::Throw { from });
            }
            // With one thread a lock is always free, and only its kind is checked.
            ExprKind::Acquire(lock) | ExprKind::Release(lock) => {
                let first = self.push(stk, *lock).await;
                self.emit(expr, Instruction::General { to: first, first });
                self.deliver(expr, first, target);
            }
            // `run` gives these to the reference machine.
            ExprKind::Spawn(_) | ExprKind::Object { .. } => {}
        }
        self.frame.top = top;
    }

    async fn conditional(&mut self, stk: &mut Stk, expr: ExprId, parts: [ExprId; 3], target: Target) {
        let [test, then, otherwise] = parts;
        let to_otherwise = self.branch(stk, expr, test, false).await;
        let before = self.frame.uncharged;
        self.part(stk, then, target).await;
        let to_end = (target != Target::Return).then(|| self.emit(expr, Instruction::Jump { target: 0 }));
        let after_then = std::mem::replace(&mut self.frame.uncharged, before);
        self.land(to_otherwise);
        self.part(stk, otherwise, target).await;
        self.frame.uncharged = self.frame.uncharged.max(after_then);
        to_end.into_iter().for_each(|jump| self.land(jump));
    }

    /// The test comes last, so that a round takes one jump.
    async fn repetition(&mut self, stk: &mut Stk, expr: ExprId, test: ExprId, body: ExprId) {
        let to_test = self.emit(expr, Instruction::Jump { target: 0 });
        let before = std::mem::take(&mut self.frame.uncharged);
        let round = self.emit(expr, Instruction::Round);
        self.part(stk, body, Target::Discard).await;
        self.land(to_test);
        let again = self.branch(stk, expr, test, true).await;
        self.aim(again, round);
        self.frame.uncharged += before;
    }

    async fn bind_recursively(&mut self, stk: &mut Stk, expr: ExprId, bindings: &[Binding]) {
        let first_cell = self.frame.top;
        for _ in bindings {
            let to = self.reserve();
            self.emit(expr, Instruction::Load { to, word: Word::EMPTY });
        }
        self.declare(expr, bindings.iter().map(|binding| binding.binder), first_cell);
        let first_value = self.frame.top;
        for &Binding { binder, value } in bindings {
            if let ExprKind::Proc { .. } = self.program[value].kind {
                let keeps_its_name =
                    self.scoping == Scoping::Static && !self.analysis.variable(binder).assigned;
                self.procedure(stk, value, keeps_its_name.then_some(binder), self.frame.top).await;
                self.reserve();
            } else {
                self.push(stk, value).await;
            }
        }
        for index in 0..bindings.len() as u32 {
            self.emit(expr, Instruction::Store { cell: first_cell + index, from: first_value + index });
        }
        self.frame.top = first_value;
    }

    /// The handler waits in the frame of the call that a throw would make.
    async fn attempt(&mut self, stk: &mut Stk, expr: ExprId, body: ExprId, handler: ExprId, target: Target) {
        let frame = self.reserve();
        let callee = self.push(stk, handler).await;
        let to_handler = self.emit(expr, Instruction::Try { thrown: self.frame.top, target: 0 });
        let to = self.destination(target);
        self.part(stk, body, Target::Register(to)).await;
        self.emit(expr, Instruction::EndTry);
        self.deliver(expr, to, target);
        let to_end = self.emit(expr, Instruction::Jump { target: 0 });
        self.land(to_handler);
        self.reserve();
        self.emit(expr, Instruction::CheckCallee { callee, arity: 1 });
        self.enter(expr, frame, callee, 1, target);
        self.land(to_end);
    }

    fn constant(&mut self, expr: ExprId, word: Word, target: Target) {
        if target != Target::Discard {
            let to = self.destination(target);
            self.emit(expr, Instruction::Load { to, word });
            self.deliver(expr, to, target);
        }
    }

    fn destination(&self, target: Target) -> Register {
        match target {
            Target::Register(register) => register,
            Target::Return | Target::Discard => self.frame.top,
        }
    }

    fn deliver(&mut self, expr: ExprId, from: Register, target: Target) {
        match target {
            Target::Register(to) if to != from => self.emit(expr, Instruction::Move { to, from }),
            Target::Return => self.emit(expr, Instruction::Return { from }),
            Target::Register(_) | Target::Discard => return,
        };
    }

    fn reserve(&mut self) -> Register {
        self.frame.top += 1;
        self.frame.top - 1
    }

    fn emit(&mut self, expr: ExprId, instruction: Instruction) -> Label {
        // The first free register counts: a value is written there before the register is taken.
        let site = Site { expr, live: self.frame.top + 1 };
        self.code.largest_frame = self.code.largest_frame.max(site.live);
        if self.frame.uncharged >= UNCHARGED_INSTRUCTIONS {
            let work = std::mem::take(&mut self.frame.uncharged) * WORK_PER_INSTRUCTION;
            self.code.instructions.push(Instruction::Charge { work });
            self.code.sites.push(site);
        }
        self.frame.uncharged += match instruction {
            Instruction::Bind { .. } | Instruction::Lend { .. } => 6,
            Instruction::Cons { .. } | Instruction::Divide { .. } => 3,
            Instruction::List { count, .. } => 2 * count,
            _ => 1,
        };
        self.code.instructions.push(instruction);
        self.code.sites.push(site);
        self.here() - 1
    }

    fn here(&self) -> Label {
        self.code.instructions.len() as Label
    }

    fn aim(&mut self, jump: Label, label: Label) {
        if let Some(target) = self.code.instructions[jump as usize].target_mut() {
            *target = label;
        }
    }

    /// Makes `jump` go to the next instruction.
    fn land(&mut self, jump: Label) {
        self.aim(jump, self.here());
    }
}
