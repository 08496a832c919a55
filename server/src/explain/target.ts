// Finds what the cursor is on, in the typed tree of a function's contract and body.
import type { ConstDef, FnDef } from "../names/defs";
import { attempt } from "../syntax/diagnostic";
import { locate, type Span, spanText } from "../syntax/span";
import type { Binding, Expr, Pattern } from "../types/tree";
import type { Instance } from "../types/ty";
import type { Types } from "../types/types";
import { contractExprs, patternsOf, subpatterns, walk } from "../types/body/walk";
import type { Offsets } from "./lines";

export type Target = { readonly range: Offsets } & (
  | { readonly kind: "variable"; readonly binding: Binding }
  /** `operator`: it was written as `@`, an index or another operator. */
  | { readonly kind: "item"; readonly instance: Instance<FnDef | ConstDef>; readonly operator: boolean }
  /** A field or a variant, of which only the place of declaration is of interest. */
  | { readonly kind: "declared"; readonly span: Span }
);

function wordAt(text: string, offset: number): Offsets & { readonly word: string } {
  const isLetter = (at: number): boolean => /[\p{L}\p{N}_]/u.test(text.charAt(at));
  let [start, end] = [offset, offset];
  while (isLetter(end)) end++;
  if (end > offset || !/[*^@]/.test(text.charAt(offset))) while (isLetter(start - 1)) start--;
  return { start, end, word: text.slice(start, end) };
}

export function targetAt(types: Types, def: FnDef | ConstDef, text: string, offset: number): Target | undefined {
  const { word, ...range } = wordAt(text, offset);
  let best: { readonly target: Target; readonly size: number } | undefined;
  const offer = (span: Span, make: () => Target | undefined): void => {
    const { file, start, end } = locate(span);
    if (file !== def.span.anchor.file || offset < start || offset > end || end - start > (best?.size ?? Infinity))
      return;
    const target = make();
    if (target) best = { target, size: end - start };
  };
  const visitPattern = (pattern: Pattern): void => {
    offer(pattern.span, () => {
      if (pattern.kind === "bind" && pattern.binding.name === word)
        return { kind: "variable", binding: pattern.binding, range };
      return pattern.kind === "variant" && pattern.variant.name === word
        ? { kind: "declared", span: pattern.variant.span, range }
        : undefined;
    });
    subpatterns(pattern).forEach(visitPattern);
  };
  const contract = attempt(() => types.contract(def));
  const body = attempt(() => types.body(def));
  (body ?? contract)?.params.forEach(visitPattern);
  const loose = [contract, body].flatMap((part) => part?.gaps?.loose ?? []);
  for (const root of [...loose, ...(contract ? contractExprs(contract) : []), ...(body ? [body.value] : [])]) {
    walk(root, (expr) => {
      offer(expr.span, () =>
        word === "" ? operatorTarget(expr, text.charAt(offset), offset) : namedTarget(expr, word, range),
      );
      patternsOf(expr).forEach(visitPattern);
    });
  }
  return best?.target;
}

function namedTarget(expr: Expr, word: string, range: Offsets): Target | undefined {
  const item = (instance: Instance<FnDef | ConstDef>): Target | undefined =>
    instance.def.name === word ? { kind: "item", instance, operator: false, range } : undefined;
  switch (expr.kind) {
    case "local":
      return expr.binding.name === word ? { kind: "variable", binding: expr.binding, range } : undefined;
    case "call":
      return item(expr.callee);
    case "const":
      return item(expr.instance);
    case "fnItem":
      return expr.ty.kind === "fnItem" && expr.ty.def.kind === "fn"
        ? item({ def: expr.ty.def, args: expr.ty.args })
        : undefined;
    case "construct":
      return expr.variant.name === word ? { kind: "declared", span: expr.variant.span, range } : undefined;
    case "field": {
      const field = expr.base.ty.kind === "adt" ? expr.base.ty.def.variants[0]?.fields[expr.index] : undefined;
      return field?.name === word ? { kind: "declared", span: field.ast.ident.span, range } : undefined;
    }
    default:
      return undefined;
  }
}

function operatorTarget(expr: Expr, char: string, offset: number): Target | undefined {
  const { start, end } = locate(expr.span);
  if ((expr.kind === "deref" || expr.kind === "final") && /^\(*[*^]/.test(spanText(expr.span)) && "*^".includes(char)) {
    let root: Expr = expr;
    while (root.kind === "deref" || root.kind === "final" || root.kind === "field") {
      root = root.kind === "field" ? root.base : root.operand;
    }
    return root.kind === "local" ? { kind: "variable", binding: root.binding, range: { start, end } } : undefined;
  }
  if (expr.kind !== "call" || !/[@[]/.test(char) || !(char === "@" ? /^view$/ : /^index/).test(expr.callee.def.name))
    return undefined;
  return { kind: "item", instance: expr.callee, operator: true, range: { start: offset, end: offset + 1 } };
}
