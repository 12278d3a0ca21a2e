/** The Result, and beside it the panels that the language describes. */

import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import type { Answer } from "../engine/protocol.js";
import type { Block, Diagnostic } from "../engine/view-model.js";
import { Blocks, Problem, RichText, type ViewHost } from "../views/index.js";
import { Scroller } from "../views/scroller.js";
import { ToneSign } from "../views/text.js";
import { isSameFault } from "./annotations.js";
import { useSettled, useSteadyHeight } from "./hooks.js";
import type { Session } from "./session.js";

/** Laying out more than this at once would stall typing. */
const PAGE_CHARACTERS = 10_000;
const MOST_PROBLEMS = 50;
const MOST_LARGE_CHARACTERS = 60;
const MOST_SHORT_CHARACTERS = 20;

interface Props {
  session: Session;
  panels: string[];
  host: ViewHost;
}

export function Answers({ session, panels, host }: Props) {
  const stale = !session.analysis?.fresh || session.understood !== session.analysis.response;
  // Panels wait for a quick run, or a fault that it repeats would flash up in both places.
  const [filledPanels, told] = useSettled(
    [session.understood?.panels, session.answer?.response.error] as const,
    session.running,
  );
  const isNews = (block: Block) => block.kind !== "problem" || !told || !isRepeat(block.diagnostic, told);
  return (
    <div class="answers" ref={useSteadyHeight(session)} data-panels={panels.length}>
      <Region title="Result" class="result" busy={session.running}>
        <Result session={session} host={host} />
      </Region>
      {panels.map((title) => {
        const panel = filledPanels?.find((filled) => filled.title === title);
        const details = panel?.details.filter(isNews) ?? [];
        return (
          <Region
            key={title}
            title={title}
            class="panel"
            busy={!session.analysis?.fresh || filledPanels !== session.understood?.panels}
          >
            <div class="kept" data-stale={stale}>
              <p class="headline" data-title={title} data-tone={panel?.tone ?? "muted"}>
                {panel && <ToneSign tone={panel.tone} />}
                {panel ? <RichText text={panel.headline} /> : "–"}
              </p>
              {details.length > 0 && <Blocks blocks={details} host={host} />}
            </div>
          </Region>
        );
      })}
    </div>
  );
}

/** The checker and the run often find one fault, and say it in the same words. */
function isRepeat(one: Diagnostic, other: Diagnostic): boolean {
  return one.message === other.message && isSameFault(one, other);
}

function Region(props: { title: string; class: string; busy: boolean; children: ComponentChildren }) {
  const isResult = props.class === "result";
  return (
    <div class={`answer ${props.class}`}>
      {isResult && (
        <div class="answer-title" aria-hidden="true">
          {props.title}
          <span class="running" data-shown={props.busy} />
        </div>
      )}
      <section aria-label={props.title} aria-live={isResult ? "polite" : undefined} aria-busy={props.busy}>
        <Scroller label={`Text of ${props.title.toLowerCase()}`}>{props.children}</Scroller>
      </section>
    </div>
  );
}

function Result({ session, host }: Omit<Props, "panels">) {
  const { answer, obstacles, setup } = session;
  const error = obstacles[0] ?? (answer?.fresh ? answer.response.error : undefined);
  // An old error beside a new one would only confuse.
  const kept = obstacles.length > 0 && answer?.response.error ? undefined : answer;
  return (
    <div class="stack">
      {kept && (
        <div class="kept stack" data-stale={!kept.fresh}>
          <AnswerParts answer={kept.response} host={host} />
          {session.understood?.caveat && <p class="aside">{session.understood.caveat}</p>}
        </div>
      )}
      <Problems diagnostics={obstacles} host={host} />
      {!kept && obstacles.length === 0 && (
        <p class="aside">{session.running ? "Starting…" : "Nothing to run."}</p>
      )}
      {error?.code === "budget" && <RunLonger onClick={() => session.runLonger()} />}
      {error?.code === "engine" && (
        <p>
          <button type="button" class="button" onClick={() => session.refresh()}>
            Try again
          </button>
        </p>
      )}
      {setup.options.budget && (
        <p class="aside">
          Budget: {Number(setup.options.budget).toLocaleString("en")}.{" "}
          <button type="button" class="sl-link" onClick={() => session.setOptions({ budget: "" })}>
            Use the default
          </button>
        </p>
      )}
    </div>
  );
}

