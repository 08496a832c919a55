// Guesses at the invariants of a loop: bounds on what it changes, lengths, and the postcondition over the part done so
// far. Most guesses are wrong, and invariants.ts sorts them out.
import { spanText } from "../../syntax/span";
import { builtinOf } from "../../types/lang";
import { sameTy } from "../../types/subst";
import type { Binding, Body, Contract, Expr } from "../../types/tree";
import type { Types } from "../../types/types";
import { forEachUse, rootBinding } from "../../types/uses";
import { patternBindings } from "../../types/walk";
import {
  atom,
  conjuncts,
  descendants,
  freeBindings,
  inBody,
  integerText,
  isSequence,
  placeText,
  rewrite,
  variablesAt,
  within,
} from "./source";

export type Loop = Expr & { readonly kind: "loop" };

/** What is known of one loop. Each text is Pearlite. */
export interface Shape {
  /** The integers that it changes, as `Int`s. */
  readonly counters: readonly string[];
  /** The integers that it leaves alone and may run up to. */
  readonly limits: readonly string[];
  /** The ways to say how far it has come. */
  readonly progress: readonly string[];
  /** The sequences that it changes. */
  readonly sequences: readonly string[];
  readonly changed: readonly Binding[];
  /** The name of a snapshot of each parameter that the function changes. */
  readonly snapshots: ReadonlyMap<string, string>;
}

function unique(texts: readonly (string | undefined)[]): string[] {
  return [...new Set(texts.filter((text) => text !== undefined))];
}

function written(types: Types, body: Body, code: Expr): readonly Expr[] {
  const places: Expr[] = [];
  forEachUse(types, types.env(body.def), code, (place, access) => {
    if (access === "write") places.push(place.kind === "index" ? place.base : place);
  });
  return places;
}

export function snapshotNames(types: Types, body: Body): ReadonlyMap<string, string> {
  const changed = new Set(written(types, body, body.value).map(rootBinding));
  const taken = spanText(body.value.span);
  const fresh = (name: string): string => (taken.includes(name) ? fresh(`${name}_`) : name);
  const params = body.params.flatMap(patternBindings).filter((param) => changed.has(param));
  return new Map(params.map(({ name }) => [name, fresh(`old_${name}`)]));
}

/** The ends of the range that a `for` loop runs over. */
function rangeOf(body: Body, loop: Loop): readonly (string | undefined)[] {
  const inner = new Set(descendants(loop));
  const range = descendants(body.value).find(
    (each) =>
      !inner.has(each) &&
      within(each.span, loop.span) &&
      each.ty.kind === "adt" &&
      each.ty.def.name.startsWith("Range") &&
      (each.kind === "construct" || (each.kind === "call" && each.args.length === 2)),
  );
  const ends =
    range?.kind === "construct" ? range.fields.map(({ value }) => value) : range?.kind === "call" ? range.args : [];
  return ends.map(integerText);
}

export function shapeOf(types: Types, body: Body, loop: Loop): Shape {
  const variables = variablesAt(body, loop);
  const snapshots = snapshotNames(types, body);
  const inScope = (expr: Expr): boolean => [...freeBindings(expr)].every((binding) => variables.includes(binding));
  const places = written(types, body, loop.body).filter(inScope);
  const changed = variables.filter((binding) => places.some((place) => rootBinding(place) === binding));
  const counters = unique(places.map(integerText));
  const sequences = unique(places.filter(({ ty }) => isSequence(ty)).map(placeText));

  const compared = descendants(loop.body).flatMap((each) =>
    each.kind === "binary" && /^[<>!=]=?$/.test(each.op)
      ? [each.left, each.right].filter(inScope).map(integerText)
      : [],
  );
  const starts = descendants(body.value)
    .flatMap((each) => (each.kind === "block" ? each.statements : []))
    .flatMap((each) =>
      each.kind === "let" &&
      each.pattern.kind === "bind" &&
      changed.includes(each.pattern.binding) &&
      each.value &&
      inScope(each.value)
        ? [[`${each.pattern.binding.name}@`, integerText(each.value)] as const]
        : [],
    );
  const entries = changed.flatMap(({ name, ty }) =>
    ty.kind === "int" && snapshots.has(name) ? [[`${name}@`, `${String(snapshots.get(name))}@`] as const] : [],
  );
  const origins = [...starts, ...entries].filter(([, start]) => start !== undefined && start !== "0");
  const range = loop.source === "for" ? rangeOf(body, loop) : [];
  const lengths = variables.filter(({ ty }) => isSequence(ty)).map(({ name }) => `${name}@.len()`);
  const limits = unique([...compared, ...origins.map(([, start]) => start), ...range, ...lengths]).filter(
    (limit) => limit !== "0" && !counters.includes(limit),
  );

  const [low, high] = range;
  const reversed = /\.rev\(\)/.test(spanText(loop.span).split("{")[0] ?? "");
  const position =
    reversed && high ? `${high} - produced.len()` : low && low !== "0" ? `${low} + produced.len()` : undefined;
  const tested = counters.filter((counter) => compared.includes(counter));
  const counted = origins
    .filter(([counter]) => tested.includes(counter))
    .map(([counter, start]) => `${String(start)} - ${counter}`);
  const grown = sequences.map((name) => `${name}@.len()`).filter((length) => compared.includes(length));
  const progress = loop.source === "for" ? [position ?? "produced.len()"] : [...tested, ...counted, ...grown];
  return { counters, limits, progress, sequences, changed, snapshots };
}

