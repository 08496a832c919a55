// A call in a run. The user's functions and closures are run; the library's have no bodies, so their results are deduced
// from their contracts.
import { nth } from "../../../../shared/src/util";
import { elaborate } from "../../goals/theory/bodies";
import { type Effects, effectsOfCallbacks } from "../../goals/cells/effects";
import { isMarked } from "../../goals/cells/kinds";
import { readsCells } from "../../goals/contracts/cell-clauses";
import { conjunction, contractScope, shapeOf, specificationOf } from "../../goals/contracts/contracts";
import { itemCondition } from "../../goals/contracts/callables/items";
import { gapOf } from "../../goals/contracts/uncontracted/uncontracted";
import { invariant } from "../../goals/contracts/pearlite/predicates";
import { sortOf } from "../../goals/theory/sorts";
import type { Theory } from "../../goals/theory/theory";
import type { Term } from "../../logic/term";
import { boxedTy } from "../../mir/place";
import { sortsInside } from "../../solver/encode/equality";
import type { Span } from "../../syntax/span";
import { langMethod, langVariant } from "../../types/lang";
import type { Instance, Ty } from "../../types/ty";
import { isStub, type Question } from "./answers";
import { as, hole, record, Stuck, type Datum } from "./data";
import { type Closed, Evaluation } from "./evaluate";
import type { Typed } from "./formulas";
import { stepIterator } from "./iterators";
import { known, Undetermined } from "./memory";
import { datumOf, valueOf } from "./values";
import type { Machine } from "./machine";

const DEEPEST_STACK = 100;

/** Whether it is, or points to, a lock, an atomic or an `Arc`. */
function isShared(theory: Theory, ty: Ty): boolean {
  return isMarked(theory, ty.kind === "ref" ? ty.to : ty, "Concurrent");
}

function pointee(ty: Ty): Ty | undefined {
  return ty.kind === "ref" ? ty.to : boxedTy(ty);
}

/** `survey` finds what the call may do to cells. */
export function call(
  machine: Machine,
  callee: Instance,
  args: readonly Datum[],
  span: Span,
  survey = (effects: Effects): void => effects.call(callee),
): Datum {
  const { theory, logic, formulas, store, cells } = machine;
  if (callee.def.crate.isLibrary && /^call(_mut|_once)?$/.test(callee.def.name)) {
    const receiver = nth(shapeOf(theory, callee).params, 0);
    return callValue(machine, receiver, nth(args, 0), known(as("data", args[1])).fields, span);
  }
  // Its precondition is that the count stays within `usize`, which no run is long enough to break.
  if (callee.def.crate.isLibrary && callee.def.name === "enumerate") return record([nth(args, 0), 0n]);
  const stepped = callee.def.name === "next" ? stepNatively(machine, callee, args, span) : undefined;
  if (stepped) return stepped;
  const resolved = theory.env.resolve(callee);
  const { instance } = resolved;
  const { def } = instance;
  if (gapOf(theory, resolved, span)) throw new Stuck(`it is not known what \`${def.name}\` does`);
  const at = formulas.inside(theory, instance, span);
  const { params, result } = shapeOf(theory, instance);
  const given = params.map((ty, i): Typed => [ty, nth(args, i)]);
  const specification = specificationOf(theory, instance, span);
  const isConcurrent =
    specification.cells && def.crate.isLibrary && [...params, result].some((ty) => isShared(theory, ty));
  if (isConcurrent && readsCells(specification)) throw new Stuck("a run does not follow what threads may share");
  const hasSteps = specification.cells !== undefined && specification.def.crate.isLibrary && !isConcurrent;
  // Its closures may run before it reads the cell.
  if (hasSteps) cells.forget(effectsOfCallbacks(theory, instance));
  const before = store.now();
  const requires = (terms: readonly Term[]): Term =>
    conjunction(contractScope(specification, terms), specification.contract.requires);
  // The types of a shape are already those of the verified item, so no instantiation may be applied to them again.
  const allowed = formulas.closed(theory.own, at, given, requires);
  const ofCells = specification.cells?.requires.map(({ expr }) => cells.formula(specification, expr, given, before));
  const truths = [allowed, ...(ofCells ?? [])].map(({ term, bindings }) => logic.truth(term, bindings));
  const isAllowed = truths.includes(false) ? false : truths.includes(undefined) ? undefined : true;
  if (isAllowed === false) machine.fault("precondition", span);
  // Going on would be a guess that it does not panic.
  if (isAllowed === undefined && (def.spec.failsAs ?? specification.def.spec.failsAs)) throw new Undetermined();
  if (isAllowed === undefined) machine.undecided.push(span);

  const replaceable = def.owner?.kind === "trait" && resolved.evidence?.kind !== "impl";
  const body = def.crate.isLibrary || def.spec.trusted || replaceable ? undefined : theory.types.body(def);
  if (body) return nested(machine, span, () => machine.run(elaborate(theory.types, body), at, args));
  const outcome = hole();
  const ensures = (terms: readonly Term[]): Term =>
    itemCondition(theory, { kind: "fnItem", ...callee }, terms.slice(0, -1), nth(terms, -1), span);
  const ensured = formulas.closed(theory.own, at.substitution, [...given, [result, outcome]], ensures);
  logic.assume(ensured);
  const sort = sortOf(theory, result, span);
  if (hasSteps) {
    cells.ensure(specification, [...given, [result, outcome]], before, () => logic.choose(outcome, sort));
    cells.forget(effectsOfCallbacks(theory, instance));
  } else {
    logic.choose(outcome, sort);
    if (store.isInUse && (specification.cells || !isStub(def))) cells.skip(def, params, result, survey);
  }
  if (def.spec.trusted && !def.crate.isLibrary && isAllowed && !specification.cells) {
    const valid = formulas.closed(at, def, [[theory.types.signature(def).result, outcome]], ([it]) =>
      invariant(theory, result, known(it), span),
    );
    consult(machine, { def, span, sort }, outcome, [ensured, valid]);
  }
  machine.deduced.push({ def, result: outcome, sort, doubtful: isAllowed === undefined });
  return outcome;
}

