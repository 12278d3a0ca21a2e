/** State spaces, automata and nets. */

import { useContext, useEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Graph, GraphNode, Tone } from "../../engine/view-model.js";
import { HostContext } from "../host.js";
import { SIGNS } from "../text.js";
import { Arrow, at, type Point } from "./arrow.js";
import { type Area, asButton, Figure } from "./figure.js";
import {
  LABEL,
  type Label,
  LINE,
  layOutInLayers,
  layOutOnGrid,
  type PlacedNode,
  START_ARROW,
  suitsGrid,
  TOKEN_ROOM,
} from "./graph-layout.js";
import { faceAttributes, inkOf, isStressed, type Sheet, token, useSheet, washOf } from "./ink.js";
import { placeOnGrid } from "./net-places.js";
import { graphText, nodeDescriptions } from "./text-forms.js";

/** Laying out more nodes and edges than this would stall the page, and nobody could read the result. */
const MOST_PARTS = 600;

export function GraphFigure({ graph }: { graph: Graph }) {
  const host = useContext(HostContext);
  const box = useRef<HTMLElement>(null);
  const sheet = useSheet(box);
  const structure = JSON.stringify(graph, [
    "horizontal",
    "nodes",
    "edges",
    "label",
    "shape",
    "start",
    "from",
    "to",
  ]);
  const { searching, cells } = useGrid(graph);
  const ready = sheet !== undefined && !searching;
  const layout = useMemo(
    () => (ready ? tryLayout(graph, cells, sheet) : undefined),
    [structure, ready, cells],
  );
  const undrawn = ready && layout === undefined;
  const descriptions = nodeDescriptions(graph);
  const toneOf = (members: number[]) => {
    const tones = members.flatMap((index) => graph.edges[index]?.tone ?? []);
    return tones.find(isStressed) ?? tones[0] ?? "plain";
  };
  const unstressedLabels = (members: number[]) =>
    members
      .flatMap((index) => graph.edges[index] ?? [])
      .flatMap(({ label, tone }) => (isStressed(tone) ? [] : label));
  return (
    <Figure
      box={box}
      label={graph.label}
      size={layout}
      room={sheet?.room}
      interactive={graph.nodes.some((node) => node.action)}
      follow={around(nodesToFollow(graph).flatMap((index) => layout?.nodes[index] ?? []))}
      text={() => graphText(graph)}
      textOnly={undrawn}
      note={undrawn && "This graph is too tangled to draw, so it is listed."}
    >
      {layout?.edges.map(({ members, route }) => {
        const tone = toneOf(members);
        return (
          <Arrow route={route} ink={inkOf(tone === "plain" ? "muted" : tone)} heavy={isStressed(tone)} />
        );
      })}
      {layout?.edges.map(({ members, label }) => (
        <Caption label={label} tone={toneOf(members)} unstressed={unstressedLabels(members)} backed />
      ))}
      {layout?.nodes.map((placed, index) => {
        const node = graph.nodes[index];
        if (!node) return null;
        const { action } = node;
        const button = action && asButton(descriptions[index]?.description ?? "", () => host.act(action));
        return (
          <>
            {node.start && <StartArrow placed={placed} horizontal={graph.horizontal} />}
            <g class="sl-node" {...button}>
              <Node node={node} placed={placed} isNet={layout.isNet} />
            </g>
          </>
        );
      })}
    </Figure>
  );
}

/** The current node; failing that the marked path, and failing that the start. */
function nodesToFollow({ nodes, edges }: Graph): number[] {
  const focus = nodes.findIndex(({ tone }) => tone === "focus");
  if (focus >= 0) return [focus];
  const path = edges.flatMap(({ from, to, tone }) => (isStressed(tone) ? [from, to] : []));
  return path.length > 0 ? path : [nodes.findIndex(({ start }) => start)];
}

function around(nodes: PlacedNode[]): Area | undefined {
  if (nodes.length === 0) return undefined;
  const xs = nodes.flatMap(({ x, width }) => [x - width / 2, x + width / 2]);
  const ys = nodes.flatMap(({ y, height }) => [y - height / 2, y + height / 2]);
  const [x, y] = [Math.min(...xs), Math.min(...ys)];
  return { x, y, width: Math.max(...xs) - x, height: Math.max(...ys) - y };
}

