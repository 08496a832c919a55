// Whether a type parameter lives as long as ghost code needs it to. Elsewhere rustc checks this. A ghost block never
// reaches rustc, and could otherwise hide a borrowed permission behind a `dyn` and use it after its loan.
import { capturedTys } from "../mir/ownership";
import type { Mir } from "../mir/mir";
import type { Diagnostic } from "../syntax/diagnostic";
import { printTy } from "../types/print";
import { componentsOf, sameTy } from "../types/subst";
import type { Ty } from "../types/ty";
import type { Types } from "../types/types";
import { walk } from "../types/body/walk";
import { STATIC_REGION, type Cause, type Regions } from "./regions";
import { error } from "./report";

/** That `longer` is declared or implied to outlive a region. */
export type Promised = readonly (readonly [longer: Ty, region: number])[];

/** The parts of a type whose lifetimes are out of sight. */
function abstractParts(types: Types, ty: Ty): readonly Ty[] {
  if (ty.kind === "param") return ty.param.kind === "type" ? [ty] : [];
  if (ty.kind === "projection" || ty.kind === "opaque") return [ty];
  if (ty.kind === "fnItem" || ty.kind === "fnPointer") return [];
  return (ty.kind === "closure" ? capturedTys(types, ty) : componentsOf(ty)).flatMap((part) =>
    abstractParts(types, part),
  );
}

export function hasGhostBlock(types: Types, { owner }: Mir): boolean {
  const body = types.body(owner);
  let found = false;
  if (body) walk(body.value, ({ kind }) => (found ||= kind === "ghost"));
  return found;
}

function outlives(regions: Regions, promised: Promised, ty: Ty, region: number): boolean {
  const { types } = regions;
  const carried = types.declaredBounds(ty).flatMap((bound) => {
    const id = bound.kind === "outlives" ? regions.id(bound.shorter) : undefined;
    return bound.kind === "outlives" && id !== undefined ? [[bound.longer, id] as const] : [];
  });
  const holders = new Set(
    [...promised, ...carried].flatMap(([longer, id]) =>
      abstractParts(types, longer).some((part) => sameTy(part, ty)) ? id : [],
    ),
  );
  for (const id of holders)
    for (const [longer, next] of promised) if (regions.within(longer).includes(id)) holders.add(next);
  if (holders.has(region) || holders.has(STATIC_REGION)) return true;
  // An associated or opaque type borrows from nothing but its arguments.
  const inner = componentsOf(ty).flatMap((arg) => abstractParts(types, arg));
  return ty.kind !== "param" && inner.every((part) => outlives(regions, promised, part, region));
}

export interface TypeTest {
  readonly ty: Ty;
  readonly region: number;
  readonly cause: Cause;
}

/** What the body needs and is not promised. The regions below `shared` come from outside it. */
export function unmetTests(mir: Mir, regions: Regions, shared: number, promised: () => Promised): TypeTest[] {
  if (regions.typeTests.length === 0 || !hasGhostBlock(regions.types, mir)) return [];
  return regions.typeTests.flatMap(({ longer, shorter, cause }) =>
    abstractParts(regions.types, longer).flatMap((ty) =>
      [...regions.reach(shorter).keys()]
        .filter((region) => region < shared && !outlives(regions, promised(), ty, region))
        .map((region) => ({ ty, region, cause })),
    ),
  );
}

/** Only its creator and its callers know what the regions of a closure's captures and parameters stand for. */
export function isLeftToCreator(mir: Mir, { named }: Regions, { ty, region }: TypeTest): boolean {
  return mir.closure !== undefined && ty.kind === "param" && region > named.length;
}

export function tooShortLived({ named }: Regions, { ty, region, cause }: TypeTest): Diagnostic {
  const name = region === STATIC_REGION ? "'static" : named[region - 1]?.name;
  const problem = `\`${printTy(ty)}\` may not live long enough`;
  if (name === undefined || ty.kind !== "param") return error(cause.span, "unsupported", problem);
  if (name === "'_") return error(cause.span, "E0311", `${problem}; name the lifetime, and add it as a bound`);
  const code = region === STATIC_REGION ? "E0310" : "E0309";
  return error(cause.span, code, `${problem}; add \`${printTy(ty)}: ${name}\``);
}
