// Keystroke latency and the size of the first load, which `bench/page.js` measures in a browser.

import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { skipped } from "../harness/report.js";
import { OWN_SUITE } from "../harness/suites.js";

/** @type {import("../harness/suites.js").Measure} */
export async function measure() {
  const script = join(OWN_SUITE.folder, "page.js");
  if (!existsSync(script)) return skipped("The page", "there is no bench/page.js.");
  console.log("\n## The page\n");
  execFileSync(process.execPath, [script], { cwd: join(OWN_SUITE.folder, ".."), stdio: "inherit" });
}
