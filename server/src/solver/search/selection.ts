// Looks at what a query holds, and makes smaller queries from it. Leaving out hypotheses is always sound.
import { derived } from "../../db/queries";
import type { OpTerm } from "../../logic/build";
import { BIT_OPS } from "../../logic/integers";
import { definitionOf, isRecursive, MEANING_LIMITS } from "../../logic/meanings";
import type { FnSymbol, Term, Variable } from "../../logic/term";
import { freeVariables, substitute, subterms } from "../../logic/traverse";
import { machineVariables } from "../encode/intervals";
import { asked } from "../encode/witnesses";
import type { Query } from "../query";

const MOST_WITNESSES = 8;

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

export function isGround({ hypotheses, goal, lemmas }: Query): boolean {
  return lemmas.length === 0 && !isHeavy(goal) && !hypotheses.some(isHeavy);
}

/** A goal's own `forall` has become constants by now, so the variables of the goal are marked. */
export function withWitnesses(query: Query): Query {
  const names = [...freeVariables(query.goal)].slice(0, MOST_WITNESSES);
  return { ...query, hypotheses: [...query.hypotheses, ...names.map(asked)] };
}
