// What goal generation gives for one item: goals, the facts that they may use, and the symbolic state at each step.
import type { FnSymbol, Term, Variable } from "../../logic/term";
import type { BlockId, Local, Mir, Place, Statement } from "../../mir/mir";
import type { Def, FnDef } from "../../names/defs";
import type { Related } from "../../syntax/diagnostic";
import type { Span } from "../../syntax/span";
import type { Ty } from "../../types/ty";

export const GOAL_KINDS = [
  "postcondition",
  "precondition",
  "invariant-entry",
  "invariant-preserved",
  "variant",
  "assertion",
  "overflow",
  "division",
  "shift",
  "bounds",
  "unwrap",
  "panic",
  "type-invariant",
  "refinement",
  "pledge",
] as const;
export type GoalKind = (typeof GOAL_KINDS)[number];

export type Reason =
  /** The range of an integer, or the length of a slice. */
  | { readonly kind: "typing" }
  | { readonly kind: "requires" | "type-invariant" }
  /** A name for a path condition, or for the value of a variable where branches join. */
  | { readonly kind: "definition"; readonly variable: Variable; readonly value: Term }
  /** The contract of a callee or a lemma. `clause` is where it is written. */
  | {
      readonly kind: "ensures";
      readonly callee: Def;
      readonly clause: Span;
      /** The preconditions of a lemma that are no goals: the fact says nothing unless they hold. */
      readonly needs?: readonly { readonly claim: Term; readonly span: Span }[];
    }
  | { readonly kind: "invariant"; readonly loop: Span }
  | { readonly kind: "resolve"; readonly place: Place }
  /** An earlier goal or a trusted assertion, which is assumed from there on. */
  | { readonly kind: "checked" };

/** `term` holds whenever `path` does. */
export interface Fact {
  readonly path: Term;
  readonly term: Term;
  readonly reason: Reason;
  readonly span: Span;
}

/** The values of the variables at one point. A variable keeps its last value when it is moved or goes dead. */
export interface State {
  get(local: Local): Term | undefined;
}

/** One statement, or the head of a loop, as it was executed. Steps are in an order that control flow respects. */
export interface Step {
  readonly mir: Mir;
  readonly block: BlockId;
  /** Missing where a loop forgets what it writes. */
  readonly statement?: Statement;
  readonly span: Span;
  readonly path: Term;
  readonly before: State;
  readonly after: State;
  /** What it taught, and the unknowns that it brought in. Those of a helper that is executed in place count. */
  readonly facts: readonly Fact[];
  readonly made: readonly Variable[];
  /** Only in a body whose cells are followed. */
  readonly cells?: {
    /** The identities of the cells that the function has made so far. */
    readonly made: readonly Term[];
    /** What each cell holds that a value leads to, by the fields on the way. */
    contents(side: "before" | "after", ty: Ty, value: Term): readonly (readonly [path: string, content: Term])[];
  };
}

export interface Goal {
  readonly kind: GoalKind;
  /** What may be wrong, in the user's words. */
  readonly message: string;
  /** The smallest part that fails. */
  readonly span: Span;
  /** The return, the call or the clause at the other end. */
  readonly related: readonly Related[];
  /** The clause or assertion of this item that the goal is part of, which gets a code lens. */
  readonly clause?: Span;
  /** That code without a contract does not panic. Nothing can decide it, so the solver is not asked. */
  readonly open?: true;
  /** It is about an invariant or a clause that is not in the source. */
  readonly added?: true;
  /** A run that breaks it need not panic, though its kind is that of a panic. */
  readonly mayGoOn?: boolean;
  /** To prove: `claim`, from `path` and the facts. */
  readonly path: Term;
  readonly claim: Term;
  /** The part of `path` that comes from the clause and not from the code, such as the left side of a `==>`. */
  readonly guard?: Term;
  /** The facts that come before the goal on some path, in order. Computed on each call. */
  facts(): readonly Fact[];
  /** Missing in logic functions and refinements. */
  readonly at?: { readonly mir: Mir; readonly block: BlockId; readonly state: State };
}

export interface Input {
  readonly name: string;
  readonly ty: Ty;
  readonly term: Term;
}

/** A call of a user's trusted function. To the search for a bug, its result is one more input. */
export interface TrustedCall {
  readonly def: FnDef;
  readonly span: Span;
  readonly path: Term;
  readonly result: Term;
}

export interface Obligations {
  readonly goals: readonly Goal[];
  /** Lemmas that the item mentions. Their axioms hold in every goal, although no term applies them. */
  readonly lemmas: readonly FnSymbol[];
  /** The arguments at entry, in order. */
  readonly inputs: readonly Input[];
  readonly trustedCalls: readonly TrustedCall[];
  readonly facts: readonly Fact[];
  readonly steps: readonly Step[];
  /** The value of `result` at each return. */
  readonly returns: readonly { readonly span: Span; readonly path: Term; readonly value: Term }[];
  /** The functions and constants whose contracts or definitions the goals rest on. */
  readonly uses: ReadonlySet<Def>;
  /** Those whose bodies were looked at, so that editing the body changes the goals. Both sets grow as goals are solved. */
  readonly bodies: ReadonlySet<Def>;
  /** The helpers without a contract that it calls and knows nothing of, as they loop or recurse. */
  readonly unseen: ReadonlySet<FnDef>;
  /** The functions that `assume-no-panic` has spoken for. It grows in the same way. */
  readonly takenNotToPanic: ReadonlySet<string>;
  /** A transparent helper: its goals are stated at each call, and not here. */
  readonly checkedAtCalls: boolean;
  /** The item asks for bit-precise reasoning. */
  readonly bitwise: boolean;
}