/** Lets the oracle settle what the contract leaves open, with a value of which all that is `promised` is seen to be true. */
function consult(machine: Machine, question: Question, outcome: Datum, promised: readonly Closed[]): void {
  const { logic } = machine;
  const { sort } = question;
  // What a returned borrow points into is nothing that could be chosen.
  if ([sort, ...sortsInside(sort)].some((part) => part.kind === "data" && part.role === "borrow")) return;
  const isOpen = valueOf(outcome, sort) === undefined;
  // Not by `logic`, which has assumed the contract, and would take an opaque predicate in it to hold of anything.
  const isKept = (): boolean =>
    promised.every(({ term, bindings }) => new Evaluation(logic.steps).truth(term, bindings) === true);
  for (const value of machine.oracle?.(question) ?? []) {
    if (!isOpen) return;
    const datum = datumOf(value);
    if (logic.supposing(outcome, datum, isKept) !== true) continue;
    logic.trail.unify(outcome, datum);
    logic.propagateAll();
    machine.answers.push({ ...question, value });
    return;
  }
}

function stepNatively(
  machine: Machine,
  { def, args: [ty] }: Instance,
  [borrow]: readonly Datum[],
  span: Span,
): Datum | undefined {
  const { program } = machine.theory.types;
  const fields = as("data", borrow)?.fields;
  if (!ty || !fields || def !== langMethod(program, "Iterator", "next")) return undefined;
  const [some, none] = [langVariant(program, "Option", "Some").index, langVariant(program, "Option", "None").index];
  const stepped = stepIterator(ty, nth(fields, 0), (inner, iterator) => {
    const [lent, rest] = machine.borrow(iterator, inner);
    return [known(as("data", call(machine, { def, args: [inner] }, [lent], span))).fields[0], rest];
  });
  if (!stepped) return undefined;
  const [item, rest] = stepped;
  machine.logic.trail.unify(nth(fields, 1), rest);
  machine.logic.propagateAll();
  return item === undefined ? record([], none) : record([item], some);
}

/** Calls a value of the type `ty`, and gives it up. */
function callValue(machine: Machine, ty: Ty, callee: Datum, args: readonly Datum[], span: Span): Datum {
  const { theory } = machine;
  let [target, value] = [ty, callee];
  // What to do with the callee as it is after the call.
  let restore = (after: Datum): Datum => after;
  for (let inner = pointee(target); inner; inner = pointee(target)) {
    if (target.kind === "ref" && target.mutable) {
      const [fields, outer] = [known(as("data", value)).fields, restore];
      restore = (after) => outer(record(fields.with(0, after)));
      value = nth(fields, 0);
    }
    target = inner;
  }
  if (target.kind === "fnItem") {
    const { def, args: tys } = target;
    machine.resolve(theory.own, ty, [ty, callee]);
    return def.kind === "variant" ? record(args, def.index) : call(machine, { def, args: tys }, args, span);
  }
  if (target.kind !== "closure") throw new Stuck("it calls a closure that its caller provides");
  const { closure } = target;
  const [mir, at] = [
    elaborate(theory.types, closure),
    machine.formulas.inside(theory, { def: closure.owner, args: target.args }, span),
  ];
  const [environment, after] = closure.kind === "FnMut" ? machine.borrow(value, target) : [value, value];
  const result = nested(machine, span, () => machine.run(mir, at, [environment, ...args]));
  if (closure.kind !== "FnOnce") machine.resolve(theory.own, ty, [ty, restore(after)]);
  if (closure.kind !== "FnOnce") machine.cells.drop(ty, undefined);
  return result;
}

function nested(machine: Machine, span: Span, run: () => Datum): Datum {
  if (machine.calls.push(span) > DEEPEST_STACK) throw new Stuck("it recurses too deeply");
  const result = run();
  machine.calls.pop();
  return result;
}
