// What a closure captures and how, and which `Fn` trait its body needs. It follows the Rust Reference's section on
// capture precision, with one addition: a place that only logic mentions is captured as a snapshot.
import { memo, nth } from "../../../../shared/src/util";
import type { ConstDef, FnDef } from "../../names/defs";
import { langTrait, refTy } from "../lang";
import type { Binding, Capture, Closure, Contract, Expr, Pattern } from "../tree";
import type { Env, Types } from "../types";
import { type Access, declaredIn, forEachMention, forEachUse, parentPlace, rootBinding } from "./uses";
import { contractExprs, patternBindings } from "./walk";

export interface ClosureSource {
  readonly params: readonly Pattern[];
  readonly body: Expr;
  readonly contract?: Contract;
  readonly move: boolean;
  /** Before 2021, a closure captures all of each variable that it names. */
  readonly edition: number;
}

/** A place as the list of its prefixes: the variable first, the place itself last. */
type Path = readonly Expr[];

interface Use {
  readonly path: Path;
  readonly access: Access;
}

/** From the weakest to the strongest. */
const ACCESSES: readonly Access[] = ["logic", "read", "write", "move"];
const KINDS: readonly Closure["kind"][] = ["Fn", "FnMut", "FnOnce"];
const MODES: Readonly<Record<Access, Capture["mode"]>> = {
  logic: "snapshot",
  read: "shared",
  write: "mutable",
  move: "value",
};

function strongest<T>(order: readonly T[], a: T, b: T): T {
  return order.indexOf(a) < order.indexOf(b) ? b : a;
}

function pathOf(place: Expr): Path {
  const parent = parentPlace(place);
  return parent ? [...pathOf(parent), place] : [place];
}

/** The longest prefix without a step for which `stop` holds. */
function cutBefore(path: Path, stop: (step: Expr) => boolean): Path {
  const at = path.findIndex((step, i) => i > 0 && stop(step));
  return at < 0 ? path : path.slice(0, at);
}

/** A field's index, or -1 for a dereference. */
function stepKey(step: Expr): number {
  return step.kind === "field" ? step.index : -1;
}

/** Lexicographic, so that a place comes just before its parts. */
function compare(a: Path, b: Path): number {
  for (let i = 1; i < Math.min(a.length, b.length); i++) {
    const order = stepKey(nth(a, i)) - stepKey(nth(b, i));
    if (order !== 0) return order;
  }
  return a.length - b.length;
}

function hasDestructor(types: Types, env: Env, { ty }: Expr): boolean {
  return ty.kind === "adt" && env.select({ trait: langTrait(types.program, "Drop"), args: [ty] }) !== undefined;
}

function isPacked({ ty }: Expr): boolean {
  return ty.kind === "adt" && ty.def.repr.includes("packed");
}

/** Shortens a used place to one that can be captured, and decides how. */
function capturable(types: Types, owner: FnDef | ConstDef, { move, edition }: ClosureSource, use: Use): Use {
  let { path, access } = use;
  const precise = cutBefore(
    path,
    (step) => step.kind === "index" || (step.kind === "deref" && step.operand.ty.kind === "pointer"),
  );
  // Writing through a raw pointer only reads the pointer.
  if (path[precise.length]?.kind === "deref" && access !== "logic") access = "read";
  path = edition >= 2021 ? precise : path.slice(0, 1);
  // An unsized place has no value to record, so the pointer to it is recorded.
  if (access === "logic") return { path: cutBefore(path, (step) => step.kind === "deref"), access };
  // A field of a packed struct may be unaligned, so reading or writing it borrows the whole.
  if (access !== "move") path = cutBefore(path, (step) => step.kind === "field" && isPacked(step.base));
  if (move || access === "move") {
    const env = types.env(owner);
    path = cutBefore(path, (step) => step.kind === "deref");
    // Nothing can be moved out of a value that has a destructor.
    if (!env.isCopy(nth(path, -1).ty)) {
      path = cutBefore(path, (step) => step.kind === "field" && hasDestructor(types, env, step.base));
    }
    return { path, access: "move" };
  }
  // Beyond a shared reference, precision gains nothing.
  const last = path.map((step) => step.kind).lastIndexOf("deref");
  const pointer = path[last - 1]?.ty;
  return { path: pointer?.kind === "ref" && !pointer.mutable ? path.slice(0, last + 1) : path, access };
}

/** Merges the uses of one variable, so that no capture is part of another. */
function merge(uses: readonly Use[]): readonly Use[] {
  const merged: Use[] = [];
  for (const use of [...uses].sort((a, b) => compare(a.path, b.path))) {
    const last = merged.at(-1);
    if (last && compare(last.path, use.path.slice(0, last.path.length)) === 0) {
      merged[merged.length - 1] = { path: last.path, access: strongest(ACCESSES, last.access, use.access) };
    } else merged.push(use);
  }
  return merged;
}

/**
 * Logic that mentions `*r` is content with the program's capture of `*r`, which is how a closure that writes through a
 * captured borrow speaks of what it wrote.
 */
function isCovered(mention: Use, captures: readonly Use[]): boolean {
  return captures.some(
    ({ path }) => path.length <= mention.path.length && compare(path, mention.path.slice(0, path.length)) === 0,
  );
}

export function analyseCaptures(
  types: Types,
  owner: FnDef | ConstDef,
  closure: ClosureSource,
): Pick<Closure, "kind" | "captures"> {
  const { body, contract, edition } = closure;
  const clauses = contract ? contractExprs(contract) : [];
  const own = declaredIn([body, ...clauses]);
  for (const binding of [...closure.params, ...(contract?.params ?? [])].flatMap(patternBindings)) own.add(binding);
  if (contract) own.add(contract.result);

  const uses = new Map<Binding, Use[]>();
  let kind: Closure["kind"] = "Fn";
  const record = (place: Expr, access: Access): void => {
    const root = rootBinding(place);
    if (root === undefined || own.has(root)) return;
    memo(uses, root, () => []).push({ path: pathOf(place), access });
    if (access === "write") kind = strongest(KINDS, kind, "FnMut");
    if (access === "move") kind = "FnOnce";
  };
  forEachUse(types, types.env(owner), body, record, edition < 2021);
  for (const clause of clauses) forEachMention(clause, record);

  const captures = [...uses.values()].flatMap((all) => {
    const shorten = (use: Use): Use => capturable(types, owner, closure, use);
    const program = merge(all.filter((use) => use.access !== "logic").map(shorten));
    const mentions = all.filter((use) => use.access === "logic" && !isCovered(use, program)).map(shorten);
    return merge([...program, ...mentions]).map(({ path, access }): Capture => {
      const place = nth(path, -1);
      const ty = access === "read" || access === "write" ? refTy(place.ty, access === "write") : place.ty;
      return { place, mode: MODES[access], ty };
    });
  });
  return { kind, captures };
}
