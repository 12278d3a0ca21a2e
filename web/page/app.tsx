/** The page around the workbench. */

import type { FunctionComponent } from "preact";
import { useEffect, useState } from "preact/hooks";
import { languages } from "../engine/catalog.js";
import { reason } from "../engine/refusal.js";
import { Prose } from "../views/index.js";
import { useChanges, useSession, useSteadyHeight } from "../workbench/hooks.js";
import { Workbench } from "../workbench/workbench.js";
import { captionFor } from "./caption.js";
import type { DialogProps } from "./dialogs/dialog.js";
import type { Playground } from "./playground.js";

const CONFIRMATION_MILLISECONDS = 4000;

type DialogName = keyof typeof import("./dialogs/index.js");

export function App({ playground }: { playground: Playground }) {
  useChanges(playground);
  const [{ Dialog }, setDialog] = useState<{ Dialog?: FunctionComponent<DialogProps> }>({});
  const [enlarged, setEnlarged] = useState(false);
  const { session, notice } = playground;
  const { id, options, panels } = session.description;

  const opener = (name: DialogName) => {
    const open = () =>
      import("./dialogs/index.js").then(
        (dialogs) => setDialog({ Dialog: dialogs[name] }),
        (error) => playground.notify({ tone: "bad", text: `${name} could not be loaded: ${reason(error)}` }),
      );
    return (
      <button type="button" class="button quiet" aria-haspopup="dialog" onClick={open}>
        {name}
      </button>
    );
  };

  return (
    <>
      <header class="masthead">
        <h1>Semlab</h1>
        <div class="masthead-group">
          <select
            class="button"
            aria-label="Language"
            value={id}
            onChange={(event) => playground.switchLanguage(event.currentTarget.value)}
          >
            {languages.map((language) => (
              <option key={language.id} value={language.id} title={language.summary}>
                {language.id}
              </option>
            ))}
          </select>
          {opener("Examples")}
          {opener("Drafts")}
        </div>
        <div class="masthead-group masthead-end">
          <a class="button quiet" href="lesson.html">
            Lesson
          </a>
          {opener("Help")}
          {opener("Embed")}
          <Share playground={playground} />
        </div>
      </header>
      <main>
        {notice && (
          <div class="notice" role="alert" data-tone={notice.tone}>
            <p>
              <Prose text={notice.text} />
            </p>
            <button type="button" class="button" onClick={() => playground.notify(undefined)}>
              Dismiss
            </button>
          </div>
        )}
        <Workbench
          key={playground.opened}
          session={session}
          toggles={options.filter(({ kind }) => kind === "toggle")}
          others={options.filter(({ kind }) => kind !== "toggle")}
          panels={panels}
          onOpen={(setup) => playground.open({ setup })}
          caption={<Caption playground={playground} />}
          enlargement={{ enlarged, toggle: () => setEnlarged(!enlarged) }}
        />
      </main>
      {Dialog && <Dialog playground={playground} onClose={() => setDialog({})} />}
    </>
  );
}

function Caption({ playground }: { playground: Playground }) {
  const { sheet, setAside, session } = playground;
  useSession(session);
  const { id, summary } = session.description;
  const { title, lesson } = captionFor(sheet.caption, session.setup.source) ?? {
    title: `A program in ${id}`,
    lesson: `${summary}.`,
  };
  return (
    <div class="caption" ref={useSteadyHeight()}>
      <h2>{title}</h2>
      {setAside && (
        <button type="button" class="sl-link" onClick={() => playground.open(setAside)}>
          Back to your draft
        </button>
      )}
      <p>
        <Prose text={lesson} />
      </p>
    </div>
  );
}

function Share({ playground }: { playground: Playground }) {
  const [confirmation, confirm] = useState<{ text: string }>();
  useEffect(() => {
    const timer = setTimeout(() => confirm(undefined), CONFIRMATION_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [confirmation]);

  const share = async () => {
    const link = playground.share();
    if (!link) return;
    try {
      await navigator.clipboard.writeText(link);
      confirm({ text: "Link copied. It is also in the address bar." });
    } catch {
      confirm({ text: "The link is in the address bar, ready to copy." });
    }
  };
  return (
    <div class="share">
      <button type="button" class="button primary" onClick={share}>
        Share
      </button>
      <div role="status">{confirmation && <p>{confirmation.text}</p>}</div>
    </div>
  );
}
