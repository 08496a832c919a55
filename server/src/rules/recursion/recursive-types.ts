// Types and traits that mention themselves. A type that holds predicates over itself cannot exist, and a trait whose
// functions take its own implementors can recurse with no cycle among functions.
import { type AdtDef, type Def, type ImplDef, type MemberDef, type TraitDef, canSee } from "../../names/defs";
import { type Diagnostic, attempt } from "../../syntax/diagnostic";
import { headOf } from "../../types/traits/impls";
import { builtinOf, isLangAdt } from "../../types/lang";
import { printTy } from "../../types/print";
import { predicateKey, someTy, substitute, substitutePredicate, tyKey } from "../../types/subst";
import type { Predicate, Ty } from "../../types/ty";
import type { Types } from "../../types/types";
import { candidatesFor } from "./candidates";
import { behindBounds } from "./evidence";
import { isTotal } from "./graph";
import { partsOf } from "./hooks";
import { checkTypeLiars } from "./liars";
import { error } from "../report";
import { contractSites } from "../sites";

type Adt = Ty & { readonly kind: "adt" };

/** What the way from a type to one of its components goes through. */
interface Way {
  /** Why the component cannot be the type itself. */
  readonly barred?: string;
  readonly borrow: boolean;
  readonly snapshot: boolean;
  /** Whether it took an associated type for what some impl makes of it. The types after that are not exact. */
  readonly guessed?: boolean;
}

/** The types of `creusot_std` that own finitely many values of their arguments, as those of `std` do. */
const CONTAINERS: ReadonlySet<string> = new Set(["Ghost", "Seq", "FSet", "FMap", "PermCell"]);
const MAX_INSTANCES = 32;

function isStd({ scope }: Def): boolean {
  return scope.scope === scope.crate.root ? scope.name === "std" : scope.scope !== scope && isStd(scope);
}

/** The way into the argument at `index` of a type whose fields are not looked at. */
function intoArgument(types: Types, ty: Adt, index: number, way: Way): Way {
  const { def } = ty;
  if (def.crate.isLibrary && (isStd(def) || CONTAINERS.has(def.name))) return way;
  const mapped = isLangAdt(types.program, ty, "Mapping") && index === 1;
  const positive =
    mapped || builtinOf(ty) === "snapshot" || def.spec.positive.includes(types.generics(def)[index]?.name ?? "");
  return positive ? { ...way, snapshot: true } : { ...way, barred: way.barred ?? `under \`${def.name}\`` };
}

/** Such an associated type can be handed a type that holds it, and the two tie a knot that neither shows alone. */
function takesTypes({ args }: Ty & { readonly kind: "projection" }): boolean {
  return args.slice(1).some((arg) => arg.kind !== "region");
}

/** The first way that is not allowed from `root` back to itself, or to another instance of it. */
function findRecursion(types: Types, owner: AdtDef | ImplDef, root: Ty): { ty: Ty; way: Way } | undefined {
  const env = types.env(owner);
  const strict = owner.crate.usesCreusot;
  const seen = new Set<string>();
  const instances = new Map<Def, number>();
  const queue: { ty: Ty; way: Way }[] = [{ ty: root, way: { borrow: false, snapshot: false } }];
  for (const [position, { ty, way }] of queue.entries()) {
    const again =
      position > 0 && (way.guessed ? headOf(ty) === headOf(root) && ty.kind === "adt" : tyKey(ty) === tyKey(root));
    if (again && (way.barred !== undefined || (way.borrow && way.snapshot))) return { ty, way };
    const key = `${tyKey(ty)} ${way.barred !== undefined} ${way.borrow} ${way.snapshot} ${way.guessed}`;
    if (seen.has(key) || ty.kind === "pointer" || ty.kind === "fnPointer" || ty.kind === "dyn") continue;
    seen.add(key);
    if (ty.kind === "projection" && (way.guessed || takesTypes(ty))) {
      const count = (instances.get(ty.def) ?? 0) + 1;
      instances.set(ty.def, count);
      for (const { def, args } of count > MAX_INSTANCES ? [] : candidatesFor(types, ty)) {
        const value = attempt(() => env.normalize(substitute(types.aliasType(def), types.substitution(def, args))));
        if (value) queue.push({ ty: value, way: { ...way, guessed: true } });
      }
    }
    if (ty.kind !== "adt") {
      const inner = ty.kind === "ref" && ty.mutable ? { ...way, borrow: true } : way;
      queue.push(...partsOf(ty).map((part) => ({ ty: part, way: inner })));
      continue;
    }
    if (isLangAdt(types.program, ty, "PhantomData")) continue;
    const { def, args } = ty;
    const fields = def.variants.flatMap((variant) => variant.fields);
    if (def.crate.isLibrary || def.spec.opaque) {
      queue.push(...args.map((arg, index) => ({ ty: arg, way: intoArgument(types, ty, index, way) })));
      // Its functions may also take and give the associated types of its arguments, as those of a `View` do.
      const bounds = types.predicates(def).map((bound) => substitutePredicate(bound, types.substitution(def, args)));
      const associated = attempt(() => behindBounds(types, env, bounds).associated) ?? [];
      queue.push(...associated.map((each) => ({ ty: each, way: intoArgument(types, ty, 0, way) })));
      continue;
    }
    const count = (instances.get(def) ?? 0) + 1;
    instances.set(def, count);
    if (count > MAX_INSTANCES && def === owner) return { ty, way };
    // Its owner may change private fields at will, so the types of others must not depend on what they are.
    if (strict && def !== owner && fields.some((field) => !canSee(owner.scope, field.visibility))) {
      queue.push(...args.map((arg, index) => ({ ty: arg, way: intoArgument(types, ty, index, way) })));
    }
    const substitution = types.substitution(def, args);
    for (const field of count > MAX_INSTANCES ? [] : fields) {
      const written = attempt(() => substitute(types.fieldType(field), substitution));
      const normal = written && attempt(() => env.normalize(written));
      if (written === undefined || normal === undefined) continue;
      const projected =
        strict && !way.guessed && someTy(written, (each) => each.kind === "projection" && !each.def.crate.isLibrary);
      const inner =
        projected && owner.kind === "adt" && def !== owner
          ? { ...way, barred: way.barred ?? "through an associated type" }
          : way;
      queue.push({ ty: normal, way: inner });
    }
  }
  return undefined;
}

