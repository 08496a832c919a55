// Equality of sequences and maps, also inside data. Z3 does not know that they are equal when their contents are, so
// an equality that has to be proved becomes a predicate whose axiom says so.
import { must } from "../../../../shared/src/util";
import { derived } from "../../db/queries";
import { and, apply, eq, implies, is, isOp, ite, le, lt, not, op, or, select, unwrap, ZERO } from "../../logic/build";
import { BOOL, INT, isScalar } from "../../logic/sorts";
import type { Sort, Term } from "../../logic/term";
import { axiom, helper, variables } from "./helpers";

/** A helper that the printer writes as Z3's `=`, so that no rewriting touches it. */
export const IDENTICAL = "is-identical";

export function identical(a: Term, b: Term): Term {
  return helper(IDENTICAL, BOOL, [a, b]);
}

export function partsOf(sort: Sort): readonly Sort[] {
  if (sort.kind === "data") return sort.constructors.flatMap((ctor) => ctor.fields.map((field) => field.sort));
  if (sort.kind === "opaque") return sort.contents === undefined ? [] : [sort.contents().result];
  return sort.kind === "map" ? [sort.key, sort.value] : "element" in sort ? [sort.element] : [];
}

/** Polymorphic recursion can give a sort endlessly many parts. */
const MOST_PARTS = 400;

/** The sorts that a value may hold, at any depth. */
export const sortsInside = derived((sort: Sort): ReadonlySet<Sort> => {
  const found = new Set(partsOf(sort));
  for (const part of found) if (found.size < MOST_PARTS) for (const inner of partsOf(part)) found.add(inner);
  return found;
});

function isCollection(sort: Sort): boolean {
  if (sort.kind === "opaque") return sort.contents !== undefined;
  return sort.kind === "seq" || sort.kind === "sized" || sort.kind === "map";
}

/** An equivalent of `a == b` for a place where it may have to be proved. */
export function provableEquality(a: Term, b: Term): Term {
  const { sort } = a;
  if (sort.kind === "sized") return provableEquality(unwrap(a), unwrap(b));
  if (!isCollection(sort) && (sort.kind !== "data" || ![...sortsInside(sort)].some(isCollection))) return eq(a, b);
  if (a === b || [a, b].some((side) => side.kind === "construct" && side.args.length === 0)) return eq(a, b);
  return helper("extensional", BOOL, [a, b], () => [extensionality(sort)]);
}

/** Between machine integers, equality is that of their numbers, which arithmetic can prove. */
export function scalarEquality(a: Term, b: Term): Term | undefined {
  const byBase = isScalar(a.sort) || (a.sort.kind === "sized" && (isOp(a, "wrap") || isOp(b, "wrap")));
  return byBase ? eq(unwrap(a), unwrap(b)) : undefined;
}

export function extensionality(sort: Sort): Term {
  const [a, b] = variables(sort, "a", "b");
  const same = provableEquality(a, b);
  return axiom([a, b], [[same]], ite(same, identical(a, b), and(not(identical(a, b)), difference(a, b))));
}

/** What is true of two values that differ. */
function difference(a: Term, b: Term): Term {
  const { sort } = a;
  // A part that leads back to this sort is compared as it is, or there would be no end to the instances.
  const differ = (x: Term, y: Term): Term => {
    const endless = sortsInside(x.sort).has(sort) || x.sort === sort || sortsInside(x.sort).size >= MOST_PARTS;
    return not(endless && sort.kind === "data" ? identical(x, y) : eq(x, y));
  };
  if (sort.kind === "opaque") {
    const contents = must(sort.contents)();
    return differ(apply(contents, [a]), apply(contents, [b]));
  }
  if (sort.kind === "map") {
    const key = helper("differing-key", sort.key, [a, b]);
    return differ(op("get", a, key), op("get", b, key));
  }
  if (sort.kind === "data") {
    const cases = sort.constructors.map((ctor) => {
      const fields = ctor.fields.map((_, index) => differ(select(ctor, index, a), select(ctor, index, b)));
      return implies(and(is(ctor, a), is(ctor, b)), or(...fields));
    });
    return and(...cases);
  }
  const [index, length] = [helper("differing-index", INT, [a, b]), op("len", a)];
  const elements = and(le(ZERO, index), lt(index, length), differ(op("at", a, index), op("at", b, index)));
  return or(not(eq(length, op("len", b))), elements);
}
