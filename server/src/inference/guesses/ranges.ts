// Guesses of the form "this holds of every index in that range". The properties come from the claims and from the
// loop's own tests and writes. The samples then show the widest ranges on which each holds.
import { atom, conjuncts, descendants, freeBindings, isSequence, placeText } from "../../explain/fixes/source";
import { builtinOf } from "../../types/lang";
import type { Binding, Body, Expr } from "../../types/tree";
import { rootBinding } from "../../types/body/uses";
import type { Bench } from "../bench";
import { bare, type Claim, type Claims, declaration, implication, renaming, say } from "./claims";
import { element, itemParts, operand, opposite, rangeOf, type Renaming, testsOf, Translator } from "./code";
import { progressOf, type Quantities } from "./quantities";

/** A formula about the index `name`. */
export interface Property {
  readonly name: string;
  readonly text: string;
  /** The range that it was stated for. */
  readonly low?: string | undefined;
  readonly high?: string | undefined;
  /** No other range is worth trying. */
  readonly isWhole?: boolean;
}

interface End {
  readonly text: string;
  readonly values: readonly number[];
  readonly moves: boolean;
}

const LARGEST_INDEX = 200n;
const MOST_RANGES = 4;

function negation(bench: Bench, { expr, reading }: Claim, taken: readonly string[]): string {
  const side = (part: Expr): string => operand(say(bench, { expr: part, reading }, taken), "==");
  const sign = expr.kind === "binary" ? opposite(expr.op) : undefined;
  return sign && expr.kind === "binary"
    ? `${side(expr.left)} ${sign} ${side(expr.right)}`
    : `!${atom(say(bench, { expr, reading }, taken))}`;
}

/** A `forall`, or the denial of an `exists`, as a property of each of its variables in turn. */
function ofQuantifier(bench: Bench, { expr, reading }: Claim, indices: readonly string[]): readonly Property[] {
  if (expr.kind !== "quantifier") return [];
  const { binders } = expr;
  const premises: Expr[] = [];
  let rest = bare(expr.body);
  for (; expr.quantifier === "forall" && rest.kind === "logical" && rest.op === "==>"; rest = bare(rest.right))
    premises.push(...conjuncts(rest.left));
  if (expr.quantifier === "exists") premises.push(...conjuncts(rest));
  const denied = expr.quantifier === "exists" ? premises.pop() : undefined;

  return binders
    .filter(({ ty }) => builtinOf(ty) === "int")
    .flatMap((chosen) => {
      const names = new Map<Binding, string>();
      for (const each of binders) names.set(each, bench.freeName(each.name, [...names.values()]));
      const [taken, name, others] = [
        [...names.values()],
        names.get(chosen) ?? "",
        binders.filter((it) => it !== chosen),
      ];
      const endOf = (premise: Expr): Expr | undefined => {
        if (premise.kind !== "binary" || !/^[<>]=?$/.test(premise.op)) return undefined;
        const sides = [premise.left, premise.right];
        const other = sides.find((side) => !binders.some((binder) => freeBindings(side).has(binder)));
        return sides.some((side) => side.kind === "local" && side.binding === chosen) ? other : undefined;
      };
      const stated = (given: ReadonlyMap<Binding, string>, guards: readonly Expr[]): string[] => {
        const within = (part: Expr): Claim => ({ expr: part, reading: renaming(given, reading) });
        const text = (part: Expr): string => say(bench, within(part), taken);
        const guard = guards.map((it) =>
          it.kind === "logical" || it.kind === "quantifier" ? atom(text(it)) : text(it),
        );
        const conclusions = denied ? [negation(bench, within(denied), taken)] : conjuncts(rest).map(text);
        return conclusions.map((it) => (guard.length > 0 ? implication(guard.join(" && "), it) : it));
      };
      const guards = premises.filter((premise) => !endOf(premise));
      const [low, high] = [true, false].map((isLow) => {
        const premise = premises.find(
          (it) => it.kind === "binary" && endOf(it) && ((endOf(it) === it.left) === it.op.startsWith("<")) === isLow,
        );
        const end = premise && endOf(premise);
        const isPast = premise?.kind === "binary" && premise.op.endsWith("=") !== isLow;
        return end && `${operand(say(bench, { expr: end, reading }), "==")}${isPast ? " + 1" : ""}`;
      });
      const head = others.map((each) => declaration(bench, each, names.get(each) ?? "")).join(", ");
      const closed = stated(names, guards).map((text) => (head ? `forall<${head}> ${text}` : text));
      // An inner loop often works on one value of the other variable.
      const [only] = others.length === 1 ? others : [];
      const own = guards.filter((guard) => guard.kind !== "binary" || !/^[<>]=?$/.test(guard.op));
      const fixed = only ? indices.flatMap((index) => stated(new Map(names).set(only, index), own)) : [];
      return [...closed, ...fixed].map((text) => ({ name, text, low, high }));
    });
}

