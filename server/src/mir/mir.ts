// The control-flow graph of one program body, over places. A panic is a failed goal, so nothing unwinds and a call is
// a plain statement. Logic stays a typed tree: it reads variables and is no use of them.
import type { Brand } from "../../../shared/src/util";
import type { ConstDef, FnDef, VariantDef } from "../names/defs";
import type { ArithmeticOp, ComparisonOp } from "../syntax/ast";
import type { Span } from "../syntax/span";
import type { Binding, Body, Clause, Closure, Expr } from "../types/tree";
import type { Instance, Ty } from "../types/ty";

export type BlockId = Brand<number, "BlockId">;

export interface Local {
  /** The index in `Mir.locals`. */
  readonly id: number;
  readonly ty: Ty;
  readonly span: Span;
  /** Missing for temporaries. */
  readonly binding?: Binding;
  /** The written type, with the lifetimes that it names. */
  readonly annotation?: Ty;
  /** A constant that is borrowed, and that Rust keeps for the whole run of the program. */
  readonly promoted?: boolean;
}

/** `ty` is the type after the step. */
export type Projection = { readonly ty: Ty } &
  /** `variant` is missing for tuples and closures. For an enum, the place is known to hold that variant. */
  (
    | { readonly kind: "field"; readonly index: number; readonly variant?: VariantDef }
    | { readonly kind: "deref"; readonly of: "shared" | "mutable" | "box" }
    /** `index` is a temporary that is written once, and a `boundsCheck` comes first. */
    | { readonly kind: "index"; readonly index: Local }
    /** From a slice pattern: the element at `offset`, or at `length - offset`, of at least `minLength`. */
    | { readonly kind: "element"; readonly offset: number; readonly fromEnd: boolean; readonly minLength: number }
    /** From a slice pattern: all but `from` elements at the start and `toEnd` at the end. */
    | { readonly kind: "subslice"; readonly from: number; readonly toEnd: number }
  );

export interface Place {
  readonly local: Local;
  readonly projections: readonly Projection[];
}

export type Operand = { readonly span: Span } & (
  | { readonly kind: "copy" | "move"; readonly place: Place }
  /** A `literal`, `const`, `constParam` or `fnItem`, or the empty `tuple`. */
  | { readonly kind: "constant"; readonly value: Expr }
);

export type Rvalue =
  | { readonly kind: "use"; readonly operand: Operand }
  /** `final` is set by `borrows/`: the reborrow inherits the prophecy and identity of the last `&mut` in the place. */
  | {
      readonly kind: "borrow";
      readonly place: Place;
      readonly mutable: boolean;
      readonly twoPhase?: boolean;
      readonly final?: boolean;
      /** Made for a closure that captures the place. */
      readonly capture?: boolean;
      /** For the borrow checker only: the place itself, not what lies within it, must stay as it was tested. */
      readonly fake?: boolean;
    }
  /** A tuple, an array, a closure or, with `variant`, a struct or an enum. Fields are in declaration order. */
  | { readonly kind: "aggregate"; readonly variant?: VariantDef; readonly fields: readonly Operand[] }
  | { readonly kind: "repeat"; readonly value: Operand }
  /** Overflow, division and shift checks are part of `unary` and `binary`. */
  | { readonly kind: "unary"; readonly op: "-" | "!"; readonly operand: Operand }
  | {
      readonly kind: "binary";
      readonly op: ArithmeticOp | ComparisonOp;
      readonly left: Operand;
      readonly right: Operand;
    }
  /** `ghost` wraps the value of a ghost block. */
  | { readonly kind: "cast"; readonly how: "as" | "unsize" | "reify" | "ghost"; readonly operand: Operand }
  | { readonly kind: "isVariant"; readonly place: Place; readonly variant: VariantDef }
  | { readonly kind: "length"; readonly place: Place }
  /** `overloaded` as in the typed tree. */
  | {
      readonly kind: "call";
      readonly callee: Instance;
      readonly args: readonly Operand[];
      readonly overloaded?: boolean;
    }
  /** Also the value of a closure's `snapshot` capture. */
  | { readonly kind: "snapshot"; readonly body: Expr };

export type Statement = { readonly span: Span } & (
  | { readonly kind: "assign"; readonly place: Place; readonly value: Rvalue }
  | { readonly kind: "boundsCheck"; readonly sequence: Place; readonly index: Local }
  | { readonly kind: "proofAssert"; readonly body: Expr; readonly trusted?: boolean }
  /**
   * For the borrow checker only: the place must be readable here. A `mention`, as in `let _ = x`, only keeps it live.
   * An `activation` is where the two-phase borrow in the place starts to be a mutable one.
   */
  | { readonly kind: "fakeRead"; readonly place: Place; readonly only?: "mention" | "activation" }
  /** Whatever is still initialised in the place is dropped, at the end of its scope or before it is overwritten. */
  | { readonly kind: "drop"; readonly place: Place; readonly overwritten?: boolean }
  | { readonly kind: "storageDead"; readonly local: Local }
  /** Inserted by `borrows/`: the value in the place is given up here, and its destructor, if it has one, runs. */
  | { readonly kind: "resolve"; readonly place: Place }
);

export type Terminator = { readonly span: Span } & (
  | { readonly kind: "goto"; readonly target: BlockId }
  | { readonly kind: "branch"; readonly condition: Operand; readonly then: BlockId; readonly else: BlockId }
  /** Each `return` and each tail of the body has its own, so that a failing postcondition can name it. Locals die here. */
  | { readonly kind: "return" }
  /** Typing shows that control never gets here: after a value of type `!`, or past the last arm of a `match`. */
  | { readonly kind: "unreachable" }
);

/** Every cycle passes through the head of a loop, which dominates its body. */
export interface LoopHead {
  readonly span: Span;
  readonly invariants: readonly Clause[];
  readonly variant?: Clause;
}

export interface BasicBlock {
  readonly id: BlockId;
  readonly loop?: LoopHead;
  readonly statements: readonly Statement[];
  readonly terminator: Terminator;
}

export interface Mir {
  readonly owner: FnDef | ConstDef;
  /** What it was built from. Inference may read a function's body in another form than `types.body` has. */
  readonly source: Body | Closure;
  /** For the body of a closure. Its first parameter is then its environment, under `&` or `&mut` as its kind says. */
  readonly closure?: Closure;
  readonly locals: readonly Local[];
  readonly params: readonly Local[];
  readonly result: Local;
  /** The variable of each binding that the body declares. Logic reads variables through it. */
  readonly variables: ReadonlyMap<Binding, Local>;
  /** The first is the entry. Blocks that cannot be reached may be present. */
  readonly blocks: readonly BasicBlock[];
}
