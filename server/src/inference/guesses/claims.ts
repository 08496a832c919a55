// The formulas that a loop may have to help prove or keep: the contract, assertions, other loops' invariants and the
// preconditions of callees. Each comes with a way to say it in the variables at the loop's head.
import { nth } from "../../../../shared/src/util";
import { atom, conjuncts, descendants, freeBindings, placeText, rewrite } from "../../explain/fixes/source";
import { canSee } from "../../names/defs";
import { attempt } from "../../syntax/diagnostic";
import { builtinOf } from "../../types/lang";
import { printTy } from "../../types/print";
import { sameTy } from "../../types/subst";
import type { Binding, Body, Contract, Expr } from "../../types/tree";
import { children, patternBindings } from "../../types/body/walk";
import type { Bench, Spot } from "../bench";

/** The text that stands for a part of a formula, where that is not the part's own. */
export type Reading = (part: Expr) => string | undefined;

export interface Claim {
  readonly expr: Expr;
  readonly reading: Reading;
}

export interface Claims {
  /** Formulas that hold as a whole, with predicates both closed and opened. */
  readonly wholes: readonly Claim[];
  /** Each part of those that has no bound variable free. */
  readonly parts: readonly Claim[];
}

const DEEPEST_UNFOLDING = 3;
const MOST_RESULTS = 4;

export function bare(expr: Expr): Expr {
  return expr.kind === "block" && expr.statements.length === 0 && expr.tail ? bare(expr.tail) : expr;
}

export function renaming(names: ReadonlyMap<Binding, string>, otherwise: Reading): Reading {
  return (part) => (part.kind === "local" ? names.get(part.binding) : undefined) ?? otherwise(part);
}

export function declaration(bench: Bench<Spot>, { ty }: Binding, name: string): string {
  return builtinOf(ty) === "int" ? bench.declared(name) : `${name}: ${printTy(ty)}`;
}

/** Bound variables are renamed where they would hide one of the program's, or one of `taken`. */
export function say(bench: Bench<Spot>, { expr, reading }: Claim, taken: readonly string[] = []): string {
  const text = rewrite(bare(expr), (part) => {
    if (part.kind !== "quantifier") return reading(part);
    const names = new Map<Binding, string>();
    for (const each of part.binders) names.set(each, bench.freeName(each.name, [...taken, ...names.values()]));
    const body = say(bench, { expr: part.body, reading: renaming(names, reading) }, [...taken, ...names.values()]);
    return `${part.quantifier}<${[...names].map(([each, name]) => declaration(bench, each, name)).join(", ")}> ${body}`;
  });
  return text.replace(/([*^])\((\*+\w+)\)/g, "$1$2").replace(/(?<![\w\])])\(\*+(\w+)\)(?=[@.[])/g, "$1");
}

/** The definition of a predicate, at the arguments of the call. */
function opened(bench: Bench, { expr, reading }: Claim): Claim | undefined {
  const { types, def } = bench;
  if (expr.kind !== "call" || expr.ty.kind !== "bool") return undefined;
  const callee = types.env(def).resolve(expr.callee).instance.def;
  const open = callee.spec.logic?.open;
  const body = open && canSee(def.scope, open) ? attempt(() => types.body(callee)) : undefined;
  if (!body || descendants(body.value).some((each) => each.kind === "call" && each.callee.def === callee))
    return undefined;
  // The library's other predicates are written in terms that its users do not see.
  if (callee.crate.isLibrary && !callee.name.startsWith("sorted")) return undefined;
  const args = body.params.flatMap((param, index) =>
    patternBindings(param).map((each) => [each, say(bench, { expr: nth(expr.args, index), reading })] as const),
  );
  return { expr: bare(body.value), reading: renaming(new Map(args), () => undefined) };
}

