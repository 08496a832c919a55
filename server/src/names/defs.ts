// Definitions: what names resolve to. They are compared by identity, and point at their syntax. One lasts as long as its
// header does. What an edit elsewhere can change, such as a list of members, is a query behind a getter.
import type { Brand } from "../../../shared/src/util";
import type * as ast from "../syntax/ast";
import type { Diagnostic } from "../syntax/diagnostic";
import type { Span } from "../syntax/span";
import type { CrateSource } from "./source";

export type DefId = Brand<number, "DefId">;
export type Namespace = "type" | "value" | "macro";

export interface Crate {
  readonly name: string;
  readonly edition: number;
  readonly source: CrateSource;
  readonly root: ModuleDef;
  /** The bundled `std` and `creusot_std`, which are the two top modules of one trusted crate. */
  readonly isLibrary: boolean;
  /** A loose file, or a crate that depends on Creusot's library. Elsewhere Creusot's own rules reject nothing. */
  readonly usesCreusot: boolean;
  /**
   * An external crate that does not depend on Creusot. It is read when a name leads into it, and for its interface only:
   * no body of a function and no private field is looked at. It is in none of the program's lists.
   */
  readonly isLazy: boolean;
  /** Whether a macro of a lazy crate that Portent cannot expand may add to the item of this name. */
  mayExtend(name: string): boolean;
  /** Whether a file belongs to a lazy crate that this one depends on, directly or not. */
  isInLazyCrate(file: string): boolean;
  /** Every definition in source order, those in impls, traits and bodies too. */
  readonly defs: readonly Def[];
  /** Types with a derive that Portent cannot expand. They may have impls and methods that are out of sight. */
  readonly unknownDerives: ReadonlySet<AdtDef>;
  /** Why no code of the crate has a known meaning: the error of an item that `castsDoubt`. */
  readonly doubt: Diagnostic | undefined;
  /** Errors that belong to no definition, such as a missing module file. */
  readonly diagnostics: readonly Diagnostic[];
  /** The files that its modules were looked for in, whether or not they exist. */
  readonly filesRead: readonly string[];
}

/** Where something can be seen: everywhere, or within one module. */
export type Reach = ModuleDef | "public";

/** One `requires`, `ensures`, `invariant` or `variant`. `span` is that of the whole attribute. */
export interface Clause {
  readonly expr: ast.Expr;
  readonly span: Span;
  readonly triggers: readonly (readonly ast.Expr[])[];
  /** The pattern of `#[ensures(|pattern| ..)]`, which stands in for `result`. */
  readonly result?: ast.Pattern;
  /** `may_panic(c)`, which is `requires(!c)` to all but the function's own body and the callers that declare it too. */
  readonly panics?: true;
  /** From `#[pledge(..)]`: a postcondition about `^result` that the caller makes true. */
  readonly pledged?: true;
}

export interface LogicSpec {
  readonly prophetic: boolean;
  readonly law: boolean;
  readonly inline: boolean;
  readonly sealed: boolean;
  /** Where the body is visible. Missing for `opaque` and trusted-opaque functions. */
  readonly open: Reach | undefined;
  /** The body is visible everywhere only because the crate predates `open`. */
  readonly implicitlyOpen?: true;
}

/** The verification attributes of an item, a closure or a loop, in today's spelling whichever was written. */
export interface Spec {
  readonly requires: readonly Clause[];
  readonly ensures: readonly Clause[];
  readonly invariants: readonly Clause[];
  readonly variant?: Clause;
  readonly logic?: LogicSpec;
  /** Also when an enclosing module or impl is `#[trusted]`. */
  readonly trusted: boolean;
  /** `#[trusted(terminates)]`. */
  readonly trustedTermination: boolean;
  /** `#[erasure(path)]`. The target of `#[erasure(_)]` is `undefined`. */
  readonly erasure?: { readonly target: ast.Path | undefined; readonly span: Span };
  /** `#[constant(eval)]`. */
  readonly evaluate?: true;
  /** The parameters named by `#[trusted(positive(..))]`. */
  readonly positive: readonly string[];
  readonly check?: "terminates" | "ghost";
  /** `#[opaque]` on a type. */
  readonly opaque: boolean;
  readonly bitwise: boolean;
  /** `#[cfg_attr(portent, transparent)]`. */
  readonly transparent: boolean;
  /** Indices of the parameters marked `#[creusot::open_inv]`. */
  readonly openInvParams: readonly number[];
  readonly openInvResult: boolean;
  /** `#[builtin("name")]`: a key of the table of intrinsics. Library only. */
  readonly builtin?: string;
  /** `#[spec_where(..)]`: bounds that the contract needs and the signature lacks. Library only. */
  readonly specWhere: readonly ast.WherePredicate[];
  /** `#[assumes("..")]`: what the report lists for a proof that uses the item. Library only. */
  readonly assumes?: string;
  /** `#[fails_as("kind", "message")]`: how a failed precondition is reported. Library only. */
  readonly failsAs?: { readonly kind: string; readonly message: string };
}

