// Types and bounds as Rust writes them, for messages and hovers. Lifetimes are left out.
import { unreachable } from "../../../shared/src/util";
import type { Predicate, TraitRef, Ty } from "./ty";

function list(tys: readonly Ty[]): string {
  return tys.map(printTy).join(", ");
}

function withArgs(name: string, args: readonly Ty[]): string {
  const shown = args.filter((arg) => arg.kind !== "region");
  return shown.length === 0 ? name : `${name}<${list(shown)}>`;
}

export function printTy(ty: Ty): string {
  switch (ty.kind) {
    case "bool":
    case "char":
    case "str":
      return ty.kind;
    case "never":
      return "!";
    case "int":
      return ty.type.name;
    case "float":
      return `f${ty.bits}`;
    case "tuple":
      return `(${list(ty.elements)}${ty.elements.length === 1 ? "," : ""})`;
    case "slice":
      return `[${printTy(ty.element)}]`;
    case "array":
      return `[${printTy(ty.element)}; ${printTy(ty.length)}]`;
    case "ref":
      return `&${ty.mutable ? "mut " : ""}${printTy(ty.to)}`;
    case "pointer":
      return `*${ty.mutable ? "mut" : "const"} ${printTy(ty.to)}`;
    case "adt":
      return withArgs(ty.def.name, ty.args);
    case "param":
      return ty.param.name;
    case "projection": {
      const [self] = ty.args;
      const base = self === undefined ? "_" : printTy(self);
      return self?.kind === "param" || self?.kind === "projection"
        ? `${base}::${ty.def.name}`
        : `<${base} as ${ty.def.owner?.name ?? "_"}>::${ty.def.name}`;
    }
    case "fnItem":
      return `fn ${ty.def.name}`;
    case "fnPointer":
      return `fn(${list(ty.params)}) -> ${printTy(ty.result)}`;
    case "closure":
      return "{closure}";
    case "opaque":
      return `impl {result of ${ty.def.name}}`;
    case "dyn":
      return `dyn ${ty.bounds.flatMap((bound) => (bound.kind === "trait" ? [printTrait(bound)] : [])).join(" + ")}`;
    case "region":
      return typeof ty.region === "object" ? ty.region.name : ty.region === "static" ? "'static" : "'_";
    case "const":
      return String(ty.value);
    case "infer":
      return "_";
    default:
      return unreachable(ty);
  }
}

/** The trait with its arguments, without `Self`. */
export function printTrait(ref: TraitRef): string {
  return withArgs(ref.trait.name, ref.args.slice(1));
}

export function printPredicate(predicate: Predicate): string {
  switch (predicate.kind) {
    case "trait":
      return `${list(predicate.args.slice(0, 1))}: ${printTrait(predicate)}`;
    case "equals":
      return `${printTy(predicate.projection)} == ${printTy(predicate.ty)}`;
    case "outlives":
      return `${printTy(predicate.longer)}: ${printTy(predicate.shorter)}`;
    default:
      return unreachable(predicate);
  }
}
