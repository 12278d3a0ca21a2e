import { readFileSync } from "node:fs";
import {
  blockStorage,
  button,
  expect,
  expectProgram,
  plainLink,
  program,
  radio,
  result,
  share,
  tab,
  test,
  write,
} from "./support.js";

const RELEASED = JSON.parse(readFileSync(new URL("../fixtures/drafts.json", import.meta.url), "utf8"));
const DRAFT = "40 + 2";

async function startDraft(page, text = DRAFT) {
  await page.goto("");
  await write(page, text);
  await expectProgram(page, text);
}

async function openExample(page) {
  await button(page, "Examples").click();
  await page.getByRole("dialog").getByRole("listitem").nth(1).getByRole("button").click();
}

for (const { name, coursePage, stored, source, checked, answer, view, shows } of RELEASED) {
  test(`a released draft opens: ${name}`, async ({ page, course }) => {
    await page.addInitScript((areas) => {
      for (const [area, entries] of Object.entries(areas)) Object.assign(window[area], entries);
    }, stored);
    await (coursePage ? course(coursePage) : page.goto(""));
    await expectProgram(page, source);
    for (const value of checked) await expect(radio(page, value)).toBeChecked();
    await expect(result(page)).toContainText(answer);
    if (view) await expect(tab(page, view)).toHaveAttribute("aria-selected", "true");
    if (shows) await expect(page.getByText(shows)).toBeVisible();
  });
}

for (const text of [DRAFT, ""]) {
  test(`the draft "${text}" survives a reload, with its toggles`, async ({ page }) => {
    await startDraft(page, text);
    await radio(page, "dynamic").check();
    await page.reload();
    await expect(radio(page, "dynamic")).toBeChecked();
    await expectProgram(page, text);
  });
}

const DETOURS = {
  "a link": (page) => page.goto(plainLink("7")),
  "a link in a fresh load": async (page) => {
    await page.goto("lesson.html");
    await page.goto(plainLink("7"));
  },
  "an example": openExample,
  "another language": (page) => page.getByRole("combobox", { name: "Language" }).selectOption("bc"),
};

for (const [name, leave] of Object.entries(DETOURS)) {
  test(`opening and editing ${name} keeps the draft`, async ({ page }) => {
    await startDraft(page);
    await leave(page);
    await expect(button(page, "Back to your draft")).toBeVisible();
    await write(page, "8");
    await button(page, "Back to your draft").click();
    await expectProgram(page, DRAFT);
    await button(page, "Drafts").click();
    await expect(page.getByRole("dialog").locator("code")).toHaveText(["8", DRAFT]);
  });
}

test("the way back to a draft outlasts a reload", async ({ page }) => {
  await startDraft(page);
  await openExample(page);
  await page.reload();
  await button(page, "Back to your draft").click();
  await expectProgram(page, DRAFT);
});

test("an edit made after Share survives a reload", async ({ page }) => {
  await startDraft(page);
  await share(page);
  await write(page, "5");
  await page.reload();
  await expectProgram(page, "5");
});

test("two tabs keep a draft each", async ({ page, context }) => {
  await startDraft(page);
  const second = await context.newPage();
  await second.goto("");
  await expectProgram(second, DRAFT);
  await write(second, "2");
  await write(page, "1");
  await Promise.all([page.reload(), second.reload()]);
  await expectProgram(page, "1");
  await expectProgram(second, "2");
  await button(page, "Drafts").click();
  await expect(page.getByRole("dialog").locator("code")).toHaveText(["1", "2"]);
});

test("a new tab never writes over the draft that it starts from", async ({ page, context }) => {
  await startDraft(page);
  const second = await context.newPage();
  await startDraft(second, "2");
  await page.close();
  await button(second, "Drafts").click();
  await expect(second.getByRole("dialog").locator("code")).toHaveText(["2", DRAFT]);
});

test("a deleted draft is gone, unless it is restored at once", async ({ page }) => {
  await startDraft(page);
  await openExample(page);
  await button(page, "Drafts").click();
  await button(page, "Delete").click();
  await button(page, "Restore").click();
  await page.reload();
  await button(page, "Drafts").click();
  await button(page, "Delete").click();
  await page.reload();
  await button(page, "Drafts").click();
  await expect(page.getByRole("dialog")).toContainText("no drafts");
});

test("damaged storage is passed over", async ({ page }) => {
  await page.addInitScript(() => {
    sessionStorage.setItem("semlab.v1.open", "{");
    localStorage.setItem("semlab.v1.draft.a", '{"setup":{"language":"cobol","source":""}}');
    localStorage.setItem("semlab.v1.draft.b", "null");
  });
  await page.goto("");
  await expect(result(page)).toHaveText("[11, 1]");
});

test("with storage blocked the page works, warns, and keeps drafts while it lives", async ({ page }) => {
  await blockStorage(page);
  await startDraft(page);
  await expect(result(page)).toHaveText("42");
  await expect(page.getByRole("main")).toContainText("storage is blocked");
  await openExample(page);
  await button(page, "Back to your draft").click();
  await expect(program(page)).toHaveText(DRAFT);
});
