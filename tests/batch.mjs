// The batch protocol on the WebAssembly build, for running conformance cases against it.

import { readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { Engine, initSync } from "../web/generated/all/engine.js";

initSync({ module: readFileSync(new URL("../web/generated/all/engine_bg.wasm", import.meta.url)) });
const engine = new Engine();

for await (const line of createInterface({ input: process.stdin })) {
  if (line.trim() === "") continue;
  const task = engine.start(line);
  console.log(JSON.stringify(task.advance(Number.POSITIVE_INFINITY)));
  task.free();
}
