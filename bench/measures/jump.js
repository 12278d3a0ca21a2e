// Jumping about in the Steps view of a run of a million steps.

import { instantiate, succeeded } from "../harness/engine.js";
import { table } from "../harness/report.js";
import { median, once } from "../harness/timing.js";

const STEPS = 1_000_000;
const JUMPS = 40;

/** @type {Record<string, (rounds: number) => string>} */
const PROGRAMS = {
  loop: (rounds) => `let total = 0 in {for i := 1 to ${rounds} do set total = total + i ; total}`,
  "deep recursion": (rounds) => `letrec sum = proc(n) if n == 0 then 0 else n + sum(n - 1) in sum(${rounds})`,
};

/** @type {import("../harness/suites.js").Measure} */
export async function measure() {
  const rows = [];
  for (const [name, program] of Object.entries(PROGRAMS)) {
    const engine = await instantiate();
    const stepsOf = (/** @type {number} */ rounds) =>
      succeeded(name, engine.ask({ language: "fun", job: "trace", source: program(rounds) })).steps ?? 0;
    const source = program(Math.ceil(STEPS / (stepsOf(2) - stepsOf(1))));

    const { ask, close } = engine.open();
    const jump = (/** @type {number} */ step) => {
      const request = { language: "fun", job: "view", view: "steps", source, state: { step: String(step) } };
      const { result, milliseconds } = once(() => succeeded(name, ask(request)));
      if (!JSON.stringify(result).includes(`"step":${step}`)) throw new Error(`${name} has no step ${step}.`);
      return milliseconds;
    };
    const opening = jump(0);
    // A large prime scatters the steps, forwards and backwards.
    const jumps = Array.from({ length: JUMPS }, (_, index) => jump(((index + 1) * 618_041) % STEPS));
    close();
    rows.push([name, opening, median(jumps), Math.max(...jumps), engine.megabytes()]);
  }
  const headings = ["Program", "Opening, ms", "Median jump, ms", "Slowest jump, ms", "Memory, MB"];
  table("Steps of a 1,000,000-step run", headings, rows);
}
