// Interprets elaborated MIR. The user's functions and closures are run; the library's have no bodies, so their results
// are deduced from their contracts.
import { nth, unreachable } from "../../../../shared/src/util";
import { elaborate } from "../../goals/theory/bodies";
import { type Effects, effectsOfCallbacks } from "../../goals/cells/effects";
import { isMarked } from "../../goals/cells/kinds";
import { readsCells } from "../../goals/contracts/cell-clauses";
import { conjunction, contractScope, shapeOf, specificationOf } from "../../goals/contracts/contracts";
import type { GoalKind } from "../../goals/theory/goal";
import { itemCondition } from "../../goals/contracts/callables/items";
import { gapOf } from "../../goals/contracts/uncontracted/uncontracted";
import { binaryOperation, cast, unaryOperation, type Check } from "../../goals/theory/operators";
import { invariant, resolution } from "../../goals/contracts/pearlite/predicates";
import { arrayLength, sortOf } from "../../goals/theory/sorts";
import type { Instantiation, Theory } from "../../goals/theory/theory";
import type { Sort, Term } from "../../logic/term";
import type { BasicBlock, Mir, Operand, Place, Rvalue, Statement } from "../../mir/mir";
import { boxedTy, placePrefix, placeTy } from "../../mir/place";
import { operandTy } from "../../mir/visit";
import type { FnDef } from "../../names/defs";
import { sortsInside } from "../../solver/encode/equality";
import type { Span } from "../../syntax/span";
import { langMethod, langVariant } from "../../types/lang";
import type { Instance, Ty } from "../../types/ty";
import { type Answer, isStub, type Oracle, type Question } from "./answers";
import { Changes } from "./cells/changes";
import { Store } from "./cells/store";
import { as, asInt, asScalar, hole, record, seq, Stuck, type Datum } from "./data";
import type { Deduction } from "./deduce";
import { type Closed, Evaluation, LONGEST } from "./evaluate";
import type { Formulas, Typed } from "./formulas";
import { stepIterator } from "./iterators";
import { Frame, known, Undetermined } from "./memory";
import { datumOf, valueOf } from "./values";

/** The program panics, or calls a function against its precondition. `spans` are the place, then the calls around it. */
export class Fault extends Error {
  constructor(
    readonly kind: GoalKind,
    readonly spans: readonly Span[],
  ) {
    super(kind);
  }
}

/** Sees the run, in order to evaluate a goal along it. */
export interface Watcher {
  statement(frame: Frame, statement: Statement): void;
  executed(frame: Frame, statement: Statement): void;
  loop(frame: Frame, head: BasicBlock, from: BasicBlock): void;
  entered(frame: Frame): void;
  returned(frame: Frame, from: BasicBlock): void;
}

/** A call that was not run, and whose result is known only as far as its contract tells. */
export interface Deduced {
  readonly def: FnDef;
  readonly result: Datum;
  readonly sort: Sort;
  /** The call is among those that are `undecided`. */
  readonly doubtful: boolean;
}

const DEEPEST_STACK = 100;

export class Machine {
  readonly deduced: Deduced[] = [];
  /** The results that the oracle chose. */
  readonly answers: Answer[] = [];
  /** The calls whose preconditions could be neither confirmed nor denied. */
  readonly undecided: Span[] = [];
  /** The bodies that are running, the outermost first. */
  readonly frames: Frame[] = [];
  readonly store: Store;
  readonly cells: Changes;
  private readonly calls: Span[] = [];
  private identities = 0n;

  constructor(
    readonly theory: Theory,
    readonly formulas: Formulas,
    readonly logic: Deduction,
    private readonly watcher: Watcher,
    private readonly oracle?: Oracle,
  ) {
    this.store = new Store(theory, logic.trail);
    this.cells = new Changes(theory, formulas, logic, this.store);
  }

