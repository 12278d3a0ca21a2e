//! The static semantics. The checker goes on after a fault, because the free names and the
//! hovers of a faulty program are still wanted.

mod declarations;
mod phrases;

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use rustc_hash::FxHashMap;
use semlab_base::limits::Limit;
use semlab_base::{Diagnostic, ErrorKind, Result, Span, Stk, on_heap, words};

use crate::ast::{Name, NodeId, Program, Sort, Symbol};
use crate::constant::Constant;
use crate::settings::Settings;
use crate::types::{Type, TypeId, Types};

const MOST_FAULTS: usize = 20;
/// A declaration's note keeps this many of its exports.
const NOTED_EXPORTS: usize = 4;
const BINDINGS: Limit =
    Limit::new("bindings", 5_000_000, "Checking would bring names into scope more than", "times");

pub struct Checked {
    pub types: Types,
    pub ty: TypeId,
    pub faults: Vec<Diagnostic>,
    /// By node.
    notes: Vec<Note>,
    /// Every use of a name, attributes aside.
    uses: Vec<Use>,
    /// Every name written that has a meaning, in the order of the text.
    pub mentions: Vec<Mention>,
    /// What each `rec` exports.
    pub recursive_names: FxHashMap<NodeId, Vec<Name>>,
    /// Free names that are assigned but not in the initial store.
    pub implicit_globals: BTreeSet<Symbol>,
    /// The names in scope at the cursor, innermost first.
    pub visible: Vec<(Symbol, TypeId)>,
}

#[derive(Clone, Default)]
pub struct Note {
    pub ty: Option<TypeId>,
    /// The first few exports of a declaration, and how many there are.
    pub exports: (Vec<(Symbol, TypeId)>, usize),
    pub faulty: bool,
    uses: Range<usize>,
    /// The phrase's own scopes have this stamp or a later one.
    first_stamp: u32,
    free_names: OnceCell<Box<[Symbol]>>,
}

struct Use {
    symbol: Symbol,
    /// Of the scope that binds it; 0 for a free name of the program.
    stamp: u32,
}

pub struct Mention {
    pub name: Name,
    pub ty: TypeId,
    pub declared: Option<Span>,
    /// It declares a name whose type is not written.
    pub inferred: bool,
}

#[derive(Clone, Copy)]
struct Entry {
    ty: TypeId,
    declared: Option<Span>,
    stamp: u32,
}

type Exports = BTreeMap<Symbol, (TypeId, Span)>;

struct Checker<'p> {
    program: &'p Program,
    settings: Settings,
    found: Checked,
    /// By symbol, innermost last.
    scopes: Vec<Vec<Entry>>,
    /// The symbols in `scopes`, in the order they came.
    trail: Vec<Symbol>,
    stamp: u32,
    bindings: usize,
    /// The phrase being checked.
    current: NodeId,
    /// The names of the declarations being checked, innermost last.
    declaring: Vec<Symbol>,
    cursor: Option<u32>,
}

pub fn check(
    program: &Program,
    settings: Settings,
    store: &BTreeMap<String, Constant>,
    cursor: Option<u32>,
) -> Result<Checked> {
    let listed =
        store.iter().filter_map(|(name, value)| Some((program.names.get_index_of(name)? as u32, value.ty())));
    let mut globals: Vec<(Symbol, TypeId)> = listed.collect();
    let first = Checker::run(program, settings, &globals, cursor)?;
    if first.implicit_globals.is_empty() {
        return Ok(first);
    }
    // A global may be read earlier in the text than the assignment that makes it one.
    globals.extend(first.implicit_globals.iter().map(|symbol| (*symbol, TypeId::INT)));
    Ok(Checked {
        implicit_globals: first.implicit_globals,
        ..Checker::run(program, settings, &globals, cursor)?
    })
}

impl Checked {
    pub fn note(&self, node: NodeId) -> &Note {
        &self.notes[node.0 as usize]
    }

    fn free_uses(&self, node: NodeId) -> impl Iterator<Item = Symbol> {
        let note = self.note(node);
        self.uses[note.uses.clone()]
            .iter()
            .filter(|used| used.stamp < note.first_stamp)
            .map(|used| used.symbol)
    }

    pub fn free_names(&self, node: NodeId) -> &[Symbol] {
        let distinct = || self.free_uses(node).collect::<BTreeSet<_>>().into_iter().collect();
        self.note(node).free_names.get_or_init(distinct)
    }

    /// Stops at the first free name, so that nested actuals are not each read whole.
    pub fn is_closed(&self, node: NodeId) -> bool {
        self.note(node).free_names.get().is_some_and(|names| names.is_empty())
            || (self.free_uses(node).next().is_none() && self.free_names(node).is_empty())
    }

    /// The name written at this offset.
    pub fn mention(&self, offset: u32) -> Option<&Mention> {
        let after = self.mentions.partition_point(|mention| mention.name.span.start <= offset);
        self.mentions[..after].last().filter(|mention| mention.name.span.touches(offset))
    }

    pub fn first_fault(&self) -> Result<()> {
        self.faults.first().cloned().map_or(Ok(()), Err)
    }
}

