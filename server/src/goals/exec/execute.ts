// Walks the control-flow graph once, in an order that respects it. A loop is cut at its head, unless it can be unrolled.
import { lazy, memo, nth, unreachable } from "../../../../shared/src/util";
import { FALSE, not } from "../../logic/build";
import type { Term } from "../../logic/term";
import { loopBlocks, reversePostorder } from "../../mir/graph";
import type { BasicBlock, BlockId, Local, LoopHead } from "../../mir/mir";
import { cellsOfStep, noteDrop } from "../cells/shown";
import { looksAtCells, Tracker } from "../cells/tracker";
import type { Bound } from "./bound";
import { join } from "./join";
import type { Cursor } from "../theory/ledger";
import { enterLoop, repeatLoop, testInvariants } from "./loops/loops";
import { variableValue } from "../theory/places";
import type { Exit, Job, Run } from "./run";
import { executeStatement, operandValue } from "./statements";
import { mayUnroll, MAX_ROUNDS, unrollingBudget } from "./loops/unroll";

/** Runs a body from `cursor`, which it takes over, and gives its returns. */
export function execute(job: Job, cursor: Cursor, args: readonly Term[]): Exit[] {
  job.mir.params.forEach((param, index) => {
    cursor.state = cursor.state.set(param, nth(args, index));
  });
  const cells = trackCells(job, cursor);
  const walker = new Walker({
    ...job,
    cells,
    entry: cursor.state,
    lenders: new Map(),
    owed: new Map(),
    snapshots: new Map(),
  });
  const order = reversePostorder(job.mir);
  walker.arrive(nth(order, 0).id, cursor);
  walker.walk(order);
  return walker.exits;
}

function trackCells({ at, mir, held }: Job, cursor: Cursor): Run["cells"] {
  if (!cursor.heap && !looksAtCells(at, mir)) return undefined;
  const tracker = new Tracker(at, mir, held ?? []);
  return { tracker, old: tracker.enter({ at, cursor, span: mir.result.span }) };
}

class Walker {
  readonly exits: Exit[] = [];
  private arrivals = new Map<BlockId, readonly Cursor[]>();
  /** The blocks whose branch was decided by constants, since the current round of an unrolled loop began. */
  private decided: BasicBlock[] = [];
  private unrolling = 0;
  /** The blocks executed so far. With the facts and goals, they must stay under `limit` while a loop is unrolled. */
  private visits = 0;
  private limit = 0;
  private readonly tooLong = new Set<BlockId>();
  private readonly loops = new Map<BlockId, ReadonlySet<BlockId>>();

  /** The place of each block in the order of execution, and the last that gives up each variable other than a borrow. */
  private readonly drops = lazy(() => {
    const [positions, lastDrops] = [new Map<BlockId, number>(), new Map<Local, number>()];
    reversePostorder(this.run.mir).forEach(({ id, statements }, index) => {
      positions.set(id, index);
      for (const each of statements) {
        if (each.kind === "resolve" && each.place.local.ty.kind !== "ref") lastDrops.set(each.place.local, index);
      }
    });
    return { positions, lastDrops };
  });

  constructor(private readonly run: Run) {}

  arrive(target: BlockId, cursor: Cursor): void {
    this.arrivals.set(target, [...(this.arrivals.get(target) ?? []), cursor]);
  }

  private take(block: BasicBlock): readonly Cursor[] {
    const cursors = this.arrivals.get(block.id) ?? [];
    this.arrivals.delete(block.id);
    return cursors;
  }

  private merge(block: BasicBlock, cursors: readonly Cursor[]): Cursor {
    const { positions, lastDrops } = this.drops();
    const isDroppedLater = (local: Local): boolean => (lastDrops.get(local) ?? -1) >= (positions.get(block.id) ?? 0);
    const cursor = join(cursors, this.run.mir, (block.statements[0] ?? block.terminator).span, isDroppedLater);
    cursor.position = { mir: this.run.mir, block: block.id };
    return cursor;
  }

  walk(blocks: readonly BasicBlock[]): void {
    for (let index = 0; index < blocks.length; index++) {
      const block = nth(blocks, index);
      const cursors = this.take(block);
      if (cursors.length === 0) continue;
      const cursor = this.merge(block, cursors);
      if (!block.loop) {
        this.block(block, cursor);
        continue;
      }
      const members = memo(this.loops, block.id, () => loopBlocks(this.run.mir, block.id));
      const body = blocks.slice(index, index + members.size);
      if (!body.every(({ id }) => members.has(id))) throw new Error("the blocks of a loop are not consecutive");
      const { bound } = this.run;
      if (bound) this.unrollWithin(bound, body, block.loop, cursor);
      else if (!this.unroll(body, cursor)) this.cut(body, block.loop, cursor);
      index += body.length - 1;
    }
  }

