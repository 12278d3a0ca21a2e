import { createContext } from "preact";
import type { Action, Span } from "../engine/view-model.js";

/** What a view needs from the page or widget around it. */
export interface ViewHost {
  /** Applies the action and asks the engine for the view again. */
  act(action: Action): void;
  /** Marks this source in the editor for as long as the reader points at it. */
  point(span: Span | undefined): void;
  /** Scrolls the editor to this source and selects it. */
  reveal(span: Span): void;
  /** The offset of the editor's cursor. */
  cursor(): number;
  /** True from an `act` or an edit until the blocks shown answer the latest one. */
  pending: boolean;
}

export const HostContext = createContext<ViewHost>({
  act() {},
  point() {},
  reveal() {},
  cursor: () => 0,
  pending: false,
});

/** The action that merges these entries into the view's state. */
export function setting(state: Record<string, string>): Action {
  return { state, options: {} };
}
