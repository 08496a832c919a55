// Sorts and terms of the first-order logic that goals are stated in. Build them with `sorts.ts` and `build.ts`, which
// share equal terms, so that `===` is syntactic equality.
import type { IntType } from "../../../shared/src/integers";
import type { Span } from "../syntax/span";

/** Each sort holds exactly the values of its Rust type, so no formula needs a typing guard. Compared by identity. */
export type Sort = { readonly id: number; readonly name: string } & (
  | { readonly kind: "bool" | "int" | "real" }
  /** The integers from `type.min` to `type.max`. `unwrap` gives the `int`. */
  | { readonly kind: "machine"; readonly type: IntType }
  /** The Unicode scalar values. `unwrap` gives the `int`. */
  | { readonly kind: "char" }
  /** IEEE 754, with NaN. */
  | { readonly kind: "float"; readonly bits: 32 | 64 }
  | { readonly kind: "seq"; readonly element: Sort }
  /** An array, of exactly `length` elements, or a slice or `Vec`, of at most `usize::MAX`. `unwrap` gives the `seq`. */
  | { readonly kind: "sized"; readonly element: Sort; readonly length?: Term }
  /** Total functions, equal when they agree everywhere. */
  | { readonly kind: "map"; readonly key: Sort; readonly value: Sort }
  | DataSort
  /**
   * A type parameter or an abstract type: some set that is not empty. `contents` gives a function of one value that the
   * library promises is injective, by which `==` can be proved.
   */
  | { readonly kind: "opaque"; readonly contents?: () => FnSymbol }
);

/** A well-founded algebraic type. A borrow has the fields `current`, `final` and `identity`, which is an `int`. */
export interface DataSort {
  readonly id: number;
  readonly name: string;
  readonly kind: "data";
  readonly role: "tuple" | "struct" | "enum" | "borrow" | "closure";
  /** Computed on first use, as the fields may have this very sort. */
  readonly constructors: readonly Constructor[];
}

export interface Constructor {
  readonly sort: DataSort;
  readonly index: number;
  readonly name: string;
  /** Fields are named `0`, `1` and so on where Rust gives them no name. */
  readonly fields: readonly { readonly name: string; readonly sort: Sort }[];
}

/** A function of the logic, with its generics instantiated. What is known of it comes along when a query mentions it. */
export interface FnSymbol {
  readonly id: number;
  /** The user's name for it. Several symbols may share one. */
  readonly name: string;
  readonly notation: "function" | "method" | "view" | "index" | "constant" | "<" | "<=";
  readonly params: readonly Sort[];
  readonly result: Sort;
  readonly span?: Span;
  /** An array literal: its arguments are its elements. */
  readonly listsElements?: true;
  /** Computed on first use. */
  readonly meaning: Meaning;
}

export interface Meaning {
  readonly definition?: Definition;
  /** Closed formulas: the function's contract, and the laws of its trait. */
  readonly axioms: readonly Term[];
}

/** Wherever `guard` holds, the function equals `body`. */
export interface Definition {
  readonly params: readonly Variable[];
  readonly guard: Term;
  readonly body: Term;
}

export type Op =
  // Booleans and equality. `and` and `or` take any number of arguments.
  | "not"
  | "and"
  | "or"
  | "implies"
  | "ite"
  | "eq"
  // On `int` or `real`. `div` and `rem` truncate, `ediv` and `emod` are Euclidean; by zero they are unspecified.
  | "add"
  | "sub"
  | "mul"
  | "neg"
  | "div"
  | "rem"
  | "ediv"
  | "emod"
  | "lt"
  | "le"
  | "toReal"
  // `unwrap` is injective. `wrap` is its inverse, and whoever builds one promises that the argument is in range wherever
  // the term matters. `truncate` takes any `int` to a machine integer, as `as` does.
  | "unwrap"
  | "wrap"
  | "truncate"
  // On machine integers. The second argument of a shift or rotation is an `int`; a shift by less than zero, or by the
  // width or more, moves every bit out, as it does in Creusot's logic. Counts are `int`s.
  | "bitNot"
  | "bitAnd"
  | "bitOr"
  | "bitXor"
  | "shl"
  | "shr"
  | "rotl"
  | "rotr"
  | "countOnes"
  | "leadingZeros"
  | "trailingZeros"
  // On floats, rounding to nearest. `floatOfBits` takes an `int` literal.
  | "floatOfBits"
  | "fadd"
  | "fsub"
  | "fmul"
  | "fdiv"
  | "fneg"
  | "flt"
  | "fle"
  | "feq"
  // On `seq`: empty, singleton(x), len(s), at(s, i), update(s, i, x), concat(s, t), subsequence(s, from, to), count(s, x),
  // permutation(s, t). Out of range, `at`, `update` and `subsequence` are unspecified.
  | "empty"
  | "singleton"
  | "len"
  | "at"
  | "update"
  | "concat"
  | "subsequence"
  | "count"
  | "permutation"
  // On `map`: get(m, k), set(m, k, v).
  | "get"
  | "set";

interface TermBase {
  readonly id: number;
  readonly sort: Sort;
  /** What `freeVariables` has found. It is asked too often for a table. */
  free?: ReadonlySet<Variable>;
}

/** Bound by a quantifier, a lambda or a definition; otherwise a constant of the query. Each is distinct. */
export interface Variable extends TermBase {
  readonly kind: "variable";
  /** How it prints, such as `n`, `*x` or `^x`. Several may share a name. */
  readonly name: string;
}

export type Term =
  | Variable
  | (TermBase & { readonly kind: "bool"; readonly value: boolean })
  | (TermBase & { readonly kind: "int"; readonly value: bigint })
  | (TermBase & { readonly kind: "op"; readonly op: Op; readonly args: readonly Term[] })
  | (TermBase & { readonly kind: "apply"; readonly symbol: FnSymbol; readonly args: readonly Term[] })
  | (TermBase & { readonly kind: "construct"; readonly ctor: Constructor; readonly args: readonly Term[] })
  /** Unspecified when the argument was built by another constructor. */
  | (TermBase & {
      readonly kind: "select";
      readonly ctor: Constructor;
      readonly index: number;
      readonly args: readonly [Term];
    })
  | (TermBase & { readonly kind: "is"; readonly ctor: Constructor; readonly args: readonly [Term] })
  /** With no triggers, the solver chooses them. */
  | (TermBase & {
      readonly kind: "forall" | "exists";
      readonly binders: readonly Variable[];
      readonly triggers: readonly (readonly Term[])[];
      readonly body: Term;
    })
  | (TermBase & { readonly kind: "lambda"; readonly binder: Variable; readonly body: Term });
