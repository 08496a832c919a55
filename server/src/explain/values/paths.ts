// Compares the conditions under which points of a function are reached.
import { memo } from "../../../../shared/src/util";
import { arg, is, isOp, not } from "../../logic/build";
import type { Term, Variable } from "../../logic/term";
import { andParts, beyond } from "./parts";

export class Paths {
  private readonly conditions = new Map<Term, readonly Term[]>();
  private readonly truths = new Map<Term, ReadonlySet<Term>>();

  constructor(private readonly definitions: ReadonlyMap<Variable, Term>) {}

  /** The conjuncts of a path, with those behind the names that long paths get. */
  condition(path: Term): readonly Term[] {
    return memo(this.conditions, path, () =>
      andParts(path).flatMap((part) => {
        const value = part.kind === "variable" && part.name === "reached" ? this.definitions.get(part) : undefined;
        return value ? this.condition(value) : [part];
      }),
    );
  }

  /** What plainly holds on a path. */
  known(path: Term): ReadonlySet<Term> {
    return memo(this.truths, path, () => new Set(this.condition(path).flatMap(consequences)));
  }

  /** What `condition` says beyond `known`, or `undefined` when the two plainly exclude each other. */
  open(condition: Term, known: ReadonlySet<Term>): readonly Term[] | undefined {
    return beyond(this.condition(condition), known);
  }

  /** Whether an execution may take both paths, as far as their form tells. */
  compatible(a: Term, b: Term): boolean {
    return a === b || this.open(a, this.known(b)) !== undefined;
  }

  /** Whether `condition` plainly holds on `path`. */
  entails(path: Term, condition: Term): boolean {
    return path === condition || this.open(condition, this.known(path))?.length === 0;
  }
}

/** A test of a variant also decides the tests of the others. */
export function consequences(test: Term): readonly Term[] {
  const tested = isOp(test, "not") ? arg(test) : test;
  if (tested.kind !== "is") return [test];
  const others = tested.ctor.sort.constructors.filter((ctor) => ctor !== tested.ctor);
  if (others.length > MAX_VARIANTS) return [test];
  const tests = others.map((ctor) => is(ctor, arg(tested)));
  return [test, ...(tested === test ? tests.map(not) : tests.length === 1 ? tests : [])];
}

const MAX_VARIANTS = 8;
