// The calls that do exactly what a `for` loop would: an iterator, through some `map`s and `filter`s, into a consumer such
// as `fold`, where each closure is written in place.
import { nth } from "../../../../shared/src/util";
import { builtinOf, langMethod, langTrait } from "../lang";
import { sameTy, substituteAll } from "../subst";
import type { Body, Closure, Expr } from "../tree";
import type { Ty } from "../ty";
import type { Env, Types } from "../types";
import { rootBinding } from "./uses";
import { children, walk } from "./walk";

const ADAPTORS = ["map", "filter"] as const;
const CONSUMERS = ["fold", "for_each", "all", "any", "sum", "count", "collect"] as const;

export interface Chain {
  readonly call: Expr & { readonly kind: "call" };
  readonly source: Expr;
  readonly adaptors: readonly { readonly name: (typeof ADAPTORS)[number]; readonly closure: Closure }[];
  readonly consumer: (typeof CONSUMERS)[number];
  /** In the order in which an item meets them. The invariants are written on the last. */
  readonly closures: readonly Closure[];
}

/** Iterators that own nothing, and those that own only the iterators that they are made from. */
const VIEWS = /^(Range(Inclusive|From)?|Iter|IterMut|Chars|Bytes|Windows|Chunks|Keys|Values)$/;
const WRAPPERS = /^(Enumerate|Zip|Rev|Copied|Cloned|Skip|Take|StepBy|Chain)$/;

function ownsNothing(ty: Ty): boolean {
  if (ty.kind !== "adt" || !ty.def.crate.isLibrary) return false;
  return VIEWS.test(ty.def.name) || (WRAPPERS.test(ty.def.name) && ty.args.every(ownsNothing));
}

/** No code runs when it is dropped, so it does not matter when that is. */
function isInert(env: Env, ty: Ty): boolean {
  return ty.kind === "ref" || (ty.kind === "tuple" ? ty.elements.every((it) => isInert(env, it)) : env.isCopy(ty));
}

/** One whose body means the same outside it: a copy of a variable that can change would not follow the variable. */
function closureIn(env: Env, expr: Expr | undefined): Closure | undefined {
  if (expr?.kind !== "closure" || expr.closure.contract) return undefined;
  const { captures, body } = expr.closure;
  const isShared = ({ mode, place }: Closure["captures"][number]): boolean =>
    mode === "shared" || mode === "mutable" || (rootBinding(place)?.mutable === false && isInert(env, place.ty));
  const found = { old: false };
  walk(body, ({ kind }) => (found.old ||= kind === "old"));
  return captures.every(isShared) && !found.old ? expr.closure : undefined;
}

function methodOf<Name extends string>(types: Types, env: Env, expr: Expr, names: readonly Name[]): Name | undefined {
  if (expr.kind !== "call") return undefined;
  const name = names.find((each) => each === expr.callee.def.name);
  const isIterators = name !== undefined && expr.callee.def === langMethod(types.program, "Iterator", name);
  return isIterators && env.resolve(expr.callee).instance.def.crate.isLibrary ? name : undefined;
}

function chainOf(types: Types, env: Env, call: Expr): Chain | undefined {
  const consumer = methodOf(types, env, call, CONSUMERS);
  if (call.kind !== "call" || !consumer) return undefined;
  const own = call.args.length > 1 ? closureIn(env, call.args.at(-1)) : undefined;
  const isByReference = consumer === "all" || consumer === "any";
  const receiver = nth(call.args, 0);
  const isLent = receiver.kind === "borrow" && !receiver.written;
  if (isByReference !== isLent || (call.args.length > 1 && !own)) return undefined;
  let source: Expr = isLent ? receiver.operand : receiver;
  // What is left of a variable could be read afterwards.
  if (isByReference && source.kind !== "call" && source.kind !== "construct") return undefined;
  const adaptors: Chain["adaptors"][number][] = [];
  for (;;) {
    const name = methodOf(types, env, source, ADAPTORS);
    const [inner, argument]: readonly Expr[] = name ? children(source) : [];
    const closure = closureIn(env, argument);
    if (!name || !inner || !closure) break;
    adaptors.unshift({ name, closure });
    source = inner;
  }
  const closures = [...adaptors.map(({ closure }) => closure), ...(own ? [own] : [])];
  const isOwnInert = (closure: Closure): boolean => closure.params.some(({ ty }) => isInert(env, ty));
  // A parameter owns all of its argument until the closure returns, where `let _ = E` drops the value at once.
  const taken = adaptors.at(-1)?.name === "map" ? own?.params.at(-1) : undefined;
  const isKept = !taken || isInert(env, taken.ty) || (taken.kind === "bind" && !taken.byRef && !taken.sub);
  const dropsInOrder =
    isKept &&
    adaptors.every(({ name, closure }) =>
      closure.params.every(({ ty }) => isInert(env, name === "filter" && ty.kind === "ref" ? ty.to : ty)),
    ) &&
    (consumer !== "fold" || closures.every(isOwnInert)) &&
    (!isByReference || ownsNothing(source.ty));
  // The user may have their own `Sum` for an integer, or their own `FromIterator` for a `Vec` of their type.
  const gathers = consumer === "sum" ? "Sum" : consumer === "collect" ? "FromIterator" : undefined;
  const [bound] = types
    .predicates(call.callee.def)
    .flatMap((each) => (each.kind === "trait" && each.trait.name === gathers ? each : []));
  const args =
    bound &&
    substituteAll(bound.args, types.substitution(call.callee.def, call.callee.args)).map((ty) => env.normalize(ty));
  const evidence = bound && args && env.select({ trait: bound.trait, args });
  const [whole, item] = args ?? [];
  const isPlain =
    whole?.kind === "int" ||
    (whole?.kind === "adt" && builtinOf(whole) === "vec" && item && sameTy(whole.args[0] ?? whole, item));
  const isGathered = !gathers || (isPlain && evidence?.kind === "impl" && evidence.impl.crate.isLibrary);
  const isSpecified = env.select({ trait: langTrait(types.program, "IteratorSpec"), args: [source.ty] }) !== undefined;
  return closures.length > 0 && dropsInOrder && isGathered && isSpecified
    ? { call, source, adaptors, consumer, closures }
    : undefined;
}

/** Those that `isWanted` takes, in the program itself or within each other. */
export function chainsOf(types: Types, { def, value }: Body, isWanted: (last: Closure) => boolean): readonly Chain[] {
  const env = types.env(def);
  const visit = (expr: Expr): readonly Chain[] => {
    if (["closure", "ghost", "snapshot", "proofAssert"].includes(expr.kind)) return [];
    const chain = chainOf(types, env, expr);
    const last = chain?.closures.at(-1);
    if (!chain || !last || !isWanted(last)) return children(expr).flatMap(visit);
    const within = [chain.source, ...chain.call.args.slice(1), ...chain.closures.map(({ body }) => body)];
    return [chain, ...within.flatMap(visit)];
  };
  return def.spec.logic ? [] : visit(value);
}
