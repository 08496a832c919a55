// Follows the cells through one execution of one body: its moves, its drops, its calls and its loops. A body that never
// looks into a cell has no tracker.
import { lazy, must, nth } from "../../../../shared/src/util";
import { FALSE, TRUE } from "../../logic/build";
import { BOOL, INT } from "../../logic/sorts";
import type { Term } from "../../logic/term";
import type { BasicBlock, Local, Mir, Place, Statement } from "../../mir/mir";
import { hasRegions, localPlace, placeTy } from "../../mir/place";
import { operandsOf, operandTy } from "../../mir/visit";
import { Refusal } from "../../syntax/diagnostic";
import type { Ty } from "../../types/ty";
import { mentionsCells, readsCells, splitContract } from "../contracts/cell-clauses";
import { hasClauses } from "../contracts/contracts";
import type { Cursor } from "../theory/ledger";
import type { Heap } from "../theory/memory";
import { type Point, read } from "../theory/places";
import type { CellReader } from "../theory/scope";
import type { Instantiation } from "../theory/theory";
import { Cells } from "./cells";
import { Effects, effectsOfDrop } from "./effects";
import { type Holding, holdingsAt, isWithin, keyOf, liveness, Loans, type Viewpoint } from "./holdings";
import { disguises, isMarked, reachOf } from "./kinds";
import { dropValue } from "./steps";

/** Whether anything in a body depends on what cells hold. Without a memory each read gives any value, so this is only thrift. */
export function looksAtCells(at: Instantiation, mir: Mir): boolean {
  const { theory } = at;
  const holdsCell = (ty: Ty): boolean =>
    [...reachOf(theory, at.ty(ty)).cells.values()].some((cell) => !isMarked(theory, cell, "Handle"));
  const looks = (statement: Statement): boolean => {
    if (statement.kind === "proofAssert") return mentionsCells(statement.body);
    if (statement.kind !== "assign" || statement.value.kind !== "call") return false;
    const { def } = theory.env.resolve(at.instance(statement.value.callee)).instance;
    const { cells } = hasClauses(def) ? splitContract(theory.types.contract(def)) : {};
    if (cells) return readsCells({ cells });
    if (def.crate.isLibrary && !/^call(?:_mut|_once)?$/.test(def.name)) return false;
    const places = statement.value.args.flatMap((operand) => (operand.kind === "constant" ? [] : operand.place));
    return [statement.place, ...places].some((place) => holdsCell(placeTy(place)));
  };
  const attempt = (statement: Statement): boolean => {
    try {
      return looks(statement);
    } catch (error) {
      // The call reports it, if it is reached.
      if (error instanceof Refusal) return false;
      throw error;
    }
  };
  return mir.blocks.some(
    ({ loop, statements }) => statements.some(attempt) || loop?.invariants.some(({ expr }) => mentionsCells(expr)),
  );
}

export function anyHeap(cursor: Cursor): Heap {
  const memory = { kind: "any", epoch: cursor.variable("entry", INT), reads: new Map() } as const;
  return { memory, allocations: [], exposures: [], filled: new Map() };
}

function fill(cursor: Cursor, key: string, value: Term | undefined): void {
  const heap = must(cursor.heap);
  const filled = new Map([...heap.filled].filter(([other]) => !isWithin(other, key)));
  cursor.heap = { ...heap, filled: value ? filled.set(key, value) : filled };
}

export function isOwned({ projections }: Place): boolean {
  return projections.every((step) => step.kind !== "deref" || step.of === "box");
}

function movedBy(statement: Statement): Place[] {
  if (statement.kind !== "assign") return [];
  return operandsOf(statement.value).flatMap((operand) => (operand.kind === "move" ? operand.place : []));
}

export class Tracker {
  private readonly loans = lazy(() => new Loans(this.at, this.mir));

  /** `outer` is what the callers hold, while this body is executed in their place. */
  constructor(
    readonly at: Instantiation,
    readonly mir: Mir,
    private readonly outer: readonly Holding[],
  ) {}

