/** The two workers that every workbench of a document shares. */

import { engineFailure, Lane } from "./lane.js";
import { moduleFor } from "./modules.js";
import type { Request } from "./protocol.js";
import { reason } from "./refusal.js";
import type { Diagnostic, View } from "./view-model.js";

/** Any request may be answered with an error alone. */
export type Reply<Response> =
  (Response & { error?: Diagnostic }) | ({ error: Diagnostic } & Partial<Response>);

const editing = new Lane();
/** Views keep to one worker, whose engine holds the runs behind them. */
const viewing = new Lane();
let jobs = 0;

/** The promise never rejects, and once `signal` is aborted it never settles. */
export function ask<Response>(
  request: Request,
  signal?: AbortSignal,
  progress?: (view: View) => void,
): Promise<Reply<Response>> {
  const lane = request.job === "view" || request.job === "compare" ? viewing : editing;
  const job = ++jobs;
  const cancel = () => lane.cancel(job);
  return new Promise((resolve) => {
    const finish = (response: unknown) => {
      signal?.removeEventListener("abort", cancel);
      if (!signal?.aborted) resolve(response as Reply<Response>);
    };
    const start = async () => {
      lane.open();
      const { name, module: needed } = moduleFor(request);
      // Without a pause the worker starts before the page is redrawn, and not after.
      const module = needed instanceof Promise ? await needed : needed;
      if (signal?.aborted) return;
      signal?.addEventListener("abort", cancel);
      const order = {
        kind: "start",
        job,
        request: JSON.stringify(request, wellFormed),
        name,
        module,
      } as const;
      lane.start({ order, finish, progress });
    };
    start().catch((error) => finish(engineFailure(`The engine could not be loaded: ${reason(error)}.`)));
  });
}

/** Half a surrogate pair is not JSON to the engine. Its replacement has the same length, so spans hold. */
function wellFormed(_key: string, value: unknown): unknown {
  return typeof value === "string" ? value.replace(/\p{Surrogate}/gu, "\uFFFD") : value;
}
