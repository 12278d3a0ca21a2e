/** The page's dialogs, loaded when the first is opened. Each has the name of its button. */

export { Drafts } from "./drafts.js";
export { Embed } from "./embed.js";
export { Examples } from "./examples.js";
export { Help } from "./help.js";
