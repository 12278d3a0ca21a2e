// `fun` against the course's interpreter.

import { raceMaude } from "../harness/maude.js";

/** @type {import("../harness/suites.js").Measure} */
export function measure(suites) {
  return raceMaude(suites, {
    title: "fun against the course's interpreter in Maude",
    part: "small",
    job: "run",
    definition: "fun-new.maude",
    command: (source) => `red eval(${source}) .`,
    theirAnswer: (output) => output.match(/^result Value: int\((-?\d+)\)$/m)?.[1],
    ourAnswer: (answer) => answer.value,
    least: 200,
  });
}