impl<'p> Checker<'p> {
    fn run(
        program: &'p Program,
        settings: Settings,
        globals: &[(Symbol, TypeId)],
        cursor: Option<u32>,
    ) -> Result<Checked> {
        let found = Checked {
            types: program.types.clone(),
            ty: TypeId::UNKNOWN,
            faults: Vec::new(),
            notes: vec![Note::default(); program.nodes.len()],
            uses: Vec::new(),
            mentions: Vec::new(),
            recursive_names: FxHashMap::default(),
            implicit_globals: BTreeSet::new(),
            visible: Vec::new(),
        };
        let mut checker = Self {
            program,
            settings,
            found,
            scopes: vec![Vec::new(); program.names.len()],
            trail: Vec::new(),
            stamp: 1,
            bindings: 0,
            current: program.root,
            declaring: Vec::new(),
            cursor,
        };
        for &(symbol, base) in globals {
            let ty = checker.intern(Type::Loc(base));
            checker.scopes[symbol as usize].push(Entry { ty, declared: None, stamp: 0 });
            checker.trail.push(symbol);
        }
        checker.found.ty = on_heap(async |stk| checker.body(stk, program.root).await);
        BINDINGS.check(checker.bindings)?;
        checker.found.mentions.sort_unstable_by_key(|mention| mention.name.span.start);
        Ok(checker.found)
    }

    /// The type of a phrase of any sort.
    async fn body(&mut self, stk: &mut Stk, node: NodeId) -> TypeId {
        if self.program[node].sort() != Sort::Declaration {
            return self.phrase(stk, node).await;
        }
        let exports = self.declaration(stk, node).await;
        self.environment_type(&exports)
    }

    /// An expression or a command.
    async fn phrase(&mut self, stk: &mut Stk, node: NodeId) -> TypeId {
        let Some(outer) = self.begin(node) else { return TypeId::UNKNOWN };
        let ty = stk.run(|stk| self.phrase_rule(stk, node)).await;
        self.end(outer).ty = Some(ty);
        ty
    }

    async fn declaration(&mut self, stk: &mut Stk, node: NodeId) -> Exports {
        let Some(outer) = self.begin(node) else { return Exports::new() };
        let exports = stk.run(|stk| self.declaration_rule(stk, node)).await;
        let noted = exports.iter().take(NOTED_EXPORTS).map(|(symbol, (ty, _))| (*symbol, *ty));
        self.end(outer).exports = (noted.collect(), exports.len());
        exports
    }

    /// Gives the phrase around `node`, or `None` once checking has passed its limit.
    fn begin(&mut self, node: NodeId) -> Option<NodeId> {
        BINDINGS.check(self.bindings).ok()?;
        let note = &mut self.found.notes[node.0 as usize];
        note.uses.start = self.found.uses.len();
        note.first_stamp = self.stamp;
        Some(std::mem::replace(&mut self.current, node))
    }

    fn end(&mut self, outer: NodeId) -> &mut Note {
        let node = std::mem::replace(&mut self.current, outer);
        // The first phrase around the cursor to end is the innermost.
        if self.cursor.take_if(|cursor| self.program.span(node).touches(*cursor) || node == outer).is_some() {
            let mut seen = BTreeSet::new();
            let symbols = self.trail.iter().rev().filter(|symbol| seen.insert(**symbol));
            self.found.visible =
                symbols.filter_map(|&symbol| Some((symbol, self.entry(symbol)?.ty))).collect();
        }
        let note = &mut self.found.notes[node.0 as usize];
        note.uses.end = self.found.uses.len();
        note
    }

    /// Opens a scope, to be closed with what this returns.
    fn open(&mut self, exports: &Exports) -> usize {
        let mark = self.trail.len();
        for (&symbol, &(ty, span)) in exports {
            self.scopes[symbol as usize].push(Entry { ty, declared: Some(span), stamp: self.stamp });
            self.trail.push(symbol);
        }
        self.stamp += 1;
        self.bindings += exports.len();
        mark
    }

    fn close(&mut self, mark: usize) {
        for symbol in self.trail.drain(mark..) {
            self.scopes[symbol as usize].pop();
        }
    }

    fn entry(&self, symbol: Symbol) -> Option<Entry> {
        self.scopes[symbol as usize].last().copied()
    }

    fn look_up(&mut self, name: Name) -> TypeId {
        let entry = self.entry(name.symbol);
        self.found.uses.push(Use { symbol: name.symbol, stamp: entry.map_or(0, |entry| entry.stamp) });
        let Some(Entry { ty, declared, .. }) = entry else { return self.unbound(name) };
        self.found.mentions.push(Mention { name, ty, declared, inferred: false });
        ty
    }

    fn unbound(&mut self, name: Name) -> TypeId {
        self.fault(|checker| {
            let text = checker.program.name(name.symbol);
            let known = checker.trail.iter().map(|symbol| checker.program.name(*symbol));
            let hint = if checker.declaring.contains(&name.symbol) {
                format!("A declaration does not see its own name. Put `rec` before that of `{text}`.")
            } else if let Some(near) = words::near_miss(text, known) {
                format!("Did you mean `{near}`?")
            } else {
                format!("Declare it first, or list it in the initial store, as in `{text} = 0`.")
            };
            Diagnostic::new(ErrorKind::Name, name.span, format!("`{text}` is not declared here.")).hint(hint)
        })
    }

    /// Reports a fault of the current phrase.
    fn fault(&mut self, describe: impl FnOnce(&Self) -> Diagnostic) -> TypeId {
        self.found.notes[self.current.0 as usize].faulty = true;
        if self.found.faults.len() < MOST_FAULTS {
            let fault = describe(self);
            self.found.faults.push(fault);
        }
        TypeId::UNKNOWN
    }

    fn intern(&mut self, ty: Type) -> TypeId {
        self.found.types.intern(ty)
    }

    fn environment_type(&mut self, exports: &Exports) -> TypeId {
        self.bindings += exports.len();
        self.intern(Type::Environment(exports.iter().map(|(symbol, (ty, _))| (*symbol, *ty)).collect()))
    }

    fn show(&self, ty: TypeId) -> String {
        self.found.types.brief(ty, &self.program.names)
    }
}

fn ill_typed(span: Span, message: String) -> Diagnostic {
    Diagnostic::new(ErrorKind::Type, span, message)
}
