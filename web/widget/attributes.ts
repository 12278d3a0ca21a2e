/** A widget's attributes, read and written. */

import { descriptionOf, languages } from "../engine/catalog.js";
import type { Setting } from "../engine/protocol.js";
import { oneOf } from "../engine/refusal.js";
import type { Question } from "../exercise/marking.js";
import { completeSetup, isTyped, type Setup, viewAtStep } from "../workbench/setup.js";

/** One with an empty value is written bare. */
export type Attributes = Record<string, string>;

/** The attributes that say how a program is shown. The iframe form takes them from its address. */
export const APPEARANCE = ["toggles", "views", "panels", "readonly", "predict", "transient"];
const OWN = ["language", "src", "view", "step", "state", ...APPEARANCE];

export interface Configuration {
  setup: Setup;
  toggles: Setting[];
  others: Setting[];
  views?: string[];
  panels: string[];
  readOnly: boolean;
  /** Whether edits are forgotten. */
  transient: boolean;
  question?: Question;
}

/** Throws a message for the author if an attribute is wrong. */
export function readAttributes(attributes: Attributes, source: string): Configuration {
  const { src, view, step, state, predict } = attributes;
  const description = descriptionOf(languageOf(attributes.language, src));
  const settings = description.options.map(({ id }) => id);
  const known = [...new Set([...settings, "stdin", "budget", ...OWN])];
  const given = Object.entries(attributes).filter(([name]) => !OWN.includes(oneOf("attribute", name, known)));
  const options = Object.fromEntries(given);

  const place = viewAtStep(description, view, step);
  const setup = completeSetup({
    language: description.id,
    source,
    options,
    view: place.view,
    state: { ...Object.fromEntries(new URLSearchParams(state)), ...place.state },
  });

  const named = list("toggle", attributes.toggles, settings);
  const isShown = (setting: Setting) => {
    const isSet = setting.id in options;
    if (named) return named.includes(setting.id) || (isTyped(setting) && isSet);
    return setting.kind !== "choice" || isSet;
  };
  const shown = description.options.filter(isShown);
  const panels = list(
    "panel",
    attributes.panels,
    description.panels.map((title) => title.toLowerCase()),
  );
  const canType = description.jobs.some(({ id }) => id === "infer" || id === "check");
  const questions = canType ? ["result", "type"] : ["result"];
  return {
    setup,
    toggles: shown.filter((setting) => !isTyped(setting)),
    others: shown.filter(isTyped),
    views: list(
      "view",
      attributes.views,
      description.views.map(({ id }) => id),
    ),
    panels: description.panels.filter((title) => panels?.includes(title.toLowerCase()) ?? true),
    readOnly: "readonly" in attributes,
    transient: "transient" in attributes,
    question:
      predict === undefined
        ? undefined
        : (oneOf("`predict` value", bare(predict) || "result", questions) as Question),
  };
}

export function languageOf(named?: string | null, src?: string | null): string | undefined {
  return named ?? languages.find(({ extension }) => src?.split(/[?#]/)[0]?.endsWith(`.${extension}`))?.id;
}

/** The attributes that give `setup`, without those that only repeat a default. */
export function setupAttributes({ language, options, view, state }: Setup): Attributes {
  const defaults = completeSetup({ language }).options;
  const { step, ...rest } = state;
  const all = {
    language,
    ...Object.fromEntries(Object.entries(options).filter(([name, value]) => value !== defaults[name])),
    view,
    step: step ?? "",
    state: new URLSearchParams(rest).toString(),
  };
  return Object.fromEntries(Object.entries(all).filter(([, value]) => value !== ""));
}

function list(what: string, text: string | undefined, valid: string[]): string[] | undefined {
  const names = text
    ?.toLowerCase()
    .split(/[\s,]+/)
    .filter(Boolean);
  return names?.filter((name) => oneOf(what, name, [...valid, "none"]) !== "none");
}

/** Generators write a bare attribute in these ways too. */
function bare(value: string): string {
  return value === "predict" || value === "true" ? "" : value;
}

export function createWidget(setup: Setup, appearance: Attributes): HTMLElement {
  const widget = document.createElement("semlab-playground");
  for (const [name, value] of Object.entries({ ...setupAttributes(setup), ...appearance }))
    widget.setAttribute(name, value);
  widget.appendChild(document.createElement("pre")).textContent = setup.source;
  return widget;
}
