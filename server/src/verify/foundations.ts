// What a proof rests on. An ill-formed definition or type can make the logic inconsistent, so a proof that uses one
// counts for nothing.
import type { Obligations } from "../goals/theory/goal";
import type { Def, FnDef } from "../names/defs";
import { qualifiedName } from "../names/path";
import { foreignValues } from "../rules/library/foreign-values";
import { isFoundation, restsOn } from "../rules/recursion/foundations";
import { bodySites, contractSites } from "../rules/sites";
import type { Analyser } from "./analysis";
import { type Finding, isError, isShortfall, lacksOnlyVariants } from "./faults";
import { hasGoals, isDerived, isTrusted, specOf } from "./items";
import { isUnreadFunction, isUnreadImpl } from "../names/unread";

export interface Foundations {
  /** An error for the first ill-formed item. */
  readonly flaw?: Finding;
  /** That item, if it is logic that only lacks a variant. */
  readonly unended?: FnDef;
  /** The user's trusted items that the goals use, directly or through logic, and those that are trusted in part. */
  readonly trusted: readonly Def[];
  /** The user's other functions and constants that it uses, and that have something of their own to prove. */
  readonly premises: readonly Def[];
}

/**
 * Ask once the goals are solved, as the definitions that they reach are translated on demand. `ended` has the logic
 * functions for which a variant has been found and proved, each with its goals.
 */
export function foundationsOf(
  analyser: Analyser,
  root: Def,
  { uses, bodies }: Obligations,
  ended: ReadonlyMap<Def, Obligations> = new Map(),
): Foundations {
  const reached = new Set([...uses, ...bodies, ...restsOn(analyser.types, root)]);
  if (hasGoals(root) && root.owner) reached.add(root.owner);
  const trusted: Def[] = [];
  const premises: Def[] = [];
  if (isTakenToEnd(root) || hasTrustedAssertion(analyser, root)) trusted.push(root);
  for (const def of reached) {
    const assumed = libraryAssumption(def);
    if (assumed !== undefined && !trusted.some((other) => libraryAssumption(other) === assumed)) trusted.push(def);
    if (def === root || def.crate.isLibrary || isExternImpl(analyser, def)) continue;
    if (def.crate.isLazy || isUnreadCode(def)) {
      // rustc has checked it, and it has no logic. What is left to doubt is a contract that is written on it.
      if (def.kind === "fn" && !isUnreadCode(def) && !isDerived(def)) premises.push(def);
      continue;
    }
    const error = ended.has(def) ? undefined : errorOf(analyser, def);
    if (error) {
      const isUnended = def.kind === "fn" && isUnfolded(def) && lacksOnlyVariants(analyser.analyse(def).findings);
      return { flaw: flawOf(root, def, error), ...(isUnended && { unended: def }), trusted: [], premises: [] };
    }
    if (hasGoals(def) && isTrusted(def)) trusted.push(def);
    else if (needsProof(analyser, def)) premises.push(def);
    if (isTakenToEnd(def) || ((isUnfolded(def) || bodies.has(def)) && hasTrustedAssertion(analyser, def))) {
      trusted.push(def);
    }
    for (const lemma of coherenceOf(analyser, def)) reached.add(lemma);
    // The library's contracts reach an impl's logic without the source ever naming the impl.
    if (hasGoals(def) && isUnfolded(def) && def.owner) reached.add(def.owner);
    const own = isUnfolded(def) ? (ended.get(def) ?? analyser.analyse(def).obligations) : undefined;
    for (const used of own?.uses ?? []) reached.add(used);
  }
  // A helper that is seen through prints and drops in the root's place.
  const codes = [root, ...bodies].filter(hasGoals);
  return { trusted: [...trusted, ...new Set(codes.flatMap((def) => foreignValues(analyser.types, def)))], premises };
}

function isUnreadCode(def: Def): boolean {
  if (def.kind === "fn") return specOf(def) === undefined ? def.crate.isLazy : isUnreadFunction(def);
  return def.kind === "impl" && isUnreadImpl(def);
}

/** What justifies the `resolve` of a user's impl. No proof names it. */
function coherenceOf({ types }: Analyser, def: Def): readonly Def[] {
  if (def.kind !== "fn" || def.name !== "resolve" || !types.implemented(def)?.def.crate.isLibrary) return [];
  return def.owner?.members.filter(({ name }) => name === "resolve_coherence") ?? [];
}

/** An `impl` in `extern_spec!` only says whose methods the contracts are for, so no rule of impls applies to it. */
function isExternImpl({ types }: Analyser, def: Def): boolean {
  return def.kind === "impl" && def.derived && types.program.externSpecs.some(({ owner }) => owner === def);
}

function isTakenToEnd(def: Def): boolean {
  return def.kind === "fn" && !isTrusted(def) && specOf(def)?.trustedTermination === true;
}

function hasTrustedAssertion({ types }: Analyser, def: Def): boolean {
  if (!hasGoals(def) || isTrusted(def)) return false;
  return [...contractSites(types, def), ...bodySites(types, def)].some(
    ({ expr }) => expr.kind === "proofAssert" && expr.trusted,
  );
}

function libraryAssumption(def: Def): string | undefined {
  return def.crate.isLibrary && (def.kind === "fn" || def.kind === "adt") ? def.spec.assumes : undefined;
}

/** How the report names one of `Foundations.trusted`. */
export function assumptionName(def: Def): string {
  const assumed = libraryAssumption(def);
  if (assumed !== undefined) return assumed;
  if (def.kind === "adt") return `printing and dropping of ${def.crate.name}::${qualifiedName(def)}`;
  if (def.kind === "fn" && def.externTarget) return `extern_spec! of ${def.name}`;
  if (isTrusted(def)) return qualifiedName(def);
  return `${isTakenToEnd(def) ? "termination of" : "proof_assert! in"} ${qualifiedName(def)}`;
}

/** Logic and constants have been checked here but for their goals. A trait's declaration is proved by each impl. */
function needsProof(analyser: Analyser, def: Def): boolean {
  if (isUnfolded(def)) return analyser.analyse(def).obligations?.goals.length !== 0;
  return def.kind === "fn" && def.ast.hasBody;
}

function isUnfolded(def: Def): boolean {
  return def.kind === "const" || (def.kind === "fn" && specOf(def)?.logic !== undefined);
}

/** Callers rely on the contract of a program function, whatever becomes of its body. */
function errorOf(analyser: Analyser, def: Def): Finding | undefined {
  if (isUnfolded(def)) return analyser.analyse(def).findings.find(isError);
  return (isFoundation(def) ? analyser.wellFormedness(def) : analyser.declaration(def)).find(isError);
}

function flawOf(root: Def, def: Def, error: Finding): Finding {
  const what = def.kind === "impl" ? "an impl" : `\`${qualifiedName(def)}\``;
  const [code, fault] = isShortfall(error) ? ["unsupported", "Portent cannot model"] : ["dependency", "has an error"];
  return {
    severity: "error",
    code,
    message: `\`${root.name}\` is not verified, as it rests on ${what}, which ${fault}`,
    span: root.span,
    related: [{ span: error.span, message: error.message }],
  };
}
