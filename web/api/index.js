// The npm package. It is plain JavaScript so that it runs as it stands, with or without a bundler.

import { instantiate } from "./bindings.js";
import { evaluator } from "./evaluator.js";
import { requestText } from "./request.js";

/** @typedef {import("../engine/protocol.js").Request} Request */
/** @typedef {import("../engine/protocol.js").Answer} Answer */
/** @typedef {import("../engine/view-model.js").Diagnostic} Diagnostic */

/** @type {WebAssembly.Module | undefined} */
let compiled;

const answer = evaluator(async () => {
  compiled ??= await WebAssembly.compile(await engineBytes());
  return instantiate(compiled);
});

/**
 * Answers one request. A fault in the program or in the request is the response's `error`;
 * the promise is rejected only if the engine cannot be loaded.
 * @param {Request} request
 * @returns {Promise<Answer>}
 */
export async function evaluate(request) {
  const text = requestText(request);
  return typeof text === "string" ? answer(text) : text;
}

async function engineBytes() {
  // Bundlers know this form, and copy the file.
  const address = new URL("./engine.wasm", import.meta.url);
  // An `import` of a Node module would break a bundle for the browser.
  const files = address.protocol === "file:" && globalThis.process?.getBuiltinModule?.("node:fs/promises");
  try {
    if (files) return await files.readFile(address);
    const response = await fetch(address);
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    return await response.arrayBuffer();
  } catch (cause) {
    throw new Error(`Semlab cannot load its engine from ${address} (${cause}).`, { cause });
  }
}
