// Job `explore` against Maude's search.

import { raceMaude } from "../harness/maude.js";

/** @type {import("../harness/suites.js").Measure} */
export function measure(suites) {
  return raceMaude(suites, {
    title: "explore against Maude's search",
    part: "explore",
    job: "explore",
    definition: "fun-threads.maude",
    command: (source) => `search eval(${source}) =>! R:[Value] .`,
    theirAnswer: (output) => {
      const ends = [...output.matchAll(/^R:\S+ --> (.*)$/gm)].map((match) => outcome(match[1] ?? ""));
      return [...new Set(ends)].sort();
    },
    ourAnswer: (answer) => answer.outcomes,
    least: 30,
  });
}

/**
 * A final state that is no value is stuck, on a lock or on a fault.
 * @param {string} state
 */
function outcome(state) {
  return (
    state.match(/^int\((-?\d+)\)$/)?.[1] ?? (/k\(mutex\(\d+\) -> acquire/.test(state) ? "deadlock" : "error")
  );
}
