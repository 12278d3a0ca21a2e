// Prints results as Markdown.

/** @typedef {(string | number)[]} Row */

/**
 * @param {string} title
 * @param {string[]} headings
 * @param {Row[]} rows
 */
export function table(title, headings, rows) {
  const lines = [headings, ...rows.map((row) => row.map(spelled))];
  const widths = headings.map((_, column) => Math.max(...lines.map((line) => line[column]?.length ?? 0)));
  lines.splice(
    1,
    0,
    widths.map((width) => "-".repeat(width)),
  );
  console.log(`\n## ${title}\n`);
  for (const line of lines) {
    console.log(`| ${widths.map((width, column) => (line[column] ?? "").padEnd(width)).join(" | ")} |`);
  }
}

/**
 * @param {string} what
 * @param {number} figure
 * @param {{ most: number } | { least: number }} target
 */
export function verdict(what, figure, target) {
  const [bound, met] =
    "most" in target
      ? [`at most ${target.most}`, figure <= target.most]
      : [`at least ${target.least}`, figure >= target.least];
  console.log(`\n${what}: ${spelled(figure)} (target ${bound}: ${met ? "met" : "MISSED"})`);
}

/**
 * @param {string} title
 * @param {string} reason
 */
export function skipped(title, reason) {
  console.log(`\n## ${title}\n\nNot measured: ${reason}`);
}

/** @param {string | number} cell */
function spelled(cell) {
  return typeof cell === "string" ? cell : cell.toFixed(cell >= 100 ? 0 : cell >= 10 ? 1 : 2);
}
