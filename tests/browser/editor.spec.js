import { expect, expectProgram, plainLink, program, result, test, WHICH_K, write } from "./support.js";

test("tokens are coloured, and bindings show their types", async ({ page }) => {
  await page.goto(plainLink("let id = proc(x) x in id(1) --- note"));
  await expect(page.locator(".token-keyword")).toHaveText(["let", "proc", "in"]);
  await expect(page.locator(".token-comment")).toHaveText("--- note");
  await expect(page.locator(".hint").first()).toHaveAttribute("data-hint", /\('a\) -> 'a/);
});

for (const [name, before] of [
  ["wide characters", "--- é 𠤪 🙂\n"],
  ["CRLF and a byte-order mark", "\ufeff--- a\r\n--- b\r\n"],
]) {
  test(`an underline is exact after ${name}`, async ({ page }) => {
    await page.goto(plainLink(`${before}let total = 1 in totl + 1`));
    await expect(page.locator(".cm-lintRange-error")).toHaveText("totl");
    await expect(result(page)).toContainText("total");
  });
}

test("text pasted from slides runs", async ({ page }) => {
  await page.goto("");
  await write(page, "let\u00a0’x = 5 in\r\n’x − 7");
  await expect(result(page)).toHaveText("-2");
});

test("half a surrogate pair is only a character", async ({ page }) => {
  await page.goto(plainLink("7 --- "));
  await program(page).press("End");
  await program(page).evaluate(() =>
    document.execCommand("insertText", false, `${String.fromCharCode(0xd800)}\n+ 1`),
  );
  await expect(result(page)).toHaveText("8");
});

test("names in scope and keywords are completed", async ({ page }) => {
  await page.goto(plainLink("let length = 3 in 1 + "));
  await program(page).press("End");
  await program(page).pressSequentially("le");
  await expect(page.getByRole("listbox").getByRole("option")).toContainText(["length", "let"]);
  await page.getByRole("option", { name: "length" }).click();
  await expect(result(page)).toHaveText("4");
});

test("pointing at a name shows its type and declaration", async ({ page }) => {
  await page.goto(plainLink("let flag = true in\nnot flag"));
  await expect(result(page)).toHaveText("false");
  await page.locator(".cm-line").last().getByText("flag").hover();
  await expect(page.locator(".hover")).toContainText("bool");
  await expect(page.locator(".pointed")).toHaveText("flag");
  await expect(page.locator(".cm-line").first().locator(".pointed")).toHaveCount(1);
});

test("F2 describes the phrase at the cursor", async ({ page }) => {
  await page.goto(plainLink("true"));
  await expect(result(page)).toHaveText("true");
  await program(page).press("F2");
  await expect(page.locator(".hover")).toContainText("bool");
});

test("the caret stays put while the engine's marks arrive between keys", async ({ page }) => {
  await page.goto(plainLink(""));
  for (const character of WHICH_K) {
    await program(page).pressSequentially(character);
    await expect(result(page)).toHaveAttribute("aria-busy", "false");
  }
  await expectProgram(page, WHICH_K);
});

test("lines are indented as they are typed, and brackets are matched", async ({ page }) => {
  await page.goto(plainLink(""));
  await program(page).pressSequentially("let f =\nproc(n) {\nn\n}\nin f(1)");
  await expectProgram(page, "let f =\n  proc(n) {\n    n\n  }\nin f(1)");
  await expect(page.locator(".cm-matchingBracket")).toHaveText(["(", ")"]);
});

test("an error's place leads to the editor", async ({ page }) => {
  await page.goto(plainLink("1 +\n  missing"));
  await result(page).getByRole("button", { name: "line 2, column 3" }).click();
  await expect(program(page)).toBeFocused();
  expect(await page.evaluate(() => String(getSelection()))).toBe("missing");
});
