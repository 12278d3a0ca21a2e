import type { BlockOf } from "../controls.js";
import { saveFile } from "./save.js";
import { WithTools } from "./tools.js";

export function Export({ block: { label, filename, text } }: { block: BlockOf<"export"> }) {
  return (
    <figure class="sl-figure" aria-label={label}>
      <WithTools
        label={label}
        text={() => text}
        copy={{ label: "Copy", text: () => text }}
        save={{ label: `Save ${filename}`, run: () => saveFile(filename, text, "text/plain") }}
      />
    </figure>
  );
}
