// wasm-bindgen's glue holds one instance for good. Wrapped in a function, it can make another after a trap.

import { readFileSync } from "node:fs";

export const ENGINE = new URL("../generated/all/engine_bg.wasm", import.meta.url);

/** The source of the module that `web/api/bindings.d.ts` describes. */
export function bindingsSource() {
  const glue = readFileSync(new URL("engine.js", ENGINE), "utf8");
  const body = glue
    .replace(/^\/\* @ts-self-types.*$/m, "")
    .replace(/^export \{.* (\w+) as default \};$/m, "await $1({ module_or_path: module });")
    .replace(/^export (?=class |function )/gm, "");
  if (/^(import|export)\b/m.test(body) || !body.includes("module_or_path: module"))
    throw new Error("wasm-bindgen's glue has changed its shape; adapt web/tools/bindings.js.");
  return `export async function instantiate(module) {
// Tasks are freed by hand. A finalizer would call into an instance that a trap has ruined.
const FinalizationRegistry = undefined;
${body}
return new Engine();
}
`;
}
