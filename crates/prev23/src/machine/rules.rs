//! The rules A1 to A5, EX1 to EX15 and ST1 to ST8.

use semlab_base::Result;

use super::{Applied, Frame, Goal, Reference, Task};
use crate::ast::{Id, Kind};
use crate::runtime::{Executable, MEMORY, Region};
use crate::types::CHAR;

/// The work of advancing one task, set so that the default budget lasts about two seconds.
const TASK_WORK: u64 = 40;
/// What one waiting task and its values may take, in bytes.
const TASK_BYTES: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
#[rustfmt::skip]
pub enum Rule {
    A1, A2, A3, A4, A5,
    Ex1, Ex2, Ex3, Ex4, Ex5, Ex6Address, Ex6Read, Ex7, Ex8, Ex9, Ex10, Ex11,
    Ex12Call, Ex12Return, Ex12Library, Ex13, Ex14, Ex15,
    St2, St3, St4, St5, St6, St7Enter, St7Leave, St8,
}

impl Rule {
    #[rustfmt::skip]
    pub fn name(self) -> &'static str {
        [
            "A1", "A2", "A3", "A4", "A5",
            "EX1", "EX2", "EX3", "EX4", "EX5", "EX6", "EX6", "EX7", "EX8", "EX9", "EX10", "EX11",
            "EX12", "EX12", "EX12", "EX13", "EX14", "EX15",
            "ST2", "ST3", "ST4", "ST5", "ST6", "ST7", "ST7", "ST8",
        ][self as usize]
    }
}

/// What becomes of the task on top.
enum Progress {
    /// It waits for a premise.
    Needs(Goal, Id),
    /// A rule has been applied to these inputs, and the task is done, with this result.
    Gives(Rule, [i64; 2], i64),
    /// A rule has been applied, and the task goes on.
    Continues(Rule, [i64; 2]),
    /// It is done, with this value, and its last step has been shown.
    Passes(i64),
}

use Progress::{Continues, Gives, Needs, Passes};

const NOTHING: [i64; 2] = [0, 0];

impl Reference {
    pub(super) fn apply_next_rule(&mut self) -> Result<()> {
        let executable = self.runtime.executable.clone();
        while let Some(task) = self.tasks.last().copied() {
            let (node, top) = (task.node as Id, self.tasks.len() - 1);
            self.runtime.charge(node, TASK_WORK)?;
            self.tasks[top].stage += 1;
            let stage = task.stage as usize;
            let progress = match task.goal {
                Goal::Address => self.address(&executable, node, stage),
                Goal::Value if executable.checked.program.kind(node).is_statement() => {
                    self.statement(&executable, node, stage)?
                }
                Goal::Value => self.expression(&executable, node, stage)?,
            };
            let (rule, inputs, result) = match progress {
                Needs(goal, premise) => {
                    self.begin(goal, premise);
                    continue;
                }
                Passes(value) => {
                    self.finish(value);
                    continue;
                }
                Gives(rule, inputs, result) => {
                    self.finish(result);
                    (rule, inputs, result)
                }
                Continues(rule, inputs) => (rule, inputs, 0),
            };
            self.applied = Some(Applied { rule, node, inputs, result });
            break;
        }
        Ok(())
    }

    fn begin(&mut self, goal: Goal, node: Id) {
        self.tasks.push(Task { node: node as u32, stage: 0, goal });
    }

    fn finish(&mut self, result: i64) {
        self.tasks.pop();
        self.values.push(result);
        if self.tasks.is_empty() {
            self.ending = Some(Ok(Some(result)));
        }
    }

    fn pop(&mut self) -> i64 {
        self.values.pop().unwrap_or(0)
    }

    /// The two latest values, the earlier first.
    fn pop_two(&mut self) -> [i64; 2] {
        let later = self.pop();
        [self.pop(), later]
    }

