/** The entry of `embed.html`: one widget, made from the link in the address. */

import { reason } from "../engine/refusal.js";
import { readLink } from "../links/link.js";
import { APPEARANCE, createWidget } from "./attributes.js";

async function show() {
  const main = document.querySelector("main");
  try {
    const setup = await readLink(location.hash.slice(1));
    const asked = [...new URLSearchParams(location.search)];
    main?.replaceChildren(
      createWidget(setup, Object.fromEntries(asked.filter(([name]) => APPEARANCE.includes(name)))),
    );
  } catch (error) {
    const message = document.createElement("p");
    message.role = "alert";
    message.textContent = `The link of this example cannot be opened. ${reason(error)}`;
    main?.replaceChildren(message);
  }
}

addEventListener("hashchange", show);
show();