/** Renaming a node does not start the search again. */
function useGrid(graph: Graph): { searching: boolean; cells?: Point[] } {
  const wiring = suitsGrid(graph) && JSON.stringify([graph.nodes.length, graph.edges], ["from", "to"]);
  const [found, setFound] = useState<{ wiring: string; cells?: Point[] }>();
  useEffect(() => {
    if (!wiring) return;
    const search = new AbortController();
    placeOnGrid(graph.nodes.length, graph.edges, search.signal).then(
      (cells) => search.signal.aborted || setFound({ wiring, cells }),
    );
    return () => search.abort();
  }, [wiring]);
  return found?.wiring === wiring
    ? { searching: false, cells: found.cells }
    : { searching: wiring !== false };
}

function tryLayout(graph: Graph, cells: Point[] | undefined, sheet: Sheet) {
  if (cells) return layOutOnGrid(graph, cells, sheet);
  if (graph.nodes.length + graph.edges.length > MOST_PARTS) return undefined;
  try {
    return layOutInLayers(graph, sheet);
  } catch {
    // Dagre gives up on some graphs; the text form still tells all.
    return undefined;
  }
}

function Node({ node, placed, isNet }: { node: GraphNode; placed: PlacedNode; isNet: boolean }) {
  const { x, y, width, height, corner, label } = placed;
  const stressed = isStressed(node.tone);
  const outline = (inset: number) => ({
    x: x - width / 2 + inset,
    y: y - height / 2 + inset,
    width: width - 2 * inset,
    height: height - 2 * inset,
    rx: Math.max(0, corner - inset),
    stroke: inkOf(node.tone),
  });
  const [left, right, top] = [
    x - width / 2 + corner / 4,
    x + width / 2 - corner / 4,
    y - height / 2 + corner / 4,
  ];
  return (
    <>
      {node.label && <title>{node.label}</title>}
      <rect
        class="sl-glow"
        {...outline(0)}
        fill={stressed ? washOf(node.tone) : token(node.shape === "box" ? "sunken" : "surface")}
        stroke-width={stressed ? 2.4 : 1.1}
        stroke-dasharray={node.tone === "muted" ? "4 3" : undefined}
      />
      {node.shape === "double" && <rect {...outline(4)} fill="none" />}
      <Caption label={isNet && node.token ? { ...label, y: y - TOKEN_ROOM / 2 } : label} tone={node.tone} />
      {node.token && (
        <circle
          cx={isNet ? x : right}
          cy={isNet ? y + height / 2 - TOKEN_ROOM : top}
          r={5.5}
          stroke={token("surface")}
        />
      )}
      {stressed && node.tone !== "focus" && (
        <>
          <circle cx={left} cy={top} r={6} fill={inkOf(node.tone)} />
          <text
            x={left}
            y={top + 3.2}
            text-anchor="middle"
            fill={token("surface")}
            {...faceAttributes({ family: "font", size: 9, bold: true })}
          >
            {SIGNS[node.tone]?.sign}
          </text>
        </>
      )}
    </>
  );
}

function StartArrow({
  placed: { x, y, width, height },
  horizontal,
}: {
  placed: PlacedNode;
  horizontal: boolean;
}) {
  const tip = horizontal ? { x: x - width / 2, y } : { x, y: y - height / 2 };
  const path = `M${at(tip)}${horizontal ? "m-3 0h" : "m0-3v"}${3 - START_ARROW}`;
  return <Arrow route={{ path, tip, heading: horizontal ? 0 : 90 }} ink={token("text")} heavy={false} />;
}

/** With `backed`, it hides the edge behind it. Of the labels listed, those `unstressed` stay plain. */
function Caption(props: { label: Label; tone: Tone; backed?: boolean; unstressed?: string[] }) {
  const { label, tone, backed, unstressed = [] } = props;
  const { x, y, width, height, lines } = label;
  if (lines.length === 0) return null;
  const top = y - height / 2;
  return (
    <g fill={inkOf(tone)} text-anchor="middle" {...faceAttributes({ ...LABEL, bold: isStressed(tone) })}>
      {backed && (
        <rect
          x={x - width / 2 - 2}
          y={top}
          width={width + 4}
          height={height}
          rx={4}
          fill={token("surface")}
        />
      )}
      {lines.map((line, index) => (
        <text x={x} y={top + index * LINE + 12}>
          {line.split(/(, ?)/).map((part) =>
            unstressed.includes(part) ? (
              <tspan fill={token("text")} font-weight={400}>
                {part}
              </tspan>
            ) : (
              part
            ),
          )}
        </text>
      ))}
    </g>
  );
}
