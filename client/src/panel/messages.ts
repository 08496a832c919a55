// What the extension and the proof panel's page send each other.
import type { Location, ProofState, Range } from "../../../shared/src/results";

export interface ToPanel {
  /** Missing when the cursor is in no function that Portent has looked at. */
  readonly state?: ProofState;
  /** The document has been edited since. */
  readonly outdated: boolean;
  /** The clause whose code lens was clicked. */
  readonly selected?: Range;
}

export type FromPanel =
  | { readonly kind: "ready" }
  /** With `focus`, the keyboard goes to the editor too. */
  | { readonly kind: "reveal"; readonly location: Location; readonly focus: boolean };
