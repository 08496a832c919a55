// Guesses about integers: the equations that the samples meet, and bounds.
import { atom, descendants, peel } from "../../explain/fixes/source";
import { builtinOf } from "../../types/lang";
import { sameTy } from "../../types/subst";
import type { Bench } from "../bench";
import { type Claim, type Claims, say } from "./claims";
import { operand } from "./code";
import { dependencies, type Equation } from "./linear";
import { progressOf, type Quantities, type Quantity } from "./quantities";

const MOST_TERMS = 5;
const LARGEST_FACTOR = 1000n;
const MOST_CALLS = 60;
const MOST_CONSTANTS = 4;

/** The calls of the user's logic functions, and each with what the loop changes in the place of some arguments. */
export function variedCalls(
  bench: Bench,
  { parts }: Claims,
  quantities: Quantities,
): readonly { readonly original: string; readonly varied: readonly string[]; readonly isNumber: boolean }[] {
  const progress = progressOf(bench, quantities);
  const moving = quantities.distinct.filter(({ moves }) => moves).map(({ text }) => text);
  const others = (arg: Claim): readonly string[] => {
    const [text, kind] = [say(bench, arg), builtinOf(arg.expr.ty)];
    if (kind === "int") return [...moving, ...progress.flatMap((it) => [it, `${it} + 1`, `${it} - 1`, `${it} + 2`])];
    const cut = progress.flatMap((it) => [`(0, ${it})`, `(${it}, ${atom(text)}.len())`]);
    const slices = kind === "seq" ? cut.map((ends) => `${atom(text)}.subsequence${ends}`) : [];
    const variables = [...bench.site.changed].flatMap(({ name }) => [name, `*${name}`, `**${name}`, `${name}@`]);
    const fits = (other: string): boolean => sameTy(bench.typed(other)?.ty ?? { kind: "never" }, arg.expr.ty);
    return [...slices, ...variables.filter(fits)];
  };
  const calls = new Map<string, ReturnType<typeof variedCalls>[number]>();
  for (const { expr, reading } of parts) {
    if (expr.kind !== "call" || expr.overloaded || /^(len|view)$/.test(expr.callee.def.name)) continue;
    const original = say(bench, { expr, reading });
    if (calls.has(original) || !(builtinOf(expr.ty) === "int" || !expr.callee.def.crate.isLibrary)) continue;
    const choices = expr.args.map((arg) => ({ arg, texts: [...new Set(others({ expr: arg, reading }))] }));
    const single = choices.flatMap(({ arg, texts }) => texts.map((text) => new Map([[arg, text]])));
    const double = choices.flatMap((first, index) =>
      choices.slice(index + 1).flatMap((second) => {
        const plain = (texts: readonly string[]): string[] => texts.filter((text) => !text.includes(" "));
        return plain(first.texts).flatMap((a) =>
          plain(second.texts).map(
            (b) =>
              new Map([
                [first.arg, a],
                [second.arg, b],
              ]),
          ),
        );
      }),
    );
    const varied = [...single, ...double]
      .slice(0, MOST_CALLS)
      .map((chosen) => say(bench, { expr, reading: (part) => chosen.get(part) ?? reading(part) }));
    calls.set(original, { original, varied, isNumber: builtinOf(expr.ty) === "int" });
  }
  return [...calls.values()];
}

function written(equation: Equation, texts: readonly string[]): string | undefined {
  const terms = equation.flatMap((factor, index) => (factor === 0n ? [] : { factor, text: texts[index] ?? "" }));
  const isLarge = ({ factor }: { factor: bigint }): boolean => factor > LARGEST_FACTOR || factor < -LARGEST_FACTOR;
  if (terms.length > MOST_TERMS || terms.some(isLarge)) return undefined;
  const side = (sign: bigint): string =>
    terms
      .toReversed()
      .filter(({ factor }) => factor * sign > 0n)
      .map(({ factor, text }) => {
        const size = factor * sign;
        return text === "1" ? String(size) : size === 1n ? operand(text, "==") : `${size} * ${operand(text, "+")}`;
      })
      .join(" + ") || "0";
  return `${side(1n)} == ${side(-1n)}`;
}

/** For a constant and then for each term, the equation that fixes it by those before it. */
function fit(bench: Bench, terms: readonly Pick<Quantity, "text" | "values">[]): readonly (string | undefined)[] {
  const all = [{ text: "1", values: bench.samples.map(() => 1n) }, ...terms];
  const texts = all.map(({ text }) => text);
  return dependencies(all.map(({ values }) => values)).map((equation) => equation && written(equation, texts));
}

