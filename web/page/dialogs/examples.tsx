/** The gallery of the open language, by topic. */

import { useEffect, useState } from "preact/hooks";
import { gallery } from "../../engine/catalog.js";
import type { Example } from "../../engine/protocol.js";
import { reason } from "../../engine/refusal.js";
import { Prose } from "../../views/index.js";
import { Dialog, type DialogProps } from "./dialog.js";

export function Examples({ playground, onClose }: DialogProps) {
  const { id, summary } = playground.session.description;
  const [examples, setExamples] = useState<Example[]>([]);
  const [failure, setFailure] = useState<string>();
  useEffect(() => {
    gallery(id).then(setExamples, (error) => setFailure(reason(error)));
  }, [id]);

  const card = (example: Example) => (
    <li key={example.id}>
      <button
        type="button"
        class="card"
        aria-label={example.title}
        aria-describedby={`lesson-${example.id}`}
        onClick={() => {
          playground.openExample(example);
          onClose();
        }}
      >
        <strong>
          <Prose text={example.title} />
        </strong>
        <span id={`lesson-${example.id}`}>
          <Prose text={example.lesson} />
        </span>
      </button>
    </li>
  );

  return (
    <Dialog title={`Examples in ${id}`} onClose={onClose}>
      <p class="aside">
        <Prose text={summary} />. Opening an example keeps your draft.
      </p>
      {failure && <p role="alert">The examples could not be loaded: {failure}</p>}
      {[...new Set(examples.map(({ topic }) => topic))].map((topic) => (
        <div key={topic}>
          <h3>{topic}</h3>
          <ul class="cards">{examples.filter((example) => example.topic === topic).map(card)}</ul>
        </div>
      ))}
    </Dialog>
  );
}
