// The entry of this stage: all the goals of one function or constant.
import type { ConstDef, FnDef } from "../names/defs";
import { unsupported } from "../syntax/diagnostic";
import type { Body, Closure } from "../types/tree";
import type { Predicate } from "../types/ty";
import type { Types } from "../types/types";
import { walk } from "../types/body/walk";
import { refuseHiddenCells } from "./cells/constants";
import { contractSource, hasClauses, missingBounds, shapeOf, traitMember, withExternSpec } from "./contracts/contracts";
import { isDead } from "./contracts/pearlite/functions";
import { elaborate } from "./theory/bodies";
import type { Obligations } from "./theory/goal";
import { isTransparent } from "./exec/calls/helpers";
import { Ledger } from "./theory/ledger";
import { addIndirectLemmas } from "./contracts/pearlite/lemmas";
import { isTrivial } from "./contracts/pearlite/predicates";
import { proveRefinement } from "./refinement";
import { SEMANTICS } from "./semantics";
import { Dependencies, Theory, type GoalOptions } from "./theory/theory";
import { ownInstance, verifyClosure, verifyLogic, verifyProgram, type Verified } from "./verify";

export type { GoalOptions } from "./theory/theory";

/** Throws a `Refusal` when the body breaks the rules of borrowing, or cannot be modelled. */
export function generateGoals(types: Types, def: FnDef | ConstDef, options: GoalOptions = {}): Obligations {
  if (def.kind === "fn" && def.ast.modifiers.includes("async") && !def.spec.trusted) {
    unsupported(def.span, "`async` functions are not modelled");
  }
  const body = def.spec.trusted ? undefined : (options.additions?.body ?? types.body(def));
  // A closure may do less with what it captures than the body of a loop may.
  if (body?.asCompiled) for (const each of [body.asCompiled, ...closuresOf(body.asCompiled)]) elaborate(types, each);
  const dependencies = new Dependencies();
  const theoryWith = (extra?: readonly Predicate[]): Theory =>
    new Theory(SEMANTICS, types, def, types.env(def, extra), dependencies, options, body?.hiddenTypes);
  const theory = theoryWith();
  refuseHiddenCells(theory);
  const ledger = new Ledger();
  const checkedAtCalls = def.kind === "fn" && isTransparent(theory, def);
  const verified = body && verifyBody(theory, ledger, body, checkedAtCalls);

  const own = ownInstance(theory);
  const implemented = traitMember(theory, own);
  const member = implemented && withExternSpec(theory, implemented);
  if (member) {
    dependencies.uses.add(member.def);
    // A contract of the library may apply only under further bounds. It must then hold wherever those do.
    const missing = missingBounds(theory, member);
    const applies = missing.every((bound) => bound.kind !== "trait" || theory.env.mayHold(bound));
    const bounded = missing.length > 0 && applies ? theoryWith([...missing, ...ownEquations(types, def)]) : theory;
    if (contractSource(theory, own) === own) proveRefinement(bounded, ledger.start(), member);
    else if (bounded !== theory && body && member.def.spec.ensures.length > 0) {
      const cursor = ledger.start();
      const steps = ledger.steps.length;
      cursor.relay = (demand) => (demand.kind === "postcondition" ? demand : undefined);
      (def.spec.logic ? verifyLogic : verifyProgram)(bounded, cursor, body);
      ledger.steps.length = steps;
    }
  }
  addIndirectLemmas(theory);
  return {
    goals: ledger.entries.flatMap((entry) => ("goal" in entry ? entry.goal : [])),
    facts: ledger.entries.flatMap((entry) => ("fact" in entry ? entry.fact : [])),
    lemmas: [...dependencies.lemmas],
    inputs: verified?.inputs ?? [],
    trustedCalls: ledger.trustedCalls,
    steps: ledger.steps,
    returns: verified?.exits.map(({ cursor, span, value }) => ({ span, path: cursor.path.term, value })) ?? [],
    uses: dependencies.uses,
    bodies: dependencies.bodies,
    takenNotToPanic: dependencies.takenNotToPanic,
    unseen: dependencies.unseen,
    checkedAtCalls,
    bitwise: def.spec.bitwise,
  };
}

/** A bound that implies the trait of the impl at hand hides that impl, and with it what its associated types are. */
function ownEquations(types: Types, { owner }: FnDef | ConstDef): readonly Predicate[] {
  return (owner?.members ?? []).flatMap((member): Predicate[] => {
    const declared = member.kind === "alias" ? types.implemented(member) : undefined;
    if (member.kind !== "alias" || !declared) return [];
    return [{ kind: "equals", projection: { kind: "projection", ...declared }, ty: types.aliasType(member) }];
  });
}

function verifyBody(theory: Theory, ledger: Ledger, body: Body, checkedAtCalls: boolean): Verified {
  const cursor = ledger.start();
  if (theory.def.spec.logic) return verifyLogic(theory, cursor, isDead(body.value) ? undefined : body);
  if (checkedAtCalls) cursor.relay = () => undefined;
  else if (isLeftToRustc(theory)) cursor.relay = (demand) => (demand.clause ? demand : undefined);
  const verified = verifyProgram(theory, cursor, body);
  for (const closure of closuresOf(body)) verifyClosure(theory, ledger.start(), closure);
  return verified;
}

/** rustc evaluates each instance of a generic constant, and nothing is assumed of one that promises nothing. */
function isLeftToRustc(theory: Theory): boolean {
  const { def, types } = theory;
  if (def.kind !== "const" || hasClauses(def)) return false;
  const generic = types.generics(def).some((param) => param.kind !== "lifetime");
  return generic && isTrivial(theory, "inv", shapeOf(theory, ownInstance(theory)).result, def.span);
}

/** The closures of a body, those within closures too. */
function closuresOf(body: Body): Closure[] {
  const closures = new Set<Closure>();
  const search = (root: Body["value"]): void => {
    walk(root, (expr) => {
      if (expr.kind === "closure") closures.add(expr.closure);
    });
  };
  search(body.value);
  for (const closure of closures) search(closure.body);
  return [...closures];
}