function pushOf(expr: Expr): { readonly owner: string; readonly pushed: Expr } | undefined {
  const [receiver, pushed] = expr.kind === "call" && /^push(_back)?$/.test(expr.callee.def.name) ? expr.args : [];
  const owner = receiver && placeText(receiver);
  return owner && pushed ? { owner, pushed } : undefined;
}

/** What the loop writes to an element or pushes, as the element at `name` and its value. */
function writes(bench: Bench, now: Translator, then: Translator, name: string): readonly string[] {
  const visit = (expr: Expr, guards: readonly (string | undefined)[]): readonly string[] => {
    const equal = (target: string | undefined, value: string | undefined): string[] => {
      if (!target || !value) return [];
      const text = `${target} == ${operand(value, "==")}`;
      const known = guards.filter((guard) => guard?.match(new RegExp(`\\b${name}\\b`)));
      return [
        text,
        ...(known.length > 0 ? [implication(known.map((it) => operand(it ?? "", "==")).join(" && "), text)] : []),
      ];
    };
    if (expr.kind === "if") {
      const branch = (part: Expr | undefined, holds: boolean): readonly string[] =>
        part ? visit(part, [...guards, then.formula(expr.condition, holds)]) : [];
      return [...branch(expr.then, true), ...branch(expr.else, false)];
    }
    if (expr.kind === "assign" && (element(expr.target) || expr.target.kind === "deref")) {
      // What was handed out by `iter_mut` is known by its final value.
      const target = now.value(expr.target)?.replace(/^\*?(produced\[\w+\](\.\d)*)/, "(^$1)");
      return [now, then].flatMap((code) => {
        const value = code.value(expr.value);
        return equal(target, expr.op ? code.arithmetic(then.integer(expr.target), expr.op, value) : value);
      });
    }
    const { owner, pushed } = pushOf(expr) ?? {};
    if (owner && pushed) return equal(`${owner}@[${name}]${pushed.ty.kind === "int" ? "@" : ""}`, now.value(pushed));
    const inner =
      expr.kind === "block"
        ? [...expr.statements.flatMap((it) => (it.kind === "expr" ? it.expr : [])), expr.tail]
        : expr.kind === "match"
          ? expr.arms.map((arm) => arm.body)
          : expr.kind === "coerce"
            ? [expr.operand]
            : [];
    return inner.flatMap((part) => (part ? visit(part, guards) : []));
  };
  return visit(bench.site.loop.body, []);
}

