import AxeBuilder from "@axe-core/playwright";
import {
  button,
  expect,
  expectProgram,
  plainLink,
  program,
  radio,
  result,
  tab,
  test,
  WHICH_K,
  widget,
  write,
} from "./support.js";

const WCAG = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"];

/** No finding of axe, and nothing wider than the window. */
async function expectAccessible(page) {
  await expect(page.locator('[aria-busy="true"]')).toHaveCount(0);
  const { violations } = await new AxeBuilder({ page }).withTags(WCAG).setLegacyMode().analyze();
  expect(
    violations.flatMap(({ id, nodes }) =>
      nodes.map(({ html, failureSummary }) => [id, html, failureSummary]),
    ),
  ).toEqual([]);
  const tooWide = await page
    .locator("html, dialog, .widget")
    .evaluateAll((boxes) => boxes.filter((box) => box.scrollWidth > box.clientWidth).length);
  expect(tooWide).toBe(0);
}

for (const [colorScheme, width] of [
  ["light", 1280],
  ["dark", 360],
]) {
  test.describe(`${colorScheme}, ${width} px`, () => {
    test.use({ colorScheme, viewport: { width, height: 740 } });

    test("the page, with an answer, with errors and with each dialog", async ({ page }) => {
      await page.goto("#damaged");
      await expect(result(page)).toHaveText("[11, 1]");
      await expectAccessible(page);
      await write(page, "let d = 1 : meter in --- a clash\nd + 2 : second");
      await expect(result(page)).toContainText("Unit error");
      await expectAccessible(page);
      await write(page, "let d = 1");
      await expect(page.locator(".kept").last()).toHaveCSS("filter", "grayscale(1)");
      await expectAccessible(page);
      for (const name of ["Examples", "Drafts", "Help", "Embed"]) {
        await button(page, name).click();
        await expect(page.getByRole("dialog").locator("li, dl, .widget").first()).toBeAttached();
        await expectAccessible(page);
        await page.keyboard.press("Escape");
        await expect(button(page, name)).toBeFocused();
      }
    });

    test("widgets: stepping, with input, and misconfigured", async ({ page, course }) => {
      await page.setViewportSize({ width, height: 2500 });
      await course(
        widget(WHICH_K, 'step="8"') +
          widget("print(read())", 'language="bc" stdin="4"') +
          widget("1", 'view="x"'),
      );
      await expect(result(page)).toContainText(["1", "4"]);
      await expectAccessible(page);
    });

    test("the lesson", async ({ page }) => {
      await page.setViewportSize({ width, height: 20_000 });
      await page.goto("lesson.html");
      await expect(page.locator(".widget")).toHaveCount(await page.locator("semlab-playground").count());
      const exercise = page.locator("#capture");
      await exercise.getByRole("textbox", { name: "Your prediction" }).fill("9");
      await button(exercise, "Check").click();
      await expect(result(exercise)).toHaveText("30");
      await expectAccessible(page);
    });
  });
}

async function tabTo(page, target) {
  for (let presses = 0; presses < 40; presses++) {
    await page.keyboard.press("Tab");
    if (await target.evaluate((element) => element.matches(":focus"))) return;
  }
  throw new Error(`Tab never reaches ${target}.`);
}

for (const place of ["page", "widget"]) {
  test(`the ${place} works by keyboard alone`, async ({ page, course }) => {
    await (place === "page" ? page.goto(plainLink("0")) : course(widget("0")));
    await expect(result(page)).toHaveText("0");
    await expect(result(page)).toHaveAttribute("aria-live", "polite");
    await tabTo(page, radio(page, "static"));
    await page.keyboard.press("ArrowRight");

    await tabTo(page, program(page));
    await page.keyboard.press("ControlOrMeta+a");
    await page.keyboard.type(WHICH_K);
    await expect(result(page)).toHaveText("2");
    await page.keyboard.press("Tab");
    await expectProgram(page, `  ${WHICH_K}`);
    await page.keyboard.press("Escape");
    await page.keyboard.press("Tab");
    await expect(program(page)).not.toBeFocused();

    await tabTo(page, tab(page, "Compare"));
    await page.keyboard.press("ArrowRight");
    await expect(button(page, "Step forward")).toBeVisible();
    await tabTo(page, button(page, "Step forward"));
    await page.keyboard.press("Enter");
    await expect(page.getByRole("slider")).toHaveValue("1");
  });
}

test("Tab passes through an editor that has not been typed in", async ({ page, course }) => {
  await course(widget("1"));
  await expect(result(page)).toHaveText("1");
  await tabTo(page, button(page, "Reset"));
  await expectProgram(page, "1");
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true });

  test("a finger edits and flips", async ({ page }) => {
    await page.goto(plainLink(WHICH_K));
    await program(page).tap();
    await page.keyboard.press("ControlOrMeta+End");
    await page.keyboard.insertText(" + 10");
    await radio(page, "dynamic").tap();
    await expect(result(page)).toHaveText("12");
    await expect(result(page)).toBeInViewport();
  });
});
