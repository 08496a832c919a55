// Which paths hold a value at each point, and the errors of using one that may not or of moving what cannot be moved.
import { nth } from "../../../shared/src/util";
import type { Mir, Place } from "../mir/mir";
import type { Ownership } from "../mir/ownership";
import { baseTy, placePrefix, placeTy } from "../mir/place";
import type { Diagnostic } from "../syntax/diagnostic";
import { printTy } from "../types/print";
import { combined, forward, isReturn, NO_EFFECT, without, type Access, type Effect, type Point } from "./flow";
import type { MovePaths } from "./paths";
import { error, quote } from "./report";

/** Sets of move paths, for each point. */
export interface Initialisation {
  readonly maybeInit: readonly bigint[];
  readonly maybeUninit: readonly bigint[];
  /** Locals that may have been assigned since they were declared, whether or not they were then moved. */
  readonly maybeAssigned: readonly bigint[];
  readonly maybeUnassigned: readonly bigint[];
}

export function initialisation(mir: Mir, points: readonly Point[], paths: MovePaths): Initialisation {
  const params = mir.params.reduce((set, param) => set | (paths.root(param)?.mask ?? 0n), 0n);
  const others = without((1n << BigInt(paths.all.length)) - 1n, params);
  const solve = (empties: (access: Access) => boolean): [bigint[], bigint[]] => {
    const effects = points.map(({ accesses }) =>
      combined(accesses, (access): Effect => {
        const found = access.kind === "write" || empties(access) ? paths.find(access.place) : undefined;
        if (!found?.exact) return NO_EFFECT;
        return access.kind === "write" ? { gen: found.mask, kill: 0n } : { gen: 0n, kill: found.mask };
      }),
    );
    const opposite = ({ gen, kill }: Effect): Effect => ({ gen: without(kill, gen), kill: gen });
    return [
      forward(points, params, ({ index }) => nth(effects, index)),
      forward(points, others, ({ index }) => opposite(nth(effects, index))),
    ];
  };
  const [maybeInit, maybeUninit] = solve(({ kind }) => kind === "move" || kind === "drop" || kind === "dead");
  const [maybeAssigned, maybeUnassigned] = solve(({ kind }) => kind === "dead");
  return { maybeInit, maybeUninit, maybeAssigned, maybeUnassigned };
}

export function checkMoves(
  ownership: Ownership,
  points: readonly Point[],
  paths: MovePaths,
  init: Initialisation,
): Diagnostic[] {
  const errors: Diagnostic[] = [];
  // One move is reported at its first use only, as rustc does.
  const blamed = new Set<unknown>();
  for (const point of points) {
    if (isReturn(point)) continue;
    let missing = nth(init.maybeUninit, point.index);
    for (const access of point.accesses) {
      const { kind, place, span } = access;
      if (kind === "mention" || kind === "drop" || kind === "dead") continue;
      const illegal = kind === "move" ? illegalMove(ownership, access) : undefined;
      if (illegal) errors.push(illegal);
      const found = paths.find(place);
      if (!found) continue;
      // Writing a part needs the whole around it.
      const needed = kind === "write" && found.exact ? (found.path.parent?.bit ?? 0n) : found.mask;
      const lacking = missing & needed;
      if (kind === "move" && found.exact) missing |= found.mask;
      if (lacking === 0n) continue;
      const move = lastMove(points, paths, point, access, lacking);
      if (blamed.has(move ?? place.local)) continue;
      blamed.add(move ?? place.local);
      if (move) {
        const note = { span: move.span, message: `${quote(move.place)} is moved here` };
        errors.push(error(span, "E0382", movedMessage(access, move.place), note));
      } else {
        const variable = quote(placePrefix(place, 0));
        errors.push(error(span, "E0381", `${variable} may not have a value here; assign it on every path first`));
      }
    }
  }
  return errors;
}

function movedMessage({ kind, place }: Access, moved: Place): string {
  const partly = moved.projections.length > place.projections.length ? "partly " : "";
  const what = quote(partly ? place : moved);
  if (kind === "write") return `cannot assign to a part of ${what}, which was moved; assign it as a whole`;
  return `${what} is used after it was ${partly}moved; borrow it or clone it at the earlier use`;
}

/** A move of one of the paths in `lacking` that reaches the access. */
function lastMove(
  points: readonly Point[],
  paths: MovePaths,
  from: Point,
  access: Access,
  lacking: bigint,
): Access | undefined {
  const touches = (it: Access): boolean => {
    const found = paths.find(it.place);
    return found !== undefined && found.exact && (found.mask & lacking) !== 0n;
  };
  const earlier = from.accesses.slice(0, from.accesses.indexOf(access)).find((it) => it.kind === "move" && touches(it));
  if (earlier) return earlier;
  const previous = points.map((): Point[] => []);
  for (const point of points) for (const next of point.next) nth(previous, next).push(point);
  const reached = new Set(nth(previous, from.index));
  for (const point of reached) {
    const last = point.accesses.findLast((it) => ["move", "write", "dead"].includes(it.kind) && touches(it));
    if (last?.kind === "move") return last;
    if (last && without(lacking, paths.find(last.place)?.mask ?? 0n) === 0n) continue;
    for (const before of nth(previous, point.index)) reached.add(before);
  }
  return undefined;
}

function illegalMove(ownership: Ownership, { place, span }: Access): Diagnostic | undefined {
  const advice = `\`${printTy(placeTy(place))}\` is not \`Copy\`, so borrow it, clone it or use \`mem::replace\``;
  const fail = (code: string, why: string): Diagnostic =>
    error(span, code, `cannot move out of ${quote(place)}, ${why}; ${advice}`);
  for (const [i, step] of place.projections.entries()) {
    const ty = baseTy(place, i);
    if (ty.kind === "ref") {
      const captured = ty.to.kind === "closure";
      return fail("E0507", captured ? "as the closure may be called again" : "which is behind a reference");
    }
    if (step.kind === "index" || ty.kind === "slice") return fail("E0508", "which is an element of an array or slice");
    if (step.kind === "field" && ownership.hasImpl(ty, "Drop")) {
      return fail("E0509", `since \`${printTy(ty)}\` implements \`Drop\``);
    }
  }
  return undefined;
}
