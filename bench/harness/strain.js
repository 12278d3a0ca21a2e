// Puts programs through every job and view of their language, and reports the worst of each.

import { instantiate } from "./engine.js";
import { table, verdict } from "./report.js";
import { once } from "./timing.js";

/** @typedef {{ name: string, milliseconds: number, slice: number, limit?: string }} Trial */

/**
 * @param {string} title
 * @param {import("./extremes.js").Programs} programs
 * @param {{ endless: boolean }} kind
 */
export async function strain(title, programs, { endless }) {
  const rows = [];
  for (const description of (await instantiate("all")).catalog()) {
    for (const [name, source] of Object.entries(programs[description.id] ?? {})) {
      // One instance, which has to go on working after each limit.
      const engine = await instantiate("all");
      const trials = requests(description, source).map((request) => trial(engine, request));
      const [run] = trials;
      if (!run || (endless && !run.limit)) throw new Error(`${description.id}: ${name} met no limit.`);
      const slowest = worst(trials, "milliseconds");
      const stiffest = worst(trials, "slice");
      rows.push({ name: `${description.id}: ${name}`, run, slowest, stiffest, memory: engine.megabytes() });
    }
  }
  table(
    title,
    ["Program", "Limit", "run, ms", "Slowest", "ms", "Longest slice", "ms", "Peak, MB"],
    rows.map(({ name, run, slowest, stiffest, memory }) => [
      ...[name, run.limit ?? "", run.milliseconds],
      ...[slowest.name, slowest.milliseconds, stiffest.name, stiffest.slice, memory],
    ]),
  );
  verdict("Slowest run, s", Math.max(...rows.map((row) => row.run.milliseconds)) / 1000, { most: 2 });
  verdict("Slowest of all, s", Math.max(...rows.map((row) => row.slowest.milliseconds)) / 1000, { most: 10 });
  verdict("Largest, MB", Math.max(...rows.map((row) => row.memory)), { most: 2000 });
}

/**
 * @param {import("../../web/engine/protocol.js").Description} description
 * @param {string} source
 * @returns {import("./engine.js").Request[]} Job `run` is the first.
 */
function requests({ id: language, jobs, views }, source) {
  const ids = new Set(["run", ...jobs.map(({ id }) => id), "analyze"]);
  return [
    ...[...ids].map((job) => ({ language, source, job })),
    ...views.map(({ id }) => ({ language, source, job: "view", view: id, state: { step: "last" } })),
  ];
}

/**
 * @param {Awaited<ReturnType<typeof instantiate>>} engine
 * @param {import("./engine.js").Request} request
 * @returns {Trial}
 */
function trial(engine, request) {
  const { result, milliseconds } = once(() => engine.askInSlices(request));
  const { error } = result.answer;
  const name = request.view ? `view ${request.view}` : request.job;
  return {
    name,
    milliseconds,
    slice: result.longestSlice,
    limit: error?.kind === "limit" ? error.code : undefined,
  };
}

/**
 * @param {Trial[]} trials
 * @param {"milliseconds" | "slice"} key
 */
function worst(trials, key) {
  return trials.reduce((one, other) => (other[key] > one[key] ? other : one));
}
