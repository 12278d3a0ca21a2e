/** The editor, the toggles and the answers of one session. The page and the widget both show this. */

import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { ProgramEditor } from "../editor/editor.js";
import type { Setting } from "../engine/protocol.js";
import type { ViewHost } from "../views/index.js";
import { annotationsOf } from "./annotations.js";
import { Answers, OtherProblems } from "./answers.js";
import { useSession } from "./hooks.js";
import type { Session } from "./session.js";
import { Settings } from "./settings.js";
import { isTyped, type Setup } from "./setup.js";
import { type Enlargement, ViewTabs } from "./tabs.js";

export interface WorkbenchProps {
  session: Session;
  /** The settings above the editor and below it. */
  toggles: Setting[];
  others: Setting[];
  panels: string[];
  readOnly?: boolean;
  /** Opens a program that a view offers, keeping the reader's own. */
  onOpen(setup: Setup): void;
  /** Stands above the editor. */
  caption?: ComponentChildren;
  /** Stands above the answers, and alone while they are concealed. */
  question?: ComponentChildren;
  /** Lets the reader give the view the answers' place, and more of the width. */
  enlargement?: Enlargement;
}

export function Workbench(props: WorkbenchProps) {
  const { session, toggles, others, panels, onOpen, caption, question, enlargement } = props;
  useSession(session);
  const frame = useRef<HTMLDivElement>(null);
  const editor = useRef<ProgramEditor>(null);

  useLayoutEffect(() => {
    const created = new ProgramEditor(frame.current as HTMLElement, {
      source: session.setup.source,
      editing: session.description.editing,
      onEdit: (source) => session.edit({ source }),
      inspect: (offset) => session.inspect(offset),
    });
    editor.current = created;
    return () => created.destroy();
  }, [session]);

  useLayoutEffect(() => {
    const readOnly = session.concealed || (props.readOnly ?? false);
    editor.current?.show(session.setup.source, readOnly, annotationsOf(session));
  });

  const host: ViewHost = {
    act(action) {
      if (action.source === undefined) return session.act(action);
      const { language, options } = session.setup;
      const { source, view = "", state } = action;
      onOpen({ language, source, options: { ...options, ...action.options }, view, state });
    },
    point: (span) => editor.current?.point(span),
    reveal: (span) => editor.current?.reveal(span),
    cursor: () => editor.current?.cursor ?? 0,
    pending: session.viewPending,
  };

  const enlarged = enlargement?.enlarged ?? false;
  const answers = !session.concealed && <Answers session={session} panels={panels} host={host} />;

  return (
    <div class="workbench" data-enlarged={enlarged}>
      <Settings class="toggles" session={session} settings={toggles} />
      <div class="desk">
        <div class="program-side">
          {caption}
          <div class="editor" ref={frame} />
          <Settings class="inputs" session={session} settings={others.filter(isTyped)} />
          {enlarged && answers}
          <Settings
            class="other-settings"
            session={session}
            settings={others.filter((other) => !isTyped(other))}
          />
          {!session.concealed && <OtherProblems session={session} panels={panels} host={host} />}
        </div>
        <div class="answer-side">
          {question}
          {!enlarged && answers}
          {!session.concealed && <ViewTabs session={session} host={host} enlargement={enlargement} />}
        </div>
      </div>
    </div>
  );
}
