// Finds the impls that may apply to a type. Headers are lowered only for the traits and names that are asked for.
import { lazy, memo } from "../../../shared/src/util";
import type { BrokenDef, ConstDef, FnDef, ImplDef, ModuleDef, TraitDef } from "../names/defs";
import { Refusal } from "../syntax/diagnostic";
import type { Declarations } from "./declarations";
import { resolveTrait } from "./lower";
import { tyKey } from "./subst";
import type { Ty } from "./ty";

export type ValueMember = FnDef | ConstDef;

/** The outermost constructor of a type, or `undefined` for one that may stand for any. */
export function headOf(ty: Ty): string | undefined {
  if (ty.kind === "param" || ty.kind === "projection" || ty.kind === "infer") return undefined;
  if (ty.kind === "adt") return `#${ty.def.id}`;
  if (ty.kind === "tuple") return `(${ty.elements.length}`;
  if (ty.kind === "ref" || ty.kind === "pointer") return `${ty.kind}${ty.mutable ? " mut" : ""}`;
  return ty.kind === "int" || ty.kind === "float" ? tyKey(ty) : ty.kind;
}

/** The result, or `undefined` in place of a refusal. */
export function attempt<T>(compute: () => T): T | undefined {
  try {
    return compute();
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

function push<K, V>(table: Map<K, V[]>, key: K, value: V): void {
  memo(table, key, () => []).push(value);
}

export class ImplIndex {
  private readonly byTrait = new Map<TraitDef, readonly ImplDef[]>();
  private readonly byHead = new Map<TraitDef, Map<string | undefined, ImplDef[]>>();
  private readonly inherentByHead = new Map<string, Map<string | undefined, ValueMember[]>>();
  private readonly inScope = new Map<ModuleDef, Map<string, ValueMember[]>>();

  constructor(private readonly decls: Declarations) {}

  /** Trait impls by the name of their trait, and inherent members by their own. The library renames no trait. */
  private readonly names = lazy(() => {
    const [traits, inherent] = [new Map<string, ImplDef[]>(), new Map<string, ValueMember[]>()];
    const damaged: ImplDef[] = [];
    for (const impl of this.decls.program.impls()) {
      if (impl.ast.trait) {
        const name = impl.crate.isLibrary ? impl.ast.trait.segments.at(-1)?.ident.name : this.traitOf(impl)?.name;
        if (name !== undefined) push(traits, name, impl);
      } else {
        for (const member of impl.members) if (member.kind !== "alias") push(inherent, member.name, member);
        if (impl.broken.length > 0) damaged.push(impl);
      }
    }
    return { traits, inherent, damaged };
  });

  private traitOf(impl: ImplDef): TraitDef | undefined {
    const path = impl.ast.trait;
    return path && attempt(() => resolveTrait(this.decls.site(impl), path));
  }

  private written(trait: TraitDef): readonly ImplDef[] {
    return (this.names().traits.get(trait.name) ?? []).filter((impl) => this.traitOf(impl) === trait);
  }

  headerOf(impl: ImplDef): ReturnType<Declarations["implHeader"]> | undefined {
    return attempt(() => this.decls.implHeader(impl));
  }

  /** The impls whose header can be read. */
  ofTrait(trait: TraitDef): readonly ImplDef[] {
    return memo(this.byTrait, trait, () => this.written(trait).filter((impl) => this.headerOf(impl)));
  }

  /** Whether some impl of the trait was left out because its header cannot be read. */
  incomplete(trait: TraitDef): boolean {
    return this.ofTrait(trait).length < this.written(trait).length;
  }

  /** The impls for types with one of these heads, and the blanket impls. */
  candidates(trait: TraitDef, heads: readonly string[]): readonly ImplDef[] {
    const table = memo(this.byHead, trait, () => {
      const built = new Map<string | undefined, ImplDef[]>();
      for (const impl of this.ofTrait(trait)) push(built, headOf(this.decls.implHeader(impl).self), impl);
      return built;
    });
    return [...heads, undefined].flatMap((head) => table.get(head) ?? []);
  }

  /** The functions and constants of this name in inherent impls for the head of `self`. */
  inherent(self: Ty, name: string): readonly ValueMember[] {
    const head = headOf(self);
    if (head === undefined) return [];
    const table = memo(this.inherentByHead, name, () => {
      const built = new Map<string | undefined, ValueMember[]>();
      for (const member of this.names().inherent.get(name) ?? []) {
        const ty = attempt(() => this.decls.selfType(member));
        if (ty) push(built, headOf(ty), member);
      }
      return built;
    });
    // The library shares the methods of its number types through impls for a bounded parameter.
    const shared = self.kind === "int" || self.kind === "float" ? table.get(undefined) : undefined;
    return [...(table.get(head) ?? []), ...(shared ?? [])];
  }

  /** A part of an inherent impl for the head of `self` that cannot be read, and that may define `name`. */
  unread(self: Ty, name: string): BrokenDef | undefined {
    const impls = this.names().damaged.filter((impl) => {
      const header = this.headerOf(impl);
      return header !== undefined && headOf(header.self) === headOf(self);
    });
    return impls.flatMap((impl) => impl.broken).find((each) => !each.isFunction || each.name === name);
  }

  /** The functions and constants of this name in the traits that are in scope. */
  traitMembers(scope: ModuleDef, name: string): readonly ValueMember[] {
    const table = memo(this.inScope, scope, () => {
      const built = new Map<string, ValueMember[]>();
      for (const trait of new Set(this.decls.program.traitsInScope(scope))) {
        for (const member of trait.members) if (member.kind !== "alias") push(built, member.name, member);
      }
      return built;
    });
    return table.get(name) ?? [];
  }
}
