// A member of an impl must keep the promise of its trait: require no more, and ensure no less.
import { nth } from "../../../shared/src/util";
import type { Span } from "../syntax/span";
import { proveClause } from "./contracts/clauses";
import {
  conjunction,
  contractScope,
  shapeOf,
  specificationOf,
  writtenContract,
  type Callable,
} from "./contracts/contracts";
import { applyLogic } from "./contracts/pearlite/functions";
import type { Cursor, Demand } from "./theory/ledger";
import { evaluate } from "./contracts/pearlite/pearlite";
import { invariant } from "./contracts/pearlite/predicates";
import { assumeTyping } from "./exec/prophecies";
import { sortOf } from "./theory/sorts";
import type { Theory } from "./theory/theory";
import { assumeClauses, ownInputs, ownInstance } from "./verify";

export function proveRefinement(theory: Theory, cursor: Cursor, member: Callable): void {
  const { def } = theory;
  const { span, spec } = def;
  const own = specificationOf(theory, ownInstance(theory), span);
  const promised = writtenContract(theory, member, span);
  const inputs = ownInputs(theory, cursor, member.def.spec.openInvParams);
  const args = inputs.map(({ term }) => term);
  const demand = (message: string, part?: Span, note = ""): Demand => ({
    kind: "refinement",
    message: `\`${def.name}\` ${message}`,
    span,
    related: part ? [{ span: part, message: note }] : [],
  });

  assumeClauses(contractScope(promised, args), cursor, promised.contract.requires);
  for (const index of member.def.spec.openInvParams.filter((open) => !spec.openInvParams.includes(open))) {
    const { ty, term } = nth(inputs, index);
    cursor.check(demand("relies on a type invariant that its trait leaves open"), invariant(theory, ty, term, span));
  }
  const excusing = promised.contract.requires.filter(({ panics }) => panics);
  const mustNotPanic = conjunction(contractScope(promised, args), excusing);
  for (const { expr, panics } of own.contract.requires) {
    const describe = (part: Span): Demand =>
      panics
        ? demand("may panic where its trait does not allow it", part, "this may hold")
        : demand("may require more than its trait does", part, "this may not follow");
    const scope = contractScope(own, args);
    proveClause(panics ? { ...scope, guard: mustNotPanic } : scope, cursor, expr, describe);
  }

  const ty = shapeOf(theory, ownInstance(theory)).result;
  const result =
    def.kind === "fn" && spec.logic
      ? applyLogic(theory, { def, args: theory.types.identity(def) }, args, span)
      : cursor.fresh("result", sortOf(theory, ty, span), span);
  const valid = (): ReturnType<typeof invariant> => invariant(theory, ty, result, span);
  if (!spec.logic) assumeTyping({ at: theory.own, cursor, span }, ty, result);
  if (!spec.logic && !spec.openInvResult) cursor.assume(valid(), { kind: "type-invariant" }, span);
  const scope = contractScope(own, args, result);
  for (const clause of own.contract.ensures) {
    cursor.assume(evaluate(scope, clause.expr), { kind: "ensures", callee: def, clause: clause.span }, span);
  }
  if (spec.openInvResult && !member.def.spec.openInvResult) {
    cursor.check(demand("may break the type invariant of its result, which its trait ensures"), valid());
  }
  for (const { expr } of promised.contract.ensures) {
    const describe = (part: Span): Demand =>
      demand("may ensure less than its trait does", part, "the trait ensures this");
    proveClause(contractScope(promised, args, result), cursor, expr, describe);
  }
}
