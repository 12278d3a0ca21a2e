/** Tells the style sheet each line's indentation, so that the rest of a wrapped line hangs under its start. */

import { countColumn } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  type EditorView,
  ViewPlugin,
  type ViewUpdate,
} from "@codemirror/view";

/** In columns. A deeper hang would leave a phone no room for the text. */
const DEEPEST = 12;

const INDENTED = Array.from({ length: DEEPEST + 1 }, (_, columns) =>
  Decoration.line({ attributes: { style: `--indent: ${columns}ch` } }),
);

function draw({ state, viewport }: EditorView): DecorationSet {
  const ranges = [];
  const last = state.doc.lineAt(viewport.to).number;
  for (let number = state.doc.lineAt(viewport.from).number; number <= last; number++) {
    const { from, text } = state.doc.line(number);
    const columns = countColumn(text, state.tabSize, text.slice(0, DEEPEST).search(/\S|$/));
    const decoration = INDENTED[Math.min(columns, DEEPEST)];
    if (columns > 0 && decoration) ranges.push(decoration.range(from));
  }
  return Decoration.set(ranges);
}

export const hanging = ViewPlugin.define(
  (view) => ({
    decorations: draw(view),
    update({ docChanged, viewportChanged }: ViewUpdate) {
      if (docChanged || viewportChanged) this.decorations = draw(view);
    },
  }),
  { decorations: (plugin) => plugin.decorations },
);
