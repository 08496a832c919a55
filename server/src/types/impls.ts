// Finds the impls that may apply to a type. Headers are lowered only for the traits and names that are asked for.
import { memo, nth } from "../../../shared/src/util";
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

interface HeadTable<T> {
  seen: number;
  readonly byHead: Map<string | undefined, T[]>;
}

interface TraitTable extends HeadTable<ImplDef> {
  readonly impls: ImplDef[];
  incomplete: boolean;
}

export class ImplIndex {
  private filed = 0;
  private readonly ofTraitName = new Map<string, ImplDef[]>();
  private readonly ofMemberName = new Map<string, ValueMember[]>();
  /** Inherent impls with a part that cannot be read. */
  private readonly damaged: ImplDef[] = [];
  private readonly byTrait = new Map<TraitDef, TraitTable>();
  private readonly byName = new Map<string, HeadTable<ValueMember>>();
  private readonly inScope = new Map<ModuleDef, Map<string, ValueMember[]>>();

  constructor(private readonly decls: Declarations) {}

  /**
   * Files the impls that are new since the last call. The list grows when a module of the library is first named, and
   * the impls of that module are all about items that nothing has mentioned before.
   */
  private catchUp(): void {
    const { program } = this.decls;
    while (this.filed < program.impls().length) {
      const impl = nth(program.impls(), this.filed++);
      if (impl.ast.trait) {
        // The library renames no trait, so its paths need not be resolved.
        const name = impl.crate.isLibrary ? impl.ast.trait.segments.at(-1)?.ident.name : this.traitOf(impl)?.name;
        if (name !== undefined) push(this.ofTraitName, name, impl);
      } else {
        for (const member of impl.members) if (member.kind !== "alias") push(this.ofMemberName, member.name, member);
        if (impl.broken.length > 0) this.damaged.push(impl);
      }
    }
  }

  /** Hands `add` the entries of `list` from `table.seen` on. Reading one may make the list longer. */
  private extend<T>(table: { seen: number }, list: () => readonly T[] | undefined, add: (entry: T) => void): void {
    for (;;) {
      this.catchUp();
      const entry = list()?.[table.seen];
      if (entry === undefined) return;
      table.seen++;
      add(entry);
    }
  }

  private traitTable(trait: TraitDef): TraitTable {
    const table = memo(this.byTrait, trait, (): TraitTable => ({
      seen: 0,
      impls: [],
      byHead: new Map(),
      incomplete: false,
    }));
    this.extend(
      table,
      () => this.ofTraitName.get(trait.name),
      (impl) => {
        if (this.traitOf(impl) !== trait) return;
        const header = this.headerOf(impl);
        table.incomplete ||= !header;
        if (!header) return;
        table.impls.push(impl);
        push(table.byHead, headOf(header.self), impl);
      },
    );
    return table;
  }

  private traitOf(impl: ImplDef): TraitDef | undefined {
    const path = impl.ast.trait;
    return path && attempt(() => resolveTrait(this.decls.site(impl), path));
  }

  headerOf(impl: ImplDef): ReturnType<Declarations["implHeader"]> | undefined {
    return attempt(() => this.decls.implHeader(impl));
  }

  /** The impls whose header can be read. */
  ofTrait(trait: TraitDef): readonly ImplDef[] {
    return [...this.traitTable(trait).impls];
  }

  /** Whether some impl of the trait was left out because its header cannot be read. */
  incomplete(trait: TraitDef): boolean {
    return this.traitTable(trait).incomplete;
  }

  /** The impls for types with one of these heads, and the blanket impls. */
  candidates(trait: TraitDef, heads: readonly string[]): readonly ImplDef[] {
    const table = this.traitTable(trait).byHead;
    return [...heads, undefined].flatMap((head) => table.get(head) ?? []);
  }

  /** The functions and constants of this name in inherent impls for the head of `self`. */
  inherent(self: Ty, name: string): readonly ValueMember[] {
    const head = headOf(self);
    if (head === undefined) return [];
    const named = memo(this.byName, name, (): HeadTable<ValueMember> => ({ seen: 0, byHead: new Map() }));
    const table = named.byHead;
    this.extend(
      named,
      () => this.ofMemberName.get(name),
      (member) => {
        const ty = attempt(() => this.decls.selfType(member));
        if (ty) push(table, headOf(ty), member);
      },
    );
    // The library shares the methods of its number types through impls for a bounded parameter.
    const shared = self.kind === "int" || self.kind === "float" ? table.get(undefined) : undefined;
    return [...(table.get(head) ?? []), ...(shared ?? [])];
  }

  /** A part of an inherent impl for the head of `self` that cannot be read, and that may define `name`. */
  unread(self: Ty, name: string): BrokenDef | undefined {
    this.catchUp();
    const impls = this.damaged.filter((impl) => {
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
