/** The galleries by topic, starting with that of the open language. */

import { useEffect, useState } from "preact/hooks";
import { descriptionOf, gallery, languages } from "../../engine/catalog.js";
import type { Example } from "../../engine/protocol.js";
import { reason } from "../../engine/refusal.js";
import { Prose } from "../../views/index.js";
import { Dialog, type DialogProps } from "./dialog.js";

export function Examples({ playground, onClose }: DialogProps) {
  const [id, setId] = useState(playground.session.description.id);
  const { summary } = descriptionOf(id);
  const [{ language, examples }, setShown] = useState({ language: id, examples: [] as Example[] });
  const [failure, setFailure] = useState<string>();
  useEffect(() => {
    gallery(id).then(
      (found) => setShown({ language: id, examples: found }),
      (error) => setFailure(reason(error)),
    );
  }, [id]);

  const card = (example: Example) => (
    <li key={example.id}>
      <button
        type="button"
        class="card"
        aria-label={example.title}
        aria-current={example.source === playground.sheet.setup.source}
        aria-describedby={`lesson-${example.id}`}
        onClick={() => {
          playground.openExample(language, example);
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
      <div class="segments galleries" role="radiogroup" aria-label="Gallery">
        {languages.map((other) => (
          <label key={other.id} title={other.summary}>
            <input type="radio" name="gallery" checked={other.id === id} onChange={() => setId(other.id)} />
            {other.id}
          </label>
        ))}
      </div>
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
