// Loans, and the points at which each is live: for as long as some variable that may hold the borrow will be used.
import { must, nth } from "../../../shared/src/util";
import type { Mir, Place } from "../mir/mir";
import type { Ownership } from "../mir/ownership";
import { isPrefix } from "../mir/place";
import type { Span } from "../syntax/span";
import { backward, borrowAt, combined, NO_EFFECT, type Effect, type Point } from "./flow";
import type { Initialisation } from "./moves";
import type { MovePaths } from "./paths";
import type { Typing } from "./typing";

export interface Loan {
  /** The point that makes it. */
  readonly point: number;
  readonly span: Span;
  readonly place: Place;
  readonly holder: Place;
  readonly kind: "shared" | "mutable" | "fake";
  readonly capture: boolean;
  readonly region: number;
  /** Whether it must outlive the body. */
  readonly escapes: boolean;
  /** The locals that keep it live, as a set of move paths. */
  readonly keepers: bigint;
  /** Whether it is still needed when the local that it borrows from is dropped. */
  readonly outlastsLender: boolean;
  /** For a two-phase borrow: the points at which it is live and not yet active, and where it becomes so. */
  readonly reserved: ReadonlySet<number>;
  readonly activation?: number;
  /** Whether its place comes to mean another before the activation, by an assignment to a pointer on the way. */
  readonly redirected: boolean;
}

export interface Loans {
  readonly all: readonly Loan[];
  /** For each point, the loans that are live on entry to it. */
  readonly live: readonly (readonly Loan[])[];
}

/** For each point, the locals that may be used later, and those that may only be dropped. */
export interface Liveness {
  readonly used: readonly bigint[];
  readonly dropped: readonly bigint[];
}

/** As in rustc, a use of any part keeps all the regions of a local live. */
export function localLiveness(points: readonly Point[], paths: MovePaths, init: Initialisation): Liveness {
  const used = backward(points, ({ accesses }) =>
    combined(accesses.toReversed(), ({ kind, place }): Effect => {
      const bit = paths.root(place.local)?.bit;
      if (bit === undefined || kind === "drop") return NO_EFFECT;
      const defines = kind === "dead" || (kind === "write" && place.projections.length === 0);
      return defines ? { gen: 0n, kill: bit } : { gen: bit, kill: 0n };
    }),
  );
  // A panic may unwind from anywhere, and drops whatever holds a value.
  return { used, dropped: init.maybeInit };
}

export function computeLoans(
  ownership: Ownership,
  mir: Mir,
  points: readonly Point[],
  paths: MovePaths,
  typing: Typing,
  liveness: Liveness,
): Loans {
  const { regions } = typing;
  const nothing = (): bigint[] => regions.constraints.map(() => 0n);
  const [used, dropped] = [nothing(), nothing()];
  for (const local of mir.locals) {
    const bit = paths.root(local)?.bit;
    const ty = nth(typing.locals, local.id);
    const own = regions.within(ty);
    if (bit === undefined || own.length === 0) continue;
    for (const region of own) used[region] = nth(used, region) | bit;
    if (!ownership.dropMatters(local.ty)) continue;
    for (const region of ownership.dropped(ty).flatMap((part) => regions.within(part))) {
      dropped[region] = nth(dropped, region) | bit;
    }
  }
  const [users, droppers] = [regions.gather(used), regions.gather(dropped)];
  const escaping = regions.gather(regions.constraints.map((_, region) => (region < typing.universals ? 1n : 0n)));

  const all: Loan[] = [];
  const live = points.map((): Loan[] => []);
  for (const point of points) {
    const borrow = borrowAt(point);
    if (!borrow || point.statement?.kind !== "assign" || borrow.place.local.promoted) continue;
    // Nothing can be done to what lies behind a shared reference that would disturb a borrow of it.
    if (borrow.place.projections.some((step) => step.kind === "deref" && step.of === "shared")) continue;
    const region = must(typing.borrows.get(point.index));
    const [use, drop, escapes] = [nth(users, region), nth(droppers, region), nth(escaping, region) !== 0n];
    const inRegion = (at: number): boolean =>
      escapes || (nth(liveness.used, at) & use) !== 0n || (nth(liveness.dropped, at) & drop) !== 0n;
    const { place, mutable, fake, twoPhase, capture = false } = borrow;
    const holder = point.statement.place;
    const ends = (at: Point): boolean =>
      at.accesses.some((it) => (it.kind === "write" || it.kind === "dead") && isPrefix(it.place, place));
    const activates = (at: Point): boolean =>
      at.accesses.some((it) => it.kind === "activate" && it.place.local === holder.local);
    const reserved = twoPhase ? spread(points, point, inRegion, activates) : new Set<number>();
    const waiting = [...reserved].map((at) => nth(points, at));
    const loan: Loan = {
      point: point.index,
      span: point.span,
      place,
      holder,
      kind: fake ? "fake" : mutable ? "mutable" : "shared",
      capture,
      region,
      escapes,
      keepers: use | drop,
      outlastsLender: escapes || (drop & (paths.root(place.local)?.bit ?? 0n)) !== 0n,
      reserved,
      activation: waiting.find(activates)?.index,
      redirected: waiting.some(ends),
    };
    all.push(loan);
    for (const at of spread(points, point, inRegion, ends)) nth(live, at).push(loan);
  }
  return { all, live };
}

/** The points that are reached from `start` without leaving `inside` or going on past one that `stops`. */
function spread(
  points: readonly Point[],
  start: Point,
  inside: (point: number) => boolean,
  stops: (point: Point) => boolean,
): Set<number> {
  const reached = new Set(start.next.filter(inside));
  for (const index of reached) {
    const point = nth(points, index);
    if (!stops(point)) for (const next of point.next) if (inside(next)) reached.add(next);
  }
  return reached;
}
