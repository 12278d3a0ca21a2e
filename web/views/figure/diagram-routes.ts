/**
 * Routes a diagram's arrows. They keep to the gutters between columns and the gaps between records,
 * so none runs through text. Arrows with one target share their way.
 */

import { at, HEAD_LENGTH, type Point, type Route } from "./arrow.js";
import { type DiagramLayout, GAP, type PlacedRecord, type PlacedSlot, ROW } from "./diagram-layout.js";

/** How far below a record the arrows that cross its column run. */
const CROSSING_LANES = [9, 13, 5];
const FIRST_LOOP_LANE = 10;
const LANES = 4;

export type SlotRoute = Route & { start: Point };

interface Link {
  row: PlacedSlot;
  target: string;
  from: { column: number; y: number };
  to: { column: number; y: number };
}

export function routeArrows(layout: DiagramLayout): Map<PlacedSlot, SlotRoute> {
  const links = findLinks(layout.columns.flatMap((column) => column.records));
  const loops = links.filter(({ from, to }) => from.column === to.column);
  const lanes = loopLanes(loops);
  const crossings = new Map<string, string[]>();
  return new Map(
    links.map((link) => [
      link.row,
      link.from.column === link.to.column
        ? loop(layout, link, lanes.get(link.target) ?? 0)
        : across(layout, link, crossings),
    ]),
  );
}

function findLinks(records: PlacedRecord[]): Link[] {
  const ends = new Map<string, Link["to"]>();
  // It ends above the slot's own arrow, if that has one.
  for (const { column, slots } of records)
    for (const { slot, y } of slots)
      if (slot.id !== undefined) ends.set(slot.id, { column, y: y + ROW / 2 - (slot.target ? 7 : 0) });
  for (const { record, column, y, title } of records)
    ends.set(record.id, { column, y: y + ROW / 2 - (title.length === 0 && record.slots[0]?.target ? 7 : 0) });
  return records.flatMap(({ column, slots }) =>
    slots.flatMap((row) => {
      const { target } = row.slot;
      const to = target === undefined ? undefined : ends.get(target);
      return target !== undefined && to ? [{ row, target, from: { column, y: row.y + ROW / 2 }, to }] : [];
    }),
  );
}

/** Gives each target the innermost lane that is free along its stretch, short stretches first. */
function loopLanes(loops: Link[]): Map<string, number> {
  const stretches = new Map<string, { column: number; top: number; bottom: number; lane?: number }>();
  for (const { target, from, to } of loops) {
    const { top, bottom } = stretches.get(target) ?? { top: to.y, bottom: to.y };
    stretches.set(target, {
      column: to.column,
      top: Math.min(top, from.y),
      bottom: Math.max(bottom, from.y),
    });
  }
  const all = [...stretches.values()].sort((a, b) => a.bottom - a.top - (b.bottom - b.top));
  for (const own of all) {
    const beside = all.filter(
      (other) => other.column === own.column && other.top <= own.bottom && own.top <= other.bottom,
    );
    const taken = new Set(beside.map((other) => other.lane));
    own.lane = 0;
    while (taken.has(own.lane)) own.lane++;
  }
  return new Map([...stretches].map(([target, { lane }]) => [target, lane ?? 0]));
}

/** Within a column: round its left side in the first, where nothing else runs, else round its right. */
function loop(
  { columns, columnWidth, gutter, margin }: DiagramLayout,
  { from, to }: Link,
  lane: number,
): SlotRoute {
  const outward = from.column === 0 ? -1 : 1;
  const edge = (columns[from.column]?.x ?? 0) + (outward > 0 ? columnWidth : 0);
  const space = from.column === 0 || from.column === columns.length - 1 ? margin : gutter - HEAD_LENGTH;
  const spacing = (space - 1 - FIRST_LOOP_LANE) / (LANES - 1);
  const x = edge + outward * (FIRST_LOOP_LANE + (lane % LANES) * spacing);
  const radius = Math.min(5, Math.abs(to.y - from.y) / 2);
  const [bendX, bendY] = [x - outward * radius, Math.sign(to.y - from.y) * radius];
  const start = { x: edge, y: from.y };
  const path =
    `M${at(start)}H${bendX}Q${x} ${from.y} ${x} ${from.y + bendY}` +
    `V${to.y - bendY}Q${x} ${to.y} ${bendX} ${to.y}H${edge + outward * 3}`;
  return { path, start, tip: { x: edge, y: to.y }, heading: outward > 0 ? 180 : 0 };
}

function across(layout: DiagramLayout, link: Link, crossings: Map<string, string[]>): SlotRoute {
  const { from, to } = link;
  const direction = Math.sign(to.column - from.column);
  const side = (column: number, facing: number) =>
    (layout.columns[column]?.x ?? 0) + (facing > 0 ? layout.columnWidth : 0);
  const start = { x: side(from.column, direction), y: from.y };
  let pen = start;
  let path = `M${at(start)}`;
  const curveTo = (end: Point) => {
    const middle = (pen.x + end.x) / 2;
    path += `C${middle} ${pen.y} ${middle} ${end.y} ${at(end)}`;
  };
  for (let column = from.column + direction; column !== to.column; column += direction) {
    const y = crossing(layout, column, pen.y, link, crossings);
    curveTo({ x: side(column, -direction), y });
    pen = { x: side(column, direction), y };
    path += `H${pen.x}`;
  }
  const tip = { x: side(to.column, -direction), y: to.y };
  curveTo({ x: tip.x - direction * HEAD_LENGTH, y: tip.y });
  return { path, start, tip, heading: direction > 0 ? 0 : 180 };
}

/** The height at which an arrow coming from height `y` crosses a column with the least detour. */
function crossing(
  layout: DiagramLayout,
  column: number,
  y: number,
  link: Link,
  used: Map<string, string[]>,
): number {
  const records = layout.columns[column]?.records ?? [];
  const first = records[0];
  const bottoms = records.map((record) => record.y + record.height);
  const lowest = Math.max(y, link.to.y);
  if (!first) return y;
  if (lowest > (bottoms.at(-1) ?? 0) + GAP) return lowest;
  const middle = (y + link.to.y) / 2;
  const distance = (gap: number) => Math.abs(gap + GAP / 2 - middle);
  const gap = bottoms.reduce((best, next) => (distance(next) < distance(best) ? next : best), first.y - GAP);
  const targets = used.get(`${column} ${gap}`) ?? [];
  if (!targets.includes(link.target)) targets.push(link.target);
  used.set(`${column} ${gap}`, targets);
  return gap + (CROSSING_LANES[targets.indexOf(link.target) % CROSSING_LANES.length] ?? 0);
}
