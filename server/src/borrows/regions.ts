// Region variables and the outlives constraints between them. Subtyping between types comes down to these.
import { nth } from "../../../shared/src/util";
import { capturedTys } from "../mir/ownership";
import type { AdtDef, ConstDef, FnDef } from "../names/defs";
import type { Span } from "../syntax/span";
import { mapTy } from "../types/subst";
import type { GenericParam, Region, Ty } from "../types/ty";
import type { Types } from "../types/types";
import { childrenOf, compose, COVARIANT, eachChild, INVARIANT, varianceOf, type Variance } from "./variance";

export const STATIC_REGION = 0;

/** Why a constraint is there. */
export interface Cause {
  readonly span: Span;
  readonly kind: "return" | "argument" | "assignment" | "other";
  /** Enough for safety, but perhaps more than rustc asks: an error that rests on it is only `unsupported`. */
  readonly approximate?: boolean;
}

/** `longer: shorter`. */
export interface Constraint {
  readonly longer: number;
  readonly shorter: number;
  readonly cause: Cause;
}

export class Regions {
  /** For each region, the constraints in which it is the longer. */
  readonly constraints: Constraint[][] = [[]];
  /** The lifetime parameters in scope. They are the regions from 1 on. */
  readonly named: readonly GenericParam[];
  /** The types that have to outlive a region. The constraints hold only what follows for the regions within them. */
  readonly typeTests: { readonly longer: Ty; readonly shorter: number; readonly cause: Cause }[] = [];
  hasApproximations = false;
  /** While set, the approximate constraints are left out of every answer. */
  exactOnly = false;

  constructor(
    readonly types: Types,
    owner: FnDef | ConstDef,
  ) {
    this.named = types.generics(owner).filter((param) => param.kind === "lifetime");
    this.named.forEach(() => this.fresh());
  }

  get count(): number {
    return this.constraints.length;
  }

  fresh(): Region & { readonly region: number } {
    return { kind: "region", region: this.constraints.push([]) - 1 };
  }

  /** `undefined` for a region that is erased, or bound by a `for<..>`. */
  id({ region }: Region): number | undefined {
    if (typeof region === "number") return region;
    if (typeof region === "string") return region === "static" ? STATIC_REGION : undefined;
    const index = this.named.indexOf(region);
    return index < 0 ? undefined : index + 1;
  }

  /** The type with a new variable for each of its regions. Those of a closure are the regions of its captures. */
  renumber(ty: Ty): Ty {
    return this.replace(ty, () => this.fresh());
  }

  /** The type with `make`'s choice wherever it has no region of this body. */
  complete(ty: Ty, make: () => Region = () => this.fresh()): Ty {
    return this.replace(ty, (region) => (this.id(region) === undefined ? make() : region));
  }

  private replace(ty: Ty, f: (region: Region) => Region): Ty {
    return mapTy(ty, (part) => {
      if (part.kind === "region") return f(part);
      if (part.kind === "fnItem" || part.kind === "fnPointer") return part;
      if (part.kind !== "closure") return undefined;
      const args = part.args.slice(0, this.types.generics(part.closure.owner).length);
      const elements = capturedTys(this.types, part).map((field) => this.replace(field, f));
      return { ...part, args: [...args, { kind: "tuple", elements }] };
    });
  }

  /** The regions of a type from left to right. Two types that differ only in lifetimes have as many. */
  slots(ty: Ty, found: Region[] = []): Region[] {
    if (ty.kind === "region") found.push(ty);
    else if (ty.kind === "closure") for (const field of capturedTys(this.types, ty)) this.slots(field, found);
    else if (ty.kind !== "fnItem" && ty.kind !== "fnPointer") {
      for (const child of childrenOf(ty)) this.slots(child, found);
    }
    return found;
  }

  within(ty: Ty): number[] {
    return this.slots(ty).flatMap((region) => this.id(region) ?? []);
  }

