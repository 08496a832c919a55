// The contract that a body has by being what it is: the condition under which it is safe, and what its result then is.
import { nth } from "../../../../../shared/src/util";
import { and, eq, exists, forall, implies, opOf, TRUE } from "../../../logic/build";
import type { Term } from "../../../logic/term";
import { freeVariables } from "../../../logic/traverse";
import type { Mir } from "../../../mir/mir";
import { execute } from "../execute";
import { Ledger, type Cursor } from "../../theory/ledger";
import { invariant } from "../../contracts/pearlite/predicates";
import type { Exit } from "../run";
import type { Summary } from "../../theory/semantics";
import type { Instantiation } from "../../theory/theory";

/** `enter` gives the arguments. Callers must see to it that their type invariants hold, which is assumed here. */
export function summarise(at: Instantiation, mir: Mir, enter: (cursor: Cursor) => readonly Term[]): Summary {
  const ledger = new Ledger(true);
  const cursor = ledger.start();
  const exits = runBody(at, mir, cursor, enter(cursor));
  const close = (quantify: typeof forall, body: Term): Term => {
    const free = freeVariables(body);
    return quantify(
      ledger.variables.filter((each) => free.has(each)),
      body,
    );
  };
  // Entries are in the order of execution and guarded by their paths, so each goal sees the facts before it.
  const safe = (): Term =>
    ledger.entries.reduceRight(
      (rest, entry) =>
        "fact" in entry
          ? implies(implies(entry.fact.path, entry.fact.term), rest)
          : and(implies(entry.goal.path, entry.goal.claim), rest),
      TRUE,
    );
  const facts = ledger.entries.flatMap((entry) => ("fact" in entry ? implies(entry.fact.path, entry.fact.term) : []));
  const returns = (result: Term): Term =>
    opOf(
      "or",
      exits.map((exit) => and(exit.cursor.path.term, eq(result, exit.value))),
    );
  return {
    safe: () => close(forall, safe()),
    gives: (result) => close(exists, opOf("and", [...facts, returns(result)])),
  };
}

/** Executes a body between the type invariants of its arguments and that of its result. */
export function runBody(at: Instantiation, mir: Mir, cursor: Cursor, args: readonly Term[]): Exit[] {
  const { theory } = at;
  mir.params.forEach(({ ty, span }, index) => {
    cursor.assume(invariant(theory, at.ty(ty), nth(args, index), span), { kind: "type-invariant" }, span);
  });
  // Nothing says when it runs, so nothing is known of the cells.
  const exits = execute({ at, mir, shown: false }, Object.assign(cursor.copy(), { heap: undefined }), args);
  for (const { cursor: end, value, span } of exits) {
    const valid = invariant(theory, at.ty(mir.result.ty), value, span);
    end.check({ kind: "type-invariant", message: "this result may break its type invariant", span }, valid);
  }
  return exits;
}
