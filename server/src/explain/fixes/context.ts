// What a quick fix is given and what it gives. A fix is a guess until the edited function has been verified again.
import type { Goal, GoalKind, Obligations } from "../../goals/theory/goal";
import type { FnDef } from "../../names/defs";
import type { Diagnostic } from "../../syntax/diagnostic";
import type { Types } from "../../types/types";

/** Offsets in a file. */
export interface Extent {
  readonly start: number;
  readonly end: number;
}

export interface Edit extends Extent {
  readonly newText: string;
}

export interface Suggestion {
  readonly title: string;
  /** A `repair` leaves less to prove. A `step` may only narrow the failure down. */
  readonly kind: "repair" | "step";
  /** Those that start at one offset are applied in the order of the list. */
  readonly edits: readonly Edit[];
}

/** The outcome for the function after some edits. Offsets are in the edited text. */
export interface Trial {
  /** The errors other than unproved goals. */
  readonly diagnostics: readonly (Extent & { readonly code: string; readonly message: string })[];
  readonly goals: readonly (Extent & { readonly kind: GoalKind; readonly status: string; readonly broken: boolean })[];
}

/** `quick`, the default, is the solver's first pass alone. `brief` adds its cheap strategies, and `probing` also looks for runs that break the goals. */
export type Effort = "quick" | "brief" | "probing";

export interface FixContext {
  readonly types: Types;
  readonly def: FnDef;
  /** Of the whole file. */
  readonly text: string;
  /** The errors to fix, other than unproved goals. */
  readonly diagnostics: readonly Diagnostic[];
  /** The unproved goals to fix. */
  readonly failing: readonly Goal[];
  /** The goals of the whole function that a run breaks. */
  readonly broken: readonly Goal[];
  readonly obligations?: Obligations;
  /** Verifies the function on the edited text. It throws once the answer is no longer wanted. */
  tryEdits(edits: readonly Edit[], effort?: Effort): Promise<Trial>;
}

export function unproved(trial: Trial): Trial["goals"] {
  return trial.goals.filter((goal) => goal.status !== "proved");
}

export function overlaps(a: Extent, b: Extent): boolean {
  return a.start < b.end && b.start < a.end;
}

export function insertion(at: number, newText: string): Edit {
  return { start: at, end: at, newText };
}

/** Where the new text of `edit` lies once all the edits are made. */
export function landing(edits: readonly Edit[], edit: Edit): Extent {
  const position = edits.indexOf(edit);
  const before = edits.filter((other, i) => other.start < edit.start || (other.start === edit.start && i < position));
  const start = edit.start + growth(before);
  return { start, end: start + edit.newText.length };
}

/** Where text that no edit touches lies once all the edits are made. */
function shifted(edits: readonly Edit[], { start, end }: Extent): Extent {
  return {
    start: start + growth(edits.filter((edit) => edit.start <= start)),
    end: end + growth(edits.filter((edit) => edit.start < end)),
  };
}

function growth(edits: readonly Edit[]): number {
  return edits.reduce((sum, edit) => sum + edit.newText.length - (edit.end - edit.start), 0);
}

/** Whether the goals of this kind at this place are all proved after the edits. */
export function settles(trial: Trial, edits: readonly Edit[], kind: GoalKind, at: Extent): boolean {
  const moved = shifted(edits, at);
  return trial.diagnostics.length === 0 && !unproved(trial).some((goal) => goal.kind === kind && overlaps(goal, moved));
}
