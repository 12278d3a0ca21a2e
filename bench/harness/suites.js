// Folders of benchmark programs.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/**
 * @typedef {{ name: string, folder: string }} Suite
 * @typedef {(suites: Suite[]) => Promise<void>} Measure
 * @typedef {{ name: string, source: string, lua: string | undefined }} Program
 */

/** @type {Suite} */
export const OWN_SUITE = { name: "own programs", folder: fileURLToPath(new URL("..", import.meta.url)) };

/**
 * The programs in one part of a suite, each with its Lua twin if it has one.
 * @param {Suite} suite
 * @param {string} part
 * @returns {Program[]}
 */
export function programs(suite, part, extension = ".fun") {
  const folder = join(suite.folder, part);
  const files = existsSync(folder) ? readdirSync(folder).sort() : [];
  const text = (/** @type {string} */ file) => readFileSync(join(folder, file), "utf8");
  return files
    .filter((file) => file.endsWith(extension))
    .map((file) => {
      const name = file.slice(0, -extension.length);
      return {
        name,
        source: text(file),
        lua: files.includes(`${name}.lua`) ? text(`${name}.lua`) : undefined,
      };
    });
}
