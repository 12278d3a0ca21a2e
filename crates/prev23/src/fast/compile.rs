//! Compiles functions and statements.

use rustc_hash::FxHashMap;
use semlab_base::limits::Limit;
use semlab_base::{Result, Stk, on_heap};

use super::code::{Code, Function, Instruction, Level, Register, WINDOW};
use super::places::saturated;
use crate::ast::{Id, Kind, Program};
use crate::check::Checked;
use crate::runtime::Executable;
use crate::types::WORD;

const REGISTERS: Limit =
    Limit::new("registers", WINDOW - 1, "A function works on more than", "values at once");
/// Further variables of a function stay in its frame.
const MOST_VARIABLE_REGISTERS: usize = 10_000;

pub struct Compiler<'e> {
    pub executable: &'e Executable,
    pub checked: &'e Checked,
    pub program: &'e Program,
    code: Code,
    /// From a function's declaration to its index in the code.
    indices: FxHashMap<Id, usize>,
    /// By node: the register of a variable that has one.
    pub homes: Vec<Option<Register>>,
    /// The first register that is not in use.
    pub free: usize,
    /// The register of the variable that is being assigned to, which is no scratch space.
    pub assigned: Option<Register>,
    /// The first phrase that ran out of registers.
    crowded: Option<Id>,
    level: Level,
}

/// Compiles `main` and whatever it may call.
pub fn compile(executable: &Executable) -> Result<Code> {
    let checked = &executable.checked;
    let mut compiler = Compiler {
        executable,
        checked,
        program: &checked.program,
        code: Code::default(),
        indices: FxHashMap::default(),
        homes: vec![None; checked.facts.len()],
        free: 0,
        assigned: None,
        crowded: None,
        level: 0,
    };
    compiler.function_index(executable.main);
    on_heap(async |stk| {
        let mut index = 0;
        while let Some(function) = compiler.code.functions.get_mut(index) {
            function.entry = compiler.code.instructions.len();
            let declaration = function.declaration;
            compiler.function(stk, declaration).await;
            index += 1;
        }
    });
    match compiler.crowded {
        Some(phrase) => Err(REGISTERS.passed().at(checked.program.span(phrase))),
        None => Ok(compiler.code),
    }
}

impl Compiler<'_> {
    pub fn emit(&mut self, site: Id, instruction: Instruction) -> usize {
        self.code.instructions.push(instruction);
        self.code.sites.push(site);
        self.code.instructions.len() - 1
    }

    fn here(&self) -> usize {
        self.code.instructions.len()
    }

    fn aim(&mut self, jump: usize, destination: usize) {
        if let Some(target) = self.code.instructions[jump].target_mut() {
            *target = destination as u32;
        }
    }

    pub fn temporary(&mut self, site: Id) -> Register {
        self.free += 1;
        if self.free > REGISTERS.most {
            self.crowded.get_or_insert(site);
        }
        (self.free - 1) as Register
    }

    pub fn function_index(&mut self, declaration: Id) -> u32 {
        let layout = &self.executable.layout;
        *self.indices.entry(declaration).or_insert_with(|| {
            let frame_words = saturated(layout.sizes[declaration] / WORD);
            self.code.functions.push(Function {
                declaration,
                entry: 0,
                level: layout.levels[declaration],
                frame_words,
            });
            self.code.functions.len() - 1
        }) as u32
    }

    fn fits_register(&self, variable: Id) -> bool {
        let facts = &self.checked.facts[variable];
        self.checked.is_scalar(variable) && !facts.exposed && !facts.captured
    }

    async fn function(&mut self, stk: &mut Stk, function: Id) {
        let Some(declaration) = self.program.declaration(function) else { return };
        let Some(body) = declaration.body else { return };
        let level = self.executable.layout.levels[function] as Level;
        (self.free, self.level) = (0, level);
        for &parameter in &declaration.parameters {
            let from = self.temporary(parameter);
            if self.fits_register(parameter) {
                self.homes[parameter] = Some(from);
                continue;
            }
            if self.checked.facts[parameter].exposed {
                self.emit(parameter, Instruction::Open { level });
            }
            self.emit(parameter, Instruction::StoreLocal { from, level, word: self.word(parameter) });
        }
        let from = if self.checked.is_scalar(function) {
            self.operand(stk, body).await
        } else {
            self.effect(stk, body).await;
            0
        };
        self.close(declaration.parameters.iter().copied());
        self.emit(function, Instruction::Return { from, level });
    }

    fn open(&mut self, variable: Id) {
        if self.fits_register(variable) && self.free < MOST_VARIABLE_REGISTERS {
            let to = self.temporary(variable);
            self.homes[variable] = Some(to);
            self.emit(variable, Instruction::Constant { to, value: 0 });
        } else if self.checked.is_scalar(variable) && !self.checked.facts[variable].exposed {
            let from = self.constant_register(variable, 0);
            self.emit(
                variable,
                Instruction::StoreLocal { from, level: self.level, word: self.word(variable) },
            );
            self.free -= 1;
        } else {
            self.emit(variable, Instruction::Open { level: self.level });
        }
    }

    fn close(&mut self, variables: impl Iterator<Item = Id>) {
        for variable in variables {
            if self.checked.facts[variable].exposed {
                self.emit(variable, Instruction::Close { level: self.level });
            }
        }
    }

    pub async fn effect(&mut self, stk: &mut Stk, node: Id) {
        stk.run(|stk| self.statement(stk, node, None)).await;
    }

    /// Leaves the statement's value in `to`, if that is given; it then has a scalar type.
    pub async fn statement(&mut self, stk: &mut Stk, node: Id, to: Option<Register>) {
        let free = self.free;
        match *self.program.kind(node) {
            Kind::Assign { target, value } => self.assignment(stk, target, value).await,
            Kind::If { test, then, otherwise } => {
                let mut skip = self.jump_if(stk, node, test, false).await;
                self.effect(stk, then).await;
                if let Some(otherwise) = otherwise {
                    let over = self.emit(node, Instruction::Jump { target: 0 });
                    self.aim(std::mem::replace(&mut skip, over), self.here());
                    self.effect(stk, otherwise).await;
                }
                self.aim(skip, self.here());
            }
            // The test stands last, so that an iteration takes one jump.
            Kind::While { test, body } => {
                let entry = self.emit(node, Instruction::Jump { target: 0 });
                self.effect(stk, body).await;
                self.aim(entry, self.here());
                let again = self.jump_if(stk, test, test, true).await;
                self.aim(again, entry + 1);
            }
            Kind::Let { ref groups, body } => {
                let program = self.program;
                let variables = || program.members(groups).filter(|(_, member)| member.sort.is_storage());
                variables().for_each(|(variable, _)| self.open(variable));
                stk.run(|stk| self.statement(stk, body, to)).await;
                self.close(variables().map(|(variable, _)| variable));
            }
            Kind::Block(ref statements) => {
                for &statement in statements {
                    let to = to.filter(|_| statements.last() == Some(&statement));
                    stk.run(|stk| self.statement(stk, statement, to)).await;
                }
            }
            _ => match to {
                Some(to) => self.expression(stk, node, to).await,
                None => {
                    self.operand(stk, node).await;
                }
            },
        }
        self.free = free;
    }

    async fn assignment(&mut self, stk: &mut Stk, target: Id, value: Id) {
        let target = self.program.without_brackets(target);
        if let Some(home) = self.home(target) {
            self.assigned = Some(home);
            self.expression(stk, value, home).await;
            self.assigned = None;
            return;
        }
        let place = self.place(stk, target).await;
        let from = self.operand(stk, value).await;
        self.store(target, place, from);
    }
}