function checkRecursion(types: Types, owner: AdtDef | ImplDef, at: Def, root: Ty): readonly Diagnostic[] {
  const found = findRecursion(types, owner, root);
  if (found === undefined) return checkTypeLiars(types, at, root);
  const { barred, borrow, snapshot, guessed } = found.way;
  const name = `\`${printTy(root)}\``;
  // A borrow whose final value holds a snapshot of that same borrow would be an infinite value.
  const where = barred ?? (borrow && snapshot ? "under both `&mut` and `Snapshot`" : undefined);
  if (where === undefined) return [error(at.span, "unsupported", `${name} contains ever larger instances of itself`)];
  const message = `${name} contains itself ${where}, which logic cannot allow; recurse through \`Box\`, \`Option\` or \`Vec\``;
  if (guessed) return [error(at.span, "unsupported", `some instance of ${name} may contain itself ${where}`)];
  return [error(at.span, "recursive-type", message)];
}

export function checkRecursiveType(types: Types, def: AdtDef): readonly Diagnostic[] {
  const { opaque, trusted, trustedTermination } = def.spec;
  const ty = { kind: "adt", def, args: types.identity(def) } as const;
  if (opaque) return [];
  return trusted || trustedTermination ? checkTypeLiars(types, def, ty) : checkRecursion(types, def, def, ty);
}

export function checkAssociatedTypes(types: Types, impl: ImplDef): readonly Diagnostic[] {
  return impl.members.flatMap((member) => {
    const declared = member.kind === "alias" ? types.implemented(member) : undefined;
    if (declared === undefined) return [];
    return checkRecursion(types, impl, member, types.env(impl).normalize({ kind: "projection", ...declared }));
  });
}

/** The traits that bound the supertraits, associated types and function parameters of `trait`. */
function mentionedTraits(types: Types, trait: TraitDef): readonly TraitDef[] {
  const self: Predicate = { kind: "trait", trait, args: types.identity(trait) };
  const bounds = [trait, ...trait.members].flatMap((def) => [
    ...(attempt(() => (def === trait ? types.env(def).predicates : types.predicates(def))) ?? []),
    ...(def.kind === "alias" ? types.declaredBounds({ kind: "projection", def, args: types.identity(def) }) : []),
  ]);
  return bounds.flatMap((bound) =>
    bound.kind === "trait" && !bound.trait.crate.isLibrary && predicateKey(bound) !== predicateKey(self)
      ? [bound.trait]
      : [],
  );
}

/** Whether logic can go round through a member that is generic: by its bounds, or by what an impl's contract names. */
function offersCircuit(types: Types, trait: TraitDef): boolean {
  const isGeneric = (def: MemberDef): boolean =>
    attempt(() => types.generics(def).some((param) => param.owner === def && param.kind === "type")) === true;
  const isBounded = (def: MemberDef): boolean =>
    def.kind === "alias" && def.ast.bounds.some((bound) => bound.kind === "trait" && !bound.maybe);
  const namesFunction = (def: MemberDef): boolean =>
    def.kind === "fn" && attempt(() => contractSites(types, def).some(({ expr }) => expr.kind === "fnItem")) === true;
  const members = [trait, ...types.ownImpls(trait)].flatMap((each) => each.members);
  return trait.crate.usesCreusot && members.some((def) => isGeneric(def) && (isBounded(def) || namesFunction(def)));
}

/** Only a trait that logic can recurse through can do harm, so ordinary Rust is left alone. */
export function checkRecursiveTrait(types: Types, trait: TraitDef): readonly Diagnostic[] {
  if (trait.spec.trusted) return [];
  const total = trait.members.some((member) => member.kind === "fn" && isTotal(member));
  if (!total && !offersCircuit(types, trait)) return [];
  const reached = new Set(mentionedTraits(types, trait));
  for (const each of reached) for (const next of mentionedTraits(types, each)) reached.add(next);
  if (!reached.has(trait)) return [];
  const message = `the bounds of \`${trait.name}\` lead back to it, so its functions could call each other forever; split the trait in two`;
  return [error(trait.span, total ? "recursive-type" : "unsupported", message)];
}
