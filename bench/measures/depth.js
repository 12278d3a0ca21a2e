// What a dynamic lookup costs at the bottom of a deep recursion.

import { funRun, instantiate, succeeded } from "../harness/engine.js";
import { table } from "../harness/report.js";
import { timed } from "../harness/timing.js";

const LOOKUPS = 5_000_000;

/** @param {number} depth */
const program = (depth) => `
  let far = 1, total = 0 in
  let work = proc() for i := 1 to ${LOOKUPS} do set total = total + far, peek = proc() n in
  letrec dive = proc(n) if n == 0 then work() else 1 + dive(n - 1) in dive(${depth})`;

/** @type {import("../harness/suites.js").Measure} */
export async function measure() {
  const { ask } = await instantiate();
  const rows = [10, 1_000, 100_000].map((depth) => {
    const run = () => succeeded("depth", ask(funRun(program(depth), { scoping: "dynamic" })));
    return [depth.toLocaleString("en"), (timed(run).milliseconds * 1e6) / LOOKUPS];
  });
  table("A loop that reads and sets outer names under dynamic scoping", ["Call depth", "A round, ns"], rows);
}
