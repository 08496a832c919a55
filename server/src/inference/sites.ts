// The loops of a function that can be given invariants, each with the variables that an invariant may name.
import { descendants, variablesAt, within } from "../explain/fixes/source";
import type { Snapshot } from "../goals/theory/additions";
import type { FnDef, ModuleDef } from "../names/defs";
import { type Span, spanText } from "../syntax/span";
import { builtinOf, langTy } from "../types/lang";
import type { Binding, Body, Closure, Expr } from "../types/tree";
import type { Types } from "../types/types";
import { type Access, declaredIn, forEachUse, rootBinding } from "../types/body/uses";
import { patternBindings } from "../types/body/walk";

export type Loop = Expr & { readonly kind: "loop" };

/** What the search for summaries adds to the loops of a function. */
export interface Setting {
  /** Has logic functions that are not in the source. */
  readonly scope?: ModuleDef | undefined;
  /** Postconditions that the function may be given. */
  readonly wishes?: readonly Expr[];
}

export interface Site extends Setting {
  readonly loop: Loop;
  /** Its `loop`, `while` or `for`, or the start of the closure that is its body. */
  readonly keyword: Span;
  readonly variables: readonly Binding[];
  readonly changed: ReadonlySet<Binding>;
  /** Of the parameters that do not keep their values, by name. */
  readonly atEntry: ReadonlyMap<string, Snapshot>;
  /** Of what the loop changes, as it was when the loop began. */
  readonly before: ReadonlyMap<Binding, Snapshot>;
  /** Those of the snapshots that the source has no place for. Runs record them, and no clause may name them. */
  readonly unwritable: ReadonlySet<Binding>;
  /** The closure that it stands in, if any. */
  readonly closure: Closure | undefined;
}

const HEAD = /^('\w+\s*:\s*)?(loop|while|for)\b/;
const CLOSURE_HEAD = /^(move\b|\|)/;

/** Skips the attributes, which may be within the span. */
function keywordOf({ span: whole, closure, invariants, variant }: Loop): Span | undefined {
  const span = closure ?? whole;
  const written = [...invariants, ...(variant ? [variant] : [])].filter(({ implicit }) => !implicit);
  const from = Math.max(span.start, ...written.map((clause) => clause.span.end));
  const rest = span.anchor.text.slice(from, span.end);
  const start = from + (/^(\s|\/\/.*|#\[.*\])*/.exec(rest)?.[0].length ?? 0);
  const head = (closure ? CLOSURE_HEAD : HEAD).exec(span.anchor.text.slice(start, span.end));
  return head ? { ...span, start, end: start + head[0].length } : undefined;
}

/** Those that stand in the body's own text. */
export function loopsOf({ value }: Body): readonly Loop[] {
  return descendants(value)
    .filter((each) => each.kind === "loop")
    .filter((loop) => loop.span.anchor === value.span.anchor && keywordOf(loop));
}

export function snapshotsOf(sites: readonly Pick<Site, "atEntry" | "before">[]): readonly Snapshot[] {
  return [...new Set(sites.flatMap(({ atEntry, before }) => [...atEntry.values(), ...before.values()]))];
}

export function sitesOf(types: Types, def: FnDef, body: Body): readonly Site[] {
  const uses = (code: Expr, wanted: Access): { readonly root: Binding | undefined; readonly at: number }[] => {
    const found: ReturnType<typeof uses> = [];
    forEachUse(types, types.env(def), code, (place, access) => {
      if (access === wanted) found.push({ root: rootBinding(place), at: place.span.start });
    });
    return found;
  };
  const taken = new Set(`${spanText(def.ast.span)} ${spanText(body.value.span)}`.split(/[^\p{ID_Continue}]+/u));
  const snapshot = (wish: string, of: Binding, loop?: Span): Snapshot => {
    let name = wish;
    for (let suffix = 2; taken.has(name); suffix++) name = `${wish}${suffix}`;
    taken.add(name);
    const ty = langTy(types.program, "Snapshot", of.ty);
    return { binding: { name, ty, span: of.span, mutable: false, hidden: false }, of, loop };
  };

  const loops = loopsOf(body);
  const [writes, moves] = [uses(body.value, "write"), uses(body.value, "move")];
  const isWritten = (binding: Binding): boolean => writes.some(({ root }) => root === binding);
  const isMoved = (binding: Binding): boolean => moves.some(({ root }) => root === binding);
  const params = body.params.flatMap((pattern) => (pattern.kind === "bind" ? patternBindings(pattern) : []));
  const visible = new Map(loops.map((loop) => [loop, variablesAt(body, loop)]));
  const isShadowed = (param: Binding): boolean => [...visible.values()].some((each) => !each.includes(param));
  const atEntry = new Map(
    params
      .filter((param) => isWritten(param) || isMoved(param) || isShadowed(param))
      .map((param) => [param.name, snapshot(`old_${param.name}`, param)]),
  );
  const statements = new Set(
    descendants(body.value).flatMap((block) =>
      block.kind === "block" && spanText(block.span).startsWith("{")
        ? [...block.statements.map((each) => (each.kind === "expr" ? each.expr.span : each.span)), block.tail?.span]
        : [],
    ),
  );

  const closures = descendants(body.value).flatMap((each) => (each.kind === "closure" ? each : []));

  return loops.map((loop) => {
    const around = closures.findLast((each) => descendants(each).includes(loop));
    // A clause that named another variable would change what the closure captures.
    const own =
      around && new Set([...declaredIn([around]), ...around.closure.captures.map(({ place }) => rootBinding(place))]);
    const variables = (visible.get(loop) ?? []).filter((it) =>
      own ? own.has(it) : !params.includes(it) || isWritten(it) || !isMoved(it),
    );
    const written = new Set(uses(loop.body, "write").map(({ root }) => root));
    const changed = variables.filter((variable) => written.has(variable));
    const isNested = loops.some((other) => other !== loop && descendants(other).includes(loop));
    const unwritable = new Set<Binding>();
    const before = changed.flatMap((variable) => {
      const entry = params.includes(variable) && !around ? atEntry.get(variable.name) : undefined;
      const isIntact = !isNested && !writes.some(({ root, at }) => root === variable && at < loop.span.start);
      if (entry && isIntact) return [[variable, entry] as const];
      if (builtinOf(variable.ty) === "snapshot") return [];
      const taken = snapshot(`${variable.name}_before`, variable, loop.span);
      // A snapshot is a statement, which cannot go before a loop that is part of an expression, nor before its accumulator.
      if (!statements.has(loop.span) || within(variable.span, loop.span)) unwritable.add(taken.binding);
      return [[variable, taken] as const];
    });
    return {
      loop,
      keyword: keywordOf(loop) ?? loop.span,
      variables,
      changed: new Set(changed),
      atEntry: around ? new Map() : atEntry,
      before: new Map(before),
      unwritable,
      closure: around?.closure,
    };
  });
}
