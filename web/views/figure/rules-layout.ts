/** Sets a derivation: premises side by side over a line, as close as their own derivations allow. */

import type { Piece, RuleNode, RuleTree, Text } from "../../engine/view-model.js";
import { type Face, isStressed, type Sheet } from "./ink.js";
import { wrapText } from "./wrap.js";

export const LINE = 21;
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
const EDGE = 8;
const WIDEST_CONCLUSION = 520;
const WIDEST_SIDE = 200;

export interface SetText {
  width: number;
  lines: { width: number; pieces: { piece: Piece; x: number; width: number }[] }[];
}

export interface PlacedRule {
  node: RuleNode;
  conclusion: SetText;
  side: SetText;
  /** The width of the rule's name with its sign. */
  nameWidth: number;
  /** Half the length of the line. */
  reach: number;
  /** The middle of the line. */
  x: number;
  y: number;
}

/** Relative to the middle of a conclusion's foot; `y` grows downwards. */
interface Extent {
  left: number;
  right: number;
  top: number;
  bottom: number;
}

export function faceOf({ style, tone }: Piece, scale: number): Face {
  const bold = style === "strong" || style === "keyword" || isStressed(tone);
  if (style === "code" || style === "keyword") return { family: "font-code", size: 13 * scale, bold };
  const script = style === "subscript" || style === "superscript";
  return { family: "font-math", size: (script ? 10.5 : 14.5) * scale, bold };
}

export function layOutRules({ nodes }: RuleTree, sheet: Sheet) {
  const widest = Math.max(200, Math.min(WIDEST_CONCLUSION, sheet.room - 80));
  const rules = nodes.map((node): PlacedRule => {
    const conclusion = setText(node.conclusion, widest, 1, sheet);
    const side = setText(node.side, WIDEST_SIDE, SIDE_SCALE, sheet);
    const nameWidth = sheet.measure(node.rule, NAME) + (node.toggle ? TOGGLE : 0);
    return { node, conclusion, side, nameWidth, reach: 0, x: 0, y: 0 };
  });

  // Premises come after their conclusion, so going backwards meets them first.
  const outlines: Extent[][] = [];
  for (let index = rules.length - 1; index >= 0; index--) {
    const rule = rules[index];
    if (rule) outlines[index] = setOverLine(rule, rules, outlines);
  }

  const all = outlines[0] ?? [];
  const left = Math.min(0, ...all.map((extent) => extent.left)) - EDGE;
  const right = Math.max(0, ...all.map((extent) => extent.right)) + EDGE;
  const top = Math.min(0, ...all.map((extent) => extent.top));
  const root = rules[0];
  if (root) Object.assign(root, { x: -left, y: root.y - top });
  for (const { node, x, y } of rules)
    for (const premise of premisesOf(node, rules))
      Object.assign(premise, { x: premise.x + x, y: premise.y + y });
  return { rules, width: Math.ceil(right - left), height: Math.ceil(EDGE - top) };
}

function premisesOf(node: RuleNode, rules: PlacedRule[]): PlacedRule[] {
  return node.premises.flatMap((index) => rules[index] ?? []);
}

/** Places the premises relative to the rule's line, and gives the outline of the whole. */
function setOverLine(rule: PlacedRule, rules: PlacedRule[], outlines: Extent[][]): Extent[] {
  const premises = premisesOf(rule.node, rules);
  const outline: Extent[] = [];
  premises.forEach((premise, position) => {
    const own = outlines[rule.node.premises[position] ?? 0] ?? [];
    premise.x = position === 0 ? 0 : clearance(outline, own);
    outline.push(...shift(own, premise.x, 0));
  });

  const [first, last] = [premises[0], premises.at(-1)];
  const from = first ? first.x - first.conclusion.width / 2 : 0;
  const to = last ? last.x + last.conclusion.width / 2 : 0;
  const middle = (from + to) / 2;
  for (const premise of premises) premise.x -= middle;
  rule.reach = Math.max(rule.conclusion.width, to - from, LINE) / 2 + 2;
  const sideHeight = rule.side.lines.length * LINE * SIDE_SCALE + SIDE_DROP;
  rule.y = -Math.max(Math.max(1, rule.conclusion.lines.length) * LINE + BAR_GAP, sideHeight + 2);

  return [
    ...shift(outline, -middle, rule.y),
    {
      left: -rule.reach,
      right: rule.reach + NAME_GAP + Math.max(rule.nameWidth, rule.side.width),
      // What hung just over a rule without premises would look like one.
      top: rule.y - (premises.length === 0 ? LINE + BAR_GAP : BAR_GAP),
      bottom: 0,
    },
  ];
}

/** How far right `next` must stand to clear `placed`. */
function clearance(placed: Extent[], next: Extent[]): number {
  let least = 0;
  for (const a of placed)
    for (const b of next) if (a.top < b.bottom && b.top < a.bottom) least = Math.max(least, a.right - b.left);
  return least + PREMISE_GAP;
}

function shift(extents: Extent[], x: number, y: number): Extent[] {
  for (const extent of extents) {
    extent.left += x;
    extent.right += x;
    extent.top += y;
    extent.bottom += y;
  }
  return extents;
}

function setText(text: Text, widest: number, scale: number, sheet: Sheet): SetText {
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
