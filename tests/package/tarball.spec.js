// The packed package, installed outside the checkout, where there is no Rust.

import { spawn } from "node:child_process";
import { existsSync, mkdirSync, renameSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, test } from "@playwright/test";
import { build } from "vite";
import {
  announcedAddress,
  CHECKOUT,
  run,
  runScript,
  SCOPING_PROGRAM,
  scratchFolder,
  serve,
  userEnvironment,
} from "./support.js";

test.describe.configure({ mode: "default" });

const REQUEST = {
  language: "fun",
  job: "run",
  source: SCOPING_PROGRAM,
  options: { scoping: "dynamic" },
  id: 7,
};
const ENDLESS = { language: "fun", job: "run", source: "letrec f = proc(n) f(n) in f(0)" };

let scratch;
let project;
let env;
const script = (body) => runScript(project, `const REQUEST = ${JSON.stringify(REQUEST)};\n${body}`, env);

test.beforeAll(() => {
  scratch = scratchFolder();
  project = join(scratch.path, "project");
  const tools = join(scratch.path, "tools");
  for (const folder of [project, tools]) mkdirSync(folder);
  for (const tool of ["node", "npm", "npx", "sh"]) {
    const places = process.env.PATH.split(delimiter).map((folder) => join(folder, tool));
    symlinkSync(places.find(existsSync), join(tools, tool));
  }
  env = { ...userEnvironment, PATH: tools };
  const packed = run(CHECKOUT, "npm", ["pack", "--ignore-scripts", "--pack-destination", scratch.path]);
  writeFileSync(join(project, "package.json"), '{"type": "module", "private": true}');
  run(project, "npm", ["install", "--offline", "--no-audit", join(scratch.path, packed.trim())], env);
});
test.afterAll(() => scratch.remove());

test("evaluates in Node", () => {
  expect(script("console.log(JSON.stringify(await evaluate(REQUEST)))")).toMatchObject({ value: "2", id: 7 });
});

test("answers many requests at once, each with its own exact number", () => {
  const values = script(`
    const requests = Array.from({ length: 200 }, (_, n) => ({ ...REQUEST, source: "9007199254740993 + " + n }));
    console.log(JSON.stringify((await Promise.all(requests.map(evaluate))).map((answer) => answer.value)));`);
  expect(values).toEqual(Array.from({ length: 200 }, (_, n) => String(9007199254740993n + BigInt(n))));
});

test("refuses what is not JSON, and goes on", () => {
  const { refused, next } = script(`
    const cyclic = { ...REQUEST };
    cyclic.options = cyclic;
    let deep = {}, doubled = {};
    for (let n = 0; n < 200000; n++) deep = { deep };
    for (let n = 0; n < 200; n++) doubled = [doubled, doubled];
    const options = [deep, doubled, { budget: 1n }, { budget: NaN }, { scoping() {} }, new Map([["scoping", "dynamic"]])];
    const requests = [cyclic, ...options.map((options) => ({ ...REQUEST, options })), undefined, "1 + 1", () => 1];
    console.log(JSON.stringify({ refused: await Promise.all(requests.map(evaluate)), next: await evaluate(REQUEST) }));`);
  expect(refused.map((answer) => answer.error?.kind)).toEqual(Array(10).fill("request"));
  expect(refused[0]).toMatchObject({ id: 7, error: { message: expect.stringContaining("circular") } });
  expect(next.value).toBe("2");
});

test("lets timers and other requests go on during a run that does not end", () => {
  const value = script(`
    evaluate({ ...${JSON.stringify(ENDLESS)}, options: { budget: 1e15 } }).then(() => process.exit(1));
    await evaluate(REQUEST);
    await new Promise((resolve) => setTimeout(resolve));
    process.stdout.write(JSON.stringify((await evaluate(REQUEST)).value), () => process.exit(0));`);
  expect(value).toBe("2");
});

test("a trap fails one request, and the others get a new instance", () => {
  const { answers, instances } = script(`
    let instances = 0;
    const { instantiate } = WebAssembly;
    WebAssembly.instantiate = (module, imports) => {
      // Node has modules of its own.
      if ("./engine_bg.js" in imports) instances++;
      return instantiate(module, imports);
    };
    // The engine reads this clock, so throwing here unwinds its frames as a stack overflow does.
    const now = performance.now.bind(performance);
    performance.now = () => {
      if (instances === 1 && new Error().stack.includes("wasm-function")) throw new RangeError("no stack left");
      return now();
    };
    const answers = await Promise.all([evaluate(REQUEST), evaluate(REQUEST)]);
    console.log(JSON.stringify({ answers, instances }));`);
  expect(answers).toMatchObject([{ id: 7, error: { kind: "limit", code: "crash" } }, { value: "2" }]);
  expect(instances).toBe(2);
});

test("says so when the engine is missing", () => {
  const engine = join(project, "node_modules/semlab/lib/engine.wasm");
  renameSync(engine, `${engine}.away`);
  try {
    const message = script(
      "console.log(JSON.stringify(await evaluate(REQUEST).catch((error) => error.message)))",
    );
    expect(message).toMatch(/cannot load its engine from .*engine\.wasm/);
  } finally {
    renameSync(`${engine}.away`, engine);
  }
});

test("ships types", () => {
  writeFileSync(
    join(project, "typed.ts"),
    `import { type Answer, evaluate } from "semlab";
     const answer: Answer = await evaluate({ language: "fun", job: "run", source: "1" });
     export const line: number | undefined = answer.error?.line;
     // @ts-expect-error: a request needs its source
     evaluate({ language: "fun", job: "run" });`,
  );
  const compiler = join(CHECKOUT, "node_modules/typescript/bin/tsc");
  const flags = ["--noEmit", "--strict", "--module", "nodenext", "--target", "es2022"];
  expect(run(project, process.execPath, [compiler, ...flags, "typed.ts"])).toBe("");
});

for (const bundled of [false, true])
  test(`evaluates in a browser, ${bundled ? "under a bundler" : "unbundled"}`, async ({ page }) => {
    const entry = bundled ? "semlab" : "./node_modules/semlab/lib/index.js";
    writeFileSync(
      join(project, "index.html"),
      `<script type="module">import { evaluate } from "${entry}";
       evaluate(${JSON.stringify(REQUEST)}).then(({ value }) => { document.title = "value " + value; });</script>`,
    );
    if (bundled) await build({ configFile: false, root: project, logLevel: "error" });
    const site = await serve(bundled ? join(project, "dist") : project);
    try {
      await page.goto(site.url);
      await expect(page).toHaveTitle("value 2");
    } finally {
      site.close();
    }
  });

test("npx semlab-playground serves the playground", async ({ page }) => {
  const server = spawn("npx", ["--offline", "semlab-playground", "--port", "0"], {
    cwd: project,
    env,
    detached: true,
  });
  try {
    await page.goto(`${await announcedAddress(server)}#language=fun&code=${encodeURIComponent("6 * 7")}`);
    await expect(page.getByRole("region", { name: "Result" })).toContainText("42");
  } finally {
    // The group that was started above: npx and the server under it.
    process.kill(-server.pid);
  }
});
