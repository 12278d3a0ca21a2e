/** The reader's own programs. Nothing but Delete removes one. */

import { descriptionOf } from "../engine/catalog.js";
import { isTyped, readSetup, type Setup } from "../workbench/setup.js";
import { Shelf } from "../workbench/shelf.js";
import { type Caption, readCaption } from "./caption.js";

/** What is open in a tab. */
export interface Sheet {
  setup: Setup;
  /** From the example that it began as. */
  caption?: Caption;
  /** Present once the reader has typed in it. */
  draft?: string;
}

export interface Draft extends Sheet {
  draft: string;
  saved: number;
}

const drafts = new Shelf("localStorage", "semlab.v1.draft.");
const tab = new Shelf("sessionStorage", "semlab.v1.");

/** The newest first. */
export function listDrafts(): Draft[] {
  const read = (draft: string) =>
    drafts.read(draft, (data) => ({ ...readSheet(data), draft, saved: Number(data.saved) || 0 })) ?? [];
  return drafts
    .keys()
    .flatMap(read)
    .sort((one, other) => other.saved - one.saved);
}

/**
 * Saves `sheet` as a draft, over its earlier version `before`. If another tab has since written
 * something else there, this becomes a new draft, so that neither tab's work is lost.
 */
export function saveDraft(sheet: Sheet, before: Setup): { draft: string; kept: boolean } {
  const stored = sheet.draft === undefined ? undefined : drafts.read(sheet.draft, readSheet);
  const isOwn = stored === undefined || isSameWriting(stored.setup, before);
  const draft = (isOwn && sheet.draft) || crypto.getRandomValues(new Uint32Array(2)).join("-");
  return { draft, kept: drafts.write(draft, { ...sheet, draft, saved: Date.now() }) };
}

export function deleteDraft(draft: string) {
  drafts.remove(draft);
}

export function rememberInTab(sheet: Sheet) {
  // An older sheet left there would come back on a reload, in place of the draft.
  if (!tab.write("open", sheet)) tab.remove("open");
}

export function lastInTab(): Sheet | undefined {
  return tab.read("open", readSheet);
}

/** Whether both have the same typed text: the program, and options such as its input. */
export function isSameWriting(one: Setup, other: Setup): boolean {
  const typed = descriptionOf(one.language).options.filter(isTyped);
  return (
    one.language === other.language &&
    one.source === other.source &&
    typed.every(({ id }) => one.options[id] === other.options[id])
  );
}

function readSheet({ setup, caption, draft }: Record<string, unknown>): Sheet {
  return {
    setup: readSetup(setup),
    caption: readCaption(caption),
    draft: typeof draft === "string" ? draft : undefined,
  };
}
