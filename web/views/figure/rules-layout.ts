/**
 * Sets a derivation. Premises stand side by side over their line, as close as their own derivations
 * allow. Where that is too wide they go in rows, one over another, and a bracket ties the rows to the line.
 */

import type { RuleNode, RuleTree } from "../../engine/view-model.js";
import { type Face, isStressed, type Sheet } from "./ink.js";
import { LINE, type SetText, setText } from "./notation.js";

export const NAME: Face = { family: "font", size: 11 };
/** Side conditions are set this much smaller than conclusions. */
export const SIDE_SCALE = 0.85;
/** The room for the sign that opens or closes a rule. */
export const TOGGLE = 16;
/** From the end of a line to its rule's name. */
export const NAME_GAP = 4;
/** From a line down to its side condition. */
export const SIDE_DROP = 7;
const PREMISE_GAP = 22;
const BAR_GAP = 5;
const TONE_SIGN = 11;
const INDENT = 14;
const EDGE = 8;
const WIDEST_CONCLUSION = 520;
const WIDEST_SIDE = 200;
/** Indenting stops squeezing here, and the tree scrolls. */
const LEAST_ROOM = 240;

/** Relative to the middle of a conclusion's foot; `y` grows downwards. */
interface Extent {
  left: number;
  right: number;
  top: number;
  bottom: number;
}

export interface PlacedRule {
  node: RuleNode;
  premises: PlacedRule[];
  conclusion: SetText;
  side: SetText;
  /** The width of the rule's name with its sign. */
  nameWidth: number;
  /** Half the length of the line. */
  reach: number;
  /** The middle of the line: at first relative to the line below, in the end to the drawing. */
  x: number;
  y: number;
  /** Path data of the bracket, from the middle of the line; empty unless there are several rows. */
  bracket: string;
  /** Around the rule and all above it. */
  bounds: Extent;
}

/** With a `room` of infinity, all premises stand side by side. */
export function layOutRules({ nodes }: RuleTree, sheet: Sheet, room: number) {
  const rules = nodes.map(
    (node): PlacedRule => ({
      node,
      premises: [],
      conclusion: setText(node.conclusion, WIDEST_CONCLUSION, 1, sheet),
      side: setText(node.side, WIDEST_SIDE, SIDE_SCALE, sheet),
      nameWidth: sheet.measure(node.rule, NAME) + (node.toggle ? TOGGLE : 0),
      reach: 0,
      x: 0,
      y: 0,
      bracket: "",
      bounds: around([]),
    }),
  );
  for (const rule of rules) rule.premises = rule.node.premises.flatMap((index) => rules[index] ?? []);

  // Premises come after their conclusion, so going backwards meets them first.
  const outlines = new Map<PlacedRule, Extent[]>();
  for (const rule of rules.toReversed()) outlines.set(rule, setSideBySide(rule, outlines));

  const [root] = rules;
  const cramped = new Map<PlacedRule, number>();
  if (root && widthOf(root) > room - 2 * EDGE) cramped.set(root, room - 2 * EDGE);
  for (const [{ premises }, own] of cramped) {
    const inner = Math.max(LEAST_ROOM, own - (premises.length > 1 ? INDENT : 0));
    for (const premise of premises) if (widthOf(premise) > inner) cramped.set(premise, inner);
  }
  for (const [rule, own] of [...cramped].reverse()) setInRows(rule, own, sheet);

  const { left, right, top } = root?.bounds ?? around([]);
  if (root) Object.assign(root, { x: EDGE - left, y: root.y - top });
  for (const { premises, x, y } of rules)
    for (const premise of premises) Object.assign(premise, { x: premise.x + x, y: premise.y + y });
  const size = { width: Math.ceil(right - left + 2 * EDGE), height: Math.ceil(EDGE - top) };
  return { rules, ...size, fitted: cramped.size > 0 };
}

/** Places the premises relative to the rule's line, and gives the outline of the whole. */
function setSideBySide(rule: PlacedRule, outlines: Map<PlacedRule, Extent[]>): Extent[] {
  const above: Extent[] = [];
  for (const premise of rule.premises) {
    const own = outlines.get(premise) ?? [];
    outlines.delete(premise);
    premise.x = above.length === 0 ? 0 : clearance(above, own);
    above.push(...own.map((extent) => moved(extent, premise.x, 0)));
  }
  const [first, last] = [rule.premises[0], rule.premises.at(-1)];
  const from = first ? first.x - first.conclusion.width / 2 : 0;
  const to = last ? last.x + last.conclusion.width / 2 : 0;
  const middle = (from + to) / 2;
  for (const premise of rule.premises) premise.x -= middle;

  const own = setLine(rule, to - from);
  const outline = [own, ...above.map((extent) => moved(extent, -middle, rule.y))];
  rule.bounds = around(outline);
  return outline;
}

