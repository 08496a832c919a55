// Looks at what a query holds, and makes smaller queries from it. Leaving out hypotheses is always sound.
import { memo } from "../../../shared/src/util";
import { arg, isOp, type OpTerm } from "../logic/build";
import { BIT_OPS } from "../logic/integers";
import { definitionOf, isRecursive, MEANING_LIMITS } from "../logic/meanings";
import type { FnSymbol, Term, Variable } from "../logic/term";
import { freeVariables, substitute, subterms } from "../logic/traverse";
import { machineVariables } from "./bits";
import type { Query } from "./query";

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
  const twins = machineVariables(query.hypotheses);
  const hypotheses = query.hypotheses.map((hypothesis) => substitute(hypothesis, twins));
  return { query: { ...query, hypotheses, goal: substitute(query.goal, twins) }, twins };
}

const heavy = new WeakMap<Term, boolean>();

function isHeavy(hypothesis: Term): boolean {
  return memo(heavy, hypothesis, () => {
    const { quantifiers, recursion } = featuresOf([hypothesis]);
    return quantifiers || recursion;
  });
}

/** What a hypothesis is about, apart from the path on which it holds. */
function subjectsOf(hypothesis: Term): readonly Variable[] {
  const body = isOp(hypothesis, "implies") ? arg(hypothesis, 1) : hypothesis;
  return [...freeVariables(body)].filter((variable) => variable.sort.kind !== "bool");
}

/** Without the quantified hypotheses that are more than `steps` shared variables away from the goal. */
export function nearby(query: Query, steps: number): Query {
  const reached = new Set(subjectsOf(query.goal));
  const kept = new Set<Term>();
  for (let step = 0; step < steps; step++) {
    const touching = query.hypotheses.filter((fact) => subjectsOf(fact).some((subject) => reached.has(subject)));
    for (const fact of touching) {
      kept.add(fact);
      for (const subject of subjectsOf(fact)) reached.add(subject);
    }
  }
  return { ...query, hypotheses: query.hypotheses.filter((fact) => kept.has(fact) || !isHeavy(fact)) };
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
