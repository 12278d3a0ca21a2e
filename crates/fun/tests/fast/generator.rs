//! Programs of every form but `spawn`, made from a list of choices so that they shrink well.
//!
//! A name's spelling fixes its type and all names are bound at the top, so that most programs run far
//! in every mode while shadowing all the time. Now and then a part has the wrong type on purpose.

use proptest::collection::vec;
use proptest::prelude::*;

pub fn programs() -> impl Strategy<Value = String> {
    vec(any::<u16>(), 40..400)
        .prop_map(|choices| Generator { choices: choices.into_iter(), flavour: 0 }.program())
}

#[derive(Clone, Copy, PartialEq)]
enum Type {
    Integer,
    Bool,
    List,
    /// From so many integers to an integer.
    Procedure(usize),
}

const TYPES: [Type; 9] = [
    Type::Integer,
    Type::Integer,
    Type::Integer,
    Type::Procedure(1),
    Type::Procedure(1),
    Type::Procedure(2),
    Type::Procedure(0),
    Type::Bool,
    Type::List,
];

/// Around the edges of instructions' literals, small integers and machine words.
const EDGES: [&str; 8] = [
    "2147483647",
    "2147483648",
    "1073741824",
    "3037000500",
    "4611686018427387903",
    "4611686018427387904",
    "9223372036854775807",
    "18446744073709551616",
];

// Each program has only some of the features, because the compiler treats programs without them better.
const WRITTEN_MODES: usize = 1;
const ASSIGNMENT: usize = 2;
const UNITS: usize = 4;
const MISTAKES: usize = 8;

struct Generator {
    choices: std::vec::IntoIter<u16>,
    flavour: usize,
}

impl Generator {
    fn below(&mut self, count: usize) -> usize {
        usize::from(self.choices.next().unwrap_or(0)) % count
    }

    fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())]
    }

    fn sometimes(&mut self, feature: usize, one_in: usize) -> bool {
        self.flavour & feature != 0 && self.below(one_in) == one_in - 1
    }

    fn program(&mut self) -> String {
        self.flavour = self.below(16);
        let [f, k, g, h] = [1, 1, 2, 0].map(|arity| self.procedure(arity, 2));
        let body = self.expression(Type::Integer, 5);
        let body = if self.below(2) == 1 { body } else { format!("try {body} catch proc(e) list(e)") };
        format!(
            "let x = 1, y = 2, z = 3, b = true, l = list(4, 5, 6),
                 f = proc(x) x + 1, k = proc(y) y, g = proc(x, y) x - y, h = proc() 7
             in {} f = {f}, k = {k}, g = {g}, h = {h} in list({body}, x, y, z, b, l)",
            self.pick(&["let", "let", "letrec"])
        )
    }

    fn name(&mut self, ty: Type) -> &'static str {
        if self.sometimes(MISTAKES, 60) {
            return "w";
        }
        self.pick(match ty {
            Type::Integer => &["x", "y", "z"],
            Type::Bool => &["b"],
            Type::List => &["l"],
            Type::Procedure(0) => &["h"],
            Type::Procedure(1) => &["f", "k"],
            Type::Procedure(_) => &["g"],
        })
    }

    fn expression(&mut self, mut ty: Type, depth: usize) -> String {
        if self.sometimes(MISTAKES, 40) {
            ty = self.pick(&TYPES);
        }
        match if depth == 0 { self.below(3) } else { self.below(16) } {
            0 | 2 => self.name(ty).to_owned(),
            1 => self.literal(ty),
            3..=7 => format!("({})", self.control(ty, depth - 1)),
            _ => format!("({})", self.typed_form(ty, depth - 1)),
        }
    }

    fn literal(&mut self, ty: Type) -> String {
        match ty {
            Type::Integer if self.sometimes(UNITS, 4) => {
                let units = ["meter", "foot", "meter", "second", "celsius", "fahrenheit", "noUnit"];
                format!("({} : {})", self.below(40), self.pick(&units))
            }
            Type::Integer if self.below(8) == 7 => self.pick(&EDGES).to_owned(),
            Type::Integer => self.below(9).to_string(),
            Type::Bool => self.pick(&["true", "false"]).to_owned(),
            Type::List => self.pick(&["emptylist", "list(8, 9)"]).to_owned(),
            Type::Procedure(arity) => format!("({})", self.procedure(arity, 0)),
        }
    }

    fn control(&mut self, ty: Type, depth: usize) -> String {
        match self.below(12) {
            0..=2 => {
                let (first, second) = (self.statement(depth), self.statement(depth));
                format!("{{{first} ; {second} ; {}}}", self.expression(ty, depth))
            }
            3 | 4 => {
                let [test, then, otherwise] = [Type::Bool, ty, ty].map(|ty| self.expression(ty, depth));
                format!("if {test} then {then} else {otherwise}")
            }
            5..=8 => {
                let keyword = self.pick(&["let", "let", "let", "let", "let*", "letrec"]);
                let bindings: Vec<String> = (0..=self.below(2)).map(|_| self.binding(depth)).collect();
                format!("{keyword} {} in {}", bindings.join(", "), self.expression(ty, depth))
            }
            9 | 10 => {
                let handler = match ty {
                    Type::Integer => self.expression(Type::Procedure(1), depth),
                    _ => format!("proc(z) {}", self.expression(ty, depth)),
                };
                format!("try {} catch {handler}", self.expression(ty, depth))
            }
            _ => {
                let [test, thrown, otherwise] =
                    [Type::Bool, Type::Integer, ty].map(|ty| self.expression(ty, depth));
                format!("if {test} then throw {thrown} else {otherwise}")
            }
        }
    }

    fn binding(&mut self, depth: usize) -> String {
        let ty = self.pick(&TYPES);
        format!("{} = {}", self.name(ty), self.expression(ty, depth))
    }

    fn statement(&mut self, depth: usize) -> String {
        let smaller = depth.saturating_sub(1);
        match self.below(10) {
            0..=4 if self.flavour & ASSIGNMENT != 0 => format!("set {}", self.binding(depth)),
            5 => format!("for {} := 1 to 3 do {}", self.pick(&["i", "i", "z"]), self.statement(smaller)),
            6 if depth > 1 => {
                format!(
                    "while ({} and x < 2) {{{}}}",
                    self.expression(Type::Bool, 1),
                    self.statement(smaller)
                )
            }
            7 if self.sometimes(MISTAKES, 3) => {
                self.pick(&["car(l, l)", "cons()", "acquire x", "l == x", "b != x"]).to_owned()
            }
            7 => {
                format!("{} lock({})", self.pick(&["acquire", "release"]), self.expression(Type::Integer, 0))
            }
            _ => self.expression(Type::Integer, depth),
        }
    }

    fn typed_form(&mut self, ty: Type, depth: usize) -> String {
        use Type::{Bool, Integer, List, Procedure};
        let (template, parts): (&str, &[Type]) = match (ty, self.below(12)) {
            (Procedure(arity), _) => return self.procedure(arity, depth),
            (Integer, 0..=3) => (self.pick(&["@ + @", "@ - @", "@ * @", "@ / @"]), &[Integer, Integer]),
            (Integer, 4..=6) => ("@(@)", &[Procedure(1), Integer]),
            (Integer, 7 | 8) => ("@(@, @)", &[Procedure(2), Integer, Integer]),
            (Integer, 9) => ("@()", &[Procedure(0)]),
            (Integer, 10) if self.flavour & ASSIGNMENT != 0 => return format!("set {}", self.binding(depth)),
            (Integer, 10) => ("car(@)", &[List]),
            (Integer, _) => (self.pick(&["-@", "@ - 1", "@ / 4", "3 * @", "@ / (x - 1)"]), &[Integer]),
            (Bool, 0..=4) => {
                (self.pick(&["@ < @", "@ <= @", "@ > @", "@ >= @", "@ == @", "@ != @"]), &[Integer, Integer])
            }
            (Bool, 5 | 6) => (self.pick(&["zero?(@)", "even?(@)", "number?(@)"]), &[Integer]),
            (Bool, 7 | 8) => ("not @", &[Bool]),
            (Bool, 9) => (self.pick(&["null?(@)", "number?(@)"]), &[List]),
            (Bool, _) => (self.pick(&["@ and @", "@ or @", "@ equals @", "@ != @"]), &[Bool, Bool]),
            (List, 0..=5) => ("cons(@, @)", &[Integer, List]),
            (List, 6..=8) => ("cdr(@)", &[List]),
            (List, _) => ("list(@, lock(@), @)", &[Integer, Integer, List]),
        };
        parts
            .iter()
            .fold(template.to_owned(), |text, &part| text.replacen('@', &self.expression(part, depth), 1))
    }

    fn procedure(&mut self, arity: usize, depth: usize) -> String {
        let parameters: Vec<String> = (0..arity).map(|_| self.parameter()).collect();
        format!("proc({}) {}", parameters.join(", "), self.expression(Type::Integer, depth))
    }

    fn parameter(&mut self) -> String {
        let modes = ["value", "reference", "name", "need", "reference", "name", "need", "value-result"];
        let mode = if self.sometimes(WRITTEN_MODES, 3) { self.pick(&modes) } else { "" };
        format!("{mode} {}", self.name(Type::Integer))
    }
}
