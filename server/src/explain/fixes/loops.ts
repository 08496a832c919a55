// The loops that are written in a function, and what each changes and runs up to, which a variant is made from.
import { locate, spanText } from "../../syntax/span";
import type { Body, Expr } from "../../types/tree";
import type { Types } from "../../types/types";
import { forEachUse, rootBinding } from "../../types/uses";
import type { FixContext } from "./context";
import { descendants, freeBindings, integerText, isSequence, placeText, variablesAt, within } from "./source";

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
  const origins = starts.filter(([, start]) => start !== undefined && start !== "0");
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
  return { counters, limits, progress, sequences };
}

export function loopsOf({ types, def, text }: FixContext): readonly Loop[] {
  const body = types.body(def);
  const isWritten = ({ span }: Loop): boolean =>
    /^(#|'|loop|while|for)/.test(text.slice(locate(span).start, locate(span).start + 5));
  return body
    ? descendants(body.value)
        .filter((expr) => expr.kind === "loop")
        .filter(isWritten)
    : [];
}

/** Where a new attribute goes: after those that the loop has. */
export function loopStart(text: string, loop: Loop): number {
  const clauses = [...loop.invariants, ...(loop.variant ? [loop.variant] : [])].filter(({ implicit }) => !implicit);
  const at = Math.max(locate(loop.span).start, ...clauses.map(({ span }) => locate(span).end));
  return at + text.slice(at).search(/\S/);
}
