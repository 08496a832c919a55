// The typed tree of Rust and Pearlite. Nothing is implicit: coercions, autoderef and autoref are nodes, overloaded
// operators are calls, and `for`, `while`, `?`, ranges and macros are gone. Types are normalised.
import type { Clause as WrittenClause, ConstDef, FnDef, VariantDef } from "../names/defs";
import type { ArithmeticOp, ComparisonOp, Literal } from "../syntax/ast";
import type { Span } from "../syntax/span";
import type { GenericParam, Instance, Ty } from "./ty";

/** A variable, compared by identity. The alternatives of an or-pattern share theirs. */
export interface Binding {
  readonly name: string;
  readonly ty: Ty;
  readonly mutable: boolean;
  readonly span: Span;
  /** Introduced by desugaring or by a macro, and not shown to users. */
  readonly hidden: boolean;
}

/** What `break` and `continue` name, compared by identity. */
export interface Label {
  readonly name?: string;
}

/** Default binding modes are explicit: `Some(x)` against `&mut Option<T>` is `deref(variant(bind by mutable ref))`. */
export type Pattern = { readonly ty: Ty; readonly span: Span } & (
  | { readonly kind: "wild" }
  | { readonly kind: "bind"; readonly binding: Binding; readonly byRef?: "shared" | "mutable"; readonly sub?: Pattern }
  /** One pattern for each field, in declaration order. Structs too. `written` lists those that the source names, in its order. */
  | {
      readonly kind: "variant";
      readonly variant: VariantDef;
      readonly fields: readonly Pattern[];
      readonly written?: readonly number[];
    }
  | { readonly kind: "tuple"; readonly fields: readonly Pattern[] }
  /** Through `&`, `&mut` or `Box`. */
  | { readonly kind: "deref"; readonly inner: Pattern }
  /** Integers, chars and bools (0 and 1), with both ends included. A literal or a constant is a range of one. */
  | { readonly kind: "range"; readonly low: bigint; readonly high: bigint }
  /** A string, a float, or a constant that is not a scalar. */
  | { readonly kind: "constant"; readonly value: Expr }
  | {
      readonly kind: "slice";
      readonly prefix: readonly Pattern[];
      readonly rest?: Pattern;
      readonly suffix: readonly Pattern[];
    }
  | { readonly kind: "or"; readonly alternatives: readonly Pattern[] }
);

/** One clause of a contract or of a loop. `span` is that of the attribute. */
export interface Clause {
  readonly expr: Expr;
  readonly span: Span;
  readonly triggers: readonly (readonly Expr[])[];
  /** Added by the desugaring of `for`. */
  readonly implicit?: boolean;
  /** It is the negation of a `may_panic`. */
  readonly panics?: true;
  /** From `#[pledge(..)]`: a postcondition about `^result` that the caller makes true. */
  readonly pledged?: true;
}

