// The types that an impl with a half-typed header may be for. Without its `Invariant`, `Resolve` or `Drop`, code about
// such a type would be proved against less than was written, and nothing would say so.
import { identical, query, sameItems } from "../db/queries";
import type { AdtDef, BrokenDef, Crate } from "../names/defs";

/** The first group is the rest of the header. */
const IMPL_OF_HOOK = /\bimpl\b[^{]*?\b(?:Invariant|Resolve|Drop)\b([^{]*)/;

function headerOf({ span }: BrokenDef): string | undefined {
  return IMPL_OF_HOOK.exec(span.anchor.text)?.[1];
}

const unfinishedIn = query(
  ({ defs }: Crate): readonly BrokenDef[] =>
    defs
      .filter((def) => def.kind === "broken")
      .filter((def) => def.diagnostic.code === "syntax" && !def.owner && headerOf(def) !== undefined),
  { same: sameItems },
);

/** Such an impl must lie in the crate of its type. */
export const unfinishedImplFor = query(
  ({ crate, name }: AdtDef): BrokenDef | undefined =>
    crate.isLibrary
      ? undefined
      : unfinishedIn(crate).find((def) =>
          headerOf(def)
            ?.split(/\P{XID_Continue}/u)
            .includes(name),
        ),
  { same: identical },
);
