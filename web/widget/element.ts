/**
 * The script that a course page loads. It stays small: it defines the element, shows the source as
 * it is, and fetches the rest once a widget nears the viewport.
 */

import { languages } from "../generated/catalog.json?names";
import type { Mounted } from "./mount.js";
import placeholderCss from "./placeholder.css?inline";

const TAG = "semlab-playground";
const SCRIPT = import.meta.url;
const PROPERTIES = ["source", "options"] as const;

const placeholderStyles = new CSSStyleSheet();
placeholderStyles.replaceSync(placeholderCss);

export class SemlabPlayground extends HTMLElement {
  #root = this.attachShadow({ mode: "open" });
  #mounted?: Mounted;
  /** What a script set before the widget was ready for it. */
  #assigned: { source?: string; options?: Record<string, string> } = {};
  /** What the page said when the widget was last started; absent until then. */
  #started?: string;
  #starts = 0;
  #approach = new IntersectionObserver(
    (entries) => entries.some(({ isIntersecting }) => isIntersecting) && this.#start(),
    { rootMargin: "600px" },
  );
  #changes = new MutationObserver(() => this.#started !== undefined && this.#start());

  constructor() {
    super();
    this.#root.adoptedStyleSheets = [placeholderStyles];
    this.#root.append(document.createElement("slot"));
    // Keys typed here are not meant for the host page's shortcuts.
    for (const type of ["keydown", "keypress", "keyup"]) {
      this.#root.addEventListener(type, (event) => event.stopPropagation());
    }
    // A property set before this script ran would hide the accessor of its name.
    for (const name of PROPERTIES.filter((property) => Object.hasOwn(this, property))) {
      const early = this[name];
      Reflect.deleteProperty(this, name);
      Reflect.set(this, name, early);
    }
  }

  get source(): string {
    return this.#mounted?.session.setup.source ?? this.#assigned.source ?? this.#written() ?? "";
  }

  set source(source: string) {
    if (this.#mounted) this.#mounted.assign({ source: String(source) });
    else this.#assigned.source = String(source);
    if (!this.#mounted && this.#started !== undefined) this.#start();
  }

  /** Every option once the widget has loaded; until then, those that the page has set. */
  get options(): Record<string, string> {
    if (this.#mounted) return { ...this.#mounted.session.setup.options };
    const known = languages.flatMap(({ options }) => options);
    const written = Object.entries(this.#attributes()).filter(([name]) => known.includes(name));
    return { ...Object.fromEntries(written), ...this.#assigned.options };
  }

  set options(given: Record<string, string>) {
    const options = Object.fromEntries(Object.entries(given).map(([name, value]) => [name, String(value)]));
    if (this.#mounted) this.#mounted.assign({ options });
    else this.#assigned.options = { ...this.#assigned.options, ...options };
  }

  connectedCallback() {
    this.#changes.observe(this, { attributes: true, childList: true, characterData: true, subtree: true });
    this.#approach.observe(this);
  }

  disconnectedCallback() {
    this.#approach.disconnect();
    this.#changes.disconnect();
    this.#started = undefined;
    this.#starts += 1;
    this.#showSource();
  }

  async #start() {
    const attributes = this.#attributes();
    const written = this.#written();
    const said = JSON.stringify([attributes, written, this.#assigned.source]);
    if (said === this.#started) return;
    this.#started = said;
    this.#approach.disconnect();
    const start = ++this.#starts;

    const loading = import("./mount.js").catch((error) => {
      throw new Error(`Its code could not be loaded: ${error.message}`);
    });
    const fetching = attributes.src === undefined ? undefined : fetchSource(attributes.src);
    const [code, fetched] = await Promise.allSettled([loading, fetching]);
    if (start !== this.#starts) return;
    const fromFile = fetched.status === "fulfilled" ? fetched.value : undefined;
    try {
      if (fetched.status === "rejected") throw fetched.reason;
      if (code.status === "rejected") throw code.reason;
      const source = fromFile ?? written ?? this.#assigned.source;
      if (source === undefined) throw new Error("It needs a `<pre>` child or a `src` attribute.");
      this.#showSource();
      const site = new URL("index.html", SCRIPT);
      this.#mounted = code.value.mount({ element: this, attributes, source, site, assigned: this.#assigned });
      if (fromFile !== undefined || written !== undefined) this.#assigned = {};
    } catch (error) {
      this.#showSource(
        error instanceof Error ? error.message : String(error),
        fromFile ?? this.#assigned.source,
      );
    }
  }

  /** Goes back to the plain text, under the cause if something went wrong. */
  #showSource(cause?: string, source?: string) {
    this.#mounted?.close();
    this.#mounted = undefined;
    this.#root.replaceChildren(source === undefined ? create("slot") : create("pre", source));
    if (cause === undefined) return;
    const parts = `This example cannot run. ${cause}`.split("`");
    const message = create("p", ...parts.map((part, index) => (index % 2 ? create("code", part) : part)));
    message.className = "failure";
    message.role = "alert";
    this.#root.prepend(message);
  }

  #attributes(): Record<string, string> {
    const own = [...this.attributes].filter(({ name }) => !isGeneralAttribute(name));
    return Object.fromEntries(own.map(({ name, value }) => [name, value]));
  }

  #written(): string | undefined {
    const text = this.querySelector("pre")?.textContent;
    return typeof text === "string" ? outdented(text) : undefined;
  }
}

/** Turns the fenced code blocks that Markdown generators emit into widgets, and gives those. */
export function upgrade(root: ParentNode = document): HTMLElement[] {
  return [...root.querySelectorAll("pre")].flatMap((pre) => {
    // Generators put the class on the code, on the block or on a wrapper around it.
    const bearers = [pre.querySelector("code"), pre, pre.closest<HTMLElement>('div[class*="language-"]')];
    const classes = bearers.flatMap((bearer) => [...(bearer?.classList ?? [])]);
    const language = languages.find(({ id, extension }) =>
      [`language-${id}`, `language-${extension}`, id].some((name) => classes.includes(name)),
    );
    if (!language || pre.closest(TAG)) return [];
    const widget = document.createElement(TAG);
    widget.setAttribute("language", language.id);
    const names = [...language.options, "toggles", "views", "panels", "view", "step", "readonly", "predict"];
    for (const name of names) {
      const value = bearers.map((bearer) => bearer?.dataset[name]).find((found) => found !== undefined);
      if (value !== undefined) widget.setAttribute(name, value);
    }
    pre.replaceWith(widget);
    widget.append(pre);
    return [widget];
  });
}

/** Attributes of any element, or of a framework or a generator, which say nothing to the widget. */
function isGeneralAttribute(name: string): boolean {
  const others = /[^a-z]|^item|^(class|tabindex|is|exportparts|markdown|contenteditable|width|height|name)$/;
  return others.test(name) || name in HTMLElement.prototype;
}

async function fetchSource(address: string): Promise<string> {
  try {
    if (address === "") throw new Error("it is empty");
    const response = await fetch(address);
    if (!response.ok) throw new Error(`the server answered with status ${response.status}`);
    return (await response.text()).trimEnd();
  } catch (error) {
    throw new Error(`Its \`src\` file \`${address}\` could not be loaded: ${(error as Error).message}.`);
  }
}

/** Without the blank edges and the common indentation that the HTML around it brings. */
function outdented(text: string): string {
  const lines = text
    .replace(/^\s*\n/, "")
    .trimEnd()
    .split("\n");
  const indents = lines.map((line) => line.search(/\S/)).filter((indent) => indent >= 0);
  const common = indents.reduce((least, indent) => Math.min(least, indent), Number.POSITIVE_INFINITY);
  return lines.map((line) => line.slice(common)).join("\n");
}

function create(tag: string, ...children: (Node | string)[]): HTMLElement {
  const element = document.createElement(tag);
  element.append(...children);
  return element;
}

if (!customElements.get(TAG)) customElements.define(TAG, SemlabPlayground);
if (new URL(SCRIPT).searchParams.has("upgrade")) upgrade();
