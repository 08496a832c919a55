// `next` on the iterators of std whose contracts say what comes out, but not what state is left.
import { nth } from "../../../../shared/src/util";
import type { Ty } from "../../types/ty";
import { as, asInt, asScalar, type Datum, record } from "./data";
import { known } from "./memory";

/** The item, if there is one, and the iterator after it. */
export type Stepped = readonly [item: Datum | undefined, rest: Datum];

/** Nothing for an iterator that is left to its contract. `next` steps any iterator. */
export function stepIterator(
  ty: Ty,
  iterator: Datum,
  next: (ty: Ty, iterator: Datum) => Stepped,
  backwards = false,
): Stepped | undefined {
  const fields = as("data", iterator)?.fields;
  const inner = ty.kind === "adt" && ty.def.crate.isLibrary ? ty.args[0] : undefined;
  if (ty.kind !== "adt" || !inner || !fields) return undefined;
  const { name } = ty.def;
  if (name === "Rev") {
    const stepped = stepIterator(inner, nth(fields, 0), next, !backwards);
    return stepped && [stepped[0], record([stepped[1]])];
  }
  if (name === "Enumerate" && !backwards) {
    const [[item, rest], count] = [next(inner, nth(fields, 0)), known(asInt(fields[1]))];
    return item === undefined ? [item, record([rest, count])] : [record([count, item]), record([rest, count + 1n])];
  }
  if (name !== "RangeInclusive" || inner.kind !== "int") return undefined;
  const [start, end] = [known(asInt(fields[0])), known(asInt(fields[1]))];
  if (known(asScalar(fields[2])) === true || start > end) return [undefined, iterator];
  if (start === end) return [start, record([start, end, true])];
  return backwards ? [end, record([start, end - 1n, false])] : [start, record([start + 1n, end, false])];
}
