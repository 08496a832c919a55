// The one piece of the library that is computed, so that an unrolled `for` loop can end by itself: `next` on a range.
import { nth } from "../../../../../shared/src/util";
import { add, construct, eq, ite, literalValue, lt, ONE, unwrap, wrap } from "../../../logic/build";
import type { Term } from "../../../logic/term";
import { isLangAdt, langMethod, langVariant } from "../../../types/lang";
import type { Call } from "../calls/calls";
import type { Point } from "../../theory/places";
import { settle } from "../prophecies";
import type { Run } from "../run";
import { sortOf } from "../../theory/sorts";
import { components, constructorOf, current, final } from "../../theory/values";

/** A proof computes only a range of constants. Under a bound, any range is computed, which spares the solver quantifiers. */
export function stepRange(run: Run, point: Point, { callee, args, ty }: Call): Term | undefined {
  const { theory } = run.at;
  const { program } = theory.types;
  if (callee.def.name !== "next" || callee.def !== langMethod(program, "Iterator", "next")) return undefined;
  const range = current(nth(args, 0));
  if ((range.kind !== "construct" && !run.bound) || !isLangAdt(program, nth(callee.args, 0), "Range")) return undefined;
  const [start, end] = [nth(components(range), 0), nth(components(range), 1)];
  const isConstant = literalValue(start) !== undefined && literalValue(end) !== undefined;
  if (!(isConstant || run.bound) || start.sort.kind !== "machine") return undefined;
  const { cursor, span } = point;
  const hasNext = lt(unwrap(start), unwrap(end));
  const after = wrap(start.sort, ite(hasNext, add(unwrap(start), ONE), unwrap(start)));
  const rest = construct(constructorOf(range.sort, undefined, span), [
    isConstant ? after : cursor.define("start", after, span),
    end,
  ]);
  const prophecy = final(nth(args, 0));
  cursor.assume(eq(prophecy, rest), { kind: "ensures", callee: callee.def, clause: callee.def.span }, span);
  settle(point, run.lenders, prophecy, rest);
  const option = (name: "Some" | "None", ...fields: Term[]): Term =>
    construct(constructorOf(sortOf(theory, ty, span), langVariant(program, "Option", name), span), fields);
  return ite(hasNext, option("Some", start), option("None"));
}
