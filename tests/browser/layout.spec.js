// What stays in sight and in place, on a projector and on a phone.

import { button, expect, plainLink, program, region, result, tab, test, write } from "./support.js";
import { collisions } from "./views/fixture.js";

test.use({ viewport: { width: 1366, height: 768 } });

test("an enlarged view shows a step's diagram with the program and its Result", async ({ page }) => {
  await page.goto("#language=fun&example=which-k&view=steps&step=12");
  const drawing = page.getByRole("tabpanel").getByRole("figure").locator("svg");
  await expect(drawing).toBeVisible();
  await expect(drawing).not.toBeInViewport({ ratio: 1 });
  const enlarge = button(page, "Enlarge the view");
  await enlarge.click();
  for (const part of [drawing, program(page), result(page)]) await expect(part).toBeInViewport({ ratio: 1 });
  await expect(enlarge).toBeFocused();

  await page.getByRole("combobox", { name: "Language" }).selectOption("bc");
  await expect(result(page)).toContainText("18");
  await expect(enlarge).toHaveAttribute("aria-pressed", "true");
  await page.setViewportSize({ width: 360, height: 700 });
  await expect(enlarge).toBeHidden();
  await expect(result(page)).toContainText("18");
});

test("a fault that the checker and the run both find is told once", async ({ page }) => {
  await page.goto(plainLink("1"));
  await expect(result(page)).toHaveText("1");
  await write(page, "let count = proc(n) count(n) in count(1)");
  await expect(result(page)).toContainText("not visible inside its own");
  await expect(region(page, "Type")).toContainText("free");
  await expect(region(page, "Type")).not.toContainText("not visible inside its own");
  await write(page, "if true then 1 else missing");
  await expect(result(page)).toHaveText("1");
  await expect(region(page, "Type")).toContainText("Name error");
});

test("the type does not wait for a long run", async ({ page }) => {
  await page.goto(plainLink("1", { budget: "1000000000000" }));
  await expect(region(page, "Type")).toHaveText("int");
  await write(page, "{ while true 0 ; true }");
  await expect(region(page, "Type")).toHaveText("bool");
  await expect(result(page)).toHaveAttribute("aria-busy", "true");
});

test("an example's lesson leaves with its program, and the editor stays put", async ({ page }) => {
  await page.goto("");
  const title = page.getByRole("heading", { level: 2 });
  await program(page).press("ControlOrMeta+End");
  await program(page).pressSequentially(" --- mine");
  await expect(title).toHaveText("Which k?");
  const before = await program(page).boundingBox();
  await write(page, "let speed = 3 in speed * 2");
  await expect(title).toHaveText("A program in fun");
  expect((await program(page).boundingBox()).y).toBeGreaterThan(before.y - 1);
  await program(page).press("ControlOrMeta+z");
  await expect(title).toHaveText("Which k?");
  await write(page, "7");
  await page.reload();
  await expect(title).toHaveText("A program in fun");
});

test("Examples offers every language's gallery, and marks the open example", async ({ page }) => {
  await page.goto("");
  await button(page, "Examples").click();
  const dialog = page.getByRole("dialog");
  await expect(dialog.locator('[aria-current="true"]')).toHaveAccessibleName("Which k?");
  await dialog.getByRole("radio", { name: "bc" }).check();
  await button(dialog, "Reading input").click();
  await expect(page.getByRole("combobox", { name: "Language" })).toHaveValue("bc");
  await expect(result(page)).toContainText("5/2");
});

test("a grid of two cells needs no picking", async ({ page }) => {
  await page.goto("#language=bc&example=whose-rate");
  await button(page, "See where they part").click();
  await expect(tab(page, "Where they part")).toHaveAttribute("aria-selected", "true");
  await expect(page.getByRole("tabpanel")).toContainText(/static scoping finds.*dynamic scoping finds/);
});

test("the rest of a wrapped line hangs to the right of its start", async ({ page }) => {
  await page.setViewportSize({ width: 360, height: 700 });
  await page.goto(plainLink(`        ${"1 + ".repeat(15)}1`));
  await expect(result(page)).toHaveText("16");
  const [first, ...rest] = await page
    .locator(".token-number")
    .evaluateAll((numbers) => numbers.map((number) => number.getBoundingClientRect().toJSON()));
  expect(rest.at(-1).y).toBeGreaterThan(first.y);
  expect(Math.min(...rest.map(({ x }) => x))).toBeGreaterThan(first.x);
});

test("on a phone a diagram stays legible, and a long name breaks at its joint", async ({ page }) => {
  await page.setViewportSize({ width: 360, height: 700 });
  await page.goto("#language=oo&example=two-fields-one-name&view=steps&step=20");
  const drawing = page.getByRole("tabpanel").getByRole("figure").locator("svg");
  await expect(drawing.locator("text")).toContainText([/^account\.$/, /^balance$/]);
  expect(await drawing.evaluate((svg) => svg.getScreenCTM().a)).toBeGreaterThan(0.85);
});

test("the arrows of the gallery's net cross neither each other nor a name", async ({ page }) => {
  await page.goto("#language=plotkin&example=net");
  const drawing = page.getByRole("tabpanel").getByRole("figure").locator("svg");
  await expect(drawing).toBeVisible();
  expect(await collisions(drawing)).toEqual([]);
  const crossings = await drawing.locator(".sl-arrow > :first-child").evaluateAll((paths) => {
    const lines = paths.map((path) =>
      [0, path.getTotalLength()].map((along) => path.getPointAtLength(along)),
    );
    const side = ([a, b], c) => (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
    const parts = (line, [a, b]) => side(line, a) * side(line, b) < 0;
    return lines.filter((one) => lines.some((other) => parts(one, other) && parts(other, one))).length;
  });
  expect(crossings).toBe(0);
});

test("on a 4:3 projector, each language's toggles share one row", async ({ page }) => {
  await page.setViewportSize({ width: 1024, height: 768 });
  for (const example of ["fun&example=which-k", "oo&example=who-answers", "plotkin&example=four-ors"]) {
    await page.goto("about:blank");
    await page.goto(`#language=${example}`);
    await expect(tab(page, "Compare")).toBeVisible();
    const tops = await page.locator(".toggles > *").evaluateAll((all) => all.map((one) => one.offsetTop));
    expect(new Set(tops).size, example).toBe(1);
  }
});
