/** A widget come to life: the workbench, with what a course page needs around it. */

import { render } from "preact";
import { useMemo } from "preact/hooks";
import { foresee } from "../engine/modules.js";
import exerciseCss from "../exercise/exercise.css?inline";
import { Exercise } from "../exercise/exercise.js";
import type { Verdict } from "../exercise/marking.js";
import { pack } from "../links/packing.js";
import { useSession } from "../workbench/hooks.js";
import { Session } from "../workbench/session.js";
import { completeSetup, type Setup } from "../workbench/setup.js";
import { styleSheet, workbenchStyles } from "../workbench/styles.js";
import { Workbench } from "../workbench/workbench.js";
import { type Attributes, type Configuration, languageOf, readAttributes } from "./attributes.js";
import { Memory } from "./memory.js";
import widgetCss from "./widget.css?inline";

const widgetStyles = styleSheet(exerciseCss + widgetCss);

type Assignment = Partial<Pick<Setup, "source" | "options">>;

interface Mounting {
  element: HTMLElement;
  attributes: Attributes;
  source: string;
  /** The playground that "Open in Semlab" leads to. */
  site: URL;
  assigned: Assignment;
}

export type { Mounted };

/** Throws a message for the author if an attribute is wrong. */
export function mount(mounting: Mounting): Mounted {
  const widgets = [...document.querySelectorAll(mounting.element.localName)];
  foresee(
    widgets.flatMap((other) => languageOf(other.getAttribute("language"), other.getAttribute("src")) ?? []),
  );
  return new Mounted(mounting);
}

class Mounted {
  readonly configuration: Configuration;
  readonly site: URL;
  /** The reader's own program. */
  readonly own: Session;
  /** A program that a view has opened in its place. It is never saved over the reader's. */
  detour?: Session;
  verdict?: Verdict;
  #element: HTMLElement;
  #memory: Memory;
  #container = document.createElement("div");

  constructor({ element, attributes, source, site, assigned }: Mounting) {
    this.configuration = readAttributes(attributes, source);
    this.site = site;
    this.#element = element;
    this.#memory = new Memory(element, this.configuration);
    const { setup, verdict } = this.#memory.recall();
    this.verdict = verdict;
    this.own = this.#begin(withAssignment(setup, assigned));
    this.own.subscribe((change) => change === "edit" && this.#keep());

    const root = element.shadowRoot as ShadowRoot;
    root.adoptedStyleSheets = [...new Set([...root.adoptedStyleSheets, workbenchStyles, widgetStyles])];
    this.#container.className = "widget";
    root.replaceChildren(this.#container);
    this.#draw();
  }

  get session(): Session {
    return this.detour ?? this.own;
  }

  assign(assigned: Assignment) {
    const { source, options } = withAssignment(this.session.setup, assigned);
    this.session.edit({ source, options });
  }

  open(setup: Setup | undefined) {
    this.detour?.close();
    this.detour = setup && this.#begin(setup);
    this.#draw();
  }

  commit(verdict: Verdict, setup: Setup) {
    this.verdict = verdict;
    this.#keep();
    this.own.conceal(false);
    this.#draw();
    this.#announce("semlab-attempt", setup, verdict);
  }

  reset() {
    this.verdict = undefined;
    this.own.concealed = this.configuration.question !== undefined;
    this.own.edit(this.configuration.setup);
    this.open(undefined);
  }

  close() {
    this.own.close();
    this.detour?.close();
    render(null, this.#container);
  }

  #begin(setup: Setup): Session {
    const { views, question } = this.configuration;
    const concealed = question !== undefined && !this.verdict;
    const session = new Session(setup, { views, opensFirstView: views !== undefined, concealed });
    session.subscribe((change) => {
      if (change !== "answer" || session.concealed) return;
      const { answer, obstacles } = session;
      const response = answer?.fresh ? answer.response : { error: obstacles[0] };
      this.#announce("semlab-result", session.setup, { ...response, response });
    });
    return session;
  }

  #keep() {
    this.#memory.keep({ setup: this.own.setup, verdict: this.verdict });
  }

  #announce(type: string, { language, source, options }: Setup, news: object) {
    const detail = structuredClone({ ...news, language, source, options });
    this.#element.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true }));
  }

  #draw() {
    render(<Widget mounted={this} />, this.#container);
  }
}

function withAssignment(setup: Setup, { source = setup.source, options }: Assignment): Setup {
  return completeSetup({ ...setup, source, options: { ...setup.options, ...options } });
}

function Widget({ mounted }: { mounted: Mounted }) {
  const { session, configuration, verdict, detour, site } = mounted;
  const { toggles, others, panels, readOnly, question, views } = configuration;
  useSession(session);
  const link = useMemo(() => `${site}#${pack(session.onScreen)}`, [session.setup, session.openView]);
  const exercise = question && !detour && (
    <Exercise
      session={session}
      question={question}
      verdict={verdict}
      onMarked={(...marked) => mounted.commit(...marked)}
    />
  );
  const button = (label: string, onClick: () => void) => (
    <button key={label} type="button" class="button quiet" onClick={onClick}>
      {label}
    </button>
  );
  return (
    <>
      <Workbench
        {...{ session, toggles, others, panels, readOnly }}
        question={exercise}
        onOpen={(setup) => mounted.open(setup)}
      />
      <div class="widget-foot">
        {button("Reset", () => mounted.reset())}
        {detour && button("Back to your program", () => mounted.open(undefined))}
        {session.openView &&
          !views &&
          !session.concealed &&
          button("Hide view", () => session.selectView(""))}
        {!session.concealed && (
          <a class="button quiet" href={link} target="_blank" rel="noopener">
            Open in Semlab
          </a>
        )}
      </div>
    </>
  );
}
