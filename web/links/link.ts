/** Both forms of link. `docs/links.md` defines them, and `tests/fixtures/links.json` holds released ones. */

import { descriptionOf, gallery } from "../engine/catalog.js";
import { oneOf } from "../engine/refusal.js";
import { completeSetup, exampleSetup, readSetup, type Setup, viewAtStep } from "../workbench/setup.js";
import { unpack } from "./packing.js";

/** Throws a message for the reader if the fragment, given without its `#`, is not a whole link. */
export async function readLink(fragment: string): Promise<Setup> {
  const isPlain = /^[\w-]+=/.test(fragment) && !/^v\d+-/.test(fragment);
  return isPlain ? readPlain(fragment) : readSetup(await unpack(fragment));
}

async function readPlain(fragment: string): Promise<Setup> {
  const pairs = fragment.split("&").filter(Boolean).map(readPair);
  const { language, code, example, view, step, ...options } = Object.fromEntries(pairs);
  const repeated = pairs.find(([name], index) => pairs.findIndex(([other]) => other === name) < index);
  if (repeated) throw new Error(`It gives \`${repeated[0]}\` twice.`);

  const description = descriptionOf(language);
  const start = code === undefined ? await namedExample(description.id, example) : undefined;
  const place = viewAtStep(description, view, step);
  return completeSetup({
    language: description.id,
    source: code ?? start?.source,
    options: { ...start?.options, ...options },
    view: place.view ?? start?.view,
    state: place.state,
  });
}

/** Not `URLSearchParams`, which reads `+` as a space and hides a broken escape. */
function readPair(pair: string): [string, string] {
  const sign = pair.indexOf("=");
  if (sign < 0) throw new Error("A part of it has no `=`. In a program, `&` must be written `%26`.");
  try {
    return [pair.slice(0, sign), decodeURIComponent(pair.slice(sign + 1))];
  } catch {
    throw new Error("It has a broken `%` escape. It may have been cut short; a `%` itself is written `%25`.");
  }
}

async function namedExample(language: string, name: string | undefined): Promise<Setup> {
  if (name === undefined) return exampleSetup(language, descriptionOf(language).examples[0]);
  const examples = await gallery(language);
  const ids = examples.map(({ id }) => id);
  return exampleSetup(language, examples[ids.indexOf(oneOf("example", name, ids))]);
}
