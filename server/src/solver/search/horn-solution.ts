// Reads the definitions that Spacer gives for the predicates of a problem.
import { predicateName } from "../encode/horn";
import type { HornDefinition, HornProblem } from "../query";
import { itemsOf, parseSexprs, sexprText, withoutLets } from "./sexpr";

export function definitionsIn(model: string, { predicates }: HornProblem): readonly (HornDefinition | undefined)[] {
  const definitions = itemsOf(parseSexprs(model)[0]).map(itemsOf);
  return predicates.map((_, index) => {
    const [, , params, , body] = definitions.find(([, name]) => name === predicateName(index)) ?? [];
    const names = itemsOf(params).map((param) => sexprText(itemsOf(param)[0] ?? ""));
    return body === undefined ? undefined : { params: names, body: withoutLets(body) };
  });
}
