/**
 * Places a diagram's records. The layout depends on nothing but the diagram and its room, so a step
 * looks the same however it is reached; and columns ignore their content, so they never move.
 */

import type { Diagram, DiagramRecord, Slot } from "../../engine/view-model.js";
import type { Face, Sheet } from "./ink.js";
import { wrapPlain } from "./wrap.js";

export const TITLE: Face = { family: "font", size: 12, bold: true };
export const CODE: Face = { family: "font-code", size: 12.5 };
export const NOTE: Face = { family: "font", size: 11 };
export const LINE = 16;
export const PADDING = 6;
/** The height of a row of one line. */
export const ROW = 23;
/** Between records; arrows cross a column here. */
export const GAP = 22;
const COLUMN_WIDTH = { least: 96, most: 260 };
/** With less room than this for each column, the gutters and margins give way to the text. */
const TIGHT = 190;
const MOST_LINES = 4;

export interface PlacedSlot {
  slot: Slot;
  y: number;
  height: number;
  label: string[];
  value: string[];
  /** The label and the value share one line. */
  inline: boolean;
  /** Names what the arrow leads to, where there is room. */
  hint: string;
}

export interface PlacedRecord {
  record: DiagramRecord;
  column: number;
  x: number;
  y: number;
  height: number;
  title: string[];
  slots: PlacedSlot[];
}

export interface DiagramLayout {
  width: number;
  height: number;
  columnWidth: number;
  gutter: number;
  /** Beside the outer columns, for arrows within them. */
  margin: number;
  columns: { x: number; title: string[]; records: PlacedRecord[] }[];
}

export const rowHeight = (lines: number) => (lines === 0 ? 0 : ROW + (lines - 1) * LINE);

export function layOutDiagram(diagram: Diagram, { room, measure }: Sheet): DiagramLayout {
  const count = Math.max(1, diagram.columns.length);
  const [gutter, margin] = room / count < TIGHT ? [26, 18] : [50, 32];
  const spacing = 2 * margin + (count - 1) * gutter;
  const share = Math.floor((room - spacing) / count);
  const columnWidth = Math.max(COLUMN_WIDTH.least, Math.min(COLUMN_WIDTH.most, share));
  const inner = columnWidth - 2 * PADDING;
  const wrap = (text: string, face: Face, most: number, width = inner) =>
    wrapPlain(text, width, most, (part) => measure(part, face));
  const titles = new Map(
    diagram.columns.flatMap(({ records }) => records.map(({ id, title }) => [id, title])),
  );

  for (const { slots } of diagram.columns.flatMap(({ records }) => records))
    for (const { id } of slots) if (id !== undefined && !titles.has(id)) titles.set(id, "");

  const placeSlot = (slot: Slot, y: number): PlacedSlot => {
    const [label, value] = [wrap(slot.label, CODE, 3), wrap(slot.value, CODE, MOST_LINES)];
    const spare = inner - measure(slot.label, CODE) - PADDING;
    const inline = label.length === 1 && value.length === 1 && measure(slot.value, CODE) <= spare;
    const named =
      value.length === 0 && slot.target !== undefined ? (titles.get(slot.target) ?? "not shown") : "";
    const hint = [named, named.replace(/ · .*/, "")].find((name) => measure(name, NOTE) <= spare) ?? "";
    const height = rowHeight(inline ? 1 : Math.max(1, label.length + value.length));
    return { slot, y, height, label, value, inline, hint };
  };

  const headings = diagram.columns.map(({ title }) => wrap(title, NOTE, 2, columnWidth + margin - 2));
  const top = Math.max(0, ...headings.map((lines) => lines.length)) * LINE + GAP - 4;
  let height = top;
  const columns = diagram.columns.map(({ records }, column) => {
    const x = margin + column * (columnWidth + gutter);
    let bottom = top - GAP;
    const placed = records.map((record) => {
      const y = bottom + GAP;
      const title = wrap(record.title, TITLE, MOST_LINES);
      bottom = y + rowHeight(title.length);
      const slots = record.slots.map((slot) => {
        const row = placeSlot(slot, bottom);
        bottom += row.height;
        return row;
      });
      bottom = Math.max(bottom, y + ROW);
      return { record, column, x, y, height: bottom - y, title, slots };
    });
    height = Math.max(height, bottom + GAP);
    return { x, title: headings[column] ?? [], records: placed };
  });
  return { width: spacing + count * columnWidth, height, columnWidth, gutter, margin, columns };
}
