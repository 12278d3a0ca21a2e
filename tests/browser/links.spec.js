import { readFileSync } from "node:fs";
import { constants, deflateRawSync, deflateSync } from "node:zlib";
import { build } from "vite";
import config from "../../vite.config.js";
import {
  button,
  expect,
  expectProgram,
  openAfresh,
  plainLink,
  radio,
  result,
  share,
  tab,
  test,
  WHICH_K,
  write,
} from "./support.js";

const RELEASED = JSON.parse(readFileSync(new URL("../fixtures/links.json", import.meta.url), "utf8"));
/** Set SEMLAB_FUZZ_ROUNDS for a longer search. Each round tries a thousand links. */
const FUZZ_ROUNDS = Number(process.env.SEMLAB_FUZZ_ROUNDS ?? 2);

const packed = (bytes) => `#v1-${bytes.toString("base64url")}`;
const slider = (page) => page.getByRole("slider", { name: "Step" });

for (const { name, link, source, checked, answer, view, step } of RELEASED) {
  test(`a released link opens: ${name}`, async ({ page }) => {
    await page.goto(link);
    await expectProgram(page, source);
    for (const value of checked) await expect(radio(page, value)).toBeChecked();
    await expect(result(page)).toContainText(answer);
    await expect(tab(page, view)).toHaveAttribute("aria-selected", "true");
    if (step) await expect(slider(page)).toHaveValue(step);
  });
}

test("a link reopens the view at its step", async ({ page, browser }) => {
  await page.goto(plainLink(WHICH_K));
  await tab(page, "Steps").click();
  await button(page, "Step forward").click({ clickCount: 3 });
  await expect(slider(page)).toHaveValue("3");
  await expect(page.getByRole("tabpanel")).toHaveAttribute("aria-busy", "false");
  const reopened = await openAfresh(browser, await share(page));
  await expect(slider(reopened)).toHaveValue("3");
  await expect(reopened.locator(".marked")).toHaveText(await page.locator(".marked").allTextContents());
});

test("the empty program is a program", async ({ page, browser }) => {
  await page.goto(plainLink(""));
  await expect(result(page)).toContainText("Syntax error");
  const reopened = await openAfresh(browser, await share(page));
  await expect(result(reopened)).toContainText("Syntax error");
  await expectProgram(reopened, "");
});

test("the reader's own toggles do not leak into a link", async ({ page }) => {
  await page.goto(plainLink(WHICH_K));
  for (const link of [await share(page), plainLink(WHICH_K)]) {
    await write(page, "0");
    await radio(page, "dynamic").check();
    await page.goto("lesson.html");
    await page.goto(link);
    await expect(radio(page, "static")).toBeChecked();
    await expect(result(page)).toHaveText("1");
  }
});

test("a link passes through Markdown", async ({ page, browser }) => {
  await page.goto(plainLink("(proc(x) x + 1) (2)"));
  const markdown = `See [this](${await share(page)}) (and more).`;
  const [, target] = markdown.match(/\]\(([^\s()]*)\)/);
  expect(new URL(target).hash).toMatch(/^#[\w-]+$/);
  await expect(result(await openAfresh(browser, target))).toHaveText("3");
});

test("a damaged link says what is wrong, and leaves the draft", async ({ page }) => {
  await page.goto("");
  await write(page, "40 + 2");
  const whole = RELEASED.find(({ link }) => link.startsWith("#v1-")).link;
  const complaints = [
    [whole.slice(0, -6), "damaged"],
    ["#v2-AAAA", "newer Semlab"],
    ["#nonsense", "damaged"],
    [packed(deflateSync("[1]")), "does not hold a program"],
    ["#language=cobol&code=1", "no language cobol; choose fun"],
    ["#scoping=lexical&code=1", "choose static or dynamic"],
    ["#scopng=dynamic&code=1", "no option scopng"],
    ["#code=1%2", "broken % escape"],
    ["#code=1&code=2", "twice"],
    ["#code=1&step=soon", "whole number"],
    ["#code=1&view=nope", "no view nope"],
    ["#example=nope", "no example nope"],
  ];
  for (const [link, complaint] of complaints) {
    await page.goto(link);
    await expect(page.getByRole("alert")).toContainText(complaint);
    await expectProgram(page, "40 + 2");
  }
});

test("a link that unpacks to a gigabyte is refused, and the page goes on", async ({ page }) => {
  const megabyte = deflateRawSync(Buffer.alloc(2 ** 20), { finishFlush: constants.Z_FULL_FLUSH });
  const adler = Buffer.alloc(4);
  adler.writeUInt32BE((2 ** 30 % 65521) * 2 ** 16 + 1);
  const parts = [Buffer.of(0x78, 0x9c), ...Array(1024).fill(megabyte), deflateRawSync(""), adler];
  await page.goto(packed(Buffer.concat(parts)));
  await expect(page.getByRole("alert")).toContainText("link limit");
  await write(page, "1 + 1");
  await expect(result(page)).toHaveText("2");
});

test.describe("properties", () => {
  test.beforeEach(async ({ page }) => {
    const lib = { entry: "tests/browser/link-properties.js", name: "properties", formats: ["iife"] };
    const [bundle] = await build({
      configFile: false,
      logLevel: "error",
      plugins: config.plugins,
      build: { lib, write: false },
    });
    await page.addScriptTag({ content: bundle.output[0].code });
  });

  test("both forms round-trip", async ({ page }) => {
    expect(await page.evaluate(() => properties.roundTrip(1, 400))).toBeNull();
  });

  test("a mutated link is refused in words or opens soundly", async ({ page }) => {
    test.setTimeout(0);
    for (let round = 1; round <= FUZZ_ROUNDS; round++) {
      const { opened, refused, faults } = await page.evaluate((seed) => properties.fuzz(seed, 1000), round);
      expect(faults, `seed ${round}`).toEqual([]);
      expect(Math.min(opened, refused)).toBeGreaterThan(50);
    }
  });
});