interface DefBase {
  readonly id: DefId;
  readonly name: string;
  readonly crate: Crate;
  /** The span of the name. */
  readonly span: Span;
  /** The innermost enclosing module, which may be the anonymous one of a block. Paths resolve there. */
  readonly scope: ModuleDef;
  readonly visibility: Reach;
  /** Throws a `Refusal` when an attribute is malformed, or is an unknown procedural macro. */
  readonly spec: Spec;
}

/** The scope of a crate root is itself. */
export interface ModuleDef extends DefBase {
  readonly kind: "module";
  /** A block that declares items. Names fall through to its parent. */
  readonly anonymous: boolean;
}

export interface AdtDef extends DefBase {
  readonly kind: "adt";
  readonly ast: ast.AdtItem;
  readonly variants: readonly VariantDef[];
  /** The words of its `#[repr]` attributes, such as `u8`, `C` and `packed`, without their arguments. */
  readonly repr: readonly string[];
  readonly nonExhaustive: boolean;
}

/** An enum's variant, or the only variant of a struct, which is its constructor in the value namespace. */
export interface VariantDef extends DefBase {
  readonly kind: "variant";
  readonly ast: ast.Variant;
  readonly adt: AdtDef;
  readonly index: number;
  readonly fields: readonly FieldDef[];
}

export interface FieldDef {
  readonly name: string;
  readonly index: number;
  readonly ast: ast.Field;
  readonly variant: VariantDef;
  readonly visibility: Reach;
}

export type MemberDef = FnDef | ConstDef | AliasDef;

export interface TraitDef extends DefBase {
  readonly kind: "trait";
  readonly ast: ast.TraitItem;
  readonly members: readonly MemberDef[];
  /** Members that do not parse, and macro calls that do not expand. */
  readonly broken: readonly BrokenDef[];
}

export interface ImplDef extends DefBase {
  readonly kind: "impl";
  readonly ast: ast.ImplItem;
  readonly members: readonly MemberDef[];
  /** Members that do not parse, and macro calls that do not expand. */
  readonly broken: readonly BrokenDef[];
  /** Generated by `#[derive]`. It omits methods that nothing is known about, such as `Debug::fmt`. */
  readonly derived: boolean;
  /** Why it, or one of its members, may not be compiled. No bound may then be decided by it. */
  readonly doubt: Diagnostic | undefined;
}

export interface FnDef extends DefBase {
  readonly kind: "fn";
  readonly ast: ast.FnItem;
  readonly owner?: TraitDef | ImplDef;
  /** In `extern_spec!`: the function that this one's contract is for, as a path in this one's scope and generics. */
  readonly externTarget?: ast.Path;
}

export interface ConstDef extends DefBase {
  readonly kind: "const";
  readonly ast: ast.ConstItem;
  readonly owner?: TraitDef | ImplDef;
}

export interface AliasDef extends DefBase {
  readonly kind: "alias";
  readonly ast: ast.AliasItem;
  readonly owner?: TraitDef | ImplDef;
}

export interface MacroDef extends DefBase {
  readonly kind: "macro";
}

/** An item that does not parse, or a name that comes from a dependency out of sight. Using it is unsupported. */
export interface BrokenDef extends DefBase {
  readonly kind: "broken";
  readonly isFunction: boolean;
  /** It is declared in sight, and may be a constant or a unit struct, so that in a pattern its name is no variable. */
  readonly mayBeMatched?: boolean;
  readonly owner?: TraitDef | ImplDef;
  readonly diagnostic: Diagnostic;
  /** A crate of procedural macros, which has no type and no value. */
  readonly isProcMacro?: boolean;
  /** For an item of an `extern` block: its declaration. */
  readonly foreign?: ast.Item;
  /** It may or may not be compiled. */
  readonly undecided?: boolean;
  /** It is such an import or alias, and may stand for a type that is compiled. */
  readonly isAlias?: boolean;
  /** It can then change the meaning of code that does not name it, in ways that no lookup follows. */
  readonly castsDoubt?: boolean;
}

