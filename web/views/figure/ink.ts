/**
 * Colours, fonts and text measurement for drawings. They go into SVG attributes, not classes, so
 * that a saved file needs no style sheet.
 */

import type { RefObject } from "preact";
import { useMemo } from "preact/hooks";
import type { Tone } from "../../engine/view-model.js";
import { useRoom } from "../room.js";

/** Drawings are laid out in units of which this many make an em of the text around them. */
export const UNITS_PER_EM = 15;

export const token = (name: string) => `var(--semlab-${name})`;

const TONE_TOKENS = {
  plain: "text",
  muted: "muted",
  focus: "accent",
  good: "good",
  warning: "warning",
  bad: "bad",
} as const;

export const inkOf = (tone: Tone) => token(TONE_TOKENS[tone]);
export const isStressed = (tone: Tone | undefined) =>
  tone !== undefined && tone !== "plain" && tone !== "muted";
export const washOf = (tone: Tone) => (isStressed(tone) ? token(`${TONE_TOKENS[tone]}-soft`) : "none");

export interface Face {
  family: "font" | "font-code" | "font-math";
  size: number;
  bold?: boolean;
}

export function faceAttributes({ family, size, bold }: Face) {
  return { "font-family": token(family), "font-size": size, "font-weight": bold ? 700 : 400 };
}

/** Where a drawing will stand. */
export interface Sheet {
  /** The width that shows without scrolling. */
  room: number;
  measure(text: string, face: Face): number;
}

export function useSheet(box: RefObject<HTMLElement | null>): Sheet | undefined {
  const ems = useRoom(box);
  return useMemo(() => {
    const context = document.createElement("canvas").getContext("2d");
    if (ems === undefined || !box.current || !context) return undefined;
    const style = getComputedStyle(box.current);
    const fonts = new Map<string, string>();
    let current: string | undefined;
    const measure = (text: string, { family, size, bold }: Face) => {
      if (!fonts.has(family)) fonts.set(family, style.getPropertyValue(`--semlab-${family}`));
      const font = `${bold ? 700 : 400} ${size}px ${fonts.get(family)}`;
      if (font !== current) context.font = current = font;
      return context.measureText(text).width;
    };
    return { room: Math.floor(ems * UNITS_PER_EM) - 2, measure };
  }, [ems]);
}