  run(mir: Mir, at: Instantiation, args: readonly Datum[]): Datum {
    const frame = new Frame(this.logic, mir, at, this.store);
    for (const param of mir.params) frame.filled.set(param, []);
    for (const values of [frame.values, frame.entry]) mir.params.forEach((param, i) => values.set(param, nth(args, i)));
    this.frames.push(frame);
    this.watcher.entered(frame);
    for (let block = nth(mir.blocks, 0); ;) {
      for (const statement of block.statements) {
        this.logic.spend();
        this.watcher.statement(frame, statement);
        this.execute(frame, statement);
        this.watcher.executed(frame, statement);
      }
      const { terminator } = block;
      if (terminator.kind === "return") {
        this.cells.leave(frame);
        this.watcher.returned(frame, block);
        this.frames.pop();
        return known(frame.values.get(mir.result));
      }
      if (terminator.kind === "unreachable") throw new Stuck("it calls a function that never returns");
      const taken = terminator.kind === "goto" || known(asScalar(this.operand(frame, terminator.condition))) === true;
      const next = nth(
        mir.blocks,
        terminator.kind === "goto" ? terminator.target : taken ? terminator.then : terminator.else,
      );
      this.logic.spend();
      if (next.loop) this.watcher.loop(frame, next, block);
      block = next;
    }
  }

  /** A new borrow of `value`, with its prophecy. A slice cannot change its length. */
  borrow(value: Datum, ty: Ty, identity: Datum = this.identities++): [Datum, Datum] {
    const items = ty.kind === "slice" || ty.kind === "array" ? as("seq", value)?.items : undefined;
    const prophecy = items ? seq(items.map(hole)) : hole();
    return [record([value, prophecy, identity]), prophecy];
  }

  operand(frame: Frame, operand: Operand): Datum {
    if (operand.kind !== "constant") return frame.read(operand.place);
    const { term, bindings } = this.formulas.within(frame, operand.value);
    const value = this.logic.value(term, bindings) ?? hole();
    // A constant that is not plain data is known by its axioms.
    if (as("hole", value)) this.logic.propagateAll();
    return value;
  }

  private fault(kind: GoalKind, span: Span): never {
    throw new Fault(kind, [span, ...this.calls.toReversed()]);
  }

  private execute(frame: Frame, statement: Statement): void {
    const { span } = statement;
    if (statement.kind === "assign") {
      this.cells.move(frame, statement);
      const value = this.rvalue(frame, statement.value, placeTy(statement.place), span);
      this.cells.overwrite(frame, statement.place);
      frame.write(statement.place, value);
    } else if (statement.kind === "boundsCheck") {
      const { items } = known(as("seq", frame.read(statement.sequence)));
      if (known(asInt(frame.values.get(statement.index))) >= items.length) this.fault("bounds", span);
    } else if (statement.kind === "resolve") {
      this.resolve(frame.at, statement, [placeTy(statement.place), frame.read(statement.place)]);
    } else if (statement.kind === "storageDead") {
      this.cells.end(frame, statement.local);
      frame.dead.add(statement.local);
    }
  }

  private resolve(at: Instantiation, key: object, value: Typed): void {
    const { theory } = this;
    const resolved = ([it]: readonly Term[]): Term => resolution(theory, at.ty(value[0]), known(it), theory.def.span);
    this.logic.assume(this.formulas.closed(at, key, [value], resolved));
  }

