// Guesses at variants: what the tests compare, sizes, the distances between those, and sums and pairs of them.
import { atom, descendants, freeBindings, integerText, isSequence, peel, rewrite } from "../../explain/fixes/source";
import type { FnDef } from "../../names/defs";
import { builtinOf } from "../../types/lang";
import { substitute } from "../../types/subst";
import type { Body, Expr } from "../../types/tree";
import type { Ty } from "../../types/ty";
import type { Types } from "../../types/types";
import { contractExprs, patternBindings } from "../../types/body/walk";
import type { Bench } from "../bench";
import { claimsOf } from "./claims";
import { operand, operation, rangeOf, testsOf, Translator } from "./code";
import { variedCalls } from "./numbers";
import { quantitiesOf } from "./quantities";

const MOST_PLAIN = 40;
/** Of the plain ones, so many are added to and paired with each other. */
const MOST_COMBINED = 5;
const DEEPEST_FIELD = 2;

function minus(large: string, small: string): string {
  if (small === "0") return large;
  return large === "0" ? `-${atom(small)}` : `${large} - ${operand(small, "-")}`;
}

/** How far a test is from changing its answer, from either side. */
function distances(tests: readonly Expr[], say: (side: Expr) => string | undefined): readonly string[] {
  return tests.flatMap((test) => {
    const [left, op = "", right] = operation(test) ?? [];
    const [a, b] = left && right && /^([<>]=?|[!=]=)$/.test(op) ? [say(left), say(right)] : [];
    if (a === undefined || b === undefined) return [];
    return op.startsWith("<") ? [minus(b, a), minus(a, b)] : [minus(a, b), minus(b, a)];
  });
}

function differences(sizes: readonly string[], moving: readonly string[]): readonly string[] {
  return moving.flatMap((x) => sizes.flatMap((y) => (x === y ? [] : [minus(y, x), minus(x, y)])));
}

/** Each is an integer, or two in lexicographic order. */
function combined(parts: readonly string[]): readonly (readonly string[])[] {
  const few = parts.slice(0, MOST_COMBINED);
  return [
    ...few.flatMap((a, index) => few.slice(index + 1).map((b) => [`${a} + ${operand(b, "+")}`])),
    ...few.flatMap((a) => few.flatMap((b) => (a === b ? [] : [[a, b]]))),
  ];
}

function textOf(parts: readonly string[]): string {
  return parts.length > 1 ? `(${parts.join(", ")})` : parts.join("");
}

/** Those that no run refutes. Yields wherever it can be paused. */
export function* loopMeasures(bench: Bench, body: Body): Generator<void, readonly string[]> {
  const { site, samples } = bench;
  const claims = claimsOf(bench, body);
  const quantities = quantitiesOf(bench, body, claims);
  const code = new Translator(site);
  const sizes = [...(quantities.position ? [quantities.position] : []), ...quantities.all.map(({ text }) => text)];
  const calls = variedCalls(bench, claims, quantities).flatMap((it) => (it.isNumber ? it.varied : []));
  const moving = sizes.filter((text) => bench.moves(text));
  const end = rangeOf(body, site.loop).map((each) => code.integer(each))[1];
  const plain = [
    ...(end === undefined ? [] : [minus(end, quantities.position ?? "produced.len()")]),
    ...moving,
    ...distances(testsOf(site.loop), (side) => code.integer(side)),
    ...differences(sizes, moving),
    ...calls,
  ].filter((text) => bench.moves(text));

  /** Whether in each recorded round some part falls from 0 or more, and those before it stay. */
  const falls = (parts: readonly string[], orStays: boolean): boolean => {
    const columns = parts.map((text) => bench.numbers(text));
    return samples.every(({ round }, index) => {
      for (const values of round > 0 ? columns : []) {
        const [before, after] = [values?.[index - 1], values?.[index]];
        if (before === undefined || after === undefined) return true;
        if (after !== before) return after < before && before >= 0n;
      }
      return round === 0 || orStays;
    });
  };
  const [single, weak]: [string[], string[]] = [[], []];
  for (const text of new Set(plain)) {
    // A test such as `i < n + 1` lets a distance to `n` end below zero.
    const fitting = [text, `${text} + 1`].find((it) => falls([it], false));
    if (fitting !== undefined) single.push(fitting);
    else if (falls([text], true)) weak.push(text);
    yield;
  }
  const resting = [...new Set(plain)].filter((text) => bench.numbers(text)?.every((value) => value >= 0n));
  const pairs = weak.slice(0, MOST_COMBINED).flatMap((a) => resting.flatMap((b) => (a === b ? [] : [[a, b]])));
  const others = [...combined([...weak, ...single]), ...pairs].filter((parts) => falls(parts, false));
  return [...new Set([...single.slice(0, MOST_PLAIN), ...others.slice(0, MOST_PLAIN).map(textOf)])];
}

