/** One worker and its jobs. A worker that traps or hangs is replaced, and only the job at fault is lost. */

import type { FromWorker, ToWorker } from "./messages.js";
import type { Diagnostic, View } from "./view-model.js";
import workerUrl from "./worker.ts?worker&url";

/** Silence is counted in ticks, not read from a clock, so that a sleeping computer is no hang. */
const TICK_MILLISECONDS = 500;
const MOST_SILENT_TICKS = 40;
/** Nobody wants the answer of a cancelled job, so it gets less patience. */
const MOST_SILENT_TICKS_CANCELLED = 3;

export interface Job {
  order: Extract<ToWorker, { kind: "start" }>;
  finish(response: unknown): void;
  progress?(view: View): void;
}

/** Code `engine` says that the fault is not the program's, so that trying again may help. */
export function engineFailure(message: string): { error: Diagnostic } {
  return { error: { kind: "request", severity: "error", code: "engine", message } };
}

export class Lane {
  #worker?: Worker;
  #watchdog?: ReturnType<typeof setInterval>;
  #jobs = new Map<number, Job>();
  #working?: number;
  #silentTicks = 0;

  /** Starts the worker, so that it loads while the module does. */
  open(): Worker {
    if (this.#worker) return this.#worker;
    const worker = new Worker(workerAddress());
    worker.onmessage = ({ data }) => this.#receive(data);
    worker.onerror = (event) => {
      event.preventDefault();
      this.#close();
      const cause = event.message ?? "its script is missing, or the page's security policy forbids it";
      for (const id of this.#jobs.keys())
        this.#finish(id, engineFailure(`The engine could not start: ${cause}.`));
    };
    this.#watchdog = setInterval(() => this.#watch(), TICK_MILLISECONDS);
    this.#worker = worker;
    return worker;
  }

  start(job: Job) {
    this.open().postMessage(job.order);
    this.#jobs.set(job.order.job, job);
  }

  cancel(job: number) {
    if (this.#jobs.delete(job)) this.#worker?.postMessage({ kind: "cancel", job } satisfies ToWorker);
  }

  #receive(message: FromWorker) {
    this.#silentTicks = 0;
    if (message.kind === "working") this.#working = message.job;
    else if (message.kind === "idle") this.#working = undefined;
    else if (message.kind === "progress") this.#jobs.get(message.job)?.progress?.(message.view);
    else if (message.kind === "done") this.#finish(message.job, message.response);
    else
      this.#replace(message.job, `The engine failed on this program (${message.cause}) and was restarted.`);
  }

  #watch() {
    if (this.#working === undefined) return;
    const patience = this.#jobs.has(this.#working) ? MOST_SILENT_TICKS : MOST_SILENT_TICKS_CANCELLED;
    if (++this.#silentTicks <= patience) return;
    const seconds = (MOST_SILENT_TICKS * TICK_MILLISECONDS) / 1000;
    this.#replace(
      this.#working,
      `The engine was stuck on this program for ${seconds} seconds and was restarted.`,
    );
  }

  #replace(culprit: number, message: string) {
    this.#close();
    this.#finish(culprit, { error: { ...engineFailure(message).error, kind: "limit" } });
    for (const job of [...this.#jobs.values()]) this.start(job);
  }

  #finish(id: number, response: unknown) {
    const job = this.#jobs.get(id);
    this.#jobs.delete(id);
    job?.finish(response);
  }

  #close() {
    clearInterval(this.#watchdog);
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#working = undefined;
  }
}

let bridge: string | undefined;

/** A worker must come from the page's own origin, so a widget from another one starts it through a blob. */
function workerAddress(): string {
  const url = new URL(workerUrl, import.meta.url);
  if (url.origin === self.origin) return url.href;
  const script = `importScripts(${JSON.stringify(url.href)})`;
  bridge ??= URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
  return bridge;
}
