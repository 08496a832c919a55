// Function symbols that the encoding adds, each with the axioms that describe it.
import { apply, fnSymbol, forall, type Triggers, variable } from "../../logic/build";
import { WeakTable } from "../../logic/intern";
import type { FnSymbol, Sort, Term, Variable } from "../../logic/term";

const helpers = new WeakTable<FnSymbol>();

function keyOf({ name, result, params }: Pick<FnSymbol, "name" | "result" | "params">): string {
  return `${name}:${result.id}:${params.map((sort) => sort.id).join()}`;
}

/** A function of the program is no helper, whatever it is called. */
export function isHelper(symbol: FnSymbol, name: string): boolean {
  return symbol.name === name && helpers.find(keyOf(symbol)) === symbol;
}

/** There is one helper for each name and signature. */
export function helper(
  name: string,
  result: Sort,
  args: readonly Term[],
  axioms: () => readonly Term[] = () => [],
): Term {
  const params = args.map((argument) => argument.sort);
  const header = { name, notation: "function", params, result } as const;
  const symbol = helpers.intern(keyOf(header), () => fnSymbol(header, () => ({ axioms: axioms() })));
  return apply(symbol, args);
}

/** A `forall` with its triggers first, as they are short and its body is not. */
export function axiom(binders: readonly Variable[], triggers: Triggers, body: Term): Term {
  return forall(binders, body, triggers);
}

export function variables<const Names extends readonly string[]>(
  sort: Sort,
  ...names: Names
): { readonly [Index in keyof Names]: Variable } {
  return names.map((name) => variable(name, sort)) as { readonly [Index in keyof Names]: Variable };
}
