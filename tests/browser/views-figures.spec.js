// Diagrams, derivations and graphs, on shapes that are hard to draw.

import { expect } from "@playwright/test";
import { collisions, copied, saved, test, textForm } from "./views/fixture.js";
import {
  automaton,
  chain,
  derivation,
  diagram,
  HOSTILE,
  hostileDerivation,
  judgement,
  net,
  rules,
} from "./views/samples.js";

const bushy = (depth, name = "e") =>
  judgement(
    "Node",
    name,
    depth,
    depth === 0 ? [] : [0, 1, 2].map((n) => bushy(n === 1 ? 0 : depth - 1, `${name}${n}`)),
  );

for (const width of [1000, 360])
  test(`at ${width} px no text is crossed or cut off`, async ({ page, stage }) => {
    await page.setViewportSize({ width, height: 700 });
    await stage.show([diagram, derivation, hostileDerivation, rules(bushy(3)), net, automaton]);
    const drawings = await page.locator("figure svg").all();
    expect(drawings).toHaveLength(6);
    // The automaton's labels stand on their edges.
    for (const drawing of drawings)
      expect(await collisions(drawing, { arrows: drawing !== drawings[5] })).toEqual([]);
    await expect(drawings[0].locator(".sl-arrow")).toHaveCount(12);
  });

test("records stay put when others come and values grow", async ({ page, stage }) => {
  const places = () =>
    Promise.all(
      ["E1", "closure"].map((id) =>
        page.locator(`.sl-record:has(> title:text-is("${id}")) > rect`).boundingBox(),
      ),
    );
  const earlier = structuredClone(diagram);
  earlier.columns[1].records.length = 2;
  earlier.columns[1].records[1].slots[0].value = "1".repeat(40);
  await stage.show([earlier]);
  const before = await places();
  await stage.show([diagram]);
  expect(await places()).toEqual(before);
});

test("pitfall 17: every drawing has a text form", async ({ page, stage }) => {
  await stage.show([diagram, derivation, automaton]);
  const text = (name) => textForm(page.getByRole("figure", { name }));
  expect(await text("Memory")).toContain(
    "  E2 (in use)\n    parent → E1\n    alias → cell 1 (changed)\n    far → next in node\n",
  );
  expect((await text("Evaluation")).split("\n")).toEqual([
    "1. ρ_1 ⊢ 1 ⇓ 1  (by Int)",
    "2. ρ_1 ⊢ 2 ⇓ 2  (by Int)",
    "3. ρ_1 ⊢ 1 + 2 ⇓ 3  (by Add from 1, 2; 3 = 1 + 2)",
    "4. ρ_1 ⊢ f(x) ⇓ 9  (by Call from premises not shown; current)",
    "5. ρ_1 ⊢ let x = 1 + 2 in f(x) ⇓ 9  (by Let from 3, 4)",
  ]);
  expect(await text("Automaton")).toContain(
    "p (start)\n  0 → p\n  a → q (current)\n  b → q\nq (holds a token; current)\n",
  );
});

test("a large derivation fits, opens on its conclusion, and keeps a toggled rule in place", async ({
  page,
  stage,
}) => {
  await page.setViewportSize({ width: 360, height: 500 });
  const root = (premises, closed) =>
    judgement("Root", "all", 0, [bushy(3), judgement("Middle", "m", 0, premises, { closed }), chain(30)]);
  await stage.show([rules(root([], true))]);
  const conclusion = page.locator('[data-rule="r"] > text');
  const overflows = () => page.locator(".sl-scroller").evaluate((box) => box.scrollWidth > box.clientWidth);
  await expect(conclusion).toBeInViewport({ ratio: 1 });
  expect(await overflows()).toBe(false);
  await page.getByRole("button", { name: "Side by side" }).click();
  await expect.poll(overflows).toBe(true);
  await expect(conclusion).toBeInViewport({ ratio: 1 });
  expect(await collisions(page.locator("figure svg"))).toEqual([]);

  const toggle = page.getByRole("button", { name: "Premises of Middle", expanded: false });
  await toggle.press("Enter");
  expect(await stage.states()).toEqual([{ open: "r.1" }]);
  const before = await toggle.boundingBox();
  await stage.show([rules(root([bushy(2), chain(40)], false))]);
  const opened = page.getByRole("button", { name: "Premises of Middle", expanded: true });
  await expect(opened).toBeFocused();
  const after = await opened.boundingBox();
  expect(Math.hypot(after.x - before.x, after.y - before.y)).toBeLessThan(2);
});

