import {
  button,
  expect,
  expectProgram,
  openAfresh,
  plainLink,
  program,
  radio,
  region,
  result,
  share,
  tab,
  test,
  WHICH_K,
  write,
} from "./support.js";

test("type, flip, share, reopen", async ({ page, browser }) => {
  await page.goto("");
  await write(page, "");
  await program(page).pressSequentially(WHICH_K);
  await expect(result(page)).toHaveText("1");
  await expect(region(page, "Type")).toHaveText("int");

  await page.getByRole("radiogroup", { name: "Scoping" }).getByRole("radio", { name: "dynamic" }).check();
  await page
    .getByRole("radiogroup", { name: "Parameter passing" })
    .getByRole("radio", { name: "need" })
    .check();
  await expect(result(page)).toHaveText("2");
  await expect(region(page, "Type")).toContainText("static");

  const reopened = await openAfresh(browser, await share(page));
  await expectProgram(reopened, WHICH_K);
  await expect(radio(reopened, "need")).toBeChecked();
  await expect(result(reopened)).toHaveText("2");
});

test("the first program answers to both toggles, and asks no other host", async ({ page, baseURL }) => {
  const addresses = [];
  page.on("request", (request) => addresses.push(request.url()));
  await page.goto("");
  for (const [value, answer] of [
    ["static", "[11, 1]"],
    ["dynamic", "[101, 1]"],
    ["reference", "[101, 101]"],
  ]) {
    await radio(page, value).check();
    await expect(result(page)).toHaveText(answer);
  }
  expect(addresses.filter((address) => !address.startsWith(baseURL))).toEqual([]);
});

test("a cell of the grid selects its toggles", async ({ page }) => {
  await page.goto(plainLink(WHICH_K));
  await page
    .getByRole("tabpanel")
    .getByRole("button", { name: /dynamic.*need|need.*dynamic/ })
    .click();
  await expect(radio(page, "dynamic")).toBeChecked();
  await expect(radio(page, "need")).toBeChecked();
  await expect(result(page)).toHaveText("2");
});

test("units follow the text and their option", async ({ page }) => {
  await page.goto(plainLink("6 : meter / 2 : second"));
  await expect(region(page, "Units")).toContainText("meter second^-1");
  await write(page, "1 : kilometer + 500 : meter");
  await expect(result(page)).toContainText("Unit error");
  await radio(page, "convert").check();
  await expect(result(page)).toHaveText("1500 meter");
});

test("half-typed text keeps the last answers, dimmed and in place", async ({ page }) => {
  await page.goto(plainLink("1 + 2"));
  await expect(result(page)).toHaveText("3");
  const before = await tab(page, "Compare").boundingBox();
  await program(page).press("End");
  await program(page).press("*");
  await expect(result(page)).toContainText("Syntax error");
  await expect(result(page).locator('[data-stale="true"]')).toHaveText("3");
  await expect(region(page, "Type").locator(".kept")).toHaveCSS("filter", "grayscale(1)");
  await expect(page.getByRole("tabpanel")).toContainText("3");
  expect((await tab(page, "Compare").boundingBox()).y).toBeCloseTo(before.y, 0);
});

test("an edit that calls for another job ends with that job's answer", async ({ page }) => {
  await page.goto(plainLink("x = 6 ; x * 7", { language: "imp" }));
  await expect(result(page)).toContainText("42");
  await write(page, "{x > 0} x = x + 1 {x > 1}");
  await expect(result(page)).toContainText(/^valid/i);
  await write(page, "x = 2 ; x * 4");
  await expect(result(page)).toContainText("8");
  await expect(result(page)).not.toContainText(/valid|error/i);
});

test("a type error does not stop the run", async ({ page }) => {
  await page.goto(plainLink("if true then 1 else false"));
  await expect(result(page)).toHaveText("1");
  await expect(region(page, "Type")).toContainText("bool");
});

test("integers stay exact", async ({ page }) => {
  await page.goto(
    plainLink("letrec f = proc(n) if n == 0 then 1 else n * f(n - 1) in list(9007199254740993, f(25))"),
  );
  await expect(result(page)).toHaveText("[9007199254740993, 15511210043330985984000000]");
});

test("input, output and their link", async ({ page, browser }) => {
  await page.goto(plainLink("print(read() * 2)", { language: "bc" }));
  await expect(result(page)).toContainText("Runtime error");
  await page.getByRole("textbox", { name: "Input" }).fill("21");
  await expect(result(page).getByRole("figure", { name: "Output" })).toContainText("42");
  await expect(result(await openAfresh(browser, await share(page)))).toContainText("42");
});

test("every language opens on an example that runs", async ({ page }) => {
  await page.goto("");
  const languages = page.getByRole("combobox", { name: "Language" });
  await expect(languages).toHaveValue("fun");
  for (const language of await languages.getByRole("option").allTextContents()) {
    await languages.selectOption(language);
    await expect(result(page)).toHaveAttribute("aria-busy", "false");
    await expect(result(page), language).not.toContainText(
      /Request error|Syntax error|Nothing to run|engine/,
    );
  }
});

test("an example opens with its lesson", async ({ page }) => {
  await page.goto("");
  await button(page, "Examples").click();
  const card = page.getByRole("dialog").getByRole("listitem").nth(19).getByRole("button");
  const [title, lesson] = [await card.getAttribute("aria-label"), await card.locator("> span").textContent()];
  await card.click();
  await expect(page.getByRole("heading", { name: title.replaceAll("`", "") })).toBeVisible();
  await expect(page.getByRole("main")).toContainText(lesson);
});

test("a view is hidden while it has nothing to say", async ({ page }) => {
  await page.goto(plainLink("1"));
  await expect(tab(page, "Steps")).toBeVisible();
  await expect(tab(page, "Schedules")).toHaveCount(0);
  await write(page, "{ spawn 1 ; 2 }");
  await expect(tab(page, "Schedules")).toBeVisible();
});

test("a program that a view offers opens beside the draft", async ({ page }) => {
  await page.goto(plainLink("", { view: "cps" }));
  await write(page, "let f = proc(x) x in f(4)");
  await page.getByRole("tabpanel").getByRole("button", { name: /open/i }).click();
  await expect(program(page)).toContainText("'k0");
  await button(page, "Back to your draft").click();
  await expectProgram(page, "let f = proc(x) x in f(4)");
});

test("text that looks like HTML stays text", async ({ page }) => {
  const markup = '<img src=x onerror="document.title=1">';
  const source = `--- ${markup}\nlist(1 < 2, proc(b) b)`;
  await page.goto(plainLink("1", { scoping: markup }));
  await expect(page.getByRole("alert")).toContainText(markup);
  await write(page, source);
  await expect(result(page)).toHaveText("[true, <proc>]");
  for (const view of await page.getByRole("tab").all()) {
    await view.click();
    await expect(page.getByRole("tabpanel")).toHaveAttribute("aria-busy", "false");
    await expect(page.locator("img, proc")).toHaveCount(0);
  }
  await button(page, "Drafts").click();
  await expect(page.getByRole("dialog")).toContainText(markup);
  await button(page, "Close").click();
  await button(page, "Embed").click();
  await expectProgram(page.getByRole("dialog"), source);
  await expect(page.locator("img, proc")).toHaveCount(0);
  await expect(page).toHaveTitle("Semlab");
});
