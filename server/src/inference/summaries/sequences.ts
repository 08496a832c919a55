// Guesses about the elements of the sequences that a helper reads or gives.
import { nth } from "../../../../shared/src/util";
import { isSequence } from "../../explain/fixes/source";
import type { Ty } from "../../types/ty";
import type { Bench, Spot } from "../bench";
import { content, isAlike, type Place, view } from "./places";

const [MOST_SEQUENCES, MOST_INDICES, MOST_SCALARS] = [4, 3, 6];

function elementOf(ty: Ty): Ty | undefined {
  const element = "element" in ty ? ty.element : ty.kind === "adt" ? ty.args[0] : undefined;
  return element && isSequence(ty) ? content(element) : undefined;
}

function isIndex({ ty }: Place): boolean {
  return ty.kind === "int" && ty.type.name === "usize";
}

/** As it is compared. */
function valueOf(place: Pick<Place, "text" | "ty">): string {
  return place.ty.kind === "int" ? view(place) : place.text;
}

/** The elements at the indices that the helper gives. */
export function chosenElements(places: readonly Place[]): readonly Place[] {
  return places.flatMap((sequence) => {
    const ty = elementOf(sequence.ty);
    const indices = places.filter((it) => isIndex(it) && it.role === "output");
    return ty ? indices.map((index): Place => ({ text: `${view(sequence)}[${view(index)}]`, ty, role: "output" })) : [];
  });
}

/**
 * Lists of formulas, the strongest first, so that only the first that holds is of use. `isCase` says that the result is
 * already in the premise, so that they need no output of their own.
 */
export function aboutSequences(
  bench: Bench<Spot>,
  places: readonly Place[],
  constants: readonly bigint[],
  isCase: boolean,
): readonly (readonly string[])[] {
  const sequences = places.filter(({ ty }) => elementOf(ty)).slice(0, MOST_SEQUENCES);
  const indices = places.filter(isIndex).slice(0, MOST_INDICES);
  const k = bench.freeName("k");
  const j = bench.freeName("j", [k]);
  return sequences.flatMap((sequence) => {
    const ty = elementOf(sequence.ty) ?? sequence.ty;
    const [whole, isNumber, isOutput] = [view(sequence), ty.kind === "int", sequence.role === "output"];
    const length = `${whole}.len()`;
    const at = (of: Place, index = k): string => valueOf({ text: `${view(of)}[${index}]`, ty });
    const ends = indices.map(view);
    const ranges = [
      ["0", length],
      ...ends.flatMap((end) => [["0", end], [end, length], ...ends.flatMap((to) => (to === end ? [] : [[end, to]]))]),
    ].map(([from, to]) => `${from} <= ${k} && ${k} < ${to}`);
    const over = (range: string, property: string): string => `forall<${bench.declared(k)}> ${range} ==> ${property}`;
    const byRange = (properties: readonly string[]): string[][] =>
      ranges.map((range) => properties.flatMap((it) => [over(nth(ranges, 0), it), over(range, it)]));

    const alike = places.filter((it) => isAlike(it.ty, ty) && isAlike(ty, it.ty) && !it.text.includes("["));
    const chosen = places.filter(({ text }) => text.startsWith(`${whole}[`));
    const literals = isNumber
      ? [0n, ...constants.slice(0, 2)].map(String)
      : ty.kind === "bool"
        ? ["true", "false"]
        : [];
    const scalars = [
      ...[...chosen, ...alike].slice(0, MOST_SCALARS).map((it) => ({ text: valueOf(it), role: it.role })),
      ...literals.map((text) => ({ text, role: "input" })),
    ];
    const compared = scalars.flatMap(({ text, role }) => {
      if (!isOutput && !isCase && role !== "output") return [];
      const witness = ranges
        .toReversed()
        .map((range) => `exists<${bench.declared(k)}> ${range} && ${at(sequence)} == ${text}`);
      const orders = isNumber ? [["==", "<", "<="], ["==", ">", ">="], ["!="]] : [["=="], ["!="]];
      return [witness, ...orders.flatMap((ops) => byRange(ops.map((op) => `${at(sequence)} ${op} ${text}`)))];
    });
    const pair = `forall<${bench.declared(k)}, ${bench.declared(j)}> 0 <= ${k} && ${k} < ${j} && ${j} < ${length}`;
    const sorted = ["<=", ">="].map((op) => `${pair} ==> ${at(sequence)} ${op} ${at(sequence, j)}`);
    const ordered = isNumber && (isOutput || isCase) ? [sorted] : [];
    const sources = sequences.filter((it) => it.role === "input" && it !== sequence);
    if (!isOutput)
      return [...compared, ...ordered, ...sources.flatMap((it) => byRange([`${at(sequence)} == ${at(it)}`]))];

    const operands = [...scalars.map(({ text }) => text), "1"].filter((text) => text !== "0");
    const images = sources.flatMap((source) => [
      at(source),
      at(source, `${view(source)}.len() - 1 - ${k}`),
      ...(ty.kind === "bool" ? [`!${at(source)}`] : []),
      ...(isNumber ? [...operands, ...sources.map((it) => at(it))] : []).flatMap((other) =>
        ["+", "-", "*"].flatMap((op) => (other === "1" && op === "*" ? [] : `${at(source)} ${op} ${other}`)),
      ),
    ]);
    const computed = isNumber ? [k, ...operands.flatMap((other) => [`${other} + ${k}`, `${other} * ${k}`])] : [];
    return [
      ...[...images, ...computed].flatMap((image) => byRange([`${at(sequence)} == ${image}`])),
      ...compared,
      ...ordered,
      ...sources.map((it) => [`${whole} == ${view(it)}`, `${whole}.permutation_of(${view(it)})`]),
      ...sources.flatMap((a) => sources.map((b) => [`${whole} == ${view(a)}.concat(${view(b)})`])),
    ];
  });
}
