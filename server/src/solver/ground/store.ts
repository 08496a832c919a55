// Partly known values, and the tasks that wait to learn more of them. Every change can be undone, for case splits.
//
// A task may only conclude what follows from the facts so far. It may always do nothing: that loses a proof at worst.
import { INT_TYPES } from "../../../../shared/src/integers";
import { nth } from "../../../../shared/src/util";
import { CHAR_MAX } from "../../logic/integers";
import { INT } from "../../logic/sorts";
import type { Constructor, Sort } from "../../logic/term";
import { type Value, valueKey } from "../../logic/value";

/** As in `Value`, a `bigint` is any kind of integer, and a `seq` is also an array, a slice or a `Vec`. */
export type Part =
  | boolean
  | bigint
  | Extract<Value, { kind: "float" | "real" }>
  | { readonly kind: "seq"; readonly items: readonly Part[] }
  | { readonly kind: "data"; readonly ctor: Constructor; readonly fields: readonly Part[] }
  | { readonly kind: "update"; readonly base: Part; readonly key: Part; readonly value: Part }
  | { readonly kind: "lambda"; readonly id: number; readonly at: (key: Part) => Part }
  | Cell;

export interface Range {
  readonly low?: bigint;
  readonly high?: bigint;
}

/** An unknown. */
export interface Cell {
  readonly kind: "cell";
  readonly id: number;
  readonly sort: Sort;
  /** That of a sequence. */
  readonly length?: Part;
  value?: Part;
  range: Range & { readonly changes?: number };
  /** The constructors that it is known not to have. */
  excluded: readonly Constructor[];
  watchers: readonly Task[];
}

interface Task {
  /** Gives `true` when it has no more to say. Until then it runs again whenever a cell that it looked at changes. */
  readonly run: () => boolean;
  readonly rank: number;
  done: boolean;
  queued: boolean;
}

/** Cases that together cover every possibility, or nothing when there is no longer, or not yet, a choice to make. */
export type Choice = () => readonly (() => void)[] | undefined;

/** The longest sequence that is spelled out, and the most instances of a quantifier. */
export const LONGEST = 300n;
const MOST_CASES = 64n;
/** Bounds can chase each other one step at a time through all of `u64`. */
const MOST_CHANGES = 12;
const DEEPEST = 120;

export class Contradiction extends Error {}
export class OutOfSteps extends Error {}

export function isCell(value: Part): value is Cell {
  return typeof value === "object" && value.kind === "cell";
}

export class Store {
  /** Which hypothesis the running task comes from. Splitting on the earliest first follows the program. */
  rank = 0;
  private readonly choices: { readonly rank: number; readonly cases: Choice }[] = [];
  private readonly wanted = new Map<Cell, number>();
  private readonly trail: (() => void)[] = [];
  private readonly contradiction = new Contradiction();
  private queue: Task[] = [];
  private running: Task | undefined;
  private depth = 0;
  private ids = 0;

  constructor(public steps: number) {}

  spend(steps = 1): void {
    if ((this.steps -= steps) < 0) throw new OutOfSteps();
  }

  fail(): never {
    throw this.contradiction;
  }

  freshId(): number {
    return this.ids++;
  }

  fresh(sort: Sort): Part {
    this.spend();
    if (sort.kind === "data" && sort.constructors.length === 1) return this.built(nth(sort.constructors, 0));
    if (sort.kind === "machine") return this.cell(sort, { low: sort.type.min, high: sort.type.max });
    if (sort.kind === "char") return this.cell(sort, { low: 0n, high: CHAR_MAX });
    if (sort.kind !== "seq" && sort.kind !== "sized") return this.cell(sort, {});
    const fixed = sort.kind === "sized" && sort.length?.kind === "int" ? sort.length.value : undefined;
    const length = fixed ?? this.cell(INT, { low: 0n, high: sort.kind === "sized" ? INT_TYPES.usize.max : undefined });
    const cell = this.cell(sort, {}, length);
    this.when(() => {
      const count = this.look(length);
      if (typeof count !== "bigint") return false;
      if (count > LONGEST || !isCell(this.peek(cell))) return true;
      this.unify(cell, { kind: "seq", items: Array.from({ length: Number(count) }, () => this.fresh(sort.element)) });
      return true;
    });
    return cell;
  }

  built(ctor: Constructor): Part {
    return { kind: "data", ctor, fields: ctor.fields.map((field) => this.fresh(field.sort)) };
  }

  private cell(sort: Sort, range: Range, length?: Part): Cell {
    return { kind: "cell", id: this.ids++, sort, length, value: undefined, range, excluded: [], watchers: [] };
  }

