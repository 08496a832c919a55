// Which contracts a proof may assume. Some come unasked: the laws of an impl, and lemmas that an invariant mentions.
// Two proofs that assumed each other in this way would prove anything.
import { lazy, memo } from "../../../../shared/src/util";
import type { Def } from "../../names/defs";
import type { Instance } from "../../types/ty";
import type { Types } from "../../types/types";
import { type Node, graphOf, isEvaluated, reach, usedInstance } from "./graph";
import { type CodeDef, bodySites } from "../sites";

/**
 * Says whether a proof about `def` may assume the contract of a logic function or a constant. It may when `def` is built
 * on it, which termination.ts keeps free of cycles, or when nothing that it may assume in turn leads back to `def`.
 * The answers hold until a body is edited.
 */
export function assumable(types: Types, def: Def): (instance: Instance<CodeDef>) => boolean {
  if ((def.kind !== "const" && def.kind !== "fn") || def.crate.isLibrary) return () => true;
  // No logic depends on the proof of any other program.
  if (!def.spec.logic && !isEvaluated(def)) return () => true;
  // A law of a trait is proved by each impl, which may use the trait's defaults for that. The graph shows such a cycle
  // only where the default names the law.
  const isUnnamedLaw = ({ def: law }: Instance<CodeDef>): boolean =>
    law.owner?.kind === "trait" &&
    law.owner === def.owner &&
    law.spec.logic?.law === true &&
    !bodySites(types, def).some(({ expr }) => usedInstance(expr)?.def === law);
  const graph = graphOf(types);
  const below = lazy(() => reach(graph, graph.node("body", def), ({ how }) => how !== "assumed"));
  const verdicts = new Map<Node, boolean>();
  const isSafe = (node: Node): boolean =>
    memo(verdicts, node, () => {
      if (node.def === def) return false;
      return below().has(node) || ![...reach(graph, node, () => true).keys()].some((each) => each.def === def);
    });
  return (instance) => !isUnnamedLaw(instance) && graph.targets(def, instance).every(isSafe);
}
