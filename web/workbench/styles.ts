import editor from "../editor/editor.css?inline";
import { viewStyles } from "../views/index.js";
import answers from "./answers.css?inline";
import controls from "./controls.css?inline";
import layout from "./layout.css?inline";

/** A constructed sheet is parsed once for all widgets, and a strict Content-Security-Policy allows it. */
export function styleSheet(css: string): CSSStyleSheet {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(css);
  return sheet;
}

export const workbenchStyles = styleSheet(viewStyles + layout + controls + answers + editor);
