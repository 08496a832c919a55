// The goals of a body against its contract: for a program function or a constant, a closure, and a logic function.
import { nth } from "../../../shared/src/util";
import { eq, TRUE } from "../logic/build";
import type { Term } from "../logic/term";
import type { Related } from "../syntax/diagnostic";
import { printTy } from "../types/print";
import type { Body, Clause, Closure } from "../types/tree";
import type { Ty } from "../types/ty";
import { elaborate } from "./theory/bodies";
import { assumeAdded, proveAdded } from "./contracts/added";
import { Cells } from "./cells/cells";
import { anyHeap } from "./cells/tracker";
import { proveClause } from "./contracts/clauses";
import { closureScope } from "./contracts/callables/closures";
import {
  conjunction,
  contractScope,
  parameterName,
  shapeOf,
  specificationOf,
  type Callable,
  type Specification,
} from "./contracts/contracts";
import type { Bound } from "./exec/bound";
import { execute } from "./exec/execute";
import { applyLogic } from "./contracts/pearlite/functions";
import type { Input } from "./theory/goal";
import type { Cursor } from "./theory/ledger";
import { bindAll } from "./contracts/pearlite/patterns";
import { evaluate } from "./contracts/pearlite/pearlite";
import { pledgesOf } from "./contracts/pledges";
import { invariant } from "./contracts/pearlite/predicates";
import { addedVariant } from "./contracts/variants";
import { presumedPrecondition } from "./contracts/presumed";
import { assumeTyping } from "./exec/prophecies";
import type { Exit } from "./exec/run";
import { type CellReader, newScope, type Scope } from "./theory/scope";
import { sortOf } from "./theory/sorts";
import type { Theory } from "./theory/theory";
import { leaveEscapesOpen } from "./contracts/uncontracted/uncontracted";
import { current, final } from "./theory/values";
import { panicFreedom } from "./exec/panics";

export interface Verified {
  readonly inputs: readonly Input[];
  readonly exits: readonly Exit[];
}

export function ownInstance({ types, def }: Theory): Callable {
  return { def, args: types.identity(def) };
}

/** Any arguments. Those of a program function meet their type invariants. */
function anyInputs(
  theory: Theory,
  cursor: Cursor,
  params: readonly { name: string; ty: Ty; valid: boolean }[],
): Input[] {
  const { span, spec } = theory.def;
  return params.map(({ name, ty, valid }) => {
    const term = cursor.fresh(name, sortOf(theory, ty, span), span);
    if (!spec.logic) assumeTyping({ at: theory.own, cursor, span }, ty, term);
    if (valid && !spec.logic) cursor.assume(invariant(theory, ty, term, span), { kind: "type-invariant" }, span);
    return { name, ty, term };
  });
}

export function ownInputs(theory: Theory, cursor: Cursor, open = theory.def.spec.openInvParams): Input[] {
  const own = ownInstance(theory);
  const params = shapeOf(theory, own).params.map((ty, index) => ({
    name: parameterName(own, index),
    ty,
    valid: !open.includes(index),
  }));
  return anyInputs(theory, cursor, params);
}

export function assumeClauses(scope: Scope, cursor: Cursor, clauses: readonly Clause[]): void {
  const observed = { ...scope, observer: { cursor } };
  for (const { expr, span, panics } of clauses) {
    // A caller that declares `may_panic` too need not exclude the condition.
    if (!panics) cursor.assume(evaluate(observed, expr), { kind: "requires" }, span);
  }
}

/** `written`: the clauses are the item's own, and not those of a trait that it inherits. */
function provePostconditions(
  scope: Scope,
  cursor: Cursor,
  clauses: readonly Clause[],
  exit: Related[],
  written: boolean,
): void {
  const { def } = scope.at.theory;
  for (const { expr, span: clause } of clauses) {
    proveClause(scope, cursor, expr, (span) =>
      written
        ? { kind: "postcondition", message: "this postcondition may not hold", span, related: exit, clause }
        : {
            kind: "postcondition",
            message: `\`${def.name}\` may not meet the contract of its trait`,
            span: def.span,
            related: [{ span, message: "the trait ensures this" }, ...exit],
          },
    );
  }
}

function proveValid(theory: Theory, ty: Ty, { cursor, value, span }: Exit): void {
  const message = `this result may break the invariant of \`${printTy(ty)}\``;
  cursor.check({ kind: "type-invariant", message, span }, invariant(theory, ty, value, span));
}

function returnsHere({ span }: Exit): Related[] {
  return [{ span, message: "when it returns here" }];
}

