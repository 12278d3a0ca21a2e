/** Every program that the reader has typed in, from any tab. */

import { useState } from "preact/hooks";
import { completeSetup } from "../../workbench/setup.js";
import { type Draft, deleteDraft, listDrafts, type Sheet, saveDraft } from "../drafts.js";
import { Dialog, type DialogProps } from "./dialog.js";

const EXCERPT_LINES = 3;
const EXCERPT_CHARACTERS = 240;

export function Drafts({ playground, onClose }: DialogProps) {
  const [drafts] = useState(listDrafts);
  // Deleted drafts stay listed until the dialog closes, so that a slip can be undone.
  const [deleted, setDeleted] = useState<Draft[]>([]);
  const { language } = playground.sheet.setup;

  const open = (sheet: Sheet) => {
    playground.open(sheet);
    onClose();
  };
  const toggleDeleted = (draft: Draft) => {
    if (deleted.includes(draft)) {
      saveDraft(draft, draft.setup);
      return setDeleted(deleted.filter((other) => other !== draft));
    }
    deleteDraft(draft.draft);
    playground.forget(draft.draft);
    setDeleted([...deleted, draft]);
  };

  const row = (draft: Draft) => {
    const isOpen = draft.draft === playground.sheet.draft;
    const saved = new Date(draft.saved).toLocaleString(undefined, {
      dateStyle: "medium",
      timeStyle: "short",
    });
    const excerpt = draft.setup.source
      .trim()
      .slice(0, EXCERPT_CHARACTERS)
      .split("\n", EXCERPT_LINES)
      .join("\n");
    return (
      <li key={draft.draft}>
        <button
          type="button"
          class="card"
          disabled={deleted.includes(draft)}
          onClick={() => (isOpen ? onClose() : open(draft))}
        >
          <span>{[draft.setup.language, saved, ...(isOpen ? ["open now"] : [])].join(" · ")}</span>
          <code>{excerpt || "(empty)"}</code>
        </button>
        <button type="button" class="button" disabled={isOpen} onClick={() => toggleDeleted(draft)}>
          {deleted.includes(draft) ? "Restore" : "Delete"}
        </button>
      </li>
    );
  };

  return (
    <Dialog title="Your drafts" onClose={onClose}>
      <p class="aside">Whatever you type in is kept in this browser until you delete it.</p>
      <p>
        <button type="button" class="button" onClick={() => open({ setup: completeSetup({ language }) })}>
          Start an empty program
        </button>
      </p>
      {drafts.length === 0 ? <p>You have no drafts yet.</p> : <ul class="drafts">{drafts.map(row)}</ul>}
    </Dialog>
  );
}
