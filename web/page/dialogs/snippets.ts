/** The HTML that embeds a program, in both forms. */

import { pack } from "../../links/packing.js";
import { type Attributes, setupAttributes } from "../../widget/attributes.js";
import type { Setup } from "../../workbench/setup.js";

export function scriptSnippet(site: URL, setup: Setup, appearance: Attributes): string {
  const attributes = Object.entries({ ...setupAttributes(setup), ...appearance })
    .map(([name, value]) =>
      value === "" ? ` ${name}` : ` ${name}="${escaped(value).replaceAll('"', "&quot;")}"`,
    )
    .join("");
  return [
    `<script type="module" src="${escaped(new URL("semlab-widget.js", site).href)}"></script>`,
    `<semlab-playground${attributes}><pre>`,
    `${escaped(setup.source)}</pre></semlab-playground>`,
  ].join("\n");
}

export function iframeSnippet(site: URL, setup: Setup, appearance: Attributes, height: number): string {
  const address = new URL("embed.html", site);
  address.search = new URLSearchParams(appearance).toString();
  address.hash = pack(setup);
  const title = `Semlab: a program in ${setup.language}`;
  return `<iframe src="${escaped(address.href)}" title="${title}" width="100%" height="${height}" loading="lazy" style="border: 0"></iframe>`;
}

function escaped(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}
