// Merges the cursors that reach one block, so that no path is ever enumerated.
import { must, nth } from "../../../../shared/src/util";
import { and, arg, construct, ite, not, opOf, unwrap, wrap } from "../../logic/build";
import { isScalar } from "../../logic/sorts";
import type { Term } from "../../logic/term";
import type { Local, Mir } from "../../mir/mir";
import { printLocal } from "../../mir/place";
import type { Span } from "../../syntax/span";
import type { Cursor, Path } from "../theory/ledger";
import { joinHeaps } from "../theory/memory";
import { Store } from "../theory/state";

/** A variable that is set on only some paths is forgotten, unless a drop flag may yet lead to its destructor. */
export function join(
  cursors: readonly Cursor[],
  mir: Mir,
  span: Span,
  isDroppedLater: (local: Local) => boolean = () => false,
): Cursor {
  if (cursors.length === 1) return nth(cursors, 0);
  const joined = nth(cursors, 0).copy();
  const paths = cursors.map((cursor) => cursor.path);
  joined.history = { order: -1, before: cursors.map((cursor) => cursor.history) };
  const fork = paths.reduce(commonAncestor);
  const [first, ...others] = mergeSiblings(paths);
  joined.path = others.length === 0 ? must(first) : fork;
  if (others.length > 0)
    joined.restrict(
      opOf(
        "or",
        [must(first), ...others].map((path) => since(fork, path)),
      ),
      span,
    );

  const tests = paths.map((path) => since(fork, path));
  const choose = (values: readonly Term[]): Term =>
    values.slice(0, -1).reduceRight((rest, value, index) => ite(nth(tests, index), value, rest), nth(values, -1));
  const merge = (name: string, values: readonly Term[]): Term => {
    const sample = nth(values, 0);
    if (values.every((value) => value === sample)) return sample;
    if (isScalar(sample.sort)) return wrap(sample.sort, joined.define(name, choose(values.map(unwrap)), span));
    const built = values.flatMap((value) => (value.kind === "construct" ? [value] : []));
    if (sample.kind !== "construct" || built.length < values.length || built.some(({ ctor }) => ctor !== sample.ctor)) {
      return joined.define(name, choose(values), span);
    }
    const isBorrow = sample.ctor.sort.role === "borrow";
    const fields = sample.ctor.fields.map((field, index) =>
      merge(
        isBorrow && index < 2 ? `${index === 0 ? "*" : "^"}${name}` : `${name}.${field.name}`,
        built.map((value) => arg(value, index)),
      ),
    );
    return construct(sample.ctor, fields);
  };
  const heaps = cursors.flatMap(({ heap }) => heap ?? []);
  if (heaps.length > 0) joined.heap = joinHeaps(heaps, choose);
  joined.state = Store.merge(
    cursors.map((cursor) => cursor.state),
    (id, values) => {
      const local = nth(mir.locals, id);
      const { sort } = must(values.find((value) => value !== undefined));
      if (values.includes(undefined) && !isDroppedLater(local)) return undefined;
      const name = printLocal(local);
      return merge(
        name,
        values.map((value) => value ?? joined.fresh(name, sort, span)),
      );
    },
  );
  return joined;
}

function commonAncestor(left: Path, right: Path): Path {
  let [a, b] = [left, right];
  while (a !== b) [a, b] = a.depth >= b.depth ? [must(a.parent), b] : [a, must(b.parent)];
  return a;
}

/** What tells `path` from the others that start at `fork`. */
function since(fork: Path, path: Path): Term {
  if (path.depth - fork.depth > 3) return path.term;
  const conditions: Term[] = [];
  for (let at = path; at !== fork; at = must(at.parent)) conditions.unshift(at.condition);
  return and(...conditions);
}

/** Where both sides of a branch arrive, the branch no longer matters. */
function mergeSiblings(paths: readonly Path[]): Path[] {
  const open = new Map<Path | undefined, Path[]>();
  const add = (path: Path): void => {
    const siblings = open.get(path.parent) ?? [];
    const opposite = siblings.findIndex((other) => other.condition === not(path.condition));
    open.set(path.parent, opposite < 0 ? [...siblings, path] : siblings.toSpliced(opposite, 1));
    if (opposite >= 0) add(must(path.parent));
  };
  paths.forEach(add);
  return [...open.values()].flat();
}