    fn address(&mut self, executable: &Executable, node: Id, stage: usize) -> Progress {
        let checked = &executable.checked;
        match (checked.program.kind(node), stage) {
            (Kind::Name(_), _) => {
                let (address, links) = self.find_variable(executable, checked.binding(node));
                self.values.push(address);
                Gives(Rule::A2, [links, 0], address)
            }
            (Kind::Index { array, .. }, 0) => Needs(Goal::Address, *array),
            (Kind::Index { index, .. }, 1) => Needs(Goal::Value, *index),
            (Kind::Index { .. }, _) => {
                let [array, index] = self.pop_two();
                Gives(
                    Rule::A3,
                    [array, index],
                    array.wrapping_add(index.wrapping_mul(checked.size(node) as i64)),
                )
            }
            (Kind::Select { record, .. }, 0) => Needs(Goal::Address, *record),
            (Kind::Select { .. }, _) => {
                let (record, offset) = (self.pop(), checked.facts[node].offset as i64);
                Gives(Rule::A4, [record, offset], record.wrapping_add(offset))
            }
            (Kind::Dereference(pointer), 0) => Needs(Goal::Value, *pointer),
            (Kind::Dereference(_), _) => Gives(Rule::A5, NOTHING, self.values.last().copied().unwrap_or(0)),
            (Kind::Brackets(inner), 0) => Needs(Goal::Address, *inner),
            (Kind::Brackets(_), _) => Passes(self.pop()),
            _ => {
                self.values.push(executable.static_address(node));
                Gives(Rule::A1, NOTHING, executable.static_address(node))
            }
        }
    }

    fn expression(&mut self, executable: &Executable, node: Id, stage: usize) -> Result<Progress> {
        let checked = &executable.checked;
        let is_char = |node: Id| checked.types.actual(checked.ty(node)) == CHAR;
        Ok(match (checked.program.kind(node), stage) {
            (Kind::None | Kind::Nil, _) => Gives(Rule::Ex1, NOTHING, 0),
            (Kind::Bool(value), _) => Gives(Rule::Ex2, NOTHING, (*value).into()),
            (Kind::Char(code), _) => Gives(Rule::Ex3, NOTHING, (*code).into()),
            (Kind::Integer(value), _) => Gives(Rule::Ex3, NOTHING, value.unwrap_or(0)),
            (Kind::String(_), _) => Gives(Rule::A1, NOTHING, executable.static_address(node)),

            (
                Kind::Prefix { operand, .. }
                | Kind::Binary { left: operand, .. }
                | Kind::Dereference(operand)
                | Kind::Del(operand)
                | Kind::Brackets(operand)
                | Kind::Cast { operand, .. },
                0,
            ) => Needs(Goal::Value, *operand),
            (Kind::Prefix { operator, .. }, _) => {
                let operand = self.pop();
                Gives(Rule::Ex4, [operand, 0], operator.apply(operand))
            }
            (Kind::Binary { right, .. }, 1) => Needs(Goal::Value, *right),
            (Kind::Binary { operator, left, .. }, _) => {
                let operands =
                    self.pop_two().map(|operand| if is_char(*left) { operand & 0xFF } else { operand });
                let result = operator.apply(operands[0], operands[1]);
                Gives(Rule::Ex5, operands, result.ok_or_else(|| self.runtime.division_by_zero(node))?)
            }

            (Kind::AddressOf(operand), 0) => Needs(Goal::Address, *operand),
            (Kind::AddressOf(_), _) => Gives(Rule::Ex6Address, NOTHING, self.pop_two()[1]),
            (Kind::Dereference(_), _) => {
                let pointer = self.pop();
                Gives(Rule::Ex6Read, [pointer, 0], self.read(executable, node, [pointer, pointer])?)
            }
            (Kind::New(_), _) => {
                self.touched = self.runtime.allocate(node)?;
                Gives(Rule::Ex7, NOTHING, self.touched)
            }
            (Kind::Del(_), _) => {
                self.touched = self.pop();
                self.runtime.release(node, self.touched)?;
                Gives(Rule::Ex8, [self.touched, 0], 0)
            }
            (Kind::Name(_), _) => {
                let (address, links) = self.find_variable(executable, checked.binding(node));
                Gives(Rule::Ex9, [address, links], self.read(executable, node, [address, address])?)
            }
            (Kind::Index { .. } | Kind::Select { .. }, 0) => Needs(Goal::Address, node),
            (kind @ (Kind::Index { .. } | Kind::Select { .. }), _) => {
                let place = self.pop_two();
                let rule = if matches!(kind, Kind::Index { .. }) { Rule::Ex10 } else { Rule::Ex11 };
                Gives(rule, [place[1], 0], self.read(executable, node, place)?)
            }

            (Kind::Call { arguments, .. }, _) if stage < arguments.len() => {
                Needs(Goal::Value, arguments[stage])
            }
            (Kind::Call { arguments, .. }, _) if stage == arguments.len() => {
                self.call(executable, node, stage)?
            }
            (Kind::Call { .. }, _) => Passes(self.pop()),
            (Kind::Declaration(function), 0) => Needs(Goal::Value, function.body.unwrap_or(node)),
            (Kind::Declaration(function), _) => {
                let frame = self.frames.pop().unwrap_or_default();
                function
                    .parameters
                    .iter()
                    .try_for_each(|&parameter| self.runtime.close(parameter, frame.address))?;
                self.runtime.memory.stack_top -= executable.layout.sizes[node];
                Gives(Rule::Ex12Return, NOTHING, self.pop())
            }

            (Kind::Cast { .. }, _) if is_char(node) => {
                let operand = self.pop();
                Gives(Rule::Ex15, [operand, 0], operand.rem_euclid(256))
            }
            (Kind::Cast { .. }, _) => Gives(Rule::Ex14, NOTHING, self.pop()),
            _ => Gives(Rule::Ex13, NOTHING, self.pop()),
        })
    }

