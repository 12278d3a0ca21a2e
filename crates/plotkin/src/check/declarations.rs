//! The typing rules of declarations.

use semlab_base::{Span, Stk, words};

use super::{Checker, Exports, Mention, ill_typed};
use crate::ast::{Abstraction, Formal, Joint, Mode, Name, NodeId, Phrase, Root, Sort, Symbol};
use crate::types::{Type, TypeId};

/// Both sides, the right one winning, and a name that both export with its two places.
fn unite(left: Exports, right: Exports) -> (Exports, Option<(Symbol, [Span; 2])>) {
    let left_is_larger = left.len() >= right.len();
    let (mut larger, smaller) = if left_is_larger { (left, right) } else { (right, left) };
    let mut clash = None;
    for (symbol, export) in smaller {
        let kept = larger.entry(symbol).or_insert(export);
        if kept.1 != export.1 {
            clash.get_or_insert((symbol, [kept.1.min(export.1), kept.1.max(export.1)]));
        }
        if left_is_larger {
            *kept = export;
        }
    }
    (larger, clash)
}

fn single(name: Name, ty: TypeId) -> Exports {
    Exports::from([(name.symbol, (ty, name.span))])
}

impl Checker<'_> {
    pub(super) async fn declaration_rule(&mut self, stk: &mut Stk, node: NodeId) -> Exports {
        let program = self.program;
        match program[node] {
            Phrase::Definition(ref formals, ref actuals) => self.definition(stk, formals, actuals).await,
            Phrase::Alias(name, target) => {
                let ty = self.variable(target, "but `==` needs a variable to share");
                self.declare(name, ty, false)
            }
            Phrase::Abstraction(ref abstraction) => self.abstraction(stk, abstraction).await,
            Phrase::Module(name, spec, body) => {
                let ty = self.annotated_body(stk, name, spec, body).await;
                self.declare(name, ty, false)
            }
            Phrase::Call(sort, ref callee, ref actuals) => {
                let ty = self.call(stk, sort, callee, actuals).await;
                self.found.notes[node.0 as usize].ty = Some(ty);
                self.attributes(ty, callee.span)
            }
            Phrase::Compound(Joint::Simultaneous, left, right) => {
                let (exports, clash) =
                    unite(self.declaration(stk, left).await, self.declaration(stk, right).await);
                if let Some((symbol, [first, second])) = clash {
                    self.fault(|_| {
                        ill_typed(second, format!("Both sides of `and` declare `{}`.", program.name(symbol)))
                            .label(first, "the other declaration")
                            .hint("Rename one, or join them with `;` so that the second hides the first.")
                    });
                }
                exports
            }
            Phrase::Compound(joint, left, right) => {
                let first = self.declaration(stk, left).await;
                let scope = self.open(&first);
                let second = self.declaration(stk, right).await;
                self.close(scope);
                if joint == Joint::Private { second } else { unite(first, second).0 }
            }
            Phrase::Initial(head, command) => {
                let exports = self.declaration(stk, head).await;
                let scope = self.open(&exports);
                self.phrase(stk, command).await;
                self.close(scope);
                exports
            }
            Phrase::Rec(body) => self.recursive(stk, node, body).await,
            _ => Exports::new(),
        }
    }

    fn declare(&mut self, name: Name, ty: TypeId, inferred: bool) -> Exports {
        self.found.mentions.push(Mention { name, ty, declared: Some(name.span), inferred });
        single(name, ty)
    }

    fn attributes(&mut self, module: TypeId, span: Span) -> Exports {
        let Type::Environment(entries) = self.found.types.get(module) else { return Exports::new() };
        self.bindings += entries.len();
        entries.iter().map(|(symbol, ty)| (*symbol, (*ty, span))).collect()
    }

    /// What a formal of this base type denotes.
    fn denoted_type(&mut self, formal: &Formal, base: TypeId) -> TypeId {
        match self.settings.mode(formal) {
            Mode::Const | Mode::Abstraction => base,
            Mode::Name | Mode::Text => self.intern(Type::Name(base)),
            Mode::Need => self.intern(Type::Need(base)),
            Mode::Var | Mode::Loc | Mode::Ref | Mode::Result | Mode::ValueResult => {
                self.intern(Type::Loc(base))
            }
        }
    }

    /// What a formal of this base type asks of its actual.
    fn signature_type(&mut self, formal: &Formal, base: TypeId) -> TypeId {
        match self.settings.mode(formal) {
            Mode::Name | Mode::Need | Mode::Text => self.intern(Type::Name(base)),
            mode if mode.needs_variable() => self.intern(Type::Loc(base)),
            _ => base,
        }
    }

    fn arrow(&mut self, formals: &[Formal], result: TypeId) -> TypeId {
        let from = formals
            .iter()
            .map(|formal| self.signature_type(formal, formal.annotation.unwrap_or(TypeId::INT)));
        let from = from.collect();
        self.intern(Type::Arrow(from, result))
    }

    fn add_formal(&mut self, exports: &mut Exports, formal: &Formal, base: TypeId) {
        let ty = self.denoted_type(formal, base);
        let name = formal.name;
        let inferred = formal.annotation.is_none() && formal.parameter_of.is_none();
        self.declare(name, ty, inferred);
        if let Some((_, earlier)) = exports.insert(name.symbol, (ty, name.span)) {
            self.fault(|checker| {
                ill_typed(
                    name.span,
                    format!("`{}` is named twice in one list.", checker.program.name(name.symbol)),
                )
                .label(earlier, "first named here")
            });
        }
    }

    async fn definition(&mut self, stk: &mut Stk, formals: &[Formal], actuals: &[NodeId]) -> Exports {
        let program = self.program;
        if formals.len() != actuals.len() {
            self.fault(|checker| {
                let (names, values) =
                    (words::count(formals.len(), "name"), words::count(actuals.len(), "value"));
                ill_typed(program.span(checker.current), format!("This definition has {names} but {values}."))
                    .hint("Write `x, y = 1, 2`, or `x = 1 and y = 2`.")
            });
        }
        let mut exports = Exports::new();
        for (index, formal) in formals.iter().enumerate() {
            let role = ("The value of", program.name(formal.name.symbol));
            let by_value = formal.annotation.is_none() && self.settings.mode(formal) != Mode::Loc;
            let found = match actuals.get(index) {
                None => TypeId::UNKNOWN,
                Some(&actual) if by_value => self.phrase(stk, actual).await,
                Some(&actual) => {
                    let wanted = self.signature_type(formal, formal.annotation.unwrap_or(TypeId::UNKNOWN));
                    self.actual(stk, actual, wanted, role).await
                }
            };
            let base = formal.annotation.or(self.found.types.read(found)).unwrap_or(TypeId::UNKNOWN);
            self.add_formal(&mut exports, formal, base);
        }
        for &surplus in actuals.iter().skip(formals.len()) {
            self.phrase(stk, surplus).await;
        }
        exports
    }

    async fn abstraction(&mut self, stk: &mut Stk, abstraction: &Abstraction) -> Exports {
        let Abstraction { name, ref formals, annotation, body, .. } = *abstraction;
        let mut parameters = Exports::new();
        for formal in formals {
            self.add_formal(&mut parameters, formal, formal.annotation.unwrap_or(TypeId::INT));
        }
        let scope = self.open(&parameters);
        let result = self.annotated_body(stk, name, annotation, body).await;
        self.close(scope);
        let ty = if result == TypeId::UNKNOWN { result } else { self.arrow(formals, result) };
        self.declare(name, ty, false)
    }

    async fn annotated_body(
        &mut self,
        stk: &mut Stk,
        name: Name,
        annotation: Option<TypeId>,
        body: NodeId,
    ) -> TypeId {
        self.declaring.push(name.symbol);
        let found = self.body(stk, body).await;
        self.declaring.pop();
        let wanted = annotation.unwrap_or(found);
        if !self.found.types.agree(found, wanted) {
            self.fault(|checker| {
                let (text, found) = (checker.program.name(name.symbol), checker.show(found));
                ill_typed(
                    checker.program.span(body),
                    format!("The body of `{text}` has type `{found}`, not the declared one."),
                )
                .label(name.span, format!("declared to give `{}`", checker.show(wanted)))
            });
        }
        wanted
    }

    async fn recursive(&mut self, stk: &mut Stk, node: NodeId, body: NodeId) -> Exports {
        let mut guessed = None;
        let assumed = self.read_off(body, &mut guessed);
        let names = assumed.iter().map(|(&symbol, &(_, span))| Name { symbol, span });
        self.found.recursive_names.insert(node, names.collect());
        let earlier_faults = self.found.faults.len();
        let scope = self.open(&assumed);
        let found = self.declaration(stk, body).await;
        self.close(scope);
        for (symbol, &(found, span)) in &found {
            let wanted = assumed.get(symbol).map_or(found, |(ty, _)| *ty);
            if !self.found.types.agree(found, wanted) {
                self.fault(|checker| {
                    let [wanted, found] = [wanted, found].map(|ty| checker.show(ty));
                    let text = checker.program.name(*symbol);
                    ill_typed(
                        span,
                        format!("`rec` takes `{text}` to have type `{wanted}`, but it has type `{found}`."),
                    )
                });
            }
        }
        if let Some((name, fault)) = guessed.zip(self.found.faults.get_mut(earlier_faults)) {
            let text = self.program.name(name.symbol);
            let hint =
                format!("Under `rec` an omitted type is `int`. If `{text}` gives a bool, write `: bool`.");
            if fault.message.contains("bool") {
                fault.hint.get_or_insert(hint);
            }
        }
        assumed
    }

    /// The exports of a declaration by its annotations alone. `guessed` gets one that has none.
    fn read_off(&mut self, declaration: NodeId, guessed: &mut Option<Name>) -> Exports {
        let program = self.program;
        let mut exports = Exports::new();
        let mut waiting = vec![declaration];
        while let Some(node) = waiting.pop() {
            self.bindings += 1 + program[node].formals().len();
            let mut or_int = |name: Name, annotation: Option<TypeId>| {
                *guessed = guessed.or(annotation.is_none().then_some(name));
                annotation.unwrap_or(TypeId::INT)
            };
            match program[node] {
                Phrase::Definition(ref formals, _) => {
                    for formal in formals {
                        let ty = self.denoted_type(formal, or_int(formal.name, formal.annotation));
                        exports.extend(single(formal.name, ty));
                    }
                }
                Phrase::Alias(name, target) => {
                    let declared = exports.get(&target.symbol).map(|(ty, _)| *ty);
                    let known = declared.or(self.entry(target.symbol).map(|entry| entry.ty));
                    let ty = known.unwrap_or_else(|| self.intern(Type::Loc(TypeId::INT)));
                    exports.extend(single(name, ty));
                }
                Phrase::Abstraction(Abstraction { sort, name, ref formals, annotation, .. }) => {
                    let result = match sort {
                        Sort::Expression => or_int(name, annotation),
                        Sort::Command => TypeId::COMMAND,
                        Sort::Declaration => self.required_spec(name, annotation),
                    };
                    let ty = if result == TypeId::UNKNOWN { result } else { self.arrow(formals, result) };
                    exports.extend(single(name, ty));
                }
                Phrase::Module(name, spec, _) => exports.extend(single(name, self.required_spec(name, spec))),
                Phrase::Call(_, ref callee, _) => {
                    let Root::Name(root) = callee.root else { continue };
                    let declared = exports.get(&root.symbol).map(|(ty, _)| *ty);
                    let root = declared.or(self.entry(root.symbol).map(|entry| entry.ty));
                    let class =
                        callee.attributes.iter().fold(root, |owner, name| self.attribute(owner?, *name));
                    if let Some(&Type::Arrow(_, instance)) = class.map(|ty| self.found.types.get(ty)) {
                        exports.extend(self.attributes(instance, callee.span));
                    }
                }
                Phrase::Compound(Joint::Private, _, public)
                | Phrase::Initial(public, _)
                | Phrase::Rec(public) => {
                    waiting.push(public);
                }
                Phrase::Compound(_, left, right) => waiting.extend([right, left]),
                _ => {}
            }
        }
        exports
    }

    fn required_spec(&mut self, name: Name, spec: Option<TypeId>) -> TypeId {
        spec.unwrap_or_else(|| {
            self.fault(|checker| {
                let text = checker.program.name(name.symbol);
                ill_typed(name.span, format!("Under `rec`, `{text}` needs a spec that says what it exports."))
                    .hint("Write it after a colon, as in `: f : int -> int`.")
            })
        })
    }
}
