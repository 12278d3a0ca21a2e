//! The class table, which the checker and the machine share.

use std::ops::Index;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use semlab_base::limits::Limit;
use semlab_base::{Diagnostic, ErrorKind, Result, Span, words};

use crate::ast::{AnnotationId, BinderId, ExprId, Mention, Program, Symbol};

const INHERITANCE: Limit = Limit::new("inheritance", 1_000, "A class has more than", "ancestors");

pub type BySymbol<T> = IndexMap<Symbol, T, FxBuildHasher>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ClassId(pub u32);

impl ClassId {
    pub const OBJECT: Self = Self(0);
}

/// `object` first, then the others in the order of the text.
#[derive(Clone, Debug, Default)]
pub struct Classes(BySymbol<Class>);

#[derive(Clone, Debug)]
pub struct Class {
    pub name: Mention,
    pub span: Span,
    pub is_abstract: bool,
    /// As written; only `object` has none.
    pub extends: Option<Mention>,
    pub fields: BySymbol<BinderId>,
    pub methods: BySymbol<Method>,
}

#[derive(Clone, Debug)]
pub struct Method {
    pub name: Mention,
    pub parameters: Vec<BinderId>,
    pub result: Option<AnnotationId>,
    /// A `proc` of the parameters and the body; an abstract method has none.
    pub procedure: Option<ExprId>,
}

impl Classes {
    pub fn iter(&self) -> impl Iterator<Item = (ClassId, &Class)> {
        (0..).map(ClassId).zip(self.0.values())
    }

    pub fn named(&self, symbol: Symbol) -> Option<ClassId> {
        self.0.get_index_of(&symbol).map(|index| ClassId(index as u32))
    }

    pub fn parent(&self, class: ClassId) -> Option<ClassId> {
        self.named(self[class].extends?.symbol)
    }

    /// The class, then its ancestors up to `object`.
    pub fn path(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        std::iter::successors(Some(class), |&class| self.parent(class))
    }

    pub fn descends(&self, class: ClassId, ancestor: ClassId) -> bool {
        self.path(class).any(|step| step == ancestor)
    }

    /// The nearest declaration, abstract or not, from `class` upwards.
    pub fn declaration(&self, class: ClassId, name: Symbol) -> Option<(ClassId, &Method)> {
        self.path(class).find_map(|step| Some((step, self[step].methods.get(&name)?)))
    }

    /// What a run finds: the nearest method with a body, or failing that an abstract one.
    pub fn implementation(&self, class: ClassId, name: Symbol) -> Option<(ClassId, &Method)> {
        let mut declared = self.path(class).filter_map(|step| Some((step, self[step].methods.get(&name)?)));
        declared.find(|(_, method)| method.procedure.is_some()).or_else(|| self.declaration(class, name))
    }

    /// The nearest field of that name, from `class` upwards.
    pub fn field(&self, class: ClassId, name: Symbol) -> Option<(ClassId, BinderId)> {
        self.path(class).find_map(|step| Some((step, *self[step].fields.get(&name)?)))
    }

    /// The field that a name at `span` means, if no variable hides it.
    pub fn field_at(&self, span: Span, name: Symbol) -> Option<BinderId> {
        self.0.first()?;
        self.field(self.containing(span), name).map(|(_, field)| field)
    }

    /// The class whose text holds `span`; for `main`, `object`.
    pub fn containing(&self, span: Span) -> ClassId {
        let candidate = self.0.partition_point(|_, class| class.span.start <= span.start).saturating_sub(1);
        let holds = self.0.get_index(candidate).is_some_and(|(_, class)| class.span.covers(span));
        if holds { ClassId(candidate as u32) } else { ClassId::OBJECT }
    }
}

impl Index<ClassId> for Classes {
    type Output = Class;
    fn index(&self, id: ClassId) -> &Class {
        &self.0[id.0 as usize]
    }
}

impl Program {
    pub fn class_name(&self, class: ClassId) -> &str {
        &self[self.classes[class].name.symbol]
    }

