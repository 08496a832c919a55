// Guesses about the integers that a helper gives: the equations that its calls meet, and the bounds that they reach.
import { operand } from "../guesses/code";
import { dependencies, relation } from "../guesses/linear";
import type { Role } from "./places";

/** A term of the type `Int`, with its value on each sample. */
export interface Column {
  readonly text: string;
  readonly values: readonly bigint[];
  readonly role: Role;
  /** The text of the same quantity at the start. */
  readonly before?: string | undefined;
  /** It is a variable or a length, and no call. */
  readonly isPlain: boolean;
  readonly isSigned: boolean;
}

type Term = Pick<Column, "text" | "values">;

/** A sum of multiples. */
type Form = readonly (readonly [factor: bigint, column: Term])[];

const [MOST_TERMS, LARGEST_FACTOR] = [9, 1000n];
/** With fewer samples than this beyond its unknowns, an equation holds by chance. */
const SPARE_SAMPLES = 4;
const [MOST_FACTORS, MOST_PAIRED, MOST_RATES, MOST_DIVISORS] = [3, 4, 3, 3];

function scaled(form: Form, by: bigint): Form {
  return form.map(([factor, column]) => [factor * by, column]);
}

function difference(a: Term, b: Term): Form {
  return [
    [1n, a],
    [-1n, b],
  ];
}

function product(a: Term, b: Term): Term {
  return {
    text: `${operand(a.text, "*")} * ${operand(b.text, "*")}`,
    values: a.values.map((value, i) => value * (b.values[i] ?? 0n)),
  };
}

function valuesOf(form: Form): readonly bigint[] {
  const [[, first] = [0n, { values: [] }]] = form;
  return first.values.map((_, i) => form.reduce((sum, [factor, { values }]) => sum + factor * (values[i] ?? 0n), 0n));
}

function largest(values: readonly bigint[]): bigint {
  return values.reduce((a, b) => (a > b ? a : b), values[0] ?? 0n);
}

function pairs<T>(items: readonly T[]): readonly (readonly [T, T])[] {
  return items.flatMap((a, index) => items.slice(index + 1).map((b) => [a, b] as const));
}

/** The remainders and quotients of the inputs by two and by the program's constants. */
export function divisions(columns: readonly Column[], constants: readonly bigint[]): readonly Term[] {
  const divisors = [...new Set([2n, ...constants])].slice(0, MOST_DIVISORS);
  return factorsOf(columns).flatMap(({ text, values }) =>
    divisors.flatMap((by) => [
      { text: `${operand(text, "*")} % ${by}`, values: values.map((value) => value % by) },
      { text: `${operand(text, "*")} / ${by}`, values: values.map((value) => value / by) },
    ]),
  );
}

function factorsOf(columns: readonly Column[]): readonly Column[] {
  return columns.filter(({ isPlain, role }) => isPlain && role === "input").slice(0, MOST_FACTORS);
}

/** Each output in terms of the outputs before it and of the inputs, with their products or with their divisions. */
export function equations(columns: readonly Column[], constants: readonly bigint[]): readonly string[] {
  const given = columns.filter(({ role }) => role !== "output");
  const outputs = columns.filter(({ role }) => role === "output");
  const count = columns[0]?.values.length ?? 0;
  const factors = factorsOf(columns);
  const products = [...pairs(factors), ...factors.map((it) => [it, it] as const)].map(([a, b]) => product(a, b));
  const plain = given.filter(({ isPlain }) => isPlain);
  const fit = (known: readonly Term[]): readonly string[] => {
    const all = [...known, ...outputs];
    const found = dependencies([Array.from({ length: count }, () => 1n), ...all.map(({ values }) => values)]);
    if (count < found.filter((it) => !it).length + SPARE_SAMPLES) return [];
    return found.slice(known.length + 1).flatMap((equation) => {
      const [constant = 0n, ...rest] = equation ?? [];
      const form: Form = all.flatMap((column, i) => (rest[i] ? [[rest[i], column] as const] : [])).reverse();
      const isSmall = form.length <= MOST_TERMS && rest.every((it) => -LARGEST_FACTOR <= it && it <= LARGEST_FACTOR);
      return equation && isSmall ? relation(form, constant, "==") : [];
    });
  };
  // Where two inputs agree on every sample, the fit names only the first.
  const twins = outputs.flatMap(({ text, values }) =>
    given.flatMap((other) => (String(other.values) === String(values) ? `${text} == ${other.text}` : [])),
  );
  const others = [products, divisions(columns, constants)].flatMap((more) => fit([...plain, ...more]));
  const measures = given.filter(({ isPlain }) => !isPlain).slice(0, MOST_FACTORS);
  const weighted = (some: readonly Column[]): Term[] => some.flatMap((it) => factors.map((by) => product(it, by)));
  // As a quotient and a remainder are related.
  const mixed = outputs
    .slice(0, outputs.length > 1 ? MOST_FACTORS : 0)
    .flatMap((it) => fit([...plain, ...weighted([it])]));
  const chosen = outputs.flatMap(({ text, values }) => {
    const equal = factors.filter((input) => input.values.some((value, i) => value === values[i]));
    const isOne = equal.length > 1 && values.every((value, i) => equal.some((input) => input.values[i] === value));
    return isOne ? equal.map((input) => `${text} == ${input.text}`).join(" || ") : [];
  });
  return [
    ...fit(plain),
    ...others,
    ...fit(given),
    ...twins,
    ...fit([...given, ...products, ...weighted(measures)]),
    ...mixed,
    ...chosen,
  ];
}

