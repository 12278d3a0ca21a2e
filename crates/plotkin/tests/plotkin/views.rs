//! The views, as text.

use semlab_base::stepper::{parting, steps_view};
use semlab_base::view::{Block, RuleTree, Text, Tone};
use semlab_base::{Language, finish};
use semlab_plotkin::Plotkin;

use crate::query;

/// Marked pieces stand in «».
fn text(text: &Text) -> String {
    let piece = |piece: &semlab_base::view::Piece| {
        if piece.tone == Tone::Focus { format!("«{}»", piece.text) } else { piece.text.clone() }
    };
    text.0.iter().map(piece).collect::<String>().replace("»«", "")
}

fn tree(rules: &RuleTree, index: usize, indent: usize) -> String {
    let node = &rules.nodes[index];
    let line = format!("{:indent$}[{}] {}  {}", "", node.rule, text(&node.conclusion), text(&node.side));
    let premises: String = node.premises.iter().map(|premise| tree(rules, *premise, indent + 2)).collect();
    format!("{}{}\n{premises}", line.trim_end(), if node.closed { " (closed)" } else { "" })
}

fn block(shown: &Block) -> String {
    let lines = |lines: Vec<String>| lines.join("\n") + "\n";
    match shown {
        Block::Paragraph { text: words, .. } | Block::Code { text: words } => text(words) + "\n",
        Block::Problem { diagnostic } => format!("{}\n", diagnostic.message),
        Block::Section { title, blocks, .. } => {
            format!("{}:\n{}", text(title), blocks.iter().map(block).collect::<String>())
        }
        Block::Columns { columns } => columns.iter().flatten().map(block).collect(),
        Block::Table(table) => lines(
            table
                .rows
                .iter()
                .map(|row| row.cells.iter().map(|cell| text(&cell.text)).collect::<Vec<_>>().join(" | "))
                .collect(),
        ),
        Block::Rules(rules) => tree(rules, 0, 0),
        Block::Buttons { label, buttons } => {
            format!("{label}: {:?}\n", buttons.iter().map(|button| text(&button.label)).collect::<Vec<_>>())
        }
        Block::Graph(graph) => {
            let marked = graph.nodes.iter().filter(|node| node.token || node.tone == Tone::Focus);
            format!("{}, marked: {:?}\n", graph.label, marked.map(|node| &node.label).collect::<Vec<_>>())
        }
        _ => String::new(),
    }
}

fn view(name: &str, source: &str, options: &str, state: &[(&str, &str)]) -> String {
    let mut query = query(source, options);
    state.iter().for_each(|(key, value)| query.state.set(key, value));
    let view = if name == "steps" {
        finish(steps_view(&Plotkin, &query))
    } else {
        finish(Plotkin.view(name, &query))
    };
    format!("== {name} of {source}\n{}\n", view.unwrap().blocks.iter().map(block).collect::<String>())
}

#[test]
fn transitions() {
    insta::assert_snapshot!(
        [
            view("transitions", "(1 + 2) * (3 - 4)", "", &[("step", "1")]),
            view(
                "transitions",
                "while x < 2 do x := x + 1; y := x",
                "store=x = 1",
                &[("step", "1"), ("open1", "r.0.0.0 r.0.0.0.0")]
            ),
            view("transitions", "let k = 2; rec f(n) = k * n in f(3)", "", &[("step", "7")]),
            view(
                "transitions",
                "procedure p(a) a := 1; p(g); nil",
                "passing=name | store=g = 0",
                &[("step", "4")]
            ),
            view("transitions", "0 - 1 = 0 or 1 + 1 = 2", "or=parallel", &[]),
            view("transitions", "x := 1 + 2 + 3 + 4 + 5 + 6 + 7 + 8 + 9", "", &[("open0", "r.0 r.0.3")]),
            view("transitions", "x := 1 + 1 - 3", "", &[("open0", "r.0")]),
        ]
        .concat()
    );
}

#[test]
fn typing_steps_and_the_smc_machine() {
    insta::assert_snapshot!(
        [
            view("derivation", "let f(n) = n < g in if f(1) then 1 else tt", "store=g = 0", &[]),
            view("steps", "var a = 1; g := a + 1", "", &[("step", "2")]),
            view("smc", "x := x + 1; nil", "store=x = 4", &[("step", "4")]),
            view("smc", "x := x + 1; nil", "store=x = 4", &[("step", "7")]),
        ]
        .concat()
    );
}

#[test]
fn the_reader_chooses_moves() {
    let net = "net\ncase a b\nleft: a -> c\nright: b -> d";
    insta::assert_snapshot!(
        [
            view("choose", "automaton\nstart p\nfinal q\np a p\np a q\ninput aa", "", &[("choice", "1 0")]),
            view("choose", "grammar\nS -> SS\nS -> a\ninput aa", "", &[("choice", "0 3")]),
            view("choose", net, "", &[]),
            view("cases", net, "", &[]),
        ]
        .concat()
    );
}

#[test]
fn runs_part_at_the_first_read_that_differs() {
    let sentence = |source: &str, options: [&str; 2]| {
        let queries = options.map(|options| query(source, options));
        finish(parting(&Plotkin, queries.each_ref(), options)).unwrap().sentence
    };
    assert_eq!(
        sentence("k = 1; f() = k;\nk = 2; r := f()", ["scoping=static", "scoping=dynamic"]),
        "Line 1 reads `k`: scoping=static finds the `k` of line 1: `1`; scoping=dynamic finds the `k` of line 2: `2`."
    );
    assert_eq!(
        sentence("procedure p(a) (g := 5; r := a); g := 1; p(g + 1)", ["passing=value", "passing=name"]),
        "Line 1 reads `g`: passing=value gives `1`; passing=name gives `5`."
    );
    let counted = "n := 0; two() = begin n := n + 1 result 2 end; f(a, b) = a * a * a; r := f(two(), two())";
    assert!(
        sentence(counted, ["passing=name", "passing=constant"])
            .ends_with("gets to this `n` 3 times, and the second twice.")
    );
}

#[test]
fn the_editor_knows_names_and_types() {
    let query = query("let var n = 1; f(b : bool) = n in f(tt)", "");
    let inspection = Plotkin.inspect(&query, 29);
    assert_eq!(inspection.hover.unwrap().lines[0].plain(), "n : int loc");
    assert_eq!(inspection.names.iter().map(|name| &name.name).collect::<Vec<_>>(), ["b", "n"]);
    let analysis = Plotkin.analyze(&query);
    assert_eq!(analysis.panels[0].headline.plain(), "int");
    assert_eq!(analysis.idle_views, ["choose", "cases", "smc"]);
    assert_eq!(Plotkin.inspect(&crate::query("let count = 1 in 2 * (", ""), 22).names[0].name, "count");
}