/** The integers and the lengths within a value. */
function sizesOf(types: Types, def: FnDef, text: string, whole: Ty, depth = 0): readonly string[] {
  const ty = peel(whole);
  if (builtinOf(ty) === "int") return [ty === whole ? text : `*${text}`];
  if (ty.kind === "int") return [`${text}@`];
  if (isSequence(ty)) return [`${text}@.len()`];
  if (ty.kind === "adt" && ty.def.crate.isLibrary) return [`${text}.len()`, `${text}@.len()`];
  const fields =
    ty.kind === "tuple"
      ? ty.elements.map((part, index) => [String(index), part] as const)
      : ty.kind === "adt" && ty.def.ast.kind === "struct"
        ? (ty.def.variants[0]?.fields ?? []).map((field) => {
            const own = substitute(types.fieldType(field), types.substitution(ty.def, ty.args));
            return [field.name, types.env(def).normalize(own)] as const;
          })
        : [];
  return depth < DEEPEST_FIELD
    ? fields.flatMap(([name, part]) => sizesOf(types, def, `${text}.${name}`, part, depth + 1))
    : [];
}

/** Over the parameters. `isInteger` says whether a text is an `Int` there. */
export function recursionMeasures(
  types: Types,
  def: FnDef,
  body: Body,
  isInteger: (text: string) => boolean,
): readonly string[] {
  const contract = types.contract(def);
  const params = [...body.params, ...contract.params].flatMap(patternBindings);
  const isOfParams = (expr: Expr): boolean => [...freeBindings(expr)].every((each) => params.includes(each));
  const say = (side: Expr): string | undefined => {
    if (!isOfParams(side)) return undefined;
    if (builtinOf(side.ty) === "int") return rewrite(side, () => undefined);
    return integerText(side);
  };
  const all = [body.value, ...contractExprs(contract)].flatMap(descendants);
  const changing = body.params.flatMap((param, index) =>
    all.some((call) => {
      const given = call.kind === "call" && call.callee.def.name === def.name ? call.args[index] : undefined;
      return given && !(given.kind === "local" && param.kind === "bind" && given.binding === param.binding);
    })
      ? patternBindings(param)
      : [],
  );
  const sizesIn = (some: typeof params): string[] =>
    some.flatMap(({ name, ty }) => sizesOf(types, def, name, ty)).filter(isInteger);
  const [sizes, moving] = [sizesIn(body.params.flatMap(patternBindings)), sizesIn(changing)];
  const calls = all.flatMap((each) => (each.kind === "call" && builtinOf(each.ty) === "int" ? (say(each) ?? []) : []));
  const moves = (text: string): boolean =>
    text.split(/[^\p{ID_Continue}]+/u).some((word) => changing.some(({ name }) => name === word));
  const usable = (texts: readonly string[]): string[] => [...new Set(texts)].filter(moves).filter(isInteger);
  const tested = usable(distances(all, say));
  const plain = usable([...moving, ...tested, ...calls, ...differences(sizes, moving)]).slice(0, MOST_PLAIN);
  return [...plain, ...tested.map((text) => `${text} + 1`), ...combined(usable([...moving, ...tested])).map(textOf)];
}