  /** What is known of the outermost layer. */
  peek(value: Part): Part {
    let found = value;
    while (isCell(found) && found.value !== undefined) found = found.value;
    return found;
  }

  /** Like `peek`, and the running task is woken when more is known. */
  look(value: Part): Part {
    const [found, task] = [this.peek(value), this.running];
    if (task && isCell(found) && !found.watchers.includes(task)) this.set(found, "watchers", [...found.watchers, task]);
    return found;
  }

  /** Like `look`, and it is worth a case split: on a truth value, a small number or a length. */
  need(value: Part): Part {
    const found = this.look(value);
    if (!isCell(found) || (this.wanted.get(found) ?? Infinity) <= this.rank) return found;
    this.put(this.wanted, found, this.rank);
    this.offer(() => {
      const target = this.peek(found.length ?? found);
      if (!isCell(target)) return undefined;
      const { low, high } = target.range;
      const isSmall = low !== undefined && high !== undefined && high - low < MOST_CASES;
      const numbers = isSmall ? Array.from({ length: Number(high - low) + 1 }, (_, n) => low + BigInt(n)) : undefined;
      const values: readonly Part[] | undefined = target.sort.kind === "bool" ? [true, false] : numbers;
      return values?.map((each) => () => this.unify(target, each));
    });
    return found;
  }

  offer(cases: Choice): void {
    this.push(this.choices, { rank: this.rank, cases });
  }

  /** The cases of the earliest choice that is open. */
  choose(): readonly (() => void)[] | undefined {
    let best: { rank: number; cases: readonly (() => void)[] } | undefined;
    this.spend(this.choices.length >> 4);
    for (const { rank, cases } of this.choices) {
      const found = best === undefined || rank < best.rank ? cases() : undefined;
      if (found) best = { rank, cases: found };
    }
    if (best) this.rank = best.rank;
    return best?.cases;
  }

  when(run: () => boolean): void {
    const task: Task = { run, rank: this.rank, done: false, queued: false };
    if (this.depth < DEEPEST) this.execute(task);
    else this.schedule(task);
  }

  /** The value that `compute` gives, as soon as it does. */
  derive(sort: Sort, compute: () => Part | undefined): Part {
    const known: { first?: Part; promised?: Part } = {};
    this.when(() => {
      const value = compute();
      if (value === undefined) return false;
      if (known.promised === undefined) known.first = value;
      else this.unify(known.promised, value);
      return true;
    });
    return known.first ?? (known.promised = this.fresh(sort));
  }

  private execute(task: Task): void {
    const { running, rank } = this;
    this.spend();
    [this.running, this.rank] = [task, task.rank];
    this.depth++;
    if (task.run()) this.set(task, "done", true);
    this.depth--;
    [this.running, this.rank] = [running, rank];
  }

  private schedule(task: Task): void {
    if (task.done || task.queued) return;
    task.queued = true;
    this.queue.push(task);
  }

  /** Runs tasks until none has more to say. */
  settle(): void {
    // The loop also visits what the tasks add.
    for (const task of this.queue) {
      task.queued = false;
      if (!task.done) this.execute(task);
    }
    this.queue = [];
  }

  get mark(): number {
    return this.trail.length;
  }

  undo(mark: number): void {
    while (this.trail.length > mark) this.trail.pop()?.();
    for (const task of this.queue) task.queued = false;
    [this.queue, this.running, this.depth] = [[], undefined, 0];
  }

  private set<T, K extends keyof T>(target: T, key: K, value: T[K]): void {
    const old = target[key];
    target[key] = value;
    this.trail.push(() => (target[key] = old));
  }

  put<K, V>(map: Map<K, V>, key: K, value: V): void {
    const old = map.get(key);
    map.set(key, value);
    this.trail.push(() => (old === undefined ? map.delete(key) : map.set(key, old)));
  }

  push<T>(list: T[], item: T): void {
    list.push(item);
    this.trail.push(() => list.pop());
  }

  private change<K extends "value" | "range" | "excluded">(cell: Cell, key: K, value: Cell[K]): void {
    this.set(cell, key, value);
    for (const task of cell.watchers) this.schedule(task);
  }

  rangeOf(value: Part): Range {
    const found = this.look(value);
    return typeof found === "bigint" ? { low: found, high: found } : isCell(found) ? found.range : {};
  }

  narrow(value: Part, { low: least, high: most }: Range): void {
    const found = this.peek(value);
    const old: Cell["range"] = isCell(found) ? found.range : this.rangeOf(found);
    const low = least !== undefined && (old.low === undefined || least > old.low) ? least : old.low;
    const high = most !== undefined && (old.high === undefined || most < old.high) ? most : old.high;
    const width = low === undefined || high === undefined ? undefined : high - low;
    if (width !== undefined && width < 0n) this.fail();
    if (!isCell(found) || (low === old.low && high === old.high)) return;
    const changes = (old.changes ?? 0) + 1;
    if (width === 0n) this.change(found, "value", low);
    else if (changes <= MOST_CHANGES || (width ?? LONGEST) < LONGEST)
      this.change(found, "range", { low, high, changes });
  }

