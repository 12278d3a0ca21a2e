import { matches } from "../../web/exercise/matching.js";
import { button, expect, program, radio, region, result, test, WHICH_K, widget } from "./support.js";

const RECORDER = `<script>
  events = [];
  for (const type of ["semlab-attempt", "semlab-result"]) addEventListener(type, ({ detail }) => events.push({ event: type, ...detail }));
</script>`;

const verdict = (scope) => scope.locator(".exercise").getByRole("status");

async function predict(scope, prediction) {
  const box = scope.getByRole("textbox", { name: "Your prediction" });
  await box.fill(prediction);
  await box.press("Enter");
}

test("every answer is hidden until the prediction is committed", async ({ page, course }) => {
  await course(widget(WHICH_K, 'predict views="compare"') + RECORDER);
  await expect(page.locator(".token-keyword").first()).toBeVisible();
  await expect(page.locator(".hint, .marked, section, [role=tab], a")).toHaveCount(0);
  await expect(radio(page, "dynamic")).toBeDisabled();
  await expect(program(page)).toHaveAttribute("aria-readonly", "true");
  await predict(page, " ");
  await expect(verdict(page)).toContainText("Write a prediction first");
  expect(await page.evaluate(() => events)).toEqual([]);

  await predict(page, "1");
  await expect(verdict(page)).toContainText("Correct");
  await expect(verdict(page)).toBeFocused();
  await expect(result(page)).toHaveText("1");
  await expect(region(page, "Type")).toHaveText("int");
  await expect(page.locator(".hint").first()).toBeVisible();
  expect(await page.evaluate(() => events)).toMatchObject([
    { event: "semlab-attempt", prediction: "1", correct: true, source: WHICH_K },
    { event: "semlab-result", value: "1" },
  ]);
});

test("a wrong prediction is diagnosed from the grid, remembered, and cleared by Reset", async ({
  page,
  course,
}) => {
  await course(widget(WHICH_K.replaceAll(" in ", " in\n"), "predict") + RECORDER);
  await predict(page, "2");
  await expect(verdict(page)).toContainText("That is what dynamic scoping gives.");
  await expect(verdict(page)).toContainText(/line 1.*line 3/);
  const attempt = { correct: false, expected: "1", matching: { scoping: "dynamic", passing: "value" } };
  expect(await page.evaluate(() => events[0])).toMatchObject(attempt);

  await page.reload();
  await expect(verdict(page)).toContainText("Not quite");
  await button(page, "Reset").click();
  await expect(result(page)).toHaveCount(0);
  await expect(page.locator(".hint")).toHaveCount(0);
  await predict(page, "99");
  await expect(verdict(page)).toContainText("No setting of the toggles gives that.");
});

test("an error can be predicted, and is not underlined beforehand", async ({ page, course }) => {
  await course(widget("let f = proc(n) f(n) in f(1)", "predict"));
  await expect(page.locator(".token-keyword").first()).toBeVisible();
  await expect(page.locator(".cm-lintRange")).toHaveCount(0);
  await predict(page, "Error");
  await expect(verdict(page)).toContainText("Correct");
  await expect(page.locator(".cm-lintRange-error")).toHaveText("f");
});

test("an engine that fails marks nothing", async ({ page, course }) => {
  await page.route("**/*.wasm", (route) => route.abort());
  await course(widget("1", "predict") + RECORDER);
  await predict(page, "error");
  await expect(button(page, "Check")).toBeVisible();
  await expect(verdict(page)).toContainText("could not be loaded");
  expect(await page.evaluate(() => events)).toEqual([]);
});

test("a prediction may differ from the answer in spelling only", () => {
  const nameError = { error: { kind: "name" } };
  const cases = [
    [{ value: "[11, -1]" }, ["[11,-1]", " [ 11 , −1 ] "], ["[1 1, -1]", "[11, 1]", "11, -1", "error"]],
    [{ value: "9 meter^2" }, ["9 : meter ^ 2"], ["9", "9 meter"]],
    [{ value: "<lock 3>" }, ["<lock 3>"], ["3"]],
    [{ type: "('a, 'b) -> 'a" }, ["('x,'y) → 'x"], ["('a, 'a) -> 'a", "('a, 'b) -> 'b"]],
    [{ stdout: "1\n23\n" }, ["1 23", "1, 23"], ["123", "23 1"]],
    [{ stdout: "hi\n", value: "0" }, ["hi"], ["0"]],
    [{ store: { x: "1", y: "2" } }, ["y=2, x=1"], ["x = 2, y = 1", "x = 1"]],
    [{ outcomes: ["[1, 2]", "[3, 4]"] }, ["[3,4], [1,2]"], ["[1, 4], [3, 2]"]],
    [nameError, ["error", "Name  error"], ["type error", "never ends"]],
    [{ error: { kind: "limit" } }, ["never ends"], ["1"]],
  ];
  for (const [answer, right, wrong] of cases) {
    expect([...right, ...wrong].filter((prediction) => matches(prediction, answer))).toEqual(right);
  }
});

/** What the lesson's prose says of each example: the answer, and the answer after a flip. */
const EXAMPLES = {
  tax: ["120", "dynamic", "105"],
  closure: ["7", "dynamic", /Name error/],
  swap: ["[1, 2]", "reference", "[2, 1]"],
  unused: [/Runtime error/, "need", "7"],
  equations: ["1"],
  identity: ["1"],
  branch: ["5 meter second^-1"],
  convert: [/Unit error/, "convert", "2300 meter"],
};

/** The likely mistake in each exercise, and what the student is told. */
const EXERCISES = {
  capture: ["9", "answer is 30.That is what dynamic scoping gives."],
  recursion: ["4", "answer is 10.That is what static scoping gives."],
  tick: ["2", "answer is 3.That is what passing by value gives."],
  alias: ["20", "answer is 30.That is what passing by value-result gives."],
  choose: ["(bool, 't, 't) -> 't", "Correct"],
  area: ["9 meter^2 second^-1", "Correct"],
};

test("the lesson's examples and exercises do what it says", async ({ page }) => {
  await page.goto("lesson.html");
  await expect(page.locator("semlab-playground")).toHaveCount(
    Object.keys({ ...EXAMPLES, ...EXERCISES }).length,
  );
  const reach = async (id) => {
    await page.locator(`#${id}`).scrollIntoViewIfNeeded();
    return page.locator(`#${id}`);
  };
  for (const [id, [answer, flip, flipped]] of Object.entries(EXAMPLES)) {
    const example = await reach(id);
    await expect(result(example)).toHaveText(answer);
    if (!flip) continue;
    await radio(example, flip).check();
    await expect(result(example)).toHaveText(flipped);
  }
  await expect(region(await reach("branch"), "Units")).toContainText("meter second^-1 against meter");
  await radio(await reach("identity"), "course").check();
  await expect(region(await reach("identity"), "Type")).toContainText(/type error/i);
  for (const [id, [prediction, told]] of Object.entries(EXERCISES)) {
    await predict(await reach(id), prediction);
    await expect(verdict(await reach(id))).toContainText(told);
  }
});
