/** Words for input that the page turns down. Backticks mark code, as in the engine's messages. */

export function oneOf(what: string, given: string, valid: string[]): string {
  if (valid.includes(given)) return given;
  const shown = given.length > 40 ? `${given.slice(0, 40)}…` : given;
  const choices = new Intl.ListFormat("en-GB", { type: "disjunction" }).format(
    valid.map((id) => `\`${id}\``),
  );
  throw new Error(`There is no ${what} \`${shown}\`${choices && `; choose ${choices}`}.`);
}

export function reason(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