    /// ST1 is the expression's own step.
    fn statement(&mut self, executable: &Executable, node: Id, stage: usize) -> Result<Progress> {
        let program = &executable.checked.program;
        Ok(match (program.kind(node), stage) {
            (Kind::Assign { target, .. }, 0) => Needs(Goal::Address, *target),
            (Kind::Assign { value, .. }, 1) => Needs(Goal::Value, *value),
            (Kind::Assign { target, .. }, _) => {
                let (value, place) = (self.pop(), self.pop_two());
                self.write(executable, program.without_brackets(*target), place, value)?;
                Gives(Rule::St2, [place[1], value], 0)
            }

            (Kind::If { test, .. } | Kind::While { test, .. }, 0) => Needs(Goal::Value, *test),
            (Kind::If { then, otherwise, .. }, 1) => match (self.pop() != 0, otherwise) {
                (true, _) => self.then(Rule::St3, *then),
                (false, Some(otherwise)) => self.then(Rule::St4, *otherwise),
                (false, None) => Gives(Rule::St4, NOTHING, 0),
            },
            (Kind::While { test, body }, 1) => match self.pop() {
                0 => Gives(Rule::St6, NOTHING, 0),
                _ => {
                    self.spend(*test)?;
                    self.then(Rule::St5, *body)
                }
            },
            (Kind::While { test, .. }, _) => {
                self.pop();
                self.tasks.pop();
                self.tasks.push(Task { node: node as u32, stage: 1, goal: Goal::Value });
                Needs(Goal::Value, *test)
            }

            (Kind::Let { groups, body }, _) => {
                let frame = self.frames.last().copied().unwrap_or_default().address;
                self.runtime.charge(node, TASK_WORK * program.members(groups).count() as u64)?;
                let mut variables = program.members(groups).filter(|(_, member)| member.sort.is_storage());
                if stage == 0 {
                    variables.try_for_each(|(variable, _)| self.runtime.open(variable, frame))?;
                    self.then(Rule::St7Enter, *body)
                } else {
                    variables.try_for_each(|(variable, _)| self.runtime.close(variable, frame))?;
                    Gives(Rule::St7Leave, NOTHING, self.pop())
                }
            }

            (Kind::Block(statements), _) if stage < statements.len() => {
                if stage > 0 {
                    self.pop();
                }
                Needs(Goal::Value, statements[stage])
            }
            (Kind::Block(_), _) if executable.checked.is_scalar(node) => {
                Gives(Rule::St8, NOTHING, self.pop())
            }
            // A branch, or a block without a value, is over.
            _ => Passes(self.pop()),
        })
    }

    fn then(&mut self, rule: Rule, statement: Id) -> Progress {
        self.begin(Goal::Value, statement);
        Continues(rule, NOTHING)
    }

    fn spend(&mut self, site: Id) -> Result<()> {
        self.runtime.budget.spend().map_err(|error| self.runtime.placed(site, error))
    }

