// Made from `web/generated/catalog.json` by `vite.config.ts`.

declare module "*catalog.json?brief" {
  /** Each language with its first example only. */
  export const languages: import("./protocol.js").Description[];
  export const inFirstModule: string[];
}

declare module "*catalog.json?names" {
  export const languages: { id: string; extension: string; options: string[] }[];
}
