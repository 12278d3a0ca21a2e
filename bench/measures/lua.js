// `fun`, static and by value, against Lua.

import { raceLua } from "../harness/lua.js";
import { verdict } from "../harness/report.js";
import { programs } from "../harness/suites.js";

/** @type {import("../harness/suites.js").Measure} */
export async function measure(suites) {
  for (const suite of suites) {
    const large = programs(suite, "large");
    if (large.length === 0) continue;
    verdict("Geometric mean", await raceLua(`fun against Lua 5.4 (${suite.name})`, "fun", large), {
      most: 1,
    });
  }
}
