//! A program that `polymorphic` accepts meets no type or unit fault when it runs.
//!
//! Programs are built to have a type, except that now and then a part is given a wrong one, and
//! that `same`, `pick` and `empty` are used at every type even where they are assigned. So many are
//! accepted, and the rest are the near misses that an unsound rule would let through.

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};
use semlab_base::ErrorKind;

use crate::answer;

const PROGRAMS: usize = 1_200;
const MODES: [&str; 5] = ["value", "reference", "name", "need", "value-result"];

#[derive(Clone, PartialEq)]
enum Type {
    /// With the exponent of `meter`.
    Int(i32),
    Bool,
    List(Box<Type>),
    Function(Box<Type>, Box<Type>),
}

struct Generator {
    random: TestRng,
    /// The type of `x0`, `x1` and so on.
    scope: Vec<Type>,
}

impl Generator {
    fn below(&mut self, bound: usize) -> usize {
        self.random.random_range(0..bound as u32) as usize
    }

    fn any_type(&mut self) -> Type {
        match self.below(8) {
            0 | 1 => Type::Bool,
            2 => Type::List(self.any_type().into()),
            3 => Type::Function(self.any_type().into(), Type::Int(0).into()),
            _ => Type::Int(self.below(2) as i32),
        }
    }

    fn program(&mut self) -> String {
        let ty = self.any_type();
        let (binder, attack, body) =
            (["let", "letrec"][self.below(2)], self.attack(), self.expression(&ty, 3));
        format!(
            "{binder} same = proc(x) x, pick = proc(a, b) if a == b then a else b, square = proc(x) x * x, \
             empty = emptylist in let rest = proc() {body} in {{{attack} ; rest()}}"
        )
    }

    /// Something that narrows a general name. It is typed after the name's uses, but runs before them.
    fn attack(&mut self) -> String {
        let mode = self.mode();
        match self.below(12) {
            0 => "set same = proc(n) n + 1".to_owned(),
            1 => "(proc() set square = proc(n) n * n + 0)()".to_owned(),
            2 | 3 => format!("(proc({mode} f) set f = proc(b) not b)(same)"),
            4 => format!("(proc({mode} l) set l = list(proc() 0))(empty)"),
            _ => "0".to_owned(),
        }
    }

