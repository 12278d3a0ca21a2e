// How soon endless `fun` programs meet a limit under the default budget.

import { instantiate } from "../harness/engine.js";
import { table, verdict } from "../harness/report.js";
import { once } from "../harness/timing.js";

const PROGRAMS = {
  "self-application": "(proc(x) x(x)) (proc(x) x(x))",
  recursion: "letrec f = proc(n) 1 + f(n + 1) in f(0)",
  "growing list": "let l = emptylist in while true set l = cons(l, l)",
  "growing closures": "letrec f = proc(g) f(proc() g()) in f(proc() 0)",
  "growing arguments": "letrec f = proc(a, b) f(b, list(a, b)) in f(0, 1)",
  "long loop body": `let x = 1 in while true {${"set x = x * 3 / 3 ; ".repeat(12)} x}`,
  "doubling thunks": "let id = proc(x) x in letrec f = proc(x) if x < 0 then 0 else f(x - x) in f(id(1))",
  "growing number": "let x = 1 in while true set x = x + x",
  units: "let x = 0 : meter in while true set x = x + 1 : meter",
  exceptions: "while true try throw 1 catch proc(e) e",
  threads: "let x = 0 in {spawn while true set x = 1 - x ; while true x}",
  "endless spawn": "while true spawn while true 0",
};

/** @type {import("../harness/suites.js").Measure} */
export async function measure() {
  // One instance, which has to go on working after each limit.
  const engine = await instantiate();
  const rows = [];
  for (const [name, source] of Object.entries(PROGRAMS)) {
    const run = once(() => engine.ask({ language: "fun", job: "run", source }));
    if (run.result.error?.kind !== "limit") throw new Error(`${name} did not end in a limit.`);
    const compare = once(() => engine.ask({ language: "fun", job: "compare", source }));
    const limit = run.result.error.code ?? "";
    rows.push({
      name,
      limit,
      run: run.milliseconds,
      compare: compare.milliseconds,
      memory: engine.megabytes(),
    });
  }
  table(
    "Endless programs",
    ["Program", "Limit", "run, ms", "compare, ms", "Peak so far, MB"],
    rows.map((row) => [row.name, row.limit, row.run, row.compare, row.memory]),
  );
  verdict("Slowest, s", Math.max(...rows.map((row) => row.compare)) / 1000, { most: 10 });
  verdict("Largest, MB", Math.max(...rows.map((row) => row.memory)), { most: 2000 });
}
