// Writes the service worker of a built site, with the list of its files and a version that they determine.

import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join, sep } from "node:path";

const NAME = "service-worker.js";
const site = process.argv[2] ?? "dist";
const source = readFileSync(new URL(`../offline/${NAME}`, import.meta.url), "utf8");

const files = readdirSync(site, { recursive: true, encoding: "utf8" })
  .filter((path) => statSync(join(site, path)).isFile())
  .map((path) => path.replaceAll(sep, "/"))
  // Hosts do not serve dot files, and one missing file would fail the whole download.
  .filter((path) => path !== NAME && !/(^|\/)\.|\.map$/.test(path))
  .sort();
const hash = createHash("sha256").update(source);
for (const path of files) hash.update(`${path}\0`).update(readFileSync(join(site, path)));

const release = { version: hash.digest("hex").slice(0, 16), files };
writeFileSync(join(site, NAME), `const RELEASE = ${JSON.stringify(release)};\n\n${source}`);
