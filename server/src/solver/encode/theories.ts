// The axioms of sequences, maps and the sorts that wrap another. Each holds of the values that `logic/operations.ts`
// computes with, whatever the unspecified cases give, and the tests check that.
import { add, and, emptySeq, eq, implies, inRange, int, ite, le, lt, not, ONE, op, sub } from "../../logic/build";
import { TRUE, unwrap, variable, wrap, ZERO } from "../../logic/build";
import { baseSort, elementSort, INT } from "../../logic/sorts";
import type { Op, Sort, Term } from "../../logic/term";
import { identical } from "./equality";
import { axiom, helper, variables } from "./helpers";
import type { Profile } from "./profile";

const len = (s: Term): Term => op("len", s);
const at = (s: Term, i: Term): Term => op("at", s, i);
const count = (s: Term, x: Term): Term => op("count", s, x);
const within = (i: Term, s: Term): Term => and(le(ZERO, i), lt(i, len(s)));
const oneIf = (condition: Term): Term => ite(condition, ONE, ZERO);

/**
 * The axioms to add when a query first uses the operator `name` of `sort`, which is the sequence, the map or the
 * wrapper.
 */
export function axiomsFor(name: Op, sort: Sort, profile: Profile): readonly Term[] {
  if (sort.kind === "seq") {
    return [...sequenceAxioms(name, sort, profile), ...(profile.algebra && name === "concat" ? concatLaws(sort) : [])];
  }
  if (sort.kind === "map") return name === "set" ? mapAxioms(sort, sort.key, sort.value, profile) : [];
  return wrapperAxioms(name, sort);
}

/** `body(value)`, stated so that the builders cannot see what `value` is and simplify the statement away. */
function about(value: Term, body: (name: Term) => Term): Term {
  return body(helper(SAME_TERM, value.sort, [value]));
}

/** A helper that the printer writes as its argument. */
export const SAME_TERM = "same-term";

function wrapperAxioms(name: Op, sort: Sort): readonly Term[] {
  const [x, base] = [variable("x", sort), variable("n", baseSort(sort))];
  // An array type of negative length would have no values, and the sorts of a query must have some.
  const inhabited = sort.kind === "sized" && sort.length !== undefined ? le(ZERO, sort.length) : TRUE;
  if (name === "unwrap") {
    const facts = about(unwrap(x), (n) => and(implies(inhabited, inRange(sort, n)), identical(wrap(sort, n), x)));
    return [axiom([x], [[unwrap(x)]], facts)];
  }
  // Out of range, `wrap` gives some value of the sort and nothing more is known, so the axioms stay consistent.
  const inverse = about(wrap(sort, base), (wrapped) => identical(unwrap(wrapped), base));
  return [axiom([base], [[wrap(sort, base)]], implies(inRange(sort, base), inverse))];
}

function mapAxioms(sort: Sort, key: Sort, value: Sort, profile: Profile): readonly Term[] {
  const [m, v, [k, j]] = [variable("m", sort), variable("v", value), variables(key, "k", "j")];
  const changed = op("set", m, k, v);
  const backward = profile.triggers === "strict" && profile.unroll === 0 ? [] : [[changed, op("get", m, j)]];
  return [
    axiom(
      [m, k, v],
      [[changed]],
      about(changed, (map) => eq(op("get", map, k), v)),
    ),
    axiom(
      [m, k, v, j],
      [[op("get", changed, j)], ...backward],
      implies(not(eq(k, j)), eq(op("get", changed, j), op("get", m, j))),
    ),
  ];
}

