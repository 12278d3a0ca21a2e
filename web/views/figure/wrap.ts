/** Breaks text into lines. */

import type { Piece, Text } from "../../engine/view-model.js";

/** Within a long word: after a sign that joins its parts, or before the capital that starts one. */
const JOINT = /(?<=[._,([])(?=[^._,([ ])|(?<=[a-z])(?=[A-Z])/;

/** Breaks at spaces, and within a word only if it is longer than a line: at a joint, if it has one. */
export function wrapText(text: Text, width: number, measure: (piece: Piece) => number): Text[] {
  let line: Text = [];
  let used = 0;
  const lines = [line];
  const breakLine = () => {
    const last = line.at(-1);
    if (last) last.text = last.text.trimEnd();
    line = [];
    used = 0;
    lines.push(line);
  };
  let lastSource: Piece | undefined;
  const append = (source: Piece, part: string) => {
    const last = line.at(-1);
    if (last && source === lastSource) last.text += part;
    else line.push({ ...source, text: part });
    lastSource = source;
    used += measure({ ...source, text: part });
  };

  const appendLimb = (source: Piece, limb: string) => {
    const widthOf = (part: string) => measure({ ...source, text: part.trimEnd() });
    for (const part of widthOf(limb) <= width ? [limb] : limb) {
      if (used > 0 && part !== " " && used + widthOf(part) > width) breakLine();
      append(source, part);
    }
  };

  for (const word of words(text)) {
    const needed = word.reduce(
      (sum, [source, part]) => sum + measure({ ...source, text: part.trimEnd() }),
      0,
    );
    if (used > 0 && needed > 0 && used + needed > width) breakLine();
    for (const [source, part] of word) {
      if (needed <= width) append(source, part);
      else for (const limb of part.split(JOINT)) appendLimb(source, limb);
    }
  }
  return lines.filter((pieces) => pieces.length > 0);
}

/** A word runs to the end of the spaces after it, and may span several pieces. */
function words(text: Text): [Piece, string][][] {
  const all: [Piece, string][][] = [[]];
  for (const piece of text)
    for (const part of piece.text.replace(/[^\S\u00a0]+/g, " ").match(/[^ ]+ ?| /g) ?? []) {
      all.at(-1)?.push([piece, part]);
      if (part.endsWith(" ")) all.push([]);
    }
  return all;
}

/** At most `most` lines; the last ends in an ellipsis if there is more. */
export function wrapPlain(
  text: string,
  width: number,
  most: number,
  measure: (text: string) => number,
): string[] {
  // No character is narrower than two units, so the rest could not be shown anyway.
  const shown = text.slice(0, Math.ceil((width * (most + 1)) / 2));
  const lines = wrapText([{ text: shown, style: "code" }], width, (piece) => measure(piece.text)).map(
    (line) => line[0]?.text ?? "",
  );
  if (lines.length <= most) return lines;
  const last = [...(lines[most - 1] ?? "")];
  while (last.length > 0 && measure(`${last.join("")}…`) > width) last.pop();
  return [...lines.slice(0, most - 1), `${last.join("")}…`];
}
