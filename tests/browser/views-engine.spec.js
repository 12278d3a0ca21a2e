// The views in the playground, with the real engine behind them.

import { readFileSync } from "node:fs";
import { expect, test } from "@playwright/test";
import { SCOPING_PROGRAM } from "../package/support.js";
import { axeFindings, collisions, copied, drawn, saved, textForm } from "./views/fixture.js";

test.use({ serviceWorkers: "block" });

const { languages } = JSON.parse(readFileSync(new URL("../../web/generated/catalog.json", import.meta.url)));
const FACTORIAL = "letrec f = proc(n) if n < 1 then 1 else n * f(n - 1) in f(3) + 100";

const panel = (page) => page.getByRole("tabpanel");
const button = (page, name) => panel(page).getByRole("button", { name });
const slider = (page) => panel(page).getByRole("slider", { name: "Step" });

async function settled(page) {
  await expect(page.locator('[role="tabpanel"][aria-busy="false"] .sl-view')).toBeVisible();
  await drawn(page);
}

async function open(page, settings) {
  const pairs = Object.entries({ language: "fun", view: "steps", ...settings });
  await page.goto("about:blank");
  await page.goto(`/#${pairs.map(([name, value]) => `${name}=${encodeURIComponent(value)}`).join("&")}`);
  await settled(page);
}

async function press(page, name, clickCount = 1) {
  await button(page, name).first().click({ clickCount });
  await settled(page);
}

/** All that a step shows: its words, and its drawing down to the coordinates. */
async function scene(page) {
  await page.mouse.move(0, 0);
  return [await panel(page).innerText(), await panel(page).locator("figure svg").first().innerHTML()];
}

/** The text form of the diagram at each step of a short run. */
async function everyDiagram(page) {
  const texts = [];
  do {
    await press(page, "Step forward");
    texts.push(await textForm(panel(page).getByRole("figure").first()));
  } while (await button(page, "Step forward").isEnabled());
  return texts;
}

test("pitfall 27: a step looks the same reached forwards, backwards, by the slider and from a link", async ({
  page,
}) => {
  await open(page, { code: FACTORIAL });
  await press(page, "Step forward", 20);
  await expect(slider(page)).toHaveValue("20");
  const forwards = await scene(page);

  await press(page, "Step forward", 9);
  expect(await scene(page)).not.toEqual(forwards);
  await press(page, "Step back", 9);
  expect(await scene(page)).toEqual(forwards);

  await press(page, "Last step");
  await slider(page).fill("20");
  await settled(page);
  expect(await scene(page)).toEqual(forwards);

  await page.getByRole("button", { name: "Share" }).click();
  await expect(page).not.toHaveURL(/code=/);
  const other = await (await page.context().browser().newContext()).newPage();
  await other.goto(page.url());
  await settled(other);
  expect(await scene(other)).toEqual(forwards);
  await other.context().close();
});

test("over leaves a call behind, and the cursor is a place to run to", async ({ page }) => {
  await open(page, { code: FACTORIAL });
  await page.getByRole("textbox", { name: "Program" }).press("ControlOrMeta+End");
  await press(page, "Run to cursor");
  const atCursor = Number(await slider(page).inputValue());
  await expect(panel(page)).toContainText("6 + □");

  await press(page, "First step");
  let presses = 0;
  for (; await button(page, "Step over").isEnabled(); presses++) await press(page, "Step over");
  expect(presses).toBeLessThan(atCursor / 2);
  await expect(panel(page)).toContainText("The run gives 106");
});

test("pitfall 26: the last step gives the Result under every toggle", async ({ page }) => {
  const code =
    "let k0 = 1, v1 = 10 in let f = proc(x1) { set x1 = x1 + k0 ; x1 + v1 } in let k0 = 100 in f(v1) + v1";
  await open(page, { code });
  const answers = new Set();
  for (const scoping of ["static", "dynamic"])
    for (const passing of ["value", "reference", "name", "need", "value-result"]) {
      for (const name of [scoping, passing]) await page.getByRole("radio", { name, exact: true }).check();
      await settled(page);
      await slider(page).press("End");
      await settled(page);
      const [, answer] = (await panel(page).innerText()).match(/The run gives (\d+)/);
      await expect(page.getByRole("region", { name: "Result" })).toContainText(answer);
      answers.add(answer);
    }
  expect(answers.size).toBeGreaterThan(3);
});

