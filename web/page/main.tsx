/** The entry of `index.html`. */

import { render } from "preact";
import { registerOffline } from "../offline/register.js";
import { workbenchStyles } from "../workbench/styles.js";
import { App } from "./app.js";
import { Playground } from "./playground.js";

const OFFLINE_DELAY_MILLISECONDS = 500;

async function start() {
  document.adoptedStyleSheets.push(workbenchStyles);
  const playground = new Playground();
  await playground.followAddress();
  addEventListener("hashchange", () => playground.followAddress());
  document.body.replaceChildren();
  render(<App playground={playground} />, document.body);

  // Saving the rest of the site must not compete with the first result.
  const whenSettled = setInterval(() => {
    if (!playground.session.analysis) return;
    clearInterval(whenSettled);
    registerOffline();
  }, OFFLINE_DELAY_MILLISECONDS);
}

start();