    /// EX12, once the arguments have their values.
    fn call(&mut self, executable: &Executable, site: Id, argument_count: usize) -> Result<Progress> {
        self.spend(site)?;
        let function = executable.checked.binding(site);
        if executable.checked.program.declaration(function).is_some_and(|callee| callee.body.is_some()) {
            self.enter(site, function)?;
            return Ok(Continues(Rule::Ex12Call, NOTHING));
        }
        let first_argument = (0..argument_count).fold(0, |_, _| self.pop());
        let result = self.runtime.call_library(site, first_argument)?;
        if result.is_none() {
            self.ending = Some(Ok(None));
        }
        Ok(Gives(Rule::Ex12Library, [first_argument, 0], result.unwrap_or(0)))
    }

    /// Builds a frame from the static link and the arguments.
    pub(super) fn enter(&mut self, site: Id, function: Id) -> Result<()> {
        let executable = self.runtime.executable.clone();
        let Executable { checked, layout, .. } = &*executable;
        self.runtime.reserve_frame(site, function, self.frames.len())?;
        let waiting = self.tasks.len().max(self.values.len());
        MEMORY.check(waiting.saturating_mul(TASK_BYTES)).map_err(|error| self.runtime.placed(site, error))?;

        let address = Region::Stack.address(self.runtime.memory.stack_top);
        self.runtime.memory.stack_top += layout.sizes[function];
        let static_link = checked.facts[function].owner.map_or(0, |outer| self.frame_of(outer).0);
        for &parameter in
            checked.program.declaration(function).iter().flat_map(|callee| callee.parameters.iter().rev())
        {
            self.runtime.open(parameter, address)?;
            let argument = self.pop();
            self.runtime.memory.set(address + layout.offsets[parameter] as i64, argument);
        }
        self.frames.push(Frame { function, address, static_link, tasks_below: self.tasks.len() });
        self.begin(Goal::Value, function);
        Ok(())
    }

    /// Follows static links to the frame of the running function or of one around it. Gives its
    /// index and the number of links.
    fn frame_of(&mut self, function: Id) -> (usize, i64) {
        let (mut index, mut links) = (self.frames.len().saturating_sub(1), 0);
        while let Some(frame) =
            self.frames.get(index).copied().filter(|frame| frame.function != function && index > 0)
        {
            (index, links) = (frame.static_link, links + 1);
        }
        // If the work is used up, the next task says so.
        let work = (links as u64 * TASK_WORK / 4).min(self.runtime.work.work_left());
        self.runtime.work.charge(work).ok();
        (index, links)
    }

    /// A2: the address, and how many static links lead to it.
    fn find_variable(&mut self, executable: &Executable, variable: Id) -> (i64, i64) {
        let Some(function) = executable.checked.facts[variable].owner else {
            return (executable.static_address(variable), 0);
        };
        let (index, links) = self.frame_of(function);
        (
            self.frames.get(index).copied().unwrap_or_default().address
                + executable.layout.offsets[variable] as i64,
            links,
        )
    }

    /// Whether the lvalue is part of a named variable, which it must then stay inside.
    fn is_in_variable(
        &mut self,
        executable: &Executable,
        node: Id,
        [start, address]: [i64; 2],
    ) -> Result<bool> {
        self.touched = address;
        let offset = address.wrapping_sub(start);
        match executable.checked.facts[node].variable {
            Some(variable) if offset as u64 >= executable.checked.size(variable) => {
                Err(self.runtime.outside_variable(node, offset))
            }
            variable => Ok(variable.is_some()),
        }
    }

    /// `M[a]`. An array, a record or void is located, but never read.
    fn read(
        &mut self,
        executable: &Executable,
        node: Id,
        place @ [origin, address]: [i64; 2],
    ) -> Result<i64> {
        if !executable.checked.is_scalar(node) {
            Ok(0)
        } else if self.is_in_variable(executable, node, place)? {
            Ok(self.runtime.memory.get(address))
        } else {
            self.runtime.load(node, address, origin)
        }
    }

    fn write(
        &mut self,
        executable: &Executable,
        node: Id,
        place @ [origin, address]: [i64; 2],
        value: i64,
    ) -> Result<()> {
        if self.is_in_variable(executable, node, place)? {
            self.runtime.memory.set(address, value);
            Ok(())
        } else {
            self.runtime.store(node, address, origin, value)
        }
    }
}
