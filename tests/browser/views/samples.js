// View data with the shapes that are hard to draw, whatever the languages happen to produce.

export const HOSTILE = String.raw`<img src=x onerror=alert(1)></svg>&amp; \end{mathpar}\input{x} $&#%_^~ }{ ^^5c "é𠤪😀`;

export const piece = (text, style = "prose", more = {}) => ({ text, style, ...more });
export const action = (state) => ({ state, options: {} });
export const stepper = (step) => ({ kind: "stepper", key: "step", step, last: 50, moves: true });

const slot = (label, value, target, more) => ({ label, value, target, changed: false, ...more });
const record = (id, slots, more) => ({
  id,
  title: id,
  shape: "box",
  slots,
  current: false,
  changed: false,
  ...more,
});

export const diagram = {
  kind: "diagram",
  label: "Memory",
  omitted: "3 more cells are left out.",
  columns: [
    {
      title: "Environments",
      records: [
        record("E0", []),
        record("E1", [slot("parent", "", "E0"), slot("f", "", "cell 0"), slot("x", "", "cell 1")]),
        record(
          "E2",
          [slot("parent", "", "E1"), slot("alias", "", "cell 1", { changed: true }), slot("far", "", "next")],
          {
            current: true,
            span: { start: 1, end: 4 },
          },
        ),
      ],
    },
    {
      title: "Cells",
      records: [
        record("cell 0", [slot("", "", "closure")]),
        record("cell 1", [slot("", "42", undefined, { changed: true })]),
        record("cell 2", [slot("self", "", "cell 2"), slot("up", "", "cell 0")], {
          shape: "dashed",
          changed: true,
        }),
        record("cell 3", [slot("a_very_long_name_for_a_field", "9".repeat(300)), slot("", HOSTILE)]),
      ],
    },
    {
      title: "Closures and thunks",
      records: [
        record("closure", [slot("", "proc(n) if n = 0 then 1 else n * f(n - 1)"), slot("env", "", "E1")], {
          shape: "round",
        }),
        record("node", [
          slot("next", "", "next", { id: "next" }),
          slot("back", "", "cell 2"),
          slot("gone", "", "?"),
        ]),
      ],
    },
  ],
};

/** Flattens `{ rule, text, premises }` breadth first, as the engine does. */
export function rules(root) {
  const queue = [{ ...root, id: "r" }];
  const nodes = [];
  for (const { id, rule, text, premises = [], closed = false, side = [], tone = "plain", span } of queue) {
    const indexes = premises.map((premise, index) => queue.push({ ...premise, id: `${id}.${index}` }) - 1);
    const toggle = closed || premises.length > 0 ? action({ open: id }) : undefined;
    nodes.push({ id, rule, conclusion: text, side, premises: indexes, closed, toggle, tone, span });
  }
  return { kind: "rules", label: "Evaluation", nodes };
}

export const judgement = (rule, code, value, premises, more) => ({
  rule,
  text: [
    piece("ρ", "math"),
    piece("1", "subscript"),
    piece(" ⊢ ", "math"),
    piece(code, "code"),
    piece(` ⇓ ${value}`, "math"),
  ],
  premises,
  ...more,
});

export const derivation = rules(
  judgement("Let", "let x = 1 + 2 in f(x)", 9, [
    judgement("Add", "1 + 2", 3, [judgement("Int", "1", 1), judgement("Int", "2", 2)], {
      side: [piece("3 = 1 + 2", "math")],
    }),
    judgement("Call", "f(x)", 9, [], { closed: true, tone: "focus", span: { start: 17, end: 21 } }),
  ]),
);

export const hostileDerivation = rules({
  rule: HOSTILE,
  side: [piece(HOSTILE, "math")],
  text: ["prose", "strong", "code", "keyword", "math", "subscript", "superscript"].map((style) =>
    piece(HOSTILE, style),
  ),
  premises: Array.from({ length: 9 }, (_, index) => judgement("], x={", `[${index}]\u0001`, "'a → 'a²")),
});

