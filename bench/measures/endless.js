// How soon endless programs meet a limit under the default budgets.

import { ENDLESS } from "../harness/extremes.js";
import { strain } from "../harness/strain.js";

/** @type {import("../harness/suites.js").Measure} */
export function measure() {
  return strain("Endless programs", ENDLESS, { endless: true });
}
