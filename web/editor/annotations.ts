/** Draws what the engine found in the text. All of it follows edits until something newer comes. */

import { setDiagnostics, type Diagnostic as Underline } from "@codemirror/lint";
import {
  type EditorState,
  type Extension,
  StateEffect,
  StateField,
  type TransactionSpec,
} from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, WidgetType } from "@codemirror/view";
import { h, render } from "preact";
import type { Analysis } from "../engine/protocol.js";
import type { Diagnostic, Mark, Span } from "../engine/view-model.js";
import { Prose } from "../views/index.js";
import { highlighting, setHighlights } from "./highlighting.js";

const MOST_UNDERLINES = 200;
const MOST_HINT_CHARACTERS = 48;

/** A part that is absent stays as it is. */
export interface Annotations {
  highlights?: number[];
  hints?: Analysis["hints"];
  marks?: Mark[];
  diagnostics?: Diagnostic[];
}

function layer() {
  const set = StateEffect.define<DecorationSet>();
  const field = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (decorations, { effects, changes }) =>
      effects.findLast((effect) => effect.is(set))?.value ?? decorations.map(changes),
    provide: (self) => EditorView.decorations.from(self),
  });
  return { set, field };
}

const hintLayer = layer();
const markLayer = layer();
const pointerLayer = layer();

export const annotations: Extension = [highlighting, hintLayer.field, pointerLayer.field, markLayer.field];

/** Remembers what one version of the text has been given, so that only news reaches the editor. */
export class Annotator {
  #given: Annotations = {};

  news(state: EditorState, found: Annotations): TransactionSpec[] {
    const fresh = <Key extends keyof Annotations>(key: Key): Annotations[Key] => {
      const before = this.#given[key];
      const now = found[key];
      if (!now || before === now) return undefined;
      if (before?.length === now.length && before.every((item, index) => item === now[index]))
        return undefined;
      this.#given[key] = now;
      return now;
    };
    const [highlights, hints, marks] = [fresh("highlights"), fresh("hints"), fresh("marks")];
    const diagnostics = fresh("diagnostics")?.slice(0, MOST_UNDERLINES);
    return [
      highlights && { effects: setHighlights.of(highlights) },
      hints && { effects: hintLayer.set.of(hintDecorations(state, hints)) },
      marks && { effects: markLayer.set.of(markDecorations(state, marks)) },
      diagnostics &&
        setDiagnostics(
          state,
          diagnostics.flatMap((diagnostic) => underlines(state, diagnostic)),
        ),
    ].filter((spec) => spec !== undefined);
  }
}

export function pointAt(view: EditorView, span: Span | undefined) {
  if (!span && view.state.field(pointerLayer.field).size === 0) return;
  const ranges = span ? marking(view.state, span, Decoration.mark({ class: "pointed" })) : [];
  view.dispatch({ effects: pointerLayer.set.of(Decoration.set(ranges)) });
}

/** A span from an older result may reach past the present text. */
export function within({ doc }: EditorState, { start, end }: Span): { from: number; to: number } {
  return { from: Math.min(start, doc.length), to: Math.min(Math.max(start, end), doc.length) };
}

function marking(state: EditorState, span: Span, decoration: Decoration) {
  const { from, to } = within(state, span);
  return from < to ? [decoration.range(from, to)] : [];
}

function markDecorations(state: EditorState, marks: Mark[]): DecorationSet {
  const ranges = marks.flatMap(({ span, tone, title }) => {
    const attributes = { "data-tone": tone, ...(title && { title: title.replaceAll("`", "") }) };
    return marking(state, span, Decoration.mark({ class: "marked", attributes }));
  });
  return Decoration.set(ranges, true);
}

/** Drawn by CSS from an attribute, so that it is never taken for part of the program. */
class Hint extends WidgetType {
  constructor(readonly text: string) {
    super();
  }

  eq(other: Hint) {
    return other.text === this.text;
  }

  toDOM() {
    const element = document.createElement("span");
    const long = this.text.length > MOST_HINT_CHARACTERS;
    element.className = "hint";
    element.ariaHidden = "true";
    element.dataset.hint = long ? `${this.text.slice(0, MOST_HINT_CHARACTERS)}…` : this.text;
    return element;
  }

  ignoreEvent() {
    return false;
  }
}

function hintDecorations({ doc }: EditorState, hints: Analysis["hints"]): DecorationSet {
  const ranges = hints.map(({ offset, text }) =>
    Decoration.widget({ widget: new Hint(text), side: 1 }).range(Math.min(offset, doc.length)),
  );
  return Decoration.set(ranges, true);
}

function underlines(state: EditorState, diagnostic: Diagnostic): Underline[] {
  const { span, severity, message, hint, labels = [] } = diagnostic;
  const underline = (place: Span, weight: Underline["severity"], text: string): Underline => ({
    ...within(state, place),
    severity: weight,
    message: text,
    renderMessage() {
      const element = document.createElement("span");
      render(h(Prose, { text }), element);
      return element;
    },
  });
  return [
    ...(span ? [underline(span, severity, hint ? `${message}\n${hint}` : message)] : []),
    ...labels.map((label) => underline(label.span, "info", label.message)),
  ];
}
