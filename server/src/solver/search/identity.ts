// Digests all that a query means. Its text for Z3 may say less: outside bit-vectors both rotations are the same unknown
// function, and what lies too deep is left out. So the text can stand for a query only in a proof of that very text.
import { MEANING_LIMITS, meaningOf } from "../../logic/meanings";
import type { FnSymbol, Sort, Term } from "../../logic/term";
import { bindersOf, children } from "../../logic/traverse";
import { Refusal } from "../../syntax/diagnostic";
import { digest } from "../encode/script";
import type { Query } from "../query";

/** Two queries with one identity differ only in names. There is none if the definitions go on and on. */
export function identityOf({ lemmas, hypotheses, goal }: Query): string | undefined {
  const numbers = new Map<Term | Sort | FnSymbol, number>();
  const lines: string[] = [];
  let layer: (() => unknown)[] = [];
  let below: (() => unknown)[] = [];
  let deferred = 0;
  // Things are numbered as they are met and described in that order, a layer at a time.
  const number = (thing: Term | Sort | FnSymbol, describe: () => unknown, queue: (() => unknown)[]): number => {
    const known = numbers.get(thing);
    if (known !== undefined) return known;
    const next = numbers.size;
    numbers.set(thing, next);
    queue.push(() => [next, describe()]);
    return next;
  };
  const term = (part: Term): number => number(part, () => describeTerm(part), layer);
  const sort = (part: Sort): number => number(part, () => describeSort(part), below);
  const symbol = (part: FnSymbol): number => number(part, () => describeSymbol(part), below);

  const describeTerm = (part: Term): unknown => [
    part.kind === "op" ? part.op : part.kind,
    sort(part.sort),
    "value" in part ? String(part.value) : part.kind === "apply" ? symbol(part.symbol) : undefined,
    "ctor" in part ? [part.ctor.index, part.kind === "select" ? part.index : undefined] : undefined,
    [bindersOf(part), children(part), ...("triggers" in part ? part.triggers : [])].map((parts) => parts.map(term)),
  ];
  const describeSort = (part: Sort): unknown => {
    if (part.kind === "data") return part.constructors.map(({ fields }) => fields.map((field) => sort(field.sort)));
    if (part.kind === "map") return [part.kind, sort(part.key), sort(part.value)];
    if (part.kind === "seq") return [part.kind, sort(part.element)];
    if (part.kind === "sized") return [part.kind, sort(part.element), part.length && term(part.length)];
    return part.kind === "opaque" ? [part.kind, part.contents && symbol(part.contents())] : part.name;
  };
  const describeSymbol = (part: FnSymbol): unknown => {
    const { definition, axioms } = meaningOf(part);
    const defined = definition && [...definition.params, definition.guard, definition.body].map(term);
    return [part.params.map(sort), sort(part.result), part.listsElements, defined, axioms.map(term)];
  };

  layer.push(() => [lemmas.map(symbol), hypotheses.map(term), term(goal)]);
  try {
    for (let depth = 0; layer.length > 0; depth++) {
      if (depth > MEANING_LIMITS.depth || deferred > MEANING_LIMITS.symbols) return undefined;
      // The loop also visits the terms that a description adds.
      for (const describe of layer) lines.push(JSON.stringify(describe()));
      deferred += below.length;
      [layer, below] = [below, []];
    }
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
  return digest(lines.join("\n"));
}
