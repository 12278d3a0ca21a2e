// Made from `web/generated/catalog.json` by `vite.config.ts`.

declare module "*catalog.json?brief" {
  /** Each language with its first example only. */
  export const languages: import("./protocol.js").Description[];
  /** For each language of the small module, the jobs and views that it has there. */
  export const inFirstModule: Record<string, string[]>;
}

declare module "*catalog.json?names" {
  export const languages: { id: string; extension: string; options: string[] }[];
}
