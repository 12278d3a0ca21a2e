// The service worker, on a copy of the site under a sub-path.

import { cpSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test as base, expect } from "@playwright/test";
import { CHECKOUT, run, SCOPING_PROGRAM, scratchFolder, serve } from "../package/support.js";

const test = base.extend({
  site: async ({ page: _ }, use) => {
    const scratch = scratchFolder();
    const folder = join(scratch.path, "course notes/semlab");
    cpSync(join(CHECKOUT, "dist"), folder, { recursive: true });
    const server = await serve(scratch.path);
    await use({ folder, url: `${server.url}course%20notes/semlab/`, unplug: server.close });
    server.close();
    scratch.remove();
  },
});

const result = (page) => page.getByRole("region", { name: "Result" });
const savedReleases = (page) => page.evaluate(() => caches.keys());

async function visit(page, site) {
  await page.goto(`${site.url}#language=fun&code=${encodeURIComponent(`40 + (${SCOPING_PROGRAM})`)}`);
  await expect(result(page)).toContainText("41");
  await page.waitForFunction(() => navigator.serviceWorker.controller?.state === "activated");
}

/** Gives every asset a new name and the page a mark, as a new build would. */
function release({ folder }) {
  const assets = readdirSync(join(folder, "assets"));
  for (const path of readdirSync(folder, { recursive: true }).filter((path) =>
    /\.(html|js|css)$/.test(path),
  )) {
    const text = readFileSync(join(folder, path), "utf8").replace("<html", "<html data-second");
    writeFileSync(
      join(folder, path),
      assets.reduce((text, name) => text.replaceAll(name, `2-${name}`), text),
    );
  }
  for (const name of assets) renameSync(join(folder, "assets", name), join(folder, "assets", `2-${name}`));
  run(CHECKOUT, process.execPath, ["web/tools/write-service-worker.js", folder]);
}

/** Has the browser fetch the newest worker, and gives the state that it ends in. */
function update(page) {
  return page.evaluate(async () => {
    const { installing } = await (await navigator.serviceWorker.ready).update();
    while (!["activated", "redundant"].includes(installing.state))
      await new Promise((resolve) => installing.addEventListener("statechange", resolve));
    return installing.state;
  });
}

async function expectDiagram(page) {
  await page.getByRole("tab", { name: "Steps" }).click();
  await page.getByRole("button", { name: "Step forward" }).click();
  await expect(page.getByRole("figure").locator("svg").first()).toBeVisible();
}

test("after one visit, views and languages that were never opened work offline", async ({ page, site }) => {
  await visit(page, site);
  site.unplug();
  await page.reload();
  await expect(result(page)).toContainText("41");
  await expectDiagram(page);
  await page.goto(
    `${site.url}index.html?from=slides#language=bc&code=${encodeURIComponent("print(6 * 700)")}`,
  );
  await expect(page.getByText("4200").first()).toBeVisible();
});

test("a new release shows at the next load and replaces the saved one", async ({ page, site }) => {
  await visit(page, site);
  const [old] = await savedReleases(page);
  release(site);
  await page.reload();
  await expect(page.locator("html[data-second]")).toBeAttached();
  await expect.poll(() => savedReleases(page)).toEqual([expect.not.stringContaining(old)]);
  await page.waitForFunction(() => navigator.serviceWorker.controller.state === "activated");

  site.unplug();
  await page.reload();
  await expect(page.locator("html[data-second]")).toBeAttached();
  await expect(result(page)).toContainText("41");
});

test("a tab that is open on the old release keeps working", async ({ page, site }) => {
  await visit(page, site);
  release(site);
  expect(await update(page)).toBe("activated");
  await expectDiagram(page);
});

test("a release that is only half uploaded leaves the saved one whole", async ({ page, site }) => {
  await visit(page, site);
  const before = await savedReleases(page);
  release(site);
  rmSync(join(site.folder, "assets", readdirSync(join(site.folder, "assets"))[0]));
  expect(await update(page)).toBe("redundant");
  expect(await savedReleases(page)).toEqual(before);
  site.unplug();
  await page.reload();
  await expect(result(page)).toContainText("41");
});