  outlives(longer: number | undefined, shorter: number | undefined, cause: Cause): void {
    if (longer === undefined || shorter === undefined || longer === shorter || longer === STATIC_REGION) return;
    nth(this.constraints, longer).push({ longer, shorter, cause });
    if (cause.approximate) this.hasApproximations = true;
  }

  typeOutlives(longer: Ty, shorter: Region, cause: Cause): void {
    const id = this.id(shorter);
    if (id !== undefined) this.typeTests.push({ longer, shorter: id, cause });
    for (const region of this.within(longer)) this.outlives(region, id, cause);
  }

  /** Makes `a` a subtype of `b`, or with `INVARIANT` the same type. */
  relate(a: Ty, b: Ty, cause: Cause, variance: Variance = COVARIANT): void {
    if (a === b || variance === 0 || a.kind === "fnItem" || a.kind === "fnPointer") return;
    if (a.kind === "region" && b.kind === "region") {
      if (variance & COVARIANT) this.outlives(this.id(a), this.id(b), cause);
      if (variance !== COVARIANT) this.outlives(this.id(b), this.id(a), cause);
    } else if (a.kind === "closure" && b.kind === "closure") {
      const fields = (ty: typeof a): Ty => ({ kind: "tuple", elements: capturedTys(this.types, ty) });
      this.relate(fields(a), fields(b), cause, INVARIANT);
    } else if (a.kind !== b.kind || ("def" in a && "def" in b && a.def !== b.def)) {
      // One is an abstract name for the other, so any of its regions may be any of the other's.
      const [from, to] = [this.within(a), this.within(b)];
      const approximate = { ...cause, approximate: true };
      for (const longer of from) for (const shorter of to) this.outlives(longer, shorter, approximate);
    } else {
      const others = childrenOf(b);
      const ofAdt = (def: AdtDef): readonly Variance[] => varianceOf(this.types, def);
      eachChild(a, ofAdt, (child, inner) => {
        const other = others.shift();
        if (other) this.relate(child, other, cause, compose(variance, inner));
      });
    }
  }

  edges(region: number): readonly Constraint[] {
    const all = nth(this.constraints, region);
    return this.exactOnly ? all.filter(({ cause }) => !cause.approximate) : all;
  }

  /** The regions that `start` must outlive, nearest first, each with the last constraint on the way to it. */
  reach(start: number): Map<number, Constraint | undefined> {
    const reached = new Map<number, Constraint | undefined>([[start, undefined]]);
    for (const region of reached.keys()) {
      for (const edge of this.edges(region)) if (!reached.has(edge.shorter)) reached.set(edge.shorter, edge);
    }
    return reached;
  }

  /** For each region, the union of `own` over all the regions that it must outlive. */
  gather(own: readonly bigint[]): bigint[] {
    const sets = [...own];
    const order = this.postorder();
    for (let again = true; again;) {
      again = false;
      for (const region of order) {
        const merged = this.edges(region).reduce((set, edge) => set | nth(sets, edge.shorter), nth(sets, region));
        again ||= merged !== sets[region];
        sets[region] = merged;
      }
      // Equal regions form long cycles, which a pass in each direction settles.
      order.reverse();
    }
    return sets;
  }

  private postorder(): number[] {
    const order: number[] = [];
    const seen = new Uint8Array(this.count);
    const stack = this.constraints.map((_, region) => region);
    for (let top = stack.pop(); top !== undefined; top = stack.pop()) {
      if (top < 0) order.push(~top);
      else if (!seen[top]) {
        seen[top] = 1;
        stack.push(~top);
        for (const { shorter } of this.edges(top)) if (!seen[shorter]) stack.push(shorter);
      }
    }
    return order;
  }
}

/** The causes along the way to `target`, from the start of the search. */
export function causesTo(reached: ReadonlyMap<number, Constraint | undefined>, target: number): Cause[] {
  const causes: Cause[] = [];
  for (let edge = reached.get(target); edge; edge = reached.get(edge.longer)) causes.push(edge.cause);
  return causes.reverse();
}
