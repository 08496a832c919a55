// Interprets elaborated MIR: its blocks, statements and operations.
import { nth, unreachable } from "../../../../shared/src/util";
import { holdsCellInPlace } from "../../goals/cells/kinds";
import type { GoalKind } from "../../goals/theory/goal";
import { binaryOperation, cast, unaryOperation, type Check } from "../../goals/theory/operators";
import { resolution } from "../../goals/contracts/pearlite/predicates";
import { arrayLength } from "../../goals/theory/sorts";
import type { Instantiation, Theory } from "../../goals/theory/theory";
import type { Sort, Term } from "../../logic/term";
import type { BasicBlock, Mir, Operand, Place, Rvalue, Statement } from "../../mir/mir";
import { placePrefix, placeTy } from "../../mir/place";
import { operandTy } from "../../mir/visit";
import type { FnDef } from "../../names/defs";
import type { Span } from "../../syntax/span";
import type { Ty } from "../../types/ty";
import type { Answer, Oracle } from "./answers";
import { Changes } from "./cells/changes";
import { Store } from "./cells/store";
import { as, asInt, asScalar, hole, record, seq, Stuck, type Datum } from "./data";
import type { Deduction } from "./deduce";
import { LONGEST } from "./evaluate";
import type { Formulas, Typed } from "./formulas";
import { Frame, known } from "./memory";
import { call } from "./calls";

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
  readonly calls: Span[] = [];
  private identities = 0n;

  constructor(
    readonly theory: Theory,
    readonly formulas: Formulas,
    readonly logic: Deduction,
    private readonly watcher: Watcher,
    readonly oracle?: Oracle,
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

  fault(kind: GoalKind, span: Span): never {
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

  resolve(at: Instantiation, key: object, value: Typed): void {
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
        if (this.store.isInUse && holdsCellInPlace(theory, ty))
          throw new Stuck("a run cannot tell the cells of a repeated constant apart");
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
        return call(this, at.instance(value.callee), value.args.map(datum), span, (effects) =>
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
}