/** The value at entry of a parameter, or of a field of one. */
function before(place: string, { snapshots }: Shape): string | undefined {
  const [root = "", ...fields] = place.split(".");
  const snapshot = snapshots.get(root);
  return snapshot && [snapshot, ...fields].join(".");
}

function numeric(shape: Shape, constants: readonly string[]): string[] {
  const { counters, limits, progress, sequences } = shape;
  const found = counters.flatMap((x) => [
    ...limits.flatMap((limit) => [`${x} <= ${limit}`, `${limit} <= ${x}`]),
    ...unique([...counters, ...progress]).flatMap((y) => (x === y ? [] : [`${x} <= ${y}`])),
    ...progress.flatMap((y) =>
      y.includes(x) ? [] : [`${x} == ${y}`, ...constants.map((k) => `${x} <= ${atom(y)} * ${k}`)],
    ),
    ...limits.filter((limit) => limit.endsWith(".len()")).map((limit) => `${x} < ${limit}`),
    `0 <= ${x}`,
  ]);
  for (const [i, x] of counters.entries()) {
    for (const y of counters.slice(i + 1)) found.push(...limits.map((limit) => `${x} + ${y} == ${limit}`));
  }
  for (const name of sequences) {
    const old = before(name, shape);
    const lengths = [
      ...(old ? [`${old}@.len()`, ...progress.map((y) => `${old}@.len() + ${atom(y)}`)] : []),
      ...progress,
      ...limits,
    ];
    found.push(...lengths.filter((y) => y !== `${name}@.len()`).map((y) => `${name}@.len() == ${y}`));
    found.push(...progress.map((y) => `${name}@.len() <= ${y}`));
  }
  return found;
}

/** That the part of a sequence that the loop has not reached is as it was. */
function untouched(shape: Shape): string[] {
  return shape.sequences.flatMap((name) => {
    const old = before(name, shape);
    const length = `${name}@.len()`;
    const ranges = shape.progress.flatMap((p) => [
      [p, length],
      ["0", p],
      [p, `${length} - ${atom(p)}`],
    ]);
    return old
      ? ranges.map(
          ([from, to]) => `forall<k: Int> ${String(from)} <= k && k < ${String(to)} ==> ${name}@[k] == ${old}@[k]`,
        )
      : [];
  });
}

/** The ends of the range in `forall<k> low <= k && k < high ==> ..`, or in its `exists` twin. */
function endsOf(formula: Expr): { low?: Expr; high?: Expr } {
  if (formula.kind !== "quantifier") return {};
  const { body, binders } = formula;
  const isBound = (expr: Expr): boolean => expr.kind === "local" && binders.includes(expr.binding);
  const isFixed = (expr: Expr): boolean => !binders.some((binder) => freeBindings(expr).has(binder));
  const guards = conjuncts(body.kind === "logical" && body.op === "==>" ? body.left : body);
  const pairs = guards.flatMap((each) =>
    each.kind === "binary" && /^[<>]/.test(each.op)
      ? [each.op.startsWith("<") ? each : { left: each.right, right: each.left }]
      : [],
  );
  return {
    low: pairs.find(({ left, right }) => isBound(right) && isFixed(left))?.left,
    high: pairs.find(({ left, right }) => isBound(left) && isFixed(right))?.right,
  };
}

