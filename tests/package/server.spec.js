// The server behind `semlab-playground`.

import { spawnSync } from "node:child_process";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { CHECKOUT, scratchFolder, serve } from "./support.js";

let scratch;
let site;

test.beforeAll(async () => {
  scratch = scratchFolder();
  mkdirSync(join(scratch.path, "site/lesson"), { recursive: true });
  for (const name of [
    "site/index.html",
    "site/lesson/index.html",
    "site/a.js",
    "site/a.wasm",
    "site-private.txt",
  ])
    writeFileSync(join(scratch.path, name), name);
  symlinkSync("../site-private.txt", join(scratch.path, "site/link.txt"));
  site = await serve(join(scratch.path, "site"));
});
test.afterAll(() => {
  site.close();
  scratch.remove();
});

/** Unlike `fetch`, it sends the path as written. */
const status = (path) =>
  new Promise((resolve) => get(site.url, { path }, (reply) => resolve(reply.resume().statusCode)));

test("serves modules and WebAssembly to any origin", async () => {
  for (const [path, type] of [
    ["?a=b", "text/html"],
    ["a.js", "text/javascript"],
    ["a.wasm", "application/wasm"],
  ]) {
    const { headers } = await fetch(site.url + path);
    expect(headers.get("content-type")).toContain(type);
    expect(headers.get("access-control-allow-origin")).toBe("*");
  }
});

test("leads from a folder's name to its page", async () => {
  const reply = await fetch(`${site.url}lesson`);
  expect([reply.url, await reply.text()]).toEqual([`${site.url}lesson/`, "site/lesson/index.html"]);
});

test("serves nothing outside its folder, and outlives bad addresses", async () => {
  for (const path of ["/../site-private.txt", "/%2e%2e%2fsite-private.txt", "/link.txt", "/%00", "/missing"])
    expect(await status(path), path).toBe(404);
  expect(await status("/%")).toBe(400);
  expect(await status("/")).toBe(200);
});

test("the command explains misuse and a port in use", () => {
  const start = (...flags) =>
    spawnSync(process.execPath, [join(CHECKOUT, "bin/semlab-playground.js"), ...flags], { encoding: "utf8" });
  expect(start("--port", "eighty")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("0 to 65535"),
  });
  expect(start("--prot")).toMatchObject({ status: 2, stderr: expect.stringContaining("usage:") });
  expect(start("--port", new URL(site.url).port)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("in use"),
  });
});
