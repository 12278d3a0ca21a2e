/** Colours the tokens that the engine's parser found. Only those in sight are drawn, however long the text. */

import { type ChangeDesc, ChangeSet, type EditorState, StateEffect, StateField } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  type EditorView,
  ViewPlugin,
  type ViewUpdate,
} from "@codemirror/view";
import { HIGHLIGHTS } from "../engine/protocol.js";

const DECORATIONS = HIGHLIGHTS.map((name) => Decoration.mark({ class: `token-${name}` }));

export const setHighlights = StateEffect.define<number[]>();

/** Start, end and class of each token, and the edits made since they were found. */
const tokens = StateField.define<{ flat: number[]; since: ChangeDesc }>({
  create: ({ doc }) => ({ flat: [], since: ChangeSet.empty(doc.length).desc }),
  update(known, { effects, changes, newDoc }) {
    const flat = effects.findLast((effect) => effect.is(setHighlights))?.value;
    if (flat) return { flat, since: ChangeSet.empty(newDoc.length).desc };
    return changes.empty ? known : { flat: known.flat, since: known.since.composeDesc(changes.desc) };
  },
});

function* tokensBetween(state: EditorState, start: number, end: number) {
  const { flat, since } = state.field(tokens);
  const back = since.invertedDesc;
  const [first, last] = [back.mapPos(start, -1), back.mapPos(end, 1)];
  for (let index = 0; index < flat.length; index += 3) {
    const [from, to] = [flat[index] as number, flat[index + 1] as number];
    if (to < first || from > last || to > since.length) continue;
    yield { from: since.mapPos(from, 1), to: since.mapPos(to, -1), kind: flat[index + 2] as number };
  }
}

/** Whether the text from `offset` to the cursor is in a comment or a string, where words are not names. */
export function isInProse(state: EditorState, offset: number): boolean {
  const { number } = state.doc.lineAt(offset);
  return [...tokensBetween(state, state.doc.line(number).from, offset)].some(
    ({ from, to, kind }) =>
      from < offset && (HIGHLIGHTS[kind] === "comment" || (HIGHLIGHTS[kind] === "string" && offset < to)),
  );
}

function draw({ state, visibleRanges }: EditorView): DecorationSet {
  const visible = visibleRanges.flatMap(({ from, to }) => [...tokensBetween(state, from, to)]);
  const ranges = visible.flatMap(
    ({ from, to, kind }) => (from < to && DECORATIONS[kind]?.range(from, to)) || [],
  );
  return Decoration.set(ranges, true);
}

const painter = ViewPlugin.define(
  (view) => ({
    decorations: draw(view),
    update({ state, startState, viewportChanged }: ViewUpdate) {
      if (viewportChanged || state.field(tokens) !== startState.field(tokens)) this.decorations = draw(view);
    },
  }),
  { decorations: (plugin) => plugin.decorations },
);

export const highlighting = [tokens, painter];
