/** Both snippets for the open program, with the real widget as their preview. */

import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { reason } from "../../engine/refusal.js";
import { type Attributes, createWidget } from "../../widget/attributes.js";
import type { Setup } from "../../workbench/setup.js";
import { Dialog, type DialogProps } from "./dialog.js";
import { iframeSnippet, scriptSnippet } from "./snippets.js";

/** Room in the iframe for an answer or a view that is taller than the preview's. */
const SPARE_HEIGHT = 120;

export function Embed({ playground, onClose }: DialogProps) {
  const { session } = playground;
  const allToggles = session.description.options.filter(({ kind }) => kind === "toggle");
  const [toggles, setToggles] = useState(allToggles.map(({ id }) => id));
  const [views, setViews] = useState(session.tabs.map(({ id }) => id));
  const [manner, setManner] = useState<string[]>([]);
  const [height, setHeight] = useState(400);

  const isViewShown = views.includes(session.setup.view);
  const setup = isViewShown ? session.setup : { ...session.setup, view: "", state: {} };
  const appearance: Attributes = Object.fromEntries(manner.map((name) => [name, ""]));
  if (toggles.length < allToggles.length) appearance.toggles = toggles.join(" ") || "none";
  if (views.length < session.tabs.length) appearance.views = views.join(" ") || "none";
  const site = new URL(".", location.href);

  return (
    <Dialog title="Embed this program" onClose={onClose}>
      <Checkboxes
        legend="Toggles"
        choices={allToggles.map(({ id, label }) => ({ id, title: label }))}
        chosen={toggles}
        onChange={setToggles}
      />
      <Checkboxes legend="Views" choices={session.tabs} chosen={views} onChange={setViews} />
      <Checkboxes
        legend="Reader"
        choices={[
          { id: "readonly", title: "Cannot edit" },
          { id: "predict", title: "Must predict the answer first" },
        ]}
        chosen={manner}
        onChange={setManner}
      />
      <Snippet
        label="Script form"
        use="for a page of your own"
        text={scriptSnippet(site, setup, appearance)}
      />
      <Snippet
        label="Iframe form"
        use="for course systems that strip scripts"
        text={iframeSnippet(site, setup, appearance, height + SPARE_HEIGHT)}
      />
      <h3>Preview</h3>
      <Preview site={site} setup={setup} appearance={appearance} onHeight={setHeight} />
    </Dialog>
  );
}

function Checkboxes(props: {
  legend: string;
  choices: { id: string; title: string }[];
  chosen: string[];
  onChange(chosen: string[]): void;
}) {
  const { legend, choices, chosen, onChange } = props;
  const flip = (flipped: string) =>
    onChange(choices.map(({ id }) => id).filter((id) => chosen.includes(id) !== (id === flipped)));
  if (choices.length === 0) return null;
  return (
    <fieldset class="checkboxes">
      <legend class="label">{legend}</legend>
      {choices.map(({ id, title }) => (
        <label key={id}>
          <input type="checkbox" checked={chosen.includes(id)} onChange={() => flip(id)} /> {title}
        </label>
      ))}
    </fieldset>
  );
}

function Snippet({ label, use, text }: { label: string; use: string; text: string }) {
  const id = useId();
  const box = useRef<HTMLTextAreaElement>(null);
  const [status, setStatus] = useState({ text: "", message: "" });
  const copy = async () => {
    try {
      await navigator.clipboard.writeText(text);
      setStatus({ text, message: "Copied" });
    } catch {
      box.current?.select();
      setStatus({ text, message: "Selected: copy it with the keyboard" });
    }
  };
  return (
    <div class="snippet">
      <p>
        <label class="label" for={id}>
          {label}
        </label>{" "}
        <span class="aside">{use}</span>
      </p>
      <span class="aside" role="status">
        {status.text === text && status.message}
      </span>
      <button type="button" class="button" aria-label={`Copy the ${label.toLowerCase()}`} onClick={copy}>
        Copy
      </button>
      <textarea id={id} ref={box} rows={4} readOnly value={text} />
    </div>
  );
}

function Preview(props: { site: URL; setup: Setup; appearance: Attributes; onHeight(height: number): void }) {
  const { site, setup, appearance, onHeight } = props;
  const frame = useRef<HTMLDivElement>(null);
  const [failure, setFailure] = useState<string>();

  useLayoutEffect(() => {
    import(/* @vite-ignore */ new URL("semlab-widget.js", site).href).catch((error) =>
      setFailure(reason(error)),
    );
    const widget = createWidget(setup, { ...appearance, transient: "" });
    frame.current?.replaceChildren(widget);
    const observer = new ResizeObserver(() => onHeight(Math.ceil(widget.offsetHeight / 20) * 20));
    observer.observe(widget);
    return () => observer.disconnect();
  }, [JSON.stringify([setup, appearance])]);

  return (
    <>
      {failure && <p role="alert">The preview could not be loaded: {failure}</p>}
      <div ref={frame} />
    </>
  );
}
