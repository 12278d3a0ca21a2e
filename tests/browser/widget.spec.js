import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import {
  blockStorage,
  button,
  ENDLESS,
  expect,
  expectProgram,
  plainLink,
  program,
  radio,
  region,
  result,
  tab,
  test,
  WHICH_K,
  widget,
  write,
} from "./support.js";

const widgets = (page) => page.locator("semlab-playground");

test("attributes set the options and choose what appears", async ({ page, course }) => {
  await course(
    widget(
      WHICH_K,
      'language="fun" scoping="dynamic" toggles="scoping" views="steps" panels="type" step="2"',
    ),
  );
  await expect(result(page)).toHaveText("2");
  await expect(page.getByRole("radiogroup")).toHaveCount(1);
  await expect(page.getByRole("tab")).toHaveText(["Steps"]);
  await expect(page.getByRole("slider")).toHaveValue("2");
  await expect(region(page, "Units")).toHaveCount(0);
  await radio(page, "static").check();
  await expect(result(page)).toHaveText("1");
});

test("a read-only widget keeps its text", async ({ page, course }) => {
  await course(widget("1 + 1", "readonly"));
  await program(page).pressSequentially("9");
  await write(page, "5");
  await expect(result(page)).toHaveText("2");
  await expectProgram(page, "1 + 1");
});

test("the source comes from an indented block or from a file", async ({ page, course }) => {
  const body = `${widget("\n    let x = 1 in\n      x\n  ")}<semlab-playground src="sum.bc"></semlab-playground>`;
  await course(body, { files: { "/sum.bc": "print(1/2 + 1/3)\r\n" } });
  await expectProgram(widgets(page).first(), "let x = 1 in\n  x");
  await expect(result(widgets(page).last())).toContainText("5/6");
});

test("properties, attributes and events serve the page's scripts", async ({ page, course }) => {
  const script = `<script>
    seen = [];
    addEventListener("semlab-result", ({ detail }) => seen.push([detail.value ?? detail.error.kind, detail.options.scoping]));
    document.querySelector("semlab-playground").source = "3";
  </script>`;
  await course(widget("0") + script);
  const latest = () => page.evaluate(() => seen.at(-1));
  await expect.poll(latest).toEqual(["3", "static"]);
  await widgets(page).evaluate(
    (element, source) => Object.assign(element, { source, options: { scoping: "dynamic" } }),
    WHICH_K,
  );
  await expect.poll(latest).toEqual(["2", "dynamic"]);
  await write(page, "1 +");
  await expect.poll(latest).toEqual(["syntax", "dynamic"]);
  await widgets(page).evaluate((element) => element.setAttribute("passing", "name"));
  await expect(radio(page, "name")).toBeChecked();
  expect(await widgets(page).evaluate(({ source, options }) => [source, options.passing])).toEqual([
    "1 +",
    "name",
  ]);
});

test("edits outlast leaving, each in its own widget, until Reset", async ({ page, course }) => {
  await course(widget(WHICH_K).repeat(2));
  const [first, second] = [widgets(page).first(), widgets(page).last()];
  const [address, entries] = [page.url(), await page.evaluate(() => history.length)];
  await write(second, "5");
  await radio(first, "dynamic").check();
  expect([page.url(), await page.evaluate(() => history.length)]).toEqual([address, entries]);

  await page.goto(`${address}other`);
  await page.goto(address);
  await expect(result(first)).toHaveText("2");
  await expect(result(second)).toHaveText("5");
  await button(second, "Reset").click();
  await expectProgram(second, WHICH_K);
  await page.reload();
  await expect(result(second)).toHaveText("1");
});

test("Reset can be undone", async ({ page, course }) => {
  await course(widget("1"));
  await write(page, "2");
  await button(page, "Reset").click();
  await program(page).press("ControlOrMeta+z");
  await expect(result(page)).toHaveText("2");
});

test("a widget that is moved goes on working, even with storage blocked", async ({ page, course }) => {
  await blockStorage(page);
  await course(widget("1"));
  await write(page, "2 + 2");
  await widgets(page).evaluate((element) => document.body.append(element));
  await expect(result(page)).toHaveText("4");
});

test("Open in Semlab carries the text, the toggles and the step", async ({ page, course }) => {
  await course(widget("0"));
  await write(page, WHICH_K);
  await radio(page, "dynamic").check();
  await tab(page, "Steps").click();
  await button(page, "Step forward").click({ clickCount: 2 });
  const [opened] = await Promise.all([
    page.context().waitForEvent("page"),
    page.getByRole("link", { name: "Open in Semlab" }).click(),
  ]);
  await expectProgram(opened, WHICH_K);
  await expect(result(opened)).toHaveText("2");
  await expect(opened.getByRole("slider")).toHaveValue("2");
});

