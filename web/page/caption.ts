/** The title and lesson of an example, which stay with a program only while it resembles that example. */

import type { Example } from "../engine/protocol.js";

/** Of the example's pairs of neighbouring tokens, at least this share must be left. */
const LEAST_SHARE = 0.4;
/** No example is nearly as long, and typing must not wait for the rest. */
const COMPARED_CHARACTERS = 5000;

export interface Caption {
  title: string;
  lesson: string;
  /** The example's own text. */
  source?: string;
}

export function captionOf(example: Example | undefined): Caption | undefined {
  return example && { title: example.title, lesson: example.lesson, source: example.source };
}

export function readCaption(data: unknown): Caption | undefined {
  const { title, lesson, source } = Object(data);
  if (typeof title !== "string" || typeof lesson !== "string") return undefined;
  return { title, lesson, source: typeof source === "string" ? source : undefined };
}

export function captionFor(caption: Caption | undefined, source: string): Caption | undefined {
  if (caption?.source === undefined) return caption;
  const [original, present] = [tokenPairs(caption.source), tokenPairs(source)];
  const left = [...original].filter((pair) => present.has(pair));
  return left.length >= LEAST_SHARE * original.size ? caption : undefined;
}

function tokenPairs(text: string): Set<string> {
  const tokens = text.slice(0, COMPARED_CHARACTERS).match(/\w+|\S/g) ?? [];
  return new Set(tokens.slice(1).map((token, index) => `${tokens[index]} ${token}`));
}
