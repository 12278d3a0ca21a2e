// The memory of loops that keep nothing, at two lengths.

import { funRun, instantiate, succeeded } from "../harness/engine.js";
import { table } from "../harness/report.js";

const LOOPS = {
  "cyclic garbage": "for i := 1 to ROUNDS do letrec a = proc() b, b = proc() a in list(a, b)",
  "tail calls": "letrec down = proc(n) if n == 0 then 0 else down(n - 1) in down(ROUNDS)",
  "big numbers": "for i := 1 to ROUNDS do 18446744073709551616 * i",
};

/** @type {import("../harness/suites.js").Measure} */
export async function measure() {
  const rows = [];
  for (const [name, loop] of Object.entries(LOOPS)) {
    for (const scoping of ["static", "dynamic"]) {
      const sizes = [];
      for (const rounds of ["500000", "5000000"]) {
        const engine = await instantiate();
        succeeded(name, engine.ask(funRun(loop.replace("ROUNDS", rounds), { scoping })));
        sizes.push(engine.megabytes());
      }
      rows.push([name, scoping, ...sizes]);
    }
  }
  table(
    "Memory of a loop that keeps nothing, MB",
    ["Loop", "Scoping", "500,000 rounds", "5,000,000 rounds"],
    rows,
  );
}
