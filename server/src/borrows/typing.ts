// Gives each local a type over region variables, and collects the constraints that the statements put on them.
import { lazy, memo, must, nth, unreachable } from "../../../shared/src/util";
import type { Mir, Operand, Place, Projection, Rvalue } from "../mir/mir";
import { capturedTys, type Ownership } from "../mir/ownership";
import { boxedTy } from "../mir/place";
import { operandsOf } from "../mir/visit";
import type { FieldDef } from "../names/defs";
import type { Diagnostic } from "../syntax/diagnostic";
import { withSelf } from "../types/traits/bounds";
import { langTrait } from "../types/lang";
import { mapPredicate, mapTy, sameTy, substitute } from "../types/subst";
import type { Closure } from "../types/tree";
import type { Ty } from "../types/ty";
import type { ClosureSummary } from "./callables";
import { Calls } from "./calls";
import type { Point } from "./flow";
import { Regions, type Cause } from "./regions";
import { hasGhostBlock } from "./type-tests";
import { INVARIANT } from "./variance";

export interface Typing {
  readonly regions: Regions;
  /** By the id of the local. */
  readonly locals: readonly Ty[];
  /** The regions below this one come from outside and outlive the body. A summary is over those below `shared`. */
  readonly universals: number;
  readonly shared: number;
  /** The types of the parameters and the result, whose implied bounds hold. */
  readonly signature: readonly Ty[];
  /** The region of each borrow, by its point. */
  readonly borrows: ReadonlyMap<number, number>;
  readonly errors: readonly Diagnostic[];
}

export function typeRegions(
  ownership: Ownership,
  mir: Mir,
  points: readonly Point[],
  summaryOf: (closure: Closure) => ClosureSummary,
): Typing {
  const regions = new Regions(ownership.types, mir.owner);
  const calls = new Calls(
    regions,
    ownership.env,
    summaryOf,
    lazy(() => hasGhostBlock(ownership.types, mir)),
  );
  const outside = mir.closure ? closureSignature(regions, mir) : itemSignature(regions, calls, mir);
  const locals = mir.locals.map((local) => regions.renumber(local.ty));
  [...mir.params, mir.result].forEach((local, i) => {
    const [own, declared] = [nth(locals, local.id), nth(outside.signature, i)];
    const cause: Cause = { span: local.span, kind: "other" };
    if (!mir.closure) regions.relate(own, declared, cause, INVARIANT);
    else if (local === mir.result) regions.relate(own, declared, cause);
    else regions.relate(declared, own, cause);
  });
  for (const { id, annotation, span } of mir.locals) {
    const cause: Cause = { span, kind: "other" };
    if (annotation) regions.relate(nth(locals, id), calls.normalize(annotation, cause), cause, INVARIANT);
  }

  const checker = new StatementChecker(regions, calls, locals);
  for (const { statement, index, span } of points) {
    if (statement?.kind !== "assign") continue;
    const { local, projections } = statement.place;
    const kind = local === mir.result ? "return" : local.binding || projections.length > 0 ? "assignment" : "other";
    checker.assign(statement.place, statement.value, index, { span, kind });
  }
  return { ...outside, regions, locals, borrows: checker.borrows, errors: calls.errors };
}

type Outside = Pick<Typing, "universals" | "shared" | "signature">;

