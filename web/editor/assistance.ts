/** Completion and hover, both answered by the engine's job `inspect`. */

import { acceptCompletion, autocompletion, type CompletionSource } from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import {
  activateHover,
  closeHoverTooltips,
  type EditorView,
  hoverTooltip,
  keymap,
  type Tooltip,
} from "@codemirror/view";
import { h, render } from "preact";
import type { Description, Inspection } from "../engine/protocol.js";
import type { Span } from "../engine/view-model.js";
import { RichText } from "../views/index.js";
import { pointAt, within } from "./annotations.js";
import { isInProse } from "./highlighting.js";

type Inspect = (offset: number) => Promise<Inspection>;

export function assistance({ keywords }: Description["editing"], inspect: Inspect): Extension {
  return [
    autocompletion({ override: [completions(keywords, inspect)], icons: false }),
    hover(inspect),
    keymap.of([{ key: "Tab", run: acceptCompletion }]),
  ];
}

function completions(keywords: string[], inspect: Inspect): CompletionSource {
  return async ({ state, pos, explicit }) => {
    const before = state.sliceDoc(Math.max(0, pos - 100), pos);
    const typed = before.match(/'?\b[A-Za-z_]\w*$/)?.[0] ?? "";
    const from = pos - typed.length;
    if (state.readOnly || (!explicit && (typed === "" || isInProse(state, from)))) return null;
    const { names } = await inspect(pos);
    const options = [
      ...names.map(({ name, detail }) => ({ label: name, detail })),
      ...keywords.map((label) => ({ label })),
    ].filter(({ label }) => label.startsWith(typed));
    // After a whole word, Enter must start a new line and not pick a longer word.
    if (!explicit && options.some(({ label }) => label === typed)) return null;
    return { from, options, filter: false };
  };
}

function hover(inspect: Inspect): Extension {
  /** Fetched ahead for the keyboard: CodeMirror retries an answer that comes late only for the mouse. */
  let ready: Tooltip | null | undefined;
  const describeAt = async (view: EditorView, offset: number, side: number) => {
    const { doc } = view.state;
    // The character under the pointer, which lies before the offset on its right half.
    const { hover: found } = await inspect(side < 0 ? Math.max(0, offset - 1) : offset);
    return found && found.lines.length > 0 && view.state.doc === doc ? tooltip(view, offset, found) : null;
  };
  const describeAtCursor = (view: EditorView) => {
    const { head } = view.state.selection.main;
    describeAt(view, head, 1).then((fetched) => {
      ready = fetched;
      if (ready) activateHover(view, head, 1);
      ready = undefined;
    });
    return true;
  };
  return [
    hoverTooltip((...place) => ready ?? describeAt(...place), { hideOnChange: true }),
    keymap.of([
      { key: "F2", run: describeAtCursor },
      { key: "Escape", run: closeHover },
    ]),
  ];
}

function tooltip(view: EditorView, offset: number, found: NonNullable<Inspection["hover"]>): Tooltip {
  const create = () => {
    const dom = document.createElement("div");
    dom.className = "hover";
    dom.role = "status";
    render(
      found.lines.map((text) => h("p", null, h(RichText, { text }))),
      dom,
    );
    // The editor is in the middle of an update when it shows or removes a tooltip.
    const point = (span?: Span) => queueMicrotask(() => pointAt(view, span));
    return { dom, mount: () => point(found.declaration ?? found.span), destroy: () => point() };
  };
  // A large phrase holds smaller ones, whose own types must get their turn as the pointer moves.
  const { from, to } = within(view.state, found.span);
  const isWord = /^[\w']*$/.test(view.state.sliceDoc(from, to));
  return { pos: isWord ? from : offset, end: isWord ? to : offset, above: true, create };
}

function closeHover(view: EditorView): boolean {
  view.dispatch({ effects: closeHoverTooltips });
  return false;
}