  enter(point: Point): CellReader {
    const { cursor } = point;
    const filled = new Map(this.mir.params.map(({ id }) => [String(id), TRUE]));
    cursor.heap = { ...(cursor.heap ?? anyHeap(cursor)), filled };
    // What is written through a guard from outside ends up in a cell that others can read.
    const guards = this.mir.params.flatMap(({ ty }) => reachOf(this.at.theory, this.at.ty(ty)).guards);
    const cells = this.view(point, { loans: [] });
    cells.expose(guards);
    cells.assumeFacts();
    return cells.reader();
  }

  /** With no statement, only the parameters are known to be valid, and every loan counts. */
  view(point: Point, given: Partial<Viewpoint> & { readonly statement?: Statement }): Cells {
    const { at, mir } = this;
    const { cursor, span } = point;
    const { statement } = given;
    const [state, filled] = [cursor.state, must(cursor.heap).filled];
    return new Cells(point, () => {
      const live = (statement && liveness(mir).get(statement)) ?? new Set<Local>();
      const loans = statement ? this.loans().liveAt(statement) : this.loans().all;
      const preamble = statement && this.loans().preamble(statement);
      return [...this.outer, ...holdingsAt({ at, mir, state, filled, live, loans, preamble, span, ...given })];
    });
  }

  move(cursor: Cursor, statement: Statement): void {
    for (const place of movedBy(statement)) {
      const { key, exact } = keyOf(place);
      if (!isOwned(place)) continue;
      if (exact) fill(cursor, key, FALSE);
      else fill(cursor, `${key}/[]`, FALSE);
    }
  }

  /** Just before a place is written: the operands have moved, and what it holds is dropped. */
  assign(point: Point, statement: Statement & { kind: "assign" }): void {
    const { place, value } = statement;
    if (value.kind !== "call") this.move(point.cursor, statement);
    if (value.kind === "cast" && value.operand.kind !== "constant") {
      const [from, to] = [value.operand.place, place].map((each) => this.at.ty(placeTy(each))) as [Ty, Ty];
      if (disguises(this.at.theory, from, to)) this.view(point, {}).expose([from]);
    }
    const { key, exact } = keyOf(place);
    const isTracked = exact && isOwned(place);
    this.drop(point, [place], isTracked, statement);
    if (isTracked) fill(point.cursor, key, TRUE);
  }

  end(point: Point, statement: Statement & { kind: "storageDead" }): void {
    this.drop(point, [localPlace(statement.local)], true, statement);
    fill(point.cursor, String(statement.local.id), undefined);
  }

  leave(point: Point): void {
    const { locals, result } = this.mir;
    const dying = locals.filter((local) => local !== result && !local.promoted && !this.isLent(local));
    this.drop(point, dying.toReversed().map(localPlace), true);
  }

  /** A closure that is called by reference is dropped by its owner. */
  private isLent(local: Local): boolean {
    const { closure, params } = this.mir;
    return local.ty.kind === "ref" || (local === params[0] && closure !== undefined && closure.kind !== "FnOnce");
  }

  private drop(point: Point, places: readonly Place[], isTracked: boolean, statement?: Statement): void {
    const { cursor } = point;
    const { filled } = must(cursor.heap);
    const tyOf = (place: Place): Ty => this.at.ty(placeTy(place));
    const held = places.filter(
      (place) => filled.has(String(place.local.id)) && !effectsOfDrop(this.at.theory, tyOf(place)).isEmpty,
    );
    if (held.length === 0) return;
    const remaining = new Map(filled);
    for (const { key, exact } of held.map(keyOf)) {
      for (const other of filled.keys()) if (isWithin(other, key)) remaining.delete(other);
      remaining.set(exact ? key : `${key}/[]`, FALSE);
    }
    // The loans that only a destructor uses have ended by the statement at hand.
    const borrows = held.some((place) => reachOf(this.at.theory, tyOf(place)).parts.some(hasRegions));
    const cells = this.view(point, { statement, filled: remaining, ...(borrows && { loans: this.loans().all }) });
    for (const place of held) {
      const tracked = isTracked ? { key: keyOf(place).key, filled } : undefined;
      dropValue(cells, { ty: tyOf(place), value: read(point, place), when: TRUE, place: tracked, depth: 0 });
    }
  }

