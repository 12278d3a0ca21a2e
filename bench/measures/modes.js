// Dynamic scoping and other passing modes against static scoping by value.

import { funRun, instantiate, succeeded } from "../harness/engine.js";
import { table, verdict } from "../harness/report.js";
import { programs } from "../harness/suites.js";
import { geometricMean, timed } from "../harness/timing.js";

/** @type {[string, Record<string, string>][]} */
const MODES = [
  ["dynamic", { scoping: "dynamic" }],
  ["reference", { passing: "reference" }],
  ["need", { passing: "need" }],
];

/** @type {import("../harness/suites.js").Measure} */
export async function measure(suites) {
  const { ask } = await instantiate();
  for (const suite of suites) {
    const rows = programs(suite, "large").map(({ name, source }) => {
      const plain = timed(() => succeeded(name, ask(funRun(source))));
      const ratios = MODES.map(([, options]) => {
        const run = () => ask(funRun(source, options));
        const { value, error } = run();
        if (value !== plain.result.value) return error ? `${error.kind} error` : "other value";
        return timed(run).milliseconds / plain.milliseconds;
      });
      return { name, milliseconds: plain.milliseconds, ratios };
    });
    if (rows.length === 0) continue;
    table(
      `Times the static, by-value time, where the answer is the same (${suite.name})`,
      ["Program", "By value, ms", ...MODES.map(([mode]) => mode)],
      rows.map(({ name, milliseconds, ratios }) => [name, milliseconds, ...ratios]),
    );
    for (const [column, [mode]] of MODES.entries()) {
      const ratios = rows.map((row) => row.ratios[column]).filter((ratio) => typeof ratio === "number");
      verdict(`Geometric mean, ${mode}`, geometricMean(ratios), { most: 3 });
    }
  }
}
