// What can be written at a site in Pearlite. Each name is looked up as the type checker would, and only what logic may
// use is offered.
import { INT_NAMES } from "../../../../shared/src/integers";
import { nth } from "../../../../shared/src/util";
import { query } from "../../db/queries";
import { MACROS, METHODS, TERMS, type Word } from "../../explain/vocabulary";
import type { Def, FieldDef, FnDef, TraitDef } from "../../names/defs";
import { namesAround, namesIn } from "../../names/resolve/listing";
import type * as ast from "../../syntax/ast";
import { KEYWORDS } from "../../syntax/parse/cursor";
import { attempt } from "../../syntax/diagnostic";
import type { Checker } from "../../types/infer/checker";
import { checkView } from "../../types/infer/logic";
import { resolveStruct, resolveValue } from "../../types/infer/paths";
import { autoderef, fieldTy, seesField } from "../../types/infer/places";
import { lowerTypePath } from "../../types/lower";
import { printTy } from "../../types/print";
import type { Expr } from "../../types/tree";
import type { Ty } from "../../types/ty";
import type { Site } from "./sites";
import { type Callee, calleeAt, renamed, signatureOf } from "./signature";

export interface Suggestion extends Word {
  /** It is a member of the receiver's view. */
  readonly ofView?: boolean;
}

/** Words that mean something only in some clauses, where the checker has them as variables. */
const IMPLICIT = ["result", "produced"];

function show(cx: Checker, ty: Ty): string {
  return printTy(cx.table.resolve(ty));
}

/** The library's laws are instantiated by the prover, and would crowd out the rest. */
function isLogic(def: Def): def is FnDef {
  const logic = def.kind === "fn" ? attempt(() => def.spec.logic) : undefined;
  return logic !== undefined && !(logic.law && def.crate.isLibrary);
}

function called(cx: Checker, callee: Callee, name: string): Word {
  const { def, isMethod } = callee;
  const { label, parameters, markdown } = signatureOf(cx, callee);
  const known = def.crate.isLibrary ? (isMethod ? METHODS : TERMS).find((word) => word.name === name) : undefined;
  return {
    name,
    kind: def.kind === "variant" ? "variant" : isMethod ? "method" : "function",
    detail: label,
    snippet: parameters.length > 0 ? `${name}($1)` : `${name}()`,
    markdown: [known?.markdown, markdown].filter(Boolean).join("\n\n") || undefined,
  };
}

const isOffered = query((def: Def): boolean => def.kind === "const" || isLogic(def));

/** A test that is much cheaper than looking for each member. */
function mayImplement(cx: Checker, trait: TraitDef, ty: Ty): boolean {
  const ask = (): boolean => {
    const args = [ty, ...cx.table.freshArgs(cx.decls.generics(trait)).slice(1)];
    return cx.solver.evaluate({ kind: "trait", trait, args }) !== "no";
  };
  return attempt(ask) ?? false;
}

/** The names of the logic functions and constants that the types may have: their own, then those of traits. */
function memberNames(cx: Checker, tys: readonly Ty[], withGeneral: boolean = true): string[] {
  const { index } = cx.solver;
  const own = tys.flatMap((ty) => index.inherentNames(ty).flatMap((name) => index.inherent(ty, name)));
  const bounds = cx.env.predicates.flatMap((bound) => (bound.kind === "trait" ? bound.trait : []));
  const traits = [...new Set([...bounds, ...cx.program.traitsInScope(cx.scope)])]
    .filter((trait) => (withGeneral || !trait.crate.isLibrary) && trait.members.some(isOffered))
    .filter((trait) => tys.some((ty) => mayImplement(cx, trait, ty)))
    .sort((a, b) => Number(a.crate.isLibrary) - Number(b.crate.isLibrary));
  return [...new Set([...own, ...traits.flatMap(({ members }) => members)].filter(isOffered).map(({ name }) => name))];
}

