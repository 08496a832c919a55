// The contract of a closure, for the kind of call that its body was written for: as written, or else as its body shows.
import { and, eq, TRUE } from "../../../logic/build";
import { INT } from "../../../logic/sorts";
import type { Term } from "../../../logic/term";
import type { Contract } from "../../../types/tree";
import { elaborate } from "../../theory/bodies";
import { capturedVariables } from "../../theory/captures";
import { conjunction, contractScope } from "../contracts";
import type { Cursor } from "../../theory/ledger";
import type { Scope } from "../../theory/scope";
import type { ClosureTy } from "../../theory/sorts";
import type { Summary } from "../../theory/semantics";
import type { Instantiation, Theory } from "../../theory/theory";
import { borrow, component, components, final, identity } from "../../theory/values";

export interface ClosureCall {
  readonly before: Term;
  readonly args: readonly Term[];
  /** The environment that an `FnMut` closure leaves. */
  readonly after?: Term;
  readonly result?: Term;
}

/** The scope of a written contract. With a result, captured variables have their values after the call. */
export function closureScope(
  at: Instantiation,
  closure: ClosureTy["closure"],
  contract: Contract,
  call: ClosureCall,
): Scope {
  const old = capturedVariables(at, closure, call.before);
  const outer = call.result
    ? capturedVariables(at, closure, call.after ?? call.before, closure.kind === "FnOnce")
    : old;
  return contractScope({ at, contract }, call.args, call.result, { outer, old });
}

function bodyArguments({ closure }: ClosureTy, { before, args, after }: ClosureCall, cursor: Cursor): Term[] {
  if (closure.kind !== "FnMut") return [before, ...args];
  return [borrow(before, after ?? cursor.variable("after", before.sort), cursor.variable("identity", INT)), ...args];
}

function inferred(at: Instantiation, ty: ClosureTy, call: ClosureCall): Summary {
  return at.theory.semantics.summarise(at, elaborate(at.theory.types, ty.closure), (cursor) =>
    bodyArguments(ty, call, cursor),
  );
}

/** The same as the precondition of a closure without a contract, as one goal for each thing in it that may fail. */
export function proveInferredPrecondition(
  theory: Theory,
  ty: ClosureTy,
  cursor: Cursor,
  before: Term,
  args: Term,
): void {
  const values = bodyArguments(ty, { before, args: components(args) }, cursor);
  theory.semantics.runBody(
    theory.inside(ty.closure.owner, ty.args),
    elaborate(theory.types, ty.closure),
    cursor,
    values,
  );
}

export function closurePrecondition(theory: Theory, ty: ClosureTy, before: Term, args: Term): Term {
  const { closure } = ty;
  const at = theory.inside(closure.owner, ty.args);
  const call = { before, args: components(args) };
  if (!closure.contract) return inferred(at, ty, call).safe();
  return conjunction(closureScope(at, closure, closure.contract, call), closure.contract.requires);
}

export function closurePostcondition(theory: Theory, ty: ClosureTy, call: ClosureCall & { result: Term }): Term {
  const { closure } = ty;
  const at = theory.inside(closure.owner, ty.args);
  const promised = closure.contract
    ? conjunction(closureScope(at, closure, closure.contract, call), closure.contract.ensures)
    : inferred(at, ty, call).gives(call.result);
  return and(promised, call.after ? closureHistory(ty, call.before, call.after) : TRUE);
}

/** What no number of calls can change: the body can write through a captured reference, but cannot replace it. */
export function closureHistory({ closure }: ClosureTy, before: Term, after: Term): Term {
  if (closure.kind === "Fn") return eq(before, after);
  return and(
    ...closure.captures.map(({ mode }, index) => {
      const [old, now] = [component(before, index), component(after, index)];
      if (mode === "mutable") return and(eq(final(now), final(old)), eq(identity(now), identity(old)));
      return mode === "value" ? TRUE : eq(now, old);
    }),
  );
}
