// Recognises the marker in the syntax that the checker is about to type.
import type * as ast from "../../syntax/ast";
import { pathOf } from "../../syntax/parse/types";
import type { Checker } from "../../types/infer/checker";
import { check } from "../../types/infer/exprs";
import type { Expr } from "../../types/tree";
import { MARKER } from "./cut";

/** What the word at the cursor belongs to. */
export type Site =
  | { readonly kind: "member"; readonly receiver: Expr }
  /** The path ends with the marker. */
  | { readonly kind: "path" | "type" | "pattern"; readonly path: ast.Path }
  /** The name of a field in `Path { .. }`, after those that are `written`. */
  | { readonly kind: "field"; readonly struct: ast.Path; readonly written: readonly string[] }
  /** The name of a new variable. */
  | { readonly kind: "binder" };

function endsWithMarker({ segments }: ast.Path): boolean {
  return segments.at(-1)?.ident.name === MARKER;
}

function inPath(path: ast.Path, kind: "path" | "type" | "pattern"): Site | undefined {
  const last = path.segments.at(-1)?.args?.at(-1);
  return endsWithMarker(path) ? { kind, path } : inType(last?.kind === "type" ? last.type : undefined);
}

function inType(type: ast.Type | undefined): Site | undefined {
  if (type?.kind === "ref") return inType(type.to);
  if (type?.kind === "tuple") return inType(type.elements.at(-1));
  return type?.kind === "path" ? inPath(type.path, "type") : undefined;
}

function inFields(struct: ast.Path, fields: readonly { readonly name: ast.Ident }[]): Site | undefined {
  const written = fields.map(({ name }) => name.name);
  return written.at(-1) === MARKER ? { kind: "field", struct, written } : undefined;
}

function inPattern(pattern: ast.Pattern | undefined): Site | undefined {
  if (pattern?.kind === "ident") return inPattern(pattern.sub) ?? inPath(pathOf(pattern.ident), "pattern");
  if (pattern?.kind === "path") return inPath(pattern.path, "pattern");
  if (pattern?.kind === "struct")
    return inFields(pattern.path, pattern.fields) ?? inPattern(pattern.fields.at(-1)?.pattern);
  if (pattern?.kind === "or") return inPattern(pattern.alternatives.at(-1));
  if (pattern?.kind === "ref" || pattern?.kind === "box") return inPattern(pattern.inner);
  return pattern && "elements" in pattern ? inPattern(pattern.elements.at(-1)) : undefined;
}

function inBinder(binder: Pick<ast.Param, "pattern" | "type"> | undefined): Site | undefined {
  const site = inType(binder?.type) ?? inPattern(binder?.pattern);
  return site?.kind === "pattern" && binder?.pattern.kind === "ident" ? { kind: "binder" } : site;
}

/** The marker is the last word of the text, so only the last of each list can hold it. */
export function siteOf(cx: Checker, expr: ast.Expr): Site | undefined {
  if (expr.kind === "field" && expr.name.name === MARKER) return { kind: "member", receiver: check(cx, expr.base) };
  if (expr.kind === "path") return inPath(expr.path, "path");
  if (expr.kind === "struct") return inFields(expr.path, expr.fields);
  if (expr.kind === "match") return inPattern(expr.arms.at(-1)?.pattern);
  if (expr.kind === "cast") return inType(expr.type);
  if (expr.kind === "quantifier") return inBinder(expr.binders.at(-1));
  if (expr.kind === "closure") return inBinder(expr.params.at(-1));
  const statement = expr.kind === "block" ? expr.statements.at(-1) : undefined;
  return statement?.kind === "let" ? inBinder(statement) : undefined;
}
