/** A derivation for the LaTeX package `mathpartir`. */

import type { RuleNode, RuleTree, Text } from "../../engine/view-model.js";
import { latexMath, latexText } from "./latex-text.js";
import { wrapText } from "./wrap.js";

/** A part wider (in characters) or deeper than this is set apart under a name, as a book would. */
const WIDEST = 88;
const DEEPEST = 10;
const WIDEST_CONCLUSION = 56;
const WIDEST_SIDE = 30;
/** The room that the name of such a part takes, and the space between premises. */
const NAME_WIDTH = 3;
const GAP = 4;
/** A page can break only between displays. */
const PER_DISPLAY = 4;

export function rulesLatex({ nodes }: RuleTree): string {
  const apart = partsSetApart(nodes);
  const name = (index: number) => `\\mathcal{D}_{${apart.indexOf(index) + 1}}`;

  const inference = (node: RuleNode | undefined, indent: string): string => {
    if (!node) return "";
    const inner = `${indent}  `;
    const premises = node.premises.map((index) =>
      apart.includes(index) ? name(index) : inference(nodes[index], inner),
    );
    const above = premises.length > 0 ? `\n${inner}${premises.join(` \\\\\n${inner}`)}\n${indent}` : " ";
    const conclusion = lines(node.conclusion, WIDEST_CONCLUSION).map((line) => `{${latexMath(line)}}`);
    return `\\inferrule*${label(node)}{${node.closed ? "\\vdots" : above}}{${conclusion.join(" \\\\\\\\ ") || " "}}`;
  };

  const parts = apart.map((index) => `${name(index)} = ${inference(nodes[index], "")}`);
  const derivations = [inference(nodes[0], ""), ...parts];
  let latex = "% Needs \\usepackage{amsmath,amssymb,mathpartir}\n";
  while (derivations.length > 0)
    latex += `\\begin{mathpar}\n${derivations.splice(0, PER_DISPLAY).join("\n\\and\n")}\n\\end{mathpar}\n`;
  return latex;
}

function label({ rule, side }: RuleNode): string {
  const conditions = lines(side, WIDEST_SIDE).map((line) => `\\textnormal{$${latexMath(line)}$}`);
  const rows = [...(rule ? [`\\textsc{${latexText(rule)}}`] : []), ...conditions];
  if (rows.length === 0) return "";
  return `[right={${rows.length === 1 ? rows[0] : `\\shortstack[l]{${rows.join(" \\\\ ")}}`}}]`;
}

const length = (text: Text) => text.reduce((sum, piece) => sum + piece.text.length, 0);
const lines = (text: Text, widest: number) => wrapText(text, widest, (piece) => piece.text.length);

/** The indexes of the premises that get a display of their own, nearest the root first. */
function partsSetApart(nodes: RuleNode[]): number[] {
  const apart: number[] = [];
  const sizes: { index: number; width: number; depth: number }[] = [];
  for (const [index, node] of [...nodes.entries()].reverse()) {
    const beside = Math.max(node.rule.length, Math.min(WIDEST_SIDE, length(node.side)));
    const premises = node.premises.flatMap((premise) => sizes[premise] ?? []);
    const across = () => premises.reduce((sum, premise) => sum + premise.width + GAP, -GAP);
    for (const premise of premises.toSorted((a, b) => b.width - a.width)) {
      if (premise.depth < DEEPEST && across() + beside <= WIDEST) continue;
      apart.push(premise.index);
      Object.assign(premise, { width: NAME_WIDTH, depth: 0 });
    }
    const width = Math.max(across(), Math.min(WIDEST_CONCLUSION, length(node.conclusion))) + beside;
    sizes[index] = { index, width, depth: 1 + Math.max(0, ...premises.map((premise) => premise.depth)) };
  }
  return apart.sort((a, b) => a - b);
}