  /** Forgets what any number of rounds of a loop may do. `written` are the variables that it writes or lends mutably. */
  cutLoop(point: Point, body: readonly BasicBlock[], written: readonly Local[]): void {
    const { at, mir } = this;
    const { cursor } = point;
    const statements = body.flatMap((block) => block.statements);
    const live = must(liveness(mir).get(nth(body, 0).id));
    const moved = statements.flatMap(movedBy);
    const places = statements.flatMap((each) => {
      if (each.kind !== "assign") return [];
      return [each, each.value, ...operandsOf(each.value)].flatMap((part) => ("place" in part ? part.place : []));
    });
    this.forgetMoves(cursor, statements, live);

    const changed = new Set([...written, ...moved.map(({ local }) => local)]);
    const { state } = cursor;
    // A loan that is live at the head was made before the loop or in it, and is live at one of its statements.
    const inside = new Set(statements);
    const loans = this.loans().all.filter(
      (loan) => inside.has(loan.statement) || loan.live.some((it) => inside.has(it)),
    );
    const kept = { get: (local: Local) => (changed.has(local) ? undefined : state.get(local)) };
    const effects = new Effects(at.theory);
    effects.code(at, mir, body, true);
    const given = [...new Set(places.map(({ local }) => local))].map(({ ty }) => at.ty(ty));
    const handed = statements.flatMap((each) => this.handedBy(each));
    this.view(point, { state: kept, live, loans }).run(effects, given, TRUE, effects.isCutShort ? given : handed);
  }

  /** The types of the values that a statement may put within reach of code that is out of sight. */
  private handedBy(statement: Statement): Ty[] {
    const { at, mir } = this;
    const { theory } = at;
    const dropped = (ty: Ty): Ty[] => (effectsOfDrop(theory, ty).unknown ? [ty] : []);
    if (statement.kind === "storageDead") return dropped(at.ty(statement.local.ty));
    if (statement.kind !== "assign") return [];
    const { place, value } = statement;
    const target = at.ty(placeTy(place));
    const tys = [target, ...operandsOf(value).map((operand) => at.ty(operandTy(operand)))];
    if (value.kind !== "call") return value.kind === "cast" ? tys : dropped(target);
    const effects = new Effects(theory);
    effects.callAt(at, mir, at.instance(value.callee), value.args);
    return effects.unknown || tys.some((ty) => reachOf(theory, ty).hides) ? tys : dropped(target);
  }

  /** A place that the loop moves or fills may be in either state at its head, unless it is sure to be used again. */
  private forgetMoves(cursor: Cursor, statements: readonly Statement[], live: ReadonlySet<Local>): void {
    const { filled } = must(cursor.heap);
    const ends = new Set(statements.flatMap((each) => (each.kind === "storageDead" ? each.local : [])));
    const moved = statements.flatMap(movedBy).filter(isOwned);
    const assigned = statements.flatMap((each) => (each.kind === "assign" && isOwned(each.place) ? each.place : []));
    const keys = [...moved, ...assigned].flatMap((place) => {
      const { local } = place;
      const root = String(local.id);
      if (ends.has(local) || (!local.binding && !filled.has(root))) return [];
      const inner = [...filled.keys()].filter((key) => isWithin(key, root));
      const own = moved.filter((each) => each.local === local);
      const isWhole = inner.length === 1 && filled.get(root) === TRUE && own.every((it) => it.projections.length === 0);
      if (isWhole && (own.length === 0 || live.has(local))) return [];
      const { key, exact } = keyOf(place);
      return [root, ...inner, exact ? key : `${key}/[]`];
    });
    const unsure = [...new Set(keys)].map((key) => [key, cursor.variable("filled", BOOL)] as const);
    cursor.heap = { ...must(cursor.heap), filled: new Map([...filled, ...unsure]) };
  }
}
