// Makes an input that shows a bug smaller, so that there is less of it to read.
import { nth } from "../../../../shared/src/util";
import type { Sort } from "../../logic/term";
import type { Value } from "../../logic/value";

function* withOneSmaller(values: readonly Value[], sortAt: (index: number) => Sort): Generator<readonly Value[]> {
  for (const [index, value] of values.entries())
    for (const less of smaller(value, sortAt(index))) yield values.with(index, less);
}

/** The boldest change comes first. */
function* smaller(value: Value, sort: Sort): Generator<Value> {
  if (typeof value === "bigint" && sort.kind !== "char") {
    for (let step = value; step !== 0n; step /= 2n) yield value - step;
  } else if (typeof value === "object" && value.kind === "seq" && "element" in sort) {
    const isArray = sort.kind === "sized" && sort.length !== undefined;
    for (const index of isArray ? [] : value.items.keys()) yield { ...value, items: value.items.toSpliced(index, 1) };
    for (const items of withOneSmaller(value.items, () => sort.element)) yield { ...value, items };
  } else if (typeof value === "object" && value.kind === "data") {
    const { ctor, fields } = value;
    const sortAt = (index: number): Sort => nth(ctor.fields, index).sort;
    if (ctor.sort.role === "borrow") {
      for (const now of smaller(nth(fields, 0), sortAt(0))) yield { ...value, fields: [now, now, nth(fields, 2)] };
      return;
    }
    yield* fields.filter((_, index) => sortAt(index) === sort);
    for (const less of withOneSmaller(fields, sortAt)) yield { ...value, fields: less };
  }
}

/** `fails` gives `undefined` once no more may be tried. */
export function shrink(
  values: readonly Value[],
  sorts: readonly Sort[],
  fails: (values: readonly Value[]) => boolean | undefined,
): readonly Value[] {
  for (const candidate of withOneSmaller(values, (index) => nth(sorts, index))) {
    const outcome = fails(candidate);
    if (outcome === undefined) break;
    if (outcome) return shrink(candidate, sorts, fails);
  }
  return values;
}