export type Expr = { readonly ty: Ty; readonly span: Span } &
  /** An integer may be negative, and may have the type `Int`. */
  (
    | { readonly kind: "literal"; readonly literal: Literal }
    | { readonly kind: "local"; readonly binding: Binding }
    | { readonly kind: "const"; readonly instance: Instance<ConstDef> }
    | { readonly kind: "constParam"; readonly param: GenericParam }
    /** A function or constructor as a value. Its type says which. */
    | { readonly kind: "fnItem" }
    /**
     * A method of a trait stays the trait's, with `Self` among the arguments: see `Types.resolve`. Calling a value is a
     * call of `Fn::call`, `call_mut` or `call_once` with a tuple. `overloaded` marks one that was written as an operator.
     */
    | {
        readonly kind: "call";
        readonly callee: Instance;
        readonly args: readonly Expr[];
        readonly overloaded?: boolean;
      }
    /** Fields are in the order written. `base` gives the others. */
    | {
        readonly kind: "construct";
        readonly variant: VariantDef;
        readonly fields: readonly FieldInit[];
        readonly base?: Expr;
      }
    | { readonly kind: "tuple" | "array"; readonly elements: readonly Expr[] }
    /** `[value; N]`. The length is in the type. */
    | { readonly kind: "repeat"; readonly value: Expr }
    | { readonly kind: "field"; readonly base: Expr; readonly index: number }
    /** Of `&`, `&mut`, `Box` or a raw pointer; in logic, of `Snapshot` and `Ghost` too. */
    | { readonly kind: "deref"; readonly operand: Expr }
    /** An array or slice by `usize`, in programs. In logic, indexing is a call of `index_logic`. */
    | { readonly kind: "index"; readonly base: Expr; readonly index: Expr }
    | {
        readonly kind: "borrow";
        readonly mutable: boolean;
        readonly twoPhase?: boolean;
        /** It stands in the source, and is no coercion or autoref. Only such a borrow extends a temporary. */
        readonly written?: boolean;
        readonly operand: Expr;
      }
    /** On primitive scalars, and on `Int` in logic. `!` is logical or bitwise. */
    | { readonly kind: "unary"; readonly op: "-" | "!"; readonly operand: Expr }
    /** On primitive scalars, and on `Int` in logic. In logic, `==` and `!=` are logical equality at any type. */
    | { readonly kind: "binary"; readonly op: ArithmeticOp | ComparisonOp; readonly left: Expr; readonly right: Expr }
    | { readonly kind: "logical"; readonly op: "&&" | "||" | "==>"; readonly left: Expr; readonly right: Expr }
    /** `op` only on primitive scalars. */
    | { readonly kind: "assign"; readonly op?: ArithmeticOp; readonly target: Expr; readonly value: Expr }
    /** `as` between scalars, from a fieldless enum, or between pointers; also a reference that coerces to a pointer. */
    | { readonly kind: "cast"; readonly operand: Expr }
    /** `never`: from `!`. `unsize`: a pointer to an array becomes one to a slice, or to `dyn`. `reify`: to a `fn` pointer. */
    | { readonly kind: "coerce"; readonly how: "never" | "unsize" | "reify"; readonly operand: Expr }
    | {
        readonly kind: "block";
        readonly label?: Label;
        readonly modifier?: "unsafe" | "const";
        readonly statements: readonly Statement[];
        readonly tail?: Expr;
        /** The temporaries of the tail end with it, as in a block that is written in edition 2024. */
        readonly endsTemporaries?: boolean;
      }
    | {
        readonly kind: "if";
        readonly condition: Expr;
        readonly then: Expr;
        readonly else?: Expr;
        /** The temporaries of an `if let` end before its `else`, as they do from edition 2024. */
        readonly endsTemporaries?: boolean;
      }
    /** Within a condition or a guard, under `&&` only. */
    | { readonly kind: "let"; readonly pattern: Pattern; readonly value: Expr }
    | { readonly kind: "match"; readonly scrutinee: Expr; readonly arms: readonly Arm[] }
    | {
        readonly kind: "loop";
        readonly label: Label;
        readonly source: "loop" | "while" | "for";
        /** For a call such as `fold` that is read as a `for` loop: the closure that its invariants are written on. */
        readonly closure?: Span;
        readonly invariants: readonly Clause[];
        readonly variant?: Clause;
        readonly body: Expr;
      }
    | { readonly kind: "break"; readonly label: Label; readonly value?: Expr }
    | { readonly kind: "continue"; readonly label: Label }
    | { readonly kind: "return"; readonly value?: Expr }
    | { readonly kind: "closure"; readonly closure: Closure }
    /** Has the type `Snapshot<T>`. The body is logic. */
    | { readonly kind: "snapshot"; readonly body: Expr }
    /** The body is logic. It also occurs within logic functions. One that is `trusted` is assumed. */
    | { readonly kind: "proofAssert"; readonly body: Expr; readonly trusted?: boolean }
    /** Has the type `Ghost<T>`. The body is a program. */
    | { readonly kind: "ghost"; readonly body: Expr }
    // The rest occurs in logic only.
    /** `^operand`, where the operand is a `&mut`. */
    | { readonly kind: "final"; readonly operand: Expr }
    /** `old(operand)`: the value when the enclosing closure or function was entered. */
    | { readonly kind: "old"; readonly operand: Expr }
    | {
        readonly kind: "quantifier";
        readonly quantifier: "forall" | "exists";
        readonly binders: readonly Binding[];
        readonly triggers: readonly (readonly Expr[])[];
        readonly body: Expr;
      }
    /** A closure in logic, of the type `Mapping<A, B>`. */
    | { readonly kind: "mapping"; readonly param: Pattern; readonly body: Expr }
    | { readonly kind: "dead" }
  );

export interface FieldInit {
  readonly index: number;
  readonly value: Expr;
}

export interface Arm {
  readonly pattern: Pattern;
  readonly guard?: Expr;
  readonly body: Expr;
}

export type Statement = { readonly span: Span } &
  /** `annotation` is the written type, with the lifetimes that it names. */
  (
    | {
        readonly kind: "let";
        readonly pattern: Pattern;
        readonly annotation?: Ty;
        readonly value?: Expr;
        readonly else?: Expr;
      }
    | { readonly kind: "expr"; readonly expr: Expr }
  );

/** Its variables are its own: they stand for the arguments at entry, also in `ensures`. */
/** What was left out of a body or a contract that is typed around its errors. */
export interface Gaps {
  readonly spans: readonly Span[];
  /** Typed expressions that have no place in the tree. */
  readonly loose: readonly Expr[];
  /** The first macro or attribute that could not be read. */
  readonly unread?: Span;
}

export interface Contract {
  readonly gaps?: Gaps;
  readonly params: readonly Pattern[];
  readonly result: Binding;
  readonly requires: readonly Clause[];
  readonly ensures: readonly Clause[];
  readonly variant?: Clause;
}

export interface Body {
  readonly gaps?: Gaps;
  readonly def: FnDef | ConstDef;
  readonly params: readonly Pattern[];
  readonly value: Expr;
  /** What each `impl Trait` of the result stands for. */
  readonly hiddenTypes: readonly Ty[];
  /** The body as rustc sees it, if some of its closures are read as loops here. */
  readonly asCompiled?: Body;
}

export interface Closure {
  readonly id: number;
  /** Its kind and captures are still being inferred. Never so in a finished tree. */
  readonly isOpen: boolean;
  readonly owner: FnDef | ConstDef;
  readonly span: Span;
  readonly params: readonly Pattern[];
  readonly result: Ty;
  readonly body: Expr;
  /** How the body takes its environment: by `&`, by `&mut` or by value. */
  readonly kind: "Fn" | "FnMut" | "FnOnce";
  /** The fields of the environment. */
  readonly captures: readonly Capture[];
  /** Missing when none is written. It may name captured variables. */
  readonly contract?: Contract;
  /** They are typed with the loop that the closure is the body of. */
  readonly invariants?: readonly WrittenClause[];
  /** From `#[check(..)]`. A closure in a ghost block is `ghost`. */
  readonly check?: "ghost" | "terminates";
}

export interface Capture {
  /** A `local` under `field` and `deref` nodes. */
  readonly place: Expr;
  /** `snapshot`: only logic mentions the place, so its value is recorded and nothing is borrowed or moved. */
  readonly mode: "shared" | "mutable" | "value" | "snapshot";
  /** The type of the field: that of the place, or a reference to it. */
  readonly ty: Ty;
}
