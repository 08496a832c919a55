// What the generator knows of the variables in scope. It only guesses which uses are legal, and now and then ignores
// its own guess, so that programs fall on both sides of the borrow checker and close to its edge.
import { holdsBorrow, INT, isCopy, MUT_INT, type Shape } from "./shapes";

export class Random {
  constructor(private state: number) {}

  /** Mulberry32. */
  next(): number {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let t = Math.imul(this.state ^ (this.state >>> 15), 1 | this.state);
    t = (t + Math.imul(t ^ (t >>> 7), 61 | t)) ^ t;
    return ((t ^ (t >>> 14)) >>> 0) / 2 ** 32;
  }

  below(limit: number): number {
    return Math.floor(this.next() * limit);
  }

  chance(probability: number): boolean {
    return this.next() < probability;
  }

  /** The later ones are likelier. */
  recent<T>(items: readonly T[]): T | undefined {
    return items[Math.max(this.below(items.length), this.below(items.length))];
  }

  /** The result of the first choice, in a random order by weight, that gives one. */
  attempt<T>(choices: readonly (readonly [weight: number, make: () => T | undefined])[]): T | undefined {
    const order = choices.map(([weight, make]) => ({ make, key: this.next() ** (1 / weight) }));
    for (const { make } of order.filter(({ key }) => key > 0).sort((a, b) => b.key - a.key)) {
      const made = make();
      if (made !== undefined) return made;
    }
    return undefined;
  }
}

export interface Variable {
  readonly name: string;
  readonly shape: Shape;
  readonly mutable: boolean;
  /** The paths that it borrows from. */
  readonly lenders: Set<string>;
  /** Its paths that were moved, or that hold a borrow which has ended. */
  spent: string[];
  /** How many loops it is declared in. */
  readonly loops: number;
}

export interface Spot {
  readonly text: string;
  /** The variable and the steps from it, each followed by a slash. */
  readonly path: string;
  readonly shape: Shape;
  readonly variable: Variable;
  readonly writable: boolean;
  readonly movable: boolean;
}

export type Use = "read" | "share" | "lend" | "move" | "write";

export class Scope {
  variables: Variable[] = [];
  loops = 0;
  /** The paths that the statement being written borrows, or takes borrows from. */
  lenders = new Set<string>();
  private names = 0;

  /** `recklessness` is the chance of making a use that looks illegal. */
  constructor(
    private readonly random: Random,
    private readonly recklessness: number,
  ) {}

  name(): string {
    return `v${this.names++}`;
  }

  declare(name: string, shape: Shape, mutable = true): Variable {
    const lenders = new Set(holdsBorrow(shape) ? this.lenders : []);
    const variable = { name, shape, mutable, lenders, spent: [], loops: this.loops };
    this.variables.push(variable);
    return variable;
  }

  within<T>(make: () => T): T {
    const count = this.variables.length;
    const made = make();
    for (const { name } of this.variables.splice(count)) this.endBorrowsOf(`${name}/`, false);
    return made;
  }

  /** Picks a place for a use, and records the use. */
  use(use: Use, fits: (shape: Shape) => boolean): Spot | undefined {
    const reckless = this.random.chance(this.recklessness);
    const all = this.variables.flatMap((variable) => spotsOf(variable)).filter((spot) => fits(spot.shape));
    const spot = this.random.recent(reckless ? all : all.filter((it) => this.looksLegal(use, it)));
    if (!spot) return undefined;
    const { variable, path } = spot;
    this.endBorrowsOf(path, use === "read" || use === "share");
    if (use === "move" && !isCopy(spot.shape)) variable.spent.push(path);
    if (use === "write") {
      variable.spent = variable.spent.filter((spent) => !spent.startsWith(path));
      if (holdsBorrow(spot.shape)) for (const lender of this.lenders) variable.lenders.add(lender);
    } else if (use === "share" || use === "lend" || holdsBorrow(spot.shape)) {
      if (use === "share" || use === "lend") this.lenders.add(use === "share" ? `&${path}` : path);
      for (const lender of variable.lenders) this.lenders.add(lender);
    }
    return spot;
  }

  private looksLegal(use: Use, { variable, path, shape, writable, movable }: Spot): boolean {
    const reads = use === "read" || use === "share";
    if ([...this.lenders].some((lender) => conflicts(lender, path, reads))) return false;
    const guarded = this.variables.some((other) => {
      const drops = JSON.stringify(other.shape).includes("guard") && !other.spent.includes(`${other.name}/`);
      return drops && [...other.lenders].some((lender) => conflicts(lender, path, reads));
    });
    const refilled = (spent: string): boolean => use === "write" && spent.startsWith(path);
    if (guarded || variable.spent.some((spent) => overlap(spent, path) && !refilled(spent))) return false;
    if (use === "move") return isCopy(shape) || (movable && variable.loops === this.loops);
    return reads || writable;
  }

  private endBorrowsOf(path: string, reads: boolean): void {
    for (const variable of this.variables) {
      if (path.startsWith(`${variable.name}/`)) continue;
      if ([...variable.lenders].some((lender) => conflicts(lender, path, reads)))
        variable.spent.push(`${variable.name}/`);
    }
  }
}

function overlap(a: string, b: string): boolean {
  return a.startsWith(b) || b.startsWith(a);
}

function conflicts(lender: string, path: string, reads: boolean): boolean {
  return lender.startsWith("&") ? !reads && overlap(lender.slice(1), path) : overlap(lender, path);
}

function spotsOf(variable: Variable): Spot[] {
  const spots: Spot[] = [];
  const visit = (spot: Spot, frozen: boolean): void => {
    spots.push(spot);
    const { text, path, shape } = spot;
    const base = text.startsWith("*") ? `(${text})` : text;
    const step = (next: string, key: string, part: Shape, more: Partial<Spot> = {}): void =>
      visit({ ...spot, text: next, path: `${path}${key}/`, shape: part, ...more }, frozen || shape.kind === "shared");
    if (shape.kind === "mut") step(`*${text}`, "*", shape.of, { writable: !frozen, movable: false });
    if (shape.kind === "shared") step(`*${text}`, "*", shape.of, { writable: false, movable: false });
    if (shape.kind === "box") step(`*${text}`, "*", shape.of);
    if (shape.kind === "guard") step(`${base}.0`, "0", MUT_INT, { movable: false });
    if (shape.kind === "vec") step(`${base}[0]`, "i", INT, { movable: false });
    if (shape.kind === "array") for (const i of [0, 1]) step(`${base}[${i}]`, "i", shape.of, { movable: false });
    if (shape.kind === "tuple" || shape.kind === "two") {
      step(`${base}.${shape.kind === "two" ? "a" : 0}`, "0", shape.first);
      step(`${base}.${shape.kind === "two" ? "b" : 1}`, "1", shape.second);
    }
  };
  const { name, shape, mutable } = variable;
  visit({ text: name, path: `${name}/`, shape, variable, writable: mutable, movable: true }, false);
  return spots;
}
