// What the earlier parts of this stage ask of the later ones. Logic and execution call each other (the contract of a
// closure is what its body does), so a theory is handed these functions and imports neither.
import type { FnSymbol, Term } from "../../logic/term";
import type { Mir } from "../../mir/mir";
import type { FnDef } from "../../names/defs";
import type { Span } from "../../syntax/span";
import type { Instance, Ty } from "../../types/ty";
import type { Resolved } from "../../types/types";
import type { Cursor } from "./ledger";
import type { Instantiation, Theory } from "./theory";

export interface Summary {
  /** That every goal of the body holds. */
  safe(): Term;
  /** That some run of the body returns `result`. */
  gives(result: Term): Term;
}

export interface Semantics {
  logicSymbol(theory: Theory, resolved: Resolved<FnDef>, span: Span): FnSymbol;
  /** The contract that a body has by being what it is. `enter` gives the arguments. */
  summarise(at: Instantiation, mir: Mir, enter: (cursor: Cursor) => readonly Term[]): Summary;
  /** Whether each use of a constant of the type makes cells of its own. */
  holdsCellInPlace(theory: Theory, ty: Ty): boolean;
  /** States the goals of a body at the cursor. */
  runBody(at: Instantiation, mir: Mir, cursor: Cursor, args: readonly Term[]): void;
  /** The precondition of a transparent helper; `undefined` for any other function. */
  transparentSafety(theory: Theory, instance: Instance, args: readonly Term[]): Term | undefined;
}
