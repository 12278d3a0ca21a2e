/** Buttons, sliders and fields. Each shows the reader's input at once, ahead of the engine's answer. */

import { useContext, useLayoutEffect, useState } from "preact/hooks";
import type { Block } from "../engine/view-model.js";
import { HostContext, setting } from "./host.js";
import { RichText } from "./text.js";

export type BlockOf<Kind> = Extract<Block, { kind: Kind }>;

export function Buttons({ label, buttons }: BlockOf<"buttons">) {
  const host = useContext(HostContext);
  return (
    <fieldset class="sl-buttons">
      <legend>{label}</legend>
      {buttons.map((button) => (
        <button
          type="button"
          class="sl-button"
          aria-pressed={button.pressed}
          onClick={() => host.act(button.action)}
        >
          <RichText text={button.label} />
        </button>
      ))}
    </fieldset>
  );
}

export function Slider({ block }: { block: BlockOf<"slider"> }) {
  const [value, setValue] = useEntry(block);
  return (
    <label class="sl-labelled">
      <span>{block.label}</span>
      <input
        type="range"
        aria-label={block.label}
        min={block.least}
        max={block.most}
        value={value}
        onInput={(event) => setValue(event.currentTarget.value)}
      />
      <span class="sl-count">{value}</span>
    </label>
  );
}

export function Field({ block }: { block: BlockOf<"field"> }) {
  const [value, setValue] = useEntry(block);
  // The engine may tidy what it is sent, which must not happen under the reader's fingers.
  const [typed, setTyped] = useState<string>();
  return (
    <label class="sl-labelled">
      <span>{block.label}</span>
      <input
        type="text"
        autocomplete="off"
        autocapitalize="off"
        spellcheck={false}
        value={typed ?? value}
        onInput={({ currentTarget }) => {
          setTyped(currentTarget.value);
          setValue(currentTarget.value);
        }}
        onBlur={() => setTyped(undefined)}
      />
    </label>
  );
}

/** The block's value, or what the reader has entered while the engine has not yet answered. */
function useEntry(block: BlockOf<"slider" | "field">): [string, (value: string) => void] {
  const host = useContext(HostContext);
  const [entered, setEntered] = useState<string>();
  useLayoutEffect(() => {
    if (!host.pending) setEntered(undefined);
  }, [block, host.pending]);
  const enter = (value: string) => {
    setEntered(value);
    host.act(setting({ [block.key]: value }));
  };
  return [entered ?? String(block.value), enter];
}
