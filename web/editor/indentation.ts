/** Indents by the tokens that a language names, so it works on text that does not parse yet. */

import { type IndentContext, indentOnInput, indentService } from "@codemirror/language";
import { EditorState, type Extension } from "@codemirror/state";
import type { Description } from "../engine/protocol.js";

type Editing = Description["editing"];

const BRACKETS = [
  ["(", ")"],
  ["[", "]"],
  ["{", "}"],
];
const LOOK_BACK_CHARACTERS = 10_000;

interface Token {
  text: string;
  column: number;
  /** The indentation of its line. */
  indent: number;
}

export function indentation(editing: Editing): Extension {
  const words = editing.align.map(([, closer = ""]) => escaped(closer));
  // A word counts only once a space follows it, or `in` would move the line on the way to `index`.
  const closesLine = new RegExp(`^\\s*(?:[)\\]}]${words.map((word) => `|${word} `).join("")})$`);
  return [
    indentService.of((context, offset) => indentAt(context, offset, editing)),
    EditorState.languageData.of(() => [{ indentOnInput: closesLine }]),
    indentOnInput(),
  ];
}

function indentAt(context: IndentContext, offset: number, editing: Editing): number {
  const line = context.lineAt(offset, 1);
  const start = context.state.doc.lineAt(Math.max(0, line.from - LOOK_BACK_CHARACTERS)).from;
  const before = tokenize(context, context.state.sliceDoc(start, line.from), editing);
  const last = before.at(-1);
  if (!last) return 0;

  const pairs = [...BRACKETS, ...editing.align];
  const first = tokenize(context, context.textAfterPos(offset, 1), editing)[0]?.text ?? "";
  const opener = openerOf(first, before, pairs);
  if (opener) return /\w/.test(first) ? opener.column : opener.indent;
  if (editing.indentAfter.includes(last.text)) return last.indent + context.unit;
  return (openerOf(last.text, before.slice(0, -1), pairs) ?? last).indent;
}

function openerOf(closer: string, before: Token[], pairs: string[][]): Token | undefined {
  const openers = pairs.filter((pair) => pair[1] === closer).map((pair) => pair[0]);
  if (openers.length === 0) return undefined;
  let depth = 1;
  return before.findLast(({ text }) => {
    if (text === closer) depth += 1;
    else if (openers.includes(text)) depth -= 1;
    return depth === 0;
  });
}

function tokenize(context: IndentContext, text: string, editing: Editing): Token[] {
  const symbolic = [...editing.indentAfter, ...editing.align.flat()].filter((token) => /\W/.test(token));
  const longestFirst = symbolic.sort((one, other) => other.length - one.length).map(escaped);
  const token = new RegExp([...longestFirst, "\\w+", "\\S"].join("|"), "g");
  return text.split("\n").flatMap((line) => {
    const code = editing.lineComment ? (line.split(editing.lineComment)[0] ?? "") : line;
    const indent = context.countColumn(code, code.search(/\S|$/));
    const blanks = code.search(/\S|$/);
    return [...code.matchAll(token)].map((match) => ({
      text: match[0],
      column: indent + match.index - blanks,
      indent,
    }));
  });
}

function escaped(text: string): string {
  return text.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&");
}
