import { readFileSync } from "node:fs";
import { defineConfig, type Plugin } from "vite";
import type { Description } from "./web/engine/protocol.js";

const WIDGET = "semlab-widget";

/** Parts of the generated catalog, so that a first load does not carry every gallery. */
const CATALOG_PARTS: Record<string, (languages: Description[]) => unknown> = {
  brief: (languages) =>
    languages.map((language) => ({ ...language, examples: language.examples.slice(0, 1) })),
  names: (languages) =>
    languages.map(({ id, extension, options }) => ({
      id,
      extension,
      options: options.map((option) => option.id),
    })),
};

function catalogParts(): Plugin {
  return {
    name: "catalog-parts",
    enforce: "pre",
    load(id) {
      const [, file, name] = id.match(/^(.*catalog\.json)\?(\w+)$/) ?? [];
      const part = name && CATALOG_PARTS[name];
      if (!file || !part) return;
      const { languages, inFirstModule } = JSON.parse(readFileSync(file, "utf8"));
      return `export const languages = ${JSON.stringify(part(languages))};
        export const inFirstModule = ${JSON.stringify(inFirstModule)};`;
    },
  };
}

export default defineConfig({
  base: "./",
  plugins: [catalogParts()],
  build: {
    // Browsers that know `light-dark()`, which must reach them as written to work in a shadow root.
    target: ["chrome123", "firefox121", "safari17.5"],
    // A `data:` address would need its own entry in a host's Content-Security-Policy.
    assetsInlineLimit: 0,
    modulePreload: { polyfill: false },
    rolldownOptions: {
      input: {
        index: "index.html",
        lesson: "lesson.html",
        embed: "embed.html",
        [WIDGET]: "web/widget/element.ts",
      },
      preserveEntrySignatures: "exports-only",
      output: {
        entryFileNames: ({ name }) => (name === WIDGET ? `${WIDGET}.js` : "assets/[name]-[hash].js"),
      },
    },
  },
});