/** The loop's tests and writes, as they were in the round at which an index had some value. */
function ofCode(bench: Bench, body: Body): readonly Property[] {
  const { site } = bench;
  const name = bench.freeName("k");
  const items = itemParts(site.loop, `produced[${name}]`);
  const isRange = rangeOf(body, site.loop).length > 0;
  const counters = [...site.changed, ...(isRange ? items.keys() : [])].filter(({ ty }) => ty.kind === "int");
  const position = [...items].find(([{ ty }, text]) => ty.kind === "int" && text.endsWith("].0"))?.[0];
  const renamings: Renaming[] = [
    ...counters.slice(0, 4).map((each) => ({ integers: new Map([[each, name]]) })),
    ...(items.size > 0 && !isRange ? [{ values: items, integers: new Map(position && [[position, name]]) }] : []),
  ];
  const stored = new Set(
    descendants(site.loop.body).flatMap((each) => {
      const [base] = element(each) ?? [];
      return (base && rootBinding(base.kind === "borrow" ? base.operand : base)) ?? [];
    }),
  );
  const earlier = [...site.before].flatMap(([each, { binding }]) =>
    stored.has(each) ? [[each, binding.name] as const] : [],
  );
  const texts = renamings.flatMap((each) => {
    const now = new Translator(site, each);
    const then = new Translator(site, { ...each, values: new Map([...(each.values ?? []), ...earlier]) });
    const tests = testsOf(site.loop).flatMap((test) => [now.formula(test), now.formula(test, false)]);
    const isAboutElements = (text: string | undefined): text is string => text !== undefined && /[[%]/.test(text);
    const weakened = tests.filter(isAboutElements).map((text) => text.replace(/ ([<>]) /, " $1= "));
    return [...tests.filter(isAboutElements), ...weakened, ...writes(bench, now, then, name)];
  });
  // An index that is computed in each round, such as a middle, stands for any.
  const code = new Translator(site);
  const probes = testsOf(site.loop)
    .flatMap((test) => [code.formula(test), code.formula(test, false)])
    .flatMap((text) => (text?.match(/\[/g)?.length === 1 ? text.replace(/\[.*\]/, `[${name}]`) : []));
  return [...texts, ...probes].map((text) => ({ name, text }));
}

/** That the integers in a sequence stay below a size, or below what is pushed next. */
function elementBounds(bench: Bench, { places, distinct }: Quantities): readonly Property[] {
  const name = bench.freeName("k");
  const code = new Translator(bench.site);
  const sizes = distinct
    .filter(({ isSize, values }) => isSize && (!bench.isRich || new Set(values).size > 1))
    .map(({ text }) => text);
  const pushes = descendants(bench.site.loop.body).flatMap((each) => pushOf(each) ?? []);
  return places.flatMap(({ text, before }) => {
    const item = `${text}@[${name}]@`;
    if (!before || !bench.typed(`${text}@[0]@ < 0`)) return [];
    const next = pushes.flatMap(({ owner, pushed }) => {
      const [base, index] = (owner === text && element(pushed)) || [];
      const [source, at, value] = [base && placeText(base), index && code.integer(index), code.integer(pushed)];
      return source && at && value ? implication(`${at} < ${source}@.len()`, `${item} <= ${value}`) : [];
    });
    const below = sizes.slice(0, MOST_RANGES).flatMap((size) => [`${item} < ${size}`, `${item} <= ${size}`]);
    return [...next, ...below].map((it) => ({ name, text: it, high: `${text}@.len()`, isWhole: true }));
  });
}

export function propertiesOf(bench: Bench, body: Body, claims: Claims, quantities: Quantities): readonly Property[] {
  const name = bench.freeName("k");
  const indices = quantities.places.flatMap(({ text, ty }) =>
    ty.kind === "int" && ty.type.name === "usize" && !text.startsWith("old_") ? `${text}@` : [],
  );
  const untouched = quantities.places.flatMap(({ text, ty, before }) => {
    const entry = bench.site.atEntry.get(text)?.binding.name;
    const olds = before && (isSequence(ty) || bench.typed(`${text}@[0]`)) ? [before, entry] : [];
    return olds.flatMap((old) => (old ? { name, text: `${text}@[${name}] == ${old}@[${name}]` } : []));
  });
  const all = [
    ...claims.parts.flatMap((claim) => ofQuantifier(bench, claim, indices.slice(0, 4))),
    ...untouched,
    ...ofCode(bench, body),
    ...elementBounds(bench, quantities),
  ];
  return all.filter(({ text }, index) => all.findIndex((other) => other.text === text) === index);
}

function endsOf(bench: Bench, quantities: Quantities, own: readonly string[]): readonly End[] {
  const { distinct, steady } = quantities;
  const sizes = distinct.filter((it) => it.isSize || steady.includes(it));
  const fromEnd = sizes.flatMap((whole) =>
    whole.moves ? [] : steady.map(({ text }) => `${whole.text} - ${operand(text, "-")}`),
  );
  // A window may be kept as its start and its size.
  const moving = sizes.filter((it) => it.moves && !steady.includes(it)).slice(0, 3);
  const windows = moving.flatMap((a, index) => moving.slice(index + 1).map((b) => `${a.text} + ${b.text}`));
  const texts = [
    "0",
    ...own,
    ...sizes.map(({ text }) => text),
    ...[...sizes.map(({ text }) => text), ...fromEnd].flatMap((text) => [text, `${text} + 1`]),
    ...windows,
    "1",
  ];
  const ends = new Map<string, End>();
  for (const text of new Set(texts)) {
    const values = bench.numbers(text);
    if (!values || values.some((value) => value > LARGEST_INDEX) || ends.has(String(values))) continue;
    const moves = bench.samples.some(({ round }, index) => round > 0 && values[index] !== values[index - 1]);
    ends.set(String(values), { text, values: values.map(Number), moves });
  }
  return [...ends.values()];
}

function quantified(bench: Bench, { name, text }: Property, low: string, high: string): string {
  const from = low.endsWith(" + 1") ? `${low.slice(0, -4)} < ${name}` : `${low} <= ${name}`;
  const to = high.endsWith(" + 1") ? `${name} <= ${high.slice(0, -4)}` : `${name} < ${high}`;
  // One quantifier over both variables gives the solver better triggers than two.
  const [, others, inner = text] = /^forall<([^>]*)> (.*)$/.exec(text) ?? [];
  const isGuarded = /^[^(|{]*? ==> /.test(inner.replace(/\([^()]*\)/g, "")) && !/^(forall|exists)</.test(inner);
  const binders = [bench.declared(name), ...(others ? [others] : [])].join(", ");
  return `forall<${binders}> ${from} && ${to} ${isGuarded ? "&&" : "==>"} ${inner}`;
}

export function overRanges(bench: Bench, property: Property, quantities: Quantities): readonly string[] {
  const { samples } = bench;
  const { name, text, low: first = "0", high: last } = property;
  if (property.isWhole && last) return [quantified(bench, property, first, last)];
  const reader = bench.property(text, name);
  if (!reader) return [];
  const lengths = last ? [last] : (/[\w.]+@(?=\[)/.exec(text) ?? []).map((it) => `${it}.len()`);
  const usual = [
    ...progressOf(bench, quantities).flatMap((done) => [[first, done], ...lengths.map((end) => [done, end])]),
    ...lengths.map((end) => [first, end]),
  ].map(([low = "", high = ""]) => quantified(bench, property, low, high));
  const tables = samples.map(() => new Map<number, boolean | undefined>());
  const truth = (index: number, at: number): boolean | undefined => {
    const [table, sample] = [tables[index], samples[index]];
    if (sample && !table?.has(at))
      table?.set(at, ((it) => (typeof it === "boolean" ? it : undefined))(reader(sample, BigInt(at))));
    return table?.get(at);
  };
  if (!bench.isRich || samples.every((_, index) => truth(index, 0) === undefined && truth(index, 2) === undefined))
    return usual;

  const ends = endsOf(bench, quantities, last ? [first, last] : [first]);
  const spans = (low: End, high: End): (readonly [number, number])[] =>
    low.values.map((from, index) => [from, high.values[index] ?? 0]);
  const holding = ends.flatMap((low) =>
    ends.flatMap((high) => {
      if (!low.moves && !high.moves) return [];
      const each = spans(low, high);
      const size = each.reduce((sum, [from, to]) => sum + Math.max(0, to - from), 0);
      const holds = each.every(([from, to], index) => {
        for (let at = from; at < to; at++) {
          if (at < 0 || !(truth(index, at) ?? !samples[index]?.run.returned)) return false;
        }
        return true;
      });
      return holds && size > 0 ? { low, high, each, size } : [];
    }),
  );
  const widest: typeof holding = [];
  for (const range of holding.sort((a, b) => b.size - a.size)) {
    const isCovered = range.each.every(
      ([from, to], index) =>
        from >= to || widest.some(({ each }) => (each[index]?.[0] ?? 0) <= from && to <= (each[index]?.[1] ?? 0)),
    );
    if (!isCovered && widest.length < MOST_RANGES) widest.push(range);
  }
  return [...usual, ...widest.map(({ low, high }) => quantified(bench, property, low.text, high.text))];
}