function fields(cx: Checker, all: readonly FieldDef[], args: readonly Ty[]): Word[] {
  return all.flatMap((field) => {
    const ty = seesField(cx, field) ? attempt(() => fieldTy(cx, field, args, cx.at)) : undefined;
    return ty ? { name: field.name, kind: "field", detail: show(cx, ty) } : [];
  });
}

function fieldsOf(cx: Checker, ty: Ty): Word[] {
  if (ty.kind === "tuple")
    return ty.elements.map((each, index) => ({ name: String(index), kind: "field", detail: show(cx, each) }));
  return ty.kind === "adt" && ty.def.ast.kind === "struct" ? fields(cx, nth(ty.def.variants, 0).fields, ty.args) : [];
}

/** Its fields and inherent methods, then the methods of traits. */
function membersOf(cx: Checker, receiver: Expr, withGeneral: boolean): readonly [own: Word[], inherited: Word[]] {
  cx.solve();
  const tys = [...autoderef(cx, receiver.ty)].map(({ ty }) => ty);
  const [own, inherited] = [tys.flatMap((ty) => fieldsOf(cx, ty)), [] as Word[]];
  for (const name of memberNames(cx, tys, withGeneral)) {
    const callee = calleeAt(cx, { kind: "member", receiver }, name);
    if (!callee || !isLogic(callee.def)) continue;
    const isGeneral = callee.def.crate.isLibrary && callee.def.owner?.kind === "trait";
    (isGeneral ? inherited : own).push(called(cx, callee, name));
  }
  return [own, inherited];
}

function members(cx: Checker, receiver: Expr): readonly Suggestion[] | undefined {
  if (cx.isUnknown(cx.current(receiver.ty))) return undefined;
  const [own, inherited] = membersOf(cx, receiver, true);
  const view = attempt(() => checkView(cx, receiver, receiver.span));
  const ofView = view && !cx.isUnknown(cx.current(view.ty)) ? membersOf(cx, view, false)[0] : [];
  return [...own, ...ofView.map((word) => ({ ...word, ofView: true })), ...inherited];
}

function variables(cx: Checker): Word[] {
  return cx.locals.names().flatMap((name) => {
    const binding = cx.locals.lookup({ name, span: cx.at }, "logic");
    const word = IMPLICIT.includes(name) ? TERMS.find((each) => each.name === name) : undefined;
    if (!binding || (binding.hidden && !word)) return [];
    return { name, kind: "variable", detail: show(cx, binding.ty), markdown: word?.markdown };
  });
}

interface Found {
  readonly word: Word;
  readonly def: Def;
}

function valueNamed(cx: Checker, path: ast.Path, name: string): Found | undefined {
  const value = attempt(() => resolveValue(cx, renamed(path, name)));
  if (!value || !("def" in value)) return undefined;
  const { def, args } = value;
  if (def.kind === "const") {
    return {
      def,
      word: { name, kind: "constant", detail: show(cx, cx.instantiate(cx.decls.constType(def), def, args, cx.at)) },
    };
  }
  if (def.kind === "variant" && def.ast.shape !== "tuple") return { def, word: { name, kind: "variant" } };
  const isUsable = def.kind === "variant" || isLogic(def);
  return isUsable ? { def, word: called(cx, { def, args, isMethod: false }, name) } : undefined;
}

function typeNamed(cx: Checker, path: ast.Path, name: string): Found | undefined {
  const { def, next } = attempt(() => cx.program.resolve(cx.scope, renamed(path, name), "type")) ?? {};
  if (!def || next !== path.segments.length || !["module", "adt", "alias", "trait"].includes(def.kind))
    return undefined;
  const markdown = def.crate.isLibrary ? TERMS.find((word) => word.name === name)?.markdown : undefined;
  return { def, word: { name, kind: def.kind === "module" ? "module" : "type", markdown } };
}

