/** One program and all that the engine has said about it. It knows nothing of the screen. */

import { descriptionOf } from "../engine/catalog.js";
import { Guesses } from "../engine/guesses.js";
import { ask } from "../engine/pool.js";
import type { Analysis, Answer, Description, Inspection, Request } from "../engine/protocol.js";
import type { Action, Diagnostic, View, ViewState } from "../engine/view-model.js";
import { type Options, requestFor, type Setup } from "./setup.js";

/** The kinds of error that leave no program to say anything about. */
const UNREADABLE = ["syntax", "limit", "request"];
const LONGER = 10;
const MOST_BUDGET = 1e15;
/** State keys that point into one particular run, and mean nothing in another. */
const OF_ONE_RUN = /^(open|choice|budget)|Step$/;

/** `edit`: the reader changed the setup. `answer`: a Result arrived. `news`: anything else. */
export type Change = "edit" | "answer" | "news";

export interface SessionSettings {
  /** The views on offer, in order; by default, all. */
  views?: string[];
  /** Whether the first view opens while none is chosen. */
  opensFirstView: boolean;
  /** Nothing runs until `conceal(false)`. */
  concealed?: boolean;
}

/** The last good response, which stays on screen until a newer one comes. */
interface Kept<Response> {
  response: Response;
  /** Whether it is about the present text and options. */
  fresh: boolean;
}

export class Session {
  readonly description: Description;
  setup: Setup;
  concealed: boolean;
  analysis?: Kept<Analysis>;
  /** The latest analysis of a text that parsed. */
  understood?: Analysis;
  answer?: Kept<Answer>;
  shown?: Kept<View> & { view: string };
  /** Why the present text cannot run. */
  obstacles: Diagnostic[] = [];
  running = false;
  viewPending = false;

  #settings: SessionSettings;
  #closedStates = new Map<string, ViewState>();
  #listeners = new Set<(change: Change) => void>();
  #guesses = new Guesses();
  #work = new AbortController();
  #viewWork = new AbortController();

  constructor(setup: Setup, settings: SessionSettings) {
    this.description = descriptionOf(setup.language);
    this.setup = setup;
    this.concealed = settings.concealed ?? false;
    this.#settings = settings;
    this.refresh();
  }

