//! The typing derivation of one declaration, with the specification's rule names.

use semlab_base::Severity;
use semlab_base::view::{Action, Block, Button, Inference, RuleTree, State, Style, Text, Tone, View};

use crate::ast::{Id, Kind, ROOT, Sort};
use crate::check::Checked;

const MOST_BUTTONS: usize = 16;
const MOST_PROBLEMS: usize = 3;
/// Further premises of one rule are gathered under a node of their own.
const MOST_PREMISES: usize = 12;

/// A node, and how many of its premises are already shown.
#[derive(Clone, Copy)]
struct Goal {
    node: Id,
    skipped: usize,
}

/// State `of` is a declaration's name, or `name#2` for the second of that name.
pub fn view(checked: &Checked, state: &State) -> View {
    let program = &checked.program;
    let mut namesakes = vec![0; program.symbols.len()];
    let mut choices: Vec<(String, Id)> = Vec::new();
    for (node, global) in program.globals() {
        namesakes[global.name.symbol] += 1;
        let name = program.spelling(global.name);
        let count = namesakes[global.name.symbol];
        choices.push((if count == 1 { name.to_owned() } else { format!("{name}#{count}") }, node));
    }
    let errors = checked.diagnostics.iter().filter(|diagnostic| diagnostic.severity == Severity::Error);
    let errors_in = |node: Id| {
        errors.clone().filter(move |error| error.span.is_some_and(|span| program.span(node).covers(span)))
    };
    let named = |name: &str| choices.iter().position(|(label, _)| label == name);
    let chosen = named(state.get("of").trim())
        .or_else(|| choices.iter().position(|&(_, node)| errors_in(node).next().is_some()))
        .or_else(|| named("main"))
        .unwrap_or(choices.len().saturating_sub(1));
    let root = choices.get(chosen).map_or(ROOT, |(_, node)| *node);

    let first = chosen.saturating_sub(MOST_BUTTONS / 2).min(choices.len().saturating_sub(MOST_BUTTONS));
    let buttons = choices.iter().skip(first).take(MOST_BUTTONS).map(|(label, node)| {
        let text = Text::code(semlab_base::words::shortened(label, 24));
        Button::new(text, Action::set("of", label).and("open", "")).pressed(*node == root)
    });
    let mut blocks = vec![Block::Buttons { label: "Declaration".to_owned(), buttons: buttons.collect() }];
    if choices.len() > MOST_BUTTONS {
        blocks.push(Block::Field {
            key: "of",
            label: "Or by name".to_owned(),
            value: state.get("of").to_owned(),
        });
    }
    blocks.extend(
        errors_in(root).take(MOST_PROBLEMS).map(|error| Block::Problem { diagnostic: error.clone() }),
    );
    let goal = Goal { node: root, skipped: 0 };
    blocks.push(Block::Rules(RuleTree::unfold("Typing derivation", state, "open", goal, |goal| {
        infer(checked, goal)
    })));
    View::new(blocks)
}

fn infer(checked: &Checked, Goal { node, skipped }: Goal) -> Inference<Goal> {
    let all = premises(checked, node);
    let mut shown: Vec<Goal> =
        all.iter().skip(skipped).take(MOST_PREMISES).map(|&node| Goal { node, skipped: 0 }).collect();
    if all.len() > skipped + MOST_PREMISES {
        shown.push(Goal { node, skipped: skipped + MOST_PREMISES });
    }
    if skipped > 0 {
        let conclusion = Text::prose(&semlab_base::words::count(all.len() - skipped, "more premise"));
        return Inference { folded: true, ..Inference::new("", conclusion, shown) };
    }
    Inference {
        side: side_condition(checked, node),
        span: Some(checked.program.span(node)),
        tone: if checked.facts[node].faulty { Tone::Bad } else { Tone::Plain },
        ..Inference::new(checked.rule(node), judgement(checked, node), shown)
    }
}

fn premises(checked: &Checked, node: Id) -> Vec<Id> {
    let program = &checked.program;
    let mut premises = Vec::new();
    for child in program.children(node) {
        match program.kind(child) {
            Kind::Group(declarations) => premises.extend(declarations),
            Kind::Declaration(typed) if matches!(typed.sort, Sort::Parameter | Sort::Component) => {
                premises.push(typed.ty)
            }
            // The length of an array is a side condition.
            _ if matches!(program.kind(node), Kind::ArrayType { length, .. } if *length == child) => {}
            _ => premises.push(child),
        }
    }
    premises
}

fn judgement(checked: &Checked, node: Id) -> Text {
    let program = &checked.program;
    let declaration = program.declaration(node);
    let is_type = program.kind(node).is_type() || declaration.is_some_and(|found| found.sort == Sort::Type);
    let ty = match declaration {
        Some(synonym) if is_type => checked.show(checked.ty(synonym.ty)),
        _ if matches!(program.kind(node), Kind::TypeName(_)) => {
            checked.show(checked.types.actual(checked.ty(node)))
        }
        _ => checked.signature(node),
    };
    Text::math("⟦")
        .then(Text::code(program.source.excerpt(program.name_span(node), 28)))
        .then(Text::math("⟧"))
        .then(Text::styled(Style::Subscript, if is_type { "ISTYPE" } else { "OFTYPE" }))
        .then(Text::math(" = "))
        .then(Text::code(ty))
}

fn side_condition(checked: &Checked, node: Id) -> Text {
    let program = &checked.program;
    match (program.kind(node), checked.facts[node].binding) {
        (Kind::ArrayType { length, .. }, _) => Text::math("0 < ").then(Text::code(program.excerpt(*length))),
        (Kind::Call { .. }, Some(callee)) => {
            Text::code(format!("{}: {}", program.declared_name(callee), checked.signature(callee)))
                .at(program.name_span(callee))
        }
        (Kind::Name(_) | Kind::TypeName(_), Some(declaration)) => {
            Text::prose(&format!("line {}", program.line(declaration))).at(program.name_span(declaration))
        }
        _ => Text::default(),
    }
}
