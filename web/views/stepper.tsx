/** The controls that move through a run. */

import { useContext, useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { BlockOf } from "./controls.js";
import { HostContext, setting } from "./host.js";

const PLAY_MILLISECONDS = 800;

/** A step to go to, worked out from the one before, or a `move` that only the engine can resolve. */
type Motion = ((step: number) => number) | string;

const KEYS: Record<string, Motion> = {
  ArrowRight: (step) => step + 1,
  ArrowLeft: (step) => step - 1,
  PageDown: (step) => step + 10,
  PageUp: (step) => step - 10,
  Home: () => 0,
  End: () => Number.POSITIVE_INFINITY,
};

/** Paths in a 16 by 16 box. */
const ICONS = {
  first: "M4 3v10M12 3 7 8l5 5",
  back: "M10.5 3l-5 5 5 5",
  forward: "M5.5 3l5 5-5 5",
  last: "M12 3v10M4 3l5 5-5 5",
  play: "M5 3v10l8-5z",
  pause: "M5.5 3v10M10.5 3v10",
};

export function Stepper({ block }: { block: BlockOf<"stepper"> }) {
  const host = useContext(HostContext);
  const [step, move] = useMotion(block);
  const [playing, setPlaying] = useState(false);
  const atStart = step <= 0;
  const atEnd = step >= block.last;

  useEffect(() => {
    if (!playing || host.pending) return;
    if (atEnd) return setPlaying(false);
    const timer = setTimeout(() => move((from) => from + 1), PLAY_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [playing, host.pending, step, atEnd]);

  const go = (motion: Motion) => {
    setPlaying(false);
    move(motion);
  };
  const togglePlay = () => {
    if (!playing) move((from) => (from >= block.last ? 0 : from + 1));
    setPlaying(!playing);
  };
  const onKeyDown = (event: KeyboardEvent) => {
    const motion = KEYS[event.key];
    if (!motion || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    event.stopPropagation();
    go(motion);
  };
  // A `disabled` button would drop the focus on reaching either end.
  const button = (label: string, face: preact.ComponentChild, idle: boolean, onClick: () => void) => (
    <button
      type="button"
      class="sl-button"
      aria-label={label}
      title={label}
      aria-disabled={idle}
      onClick={onClick}
    >
      {face}
    </button>
  );
  const position = `Step ${step.toLocaleString("en")} of ${block.last.toLocaleString("en")}`;

  return (
    <fieldset class="sl-stepper" aria-label="Stepper" onKeyDown={onKeyDown}>
      <div class="sl-joined">
        {button("First step", icon("first"), atStart, () => go(() => 0))}
        {button("Step back", icon("back"), atStart, () => go((from) => from - 1))}
        {button("Step forward", icon("forward"), atEnd, () => go((from) => from + 1))}
        {button("Last step", icon("last"), atEnd, () => go(() => block.last))}
      </div>
      {button(playing ? "Pause" : "Play", icon(playing ? "pause" : "play"), block.last === 0, togglePlay)}
      {block.moves && (
        <div class="sl-joined">
          {button("Step over", "Over", atEnd, () => go("over"))}
          {button("Run to cursor", "To cursor", atEnd, () => go(`cursor:${host.cursor()}`))}
        </div>
      )}
      <div class="sl-scrubber">
        <input
          type="range"
          aria-label="Step"
          aria-valuetext={position}
          min={0}
          max={block.last}
          value={step}
          onInput={({ currentTarget: { valueAsNumber } }) => go(() => valueAsNumber)}
        />
        <span class="sl-count" style={{ minWidth: `${8 + 2 * block.last.toLocaleString("en").length}ch` }}>
          {position}
        </span>
      </div>
    </fieldset>
  );
}

/** The step that the reader is heading for, which runs ahead of the engine so that quick clicks add up. */
function useMotion(block: BlockOf<"stepper">): [number, (motion: Motion) => void] {
  const host = useContext(HostContext);
  const [, redraw] = useState({});
  const course = useRef({ step: block.step, resolving: false, waiting: [] as Motion[] }).current;
  const latest = useRef({ block, host });
  latest.current = { block, host };

  const move = (motion: Motion) => {
    const { block, host } = latest.current;
    if (course.resolving) course.waiting.push(motion);
    else if (typeof motion === "string") {
      if (course.step >= block.last) return;
      course.resolving = true;
      host.act(setting({ [block.key]: String(course.step), move: motion }));
    } else {
      const step = Math.max(0, Math.min(block.last, motion(course.step)));
      if (step === course.step) return;
      course.step = step;
      host.act(setting({ [block.key]: String(step) }));
      redraw({});
    }
  };

  useLayoutEffect(() => {
    if (host.pending) return;
    if (course.step !== block.step) redraw({});
    course.step = block.step;
    course.resolving = false;
    for (const motion of course.waiting.splice(0)) move(motion);
  }, [block, host.pending]);

  return [course.step, move];
}

function icon(name: keyof typeof ICONS) {
  return (
    <svg viewBox="0 0 16 16" aria-hidden="true">
      <path d={ICONS[name]} />
    </svg>
  );
}
