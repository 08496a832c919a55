// Lists all the code that can call a private function, or set a private field. What is inferred from that code is true
// only if the list is whole, so anything that cannot be read and may be such a use is given as `unseen`.
import { memo } from "../../../shared/src/util";
import { derived, queryIn, sameItems } from "../db/queries";
import { type AdtDef, canSee, type Def, type FieldDef, type FnDef, type ModuleDef } from "../names/defs";
import { Module } from "../names/modules";
import { Refusal } from "../syntax/diagnostic";
import { spanText } from "../syntax/span";
import type { Body, Expr, Pattern } from "../types/tree";
import type { Types } from "../types/types";
import { parentPlace } from "../types/body/uses";
import { children, patternsOf, subpatterns } from "../types/body/walk";
import { escapes } from "./escapes";

type Used = FnDef | AdtDef | FieldDef;

/** `deferred` is within a closure. `hidden` is where no goal can be stated: as a value, or in a constant. */
type Use = "direct" | "deferred" | "hidden";

export interface Users {
  readonly functions: readonly FnDef[];
  /** Those of them that have a use in a closure. */
  readonly deferred: readonly FnDef[];
  readonly unseen?: Def | undefined;
}

/** Macros of std whose expansions name nothing of the user's but their arguments. */
const PLAIN_MACRO =
  /^((debug_)?assert(_eq|_ne)?|e?print(ln)?|write(ln)?|format(_args)?|panic|todo|unimplemented|unreachable|matches|vec|cfg|if|while|return|match|in)$/;

function lendsMutably(pattern: Pattern): boolean {
  return (pattern.kind === "bind" && pattern.byRef === "mutable") || subpatterns(pattern).some(lendsMutably);
}

/** The calls, the structs that are built, and the fields that are written or lent. */
const usesIn = derived(({ params, value, def }: Body): readonly (readonly [Used, Use])[] => {
  const found: [Used, Use][] = [];
  const inPlace = (place: Expr | undefined, use: Use): void => {
    for (let at = place; at; at = parentPlace(at)) {
      const owner = at.kind === "field" && at.base.ty.kind === "adt" ? at.base.ty.def : undefined;
      const field = at.kind === "field" ? owner?.variants[0]?.fields[at.index] : undefined;
      if (field) found.push([field, use]);
    }
  };
  const inPattern = (pattern: Pattern, use: Use): void => {
    for (const [index, part] of subpatterns(pattern).entries()) {
      const field = pattern.kind === "variant" ? pattern.variant.fields[index] : undefined;
      if (field && lendsMutably(part)) found.push([field, use]);
      inPattern(part, use);
    }
  };
  const visit = (expr: Expr, use: Use): void => {
    if (expr.kind === "call") found.push([expr.callee.def, use]);
    else if (expr.kind === "construct") found.push([expr.variant.adt, use]);
    else if (expr.kind === "assign") inPlace(expr.target, use);
    else if (expr.kind === "borrow" && expr.mutable) inPlace(expr.operand, use);
    else if (expr.kind === "fnItem" && expr.ty.kind === "fnItem")
      found.push([expr.ty.def.kind === "fn" ? expr.ty.def : expr.ty.def.adt, "hidden"]);
    const patterns = patternsOf(expr);
    for (const pattern of patterns) inPattern(pattern, use);
    if (patterns.some(lendsMutably)) for (const matched of children(expr)) inPlace(matched, use);
    // Logic builds values too, but only `Snapshot` and `Ghost` let a program hold one.
    if (expr.kind === "snapshot" || expr.kind === "proofAssert") return;
    const inner = expr.kind === "closure" && use === "direct" ? "deferred" : use;
    const parts = expr.kind === "loop" ? [expr.body] : expr.kind === "closure" ? [expr.closure.body] : children(expr);
    for (const part of parts) visit(part, inner);
  };
  const use = def.kind === "fn" ? "direct" : "hidden";
  for (const param of params) inPattern(param, use);
  visit(value, use);
  return found;
});

/** The definitions that can name what is private to `reach`. */
export function definitionsWithin(reach: ModuleDef): readonly Def[] {
  return reach.crate.defs.filter((def) => canSee(def.scope, reach));
}