export function equations(bench: Bench, claims: Claims, quantities: Quantities): readonly string[] {
  const { all, position } = quantities;
  const [distinct = [], steady = []] = [quantities.distinct, quantities.steady].map((some) =>
    some.filter(({ text }) => text !== position),
  );
  const measured = (text: string): Pick<Quantity, "text" | "values">[] => {
    const values = bench.numbers(text);
    return values ? [{ text, values }] : [];
  };
  const kept = all.flatMap(({ text, before }) => (before ? `${text} == ${before}` : []));
  const calls = variedCalls(bench, claims, quantities);
  const counters = distinct.filter(({ moves }) => moves);
  const ofCalls = calls.flatMap(({ original, varied, isNumber }) =>
    varied.flatMap((call) => [
      `${call} == ${original}`,
      ...(isNumber && bench.isRich ? counters.map(({ text }) => `${operand(text, "*")} * ${call} == ${original}`) : []),
      ...(isNumber && !bench.isRich ? counters.map(({ text }) => `${text} == ${call}`) : []),
    ]),
  );
  const untold = all.filter(({ values }) => !bench.isRich || values.length === 0);
  const pairs = untold.flatMap((a) => all.flatMap((b) => (a !== b && a.moves ? `${a.text} == ${b.text}` : [])));
  const started = untold.filter(({ before }) => before !== undefined).slice(0, 4);
  const conserved = started.flatMap((a, index) =>
    started
      .slice(index + 1)
      .flatMap((b) => ["+", "-"].map((op) => `${a.text} ${op} ${b.text} == ${a.before ?? ""} ${op} ${b.before ?? ""}`)),
  );
  if (!bench.isRich) return [...kept, ...pairs, ...conserved, ...ofCalls];

  const base = all.filter(({ values }) => values.length > 0);
  const factors = distinct.filter(({ moves, values }) => !moves && new Set(values).size > 1).slice(0, 5);
  const products = steady
    .slice(0, 2)
    .flatMap((a) => [a, ...factors].flatMap((b) => measured(`${operand(a.text, "*")} * ${operand(b.text, "*")}`)));
  // A call is fitted by itself, or it might be fixed by another call instead of by the program's variables.
  const numeric = calls.filter(({ isNumber }) => isNumber);
  const originals = numeric.flatMap(({ original }) => measured(original));
  const [fixed, moving] = [
    originals.filter((it) => !bench.moves(it.text)),
    originals.filter((it) => bench.moves(it.text)),
  ];
  const withCalls = [...moving, ...numeric.flatMap(({ varied }) => varied.flatMap(measured))].map((call) =>
    fit(bench, [...distinct.filter(({ values }) => values.length > 0), ...fixed, call])
      .at(-1)
      ?.split(" == ")
      .reverse()
      .join(" == "),
  );
  return [...fit(bench, [...base, ...products]), ...kept, ...pairs, ...conserved, ...withCalls, ...ofCalls].filter(
    (text) => text !== undefined,
  );
}

/** `small <= large`, as tight as the samples allow when that is nearly tight. */
function atMost(small: string, large: string, gaps: readonly bigint[]): readonly string[] {
  const worst = gaps.reduce((a, b) => (a > b ? a : b), -1n);
  if (worst > 1n) return [];
  if (worst === 1n) return [`${small} <= ${large} + 1`];
  return [`${small} <= ${large}`, ...(worst < 0n ? [`${small} < ${large}`] : [])];
}

function gapsOf(a: readonly bigint[], b: readonly bigint[]): readonly bigint[] {
  return a.length === b.length ? a.map((value, index) => value - (b[index] ?? 0n)) : [];
}

