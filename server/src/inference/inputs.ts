// Small arguments to run a function on. They are random but the same on every run, and lean towards what preconditions
// tend to ask: equal lengths, and sorted sequences.
import { nth } from "../../../shared/src/util";
import { type Datum, hole, record, seq } from "../explain/replay/data";
import { valueOf } from "../explain/replay/values";
import type { Sort } from "../logic/term";
import type { Value } from "../logic/value";

const LONGEST = 6;
const LONGEST_ARRAY = 1024n;
const DEEPEST = 12;
const OFFERS = 4;

interface Habits {
  /** The integers of one run go up to one of these. */
  readonly largest: readonly number[];
  /** Whether an argument is now and then on either side of a constant. */
  readonly nearConstants: boolean;
}

export class Inputs {
  private state = 0x9e3779b9;
  private style = { size: 0, largest: 0, alike: false, sorted: false, signed: false };

  /** `constants` are those of the program, which it may treat specially. */
  constructor(
    private readonly constants: readonly bigint[],
    private readonly habits: Habits = { largest: [1, 3, 5, 9, 30, 120], nearConstants: false },
  ) {}

  next(sorts: readonly Sort[]): Datum[] {
    this.style = {
      size: this.below(LONGEST + 1),
      largest: nth(this.habits.largest, this.below(this.habits.largest.length)),
      alike: this.below(2) === 0,
      sorted: this.below(3) === 0,
      signed: this.below(2) === 0,
    };
    return sorts.map((sort) => this.value(sort, 0));
  }

  /** One more, like the last arguments. */
  another(sort: Sort): Datum {
    return this.value(sort, 0);
  }

  /** Results for a trusted call, of which its contract may refuse some. */
  offers(sort: Sort): readonly Value[] {
    return Array.from({ length: OFFERS }, () => valueOf(this.another(sort), sort) ?? []).flat();
  }

  /** Xorshift. */
  private below(limit: number): number {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return (this.state >>> 8) % limit;
  }

  private size(): number {
    return this.style.alike ? this.style.size : this.below(LONGEST + 1);
  }

  private integer(sort: Sort & { kind: "machine" }, depth: number): bigint {
    const { largest, signed, alike, size } = this.style;
    const { min, max, name } = sort.type;
    const special = this.constants.filter((value) => min <= value && value <= max && value < 256n);
    if (name === "usize" && alike && this.below(2) === 0) return BigInt(size);
    if (name === "usize") return BigInt(this.below(LONGEST + 2));
    if (depth > 0 && special.length > 0 && this.below(3) === 0) return nth(special, this.below(special.length));
    const far = this.habits.nearConstants ? this.constants.filter((it) => it > LONGEST && it + 8n <= max) : [];
    if (far.length > 0 && this.below(3) === 0) return nth(far, this.below(far.length)) + BigInt(this.below(13) - 4);
    const value = BigInt(this.below(largest + 1));
    return signed && min < 0n && this.below(3) === 0 ? -value : value;
  }

  private value(sort: Sort, depth: number): Datum {
    if (depth > DEEPEST) return hole();
    if (sort.kind === "bool") return this.below(2) === 0;
    if (sort.kind === "int") return BigInt(this.below(LONGEST));
    if (sort.kind === "char") return BigInt(97 + this.below(4));
    if (sort.kind === "machine") return this.integer(sort, depth);
    if (sort.kind === "seq" || sort.kind === "sized") {
      const fixed = sort.kind === "sized" && sort.length?.kind === "int" ? sort.length.value : undefined;
      if (fixed !== undefined && fixed > LONGEST_ARRAY) return hole();
      const length = fixed === undefined ? (depth > 4 ? 0 : this.size()) : Number(fixed);
      const items = Array.from({ length }, () => this.value(sort.element, depth + 3));
      const isSorted = this.style.sorted && sort.element.kind === "machine";
      return seq(isSorted ? items.toSorted((a, b) => Number(a) - Number(b)) : items);
    }
    if (sort.kind !== "data" || sort.constructors.length === 0) return hole();
    const { constructors, role } = sort;
    const leanest = constructors.reduce((a, b) => (b.fields.length < a.fields.length ? b : a));
    const others = constructors.filter((each) => each !== leanest);
    const ends = others.length === 0 || depth > this.style.size || this.below(constructors.length * 2) === 0;
    const ctor = ends ? leanest : nth(others, this.below(others.length));
    if (role === "borrow") return record([this.value(nth(ctor.fields, 0).sort, depth), hole(), hole()]);
    return record(
      ctor.fields.map((field) => this.value(field.sort, depth + 1)),
      ctor.index,
    );
  }
}
