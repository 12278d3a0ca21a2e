//! The typing derivation: one use of a rule for each expression, with the solved types.

use semlab_base::view::{Block, Inference, RuleTree, Text, Tone, View};
use semlab_base::{Query, Result, words};

use super::{chosen_system, system_buttons, verdict_block};
use crate::ast::{BinderId, ExprId, ExprKind, Program};
use crate::scope::{Scopes, bound_in};
use crate::types::print::{Printer, subject};
use crate::types::store::Type;
use crate::types::{Declared, Typing};

const LONGEST_TYPE: usize = 48;
const LONGEST_TEXT: usize = 32;
/// New names shown beside `Γ` in one judgement.
const MOST_NAMES: usize = 3;
/// The variables of this many names are lettered ahead, so that opening a node renames few.
const LETTERED_AHEAD: usize = 40;

pub fn derivation_view(program: &Program, query: &Query) -> Result<View> {
    let (scopes, system) = (Scopes::of(program), chosen_system(query));
    let mut typing = Typing::of(program, &scopes, system);
    let verdict = typing.verdict(program);
    let mut blocks = vec![system_buttons(system), verdict_block(&verdict)];
    let Some(root_type) = typing.type_of(program.root) else { return Ok(View::new(blocks)) };

    let mut derivation = Derivation {
        program,
        standing: standings(program, &scopes, &typing.faulty),
        scopes: &scopes,
        expressions: &typing.expressions,
        names: &typing.names,
        printer: Printer::new(&mut typing.store),
    };
    for ty in
        [root_type].into_iter().chain(typing.names.iter().flatten().take(LETTERED_AHEAD).map(|name| name.ty))
    {
        derivation.printer.short(ty, LONGEST_TYPE);
    }
    let root = Judgement { expr: program.root, has_context: false, added: Vec::new() };
    let tree =
        RuleTree::unfold("Typing derivation", &query.state, "open", root, |node| derivation.infer(node));
    blocks.push(Block::Rules(tree));
    let mut legend =
        "`Γ ⊢ e : t` says that `e` has type `t`, where `Γ` holds the types of the names in scope.".to_owned();
    if !typing.faulty.is_empty() {
        legend += " A `?` marks what has no type because a rule fails.";
    }
    blocks.push(Block::toned(Tone::Muted, legend));
    Ok(View::new(blocks))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Standing {
    Derived,
    /// Its own rule fails.
    Fails,
    /// A premise has no derivation.
    Unsupported,
}

fn standings(program: &Program, scopes: &Scopes, faulty: &[ExprId]) -> Vec<Standing> {
    let mut standing = vec![Standing::Derived; program.exprs.len()];
    for &expr in faulty {
        standing[expr.0 as usize] = Standing::Fails;
        for (whole, _) in scopes.surroundings(expr) {
            match &mut standing[whole.0 as usize] {
                derived @ Standing::Derived => *derived = Standing::Unsupported,
                _ => break,
            }
        }
    }
    standing
}

struct Judgement {
    expr: ExprId,
    /// Whether any name is in scope beside `added`.
    has_context: bool,
    /// The names that the rule below brings into scope, cut to one more than are shown.
    added: Vec<BinderId>,
}

struct Derivation<'a> {
    program: &'a Program,
    scopes: &'a Scopes,
    standing: Vec<Standing>,
    expressions: &'a [Option<Type>],
    names: &'a [Option<Declared>],
    printer: Printer<'a>,
}