/** The outputs and how much they have changed, alone and in pairs. */
function formsOf(columns: readonly Column[]): { readonly single: readonly Form[]; readonly double: readonly Form[] } {
  const outputs = columns.filter(({ role }) => role === "output");
  const changes = outputs.flatMap((column): Form[] => {
    const before = columns.find(({ text }) => text === column.before);
    return before ? [difference(column, before)] : [];
  });
  const alone = outputs.map((column): Form => [[1n, column]]);
  const differences = (forms: readonly Form[]): Form[] =>
    pairs(forms.slice(0, MOST_PAIRED)).map(([a, b]) => [...a, ...scaled(b, -1n)]);
  return { single: [...changes, ...alone], double: [...differences(changes), ...differences(alone)] };
}

/** `isLoose` adds bounds that no sample reaches, such as `result <= v.len()` where it is mostly far less. */
export function bounds(columns: readonly Column[], constants: readonly bigint[], isLoose: boolean): readonly string[] {
  const inputs = columns.filter(({ role }) => role === "input");
  const rates = [1n, ...constants.slice(0, MOST_RATES).toSorted((a, b) => Number(a - b))];
  const byConstant = (form: Form): readonly string[] => {
    const most = largest(valuesOf(form));
    const isNamed = (-1n <= most && most <= 1n) || constants.some((it) => it === most || it === -most);
    const above =
      isLoose && most > 1n
        ? constants
            .filter((it) => it > most)
            .slice(0, 2)
            .flatMap((it) => [it, it - 1n])
        : [];
    const limits = [...(most < 0n ? [0n, -1n] : []), ...(isNamed ? [most] : []), ...above];
    const isBelow = (limit: bigint): boolean => limit > 1n && !constants.includes(limit);
    return limits.map((limit) =>
      isBelow(limit) ? relation(form, -limit - 1n, "<=").replace(" <= ", " < ") : relation(form, -limit, "<="),
    );
  };
  const byInput = (form: Form, input: Column, sign: bigint, mayBeLoose: boolean): readonly string[] => {
    const found: string[] = [];
    for (const rate of rates) {
      const gap: Form = [...form, [-sign * rate, input]];
      const gaps = valuesOf(gap);
      const most = largest(gaps);
      const isTight = new Set(input.values.filter((_, i) => gaps[i] === most)).size > 1 && -1n <= most && most <= 1n;
      // A rare run may grow faster than any sample has.
      const isSpare = most <= 0n && sign > 0n && (found.length > 0 || (mayBeLoose && rate === 1n && !input.isSigned));
      if (isSpare || (isTight && most < 0n)) found.push(relation(gap, 0n, "<="));
      if (isTight) found.push(relation(gap, -most, "<="));
    }
    return found;
  };
  const { single, double } = formsOf(columns);
  const limited = [...single, ...double].flatMap((form) =>
    [1n, -1n].flatMap((direction) => {
      const directed = scaled(form, direction);
      const others = inputs.filter((input) => !form.some(([, { text }]) => text === input.text));
      const mayBeLoose = isLoose && direction > 0n && single.includes(form);
      if (new Set(valuesOf(form)).size === 1) return [];
      return [
        ...byConstant(directed),
        ...others.flatMap((input) => [1n, -1n].flatMap((sign) => byInput(directed, input, sign, mayBeLoose))),
      ];
    }),
  );
  const shares = (isLoose ? single : []).flatMap((form) =>
    rates.slice(1).flatMap((rate) =>
      inputs.flatMap((input) => {
        const gap: Form = [...scaled(form, rate), [-1n, input]];
        const isNew = !form.some(([, { text }]) => text === input.text) && largest(valuesOf(form)) > 0n;
        return isNew && largest(valuesOf(gap)) === 0n ? relation(gap, 0n, "<=") : [];
      }),
    ),
  );
  // The helper may not return on the other inputs.
  const returning = inputs.flatMap((input) => {
    const least = -largest(input.values.map((value) => -value));
    return isLoose && ((least === 0n && input.isSigned) || least === 1n) ? relation([[-1n, input]], least, "<=") : [];
  });
  const ordered = pairs(isLoose ? inputs.filter(({ isPlain }) => isPlain) : []).flatMap(([a, b]) =>
    [1n, -1n].flatMap((sign) => {
      const gap = scaled(difference(a, b), sign);
      const most = largest(valuesOf(gap));
      return most === 0n || most === -1n ? relation(gap, -most, "<=") : [];
    }),
  );
  return [...returning, ...limited, ...shares, ...ordered];
}

