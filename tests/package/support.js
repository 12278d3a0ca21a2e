// Folders outside the checkout, and servers on loopback.

import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { siteServer } from "../../bin/site-server.js";

export const CHECKOUT = fileURLToPath(new URL("../../", import.meta.url));

/** Gives 1 under static scoping and 2 under dynamic. */
export const SCOPING_PROGRAM = "let k = 1 in let f = proc(a) k in let k = 2 in f(0)";

/** Without the settings that `npm test` passes down, which describe the checkout. */
export const userEnvironment = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name)),
);

export function scratchFolder() {
  const path = realpathSync(mkdtempSync(join(tmpdir(), "semlab-test-")));
  return { path, remove: () => rmSync(path, { recursive: true, force: true }) };
}

export function run(cwd, command, args, env = userEnvironment) {
  return execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: "pipe", maxBuffer: 1 << 28 });
}

/** Runs a script that has `evaluate` from the installed package, and reads the JSON that it prints. */
export function runScript(project, body, env) {
  const name = `script-${crypto.randomUUID()}.mjs`;
  writeFileSync(join(project, name), `import { evaluate } from "semlab";\n${body}`);
  return JSON.parse(run(project, process.execPath, [name], env));
}

/** The address that a started `semlab-playground` announces. */
export async function announcedAddress(child) {
  for await (const line of createInterface({ input: child.stdout })) {
    const address = line.match(/http:\S+/)?.[0];
    if (address) return address;
  }
  throw new Error("The server ended without announcing an address.");
}

export async function serve(folder) {
  const server = siteServer(folder).listen(0, "127.0.0.1");
  await once(server, "listening");
  const close = () => {
    server.close();
    server.closeAllConnections();
  };
  return { url: `http://127.0.0.1:${server.address().port}/`, close };
}