/** The ways to read a postcondition within the body: `^x` is `*x` so far, and the result is some variable. */
function endReadings(bench: Bench, body: Body, contract: Contract): readonly Reading[] {
  const { site } = bench;
  const params = new Set(contract.params.flatMap(patternBindings));
  const plain: Reading = (part) => {
    if (part.kind === "final" && part.operand.kind === "local") return `*${part.operand.binding.name}`;
    const old = part.kind === "local" && params.has(part.binding) ? site.atEntry.get(part.binding.name) : undefined;
    return old && `*${old.binding.name}`;
  };
  const isResult = (expr: Expr): boolean => expr.kind === "local" && expr.binding === contract.result;
  const tail = body.value.kind === "block" ? body.value.tail : undefined;
  const fields =
    tail?.kind === "tuple"
      ? tail.elements.map((value, index) => ({ index, value }))
      : tail?.kind === "construct"
        ? tail.fields
        : [];
  const byField: Reading = (part) => {
    const given = part.kind === "field" && isResult(part.base) && fields.find(({ index }) => index === part.index);
    return given ? placeText(given.value) : plain(part);
  };
  const { ty } = contract.result;
  const returned = tail && placeText(tail);
  const whole = site.variables.filter(
    (each) => sameTy(each.ty, ty) && (site.changed.has(each) || each.name === returned),
  );
  // What is wrapped on the way out, as in `Some(best)`, is read in the variables at the head.
  const wrapped =
    tail?.kind === "construct" && tail.variant.adt.ast.kind === "enum" ? [rewrite(tail, () => undefined)] : [];
  const results = [...whole.map(({ name }) => name), ...wrapped].slice(0, MOST_RESULTS);
  return [byField, ...results.map((text) => renaming(new Map([[contract.result, text]]), plain))];
}

/** A method of a trait may have the trait's. */
export function contractOf({ types, def, site }: Bench): Contract {
  const inherited = def.spec.ensures.length === 0 ? types.implemented(def)?.def : undefined;
  const contract = types.contract(inherited ?? def);
  const wished = (site.wishes ?? []).map((expr) => ({ expr, span: expr.span, triggers: [] }));
  return wished.length > 0 ? { ...contract, ensures: [...contract.ensures, ...wished] } : contract;
}

function sources(bench: Bench, body: Body): readonly Claim[] {
  const { types, site } = bench;
  const contract = contractOf(bench);
  const asWritten: Reading = () => undefined;
  const readings = endReadings(bench, body, contract);
  const inBody = descendants(body.value).flatMap((each): readonly Claim[] => {
    if (each.kind === "proofAssert") return [{ expr: each.body, reading: asWritten }];
    if (each.kind === "loop" && each !== site.loop)
      return each.invariants.flatMap(({ expr, implicit }) => (implicit ? [] : { expr, reading: asWritten }));
    if (each.kind !== "call" || each.callee.def.crate.isLibrary || each.callee.def.spec.logic) return [];
    const callee = attempt(() => types.contract(each.callee.def));
    const args = (callee?.params ?? []).flatMap((param, index) => {
      const text = each.args[index] && placeText(each.args[index]);
      return text === undefined ? [] : patternBindings(param).map((binding) => [binding, text] as const);
    });
    return (callee?.requires ?? []).map(({ expr }) => ({ expr, reading: renaming(new Map(args), asWritten) }));
  });
  const changed = new Set([...site.changed].map(({ name }) => name));
  const kept = contract.requires.filter(({ expr }) => [...freeBindings(expr)].some(({ name }) => changed.has(name)));
  return [
    ...contract.ensures.flatMap(({ expr }) =>
      readings.slice(0, freeBindings(expr).has(contract.result) ? undefined : 1).map((reading) => ({ expr, reading })),
    ),
    ...inBody,
    ...kept.map(({ expr }) => ({ expr, reading: asWritten })),
  ];
}

export function claimsOf(bench: Bench, body: Body): Claims {
  const [wholes, parts]: [Claim[], Claim[]] = [[], []];
  const addParts = ({ expr, reading }: Claim, depth: number, bound: readonly Binding[]): void => {
    const free = freeBindings(expr);
    if (!bound.some((binder) => free.has(binder))) {
      parts.push({ expr, reading });
      const inside = depth < DEEPEST_UNFOLDING ? opened(bench, { expr, reading }) : undefined;
      if (inside) addParts(inside, depth + 1, []);
    }
    const inner = expr.kind === "quantifier" ? [...bound, ...expr.binders] : bound;
    for (const child of children(expr)) addParts({ expr: child, reading }, depth, inner);
  };
  const addWhole = ({ expr, reading }: Claim, depth: number): void => {
    for (const each of conjuncts(bare(expr))) {
      wholes.push({ expr: each, reading });
      const inside = depth < DEEPEST_UNFOLDING ? opened(bench, { expr: each, reading }) : undefined;
      if (inside) addWhole(inside, depth + 1);
    }
  };
  for (const claim of sources(bench, body)) {
    addWhole(claim, 0);
    addParts(claim, 0, []);
  }
  return { wholes, parts };
}

/** `left ==> right`, with the parentheses that a quantifier on the left needs. */
export function implication(left: string, right: string): string {
  return `${/forall<|exists<|==>|\{/.test(left) ? atom(left) : left} ==> ${right}`;
}
