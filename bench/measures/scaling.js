// Ten times the program size, and ten times the run length, in every language and job.

import { AMPLE, instantiate, succeeded } from "../harness/engine.js";
import { GROWING } from "../harness/growing.js";
import { table, verdict } from "../harness/report.js";
import { geometricMean, timedInTurns } from "../harness/timing.js";

/** Their cost is not linear by nature. */
const SEARCHES = ["explore", "verify"];
const PARTS = 300;
/** For each job that runs the program, enough rounds to outweigh parsing it. */
const ROUNDS = new Map([
  ["run", 100_000],
  ["cps", 100_000],
  ["compare", 10_000],
  ["trace", 5_000],
]);

/** @type {import("../harness/suites.js").Measure} */
export async function measure() {
  const rows = [];
  for (const { id: language, jobs } of (await instantiate("all")).catalog()) {
    const programs = GROWING[language];
    if (programs === undefined) throw new Error(`growing.js has no programs in ${language}.`);

    for (const job of [...jobs.map(({ id }) => id), "analyze"].filter((id) => !SEARCHES.includes(id))) {
      const { ask } = await instantiate(language, job);
      const work = (/** @type {string} */ source) => () =>
        succeeded(`${language} ${job}`, ask({ language, job, source, options: AMPLE }));
      for (const [grows, program, amount] of /** @type {const} */ ([
        ["size", programs.sized, PARTS],
        ["run length", programs.running, ROUNDS.get(job)],
      ])) {
        if (amount === undefined) continue;
        const { one: large, other: small } = timedInTurns(work(program(10 * amount)), work(program(amount)));
        rows.push({ labels: [language, job, grows], large, small });
      }
    }
  }
  table(
    "Ten times as much",
    ["Language", "Job", "What grows", "Once, ms", "Ten times, ms", "Ratio"],
    rows.map(({ labels, small, large }) => [...labels, small, large, large / small]),
  );
  const ratios = rows.map(({ small, large }) => large / small);
  verdict("Geometric mean", geometricMean(ratios), { most: 12 });
  verdict("Worst", Math.max(...ratios), { most: 12 });
}
