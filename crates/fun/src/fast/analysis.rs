//! Resolves names, and finds the variables that need a cell. All others live in registers.
//!
//! Even under dynamic scoping, a name bound within the same procedure means that binding. Only names that
//! are free in some procedure get a slot in the environment that calls pass along.

use rustc_hash::FxHashMap;
use semlab_base::{Stk, on_heap};

use crate::ast::{BinderId, ExprId, ExprKind, Passing, Program, Symbol};
use crate::settings::{Scoping, Settings};

/// A set of passing modes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Modes(u8);

impl Modes {
    pub const LAZY: Self = Self::of(Passing::Name).with(Self::of(Passing::Need));
    pub const EAGER: Self =
        Self::of(Passing::Value).with(Self::of(Passing::Reference)).with(Self::of(Passing::ValueResult));
    /// Goes with a `value-result` that is written on the parameter.
    pub const NAME_REQUIRED: Self = Self(1 << Passing::ALL.len());

    pub const fn of(mode: Passing) -> Self {
        Self(1 << mode as u8)
    }

    const fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn has(self, mode: Passing) -> bool {
        self.meets(Self::of(mode))
    }
}

/// How a variable is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storage {
    Value,
    Cell,
    /// A parameter that is never assigned, kept as the caller passed it.
    Either,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Variable {
    /// By `set`, or through a parameter.
    pub assigned: bool,
    /// Used by another function than the one that binds it.
    captured: bool,
    /// Passed, perhaps, by reference or value-result.
    shared: bool,
    recursive: bool,
    /// `Value` unless it is a parameter.
    pub mode: Passing,
    /// The number of parameters, if it is bound to a `proc`.
    arity: Option<usize>,
}

impl Variable {
    pub fn storage(&self) -> Storage {
        let is_parameter_cell = self.mode != Passing::Value;
        if self.recursive || self.assigned && (self.captured || self.shared || is_parameter_cell) {
            Storage::Cell
        } else if is_parameter_cell {
            Storage::Either
        } else {
            Storage::Value
        }
    }

    pub fn is_always_procedure_of(&self, arity: usize) -> bool {
        !self.assigned && self.arity == Some(arity)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    Bound(BinderId),
    /// A slot of the dynamic environment.
    Dynamic(u32),
    Unbound,
}

pub struct Analysis {
    /// For each name and `set`.
    meanings: Vec<Meaning>,
    /// For each expression, whether there is a `set` in it.
    assigning: Vec<bool>,
    variables: Vec<Variable>,
    slots: FxHashMap<Symbol, u32>,
    /// The modes that an argument may meet, by the number of arguments and its index.
    positions: FxHashMap<(usize, usize), Modes>,
    passing: Passing,
    /// No cell is ever assigned, so a value in one stays, and it matters little who shares it.
    pub cells_are_fixed: bool,
}

impl Analysis {
    pub fn new(program: &Program, settings: Settings) -> Self {
        let mut analysis = Self {
            meanings: vec![Meaning::Unbound; program.exprs.len()],
            assigning: vec![false; program.exprs.len()],
            variables: vec![Variable::default(); program.binders.len()],
            slots: FxHashMap::default(),
            positions: FxHashMap::default(),
            passing: settings.passing,
            cells_are_fixed: false,
        };
        analysis.gather_modes(program);
        let mut walk = Walk {
            program,
            analysis: &mut analysis,
            scoping: settings.scoping,
            scopes: vec![Vec::new(); program.symbols.len()],
            depth: Depth::default(),
            free: Vec::new(),
        };
        on_heap(async |stk| walk.expression(stk, program.root).await);
        let free = walk.free;
        analysis.merge_free_uses(program, &free);
        analysis.spread_assignment();
        analysis.cells_are_fixed = !analysis
            .variables
            .iter()
            .any(|variable| variable.assigned && variable.storage() == Storage::Cell);
        analysis
    }

    pub fn meaning(&self, expr: ExprId) -> Meaning {
        self.meanings[expr.0 as usize]
    }

    pub fn assigns(&self, expr: ExprId) -> bool {
        self.assigning[expr.0 as usize]
    }

    pub fn variable(&self, binder: BinderId) -> Variable {
        self.variables[binder.0 as usize]
    }

    pub fn slot(&self, symbol: Symbol) -> Option<u32> {
        self.slots.get(&symbol).copied()
    }

    pub fn slot_count(&self) -> usize {
        self.slots.len()
    }

    pub fn modes_at(&self, arity: usize, index: usize) -> Modes {
        self.positions.get(&(arity, index)).copied().unwrap_or(Modes::of(Passing::Value))
    }

    pub fn modes_of(&self, program: &Program, parameter: BinderId) -> Modes {
        match program[parameter].mode {
            Some(Passing::ValueResult) => Modes::of(Passing::ValueResult).with(Modes::NAME_REQUIRED),
            written => Modes::of(written.unwrap_or(self.passing)),
        }
    }

    fn gather_modes(&mut self, program: &Program) {
        for expr in &program.exprs {
            let ExprKind::Proc { parameters, .. } = &expr.kind else { continue };
            for (index, &parameter) in parameters.iter().enumerate() {
                self.variables[parameter.0 as usize].mode = program[parameter].mode.unwrap_or(self.passing);
                let own = self.modes_of(program, parameter);
                let modes = self.positions.entry((parameters.len(), index)).or_default();
                *modes = modes.with(own);
            }
        }
    }

