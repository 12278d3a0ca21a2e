#!/usr/bin/env node
// Serves the built site on loopback.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { siteServer } from "./site-server.js";

const USAGE = `usage: semlab-playground [--port N]

Serves the Semlab playground to this computer only.
  --port N   the port to listen on; 0 takes any free one (default: 8080, or a free one if that is taken)`;
const DEFAULT_PORT = 8080;
const HOST = "127.0.0.1";

/** @type {(status: number, message: string) => never} */
const fail = (status, message) => {
  console.error(`semlab-playground: ${message}`);
  process.exit(status);
};

function readFlags() {
  try {
    return parseArgs({ options: { port: { type: "string" }, help: { type: "boolean", short: "h" } } }).values;
  } catch (error) {
    return fail(2, `${/** @type {Error} */ (error).message}\n${USAGE}`);
  }
}

const flags = readFlags();
if (flags.help) {
  console.log(USAGE);
  process.exit(0);
}
if (flags.port !== undefined && !(/^\d+$/.test(flags.port) && Number(flags.port) <= 65535))
  fail(2, `the port must be a whole number from 0 to 65535, not "${flags.port}".`);

const site = fileURLToPath(new URL("../dist", import.meta.url));
if (!existsSync(join(site, "index.html")))
  fail(1, `there is no built site in ${site}; run \`cargo xtask build\` first.`);

const server = siteServer(site);
server.on("listening", () => {
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  console.log(`Semlab is at http://${HOST}:${port}/ (Ctrl+C stops it)`);
});
server.on("error", (/** @type {NodeJS.ErrnoException} */ error) => {
  if (error.code !== "EADDRINUSE") fail(1, `cannot listen: ${error.message}`);
  if (flags.port !== undefined) fail(1, `port ${flags.port} is in use; choose another with --port.`);
  server.listen(0, HOST);
});
server.listen(Number(flags.port ?? DEFAULT_PORT), HOST);