function sequenceAxioms(name: Op, sort: Sort, profile: Profile): readonly Term[] {
  const [s, t] = variables(sort, "s", "t");
  const [i, j, k] = variables(INT, "i", "j", "k");
  const x = variable("x", elementSort(sort));
  const empty = emptySeq(sort);
  const single = op("singleton", x);
  const backward = profile.triggers !== "strict";
  switch (name) {
    case "len": {
      const touched = Array.from({ length: profile.unroll }, (_, index) =>
        implies(lt(int(index), len(s)), mention(at(s, int(index)))),
      );
      return [axiom([s], [[len(s)]], and(le(ZERO, len(s)), ...touched))];
    }
    case "empty":
      return [
        about(empty, (none) => eq(len(none), ZERO)),
        axiom([s], [[len(s)]], implies(le(len(s), ZERO), eq(s, empty))),
      ];
    case "singleton":
      return [
        axiom(
          [x],
          [[single]],
          about(single, (one) => and(eq(len(one), ONE), eq(at(one, ZERO), x))),
        ),
      ];
    case "update": {
      const changed = op("update", s, i, x);
      const elsewhere = and(within(i, s), within(j, s), not(eq(i, j)));
      return [
        axiom([s, i, x], [[changed]], implies(within(i, s), and(eq(len(changed), len(s)), eq(at(changed, i), x)))),
        axiom(
          [s, i, x, j],
          [[at(changed, j)], ...(backward ? [[changed, at(s, j)]] : [])],
          implies(elsewhere, eq(at(changed, j), at(s, j))),
        ),
      ];
    }
    case "concat": {
      const both = op("concat", s, t);
      const [pushed, consed] = [op("concat", s, single), op("concat", single, s)];
      const left = implies(within(i, s), eq(at(both, i), at(s, i)));
      // When `s` is empty the result is `t` itself, and shifting the index would match again and again.
      const isShifted = lt(ZERO, len(s));
      const right = implies(and(isShifted, le(len(s), i), lt(i, len(both))), eq(at(both, i), at(t, sub(i, len(s)))));
      const units = and(implies(le(len(s), ZERO), eq(both, t)), implies(le(len(t), ZERO), eq(both, s)));
      const shifted = implies(and(isShifted, within(i, t)), eq(at(both, add(i, len(s))), at(t, i)));
      return [
        axiom([s, t], [[both]], and(eq(len(both), add(len(s), len(t))), units)),
        axiom([s, t, i], [[at(both, i)]], and(left, right)),
        axiom([s, x], [[pushed]], eq(at(pushed, len(s)), x)),
        axiom([s, x], [[consed]], eq(at(consed, ZERO), x)),
        ...(backward
          ? [axiom([s, t, i], [[both, at(s, i)]], left), axiom([s, t, i], [[both, at(t, i)]], shifted)]
          : []),
      ];
    }
    case "subsequence": {
      const part = op("subsequence", s, i, j);
      const valid = and(le(ZERO, i), le(i, j), le(j, len(s)));
      const isWhole = and(eq(i, ZERO), eq(j, len(s)));
      const [whole, proper] = [implies(isWhole, eq(part, s)), and(valid, not(isWhole))];
      const inside = implies(and(proper, le(ZERO, k), lt(k, sub(j, i))), eq(at(part, k), at(s, add(i, k))));
      const outside = implies(and(proper, le(i, k), lt(k, j)), eq(at(part, sub(k, i)), at(s, k)));
      return [
        axiom([s, i, j], [[part]], implies(valid, and(eq(len(part), sub(j, i)), whole))),
        axiom([s, i, j, k], [[at(part, k)]], inside),
        ...(backward ? [axiom([s, i, j, k], [[part, at(s, k)]], outside)] : []),
      ];
    }
    case "count":
      return [...countAxioms(sort, backward), ...spelledOut(name, sort, profile.unroll)];
    case "permutation":
      return [...permutationAxioms(sort, backward), ...spelledOut(name, sort, profile.unroll)];
    default:
      return [];
  }
}

/** For a bounded search, what a count or a permutation means for a short sequence. */
function spelledOut(name: "count" | "permutation", sort: Sort, longest: number): readonly Term[] {
  if (longest === 0) return [];
  const [[s, t], x] = [variables(sort, "s", "t"), variable("x", elementSort(sort))];
  const indices = Array.from({ length: longest }, (_, index) => int(index));
  if (name === "count") {
    const total = indices.map((i) => oneIf(and(within(i, s), eq(at(s, i), x)))).reduce((sum, one) => add(sum, one));
    return [axiom([s, x], [[count(s, x)]], implies(le(len(s), int(longest)), eq(count(s, x), total)))];
  }
  const holds = op("permutation", s, t);
  const kept = indices.map((i) => implies(within(i, s), eq(count(s, at(s, i)), count(t, at(s, i)))));
  return [axiom([s, t], [[holds]], implies(holds, and(...kept)))];
}

