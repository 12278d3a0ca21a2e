/** `web/tools/bindings.js` generates this module. */

export interface Task {
  advance(milliseconds: number): import("../engine/protocol.js").Answer | undefined;
  free(): void;
}

export interface Engine {
  start(request: string): Task;
}

/** An engine in an instance of its own. */
export function instantiate(module: WebAssembly.Module): Promise<Engine>;
