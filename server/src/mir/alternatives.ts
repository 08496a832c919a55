// The ways in which a pattern with alternatives can match, and the order in which a guard sees them.
import { nth } from "../../../shared/src/util";
import { unsupported } from "../syntax/diagnostic";
import type { Pattern } from "../types/tree";
import { sourceOrder, subpatterns } from "../types/body/walk";

/** A guard runs once for each way in which its pattern matches, so each way gets a copy of it. */
const MAX_GUARD_COPIES = 256;

/** Whether the pattern itself, and not one below it, looks at the value. */
export function isTest(pattern: Pattern): boolean {
  if (pattern.kind === "variant") return pattern.variant.adt.variants.length > 1;
  if (pattern.kind !== "slice") return pattern.kind === "range" || pattern.kind === "constant";
  return pattern.ty.kind === "slice" && (!pattern.rest || pattern.prefix.length + pattern.suffix.length > 0);
}

/** The pattern with each choice of alternatives made, from left to right. */
export function waysToMatch(pattern: Pattern): Pattern[] {
  const combine = (patterns: readonly Pattern[]): Pattern[][] =>
    patterns.reduce<Pattern[][]>(
      (rows, part) => {
        const ways = waysToMatch(part);
        if (rows.length * ways.length > MAX_GUARD_COPIES) {
          unsupported(pattern.span, "this pattern has too many alternatives for an arm with a guard; split the arm");
        }
        return rows.flatMap((row) => ways.map((way) => [...row, way]));
      },
      [[]],
    );
  switch (pattern.kind) {
    case "or":
      return areDistinctValues(pattern.alternatives) ? [pattern] : pattern.alternatives.flatMap(waysToMatch);
    case "bind":
      return pattern.sub ? waysToMatch(pattern.sub).map((sub) => ({ ...pattern, sub })) : [pattern];
    case "deref":
      return waysToMatch(pattern.inner).map((inner) => ({ ...pattern, inner }));
    case "tuple":
    case "variant": {
      const order = sourceOrder(pattern);
      return combine(order.map((index) => nth(pattern.fields, index))).map((row) => ({
        ...pattern,
        fields: row.map((_, index) => nth(row, order.indexOf(index))),
      }));
    }
    case "slice": {
      const count = pattern.prefix.length;
      return combine([...pattern.prefix, ...pattern.suffix]).map((row) => ({
        ...pattern,
        prefix: row.slice(0, count),
        suffix: row.slice(count),
      }));
    }
    default:
      return [pattern];
  }
}

/** Such alternatives bind nothing, and at most one of them matches. */
function areDistinctValues(alternatives: readonly Pattern[]): boolean {
  const values = alternatives.map((it) => {
    if (it.kind === "variant" && it.fields.every((field) => field.kind === "wild")) return it.variant;
    return it.kind === "range" && it.low === it.high ? it.low : undefined;
  });
  return !values.includes(undefined) && new Set(values).size === values.length;
}

/**
 * Whether rustc is sure to try the ways from left to right. It comes to the alternatives below a test only once it has
 * made that test, in an order that depends on the other arms, and it takes the ends of a slice in an order of its own.
 * That shows only where two groups of alternatives can each match in more than one way.
 */
export function hasFixedOrder(pattern: Pattern): boolean {
  const levels = new Set<Pattern>();
  const visit = (at: Pattern, level: Pattern): boolean => {
    if (at.kind === "or") {
      if (mayMatchTwice(at)) levels.add(level);
      return at.alternatives.every(hasFixedOrder);
    }
    // rustc tests even the only variant of an enum that may get more.
    const tested = isTest(at) || (at.kind === "variant" && at.variant.adt.nonExhaustive);
    return subpatterns(at).every((part) => visit(part, at.kind === "slice" ? part : tested ? at : level));
  };
  return visit(pattern, pattern) && levels.size <= 1;
}

function mayMatchTwice(pattern: Pattern): boolean {
  const parts = subpatterns(pattern);
  const overlap = (a: Pattern, i: number): boolean => parts.slice(0, i).some((b) => !areDisjoint(a, b));
  return parts.some(mayMatchTwice) || (pattern.kind === "or" && parts.some(overlap));
}

/** True only if no value matches both. */
function areDisjoint(a: Pattern, b: Pattern): boolean {
  if (a.kind === "or" || (a.kind === "bind" && a.sub)) return subpatterns(a).every((part) => areDisjoint(part, b));
  if (b.kind === "or" || (b.kind === "bind" && b.sub)) return areDisjoint(b, a);
  if (a.kind === "range" && b.kind === "range") return a.high < b.low || b.high < a.low;
  if (a.kind === "variant" && b.kind === "variant" && a.variant !== b.variant) return true;
  if (a.kind === "constant" && b.kind === "constant") {
    const [first, second] = [a, b].map(({ value }) =>
      value.kind === "literal" && value.literal.kind === "string" ? value.literal.value : undefined,
    );
    return first !== undefined && second !== undefined && first !== second;
  }
  if (a.kind !== b.kind || a.kind === "slice") return false;
  const others = subpatterns(b);
  return subpatterns(a).some((part, i) => others[i] !== undefined && areDisjoint(part, others[i]));
}
