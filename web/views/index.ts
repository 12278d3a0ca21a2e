/** The renderers of the view model, for the page and the widget. */

import blocks from "./blocks.css?inline";
import controls from "./controls.css?inline";
import figure from "./figure/figure.css?inline";
import grid from "./grid.css?inline";
import theme from "./theme.css?inline";

export { Blocks } from "./blocks.js";
export type { ViewHost } from "./host.js";
export { Problem } from "./problem.js";
export { Prose, RichText } from "./text.js";

/**
 * The theme's tokens and the renderers' rules, whose classes all start with `sl-`. Adopt it as a
 * constructed style sheet, which a strict Content-Security-Policy allows.
 */
export const viewStyles: string = theme + blocks + controls + grid + figure;
