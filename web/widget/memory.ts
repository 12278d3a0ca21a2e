/** What a reader has done in one widget, kept from visit to visit. */

import { readVerdict, type Verdict } from "../exercise/marking.js";
import { readSetup, type Setup } from "../workbench/setup.js";
import { Shelf } from "../workbench/shelf.js";
import type { Configuration } from "./attributes.js";

const shelf = new Shelf("localStorage", "semlab.v1.widget.");

export interface Progress {
  setup: Setup;
  verdict?: Verdict;
}

export class Memory {
  #key: string;
  #configuration: Configuration;

  constructor(element: HTMLElement, configuration: Configuration) {
    const { setup, question } = configuration;
    // If the author changes the program, or an exercise's options, old work no longer applies.
    const authored = JSON.stringify([setup.language, setup.source, question && [question, setup.options]]);
    this.#key = [
      location.pathname + location.search,
      element.id || rankAmongTwins(element),
      hash(authored),
    ].join(" ");
    this.#configuration = configuration;
  }

  recall(): Progress {
    const { setup, readOnly, transient, toggles, others } = this.#configuration;
    const interpret = ({ source, options, verdict }: Record<string, unknown>): Progress => {
      // The reader could not put back an option whose control has since been taken away.
      const offered = Object.entries(Object(options)).filter(
        ([name]) => name === "budget" || [...toggles, ...others].some(({ id }) => id === name),
      );
      const edited = {
        source: readOnly ? setup.source : source,
        options: { ...setup.options, ...Object.fromEntries(offered) },
      };
      return { setup: readSetup({ ...setup, ...edited }), verdict: readVerdict(verdict) };
    };
    return (transient ? undefined : shelf.read(this.#key, interpret)) ?? { setup };
  }

  keep({ setup: { source, options }, verdict }: Progress) {
    const { setup, transient } = this.#configuration;
    if (transient) return;
    const changed = Object.entries(options).filter(([name, value]) => value !== setup.options[name]);
    if (source === setup.source && changed.length === 0 && !verdict) shelf.remove(this.#key);
    else shelf.write(this.#key, { source, options: Object.fromEntries(changed), verdict });
  }
}

/** Tells apart widgets that show the same program, and is not upset by other widgets coming and going. */
function rankAmongTwins(element: HTMLElement): number {
  const all = (element.getRootNode() as ParentNode).querySelectorAll(element.localName);
  const isTwin = (other: Element) =>
    other.textContent === element.textContent && other.getAttribute("src") === element.getAttribute("src");
  return [...all].filter(isTwin).indexOf(element);
}

/** FNV-1a. */
function hash(text: string): string {
  let sum = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) sum = Math.imul(sum ^ text.charCodeAt(index), 0x01000193);
  return (sum >>> 0).toString(36);
}
