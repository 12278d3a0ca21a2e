//! The big-step derivation, with the course's rule numbers. A judgement's premises are worked out
//! only when it comes into sight.

use std::cell::RefCell;
use std::rc::Rc;

use indexmap::IndexSet;
use semlab_base::view::{Block, Inference, Row, RuleTree, Style, Table, Text, Tone, View};
use semlab_base::{Budget, Diagnostic, ErrorKind, Query, Result, limits};

use crate::ast::{Binary, ExprId, ExprKind, Loop, NameId, Program, StmtId, StmtKind, Unary};
use crate::big_step::Evaluator;
use crate::number::Number;
use crate::state::{State, Unassigned};
use crate::syntax;

const LONGEST_PHRASE: usize = 28;
/// Opening a derivation runs parts of the program again: together at most this many whole budgets.
const RERUNS: u64 = 3;

#[derive(Clone)]
enum Judgement {
    /// `⟨S ; a⟩ → i`, with the state that `S` ends in.
    Program(Rc<State>, Number),
    /// `⟨S, σ⟩ → σ′`.
    Statement(StmtId, Rc<State>, Rc<State>),
    /// `⟨a, σ⟩ → i` or `⟨b, σ⟩ → t`.
    Expression(ExprId, Rc<State>, Number),
}

/// The rule that concludes a judgement, and the indexes of its premises.
type Step = (String, Vec<usize>);

struct Derivation {
    program: Program,
    judgements: RefCell<Vec<(Judgement, Option<Step>)>>,
    bytes_of_states: std::cell::Cell<usize>,
}

pub async fn view(query: &Query) -> Result<View> {
    let derivation = match query.cached("derivation", Derivation::new(query)).await {
        Err(error) if matches!(error.kind, ErrorKind::Name | ErrorKind::Runtime) => {
            return Ok(no_derivation(error));
        }
        derivation => derivation?,
    };
    let mut evaluator = Evaluator::new(query, Budget::new(query.budget.saturating_mul(RERUNS)));
    loop {
        let mut unexplained = Vec::new();
        RuleTree::unfold("", &query.state, "open", 0, |index| {
            let step = derivation.judgements.borrow()[index].1.clone();
            unexplained.extend(step.is_none().then_some(index));
            derivation.outline(index, step.unwrap_or_default())
        });
        if unexplained.is_empty() {
            return Ok(derivation.shown(query));
        }
        for index in unexplained {
            derivation.explain(&mut evaluator, index).await?;
        }
        semlab_base::pause().await;
    }
}

fn no_derivation(diagnostic: Diagnostic) -> View {
    let sentence =
        "This run has no derivation, because no rule applies where it fails. Steps shows it up to there.";
    View::new(vec![Block::toned(Tone::Warning, sentence), Block::Problem { diagnostic }])
}

impl Derivation {
    async fn new(query: &Query) -> Result<Self> {
        let program = syntax::parse(&query.source)?;
        let result = program.result()?;
        let mut evaluator = Evaluator::new(query, query.new_budget());
        let mut state = State::empty(&program);
        evaluator.execute(&program, program.body, &mut state).await?;
        let value = evaluator.value(&program, result, &state)?;
        let judgements = RefCell::new(vec![(Judgement::Program(Rc::new(state), value), None)]);
        Ok(Self { program, judgements, bytes_of_states: 0.into() })
    }

    async fn explain(&self, evaluator: &mut Evaluator, index: usize) -> Result<()> {
        let program = &self.program;
        let judgement = self.judgements.borrow()[index].0.clone();
        let (rule, premises) = match judgement {
            Judgement::Program(end, value) => {
                let body = Judgement::Statement(program.body, Rc::new(State::empty(program)), end.clone());
                ("29 program".to_owned(), vec![body, Judgement::Expression(program.result()?, end, value)])
            }
            Judgement::Statement(statement, before, after) => {
                let (rule, premises) = self.statement_rule(evaluator, statement, before, after).await?;
                (rule.to_owned(), premises)
            }
            Judgement::Expression(expression, state, value) => {
                let kind = &program.expressions[expression].kind;
                let operands = match *kind {
                    ExprKind::Unary(_, operand) => vec![operand],
                    ExprKind::Binary(_, left, right) => vec![left, right],
                    _ => Vec::new(),
                };
                let premises = operands.into_iter().map(|operand| self.evaluated(evaluator, operand, &state));
                (expression_rule(kind, value.is_true()).to_owned(), premises.collect::<Result<_>>()?)
            }
        };
        let mut judgements = self.judgements.borrow_mut();
        let first = judgements.len();
        judgements.extend(premises.into_iter().map(|premise| (premise, None)));
        judgements[index].1 = Some((rule, (first..judgements.len()).collect()));
        Ok(())
    }

