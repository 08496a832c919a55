// Loop invariants and clauses of contracts that are not in the source. They give the same goals and facts as written
// ones, so a wrong one can only leave a goal unproved.
import type { AdtDef, Def, FnDef } from "../../names/defs";
import type { FnSymbol, Term } from "../../logic/term";
import type { Span } from "../../syntax/span";
import type { Binding, Body, Expr } from "../../types/tree";
import type { Cursor } from "./ledger";

/** `let binding = snapshot!(of);`, just before a loop or else as the first statement of the function. */
export interface Snapshot {
  readonly binding: Binding;
  readonly of: Binding;
  readonly loop?: Span;
}

export interface AddedInvariant {
  readonly loop: Span;
  readonly expr: Expr;
  /** Where its goals and facts are shown. */
  readonly span: Span;
}

/**
 * A clause over the variables of `types.contract(def)`. It counts in the body of `def` and at direct calls of it, so
 * whoever adds one has to prove the goals of the other side too.
 */
export interface AddedClause {
  readonly def: FnDef;
  readonly kind: "requires" | "ensures";
  readonly expr: Expr;
}

/** A place where the invariants of a loop, or the postconditions of a function, are proved, or at the `head` assumed. */
export interface Cut {
  /** The loop, or the name of the function. */
  readonly loop: Span;
  readonly stage: "invariant-entry" | "head" | "invariant-preserved" | "postcondition";
  readonly cursor: Cursor;
  /** At the head of a loop: that it has changed nothing yet. */
  readonly isFirstRound?: Term | undefined;
  /** What a formula says there. It can be asked after the execution has moved on. */
  readonly meaning: (formula: Expr) => Term;
}

/** That of a loop, or else of the function, over the variables of its contract. */
export interface AddedVariant {
  readonly loop?: Span | undefined;
  /** Missing while it is being looked for. */
  readonly expr?: Expr;
}

/** The end of a round or a recursive call, where a variant has to have decreased. */
export interface Descent {
  readonly loop: Span | undefined;
  readonly span: Span;
  readonly cursor: Cursor;
  readonly guard?: Term;
  /** That this variant has. It can be asked after the execution has moved on. */
  readonly claim: (measure: Expr) => Term;
}

export interface Additions {
  /** In the place of the function's own: the same with closures read as loops, as an invariant on them would have it. */
  readonly body?: Body | undefined;
  readonly snapshots: readonly Snapshot[];
  readonly invariants: readonly AddedInvariant[];
  readonly clauses?: readonly AddedClause[];
  readonly variants?: readonly AddedVariant[];
  /** For the search for variants, and like `observe` no source of verdicts. */
  readonly observeDescent?: (descent: Descent) => void;
  /** For the search for invariants. No verdict may come from goals that were generated with it. */
  readonly observe?: (cut: Cut) => void;
  /** The functions whose calls and returns it sees too. */
  readonly summarised?: readonly Def[];
}

/** A precondition of a private function, or an invariant of a struct. It is true only if every use proves it. */
export interface Presumption {
  readonly holder: FnDef | AdtDef;
  readonly text: string;
  /** A precondition is over the variables of the holder's contract, and an invariant over `self`. */
  readonly expr: Expr;
  /** The function among whose generics it was typed. */
  readonly host: FnDef;
  readonly self?: Binding;
}

export interface Presumed {
  readonly all: readonly Presumption[];
  /** For the search: it is filled with the symbols that stand for each. */
  readonly marks?: Map<FnSymbol, Presumption>;
}
