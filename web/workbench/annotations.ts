/** What the editor shows of a session. */

import type { Annotations } from "../editor/annotations.js";
import type { Diagnostic } from "../engine/view-model.js";
import type { Session } from "./session.js";

export function annotationsOf(session: Session): Annotations {
  if (!session.analysis?.fresh) return {};
  const { highlights, diagnostics, hints, marks } = session.analysis.response;
  if (session.concealed) return { highlights, hints: [], marks: [], diagnostics: [] };

  const { answer, shown } = session;
  const parses = session.understood === session.analysis.response;
  const ofRun = answer?.fresh ? [answer.response.error ?? [], answer.response.diagnostics ?? []].flat() : [];
  const isNew = (found: Diagnostic) =>
    found.kind !== "limit" && !diagnostics.some((known) => isSameFault(known, found));
  const viewMarks = shown?.fresh && shown.view === session.openView ? shown.response.marks : [];
  return {
    highlights,
    hints: parses ? hints : undefined,
    marks: session.viewPending && viewMarks.length === 0 ? undefined : [...marks, ...viewMarks],
    diagnostics: [...diagnostics, ...ofRun.filter(isNew)],
  };
}

/** A run and a checker may word one fault differently, and blame a phrase or a part of it. */
export function isSameFault(one: Diagnostic, other: Diagnostic): boolean {
  if (one.kind !== other.kind) return false;
  if (!one.span || !other.span) return one.message === other.message;
  return one.span.start <= other.span.end && other.span.start <= one.span.end;
}