    async fn statement_rule(
        &self,
        evaluator: &mut Evaluator,
        statement: StmtId,
        before: Rc<State>,
        after: Rc<State>,
    ) -> Result<(&'static str, Vec<Judgement>)> {
        Ok(match self.program.statements[statement].kind {
            StmtKind::Skip => ("21 skip", Vec::new()),
            StmtKind::Assign { value, .. } => ("22 assign", vec![self.evaluated(evaluator, value, &before)?]),
            StmtKind::Sequence(first, second) | StmtKind::Do { body: first, again: second } => {
                ("23 sequence", self.in_turn(evaluator, [first, second], before, after).await?.into())
            }
            StmtKind::Block(content) => ("24 block", vec![Judgement::Statement(content, before, after)]),
            StmtKind::If { test, then, otherwise } => {
                let tested = self.evaluated(evaluator, test, &before)?;
                let (rule, branch) =
                    if tested.is_true() { ("25 if-true", then) } else { ("26 if-false", otherwise) };
                (rule, vec![tested, Judgement::Statement(branch, before, after)])
            }
            StmtKind::While(Loop { test, body, .. }) => {
                let tested = self.evaluated(evaluator, test, &before)?;
                if tested.is_true() {
                    let [pass, rest] = self.in_turn(evaluator, [body, statement], before, after).await?;
                    ("28 while-true", vec![tested, pass, rest])
                } else {
                    ("27 while-false", vec![tested])
                }
            }
        })
    }

    fn evaluated(
        &self,
        evaluator: &mut Evaluator,
        expression: ExprId,
        state: &Rc<State>,
    ) -> Result<Judgement> {
        Ok(Judgement::Expression(
            expression,
            state.clone(),
            evaluator.value(&self.program, expression, state)?,
        ))
    }

    /// Only the first statement has to run: the second ends where the whole does.
    async fn in_turn(
        &self,
        evaluator: &mut Evaluator,
        [first, second]: [StmtId; 2],
        before: Rc<State>,
        after: Rc<State>,
    ) -> Result<[Judgement; 2]> {
        let mut between = State::clone(&before);
        evaluator.execute(&self.program, first, &mut between).await?;
        let slots = size_of_val(between.0.as_slice()).saturating_add(self.bytes_of_states.get());
        let bytes = between.numbers().fold(slots, |bytes, number| bytes.saturating_add(number.bytes()));
        limits::MEMORY.check(bytes)?;
        self.bytes_of_states.set(bytes);
        let between = Rc::new(between);
        Ok([
            Judgement::Statement(first, before, between.clone()),
            Judgement::Statement(second, between, after),
        ])
    }

    /// An inference without its texts. Expressions start folded, so that the statements get the room.
    fn outline(&self, index: usize, (rule, premises): Step) -> Inference<usize> {
        let folded = matches!(self.judgements.borrow()[index].0, Judgement::Expression(..));
        Inference { folded, ..Inference::new(rule, Text::default(), premises) }
    }

