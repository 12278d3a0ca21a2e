/** A control for each option that a language describes. */

import { useId } from "preact/hooks";
import type { Setting } from "../engine/protocol.js";
import { Prose } from "../views/index.js";
import type { Session } from "./session.js";
import { isTyped } from "./setup.js";

interface ControlProps {
  setting: Setting;
  value: string;
  locked: boolean;
  onChange(value: string): void;
}

export function Settings(props: { class: string; session: Session; settings: Setting[] }) {
  const { session } = props;
  const settings = props.settings.filter(({ id }) => session.uses(id));
  if (settings.length === 0) return null;
  return (
    <div class={`settings ${props.class}`} data-count={settings.length > 2 ? "many" : settings.length}>
      {settings.map((setting) => {
        const Control = isTyped(setting) ? TextBox : Switch;
        return (
          <Control
            key={setting.id}
            setting={setting}
            value={session.setup.options[setting.id] ?? ""}
            locked={session.concealed}
            onChange={(value) => session.setOptions({ [setting.id]: value })}
          />
        );
      })}
    </div>
  );
}

function Switch({ setting, value, locked, onChange }: ControlProps) {
  const id = useId();
  return (
    <div class="switch" role="radiogroup" aria-labelledby={id}>
      <span class="label" id={id} title={setting.summary}>
        {setting.label}
      </span>
      <div class="segments">
        {setting.values.map((choice) => (
          <label key={choice.id} title={choice.summary.replaceAll("`", "")}>
            <input
              type="radio"
              name={id}
              value={choice.id}
              checked={choice.id === value}
              disabled={locked && choice.id !== value}
              aria-describedby={`${id}-${choice.id}`}
              onChange={() => onChange(choice.id)}
            />
            {choice.id}
          </label>
        ))}
      </div>
      {/* All lie in one place, so the longest sets the size and flipping moves nothing. */}
      <div class="meanings">
        {setting.values.map((choice) => (
          <p key={choice.id} id={`${id}-${choice.id}`} data-chosen={choice.id === value}>
            <Prose text={choice.summary} />
          </p>
        ))}
      </div>
    </div>
  );
}

function TextBox({ setting, value, locked, onChange }: ControlProps) {
  const id = useId();
  return (
    <div class="text-setting">
      <label class="label" for={id}>
        {setting.label}
      </label>{" "}
      <span class="aside" id={`${id}-summary`}>
        <Prose text={setting.summary} />
      </span>
      <textarea
        id={id}
        aria-describedby={`${id}-summary`}
        rows={setting.kind === "store" ? 1 : 2}
        placeholder={setting.kind === "store" ? "empty" : undefined}
        spellcheck={false}
        autocapitalize="off"
        readOnly={locked}
        value={value}
        onInput={(event) => onChange(event.currentTarget.value)}
      />
    </div>
  );
}
