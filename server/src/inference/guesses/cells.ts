// How an invariant names what a cell holds.
import { atom, peel } from "../../explain/fixes/source";
import type { Ty } from "../../types/ty";
import type { Bench } from "../bench";
import type { Place } from "./quantities";

/** The first needs an import. */
const READERS = ["content", "creusot_std::std::cell::content"];
const DEEPEST_POINTER = 3;

function argumentOf(ty: Ty, ...names: readonly string[]): Ty | undefined {
  const inner = peel(ty);
  return inner.kind === "adt" && inner.def.crate.isLibrary && names.includes(inner.def.name)
    ? inner.args[0]
    : undefined;
}

/** The content of a cell, or the target of an `Rc` that may lead to one. `hasEntry`: `old(..)` can be asked of it. */
export function placeBehind(bench: Bench, { text, ty }: Place, hasEntry: boolean): Place | undefined {
  const [target, held] = [argumentOf(ty, "Rc"), argumentOf(ty, "Cell", "RefCell")];
  if (target && bench.reachesCell(target)) return { text: `${atom(text)}@`, ty: target, before: undefined };
  if (!held) return undefined;
  const references = [text, ...Array.from({ length: DEEPEST_POINTER }, (_, stars) => `&${"*".repeat(stars)}${text}`)];
  const read = READERS.flatMap((reader) => references.map((cell) => `${reader}(${cell})`)).find((it) =>
    bench.readsCell(it),
  );
  return read === undefined
    ? undefined
    : { text: read, ty: held, before: hasEntry ? `old(${read})` : undefined, isInCell: true };
}
