// The bounded search for a counterexample: the same query, with wishes for short sequences and small numbers.
import {
  and,
  arg,
  implies,
  int,
  is,
  isOp,
  le,
  lt,
  not,
  op,
  select,
  TRUE,
  unwrap,
  variable,
  ZERO,
} from "../../logic/build";
import { flatten } from "../../logic/clauses";
import { calleesOf, definitionOf, meaningOf, reach, symbolsIn } from "../../logic/meanings";
import { BOOL } from "../../logic/sorts";
import type { FnSymbol, Sort, Term, Variable } from "../../logic/term";
import { freeVariables, instantiate } from "../../logic/traverse";
import { Decoder } from "./decode";
import { sortsInside } from "../encode/equality";
import { loweringFor } from "../encode/lower";
import { checkCandidate, equationsIn } from "./model";
import { pinnedSymbols } from "../encode/pins";
import { type Profile, STANDARD } from "../encode/profile";
import type { Model, Query } from "../query";
import { type Encoded, Script } from "../encode/script";
import { overMachineVariables } from "./selection";
import { mention } from "../encode/theories";

interface Limits {
  readonly length: number;
  /** How often a datatype may occur inside itself. */
  readonly depth: number;
  readonly number?: bigint;
}

const LONGEST = 4;

/** The least important first. */
const LIMITS: readonly Limits[] = [
  { length: 2, depth: 2, number: 3n },
  { length: LONGEST, depth: 3, number: 100n },
  { length: LONGEST, depth: 4 },
];

const BOUNDED: Profile = { ...STANDARD, fuel: 6, unroll: LONGEST + 1 };
/** The most parts of one value that a wish speaks of. */
const LARGEST_WISH = 150;

/** Such a value is small when those that it is made from are, and a wish for it would be long. */
function isPlainTree(sort: Sort): boolean {
  const inside = [...sortsInside(sort)];
  return (
    inside.some((each) => sortsInside(each).has(each)) && !inside.some(({ kind }) => kind === "seq" || kind === "sized")
  );
}

function isSmall(whole: Term, limits: Limits): Term {
  let room = LARGEST_WISH;
  const visit = (term: Term, within: readonly Sort[]): Term => {
    const { sort } = term;
    if (room-- <= 0) return TRUE;
    if (sort.kind === "char" && limits.number !== undefined) {
      return and(le(int(97), unwrap(term)), le(unwrap(term), int(122)));
    }
    if (sort.kind === "machine" || sort.kind === "char") return visit(unwrap(term), within);
    if (sort.kind === "int") {
      if (limits.number === undefined) return term.kind === "variable" ? TRUE : mention(term);
      return and(le(limits.number > 3n ? int(-limits.number) : ZERO, term), le(term, int(limits.number)));
    }
    const deep = within.filter((outer) => outer === sort).length >= limits.depth;
    if (sort.kind === "data") {
      const cases = sort.constructors.map((ctor) => {
        if (deep && sort.constructors.length > 1)
          return ctor.fields.some((field) => sortsInside(field.sort).has(sort)) ? not(is(ctor, term)) : TRUE;
        const fields = ctor.fields.slice(0, sort.role === "borrow" ? 2 : undefined);
        return implies(is(ctor, term), and(...fields.map((_, at) => visit(select(ctor, at, term), [...within, sort]))));
      });
      return and(...cases);
    }
    if (sort.kind !== "seq" && sort.kind !== "sized") return TRUE;
    const items = sort.kind === "seq" ? term : unwrap(term);
    const length = op("len", items);
    const most = length.kind === "int" ? Math.min(Number(length.value), 64) : deep ? 0 : limits.length;
    const each = Array.from({ length: most }, (_, at) =>
      implies(lt(int(at), length), visit(op("at", items, int(at)), [...within, sort])),
    );
    return and(length.kind === "int" ? mention(items) : le(length, int(most)), ...each);
  };
  return visit(whole, []);
}

/** The goal with new constants for the binders at its head, whose values then tell where it fails. */
function opened(goal: Term, witnesses: Map<Variable, Term>): Term {
  if (isOp(goal, "implies")) return implies(arg(goal), opened(arg(goal, 1), witnesses));
  if (goal.kind !== "forall") return goal;
  const constants = goal.binders.map((binder) => variable(binder.name, binder.sort));
  goal.binders.forEach((binder, index) => witnesses.set(binder, constants[index] ?? binder));
  return opened(instantiate(goal.body, goal.binders, constants), witnesses);
}

export interface Search {
  readonly encoded: Encoded;
  readonly wishes: readonly string[];
  check(model: string): Model | undefined;
}

export function boundedSearch(original: Query, bits: boolean, check?: () => void): Search {
  const witnesses = new Map<Variable, Term>();
  const source = { ...original, goal: opened(original.goal, witnesses) };
  const { query, twins } = bits ? overMachineVariables(source) : { query: source, twins: new Map<Variable, Term>() };
  const constants = [...new Set([...query.hypotheses, query.goal].flatMap((term) => [...freeVariables(term)]))];
  const equations = equationsIn(source.hypotheses);
  const computed = equationsIn(query.hypotheses);
  for (const [number, value] of twins) equations.set(number, [{ guard: TRUE, value }]);
  const wishes = LIMITS.flatMap((limits) =>
    constants
      .filter((constant) => !computed.has(constant) || (limits.number === undefined && !isPlainTree(constant.sort)))
      .toReversed()
      .map((constant) => isSmall(constant, limits))
      .filter((wish) => wish !== TRUE)
      .map((wish) => ({ name: variable("wish", BOOL), wish })),
  );
  // A mention restricts nothing, and must stay when its wish is given up.
  const stated = wishes.flatMap(({ name, wish }) => [
    implies(name, wish),
    ...flatten(wish).filter((part) => part.kind === "apply"),
  ]);
  const script = new Script(loweringFor({ ...BOUNDED, bits }, pinnedSymbols(query)));
  // A lemma about defined functions holds of any values, so it would only slow the search.
  const isOpen = (symbol: FnSymbol): boolean =>
    [symbol, ...reach(symbol, calleesOf).symbols].some((part) => definitionOf(part) === undefined);
  const lemmas = query.lemmas.filter((lemma) => symbolsIn(meaningOf(lemma).axioms).some(isOpen));
  const encoded = script.encode({ ...query, lemmas, hypotheses: [...query.hypotheses, ...stated] }, check);
  return {
    encoded,
    wishes: wishes.flatMap(({ name }) => script.declarations.lookUp(name) ?? []),
    check: (model) =>
      checkCandidate({
        ...source,
        constants,
        equations,
        witnesses,
        symbols: encoded.symbols,
        decoder: new Decoder(model, script.declarations),
        lowering: script.lowering,
      }),
  };
}
