//! Writes programs from a list of random numbers, so that a shorter list is a smaller program.

pub struct Writer {
    choices: std::vec::IntoIter<u8>,
    /// Whether to keep to the language L.
    only_l: bool,
    /// The names in scope, innermost last.
    scope: Vec<(String, Kind)>,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Number,
    Variable,
    Truth,
    Function,
    Procedure,
    Class,
}

pub const STORE: &str = "store=x = 3, y = 1";

impl Writer {
    pub fn program(choices: Vec<u8>, only_l: bool) -> String {
        let scope = ["x", "y"].map(|name| (name.to_owned(), Kind::Variable)).into();
        let mut writer = Self { choices: choices.into_iter(), only_l, scope };
        match writer.pick(4) {
            0 => writer.number(4),
            1 => writer.truth(4),
            _ => writer.command(4),
        }
    }

    fn pick(&mut self, options: usize) -> usize {
        usize::from(self.choices.next().unwrap_or(0)) % options
    }

    /// One of the first `in_l` forms, or of all `forms`; form 0 once `depth` is used up.
    fn form(&mut self, depth: u32, in_l: usize, forms: usize) -> usize {
        if depth == 0 { 0 } else { self.pick(if self.only_l { in_l } else { forms }) }
    }

    /// A name of this kind, though a later one may hide it, and now and then one of any kind.
    fn name(&mut self, kind: Kind) -> Option<String> {
        let slip = !self.only_l && self.pick(40) == 39;
        let fitting: Vec<String> = self
            .scope
            .iter()
            .rev()
            .filter(|entry| slip || entry.1 == kind)
            .map(|entry| entry.0.clone())
            .collect();
        fitting.get(self.pick(fitting.len().max(1))).cloned()
    }

    fn declare(&mut self, kind: Kind) -> String {
        let name = format!("{}{}", ["n", "v", "b", "f", "p", "C"][kind as usize], self.pick(3));
        self.scope.push((name.clone(), kind));
        name
    }

    fn scoped(&mut self, write: impl FnOnce(&mut Self) -> String) -> String {
        let outside = self.scope.len();
        let text = write(self);
        self.scope.truncate(outside);
        text
    }

    fn variable(&mut self) -> String {
        self.name(Kind::Variable).unwrap_or_default()
    }

    fn number(&mut self, depth: u32) -> String {
        let inner = depth.saturating_sub(1);
        match self.form(depth, 4, 11) {
            0 => match self.pick(3) {
                0 => self.pick(4).to_string(),
                1 => self.variable(),
                _ => self.name(Kind::Number).unwrap_or("2".to_owned()),
            },
            sign @ 1..=3 => {
                format!("({} {} {})", self.number(inner), ["+", "*", "-"][sign - 1], self.number(inner))
            }
            4 => {
                format!("(if {} then {} else {})", self.truth(inner), self.number(inner), self.number(inner))
            }
            5 | 6 => self
                .scoped(|writer| format!("(let {} in {})", writer.declaration(inner), writer.number(inner))),
            7 => format!("begin {} result {} end", self.command(inner), self.number(inner)),
            8 => self.call(Kind::Class, inner).map_or("1".to_owned(), |instance| format!("{instance}.size")),
            _ => self.call(Kind::Function, inner).unwrap_or("1".to_owned()),
        }
    }

    fn call(&mut self, kind: Kind, depth: u32) -> Option<String> {
        let callee = self.name(kind)?;
        Some(format!("{callee}({})", if self.pick(3) < 2 { self.variable() } else { self.number(depth) }))
    }

    fn truth(&mut self, depth: u32) -> String {
        let inner = depth.saturating_sub(1);
        match self.form(depth, 4, 6) {
            0 => ["ff", "tt"][self.pick(2)].to_owned(),
            1 => format!("({} = {})", self.number(inner), self.number(inner)),
            2 => format!("({} or {})", self.truth(inner), self.truth(inner)),
            3 => format!("(~{})", self.truth(inner)),
            4 => format!("({} < {})", self.number(inner), self.number(inner)),
            _ => self.name(Kind::Truth).unwrap_or("tt".to_owned()),
        }
    }

    fn command(&mut self, depth: u32) -> String {
        let inner = depth.saturating_sub(1);
        match self.form(depth, 6, 11) {
            0 | 1 => format!("{} := {}", self.variable(), self.number(inner)),
            2 => format!("({}; {})", self.command(inner), self.command(inner)),
            3 => {
                format!("if {} then {} else {}", self.truth(inner), self.command(inner), self.command(inner))
            }
            4 => format!("while ~(x = 0) do (x := x - 1; {})", self.command(inner)),
            5 => "nil".to_owned(),
            6..=8 => {
                self.scoped(|writer| format!("({}; {})", writer.declaration(depth), writer.command(inner)))
            }
            _ => self.call(Kind::Procedure, inner).unwrap_or("nil".to_owned()),
        }
    }

    fn declaration(&mut self, depth: u32) -> String {
        let inner = depth.saturating_sub(1);
        match self.form(depth, 0, 12) {
            0 => format!("{1} = {0}", self.number(inner), self.declare(Kind::Number)),
            1 => format!("var {1} = {0}", self.number(inner), self.declare(Kind::Variable)),
            2 => format!("{1} = {0}", self.truth(inner), self.declare(Kind::Truth)),
            3 => format!("{1} == {0}", self.variable(), self.declare(Kind::Variable)),
            4 | 5 => self.abstraction(Kind::Function, inner),
            6 => self.abstraction(Kind::Procedure, inner),
            7 => self.abstraction(Kind::Class, inner),
            8 | 9 => format!("({}; {})", self.declaration(inner), self.declaration(inner)),
            10 => format!("({} initial {} end)", self.declaration(inner), self.command(inner)),
            _ => {
                let outside = self.scope.len();
                let hidden = self.declaration(inner);
                let private = outside..self.scope.len();
                let text = format!("({hidden} in {})", self.declaration(inner));
                self.scope.drain(private);
                text
            }
        }
    }

    fn abstraction(&mut self, kind: Kind, depth: u32) -> String {
        let recursive = (self.pick(2) == 1).then(|| self.declare(kind));
        let rest = self.scoped(|writer| {
            let (mode, denotes) = [
                ("", Kind::Number),
                ("", Kind::Number),
                ("var ", Kind::Variable),
                ("ref ", Kind::Variable),
                ("need ", Kind::Number),
            ][writer.pick(5)];
            let formal = format!("({mode}{})", writer.declare(denotes));
            match kind {
                Kind::Function => format!("{formal} = {}", writer.number(depth)),
                Kind::Procedure => format!("{formal} {}", writer.command(depth)),
                _ => format!("{formal} : size : int; size = {}", writer.number(depth)),
            }
        });
        let start = if recursive.is_some() { "rec " } else { "" };
        let keyword = ["function", "procedure", "class"][kind as usize - Kind::Function as usize];
        format!("({start}{keyword} {}{rest})", recursive.unwrap_or_else(|| self.declare(kind)))
    }
}