impl Derivation<'_> {
    fn infer(&mut self, judgement: Judgement) -> Inference<Judgement> {
        let expr = judgement.expr;
        let (kind, span) = (&self.program[expr].kind, self.program[expr].span);
        let standing = self.standing[expr.0 as usize];
        let ty = match self.expressions[expr.0 as usize] {
            Some(ty) if standing == Standing::Derived => self.printer.short(ty, LONGEST_TYPE),
            _ => "?".to_owned(),
        };
        let conclusion = (self.context(&judgement).then(Text::math("⊢ ")))
            .then(Text::code(subject(self.text(expr, LONGEST_TEXT))))
            .then(Text::math(" : "))
            .then(Text::code(ty));

        let has_context = judgement.has_context || !judgement.added.is_empty();
        let parts = kind.parts();
        // The body comes last, and sees every name that any part sees.
        let mut declared = parts.last().map(|&body| bound_in(kind, body)).unwrap_or_default();
        declared.truncate(MOST_NAMES + 1);
        let premises = parts.iter().map(|&part| {
            let outside = matches!(kind, ExprKind::Let { recursive: false, body, .. } if *body != part);
            Judgement { expr: part, has_context, added: if outside { Vec::new() } else { declared.clone() } }
        });
        Inference {
            side: self.side_condition(expr, standing),
            span: Some(span),
            tone: if standing == Standing::Fails { Tone::Bad } else { Tone::Plain },
            ..Inference::new(self.rule_name(expr), conclusion, premises.collect())
        }
    }

    fn context(&mut self, judgement: &Judgement) -> Text {
        let mut entries: Vec<Text> = judgement.has_context.then(|| Text::math("Γ")).into_iter().collect();
        for &binder in judgement.added.iter().take(MOST_NAMES) {
            // Inside its own group, a `letrec` name is not general yet.
            let owner = self.scopes.usage(binder).owner.map(|owner| &self.program[owner].kind);
            let general = matches!(owner, Some(ExprKind::Let { body, .. }) if *body == judgement.expr);
            let ty = self.declared_type(binder, general);
            entries.push(Text::code(self.name(binder)).then(Text::math(" : ")).then(Text::code(ty)));
        }
        entries.extend((judgement.added.len() > MOST_NAMES).then(|| Text::math("…")));
        let joined = entries.into_iter().reduce(|all, entry| all.then(Text::math(", ")).then(entry));
        joined.map(|context| context.then(Text::math(" "))).unwrap_or_default()
    }

    fn side_condition(&mut self, expr: ExprId, standing: Standing) -> Text {
        let is_set = matches!(self.program[expr].kind, ExprKind::Set { .. });
        match self.scopes.meaning(expr) {
            Some(binder) if is_set || self.is_instance(expr) => {
                let ty = Text::code(self.declared_type(binder, true));
                Text::math("Γ(").then(Text::code(self.name(binder))).then(Text::math(") = ")).then(ty)
            }
            _ if standing == Standing::Fails => "fails".into(),
            _ => Text::default(),
        }
    }

    fn is_instance(&self, expr: ExprId) -> bool {
        let declared = self.scopes.meaning(expr).and_then(|binder| self.names[binder.0 as usize].as_ref());
        declared.is_some_and(|declared| Some(declared.ty) != self.expressions[expr.0 as usize])
    }

    fn declared_type(&mut self, binder: BinderId, general: bool) -> String {
        match &self.names[binder.0 as usize] {
            Some(declared) if general => self.printer.scheme(declared, LONGEST_TYPE),
            Some(declared) => self.printer.short(declared.ty, LONGEST_TYPE),
            None => "?".to_owned(),
        }
    }

    fn name(&self, binder: BinderId) -> String {
        self.program.source.excerpt(self.program[binder].span, LONGEST_TEXT)
    }

    /// The parts of an abbreviation have no text of their own, so they are spelled out. They nest
    /// only a few deep.
    fn text(&self, expr: ExprId, most: usize) -> String {
        let part = |part: &ExprId| self.text(*part, most / 2);
        let written = self.program.source.excerpt(self.program[expr].span, most);
        match &self.program[expr].kind {
            _ if !self.program[expr].implied => written,
            ExprKind::Number { value, .. } => value.to_string(),
            ExprKind::Let { .. } => words::shortened(&format!("let* {written}"), most),
            ExprKind::Set { value, .. } => format!("set {written} = {}", part(value)),
            ExprKind::While { test, .. } => format!("while {} …", part(test)),
            ExprKind::Block(parts) => {
                format!("{{{}}}", parts.iter().map(part).collect::<Vec<_>>().join(" ; "))
            }
            ExprKind::Operation { operator, operands } => {
                operands.iter().map(part).collect::<Vec<_>>().join(&format!(" {} ", operator.spelling()))
            }
            _ => written,
        }
    }

    fn rule_name(&self, expr: ExprId) -> &'static str {
        match &self.program[expr].kind {
            ExprKind::Name(_) if self.is_instance(expr) => "Instance",
            other => other.rule_name(),
        }
    }
}
