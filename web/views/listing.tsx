import type { Text } from "../engine/view-model.js";
import { RichText } from "./text.js";

/** How much further than its start the rest of a wrapped line is indented, in characters. */
const HANG = 4;
const DEEPEST_HANG = 16;

/** Preformatted lines. One that wraps hangs under its own start, so the indentation still reads. */
export function Listing({ text }: { text: Text }) {
  return (
    <pre class="sl-listing">
      {lines(text).map((line) => {
        const indent = Math.max(
          0,
          line
            .map((piece) => piece.text)
            .join("")
            .search(/\S/),
        );
        const hang = Math.min(indent + HANG, DEEPEST_HANG);
        return (
          <span class="sl-line" style={{ paddingLeft: `${hang}ch`, textIndent: `-${hang}ch` }}>
            <RichText text={line} />
          </span>
        );
      })}
    </pre>
  );
}

/** Each line keeps its line feed, so that copying gives the text back. */
function lines(text: Text): Text[] {
  const all: Text[] = [[]];
  for (const piece of text)
    for (const part of piece.text.split(/(?<=\n)/)) {
      all.at(-1)?.push({ ...piece, text: part });
      if (part.endsWith("\n")) all.push([]);
    }
  return all;
}