export function verifyProgram(theory: Theory, cursor: Cursor, body: Body, bound?: Bound): Verified {
  const { def, types } = theory;
  leaveEscapesOpen(theory, cursor, body);
  const mir = elaborate(types, body);
  const specification = specificationOf(theory, ownInstance(theory), def.span);
  const { requires, ensures } = specification.contract;
  const inputs = ownInputs(theory, cursor);
  const args = inputs.map(({ term }) => term);
  const resultType = shapeOf(theory, ownInstance(theory)).result;
  assumeClauses(contractScope(specification, args), cursor, requires);
  const mustNotPanic = panicFreedom(contractScope(specification, args), requires);
  assumeAdded({ specification, cursor, args, span: def.span });
  cursor.assume(presumedPrecondition({ specification, args }), { kind: "requires" }, def.span);
  // Calls state their callees' postconditions as predicates only where logic mentions those.
  const anyResult = theory.unknown("result", "result", [], sortOf(theory, resultType, def.span));
  conjunction(contractScope(specification, args, anyResult), ensures);
  const pledges = pledgesOf(specification, args, def.span);
  const old = assumeOfCells(specification, cursor, args);
  const exits = execute(
    { at: theory.own, mir, shown: !bound, variant: ownVariant(theory, args), mustNotPanic, bound, pledges },
    cursor,
    args,
  );
  for (const exit of exits) {
    if (!def.spec.openInvResult) proveValid(theory, resultType, exit);
    const scope = contractScope(specification, args, exit.value);
    provePostconditions(scope, exit.cursor, ensures, returnsHere(exit), specification.def === def);
    proveAdded({ specification, cursor: exit.cursor, args, result: exit.value, span: def.span });
    if (!old) continue;
    const cells = new Cells({ at: theory.own, cursor: exit.cursor, span: exit.span }, () => []).reader();
    const about = specification.cells?.ensures ?? [];
    provePostconditions({ ...scope, cells, oldCells: old }, exit.cursor, about, returnsHere(exit), true);
  }
  return { inputs, exits };
}

/** Starts the memory of a function whose contract speaks of cells, and gives a reader of it. */
function assumeOfCells(specification: Specification, cursor: Cursor, args: readonly Term[]): CellReader | undefined {
  const { at, def, cells: clauses } = specification;
  if (!clauses) return undefined;
  cursor.heap = anyHeap(cursor);
  const cells = new Cells({ at, cursor, span: def.span }, () => []).reader();
  assumeClauses(contractScope(specification, args, undefined, { cells }), cursor, clauses.requires);
  return cells;
}

function ownVariant(theory: Theory, args: readonly Term[]): Term | undefined {
  const contract = theory.types.contract(theory.def);
  return contract.variant && evaluate(contractScope({ at: theory.own, contract }, args), contract.variant.expr);
}

/** A closure without a contract is checked where it is called; it is run here only for its steps and its refusals. */
export function verifyClosure(theory: Theory, cursor: Cursor, closure: Closure): void {
  const at = theory.own;
  const mir = elaborate(theory.types, closure);
  const { contract } = closure;
  if (!contract) cursor.relay = () => undefined;
  const params = mir.params.map(({ ty }, index) => {
    const pattern = index > 0 ? closure.params[index - 1] : undefined;
    return {
      name: pattern?.kind === "bind" ? pattern.binding.name : index > 0 ? `argument${index}` : "closure",
      ty: at.ty(ty),
      valid: true,
    };
  });
  const values = anyInputs(theory, cursor, params).map(({ term }) => term);
  const environment = nth(values, 0);
  const mutated = closure.kind === "FnMut";
  const call = { before: mutated ? current(environment) : environment, args: values.slice(1) };
  if (contract) assumeClauses(closureScope(at, closure, contract, call), cursor, contract.requires);
  const exits = execute({ at, mir, shown: true }, cursor, values);
  if (!contract) return;
  for (const exit of exits) {
    proveValid(theory, at.ty(closure.result), exit);
    const after = mutated ? final(environment) : undefined;
    const scope = closureScope(at, closure, contract, { ...call, after, result: exit.value });
    provePostconditions(scope, exit.cursor, contract.ensures, returnsHere(exit), true);
  }
}

export function verifyLogic(theory: Theory, cursor: Cursor, body: Body | undefined): Verified {
  const { def } = theory;
  const specification = specificationOf(theory, ownInstance(theory), def.span);
  const { requires, ensures } = specification.contract;
  const inputs = ownInputs(theory, cursor);
  const args = inputs.map(({ term }) => term);
  assumeClauses(contractScope(specification, args), cursor, requires);
  const variant = ownVariant(theory, args);
  const checksCalls = requires.length + ensures.length > 0 || (variant ?? addedVariant(theory)) !== undefined;
  const observer = { cursor, body: { args, variant, checksCalls } };
  const value = body
    ? evaluate(bindAll(newScope(theory.own, { observer }), body.params, args), body.value)
    : cursor.fresh("result", sortOf(theory, shapeOf(theory, ownInstance(theory)).result, def.span), def.span);
  // The contract may name the function itself at these arguments, where it is by definition this value.
  cursor.assume(ownEquation(theory, args, value), { kind: "typing" }, def.span);
  provePostconditions(contractScope(specification, args, value), cursor, ensures, [], specification.def === def);
  return { inputs, exits: [{ cursor, value, span: body?.value.span ?? def.span }] };
}

function ownEquation(theory: Theory, args: readonly Term[], value: Term): Term {
  const { def, types } = theory;
  if (def.kind !== "fn" || def.spec.ensures.length === 0 || def.owner?.kind === "trait") return TRUE;
  return eq(applyLogic(theory, { def, args: types.identity(def) }, args, def.span), value);
}
