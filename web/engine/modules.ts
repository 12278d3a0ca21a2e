/** Downloads and compiles each WebAssembly module once, for all workers. */

import allUrl from "../generated/all/engine_bg.wasm?url";
import { inFirstModule } from "../generated/catalog.json?brief";
import funUrl from "../generated/fun/engine_bg.wasm?url";
import type { ModuleName } from "./messages.js";
import type { Request } from "./protocol.js";

const compiled = new Map<ModuleName, WebAssembly.Module | Promise<WebAssembly.Module>>();

let needsAll = false;

/** Says which languages the document has, so that the small module is not fetched only to be followed by the large. */
export function foresee(languages: string[]) {
  needsAll ||= languages.some((language) => !(language in inFirstModule));
}

/** The module is a promise only until it has been compiled. */
export function moduleFor(request: Request): {
  name: ModuleName;
  module: WebAssembly.Module | Promise<WebAssembly.Module>;
} {
  foresee([request.language]);
  const small = fitsSmallModule(request) && (compiled.has("fun") || !needsAll);
  const name = small ? "fun" : "all";
  const known = compiled.get(name);
  if (known) return { name, module: known };
  const coming = compile(small ? funUrl : allUrl);
  compiled.set(name, coming);
  coming.then(
    (module) => compiled.set(name, module),
    () => compiled.delete(name),
  );
  return { name, module: coming };
}

function fitsSmallModule({ language, job, view }: Request): boolean {
  const offered = inFirstModule[language];
  return offered !== undefined && ["analyze", "inspect", ...offered].includes(view ?? job);
}

async function compile(url: string): Promise<WebAssembly.Module> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url} answered with status ${response.status}`);
  // Streaming insists on a media type that not every static host knows.
  if (response.headers.get("content-type") === "application/wasm")
    return WebAssembly.compileStreaming(response);
  return WebAssembly.compile(await response.arrayBuffer());
}
