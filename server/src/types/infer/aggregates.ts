// Literals, tuples, arrays, structs and ranges, and the assignments that take them apart.
import { isIntName } from "../../../../shared/src/integers";
import { nth, unreachable } from "../../../../shared/src/util";
import type { FnDef } from "../../names/defs";
import type * as ast from "../../syntax/ast";
import { reject } from "../../syntax/diagnostic";
import type { Span } from "../../syntax/span";
import { BOOL, CHAR, intTy, langAdt, langTy, refTy, STR, USIZE } from "../lang";
import { lowerConst, misuse, primitive } from "../lower";
import type { Expr, FieldInit } from "../tree";
import type { Ty } from "../ty";
import type { Checker } from "./checker";
import { coerce, Join, towards, tryCoerce, usable } from "./coerce";
import { check, checkAs } from "./exprs";
import { lookupAssociated } from "./methods";
import { adtOf, resolveStruct } from "./paths";
import { fieldTy, seesField } from "./places";

type Node<Kind extends ast.Expr["kind"]> = ast.Expr & { readonly kind: Kind };

function openLiteral(cx: Checker, kind: "int" | "float"): Ty {
  const variable = cx.table.fresh(kind);
  cx.literals.push(variable);
  return variable;
}

function literalTy(cx: Checker, literal: ast.Literal, expected: Ty | undefined, span: Span): Ty {
  const hint = expected && cx.shallow(expected);
  switch (literal.kind) {
    case "int":
    case "float": {
      const { suffix } = literal;
      if (suffix === "int" && literal.kind === "int") {
        return cx.inLogic || cx.inGhost
          ? cx.int
          : reject(span, "purity", "an `Int` literal belongs in logic or in `ghost!`");
      }
      if (suffix !== undefined) {
        const ty = isIntName(suffix) || suffix.startsWith("f") ? primitive(suffix) : undefined;
        return ty ?? reject(span, "syntax", `\`${suffix}\` is not the suffix of a number`);
      }
      if (literal.kind === "float") return hint && cx.isFloat(hint) ? hint : openLiteral(cx, "float");
      if (hint && cx.isIntegral(hint)) return hint;
      return cx.inLogic ? cx.int : openLiteral(cx, "int");
    }
    case "bool":
      return BOOL;
    case "char":
      return CHAR;
    case "string":
      return refTy(STR);
    case "bytes":
      return refTy({
        kind: "array",
        element: intTy("u8"),
        length: { kind: "const", value: BigInt(literal.value.length) },
      });
    default:
      return unreachable(literal);
  }
}

export function checkLiteral(cx: Checker, written: ast.Literal, expected: Ty | undefined, span: Span): Expr {
  const ty = literalTy(cx, written, expected, span);
  const asFloat = written.kind === "int" && ty.kind === "float";
  return { kind: "literal", literal: asFloat ? { kind: "float", text: String(written.value) } : written, ty, span };
}

function settled(cx: Checker, value: Expr): Expr {
  return cx.shallow(value.ty).kind === "never" ? coerce(cx, value, cx.fresh()) : value;
}

export function checkTuple(cx: Checker, written: readonly ast.Expr[], expected: Ty | undefined, span: Span): Expr {
  const hint = expected && cx.shallow(expected);
  const elements = written.map((element, i) => {
    const ty = hint?.kind === "tuple" ? hint.elements[i] : undefined;
    return settled(cx, towards(cx, check(cx, element, ty), ty));
  });
  return { kind: "tuple", elements, ty: { kind: "tuple", elements: elements.map((element) => element.ty) }, span };
}

function elementHint(cx: Checker, expected: Ty | undefined): Ty | undefined {
  const hint = expected && cx.shallow(expected);
  return hint?.kind === "array" || hint?.kind === "slice" ? hint.element : undefined;
}

export function checkArray(cx: Checker, written: readonly ast.Expr[], expected: Ty | undefined, span: Span): Expr {
  const hint = elementHint(cx, expected);
  const join = new Join(cx, hint);
  for (const element of written) join.add(check(cx, element, hint));
  const { ty, branches } = join.finish();
  const element = cx.shallow(ty).kind === "never" ? cx.fresh() : ty;
  const elements = element === ty ? branches : branches.map((branch) => coerce(cx, branch, element));
  return {
    kind: "array",
    elements,
    ty: { kind: "array", element, length: { kind: "const", value: BigInt(written.length) } },
    span,
  };
}

export function checkRepeat(cx: Checker, expr: Node<"repeat">, expected: Ty | undefined): Expr {
  const hint = elementHint(cx, expected);
  const value = settled(cx, towards(cx, check(cx, expr.value, hint), hint));
  const length = lowerConst(cx.site, expr.length, USIZE);
  const constant = value.kind === "const" || (value.kind === "block" && value.modifier === "const");
  const once = length.kind === "const" && length.value <= 1n;
  if (!constant && !once && !cx.inLogic) cx.require(cx.langGoal("Copy", value.ty), value.span);
  return { kind: "repeat", value, ty: { kind: "array", element: value.ty, length }, span: expr.span };
}

