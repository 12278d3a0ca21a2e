/** Requests and responses, as `crates/semlab` reads and writes them. */

import type { Block, Diagnostic, Mark, Span, Text, Tone, ViewState } from "./view-model.js";

export interface Request {
  language: string;
  job: string;
  source: string;
  options?: Record<string, string | number | Record<string, string>>;
  /** Echoed in the response. */
  id?: unknown;
  /** For job `view`. */
  view?: string;
  state?: ViewState;
  /** For job `inspect`. */
  offset?: number;
}

export interface Answer {
  id?: unknown;
  value?: string;
  type?: string;
  stdout?: string;
  outcomes?: string[];
  store?: Record<string, string>;
  steps?: number;
  error?: Diagnostic;
  diagnostics?: Diagnostic[];
  /** What the command line prints. */
  report?: string;
  /** From job `compare`. */
  results?: (Answer & { options: Record<string, string> })[];
  parting?: { between: Record<string, string>[]; sentence: string };
  [key: string]: unknown;
}

/** The order of `Highlight` in `crates/base/src/editor.rs`. */
export const HIGHLIGHTS = [
  "keyword",
  "name",
  "definition",
  "number",
  "constant",
  "string",
  "operator",
  "punctuation",
  "comment",
  "type",
  "builtin",
  "unit",
] as const;

export interface Panel {
  title: string;
  headline: Text;
  tone: Tone;
  details: Block[];
}

/** The response to job `analyze`. */
export interface Analysis {
  /** Start, end and index into `HIGHLIGHTS` of each token. */
  highlights: number[];
  diagnostics: Diagnostic[];
  /** The job whose answer is the Result; absent while the text cannot run. */
  job?: string;
  /** What the Result does not say by itself. */
  caveat?: string;
  panels: Panel[];
  hints: { offset: number; text: string }[];
  marks: Mark[];
  idleViews: string[];
  idleOptions: string[];
}

/** The response to job `inspect`. */
export interface Inspection {
  hover?: { span: Span; lines: Text[]; declaration?: Span };
  names: { name: string; detail: string }[];
}

export interface Setting {
  id: string;
  label: string;
  summary: string;
  kind: "toggle" | "choice" | "text" | "store";
  /** The default first. */
  values: { id: string; summary: string }[];
}

export interface Example {
  id: string;
  title: string;
  topic: string;
  lesson: string;
  options: Record<string, string>;
  view?: string;
  source: string;
}

export interface Description {
  id: string;
  summary: string;
  extension: string;
  jobs: { id: string; summary: string; budget: number }[];
  options: Setting[];
  views: { id: string; title: string }[];
  panels: string[];
  tabStop: number | null;
  /** The syntax by example. */
  samples: { source: string; meaning: string }[];
  editing: { lineComment: string; keywords: string[]; indentAfter: string[]; align: string[][] };
  examples: Example[];
}
