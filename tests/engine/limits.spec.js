// Huge and deep programs in every language, job and view, on the WebAssembly build, where a stack
// overflow would kill the instance.

import { readFileSync } from "node:fs";
import { expect, test } from "@playwright/test";
import { Engine, initSync } from "../../web/generated/all/engine.js";

const generated = (name) => readFileSync(new URL(`../../web/generated/${name}`, import.meta.url));
const { languages } = JSON.parse(generated("catalog.json"));
initSync({ module: generated("all/engine_bg.wasm") });
const engine = new Engine();

function ask(request) {
  const task = engine.start(JSON.stringify(request));
  const response = task.advance(Number.POSITIVE_INFINITY);
  task.free();
  return response;
}

const SQUARING = "let x = 2 in while true { set x = x * x }";
const lets = (depth) => `${"let x = 1 in ".repeat(depth)}x`;

/** `program` makes a program that gives the value of an expression. */
const SAMPLES = {
  fun: { program: (expression) => expression, scopes: lets, squaring: SQUARING },
  oo: { program: (expression) => `main { self ; ${expression} }`, scopes: lets, squaring: SQUARING },
  imp: {
    program: (expression) => `x = ${expression} ; x`,
    scopes: (depth) => `${"if true then {".repeat(depth)} x = 1 ${"} else skip".repeat(depth)} ; x`,
    squaring: "x = 2 ; while true x = x * x ; x",
  },
  bc: {
    program: (expression) => `print(${expression})`,
    scopes: (depth) => `${"{ var x ; ".repeat(depth)} print(x + 1) ${"}".repeat(depth)}`,
    squaring: "var x ; x = 2 ; while (1) x *= x",
  },
  plotkin: { program: (expression) => expression, scopes: lets, squaring: "x := 2; while tt do x := x * x" },
  prev23: {
    program: (expression) => `fun main(): int = ${expression};`,
    scopes: (depth) => `fun main(): int = ${"let var x: int; in ".repeat(depth)} x + 1;`,
  },
};

const brackets = (depth) => `${"(".repeat(depth)}1${")".repeat(depth)}`;
const sum = (terms) => `1${"+1".repeat(terms - 1)}`;
const result = (response) => response.value ?? response.stdout?.trim() ?? response.error;

function everyRequest(language, source) {
  const base = { language: language.id, source };
  return [
    ...language.jobs.map((job) => ({ ...base, job: job.id })),
    ...language.views.map((view) => ({ ...base, job: "view", view: view.id, state: { step: "last" } })),
    { ...base, job: "analyze" },
    { ...base, job: "inspect", offset: source.length >> 1 },
  ];
}

for (const language of languages) {
  const { program, scopes, squaring } = SAMPLES[language.id];
  const run = (source) => ask({ language: language.id, job: "run", source });

  test(`${language.id}: past the nesting limit every job says so, and the next request works`, () => {
    test.slow();
    for (const job of language.jobs) {
      const { error } = ask({ language: language.id, job: job.id, source: program(brackets(21_000)) });
      expect(error, job.id).toMatchObject({ kind: "limit", code: "nesting" });
    }
    expect(run(program(brackets(200_000))).error.code).toBe("nesting");
    expect(run(program(sum(200_000))).error.code).toBe("nesting");
    expect(run(" ".repeat(1_000_001)).error.code).toBe("source");
    expect(result(run(program("6 * 7")))).toBe("42");
  });

  test(`${language.id}: deep programs within the limit work in every job and view`, () => {
    test.slow();
    const programs = [
      [scopes(5_000), "1"],
      [program(sum(15_000)), "15000"],
    ];
    for (const [source, value] of programs) {
      expect(result(run(source))).toBe(value);
      for (const request of everyRequest(language, source)) {
        expect(ask(request).error?.code, request.view ?? request.job).not.toBe("nesting");
      }
    }
  });

  if (squaring) {
    test(`${language.id}: repeated squaring meets the number limit`, () => {
      for (const job of ["run", "trace"]) {
        expect(ask({ language: language.id, job, source: squaring }).error.code).toBe("number");
      }
    });
  }
}