export type Def = ModuleDef | AdtDef | VariantDef | TraitDef | ImplDef | MemberDef | MacroDef | BrokenDef;

/** A path followed through modules and enums. The segments from `next` on are relative to the type or trait `def`. */
export interface Resolution {
  readonly def: Def;
  readonly next: number;
}

/** A block whose statement macros are expanded and whose disabled statements are gone, with its scope. */
export interface OpenBlock {
  readonly scope: ModuleDef;
  readonly statements: readonly ast.Statement[];
  readonly tail?: ast.Expr;
}

/** Finds impls and traits of the library without reading the others. A `head` names a type's outermost constructor. */
export interface LibraryShelf {
  /** The impls of the traits of this name that may be for `head`, or all of them. */
  traitImpls(trait: string, head?: string): readonly ImplDef[];
  /** The inherent impls with a member of this name that may be for `head`. */
  inherentImpls(member: string, head: string): readonly ImplDef[];
  /** The names of the members of the inherent impls that may be for `head`. */
  memberNames(head: string): readonly string[];
  /** The traits with a member of this name. */
  traits(member: string): readonly TraitDef[];
  readonly index: StdIndex;
}

/** What std really has, whether or not the library declares it too. None of it has a contract. */
export interface StdIndex {
  /** The impls of the traits of this name for `head`, which is empty for the blanket impls. */
  traitImpls(trait: string, head: string): readonly ImplDef[];
  /** The inherent impls for `head` with a member of this name, each with only that member. */
  inherentImpls(member: string, head: string): readonly ImplDef[];
}

/** The crates that are checked together, and name resolution over them. Locals and generics belong to `types/`. */
export interface Program {
  readonly library: Crate;
  /** The users' crates, dependencies first, without the lazy ones. */
  readonly crates: readonly Crate[];
  /** The functions of users' `extern_spec!` blocks. They and their impls are in no other list. */
  readonly externSpecs: readonly FnDef[];
  /** The impls of the users' crates. */
  readonly impls: readonly ImplDef[];
  readonly shelf: LibraryShelf;
  /** The paths of `assume-no-panic`. */
  readonly assumeNoPanic: readonly string[];
  /** `undefined` when the first segment is not in scope; throws a `Refusal` when a later one is missing or private. */
  resolve(scope: ModuleDef, path: ast.Path, namespace: Namespace): Resolution | undefined;
  /** Throws the right `Refusal` for a name that is not in scope: unsupported where something unseen may define it. */
  unresolved(scope: ModuleDef, path: ast.Path, namespace: Namespace): never;
  /** Whether a block between `scope` and `outer` declares or imports `ident`, which then hides a variable or a parameter. */
  hides(scope: ModuleDef, outer: ModuleDef, ident: ast.Ident, namespace: Namespace): boolean;
  /** With a `member`, those that have it. It then throws a `Refusal` when it is not known whether one is in scope. */
  traitsInScope(scope: ModuleDef, member?: string): readonly TraitDef[];
  /** Whether a trait of Creusot's prelude is in scope only because Portent keeps that prelude open. */
  isUnimported(scope: ModuleDef, trait: TraitDef): boolean;
  /** An item of the library by its full path, such as `std::ops::Add`. Throws when there is none. */
  libraryItem(path: string, namespace?: Namespace): Def;
  openBlock(scope: ModuleDef, block: ast.Block, mode: ast.Mode): OpenBlock;
  expandExpr(scope: ModuleDef, call: ast.MacroCall, mode: ast.Mode): ast.Expr;
  expandType(scope: ModuleDef, call: ast.MacroCall): ast.Type;
  expandPattern(scope: ModuleDef, call: ast.MacroCall): ast.Pattern;
  /** The contract on a closure or a loop. */
  specOf(scope: ModuleDef, attributes: readonly ast.Attribute[]): Spec;
  /** Whether every `#[cfg]` among the attributes holds. */
  enabled(scope: ModuleDef, attributes: readonly ast.Attribute[]): boolean;
}

/** Whether code in `scope` lies within `reach`. */
export function canSee(scope: ModuleDef, reach: Reach): boolean {
  if (reach === "public") return true;
  for (let at = scope; ; at = at.scope) {
    if (at === reach) return true;
    if (at.scope === at) return false;
  }
}

export function hasPrivateField({ variants }: AdtDef): boolean {
  return variants.some(({ fields }) => fields.some(({ visibility }) => visibility !== "public"));
}
