// States a long array of constants as a tree of functions, each for one stretch of the indices. Z3 unfolds only the
// stretches that it looks into, and the least and greatest element of a stretch usually spare it even that.
import { nth } from "../../../../shared/src/util";
import { derived } from "../../db/queries";
import { and, eq, implies, int, isOp, ite, le, literalValue, lt, op, TRUE, unwrap, variable } from "../../logic/build";
import { INT } from "../../logic/sorts";
import type { Term } from "../../logic/term";
import { axiom, helper } from "./helpers";
import { hull, type Interval } from "./intervals";

type Literal = Extract<Term, { kind: "apply" }>;

/** The most elements in a stretch, and the most stretches in a longer one. */
const WIDTH = 16;

/** A table's axioms hold on every path, so it cannot have `200 + 100` for a `u8`, which only a dead path may compute. */
function isValue(term: Term): boolean {
  if (term.kind === "bool" || literalValue(term) !== undefined || isOp(term, "floatOfBits")) return true;
  const builds = term.kind === "construct" || (term.kind === "apply" && term.symbol.listsElements === true);
  return builds ? term.args.every(isValue) : term.kind === "apply" && term.args.length === 0;
}

export function isTable(term: Literal): boolean {
  return term.symbol.listsElements === true && term.args.length > WIDTH && isValue(term);
}

function boundsOf(items: readonly Term[]): Interval | undefined {
  const values = items.flatMap((item) => literalValue(item) ?? []);
  return values.length > 0 && values.length === items.length ? hull(values) : undefined;
}

/** The least and the greatest element of an array literal that holds only numbers. */
export const elementBounds = derived((literal: Literal): Interval | undefined => boundsOf(literal.args));

/** A constant that equals the table. */
export function tableConstant(table: Literal): Term {
  const constant: Term = helper(`table ${table.id}`, table.sort, [], () => [
    stretchAxiom(table, 0, table.args.length, (index) => op("at", unwrap(constant), index)),
  ]);
  return constant;
}

/** That `read` gives the elements from `start` up to `end`. */
function stretchAxiom(table: Literal, start: number, end: number, read: (index: Term) => Term): Term {
  const index = variable("i", INT);
  const item = read(index);
  let step = 1;
  while (step * WIDTH < end - start) step *= WIDTH;
  const part = (from: number): Term => {
    const to = Math.min(from + step, end);
    if (to - from === 1) return nth(table.args, from);
    const inner = (at: Term): Term =>
      helper(`table ${table.id} ${from} ${to}`, item.sort, [at], () => [stretchAxiom(table, from, to, inner)]);
    return inner(index);
  };
  const choose = (from: number, to: number): Term => {
    const middle = from + step * Math.ceil((to - from) / step / 2);
    return middle >= to ? part(from) : ite(lt(index, int(middle)), choose(from, middle), choose(middle, to));
  };
  const bounds = boundsOf(table.args.slice(start, end));
  const number = bounds && item.sort !== INT ? unwrap(item) : item;
  const bounded = bounds ? and(le(int(bounds[0]), number), le(number, int(bounds[1]))) : TRUE;
  const inside = and(le(int(start), index), lt(index, int(end)));
  return axiom([index], [[item]], implies(inside, and(bounded, eq(item, choose(start, end)))));
}
