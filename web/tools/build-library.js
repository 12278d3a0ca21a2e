// Writes the npm package's `lib/`: the API as it stands, the engine, and types.

import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { bindingsSource, ENGINE } from "./bindings.js";

rmSync("lib", { recursive: true, force: true });
mkdirSync("lib");
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "--project", "web/api"], {
  stdio: "inherit",
});
writeFileSync("lib/index.d.ts", 'export * from "./types/api/index.js";\n');
writeFileSync("lib/bindings.js", bindingsSource());
for (const name of readdirSync("web/api").filter((name) => name.endsWith(".js")))
  copyFileSync(`web/api/${name}`, `lib/${name}`);
copyFileSync(ENGINE, "lib/engine.wasm");
