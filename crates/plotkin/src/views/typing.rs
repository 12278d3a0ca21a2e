//! The typing derivation, read off the checker's notes.

use semlab_base::view::{Block, Inference, RuleTree, Text, Tone, View};
use semlab_base::{Query, Result, words};

use crate::ast::{Joint, NodeId, Phrase, Sort};
use crate::constant::Constant;
use crate::setup::Setup;
use crate::show::{Printer, indexed};
use crate::types::TypeId;

const ROOM: usize = 5;
const MOST_PREMISES: usize = 12;

pub fn view(query: &Query) -> Result<View> {
    let setup = Setup::read(query)?;
    let printer = Printer::new(&setup, ROOM);
    let mut environments = 0;
    let tree = RuleTree::unfold(
        "Typing derivation",
        &query.state,
        "open",
        (setup.program.root, 0),
        |(node, environment)| infer(&printer, node, environment, &mut environments),
    );
    let global = |(name, value): &(String, Option<Constant>)| {
        let base =
            if value.as_ref().is_some_and(|value| value.ty() == TypeId::BOOL) { "bool" } else { "int" };
        format!("{name} = {base} loc")
    };
    let globals = setup.globals.iter().take(100).map(global).collect::<Vec<_>>().join(", ");
    let globals = Text::code(format!("{{{}}}", words::shortened(&globals, 200)));
    let mut blocks =
        vec![Block::paragraph(Text::prose("The globals give ").then(Text::math("α = ")).then(globals))];
    blocks.extend(setup.checked.faults.first().map(|fault| Block::Problem { diagnostic: fault.clone() }));
    blocks.push(Block::Rules(tree));
    Ok(View::new(blocks))
}

/// A goal is a phrase and the subscript of its α; `environments` counts the subscripts in use.
fn infer(
    printer: &Printer<'_>,
    node: NodeId,
    environment: u64,
    environments: &mut u64,
) -> Inference<(NodeId, u64)> {
    let Setup { program, checked, .. } = printer.setup;
    let (phrase, note) = (&program[node], checked.note(node));
    let mut conclusion = indexed("α", environment).then(Text::math(" ⊢ ")).then(printer.written(node));
    let ty = match phrase.sort() {
        Sort::Command => None,
        Sort::Expression => note.ty.map(|ty| checked.types.brief(ty, &program.names)),
        Sort::Declaration => Some(format!("{{{}}}", exports(printer, node))),
    };
    if let Some(ty) = ty {
        conclusion = conclusion.then(Text::math(" : ")).then(Text::code(ty));
    }
    let added = match *phrase {
        Phrase::Let(head, _)
        | Phrase::Block(head, _)
        | Phrase::Initial(head, _)
        | Phrase::Compound(Joint::Sequential | Joint::Private, head, _) => exports(printer, head),
        Phrase::Rec(_) => exports(printer, node),
        Phrase::Abstraction(ref abstraction) => {
            let typed =
                abstraction.formals.iter().take(4).filter_map(|formal| {
                    Some((formal.name.symbol, checked.mention(formal.name.span.start)?.ty))
                });
            entries(printer, &typed.collect::<Vec<_>>(), abstraction.formals.len())
        }
        _ => String::new(),
    };
    let mut premises: Vec<_> =
        phrase.parts().into_iter().take(MOST_PREMISES).map(|part| (part, environment)).collect();
    let mut side = Text::default();
    if let Some((_, inner)) = premises.last_mut().filter(|_| !added.is_empty()) {
        *environments += 1;
        *inner = *environments;
        let extended = indexed("α", *inner).then(Text::math(" = ")).then(indexed("α", environment));
        side = extended.then(Text::math("[")).then(Text::code(added)).then(Text::math("]"));
    } else if let Phrase::Path(path) | Phrase::Call(_, path, _) | Phrase::Assign(path, _) = phrase
        && let Some(mention) =
            checked.mention(path.attributes.last().map_or(path.span, |name| name.span).start)
    {
        let ty = Text::code(checked.types.brief(mention.ty, &program.names));
        side = indexed("α", environment).then(Text::math("(")).then(Text::code(program.quote(path.span)));
        side = side.then(Text::math(") = ")).then(ty);
    }
    let tone = if note.faulty { Tone::Bad } else { Tone::Plain };
    Inference {
        side,
        tone,
        span: Some(program.span(node)),
        ..Inference::new(rule(phrase), conclusion, premises)
    }
}

fn exports(printer: &Printer<'_>, declaration: NodeId) -> String {
    let (first, count) = &printer.setup.checked.note(declaration).exports;
    entries(printer, first, *count)
}

fn entries(printer: &Printer<'_>, first: &[(u32, TypeId)], count: usize) -> String {
    let Setup { program, checked, .. } = printer.setup;
    let entry =
        |&(symbol, ty)| format!("{} = {}", printer.name(symbol), checked.types.brief(ty, &program.names));
    let more = (count > first.len()).then(|| "…".to_owned());
    first.iter().map(entry).chain(more).collect::<Vec<_>>().join(", ")
}

fn rule(phrase: &Phrase) -> &'static str {
    match phrase {
        Phrase::Constant(_) => "Constant",
        Phrase::Path(_) => "Identifier",
        Phrase::Binary(operator, ..) => operator.rule(),
        Phrase::Not(_) => "Negation",
        Phrase::Let(..) => "Let",
        Phrase::Result(..) => "Result",
        Phrase::If(Sort::Command, ..) => "If",
        Phrase::If(..) => "Conditional",
        Phrase::Call(..) => "Call",
        Phrase::Nil(_) => "Nil",
        Phrase::Assign(..) => "Assignment",
        Phrase::While(..) => "While",
        Phrase::Dispose(_) => "Dispose",
        Phrase::Composition(..) => "Composition",
        Phrase::Block(..) => "Block",
        Phrase::Definition(..) => "Simple",
        Phrase::Alias(..) => "Alias",
        Phrase::Abstraction(abstraction) => abstraction.sort.rule(),
        Phrase::Module(..) => "Module",
        Phrase::Rec(_) => "Recursion",
        Phrase::Compound(joint, ..) => joint.rule(),
        Phrase::Initial(..) => "Initial",
    }
}
