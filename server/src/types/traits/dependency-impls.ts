// The impls of lazy crates. By the orphan rule an impl lies in the crate of its trait or of a type in its header, so only
// the crates that a question names are read.
import { memo } from "../../../../shared/src/util";
import { query } from "../../db/queries";
import type { Crate, ImplDef, TraitDef } from "../../names/defs";
import { someTy } from "../subst";
import type { Ty } from "../ty";

/** The lazy crates that define a part of these types. */
export function lazyCratesIn(tys: readonly Ty[]): readonly Crate[] {
  const crates = new Set<Crate>();
  const note = (part: Ty): boolean => {
    const traits = part.kind === "dyn" ? part.bounds.flatMap((each) => (each.kind === "trait" ? each.trait : [])) : [];
    for (const { crate } of "def" in part ? [part.def] : traits) if (crate.isLazy) crates.add(crate);
    return false;
  };
  for (const ty of tys) someTy(ty, note);
  return [...crates];
}

interface Headers {
  traitOf(impl: ImplDef): TraitDef | undefined;
  /** `null` if the header cannot be read, and `undefined` for a blanket impl. */
  headOf(impl: ImplDef): string | undefined | null;
}

type ByHead = ReadonlyMap<string | undefined | null, readonly ImplDef[]>;

export class DependencyImpls {
  constructor(private readonly headers: Headers) {}

  private readonly filed = query((crate: Crate) => {
    const byTrait = new Map<TraitDef | undefined | null, ImplDef[]>();
    for (const def of crate.defs) {
      if (def.kind === "impl") memo(byTrait, def.ast.trait ? this.headers.traitOf(def) : null, () => []).push(def);
    }
    const byHead = (impls: readonly ImplDef[]): ByHead => {
      const table = new Map<string | undefined | null, ImplDef[]>();
      for (const impl of impls) memo(table, this.headers.headOf(impl), () => []).push(impl);
      return table;
    };
    return { byTrait, byHead: query(byHead) };
  });

  /** The impls of a trait, or with `null` the inherent ones, that are for exactly this head. */
  in(crate: Crate, trait: TraitDef | null, head: string | undefined): readonly ImplDef[] {
    const { byTrait, byHead } = this.filed(crate);
    const impls = byTrait.get(trait);
    return (impls && byHead(impls).get(head)) ?? [];
  }
}
