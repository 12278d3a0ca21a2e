/** Whether a typed prediction says the same as an answer. Spacing is free; the content is not. */

import type { Answer } from "../engine/protocol.js";

const ENDLESS = ["limit", "loops", "loops forever", "infinite loop", "never ends", "diverges"];

/** The answer as a student would write it. */
export function spelling(answer: Answer): string {
  if (["budget", "endless"].includes(answer.error?.code ?? "")) return "never ends";
  if (answer.error) return `${answer.error.kind} error`;
  return contents(answer)[0] ?? "nothing";
}

export function matches(prediction: string, answer: Answer): boolean {
  const { error } = answer;
  if (error) {
    const names = ["error", `${error.kind} error`, ...(error.kind === "limit" ? ENDLESS : [])];
    return names.includes(prediction.toLowerCase().trim().replace(/\s+/g, " "));
  }
  const said = tokens(prediction);
  if (answer.stdout) return withoutCommas(said) === withoutCommas(tokens(answer.stdout));
  if (answer.value === undefined && (answer.store || answer.outcomes)) {
    return unordered(said) === unordered(tokens(spelling(answer)));
  }
  return said.join(" ") === tokens(spelling(answer)).join(" ");
}

/** What a program is asked about: what it prints, or else its value, its type, its outcomes or its store. */
function contents({ stdout, value, type, outcomes, store }: Answer): string[] {
  const stored = Object.entries(store ?? {}).map(([name, held]) => `${name} = ${held}`);
  const printed = stdout?.trim().split("\n").join(", ");
  return [printed, value, type, outcomes?.join(", "), stored.join(", ")].filter(
    (text): text is string => !!text,
  );
}

/** Type variables are numbered as they appear, since their names mean nothing. */
function tokens(text: string): string[] {
  const plain = text.replaceAll("−", "-").replaceAll("→", "->").replace(/[‘’]/g, "'");
  const variables: string[] = [];
  // A unit is written after a colon in a program, and without one in an answer.
  return (plain.match(/'\w+|\d+|\w+|[^\s:]/g) ?? []).map((token) => {
    if (!/^'\w/.test(token)) return token;
    if (!variables.includes(token)) variables.push(token);
    return `'${variables.indexOf(token)}`;
  });
}

function withoutCommas(said: string[]): string {
  return said.filter((token) => token !== ",").join(" ");
}

function unordered(said: string[]): string {
  const entries: string[][] = [[]];
  let depth = 0;
  for (const token of said) {
    depth += Number("([{".includes(token)) - Number(")]}".includes(token));
    if (token === "," && depth === 0) entries.push([]);
    else entries.at(-1)?.push(token);
  }
  return entries
    .map((entry) => entry.join(" "))
    .sort()
    .join(",");
}