  /** One round of a loop. It gives the cursors that come back to the head. */
  private round(body: readonly BasicBlock[], cursor: Cursor): readonly Cursor[] {
    this.block(nth(body, 0), cursor);
    this.walk(body.slice(1));
    return this.take(nth(body, 0));
  }

  private cut(body: readonly BasicBlock[], loop: LoopHead, cursor: Cursor): void {
    const entered = enterLoop(this.run, cursor, body, loop);
    const back = this.round(body, cursor);
    for (const each of back) repeatLoop(this.run, each, entered);
  }

  /** The head is run once more than the bound, so that a `while` loop can end after its last round. */
  private unrollWithin(bound: Bound, body: readonly BasicBlock[], loop: LoopHead, start: Cursor): void {
    const head = nth(body, 0);
    testInvariants(this.run, start, head, loop, "invariant-entry");
    let back: readonly Cursor[] = [start];
    for (let rounds = 0; back.length > 0 && rounds <= bound.rounds; rounds++) {
      back = this.round(body, this.merge(head, back));
      for (const each of back) testInvariants(this.run, each, head, loop, "invariant-preserved");
    }
    if (back.length > 0) bound.cuts.add("loop");
  }

  /** Succeeds only when constants alone end the loop, so that the rounds are exactly its behaviour. */
  private unroll(body: readonly BasicBlock[], start: Cursor): boolean {
    const head = nth(body, 0);
    if (this.tooLong.has(head.id) || !mayUnroll(this.run, body)) return false;
    const { entries } = start.ledger;
    const inside = new Set(body.map(({ id }) => id));
    const leaves = ({ id, terminator }: BasicBlock): boolean =>
      inside.has(id) && terminator.kind === "branch" && !(inside.has(terminator.then) && inside.has(terminator.else));
    const undo = start.ledger.checkpoint();
    const saved = { arrivals: this.arrivals, exits: this.exits.length, decided: this.decided };
    this.arrivals = new Map([...this.arrivals].map(([id, cursors]) => [id, [...cursors]]));
    if (this.unrolling++ === 0) this.limit = entries.length + this.visits + unrollingBudget(this.run);
    let back: readonly Cursor[] = [start.copy()];
    for (let rounds = 0; back.length > 0; rounds++) {
      if (rounds > MAX_ROUNDS || entries.length + this.visits > this.limit) {
        this.tooLong.add(head.id);
        break;
      }
      this.decided = [];
      back = this.round(body, this.merge(head, back));
      if (!this.decided.some(leaves)) break;
    }
    this.unrolling--;
    this.decided = saved.decided;
    if (back.length === 0) return true;
    undo();
    this.arrivals = saved.arrivals;
    this.exits.length = saved.exits;
    return false;
  }

  private block(block: BasicBlock, cursor: Cursor): void {
    const { run } = this;
    const { mir } = run;
    this.visits++;
    run.bound?.visit(cursor);
    for (const statement of block.statements) {
      const [before, path, recorded] = [cursor.state, cursor.path.term, cursor.ledger.watch()];
      const { heap } = cursor;
      executeStatement(run, cursor, statement);
      if (run.shown && statement.kind === "storageDead" && heap?.memory !== cursor.heap?.memory)
        noteDrop(run.at, cursor.ledger.steps, statement.local.ty);
      if (!run.shown || statement.kind === "storageDead" || statement.kind === "drop") continue;
      cursor.ledger.steps.push({
        mir,
        block: block.id,
        statement,
        span: statement.span,
        path,
        before,
        after: cursor.state,
        cells: cellsOfStep(run.at, heap, cursor.heap),
        ...recorded(),
      });
    }
    const { terminator } = block;
    const { span } = terminator;
    const point = { at: run.at, cursor, span };
    switch (terminator.kind) {
      case "goto":
        this.arrive(terminator.target, cursor);
        return;
      case "return":
        run.cells?.tracker.leave(point);
        this.exits.push({ cursor, value: variableValue(point, mir.result), span });
        return;
      case "unreachable":
        return;
      case "branch": {
        const condition = operandValue(point, terminator.condition);
        if (condition.kind === "bool") this.decided.push(block);
        const otherwise = nth(mir.blocks, terminator.else);
        if (otherwise.terminator.kind === "unreachable" && otherwise.statements.length === 0 && condition !== FALSE) {
          cursor.assume(condition, { kind: "typing" }, span);
          this.arrive(terminator.then, cursor);
          return;
        }
        for (const [target, holds] of [
          [terminator.then, condition],
          [terminator.else, not(condition)],
        ] as const) {
          if (holds !== FALSE) this.arrive(target, cursor.copy().restrict(holds, span));
        }
        return;
      }
      default:
        unreachable(terminator);
    }
  }
}
