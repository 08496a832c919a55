// One symbolic execution of one body, and how logic within it reads the variables.
import type { Term } from "../../logic/term";
import type { Local, Mir } from "../../mir/mir";
import type { Span } from "../../syntax/span";
import type { Binding } from "../../types/tree";
import type { Holding } from "../cells/holdings";
import type { Tracker } from "../cells/tracker";
import type { Pledge } from "../contracts/pledges";
import { capturedVariables } from "../theory/captures";
import type { State } from "../theory/goal";
import type { Cursor } from "../theory/ledger";
import { variableValue, type Point } from "../theory/places";
import type { Bound } from "./bound";
import type { Lenders } from "./prophecies";
import { type CellReader, newScope, type Lookup, type Scope } from "../theory/scope";
import type { Instantiation } from "../theory/theory";
import { current } from "../theory/values";

export interface Job {
  readonly at: Instantiation;
  readonly mir: Mir;
  /** Whether this is the body as its author sees it, whose steps hovers show. */
  readonly shown: boolean;
  /** A helper that is seen through. Its assertions are its own affair, and tell its callers nothing. */
  readonly skipsAssertions?: boolean;
  /** The function's variant at entry. */
  readonly variant?: Term;
  /** For a function with `may_panic`: that its conditions did not hold at entry. */
  readonly mustNotPanic?: Term;
  /** Only in the search for a bug. */
  readonly bound?: Bound;
  /** What the callers of the verified function pledge of its result. */
  readonly pledges?: readonly Pledge[];
  /** The cells that the callers hold, while this body is executed in their place. */
  readonly held?: readonly Holding[];
}

export interface Run extends Job {
  readonly entry: State;
  readonly lenders: Lenders;
  /** What is owed when the borrow in each variable ends. */
  readonly owed: Map<Local, readonly Pledge[]>;
  /** Only for a body that looks into cells. `old` reads them as they were at its entry. */
  readonly cells?: { readonly tracker: Tracker; readonly old: CellReader };
  /** The values of the snapshots that were added to the body. */
  readonly snapshots: Map<Binding, Term>;
}

export interface Exit {
  readonly cursor: Cursor;
  readonly value: Term;
  readonly span: Span;
}

export function logicScope({ at, mir, entry, cells }: Run, point: Point): Scope {
  const { cursor } = point;
  const variables =
    (state: State): Lookup =>
    (binding) => {
      const local = mir.variables.get(binding);
      if (local) return state.get(local) ?? variableValue(point, local);
      const [first] = mir.params;
      const environment = first && state.get(first);
      if (!mir.closure || !environment) return undefined;
      return capturedVariables(
        at,
        mir.closure,
        mir.closure.kind === "FnMut" ? current(environment) : environment,
      )(binding);
    };
  const memory = cells && { cells: cells.tracker.view(point, {}).reader(), oldCells: cells.old };
  return newScope(at, { outer: variables(cursor.state), old: variables(entry), observer: { cursor }, ...memory });
}