function concatLaws(sort: Sort): readonly Term[] {
  const [[s, t, u], x] = [variables(sort, "s", "t", "u"), variable("x", elementSort(sort))];
  const join = (a: Term, b: Term): Term => op("concat", a, b);
  const [left, right, single] = [join(join(s, t), u), join(s, join(t, u)), op("singleton", x)];
  const proper = and(...[s, t, u].map((part) => lt(ZERO, len(part))));
  const padded = about(emptySeq(sort), (none) => and(eq(join(none, single), single), eq(join(single, none), single)));
  return [
    axiom([s, t, u], [[left], [right]], implies(proper, eq(left, right))),
    axiom([x], [[single]], padded),
    axiom([s], [[at(s, ZERO)]], implies(eq(len(s), ONE), eq(s, op("singleton", at(s, ZERO))))),
  ];
}

/** True in some model whatever `term` is. Asserting it makes the solver notice the term. */
export function mention(term: Term): Term {
  return helper("mention", TRUE.sort, [term]);
}

function countAxioms(sort: Sort, backward: boolean): readonly Term[] {
  const [s, t] = variables(sort, "s", "t");
  const [i, j] = variables(INT, "i", "j");
  const [x, y] = variables(elementSort(sort), "x", "y");
  const [changed, both, part] = [op("update", s, i, y), op("concat", s, t), op("subsequence", s, i, j)];
  const [before, after] = [op("subsequence", s, ZERO, i), op("subsequence", s, j, len(s))];
  const afterUpdate = add(sub(count(s, x), oneIf(eq(at(s, i), x))), oneIf(eq(y, x)));
  const valid = and(le(ZERO, i), le(i, j), le(j, len(s)));
  const position = helper("position", INT, [s, x]);
  const found = implies(lt(ZERO, count(s, x)), and(within(position, s), eq(at(s, position), x)));
  const pieces = and(
    eq(count(s, x), add(add(count(before, x), count(part, x)), count(after, x))),
    implies(eq(j, add(i, ONE)), eq(count(part, x), oneIf(eq(at(s, i), x)))),
  );
  return [
    axiom([s, x], [[count(s, x)]], and(le(ZERO, count(s, x)), le(count(s, x), len(s)))),
    axiom([x, y], [[count(op("singleton", y), x)]], eq(count(op("singleton", y), x), oneIf(eq(y, x)))),
    axiom([s, t, x], [[count(both, x)]], eq(count(both, x), add(count(s, x), count(t, x)))),
    axiom([s, i, x, y], [[count(changed, x)]], implies(within(i, s), eq(count(changed, x), afterUpdate))),
    axiom([s, i, j, x], [[count(part, x)]], implies(valid, pieces)),
    ...(backward
      ? [
          axiom([s, x], [[count(s, x)]], found),
          axiom(
            [s, i, x],
            [[count(s, x), at(s, i)]],
            implies(and(within(i, s), eq(at(s, i), x)), lt(ZERO, count(s, x))),
          ),
        ]
      : []),
  ];
}

function permutationAxioms(sort: Sort, backward: boolean): readonly Term[] {
  const [s, t] = variables(sort, "s", "t");
  const [i, x] = [variable("i", INT), variable("x", elementSort(sort))];
  const holds = op("permutation", s, t);
  const odd = helper("odd-one", elementSort(sort), [s, t]);
  const meaning = ite(holds, eq(len(s), len(t)), not(eq(count(s, odd), count(t, odd))));
  // The two directions of one bijection between the positions. Being inverses, they make no endless chain of terms.
  const moved = (from: Term, to: Term, there: string, back: string): Term => {
    const image = helper(there, INT, [s, t, i]);
    const facts = and(within(image, to), eq(at(to, image), at(from, i)), eq(helper(back, INT, [s, t, image]), i));
    return axiom([s, t, i], [[holds, at(from, i)]], implies(and(holds, within(i, from)), facts));
  };
  return [
    axiom([s, t], [[holds]], meaning),
    axiom(
      [s, t, x],
      [
        [holds, count(s, x)],
        [holds, count(t, x)],
      ],
      implies(holds, eq(count(s, x), count(t, x))),
    ),
    ...(backward ? [moved(s, t, "forth", "back"), moved(t, s, "back", "forth")] : []),
  ];
}
