/** The view model, as `crates/base/src/view` defines and explains it. */

/** Offsets count UTF-16 units, as JavaScript strings do. */
export interface Span {
  start: number;
  end: number;
}

export type ErrorKind = "syntax" | "name" | "type" | "unit" | "runtime" | "limit" | "request";

/** In its texts, backticks mark code. */
export interface Diagnostic {
  kind: ErrorKind;
  severity: "error" | "warning";
  message: string;
  span?: Span;
  line?: number;
  column?: number;
  labels?: { span: Span; message: string; line?: number; column?: number }[];
  hint?: string;
  /** The rule that is broken, or the limit that is passed. `budget` can be raised. */
  code?: string;
}

export type Tone = "plain" | "muted" | "focus" | "good" | "warning" | "bad";

export interface Piece {
  text: string;
  style: "prose" | "strong" | "code" | "keyword" | "math" | "subscript" | "superscript";
  tone?: Tone;
  span?: Span;
}

export type Text = Piece[];

export type ViewState = Record<string, string>;

export interface Action {
  /** Opens this view with exactly `state`. Without it, `state` is merged into the current one. */
  view?: string;
  /** An empty value removes its key. */
  state: ViewState;
  options: Record<string, string>;
  /** Opens this program, keeping the draft. */
  source?: string;
}

export interface Mark {
  span: Span;
  tone: Tone;
  title: string;
}

export interface View {
  blocks: Block[];
  marks: Mark[];
  state?: ViewState;
}

export interface Button {
  label: Text;
  action: Action;
  pressed?: boolean;
}

export interface Table {
  label: string;
  header: Text[];
  rows: { cells: { text: Text; action?: Action }[]; tone: Tone; span?: Span }[];
}

export interface GridCell {
  id: string;
  answer: string;
  failed: boolean;
  group: number;
  selected: boolean;
  action: Action;
}

export interface Grid {
  columns: string[];
  rows: string[];
  cells: GridCell[];
}

export interface Slot {
  id?: string;
  label: string;
  value: string;
  target?: string;
  changed: boolean;
}

export interface DiagramRecord {
  id: string;
  title: string;
  shape: "box" | "round" | "dashed";
  slots: Slot[];
  current: boolean;
  changed: boolean;
  span?: Span;
}

export interface Diagram {
  label: string;
  columns: { title: string; records: DiagramRecord[] }[];
  omitted?: string;
}

export interface RuleNode {
  id: string;
  rule: string;
  conclusion: Text;
  side: Text;
  premises: number[];
  closed: boolean;
  toggle?: Action;
  span?: Span;
  tone: Tone;
}

export interface RuleTree {
  label: string;
  nodes: RuleNode[];
}

export interface GraphNode {
  label: string;
  shape: "circle" | "double" | "box";
  tone: Tone;
  start: boolean;
  token: boolean;
  action?: Action;
}

export interface Graph {
  label: string;
  horizontal: boolean;
  nodes: GraphNode[];
  edges: { from: number; to: number; label: string; tone: Tone }[];
}

export type Block =
  | { kind: "paragraph"; text: Text; tone: Tone }
  | { kind: "code"; text: Text }
  | { kind: "problem"; diagnostic: Diagnostic }
  | { kind: "section"; title: Text; folded: boolean; blocks: Block[] }
  | { kind: "columns"; columns: Block[][] }
  | ({ kind: "table" } & Table)
  | ({ kind: "grid" } & Grid)
  | ({ kind: "diagram" } & Diagram)
  | ({ kind: "rules" } & RuleTree)
  | ({ kind: "graph" } & Graph)
  | { kind: "buttons"; label: string; buttons: Button[] }
  | { kind: "slider"; key: string; label: string; least: number; most: number; value: number }
  | { kind: "field"; key: string; label: string; value: string }
  | { kind: "stepper"; key: string; step: number; last: number; moves: boolean }
  | { kind: "export"; label: string; filename: string; text: string };
