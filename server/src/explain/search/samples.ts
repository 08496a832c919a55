// Small inputs for a function, the smallest first. They are the same each time, so that a report does not vary.
import { nth } from "../../../../shared/src/util";
import type { Obligations } from "../../goals/theory/goal";
import { sortsInside } from "../../solver/encode/equality";
import type { Sort, Term } from "../../logic/term";
import { subterms } from "../../logic/traverse";
import { type Value, valueKey } from "../../logic/value";
import type { Oracle } from "../replay/answers";
import type { CellInputs } from "../replay/cells/inputs";
import type { Inputs } from "../replay/replay";

const TRIES_PER_SIZE = 24;
const LARGEST_SIZE = 7;
const LONGEST_ARRAY = 256;
const MOST_PARTS = 600;
const LONGEST_CHAIN = 4;
/** A bug that needs no guard of the caller's says more, so those come late. */
const FIRST_WITH_GUARD = 3 * TRIES_PER_SIZE;
const OFFERS = 6;
const FLOATS = [0, 1, -1, 0.5, 2];

class NoValue extends Error {}

function unlessNoValue<T>(make: () => T): T | undefined {
  try {
    return make();
  } catch (error) {
    if (error instanceof NoValue) return undefined;
    throw error;
  }
}

class Sampler {
  private seed = 1;
  private size = 0;
  private room = 0;
  /** Preconditions often tie lengths and counts together, or ask for order, which chance alone would seldom give. */
  private style = { equal: false, sorted: false, bold: false };

  constructor(private readonly constants: readonly bigint[]) {}

  next(sorts: readonly Sort[], size: number): Value[] {
    [this.size, this.room] = [size, MOST_PARTS];
    this.style = { equal: this.below(2) === 0, sorted: this.below(3) === 0, bold: size > 2 && this.below(3) === 0 };
    return sorts.map((sort) => this.value(sort, size, true));
  }

  /** Results for a trusted call, of the size of the last arguments. */
  *offers(sort: Sort): Generator<Value> {
    for (let tries = 0; tries < OFFERS; tries++) {
      this.room = MOST_PARTS;
      const value = unlessNoValue(() => this.value(sort, this.size, true));
      if (value !== undefined) yield value;
    }
  }

  /** What a cell holds. Those within others are smaller, so that a linked structure ends. */
  content(sort: Sort, depth: number): Value | undefined {
    this.room = MOST_PARTS;
    return unlessNoValue(() => this.value(sort, Math.min(this.size, LONGEST_CHAIN) - depth, true));
  }

  /** Park and Miller's generator. */
  private below(limit: number): number {
    this.seed = (this.seed * 48271) % 2147483647;
    return this.seed % limit;
  }

  private pick<T>(items: readonly T[]): T {
    return nth(items, this.below(items.length));
  }

  private integer(min: bigint, max: bigint, isCount: boolean): bigint {
    const { size, style } = this;
    if (style.bold && this.below(3) > 0) {
      const near = this.pick([min, max, max / 2n + 1n, 10n, 100n, ...this.constants]) + BigInt(this.below(3) - 1);
      return near < min ? min : near > max ? max : near;
    }
    if (isCount && style.equal && this.below(2) === 0) return BigInt(size);
    const number = BigInt(this.below(size + 2));
    return min < 0n && this.below(4) === 0 ? -number : number;
  }

  /** `depth` is how many more values of a recursive type may lie within it. */
  private value(sort: Sort, depth: number, isCount: boolean): Value {
    if (this.room-- <= 0) throw new NoValue();
    switch (sort.kind) {
      case "bool":
        return this.below(2) === 0;
      case "machine":
        return this.integer(sort.type.min, sort.type.max, isCount);
      case "int":
        return this.integer(-1000n, 1000n, isCount);
      case "char":
        return BigInt(97 + this.below(this.size + 1));
      case "float":
        return { kind: "float", value: this.pick(FLOATS) };
      case "opaque":
        return { kind: "opaque", index: this.below(this.size + 1) };
      case "seq":
      case "sized":
        return this.sequence(sort.element, sort.kind === "sized" ? sort.length : undefined, depth);
      case "data": {
        const recurs = ({ fields }: (typeof sort.constructors)[number]): boolean =>
          fields.some((field) => sortsInside(field.sort).has(sort));
        const goesOn = depth > 0 && this.below(5) > 0;
        const fitting = sort.constructors.filter((ctor) => recurs(ctor) === goesOn);
        if (sort.constructors.length === 0) throw new NoValue();
        const ctor = this.pick(fitting.length > 0 ? fitting : sort.constructors);
        const left = sort.constructors.length > 1 && recurs(ctor) ? depth - 1 : depth;
        if (sort.role !== "borrow")
          return { kind: "data", ctor, fields: ctor.fields.map((field) => this.value(field.sort, left, isCount)) };
        const now = this.value(nth(ctor.fields, 0).sort, depth, isCount);
        // No two borrows are the same one.
        return { kind: "data", ctor, fields: [now, now, BigInt(-1 - this.room)] };
      }
      default:
        throw new NoValue();
    }
  }

  private sequence(element: Sort, fixed: Term | undefined, depth: number): Value {
    if (fixed && (fixed.kind !== "int" || fixed.value > LONGEST_ARRAY)) throw new NoValue();
    const most = Math.max(depth, 0);
    const length = fixed ? Number(fixed.value) : this.style.equal ? most : this.below(most + 1);
    const items = Array.from({ length }, () => this.value(element, Math.min(depth - 1, 3), false));
    if (this.style.sorted && items.every((item) => typeof item === "bigint")) items.sort((a, b) => Number(a - b));
    return { kind: "seq", items };
  }
}

/** For the solver's arguments, whose cells have no contents. */
export function simplestCells(): CellInputs {
  const sampler = new Sampler([]);
  return { planned: [], improvise: (sort, depth) => sampler.content(sort, depth), guessed: true };
}

/** Some of them may break the precondition. Numbers near those that the function mentions are among them. */
export function* smallInputs({ inputs, facts, goals }: Obligations): Generator<Inputs> {
  const visited = new Set<Term>();
  const terms = [
    ...facts.flatMap(({ reason, term }) => (reason.kind === "requires" ? term : [])),
    ...goals.map(({ path }) => path),
  ];
  const constants = terms
    .flatMap((term) => subterms(term, visited))
    .flatMap((term) => (term.kind === "int" ? term.value : []));
  const sampler = new Sampler(constants);
  const sorts = inputs.map(({ term }) => term.sort);
  const seen = new Set<string>();
  for (let tries = 0; tries < TRIES_PER_SIZE * (LARGEST_SIZE + 1); tries++) {
    const values = unlessNoValue(() => sampler.next(sorts, Math.floor(tries / TRIES_PER_SIZE)));
    const key = values?.map(valueKey).join(" ") ?? "";
    if (!values || seen.has(key)) continue;
    seen.add(key);
    // With other results of its stubs, the same arguments give another run.
    const improvise: Oracle = ({ sort }) => (seen.delete(key), sampler.offers(sort));
    const hasGuard = tries >= FIRST_WITH_GUARD && tries % 2 === 0;
    const cells: CellInputs = {
      planned: [],
      improvise: (sort, depth) => (seen.delete(key), sampler.content(sort, depth)),
      aliased: true,
      ...(hasGuard && { borrowed: { index: (tries >> 2) % 3, count: tries % 4 === 0 ? 1n : -1n } }),
    };
    yield { values, allowed: false, answers: { planned: [], improvise }, cells };
  }
}
