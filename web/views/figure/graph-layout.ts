/** Lays out a graph, in layers or on a grid. Tones and tokens play no part, so a graph stays put while it runs. */

import { graphlib, layout } from "@dagrejs/dagre";
import type { Graph, GraphNode } from "../../engine/view-model.js";
import { at, HEAD_LENGTH, type Point, type Route } from "./arrow.js";
import type { Face, Sheet } from "./ink.js";
import { wrapPlain } from "./wrap.js";

export const LABEL: Face = { family: "font-code", size: 12.5 };
export const LINE = 15;
export const START_ARROW = 22;
/** Under the name of a net's condition. */
export const TOKEN_ROOM = 12;
const RADIUS = 18;
const NO_BREAK = "\u00a0";
const LOOP = 26;
const GRID_GAP = { x: 26, y: 30 };
/** How far two opposite arrows on the grid bow apart. */
const BOW = 9;
const MARGIN = 6;
const MOST_ON_GRID = { nodes: 24, edges: 40 };
const WIDEST_LABEL = { node: 140, edge: 105 };

export interface Label extends Point {
  lines: string[];
  width: number;
  height: number;
}

export interface PlacedNode extends Point {
  width: number;
  height: number;
  corner: number;
  label: Label;
}

/** All edges from one node to another are drawn as one arrow with their labels listed. */
export interface PlacedEdge {
  /** Indexes into the graph's edges. */
  members: number[];
  route: Route;
  label: Label;
}

export interface GraphLayout {
  width: number;
  height: number;
  /** A Petri net has room for a token within each circle. */
  isNet: boolean;
  nodes: PlacedNode[];
  edges: PlacedEdge[];
}

function isPetriNet({ nodes, edges }: Graph): boolean {
  const isBox = (index: number) => nodes[index]?.shape === "box";
  return edges.length > 0 && edges.every(({ from, to }) => isBox(from) !== isBox(to));
}

/** A small net with more arrows than a ring has, and with no label or start arrow to find room for. */
export function suitsGrid(graph: Graph): boolean {
  const { nodes, edges } = graph;
  const small = nodes.length <= MOST_ON_GRID.nodes && edges.length <= MOST_ON_GRID.edges;
  const bare = edges.every(({ label }) => !label) && nodes.every(({ start }) => !start);
  return small && bare && edges.length > nodes.length && isPetriNet(graph);
}

export function layOutOnGrid(graph: Graph, cells: Point[], sheet: Sheet): GraphLayout {
  const nodes = graph.nodes.map((node) => shape(node, setLabel(node.label, WIDEST_LABEL.node, sheet), true));
  const width = Math.max(...nodes.map((node) => node.width));
  const height = Math.max(...nodes.map((node) => node.height));
  nodes.forEach((node, index) => {
    const { x = 0, y = 0 } = cells[index] ?? {};
    moveTo(node, {
      x: MARGIN + width / 2 + x * (width + GRID_GAP.x),
      y: MARGIN + height / 2 + y * (height + GRID_GAP.y),
    });
  });
  const edges = bundle(graph).flatMap(({ from, to, members }): PlacedEdge[] => {
    const [source, target] = [nodes[from], nodes[to]];
    if (!source || !target) return [];
    const [dx, dy] = [target.x - source.x, target.y - source.y];
    const bow = BOW / Math.hypot(dx, dy);
    const opposed = graph.edges.some((edge) => edge.from === to && edge.to === from);
    const bends = opposed ? [{ x: source.x + dx / 2 - dy * bow, y: source.y + dy / 2 + dx * bow }] : [];
    return [{ members, route: between(source, bends, target), label: setLabel("", 0, sheet) }];
  });
  return {
    width: Math.ceil(Math.max(...nodes.map(({ x }) => x)) + width / 2 + MARGIN),
    height: Math.ceil(Math.max(...nodes.map(({ y }) => y)) + height / 2 + MARGIN),
    isNet: true,
    nodes,
    edges,
  };
}

export function layOutInLayers(graph: Graph, sheet: Sheet): GraphLayout {
  const { horizontal } = graph;
  const isNet = isPetriNet(graph);
  const bundles = bundle(graph).map((edge) => ({
    ...edge,
    label: setLabel(edge.text, WIDEST_LABEL.edge, sheet),
  }));
  const nodes = graph.nodes.map((node) => shape(node, setLabel(node.label, WIDEST_LABEL.node, sheet), isNet));

  const plan = new graphlib.Graph();
  plan.setGraph({
    rankdir: horizontal ? "LR" : "TB",
    nodesep: 20,
    edgesep: 14,
    ranksep: 40,
    acyclicer: isNet ? "greedy" : undefined,
    marginx: MARGIN,
    marginy: MARGIN,
  });
  // Dagre keeps a box clear for each node, which must also hold its loop and its start arrow.
  const offsets = nodes.map((node, index) => {
    const loop = bundles.find(({ from, to }) => from === index && to === index)?.label;
    const start = graph.nodes[index]?.start ? START_ARROW : 0;
    const [left, right, above] = horizontal
      ? [start, 0, loop ? LOOP + loop.height : 0]
      : [0, loop ? LOOP + loop.width : 0, start];
    plan.setNode(String(index), {
      width: Math.max(node.width, horizontal && loop ? loop.width : 0) + left + right,
      // Even above and below, a row of states stays in line.
      height: Math.max(node.height, !horizontal && loop ? loop.height : 0) + above * (horizontal ? 2 : 1),
    });
    return { x: (left - right) / 2, y: horizontal ? 0 : above / 2 };
  });
  for (const { from, to, label } of bundles)
    if (from !== to)
      plan.setEdge(String(from), String(to), { width: label.width, height: label.height, labelpos: "c" });
  layout(plan);

  nodes.forEach((node, index) => {
    const { x, y } = plan.node(String(index));
    moveTo(node, { x: x + (offsets[index]?.x ?? 0), y: y + (offsets[index]?.y ?? 0) });
  });
  const edges = bundles.flatMap(({ from, to, members, label }): PlacedEdge[] => {
    const [source, target] = [nodes[from], nodes[to]];
    if (!source || !target) return [];
    if (from === to) return [{ members, ...selfLoop(source, label, horizontal) }];
    const { points, x = 0, y = 0 } = plan.edge(String(from), String(to));
    return [{ members, route: between(source, points.slice(1, -1), target), label: { ...label, x, y } }];
  });
  const { width, height } = plan.graph();
  return {
    width: Math.ceil(Math.max(1, width)),
    height: Math.ceil(Math.max(1, height)),
    isNet,
    nodes,
    edges,
  };
}

