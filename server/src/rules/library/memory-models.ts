// An `AtomicInvariantSC` may hold anything, since each atomic through which a thread can learn its state synchronises.
// A weak atomic would tell without synchronising, and a permission would reach a thread that has not seen its writes.
import { query } from "../../db/queries";
import { type Diagnostic, attempt } from "../../syntax/diagnostic";
import type { Types } from "../../types/types";
import { usedInstance } from "../recursion/graph";
import { error } from "../report";
import { type CodeDef, type Site, bodySites } from "../sites";

function isMethodOf(types: Types, { expr }: Site, name: string, path: string): boolean {
  const def = usedInstance(expr)?.def;
  if (def?.name !== name || !def.crate.isLibrary || def.owner?.kind !== "impl") return false;
  const { self } = types.implHeader(def.owner);
  return self.kind === "adt" && path.endsWith(self.def.name) && self.def === types.program.libraryItem(path, "type");
}

/** Two invariants can be tied by a resource, so it does not matter which one guards the atomic. */
const usesWeakAtomics = query((types: Types): boolean =>
  types.program.crates
    .flatMap((crate) => crate.defs)
    .flatMap((def) => (def.kind === "fn" ? (attempt(() => bodySites(types, def)) ?? []) : []))
    .some((site) => isMethodOf(types, site, "new", "creusot_std::sync::atomic::Atomic")),
);

export function checkMemoryModel(types: Types, _: CodeDef, sites: readonly Site[]): readonly Diagnostic[] {
  const made = sites.find((site) =>
    ["AtomicInvariantSC", "OldAtomicInvariant"].some((name) =>
      isMethodOf(types, site, "new", `creusot_std::ghost::invariant::${name}`),
    ),
  );
  if (made === undefined || !usesWeakAtomics(types)) return [];
  const message = "an `AtomicInvariantSC` in a program with weak atomics is not modelled; use `AtomicInvariant`";
  return [error(made.expr.span, "unsupported", message)];
}
