// The constraints of making a closure, and of calling a closure or a function through an `Fn` bound.
import { nth } from "../../../shared/src/util";
import { boxedTy } from "../mir/place";
import type { FnDef, VariantDef } from "../names/defs";
import type { Diagnostic } from "../syntax/diagnostic";
import type { Closure } from "../types/tree";
import type { Region, Ty } from "../types/ty";
import { STATIC_REGION, type Cause, type Regions } from "./regions";
import { error } from "./report";
import { impliedBounds } from "./variance";

/**
 * What the body of a closure asks of the regions that it shares with its creator and its callers: pairs of positions in
 * the list of `'static`, the named lifetimes, and the regions of its captures, its parameters and its result.
 */
export interface ClosureSummary {
  readonly positions: number;
  readonly outlives: readonly (readonly [number, number])[];
  /** The type parameters that must outlive the region at a position. */
  readonly tests: readonly { readonly ty: Ty; readonly region: number }[];
}

type Instantiate = (def: FnDef | VariantDef, erased: readonly Ty[], cause: Cause) => { params: Ty[]; result: Ty };

export class Callables {
  constructor(
    private readonly regions: Regions,
    private readonly summaryOf: (closure: Closure) => ClosureSummary,
    private readonly instantiate: Instantiate,
    private readonly errors: Diagnostic[],
  ) {}

  /** The part of a closure's summary that concerns only its captures. */
  create(ty: Ty & { readonly kind: "closure" }, cause: Cause): void {
    const shared = this.sharedRegions(ty);
    const { outlives, tests } = this.summaryOf(ty.closure);
    for (const [longer, shorter] of outlives) this.regions.outlives(shared[longer], shared[shorter], cause);
    for (const test of tests) {
      const shorter = shared[test.region];
      if (shorter !== undefined) this.regions.typeTests.push({ longer: test.ty, shorter, cause });
    }
  }

  /** A closure or a function is called with `args`. Their regions that a `for<..>` binds may be arbitrarily short. */
  call(callee: Ty, args: Ty, result: Ty | undefined, cause: Cause): void {
    if (callee.kind === "closure") this.callClosure(callee, args, result, cause);
    if (callee.kind !== "fnItem") return;
    const { regions } = this;
    const first = regions.count;
    const bound = regions.fresh();
    const signature = this.instantiate(callee.def, callee.args, cause);
    regions.relate(
      regions.complete(args, () => bound),
      { kind: "tuple", elements: signature.params },
      cause,
    );
    if (result)
      regions.relate(
        signature.result,
        regions.complete(result, () => bound),
        cause,
      );
    if ([...regions.reach(first).keys()].some((region) => region < first)) this.escapes(cause, "function");
  }

  private callClosure(callee: Ty & { readonly kind: "closure" }, args: Ty, result: Ty | undefined, cause: Cause): void {
    const { regions } = this;
    const summary = this.summaryOf(callee.closure);
    const given = regions.slots(args);
    const shared = this.sharedRegions(callee).map((region): Region => ({ kind: "region", region }));
    const slots = [...shared, ...given, ...regions.slots(result ?? regions.renumber(callee.closure.result))];
    if (slots.length !== summary.positions) throw new Error("a closure is called with arguments of another shape");
    for (const [from, to] of summary.outlives) {
      if (to >= shared.length + given.length && !result) continue;
      const [longer, shorter] = [nth(slots, from), nth(slots, to)];
      const [long, short] = [regions.id(longer), regions.id(shorter)];
      if (long !== undefined && short !== undefined) {
        regions.outlives(long, short, cause);
        continue;
      }
      const known = this.knownToOutlive(shorter, args);
      if (known.has(longer.region)) continue;
      if (long === undefined) {
        const message = "this closure mixes up two borrows that its caller may give different lifetimes";
        if (short === undefined) this.errors.push(error(cause.span, "lifetime", message));
        else this.escapes(cause, "closure");
        continue;
      }
      // It must outlive whatever the caller chooses: as `'static` does, or a region that the arguments put above it.
      const above = this.numbered(known);
      regions.outlives(long, above[0] ?? STATIC_REGION, { ...cause, approximate: above.length > 1 });
    }
    for (const { ty, region } of summary.tests) {
      const [shorter = STATIC_REGION] = this.numbered(this.knownToOutlive(nth(slots, region), args));
      regions.typeTests.push({ longer: ty, shorter, cause });
    }
  }

  /** Those that no `for<..>` binds. */
  private numbered(known: ReadonlySet<Region["region"]>): number[] {
    return [...known].flatMap((region) => this.regions.id({ kind: "region", region }) ?? []);
  }

  /** The regions that outlive `shorter` in any well-formed `ty`. */
  private knownToOutlive(shorter: Region, ty: Ty): Set<Region["region"]> {
    const known = new Set([shorter.region]);
    for (const region of known) {
      impliedBounds(this.regions.types, ty, (longer, bound) => {
        if (bound.region === region) for (const slot of this.regions.slots(longer)) known.add(slot.region);
      });
    }
    return known;
  }

  private escapes(cause: Cause, what: string): void {
    const message = `a borrow that this ${what} is given only lasts for the call, but it is kept longer; copy the value`;
    this.errors.push(error(cause.span, "E0521", message));
  }

  private sharedRegions(ty: Ty & { readonly kind: "closure" }): number[] {
    const { regions } = this;
    return [STATIC_REGION, ...regions.named.map((_, i) => i + 1), ...regions.within(regions.complete(ty))];
  }
}

export function peel(ty: Ty): Ty {
  const inner = ty.kind === "ref" ? ty.to : boxedTy(ty);
  return inner ? peel(inner) : ty;
}

export function isCallable(ty: Ty): boolean {
  return ty.kind === "closure" || ty.kind === "fnItem";
}
