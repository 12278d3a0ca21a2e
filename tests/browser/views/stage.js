// The renderers with the test as their engine: it reads `actions` and answers with `show`, when it likes.

import { h, render } from "preact";
import { Blocks, viewStyles } from "../../../web/views/index.ts";

const sheet = new CSSStyleSheet();
sheet.replaceSync(`${viewStyles} body { font: 15px var(--semlab-font); background: var(--semlab-surface) }`);
document.adoptedStyleSheets = [sheet];

let shown = [];
window.actions = [];
window.show = (blocks, pending = false) => {
  shown = blocks;
  const host = {
    pending,
    act(action) {
      window.actions.push(action);
      window.show(shown, true);
    },
    point(span) {
      window.pointed = span;
    },
    reveal(span) {
      window.revealed = span;
    },
    cursor: () => 7,
  };
  render(h(Blocks, { blocks, host }), document.querySelector("main"));
};
