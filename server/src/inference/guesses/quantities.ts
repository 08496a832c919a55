// The integers and the sequences that can be named at the head of a loop, with their values on the samples.
import { atom, descendants, isSequence, peel } from "../../explain/fixes/source";
import { builtinOf } from "../../types/lang";
import { substitute } from "../../types/subst";
import type { Body, Expr } from "../../types/tree";
import type { Ty } from "../../types/ty";
import { patternBindings } from "../../types/body/walk";
import type { Bench } from "../bench";
import { placeBehind } from "./cells";
import { type Claims, say } from "./claims";
import { operation, rangeOf, testsOf, Translator } from "./code";

/** A variable, or a field of one. */
export interface Place {
  readonly text: string;
  readonly ty: Ty;
  /** The same when the loop began, if the loop may change it. */
  readonly before: string | undefined;
  /** No snapshot can hold it, so `before` is at best its value when the function began. */
  readonly isInCell?: boolean;
}

export interface Quantity {
  /** Of the type `Int`. */
  readonly text: string;
  readonly values: readonly bigint[];
  readonly moves: boolean;
  /** It may well be an index or a length. */
  readonly isSize: boolean;
  /** Its type lets it be negative. */
  readonly isSigned: boolean;
  /** Its value when the loop began. */
  readonly before?: string | undefined;
}

export interface Quantities {
  readonly places: readonly Place[];
  /** The index of a `for` loop over a range that does not start at zero. It is one of `distinct`, but not of `all`. */
  readonly position: string | undefined;
  /** Those that stay come first. */
  readonly all: readonly Quantity[];
  /** Of several that agree on every sample, the first. */
  readonly distinct: readonly Quantity[];
  /** Those that go up or down by one in each round. */
  readonly steady: readonly Quantity[];
}

const DEEPEST_FIELD = 2;
const MOST_PLACES = 40;
const MOST_FIXED = 14;
const MOST_MOVING = 12;

/** The integers that are written in the code, other than 0 and 1. */
export function constantsIn(exprs: readonly Expr[]): readonly bigint[] {
  const values = exprs
    .flatMap(descendants)
    .flatMap((each) => (each.kind === "literal" && each.literal.kind === "int" ? each.literal.value : []))
    .map((value) => (value < 0n ? -value : value));
  return [...new Set(values)].filter((value) => value > 1n);
}

function placesOf(bench: Bench, body: Body): readonly Place[] {
  const { site, types, def } = bench;
  const params = new Set(body.params.flatMap(patternBindings).map(({ name }) => name));
  const variables = new Set(site.variables.map(({ name }) => name));
  const visit = (place: Place, depth: number, root: string): readonly Place[] => {
    const behind = variables.has(root) ? placeBehind(bench, place, params.has(root)) : undefined;
    if (behind) return visit(behind, depth, root);
    const ty = peel(place.ty);
    const fields =
      ty.kind === "tuple"
        ? ty.elements.map((part, index) => [String(index), part] as const)
        : ty.kind === "adt" && ty.def.ast.kind === "struct" && !ty.def.crate.isLibrary
          ? (ty.def.variants[0]?.fields ?? []).map((field) => {
              const own = substitute(types.fieldType(field), types.substitution(ty.def, ty.args));
              return [field.name, types.env(def).normalize(own)] as const;
            })
          : [];
    const parts = (depth < DEEPEST_FIELD ? fields : []).flatMap(([name, part]) =>
      visit(
        { ...place, text: `${place.text}.${name}`, ty: part, before: place.before && `${place.before}.${name}` },
        depth + 1,
        root,
      ),
    );
    return [place, ...parts];
  };
  // What the loop and the function's logic never name is seldom of use, and so is what was declared long ago.
  const named = new Set(descendants(site.loop).flatMap((each) => (each.kind === "local" ? each.binding : [])));
  const ranked = [...site.variables.filter((it) => named.has(it)), ...site.variables.filter((it) => !named.has(it))];
  const roots = [
    ...ranked.map((each) => ({ text: each.name, ty: each.ty, before: site.before.get(each)?.binding.name })),
    ...[...site.atEntry.values()].map(({ binding, of }) => ({ text: binding.name, ty: of.ty, before: undefined })),
  ];
  return roots.flatMap((root) => visit(root, 0, root.text)).slice(0, MOST_PLACES);
}

