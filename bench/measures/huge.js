// How soon huge programs get an answer or meet a limit.

import { HUGE } from "../harness/extremes.js";
import { strain } from "../harness/strain.js";

/** @type {import("../harness/suites.js").Measure} */
export function measure() {
  return strain("Huge programs", HUGE, { endless: false });
}
