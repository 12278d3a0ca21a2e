// Seeded properties of the link format. `links.spec.js` bundles this and runs it in the browser.

import { zlibSync } from "fflate";
import { languages } from "../../web/engine/catalog.js";
import { readLink } from "../../web/links/link.js";
import { pack } from "../../web/links/packing.js";
import { completeSetup, readSetup } from "../../web/workbench/setup.js";

const PIECES = [
  ..."()[]{}&=#%+-_ \n\t\"'`\\\0é𠤪🙂\u2028\ufeff",
  "let x",
  "%20",
  "<b>",
  "__proto__",
  "null",
  "v1-",
  "step",
];

/** A linear congruential generator, with helpers. */
function seeded(seed) {
  let state = seed;
  const below = (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
  const pick = (items) => items[below(items.length)];
  const text = (most) => Array.from({ length: below(most) }, () => pick(PIECES)).join("");
  return { below, pick, text };
}

function anySetup({ below, pick, text }) {
  const { id, options, views } = pick(languages);
  return completeSetup({
    language: id,
    source: text(pick([1, 20, 400])),
    options: Object.fromEntries(options.map((option) => [option.id, pick(option.values)?.id ?? text(8)])),
    view: pick(views)?.id,
    state: Object.fromEntries(Array.from({ length: below(3) }, () => [text(3), text(4)])),
  });
}

function plain({ language, options, view, source }) {
  const pairs = Object.entries({ language, ...options, view, code: source });
  return pairs.map(([name, value]) => `${name}=${encodeURIComponent(value)}`).join("&");
}

const same = (one, other) => JSON.stringify(one) === JSON.stringify(other);
const throughAddress = (fragment) => new URL(`#${fragment}`, "http://localhost/").hash.slice(1);

/** Gives the first setup that does not come back from a link of either form. */
export async function roundTrip(seed, count) {
  const random = seeded(seed);
  for (let round = 0; round < count; round++) {
    const setup = anySetup(random);
    const packed = pack(setup);
    const [fromPacked, fromPlain] = [
      await readLink(throughAddress(packed)),
      await readLink(throughAddress(plain(setup))),
    ];
    if (!/^[\w-]+$/.test(packed) || !same(fromPacked, setup) || !same(fromPlain, { ...setup, state: {} }))
      return setup;
  }
  return null;
}

function mutated(text, { below, pick }) {
  const at = below(text.length);
  const inserted = pick([
    pick(PIECES),
    pick([..."AQgw09-_"]),
    text.slice(below(text.length)).slice(0, 12),
    "",
  ]);
  return text.slice(0, at) + inserted + text.slice(at + pick([0, 1, 1, 5, text.length]));
}

/** Mutates what is inside the compression, which mutating the link itself all but never reaches. */
function mutatedInside(setup, random) {
  if (random.below(2) === 0) {
    const odd = random.pick([null, 7, [], {}, { scoping: 1 }, { budget: "x" }, "", true]);
    return pack(random.below(8) === 0 ? odd : { ...setup, [random.pick(Object.keys(setup))]: odd });
  }
  const packed = zlibSync(new TextEncoder().encode(mutated(JSON.stringify(setup), random)));
  return `v1-${btoa(String.fromCharCode(...packed))
    .replaceAll("+", "-")
    .replaceAll("/", "_")
    .replaceAll("=", "")}`;
}

/** Every damaged link must be refused in words or give a valid setup; a damaged packed one, never another setup. */
export async function fuzz(seed, count) {
  const random = seeded(seed);
  const tally = { opened: 0, refused: 0, faults: [] };
  for (let round = 0; round < count; round++) {
    const setup = anySetup(random);
    const form = random.pick(["packed", "plain", "inside"]);
    const link =
      form === "inside"
        ? mutatedInside(setup, random)
        : mutated(form === "plain" ? plain(setup) : pack(setup), random);
    try {
      const opened = await readLink(link);
      tally.opened += 1;
      if (!same(opened, form === "packed" ? setup : readSetup(opened))) tally.faults.push({ link, opened });
    } catch (error) {
      tally.refused += 1;
      if (error.name !== "Error" || !error.message.endsWith("."))
        tally.faults.push({ link, error: String(error) });
    }
  }
  return tally;
}