/** One formula of the postcondition, over what is done so far. */
function generalise(formula: Expr, translate: (part: Expr) => string | undefined, { progress }: Shape): string[] {
  const variant = (chosen: (part: Expr) => boolean, text: string): string =>
    rewrite(formula, (part) => (chosen(part) ? text : translate(part)));
  const ranges = descendants(formula).map(endsOf);
  const isHigh = (part: Expr): boolean => ranges.some(({ high }) => high === part);
  const isLow = (part: Expr): boolean => ranges.some(({ low }) => low === part);
  const high = ranges.find((range) => range.high)?.high;
  const sizes = descendants(formula).filter(
    (part) =>
      builtinOf(part.ty) === "int" &&
      part.kind === "call" &&
      /^\(?[\^*]?[\w.]+\)?@(\.len\(\))?$/.test(spanText(part.span)) &&
      !spanText(part.span).startsWith("result@"),
  );
  return [
    rewrite(formula, translate),
    ...progress.flatMap((p) =>
      high
        ? [variant(isHigh, p), variant(isLow, p), variant(isLow, `${rewrite(high, translate)} - ${atom(p)}`)]
        : unique(sizes.map(({ span }) => spanText(span))).map((size) =>
            variant((part) => sizes.includes(part) && spanText(part.span) === size, p),
          ),
    ),
  ];
}

function fromContract(contract: Contract, body: Body, shape: Shape): string[] {
  const params = new Set(contract.params.flatMap(patternBindings));
  const atEntry = ({ name }: Binding): string | undefined => shape.snapshots.get(name);
  const tail = body.value.kind === "block" ? body.value.tail : undefined;
  const components = tail?.kind === "tuple" ? tail.elements.map(placeText) : [];
  const isResult = (expr: Expr): boolean => expr.kind === "local" && expr.binding === contract.result;
  /** The ways to read the postcondition in the loop: the result is some variable there, or a tuple of them. */
  const readings = (hasResult: boolean): ((part: Expr) => string | undefined)[] => {
    const plain = inBody(contract, undefined, atEntry);
    if (!hasResult) return [plain];
    if (components.length > 0)
      return [(part) => (part.kind === "field" && isResult(part.base) ? components[part.index] : plain(part))];
    return shape.changed
      .filter(({ ty }) => sameTy(ty, contract.result.ty))
      .map(({ name }) => inBody(contract, name, atEntry));
  };
  const found = contract.ensures.flatMap(({ expr }) => {
    // A search says what holds when nothing is found, somewhere inside its postcondition.
    const quantified = descendants(expr).filter((part) => part.kind === "quantifier");
    return [...new Set([...conjuncts(expr), ...quantified])].flatMap((formula) => {
      const free = [...freeBindings(formula)];
      if (!free.every((binding) => params.has(binding) || binding === contract.result)) return [];
      const texts = readings(free.includes(contract.result)).flatMap((reading) => generalise(formula, reading, shape));
      const negated =
        formula.kind === "quantifier" && formula.quantifier === "exists" && !conjuncts(expr).includes(formula);
      return negated ? texts.map((text) => `!${atom(text)}`) : texts;
    });
  });
  const kept = contract.requires
    .flatMap(({ expr }) => conjuncts(expr))
    .filter((formula) =>
      [...freeBindings(formula)].some((param) => shape.changed.some(({ name }) => name === param.name)),
    );
  return [...found, ...kept.map((formula) => rewrite(formula, () => undefined))];
}

/** The simplest come first, as each may need those before it. */
export function candidates(types: Types, body: Body, contract: Contract, loop: Loop): readonly string[] {
  const shape = shapeOf(types, body, loop);
  const bounds = contract.requires
    .flatMap(({ expr }) => descendants(expr))
    .flatMap((part) =>
      part.kind === "literal" && part.literal.kind === "int" && part.literal.value > 1n
        ? String(part.literal.value)
        : [],
    );
  const present = new Set(loop.invariants.map(({ expr }) => spanText(expr.span)));
  const all = [
    ...numeric(shape, unique(bounds).slice(0, 3)),
    ...untouched(shape),
    ...fromContract(contract, body, shape),
  ];
  return unique(all).filter((text) => !present.has(text));
}
