/** Browser storage that never throws. What the browser will not keep lasts as long as the page does. */

export class Shelf {
  #area: "localStorage" | "sessionStorage";
  #prefix: string;
  #unsaved = new Map<string, string>();

  /** `prefix` holds a version, so that a later format never misreads or overwrites this one. */
  constructor(area: "localStorage" | "sessionStorage", prefix: string) {
    this.#area = area;
    this.#prefix = prefix;
  }

  keys(): string[] {
    const stored = attempt(() => Object.keys(window[this.#area])) ?? [];
    const own = stored
      .filter((key) => key.startsWith(this.#prefix))
      .map((key) => key.slice(this.#prefix.length));
    return [...new Set([...own, ...this.#unsaved.keys()])];
  }

  /** Gives nothing if the entry is missing, or if `interpret` throws on it. */
  read<Value>(key: string, interpret: (data: Record<string, unknown>) => Value): Value | undefined {
    return attempt(() => {
      const text = this.#unsaved.get(key) ?? window[this.#area].getItem(this.#prefix + key);
      return text === null ? undefined : interpret(JSON.parse(text));
    });
  }

  /** Tells whether the browser kept it. */
  write(key: string, data: object): boolean {
    const text = JSON.stringify(data);
    this.#unsaved.set(key, text);
    attempt(() => {
      window[this.#area].setItem(this.#prefix + key, text);
      this.#unsaved.delete(key);
    });
    return !this.#unsaved.has(key);
  }

  remove(key: string) {
    this.#unsaved.delete(key);
    attempt(() => window[this.#area].removeItem(this.#prefix + key));
  }
}

function attempt<Value>(access: () => Value): Value | undefined {
  try {
    return access();
  } catch {
    return undefined;
  }
}
