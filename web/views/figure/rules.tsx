/** Derivations. */

import type { RefObject } from "preact";
import { useContext, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { RuleNode, RuleTree } from "../../engine/view-model.js";
import { HostContext } from "../host.js";
import { spanKey } from "../pointing.js";
import { SIGNS } from "../text.js";
import type { Point } from "./arrow.js";
import { asButton, Figure } from "./figure.js";
import { faceAttributes, inkOf, isStressed, token, useSheet, washOf } from "./ink.js";
import { rulesLatex } from "./latex.js";
import { LINE, Notation } from "./notation.js";
import {
  layOutRules,
  NAME,
  NAME_GAP,
  type PlacedRule,
  SIDE_DROP,
  SIDE_SCALE,
  TOGGLE,
} from "./rules-layout.js";
import { linear, rulesText } from "./text-forms.js";

/** A tree may be this much wider than its room before premises go in rows; it is shrunk instead. */
const SLACK = 1.1;

export function RulesFigure({ tree }: { tree: RuleTree }) {
  const host = useContext(HostContext);
  const box = useRef<HTMLElement>(null);
  const sheet = useSheet(box);
  // An answer that changes nothing here must not scroll the tree.
  const content = useMemo(() => JSON.stringify(tree), [tree]);
  const [wide, setWide] = useState(false);
  const layout = useMemo(
    () => sheet && layOutRules(tree, sheet, wide ? Number.POSITIVE_INFINITY : sheet.room * SLACK),
    [content, sheet, wide],
  );
  const holdInPlace = useScrolling(box, layout);
  const toggle = ({ id, toggle }: RuleNode) => {
    holdInPlace(id);
    if (toggle) host.act(toggle);
  };
  return (
    <Figure
      box={box}
      label={tree.label}
      size={layout}
      room={sheet?.room}
      interactive
      text={() => rulesText(tree)}
      extraTool={
        (wide || layout?.fitted) && (
          <button type="button" class="sl-link" onClick={() => setWide(!wide)}>
            {wide ? "Fit to width" : "Side by side"}
          </button>
        )
      }
      latex={() => rulesLatex(tree)}
    >
      {layout?.rules.map((rule) => (
        <Rule key={rule.node.id} rule={rule} onToggle={() => toggle(rule.node)} />
      ))}
    </Figure>
  );
}

/** A new tree shows its conclusion; after a toggle, the rule that was toggled stays where it was. */
function useScrolling(box: RefObject<HTMLElement | null>, layout: unknown): (id: string) => void {
  const held = useRef<(Point & { id: string }) | undefined>(undefined);
  const rules = () => [...(box.current?.querySelectorAll("[data-rule]") ?? [])];
  const nameBox = (id: string) =>
    rules()
      .find((rule) => rule.getAttribute("data-rule") === id)
      ?.querySelector(".sl-rule-name")
      ?.getBoundingClientRect();

  useLayoutEffect(() => {
    const scroller = box.current?.querySelector(".sl-scroller");
    const before = held.current;
    held.current = undefined;
    const after = before && nameBox(before.id);
    const conclusion = rules()[0]?.querySelector(".sl-glow")?.getBoundingClientRect();
    if (!scroller || !conclusion) return;
    if (before && after) {
      scroller.scrollBy(after.x - before.x, after.y - before.y);
      // The tree may have grown its frame, pushing the rule down the page.
      box.current?.querySelector(":focus")?.scrollIntoView({ block: "nearest", inline: "nearest" });
      return;
    }
    const frame = scroller.getBoundingClientRect();
    scroller.scrollBy(
      conclusion.x - frame.x - Math.max(0, frame.width - conclusion.width) / 2,
      scroller.scrollHeight,
    );
  }, [layout]);

  return (id) => {
    const place = nameBox(id);
    held.current = place && { id, x: place.x, y: place.y };
  };
}

function Rule({ rule, onToggle }: { rule: PlacedRule; onToggle(): void }) {
  const { node, conclusion, side, nameWidth, reach, bracket, x, y } = rule;
  const stressed = isStressed(node.tone);
  const ink = inkOf(node.tone);
  const button = node.toggle && {
    ...asButton(`Premises of ${node.rule}: ${linear(node.conclusion)}`, onToggle),
    "aria-expanded": !node.closed,
  };
  return (
    <g
      data-rule={node.id}
      data-span={spanKey(node.span)}
      transform={`translate(${x.toFixed(1)} ${y.toFixed(1)})`}
    >
      <rect
        class="sl-glow"
        x={-conclusion.width / 2 - 2}
        y={2}
        width={conclusion.width + 4}
        height={conclusion.lines.length * LINE + 1}
        rx={3}
        fill={washOf(node.tone)}
      />
      <path
        d={`M${-reach} 0H${reach}`}
        stroke={ink}
        stroke-width={stressed ? 2 : 1}
        stroke-dasharray={node.tone === "bad" || node.tone === "warning" ? "5 3" : undefined}
      />
      {bracket && <path d={bracket} fill="none" stroke={token("border")} stroke-width={0.8} />}
      <Notation text={conclusion} x={0} y={2} scale={1} centred muted={node.tone === "muted"} />
      <g class="sl-rule-name" transform={`translate(${reach + NAME_GAP} 0)`} {...button}>
        {node.toggle && <ToggleSign closed={node.closed} width={nameWidth} />}
        <text
          x={node.toggle ? TOGGLE : 0}
          y={4}
          fill={stressed ? ink : token("muted")}
          {...faceAttributes(NAME)}
        >
          {node.rule}
        </text>
      </g>
      {stressed && (
        <text x={-reach - 3} y={4} text-anchor="end" fill={ink} {...faceAttributes({ ...NAME, bold: true })}>
          {SIGNS[node.tone]?.sign}
        </text>
      )}
      <Notation text={side} x={reach + NAME_GAP} y={SIDE_DROP} scale={SIDE_SCALE} muted />
      {node.closed && <Dots onClick={onToggle} />}
    </g>
  );
}

function ToggleSign({ closed, width }: { closed: boolean; width: number }) {
  return (
    <g class="sl-page-only" fill="none">
      <rect x={-2} y={-12} width={Math.max(24, width + 4)} height={24} />
      <rect x={0.5} y={-6} width={12} height={12} rx={3} stroke={token("accent")} />
      <path d={closed ? "M3.5 0h6m-3-3v6" : "M3.5 0h6"} stroke={token("accent")} stroke-width={1.4} />
    </g>
  );
}

/** Stands for premises that are not shown. The keyboard opens them by the rule's name. */
function Dots({ onClick }: { onClick(): void }) {
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: a second target for the button beside it
    <g class="sl-dots" fill={token("accent")} onClick={onClick}>
      <rect x={-16} y={-LINE - 2} width={32} height={LINE} rx={3} fill="none" />
      {[-7, -12, -17].map((y) => (
        <circle cy={y} r={1.3} />
      ))}
    </g>
  );
}