    pub fn is_oo(&self) -> bool {
        !self.classes.0.is_empty()
    }

    /// The class that declares `binder`, if it is a field.
    pub fn field_owner(&self, binder: BinderId) -> Option<ClassId> {
        let class = self.classes.containing(self[binder].span);
        (self.is_oo() && self.classes[class].fields.get(&self[binder].symbol) == Some(&binder))
            .then_some(class)
    }

    pub fn initialize(&self) -> Symbol {
        self.built_in("initialize")
    }

    pub fn this(&self) -> Symbol {
        self.built_in("self")
    }

    /// Lowering interns these whether or not the text has them.
    fn built_in(&self, spelling: &str) -> Symbol {
        Symbol(self.symbols.get_index_of(spelling).unwrap_or_default() as u32)
    }

    pub fn class(&self, mention: Mention) -> Result<ClassId> {
        self.classes.named(mention.symbol).ok_or_else(|| {
            let name = &self[mention.symbol];
            let error =
                Diagnostic::new(ErrorKind::Name, mention.span, format!("There is no class `{name}`."));
            let near = words::near_miss(name, self.classes.iter().map(|(class, _)| self.class_name(class)));
            near.into_iter().fold(error, |error, near| error.hint(format!("Did you mean `{near}`?")))
        })
    }

    pub(super) fn add_class(&mut self, class: Class) -> Result<()> {
        let name = class.name;
        match self.classes.0.insert(name.symbol, class) {
            Some(earlier) if earlier.extends.is_none() => Err(Diagnostic::new(
                ErrorKind::Type,
                name.span,
                "`object` is built in, and cannot be declared.",
            )),
            Some(earlier) => Err(self.declared_twice("class", name, earlier.name.span)),
            None => Ok(()),
        }
    }

    pub(super) fn declared_twice(&self, what: &str, name: Mention, earlier: Span) -> Diagnostic {
        let message = format!("The {what} `{}` is declared twice.", &self[name.symbol]);
        let error =
            Diagnostic::new(ErrorKind::Type, name.span, message).label(earlier, "first declared here");
        match what {
            "method" => {
                error.hint("Methods are found by name alone, so there is no overloading; rename one.")
            }
            _ => error,
        }
    }

    /// Every path must reach `object`.
    pub(super) fn check_hierarchy(&self) -> Result<()> {
        let classes = &self.classes;
        classes
            .iter()
            .filter_map(|(_, class)| class.extends)
            .try_for_each(|parent| self.class(parent).map(drop))?;
        for (id, class) in classes.iter() {
            if classes.path(id).nth(INHERITANCE.most + 1).is_some() {
                // After as many steps as there are classes, an endless path is inside its cycle.
                return Err(match classes.path(id).nth(classes.0.len()) {
                    Some(member) => self.cycle(member),
                    None => INHERITANCE.passed().at(class.name.span),
                });
            }
        }
        Ok(())
    }

    fn cycle(&self, member: ClassId) -> Diagnostic {
        const MOST_NAMED: usize = 8;
        let mut cycle: Vec<ClassId> =
            self.classes.path(member).skip(1).take_while(|&class| class != member).collect();
        cycle.push(member);
        let first = (0..cycle.len()).min_by_key(|&index| cycle[index].0).unwrap_or(0);
        cycle.rotate_left(first);
        let extends = |class: ClassId| {
            let parent = self.classes[class].extends.unwrap_or(self.classes[class].name);
            (parent.span, format!("`{}` extends `{}`", self.class_name(class), &self[parent.symbol]))
        };
        let message = format!("The class `{}` inherits from itself.", self.class_name(cycle[0]));
        let error = Diagnostic::new(ErrorKind::Type, self.classes[cycle[0]].name.span, message)
            .hint("Following `extends` must end at `object`.");
        cycle
            .into_iter()
            .take(MOST_NAMED)
            .map(extends)
            .fold(error, |error, (span, text)| error.label(span, text))
    }
}
