// What std takes for granted of the user's impls, and no contract states: that a hash agrees with `==`, that an order
// is total, that an iterator's provided methods do what `next` would. The library's contracts are false without it.
import { must } from "../../../shared/src/util";
import type { Def, ImplDef, TraitDef } from "../names/defs";
import type { Diagnostic } from "../syntax/diagnostic";
import { langAlias, langTrait } from "../types/lang";
import { printTy } from "../types/print";
import { componentsOf, someTy, substitute, tyKey } from "../types/subst";
import type { Expr } from "../types/tree";
import type { Instance, Ty } from "../types/ty";
import type { Env, Types } from "../types/types";
import { behindBounds, behindInstance, type Behind } from "./evidence";
import { error } from "./report";
import type { CodeDef, Site } from "./sites";

/** No adaptor calls a method that makes another adaptor, and nothing is assumed of what these give. */
const UNUSED_BY_STD: ReadonlySet<string> = new Set([
  ...["peekable", "cycle", "flatten", "flat_map", "take_while", "skip_while", "map_while", "inspect", "scan"],
  ...["unzip", "partition", "rposition", "cmp", "partial_cmp", "eq"],
]);

function isStd(def: Def, ...names: readonly string[]): boolean {
  return def.crate.isLibrary && names.includes(def.name);
}

function stdTrait({ program }: Types, path: string): TraitDef {
  const def = program.libraryItem(`std::${path}`, "type");
  return must(def.kind === "trait" ? def : undefined, `${path} to be a trait`);
}

function isTrusted(impl: ImplDef): boolean {
  const methods = impl.members.filter((member) => member.kind === "fn");
  return impl.spec.trusted || (methods.length > 0 && methods.every((method) => method.spec.trusted));
}

function isUnchecked(impl: ImplDef): boolean {
  return !impl.crate.isLibrary && !isTrusted(impl);
}

/** `FusedIterator`, and the provided methods that adaptors call in place of `next`. */
export function checkIteratorImpl(types: Types, impl: ImplDef): readonly Diagnostic[] {
  const ref = types.implHeader(impl).trait;
  if (!ref || !isStd(ref.trait, "Iterator", "DoubleEndedIterator", "FusedIterator") || impl.spec.trusted) return [];
  const mayBe = (name: string): boolean =>
    types.env(impl).mayHold({ trait: stdTrait(types, `iter::${name}`), args: ref.args });
  if (!mayBe(ref.trait.name === "DoubleEndedIterator" ? "DoubleEndedIteratorSpec" : "IteratorSpec")) return [];
  if (ref.trait.name === "FusedIterator") {
    const message = "`fuse` believes this impl; prove it with an impl of `FusedIteratorSpec`, or mark it `#[trusted]`";
    return mayBe("FusedIteratorSpec") ? [] : [error(impl.span, "unsupported", message)];
  }
  return impl.members.flatMap((member) => {
    if (member.kind !== "fn" || member.spec.trusted || UNUSED_BY_STD.has(member.name)) return [];
    if (types.implemented(member)?.def.spec.ensures.length) return [];
    const message = `std builds other methods on \`${member.name}\`, which has no contract to check this one against; remove it, or mark it \`#[trusted]\``;
    return [error(member.span, "unsupported", message)];
  });
}

/** The keys of tables and trees, as the bounds of one item see them. */
class Keys {
  constructor(
    private readonly types: Types,
    private readonly env: Env,
  ) {}

  hasModel(ty: Ty): boolean {
    return this.env.mayHold({ trait: langTrait(this.types.program, "DeepModel"), args: [ty] });
  }

  /** A part of `key` whose hash may tell equal values apart. A type parameter is checked where it is chosen. */
  badHash(key: Ty): Ty | undefined {
    return this.search(key, (ty) => {
      const impl = this.ownImpl("hash::Hash", ty);
      if (!impl) return "parts";
      if (isTrusted(impl)) return "good";
      const structural = [this.ownImpl("cmp::PartialEq", ty), this.implOf(this.model, ty)].some((it) => it?.derived);
      return impl.derived && structural ? "parts" : "bad";
    });
  }

  /** A part of `key` whose order may not be total. */
  badOrder(key: Ty): Ty | undefined {
    return this.search(key, (ty) => {
      if (this.hasOrderedModel(ty)) return "good";
      if (ty.kind === "param" || ty.kind === "projection" || ty.kind === "opaque" || ty.kind === "dyn") return "bad";
      const [total, partial] = [this.ownImpl("cmp::Ord", ty), this.ownImpl("cmp::PartialOrd", ty)];
      if (total && isTrusted(total)) return "good";
      return !total || (total.derived && partial?.derived) ? "parts" : "bad";
    });
  }

  private get model(): TraitDef {
    return langTrait(this.types.program, "DeepModel");
  }

  private hasOrderedModel(ty: Ty): boolean {
    const { program } = this.types;
    const model: Ty = { kind: "projection", def: langAlias(program, "DeepModel", "DeepModelTy"), args: [ty] };
    return (
      this.env.holds({ kind: "trait", trait: this.model, args: [ty] }) &&
      this.env.holds({ kind: "trait", trait: langTrait(program, "OrdLogic"), args: [model] })
    );
  }

  /** Any further parameter of the trait is `Self`. */
  private implOf(trait: TraitDef, ty: Ty): ImplDef | undefined {
    const evidence = this.env.select({ trait, args: this.types.generics(trait).map(() => ty) });
    return evidence?.kind === "impl" ? evidence.impl : undefined;
  }

  private ownImpl(path: string, ty: Ty): ImplDef | undefined {
    const impl = this.implOf(stdTrait(this.types, path), ty);
    return impl?.crate.isLibrary ? undefined : impl;
  }

