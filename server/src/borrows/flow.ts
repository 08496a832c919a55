// The points of a body, what each does to places, and data flow over them. Sets are the bits of a `bigint`.
import { must, nth, unreachable } from "../../../shared/src/util";
import { reversePostorder, successors } from "../mir/graph";
import type { BasicBlock, Mir, Operand, Place, Rvalue, Statement } from "../mir/mir";
import { localPlace } from "../mir/place";
import { operandsOf } from "../mir/visit";
import type { Span } from "../syntax/span";

export interface Access {
  readonly kind:
    | "copy"
    | "move"
    /** The variant or the length is read, and nothing within. */
    | "variant"
    | "length"
    /** Nothing is read, but the place stays live. */
    | "mention"
    | "borrow"
    | "borrowMut"
    /** A two-phase borrow is made, and later becomes a mutable one. The place of `activate` holds the borrow. */
    | "reserve"
    | "activate"
    | "write"
    | "drop"
    | "dead";
  readonly place: Place;
  readonly span: Span;
}

/** The moment before a statement or a terminator. */
export interface Point {
  readonly index: number;
  readonly block: BasicBlock;
  /** Missing for the terminator. */
  readonly statement?: Statement;
  readonly span: Span;
  /** In the order that they happen. */
  readonly accesses: readonly Access[];
  /** In the order of `successors`. */
  readonly next: readonly number[];
}

/** The reachable points, in reverse postorder. The first is the entry. */
export function pointsOf(mir: Mir): Point[] {
  const blocks = reversePostorder(mir);
  const starts = new Map<number, number>();
  blocks.reduce((start, block) => {
    starts.set(block.id, start);
    return start + block.statements.length + 1;
  }, 0);
  const points: Point[] = [];
  for (const block of blocks) {
    for (const statement of block.statements) {
      points.push(withStatement({ index: points.length, block, next: [points.length + 1] }, statement));
    }
    const { terminator } = block;
    const { span } = terminator;
    const accesses: Access[] = terminator.kind === "branch" ? reads([terminator.condition]) : [];
    if (terminator.kind === "return") accesses.push({ kind: "move", place: localPlace(mir.result), span });
    const next = successors(block).map((id) => must(starts.get(id)));
    points.push({ index: points.length, block, span, accesses, next });
  }
  return points;
}

export function withStatement(point: Pick<Point, "index" | "block" | "next">, statement: Statement): Point {
  const { index, block, next } = point;
  return { index, block, statement, span: statement.span, accesses: accessesOf(statement), next };
}

export function isReturn(point: Point): boolean {
  return !point.statement && point.block.terminator.kind === "return";
}

/** The borrow that a point makes, if any. */
export function borrowAt({ statement }: Point): (Rvalue & { readonly kind: "borrow" }) | undefined {
  return statement?.kind === "assign" && statement.value.kind === "borrow" ? statement.value : undefined;
}

function reads(operands: readonly Operand[]): Access[] {
  return operands.flatMap((operand) => (operand.kind === "constant" ? [] : [operand]));
}

function accessesOf(statement: Statement): Access[] {
  const { span } = statement;
  switch (statement.kind) {
    case "assign":
      return [...rvalueAccesses(statement.value, span), { kind: "write", place: statement.place, span }];
    case "boundsCheck":
      return [{ kind: "length", place: statement.sequence, span }];
    case "fakeRead":
      return [
        {
          kind: statement.only === "activation" ? "activate" : (statement.only ?? "copy"),
          place: statement.place,
          span,
        },
      ];
    case "drop":
      return [{ kind: "drop", place: statement.place, span }];
    case "storageDead":
      return [{ kind: "dead", place: localPlace(statement.local), span }];
    case "proofAssert":
    case "resolve":
      return [];
    default:
      return unreachable(statement);
  }
}

function rvalueAccesses(value: Rvalue, span: Span): Access[] {
  if (value.kind === "isVariant") return [{ kind: "variant", place: value.place, span }];
  if (value.kind === "length") return [{ kind: "length", place: value.place, span }];
  if (value.kind !== "borrow") return reads(operandsOf(value));
  if (value.fake) return [];
  return [{ kind: !value.mutable ? "borrow" : value.twoPhase ? "reserve" : "borrowMut", place: value.place, span }];
}

/** The effect of a point on a set: first `kill` is taken out, then `gen` is put in. */
export interface Effect {
  readonly gen: bigint;
  readonly kill: bigint;
}

export const NO_EFFECT: Effect = { gen: 0n, kill: 0n };

export function without(set: bigint, removed: bigint): bigint {
  return removed === 0n ? set : set ^ (set & removed);
}

function apply(set: bigint, { gen, kill }: Effect): bigint {
  return gen === 0n ? without(set, kill) : without(set, kill) | gen;
}

/** The effect of the accesses, each of which has the effect `of`, one after the other. */
export function combined(accesses: readonly Access[], of: (access: Access) => Effect): Effect {
  return accesses.reduce((sofar, access) => {
    const next = of(access);
    if (next === NO_EFFECT) return sofar;
    return sofar === NO_EFFECT ? next : { gen: apply(sofar.gen, next), kill: sofar.kill | next.kill };
  }, NO_EFFECT);
}

/** What may hold at each point, by a union over the paths from the entry. `lost` is taken out along one edge. */
export function forward(
  points: readonly Point[],
  entry: bigint,
  effect: (point: Point) => Effect,
  lost?: (point: Point, successor: number) => bigint,
): bigint[] {
  const effects = points.map(effect);
  const sets = points.map(() => 0n);
  sets[0] = entry;
  for (let again = true; again;) {
    again = false;
    for (const point of points) {
      const after = apply(nth(sets, point.index), nth(effects, point.index));
      if (point.statement) {
        sets[point.index + 1] = after;
        continue;
      }
      for (const [i, next] of point.next.entries()) {
        const merged = nth(sets, next) | without(after, lost?.(point, i) ?? 0n);
        if (merged === sets[next]) continue;
        sets[next] = merged;
        again ||= next <= point.index;
      }
    }
  }
  return sets;
}

/** What may hold at each point, by a union over the paths that leave it. */
export function backward(points: readonly Point[], effect: (point: Point) => Effect): bigint[] {
  const effects = points.map(effect);
  const sets = points.map(() => 0n);
  const reversed = points.toReversed();
  for (let again = true; again;) {
    again = false;
    for (const { index, next, block } of reversed) {
      const after = next.length === 1 ? nth(sets, nth(next, 0)) : next.reduce((set, at) => set | nth(sets, at), 0n);
      const before = apply(after, nth(effects, index));
      again ||= block.loop !== undefined && before !== sets[index];
      sets[index] = before;
    }
  }
  return sets;
}
