/** Every drawing in words, for screen readers and for copying. */

import type { Diagram, DiagramRecord, Graph, RuleTree, Slot, Text, Tone } from "../../engine/view-model.js";

const TONE_WORDS: Partial<Record<Tone, string>> = {
  focus: "current",
  good: "succeeds",
  warning: "warning",
  bad: "fails",
};

function remarks(...words: (string | false | undefined)[]): string {
  const said = words.filter(Boolean);
  return said.length === 0 ? "" : ` (${said.join("; ")})`;
}

/** Things that look alike are numbered, so that an arrow names just one. */
function distinctNames(names: string[]): string[] {
  const seen = new Map<string, number>();
  return names.map((name) => {
    const count = (seen.get(name) ?? 0) + 1;
    seen.set(name, count);
    return count > 1 || names.indexOf(name) !== names.lastIndexOf(name) ? `${name} #${count}` : name;
  });
}

export function diagramText({ columns, omitted }: Diagram): string {
  const records = columns.flatMap((column) => column.records);
  const titles = distinctNames(records.map((record) => record.title || "unnamed"));
  const names = new Map<string, string>();
  records.forEach(({ id, slots }, index) => {
    for (const slot of slots)
      if (slot.id !== undefined) names.set(slot.id, `${slot.label || slot.value} in ${titles[index]}`);
    names.set(id, titles[index] ?? id);
  });
  const slotLine = ({ label, value, target, changed }: Slot) => {
    const arrow = target === undefined ? "" : `→ ${names.get(target) ?? "something not shown"}`;
    const content = [label, label && value && "=", value, arrow].filter(Boolean).join(" ");
    return `    ${content}${remarks(changed && "changed")}`;
  };
  const recordLines = ({ id, current, changed, slots }: DiagramRecord) => [
    `  ${names.get(id)}${remarks(current && "in use", changed && "new")}`,
    ...slots.map(slotLine),
  ];
  const lines = columns.flatMap((column) => [
    `${column.title || "Records"}:${column.records.length === 0 ? " none" : ""}`,
    ...column.records.flatMap(recordLines),
  ]);
  return [...lines, ...(omitted ? [omitted] : [])].join("\n");
}

/** Notation on one line, with `_` and `^` for what is lowered and raised. */
export function linear(text: Text): string {
  const signs: Record<string, string> = { subscript: "_", superscript: "^" };
  return text.map((piece) => (signs[piece.style] ?? "") + piece.text).join("");
}

/** As a proof is written out: each numbered line follows from lines above it. */
export function rulesText({ nodes }: RuleTree): string {
  const order: number[] = [];
  const waiting = nodes.length > 0 ? [0] : [];
  for (let index = waiting.pop(); index !== undefined; index = waiting.pop()) {
    order.push(index);
    waiting.push(...(nodes[index]?.premises ?? []));
  }
  order.reverse();
  const numbers = new Map(order.map((index, position) => [index, position + 1]));
  const lines = order.flatMap((index) => {
    const node = nodes[index];
    if (!node) return [];
    const from = node.closed
      ? "premises not shown"
      : node.premises.map((premise) => numbers.get(premise)).join(", ");
    const reason = [node.rule && `by ${node.rule}`, from && `from ${from}`].filter(Boolean).join(" ");
    return `${numbers.get(index)}. ${linear(node.conclusion)} ${remarks(reason, linear(node.side), TONE_WORDS[node.tone])}`;
  });
  return lines.join("\n");
}

export function nodeDescriptions({ nodes }: Graph): { name: string; description: string }[] {
  const names = distinctNames(nodes.map((node) => node.label.replaceAll("\n", "; ") || "node"));
  return nodes.map(({ start, shape, token, tone }, index) => {
    const name = names[index] ?? "";
    const said = remarks(
      start && "start",
      shape === "double" && "final",
      token && "holds a token",
      TONE_WORDS[tone],
    );
    return { name, description: name + said };
  });
}

export function graphText(graph: Graph): string {
  const nodes = nodeDescriptions(graph);
  const lines = nodes.map((node) => [node.description]);
  for (const { from, to, label, tone } of graph.edges)
    lines[from]?.push(`  ${label && `${label} `}→ ${nodes[to]?.name}${remarks(TONE_WORDS[tone])}`);
  return lines.flat().join("\n");
}
