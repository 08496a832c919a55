// Which contracts a proof may assume. Some come unasked: the laws of an impl, and lemmas that an invariant mentions.
// Two proofs that assumed each other in this way would prove anything.
import { lazy, memo } from "../../../shared/src/util";
import type { Def } from "../names/defs";
import type { Instance } from "../types/ty";
import type { Types } from "../types/types";
import { type Node, graphOf, reach } from "./graph";
import type { CodeDef } from "./sites";

/**
 * Says whether a proof about `def` may assume the contract of a logic function or a constant. It may when `def` is built
 * on it, which termination.ts keeps free of cycles, or when nothing that it may assume in turn leads back to `def`.
 * The answers hold until a body is edited.
 */
export function assumable(types: Types, def: Def): (instance: Instance<CodeDef>) => boolean {
  // No logic depends on the proof of a program function.
  if ((def.kind !== "const" && !(def.kind === "fn" && def.spec.logic)) || def.crate.isLibrary) return () => true;
  const graph = graphOf(types);
  const below = lazy(() => reach(graph, graph.node("body", def), ({ how }) => how !== "assumed"));
  const verdicts = new Map<Node, boolean>();
  const isSafe = (node: Node): boolean =>
    memo(verdicts, node, () => {
      if (node.def === def) return false;
      return below().has(node) || ![...reach(graph, node, () => true).keys()].some((each) => each.def === def);
    });
  return (instance) => graph.targets(def, instance).every(isSafe);
}
