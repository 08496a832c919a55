// What a Pearlite expression is evaluated in.
import { and, TRUE } from "../../logic/build";
import type { Term } from "../../logic/term";
import type { Span } from "../../syntax/span";
import type { Binding } from "../../types/tree";
import type { Instance } from "../../types/ty";
import type { Cursor } from "./ledger";
import type { Instantiation } from "./theory";

/** The variables that the expression does not itself declare. */
export type Lookup = (binding: Binding) => Term | undefined;

/** Present while the verified item's own logic is evaluated, whose lemma calls and assertions add facts and goals. */
export interface Observer {
  readonly cursor: Cursor;
  /**
   * In the body of a logic function, where recursion must end. As in Creusot, its calls must meet their preconditions
   * only when it has a contract. Soundness does not need that: what is known of a callee is guarded by them.
   */
  readonly body?: { readonly args: readonly Term[]; readonly variant: Term | undefined; readonly checksCalls: boolean };
}

/** Applies one of the library's functions that read the cells. */
export type CellReader = (callee: Instance, args: readonly Term[], span: Span) => Term;

export interface Scope {
  readonly at: Instantiation;
  /** Bindings are unique and evaluation is nested, so one table serves a whole expression. */
  readonly locals: Map<Binding, Term>;
  readonly outer?: Lookup;
  /** The same variables for `old(..)`. */
  readonly old?: Lookup;
  /** The cells, and the cells for `old(..)`. Most logic has none. */
  readonly cells?: CellReader;
  readonly oldCells?: CellReader;
  readonly observer?: Observer;
  /** The conditions around the expression. Kept only for an observer. */
  readonly guard: Term;
}

export type Surroundings = Pick<Scope, "outer" | "old" | "observer" | "cells" | "oldCells">;

export function newScope(at: Instantiation, rest: Surroundings = {}): Scope {
  return { at, locals: new Map(), guard: TRUE, ...rest };
}

export function guarded(scope: Scope, condition: Term): Scope {
  return scope.observer ? { ...scope, guard: and(scope.guard, condition) } : scope;
}

export function unobserved(scope: Scope): Scope {
  return scope.observer ? { ...scope, observer: undefined } : scope;
}
