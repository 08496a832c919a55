// Inference variables and unification, with a trail so that an attempt can be undone. Lifetimes always unify.
import { unreachable } from "../../../shared/src/util";
import { ERASED, mapChildren, MAX_TYPE_SIZE, TypeTooLarge } from "./subst";
import type { GenericParam, Predicate, Ty } from "./ty";

/** What a variable may stand for. `int` and `float` are the types of unsuffixed literals. */
export type VariableKind = "any" | "int" | "float" | "region";
export type Variable = Ty & { readonly kind: "infer" };

export class Table {
  private readonly values: (Ty | undefined)[] = [];
  private readonly kinds: VariableKind[] = [];
  /** The variables that have been bound, in order. */
  readonly trail: number[] = [];

  /** With `tracksRegions`, a lifetime parameter gets a variable, which takes the first lifetime that it meets. */
  constructor(readonly tracksRegions = false) {}

  get size(): number {
    return this.kinds.length;
  }

  fresh(kind: VariableKind = "any"): Variable {
    this.values.push(undefined);
    return { kind: "infer", id: this.kinds.push(kind) - 1 };
  }

  freshArgs(params: readonly GenericParam[]): Ty[] {
    return params.map((param) =>
      param.kind !== "lifetime" ? this.fresh() : this.tracksRegions ? this.fresh("region") : ERASED,
    );
  }

  /** Follows variables until the outermost constructor, or an unbound variable. */
  shallow(ty: Ty): Ty {
    let at = ty;
    while (at.kind === "infer") {
      const value = this.values[at.id];
      if (!value) break;
      at = value;
    }
    return at;
  }

  /** The kind of the unbound variable that `ty` is, if it is one. */
  variableKind(ty: Ty): VariableKind | undefined {
    const at = this.shallow(ty);
    return at.kind === "infer" ? this.kinds[at.id] : undefined;
  }

  /** Replaces every bound variable. */
  readonly resolve = (ty: Ty): Ty => mapChildren(this.shallow(ty), this.resolve);

  /** Adds the unbound variables of `ty` to `found`, lifetimes aside. */
  unbound(ty: Ty, found: Set<number> = new Set()): Set<number> {
    const visit = (part: Ty): Ty => {
      const at = this.shallow(part);
      if (at.kind !== "infer") mapChildren(at, visit);
      else if (this.kinds[at.id] !== "region") found.add(at.id);
      return part;
    };
    visit(ty);
    return found;
  }

  rollback(mark: number): void {
    while (this.trail.length > mark) this.values[this.trail.pop() as number] = undefined;
  }

  /** Runs `attempt` and undoes what it bound. */
  probe<T>(attempt: () => T): T {
    const mark = this.trail.length;
    try {
      return attempt();
    } finally {
      this.rollback(mark);
    }
  }

  /** Makes the types equal, or changes nothing. Both must be normalised. */
  unify(a: Ty, b: Ty): boolean {
    return this.unifyAll([a], [b]);
  }

  unifyAll(a: readonly Ty[], b: readonly Ty[]): boolean {
    const mark = this.trail.length;
    if (this.all(a, b)) return true;
    this.rollback(mark);
    return false;
  }

  private all(a: readonly Ty[], b: readonly Ty[]): boolean {
    return a.length === b.length && a.every((ty, i) => this.equate(ty, b[i] as Ty));
  }

  /** Also where the size of types is limited: whatever grows without bound is bound to a variable on its way. */
  private occurs(variable: Variable, ty: Ty): boolean {
    let [found, size] = [false, 0];
    const visit = (part: Ty): Ty => {
      if (++size > MAX_TYPE_SIZE) throw new TypeTooLarge();
      const at = this.shallow(part);
      if (at.kind === "infer") found ||= at.id === variable.id;
      else mapChildren(at, visit);
      return part;
    };
    visit(ty);
    return found;
  }

  private bind(variable: Variable, ty: Ty): boolean {
    const kind = this.kinds[variable.id];
    if (ty.kind === "infer") {
      if (ty.id === variable.id) return true;
      const other = this.kinds[ty.id];
      // The newer variable points at the older, which keeps chains short.
      if (kind === other ? ty.id > variable.id : other === "any") return this.bind(ty, variable);
      if (kind !== other && kind !== "any") return false;
    } else if (kind === "int" || kind === "float") {
      if (ty.kind !== kind) return false;
    } else if (this.occurs(variable, ty)) {
      return false;
    }
    this.values[variable.id] = ty;
    this.trail.push(variable.id);
    return true;
  }

  private sameBound(a: Predicate, b: Predicate | undefined): boolean {
    if (a.kind === "trait") return b?.kind === "trait" && a.trait === b.trait && this.all(a.args, b.args);
    return a.kind === "equals" && b?.kind === "equals" && this.all([a.projection, a.ty], [b.projection, b.ty]);
  }

  private equate(left: Ty, right: Ty): boolean {
    const [a, b] = [this.shallow(left), this.shallow(right)];
    if (a === b) return true;
    if (a.kind === "infer") return this.bind(a, b);
    if (b.kind === "infer") return this.bind(b, a);
    switch (a.kind) {
      case "bool":
      case "char":
      case "str":
      case "never":
      case "region":
        return a.kind === b.kind;
      case "int":
        return b.kind === "int" && a.type.name === b.type.name;
      case "float":
        return b.kind === "float" && a.bits === b.bits;
      case "const":
        return b.kind === "const" && a.value === b.value;
      case "param":
        return b.kind === "param" && a.param === b.param;
      case "tuple":
        return b.kind === "tuple" && this.all(a.elements, b.elements);
      case "slice":
        return b.kind === "slice" && this.equate(a.element, b.element);
      case "array":
        return b.kind === "array" && this.equate(a.element, b.element) && this.equate(a.length, b.length);
      case "ref":
        return (
          b.kind === "ref" && a.mutable === b.mutable && this.equate(a.region, b.region) && this.equate(a.to, b.to)
        );
      case "pointer":
        return b.kind === "pointer" && a.mutable === b.mutable && this.equate(a.to, b.to);
      case "adt":
      case "projection":
      case "fnItem":
        return b.kind === a.kind && a.def === b.def && this.all(a.args, b.args);
      case "opaque":
        return b.kind === "opaque" && a.def === b.def && a.index === b.index && this.all(a.args, b.args);
      case "closure":
        return b.kind === "closure" && a.closure === b.closure && this.all(a.args, b.args);
      case "fnPointer":
        return b.kind === "fnPointer" && this.all(a.params, b.params) && this.equate(a.result, b.result);
      case "dyn":
        return (
          b.kind === "dyn" &&
          a.bounds.length === b.bounds.length &&
          this.equate(a.region, b.region) &&
          a.bounds.every((bound, i) => this.sameBound(bound, b.bounds[i]))
        );
      default:
        return unreachable(a);
    }
  }
}
