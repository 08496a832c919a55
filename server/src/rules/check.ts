// Applies the static rules to one definition. They are what keeps the logic consistent and ghost code erasable.
import type { Def } from "../names/defs";
import { type Diagnostic, Refusal, attempt } from "../syntax/diagnostic";
import { builtinOf } from "../types/lang";
import { tysKey } from "../types/subst";
import type { Expr } from "../types/tree";
import type { Instance } from "../types/ty";
import type { Types } from "../types/types";
import { checkCircularImpl } from "./recursion/circular-impls";
import { behindInstance } from "./recursion/evidence";
import { usedInstance } from "./recursion/graph";
import { checkFunctionHeader, checkImplHeader } from "./declarations";
import { checkDynamic } from "./dynamic";
import { checkErasedTypes } from "./ghost/erased-types";
import { checkErasure } from "./ghost/erasure";
import { checkGhostBlocks } from "./ghost/ghost";
import { checkKeys } from "./library/keys";
import { checkForeignImpl, checkIteratorImpl, checkSubsetImpl } from "./library/lawful";
import { checkMemoryModel } from "./library/memory-models";
import { mentionsOf } from "./mentions";
import { checkOpacity } from "./opacity";
import { checkPurity } from "./purity";
import { checkAssociatedTypes, checkRecursiveTrait, checkRecursiveType } from "./recursion/recursive-types";
import { type CodeDef, type Site, addedSites, bodySites, contractSites } from "./sites";
import { checkDefaults, checkTermination } from "./recursion/termination";
import { checkThreadLocal } from "./library/thread-locals";
import { checkTokens } from "./library/tokens";
import { checkUnsafety } from "./unsafety";

type CodeRule = (types: Types, def: CodeDef, sites: readonly Site[]) => readonly Diagnostic[];

function checkMentions(types: Types, def: Def, sites: readonly Site[] = []): readonly Diagnostic[] {
  const mentions = mentionsOf(types, def, sites);
  return [...checkDynamic(types, def, mentions), ...checkErasedTypes(types, def, mentions)];
}

const CODE_RULES: readonly CodeRule[] = [
  checkPurity,
  checkOpacity,
  checkUnsafety,
  checkGhostBlocks,
  checkTokens,
  checkThreadLocal,
  checkMemoryModel,
  checkMentions,
  checkKeys,
  checkTermination,
];

/** A rule that cannot be applied has not been met, so the reason is reported in its place. */
function apply(rule: () => readonly Diagnostic[]): readonly Diagnostic[] {
  try {
    return rule();
  } catch (error) {
    if (error instanceof Refusal) return [error.diagnostic];
    throw error;
  }
}

function checkCode(types: Types, def: CodeDef): readonly Diagnostic[] {
  const sites = [...contractSites(types, def), ...bodySites(types, def)];
  const header =
    def.kind === "fn" ? apply(() => [...checkFunctionHeader(types, def), ...checkErasure(types, def)]) : [];
  return [...header, ...CODE_RULES.flatMap((rule) => apply(() => rule(types, def, sites)))];
}

function allows(types: Types, def: CodeDef, sites: readonly Site[]): boolean {
  return CODE_RULES.every((rule) =>
    apply(() => rule(types, def, sites)).every(({ severity, lacksVariant }) => severity !== "error" || lacksVariant),
  );
}

/** Whether `def`, which at most lacks variants, would break no other rule with this formula as an invariant of a loop. */
export function allowsInvariant(types: Types, def: CodeDef, formula: Expr): boolean {
  return allows(types, def, addedSites(formula, "specification"));
}

/**
 * The same for a variant. The graph of what each proof rests on knows only the source, so the variant must add no edge
 * to it: it uses what the function uses anyway, or else the library alone, and it is ordered by the library.
 */
export function allowsVariant(types: Types, def: CodeDef, measure: Expr): boolean {
  const sites = addedSites(measure, "variant");
  const env = types.env(def);
  const written = [...contractSites(types, def), ...bodySites(types, def)].flatMap(({ expr, context }) =>
    context.mode === "logic" ? (usedInstance(expr) ?? []) : [],
  );
  const isKnown = (used: Instance<CodeDef>): boolean => {
    const { instance } = env.resolve(used);
    if (instance.def === def) return false;
    if (written.some((other) => other.def === used.def && tysKey(other.args) === tysKey(used.args))) return true;
    const { impls, dynamic } = behindInstance(types, env, instance);
    return instance.def.crate.isLibrary && dynamic.length === 0 && impls.every(({ impl }) => impl.crate.isLibrary);
  };
  const parts = measure.ty.kind === "tuple" ? measure.ty.elements : [measure.ty];
  return (
    parts.every((ty) => builtinOf(ty) === "int") &&
    sites.flatMap(({ expr }) => usedInstance(expr) ?? []).every(isKnown) &&
    allows(types, def, sites)
  );
}

function checkDeclaration(types: Types, def: Def): readonly Diagnostic[] {
  return apply(() => {
    if (def.kind === "adt") return [...checkRecursiveType(types, def), ...checkMentions(types, def)];
    if (def.kind === "trait") return [...checkRecursiveTrait(types, def), ...checkMentions(types, def)];
    if (def.kind !== "impl") return [];
    return [
      checkImplHeader,
      checkForeignImpl,
      checkIteratorImpl,
      checkSubsetImpl,
      checkAssociatedTypes,
      checkCircularImpl,
      checkMentions,
    ].flatMap((rule) => rule(types, def));
  });
}

/** The rules that `def` breaks. A body or a contract that cannot be typed is passed over: `types/` reports that. */
export function checkRules(types: Types, def: Def): readonly Diagnostic[] {
  if (def.crate.isLibrary || def.kind === "broken" || attempt(() => def.spec) === undefined) return [];
  const found =
    def.kind === "fn" || def.kind === "const"
      ? checkCode(types, def)
      : [...checkDeclaration(types, def), ...(def.kind === "impl" ? apply(() => checkDefaults(types, def)) : [])];
  // One mistake can show in several nodes of the tree, as the two halves of `*ghost` do.
  const isRepeat = (a: Diagnostic, b: Diagnostic): boolean =>
    a.message === b.message && a.span.anchor === b.span.anchor && a.span.start === b.span.start;
  return found.filter((each, i) => !found.slice(0, i).some((earlier) => isRepeat(each, earlier)));
}