  exclude(value: Part, ctor: Constructor): void {
    const found = this.peek(value);
    if (typeof found === "object" && found.kind === "data" && found.ctor === ctor) this.fail();
    if (!isCell(found) || found.excluded.includes(ctor)) return;
    const excluded = [...found.excluded, ctor];
    const [only, other] = ctor.sort.constructors.filter((candidate) => !excluded.includes(candidate));
    if (other) this.change(found, "excluded", excluded);
    else this.unify(found, this.built(only ?? this.fail()));
  }

  unify(left: Part, right: Part): void {
    const [a, b] = [this.peek(left), this.peek(right)];
    if (a === b) return;
    this.spend();
    // The newer cell gives way, so that fewer tasks are woken.
    if (isCell(a) && !(isCell(b) && b.id > a.id)) {
      this.bind(a, b);
      return;
    }
    if (isCell(b)) {
      this.bind(b, a);
      return;
    }
    const pairs = partsOf(a, b);
    if (pairs === false) this.fail();
    for (const [x, y] of pairs ?? []) this.unify(x, y);
  }

  private bind(cell: Cell, value: Part): void {
    if (!isCell(value) && this.holds(value, cell)) return;
    this.change(cell, "value", value);
    this.narrow(value, cell.range);
    for (const ctor of cell.excluded) this.exclude(value, ctor);
    if (cell.length !== undefined) this.unify(cell.length, this.lengthOf(value));
  }

  private holds(whole: Part, cell: Cell): boolean {
    const found = this.peek(whole);
    if (typeof found !== "object") return false;
    this.spend();
    return found === cell || childrenOf(found).some((part) => this.holds(part, cell));
  }

  lengthOf(sequence: Part): Part {
    const found = this.peek(sequence);
    if (typeof found === "object" && found.kind === "seq") return BigInt(found.items.length);
    if (isCell(found) && found.length !== undefined) return found.length;
    throw new Error("the length of what is no sequence");
  }

  /** Whether two values are equal, if that is known. */
  same(left: Part, right: Part): boolean | undefined {
    const [a, b] = [this.look(left), this.look(right)];
    if (a === b) return true;
    this.spend();
    if (isCell(a) || isCell(b)) {
      const isSequence = [a, b].some((side) => isCell(side) && side.length !== undefined);
      const [x, y] = [a, b].map((side) => this.rangeOf(isSequence ? this.lengthOf(side) : side));
      return isBelow(x, y) || isBelow(y, x) ? false : undefined;
    }
    const pairs = partsOf(a, b);
    if (!pairs) return pairs;
    let result: true | undefined = true;
    for (const [x, y] of pairs) {
      const equal = this.same(x, y);
      if (equal === false) return false;
      result &&= equal;
    }
    return result;
  }

  /** Values of one sort that have the same key are equal. */
  keyOf(value: Part): string {
    const found = this.look(value);
    if (typeof found !== "object" || found.kind === "float" || found.kind === "real") return valueKey(found);
    if (found.kind === "cell" || found.kind === "lambda") return `#${found.id}`;
    this.spend();
    const parts = childrenOf(found).map((part) => this.keyOf(part));
    return `${found.kind === "data" ? found.ctor.index : ""}(${parts.join()})`;
  }
}

export function isBelow(a: Range | undefined, b: Range | undefined): boolean {
  return a?.high !== undefined && b?.low !== undefined && a.high < b.low;
}

function childrenOf(value: Extract<Part, object>): readonly Part[] {
  if (value.kind === "update") return [value.base, value.key, value.value];
  return value.kind === "seq" ? value.items : value.kind === "data" ? value.fields : [];
}

/** Two values that are no cells are equal just when all of these pairs are. Of two maps that cannot be said. */
function partsOf(a: Part, b: Part): readonly (readonly [Part, Part])[] | false | undefined {
  if (typeof a !== "object" || typeof b !== "object") return a === b && [];
  if ((a.kind === "float" || a.kind === "real") && a.kind === b.kind) return valueKey(a) === valueKey(b) && [];
  if (a.kind !== "seq" && a.kind !== "data") return undefined;
  const [left, right] = [childrenOf(a), childrenOf(b)];
  if (left.length !== right.length || (a.kind === "data" && b.kind === "data" && a.ctor !== b.ctor)) return false;
  return left.map((part, index) => [part, nth(right, index)]);
}
