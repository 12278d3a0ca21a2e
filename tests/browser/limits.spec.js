import { readFileSync } from "node:fs";
import {
  button,
  ENDLESS,
  expect,
  expectProgram,
  plainLink,
  program,
  region,
  result,
  test,
  write,
} from "./support.js";

const FOR_EVER = "1000000000000";

test("an endless program ends in a limit error, and its inference in a type error", async ({ page }) => {
  await page.goto(plainLink(ENDLESS, { view: "types" }));
  await expect(result(page)).toContainText("Limit reached");
  await expect(region(page, "Type")).toContainText(/type error/i);
  await expect(button(result(page), "Run longer")).toBeVisible();
});

test("typing overtakes a run that would never end", async ({ page }) => {
  await page.goto(plainLink(ENDLESS, { budget: FOR_EVER }));
  await expect(region(page, "Type")).toContainText(/type error/i);
  await expect(result(page)).toHaveAttribute("aria-busy", "true");
  await write(page, "6 * 7");
  await expect(result(page)).toContainText("42");
  await expect(page.getByRole("tabpanel")).toContainText("42");
});

test("Run longer lets a long program finish", async ({ page }) => {
  await page.goto(plainLink("let i = 0 in { while i < 500 set i = i + 1 ; i + 1 }", { budget: 100 }));
  await button(result(page), "Run longer").click();
  await expect(result(page)).toContainText("501");
  await expect(result(page)).toContainText("Budget: 1,000");
});

test("a view can run longer too", async ({ page }) => {
  const source = "let i = 0 in { while i < 50 set i = i + 1 ; i + 1 }";
  await page.goto(plainLink(source, { budget: 10, step: "last" }));
  const view = page.getByRole("tabpanel");
  await button(view, "Run longer").click();
  await expect(view).not.toContainText("Limit reached");
  await button(view, "Last step").click();
  await expect(view).toContainText("The run gives 51");
});

test("recursion 1,000,000 deep", async ({ page }) => {
  await page.goto(
    plainLink("letrec f = proc(n) if n == 0 then 0 else 1 + f(n - 1) in f(1000000)", { view: "types" }),
  );
  await expect(result(page)).toHaveText("1000000");
});

test("a list of 100,000 items is built, printed and dropped", async ({ page }) => {
  const source =
    "letrec upto = proc(n, l) if n == 0 then l else upto(n - 1, cons(n, l)) in upto(100000, emptylist)";
  await page.goto(plainLink(source, { view: "types" }));
  await expect(result(page)).toContainText("[1, 2, 3,");
  await button(result(page), "Show more of 688,895 characters").click();
  await expect(result(page)).toContainText(" 15000,");
  await write(page, "1");
  await expect(result(page)).toHaveText("1");
});

const NESTINGS = {
  lets: (depth) => `${"let x = 7 in\n".repeat(depth)}x`,
  brackets: (depth) => `${"(\n".repeat(depth)}7${"\n)".repeat(depth)}`,
};

for (const [name, nested] of Object.entries(NESTINGS)) {
  test(`200 nested ${name} work in every view, and 100,000 meet a limit`, async ({ page }) => {
    await page.goto(plainLink(nested(200)));
    await expect(result(page)).toHaveText("7");
    for (const view of await page.getByRole("tab").all()) {
      await view.click();
      await expect(page.getByRole("tabpanel")).toHaveAttribute("aria-busy", "false");
      await expect(page.getByRole("tabpanel")).not.toContainText(/engine|error/);
    }
    await write(page, nested(100_000));
    await expect(result(page)).toContainText(/(nesting|source) limit/);
    await write(page, "8");
    await expect(result(page)).toHaveText("8");
  });
}

/** Runs in the worker ahead of its script: the engine traps or hangs on programs that ask for it. */
function faultyEngine() {
  let request = "";
  addEventListener("message", ({ data }) => {
    request = data.request ?? request;
  });
  const { Instance } = WebAssembly;
  WebAssembly.Instance = class {
    constructor(module, imports) {
      const { exports } = new Instance(module, imports);
      const advance = (...parameters) => {
        if (request.includes("--- trap")) throw new WebAssembly.RuntimeError("unreachable");
        if (request.includes("--- hang")) console.log("hanging");
        while (request.includes("--- hang"));
        return exports.task_advance(...parameters);
      };
      this.exports = { ...exports, task_advance: advance };
    }
  };
}

test.describe("a faulty engine", () => {
  test.beforeEach(async ({ context }) => {
    await context.route("**/worker-*.js", (route) => {
      const script = readFileSync(`dist${new URL(route.request().url()).pathname}`, "utf8");
      return route.fulfill({ contentType: "text/javascript", body: `(${faultyEngine})();${script}` });
    });
  });

  test("is replaced after a trap, and the text is kept, across a reload too", async ({ page }) => {
    await page.goto("");
    await write(page, "1 --- trap");
    await expect(result(page)).toContainText("was restarted");
    await page.reload();
    await expect(result(page)).toContainText("was restarted");
    await expectProgram(page, "1 --- trap");
    await write(page, "2");
    await expect(result(page)).toHaveText("2");
  });

  test("is replaced when it hangs on text that has since changed", async ({ page }) => {
    await Promise.all([
      page.waitForEvent("console", (line) => line.text() === "hanging"),
      page.goto(plainLink("1 --- hang")),
    ]);
    await write(page, "2");
    await expect(result(page)).toHaveText("2");
  });

  test("is stopped by the watchdog", async ({ page }) => {
    await page.clock.install();
    await page.goto(plainLink("1 --- hang"));
    await expect(async () => {
      await page.clock.runFor(30_000);
      expect(await result(page).textContent()).toContain("was stuck");
    }).toPass();
    await expectProgram(page, "1 --- hang");
  });
});

test("the editor works before the engine arrives, and a failed download can be retried", async ({ page }) => {
  await page.route("**/*.wasm", (route) => route.fulfill({ status: 503 }));
  await page.goto(plainLink("1 + 1"));
  await expect(result(page)).toContainText("status 503");
  await expect(program(page)).toHaveText("1 + 1");
  await page.unroute("**/*.wasm");
  await button(page, "Try again").click();
  await expect(result(page)).toHaveText("2");
});

test("the site works under a sub-path of a host that does not know WebAssembly's media type", async ({
  page,
}) => {
  await page.context().route("**/*", (route) => {
    const [, file] = new URL(route.request().url()).pathname.split("/deep/path/");
    if (file === undefined) return route.abort();
    const contentType = file.endsWith(".wasm") ? "application/octet-stream" : undefined;
    return route.fulfill({ path: `dist/${file || "index.html"}`, contentType });
  });
  await page.goto(`deep/path/${plainLink("2 + 3")}`);
  await expect(result(page)).toHaveText("5");
});
