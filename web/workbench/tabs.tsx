/** The tabs, and the view that is open. */

import { useId } from "preact/hooks";
import type { Block } from "../engine/view-model.js";
import { Blocks, type ViewHost } from "../views/index.js";
import { RunLonger } from "./answers.js";
import { useSteadyHeight } from "./hooks.js";
import type { Session } from "./session.js";

const ARROWS = {
  outward: "M2 7V2h5M2 2l4.5 4.5M14 9v5H9M14 14 9.5 9.5",
  inward: "M6.5 2v4.5H2M6.5 6.5 2 2M9.5 14V9.5H14M9.5 9.5 14 14",
};

export interface Enlargement {
  enlarged: boolean;
  toggle(): void;
}

export function ViewTabs(props: { session: Session; host: ViewHost; enlargement?: Enlargement }) {
  const { session, host, enlargement } = props;
  const id = useId();
  const { tabs, openView } = session;
  // Which tabs apply is known only once the program has been analysed.
  if (tabs.length === 0 || !session.analysis) return null;

  const onKeyDown = (event: KeyboardEvent, index: number) => {
    const moves: Record<string, number> = { ArrowRight: index + 1, ArrowLeft: index - 1, Home: 0, End: -1 };
    const move = moves[event.key];
    if (move === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    const buttons = (event.currentTarget as HTMLElement).parentElement?.querySelectorAll("button") ?? [];
    const target = [...buttons].at(move % tabs.length);
    target?.focus();
    target?.click();
  };

  return (
    <div class="views" data-enlargeable={enlargement !== undefined}>
      <div class="tabs" role="tablist" aria-label="Views">
        {tabs.map((tab, index) => (
          <button
            key={tab.id}
            type="button"
            role="tab"
            id={`${id}-${tab.id}`}
            aria-selected={tab.id === openView}
            aria-controls={tab.id === openView ? id : undefined}
            tabIndex={tab.id === (openView ?? tabs[0]?.id) ? 0 : -1}
            onClick={() => session.selectView(tab.id)}
            onKeyDown={(event) => onKeyDown(event, index)}
          >
            {tab.title}
          </button>
        ))}
      </div>
      {enlargement && (
        <button
          type="button"
          class="button quiet enlarge"
          aria-label="Enlarge the view"
          title="Enlarge the view"
          aria-pressed={enlargement.enlarged}
          onClick={enlargement.toggle}
        >
          <svg viewBox="0 0 16 16" aria-hidden="true">
            <path d={enlargement.enlarged ? ARROWS.inward : ARROWS.outward} />
          </svg>
        </button>
      )}
      {openView && <OpenView key={openView} id={id} view={openView} session={session} host={host} />}
    </div>
  );
}

function OpenView({
  id,
  view,
  session,
  host,
}: {
  id: string;
  view: string;
  session: Session;
  host: ViewHost;
}) {
  const shown = session.shown?.view === view ? session.shown : undefined;
  const { viewPending } = session;
  return (
    <div
      class="view"
      id={id}
      role="tabpanel"
      aria-labelledby={`${id}-${view}`}
      aria-busy={viewPending}
      ref={useSteadyHeight()}
    >
      <span class="running" data-shown={viewPending} aria-hidden="true" />
      {shown && (
        <div class="kept stack" data-stale={!shown.fresh}>
          <Blocks blocks={shown.response.blocks} host={host} />
          {shown.response.blocks.some(ranOutOfBudget) && (
            <RunLonger onClick={() => session.runViewLonger()} />
          )}
        </div>
      )}
      {!shown && !viewPending && <p class="aside">This view appears once the program can run.</p>}
    </div>
  );
}

function ranOutOfBudget(block: Block): boolean {
  if (block.kind === "section") return block.blocks.some(ranOutOfBudget);
  if (block.kind === "columns") return block.columns.flat().some(ranOutOfBudget);
  return block.kind === "problem" && block.diagnostic.code === "budget";
}
