// The peer Lua 5.4, as WebAssembly.

import { LuaFactory } from "wasmoon";
import { AMPLE, instantiate, requireSame, succeeded } from "./engine.js";
import { table } from "./report.js";
import { geometricMean, timed } from "./timing.js";

/**
 * Times each program beside its twin, which returns the same value as a string. Prints the table and
 * gives the mean ratio.
 * @param {string} title
 * @param {string} language
 * @param {import("./suites.js").Program[]} programs
 */
export async function raceLua(title, language, programs) {
  const engine = await instantiate(language);
  const rows = [];
  for (const { name, source, lua } of programs) {
    if (lua === undefined) continue;
    const peer = await new LuaFactory().createEngine();
    const theirs = timed(() => peer.doStringSync(lua));
    peer.global.close();
    const ours = timed(() => succeeded(name, engine.ask({ language, job: "run", source, options: AMPLE })));
    requireSame(name, ours.result.value, theirs.result);
    rows.push({ name, ours: ours.milliseconds, theirs: theirs.milliseconds });
  }
  table(
    title,
    ["Program", "Semlab, ms", "Lua, ms", "Ratio"],
    rows.map(({ name, ours, theirs }) => [name, ours, theirs, ours / theirs]),
  );
  return geometricMean(rows.map(({ ours, theirs }) => ours / theirs));
}
