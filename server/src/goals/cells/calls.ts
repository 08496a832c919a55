// What a call does to the cells: by the clauses of its contract that speak of them, and by the effects of what it runs.
import { nth } from "../../../../shared/src/util";
import { FALSE, is } from "../../logic/build";
import type { Term } from "../../logic/term";
import type { Statement } from "../../mir/mir";
import { placeTy } from "../../mir/place";
import { operandTy } from "../../mir/visit";
import type { Span } from "../../syntax/span";
import type { Instance, Ty } from "../../types/ty";
import { stepOf } from "../contracts/cell-clauses";
import { proveClause } from "../contracts/clauses";
import { contractScope, shapeOf, type Specification } from "../contracts/contracts";
import { evaluate } from "../contracts/pearlite/pearlite";
import type { Demand } from "../theory/ledger";
import type { Point } from "../theory/places";
import type { Cells } from "./cells";
import { Effects, effectsOfCallbacks, mayReleaseGuard } from "./effects";
import type { Holding } from "./holdings";
import { isMarked } from "./kinds";
import { takeSteps } from "./steps";
import type { Tracker } from "./tracker";

/** One call, in a body whose cells are followed. Making it moves the arguments. */
export class CellCall {
  /** With the arguments, and without those that are moved into the call. */
  private readonly before: Cells;
  private readonly during: Cells;

  constructor(
    private readonly tracker: Tracker,
    private readonly point: Point,
    private readonly statement: Statement & { readonly kind: "assign" },
  ) {
    this.before = tracker.view(point, { statement });
    tracker.move(point.cursor, statement);
    this.during = tracker.view(point, { statement });
  }

  /** What stays with the caller while the callee is executed in place. */
  get holdings(): readonly Holding[] {
    return this.during.holdings();
  }

  private get given(): Ty[] {
    const { place, value } = this.statement;
    const args = value.kind === "call" ? value.args : [];
    return [placeTy(place), ...args.map(operandTy)].map((ty) => this.point.at.ty(ty));
  }

  /** Brings the memory to the moment at which the contract reads it, and proves what it requires of it. */
  begin(
    instance: Instance,
    specification: Specification,
    args: readonly Term[],
    describe: (part: Span) => Demand,
  ): void {
    const { cells, def } = specification;
    if (!cells) return;
    const { at, cursor } = this.point;
    const { theory } = at;
    const isConcurrent = (ty: Ty): boolean => isMarked(theory, ty.kind === "ref" ? ty.to : ty, "Concurrent");
    if (def.crate.isLibrary && shapeOf(theory, instance).params.some(isConcurrent)) this.before.interfere();
    this.before.assumeFacts();
    if (def.crate.isLibrary) this.callBack(instance, specification);
    const scope = contractScope(specification, args, undefined, { cells: this.before.reader() });
    for (const { expr } of cells.requires) proveClause(scope, cursor, expr, describe);
  }

  /** Its closures may run before it reads the cell, or between that and its writes. */
  private callBack(instance: Instance, { cells }: Specification): void {
    const { theory } = this.point.at;
    const meets = cells?.ensures.some((clause) => stepOf(clause)?.call.callee.def.name === "meets_others");
    const effects = meets
      ? Object.assign(new Effects(theory), { unknown: true })
      : effectsOfCallbacks(theory, instance);
    this.during.run(effects, this.given);
    if (!effects.isEmpty) this.during.assumeFacts();
  }

  /** The callee was not executed in place, and has given `result`. */
  finish(instance: Instance, specification: Specification | undefined, args: readonly Term[], result: Term): void {
    const { cursor, span } = this.point;
    const oldCells = this.before.reader();
    if (!specification?.cells || !specification.def.crate.isLibrary) this.runUnseen(instance);
    if (!specification?.cells) return;
    const scope = contractScope(specification, args, result, { oldCells });
    if (specification.def.crate.isLibrary) {
      this.callBack(instance, specification);
      takeSteps(this.during, specification, scope);
    }
    const after = { ...scope, cells: this.during.reader() };
    for (const clause of specification.cells.ensures.filter((each) => !stepOf(each))) {
      cursor.assume(evaluate(after, clause.expr), { kind: "ensures", callee: instance.def, clause: clause.span }, span);
    }
  }

  private runUnseen({ def }: Instance): void {
    const { at } = this.point;
    const { theory } = at;
    const { value } = this.statement;
    if (value.kind !== "call") return;
    const effects = new Effects(theory);
    effects.callAt(at, this.tracker.mir, at.instance(value.callee), value.args);
    effects.guards ||= mayReleaseGuard(theory, def, this.given.slice(1), nth(this.given, 0));
    this.during.run(effects, this.given);
  }
}

/** Unwrapping the result of a lock is taken to succeed, and the report says so. Code that tests it is checked in full. */
export function excusePoison(
  { at: { theory }, cursor, span }: Point,
  { def, args }: Instance,
  values: readonly Term[],
): void {
  const [error, outcome] = [args[1], values[0]];
  if (!def.crate.isLibrary || (def.name !== "unwrap" && def.name !== "expect") || outcome?.sort.kind !== "data") return;
  if (error?.kind !== "adt" || !error.def.crate.isLibrary || error.def.name !== "PoisonError") return;
  theory.dependencies.uses.add(error.def);
  const [ok] = outcome.sort.constructors;
  if (ok) cursor.assume(is(ok, outcome), { kind: "checked" }, span);
}

/** Without a memory, nothing that a contract requires of the cells can be shown. */
export function refuseUntracked({ cursor }: Point, { cells }: Specification, describe: (part: Span) => Demand): void {
  for (const { span } of cells?.requires ?? []) cursor.check(describe(span), FALSE);
}
