/**
 * Puts the nodes of a small net on a grid, so that straight arrows between them seldom cross. Layers
 * suit a net badly: it is all cycles, and each one needs an arrow back across every layer.
 */

import type { Point } from "./arrow.js";

/** In cells, from its middle: how far a node and the air around it reach. */
const REACH = { x: 0.46, y: 0.36 };
const COST = { crossing: 20, throughNode: 30 };
const MOVES_PER_NODE = 1500;
/** The most cells that one move goes across or down. */
const STRIDE = 2;
/** The search pauses this often, so that typing never waits for it. */
const SLICE_MILLISECONDS = 6;
const HEAT = { first: 20, last: 2 };

type Ends = { from: number; to: number };
type Line = [Point, Point];

/** The cell of each node, the same on every call; undefined if an arrow would run through a node. */
export async function placeOnGrid(
  count: number,
  edges: Ends[],
  signal: AbortSignal,
): Promise<Point[] | undefined> {
  const columns = Math.ceil(Math.sqrt(count));
  const rows = Math.ceil((count * 1.8) / columns);
  const cells = Array.from({ length: count }, (_, n) => ({ x: n % columns, y: Math.floor(n / columns) }));
  const lines = edges.map(({ from, to }) => [cells[from], cells[to]] as Line);

  // Annealing: a move for the worse is kept ever more rarely.
  const random = seededRandom();
  const nearby = (place: number, size: number) => {
    const [least, most] = [Math.max(0, place - STRIDE), Math.min(size - 1, place + STRIDE)];
    return least + Math.floor(random() * (most - least + 1));
  };
  const moves = MOVES_PER_NODE * count;
  let pauseAt = 0;
  for (let move = 0; move < moves; move++) {
    if (move % 64 === 0 && performance.now() >= pauseAt) {
      await new Promise((resume) => setTimeout(resume));
      if (signal.aborted) return undefined;
      pauseAt = performance.now() + SLICE_MILLISECONDS;
    }
    const heat = HEAT.first * (HEAT.last / HEAT.first) ** (move / moves);
    const node = cells[Math.floor(random() * count)] as Point;
    const x = nearby(node.x, columns);
    const y = nearby(node.y, rows);
    const other = cells.find((cell) => cell.x === x && cell.y === y) ?? { x, y };
    const bearable = costAround(node, other, cells, lines) - heat * Math.log(random());
    exchange(node, other);
    if (costAround(node, other, cells, lines) > bearable) exchange(node, other);
  }

  if (lines.some((line) => cells.some((cell) => runsThrough(line, cell)))) return undefined;
  const [left, top] = [Math.min(...cells.map(({ x }) => x)), Math.min(...cells.map(({ y }) => y))];
  return cells.map(({ x, y }) => ({ x: x - left, y: y - top }));
}

/** The part of the drawing's cost that depends on where these two stand. */
function costAround(one: Point, other: Point, cells: Point[], lines: Line[]): number {
  const isMoved = (line: Line) =>
    line[0] === one || line[1] === one || line[0] === other || line[1] === other;
  let cost = 0;
  for (const line of lines) {
    if (!isMoved(line)) {
      if (runsThrough(line, one)) cost += COST.throughNode;
      if (cells.includes(other) && runsThrough(line, other)) cost += COST.throughNode;
      continue;
    }
    cost += (line[0].x - line[1].x) ** 2 + (line[0].y - line[1].y) ** 2;
    for (const cell of cells) if (runsThrough(line, cell)) cost += COST.throughNode;
    // A crossing of two moved lines is met from both.
    for (const next of lines) if (cross(line, next)) cost += COST.crossing / (isMoved(next) ? 2 : 1);
  }
  return cost;
}

/** Its sign tells on which side of the line the point lies. */
function side(line: Line, { x, y }: Point): number {
  return (line[1].x - line[0].x) * (y - line[0].y) - (line[1].y - line[0].y) * (x - line[0].x);
}

function cross(one: Line, other: Line): boolean {
  return side(one, other[0]) * side(one, other[1]) < 0 && side(other, one[0]) * side(other, one[1]) < 0;
}

function runsThrough(line: Line, cell: Point): boolean {
  const from = line[0];
  const to = line[1];
  if (cell === from || cell === to) return false;
  if ((cell.x - from.x) * (cell.x - to.x) > 0 || (cell.y - from.y) * (cell.y - to.y) > 0) return false;
  return Math.abs(side(line, cell)) < REACH.x * Math.abs(to.y - from.y) + REACH.y * Math.abs(to.x - from.x);
}

function exchange(one: Point, other: Point): void {
  const { x, y } = one;
  one.x = other.x;
  one.y = other.y;
  other.x = x;
  other.y = y;
}

/** The minimal standard generator, with numbers between 0 and 1. */
function seededRandom(): () => number {
  const modulus = 2 ** 31 - 1;
  let state = 1;
  return () => {
    state = (state * 48271) % modulus;
    return state / modulus;
  };
}
