/** The frame that diagrams, derivations and graphs share. */

import type { ComponentChildren, RefObject } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { Scroller } from "../scroller.js";
import { token, UNITS_PER_EM } from "./ink.js";
import { filenameFor, saveFile, standaloneSvg } from "./save.js";
import { WithTools } from "./tools.js";

/** A drawing shrinks this far to fit its room; one that would need more scrolls instead. */
const LEAST_SCALE = 0.7;
/** Kept in sight around what is followed. */
const AIR = 20;

export interface Area {
  x: number;
  y: number;
  width: number;
  height: number;
}

interface Props {
  box: RefObject<HTMLElement | null>;
  label: string;
  /** Undefined until the drawing is laid out. */
  size: { width: number; height: number } | undefined;
  room: number | undefined;
  /** The drawing holds buttons. */
  interactive?: boolean;
  text(): string;
  textOnly?: boolean;
  latex?(): string;
  extraTool?: ComponentChildren;
  note?: ComponentChildren;
  /** What to scroll into sight, in the drawing's units, whenever it changes. */
  follow?: Area;
  children: ComponentChildren;
}

export function Figure({
  box,
  label,
  size,
  room,
  interactive,
  text,
  textOnly,
  latex,
  extraTool,
  note,
  follow,
  children,
}: Props) {
  const saveSvg = () => {
    const drawing = box.current?.querySelector("svg");
    if (drawing) saveFile(filenameFor(label, "svg"), standaloneSvg(drawing, label), "image/svg+xml");
  };
  useLayoutEffect(() => {
    const drawing = box.current?.querySelector("svg");
    if (drawing && follow) bringIntoSight(drawing, follow);
  }, [follow?.x, follow?.y, follow?.height]);
  const fit = size && room ? Math.min(1, room / size.width) : 1;
  const [zoomedOut, setZoomedOut] = useState(false);
  const scale = fit >= LEAST_SCALE || zoomedOut ? fit : 0.9;
  const zoom = fit < LEAST_SCALE && (
    <button type="button" class="sl-link" onClick={() => setZoomedOut(!zoomedOut)}>
      {zoomedOut ? "Zoom in" : "Zoom out"}
    </button>
  );
  return (
    <figure class="sl-figure" aria-label={label} ref={box}>
      <WithTools
        label={label}
        text={text}
        extraTool={[extraTool, zoom]}
        textOnly={textOnly}
        copy={latex && { label: "Copy as LaTeX", text: latex }}
        save={textOnly ? undefined : { label: "Save as SVG", run: saveSvg }}
      >
        {size && (
          <Scroller label={`${label}, scrollable`}>
            <svg
              role={interactive ? "group" : "img"}
              aria-label={`${label}, drawn`}
              viewBox={`0 0 ${size.width} ${size.height}`}
              style={{ width: `${(size.width * scale) / UNITS_PER_EM}em` }}
              fill={token("text")}
            >
              {children}
            </svg>
          </Scroller>
        )}
      </WithTools>
      {note && <p class="sl-note">{note}</p>}
    </figure>
  );
}

/** Unlike `scrollIntoView`, it leaves the page where it is. */
function bringIntoSight(drawing: SVGSVGElement, { x, y, width, height }: Area): void {
  const scroller = drawing.parentElement;
  const matrix = drawing.getScreenCTM();
  if (!scroller || !matrix) return;
  const frame = scroller.getBoundingClientRect();
  const from = new DOMPoint(x - AIR, y - AIR).matrixTransform(matrix);
  const to = new DOMPoint(x + width + AIR, y + height + AIR).matrixTransform(matrix);
  const aside = from.x < frame.left || to.x > frame.right;
  scroller.scrollBy(
    aside ? (from.x + to.x - frame.left - frame.right) / 2 : 0,
    Math.min(from.y - frame.top, Math.max(0, to.y - frame.bottom)),
  );
}

/** Makes an SVG group a button. */
export function asButton(label: string, press: () => void) {
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    press();
  };
  return { role: "button", tabindex: 0, "aria-label": label, onClick: press, onKeyDown } as const;
}