function itemSignature(regions: Regions, calls: Calls, { owner, result }: Mir): Outside {
  const { types } = regions;
  const shared = regions.count;
  const caller = regions.fresh();
  const cause: Cause = { span: owner.span, kind: "other" };
  const declared = owner.kind === "fn" ? types.signature(owner) : { params: [], result: types.constType(owner) };
  const hidden = types.body(owner)?.hiddenTypes ?? [];
  // Callers take an `impl Trait` to borrow from all the arguments, so what it hides need only outlive the body.
  const inners = new Map<number, Ty>();
  const reveal = (whole: Ty): Ty =>
    mapTy(whole, (ty) => {
      if (ty.kind !== "opaque" || ty.def !== owner) return undefined;
      return memo(inners, ty.index, () => regions.renumber(hidden[ty.index] ?? result.ty));
    });
  const revealed = reveal(declared.result);
  for (const [index, inner] of inners) {
    regions.typeOutlives(inner, caller, cause);
    if (owner.kind !== "fn" || !calls.isLastCheck()) continue;
    for (const bound of types.declaredBounds({ kind: "opaque", def: owner, index, args: types.identity(owner) })) {
      if (bound.kind !== "outlives") calls.requireUnnamed(mapPredicate(bound, reveal), cause);
    }
  }
  const signature = [...declared.params, revealed].map((ty) => regions.complete(calls.normalize(ty, cause)));
  return { universals: shared + 1, shared, signature };
}

/** Every region is a parameter of its own, and the summary says how they must relate. */
function closureSignature(regions: Regions, { params, result }: Mir): Outside {
  const { ty: environment } = nth(params, 0);
  const self = regions.renumber(environment.kind === "ref" ? environment.to : environment);
  const rest = [...params.slice(1), result].map((local) => regions.renumber(local.ty));
  const shared = regions.count;
  const first: Ty = environment.kind === "ref" ? { ...environment, region: regions.fresh(), to: self } : self;
  return { universals: regions.count, shared, signature: [first, ...rest] };
}

class StatementChecker {
  readonly borrows = new Map<number, number>();

  constructor(
    private readonly regions: Regions,
    private readonly calls: Calls,
    private readonly locals: readonly Ty[],
  ) {}

  assign(place: Place, value: Rvalue, point: number, cause: Cause): void {
    const { regions } = this;
    const target = nth(this.tysAlong(place, cause), -1);
    const operands = operandsOf(value).map((operand) => this.operandTy(operand, cause));
    const flow = (from: readonly Ty[], to: readonly Ty[], why = cause): void =>
      from.forEach((ty, i) => this.coerce(ty, nth(to, i), why));
    switch (value.kind) {
      case "use":
        flow(operands, [target]);
        return;
      case "borrow":
        this.borrow(value, target, point, cause);
        return;
      case "aggregate":
      case "repeat":
        if (target.kind === "closure") this.calls.callables.create(target, cause);
        flow(operands, this.fieldTys(value, target, cause));
        return;
      case "cast": {
        const source = nth(operands, 0);
        if (value.how === "unsize") this.unsize(source, target, cause);
        else if (value.how === "ghost" && target.kind === "adt") flow(operands, target.args);
        else if (sameTy(source, target)) flow(operands, [target]);
        return;
      }
      case "call": {
        const borrows = [target, ...operands].some((ty) => regions.slots(ty).length > 0 || ty.kind === "closure");
        const isBounded = regions.types.predicates(value.callee.def).some(({ kind }) => kind === "outlives");
        if (!borrows && !isBounded && !this.calls.isLastCheck()) return;
        const argument: Cause = { span: cause.span, kind: "argument" };
        const signature = this.calls.instantiate(value.callee.def, value.callee.args, argument);
        flow(operands, signature.params, argument);
        flow([signature.result], [target]);
        return;
      }
      case "unary":
      case "binary":
      case "isVariant":
      case "length":
      case "snapshot":
        return;
      default:
        return unreachable(value);
    }
  }

  private borrow(value: Rvalue & { readonly kind: "borrow" }, target: Ty, point: number, cause: Cause): void {
    const { regions } = this;
    const region = regions.fresh();
    this.borrows.set(point, region.region);
    if (target.kind !== "ref") throw new Error("expected a borrow to have a reference type");
    if (value.fake) {
      regions.relate(region, target.region, cause);
      return;
    }
    const tys = this.tysAlong(value.place, cause);
    // A reborrow keeps each reference on its way alive, up to a shared one, which could have been copied out.
    for (const ty of tys.slice(0, -1).reverse()) {
      if (ty.kind !== "ref") continue;
      regions.relate(ty.region, region, { span: cause.span, kind: "other" });
      if (!ty.mutable) break;
    }
    this.coerce({ kind: "ref", region, mutable: value.mutable, to: nth(tys, -1) }, target, cause);
  }