export function bounds(bench: Bench, { all, distinct }: Quantities, constants: readonly bigint[]): readonly string[] {
  const moving = distinct.filter(({ moves }) => moves);
  const varying = distinct.filter(({ values }) => !bench.isRich || new Set(values).size !== 1);
  const found = moving.flatMap((x) => {
    const least = x.values.reduce((a, b) => (a < b ? a : b), x.values[0] ?? 0n);
    const floor = least > 0n || (x.isSigned && least >= -1n) ? [least, ...(x.isSigned ? [0n] : [1n])] : [];
    const against = varying.flatMap((y) => [
      ...(x === y ? [] : atMost(x.text, y.text, gapsOf(x.values, y.values))),
      ...(y.moves ? [] : atMost(y.text, x.text, gapsOf(y.values, x.values))),
    ]);
    const limits = x.text.endsWith("len()") ? [] : constants.slice(0, MOST_CONSTANTS);
    return [
      ...against,
      ...floor.map((value) => `${value} <= ${x.text}`),
      ...limits.flatMap((limit) => [`${x.text} <= ${limit}`, `${x.text} < ${limit}`]),
    ];
  });
  const counters = moving.filter(({ values }) => bench.isRich && values.length > 0).slice(0, 4);
  const sums = counters.flatMap((x, index) =>
    counters.slice(index + 1).flatMap((y) => {
      const values = x.values.map((value, i) => value + (y.values[i] ?? 0n));
      return varying.flatMap((z) => {
        const gaps = gapsOf(values, z.values);
        const isTight = gaps.some((gap) => gap >= 0n) && new Set(gaps).size > 1;
        return z !== x && z !== y && isTight ? atMost(`${x.text} + ${y.text}`, z.text, gaps) : [];
      });
    }),
  );
  // Two that agree on every sample may part in a rare round.
  const twins = all.flatMap((x) => {
    const y =
      x.moves && x.before && !distinct.includes(x)
        ? distinct.find((it) => String(it.values) === String(x.values))
        : undefined;
    return y && new Set(x.values).size > 1 && y.moves ? [`${x.text} <= ${y.text}`, `${y.text} <= ${x.text}`] : [];
  });
  // A loop that runs up to a limit may start beyond it.
  const unlessIdle = moving.flatMap(({ text, before, values }) => {
    const started = (gaps: readonly bigint[]): bigint[] => gaps.filter((_, index) => bench.samples[index]?.round);
    return varying.flatMap((y) => {
      const ways = [
        [text, y.text, gapsOf(values, y.values)] as const,
        [y.text, text, gapsOf(y.values, values)] as const,
      ];
      return (before && !y.moves ? ways : []).flatMap(([small, large, gaps]) =>
        gaps.some((gap) => gap > 0n) && started(gaps).includes(0n) && started(gaps).every((gap) => gap <= 0n)
          ? `${small} <= ${large} || ${text} == ${before ?? ""}`
          : [],
      );
    });
  });
  return [...found, ...sums, ...twins, ...unlessIdle];
}

/** An accumulator grows by at most so much in a round: a constant, its square, or all that a narrower type holds. */
export function growth(
  bench: Bench,
  { distinct, steady }: Quantities,
  constants: readonly bigint[],
): readonly string[] {
  const narrow = descendants(bench.site.loop.body).flatMap((each) => {
    const [source] =
      each.kind === "cast"
        ? [each.operand]
        : each.kind === "call" && /^(from|into)$/.test(each.callee.def.name)
          ? each.args
          : [];
    const ty = source && peel(source.ty);
    return ty?.kind === "int" && each.ty.kind === "int" && ty.type.bits < each.ty.type.bits ? ty.type : [];
  });
  const multiplies = descendants(bench.site.loop.body).some((each) => each.kind === "binary" && each.op === "*");
  const few = constants.slice(0, MOST_CONSTANTS);
  const widths = narrow.map(({ min, max }) => (min < 0n ? -min : max));
  const sizes = [...widths, ...few];
  const rates = new Set([...sizes, ...(multiplies ? sizes.map((it) => it * it) : [])]);
  const rising = steady.filter(
    ({ values }) => !values.some((it, i) => bench.samples[i]?.round && it < (values[i - 1] ?? 0n)),
  );
  const rounds = [
    ...rising.map(({ text }) => text),
    ...steady.flatMap((it) => (rising.includes(it) || !it.before ? [] : `${it.before} - ${it.text}`)),
  ].slice(0, 2);
  const accumulators = distinct.filter((it) => it.moves && it.before && !it.text.endsWith("len()"));
  return accumulators
    .filter((it) => !bench.isRich || !steady.includes(it))
    .flatMap(({ text, before = "", isSigned }) => {
      const start = before === "0" ? "" : `${before} + `;
      return rounds.flatMap((round) => [
        // From zero, that is one of the plain bounds.
        ...(start ? [`${text} <= ${start}${round}`] : []),
        ...[...rates].flatMap((rate) => [
          `${text} <= ${start}${operand(round, "*")} * ${rate}`,
          ...(isSigned ? [`${start}${operand(round, "*")} * -${rate} <= ${text}`] : []),
        ]),
      ]);
    });
}
