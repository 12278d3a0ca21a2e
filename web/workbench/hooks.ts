import type { RefObject } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Session } from "./session.js";

const MOMENT_MILLISECONDS = 100;
const GATHERING_MILLISECONDS = 25;

/** Redraws the component whenever `source` reports a change. */
export function useChanges(source: { subscribe(listener: () => void): () => void }) {
  const [, redraw] = useState({});
  useLayoutEffect(() => source.subscribe(() => redraw({})), [source]);
}

/** The replies to an edit come close together, and drawing each by itself would make the last one late. */
export function useSession(session: Session) {
  const [, redraw] = useState({});
  useLayoutEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const draw = () => {
      clearTimeout(timer);
      timer = undefined;
      redraw({});
    };
    const unsubscribe = session.subscribe((change) => {
      if (change === "edit" || !session.isPartlyAnswered) draw();
      else timer ??= setTimeout(draw, GATHERING_MILLISECONDS);
    });
    return () => {
      clearTimeout(timer);
      unsubscribe();
    };
  }, [session]);
}

/** The value, but while `changing` the one from before, for no longer than a moment. */
export function useSettled<Value>(value: Value, changing: boolean): Value {
  const settled = useRef(value);
  const [overdue, setOverdue] = useState(false);
  useLayoutEffect(() => {
    if (!changing) return setOverdue(false);
    const timer = setTimeout(() => setOverdue(true), MOMENT_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [changing]);
  if (!changing || overdue) settled.current = value;
  return settled.current;
}

/**
 * Lets an element grow but not shrink, so that what follows it does not jump as its content comes
 * and goes. It starts afresh when `occasion` or its width changes.
 */
export function useSteadyHeight(occasion?: unknown): RefObject<HTMLDivElement | null> {
  const ref = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const element = ref.current;
    if (!element) return;
    let width: number | undefined;
    let frame = 0;
    const release = () => element.style.removeProperty("--held-height");
    const observer = new ResizeObserver(() => {
      // Resizing an element from its own observer is reported as an error.
      cancelAnimationFrame(frame);
      if (element.offsetWidth !== (width ?? element.offsetWidth)) frame = requestAnimationFrame(release);
      else
        element.style.setProperty("--held-height", `${Math.floor(element.getBoundingClientRect().height)}px`);
      width = element.offsetWidth;
    });
    observer.observe(element);
    return () => {
      observer.disconnect();
      release();
    };
  }, [occasion]);
  return ref;
}