/** Undefined when the definition cannot be typed. */
export function usesOf(types: Types, def: Def): readonly (readonly [Used, Use])[] | undefined {
  if (def.kind === "broken") return def.foreign ? [] : undefined;
  if (def.kind !== "fn" && def.kind !== "const") return [];
  try {
    const body = def.spec.logic ? undefined : types.body(def);
    return body ? usesIn(body) : [];
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

interface Index {
  readonly users: ReadonlyMap<Used, readonly (readonly [Def, Use])[]>;
  readonly unread: readonly Def[];
  readonly types: readonly AdtDef[];
}

const indexOf = queryIn((types: Types, reach: ModuleDef): Index => {
  const users = new Map<Used, [Def, Use][]>();
  const defs = definitionsWithin(reach);
  const unread = defs.filter((def) => {
    const uses = usesOf(types, def);
    for (const [used, use] of uses ?? []) memo(users, used, () => []).push([def, use]);
    return uses === undefined;
  });
  return { users, unread, types: defs.filter((def) => def.kind === "adt") };
});

function wordsOf(text: string): readonly string[] {
  return text.split(/[^\p{ID_Continue}]+/u);
}

function isRenamed({ crate }: Def, name: string): boolean {
  const modules = new Set([crate.root, ...crate.defs.flatMap((def) => (def.kind === "module" ? def : def.scope))]);
  const renames = (module: ModuleDef): boolean =>
    module instanceof Module &&
    [...module.imports].some(([bound, list]) => bound !== name && list.some(({ path }) => path.at(-1)?.name === name));
  return [...modules].some(renames);
}

/** Judges code that cannot be typed by its text. A macro can name anything. */
function mayName(def: Def, name: string): boolean {
  if (def.kind !== "fn" && def.kind !== "const") return true;
  const code = def.kind === "fn" ? def.ast.body : def.ast.value;
  const text = `${def.span.anchor.text} ${code?.span.anchor.text ?? ""}`;
  const isOwn = (macro: string): boolean => def.crate.defs.some((it) => it.kind === "macro" && it.name === macro);
  const macros = [...text.matchAll(/(\w+)\s*!(?!=)/g)].map(([, macro = ""]) => macro);
  return (
    wordsOf(text).includes(name) ||
    macros.some((macro) => !PLAIN_MACRO.test(macro) || isOwn(macro)) ||
    isRenamed(def, name)
  );
}

/** A derive may call what an attribute names, as in `#[serde(default = "helper")]`. */
function attributeText({ ast }: AdtDef): string {
  const parts = [ast, ...ast.variants, ...ast.variants.flatMap(({ fields }) => fields)];
  return parts.flatMap(({ attributes }) => attributes.map(({ span }) => spanText(span))).join(" ");
}

function usersAmong(uses: readonly (readonly [Def, Use])[], unseen: Def | undefined): Users {
  const having = (wanted: (use: Use) => boolean): readonly FnDef[] => [
    ...new Set(uses.flatMap(([def, use]) => (def.kind === "fn" && wanted(use) ? def : []))),
  ];
  return {
    functions: having(() => true),
    deferred: having((use) => use === "deferred"),
    unseen: unseen ?? uses.find(([, use]) => use === "hidden")?.[0],
  };
}

function sameUsers(a: Users, b: Users): boolean {
  return a.unseen === b.unseen && sameItems(a.functions, b.functions) && sameItems(a.deferred, b.deferred);
}

function isIncomplete({ crate }: Def): boolean {
  return crate.doubt !== undefined || crate.diagnostics.some(({ severity }) => severity === "error");
}

export const callersOf = queryIn(
  (types: Types, def: FnDef): Users => {
    const { visibility, name } = def;
    if (visibility === "public" || isIncomplete(def)) return usersAmong([], def);
    const index = indexOf(types, visibility);
    const users = usersAmong(
      index.users.get(def) ?? [],
      index.unread.find((other) => mayName(other, name)) ??
        index.types.find((adt) => wordsOf(attributeText(adt)).includes(name)),
    );
    return users.functions.length > 0 && !users.unseen && escapes(types, def) ? { ...users, unseen: def } : users;
  },
  { same: sameUsers },
);

/** Derives that build no value, or whose code Portent has. */
const KNOWN_WORDS: ReadonlySet<string> = new Set(
  wordsOf(`derive Debug Clone Copy Default PartialEq Eq PartialOrd Ord Hash Serialize DeepModel
    allow warn deny must_use non_exhaustive repr C transparent doc hidden dead_code unused`),
);

/** The code that builds the field's struct, or writes the field. */
export const writersOf = queryIn(
  (types: Types, field: FieldDef): Users => {
    const { adt } = field.variant;
    const hasOtherMakers = wordsOf(attributeText(adt)).some((word) => word !== "" && !KNOWN_WORDS.has(word));
    if (field.visibility === "public" || isIncomplete(adt) || hasOtherMakers) return usersAmong([], adt);
    const { users, unread } = indexOf(types, field.visibility);
    const isNamed = field.variant.ast.shape === "named";
    const found = usersAmong(
      [...(users.get(adt) ?? []), ...(users.get(field) ?? [])],
      unread.find((other) => !isNamed || mayName(other, field.name)),
    );
    // A closure that writes may outlive the function, and be run by code that proves nothing of it.
    return { ...found, unseen: found.unseen ?? found.deferred[0] };
  },
  { same: sameUsers },
);
