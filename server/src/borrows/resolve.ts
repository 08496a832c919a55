// Resolve points (section 5.2 of "Prophecies in practice"). With the initialised places I, the live places A and the
// frozen places F, the places N = I ∩ (A ∪ F) are still needed, and one that leaves N unmoved is resolved.
import { nth } from "../../../shared/src/util";
import type { Place } from "../mir/mir";
import type { Ownership } from "../mir/ownership";
import { placeTy } from "../mir/place";
import { backward, combined, forward, isReturn, NO_EFFECT, without, type Effect, type Point } from "./flow";
import type { Loan, Loans } from "./loans";
import type { Initialisation } from "./moves";
import { overlaps } from "./overlap";
import type { MovePath, MovePaths } from "./paths";

export interface Resolution {
  readonly place: Place;
  /** The variants, outermost first, that the place lies in and that are not known to be the current ones. */
  readonly variants: readonly MovePath[];
  /** For a value with a destructor that may have been moved: the path whose flag says whether it is still there. */
  readonly flag?: MovePath;
}

export interface ResolvePoints {
  readonly entry: readonly Resolution[];
  before(point: Point): Resolution[];
  after(point: Point): Resolution[];
  edge(from: Point, successor: number): Resolution[];
  /** The flags to set on an edge past which it is no longer known whether their paths are initialised. */
  flags(from: Point, successor: number): [MovePath, boolean][];
}

export function resolvePoints(
  ownership: Ownership,
  points: readonly Point[],
  paths: MovePaths,
  init: Initialisation,
  loans: Loans,
): ResolvePoints {
  const maskOf = (test: (path: MovePath) => boolean): bigint =>
    paths.all.reduce((set, path) => (test(path) ? set | path.bit : set), 0n);
  const isLeaf = (path: MovePath): boolean => path.parts.length === 0 && !path.variant;
  const relevant = maskOf(
    (path) => !path.place.local.promoted && ownership.needsResolve(path.place.local.ty) && isLeaf(path),
  );
  const trivial = maskOf((path) => isLeaf(path) && !ownership.needsResolve(placeTy(path.place)));
  // A destructor runs where Rust drops the value, so these paths take no part in N.
  const destructors = relevant & maskOf((path) => isLeaf(path) && ownership.hasDestructor(placeTy(path.place)));
  const tracked = without(relevant, destructors);

  const live = livePlaces(points, paths);
  const lent = new Map(
    loans.all.map((loan) => [loan, loan.kind === "mutable" ? (paths.find(loan.place)?.mask ?? 0n) : 0n]),
  );
  const frozen = (at: number): bigint => nth(loans.live, at).reduce((set, loan) => set | (lent.get(loan) ?? 0n), 0n);
  const initialised = (at: number): bigint => without(relevant, nth(init.maybeUninit, at));
  const needed = points.map(({ index }) => initialised(index) & tracked & (nth(live, index) | frozen(index)));
  const possible = possibleVariants(points, paths);
  const issued = new Map(loans.all.map((loan) => [loan.point, loan]));

  /** The largest places that make up `given`. `settled` are the paths that hold a value which is already resolved. */
  const collect = (given: bigint, settled: bigint, active: bigint, unsure = 0n): Resolution[] => {
    const found: Resolution[] = [];
    const visit = (path: MovePath, variants: readonly MovePath[]): void => {
      const mine = given & path.mask & active;
      if (mine === 0n) return;
      if (path.variant) {
        const sure = path.parent?.parts.every((other) => other === path || (other.bit & active) === 0n);
        for (const part of path.parts) visit(part, sure ? variants : [...variants, path]);
        return;
      }
      // A user's `Resolve` speaks of the whole value, so it is applied once the last part is given up.
      const custom = ownership.hasImpl(placeTy(path.place), "Resolve") && path.parts.length > 0 && isUserType(path);
      if (!custom && without(mine, trivial) === 0n) return;
      const rest = without(relevant & path.mask & active, mine | (custom ? settled : settled & trivial));
      if (isLeaf(path))
        found.push({ place: path.place, variants, flag: (unsure & path.bit) === 0n ? undefined : path });
      else if (rest === 0n && (mine & unsure) === 0n) found.push({ place: path.place, variants });
      else for (const part of path.parts) visit(part, variants);
    };
    for (const root of paths.rootsIn(given & active)) visit(root, []);
    return found;
  };

  /** Borrows come before their lenders, whose type invariants may depend on them. */
  const ordered = (resolutions: Resolution[], at: number): Resolution[] => {
    if (resolutions.length < 2) return resolutions;
    const made = issued.get(at);
    const around: readonly Loan[] = made ? [...nth(loans.live, at), made] : nth(loans.live, at);
    const rank = ({ place }: Resolution): number => {
      const own = around.filter((loan) => loan.kind === "mutable" && overlaps(loan.place, place));
      return own.length === 0 ? points.length : Math.max(...own.map((loan) => loan.point));
    };
    return resolutions
      .map((it) => ({ it, rank: rank(it) }))
      .sort((a, b) => b.rank - a.rank)
      .map(({ it }) => it);
  };

  const exactly = (point: Point, ...kinds: readonly string[]): bigint =>
    point.accesses.reduce((set, { kind, place }) => {
      const found = kinds.includes(kind) ? paths.find(place) : undefined;
      return found?.exact ? set | found.mask : set;
    }, 0n);
  const resolved = (at: number): bigint => without(initialised(at) & tracked, nth(needed, at));
  const unsure = (at: number): bigint => destructors & nth(init.maybeInit, at) & nth(init.maybeUninit, at);
  const flagged = points.reduce((set, point) => set | (unsure(point.index) & exactly(point, "drop")), 0n);
  const activeOn = (from: Point, successor: number): bigint =>
    without(nth(possible, from.index), excludedVariants(paths, from, successor));

  return {
    entry: collect(resolved(0), 0n, nth(possible, 0)),
    before(point) {
      const { index, statement } = point;
      // What lies behind a reference or an index is resolved only when it is overwritten.
      if (statement?.kind === "drop" && !paths.find(statement.place)?.exact) {
        return ownership.needsResolve(placeTy(statement.place)) ? [{ place: statement.place, variants: [] }] : [];
      }
      const ending = isReturn(point) ? tracked : exactly(point, "drop", "dead", "write");
      const dropped = destructors && destructors & nth(init.maybeInit, index) & exactly(point, "drop");
      const given = without(nth(needed, index) & ending, exactly(point, "move")) | dropped;
      if (given === 0n) return [];
      const found = collect(given, resolved(index), nth(possible, index), unsure(index));
      return dropped === 0n ? ordered(found, index) : found;
    },
    after(point) {
      const { index } = point;
      const kept = without(nth(needed, index), exactly(point, "move", "drop", "dead"));
      const given = without(kept | (exactly(point, "write") & tracked), nth(needed, index + 1));
      return given === 0n ? [] : ordered(collect(given, resolved(index + 1), nth(possible, index + 1)), index);
    },
    edge(from, successor) {
      const given = without(nth(needed, from.index), nth(needed, nth(from.next, successor)));
      return given === 0n ? [] : ordered(collect(given, resolved(from.index), activeOn(from, successor)), from.index);
    },
    flags(from, successor) {
      const fresh = flagged && without(flagged & unsure(nth(from.next, successor)), unsure(from.index));
      if (fresh === 0n) return [];
      const held = nth(init.maybeInit, from.index);
      return paths.all.filter((path) => (path.bit & fresh) !== 0n).map((path) => [path, (path.bit & held) !== 0n]);
    },
  };
}

