// Move paths: the parts of locals that are initialised, moved and resolved separately. None lies behind a reference.
import { nth } from "../../../shared/src/util";
import type { Local, Mir, Place, Projection } from "../mir/mir";
import { capturedTys, type Ownership } from "../mir/ownership";
import { baseTy, boxedTy, derefOf, hasRegions, localPlace, placeTy, project } from "../mir/place";
import type { VariantDef } from "../names/defs";
import { unsupported } from "../syntax/diagnostic";
import type { Span } from "../syntax/span";
import { sameTy } from "../types/subst";
import type { Ty } from "../types/ty";
import type { Point } from "./flow";

/** A path is either whole, or split into all of its parts. The parts of an enum are its variants. */
export interface MovePath {
  readonly place: Place;
  readonly parent?: MovePath;
  /** For one variant of the enum in `place`. Its parts are the fields. */
  readonly variant?: VariantDef;
  parts: readonly MovePath[];
  bit: bigint;
  /** Its own bit and those of all below it. */
  mask: bigint;
}

export interface Lookup {
  /** The smallest path that holds the place. */
  readonly path: MovePath;
  /** The paths that the place overlaps from above or lies within. */
  readonly mask: bigint;
  /** Whether the place is all of `mask`. */
  readonly exact: boolean;
}

const MAX_SPLIT_ARRAY = 1024;
const MAX_ISOLATED_DEPTH = 4;

export class MovePaths {
  /** By the position of their bit, parents first. */
  readonly all: MovePath[] = [];
  private readonly roots = new Map<Local, MovePath>();

  /** Locals that are not `tracked` have no path. */
  constructor(
    private readonly ownership: Ownership,
    mir: Mir,
    points: readonly Point[],
    tracked: (local: Local) => boolean,
  ) {
    for (const local of mir.locals) {
      if (!tracked(local)) continue;
      const root = newPath(localPlace(local));
      this.roots.set(local, root);
      this.isolateDestructors(root);
    }
    for (const { accesses } of points) {
      for (const { kind, place, span } of accesses) {
        if (place.projections.length === 0) continue;
        const changes = kind === "borrowMut" || kind === "reserve" || kind === "drop";
        if (kind === "move" || (changes && ownership.needsResolve(place.local.ty))) {
          this.splitAlong(place, kind === "move", span);
        }
      }
    }
    for (const root of this.roots.values()) this.number(root);
  }

  root(local: Local): MovePath | undefined {
    return this.roots.get(local);
  }

  find(place: Place): Lookup | undefined {
    let path = this.roots.get(place.local);
    if (!path) return undefined;
    for (const step of place.projections) {
      if (step.kind === "subslice" && path.parts.length > 0) {
        const covered = path.parts.slice(step.from, path.parts.length - step.toEnd);
        return { path, mask: covered.reduce((mask, part) => mask | part.mask, 0n), exact: true };
      }
      const part = partAt(path, step);
      if (!part) return { path, mask: path.mask, exact: false };
      path = part;
    }
    return { path, mask: path.mask, exact: true };
  }

  /** The locals that have a path in the set, from the last to the first. */
  rootsIn(set: bigint): MovePath[] {
    const found: MovePath[] = [];
    for (let rest = set; rest !== 0n;) {
      const digits = rest.toString(16);
      let path = nth(this.all, (digits.length - 1) * 4 + 31 - Math.clz32(parseInt(digits.charAt(0), 16)));
      while (path.parent) path = path.parent;
      found.push(path);
      rest &= path.bit - 1n;
    }
    return found;
  }

  /** A borrow that is stored beside a destructor may end long before the drop, so it needs a path of its own. */
  private isolateDestructors(path: MovePath, around: readonly Ty[] = []): void {
    const ty = placeTy(path.place);
    if (!path.variant) {
      if (!hasRegions(ty) || !this.ownership.hasDestructor(ty) || this.ownership.hasImpl(ty, "Drop")) return;
      if (!showsItsParts(ty) || around.length > MAX_ISOLATED_DEPTH || around.some((it) => sameTy(it, ty))) return;
      this.split(path);
    }
    for (const part of path.parts) this.isolateDestructors(part, path.variant ? around : [...around, ty]);
  }

  private splitAlong(place: Place, moves: boolean, span: Span): void {
    let path = this.roots.get(place.local);
    for (const [i, step] of place.projections.entries()) {
      const ty = baseTy(place, i);
      if (!path || step.kind === "index" || ty.kind === "ref" || ty.kind === "slice") return;
      if (this.ownership.hasImpl(ty, "Drop") && step.kind !== "deref") return;
      if (ty.kind === "array" && !moves) return;
      if (ty.kind === "array" && (ty.length.kind !== "const" || ty.length.value > MAX_SPLIT_ARRAY)) {
        unsupported(span, "moving out of part of an array this long is not supported");
      }
      this.split(path);
      path = partAt(path, step);
    }
  }

  private split(path: MovePath): void {
    if (path.parts.length > 0) return;
    const { place } = path;
    const ty = placeTy(place);
    const partsOf = (parent: MovePath, steps: readonly Projection[]): MovePath[] =>
      steps.map((step) => newPath(project(place, step), parent));
    const box = derefOf(ty);
    if (box) {
      path.parts = partsOf(path, [box]);
    } else if (ty.kind === "tuple" || ty.kind === "closure") {
      const fields = ty.kind === "tuple" ? ty.elements : capturedTys(this.ownership.types, ty);
      path.parts = partsOf(
        path,
        fields.map((field, index) => ({ kind: "field", index, ty: field })),
      );
    } else if (ty.kind === "array" && ty.length.kind === "const") {
      const offsets = Array.from({ length: Number(ty.length.value) }, (_, offset) => offset);
      path.parts = partsOf(
        path,
        offsets.map((offset) => ({
          kind: "element",
          offset,
          fromEnd: false,
          minLength: offsets.length,
          ty: ty.element,
        })),
      );
    } else if (ty.kind === "adt") {
      const fieldsOf = (variant: VariantDef): Projection[] =>
        variant.fields.map((field) => ({
          kind: "field",
          index: field.index,
          variant,
          ty: this.ownership.fieldTy(ty, field),
        }));
      if (ty.def.variants.length === 1) path.parts = partsOf(path, fieldsOf(nth(ty.def.variants, 0)));
      else {
        path.parts = ty.def.variants.map((variant) => {
          const part = newPath(place, path, variant);
          part.parts = partsOf(part, fieldsOf(variant));
          return part;
        });
      }
    }
  }

  private number(path: MovePath): void {
    path.mask = path.bit = 1n << BigInt(this.all.length);
    this.all.push(path);
    for (const part of path.parts) {
      this.number(part);
      path.mask |= part.mask;
    }
  }
}

function showsItsParts(ty: Ty): boolean {
  if (ty.kind !== "adt") return ty.kind === "tuple";
  const { ast, crate, spec } = ty.def;
  return (
    boxedTy(ty) !== undefined || (!spec.opaque && (ast.kind === "enum" || (ast.kind === "struct" && !crate.isLibrary)))
  );
}

function newPath(place: Place, parent?: MovePath, variant?: VariantDef): MovePath {
  return { place, parent, variant, parts: [], bit: 0n, mask: 0n };
}

function partAt({ parts }: MovePath, step: Projection): MovePath | undefined {
  if (step.kind === "deref") return parts[0];
  if (step.kind === "element") return parts[step.fromEnd ? parts.length - step.offset : step.offset];
  if (step.kind !== "field") return undefined;
  return parts[0]?.variant && step.variant ? parts[step.variant.index]?.parts[step.index] : parts[step.index];
}