    fn shown(&self, query: &Query) -> View {
        let program = &self.program;
        let mut states = StateNames::default();
        let tree = RuleTree::unfold("Big-step derivation", &query.state, "open", 0, |index| {
            let (judgement, step) = self.judgements.borrow()[index].clone();
            let mut inference = self.outline(index, step.unwrap_or_default());
            let (phrase, span, before, outcome) = match &judgement {
                Judgement::Program(_, value) => {
                    let result = program.result().map(|result| program.quote(result, LONGEST_PHRASE));
                    let body = program.quote_statement(program.body, LONGEST_PHRASE);
                    (
                        format!("{body} ; {}", result.unwrap_or_default()),
                        None,
                        None,
                        Text::math(value.brief()),
                    )
                }
                Judgement::Statement(statement, before, after) => {
                    let phrase = program.quote_statement(*statement, LONGEST_PHRASE);
                    (
                        phrase,
                        Some(program.statements[*statement].span),
                        Some(states.name(before)),
                        states.name(after),
                    )
                }
                Judgement::Expression(expression, state, value) => {
                    let part = &program.expressions[*expression];
                    if let ExprKind::Name(name) = part.kind
                        && state.0[name].is_none()
                        && Unassigned::chosen_in(query) == Unassigned::Zero
                    {
                        inference.side = Text::prose("unassigned, so 0");
                    }
                    let outcome =
                        if part.kind.is_condition() { value.is_true().to_string() } else { value.brief() };
                    let phrase = program.quote(*expression, LONGEST_PHRASE);
                    (phrase, Some(part.span), Some(states.name(state)), Text::math(outcome))
                }
            };
            let before = before.map_or_else(Text::default, |state| Text::math(", ").then(state));
            inference.conclusion =
                Text::math("⟨").then(Text::code(phrase)).then(before).then(Text::math("⟩ → ")).then(outcome);
            Inference { span, ..inference }
        });
        let mut blocks = vec![Block::Rules(tree), Block::Table(states.table(program))];
        if program.loops().iter().any(|(_, repetition)| program.source.text(repetition.keyword) != "while") {
            blocks.push(Block::toned(
                Tone::Muted,
                "`for` and `do` are shown as the `while` loops that they stand for.",
            ));
        }
        View::new(blocks)
    }
}

impl Judgement {
    fn is_true(&self) -> bool {
        matches!(self, Self::Expression(_, _, value) if value.is_true())
    }
}

fn expression_rule(kind: &ExprKind, truth: bool) -> &'static str {
    let either = |if_true, if_false| if truth { if_true } else { if_false };
    match kind {
        ExprKind::Name(_) => "1 name",
        ExprKind::Number(_) => "2 number",
        ExprKind::Truth(_) => either("7 true", "8 false"),
        ExprKind::Unary(operator, _) => match operator {
            Unary::Not => either("19 not", "20 not"),
            Unary::Negate => "minus",
            Unary::Zero => "zero?",
            Unary::Even => "even?",
            Unary::Factorial => "factorial",
        },
        ExprKind::Binary(operator, ..) => match operator {
            Binary::Add => "3 add",
            Binary::Subtract => "4 subtract",
            Binary::Multiply => "5 multiply",
            Binary::Divide => "6 divide",
            Binary::AtMost => either("9 at-most", "10 at-most"),
            Binary::AtLeast => either("11 at-least", "12 at-least"),
            Binary::Equal => either("13 equals", "14 equals"),
            Binary::And => either("15 and", "16 and"),
            Binary::Or => either("18 or", "17 or"),
            Binary::Less => "less",
            Binary::Greater => "greater",
            Binary::Unequal => "differs",
            Binary::Power => "power",
            Binary::Implies => "implies",
        },
    }
}

/// States are written `σ₁`, `σ₂` in the tree and spelled out below it.
#[derive(Default)]
struct StateNames(IndexSet<Rc<State>>);

impl StateNames {
    fn name(&mut self, state: &Rc<State>) -> Text {
        if state.numbers().next().is_none() {
            return Text::math("∅");
        }
        sigma(self.0.insert_full(state.clone()).0)
    }

    fn table(&self, program: &Program) -> Table {
        // Of many names, those that differ between the states say most.
        let first = self.0.first();
        let varies = |name: &NameId| {
            self.0.iter().any(|state| first.is_some_and(|first| first.0[*name] != state.0[*name]))
        };
        let mut names: Vec<NameId> = (0..program.names.len()).collect();
        if names.len() > State::MOST_SHOWN {
            names.sort_by_cached_key(|name| !varies(name));
        }
        let row = |(index, state): (usize, &Rc<State>)| {
            Row::new([sigma(index), Text::code(state.describe(program, names.iter().copied()))])
        };
        Table::new("States", &["State", "Values"], self.0.iter().enumerate().map(row))
    }
}

fn sigma(index: usize) -> Text {
    Text::math("σ").then(Text::styled(Style::Subscript, (index + 1).to_string()))
}