function isUserType({ place }: MovePath): boolean {
  const ty = placeTy(place);
  return ty.kind === "adt" && !ty.def.crate.isLibrary;
}

/** A: the paths whose value may be used later. Dropping is no use, and neither is being read by logic. */
function livePlaces(points: readonly Point[], paths: MovePaths): bigint[] {
  return backward(points, ({ accesses }) =>
    combined(accesses.toReversed(), ({ kind, place }): Effect => {
      const found = paths.find(place);
      if (!found) return NO_EFFECT;
      const ends = found.exact && (kind === "write" || kind === "drop" || kind === "dead");
      return ends ? { gen: 0n, kill: found.mask } : { gen: found.mask, kill: 0n };
    }),
  );
}

/** The paths that may exist at each point: all but those in a variant that a test has ruled out. */
function possibleVariants(points: readonly Point[], paths: MovePaths): bigint[] {
  const everything = (1n << BigInt(paths.all.length)) - 1n;
  if (!paths.all.some((path) => path.variant)) return points.map(() => everything);
  const effect = ({ accesses }: Point): Effect =>
    combined(accesses, ({ kind, place }) => {
      const found = kind === "write" || kind === "borrowMut" || kind === "reserve" ? paths.find(place) : undefined;
      return found ? { gen: found.mask, kill: 0n } : NO_EFFECT;
    });
  return forward(points, everything, effect, (from, successor) => excludedVariants(paths, from, successor));
}

function excludedVariants(paths: MovePaths, { block }: Point, successor: number): bigint {
  const { terminator, statements } = block;
  const test = statements.at(-1);
  if (terminator.kind !== "branch" || test?.kind !== "assign" || test.value.kind !== "isVariant") return 0n;
  if (terminator.condition.kind === "constant" || terminator.condition.place.local !== test.place.local) return 0n;
  const found = paths.find(test.value.place);
  const { variant } = test.value;
  const ruledOut = found?.exact
    ? found.path.parts.filter((part) => (part.variant === variant) === (successor === 1))
    : [];
  return ruledOut.reduce((set, part) => set | part.mask, 0n);
}