  private rvalue(frame: Frame, value: Rvalue, target: Ty, span: Span): Datum {
    const { theory } = this;
    const { at } = frame;
    const datum = (operand: Operand): Datum => this.operand(frame, operand);
    const typed = (operand: Operand): Typed => [operandTy(operand), datum(operand)];
    const operation = (
      operands: readonly Operand[],
      make: (args: readonly Term[], check: Check) => Term | undefined,
    ): Datum => this.operation(at, value, operands.map(typed), span, make);
    switch (value.kind) {
      case "use":
        return datum(value.operand);
      case "borrow":
        return value.mutable ? this.lend(frame, value.place, value.final === true) : frame.read(value.place);
      case "aggregate":
        return target.kind === "array"
          ? seq(value.fields.map(datum))
          : record(value.fields.map(datum), value.variant?.index);
      case "repeat": {
        const ty = at.ty(target);
        const length = known(
          ty.kind === "array" ? asInt(this.logic.value(arrayLength(theory, ty.length, span), new Map())) : undefined,
        );
        if (length > LONGEST) throw new Stuck("an array is too long");
        return seq(new Array<Datum>(Number(length)).fill(datum(value.value)));
      }
      case "unary":
        return operation([value.operand], (args, check) => unaryOperation(value.op, nth(args, 0), check));
      case "binary":
        return operation([value.left, value.right], (args, check) => {
          return binaryOperation(theory, value.op, [nth(args, 0), nth(args, 1)], span, check);
        });
      case "cast":
        if (value.how !== "as") return datum(value.operand);
        return operation([value.operand], (args) =>
          cast(theory, nth(args, 0), at.ty(operandTy(value.operand)), at.ty(target), span),
        );
      case "isVariant":
        return known(as("data", frame.read(value.place))).index === value.variant.index;
      case "length":
        return BigInt(known(as("seq", frame.read(value.place))).items.length);
      case "call":
        return this.call(at.instance(value.callee), value.args.map(datum), span, (effects) =>
          effects.callAt(at, frame.mir, at.instance(value.callee), value.args),
        );
      case "snapshot": {
        const { term, bindings } = this.formulas.within(frame, value.body);
        return this.logic.value(term, bindings) ?? hole();
      }
      default:
        return unreachable(value);
    }
  }

  private operation(
    at: Instantiation,
    key: object,
    args: readonly Typed[],
    span: Span,
    make: (args: readonly Term[], check: Check) => Term | undefined,
  ): Datum {
    const [{ term, checks }, bindings] = this.formulas.over(at, key, args, (variables) => {
      const made: [GoalKind, Term][] = [];
      return { term: make(variables, (kind, claim) => made.push([kind, claim])), checks: made };
    });
    for (const [kind, claim] of checks) if (!known(this.logic.truth(claim, bindings))) this.fault(kind, span);
    return (term && this.logic.value(term, bindings)) ?? hole();
  }

  private lend(frame: Frame, place: Place, final: boolean): Datum {
    const { length } = place.projections;
    const last = place.projections.at(-1);
    const parent =
      final && last?.kind === "deref" && last.of === "mutable" ? placePrefix(place, length - 1) : undefined;
    // The identity of a final reborrow of a part is a function of its parent's, which no run can tell.
    const identity = parent ? frame.fields(frame.read(parent), placeTy(parent))[2] : final ? hole() : undefined;
    const [borrow, prophecy] = this.borrow(frame.read(place), frame.at.ty(placeTy(place)), identity);
    frame.write(place, prophecy);
    return borrow;
  }

