//! Context-free grammars. A run is a shortest leftmost derivation; the reader may rewrite anywhere.

use std::collections::BTreeMap;
use std::rc::Rc;

use semlab_base::view::{Action, Block, Row, Table, Text, Tone};
use semlab_base::{Budget, Result, Span, words};

use super::earley::{Derivation, Plan};
use super::lines::{Line, mistake, once, symbols};
use super::walk::{MOST_MOVES, Taken, Walk};
use crate::persistent::List;

const SYMBOL_WORK: u64 = 60;
/// How much of a sentential form is shown on each side of its leftmost non-terminal.
const MOST_SYMBOLS: usize = 60;

pub struct Grammar {
    pub productions: Vec<Production>,
    /// The productions of each non-terminal.
    pub rewriting: BTreeMap<char, Vec<usize>>,
    pub input: Vec<char>,
}

pub struct Production {
    pub left: char,
    pub right: Vec<char>,
    span: Span,
}

#[derive(Clone)]
pub struct Deriving {
    grammar: Rc<Grammar>,
    derivation: Option<Rc<Derivation>>,
    /// The terminals before the leftmost non-terminal, last first, and how many match the input.
    done: List<char>,
    matching: usize,
    /// The rest of the sentential form, each non-terminal with its part of the derivation.
    rest: List<(char, Option<Plan>)>,
    used: Option<usize>,
}

impl Grammar {
    pub fn read(heading: Span, lines: &[Line]) -> Result<Self> {
        let (mut productions, mut input) = (Vec::new(), None);
        for line in lines {
            if line.words.first().is_some_and(|word| word.text == "input") {
                once(&mut input, symbols(&line.words[1..]), line, "input")?;
                continue;
            }
            let hint = "A production is like `S -> aSb`, or `S ->` for the empty word. The word to derive is `input aabb`.";
            let arrow = line.words.iter().position(|word| word.is_arrow());
            let arrow = arrow.ok_or_else(|| line.mistake("This line has no `->`.").hint(hint))?;
            let [left] = symbols(&line.words[..arrow])[..] else {
                return Err(line
                    .mistake("The left of `->` is one non-terminal, and a symbol is one character.")
                    .hint(hint));
            };
            productions.push(Production { left, right: symbols(&line.words[arrow + 1..]), span: line.span });
        }
        if productions.is_empty() {
            return Err(
                mistake(heading, "The grammar has no productions.").hint("Add a line such as `S -> aSb`.")
            );
        }
        let mut rewriting: BTreeMap<char, Vec<usize>> = BTreeMap::new();
        for (index, production) in productions.iter().enumerate() {
            rewriting.entry(production.left).or_default().push(index);
        }
        Ok(Self { productions, rewriting, input: input.unwrap_or_default().0 })
    }

    pub fn start_symbol(&self) -> char {
        self.productions[0].left
    }

    pub fn start(self, derivation: Option<Derivation>) -> Deriving {
        let mut rest = List::default();
        rest.push((self.start_symbol(), derivation.as_ref().map(|derivation| derivation.root)));
        Deriving {
            grammar: Rc::new(self),
            derivation: derivation.map(Rc::new),
            done: List::default(),
            matching: 0,
            rest,
            used: None,
        }
    }

    fn text(&self, production: usize) -> String {
        let Production { left, right, .. } = &self.productions[production];
        format!("{left} → {}", word(right))
    }
}

fn word(symbols: &[char]) -> String {
    if symbols.is_empty() {
        "ε".to_owned()
    } else {
        words::shortened(&symbols.iter().take(MOST_SYMBOLS + 1).collect::<String>(), MOST_SYMBOLS)
    }
}

impl Deriving {
    /// Each is the place of a non-terminal in `rest`, and a production for it.
    fn choices(&self) -> impl Iterator<Item = (usize, usize)> {
        let places = self.rest.iter().take(MOST_SYMBOLS).enumerate();
        let productions = |symbol| self.grammar.rewriting.get(symbol).into_iter().flatten();
        places
            .flat_map(move |(place, (symbol, _))| {
                productions(symbol).map(move |production| (place, *production))
            })
            .take(MOST_MOVES)
    }