test("pitfall 28: a cycle, an alias and an empty environment are drawn as they are", async ({ page }) => {
  await open(page, { code: "letrec f = proc(n) n in f(1)" });
  expect(await everyDiagram(page)).toContainEqual(
    expect.stringMatching(
      /env 1 .*\n +f → cell 1[\s\S]*cell 1.*\n.*→ closure 1[\s\S]*closure 1.*\n.*\n.*→ env 1/,
    ),
  );
  await open(page, { code: "let x = 1 in (proc(y) y)(x)", passing: "reference" });
  expect(await everyDiagram(page)).toContainEqual(expect.stringMatching(/x → cell 1[\s\S]*y → cell 1/));
  await open(page, { code: "let f = proc(a) a in f" });
  expect(await everyDiagram(page)).toContainEqual(expect.stringMatching(/closure 1.*\n.*\n.*empty/));
});

for (const [ending, settings] of [
  ["Runtime error", { code: "let x = 1 in x / 0" }],
  ["Limit reached", { code: "(proc(x) x(x)) (proc(x) x(x))", budget: 20 }],
])
  test(`pitfall 29: the steps before "${ending}" are kept, and the last is marked`, async ({ page }) => {
    await open(page, settings);
    await press(page, "Last step");
    await expect(panel(page)).toContainText(ending);
    await expect(panel(page).getByRole("img", { name: "Failure" }).first()).toBeVisible();
    await press(page, "Step back", 2);
    await expect(panel(page)).not.toContainText(ending);
    expect(await textForm(panel(page).getByRole("figure").first())).toContain("x → cell");
  });

test("a cell selects its toggles, and two cells open where their runs part", async ({ page }) => {
  await open(page, { code: SCOPING_PROGRAM.replaceAll(" in ", " in\n"), view: "compare" });
  await press(page, /^dynamic, need: 2 /);
  await expect(page.getByRole("radio", { name: "need" })).toBeChecked();
  for (const name of ["Pick two cells", /^static, value: 1 /, /^dynamic, value: 2 /]) await press(page, name);
  await expect(panel(page).locator("p").first()).toContainText(
    /static scoping.*line 1.*dynamic scoping.*line 3/i,
  );

  const steps = () => slider(page).evaluateAll((sliders) => sliders.map((input) => input.valueAsNumber));
  const [left, right] = await steps();
  await press(page, "Step back");
  expect(await steps()).toEqual([left - 1, right]);
});

test("a derivation opens and closes, and the exports hold what is open", async ({ page }) => {
  await open(page, { code: FACTORIAL, view: "derivation" });
  const rules = panel(page).locator("[data-rule]");
  const atFirst = await rules.count();
  await panel(page).getByRole("button", { name: "Premises of", expanded: false }).first().click();
  await settled(page);
  const opened = await rules.count();
  expect(opened).toBeGreaterThan(atFirst);
  const latex = await copied(page, button(page, "Copy as LaTeX"));
  expect(latex.match(/\\inferrule/g)).toHaveLength(opened);
  expect(latex).not.toContain("[U+");
  expect((await saved(page, button(page, "Save as SVG"))).text).toContain("106");
  await press(page, "Premises of");
  await expect(rules).toHaveCount(1);
});

for (const { id, examples } of languages)
  for (const [colorScheme, width] of [
    ["light", 1280],
    ["dark", 360],
  ])
    test(`${id}: each view fits ${width} px and passes axe in the ${colorScheme} theme`, async ({ page }) => {
      await page.setViewportSize({ width, height: 800 });
      await page.emulateMedia({ colorScheme });
      await page.goto(`/#language=${id}&example=${examples[0].id}`);
      await settled(page);
      for (const tab of await page.getByRole("tab").all()) {
        await tab.click();
        await settled(page);
        if ((await slider(page).count()) > 0) await slider(page).first().press("PageDown");
        await settled(page);
        const view = await tab.innerText();
        expect(await page.evaluate(() => document.documentElement.scrollWidth), view).toBe(width);
        for (const drawing of await panel(page).locator("figure svg:not(:has(.sl-node))").all())
          expect(await collisions(drawing), view).toEqual([]);
        expect(await axeFindings(page), view).toEqual([]);
      }
    });
