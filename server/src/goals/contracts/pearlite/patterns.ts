// Patterns in logic: the condition under which a value matches, and the values of the pattern's variables.
import { must, nth, unreachable } from "../../../../../shared/src/util";
import { and, eq, int, is, ite, le, op, or, select, sub, TRUE, wrap } from "../../../logic/build";
import type { Term } from "../../../logic/term";
import { unsupported } from "../../../syntax/diagnostic";
import type { Binding, Pattern } from "../../../types/tree";
import { patternBindings } from "../../../types/body/walk";
import { numeric } from "../../theory/operators";
import { evaluate } from "./pearlite";
import type { Scope } from "../../theory/scope";
import { sortOf } from "../../theory/sorts";
import type { Theory } from "../../theory/theory";
import {
  borrow,
  constructorOf,
  current,
  element,
  final,
  identity,
  lengthOf,
  partIdentity,
  sequence,
} from "../../theory/values";

/** A part of a value. Under a `&mut`, it also has a final value and an identity, so that it can be borrowed. */
export interface Part {
  readonly value: Term;
  readonly lent?: { readonly final: Term; readonly identity: Term };
}

export function behind(reference: Term): Part {
  return { value: current(reference), lent: { final: final(reference), identity: identity(reference) } };
}

export function narrow(theory: Theory, { value, lent }: Part, index: Term, pick: (whole: Term) => Term): Part {
  return {
    value: pick(value),
    lent: lent && { final: pick(lent.final), identity: partIdentity(theory, lent.identity, index) },
  };
}

export function reborrow({ value, lent }: Part): Term | undefined {
  return lent && borrow(value, lent.final, lent.identity);
}

/** Binds the variables in `scope`, and gives the condition. */
export function matchPattern(scope: Scope, pattern: Pattern, part: Part): Term {
  const { theory } = scope.at;
  const { value } = part;
  switch (pattern.kind) {
    case "wild":
      return TRUE;
    case "bind": {
      const bound = pattern.byRef === "mutable" ? reborrow(part) : value;
      scope.locals.set(
        pattern.binding,
        bound ?? unsupported(pattern.span, "in logic, `ref mut` must lie under a `&mut`"),
      );
      return pattern.sub ? matchPattern(scope, pattern.sub, part) : TRUE;
    }
    case "variant":
    case "tuple": {
      const ctor = constructorOf(value.sort, pattern.kind === "variant" ? pattern.variant : undefined, pattern.span);
      const fields = pattern.fields.map((field, index) =>
        matchPattern(
          scope,
          field,
          narrow(theory, part, int(index), (whole) => select(ctor, index, whole)),
        ),
      );
      return and(is(ctor, value), ...fields);
    }
    case "deref": {
      const ty = scope.at.ty(pattern.ty);
      const inner = ty.kind !== "ref" ? part : ty.mutable ? behind(value) : { value };
      return matchPattern(scope, pattern.inner, inner);
    }
    case "range": {
      const [number, low, high] = [numeric(value), int(pattern.low), int(pattern.high)];
      if (value.sort.kind === "bool" && low === high) return pattern.low === 0n ? op("not", value) : value;
      return low === high ? eq(number, low) : and(le(low, number), le(number, high));
    }
    case "constant": {
      const constant = evaluate(scope, pattern.value);
      return value.sort.kind === "float" ? op("feq", value, constant) : eq(value, constant);
    }
    case "slice":
      return matchSlice(scope, pattern, part);
    case "or":
      return matchFirst(scope, patternBindings(pattern), pattern.alternatives, (each) =>
        matchPattern(scope, each, part),
      );
    default:
      return unreachable(pattern);
  }
}

/** Whether one of the ways passes `attempt`. The variables get their values from the first that does. */
export function matchFirst(
  scope: Scope,
  bindings: readonly Binding[],
  ways: readonly Pattern[],
  attempt: (way: Pattern) => Term,
): Term {
  const cases = ways.map((way) => ({
    test: attempt(way),
    values: bindings.map((binding) => must(scope.locals.get(binding))),
  }));
  bindings.forEach((binding, index) => {
    const last = nth(nth(cases, -1).values, index);
    const chosen = cases
      .slice(0, -1)
      .reduceRight((rest, { test, values }) => ite(test, nth(values, index), rest), last);
    scope.locals.set(binding, chosen);
  });
  return or(...cases.map(({ test }) => test));
}

function matchSlice(scope: Scope, { prefix, rest, suffix }: Pattern & { kind: "slice" }, part: Part): Term {
  const { theory } = scope.at;
  const length = lengthOf(part.value);
  const end = sub(length, int(suffix.length));
  const item = (pattern: Pattern, index: Term): Term =>
    matchPattern(
      scope,
      pattern,
      narrow(theory, part, index, (whole) => element(whole, index)),
    );
  const listed = int(prefix.length + suffix.length);
  const tests = [
    rest ? le(listed, length) : eq(length, listed),
    ...prefix.map((pattern, index) => item(pattern, int(index))),
    ...suffix.map((pattern, index) => item(pattern, sub(length, int(suffix.length - index)))),
  ];
  if (!rest) return and(...tests);
  const sort = sortOf(theory, scope.at.ty(rest.ty), rest.span);
  const middle = wrap(sort, op("subsequence", sequence(part.value), int(prefix.length), end));
  return and(...tests, matchPattern(scope, rest, { value: middle }));
}

/** Binds parameters, whose patterns cannot fail. */
export function bindAll(scope: Scope, patterns: readonly Pattern[], values: readonly Term[]): Scope {
  patterns.forEach((pattern, index) => matchPattern(scope, pattern, { value: nth(values, index) }));
  return scope;
}
