// The questions that later stages ask about types. Each is a query, and a failure is a thrown `Refusal`.
import type {
  AliasDef,
  ConstDef,
  Def,
  FieldDef,
  FnDef,
  ImplDef,
  MemberDef,
  ModuleDef,
  Program,
  TraitDef,
  VariantDef,
} from "../names/defs";
import type * as ast from "../syntax/ast";
import type { Diagnostic } from "../syntax/diagnostic";
import type { Span } from "../syntax/span";
import type { Binding, Body, Closure, Contract, Expr } from "./tree";
import type { GenericParam, Instance, Predicate, Signature, Substitution, TraitRef, Ty } from "./ty";

/** Why a type implements a trait. */
export type Evidence =
  | { readonly kind: "impl"; readonly impl: ImplDef; readonly args: readonly Ty[] }
  /** A bound in scope, or one declared on an associated, opaque or `dyn` type. */
  | { readonly kind: "bound" }
  /** A rule of the language, such as `Copy` for tuples or `Fn` for closures. */
  | { readonly kind: "builtin" };

/** What a use of a function or constant stands for, once its trait is resolved. */
export interface Resolved<D extends FnDef | ConstDef> {
  /** The member of the impl; the trait's own when the impl keeps the default, or when no impl is known. */
  readonly instance: Instance<D>;
  /** Missing for what is not a member of a trait. */
  readonly evidence?: Evidence;
}

/** The bounds that hold within one item. */
export interface Env {
  /** With supertraits and other implied bounds spelled out. */
  readonly predicates: readonly Predicate[];
  /** Replaces the associated types that are known. Lifetimes carry through the impls that it matches. */
  normalize(ty: Ty): Ty;
  /** `undefined` when the trait is not known to be implemented. */
  select(ref: TraitRef): Evidence | undefined;
  holds(predicate: Predicate): boolean;
  /** Whether some impl applies to some instance of the type parameters in `ref`. */
  mayHold(ref: TraitRef): boolean;
  resolve<D extends FnDef | ConstDef>(instance: Instance<D>): Resolved<D>;
  isCopy(ty: Ty): boolean;
}

export interface Types {
  readonly program: Program;
  /** The owner's parameters, then the item's own. A variant has those of its type. */
  generics(def: Def): readonly GenericParam[];
  /** The parameters of `def` as arguments. */
  identity(def: Def): readonly Ty[];
  substitution(def: Def, args: readonly Ty[]): Substitution;
  /** The declared bounds, the owner's included. */
  predicates(def: Def): readonly Predicate[];
  /** The further bounds under which the contract of a library function holds. */
  specPredicates(def: FnDef): readonly Predicate[];
  /** Over the parameters of `def`, and not normalised. So are `fieldType`, `constType` and `implHeader`. */
  signature(def: FnDef | VariantDef): Signature;
  fieldType(field: FieldDef): Ty;
  constType(def: ConstDef): Ty;
  /** What an alias, or the associated type of an impl, is defined as. */
  aliasType(def: AliasDef): Ty;
  implHeader(impl: ImplDef): { readonly self: Ty; readonly trait?: TraitRef };
  /** The impls in the users' crates. */
  ownImpls(trait: TraitDef): readonly ImplDef[];
  /** The impls for this struct or enum, with any arguments. */
  implsFor(trait: TraitDef, ty: Ty & { readonly kind: "adt" }): readonly ImplDef[];
  /** The members of this name in the inherent impls for it. */
  inherent(ty: Ty & { readonly kind: "adt" }, name: string): readonly (FnDef | ConstDef)[];
  /** The member of a trait that a member of an impl implements, with its arguments over those of `member`. */
  implemented<D extends MemberDef>(member: D): { readonly def: D; readonly args: readonly Ty[] } | undefined;
  /** What callers know of an `impl Trait` result, or of an associated type: its declared bounds, over its arguments. */
  declaredBounds(ty: Ty): readonly Predicate[];
  /** The function of a user's `extern_spec!` whose contract stands for that of `instance`, resolved or not. */
  externSpec(env: Env, instance: Instance): Instance | undefined;
  /** The function that `#[erasure(path)]` names, over the parameters of `def`. */
  erasure(def: FnDef): Instance | undefined;
  /** The type of a const parameter. */
  constParamType(param: GenericParam): Ty;
  discriminant(variant: VariantDef): bigint;
  /** With `extra`, those bounds hold as well. */
  env(def: Def, extra?: readonly Predicate[]): Env;
  /** The clauses written on `def` itself. */
  contract(def: FnDef | ConstDef): Contract;
  /** `undefined` when there is no body. */
  body(def: FnDef | ConstDef): Body | undefined;
  /** The same with each call such as `fold` read as a loop, if `isWanted` takes its closure. It is not remembered. */
  withLoops(body: Body, isWanted: (last: Closure) => boolean): Body;
  /**
   * The first error in a program's body once its logic is erased, as it is in a plain build. A `snapshot!` has the type
   * that is `given` for it, or else what its uses make it. It is not remembered.
   */
  withoutLogic(def: FnDef, given: (snapshot: Span) => Ty | undefined): Diagnostic | undefined;
  /** Pearlite that is not in the source, as it reads within `def` among these variables. It is not remembered. */
  logic(def: FnDef, syntax: ast.Expr, variables: readonly Binding[], scope?: ModuleDef): Expr;
  /** Errors in the declaration of an item: unknown types, an impl that does not match its trait, overlapping impls. */
  checkItem(def: Def): readonly Diagnostic[];
}
