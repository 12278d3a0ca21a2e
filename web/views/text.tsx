/** Styled text. It only ever becomes text nodes, never markup. */

import type { Piece, Text, Tone } from "../engine/view-model.js";
import { spanKey } from "./pointing.js";

const TAGS = {
  prose: "span",
  strong: "strong",
  code: "code",
  keyword: "code",
  math: "span",
  subscript: "sub",
  superscript: "sup",
} as const;

/** Quoted code of up to so many characters stays on one line. */
const MOST_UNBROKEN = 18;

/** The signs that go with tones, so that colour never carries the meaning alone. */
export const SIGNS: Partial<Record<Tone, { sign: string; name: string }>> = {
  focus: { sign: "▸", name: "Current" },
  good: { sign: "✓", name: "Success" },
  warning: { sign: "!", name: "Warning" },
  bad: { sign: "✗", name: "Failure" },
};

export function RichText({ text }: { text: Text }) {
  return <>{text.map(renderPiece)}</>;
}

/** A sentence in which backticks mark code. */
export function Prose({ text }: { text: string }) {
  const parts = text.split("`");
  // A backtick without a partner is just a character.
  if (parts.length % 2 === 0) parts.push(parts.splice(-2).join("`"));
  return (
    <RichText text={parts.map((part, index) => ({ text: part, style: index % 2 ? "code" : "prose" }))} />
  );
}

export function ToneSign({ tone }: { tone: Tone }) {
  const mark = SIGNS[tone];
  return mark ? <span class="sl-sign" role="img" aria-label={mark.name} data-sign={mark.sign} /> : null;
}

export function plainText(text: Text): string {
  return text.map((piece) => piece.text).join("");
}

/** A browser may break a line after any hyphen, and so within `->` or `-1`. */
function keepingArrowsWhole(text: string) {
  return text
    .split(/(-+[>\d])/)
    .map((part, index) => (index % 2 ? <span class="sl-whole">{part}</span> : part));
}

/** How a piece of code that is quoted within a sentence is set apart from it. */
function quoting(text: Text, index: number): "sign" | "phrase" | undefined {
  const neighbours = [text[index - 1], text[index + 1]].filter((piece) => piece !== undefined);
  const piece = text[index];
  const inSentence = neighbours.length > 0 && neighbours.every(({ style }) => style === "prose");
  if (piece?.style !== "code" || !inSentence || piece.text.length > MOST_UNBROKEN) return undefined;
  return /^[,.:;()]$/.test(piece.text) ? "sign" : "phrase";
}

function renderPiece({ text, style, tone, span }: Piece, index: number, all: Text) {
  if (style === "prose" && !tone && !span) return text;
  const Tag = TAGS[style];
  return (
    <Tag class={`sl-${style}`} data-quoted={quoting(all, index)} data-tone={tone} data-span={spanKey(span)}>
      {style === "code" || style === "math" ? keepingArrowsWhole(text) : text}
    </Tag>
  );
}
