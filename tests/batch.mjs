// The batch protocol on the npm package's engine, for running conformance cases against it.
// It needs only `cargo xtask wasm`, not the whole build.

import { readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { evaluator } from "../web/api/evaluator.js";
import { bindingsSource, ENGINE } from "../web/tools/bindings.js";

const { instantiate } = await import(`data:text/javascript,${encodeURIComponent(bindingsSource())}`);
const module = new WebAssembly.Module(readFileSync(ENGINE));
const answer = evaluator(() => instantiate(module));

for await (const line of createInterface({ input: process.stdin })) {
  if (line.trim() === "") continue;
  const response = await answer(line);
  // The package reports a trap as a limit, which would pass a case that expects a proper one.
  if (response.error?.code === "crash") response.error.kind = "crash";
  console.log(JSON.stringify(response));
}