test("keys stay in their widget, and the host's keys stay out of it", async ({ page, course }) => {
  const shortcuts = `<script>
    pressed = [];
    for (const type of ["keydown", "keypress", "keyup"]) document.addEventListener(type, ({ key }) => pressed.push(key));
  </script>`;
  await course(widget("1 + 2", 'view="steps"').repeat(2) + shortcuts);
  const [first, second] = [widgets(page).first(), widgets(page).last()];
  await program(first).pressSequentially("8/");
  await button(second, "Step forward").press("ArrowRight");
  await expect(second.getByRole("slider")).toHaveValue("1");
  expect(await page.evaluate(() => pressed)).toEqual([]);

  await page.evaluate(() => document.activeElement.blur());
  await page.keyboard.press("ArrowRight");
  expect(await page.evaluate(() => pressed)).toContain("ArrowRight");
  await expect(first.getByRole("slider")).toHaveValue("0");
  await expect(second.getByRole("slider")).toHaveValue("1");
});

test("nothing heavy loads until a widget nears the viewport", async ({ page, course }) => {
  const bodies = [];
  page.on("response", (response) => /\.(js|wasm)$/.test(response.url()) && bodies.push(response.body()));
  await course(`<div style="height: 5000px"></div>${widget("1 + 1")}`);
  await page.evaluate(
    () => new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn))),
  );
  expect(gzipSync(Buffer.concat(await Promise.all(bodies))).length).toBeLessThan(10_000);
  await expect(widgets(page).locator("pre")).toBeVisible();
  await widgets(page).scrollIntoViewIfNeeded();
  await expect(result(page)).toHaveText("2");
});

test("thirty widgets share one download and two workers, and a runaway starves none", async ({
  page,
  course,
}) => {
  const [downloads, workers] = [[], []];
  page.on("request", (request) => request.url().endsWith(".wasm") && downloads.push(request));
  page.on("worker", (worker) => workers.push(worker));
  const others = Array.from({ length: 29 }, (_, index) =>
    index < 20
      ? widget(`${index} + 100`, 'views="compare"')
      : widget(`skip ; ${index} + 100`, 'views="compare" language="imp"'),
  );
  await course(widget(ENDLESS, 'budget="1000000000000" views="compare"') + others.join(""));
  await expect(region(widgets(page).first(), "Type")).toContainText(/type error/i);
  for (const index of others.keys()) {
    const other = widgets(page).nth(index + 1);
    await other.evaluate((element) => element.scrollIntoView());
    await expect(other.locator('[aria-label="Result"]')).toHaveText(`${index + 100}`);
    await expect(other.locator('[role="tabpanel"]')).toContainText(`${index + 100}`);
  }
  await expect(result(widgets(page).first())).toHaveAttribute("aria-busy", "true");
  expect([downloads.length, workers.length]).toEqual([1, 2]);
});

test("hostile CSS does not get in, but the theme does", async ({ page, course }) => {
  const css = `<style>
    html { font-size: 4px }
    main * { display: inline; font: italic 50px/4 cursive !important; color: red !important; letter-spacing: 9px !important;
      text-transform: uppercase !important; white-space: nowrap !important }
    button, input, div, p { display: none !important }
    semlab-playground { --semlab-accent: rgb(0, 100, 0) }
  </style>`;
  await course(widget("let x = 1 in x") + css);
  await expect(result(page)).toHaveText("1");
  await expect(radio(page, "dynamic")).toBeVisible();
  const expected = {
    "font-size": "15px",
    "font-style": "normal",
    "letter-spacing": "normal",
    "text-transform": "none",
  };
  for (const [property, value] of Object.entries(expected))
    await expect(result(page)).toHaveCSS(property, value);
  await expect(page.locator(".token-keyword").first()).toHaveCSS("color", "rgb(0, 100, 0)");
  await expect(page.locator(".widget")).toHaveCSS("background-color", "rgb(250, 248, 244)");
  await page.emulateMedia({ colorScheme: "dark" });
  await expect(page.locator(".widget")).toHaveCSS("background-color", "rgb(22, 24, 28)");
});

