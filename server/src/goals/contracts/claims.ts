// Where a claim is the precondition of a closure without a contract, the closure's body is executed instead, so that a
// failure lands on the line within it.
import { and, arg, isOp } from "../../logic/build";
import { BOOL } from "../../logic/sorts";
import type { Term } from "../../logic/term";
import { instantiate } from "../../logic/traverse";
import type { Cursor, Demand } from "../theory/ledger";
import { Store } from "../theory/state";
import type { Theory } from "../theory/theory";

function needsClosure(theory: Theory, claim: Term): boolean {
  if (claim.kind === "apply") return theory.inferred.has(claim.symbol);
  if (claim.kind === "forall") return needsClosure(theory, claim.body);
  if (isOp(claim, "implies")) return needsClosure(theory, arg(claim, 1));
  return isOp(claim, "and") && claim.args.some((part) => needsClosure(theory, part));
}

export function proveClaim(theory: Theory, cursor: Cursor, demand: Demand, claim: Term, guard: Term): void {
  const { span } = demand;
  const isCall = demand.kind === "precondition" && !cursor.ledger.folded;
  if (theory.inferred.size === 0 || !isCall || !needsClosure(theory, claim)) {
    cursor.demand(demand, claim, guard);
  } else if (claim.kind === "forall") {
    const constants = claim.binders.map(({ name, sort }) => cursor.fresh(name, sort, span));
    proveClaim(theory, cursor, demand, instantiate(claim.body, claim.binders, constants), guard);
  } else if (isOp(claim, "implies")) {
    proveClaim(theory, cursor, demand, arg(claim, 1), and(guard, arg(claim, 0)));
  } else if (isOp(claim, "and")) {
    claim.args.reduce((known, part) => {
      proveClaim(theory, cursor, demand, part, known);
      return and(known, part);
    }, guard);
  } else if (claim.kind === "apply" && (!cursor.relay || cursor.relay(demand))) {
    // The call is only supposed, so what it learns lies on a path of its own.
    const supposed = cursor.copy().restrict(cursor.variable("called", BOOL), span);
    supposed.assume(guard, { kind: "requires" }, span);
    supposed.site ??= cursor.position && { ...cursor.position, state: cursor.state };
    supposed.state = Store.EMPTY;
    supposed.relay = (inner): Demand | undefined => {
      const placed = {
        ...inner,
        // The callee may never call it, or only on another thread, and its precondition is assumed all the same.
        mayGoOn: true,
        related: [...(inner.related ?? []), { span, message: "when the closure is called here" }],
      };
      return cursor.relay ? cursor.relay(placed) : placed;
    };
    theory.inferred.get(claim.symbol)?.(supposed, claim.args);
  }
}
