// The WebAssembly build, loaded as the page loads it.

import { readFileSync } from "node:fs";
import { once } from "./timing.js";

/**
 * @typedef {import("../../web/engine/protocol.js").Request} Request
 * @typedef {import("../../web/engine/protocol.js").Answer} Answer
 * @typedef {(request: Request) => Answer} Ask
 */

const SLICE_MILLISECONDS = 5;

/** More than any benchmark needs. */
export const AMPLE = { budget: 1_000_000_000 };

/** @type {{ inFirstModule: Record<string, string[]> }} */
const { inFirstModule } = JSON.parse(
  readFileSync(new URL("../../web/generated/catalog.json", import.meta.url), "utf8"),
);

/** @type {Map<string, WebAssembly.Module>} */
const compiled = new Map();
let instances = 0;

/**
 * A new instance, with a memory of its own, of the module that the page loads for this job.
 * @param {string} language
 * @param {string} job
 */
export async function instantiate(language = "fun", job = "run") {
  const isSmall = ["analyze", ...(inFirstModule[language] ?? [])].includes(job) && language in inFirstModule;
  const folder = new URL(`../../web/generated/${isSmall ? "fun" : "all"}/`, import.meta.url);
  const module =
    compiled.get(folder.href) ?? new WebAssembly.Module(readFileSync(new URL("engine_bg.wasm", folder)));
  compiled.set(folder.href, module);
  // The bindings keep their instance in a module variable, so each needs an address of its own.
  /** @type {typeof import("../../web/generated/all/engine.js")} */
  const bindings = await import(`${folder}engine.js?${instances++}`);
  const { memory } = bindings.initSync({ module });

  /** An engine that keeps runs from one request to the next, as the page's does. */
  function open() {
    const engine = new bindings.Engine();
    /** @type {Ask} */
    const ask = (request) => {
      const task = engine.start(JSON.stringify(request));
      const answer = task.advance(Number.POSITIVE_INFINITY);
      task.free();
      return answer;
    };
    return { ask, close: () => engine.free() };
  }

  return {
    open,
    /** @type {Ask} Answers with nothing cached. */
    ask(request) {
      const engine = open();
      const answer = engine.ask(request);
      engine.close();
      return answer;
    },
    /**
     * The same as the page's worker does it. A new keystroke waits for the slice under way.
     * @param {Request} request
     * @returns {{ answer: Answer, longestSlice: number }}
     */
    askInSlices(request) {
      const engine = new bindings.Engine();
      const task = engine.start(JSON.stringify(request));
      let [answer, longestSlice] = [undefined, 0];
      while (answer === undefined) {
        const slice = once(() => task.advance(SLICE_MILLISECONDS));
        [answer, longestSlice] = [slice.result, Math.max(longestSlice, slice.milliseconds)];
      }
      task.free();
      engine.free();
      return { answer, longestSlice };
    },
    /** @returns {import("../../web/engine/protocol.js").Description[]} */
    catalog: () => bindings.catalog(),
    /** The most that the instance has held, since a WebAssembly memory never shrinks. */
    megabytes: () => memory.buffer.byteLength / 1e6,
  };
}

/**
 * @param {string} source
 * @param {Request["options"]} options
 * @returns {Request}
 */
export function funRun(source, options = {}) {
  return { language: "fun", job: "run", source, options: { ...AMPLE, ...options } };
}

/**
 * A time counts only if the work was done.
 * @param {string} name
 * @param {Answer} answer
 */
export function succeeded(name, answer) {
  if (answer.error) throw new Error(`${name}: ${answer.error.message}`);
  return answer;
}

/**
 * @param {string} name
 * @param {unknown} ours
 * @param {unknown} theirs
 */
export function requireSame(name, ours, theirs) {
  if (String(ours) !== String(theirs))
    throw new Error(`${name}: we give ${ours}, and the peer gives ${theirs}.`);
}
