//! The variables of a run.
//!
//! Functions are not values, so variables come and go as a stack, and a function's surrounding
//! blocks are always their latest activations. Both scopings are then one lookup: the newest cell
//! of this *declaration* (static), or the newest cell of this *name* (dynamic).

use semlab_base::SharedVec;

use crate::ast::{Program, Use, VariableId};
use crate::number::Number;

type CellIndex = Option<u32>;

#[derive(Clone)]
pub struct Cell {
    pub value: Number,
    pub variable: VariableId,
    /// Its `var` has been reached.
    pub declared: bool,
    earlier_of_variable: CellIndex,
    earlier_of_name: CellIndex,
}

#[derive(Clone)]
pub struct Store {
    pub dynamic: bool,
    pub cells: SharedVec<Cell>,
    newest_of_variable: Vec<CellIndex>,
    newest_of_name: Vec<CellIndex>,
}

impl Store {
    pub fn new(program: &Program, dynamic: bool) -> Self {
        Self {
            dynamic,
            cells: SharedVec::default(),
            newest_of_variable: vec![None; program.variables.len()],
            newest_of_name: vec![None; program.symbols.len()],
        }
    }

    pub fn find(&self, used: Use) -> Option<usize> {
        let newest = if self.dynamic {
            self.newest_of_name[used.name.symbol]
        } else {
            self.newest_of_variable[used.variable?.0 as usize]
        };
        newest.map(|index| index as usize)
    }

    pub fn allocate(&mut self, variable: VariableId, value: Number) {
        let earlier_of_variable =
            self.newest_of_variable[variable.0 as usize].replace(self.cells.len() as u32);
        self.cells.push(Cell {
            value,
            variable,
            declared: false,
            earlier_of_variable,
            earlier_of_name: None,
        });
    }

    /// From now on the variable's name means its newest cell.
    pub fn declare(&mut self, program: &Program, variable: VariableId) {
        if let Some(index) = self.newest_of_variable[variable.0 as usize] {
            let cell = &mut self.cells[index as usize];
            cell.earlier_of_name = self.newest_of_name[program[variable].symbol].replace(index);
            cell.declared = true;
        }
    }

    pub fn release(&mut self, program: &Program, count: usize) {
        for cell in std::iter::from_fn(|| self.cells.pop()).take(count) {
            self.newest_of_variable[cell.variable.0 as usize] = cell.earlier_of_variable;
            if cell.declared {
                self.newest_of_name[program[cell.variable].symbol] = cell.earlier_of_name;
            }
        }
    }
}
