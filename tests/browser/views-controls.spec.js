// The controls of views, with the test deciding when the engine answers.

import { expect } from "@playwright/test";
import { axeFindings, test } from "./views/fixture.js";
import { everything, grid, HOSTILE, piece, stepper } from "./views/samples.js";

const button = (page, name) => page.getByRole("button", { name, exact: true });

test("clicks and keys add up before the engine has answered", async ({ page, stage }) => {
  await stage.show([stepper(3)]);
  await button(page, "Step forward").click({ clickCount: 3 });
  await stage.show([stepper(4)], { pending: true });
  await page.keyboard.press("ArrowRight");
  await button(page, "Step back").click();
  expect((await stage.states()).map(({ step }) => step)).toEqual(["4", "5", "6", "7", "6"]);
  await expect(page.getByRole("slider", { name: "Step" })).toHaveValue("6");
});

test("what follows a move waits for the step that the engine finds", async ({ page, stage }) => {
  await stage.show([stepper(3)]);
  for (const name of ["Step over", "Step forward", "Run to cursor"]) await button(page, name).click();
  await stage.show([stepper(20)]);
  expect(await stage.states()).toEqual([
    { step: "3", move: "over" },
    { step: "21" },
    { step: "21", move: "cursor:7" },
  ]);
});

test("play takes a step after each answer and stops at the end", async ({ page, stage }) => {
  await stage.show([stepper(48)]);
  await button(page, "Play").click();
  await stage.show([stepper(49)]);
  await expect.poll(stage.states).toEqual([{ step: "49" }, { step: "50" }]);
  await stage.show([stepper(50)]);
  await expect(button(page, "Play")).toBeVisible();
});

test("pitfall 18: keys step only while the stepper has focus, which it keeps", async ({ page, stage }) => {
  await stage.show([stepper(3)]);
  await page.keyboard.press("End");
  expect(await stage.actions()).toEqual([]);
  await button(page, "Step forward").press("End");
  await stage.show([{ kind: "paragraph", tone: "good", text: [piece("The run ends.")] }, stepper(50)]);
  await expect(button(page, "Step forward")).toBeDisabled();
  await expect(button(page, "Step forward")).toBeFocused();
  await page.keyboard.press("ArrowLeft");
  expect(await stage.states()).toEqual([{ step: "50" }, { step: "49" }]);
});

test("a late answer does not undo typing in a field", async ({ page, stage }) => {
  const field = (value) => ({ kind: "field", key: "ask", label: "Value", value });
  await stage.show([field("")]);
  await page.getByRole("textbox").pressSequentially("12");
  await stage.show([field("1")], { pending: true });
  await page.keyboard.type("3");
  expect((await stage.states()).at(-1)).toEqual({ ask: "123" });
});

for (const width of [900, 360])
  test(`at ${width} px, a cell stands under its headings, selects, and pairs with another`, async ({
    page,
    stage,
  }) => {
    await page.setViewportSize({ width, height: 700 });
    await stage.show([grid]);
    const cell = page.getByRole("button", { name: /^dynamic, name: 1 \(group A\)/ });
    const headings = await cell.evaluate((element) => {
      const { cellIndex, parentElement: row } = element.closest("td");
      return [row.cells[0], element.closest("table").rows[0].cells[cellIndex]].map(
        (title) => title.textContent,
      );
    });
    expect(headings).toEqual(width > 360 ? ["dynamic", "name"] : ["name", "dynamic"]);
    await cell.click();
    await page.getByRole("button", { name: "Pick two cells" }).click();
    await page.getByRole("button", { name: /^static, need:/ }).click();
    await cell.click();
    expect(await stage.actions()).toEqual([
      { state: {}, options: { scoping: "dynamic", passing: "name" } },
      { view: "parting", state: { left: "static,need", right: "dynamic,name" }, options: {} },
    ]);
  });

test("pointing marks the source and lights everything with that span", async ({ page, stage }) => {
  await stage.show(everything);
  await page.getByText("twin").hover();
  expect(await page.evaluate(() => window.pointed)).toEqual({ start: 1, end: 4 });
  await expect(page.locator("[data-lit]")).toHaveText([/twin/, /row good/, /E2/]);
  await page.getByText("row plain").hover();
  await expect(page.locator("[data-lit]")).toHaveCount(0);
  expect(await page.evaluate(() => window.pointed)).toBeUndefined();
});

for (const colorScheme of ["light", "dark"])
  test(`every block fits 360 px, stays text and passes axe in the ${colorScheme} theme`, async ({
    page,
    stage,
  }) => {
    await page.setViewportSize({ width: 360, height: 700 });
    await page.emulateMedia({ colorScheme });
    await stage.show(everything);
    await page.getByText("twin").hover();
    await expect(page.locator("pre")).toContainText(HOSTILE);
    await expect(page.locator("img")).toHaveCount(0);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    expect(await axeFindings(page)).toEqual([]);
  });

test("a grid too large for its answers shows letters and a key", async ({ page, stage }) => {
  await page.setViewportSize({ width: 360, height: 700 });
  await stage.show([{ ...grid, rows: grid.columns }]);
  await expect(page.getByRole("button", { name: /^static, name: 121 / })).toHaveText("");
  await expect(page.locator("dl > div").nth(2)).toHaveText("C121");
  expect(await axeFindings(page)).toEqual([]);
});
