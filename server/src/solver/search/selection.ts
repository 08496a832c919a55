// Looks at what a query holds, and makes smaller queries from it. Leaving out hypotheses is always sound.
import { memo } from "../../../../shared/src/util";
import { derived } from "../../db/queries";
import { arg, isOp, type OpTerm } from "../../logic/build";
import { flatten } from "../../logic/clauses";
import { BIT_OPS } from "../../logic/integers";
import { definitionOf, isRecursive, MEANING_LIMITS } from "../../logic/meanings";
import type { FnSymbol, Term, Variable } from "../../logic/term";
import { freeVariables, substitute, subterms } from "../../logic/traverse";
import { machineVariables } from "../encode/intervals";
import type { Query } from "../query";

export interface Features {
  readonly bitOperations: boolean;
  readonly nonlinear: boolean;
  readonly recursion: boolean;
  readonly quantifiers: boolean;
  /** Functions or sequences, whose axioms are quantified. */
  readonly axioms: boolean;
}

function isNonlinear({ op, args }: OpTerm): boolean {
  if (op === "mul") return args.every((part) => part.kind !== "int");
  return (op === "div" || op === "rem" || op === "ediv" || op === "emod") && args[1]?.kind !== "int";
}

/** Looks into definitions too. */
export function featuresOf(terms: readonly Term[]): Features {
  const [seen, symbols, pending] = [new Set<Term>(), new Set<FnSymbol>(), [...terms]];
  for (const term of pending) {
    for (const part of subterms(term, seen)) {
      if (part.kind !== "apply" || symbols.has(part.symbol) || symbols.size > MEANING_LIMITS.symbols) continue;
      symbols.add(part.symbol);
      const definition = definitionOf(part.symbol);
      if (definition !== undefined) pending.push(definition.body);
    }
  }
  const parts = [...seen];
  return {
    bitOperations: parts.some((part) => part.kind === "op" && BIT_OPS.has(part.op)),
    nonlinear: parts.some((part) => part.kind === "op" && isNonlinear(part)),
    recursion: [...symbols].some(isRecursive),
    quantifiers: parts.some((part) => "binders" in part),
    axioms: symbols.size > 0 || parts.some((part) => part.sort.kind === "seq" || part.sort.kind === "map"),
  };
}

/** The query with bit-vector variables for its numbers. The hypotheses keep each in range, so nothing is lost. */
export function overMachineVariables(query: Query): { query: Query; twins: ReadonlyMap<Variable, Term> } {
  const twins = machineVariables(query.hypotheses, query.goal);
  const hypotheses = query.hypotheses.map((hypothesis) => substitute(hypothesis, twins));
  return { query: { ...query, hypotheses, goal: substitute(query.goal, twins) }, twins };
}

const isHeavy = derived((hypothesis: Term): boolean => {
  const { quantifiers, recursion } = featuresOf([hypothesis]);
  return quantifiers || recursion;
});

function bodyOf(hypothesis: Term): Term {
  return isOp(hypothesis, "implies") ? arg(hypothesis, 1) : hypothesis;
}

/**
 * Without the quantified hypotheses that are more than `steps` away from the goal. In passive form a fact describes its
 * newest variable in terms of older ones, so a step leads from a variable to the facts in which it is the newest.
 */
export function nearby(query: Query, steps: number): Query {
  const { hypotheses, goal } = query;
  const ages = new Map<Variable, number>();
  for (const fact of hypotheses) for (const name of freeVariables(fact)) memo(ages, name, () => ages.size);
  const newest = (term: Term): readonly Variable[] =>
    [...freeVariables(term)].sort((a, b) => (ages.get(b) ?? 0) - (ages.get(a) ?? 0)).slice(0, 1);
  // An equation also describes the newest variable of its older side, as it does for a prophecy that is resolved.
  const subjects = hypotheses.map((fact) =>
    flatten(bodyOf(fact)).flatMap((part) => (isOp(part, "eq") ? part.args : [part]).flatMap(newest)),
  );
  const reached = new Set([goal, ...hypotheses.slice(-1)].flatMap((term) => [...freeVariables(term)]));
  const kept = new Set<Term>(hypotheses.slice(-1));
  const take = (isWanted: (fact: Term) => boolean): boolean => {
    const found = hypotheses.filter(
      (fact, index) => !kept.has(fact) && isWanted(fact) && subjects[index]?.some((name) => reached.has(name)),
    );
    for (const fact of found) for (const name of (kept.add(fact), freeVariables(bodyOf(fact)))) reached.add(name);
    return found.length > 0;
  };
  const isAlias = (fact: Term): boolean => isOp(bodyOf(fact), "eq");
  for (let step = 0; step < steps; step++) {
    for (let hops = 0; hops < 2 && take(isAlias); hops++);
    if (!take(() => true)) break;
  }
  const stays = (fact: Term): boolean => kept.has(fact) || !isHeavy(fact) || freeVariables(bodyOf(fact)).size === 0;
  return { ...query, hypotheses: hypotheses.filter(stays) };
}

/** With only the last `count` quantified hypotheses. An assertion is usually there for the goals just after it. */
export function latest(query: Query, count: number): Query {
  const all = query.hypotheses.filter(isHeavy);
  const dropped = new Set(all.slice(0, Math.max(0, all.length - count)));
  return {
    ...query,
    lemmas: count === 0 ? [] : query.lemmas,
    hypotheses: query.hypotheses.filter((f) => !dropped.has(f)),
  };
}
