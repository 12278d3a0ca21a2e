/** Runs jobs in turns of a few milliseconds, so that a long one never holds up the others. */

import * as all from "../generated/all/engine.js";
import * as fun from "../generated/fun/engine.js";
import type { FromWorker, ModuleName, ToWorker } from "./messages.js";

const SLICE_MILLISECONDS = 5;
/** A job that ends sooner shows no unfinished view, which would only flicker. */
const PROGRESS_MILLISECONDS = 200;

interface Job {
  order: Extract<ToWorker, { kind: "start" }>;
  task?: all.Task;
  reported: number;
}

const engines: Partial<Record<ModuleName, all.Engine>> = {};
let queue: Job[] = [];
let turnIsDue = false;
let trapped = false;

// A message to ourselves lets new orders in between turns, without the delay of a timer.
const turns = new MessageChannel();
turns.port1.onmessage = takeTurn;

self.onmessage = ({ data: order }: MessageEvent<ToWorker>) => {
  if (order.kind === "start") queue.unshift({ order, reported: performance.now() });
  else guarded(order.job, () => remove(order.job));
  scheduleTurn();
};

function scheduleTurn() {
  if (!turnIsDue) turns.port2.postMessage(null);
  turnIsDue = true;
}

function takeTurn() {
  turnIsDue = false;
  const job = queue[0];
  if (!job) return send({ kind: "idle" });
  guarded(job.order.job, () => advance(job));
  if (!trapped) scheduleTurn();
}

function advance(job: Job) {
  const { job: id, name, module, request } = job.order;
  if (!engines[name]) {
    const glue = name === "all" ? all : fun;
    glue.initSync({ module });
    engines[name] = new glue.Engine();
  }
  job.task ??= engines[name].start(request);
  const response = job.task.advance(SLICE_MILLISECONDS);
  if (response !== undefined) {
    send({ kind: "done", job: id, response });
    return remove(id);
  }
  if (performance.now() - job.reported > PROGRESS_MILLISECONDS) {
    job.reported = performance.now();
    const view = job.task.progress();
    if (view) send({ kind: "progress", job: id, view });
  }
  queue = [...queue.slice(1), job];
}

function remove(id: number) {
  const job = queue.find(({ order }) => order.job === id);
  queue = queue.filter((other) => other !== job);
  job?.task?.free();
}

/** After a trap the instance is unusable, so this worker does nothing more. */
function guarded(job: number, work: () => void) {
  if (trapped) return;
  send({ kind: "working", job });
  try {
    work();
  } catch (error) {
    trapped = true;
    send({ kind: "trapped", job, cause: String(error) });
  }
}

function send(message: FromWorker) {
  self.postMessage(message);
}
