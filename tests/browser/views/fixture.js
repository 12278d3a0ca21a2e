// Builds and serves the stage, on which a test plays the engine.

import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { AxeBuilder } from "@axe-core/playwright";
import { test as base, expect } from "@playwright/test";
import { build } from "vite";
import { scratchFolder, serve } from "../../package/support.js";

export const test = base.extend({
  stageUrl: [
    async ({ browserName: _ }, use) => {
      const scratch = scratchFolder();
      await build({
        configFile: false,
        root: fileURLToPath(new URL(".", import.meta.url)),
        logLevel: "error",
        build: { outDir: scratch.path, target: "chrome123" },
      });
      const server = await serve(scratch.path);
      await use(server.url);
      server.close();
      scratch.remove();
    },
    { scope: "worker" },
  ],

  stage: async ({ page, stageUrl }, use) => {
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on(
      "console",
      (message) => /Content.Security.Policy/.test(message.text()) && faults.push(message.text()),
    );
    await page.goto(stageUrl);
    await use({
      async show(blocks, { pending = false } = {}) {
        await page.evaluate(([blocks, pending]) => window.show(blocks, pending), [blocks, pending]);
        await drawn(page);
      },
      actions: () => page.evaluate(() => window.actions),
      states: () => page.evaluate(() => window.actions.map((action) => action.state)),
    });
    expect(faults).toEqual([]);
  },
});

/** Waits until every figure is laid out. */
export async function drawn(page) {
  await expect(
    page.locator(".sl-view [aria-busy], .sl-figure:has-text('Save as SVG'):not(:has(svg))"),
  ).toHaveCount(0);
}

export async function axeFindings(page) {
  const levels = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"];
  const { violations } = await new AxeBuilder({ page }).include(".sl-view").withTags(levels).analyze();
  return violations.map(({ id, nodes }) => [id, nodes.map(({ html }) => html)]);
}

export async function saved(page, button) {
  const [download] = await Promise.all([page.waitForEvent("download"), button.click()]);
  return { name: download.suggestedFilename(), text: readFileSync(await download.path(), "utf8") };
}

export async function copied(page, button) {
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await button.click();
  await expect(page.getByText("Copied.")).toBeVisible();
  return page.evaluate(() => navigator.clipboard.readText());
}

export async function textForm(figure) {
  const opener = figure.getByRole("button", { name: "Show as text" });
  if ((await opener.count()) > 0) await opener.click();
  return figure.locator("pre").textContent();
}

/** The texts in a drawing that another text or an arrow runs through, or that its edge cuts off. */
export function collisions(drawing, { arrows = true } = {}) {
  return drawing.evaluate((svg, arrows) => {
    const frame = svg.getBoundingClientRect();
    const texts = [...svg.querySelectorAll("text")].map((text) => {
      // A glyph does not fill its line's whole height.
      const { left, right, top, bottom, height } = text.getBoundingClientRect();
      return { words: text.textContent, left, right, top: top + height / 4, bottom: bottom - height / 4 };
    });
    const points = [...(arrows ? svg.querySelectorAll(".sl-arrow > :first-child") : [])].flatMap((path) =>
      Array.from({ length: path.getTotalLength() }, (_, along) => {
        const { x, y } = path.getPointAtLength(along).matrixTransform(path.getScreenCTM());
        return { left: x, right: x, top: y, bottom: y };
      }),
    );
    const meets = (a, b) =>
      a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    const cut = (a) =>
      a.left < frame.left || a.right > frame.right || a.top < frame.top || a.bottom > frame.bottom;
    const others = [...texts, ...points];
    return texts
      .filter((text) => cut(text) || others.some((other) => meets(text, other)))
      .map(({ words }) => words);
  }, arrows);
}
