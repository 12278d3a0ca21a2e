// Measures the built page in Chromium: `node bench/page.js [language...]`, after `cargo xtask build`.
// It types at the end of every gallery program, with the Compare grid open where there is one.

import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { chromium } from "@playwright/test";
import { siteServer } from "../bin/site-server.js";
import { launchOptions } from "../tests/browser/chromium.js";

/**
 * @typedef {import("@playwright/test").Page} Page
 * @typedef {import("../web/engine/protocol.js").Description} Description
 * @typedef {{ url: string, bytes: number }} Download
 * @typedef {{ elapsed: number, processor: number }} Task
 * @typedef {{ name: string, latencies: number[], tasks: Task[] }} Typing
 * @typedef {{ name: string, pid: number, tid: number, dur?: number, tdur?: number, args?: { name?: string } }} TraceEvent
 */

const KEYSTROKES = 5;
const TRACED_KEYSTROKES = 2;
const SLOWEST_SHOWN = 5;
const SETTLED = 'body:has([aria-label="Result"]):not(:has([aria-busy="true"]))';

/** @type {{ languages: Description[] }} */
const catalog = JSON.parse(readFileSync(new URL("../web/generated/catalog.json", import.meta.url), "utf8"));
const asked = process.argv.slice(2);
const languages = catalog.languages.filter(({ id }) => asked.length === 0 || asked.includes(id));
if (languages.length < Math.max(asked.length, 1)) {
  console.error(`The languages are ${catalog.languages.map(({ id }) => id).join(", ")}.`);
  process.exit(2);
}

const server = siteServer(fileURLToPath(new URL("../dist", import.meta.url)));
await new Promise((listening) => server.listen(0, "127.0.0.1", () => listening(undefined)));
const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
const site = `http://127.0.0.1:${port}/`;
const browser = await chromium.launch(launchOptions);
try {
  const page = await browser.newPage({ serviceWorkers: "block", viewport: { width: 1366, height: 768 } });
  page.setDefaultTimeout(120_000);
  reportDownload(await firstLoad(page));
  const programs = [];
  for (const language of languages) {
    for (const example of language.examples) programs.push(await typeIn(page, language, example));
  }
  reportTyping(programs);
} finally {
  await browser.close();
  server.close();
}

/**
 * The gzipped size of each file that a first visit fetches before its first result.
 * @param {Page} page
 */
async function firstLoad(page) {
  const addresses = new Set();
  page.context().on("request", (request) => addresses.add(request.url()));
  await page.goto(site);
  await page.waitForSelector(SETTLED);
  const size = async (/** @type {string} */ url) => ({
    url,
    bytes: gzipSync(await (await fetch(url)).arrayBuffer()).length,
  });
  return Promise.all([...addresses].map(size));
}

/**
 * @param {Page} page
 * @param {Description} language
 * @param {Description["examples"][number]} example
 */
async function typeIn(page, { id, views }, example) {
  const view = views.some((tab) => tab.id === "compare") ? "&view=compare" : "";
  const editor = page.getByRole("textbox", { name: "Program" });
  const earlier = await editor.elementHandle();
  await page.goto(`${site}#language=${id}&example=${example.id}${view}`);
  await earlier?.waitForElementState("hidden");
  await page.waitForSelector(SETTLED);
  await editor.press("ControlOrMeta+End");

  const type = async () => {
    await page.evaluate(watchNextKeystroke, SETTLED);
    await page.keyboard.press("Space");
    return /** @type {Promise<number>} */ (page.evaluate(() => Reflect.get(globalThis, "latency")));
  };
  const latencies = [];
  for (let count = 0; count < KEYSTROKES; count++) latencies.push(await type());
  // Tracing slows the page, so tasks are measured on keystrokes of their own.
  await browser.startTracing(page, { categories: ["toplevel"] });
  for (let count = 0; count < TRACED_KEYSTROKES; count++) await type();
  return { name: `${id}/${example.id}`, latencies, tasks: mainThreadTasks(await browser.stopTracing()) };
}

/**
 * Runs in the page. Times from the key event to the end of the frame that shows the last answer.
 * @param {string} settled
 */
function watchNextKeystroke(settled) {
  const latency = new Promise((resolve) => {
    const watch = (/** @type {Event} */ { timeStamp }) => {
      const observer = new MutationObserver(() => {
        if (!document.querySelector(settled)) return;
        observer.disconnect();
        requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - timeStamp)));
      });
      observer.observe(document.body, { subtree: true, attributeFilter: ["aria-busy"] });
    };
    addEventListener("keydown", watch, { once: true, capture: true });
  });
  Reflect.set(globalThis, "latency", latency);
}

/** @param {Buffer} trace */
function mainThreadTasks(trace) {
  /** @type {{ traceEvents: TraceEvent[] }} */
  const { traceEvents } = JSON.parse(trace.toString());
  const mainThreads = traceEvents.filter(({ args }) => args?.name === "CrRendererMain");
  const tasks = traceEvents.filter(
    ({ name, pid, tid }) =>
      name.endsWith("RunTask") && mainThreads.some((main) => main.pid === pid && main.tid === tid),
  );
  if (tasks.length === 0) throw new Error("Chromium's trace has no main-thread tasks.");
  return tasks.map(({ dur = 0, tdur = 0 }) => ({ elapsed: dur / 1000, processor: tdur / 1000 }));
}

/** @param {Download[]} files */
function reportDownload(files) {
  const kilobytes = (/** @type {Download[]} */ some) =>
    `${(some.reduce((sum, { bytes }) => sum + bytes, 0) / 1000).toFixed(1)} KB`;
  const engine = files.filter(({ url }) => url.endsWith(".wasm"));
  const rest = files.filter((file) => !engine.includes(file));
  console.log(`Download before the first result: ${kilobytes(files)} gzipped`);
  console.log(`  engine ${kilobytes(engine)}; JavaScript, CSS and HTML ${kilobytes(rest)}`);
}

/** @param {Typing[]} programs */
function reportTyping(programs) {
  const latencies = programs.flatMap((program) => program.latencies);
  console.log(`Keystroke to screen, ${latencies.length} keystrokes in ${programs.length} programs:`);
  console.log(
    `  median ${percentile(latencies, 50).toFixed(1)} ms, 95th percentile ${percentile(latencies, 95).toFixed(1)} ms`,
  );
  const medians = programs.map((program) => ({ ...program, median: percentile(program.latencies, 50) }));
  const slowest = medians.sort((one, other) => other.median - one.median).slice(0, SLOWEST_SHOWN);
  console.log(
    `  slowest: ${slowest.map(({ name, median }) => `${name} ${median.toFixed(0)} ms`).join(", ")}`,
  );
  const longest = (/** @type {keyof Task} */ clock) =>
    percentile(
      programs.flatMap(({ tasks }) => tasks.map((task) => task[clock])),
      100,
    ).toFixed(1);
  console.log(
    `Longest main-thread task while typing: ${longest("elapsed")} ms (${longest("processor")} ms by processor time)`,
  );
}

/**
 * @param {number[]} samples
 * @param {number} rank
 */
function percentile(samples, rank) {
  return (
    samples.toSorted((one, other) => one - other)[Math.ceil((samples.length * rank) / 100) - 1] ?? Number.NaN
  );
}
