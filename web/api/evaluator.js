// Runs requests on the caller's thread, a slice at a time, so that its timers and input go on.

import { echoing, firstLine } from "./request.js";

/** @typedef {import("../engine/protocol.js").Answer} Answer */
/** @typedef {import("./bindings.js").Engine} Engine */
/**
 * @typedef {object} Job
 * @property {string} text
 * @property {import("./bindings.js").Task} [task]
 * @property {(answer: Answer) => void} resolve
 * @property {(error: unknown) => void} reject
 */

const SLICE_MILLISECONDS = 10;
/** So many take turns: a long run does not hold up the rest, and a thousand do not fill the memory. */
const MOST_AT_ONCE = 2;

/**
 * @param {() => Promise<Engine>} newEngine
 * @returns {(text: string) => Promise<Answer>} answers a request given as JSON text
 */
export function evaluator(newEngine) {
  /** @type {Job[]} */
  const jobs = [];
  /** @type {Engine | undefined} */
  let engine;
  let working = false;
  let lastRest = performance.now();

  /** @type {(job: Job, current: Engine) => Answer | undefined} */
  const slice = (job, current) => {
    try {
      job.task ??= current.start(job.text);
      const answer = job.task.advance(SLICE_MILLISECONDS);
      if (answer) job.task.free();
      return answer;
    } catch (trap) {
      // A trap ruins the instance and every task in it; the others start again in a new one.
      engine = undefined;
      for (const other of jobs) other.task = undefined;
      return crash(job.text, trap);
    }
  };

  const work = async () => {
    working = true;
    for (let job = jobs.shift(); job; job = jobs.shift()) {
      if (performance.now() - lastRest >= SLICE_MILLISECONDS) {
        await nextTurn();
        lastRest = performance.now();
      }
      try {
        engine ??= await newEngine();
      } catch (error) {
        for (const failed of [job, ...jobs.splice(0)]) failed.reject(error);
        break;
      }
      const answer = slice(job, engine);
      if (answer) job.resolve(answer);
      else jobs.splice(MOST_AT_ONCE - 1, 0, job);
    }
    working = false;
  };

  return (text) =>
    new Promise((resolve, reject) => {
      jobs.push({ text, resolve, reject });
      if (!working) work();
    });
}

/** @type {(text: string, trap: unknown) => Answer} */
function crash(text, trap) {
  const message = `The engine stopped (${firstLine(trap)}): it ran out of memory or stack, or has a fault of its own.`;
  /** @type {Answer} */
  const response = { error: { kind: "limit", severity: "error", code: "crash", message } };
  try {
    return echoing(JSON.parse(text), response);
  } catch {
    return response;
  }
}

/** Browsers delay nested timers, and those of hidden tabs by a second; messages come at once. */
function nextTurn() {
  return new Promise((resolve) => {
    if (globalThis.setImmediate) return void globalThis.setImmediate(resolve);
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(null);
  });
}
