// The keys and hashers of tables and trees. std takes for granted that a hash agrees with `==`, that an order is total
// and that a clone equals its original, and the library's contracts are false where they are not.
import { must } from "../../../../shared/src/util";
import type { ImplDef, TraitDef } from "../../names/defs";
import type { Diagnostic } from "../../syntax/diagnostic";
import { langAlias, langTrait } from "../../types/lang";
import { printTy } from "../../types/print";
import { componentsOf, sameTy, someTy, substitute, substitutePredicate, tyKey } from "../../types/subst";
import type { Expr } from "../../types/tree";
import type { Instance, Predicate, Ty } from "../../types/ty";
import type { Env, Types } from "../../types/types";
import { behindBounds, behindCoercion, behindInstance, behindOpaque, type Behind } from "../recursion/evidence";
import { isStd, isTrusted, stdTrait } from "./lawful";
import { error } from "../report";
import { checkedBody, type CodeDef, type Site } from "../sites";

/** A dependency's impls are taken to be lawful, as std's are. A call that uses one has an open goal in any case. */
function isUnchecked(impl: ImplDef): boolean {
  return !impl.crate.isLibrary && !impl.crate.isLazy && !isTrusted(impl);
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

  /** A part of `key` whose clone may differ from it. */
  badClone(key: Ty): Ty | undefined {
    return this.search(key, (ty) => {
      const impl = this.ownImpl("clone::Clone", ty);
      if (ty.kind === "ref" || (impl && (isTrusted(impl) || this.clonesByCopy(impl)))) return "good";
      return !impl || impl.derived ? "parts" : "bad";
    });
  }

  /** Whether all that the impl has is a `clone` whose body is `*self`. */
  private clonesByCopy({ derived, members: [clone, other] }: ImplDef): boolean {
    const body = !derived && !other && clone?.kind === "fn" ? checkedBody(this.types, clone)?.value : undefined;
    const value = body?.kind === "block" && body.statements.length === 0 ? body.tail : body;
    return value?.kind === "deref" && value.operand.kind === "local";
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
    return impl?.crate.isLibrary || impl?.crate.isLazy ? undefined : impl;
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
function orderProblem(types: Types, keys: Keys, { impls }: Behind): string | undefined {
  const [bad] = impls.flatMap(({ impl, ref: { trait, args } }) => {
    const [tree] = args;
    const sorts =
      impl.crate.isLibrary && isStd(trait, "FromIterator", "From") && types.implHeader(impl).self.kind === "adt";
    if (!sorts || tree?.kind !== "adt" || !isStd(tree.def, "BTreeMap", "BTreeSet")) return [];
    return keys.badOrder(must(tree.args[0])) ?? [];
  });
  return (
    bad &&
    `building a B-tree may panic unless the order of \`${printTy(bad)}\` is total; derive it, give the type a \`DeepModel\` with \`OrdLogic\`, or \`insert\` each key`
  );
}

/** A table or a tree is cloned key by key in place, so a clone that differs from its key is never found again. */
function cloneProblem(keys: Keys, { impls }: Behind): string | undefined {
  const isHashed = (ty: Ty): boolean =>
    ["Hash", "Eq"].every((name) => impls.some(({ ref }) => isStd(ref.trait, name) && sameTy(must(ref.args[0]), ty)));
  const [bad] = impls.flatMap(({ ref: { trait, args } }) => {
    const self = must(args[0]);
    if (!isStd(trait, "Clone")) return [];
    const isKeyed = self.kind === "adt" && isStd(self.def, "HashMap", "HashSet", "BTreeMap", "BTreeSet", "BinaryHeap");
    const key = isKeyed ? self.args[0] : isHashed(self) ? self : undefined;
    return (key && keys.hasModel(key) && keys.badClone(key)) || [];
  });
  return (
    bad &&
    `a cloned map or set loses keys unless a clone of \`${printTy(bad)}\` equals it; derive \`Clone\`, or mark the impl \`#[trusted]\``
  );
}

/** These ask for `Copy`, and their contracts say that they copy. Yet std calls `clone`, unless it can tell that it need not. */
function copyProblem(keys: Keys, { impls }: Behind, used: Instance | undefined): string | undefined {
  const extended = impls.flatMap(({ impl, ref: { trait, args } }) => {
    const [collection, item] = args;
    const isStdExtend = impl.crate.isLibrary && isStd(trait, "Extend") && collection?.kind === "adt";
    return isStdExtend && item?.kind === "ref" && collection.args.some((arg) => sameTy(arg, item.to)) ? item.to : [];
  });
  const repeated = used && isStd(used.def, "repeat") && used.def.owner ? used.args : [];
  const [bad] = [...extended, ...repeated].flatMap((ty) => keys.badClone(ty) ?? []);
  return (
    bad &&
    `std may clone \`${printTy(bad)}\` where it promises a copy; derive \`Clone\`, or let \`clone\` return \`*self\``
  );
}

/** What a type asks of its arguments: the bounds that a destructor may use, and that of a table on its hasher. */
function boundsIn(types: Types, ty: Ty): Predicate[] {
  const bounds: Predicate[] = [];
  someTy(ty, (part) => {
    if (part.kind !== "adt" || part.args.length === 0) return false;
    const { def, args } = part;
    if (isStd(def, "HashMap", "HashSet")) {
      bounds.push({ kind: "trait", trait: stdTrait(types, "hash::BuildHasher"), args: args.slice(-1) });
    } else if (!def.crate.isLibrary) {
      bounds.push(...types.predicates(def).map((it) => substitutePredicate(it, types.substitution(def, args))));
    }
    return false;
  });
  return bounds;
}

/** Generic code takes its keys and hashers to be lawful, so each is checked wherever it is chosen to meet a bound. */
export function checkKeys(types: Types, def: CodeDef, sites: readonly Site[]): readonly Diagnostic[] {
  const env = types.env(def);
  const keys = new Keys(types, env);
  const problemOf = (behind: Behind, used?: Instance): string | undefined =>
    orderProblem(types, keys, behind) ??
    hashProblem(keys, behind) ??
    hasherProblem(behind) ??
    cloneProblem(keys, behind) ??
    copyProblem(keys, behind, used);
  const seen = new Set<Ty>();
  for (const { expr, context } of sites) {
    if (context.mode !== "program") continue;
    const chosen: Behind[] = [];
    const used = instanceOf(expr);
    const hashesOnly = used?.def.owner !== undefined && isStd(used.def.owner, "BuildHasher");
    if (used?.args.some((arg) => someTy(arg, ({ kind }) => kind === "adt")) && !hashesOnly) {
      chosen.push(behindInstance(types, env, used));
    }
    if (expr.kind === "coerce" && expr.how === "unsize")
      chosen.push(behindCoercion(types, env, expr.operand.ty, expr.ty));
    if (!seen.has(expr.ty)) chosen.push(behindBounds(types, env, boundsIn(types, expr.ty)));
    seen.add(expr.ty);
    const [problem] = chosen.flatMap((behind) => problemOf(behind, used) ?? []);
    if (problem) return [error(expr.span, "unsupported", problem)];
  }
  const hidden = def.spec.logic ? [] : (checkedBody(types, def)?.hiddenTypes ?? []);
  const problem = def.spec.logic ? undefined : problemOf(behindOpaque(types, def, hidden));
  return problem ? [error(def.span, "unsupported", problem)] : [];
}