/** How a place is measured: an integer by its value, and a collection by its length. */
function measure(bench: Bench, { text, ty }: Place): ((place: string) => string) | undefined {
  const inner = peel(ty);
  const ways = [
    (it: string) => `${it}@.len()`,
    (it: string) => `${it}@`,
    (it: string) => `${it}.len()`,
    (it: string) => `*${it}`,
  ];
  if (inner.kind === "int") return ways[1];
  if (builtinOf(inner) === "int" && inner === ty) return (it) => it;
  if (isSequence(inner)) return ways[0];
  if (inner.kind !== "adt" && inner.kind !== "str") return undefined;
  return (builtinOf(inner) === "snapshot" ? ways.slice(2) : ways).find((way) => {
    const typed = bench.typed(way(text));
    return typed && builtinOf(typed.ty) === "int";
  });
}

export function quantitiesOf(bench: Bench, body: Body, claims: Claims): Quantities {
  const { site, samples, isRich } = bench;
  const places = placesOf(bench, body);
  const found = new Map<string, Quantity>();
  const add = (text: string | undefined, isSize: boolean, isSigned = false, before?: string): void => {
    const typed = text === undefined || found.has(text) || /^-?\d+$/.test(text) ? undefined : bench.typed(text);
    if (text === undefined || !typed || builtinOf(typed.ty) !== "int") return;
    const values = bench.numbers(text);
    // What a run cannot tell, such as the size of a hash map, is left to the solver.
    found.set(text, { text, values: values ?? [], moves: bench.moves(text), isSize, isSigned, before });
  };

  const code = new Translator(site);
  const [low, high] = rangeOf(body, site.loop).map((end) => code.integer(end));
  const position = low !== undefined && low !== "0" ? `${low} + produced.len()` : undefined;
  add(position, true);
  for (const place of places) {
    const [way, ty] = [measure(bench, place), peel(place.ty)];
    const [isSize, isSigned] = ty.kind === "int" ? [ty.type.name === "usize", ty.type.min < 0n] : [true, false];
    const before = place.before && way?.(place.before);
    const atFirst =
      way && place.isInCell ? bench.numbers(way(place.text))?.filter((_, i) => samples[i]?.round === 0) : undefined;
    const [start, ...others] = new Set(isRich ? (atFirst ?? (before ? bench.numbers(before) : [])) : []);
    add(way?.(place.text), isSize, isSigned, start !== undefined && others.length === 0 ? String(start) : before);
  }
  for (const end of [low, high]) add(end, true);
  for (const [left, , right] of testsOf(site.loop)
    .map(operation)
    .filter((it) => it !== undefined)) {
    const sides = [left, right].map((side) => code.integer(side));
    for (const side of sides) if (side && !bench.moves(side)) add(side, false, true);
  }
  for (const { expr, reading } of claims.parts) {
    if (expr.kind === "call" && expr.callee.def.name === "len") add(say(bench, { expr, reading }), true);
  }
  for (const { before, isSize, isSigned } of [...found.values()]) add(before, isSize, isSigned);

  const listed = [...found.values()];
  const rank = ({ text }: Quantity): number => (text.endsWith("produced.len()") ? 0 : text.endsWith("@.len()") ? 2 : 1);
  const all = [
    ...listed.filter(({ moves }) => !moves).slice(0, MOST_FIXED),
    // An index says better how far a loop is than the length of what it builds.
    ...listed
      .filter(({ moves }) => moves)
      .sort((a, b) => rank(a) - rank(b))
      .slice(0, MOST_MOVING),
  ];
  const isSame = (a: Quantity, b: Quantity): boolean => a.values.length > 0 && String(a.values) === String(b.values);
  const distinct = isRich ? all.filter((it, index) => !all.slice(0, index).some((other) => isSame(it, other))) : all;
  const steps = ({ values }: Quantity, by: bigint): boolean =>
    samples.every(({ round }, index) => round === 0 || values[index] === (values[index - 1] ?? 0n) + by);
  const steady = distinct.filter((it) => it.moves && (steps(it, 1n) || steps(it, -1n)));
  return { places, position, all: all.filter(({ text }) => text !== position), distinct, steady };
}

/** The ways to say how far a loop has come. */
export function progressOf(bench: Bench, { steady, distinct }: Quantities): readonly string[] {
  const sizes = distinct.filter((it) => it.moves && it.isSize && !steady.includes(it));
  const known = [...steady, ...sizes].slice(0, 4).map(({ text }) => text);
  // Within a round of an outer loop, that loop's own index says how far it is.
  const outer = bench.site.variables.filter(({ ty, mutable }) => ty.kind === "int" && !mutable).slice(-1);
  const isNested = [...bench.site.variables].some((it) => it.name === "produced" && !bench.site.changed.has(it));
  return [...known, ...(isNested ? outer.map(({ name }) => `${atom(name)}@`) : [])];
}
