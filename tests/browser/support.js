// What the specs share: finding things by their accessible names, and a course site on another origin.

import { createServer } from "node:http";
import { test as base, expect } from "@playwright/test";

export { expect };

export const ENDLESS = "(proc(x) x(x)) (proc(x) x(x))";
/** Gives 1 under static scoping and 2 under dynamic. */
export const WHICH_K = "let k = 1 in let f = proc(a) k in let k = 2 in f(0)";

export const test = base.extend({
  serviceWorkers: "block",

  page: async ({ page }, use) => {
    const uncaught = [];
    page.on("pageerror", (error) => uncaught.push(error.message));
    await use(page);
    expect(uncaught).toEqual([]);
  },

  /** `await course(html)` opens a page, on a port of its own, that loads the widget from the site. */
  course: async ({ page, baseURL }, use) => {
    let site = {};
    const server = createServer((request, response) => {
      const body = site.files[request.url];
      response.writeHead(body === undefined ? 404 : 200, {
        "Content-Type": "text/html; charset=utf-8",
        ...site.headers,
      });
      response.end(body);
    });
    await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
    await use(async (body, { script = "semlab-widget.js", files, headers } = {}) => {
      const tag = script ? `<script type="module" src="${baseURL}${script}"></script>` : "";
      const html = `<!doctype html><html lang="en"><title>Course</title>${tag}<main>${body}</main></html>`;
      site = { headers, files: { "/": html, "/other": "<title>Elsewhere</title>", ...files } };
      await page.goto(`http://127.0.0.1:${server.address().port}/`);
    });
    server.closeAllConnections();
    server.close();
  },
});

export const program = (scope) => scope.getByRole("textbox", { name: "Program" });
export const region = (scope, name) => scope.getByRole("region", { name, exact: true });
export const result = (scope) => region(scope, "Result");
export const radio = (scope, name) => scope.getByRole("radio", { name, exact: true });
export const button = (scope, name) => scope.getByRole("button", { name, exact: true });
export const tab = (scope, name) => scope.getByRole("tab", { name, exact: true });

export function plainLink(code, rest = {}) {
  const pairs = Object.entries({ language: "fun", ...rest, code });
  return `#${pairs.map(([name, value]) => `${name}=${encodeURIComponent(value)}`).join("&")}`;
}

export function widget(source, attributes = "") {
  const text = source.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  return `<semlab-playground ${attributes}><pre>${text}</pre></semlab-playground>`;
}

/** Replaces the program, as pasting over it does. */
export async function write(scope, text) {
  const editor = program(scope);
  await editor.press("ControlOrMeta+a");
  if (text === "") return editor.press("Delete");
  await editor.evaluate((element, pasted) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", pasted);
    element.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  }, text);
}

export async function expectProgram(scope, text) {
  await expect
    .poll(async () => (await program(scope).locator(".cm-line").allTextContents()).join("\n"))
    .toBe(text);
}

export async function share(page) {
  await button(page, "Share").click();
  await expect(page).toHaveURL(/#v1-/);
  return page.url();
}

/** The same browser with nothing stored, as the person who receives a link has. */
export async function openAfresh(browser, url) {
  const page = await (await browser.newContext({ serviceWorkers: "block" })).newPage();
  await page.goto(url);
  return page;
}

export function blockStorage(page) {
  return page.addInitScript(() => {
    const get = () => {
      throw new DOMException("Storage is blocked.", "SecurityError");
    };
    for (const area of ["localStorage", "sessionStorage", "indexedDB"])
      Object.defineProperty(window, area, { get });
  });
}