    fn mode(&mut self) -> &'static str {
        ["", "", "", "reference", "value-result", "name", "need"][self.below(7)]
    }

    fn expression(&mut self, ty: &Type, depth: usize) -> String {
        let ty = &if self.below(40) == 0 { self.any_type() } else { ty.clone() };
        let Some(depth) = depth.checked_sub(1) else {
            return self.name(ty).unwrap_or_else(|| self.literal(ty, 0));
        };
        let other = self.any_type();
        let text = match self.below(12) {
            0 => {
                let test = self.expression(&Type::Bool, depth);
                format!("if {test} then {} else {}", self.expression(ty, depth), self.expression(ty, depth))
            }
            1 | 2 => {
                let value = self.expression(&other, depth);
                format!("let x{} = {value} in {}", self.scope.len(), self.within(&other, ty, depth))
            }
            3 => {
                let callee = self.expression(&Type::Function(other.clone().into(), ty.clone().into()), depth);
                format!("({callee})({})", self.expression(&other, depth / 2))
            }
            4 | 5 if !self.scope.is_empty() => {
                let index = self.below(self.scope.len());
                let value = self.expression(&self.scope[index].clone(), depth);
                format!("{{set x{index} = {value} ; {}}}", self.expression(ty, depth))
            }
            6 => {
                let (test, thrown) = (self.expression(&Type::Bool, 0), self.expression(&Type::Int(0), 0));
                let (body, handler) = (self.expression(ty, depth), self.within(&Type::Int(0), ty, depth));
                format!(
                    "try (if {test} then throw {thrown} else {body}) catch proc(x{}) {handler}",
                    self.scope.len()
                )
            }
            7 => format!("same({})", self.expression(ty, depth)),
            8 => format!("if null?(empty) then {} else car(empty)", self.expression(ty, depth)),
            _ => self.operation(ty, depth),
        };
        format!("({text})")
    }

    fn operation(&mut self, ty: &Type, depth: usize) -> String {
        let unit = self.below(2) as i32;
        let (left, operator, right) = match (ty, self.below(5)) {
            (Type::Int(_) | Type::Bool, 0) => {
                return format!("pick({}, {})", self.expression(ty, depth), self.expression(ty, depth));
            }
            (Type::Int(wanted), 1) => {
                let root = self.expression(&Type::Int(unit), depth);
                return format!("square({root}) * {}", self.expression(&Type::Int(wanted - 2 * unit), 0));
            }
            (Type::Int(wanted), 2) => (Type::Int(wanted + unit), "/", Type::Int(unit)),
            (Type::Int(_), _) => (ty.clone(), "+", ty.clone()),
            (Type::Bool, 1) => (Type::Bool, "and", Type::Bool),
            (Type::Bool, 2) => {
                let compared = self.any_type();
                (compared.clone(), "==", compared)
            }
            (Type::Bool, _) => (Type::Int(unit), "<", Type::Int(unit)),
            _ => return self.literal(ty, depth),
        };
        format!("{} {operator} {}", self.expression(&left, depth), self.expression(&right, depth))
    }

    fn literal(&mut self, ty: &Type, depth: usize) -> String {
        match ty {
            Type::Int(0) => self.below(3).to_string(),
            Type::Int(exponent) => format!("({} : meter ^ {exponent})", self.below(3)),
            Type::Bool => (self.below(2) == 0).to_string(),
            Type::List(item) => format!("cons({}, empty)", self.expression(item, depth)),
            Type::Function(parameter, result) => {
                format!(
                    "(proc({} x{}) {})",
                    self.mode(),
                    self.scope.len(),
                    self.within(parameter, result, depth)
                )
            }
        }
    }

    fn name(&mut self, ty: &Type) -> Option<String> {
        self.scope.iter().rposition(|bound| bound == ty).map(|index| format!("x{index}"))
    }

    /// An expression in which one more name, of type `bound`, is in scope.
    fn within(&mut self, bound: &Type, ty: &Type, depth: usize) -> String {
        self.scope.push(bound.clone());
        let text = self.expression(ty, depth);
        self.scope.pop();
        text
    }
}

#[test]
fn accepted_programs_meet_no_type_or_unit_fault() {
    let mut generator =
        Generator { random: TestRng::from_seed(RngAlgorithm::ChaCha, &[7; 32]), scope: Vec::new() };
    let (mut finished, mut caught) = (Vec::new(), 0);
    for index in 0..PROGRAMS {
        let (program, options) = (generator.program(), format!("passing={}", MODES[index % MODES.len()]));
        let verdict = answer("infer", &program, &options).error.map(|error| error.kind);
        let fault = answer("run", &program, &options).error;
        let ill_typed =
            fault.as_ref().is_some_and(|fault| matches!(fault.kind, ErrorKind::Type | ErrorKind::Unit));
        match verdict {
            None => assert!(!ill_typed, "{options}: {program}\n{fault:?}"),
            Some(kind) => assert!(matches!(kind, ErrorKind::Type | ErrorKind::Unit), "{program}"),
        }
        caught += usize::from(ill_typed);
        finished.extend((verdict.is_none() && fault.is_none()).then_some(program));
    }
    println!(
        "{} of {PROGRAMS} are accepted and give a value; {caught} are rejected and meet a fault",
        finished.len()
    );
    assert!(finished.len() >= PROGRAMS * 2 / 5 && caught >= PROGRAMS / 10, "{} and {caught}", finished.len());
    for feature in ["set x", "reference", "value-result", "throw", "meter", "same(", "square("] {
        let share = finished.iter().filter(|program| program.contains(feature)).count();
        assert!(share >= PROGRAMS / 25, "only {share} accepted programs have `{feature}`");
    }
}
