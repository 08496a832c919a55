// Finds which part of a range or of a slice the item of a `for` loop is.
import type { Step } from "../../goals/theory/goal";
import { literalValue, select, unwrap } from "../../logic/build";
import type { Term } from "../../logic/term";
import type { Ty } from "../../types/ty";
import { asBorrow, bare, rootOf } from "./parts";
import type { Trace } from "./trace";

/** Each counts by the rounds that have gone before. `head` is that of the loop. */
export type Item = { readonly head: Step } & Source;

type Source =
  | { readonly kind: "count" }
  | { readonly kind: "range"; readonly item: Term; readonly start: Term; readonly end: Term }
  /** `finals` are those of the element and of the slice, if they are borrowed mutably. */
  | { readonly kind: "element"; readonly slice: Term; readonly finals?: readonly [element: Term, slice: Term] };

/** Missing for any other iterator, and in a loop that was unrolled. */
export function itemOf(trace: Trace, term: Term): Item | undefined {
  const result = rootOf(term);
  const call = result && trace.steps.find(({ made }) => made.includes(result));
  const lending = trace.steps[trace.position(call) - 1];
  if (!call || lending?.statement?.kind !== "assign" || lending.statement.value.kind !== "borrow") return undefined;
  const { local } = lending.statement.value.place;
  const head = trace.flow.loopsAround(call).at(-1);
  if (!head || !local.binding?.hidden || local.binding.name !== "iter") return undefined;
  const made = trace.steps.findLast(
    (step) =>
      trace.position(step) < trace.position(head) &&
      step.statement?.kind === "assign" &&
      step.statement.place.local === local,
  );
  const iterator = made?.after.get(local);
  if (!iterator || iterator !== head.before.get(local) || lending.before.get(local) !== head.after.get(local))
    return undefined;
  const some = result.sort.kind === "data" ? result.sort.constructors.find(({ name }) => name === "Some") : undefined;
  const source = some && sourceOf(local.ty, iterator, select(some, 0, result), bare(term));
  return source && { head, ...source };
}

function sourceOf(ty: Ty, iterator: Term, item: Term, wanted: Term): Source | undefined {
  if (ty.kind !== "adt" || !ty.def.crate.isLibrary) return undefined;
  const { name, scope } = ty.def;
  const [first, second] = fieldsOf(iterator);
  const [inner] = ty.args;
  if (!first || !inner) return undefined;
  if (name === "Range" && second && inner.kind === "int" && bare(item) === wanted)
    return { kind: "range", item, start: first, end: second };
  if (name === "Enumerate" && second) {
    const [index, element] = fieldsOf(item);
    if (!index || !element) return undefined;
    if (bare(index) !== wanted) return sourceOf(inner, first, element, wanted);
    return literalValue(unwrap(second)) === 0n ? { kind: "count" } : undefined;
  }
  if (scope.scope.name !== "slice") return undefined;
  if (name === "Iter" && bare(item) === wanted) return { kind: "element", slice: first };
  const [slice, element] = [asBorrow("", first), asBorrow("", item)];
  return name === "IterMut" && slice && element && bare(element.current) === wanted
    ? { kind: "element", slice: slice.current, finals: [bare(element.final), bare(slice.final)] }
    : undefined;
}

function fieldsOf(value: Term): readonly Term[] {
  const ctor = value.sort.kind === "data" && value.sort.role !== "enum" ? value.sort.constructors[0] : undefined;
  return ctor?.fields.map((_, index) => select(ctor, index, value)) ?? [];
}

/** The place whose whole value comes back as `final`. */
export function lenderOf({ terms }: Trace, final: Term, path: Term): string | undefined {
  for (const [term, { kind, place }] of terms.labels) {
    if (kind !== "lent") continue;
    const chain = new Set([term]);
    for (const link of chain) chain.add(bare(terms.valueOf(link, path) ?? link));
    if (chain.has(final)) return /^\**\w+(\.\w+)*$/.test(place) ? place : undefined;
  }
  return undefined;
}
