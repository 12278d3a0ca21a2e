//! The typing rules of expressions, commands, paths and actuals.

use semlab_base::{Diagnostic, ErrorKind, Span, Stk, words};

use super::{Checker, Mention, ill_typed};
use crate::ast::{Name, NodeId, Path, Phrase, Root, Sort};
use crate::types::{Type, TypeId};

impl Checker<'_> {
    pub(super) async fn phrase_rule(&mut self, stk: &mut Stk, node: NodeId) -> TypeId {
        let program = self.program;
        match program[node] {
            Phrase::Constant(ref constant) => constant.ty(),
            Phrase::Path(ref path) => {
                let ty = self.path(stk, path).await;
                self.found.types.read(ty).unwrap_or_else(|| {
                    self.fault(|checker| {
                        checker.misused(path, ty, "but only ints and bools are values").hint(
                            "Call it or select from it. To pass a function, give the parameter a type such as `f : int -> int`.",
                        )
                    })
                })
            }
            Phrase::Binary(operator, left, right) => {
                for operand in [left, right] {
                    self.expect(stk, operand, operator.operand_type(), ("An operand of", operator.sign()))
                        .await;
                }
                operator.result_type()
            }
            Phrase::Not(operand) => self.expect(stk, operand, TypeId::BOOL, ("The operand of", "~")).await,
            Phrase::If(_, condition, yes, no) => {
                self.expect(stk, condition, TypeId::BOOL, ("The condition of", "if")).await;
                let branches = [self.phrase(stk, yes).await, self.phrase(stk, no).await];
                if self.found.types.agree(branches[0], branches[1]) {
                    return branches[0];
                }
                self.fault(|checker| {
                    let [first, second] = branches.map(|ty| checker.found.types.noun(ty));
                    ill_typed(
                        program.span(no),
                        format!("The branches of an `if` must have one type, but this one is {second}."),
                    )
                    .label(program.span(yes), format!("this branch is {first}"))
                })
            }
            Phrase::Let(head, body) | Phrase::Block(head, body) => {
                let exports = self.declaration(stk, head).await;
                let scope = self.open(&exports);
                let ty = self.phrase(stk, body).await;
                self.close(scope);
                ty
            }
            Phrase::Result(first, second) | Phrase::Composition(first, second) => {
                self.phrase(stk, first).await;
                self.phrase(stk, second).await
            }
            Phrase::Call(sort, ref callee, ref actuals) => {
                let result = self.call(stk, sort, callee, actuals).await;
                if sort == Sort::Command { TypeId::COMMAND } else { result }
            }
            Phrase::Assign(ref target, value) => {
                let wanted = self.target(stk, target).await;
                let name = program.quote(target.span);
                let faults = self.found.faults.len();
                self.expect(stk, value, wanted, ("A value assigned to", &name)).await;
                if self.declaration_of(target).is_none()
                    && self.found.note(node).faulty
                    && wanted == TypeId::INT
                {
                    let hint = "A global is an int unless the initial store gives it `tt` or `ff`.";
                    self.found.faults[faults..]
                        .last_mut()
                        .map(|fault| fault.hint.get_or_insert(hint.to_owned()));
                }
                TypeId::COMMAND
            }
            Phrase::While(condition, body) => {
                self.expect(stk, condition, TypeId::BOOL, ("The condition of", "while")).await;
                self.phrase(stk, body).await
            }
            Phrase::Dispose(name) => {
                self.variable(name, "but `dispose` needs a variable");
                TypeId::COMMAND
            }
            _ => TypeId::COMMAND,
        }
    }

    /// `role` names the place, as in `("An operand of", "+")`.
    pub(super) async fn expect(
        &mut self,
        stk: &mut Stk,
        node: NodeId,
        wanted: TypeId,
        role: (&str, &str),
    ) -> TypeId {
        let found = self.phrase(stk, node).await;
        if !self.found.types.agree(found, wanted) {
            self.fault(|checker| {
                let span = checker.program.span(node);
                let [wanted, found] = [wanted, found].map(|ty| checker.found.types.noun(ty));
                let text = checker.program.quote(span);
                ill_typed(span, format!("{} `{}` must be {wanted}, but `{text}` is {found}.", role.0, role.1))
            });
        }
        wanted
    }

    async fn path(&mut self, stk: &mut Stk, path: &Path) -> TypeId {
        let mut ty = match path.root {
            Root::Name(name) => self.look_up(name),
            Root::Instance(application) => {
                self.declaration(stk, application).await;
                self.found.note(application).ty.unwrap_or(TypeId::UNKNOWN)
            }
        };
        for &name in &path.attributes {
            ty = match self.attribute(ty, name) {
                Some(ty) => ty,
                None => self.fault(|checker| checker.no_attribute(path, ty, name)),
            };
            self.found.mentions.push(Mention { name, ty, declared: None, inferred: false });
        }
        ty
    }

    pub(super) fn attribute(&self, owner: TypeId, name: Name) -> Option<TypeId> {
        match self.found.types.get(owner) {
            Type::Environment(entries) => {
                Some(entries[entries.binary_search_by_key(&name.symbol, |(symbol, _)| *symbol).ok()?].1)
            }
            Type::Unknown => Some(TypeId::UNKNOWN),
            _ => None,
        }
    }

    fn no_attribute(&self, path: &Path, owner: TypeId, name: Name) -> Diagnostic {
        let owner_text = self.program.quote(Span::new(path.span.start, name.span.start));
        let owner_text = owner_text.trim_end_matches(['.', ' ']);
        let Type::Environment(_) = self.found.types.get(owner) else {
            let noun = self.found.types.noun(owner);
            return ill_typed(
                name.span,
                format!("`{owner_text}` is {noun}, and only a module has attributes."),
            );
        };
        let message = format!("`{owner_text}` does not export `{}`.", self.program.name(name.symbol));
        Diagnostic::new(ErrorKind::Name, name.span, message)
            .hint(format!("It exports `{}`.", self.show(owner)))
    }

    fn declaration_of(&self, path: &Path) -> Option<Span> {
        match path.root {
            Root::Name(name) => self.entry(name.symbol)?.declared,
            Root::Instance(_) => None,
        }
    }

    fn misused(&self, path: &Path, ty: TypeId, complaint: &str) -> Diagnostic {
        let constant = if ty.is_base() { " constant" } else { "" };
        let (text, noun) = (self.program.quote(path.span), self.found.types.noun(ty));
        let fault = ill_typed(path.span, format!("`{text}` is {noun}{constant}, {complaint}."));
        self.with_declaration(fault, path)
    }

    fn with_declaration(&self, fault: Diagnostic, path: &Path) -> Diagnostic {
        match self.declaration_of(path) {
            Some(span) => fault.label(span, "declared here"),
            None => fault,
        }
    }

    /// The type of the values that may be assigned.
    async fn target(&mut self, stk: &mut Stk, target: &Path) -> TypeId {
        if let (Root::Name(name), []) = (target.root, &target.attributes[..])
            && self.entry(name.symbol).is_none()
        {
            self.found.implicit_globals.insert(name.symbol);
        }
        let ty = self.path(stk, target).await;
        match self.found.types.get(ty) {
            Type::Loc(base) | Type::Name(base) => *base,
            Type::Unknown => ty,
            _ => self.fault(|checker| {
                let hint = "Declare it with `var`. An unmarked parameter is a constant unless you change Parameter passing.";
                checker.misused(target, ty, "so it cannot be assigned").hint(hint)
            }),
        }
    }

    /// The type `t loc` of a name that must be a variable.
    pub(super) fn variable(&mut self, name: Name, complaint: &str) -> TypeId {
        let ty = self.look_up(name);
        if let Type::Loc(_) | Type::Unknown = self.found.types.get(ty) {
            return ty;
        }
        let path = Path { root: Root::Name(name), attributes: Vec::new(), span: name.span };
        self.fault(|checker| checker.misused(&path, ty, complaint))
    }

    pub(super) async fn call(
        &mut self,
        stk: &mut Stk,
        sort: Sort,
        callee: &Path,
        actuals: &[NodeId],
    ) -> TypeId {
        let ty = self.path(stk, callee).await;
        let name = self.program.quote(callee.span);
        let (mut parameters, result) = match self.found.types.get(ty) {
            Type::Arrow(from, to) if self.found.types.abstracts(ty) == Some(sort) => (from.clone(), *to),
            Type::Unknown => (Vec::new(), ty),
            _ => {
                let complaint = format!("but only a {} can be called here", sort.abstraction());
                (Vec::new(), self.fault(|checker| checker.misused(callee, ty, &complaint)))
            }
        };
        self.bindings += parameters.len();
        if result != TypeId::UNKNOWN && parameters.len() != actuals.len() {
            self.fault(|checker| {
                let (wanted, given) = (words::count(parameters.len(), "argument"), actuals.len());
                let message = format!("`{name}` takes {wanted}, but this call gives {given}.");
                checker.with_declaration(ill_typed(checker.program.span(checker.current), message), callee)
            });
        }
        parameters.resize(actuals.len(), TypeId::UNKNOWN);
        for (&actual, parameter) in actuals.iter().zip(parameters) {
            self.actual(stk, actual, parameter, ("This argument of", &name)).await;
        }
        result
    }

    /// Checks an actual against its place in a signature, and gives its own type.
    pub(super) async fn actual(
        &mut self,
        stk: &mut Stk,
        node: NodeId,
        wanted: TypeId,
        role: (&str, &str),
    ) -> TypeId {
        if let Type::Int | Type::Bool | Type::Name(_) = self.found.types.get(wanted) {
            let base = self.found.types.read(wanted).unwrap_or(wanted);
            return self.expect(stk, node, base, role).await;
        }
        let found = self.denotation(stk, node).await;
        let needs_variable = matches!(self.found.types.get(wanted), Type::Loc(_));
        let is_variable = matches!(self.found.types.get(found), Type::Loc(_) | Type::Unknown);
        if self.found.types.agree(found, wanted) && (is_variable || !needs_variable) {
            return found;
        }
        self.fault(|checker| {
            let span = checker.program.span(node);
            let text = checker.program.quote(span);
            let complaint = if needs_variable && !is_variable {
                format!("must be a variable, since its location is passed, but `{text}` is not one")
            } else {
                format!(
                    "must have type `{}`, but `{text}` has type `{}`",
                    checker.show(wanted),
                    checker.show(found)
                )
            };
            ill_typed(span, format!("{} `{}` {complaint}.", role.0, role.1))
        })
    }

    /// The type of what a path denotes, or else that of an expression's value.
    async fn denotation(&mut self, stk: &mut Stk, node: NodeId) -> TypeId {
        let Phrase::Path(path) = &self.program[node] else { return self.phrase(stk, node).await };
        let Some(outer) = self.begin(node) else { return TypeId::UNKNOWN };
        let ty = stk.run(|stk| self.path(stk, path)).await;
        self.end(outer).ty = Some(ty);
        ty
    }
}
