// Turns a JavaScript value into the JSON text that the engine reads.

/** @typedef {import("../engine/protocol.js").Answer} Answer */

/** Shared parts can make a small object's JSON endless. */
const MOST_VALUES = 1_000_000;

/**
 * The request's JSON, or the response that refuses it.
 * @param {unknown} request
 * @returns {string | Answer}
 */
export function requestText(request) {
  let values = 0;
  /** @type {(key: string, value: unknown) => unknown} */
  const checked = (key, value) => {
    if (++values > MOST_VALUES) throw new Error("it holds more than a million values");
    const fault = unlikeJson(value);
    if (fault) throw new Error(`${key ? `\`${key}\`` : "it"} is ${fault}`);
    return typeof value === "string" ? value.toWellFormed() : value;
  };
  try {
    return JSON.stringify(request, checked) ?? "null";
  } catch (error) {
    const reason = error instanceof RangeError ? "it is nested too deeply" : firstLine(error);
    const message = `The request is not JSON: ${reason}.`;
    return echoing(request, { error: { kind: "request", severity: "error", message } });
  }
}

/**
 * Adds the request's `id`, as the engine would have.
 * @param {unknown} request
 * @param {Answer} response
 * @returns {Answer}
 */
export function echoing(request, response) {
  const id = Object.getOwnPropertyDescriptor(Object(request), "id")?.value;
  return id === undefined ? response : { ...response, id };
}

/** @param {unknown} error */
export function firstLine(error) {
  return (error instanceof Error ? error.message : String(error)).split("\n", 1).join("");
}

/**
 * Names a value that `JSON.stringify` would drop or change without a word.
 * @param {unknown} value
 */
function unlikeJson(value) {
  if (["function", "symbol", "bigint"].includes(typeof value)) return `a ${typeof value}`;
  if (typeof value === "number" && !Number.isFinite(value)) return String(value);
  const kind = Object.prototype.toString.call(value).slice("[object ".length, -1);
  return ["Map", "Set", "Promise"].includes(kind) ? `a ${kind}` : undefined;
}
