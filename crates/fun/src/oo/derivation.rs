//! The typing derivation, and the picture of the class hierarchy.

use semlab_base::view::{
    Block, Edge, Graph, Inference, Node, NodeShape, Row, RuleTree, Table, Text, Tone, View,
};
use semlab_base::{Query, Result};

use super::check::{Checker, check};
use super::classes::{ClassId, Method};
use super::types::Type;
use crate::ast::{ExprId, Program};

const MOST_CLASSES_SHOWN: usize = 40;
const MOST_MEMBERS_SHOWN: usize = 20;

#[derive(Clone, Copy)]
enum Judgement<'p> {
    Program,
    Class(ClassId),
    Method(&'p Method),
    Expression(ExprId),
}

pub fn typing_view(program: &Program, query: &Query) -> Result<View> {
    let mut checker = check(program);
    let root = if program.classes.iter().nth(1).is_some() {
        Judgement::Program
    } else {
        Judgement::Expression(program.root)
    };
    let mut blocks: Vec<Block> =
        checker.errors.iter().take(1).map(|error| Block::Problem { diagnostic: error.clone() }).collect();
    let infer = |judgement| inference(program, &mut checker, judgement);
    blocks.push(Block::Rules(RuleTree::unfold("Typing derivation", &query.state, "open", root, infer)));
    Ok(View::new(blocks))
}

fn inference<'p>(
    program: &'p Program,
    checker: &mut Checker<'p>,
    judgement: Judgement<'p>,
) -> Inference<Judgement<'p>> {
    let typed = |checker: &Checker<'_>, subject: String, ty: Type| {
        Text::math("Γ ⊢ ")
            .then(Text::code(subject))
            .then(Text::math(" : "))
            .then(Text::code(checker.types.show(ty)))
    };
    let (mut inference, span) = match judgement {
        Judgement::Program => {
            let classes = program.classes.iter().skip(1).map(|(class, _)| Judgement::Class(class));
            let conclusion = typed(checker, "classes main".to_owned(), checker.type_of(program.root));
            (
                Inference::new(
                    "Program",
                    conclusion,
                    classes.chain([Judgement::Expression(program.root)]).collect(),
                ),
                program.source.whole(),
            )
        }
        Judgement::Class(id) => {
            let class = &program.classes[id];
            let conclusion = Text::math("⊢ ").then(Text::code(format!("class {}", program.class_name(id))));
            let methods = class.methods.values().map(Judgement::Method).collect();
            (Inference { folded: true, ..Inference::new("Class", conclusion, methods) }, class.span)
        }
        Judgement::Method(method) => {
            let signature = checker.signature(method);
            let conclusion = typed(checker, format!("method {}", &program[method.name.symbol]), signature);
            let body = method.procedure.into_iter().flat_map(|procedure| program[procedure].kind.parts());
            let span = method.procedure.map_or(method.name.span, |procedure| program[procedure].span);
            (Inference::new("Method", conclusion, body.map(Judgement::Expression).collect()), span)
        }
        Judgement::Expression(id) => {
            let expr = &program[id];
            let conclusion = typed(checker, program.source.excerpt(expr.span, 28), checker.type_of(id));
            let premises = expr.kind.parts().into_iter().map(Judgement::Expression).collect();
            let side = subsumptions(checker, &expr.kind.parts());
            (Inference { side, ..Inference::new(expr.kind.rule_name(), conclusion, premises) }, expr.span)
        }
    };
    if let Judgement::Method(Method { procedure: Some(procedure), .. }) = judgement {
        inference.side = subsumptions(checker, &program[*procedure].kind.parts());
    }
    if checker.errors.iter().any(|error| error.span.is_some_and(|place| span.covers(place))) {
        (inference.tone, inference.folded) = (Tone::Bad, false);
    }
    Inference { span: Some(span), ..inference }
}

/// The uses of subtyping on these parts, as a side condition.
fn subsumptions(checker: &Checker<'_>, parts: &[ExprId]) -> Text {
    let widened = parts.iter().filter_map(|part| Some((checker.type_of(*part), *checker.widened.get(part)?)));
    let facts = widened
        .take(4)
        .map(|(below, above)| format!("{} <: {}", checker.types.show(below), checker.types.show(above)));
    let text = facts.collect::<Vec<_>>().join(", ");
    if text.is_empty() { Text::default() } else { Text::code(text) }
}

pub fn hierarchy_view(program: &Program) -> View {
    let classes = &program.classes;
    let shown = || classes.iter().take(MOST_CLASSES_SHOWN);
    let node = |(id, class): (ClassId, &super::classes::Class)| Node {
        label: format!("{}{}", if class.is_abstract { "abstract " } else { "" }, program.class_name(id)),
        shape: NodeShape::Box,
        ..Node::default()
    };
    let edge = |(id, _): (ClassId, _)| {
        let parent = classes.parent(id).filter(|parent| (parent.0 as usize) < MOST_CLASSES_SHOWN)?;
        Some(Edge { from: parent.0 as usize, to: id.0 as usize, ..Edge::default() })
    };
    let graph = Graph {
        label: "Class hierarchy, from parent to child".to_owned(),
        horizontal: false,
        nodes: shown().map(node).collect(),
        edges: shown().filter_map(edge).collect(),
    };
    let rows = shown().skip(1).map(|(id, class)| {
        Row::new([Text::code(program.class_name(id)), fields_of(program, id), methods_of(program, id)])
            .at(class.span)
    });
    let table = Table::new(
        "What an object of each class has",
        &["Class", "Cells of an object", "Methods it answers with"],
        rows,
    );
    let mut blocks = vec![Block::Graph(graph), Block::Table(table)];
    if classes.iter().nth(MOST_CLASSES_SHOWN).is_some() {
        blocks.push(Block::toned(
            Tone::Muted,
            format!("Only the first {MOST_CLASSES_SHOWN} classes are shown."),
        ));
    }
    View::new(blocks)
}

fn fields_of(program: &Program, class: ClassId) -> Text {
    let classes = &program.classes;
    let fields =
        classes.path(class).flat_map(|owner| classes[owner].fields.keys().map(move |&field| (owner, field)));
    members(program, class, fields.map(|(owner, field)| (owner, program[field].to_owned())))
}

fn methods_of(program: &Program, class: ClassId) -> Text {
    let classes = &program.classes;
    let declared = classes
        .path(class)
        .flat_map(|owner| classes[owner].methods.keys().map(move |&method| (owner, method)));
    let nearest = declared.filter(|&(owner, method)| {
        classes.declaration(class, method).is_some_and(|(found, _)| found == owner)
    });
    members(program, class, nearest.map(|(owner, method)| (owner, format!("{}()", &program[method]))))
}

fn members(program: &Program, class: ClassId, members: impl Iterator<Item = (ClassId, String)>) -> Text {
    let described =
        members.take(MOST_MEMBERS_SHOWN + 1).enumerate().map(|(index, (owner, name))| match owner {
            _ if index == MOST_MEMBERS_SHOWN => "more".to_owned(),
            _ if owner == class => format!("`{name}`"),
            _ => format!("`{name}` (from {})", program.class_name(owner)),
        });
    match described.collect::<Vec<_>>().join(", ") {
        none if none.is_empty() => Text::prose("none").tone(Tone::Muted),
        some => some.into(),
    }
}
