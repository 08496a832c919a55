// One spelling for types and callees, made from Portent's types and from the text that rustc prints. Lifetimes are
// left out, and so are generic arguments that have their default value, as rustc prints neither.
import { memo, nth, unreachable } from "../../../shared/src/util";
import type { Def, FnDef, TraitDef, VariantDef } from "../../src/names/defs";
import { qualifiedName } from "../../src/names/path";
import { Declarations } from "../../src/types/declarations";
import { printTy } from "../../src/types/print";
import { substitute } from "../../src/types/subst";
import type { Instance, Predicate, Ty } from "../../src/types/ty";
import type { Env, Types } from "../../src/types/types";

const STD = /^(std|core|alloc)::/;

export function withArgs(name: string, args: readonly string[]): string {
  return args.length === 0 ? name : `${name}<${args.join(", ")}>`;
}

export function tuple(elements: readonly string[]): string {
  return `(${elements.join(", ")}${elements.length === 1 ? "," : ""})`;
}

function hasPlainPath(def: Def): boolean {
  for (let at = def.scope; at.scope !== at; at = at.scope) if (at.anonymous) return false;
  return true;
}

/** The names of items. One outside the crate's own named modules has only its last name, as its path can be any export. */
export class Names {
  private readonly plain = new Set<string>();
  private readonly fromRustc = new Map<string, string>();
  private readonly claimed = new Map<Def, string>();
  private readonly defaults: Declarations;

  constructor(readonly types: Types) {
    for (const def of nth(types.program.crates, -1).defs) {
      const isMember = "owner" in def && def.owner !== undefined;
      if (def.kind !== "impl" && !isMember && hasPlainPath(def)) this.plain.add(qualifiedName(def));
    }
    this.defaults = new Declarations(types.program, () => -1n);
  }

  of(def: Def): string {
    const path = qualifiedName(def);
    if (def.crate.isLibrary) return path.startsWith("std::") ? path : def.name;
    if (def.crate === this.types.program.crates.at(-1) && hasPlainPath(def)) return path;
    return def.name;
  }

  /** Two items of std get one name only if they are one item for rustc too. */
  ofPath(path: string, namespace: "type" | "value"): string {
    if (!STD.test(path)) return this.plain.has(path) ? path : nth(path.split("::"), -1);
    const inStd = path.replace(STD, "std::");
    return memo(this.fromRustc, `${namespace} ${inStd}`, () => {
      try {
        const def = this.types.program.libraryItem(inStd, namespace);
        return memo(this.claimed, def, () => inStd) === inStd ? this.of(def) : `${inStd} (another item)`;
      } catch {
        return inStd;
      }
    });
  }

  /** What the `index`th argument of `def` is when it is not written. */
  defaultOf(def: Def, index: number, args: readonly Ty[]): Ty | undefined {
    const ty = this.defaults.defaultOf(nth(this.defaults.generics(def), index));
    return ty && substitute(ty, this.defaults.leading(def, args));
  }
}

/** Spells Portent's types, within one function. */
export class Speller {
  constructor(
    private readonly names: Names,
    private readonly env: Env,
  ) {}

  /** rustc's final MIR has what each `impl Trait` result stands for. */
  reveal(ty: Ty): Ty {
    if (ty.kind === "projection") {
      const known = this.env.normalize({ ...ty, args: ty.args.map((arg) => this.reveal(arg)) });
      return known.kind === "projection" ? known : this.reveal(known);
    }
    const { types } = this.names;
    const hidden = ty.kind === "opaque" ? types.body(ty.def)?.hiddenTypes[ty.index] : undefined;
    return ty.kind === "opaque" && hidden ? this.reveal(substitute(hidden, types.substitution(ty.def, ty.args))) : ty;
  }

  ty(given: Ty): string {
    const ty = this.reveal(given);
    switch (ty.kind) {
      case "bool":
      case "char":
      case "str":
      case "never":
      case "int":
      case "float":
      case "const":
      case "infer":
      case "region":
        return printTy(ty);
      case "tuple":
        return tuple(this.list(ty.elements));
      case "slice":
        return `[${this.ty(ty.element)}]`;
      case "array":
        return `[${this.ty(ty.element)}; ${this.ty(ty.length)}]`;
      case "ref":
        return `&${ty.mutable ? "mut " : ""}${this.ty(ty.to)}`;
      case "pointer":
        return `*${ty.mutable ? "mut" : "const"} ${this.ty(ty.to)}`;
      case "adt":
        return this.names.of(ty.def) === "Snapshot" ? "Snapshot" : this.applied(ty.def, ty.args);
      case "param":
        return /^impl\b/.test(ty.param.name) ? "impl" : ty.param.name;
      case "opaque":
        return "impl";
      case "projection":
        return this.member(ty.def, ty.def.owner as TraitDef, ty.args);
      case "fnItem":
        return `fn ${ty.def.kind === "fn" ? this.callee({ def: ty.def, args: ty.args }) : this.variant(ty.def, ty.args)}`;
      case "fnPointer":
        return `fn(${this.list(ty.params).join(", ")}) -> ${this.ty(ty.result)}`;
      case "closure":
        return "{closure}";
      case "dyn":
        return this.dyn(ty.bounds);
      default:
        return unreachable(ty);
    }
  }

  callee({ def, args }: Instance): string {
    const { types } = this.names;
    const { owner } = def;
    if (!owner) return withArgs(this.names.of(def), this.list(args));
    if (owner.kind === "trait") return this.member(def, owner, args);
    const count = types.generics(owner).length;
    const self = substitute(types.implHeader(owner).self, types.substitution(owner, args.slice(0, count)));
    return withArgs(`<${this.ty(self)}>::${def.name}`, this.list(args.slice(count)));
  }

  private variant(def: VariantDef, args: readonly Ty[]): string {
    const adt = this.applied(def.adt, args);
    return def.adt.ast.kind === "enum" ? `<${adt}>::${def.name}` : adt;
  }

  private member(def: Pick<FnDef, "name">, trait: TraitDef, args: readonly Ty[]): string {
    const count = this.names.types.generics(trait).length;
    const head = `<${this.ty(nth(args, 0))} as ${this.applied(trait, args.slice(0, count))}>::${def.name}`;
    return withArgs(head, this.list(args.slice(count)));
  }

  private dyn(bounds: readonly Predicate[]): string {
    const traits = bounds.flatMap((bound) => (bound.kind === "trait" ? [this.applied(bound.trait, bound.args)] : []));
    return `dyn ${traits.sort().join(" + ")}`;
  }

  private applied(def: Def, args: readonly Ty[]): string {
    let end = args.length;
    for (; end > 0; end--) {
      const standard = this.names.defaultOf(def, end - 1, args);
      if (!standard || this.ty(standard) !== this.ty(nth(args, end - 1))) break;
    }
    return withArgs(this.names.of(def), this.list(args.slice(def.kind === "trait" ? 1 : 0, end)));
  }

  private list(tys: readonly Ty[]): string[] {
    return tys.filter((ty) => ty.kind !== "region").map((ty) => this.ty(ty));
  }
}
