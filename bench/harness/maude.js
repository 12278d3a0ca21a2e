// The peer Maude, running the course's own definitions.

import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { instantiate, requireSame, succeeded } from "./engine.js";
import { skipped, table, verdict } from "./report.js";
import { programs } from "./suites.js";
import { geometricMean, timed } from "./timing.js";

/**
 * @typedef {object} Race
 * @property {string} title
 * @property {string} part The suites' folder of programs.
 * @property {string} job
 * @property {string} definition The file that Maude loads.
 * @property {(source: string) => string} command
 * @property {(output: string) => unknown} theirAnswer
 * @property {(answer: import("./engine.js").Answer) => unknown} ourAnswer
 * @property {number} least The target: how many times faster.
 */

/**
 * @param {import("./suites.js").Suite[]} suites
 * @param {Race} race
 */
export async function raceMaude(suites, race) {
  const definition = suites
    .map(({ folder }) => join(folder, "../reference/maude", race.definition))
    .find(existsSync);
  if (definition === undefined) {
    return skipped(race.title, `it needs a FOLDER beside which is reference/maude/${race.definition}.`);
  }
  const { ask } = await instantiate("fun", race.job);
  for (const suite of suites) {
    const rows = programs(suite, race.part).map(({ name, source }) => {
      const theirs = maude(definition, race.command(source));
      const { result, milliseconds } = timed(() =>
        succeeded(name, ask({ language: "fun", job: race.job, source })),
      );
      requireSame(name, race.ourAnswer(result), race.theirAnswer(theirs.output));
      return { name, ours: milliseconds, theirs: theirs.milliseconds };
    });
    if (rows.length === 0) continue;
    table(
      `${race.title} (${suite.name})`,
      ["Program", "Maude, ms", "Semlab, ms"],
      rows.map(({ name, ours, theirs }) => [name, theirs, ours]),
    );
    verdict("Times faster, geometric mean", geometricMean(rows.map(({ ours, theirs }) => theirs / ours)), {
      least: race.least,
    });
  }
}

/**
 * The time is the processor time that Maude reports, which leaves out starting and parsing.
 * @param {string} definition
 * @param {string} command
 */
function maude(definition, command) {
  const output = execFileSync("maude", ["-no-banner", "-no-wrap", "-no-advise", definition], {
    input: `${command}\nquit\n`,
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
  const reported = [...output.matchAll(/ in (\d+)ms cpu/g)].at(-1);
  if (reported === undefined) throw new Error(`Maude did not run ${command}`);
  return { output, milliseconds: Number(reported[1]) };
}
