/** Styled text in a drawing. */

import type { Piece, Text } from "../../engine/view-model.js";
import { spanKey } from "../pointing.js";
import { type Face, faceAttributes, inkOf, isStressed, type Sheet, washOf } from "./ink.js";
import { wrapText } from "./wrap.js";

export const LINE = 21;
const SCRIPT_SHIFT: Record<string, number> = { subscript: 3.5, superscript: -5.5 };

export interface SetText {
  width: number;
  lines: { width: number; pieces: { piece: Piece; x: number; width: number }[] }[];
}

export function setText(text: Text, widest: number, scale: number, sheet: Sheet): SetText {
  const measure = (piece: Piece) => sheet.measure(piece.text, faceOf(piece, scale));
  const lines = wrapText(text, widest, measure).map((line) => {
    let x = 0;
    const pieces = line.map((piece) => {
      const placed = { piece, x, width: measure(piece) };
      x += placed.width;
      return placed;
    });
    return { width: x, pieces };
  });
  return { width: Math.max(0, ...lines.map((line) => line.width)), lines };
}

export function Notation(props: {
  text: SetText;
  x: number;
  y: number;
  scale: number;
  centred?: boolean;
  muted: boolean;
}) {
  const { text, x, y, scale, centred, muted } = props;
  const lines = text.lines.map(({ width, pieces }, index) => {
    const [left, top] = [centred ? x - width / 2 : x, y + index * LINE * scale];
    const marked = pieces.filter(({ piece }) => piece.span || isStressed(piece.tone));
    return (
      <>
        {marked.map(({ piece, x, width }) => (
          <rect
            class="sl-glow"
            data-span={spanKey(piece.span)}
            {...{ x: left + x, y: top + 1, width, height: LINE * scale - 1 }}
            fill={washOf(piece.tone ?? "plain")}
          />
        ))}
        <text>
          {pieces.map(({ piece, x }) => (
            <tspan
              x={(left + x).toFixed(1)}
              y={top + (16 + (SCRIPT_SHIFT[piece.style] ?? 0)) * scale}
              data-span={spanKey(piece.span)}
              fill={inkOf(piece.tone ?? (muted ? "muted" : "plain"))}
              {...faceAttributes(faceOf(piece, scale))}
            >
              {piece.text}
            </tspan>
          ))}
        </text>
      </>
    );
  });
  return <>{lines}</>;
}

function faceOf({ style, tone }: Piece, scale: number): Face {
  const bold = style === "strong" || style === "keyword" || isStressed(tone);
  if (style === "code" || style === "keyword") return { family: "font-code", size: 13 * scale, bold };
  const script = style === "subscript" || style === "superscript";
  return { family: "font-math", size: (script ? 10.5 : 14.5) * scale, bold };
}
