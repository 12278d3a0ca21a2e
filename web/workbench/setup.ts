/** Everything that the reader chooses. A link, a draft and a widget's attributes each hold one. */

import { descriptionOf } from "../engine/catalog.js";
import type { Description, Example, Request, Setting } from "../engine/protocol.js";
import { oneOf } from "../engine/refusal.js";
import type { ViewState } from "../engine/view-model.js";

export type Options = Record<string, string>;

export interface Setup {
  language: string;
  source: string;
  /** A value for every described option, and perhaps `budget`. */
  options: Options;
  /** The open view, or `""` if none is chosen. */
  view: string;
  state: ViewState;
}

/** Fills in defaults, and throws a message for the reader if the language does not know a part. */
export function completeSetup(given: Partial<Setup>): Setup {
  const description = descriptionOf(given.language);
  const options: Options = {};
  for (const { id, values } of description.options) options[id] = values[0]?.id ?? "";
  const known = [...new Set([...Object.keys(options), "stdin", "budget"])];
  for (const [name, value] of Object.entries(given.options ?? {})) {
    oneOf("option", name, known);
    const values = description.options.find(({ id }) => id === name)?.values.map(({ id }) => id) ?? [];
    if (name === "budget" && !/^\d{1,18}$/.test(value)) throw new Error("`budget` must be a whole number.");
    options[name] = values.length > 0 ? oneOf(`\`${name}\` value`, value, values) : value;
  }
  const views = description.views.map(({ id }) => id);
  return {
    language: description.id,
    source: withPlainLineEnds(given.source ?? ""),
    options,
    view: given.view ? oneOf("view", given.view, views) : "",
    state: given.state ?? {},
  };
}

/** The same for data of any shape, such as JSON from a link or from storage. */
export function readSetup(data: unknown): Setup {
  const { language, source, options = {}, view = "", state = {} } = Object(data);
  const texts = [language, source, view].every((part) => typeof part === "string");
  if (!texts || !isTextRecord(options) || !isTextRecord(state))
    throw new Error("It does not hold a program.");
  return completeSetup({ language, source, options, view, state });
}

function isTextRecord(data: unknown): boolean {
  if (typeof data !== "object" || data === null || Array.isArray(data)) return false;
  return Object.values(data).every((value) => typeof value === "string");
}

/** Where a written `view` and `step` lead. A step alone means the stepper. */
export function viewAtStep({ views }: Description, view?: string, step?: string): Partial<Setup> {
  if (step === undefined) return { view };
  if (!/^(\d+|last)$/.test(step)) throw new Error("`step` must be a whole number or `last`.");
  return { view: view ?? views.find(({ id }) => id === "steps")?.id, state: { step } };
}

/** Whether the reader types its value, as with a program's input, and does not pick one. */
export function isTyped({ kind }: Setting): boolean {
  return kind === "text" || kind === "store";
}

export function exampleSetup(language: string, example: Example | undefined): Setup {
  return completeSetup({ language, source: example?.source, options: example?.options, view: example?.view });
}

/** The editor counts every line end as one character, and spans must agree with it. */
export function withPlainLineEnds(source: string): string {
  return source.replace(/\r\n?/g, "\n");
}

export function requestFor({ language, source, options }: Setup, job: string): Request {
  return { language, job, source, options };
}
