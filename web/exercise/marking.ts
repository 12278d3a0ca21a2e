/** Marks a prediction, and explains a wrong one by the semantics under which it would be right. */

import { ask } from "../engine/pool.js";
import type { Analysis, Answer, Description } from "../engine/protocol.js";
import type { Text, View } from "../engine/view-model.js";
import { type Options, requestFor, type Setup } from "../workbench/setup.js";
import { matches, spelling } from "./matching.js";

export type Question = "result" | "type";

export interface Verdict {
  prediction: string;
  correct: boolean;
  expected: string;
  /** Sentences with backticks for code; empty if there is nothing to add. */
  explanation: string;
  /** The toggles under which a wrong prediction would be right, if there are any. */
  matching?: Options;
}

/** Throws if the engine itself fails, since that is no answer to mark against. */
export async function mark(
  prediction: string,
  question: Question,
  setup: Setup,
  description: Description,
): Promise<Verdict> {
  const offers = (job: string) => description.jobs.some(({ id }) => id === job);
  const analysis = await ask<Analysis>(requestFor(setup, "analyze"));
  const job = question === "type" ? ["infer", "check"].find(offers) : analysis.job;
  const obstacle = analysis.error ?? analysis.diagnostics?.find(({ severity }) => severity === "error");
  const response: Answer = job ? await ask<Answer>(requestFor(setup, job)) : { error: obstacle };
  if (response.error?.kind === "request" || response.error?.code === "engine")
    throw new Error(response.error.message);

  const answer = question === "type" ? { type: response.type, error: response.error } : response;
  const verdict = {
    prediction,
    correct: matches(prediction, answer),
    expected: spelling(answer),
    explanation: "",
  };
  if (verdict.correct || job !== "run" || !offers("compare")) return verdict;
  return { ...verdict, ...(await diagnose(prediction, setup, description)) };
}

export function readVerdict(data: unknown): Verdict | undefined {
  const { prediction, correct, expected, explanation } = Object(data);
  const whole = [prediction, expected, explanation].every((text) => typeof text === "string");
  return whole ? { prediction, correct: correct === true, expected, explanation } : undefined;
}

async function diagnose(
  prediction: string,
  setup: Setup,
  description: Description,
): Promise<Partial<Verdict>> {
  const { results } = await ask<Answer>(requestFor(setup, "compare"));
  if (!results) return {};
  const differences = (options: Options) =>
    description.options.filter(({ id }) => id in options && options[id] !== setup.options[id]);
  const fitting = results.filter((result) => matches(prediction, result));
  const [nearest] = fitting.sort(
    (one, other) => differences(one.options).length - differences(other.options).length,
  );
  if (!nearest) return { explanation: "No setting of the toggles gives that." };

  const names = differences(nearest.options).map(({ id }) => phrase(id, nearest.options[id] ?? ""));
  const cause = await partingSentence(setup, nearest.options);
  return {
    matching: nearest.options,
    explanation: `That is what ${names.join(" with ")} gives. ${cause}`.trim(),
  };
}

/** As the engine's own sentences name a toggle's value. */
function phrase(toggle: string, value: string): string {
  return toggle === "passing" ? `passing by ${value}` : `${value} ${toggle}`;
}

async function partingSentence(setup: Setup, other: Options): Promise<string> {
  const blocksOf = async (view: string, state = {}) =>
    (await ask<View>({ ...requestFor(setup, "view"), view, state })).blocks ?? [];
  const cells = (await blocksOf("compare")).find((block) => block.kind === "grid")?.cells ?? [];
  const [left, right] = [setup.options, other].map(
    (options) =>
      cells.find(({ action }) => Object.entries(action.options).every(([id, value]) => options[id] === value))
        ?.id,
  );
  if (!left || !right) return "";
  const paragraph = (await blocksOf("parting", { left, right })).find((block) => block.kind === "paragraph");
  return paragraph ? withBackticks(paragraph.text) : "";
}

function withBackticks(text: Text): string {
  return text.map((piece) => (piece.style === "code" ? `\`${piece.text}\`` : piece.text)).join("");
}
