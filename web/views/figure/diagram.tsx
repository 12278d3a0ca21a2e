/** Boxes and arrows. */

import { useMemo, useRef } from "preact/hooks";
import type { Diagram } from "../../engine/view-model.js";
import { spanKey } from "../pointing.js";
import { Prose } from "../text.js";
import { Arrow } from "./arrow.js";
import {
  CODE,
  LINE,
  layOutDiagram,
  NOTE,
  PADDING,
  type PlacedRecord,
  type PlacedSlot,
  rowHeight,
  TITLE,
} from "./diagram-layout.js";
import { routeArrows, type SlotRoute } from "./diagram-routes.js";
import { Figure } from "./figure.js";
import { type Face, faceAttributes, token, useSheet } from "./ink.js";
import { diagramText } from "./text-forms.js";

const TAG: Face = { family: "font", size: 9.5, bold: true };
/** From the top of a row to its first baseline. */
const BASELINE = 16;

export function DiagramFigure({ diagram }: { diagram: Diagram }) {
  const box = useRef<HTMLElement>(null);
  const sheet = useSheet(box);
  const layout = useMemo(() => sheet && layOutDiagram(diagram, sheet), [diagram, sheet]);
  const routes = useMemo(() => layout && routeArrows(layout), [layout]);
  const records = layout?.columns.flatMap((column) => column.records) ?? [];
  const width = layout?.columnWidth ?? 0;
  const followed =
    records.find(({ record }) => record.changed || record.slots.some((slot) => slot.changed)) ??
    records.find(({ record }) => record.current);
  return (
    <Figure
      box={box}
      label={diagram.label}
      size={layout}
      room={sheet?.room}
      follow={followed && { ...followed, width }}
      text={() => diagramText(diagram)}
      note={diagram.omitted && <Prose text={diagram.omitted} />}
    >
      {layout?.columns.map(({ x, title, records }) => (
        <Lines
          lines={records.length > 0 ? title : [...title, "(none)"]}
          x={x}
          y={-3}
          face={NOTE}
          ink="muted"
        />
      ))}
      {records.map((placed) => (
        <g class="sl-record" data-span={spanKey(placed.record.span)}>
          <Frame placed={placed} width={width} />
          {placed.slots.map((row) => (
            <SlotRow row={row} x={placed.x} width={width} route={routes?.get(row)} />
          ))}
        </g>
      ))}
      {sheet &&
        records.map(({ record: { current, changed }, x, y }) => {
          const tag = [current && "in use", changed && "new"].filter(Boolean).join(", ");
          return tag && <Tag text={tag} right={x + width - PADDING} y={y} width={sheet.measure(tag, TAG)} />;
        })}
    </Figure>
  );
}

function Frame({
  placed: { record, x, y, height, title, slots },
  width,
}: {
  placed: PlacedRecord;
  width: number;
}) {
  const marked = record.current || record.changed;
  const rule = y + rowHeight(title.length);
  return (
    <>
      <title>{record.title}</title>
      <rect
        class="sl-glow"
        {...{ x, y, width, height }}
        rx={record.shape === "round" ? 11 : 2}
        fill={token(record.changed ? "accent-soft" : record.shape === "box" ? "sunken" : "surface")}
        stroke={token(marked ? "accent" : "border")}
        stroke-width={record.current ? 2 : 1}
        stroke-dasharray={record.shape === "dashed" ? "4 3" : undefined}
      />
      {title.length > 0 && slots.length > 0 && (
        <path d={`M${x + 1} ${rule}h${width - 2}`} stroke={token("border")} stroke-width={0.5} />
      )}
      <Lines lines={title} x={x + PADDING} y={y} face={TITLE} ink="text" />
    </>
  );
}

function SlotRow({ row, x, width, route }: { row: PlacedSlot; x: number; width: number; route?: SlotRoute }) {
  const { slot, y, height, label, value, inline, hint } = row;
  const face = { ...CODE, bold: slot.changed };
  const ink = slot.changed ? "accent" : "text";
  const [left, right] = [x + PADDING, x + width - PADDING];
  const arrowInk = token(slot.changed ? "accent" : "muted");
  return (
    <g class="sl-slot">
      {(slot.label || slot.value) && <title>{[slot.label, slot.value].filter(Boolean).join(": ")}</title>}
      <rect
        {...{ x: x + 3, y: y + 2, width: width - 6, height: height - 5 }}
        rx={4}
        fill={slot.changed ? token("accent-soft") : "none"}
        stroke={slot.changed ? token("accent") : undefined}
      />
      <Lines
        lines={label}
        x={left}
        y={y}
        face={face}
        ink={value.length > 0 && !slot.changed ? "muted" : ink}
      />
      {inline ? (
        <Lines lines={value} x={right} y={y} face={face} ink={ink} anchor="end" />
      ) : (
        <Lines lines={value} x={left} y={y + label.length * LINE} face={face} ink={ink} />
      )}
      {hint && <Lines lines={[hint]} x={right} y={y} face={NOTE} ink="muted" anchor="end" />}
      {route && <Arrow route={route} ink={arrowInk} heavy={slot.changed} />}
      {route && <circle cx={route.start.x} cy={route.start.y} r={3} fill={arrowInk} />}
    </g>
  );
}

function Tag({ text, right, y, width }: { text: string; right: number; y: number; width: number }) {
  return (
    <g>
      <rect x={right - width - 8} y={y - 8} width={width + 8} height={12} rx={6} fill={token("accent")} />
      <text x={right - 4} y={y + 1.3} text-anchor="end" fill={token("on-accent")} {...faceAttributes(TAG)}>
        {text}
      </text>
    </g>
  );
}

function Lines(props: { lines: string[]; x: number; y: number; face: Face; ink: string; anchor?: "end" }) {
  const { lines, x, y, face, ink, anchor } = props;
  return (
    <>
      {lines.map((line, index) => (
        <text
          x={x}
          y={y + BASELINE + index * LINE}
          text-anchor={anchor}
          fill={token(ink)}
          {...faceAttributes(face)}
        >
          {line}
        </text>
      ))}
    </>
  );
}
