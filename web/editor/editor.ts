/** CodeMirror, set up for whichever language describes itself to it. */

import { defaultKeymap, history, historyKeymap, indentWithTab, isolateHistory } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { Compartment, EditorState, type Extension } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import type { Description, Inspection } from "../engine/protocol.js";
import type { Span } from "../engine/view-model.js";
import { type Annotations, Annotator, annotations, pointAt, within } from "./annotations.js";
import { assistance } from "./assistance.js";
import { hanging } from "./hanging.js";
import { indentation } from "./indentation.js";

/** For as long as it takes to press the next key, which is what ends CodeMirror's tab-focus mode. */
const UNTIL_NEXT_KEY = 24 * 60 * 60 * 1000;

export interface EditorSettings {
  source: string;
  editing: Description["editing"];
  onEdit(source: string): void;
  inspect(offset: number): Promise<Inspection>;
}

export class ProgramEditor {
  #view: EditorView;
  #source: string;
  #lock = new Compartment();
  #annotator = new Annotator();
  #focus?: Span;

  constructor(parent: HTMLElement, { source, editing, onEdit, inspect }: EditorSettings) {
    this.#source = source;
    const extensions = [
      lineNumbers(),
      highlightSpecialChars(),
      history(),
      bracketMatching(),
      EditorView.lineWrapping,
      hanging,
      EditorView.contentAttributes.of({
        "aria-label": "Program",
        "aria-description": "To leave the editor, press Escape and then Tab.",
        tabindex: "0",
      }),
      EditorState.languageData.of(() => [{ commentTokens: { line: editing.lineComment } }]),
      indentation(editing),
      annotations,
      assistance(editing, inspect),
      keymap.of([...defaultKeymap, ...historyKeymap, indentWithTab]),
      tabLeavesUntilTyping,
      steadyCaret,
      this.#lock.of([]),
      EditorView.updateListener.of(({ docChanged, state }) => {
        if (!docChanged) return;
        this.#annotator = new Annotator();
        const edited = state.doc.toString();
        if (edited === this.#source) return;
        this.#source = edited;
        onEdit(edited);
      }),
    ];
    this.#view = new EditorView({
      parent,
      root: parent.getRootNode() as Document | ShadowRoot,
      doc: source,
      extensions,
    });
  }

  get cursor(): number {
    return this.#view.state.selection.main.head;
  }

  /** Text that comes from outside is one step that the reader can undo. */
  show(source: string, readOnly: boolean, found: Annotations) {
    const view = this.#view;
    if (source !== this.#source) {
      this.#source = source;
      const changes = { from: 0, to: view.state.doc.length, insert: source };
      view.dispatch({ changes, annotations: isolateHistory.of("full") });
    }
    if (readOnly !== view.state.readOnly) {
      view.dispatch({ effects: this.#lock.reconfigure(EditorState.readOnly.of(readOnly)) });
    }
    const news = this.#annotator.news(view.state, found);
    if (news.length > 0) view.dispatch(...news);

    const focus = found.marks?.find(({ tone }) => tone === "focus" || tone === "bad")?.span;
    if (focus && focus !== this.#focus && !view.hasFocus) this.#scrollTo(focus);
    this.#focus = focus;
  }

  point(span: Span | undefined) {
    pointAt(this.#view, span);
  }

  reveal(span: Span) {
    const { from, to } = within(this.#view.state, span);
    this.#view.dispatch({ selection: { anchor: to, head: from }, scrollIntoView: true });
    this.#view.focus();
  }

  destroy() {
    this.#view.destroy();
  }

  /** Scrolls the editor alone: the page must stay put under the stepper's buttons. */
  #scrollTo(span: Span) {
    const { scrollDOM, state } = this.#view;
    const { top, bottom } = this.#view.lineBlockAt(within(state, span).from);
    const hidden = top < scrollDOM.scrollTop || bottom > scrollDOM.scrollTop + scrollDOM.clientHeight - 20;
    if (hidden) scrollDOM.scrollTop = top - scrollDOM.clientHeight / 3;
  }
}

/** Someone who tabs through a page passes the editor by; Tab indents once they click or type in it. */
const tabLeavesUntilTyping: Extension = EditorView.domEventObservers({
  focus: (_event, view) => view.setTabFocusMode(UNTIL_NEXT_KEY),
  click: (_event, view) => view.setTabFocusMode(false),
  input: (_event, view) => view.setTabFocusMode(false),
  keyup(event, view) {
    if (event.key === "Escape") view.setTabFocusMode(UNTIL_NEXT_KEY);
  },
  keydown(event, view) {
    if (event.key === "Escape") view.setTabFocusMode(UNTIL_NEXT_KEY);
  },
});

/**
 * When the marks around the caret are redrawn, Chromium can go on reporting the right caret and yet
 * type at another, so that `f(a) b` comes out as `f(a b)`. Setting the caret again makes them agree.
 */
const steadyCaret: Extension = EditorView.updateListener.of(({ view, state, transactions }) => {
  const { empty, head } = state.selection.main;
  if (transactions.length === 0 || !empty || !view.hasFocus || view.compositionStarted) return;
  const root = view.root as Partial<Pick<Document, "getSelection">>;
  const selection = root.getSelection?.();
  const node = selection?.focusNode;
  if (!selection?.isCollapsed || !node || !view.contentDOM.contains(node)) return;
  if (view.posAtDOM(node, selection.focusOffset) === head) selection.collapse(node, selection.focusOffset);
});