export function checkStruct(cx: Checker, expr: Node<"struct">, expected: Ty | undefined): Expr {
  const { span } = expr;
  const target = resolveStruct(cx, expr.path);
  const { def, args } = target;
  const ty = adtOf(target);
  const hinted =
    expected && cx.table.probe(() => (cx.table.unify(ty, expected) ? args.map(cx.table.resolve) : undefined));
  const left = new Map(def.fields.map((field) => [field.name, field]));
  const fields = expr.fields.flatMap(({ name, value: syntax }): FieldInit[] => {
    if (syntax.attributes && !cx.program.enabled(cx.scope, syntax.attributes)) return [];
    const field =
      left.get(name.name) ?? misuse(def, name.span, "E0560", `\`${def.name}\` has no further field \`${name.name}\``);
    left.delete(name.name);
    if (!seesField(cx, field))
      misuse(def, name.span, "E0451", `the field \`${field.name}\` of \`${def.name}\` is private`);
    const declared = fieldTy(cx, field, args, name.span);
    const hint = usable(cx, hinted && args.length > 0 ? fieldTy(cx, field, hinted, name.span) : undefined);
    const value = check(cx, syntax, hint ?? declared);
    const fitted = hint && cx.isUnknown(declared) ? tryCoerce(cx, value, hint) : undefined;
    return [{ index: field.index, value: coerce(cx, fitted ?? value, declared) }];
  });
  const [missing] = left.values();
  if (!expr.base) {
    if (missing) misuse(def, expr.path.span, "E0063", `\`${def.name}\` also needs the field \`${missing.name}\``);
    return { kind: "construct", variant: def, fields, ty, span };
  }
  if (def.adt.ast.kind !== "struct")
    reject(expr.base.span, "E0436", "only a struct can take its other fields from a value");
  const hidden = [...left.values()].find((field) => !seesField(cx, field));
  if (hidden) misuse(def, expr.base.span, "E0451", `the field \`${hidden.name}\` of \`${def.name}\` is private`);
  return { kind: "construct", variant: def, fields, base: checkAs(cx, expr.base, ty), ty, span };
}

export function checkRange(cx: Checker, expr: Node<"range">, expected: Ty | undefined): Expr {
  const { low, high, inclusive, span } = expr;
  const closed = low ? "RangeInclusive" : "RangeToInclusive";
  const name = inclusive ? closed : low ? (high ? "Range" : "RangeFrom") : high ? "RangeTo" : "RangeFull";
  const def = langAdt(cx.program, name);
  const bound = cx.fresh();
  const ty = name === "RangeFull" ? langTy(cx.program, name) : langTy(cx.program, name, bound);
  const hint = expected && cx.shallow(expected);
  const wanted = hint?.kind === "adt" && hint.def === def ? hint.args[0] : undefined;
  const ends = [low, high].flatMap((end) =>
    end ? [coerce(cx, check(cx, end, usable(cx, bound) ?? wanted), bound)] : [],
  );
  if (name !== "RangeInclusive") {
    return {
      kind: "construct",
      variant: nth(def.variants, 0),
      fields: ends.map((value, index) => ({ index, value })),
      ty,
      span,
    };
  }
  if (cx.inLogic) return cx.callLang("RangeInclusiveExt", "new_log", [ty, bound], ends, span, false);
  const callee = cx.instance(lookupAssociated(cx, ty, { name: "new", span }).def as FnDef, [bound], span);
  return { kind: "call", callee, args: ends, ty, span };
}

export function isDestructuring(target: ast.Expr): boolean {
  return (
    ["tuple", "array", "struct", "underscore"].includes(target.kind) ||
    (target.kind === "call" && target.callee.kind === "path")
  );
}

/** `(a, b) = value` as `{ let (x, y) = value; a = x; b = y; }`. */
export function destructure(expr: Node<"assign">): ast.Block {
  const assignments: ast.Statement[] = [];
  const toPattern = (target: ast.Expr): ast.Pattern => {
    const { span } = target;
    if (target.kind === "underscore") return { kind: "wild", span };
    if (target.kind === "range" && !target.low && !target.high) return { kind: "rest", span };
    if (target.kind === "tuple" || target.kind === "array") {
      return { kind: target.kind === "tuple" ? "tuple" : "slice", elements: target.elements.map(toPattern), span };
    }
    if (target.kind === "call" && target.callee.kind === "path") {
      return { kind: "tupleStruct", path: target.callee.path, elements: target.args.map(toPattern), span };
    }
    if (target.kind === "struct") {
      const fields = target.fields.map(({ name, value }) => ({ name, pattern: toPattern(value) }));
      return { kind: "struct", path: target.path, fields, rest: target.rest ?? false, span };
    }
    // A mark of its own keeps each variable apart from all others.
    const ident: ast.Ident = { name: "assigned", span, mark: { parent: undefined, crate: "" } };
    const value: ast.Expr = { kind: "path", path: { global: false, segments: [{ ident }], span }, span };
    assignments.push({ kind: "expr", expr: { kind: "assign", target, value, span }, semicolon: true, span });
    return { kind: "ident", ident, mutable: false, span };
  };
  const { span } = expr;
  const bind: ast.Statement = { kind: "let", attributes: [], pattern: toPattern(expr.target), value: expr.value, span };
  return { kind: "block", statements: [bind, ...assignments], span };
}
