// Predicates that deny themselves. Generic code may say anything of `inv` at its parameter, and a recursive type can then
// put itself there. A cycle with no negation on it, as in the invariant of a list, has a solution; any other is refused.
import { memo } from "../../../../shared/src/util";
import type { Def, FnDef } from "../../names/defs";
import type { Diagnostic } from "../../syntax/diagnostic";
import { printTy } from "../../types/print";
import type { Instance, Ty } from "../../types/ty";
import type { Env, Types } from "../../types/types";
import { type Notion, notionKey, stepsFrom } from "./notions";
import { error } from "../report";
import { contractSites } from "../sites";

/** Past this many, the instances of one definition are taken to grow without end, and all count as its first. */
const MAX_INSTANCES = 64;

function defOf(notion: Notion): Def | undefined {
  return "ty" in notion ? (notion.ty.kind === "adt" ? notion.ty.def : undefined) : notion.instance.def;
}

function describe(notion: Notion): string {
  if ("ty" in notion) return `\`${notion.kind}\` of \`${printTy(notion.ty)}\``;
  return `${notion.kind === "logic" ? "" : `the ${notion.kind} of `}\`${notion.instance.def.name}\``;
}

/** A notion whose definition holds a negation, on a way from `root` back to itself. */
function findDenial(types: Types, env: Env, root: Notion): Notion | undefined {
  const steps = new Map<string, ReturnType<typeof stepsFrom>>();
  const instances = new Map<Def, Map<string, Notion>>();
  const folded = (notion: Notion): Notion => {
    const def = defOf(notion);
    if (def === undefined || def.crate.isLibrary) return notion;
    const known = memo(instances, def, () => new Map<string, Notion>());
    const key = notionKey(notion);
    const first =
      known.size < MAX_INSTANCES || known.has(key)
        ? undefined
        : [...known.values()].find(({ kind }) => kind === notion.kind);
    return first ?? memo(known, key, () => notion);
  };
  const seen = new Set<string>();
  const queue: { notion: Notion; denial?: Notion }[] = [{ notion: folded(root) }];
  for (const { notion, denial } of queue) {
    for (const { to, sign } of memo(steps, notionKey(notion), () => stepsFrom(types, env, notion))) {
      const next = { notion: folded(to), denial: denial ?? (sign === 1 ? undefined : notion) };
      const key = notionKey(next.notion);
      if (next.denial && key === notionKey(root)) return next.denial;
      if (seen.size < seen.add(`${key} ${next.denial !== undefined}`).size) queue.push(next);
    }
  }
  return undefined;
}

function check(types: Types, at: Def, roots: readonly Notion[]): readonly Diagnostic[] {
  for (const root of roots) {
    const denial = findDenial(types, types.env(at), root);
    if (denial === undefined) continue;
    const culprit = defOf(denial);
    const related = culprit && [{ span: culprit.span, message: `${describe(denial)} may negate it` }];
    // The cycle may still be harmless, as when it only leads to smaller values.
    return [error(at.span, "unsupported", `${describe(root)} may be defined by its own negation`, related)];
  }
  return [];
}

/** For a struct or enum, and for what an impl puts for an associated type. */
export function checkTypeLiars(types: Types, at: Def, ty: Ty): readonly Diagnostic[] {
  return check(types, at, [
    { kind: "inv", ty },
    { kind: "resolve", ty },
  ]);
}

/** A cycle through the contracts of programs alone has one that names a function. */
export function checkInstanceLiars(types: Types, at: Def, instance: Instance): readonly Diagnostic[] {
  const { logic } = instance.def.spec;
  if (logic) return logic.prophetic ? check(types, at, [{ kind: "logic", instance }]) : [];
  if (!contractSites(types, instance.def).some(({ expr }) => expr.kind === "fnItem")) return [];
  return check(types, at, [
    { kind: "precondition", instance },
    { kind: "postcondition", instance },
  ]);
}

export function checkFunctionLiars(types: Types, def: FnDef): readonly Diagnostic[] {
  return checkInstanceLiars(types, def, { def, args: types.identity(def) });
}