  subscribe(listener: (change: Change) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  close() {
    this.#guesses.drop();
    this.#work.abort();
    this.#viewWork.abort();
  }

  get tabs(): Description["views"] {
    const { views } = this.description;
    const offered = this.#settings.views ?? views.map(({ id }) => id);
    const idle = (this.understood ?? this.analysis?.response)?.idleViews ?? [];
    const ids = new Set([...offered, this.setup.view].filter((id) => !idle.includes(id)));
    return [...ids].flatMap((id) => views.filter((view) => view.id === id));
  }

  /** Whether an option can matter to this program. */
  uses(option: string): boolean {
    return !(this.understood ?? this.analysis?.response)?.idleOptions.includes(option);
  }

  /** The chosen view, unless it says nothing about this program. */
  get openView(): string | undefined {
    const { tabs } = this;
    const chosen = tabs.find(({ id }) => id === this.setup.view);
    return (chosen ?? (this.#settings.opensFirstView ? tabs[0] : undefined))?.id;
  }

  get isPartlyAnswered(): boolean {
    return (this.analysis?.fresh ?? false) && (this.running || this.viewPending);
  }

  /** The setup that reopens what is on screen. */
  get onScreen(): Setup {
    return { ...this.setup, view: this.openView ?? "", state: this.#viewState };
  }

  /** Changes the text or the options. Unless `rest` says otherwise, the view stays where it is. */
  edit(rest: Partial<Setup>) {
    for (const [view, state] of this.#closedStates) this.#closedStates.set(view, forAnotherRun(state));
    this.setup = { ...this.setup, state: forAnotherRun(this.setup.state), ...rest };
    this.refresh();
    this.#tell("edit");
  }

  /** An empty `budget` brings back the default. */
  setOptions(changed: Options) {
    const options = { ...this.setup.options, ...changed };
    if (options.budget === "") delete options.budget;
    this.edit({ options });
  }

  /** Opens a view where the reader left it, or with `""` closes it. */
  selectView(view: string, state?: ViewState) {
    this.#closedStates.set(this.setup.view, this.setup.state);
    this.setup = { ...this.setup, view, state: state ?? this.#closedStates.get(view) ?? {} };
    this.#askView();
    this.#tell("edit");
  }

  act({ view, state, options }: Action) {
    if (Object.keys(options).length > 0) this.setOptions(options);
    if (view === undefined && Object.keys(state).length === 0) return;
    const merged = Object.entries(view === undefined ? { ...this.#viewState, ...state } : state);
    this.selectView(view ?? this.openView ?? "", Object.fromEntries(merged.filter(([, value]) => value)));
  }

  conceal(concealed: boolean) {
    this.concealed = concealed;
    this.refresh();
  }

  runLonger() {
    this.setOptions({ budget: this.#longer(this.setup.options.budget, [this.analysis?.response.job]) });
  }

  /** A view's budget is kept in its state, since it may count something other than the Result's does. */
  runViewLonger() {
    const present = this.#viewState.budget ?? this.setup.options.budget;
    this.act({ state: { budget: this.#longer(present, [this.openView, "trace", "run"]) }, options: {} });
  }

  async inspect(offset: number): Promise<Inspection> {
    const { hover, names = [] } = await ask<Inspection>({ ...requestFor(this.setup, "inspect"), offset });
    return this.concealed ? { names: [] } : { hover, names };
  }

  /** Cancels what is under way, and asks for everything again. */
  async refresh() {
    this.close();
    this.#work = new AbortController();
    const { signal } = this.#work;
    for (const kept of [this.analysis, this.answer, this.shown]) if (kept) kept.fresh = false;
    this.running = this.viewPending = true;
    const analysed = ask<Analysis>(requestFor(this.setup, "analyze"), signal);
    this.#guess();
    this.#tell("news");

    const reply = await analysed;
    const analysis = reply.error ? failedAnalysis(reply.error) : (reply as Analysis);
    const { job, diagnostics } = analysis;
    this.analysis = { response: analysis, fresh: true };
    this.obstacles = job ? [] : diagnostics.filter(({ severity }) => severity === "error");
    if (!this.obstacles.some(({ kind }) => UNREADABLE.includes(kind))) this.understood = analysis;
    this.running = job !== undefined && !this.concealed;
    const answered = job && this.running && this.#guesses.ask<Answer>(requestFor(this.setup, job), signal);
    this.#askView();
    this.#guesses.drop();
    this.#tell(job ? "news" : "answer");
    if (!answered) return;

    this.answer = { response: await answered, fresh: true };
    this.running = false;
    this.#tell("answer");
  }

  /** Most edits leave the job and the view as they were. */
  #guess() {
    if (!this.understood || this.concealed) return;
    if (this.understood.job) this.#guesses.send(requestFor(this.setup, this.understood.job));
    if (this.openView) this.#guesses.send(this.#viewRequest(this.openView));
  }

  #viewRequest(view: string): Request {
    const { budget, ...state } = this.#viewState;
    const options = { ...this.setup.options, ...(budget && { budget }) };
    return { ...requestFor(this.setup, "view"), options, view, state };
  }

  get #viewState(): ViewState {
    return this.openView === this.setup.view ? this.setup.state : {};
  }

  async #askView() {
    this.#viewWork.abort();
    this.#viewWork = new AbortController();
    if (!this.analysis?.fresh) return;
    const view = this.openView;
    this.viewPending = view !== undefined && !this.concealed && this.understood === this.analysis.response;
    if (view === undefined || !this.viewPending) return;

    const { budget } = this.#viewState;
    const show = (response: View) => {
      this.shown = { view, response, fresh: true };
      this.#tell("news");
    };
    const reply = await this.#guesses.ask<View>(this.#viewRequest(view), this.#viewWork.signal, show);
    if (reply.state && view === this.setup.view)
      this.setup = { ...this.setup, state: { ...reply.state, ...(budget && { budget }) } };
    this.viewPending = false;
    show(
      reply.error ? { blocks: [{ kind: "problem", diagnostic: reply.error }], marks: [] } : (reply as View),
    );
  }

  /** Ten times the present budget, which by default is that of the first of `jobs` that has one. */
  #longer(present: string | undefined, jobs: (string | undefined)[]): string {
    const usual = jobs.map((job) => this.description.jobs.find(({ id }) => id === job)?.budget).find(Boolean);
    return String(Math.min(Math.max(Number(present ?? usual ?? 0), 1) * LONGER, MOST_BUDGET));
  }

  #tell(change: Change) {
    for (const listener of this.#listeners) listener(change);
  }
}

function forAnotherRun(state: ViewState): ViewState {
  return Object.fromEntries(Object.entries(state).filter(([key]) => !OF_ONE_RUN.test(key)));
}

function failedAnalysis(error: Diagnostic): Analysis {
  return {
    highlights: [],
    diagnostics: [error],
    panels: [],
    hints: [],
    marks: [],
    idleViews: [],
    idleOptions: [],
  };
}
