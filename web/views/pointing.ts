/** Pointing at anything with a span marks its source and lights all else that has the same span. */

import type { Span } from "../engine/view-model.js";
import type { ViewHost } from "./host.js";

/** The value of `data-span`, which makes an element something to point at. */
export function spanKey(span: Span | undefined): string | undefined {
  return span && `${span.start}-${span.end}`;
}

export function spanAt(target: EventTarget | null): Span | undefined {
  const key = target instanceof Element && target.closest("[data-span]")?.getAttribute("data-span");
  if (!key) return undefined;
  const [start = 0, end = 0] = key.split("-").map(Number);
  return { start, end };
}

/** It sets attributes directly: a view can hold thousands of pieces, too many to render at each move. */
export function pointAt(root: Element, span: Span | undefined, host: ViewHost): void {
  const key = spanKey(span);
  if (key === (root.getAttribute("data-pointed") ?? undefined)) return;
  for (const element of root.querySelectorAll("[data-lit]")) element.removeAttribute("data-lit");
  if (key === undefined) root.removeAttribute("data-pointed");
  else {
    root.setAttribute("data-pointed", key);
    for (const element of root.querySelectorAll(`[data-span="${key}"]`)) element.setAttribute("data-lit", "");
  }
  host.point(span);
}