  private search(root: Ty, judge: (ty: Ty) => "good" | "bad" | "parts"): Ty | undefined {
    const reached = new Map([[tyKey(root), root]]);
    for (const ty of reached.values()) {
      const verdict = reached.size > MAX_PARTS ? "bad" : judge(ty);
      if (verdict === "bad") return ty;
      if (verdict === "parts") for (const part of this.partsOf(ty)) reached.set(tyKey(part), part);
    }
    return undefined;
  }

  /** What a derived impl, or one of the library, passes the work on to. */
  private partsOf(ty: Ty): readonly Ty[] {
    if (ty.kind === "array") return [ty.element];
    if (ty.kind === "pointer" || (ty.kind === "adt" && isStd(ty.def, "PhantomData"))) return [];
    if (ty.kind !== "adt" || ty.def.crate.isLibrary) {
      return componentsOf(ty).filter(({ kind }) => kind !== "region" && kind !== "const");
    }
    const substitution = this.types.substitution(ty.def, ty.args);
    return ty.def.variants.flatMap(({ fields }) =>
      fields.map((field) => this.env.normalize(substitute(this.types.fieldType(field), substitution))),
    );
  }
}

/** Only polymorphic recursion gives a type more parts than this. */
const MAX_PARTS = 500;

function instanceOf(expr: Expr): Instance | undefined {
  if (expr.kind === "call") return expr.callee;
  return expr.ty.kind === "fnItem" && expr.ty.def.kind === "fn" ? { def: expr.ty.def, args: expr.ty.args } : undefined;
}

function hasherProblem({ impls }: Behind): string | undefined {
  if (!impls.some(({ ref }) => isStd(ref.trait, "BuildHasher"))) return undefined;
  const found = impls.find(({ impl, ref }) => isStd(ref.trait, "BuildHasher", "Hasher") && isUnchecked(impl));
  if (!found) return undefined;
  const { trait, args } = found.ref;
  return `a hash table loses keys unless \`${printTy(must(args[0]))}\` always gives the same hash; mark its impl of \`${trait.name}\` \`#[trusted]\``;
}

/** Nothing is said of a table whose keys have no deep model, and every table needs `Eq` of them as well as `Hash`. */
function hashProblem(keys: Keys, { impls }: Behind): string | undefined {
  const of = (name: string): Ty[] => impls.flatMap(({ ref }) => (isStd(ref.trait, name) ? must(ref.args[0]) : []));
  const compared = new Set(of("Eq").map(tyKey));
  const hashed = of("Hash").filter((ty) => compared.has(tyKey(ty)) && keys.hasModel(ty));
  const [bad] = hashed.flatMap((ty) => keys.badHash(ty) ?? []);
  if (bad) {
    return `a hash table loses keys unless the \`Hash\` of \`${printTy(bad)}\` agrees with its \`==\`; derive both, or write a \`#[trusted]\` impl of \`Hash\``;
  }
  const borrowed = impls.find(({ impl, ref }) => isStd(ref.trait, "Borrow") && isUnchecked(impl));
  return borrowed && hashed.length > 0
    ? `a hash table misses keys unless \`${printTy(must(borrowed.ref.args[0]))}\` hashes like what it borrows as; mark its impl of \`Borrow\` \`#[trusted]\``
    : undefined;
}

/** A B-tree that is built all at once sorts its keys, and a sort may panic on an order that is not total. */
function orderProblem(keys: Keys, { impls }: Behind): string | undefined {
  const [bad] = impls.flatMap(({ impl, ref: { trait, args } }) => {
    const [tree] = args;
    const sorts = impl.crate.isLibrary && impl.members.length > 0 && isStd(trait, "FromIterator", "From");
    if (!sorts || tree?.kind !== "adt" || !isStd(tree.def, "BTreeMap", "BTreeSet")) return [];
    return keys.badOrder(must(tree.args[0])) ?? [];
  });
  return (
    bad &&
    `building a B-tree may panic unless the order of \`${printTy(bad)}\` is total; derive it, give the type a \`DeepModel\` with \`OrdLogic\`, or \`insert\` each key`
  );
}

/** The impls behind the hashers of the tables in `ty`, for which the library's methods have no bound. */
function hashersIn(types: Types, env: Env, ty: Ty): Behind {
  const hashers: Ty[] = [];
  someTy(ty, (part) => {
    if (part.kind === "adt" && isStd(part.def, "HashMap", "HashSet")) hashers.push(must(part.args.at(-1)));
    return false;
  });
  const bound = (hasher: Ty) =>
    ({ kind: "trait", trait: stdTrait(types, "hash::BuildHasher"), args: [hasher] }) as const;
  return behindBounds(types, env, hashers.map(bound));
}

/** Generic code takes its keys and hashers to be lawful, so each is checked at the use that chooses it. */
export function checkKeys(types: Types, def: CodeDef, sites: readonly Site[]): readonly Diagnostic[] {
  const env = types.env(def);
  const keys = new Keys(types, env);
  for (const { expr, context } of sites) {
    const used = context.mode === "program" ? instanceOf(expr) : undefined;
    if (!used?.args.some((arg) => someTy(arg, ({ kind }) => kind === "adt" || kind === "dyn"))) continue;
    const behind = behindInstance(types, env, used);
    const hashesOnly = used.def.owner !== undefined && isStd(used.def.owner, "BuildHasher");
    const operands = expr.kind === "call" ? expr.args.map(({ ty }) => ty) : [];
    const problem =
      orderProblem(keys, behind) ??
      hashProblem(keys, behind) ??
      (hashesOnly ? undefined : hasherProblem(behind)) ??
      hasherProblem(hashersIn(types, env, { kind: "tuple", elements: [expr.ty, ...operands] }));
    if (problem) return [error(expr.span, "unsupported", problem)];
  }
  return [];
}
