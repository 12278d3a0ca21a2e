// PREV'23 against Lua, and what a keystroke costs in a long program.

import { instantiate, succeeded } from "../harness/engine.js";
import { raceLua } from "../harness/lua.js";
import { table } from "../harness/report.js";
import { OWN_SUITE, programs } from "../harness/suites.js";
import { timed } from "../harness/timing.js";
import largeProgram from "../prev23/large-program.js";

const language = "prev23";

/** @type {import("../harness/suites.js").Measure} */
export async function measure() {
  const mean = await raceLua("PREV'23 against Lua 5.4", language, programs(OWN_SUITE, language, ".p23"));
  console.log(`\nGeometric mean: ${mean.toFixed(2)}`);

  const { ask } = await instantiate(language);
  const source = largeProgram();
  const rows = ["check", "analyze"].map((job) => [
    job,
    timed(() => succeeded(job, ask({ language, job, source }))).milliseconds,
  ]);
  table(`A PREV'23 program of ${source.split("\n").length} lines`, ["Job", "Time, ms"], rows);
}
