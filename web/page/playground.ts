/** The page's state: what is open, how it is saved, and what the address says about it. */

import { descriptionOf, gallery } from "../engine/catalog.js";
import type { Example } from "../engine/protocol.js";
import { reason } from "../engine/refusal.js";
import { readLink } from "../links/link.js";
import { MOST_UNPACKED_BYTES, pack } from "../links/packing.js";
import { Session } from "../workbench/session.js";
import { exampleSetup } from "../workbench/setup.js";
import { captionOf } from "./caption.js";
import { isSameWriting, lastInTab, listDrafts, rememberInTab, type Sheet, saveDraft } from "./drafts.js";

export class Playground {
  /** Set by `followAddress`, before anything is drawn. */
  session!: Session;
  sheet!: Sheet;
  /** Counts what has been opened; each gets a workbench of its own. */
  opened = 0;
  /** The draft that was set aside for what is open now. */
  setAside?: Sheet;
  notice?: { tone: "bad" | "warning"; text: string };
  #warnedOfStorage = false;
  #listeners = new Set<() => void>();

  subscribe(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** Opens the link in the address, or without one what this tab or this browser last worked on. */
  async followAddress() {
    const { hash } = location;
    const [newest] = listDrafts();
    // A new tab starts from a copy, since the draft may belong to a tab that is still open.
    const own = lastInTab() ?? (newest ? { ...newest, draft: undefined } : firstExample(descriptionOf().id));
    if (hash.length <= 1) return this.open(own);
    try {
      const setup = await readLink(hash.slice(1));
      const { id, examples } = descriptionOf(setup.language);
      const known = /[#&]example=/.test(hash) ? await gallery(id) : examples;
      if (location.hash !== hash && this.opened > 0) return;
      if (own.draft) this.setAside ??= own;
      this.#show({ setup, caption: captionOf(known.find(({ source }) => source === setup.source)) });
    } catch (error) {
      if (this.opened === 0) this.#show(own);
      this.notify({
        tone: "bad",
        text: `This link cannot be opened. ${reason(error)} The program below is not the linked one.`,
      });
    }
  }

  open(sheet: Sheet) {
    this.#show(sheet);
    clearAddress();
    rememberInTab(sheet);
  }

  openExample(language: string, example: Example) {
    this.open(exampleSheet(language, example));
  }

  switchLanguage(language: string) {
    this.open(listDrafts().find(({ setup }) => setup.language === language) ?? firstExample(language));
  }

  /** Leaves the link in the address, and gives it. */
  share(): string | undefined {
    const shared = this.session.onScreen;
    if (new Blob([JSON.stringify(shared)]).size > MOST_UNPACKED_BYTES) {
      this.notify({
        tone: "bad",
        text: "This program is larger than the link limit, so it cannot be shared.",
      });
      return undefined;
    }
    history.replaceState(null, "", `#${pack(shared)}`);
    return location.href;
  }

  /** Call after deleting a draft, so that it does not come back. */
  forget(draft: string) {
    if (this.setAside?.draft === draft) this.setAside = undefined;
    this.#tell();
  }

  notify(notice: Playground["notice"]) {
    this.notice = notice;
    this.#tell();
  }

  #show(sheet: Sheet) {
    const leaving = this.opened > 0 ? this.sheet : this.setAside;
    // Another tab may have written over the draft that this one is about to leave.
    if (leaving?.draft) this.setAside = { ...leaving, draft: saveDraft(leaving, leaving.setup).draft };
    this.setAside ??= listDrafts()[0];
    if (sheet.draft || (this.setAside && isSameWriting(this.setAside.setup, sheet.setup)))
      this.setAside = undefined;
    this.session?.close();
    this.sheet = sheet;
    this.session = new Session(sheet.setup, { opensFirstView: true });
    this.session.subscribe((change) => change === "edit" && this.#save());
    this.opened += 1;
    this.notify(undefined);
  }

  #save() {
    const before = this.sheet;
    this.sheet = { ...before, setup: this.session.setup };
    if (before.draft || !isSameWriting(before.setup, this.sheet.setup)) {
      const { draft, kept } = saveDraft(this.sheet, before.setup);
      this.sheet.draft = draft;
      if (!kept) this.#warnOfStorage();
    }
    rememberInTab(this.sheet);
    // The link no longer says what is on screen, and a reload must bring back the edit.
    clearAddress();
  }

  #warnOfStorage() {
    if (this.#warnedOfStorage) return;
    this.#warnedOfStorage = true;
    const text =
      "This browser's storage is blocked or full, so drafts end with this tab. Share makes a link to keep.";
    this.notify({ tone: "warning", text });
  }

  #tell() {
    for (const listener of this.#listeners) listener();
  }
}

function firstExample(language: string): Sheet {
  return exampleSheet(language, descriptionOf(language).examples[0]);
}

function exampleSheet(language: string, example: Example | undefined): Sheet {
  return { setup: exampleSetup(language, example), caption: captionOf(example) };
}

function clearAddress() {
  if (location.hash) history.replaceState(null, "", location.pathname + location.search);
}