test("a graph's node is a button for the keyboard too", async ({ page, stage }) => {
  await stage.show([automaton]);
  await page.getByRole("button", { name: "r (final)" }).press("Space");
  expect(await stage.states()).toEqual([{ go: "r" }]);
});

test("parallel edges share an arrow, and only the label of the one taken is stressed", async ({
  page,
  stage,
}) => {
  await stage.show([automaton]);
  const label = page.locator("text", { hasText: "a, b" });
  await expect(label).toHaveCSS("font-weight", "700");
  await expect(label.locator("tspan", { hasText: "b" })).toHaveCSS("font-weight", "400");
});

test("a graph too large to draw is listed", async ({ page, stage }) => {
  await stage.show([{ ...net, nodes: Array(2000).fill(net.nodes[2]) }]);
  await expect(page.getByRole("figure").locator("pre")).toContainText("sent #2000");
});

test("LaTeX has the tree's shape", async ({ page, stage }) => {
  await stage.show([derivation]);
  const latex = await copied(page, page.getByRole("button", { name: "Copy as LaTeX" }));
  expect(latex.match(/^ *\\inferrule|textsc\{\w+|\\vdots/gm).join(" ")).toBe(
    String.raw`\inferrule textsc{Let   \inferrule textsc{Add     \inferrule textsc{Int     \inferrule textsc{Int   \inferrule textsc{Call \vdots`,
  );
  expect(latex).toContain(String.raw`\rho {}_{1} \vdash  \texttt{1 + 2} \Downarrow  3`);
});

test("no text acts as a command in LaTeX", async ({ page, stage }) => {
  await stage.show([hostileDerivation]);
  const latex = await copied(page, page.getByRole("button", { name: "Copy as LaTeX" }));
  const body = latex.slice(latex.indexOf("\n")).replace(/\\[\\{}$&#%_]/g, "");
  expect(body).toMatch(/^[\n -~]+$/);
  expect(body).not.toMatch(/\\input|[&#%~]|\^\^/);
  expect(body.match(/\\end/g)).toHaveLength(body.match(/\\begin/g).length);
  expect(body.match(/\\inferrule/g)).toHaveLength(10);
  expect(body.split("{").length).toBe(body.split("}").length);
});

test("where the clipboard is refused, the text is offered for copying by hand", async ({ page, stage }) => {
  await page.evaluate(() => Object.defineProperty(navigator, "clipboard", { value: undefined }));
  await stage.show([{ kind: "export", label: "SMT-LIB", filename: "goal.smt2", text: HOSTILE }]);
  await page.getByRole("button", { name: "Copy" }).click();
  await expect(page.getByRole("textbox")).toHaveValue(HOSTILE);
  expect(await saved(page, page.getByRole("button", { name: "Save" }))).toEqual({
    name: "goal.smt2",
    text: HOSTILE,
  });
});

test("a saved SVG stands alone, in the light theme, and its text stays text", async ({ page, stage }) => {
  await page.emulateMedia({ colorScheme: "dark" });
  await stage.show([diagram, hostileDerivation, automaton]);
  for (const name of ["Memory", "Evaluation", "Automaton"]) {
    const file = await saved(
      page,
      page.getByRole("figure", { name }).getByRole("button", { name: "Save as SVG" }),
    );
    expect(file.name).toBe(`${name.toLowerCase()}.svg`);
    expect(file.text).not.toMatch(/var\(|class=|=""/);
    const { tags, text, ink } = await page.evaluate((markup) => {
      const svg = new DOMParser().parseFromString(markup, "image/svg+xml").documentElement;
      const tags = [...svg.querySelectorAll("*")].map((element) => element.localName);
      return { tags, text: svg.textContent, ink: svg.getAttribute("fill") };
    }, file.text);
    expect(["title", "g", "rect", "path", "circle", "text", "tspan"]).toEqual(expect.arrayContaining(tags));
    expect(text).toContain("onerror=alert(1)></svg>&amp;");
    expect(ink).toBe("#1f2328");
  }
});