export const chain = (depth) =>
  depth === 0
    ? judgement("Zero", "0", 0)
    : judgement("Succ", `succ(${depth - 1})`, depth, [chain(depth - 1)]);

const node = (label, more) => ({
  label,
  shape: "circle",
  tone: "plain",
  start: false,
  token: false,
  ...more,
});
const edge = (from, to, label = "", tone = "plain") => ({ from, to, label, tone });

export const automaton = {
  kind: "graph",
  label: "Automaton",
  horizontal: true,
  nodes: [
    node("p", { start: true }),
    node("q", { tone: "focus", token: true }),
    node("r", { shape: "double", action: action({ go: "r" }) }),
    node(HOSTILE, { shape: "box", tone: "bad" }),
  ],
  edges: [
    edge(0, 0, "0"),
    edge(0, 1, "a", "focus"),
    edge(0, 1, "b"),
    edge(1, 0, "c"),
    edge(1, 2, "1"),
    edge(2, 2, "0"),
    edge(2, 0, "reset"),
    edge(1, 3),
  ],
};

export const net = {
  kind: "graph",
  label: "Net",
  horizontal: false,
  nodes: [
    node("ready", { token: true }),
    node("send", { shape: "box", tone: "good" }),
    node("sent"),
    node("reset", { shape: "box" }),
  ],
  edges: [edge(0, 1), edge(1, 2), edge(2, 3), edge(3, 0)],
};

const PASSING = ["value", "reference", "name", "need", "value-result"];
export const grid = {
  kind: "grid",
  columns: PASSING,
  rows: ["static", "dynamic"],
  cells: ["static", "dynamic"].flatMap((scoping, row) =>
    PASSING.map((passing, column) => {
      const group = (row * 5 + column) % 7;
      return {
        id: `${scoping},${passing}`,
        answer: group === 6 ? "name error" : String(11 ** group),
        failed: group === 6,
        group,
        selected: row + column === 0,
        action: { state: {}, options: { scoping, passing } },
      };
    }),
  ),
};

const TONES = ["plain", "muted", "focus", "good", "warning", "bad"];
const SPAN = { start: 1, end: 4 };
export const everything = [
  stepper(3),
  ...TONES.map((tone) => ({
    kind: "paragraph",
    tone,
    text: [piece(`A ${tone} line with `), piece("code", "code")],
  })),
  {
    kind: "code",
    text: [
      piece("twin", "code", { span: SPAN }),
      ...TONES.map((tone) => piece(` ${tone}`, "keyword", { tone })),
      piece(HOSTILE, "code"),
    ],
  },
  {
    kind: "problem",
    diagnostic: {
      kind: "type",
      severity: "error",
      message: `\`${HOSTILE}\` is wrong.`,
      hint: "Try `x`.",
      span: SPAN,
      line: 1,
      column: 2,
    },
  },
  {
    kind: "table",
    label: "Equations",
    header: [[], [piece("Equation")]],
    rows: TONES.map((tone) => ({
      tone,
      span: tone === "good" ? SPAN : undefined,
      cells: [{ text: [piece(`row ${tone}`)] }, { text: [piece("open")], action: action({ row: tone }) }],
    })),
  },
  {
    kind: "buttons",
    label: "Thread",
    buttons: [0, 1].map((n) => ({ label: [piece(`thread ${n}`)], action: action({}), pressed: n === 0 })),
  },
  { kind: "slider", key: "k", label: "Approximation", least: 0, most: 9, value: 2 },
  { kind: "field", key: "ask", label: "Can it give", value: "" },
  grid,
  {
    kind: "columns",
    columns: [[diagram], [{ kind: "section", title: [piece("Why")], folded: false, blocks: [derivation] }]],
  },
  automaton,
  net,
  { kind: "export", label: "SMT-LIB", filename: "goal.smt2", text: HOSTILE },
];
