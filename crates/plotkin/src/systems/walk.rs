//! The two ways through a transition system: the run that its text asks for, and the moves that
//! the reader chooses.

use semlab_base::stepper::{Event, Machine, Scene};
use semlab_base::view::{Action, Block, Button, Graph, Mark, Row, State, Table, Text, Tone, View};
use semlab_base::{Answer, Budget, Diagnostic, Result, Span, words};

const STEP_WORK: u64 = 100;
pub const MOST_MOVES: usize = 24;
const MOST_CHOICES: usize = 500;
const HISTORY: usize = 10;
const MOST_DRAWN: usize = 60;

/// A configuration of a system.
pub trait Walk {
    fn fork(&self) -> Box<dyn Walk>;

    /// The value or the error of the run that the text asks for, once that has ended.
    fn outcome(&self) -> Option<Result<String>>;

    /// Takes the next step of that run.
    fn follow(&mut self, budget: &mut Budget) -> Result<()>;

    /// What the reader may do, at most `MOST_MOVES` things.
    fn moves(&self) -> Vec<String>;

    /// Makes the move with this index.
    fn take(&mut self, index: usize);

    /// A verdict on the reader's moves so far.
    fn standing(&self) -> Option<(Tone, String)>;

    /// The step just taken.
    fn last(&self) -> Option<Taken>;

    fn configuration(&self) -> Text;

    /// `choose` gives the action for a move, where the reader may make one.
    fn picture(&self, choose: &dyn Fn(usize) -> Option<Action>) -> Vec<Block>;
}

pub struct Taken {
    pub rule: &'static str,
    pub sentence: String,
    pub span: Option<Span>,
}

pub fn drawn(graph: Graph) -> Block {
    if graph.nodes.len() > MOST_DRAWN || graph.edges.len() > 3 * MOST_DRAWN {
        let size = words::count(graph.nodes.len(), "node");
        return Block::toned(
            Tone::Muted,
            format!(
                "With {size} and {}, the graph is too large to draw.",
                words::count(graph.edges.len(), "arrow")
            ),
        );
    }
    Block::Graph(graph)
}

/// `{a, b}`.
pub fn set<'a>(names: impl Iterator<Item = &'a str>) -> String {
    let mut names: Vec<&str> = names.collect();
    names.sort_unstable();
    format!("{{{}}}", names.join(", "))
}

pub struct Run {
    walk: Box<dyn Walk>,
    budget: Budget,
    steps: u64,
    failure: Option<Diagnostic>,
}

impl Run {
    pub fn new(walk: Box<dyn Walk>, budget: Budget) -> Self {
        Self { walk, budget, steps: 0, failure: None }
    }
}

impl Machine for Run {
    fn fork(&self) -> Box<dyn Machine> {
        Box::new(Self {
            walk: self.walk.fork(),
            budget: self.budget.clone(),
            steps: self.steps,
            failure: self.failure.clone(),
        })
    }

    fn step(&mut self) {
        let paid = self.budget.spend().and_then(|()| self.budget.charge(STEP_WORK));
        self.failure = paid.and_then(|()| self.walk.follow(&mut self.budget)).err();
        self.steps += u64::from(self.failure.is_none());
    }

    fn ended(&self) -> bool {
        self.failure.is_some() || self.walk.outcome().is_some()
    }

    fn answer(&self) -> Answer {
        let outcome = self.failure.clone().map(Err).or_else(|| self.walk.outcome());
        let answer = outcome.map(|outcome| outcome.map_or_else(Answer::from, Answer::of_value));
        Answer { steps: Some(self.steps), ..answer.unwrap_or_default() }
    }

    fn focus(&self) -> Option<Span> {
        self.failure.as_ref().map_or_else(|| self.walk.last()?.span, |failure| failure.span)
    }

    fn depth(&self) -> usize {
        0
    }

    fn event(&self) -> Option<Event> {
        None
    }

    fn scene(&self, _state: &State) -> Scene {
        let (rule, sentence) = match (&self.failure, self.walk.last()) {
            (Some(_), _) => ("Stuck", "This step cannot be taken.".to_owned()),
            (_, Some(taken)) => (taken.rule, taken.sentence),
            _ => ("Start", "The initial configuration.".to_owned()),
        };
        let mut blocks = vec![Block::Code { text: self.walk.configuration() }];
        blocks.extend(self.walk.picture(&|_| None));
        Scene { rule: rule.to_owned(), sentence: sentence.into(), blocks }
    }

    fn work_left(&self) -> u64 {
        self.budget.work_left()
    }
}

/// State `choice` lists the indexes of the moves made. Those that an edit has made impossible are dropped.
pub fn choose(mut walk: Box<dyn Walk>, state: &State) -> View {
    let mut made: Vec<String> = Vec::new();
    let mut rows = vec![Row::new([Text::prose("0"), Text::prose("start"), walk.configuration()])];
    for index in state
        .get("choice")
        .split_whitespace()
        .take(MOST_CHOICES)
        .map_while(|index| index.parse::<usize>().ok())
    {
        let Some(label) = walk.moves().into_iter().nth(index) else { break };
        walk.take(index);
        made.push(index.to_string());
        rows.push(Row::new([Text::prose(&made.len().to_string()), Text::code(label), walk.configuration()]));
    }
    let action = |index: usize| Action::set("choice", format!("{} {index}", made.join(" ")).trim_start());
    let moves = if made.len() < MOST_CHOICES { walk.moves() } else { Vec::new() };
    let mut blocks = vec![Block::Code { text: walk.configuration() }];
    blocks.extend(walk.standing().map(|(tone, sentence)| Block::toned(tone, sentence)));
    if !moves.is_empty() {
        let buttons =
            moves.into_iter().enumerate().map(|(index, label)| Button::new(Text::code(label), action(index)));
        blocks.push(Block::Buttons { label: "Choose a move".to_owned(), buttons: buttons.collect() });
    }
    if let Some((_, earlier)) = made.split_last() {
        let buttons = vec![
            Button::new("Undo", Action::set("choice", earlier.join(" "))),
            Button::new("Start again", Action::set("choice", "")),
        ];
        blocks.push(Block::Buttons { label: "Go back".to_owned(), buttons });
    }
    blocks.extend(walk.picture(&|index| Some(action(index))));
    if !made.is_empty() {
        let recent = rows.split_off(rows.len().saturating_sub(HISTORY));
        blocks.push(Block::Table(Table::new("Moves so far", &["Step", "Move", "Configuration"], recent)));
    }
    let mut state = state.clone();
    state.set("choice", made.join(" "));
    let marks = walk.last().and_then(|taken| taken.span).map(|span| Mark::new(span, Tone::Focus));
    View { blocks, marks: marks.into_iter().collect(), state: Some(state) }
}