export function RunLonger({ onClick }: { onClick(): void }) {
  return (
    <p class="run-longer">
      <button type="button" class="button" onClick={onClick}>
        Run longer
      </button>{" "}
      <span class="aside">with ten times the budget</span>
    </p>
  );
}

function AnswerParts({ answer, host }: { answer: Answer; host: ViewHost }) {
  const { value, type, stdout, outcomes, store, steps, error, report } = answer;
  const headline = value ?? type;
  const stored = Object.entries(store ?? {}).map(([name, held]) => `${name} = ${held}`);
  const ending = stdout === undefined ? "The program ends without a value." : "The program prints nothing.";
  const silent = headline === undefined && !stdout && !outcomes && stored.length === 0 && !error;
  return (
    <>
      {headline !== undefined && (
        <p class="value" data-long={headline.length > MOST_LARGE_CHARACTERS}>
          <Paged text={headline} />
        </p>
      )}
      {value !== undefined && type !== undefined && <Part title="Of type" text={type} />}
      {stdout && <Part title="Output" text={stdout} />}
      {outcomes && <Part title="Outcomes" text={outcomes.join("\n") || "none"} />}
      {stored.length > 0 && <Part title="Store" text={stored.join(stored.length > 4 ? ",  " : "\n")} />}
      {silent && <p>{report ? <Paged text={report} /> : ending}</p>}
      <Problems diagnostics={problemsOf(answer)} host={host} />
      {steps !== undefined && (
        <p class="aside">{`${steps.toLocaleString("en")} transition${steps === 1 ? "" : "s"}`}</p>
      )}
    </>
  );
}

function Part({ title, text }: { title: string; text: string }) {
  return (
    <figure
      class="part"
      aria-label={title}
      data-short={text.length <= MOST_SHORT_CHARACTERS && !text.trimEnd().includes("\n")}
    >
      <figcaption>{title}</figcaption>
      <Scroller label={`Lines of ${title.toLowerCase()}`}>
        <pre>
          <Paged text={text} />
        </pre>
      </Scroller>
    </figure>
  );
}

function Paged({ text }: { text: string }) {
  const [asked, setAsked] = useState({ text, length: PAGE_CHARACTERS });
  const length = asked.text === text ? asked.length : PAGE_CHARACTERS;
  if (text.length <= length) return <>{text}</>;
  return (
    <>
      {text.slice(0, length)}…{" "}
      <button type="button" class="sl-link" onClick={() => setAsked({ text, length: length * 10 })}>
        Show more of {text.length.toLocaleString("en")} characters
      </button>
    </>
  );
}

function Problems({ diagnostics, host }: { diagnostics: Diagnostic[]; host: ViewHost }) {
  const unlisted = diagnostics.length - MOST_PROBLEMS;
  return (
    <>
      {diagnostics.slice(0, MOST_PROBLEMS).map((diagnostic) =>
        diagnostic.code === "engine" ? (
          <p class="sl-problem" data-tone="bad">
            {diagnostic.message}
          </p>
        ) : (
          <Problem diagnostic={diagnostic} host={host} />
        ),
      )}
      {unlisted > 0 && <p class="aside">And {unlisted.toLocaleString("en")} more.</p>}
    </>
  );
}

function problemsOf({ error, diagnostics = [] }: Answer): Diagnostic[] {
  return error && !diagnostics.some((listed) => isSameFault(listed, error))
    ? [error, ...diagnostics]
    : diagnostics;
}

/** What the editor underlines and no region explains, so that nothing needs a mouse to be read. */
export function OtherProblems({ session, panels, host }: Props) {
  const { understood, answer, obstacles } = session;
  if (!understood || obstacles.length > 0) return null;
  const details = understood.panels
    .filter(({ title }) => panels.includes(title))
    .flatMap((panel) => panel.details);
  const explained = [
    ...(answer ? problemsOf(answer.response) : []),
    ...details.flatMap((block) => (block.kind === "problem" ? [block.diagnostic] : [])),
  ];
  const rest = understood.diagnostics.filter(
    (found) => !explained.some((known) => isSameFault(known, found)),
  );
  if (rest.length === 0) return null;
  return (
    <section class="other-problems stack" aria-label="Problems">
      <Problems diagnostics={rest} host={host} />
    </section>
  );
}
