/** Draws a view: one renderer for each kind of block. */

import { useEffect, useRef } from "preact/hooks";
import type { Block } from "../engine/view-model.js";
import { Buttons, Field, Slider } from "./controls.js";
import { AnswerGrid } from "./grid.js";
import { HostContext, type ViewHost } from "./host.js";
import { Listing } from "./listing.js";
import { onDemand } from "./on-demand.js";
import { pointAt, spanAt } from "./pointing.js";
import { Problem } from "./problem.js";
import { Stepper } from "./stepper.js";
import { DataTable } from "./table.js";
import { plainText, RichText, ToneSign } from "./text.js";

const DiagramFigure = onDemand(async () => (await import("./figure/diagram.js")).DiagramFigure);
const RulesFigure = onDemand(async () => (await import("./figure/rules.js")).RulesFigure);
const GraphFigure = onDemand(async () => (await import("./figure/graph.js")).GraphFigure);
const Export = onDemand(async () => (await import("./figure/export.js")).Export);

export function Blocks({ blocks, host }: { blocks: Block[]; host: ViewHost }) {
  const root = useRef<HTMLDivElement>(null);
  const latestHost = useRef(host);
  latestHost.current = host;

  useEffect(() => {
    const element = root.current;
    if (!element) return;
    const listening = new AbortController();
    const listen = (type: string, listener: (event: Event) => void) =>
      element.addEventListener(type, listener, { signal: listening.signal });
    const point = (event: Event) => pointAt(element, spanAt(event.target), latestHost.current);
    const stop = () => pointAt(element, undefined, latestHost.current);
    listen("pointerover", point);
    listen("focusin", point);
    listen("pointerleave", stop);
    listen("focusout", stop);
    listen("dblclick", (event) => {
      const span = spanAt(event.target);
      if (span && !(event.target as Element).closest("button")) latestHost.current.reveal(span);
    });
    return () => {
      listening.abort();
      // New blocks may lack what was pointed at, and an element that is removed sends no event.
      stop();
    };
  }, [blocks]);

  return (
    <HostContext.Provider value={host}>
      <div class="sl-view" ref={root}>
        <Stack blocks={blocks} />
      </div>
    </HostContext.Provider>
  );
}

/** Keys follow what a block is, not where it stands, so controls keep focus as others come and go. */
function Stack({ blocks }: { blocks: Block[] }) {
  const seen = new Map<string, number>();
  const keyed = blocks.map((block) => {
    const name = identity(block);
    const count = seen.get(name) ?? 0;
    seen.set(name, count + 1);
    return <OneBlock key={`${name} ${count}`} block={block} />;
  });
  return <div class="sl-stack">{keyed}</div>;
}

function identity(block: Block): string {
  if ("key" in block) return `${block.kind} ${block.key}`;
  return block.kind === "section" && block.folded ? `fold ${plainText(block.title)}` : block.kind;
}

function OneBlock({ block }: { block: Block }) {
  switch (block.kind) {
    case "paragraph":
      return (
        <p class="sl-paragraph" data-tone={block.tone}>
          {block.tone !== "focus" && <ToneSign tone={block.tone} />}
          <RichText text={block.text} />
        </p>
      );
    case "code":
      return <Listing text={block.text} />;
    case "problem":
      return <Problem diagnostic={block.diagnostic} />;
    case "section":
      return block.folded ? (
        <details class="sl-section">
          <summary>
            <RichText text={block.title} />
          </summary>
          <Stack blocks={block.blocks} />
        </details>
      ) : (
        <div class="sl-section">
          <h3>
            <RichText text={block.title} />
          </h3>
          <Stack blocks={block.blocks} />
        </div>
      );
    case "columns":
      return (
        <div class="sl-columns">
          {block.columns.map((column) => (
            <Stack blocks={column} />
          ))}
        </div>
      );
    case "table":
      return <DataTable table={block} />;
    case "grid":
      return <AnswerGrid grid={block} />;
    case "diagram":
      return <DiagramFigure diagram={block} />;
    case "rules":
      return <RulesFigure tree={block} />;
    case "graph":
      return <GraphFigure graph={block} />;
    case "export":
      return <Export block={block} />;
    case "buttons":
      return <Buttons {...block} />;
    case "slider":
      return <Slider block={block} />;
    case "field":
      return <Field block={block} />;
    case "stepper":
      return <Stepper block={block} />;
  }
}
