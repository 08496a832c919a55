// What a value owns, by its type: whether giving it up can tell the prover something, and what dropping it runs.
import { memo } from "../../../shared/src/util";
import type { FieldDef } from "../names/defs";
import { langTrait } from "../types/lang";
import { someTy, substitute, tyKey } from "../types/subst";
import type { Ty } from "../types/ty";
import type { Env, Types } from "../types/types";
import { hasPrivateField } from "../names/defs";

type AdtTy = Ty & { readonly kind: "adt" };

/** Library types whose arguments they do not drop. */
const NON_OWNING = new Set(["ManuallyDrop", "MaybeUninit", "PhantomData", "NonNull", "Snapshot"]);

/** A recursive type whose arguments keep growing is cut off here, and then taken to own anything. */
const MAX_DEPTH = 64;
const MAX_PARTS = 10_000;

export class Ownership {
  private readonly destructors = new Map<string, boolean>();
  private readonly drops = new Map<Ty, boolean>();
  private readonly copies = new Map<string, boolean>();

  constructor(
    readonly types: Types,
    readonly env: Env,
  ) {}

  isCopy(ty: Ty): boolean {
    if (ty.kind === "int" || ty.kind === "bool") return true;
    if (ty.kind === "ref") return !ty.mutable;
    return memo(this.copies, tyKey(ty), () => this.env.isCopy(ty));
  }

  /** Lifetimes in the arguments of `ty` carry over to the field. */
  fieldTy(ty: AdtTy, field: FieldDef): Ty {
    const declared = substitute(this.types.fieldType(field), this.types.substitution(ty.def, ty.args));
    return someTy(declared, (part) => part.kind === "projection") ? this.env.normalize(declared) : declared;
  }

  /** Whether the type itself has an impl of the trait. */
  hasImpl(ty: Ty, trait: "Drop" | "Resolve"): boolean {
    return ty.kind === "adt" && this.types.implsFor(langTrait(this.types.program, trait), ty).length > 0;
  }

  /** False only where the value surely holds no `&mut`, no type of the user's and no destructor. */
  needsResolve(ty: Ty): boolean {
    switch (ty.kind) {
      case "ref":
        return ty.mutable;
      case "tuple":
      case "array":
      case "slice":
        return this.ownedParts(ty).some((part) => this.needsResolve(part));
      case "adt":
        return (
          !ty.def.crate.isLibrary ||
          ty.args.some((arg) => arg.kind === "region" || this.needsResolve(arg)) ||
          this.hasImpl(ty, "Drop")
        );
      case "param":
        return ty.param.kind === "type";
      case "projection":
      case "closure":
      case "opaque":
      case "dyn":
        return true;
      default:
        return false;
    }
  }

  /** Whether dropping a value runs some impl of `Drop` that is in sight. */
  hasDestructor(ty: Ty): boolean {
    if (ty.kind === "int" || ty.kind === "bool" || ty.kind === "ref") return false;
    return memo(this.destructors, tyKey(ty), () => this.dropped(ty).some((part) => this.hasImpl(part, "Drop")));
  }

  /** Whether a drop may do something although no destructor is in sight: release an `Rc`, or run that of a `T`. */
  mayOwn(ty: Ty): boolean {
    return ty.kind !== "ref" && !this.isCopy(ty);
  }

  /** Whether the moment of the drop matters, to the program or to the borrow checker. */
  dropMatters(ty: Ty): boolean {
    return memo(
      this.drops,
      ty,
      () => this.hasDestructor(ty) || (someTy(ty, isAbstract) && this.dropped(ty).length > 0),
    );
  }

  /** The parts of a value whose own code runs when it is dropped, and which may use all that they borrow. */
  dropped(ty: Ty): Ty[] {
    const found: Ty[] = [];
    const seen = new Set<string>();
    const visit = (at: Ty, depth: number): void => {
      if (isAbstract(at) || this.hasImpl(at, "Drop") || depth > MAX_DEPTH || seen.size > MAX_PARTS) {
        found.push(at);
      } else if (at.kind !== "adt" || this.needsResolve(at)) {
        // Two parts of one type may differ in their lifetimes.
        const key = `${tyKey(at)}${regionKey(at)}`;
        if (seen.has(key)) return;
        seen.add(key);
        for (const part of this.ownedParts(at)) visit(part, depth + 1);
      }
    };
    visit(ty, 0);
    return found;
  }

  private ownedParts(ty: Ty): readonly Ty[] {
    switch (ty.kind) {
      case "tuple":
        return ty.elements;
      case "array":
      case "slice":
        return [ty.element];
      case "closure":
        return capturedTys(this.types, ty);
      case "adt":
        if (ty.def.crate.isLibrary || (ty.def.crate.isLazy && hasPrivateField(ty.def))) {
          if (ty.def.crate.isLibrary && NON_OWNING.has(ty.def.name)) return [];
          // The library leaves out the fields of its collections. One without a lifetime owns what it holds.
          if (!ty.args.some((arg) => arg.kind === "region")) return ty.args;
        }
        return ty.def.variants.flatMap((variant) => variant.fields.map((field) => this.fieldTy(ty, field)));
      default:
        return [];
    }
  }
}

function regionKey(ty: Ty): string {
  let key = "";
  someTy(ty, (part) => {
    if (part.kind === "region") key += `'${typeof part.region === "object" ? `p${part.region.id}` : part.region}`;
    return false;
  });
  return key;
}

function isAbstract(ty: Ty): boolean {
  return ty.kind === "dyn" || ty.kind === "opaque" || ty.kind === "projection";
}

/** The fields of a closure. The borrow checker keeps them, with their lifetimes, in a tuple after the usual arguments. */
export function capturedTys(types: Types, ty: Ty & { readonly kind: "closure" }): readonly Ty[] {
  const numbered = ty.args[types.generics(ty.closure.owner).length];
  if (numbered?.kind === "tuple") return numbered.elements;
  const substitution = types.substitution(ty.closure.owner, ty.args);
  return ty.closure.captures.map((capture) => substitute(capture.ty, substitution));
}
