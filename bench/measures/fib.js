// The time of fib(32) under the default budget, in every mode.

import { instantiate, requireSame, succeeded } from "../harness/engine.js";
import { table } from "../harness/report.js";
import { timed } from "../harness/timing.js";

const source = "letrec fib = proc(n) if n < 2 then n else fib(n - 1) + fib(n - 2) in fib(32)";
const PASSING = ["value", "reference", "name", "need", "value-result"];

/** @type {import("../harness/suites.js").Measure} */
export async function measure() {
  const { ask } = await instantiate();
  const rows = ["static", "dynamic"].map((scoping) => [
    scoping,
    ...PASSING.map((passing) => {
      const request = { language: "fun", job: "run", source, options: { scoping, passing } };
      const { result, milliseconds } = timed(() => succeeded("fib", ask(request)));
      requireSame("fib", result.value, 2178309);
      return milliseconds;
    }),
  ]);
  table("fib(32), ms", ["Scoping", ...PASSING], rows);
}