/** The names that may end the path. */
function namesFor(cx: Checker, path: ast.Path): string[] {
  if (path.segments.length === 1 && !path.qualifier) return namesAround(cx.scope);
  const prefix = { ...path, segments: path.segments.slice(0, -1) };
  const found = prefix.segments.length > 0 ? attempt(() => cx.program.resolve(cx.scope, prefix, "type")) : undefined;
  const def = found?.next === prefix.segments.length ? found.def : undefined;
  if (def?.kind === "trait") return def.members.map(({ name }) => name);
  if (def?.kind === "module") return namesIn(def);
  const { qualifier } = path;
  const ty = attempt(() =>
    qualifier && prefix.segments.length === 0 ? cx.lower(qualifier.self) : lowerTypePath(cx.site, prefix, true),
  );
  return ty ? [...(ty.kind === "adt" ? namesIn(ty.def) : []), ...memberNames(cx, [ty])] : [];
}

/** The user's items come before the library's. */
function items(cx: Checker, { kind, path }: Site & { readonly path: ast.Path }): Word[] {
  const names = [...new Set(namesFor(cx, path))].filter((name) => !KEYWORDS.has(name) && !name.startsWith("__"));
  const found = names.flatMap((name) => {
    const type = typeNamed(cx, path, name);
    const value = type || kind === "type" ? undefined : attempt(() => valueNamed(cx, path, name));
    return type ?? (kind === "pattern" && value?.def.kind === "fn" ? undefined : value) ?? [];
  });
  const rank = ({ def, word }: Found): number =>
    (def.crate.isLibrary ? 2 : 0) + (word.kind === "type" || word.kind === "module" ? 1 : 0);
  return found.sort((a, b) => rank(a) - rank(b)).map(({ word }) => word);
}

/** What may follow `T::`, by the bounds in scope. */
function associatedTypes(cx: Checker, path: ast.Path): Word[] {
  const bounds = path.segments.length > 1 ? cx.env.predicates : [];
  const aliases = bounds
    .flatMap((bound) => (bound.kind === "trait" ? bound.trait.members : []))
    .filter(({ kind }) => kind === "alias");
  const names = [...new Set(aliases.map(({ name }) => name))];
  return names.flatMap((name) =>
    attempt(() => lowerTypePath(cx.site, renamed(path, name), true)) ? { name, kind: "type" } : [],
  );
}

function builtinTypes(cx: Checker): Word[] {
  const generics = cx.decls.generics(cx.def).filter(({ kind, name }) => kind !== "lifetime" && /^\w+$/.test(name));
  const self = "owner" in cx.def && cx.def.owner ? ["Self"] : [];
  const names = new Set([...self, ...generics.map(({ name }) => name), "bool", "char", ...INT_NAMES]);
  return [...names].map((name) => ({ name, kind: "type" }));
}

/** Nothing when the type of the receiver is not known. */
export function suggest(cx: Checker, site: Site): readonly Suggestion[] | undefined {
  if (site.kind === "member") return members(cx, site.receiver);
  if (site.kind === "binder") return [];
  if (site.kind === "field") {
    const { def, args = [] } = attempt(() => resolveStruct(cx, site.struct)) ?? {};
    return fields(cx, def?.fields ?? [], args).filter(({ name }) => !site.written.includes(name));
  }
  const named = [...items(cx, site), ...(site.kind === "type" ? associatedTypes(cx, site.path) : [])];
  if (site.path.segments.length > 1 || site.path.qualifier || site.kind === "pattern") return named;
  if (site.kind === "type") return [...named, ...builtinTypes(cx)];
  const keywords = TERMS.filter(({ name, kind }) => (kind === "keyword" && !IMPLICIT.includes(name)) || name === "old");
  const macros = cx.def.spec.logic ? MACROS.filter(({ name }) => name === "pearlite" || name === "proof_assert") : [];
  return [...variables(cx), ...keywords, ...named, ...macros, ...builtinTypes(cx)];
}