    fn rewrite(&mut self, place: usize, production: usize, plans: &[Option<Plan>]) {
        let before: Vec<_> = (0..place).filter_map(|_| Some(self.rest.pop()?.item)).collect();
        self.rest.pop();
        for (index, symbol) in self.grammar.productions[production].right.iter().enumerate().rev() {
            self.rest.push((*symbol, plans.get(index).copied().flatten()));
        }
        before.into_iter().rev().for_each(|symbol| self.rest.push(symbol));
        while let Some(&(terminal, _)) =
            self.rest.top().filter(|(symbol, _)| !self.grammar.rewriting.contains_key(symbol))
        {
            self.matching += usize::from(
                self.matching == self.done.len() && self.grammar.input.get(self.matching) == Some(&terminal),
            );
            self.done.push(terminal);
            self.rest.pop();
        }
        self.used = Some(production);
    }
}

impl Walk for Deriving {
    fn fork(&self) -> Box<dyn Walk> {
        Box::new(self.clone())
    }

    fn outcome(&self) -> Option<Result<String>> {
        (self.derivation.is_none() || self.rest.is_empty()).then(|| Ok(self.derivation.is_some().to_string()))
    }

    fn follow(&mut self, budget: &mut Budget) -> Result<()> {
        if let (Some(derivation), Some((_, Some(plan)))) = (&self.derivation, self.rest.top()) {
            let (production, plans) = derivation.expand(&self.grammar, *plan);
            budget.charge(SYMBOL_WORK * (1 + plans.len() as u64))?;
            self.rewrite(0, production, &plans);
        }
        Ok(())
    }

    fn moves(&self) -> Vec<String> {
        let label = |(place, production)| match place {
            0 => self.grammar.text(production),
            _ => format!("{} at symbol {}", self.grammar.text(production), self.done.len() + place + 1),
        };
        self.choices().map(label).collect()
    }

    fn take(&mut self, index: usize) {
        let choice = self.choices().nth(index);
        if let Some((place, production)) = choice {
            self.rewrite(place, production, &[]);
        }
    }

    fn standing(&self) -> Option<(Tone, String)> {
        let (tone, sentence) = match self.rest.is_empty() {
            _ if self.matching < self.done.len() => (
                Tone::Bad,
                "The input does not start with these terminals, so this derivation cannot reach it.",
            ),
            true if self.matching == self.grammar.input.len() => {
                (Tone::Good, "This is the input, so the grammar derives it.")
            }
            true => (Tone::Bad, "No non-terminal is left, and this word is shorter than the input."),
            false => return None,
        };
        Some((tone, sentence.to_owned()))
    }

    fn last(&self) -> Option<Taken> {
        let sentence =
            format!("The leftmost non-terminal is rewritten by `{}`.", self.grammar.text(self.used?));
        Some(Taken { rule: "Rewrite", sentence, span: Some(self.grammar.productions[self.used?].span) })
    }

    fn configuration(&self) -> Text {
        let mut done: Vec<char> = self.done.iter().take(MOST_SYMBOLS).copied().collect();
        done.extend((self.done.len() > MOST_SYMBOLS).then_some('…'));
        let done = Text::code(done.into_iter().rev().collect::<String>());
        let mut rest = self.rest.iter().take(MOST_SYMBOLS + 2).map(|(symbol, _)| *symbol);
        match rest.next() {
            Some(next) => done
                .then(Text::code(next).tone(Tone::Focus))
                .then(Text::code(words::shortened(&rest.collect::<String>(), MOST_SYMBOLS))),
            None if self.done.is_empty() => Text::math("ε"),
            None => done,
        }
    }

    fn picture(&self, _choose: &dyn Fn(usize) -> Option<Action>) -> Vec<Block> {
        let row = |(index, production): (usize, &Production)| {
            let tone = if self.used == Some(index) { Tone::Focus } else { Tone::Plain };
            Row::new([Text::code(self.grammar.text(index))]).at(production.span).tone(tone)
        };
        let rows = self.grammar.productions.iter().enumerate().take(MOST_MOVES).map(row);
        let input = Text::prose("The input is ").then(Text::code(word(&self.grammar.input)));
        vec![Block::paragraph(input), Block::Table(Table::new("Productions", &["Productions"], rows))]
    }
}