  /** A `&mut dyn Trait` is unsized anew wherever it goes. No `dyn` value can be overwritten, so its bound may shrink. */
  private coerce(from: Ty, to: Ty, cause: Cause): void {
    if (from.kind === "ref" && from.to.kind === "dyn" && to.kind === "ref" && to.to.kind === "dyn") {
      this.regions.relate(from.to.region, to.to.region, cause);
      this.regions.relate({ ...from, to: { ...from.to, region: to.to.region } }, to, cause);
    } else this.regions.relate(from, to, cause);
  }

  private unsize(source: Ty, target: Ty, cause: Cause): void {
    const { regions } = this;
    const pointee = (ty: Ty): Ty | undefined => ("to" in ty ? ty.to : ty.kind === "adt" ? ty.args[0] : undefined);
    const [from, to] = [pointee(source), pointee(target)];
    if (source.kind === "ref" && target.kind === "ref") regions.relate(source.region, target.region, cause);
    if (from?.kind === "array" && to?.kind === "slice") {
      regions.relate(from.element, to.element, cause, "mutable" in target && target.mutable ? INVARIANT : undefined);
    } else if (from && to?.kind === "dyn") {
      regions.typeOutlives(from, to.region, cause);
      for (const bound of to.bounds) this.calls.requireUnnamed(withSelf(bound, from), cause);
    } else regions.relate(source, target, cause);
  }

  private fieldTys(value: Rvalue, ty: Ty, cause: Cause): readonly Ty[] {
    if (ty.kind === "tuple") return ty.elements;
    if (ty.kind === "closure") return capturedTys(this.regions.types, ty);
    if (ty.kind === "array") return operandsOf(value).map(() => ty.element);
    const variant = must(value.kind === "aggregate" ? value.variant : undefined, "a variant");
    return variant.fields.map((field) => this.fieldTy(ty, field, cause));
  }

  private fieldTy(ty: Ty, field: FieldDef, cause: Cause): Ty {
    if (ty.kind !== "adt") throw new Error("expected a struct or an enum");
    const { types } = this.regions;
    return this.calls.normalize(substitute(types.fieldType(field), types.substitution(ty.def, ty.args)), cause);
  }

  /** A constant borrows nothing, so it fits any regions. */
  private operandTy(operand: Operand, cause: Cause): Ty {
    if (operand.kind === "constant") return this.regions.renumber(operand.value.ty);
    const ty = nth(this.tysAlong(operand.place, cause), -1);
    if (operand.kind === "copy" && ty.kind !== "ref" && this.regions.within(ty).length > 0) {
      this.calls.requireUnnamed(
        { kind: "trait", trait: langTrait(this.regions.types.program, "Copy"), args: [ty] },
        cause,
      );
    }
    return ty;
  }

  /** The type of the local, then that after each projection. */
  private tysAlong({ local, projections }: Place, cause: Cause): Ty[] {
    const tys = [nth(this.locals, local.id)];
    for (const step of projections) tys.push(this.step(nth(tys, -1), step, cause));
    return tys;
  }

  private step(base: Ty, step: Projection, cause: Cause): Ty {
    if (step.kind === "deref") return base.kind === "ref" ? base.to : must(boxedTy(base), "a box");
    if (step.kind === "field") {
      if (base.kind === "tuple") return nth(base.elements, step.index);
      if (base.kind === "closure") return nth(capturedTys(this.regions.types, base), step.index);
      return this.fieldTy(base, nth(must(step.variant, "a variant").fields, step.index), cause);
    }
    if (base.kind !== "array" && base.kind !== "slice") throw new Error("expected an array or a slice");
    return step.kind === "subslice" ? base : base.element;
  }
}
