// Runs the benchmarks on the built engine: `node bench/main.js [FOLDER] [MEASURE...]`.

import { readdirSync, statSync } from "node:fs";
import { cpus, loadavg } from "node:os";
import { resolve } from "node:path";
import { OWN_SUITE } from "./harness/suites.js";

const measures = readdirSync(new URL("measures/", import.meta.url)).map((file) => file.replace(/\.js$/, ""));
const words = process.argv.slice(2);
const chosen = words.filter((word) => measures.includes(word));
const folders = words.filter((word) => !measures.includes(word));

for (const word of folders) {
  if (!statSync(word, { throwIfNoEntry: false })?.isDirectory()) {
    console.error(`\`${word}\` is neither a folder nor a measure. The measures: ${measures.join(", ")}.`);
    process.exit(2);
  }
}
const suites = [OWN_SUITE, ...folders.map((folder) => ({ name: folder, folder: resolve(folder) }))];

console.log(
  `Node ${process.version} on ${cpus().length} × ${cpus()[0]?.model}, load ${loadavg()[0]?.toFixed(1)}.`,
);
for (const name of chosen.length > 0 ? chosen : measures) {
  /** @type {{ measure: import("./harness/suites.js").Measure }} */
  const { measure } = await import(`./measures/${name}.js`);
  try {
    await measure(suites);
  } catch (error) {
    console.error(`\nMeasure \`${name}\` failed: ${error instanceof Error ? error.message : error}`);
    process.exitCode = 1;
  }
}
