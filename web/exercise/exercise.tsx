/** Asks for a prediction, and then says how it went. */

import { useId, useRef, useState } from "preact/hooks";
import { reason } from "../engine/refusal.js";
import { Prose } from "../views/index.js";
import { ToneSign } from "../views/text.js";
import type { Session } from "../workbench/session.js";
import type { Setup } from "../workbench/setup.js";
import { mark, type Question, type Verdict } from "./marking.js";

const MOST_QUOTED_CHARACTERS = 200;

const WORDING: Record<Question, { title: string; help: string }> = {
  result: {
    title: "What does this program give?",
    help: "Write what it prints, or else its value. You may also say `error` or `never ends`.",
  },
  type: { title: "What is the type of this program?", help: "Write the type, or `error` if it has none." },
};

interface Props {
  session: Session;
  question: Question;
  verdict?: Verdict;
  onMarked(verdict: Verdict, setup: Setup): void;
}

export function Exercise({ session, question, verdict, onMarked }: Props) {
  const id = useId();
  const outcome = useRef<HTMLDivElement>(null);
  const [marking, setMarking] = useState(false);
  const [failure, setFailure] = useState<string>();
  const trouble = failure ?? session.obstacles.find(({ code }) => code === "engine")?.message;

  const commit = async (prediction: string) => {
    if (marking) return;
    if (prediction === "") return setFailure("Write a prediction first.");
    const { setup, description } = session;
    setFailure(undefined);
    setMarking(true);
    try {
      const marked = await mark(prediction, question, setup, description);
      // The form is about to go, and the keyboard must not lose its place.
      if (outcome.current?.parentElement?.matches(":focus-within"))
        outcome.current.focus({ preventScroll: true });
      onMarked(marked, setup);
    } catch (error) {
      setFailure(reason(error));
    }
    setMarking(false);
  };

  return (
    <div class="exercise" data-tone={verdict ? (verdict.correct ? "good" : "bad") : "focus"}>
      {!verdict && <Form id={id} question={question} marking={marking} onCommit={commit} />}
      <div ref={outcome} role="status" tabIndex={-1}>
        {verdict && <Outcome verdict={verdict} />}
        {!verdict && trouble && <p class="trouble">{trouble}</p>}
      </div>
    </div>
  );
}

/** Not a `<form>`, which a sandboxed iframe refuses to submit. */
function Form(props: {
  id: string;
  question: Question;
  marking: boolean;
  onCommit(prediction: string): void;
}) {
  const { id, question, marking, onCommit } = props;
  const box = useRef<HTMLInputElement>(null);
  const commit = () => onCommit(box.current?.value.trim() ?? "");
  return (
    <div>
      <p class="exercise-title">{WORDING[question].title}</p>
      <div class="exercise-entry">
        <label class="label" for={id}>
          Your prediction
        </label>
        <input
          id={id}
          ref={box}
          class="text-box"
          type="text"
          autocomplete="off"
          autocapitalize="off"
          spellcheck={false}
          aria-describedby={`${id}-help`}
          onKeyDown={(event) => event.key === "Enter" && !event.isComposing && commit()}
        />
        <button type="button" class="button primary" aria-disabled={marking} onClick={commit}>
          {marking ? "Checking…" : "Check"}
        </button>
      </div>
      <p class="aside" id={`${id}-help`}>
        <Prose text={WORDING[question].help} />
      </p>
    </div>
  );
}

function Outcome({ verdict: { correct, prediction, expected, explanation } }: { verdict: Verdict }) {
  const quoted = (text: string) => (
    <code class="sl-code">
      {text.length > MOST_QUOTED_CHARACTERS ? `${text.slice(0, MOST_QUOTED_CHARACTERS)}…` : text}
    </code>
  );
  return (
    <>
      <p>
        <ToneSign tone={correct ? "good" : "bad"} />
        <strong>{correct ? "Correct." : "Not quite."}</strong> You predicted {quoted(prediction)}
        {!correct && <>; the answer is {quoted(expected)}</>}.
      </p>
      {explanation && (
        <p>
          <Prose text={explanation} />
        </p>
      )}
    </>
  );
}