  /** `survey` finds what the call may do to cells. */
  private call(
    callee: Instance,
    args: readonly Datum[],
    span: Span,
    survey = (effects: Effects): void => effects.call(callee),
  ): Datum {
    const { theory, logic, formulas, store, cells } = this;
    if (callee.def.crate.isLibrary && /^call(_mut|_once)?$/.test(callee.def.name)) {
      const receiver = nth(shapeOf(theory, callee).params, 0);
      return this.callValue(receiver, nth(args, 0), known(as("data", args[1])).fields, span);
    }
    // Its precondition is that the count stays within `usize`, which no run is long enough to break.
    if (callee.def.crate.isLibrary && callee.def.name === "enumerate") return record([nth(args, 0), 0n]);
    const stepped = callee.def.name === "next" ? this.stepNatively(callee, args, span) : undefined;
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
    if (isAllowed === false) this.fault("precondition", span);
    // Going on would be a guess that it does not panic.
    if (isAllowed === undefined && (def.spec.failsAs ?? specification.def.spec.failsAs)) throw new Undetermined();
    if (isAllowed === undefined) this.undecided.push(span);

    const replaceable = def.owner?.kind === "trait" && resolved.evidence?.kind !== "impl";
    const body = def.crate.isLibrary || def.spec.trusted || replaceable ? undefined : theory.types.body(def);
    if (body) return this.nested(span, () => this.run(elaborate(theory.types, body), at, args));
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
      if (store.isInUse && (specification.cells || !isStub(def))) cells.skip(def, [...params, result], survey);
    }
    if (def.spec.trusted && !def.crate.isLibrary && isAllowed && !specification.cells) {
      const valid = formulas.closed(at, def, [[theory.types.signature(def).result, outcome]], ([it]) =>
        invariant(theory, result, known(it), span),
      );
      this.consult({ def, span, sort }, outcome, [ensured, valid]);
    }
    this.deduced.push({ def, result: outcome, sort, doubtful: isAllowed === undefined });
    return outcome;
  }

  /** Lets the oracle settle what the contract leaves open, with a value of which all that is `promised` is seen to be true. */
  private consult(question: Question, outcome: Datum, promised: readonly Closed[]): void {
    const { logic } = this;
    const { sort } = question;
    // What a returned borrow points into is nothing that could be chosen.
    if ([sort, ...sortsInside(sort)].some((part) => part.kind === "data" && part.role === "borrow")) return;
    const isOpen = valueOf(outcome, sort) === undefined;
    // Not by `logic`, which has assumed the contract, and would take an opaque predicate in it to hold of anything.
    const isKept = (): boolean =>
      promised.every(({ term, bindings }) => new Evaluation(logic.steps).truth(term, bindings) === true);
    for (const value of this.oracle?.(question) ?? []) {
      if (!isOpen) return;
      const datum = datumOf(value);
      if (logic.supposing(outcome, datum, isKept) !== true) continue;
      logic.trail.unify(outcome, datum);
      logic.propagateAll();
      this.answers.push({ ...question, value });
      return;
    }
  }

  private stepNatively({ def, args: [ty] }: Instance, [borrow]: readonly Datum[], span: Span): Datum | undefined {
    const { program } = this.theory.types;
    const fields = as("data", borrow)?.fields;
    if (!ty || !fields || def !== langMethod(program, "Iterator", "next")) return undefined;
    const [some, none] = [langVariant(program, "Option", "Some").index, langVariant(program, "Option", "None").index];
    const stepped = stepIterator(ty, nth(fields, 0), (inner, iterator) => {
      const [lent, rest] = this.borrow(iterator, inner);
      return [known(as("data", this.call({ def, args: [inner] }, [lent], span))).fields[0], rest];
    });
    if (!stepped) return undefined;
    const [item, rest] = stepped;
    this.logic.trail.unify(nth(fields, 1), rest);
    this.logic.propagateAll();
    return item === undefined ? record([], none) : record([item], some);
  }

  /** Calls a value of the type `ty`, and gives it up. */
  private callValue(ty: Ty, callee: Datum, args: readonly Datum[], span: Span): Datum {
    const { theory } = this;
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
      this.resolve(theory.own, ty, [ty, callee]);
      return def.kind === "variant" ? record(args, def.index) : this.call({ def, args: tys }, args, span);
    }
    if (target.kind !== "closure") throw new Stuck("it calls a closure that its caller provides");
    const { closure } = target;
    const [mir, at] = [
      elaborate(theory.types, closure),
      this.formulas.inside(theory, { def: closure.owner, args: target.args }, span),
    ];
    const [environment, after] = closure.kind === "FnMut" ? this.borrow(value, target) : [value, value];
    const result = this.nested(span, () => this.run(mir, at, [environment, ...args]));
    if (closure.kind !== "FnOnce") this.resolve(theory.own, ty, [ty, restore(after)]);
    if (closure.kind !== "FnOnce") this.cells.drop(ty, undefined);
    return result;
  }

  private nested(span: Span, run: () => Datum): Datum {
    if (this.calls.push(span) > DEEPEST_STACK) throw new Stuck("it recurses too deeply");
    const result = run();
    this.calls.pop();
    return result;
  }
}

/** Whether it is, or points to, a lock, an atomic or an `Arc`. */
function isShared(theory: Theory, ty: Ty): boolean {
  return isMarked(theory, ty.kind === "ref" ? ty.to : ty, "Concurrent");
}

function pointee(ty: Ty): Ty | undefined {
  return ty.kind === "ref" ? ty.to : boxedTy(ty);
}