function moveTo(node: PlacedNode, { x, y }: Point): void {
  Object.assign(node, { x, y });
  Object.assign(node.label, { x, y });
}

function bundle({ edges }: Graph) {
  const bundles = new Map<string, { from: number; to: number; members: number[] }>();
  edges.forEach(({ from, to }, index) => {
    const found = bundles.get(`${from} ${to}`) ?? { from, to, members: [] };
    found.members.push(index);
    bundles.set(`${from} ${to}`, found);
  });
  return [...bundles.values()].map((found) => {
    const labels = new Set(found.members.flatMap((index) => edges[index]?.label || []));
    return { ...found, text: [...labels].join(", ") };
  });
}

function setLabel(text: string, widest: number, { measure }: Sheet): Label {
  const width = (part: string) => measure(part, LABEL);
  const lines = text
    .split("\n")
    .flatMap((line) => wrapPlain(joinItems(line, widest, width), widest, 5, width));
  return { x: 0, y: 0, lines, width: Math.max(0, ...lines.map(width)), height: lines.length * LINE };
}

/** Makes each item of a list that fits a line one word, so that lines break after commas. */
function joinItems(list: string, widest: number, width: (text: string) => number): string {
  const items = list.split(", ");
  return items
    .map((item) => (width(`${item},`) <= widest ? item.replaceAll(" ", NO_BREAK) : item))
    .join(", ");
}

function shape(node: GraphNode, label: Label, isNet: boolean): PlacedNode {
  const placed = { x: 0, y: 0, label };
  if (node.shape === "box")
    return { ...placed, width: label.width + 18, height: Math.max(LINE, label.height) + 14, corner: 3 };
  const height = Math.max(2 * RADIUS, label.height + 18 + (isNet ? TOKEN_ROOM : 0));
  const corner = Math.min(height / 2, RADIUS + TOKEN_ROOM);
  return { ...placed, width: Math.max(height, label.width + 20), height, corner };
}

/** Where the way from the node's middle to `toward` leaves its outline. */
function border(node: PlacedNode, toward: Point): Point {
  const length = Math.hypot(toward.x - node.x, toward.y - node.y) || 1;
  const [dx, dy] = [(toward.x - node.x) / length, (toward.y - node.y) / length];
  const past = (offset: number, size: number) => Math.max(0, Math.abs(offset) - size / 2 + node.corner);
  let distance = 0;
  while (Math.hypot(past(dx * distance, node.width), past(dy * distance, node.height)) <= node.corner)
    distance++;
  return { x: node.x + dx * distance, y: node.y + dy * distance };
}

/** A smooth curve through the bends. */
function between(source: PlacedNode, bends: Point[], target: PlacedNode): Route {
  const before = bends.at(-1) ?? source;
  const tip = border(target, before);
  const angle = Math.atan2(tip.y - before.y, tip.x - before.x);
  const end = { x: tip.x - Math.cos(angle) * HEAD_LENGTH, y: tip.y - Math.sin(angle) * HEAD_LENGTH };
  const start = border(source, bends[0] ?? target);
  const points = [start, ...bends, end];
  const handle = (index: number, reach: number) => {
    const point = points[index] ?? end;
    const [previous, next] = [points[index - 1] ?? point, points[index + 1] ?? point];
    const slope = Math.atan2(next.y - previous.y, next.x - previous.x);
    return at({ x: point.x + Math.cos(slope) * reach, y: point.y + Math.sin(slope) * reach });
  };
  const curves = points.slice(1).map((point, index) => {
    const previous = points[index] ?? point;
    const reach = Math.min(24, Math.hypot(point.x - previous.x, point.y - previous.y) / 3);
    return `C${handle(index, reach)} ${handle(index + 1, -reach)} ${at(point)}`;
  });
  return { path: `M${at(start)}${curves.join("")}`, tip, heading: (angle * 180) / Math.PI };
}

/** Above the node, or to its right: the side that the other edges leave free. */
function selfLoop(node: PlacedNode, label: Label, horizontal: boolean): Omit<PlacedEdge, "members"> {
  const place = (along: number, out: number) =>
    horizontal
      ? { x: node.x + along, y: node.y - node.height / 2 - out }
      : { x: node.x + node.width / 2 + out, y: node.y + along };
  const [start, tip] = [border(node, place(-9, 0)), border(node, place(9, 0))];
  const pull = place(20, LOOP + 5);
  const heading = (Math.atan2(tip.y - pull.y, tip.x - pull.x) * 180) / Math.PI;
  return {
    route: { path: `M${at(start)}C${at(place(-20, LOOP + 5))} ${at(pull)} ${at(tip)}`, tip, heading },
    label: { ...label, ...place(0, LOOP + (horizontal ? label.height : label.width) / 2) },
  };
}
