// A static file server for one folder.

import { readFile, realpath, stat } from "node:fs/promises";
import { createServer } from "node:http";
import { basename, extname, join, sep } from "node:path";

const TEXT = "text/plain; charset=utf-8";
/** @type {Record<string, string>} */
const TYPES = {
  ".css": "text/css; charset=utf-8",
  ".html": "text/html; charset=utf-8",
  ".ico": "image/x-icon",
  ".js": "text/javascript; charset=utf-8",
  ".json": "application/json",
  ".map": "application/json",
  ".mjs": "text/javascript; charset=utf-8",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
  ".webmanifest": "application/manifest+json",
  ".woff2": "font/woff2",
};

/** @typedef {{ status: number, body: string | Buffer, headers?: Record<string, string> }} Reply */

/** @param {string} folder */
export function siteServer(folder) {
  return createServer(async (request, response) => {
    /** @type {Reply} */
    const { status, body, headers } = await reply(folder, request).catch((error) =>
      error instanceof URIError
        ? { status: 400, body: "The address is malformed.\n" }
        : { status: 404, body: "There is no such file.\n" },
    );
    response.writeHead(status, {
      "Content-Type": TEXT,
      "Content-Length": Buffer.byteLength(body),
      "Cache-Control": "no-cache",
      "X-Content-Type-Options": "nosniff",
      // A course page on another origin loads the widget and the engine from here.
      "Access-Control-Allow-Origin": "*",
      ...headers,
    });
    response.end(body);
  });
}

/**
 * @param {string} folder
 * @param {import("node:http").IncomingMessage} request
 * @returns {Promise<Reply>}
 */
async function reply(folder, { method, url = "/" }) {
  if (method !== "GET" && method !== "HEAD")
    return { status: 405, body: "Only GET and HEAD are served.\n", headers: { Allow: "GET, HEAD" } };
  const path = decodeURIComponent(url.replace(/[?#].*/s, ""));
  const root = await realpath(folder);
  const file = await realpath(join(root, path, path.endsWith("/") ? "index.html" : ""));
  if (!file.startsWith(root + sep)) throw new Error("outside the site");
  if ((await stat(file)).isDirectory())
    return { status: 301, body: "", headers: { Location: `./${encodeURIComponent(basename(path))}/` } };
  return {
    status: 200,
    body: await readFile(file),
    headers: { "Content-Type": TYPES[extname(file)] ?? TEXT },
  };
}
