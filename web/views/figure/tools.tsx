/** The strip of buttons over a figure or an export, and the text that they can reveal. */

import type { ComponentChildren } from "preact";
import { useEffect, useState } from "preact/hooks";

interface Props {
  label: string;
  /** The whole content as text. */
  text(): string;
  copy?: { label: string; text(): string };
  save?: { label: string; run(): void };
  /** Shows the text without being asked. */
  textOnly?: boolean;
  extraTool?: ComponentChildren;
  children?: ComponentChildren;
}

export function WithTools({ label, text, copy, save, textOnly, extraTool, children }: Props) {
  const [showsText, setShowsText] = useState(false);
  const [copying, setCopying] = useState<"done" | "refused">();
  useEffect(() => {
    if (copying !== "done") return;
    const timer = setTimeout(() => setCopying(undefined), 3000);
    return () => clearTimeout(timer);
  }, [copying]);

  const copyText = async (content: string) => {
    try {
      await navigator.clipboard.writeText(content);
      setCopying("done");
    } catch {
      // Frames and plain-HTTP pages may not write to the clipboard.
      setCopying("refused");
    }
  };

  return (
    <>
      <div class="sl-tools">
        <span class="sl-caption">{label}</span>
        <span class="sl-tool-buttons">
          <span aria-live="polite">{copying === "done" && "Copied."}</span>
          {extraTool}
          {!textOnly && (
            <button
              type="button"
              class="sl-link"
              aria-expanded={showsText}
              onClick={() => setShowsText(!showsText)}
            >
              {showsText ? "Hide text" : "Show as text"}
            </button>
          )}
          {copy && (
            <button type="button" class="sl-link" onClick={() => copyText(copy.text())}>
              {copy.label}
            </button>
          )}
          {save && (
            <button type="button" class="sl-link" onClick={save.run}>
              {save.label}
            </button>
          )}
        </span>
      </div>
      {copy && copying === "refused" && (
        <label class="sl-by-hand">
          <span role="alert">The browser keeps this page from the clipboard. Copy the text from here:</span>
          <textarea readOnly rows={6} value={copy.text()} onFocus={(event) => event.currentTarget.select()} />
        </label>
      )}
      {(showsText || textOnly) && <pre class="sl-listing">{text()}</pre>}
      {children}
    </>
  );
}
