/** What the pool and its workers say to each other. */

import type { View } from "./view-model.js";

export type ModuleName = "fun" | "all";

export type ToWorker =
  | { kind: "start"; job: number; request: string; name: ModuleName; module: WebAssembly.Module }
  | { kind: "cancel"; job: number };

export type FromWorker =
  /** Sent before each slice, so that the pool knows which job to blame if the worker falls silent. */
  | { kind: "working"; job: number }
  | { kind: "idle" }
  | { kind: "progress"; job: number; view: View }
  | { kind: "done"; job: number; response: unknown }
  | { kind: "trapped"; job: number; cause: string };
