// The impls that stand behind the bounds of a generic function at one use. The callee may call any of their members.
import { Answers, derived } from "../../db/queries";
import type { ImplDef, TraitDef } from "../../names/defs";
import { langTraitName } from "../../types/lang";
import { mapPredicate, predicateKey, substitutePredicate, tysKey } from "../../types/subst";
import { standIns } from "../../types/traits/members";
import type { Instance, Predicate, TraitRef, Ty } from "../../types/ty";
import type { Env, Types } from "../../types/types";
import type { CodeDef } from "../sites";

export interface Behind {
  readonly impls: readonly { readonly impl: ImplDef; readonly ref: TraitRef }[];
  /** Traits that a `dyn` type implements, for which any impl may be the one. */
  readonly dynamic: readonly TraitRef[];
  /** The associated types of those impls. */
  readonly associated: readonly Ty[];
  /** The bounds that no impl meets: those on a type parameter, and those that the language gives, as to a closure. */
  readonly others: readonly TraitRef[];
}

/** Bounds on associated types can unfold without end, as with `type Next: Self`. Past this, a trait is followed once. */
const MAX_DEPTH = 24;
const MARKERS: ReadonlySet<string | undefined> = new Set(["Sized", "Send", "Sync", "Tuple"]);

function components(ty: Ty): readonly Ty[] {
  if (ty.kind === "tuple") return ty.elements;
  if (ty.kind === "array") return [ty.element];
  return ty.kind === "closure" ? ty.closure.captures.map((capture) => capture.ty) : [];
}

/** The bounds of an item at these arguments. Those of a trait include its supertraits. */
function instantiate(types: Types, def: CodeDef | ImplDef | TraitDef, args: readonly Ty[]): readonly Predicate[] {
  const substitution = types.substitution(def, args);
  const predicates = def.kind === "trait" ? types.env(def).predicates : types.predicates(def);
  return predicates.map((predicate) => substitutePredicate(predicate, substitution));
}

/** Follows the bounds through impls, their own bounds, supertraits and the bounds of associated types. */
export function behindBounds(types: Types, env: Env, bounds: readonly Predicate[]): Behind {
  const found = {
    impls: [] as Behind["impls"][number][],
    dynamic: [] as TraitRef[],
    associated: [] as Ty[],
    others: [] as TraitRef[],
  };
  const seen = new Set<string>();
  const visit = (bound: Predicate, depth: number): void => {
    if (bound.kind !== "trait" || MARKERS.has(langTraitName(types.program, bound.trait))) return;
    const ref = mapPredicate(bound, (ty) => env.normalize(ty)) as typeof bound;
    const key = depth > MAX_DEPTH ? String(ref.trait.id) : predicateKey(ref);
    const [self] = ref.args;
    if (self === undefined || seen.has(key)) return;
    seen.add(key);
    const evidence = env.select(ref);
    const next: Predicate[] = [];
    if (evidence?.kind !== "impl") found.others.push(ref);
    if (evidence?.kind === "impl") {
      found.impls.push({ impl: evidence.impl, ref });
      next.push(...instantiate(types, evidence.impl, evidence.args), ...instantiate(types, ref.trait, ref.args));
      for (const member of ref.trait.members) {
        if (member.kind !== "alias") continue;
        const own = types.identity(member).slice(ref.args.length);
        const projection = { kind: "projection", def: member, args: [...ref.args, ...own] } as const;
        found.associated.push(env.normalize(projection));
        next.push(...types.declaredBounds(projection));
      }
    } else if (self.kind === "dyn") {
      found.dynamic.push(ref);
      next.push(...instantiate(types, ref.trait, ref.args));
    } else if (evidence?.kind === "builtin") {
      // A trait alias is just its supertraits.
      if (!ref.trait.crate.isLibrary) next.push(...instantiate(types, ref.trait, ref.args));
      if (ref.args.length === 1) next.push(...components(self).map((ty) => ({ ...ref, args: [ty] })));
    }
    for (const each of next) visit(each, depth + 1);
  };
  for (const bound of bounds) visit(bound, 0);
  return found;
}

const answersIn = derived((_: Env) => new Answers<Behind>());

/** What is behind the bounds of `instance`. For a member of a trait, that includes the impl of the trait itself. */
export function behindInstance(types: Types, env: Env, { def, args }: Instance<CodeDef>): Behind {
  return answersIn(env).get(`${def.id}<${tysKey(args)}>`, () => {
    const { owner } = def;
    const self: Predicate[] =
      owner?.kind === "trait"
        ? [{ kind: "trait", trait: owner, args: args.slice(0, types.generics(owner).length) }]
        : [];
    return behindBounds(types, env, [...self, ...instantiate(types, def, args)]);
  });
}

/** What callers can reach through the `impl Trait` results of `def`, whose hidden types are `hidden`. */
export function behindOpaque(types: Types, def: CodeDef, hidden: readonly Ty[]): Behind {
  const bounds = hidden.flatMap((ty, index) =>
    def.kind !== "fn"
      ? []
      : types
          .declaredBounds({ kind: "opaque", def, index, args: types.identity(def) })
          .map((bound) =>
            mapPredicate(bound, (each) =>
              each.kind === "opaque" && each.def === def ? (hidden[each.index] ?? ty) : each,
            ),
          ),
  );
  return behindBounds(types, types.env(def), [...bounds, ...refinedBounds(types, def)]);
}

/** An impl may name the type that its trait calls `impl Trait`. Generic callers still reach it through those bounds. */
function refinedBounds(types: Types, def: CodeDef): readonly Predicate[] {
  const declared = def.kind === "fn" && def.owner?.kind === "impl" ? types.implemented(def) : undefined;
  if (def.kind !== "fn" || !declared || declared.def.crate.isLibrary) return [];
  const named = standIns(declared.def, types.signature(declared.def).result, types.signature(def).result);
  const reveal = (ty: Ty): Ty => (ty.kind === "opaque" && ty.def === declared.def ? (named.get(ty.index) ?? ty) : ty);
  return [...named.keys()]
    .flatMap((index) => types.declaredBounds({ kind: "opaque", ...declared, index }))
    .map((bound) => mapPredicate(bound, reveal));
}

/** What a value takes along when it is turned into `dyn`. */
export function behindCoercion(types: Types, env: Env, from: Ty, to: Ty): Behind {
  const pointee = (ty: Ty): Ty | undefined => ("to" in ty ? ty.to : ty.kind === "adt" ? ty.args[0] : undefined);
  const [source, target] = [pointee(from), pointee(to)];
  const bounds = source && target?.kind === "dyn" ? target.bounds : [];
  const onSource = bounds.flatMap((bound) =>
    source && bound.kind === "trait" ? [{ ...bound, args: [source, ...bound.args.slice(1)] }] : [],
  );
  return behindBounds(types, env, onSource);
}