/** For the outputs that no run could tell, the usual relations. */
export function untold(columns: readonly Column[], count: number): readonly string[] {
  const isTold = ({ values }: Column): boolean => count > 0 && values.length === count;
  return columns.flatMap((column) => {
    const { text, role, before } = column;
    if (role !== "output") return [];
    const others = columns.filter((it) => it.role === "input" && !(isTold(column) && isTold(it)));
    return [
      ...others.flatMap((it) => ["==", "<=", ">=", "<"].map((op) => `${text} ${op} ${it.text}`)),
      ...(before && !isTold(column) ? [`${text} == ${before} + 1`, `${text} <= ${before} + 1`] : []),
      ...(before ? others.flatMap((it) => (it.text === before ? [] : `${text} == ${before} + ${it.text}`)) : []),
      ...(column.isSigned && !isTold(column) ? [`0 <= ${text}`] : []),
    ];
  });
}

export interface Split {
  readonly text: string;
  /** For each sample, whether it is in this case. */
  readonly holds: readonly boolean[];
}

/** Comparisons of the inputs, with each other or with constants, that tell samples apart. The widest come first. */
export function splitsOf(columns: readonly Column[], constants: readonly bigint[]): readonly Split[] {
  const inputs = columns.filter(({ role, isPlain }) => role === "input" && isPlain).slice(0, MOST_PAIRED);
  const isWritten = ({ text }: Column): boolean => columns.some(({ before }) => before === text);
  const gaps: readonly Form[] = [
    ...inputs.map((input): Form => [[1n, input]]),
    ...pairs(inputs).flatMap(([a, b]): Form[] =>
      isWritten(a) === isWritten(b) || inputs.length < MOST_PAIRED ? [difference(a, b)] : [],
    ),
  ];
  const split = (form: Form, constant: bigint): Split => ({
    text: relation(form, constant, "<="),
    holds: valuesOf(form).map((value) => value + constant <= 0n),
  });
  const splits = [
    ...gaps.flatMap((gap) => [scaled(gap, -1n), gap].flatMap((form) => [split(form, 0n), split(form, 1n)])),
    ...inputs.flatMap((input) =>
      constants
        .slice(0, MOST_RATES)
        .flatMap((limit) =>
          [limit, limit - 1n].flatMap((most) => [split([[1n, input]], -most), split([[-1n, input]], most + 1n)]),
        ),
    ),
  ];
  const size = ({ holds }: Split): number => holds.filter(Boolean).length;
  return splits.filter((it) => size(it) >= SPARE_SAMPLES && it.holds.includes(false)).sort((a, b) => size(b) - size(a));
}
