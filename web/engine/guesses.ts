/** Requests sent before it is known that they are wanted, which saves a round trip and often a frame. */

import { ask, type Reply } from "./pool.js";
import type { Request } from "./protocol.js";
import type { View } from "./view-model.js";

interface Guess {
  /** Cancels the request. */
  work: AbortController;
  reply: Promise<unknown>;
  progress?: (view: View) => void;
}

export class Guesses {
  #unclaimed = new Map<string, Guess>();

  send(request: Request) {
    const work = new AbortController();
    const guess: Guess = { work, reply: ask(request, work.signal, (view) => guess.progress?.(view)) };
    this.#unclaimed.set(JSON.stringify(request), guess);
  }

  /** As the pool's `ask`, but takes over a guess that was right. */
  ask<Response>(
    request: Request,
    signal: AbortSignal,
    progress?: Guess["progress"],
  ): Promise<Reply<Response>> {
    const key = JSON.stringify(request);
    const guess = this.#unclaimed.get(key);
    if (!guess) return ask(request, signal, progress);
    this.#unclaimed.delete(key);
    guess.progress = progress;
    signal.addEventListener("abort", () => guess.work.abort());
    return new Promise((resolve) => {
      guess.reply.then((reply) => signal.aborted || resolve(reply as Reply<Response>));
    });
  }

  /** Cancels those that nobody has asked for. */
  drop() {
    for (const { work } of this.#unclaimed.values()) work.abort();
    this.#unclaimed.clear();
  }
}
