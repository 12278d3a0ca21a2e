/** What the languages say about themselves. The page has it before the engine arrives. */

import { languages } from "../generated/catalog.json?brief";
import type { Description, Example } from "./protocol.js";
import { oneOf } from "./refusal.js";

export { languages };

/** Without an id, the language of a first visit. */
export function descriptionOf(id?: string): Description {
  const ids = languages.map((language) => language.id);
  return languages[id === undefined ? 0 : ids.indexOf(oneOf("language", id, ids))] as Description;
}

export async function gallery(language: string): Promise<Example[]> {
  const catalog = await import("../generated/catalog.json");
  return (catalog.languages as unknown as Description[]).find(({ id }) => id === language)?.examples ?? [];
}
