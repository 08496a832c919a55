// The body may not ask more of the lifetimes that come from outside than its signature promises.
import { lazy, memo, nth } from "../../../shared/src/util";
import type { Mir } from "../mir/mir";
import type { Diagnostic } from "../syntax/diagnostic";
import type { Region, Ty } from "../types/ty";
import type { Env } from "../types/types";
import type { ClosureSummary } from "./callables";
import { causesTo, STATIC_REGION, type Cause, type Regions } from "./regions";
import { error } from "./report";
import { isLeftToCreator, type Promised, tooShortLived, type TypeTest, unmetTests } from "./type-tests";
import type { Typing } from "./typing";
import { impliedBounds } from "./variance";

export function checkUniversals(env: Env, mir: Mir, typing: Typing): Diagnostic[] {
  const errors = mir.closure ? checkEnvironment(typing) : checkSignature(env, mir, typing);
  if (errors.length + typing.errors.length > 0) return errors;
  const unmet = typeTestsOf(env, mir, typing).find((test) => !isLeftToCreator(mir, typing.regions, test));
  return unmet ? [tooShortLived(typing.regions, unmet)] : [];
}

function typeTestsOf(env: Env, mir: Mir, typing: Typing): TypeTest[] {
  const promised = lazy(() => promises(env, mir, typing));
  return unmetTests(mir, typing.regions, typing.shared, promised);
}

/** A closure leaves it to its creator to check how its regions relate. */
export function summarise(env: Env, mir: Mir, typing: Typing): ClosureSummary {
  const { regions, shared } = typing;
  const outlives: [number, number][] = [];
  for (let longer = 1; longer < shared; longer++) {
    for (const shorter of regions.reach(longer).keys()) {
      if (shorter < shared && shorter !== longer) outlives.push([longer, shorter]);
    }
  }
  const tests = mir.closure ? typeTestsOf(env, mir, typing).filter((test) => isLeftToCreator(mir, regions, test)) : [];
  return { positions: shared, outlives, tests };
}

/** The borrow of an `Fn` or `FnMut` closure's environment lasts for one call only. */
function checkEnvironment({ regions, shared, universals }: Typing): Diagnostic[] {
  if (universals === shared) return [];
  const reached = regions.reach(shared);
  const escape = [...reached.keys()].find((region) => region < shared);
  if (escape === undefined) return [];
  const message = "a borrow of a captured variable cannot leave a closure that may be called again";
  return [error(blame(causesTo(reached, escape)).span, "lifetime", message)];
}

function checkSignature(env: Env, mir: Mir, typing: Typing): Diagnostic[] {
  const { regions, shared } = typing;
  const errors: Diagnostic[] = [];
  let promised: Map<number, Set<number>> | undefined;
  for (let longer = 1; longer < shared; longer++) {
    const reached = regions.reach(longer);
    for (const shorter of reached.keys()) {
      if (shorter >= shared || shorter === longer) continue;
      promised ??= promisedBounds(env, mir, typing);
      const known = new Set([longer]);
      for (const region of known) for (const next of promised.get(region) ?? []) known.add(next);
      if (known.has(shorter) || known.has(STATIC_REGION)) continue;
      errors.push(tooShort(mir, typing, longer, shorter, blame(causesTo(reached, shorter))));
      break;
    }
  }
  return errors;
}

/** For each lifetime, those that it is declared or implied to outlive. */
function promisedBounds(env: Env, mir: Mir, typing: Typing): Map<number, Set<number>> {
  const bounds = new Map<number, Set<number>>();
  for (const [longer, id] of promises(env, mir, typing)) {
    for (const region of typing.regions.within(longer)) memo(bounds, region, () => new Set()).add(id);
  }
  return bounds;
}

function promises(env: Env, { owner }: Mir, { regions, signature }: Typing): Promised {
  const { types } = regions;
  const bounds: Promised[number][] = [];
  const add = (longer: Ty, shorter: Region): void => {
    const id = regions.id(shorter);
    if (id !== undefined) bounds.push([longer, id]);
  };
  for (const predicate of env.predicates) if (predicate.kind === "outlives") add(predicate.longer, predicate.shorter);
  const header = owner.owner?.kind === "impl" ? types.implHeader(owner.owner) : undefined;
  const declared = owner.kind === "fn" ? types.signature(owner).params : [];
  for (const ty of [...signature, ...declared, ...(header?.trait?.args ?? (header ? [header.self] : []))]) {
    impliedBounds(types, ty, add);
  }
  return bounds;
}

function blame(causes: readonly Cause[]): Cause {
  return (
    causes.findLast((it) => it.kind === "return") ?? causes.findLast((it) => it.kind !== "other") ?? nth(causes, -1)
  );
}

function writtenName(regions: Regions, region: number): string | undefined {
  if (region === STATIC_REGION) return "'static";
  const name = nth(regions.named, region - 1).name.replace(/^'/, "");
  return /^_?\d*$/.test(name) ? undefined : `'${name}`;
}

function tooShort(mir: Mir, { regions, signature }: Typing, longer: number, shorter: number, cause: Cause): Diagnostic {
  const holder = (region: number): string | undefined =>
    mir.params.find((_, i) => regions.within(nth(signature, i)).includes(region))?.binding?.name;
  const describe = (region: number): string => {
    const name = writtenName(regions, region);
    return name ? `\`${name}\`` : `the lifetime of \`${holder(region) ?? "_"}\``;
  };
  const [long, short] = [writtenName(regions, longer), writtenName(regions, shorter)];
  const problem = `${describe(longer)} may end before ${describe(shorter)}`;
  if (!long && short && shorter !== STATIC_REGION && holder(longer) !== "self") {
    return error(cause.span, "E0621", `${problem}; write \`${short}\` in the type of \`${holder(longer) ?? "_"}\``);
  }
  const advice = long && short ? `add the bound \`${long}: ${short}\`` : "give them the same named lifetime";
  return error(
    cause.span,
    cause.kind === "argument" && shorter === STATIC_REGION ? "E0521" : "lifetime",
    `${problem}; ${advice}`,
  );
}
