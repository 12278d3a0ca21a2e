// Saves the languages' descriptions, so that the page can draw itself before the engine arrives.

import { readFileSync, writeFileSync } from "node:fs";

const generated = new URL("../generated/", import.meta.url);

/** @param {string} name */
async function describe(name) {
  const module = new WebAssembly.Module(readFileSync(new URL(`${name}/engine_bg.wasm`, generated)));
  // A C function that nothing defines links as an `env` import, and would fail only in the browser.
  const missing = WebAssembly.Module.imports(module).filter((entry) => entry.module === "env");
  if (missing.length > 0)
    throw new Error(`The engine lacks ${missing.map((entry) => entry.name).join(", ")}.`);
  const engine = await import(new URL(`${name}/engine.js`, generated).href);
  engine.initSync({ module });
  return /** @type {import("../engine/protocol.js").Description[]} */ (engine.catalog());
}

const languages = await describe("all");
const inFirstModule = Object.fromEntries(
  (await describe("fun")).map(({ id, jobs, views }) => [id, [...jobs, ...views].map((offer) => offer.id)]),
);
writeFileSync(new URL("catalog.json", generated), JSON.stringify({ languages, inFirstModule }));
