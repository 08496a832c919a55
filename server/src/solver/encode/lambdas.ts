// Lifts lambdas: `|x| f(a, x)` becomes `map(a)`, with an axiom that gives `map(a).get(x)`.
import { memo, nth } from "../../../../shared/src/util";
import { derived } from "../../db/queries";
import { apply, eq, fnSymbol, isOp, lambda, op, variable } from "../../logic/build";
import type { FnSymbol, Sort, Term, Variable } from "../../logic/term";
import { bindersOf, instantiate, mapChildren, mentions, subterms } from "../../logic/traverse";
import { isWrapped } from "./binders";
import { identical } from "./equality";
import { axiom } from "./helpers";

const holes = derived((_: Sort): Variable[] => []);

/** The same variables serve every lambda, so that those of the same shape become the same term and share a symbol. */
function hole(sort: Sort, index: number): Variable {
  return (holes(sort)[index] ??= variable("x", sort));
}

/** Holds the symbol of the lambdas of one shape, once there is one. */
const slotOf = derived((_: Term): { symbol?: FnSymbol } => ({}));

export function liftLambda(term: Extract<Term, { kind: "lambda" }>): Term {
  const args: Term[] = [];
  const params: Variable[] = [];
  // The largest parts that do not depend on a binder become the arguments.
  const abstract = (part: Term, bound: readonly Variable[], done: Map<Term, Term>): Term =>
    memo(done, part, () => {
      if (part.kind === "int" || part.kind === "bool") return part;
      if (mentions(part, bound)) {
        const [inner, seen] = "body" in part ? [[...bound, ...bindersOf(part)], new Map<Term, Term>()] : [bound, done];
        return mapChildren(part, (child) => abstract(child, inner, seen));
      }
      args.push(part);
      params.push(variable("x", part.sort));
      return nth(params, -1);
    });
  const open = abstract(term.body, [term.binder], new Map());
  const key = hole(term.binder.sort, 0);
  const holed = params.map((param, index) => hole(param.sort, index + 1));
  const body = instantiate(open, [term.binder, ...params], [key, ...holed]);
  const shape = lambda(key, body);
  const sorts = holed.map((param) => param.sort);
  const header = { name: "lambda", notation: "function", params: sorts, result: shape.sort } as const;
  const symbol: FnSymbol = (slotOf(shape).symbol ??= fnSymbol(header, () => {
    const read = op("get", apply(symbol, holed), key);
    // The axiom is for all arguments, also those that put a `wrap` out of range, so it must not equate the numbers.
    const mayLeave = isWrapped(body) && subterms(body).some((part) => isOp(part, "wrap") && part.sort === body.sort);
    return { axioms: [axiom([...holed, key], [[read]], (mayLeave ? identical : eq)(read, body))] };
  }));
  return apply(symbol, args);
}