test("the policy in the instructor's guide is enough", async ({ page, course, baseURL }) => {
  const guide = readFileSync(new URL("../../docs/instructors.md", import.meta.url), "utf8");
  const [, documented] = guide.match(/^Content-Security-Policy: ([^`]*)/m);
  const policy = documented.replaceAll("https://example.edu", new URL(baseURL).origin).replaceAll("\n", " ");
  const violations = [];
  page.on("console", (line) => /Content.Security.Policy/i.test(line.text()) && violations.push(line.text()));
  await course(widget(`if true then ${WHICH_K} else missing`), {
    headers: { "Content-Security-Policy": policy },
  });
  await expect(result(page)).toHaveText("1");
  for (const view of await page.getByRole("tab").all()) {
    await view.click();
    await expect(page.getByRole("tabpanel")).toHaveAttribute("aria-busy", "false");
  }
  await expect(page.locator(".cm-editor")).toHaveCSS("display", "flex");
  expect(violations).toEqual([]);
});

test("a policy that forbids workers is named as a cause", async ({ page, course }) => {
  await course(widget("1 + 1"), { headers: { "Content-Security-Policy": "worker-src 'none'" } });
  await expect(result(page)).toContainText("security policy");
  await expectProgram(page, "1 + 1");
});

const MISTAKES = {
  'language="lisp"': "no language lisp",
  'scoping="lexical"': "choose static or dynamic",
  'scopng="dynamic"': "no attribute scopng",
  'views="stpes"': "no view stpes",
  'toggles="colour"': "no toggle colour",
  'budget="lots"': "whole number",
  'src="gone.fun"': "status 404",
};

test("a wrong attribute shows its cause, and the source", async ({ page, course }) => {
  await course(
    Object.keys(MISTAKES)
      .map((attribute) => widget("1 < 2", attribute))
      .join(""),
  );
  await expect(page.getByRole("alert")).toContainText(Object.values(MISTAKES));
  for (const source of await page.locator("pre").all()) await expect(source).toBeVisible();
  await widgets(page)
    .first()
    .evaluate((element) => element.setAttribute("language", "fun"));
  await expect(result(page)).toHaveText("true");
});

for (const [part, pattern] of [
  ["engine", "**/*.wasm"],
  ["code", "**/mount-*.js"],
]) {
  test(`a widget whose ${part} fails to load says so, and shows the source`, async ({ page, course }) => {
    await page.route(pattern, (route) => route.abort());
    await course('<semlab-playground src="a.fun"></semlab-playground>', { files: { "/a.fun": "40 + 2" } });
    await expect(page.getByText(`${part} could not be loaded`)).toBeVisible();
    await expect(page.getByText("40 + 2")).toBeVisible();
  });
}

test("fenced code blocks are upgraded by a call or by the script's address", async ({
  page,
  course,
  baseURL,
}) => {
  const blocks = `
    <pre><code class="language-fun" data-scoping="dynamic">${WHICH_K}\n</code></pre>
    <div class="language-fun highlighter-rouge"><div><pre><code><span>1 &lt; 2</span></code></pre></div></div>
    <pre><code class="language-python">print(1)</code></pre>`;
  const call = `<script type="module">import { upgrade } from "${baseURL}semlab-widget.js"; upgrade(); upgrade();</script>`;
  for (const [body, script] of [
    [blocks + call, ""],
    [blocks, "semlab-widget.js?upgrade"],
  ]) {
    await course(body, { script });
    await expect(result(page)).toHaveText(["2", "true"]);
    await expect(page.getByText("print(1)")).toBeVisible();
  }
});

test("both snippets of Embed give what its preview shows", async ({ page, course }) => {
  const source = `--- </pre> &amp; "<b>"\n${WHICH_K}`;
  await page.goto(plainLink(source, { scoping: "dynamic", step: 2 }));
  await expect(page.getByRole("slider")).toHaveValue("2");
  await button(page, "Embed").click();
  const dialog = page.getByRole("dialog");
  await dialog.getByRole("checkbox", { name: "Parameter passing" }).uncheck();
  const expectShown = async (scope) => {
    await expect(result(scope)).toHaveText("2");
    await expectProgram(scope, source);
    await expect(scope.getByRole("radiogroup")).toHaveCount(1);
    await expect(scope.getByRole("slider")).toHaveValue("2");
  };
  await widgets(dialog).scrollIntoViewIfNeeded();
  await expectShown(dialog);
  const snippet = (name) => dialog.getByRole("textbox", { name }).inputValue();
  const [script, iframe] = [await snippet("Script form"), await snippet("Iframe form")];

  await course(script, { script: "" });
  await expectShown(page);
  for (const frame of [iframe, iframe.replace("<iframe", '<iframe sandbox="allow-scripts"')]) {
    await course(frame, { script: "" });
    await expectShown(page.frameLocator("iframe"));
  }
});

test("an iframe with a damaged link says so", async ({ page }) => {
  await page.goto("embed.html#v1-AAAA");
  await expect(page.getByRole("alert")).toContainText("damaged");
});
