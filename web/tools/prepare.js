// npm's `prepare`: builds before packing, and when the package is installed from git.

import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { ENGINE } from "./bindings.js";

const NOT_SOURCE = /^(\.git|target|node_modules|dist|lib|generated|docs|tests|test-results|.*\.tgz)$/;
/** These belong to the npm that called, and would misdirect the `npm ci` of the build. */
const CALLER_SETTING = /^npm_config_(global|location|dry_run|prefix|local_prefix|json)$/i;

/** @type {(folder: string) => number} */
function lastEdit(folder) {
  const sources = readdirSync(folder, { withFileTypes: true }).filter(({ name }) => !NOT_SOURCE.test(name));
  const times = sources.map((entry) => {
    const path = join(folder, entry.name);
    return entry.isDirectory() ? lastEdit(path) : statSync(path).mtimeMs;
  });
  return Math.max(0, ...times);
}

/** npm prepares twice in one install from git, and again for `npx` in a checkout. */
function isBuilt() {
  if (![ENGINE, "lib/engine.wasm", "dist/service-worker.js"].every(existsSync)) return false;
  const engine = readFileSync(ENGINE);
  // Only a `--quick` engine keeps its functions' names.
  const quick = WebAssembly.Module.customSections(new WebAssembly.Module(engine), "name").length > 0;
  return (
    !quick && engine.equals(readFileSync("lib/engine.wasm")) && lastEdit(".") <= statSync(ENGINE).mtimeMs
  );
}

// npm 10 runs `prepare` for `npm pack --ignore-scripts` too.
if (process.env.npm_config_ignore_scripts !== "true" && !isBuilt()) {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !CALLER_SETTING.test(name)));
  // Standard output is left to npm, whose callers read the tarball's name from it.
  const { status, error } = spawnSync("cargo", ["xtask", "build"], { env, stdio: ["ignore", 2, 2] });
  if (error)
    console.error(
      `Building Semlab from source needs Rust (https://rustup.rs), and cargo did not start: ${error.message}\n` +
        "A tarball made by `npm pack` installs without Rust.",
    );
  process.exitCode = status ?? 1;
}