    /// What is done to a free name may be done to any variable of that spelling.
    fn merge_free_uses(&mut self, program: &Program, free: &[Variable]) {
        for (variable, binder) in self.variables.iter_mut().zip(&program.binders) {
            if let Some(&slot) = self.slots.get(&binder.symbol) {
                variable.captured = true;
                variable.assigned |= free[slot as usize].assigned;
                variable.shared |= free[slot as usize].shared;
            }
        }
    }

    /// An assignment to a `reference` parameter may reach any variable that is passed so.
    fn spread_assignment(&mut self) {
        if self.variables.iter().any(|variable| variable.mode == Passing::Reference && variable.assigned) {
            for variable in &mut self.variables {
                variable.assigned |= variable.shared;
            }
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Depth {
    procedures: u32,
    /// Procedures and delayed arguments.
    functions: u32,
}

struct Walk<'a> {
    program: &'a Program,
    analysis: &'a mut Analysis,
    scoping: Scoping,
    /// For each symbol, its binders, innermost last.
    scopes: Vec<Vec<(BinderId, Depth)>>,
    depth: Depth,
    /// The uses of each slot of the dynamic environment.
    free: Vec<Variable>,
}

impl Walk<'_> {
    async fn visit(&mut self, stk: &mut Stk, expr: ExprId) {
        stk.run(|stk| self.expression(stk, expr)).await;
    }

    async fn expression(&mut self, stk: &mut Stk, expr: ExprId) {
        let kind = &self.program[expr].kind;
        let outer = self.depth;
        let parts = kind.parts();
        match kind {
            ExprKind::Name(symbol) => self.resolve(expr, *symbol),
            ExprKind::Set { target, value, .. } => {
                self.resolve(expr, *target);
                self.note(expr, |variable| variable.assigned = true);
                self.visit(stk, *value).await;
            }
            ExprKind::Let { recursive, bindings, body } => {
                let binders = || bindings.iter().map(|binding| binding.binder);
                if *recursive {
                    binders().for_each(|binder| self.enter(binder));
                }
                for binding in bindings {
                    let variable = &mut self.analysis.variables[binding.binder.0 as usize];
                    variable.recursive = *recursive;
                    if let ExprKind::Proc { parameters, .. } = &self.program[binding.value].kind {
                        variable.arity = Some(parameters.len());
                    }
                    self.visit(stk, binding.value).await;
                }
                if !*recursive {
                    binders().for_each(|binder| self.enter(binder));
                }
                self.visit(stk, *body).await;
                binders().for_each(|binder| self.leave(binder));
            }
            ExprKind::Proc { parameters, body } => {
                self.depth = Depth { procedures: outer.procedures + 1, functions: outer.functions + 1 };
                parameters.iter().for_each(|&binder| self.enter(binder));
                self.visit(stk, *body).await;
                parameters.iter().for_each(|&binder| self.leave(binder));
            }
            ExprKind::Call { callee, arguments } => {
                self.visit(stk, *callee).await;
                for (index, &argument) in arguments.iter().enumerate() {
                    let modes = self.analysis.modes_at(arguments.len(), index);
                    self.depth.functions = outer.functions + u32::from(modes.meets(Modes::LAZY));
                    self.visit(stk, argument).await;
                    if let ExprKind::Name(_) = self.program[argument].kind {
                        self.note(argument, |variable| {
                            variable.shared |=
                                modes.has(Passing::Reference) || modes.has(Passing::ValueResult);
                            variable.assigned |= modes.has(Passing::ValueResult);
                        });
                    }
                }
            }
            _ => {
                for &part in &parts {
                    self.visit(stk, part).await;
                }
            }
        }
        self.depth = outer;
        self.analysis.assigning[expr.0 as usize] =
            matches!(kind, ExprKind::Set { .. }) || parts.iter().any(|&part| self.analysis.assigns(part));
    }

    fn enter(&mut self, binder: BinderId) {
        self.scopes[self.program[binder].symbol.0 as usize].push((binder, self.depth));
    }

    fn leave(&mut self, binder: BinderId) {
        self.scopes[self.program[binder].symbol.0 as usize].pop();
    }

    fn resolve(&mut self, expr: ExprId, symbol: Symbol) {
        let is_static = self.scoping == Scoping::Static;
        self.analysis.meanings[expr.0 as usize] = match self.scopes[symbol.0 as usize].last() {
            Some(&(binder, depth)) if is_static || depth.procedures == self.depth.procedures => {
                self.analysis.variables[binder.0 as usize].captured |=
                    depth.functions != self.depth.functions;
                Meaning::Bound(binder)
            }
            _ if is_static => Meaning::Unbound,
            _ => Meaning::Dynamic(*self.analysis.slots.entry(symbol).or_insert_with(|| {
                self.free.push(Variable::default());
                self.free.len() as u32 - 1
            })),
        };
    }

    fn note(&mut self, expr: ExprId, change: impl FnOnce(&mut Variable)) {
        match self.analysis.meaning(expr) {
            Meaning::Bound(binder) => change(&mut self.analysis.variables[binder.0 as usize]),
            Meaning::Dynamic(slot) => change(&mut self.free[slot as usize]),
            Meaning::Unbound => {}
        }
    }
}
