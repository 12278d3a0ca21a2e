import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";

/** Scrolls what does not fit. Only then is it a stop for the keyboard, so that arrow keys can scroll it. */
export function Scroller({ label, children }: { label: string; children: ComponentChildren }) {
  const box = useRef<HTMLDivElement>(null);
  const [overflows, setOverflows] = useState(false);
  useLayoutEffect(() => {
    const element = box.current;
    if (!element) return;
    const observer = new ResizeObserver(() =>
      setOverflows(element.scrollWidth > element.clientWidth || element.scrollHeight > element.clientHeight),
    );
    for (const watched of [element, ...element.children]) observer.observe(watched);
    return () => observer.disconnect();
  }, []);
  const stop = overflows ? ({ tabIndex: 0, role: "group", "aria-label": label } as const) : {};
  return (
    <div class="sl-scroller" ref={box} {...stop}>
      {children}
    </div>
  );
}