function setInRows(rule: PlacedRule, room: number, sheet: Sheet): void {
  rule.side = setText(rule.node.side, Math.min(WIDEST_SIDE, room / 3), SIDE_SCALE, sheet);
  const widest = Math.max(LEAST_ROOM / 2, room - besideLine(rule) - TONE_SIGN);
  rule.conclusion = setText(rule.node.conclusion, widest, 1, sheet);

  const rows = fillRows(rule.premises, room - INDENT);
  const last = rule.premises.at(-1);
  const indent = rows.length > 1 ? INDENT : 0;
  const extents = [setLine(rule, last ? indent + last.x + last.conclusion.width / 2 : 0)];
  const start = 3 - rule.reach;
  let foot = 0;
  let ticks = "";
  let highestTick = 0;
  for (const row of rows.toReversed()) {
    for (const premise of row) {
      premise.x += indent - rule.reach;
      premise.y += foot;
      extents.push(moved(premise.bounds, premise.x, rule.y + foot));
    }
    const [first] = row;
    highestTick = (first?.y ?? foot) + LINE / 2 + 2;
    if (first) ticks += `M${start} ${highestTick}H${Math.max(start + 5, first.x - first.reach - 4)}`;
    foot += Math.min(...row.map((premise) => premise.bounds.top));
  }
  rule.bracket = rows.length > 1 ? `M${start} 0V${highestTick}${ticks}` : "";
  rule.bounds = around(extents);
}

/** Fills rows from the left, as words fill lines, and sets each premise's `x` within its row. */
function fillRows(premises: PlacedRule[], room: number): PlacedRule[][] {
  const rows: PlacedRule[][] = [];
  let used = 0;
  for (const premise of premises) {
    if (rows.length === 0 || used + widthOf(premise) > room) {
      rows.push([]);
      used = 0;
    }
    rows.at(-1)?.push(premise);
    premise.x = used - premise.bounds.left;
    used += widthOf(premise) + PREMISE_GAP;
  }
  return rows;
}

/** Sizes the line to span the conclusion and `spanned`, and gives the extent of the rule by itself. */
function setLine(rule: PlacedRule, spanned: number): Extent {
  const { conclusion, side, premises, node } = rule;
  rule.reach = Math.max(conclusion.width, spanned, LINE) / 2 + 2;
  // The name of the rule below rises over its line.
  const sideHeight = SIDE_DROP + side.lines.length * LINE * SIDE_SCALE + BAR_GAP;
  rule.y = -BAR_GAP - Math.max(Math.max(1, conclusion.lines.length) * LINE, sideHeight);
  return {
    left: -rule.reach - (isStressed(node.tone) ? TONE_SIGN : 0),
    right: rule.reach + besideLine(rule),
    // What hung just over a rule without premises would look like one.
    top: rule.y - BAR_GAP - (premises.length > 0 ? 0 : node.closed ? LINE : LINE * 0.7),
    bottom: 0,
  };
}

/** How far right `next` must stand to clear `placed`. */
function clearance(placed: Extent[], next: Extent[]): number {
  let least = 0;
  for (const a of placed)
    for (const b of next) if (a.top < b.bottom && b.top < a.bottom) least = Math.max(least, a.right - b.left);
  return least + PREMISE_GAP;
}

const besideLine = ({ nameWidth, side }: PlacedRule) => NAME_GAP + Math.max(nameWidth, side.width);
const widthOf = ({ bounds }: PlacedRule) => bounds.right - bounds.left;

function moved({ left, right, top, bottom }: Extent, x: number, y: number): Extent {
  return { left: left + x, right: right + x, top: top + y, bottom: bottom + y };
}

function around(extents: Extent[]): Extent {
  const all = { left: 0, right: 0, top: 0, bottom: 0 };
  for (const { left, right, top } of extents) {
    all.left = Math.min(all.left, left);
    all.right = Math.max(all.right, right);
    all.top = Math.min(all.top, top);
  }
  return all;
}
