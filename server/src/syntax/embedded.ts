// The expressions and macro calls that lie within types, patterns, paths and the headers of items.
import { unreachable } from "../../../shared/src/util";
import type * as ast from "./ast";

/** An expression, such as the length of an array, or a macro call in the place of a type or a pattern. */
export type Embedded =
  | { readonly kind: "expr"; readonly expr: ast.Expr }
  | { readonly kind: "type" | "pattern"; readonly call: ast.MacroCall };

function inExprs(...exprs: readonly (ast.Expr | undefined)[]): Embedded[] {
  return exprs.flatMap((expr) => (expr ? [{ kind: "expr", expr } as const] : []));
}

function inSegment({ args = [] }: ast.Segment): Embedded[] {
  return args.flatMap((arg) => {
    if (arg.kind === "lifetime") return [];
    if (arg.kind === "const") return inExprs(arg.value);
    return arg.kind === "bounds" ? inBounds(arg.bounds) : inType(arg.type);
  });
}

function inPath(path: ast.Path | undefined): Embedded[] {
  if (!path) return [];
  return [...inType(path.qualifier?.self), ...inPath(path.qualifier?.trait), ...path.segments.flatMap(inSegment)];
}

function inBounds(bounds: readonly ast.Bound[]): Embedded[] {
  return bounds.flatMap((bound) => (bound.kind === "trait" ? inPath(bound.path) : []));
}

export function inType(type: ast.Type | undefined): Embedded[] {
  if (!type) return [];
  switch (type.kind) {
    case "path":
      return inPath(type.path);
    case "ref":
    case "pointer":
      return inType(type.to);
    case "tuple":
      return type.elements.flatMap(inType);
    case "slice":
      return inType(type.element);
    case "array":
      return [...inType(type.element), ...inExprs(type.length)];
    case "fn":
      return [...type.params, type.result].flatMap(inType);
    case "impl":
    case "dyn":
      return inBounds(type.bounds);
    case "never":
    case "infer":
      return [];
    case "macro":
      return [{ kind: "type", call: type.call }];
    default:
      return unreachable(type);
  }
}

export function inPattern(pattern: ast.Pattern): Embedded[] {
  switch (pattern.kind) {
    case "wild":
    case "rest":
      return [];
    case "ident":
      return pattern.sub ? inPattern(pattern.sub) : [];
    case "literal":
      return inExprs(pattern.value);
    case "range":
      return inExprs(pattern.low, pattern.high);
    case "path":
      return inPath(pattern.path);
    case "tupleStruct":
      return [...inPath(pattern.path), ...pattern.elements.flatMap(inPattern)];
    case "struct":
      return [...inPath(pattern.path), ...pattern.fields.flatMap((field) => inPattern(field.pattern))];
    case "tuple":
    case "slice":
      return pattern.elements.flatMap(inPattern);
    case "or":
      return pattern.alternatives.flatMap(inPattern);
    case "ref":
    case "box":
      return inPattern(pattern.inner);
    case "macro":
      return [{ kind: "pattern", call: pattern.call }];
    default:
      return unreachable(pattern);
  }
}

/** In a parameter or a `let`. */
export function inBinder({ pattern, type }: Pick<ast.Param, "pattern" | "type">): Embedded[] {
  return [...inPattern(pattern), ...inType(type)];
}

/** In the expression's own types and patterns, and not in those of its subexpressions or statements. */
export function inExpr(expr: ast.Expr): Embedded[] {
  if (expr.kind === "path" || expr.kind === "struct") return inPath(expr.path);
  if (expr.kind === "cast") return inType(expr.type);
  if (expr.kind === "method") return inSegment(expr.method);
  if (expr.kind === "let" || expr.kind === "for") return inPattern(expr.pattern);
  if (expr.kind === "match") return expr.arms.flatMap((arm) => inPattern(arm.pattern));
  if (expr.kind === "closure") return [...expr.params.flatMap(inBinder), ...inType(expr.result)];
  return expr.kind === "quantifier" ? expr.binders.flatMap(inBinder) : [];
}

function inGenerics({ params, where }: ast.Generics): Embedded[] {
  const inParam = (param: ast.GenericParam): Embedded[] => {
    if (param.kind === "const") return [...inType(param.type), ...inExprs(param.default)];
    return param.kind === "type" ? [...inBounds(param.bounds), ...inType(param.default)] : [];
  };
  return [
    ...params.flatMap(inParam),
    ...where.flatMap((each) => (each.kind === "type" ? [...inType(each.type), ...inBounds(each.bounds)] : [])),
  ];
}

/** In all of an item but its members, its variants and the body of a function. */
export function inHeader(item: ast.Item): Embedded[] {
  const generics = "generics" in item ? inGenerics(item.generics) : [];
  if (item.kind === "fn") return [...generics, ...item.params.flatMap(inBinder), ...inType(item.result)];
  if (item.kind === "trait") return [...generics, ...inBounds(item.supertraits)];
  if (item.kind === "impl") return [...generics, ...inPath(item.trait), ...inType(item.self)];
  if (item.kind === "alias") return [...generics, ...inBounds(item.bounds), ...inType(item.type)];
  return item.kind === "const" || item.kind === "static" ? [...inType(item.type), ...inExprs(item.value)] : generics;
}

/** In a variant, of whose fields these are the ones that are compiled. */
export function inVariant({ discriminant }: ast.Variant, fields: readonly ast.Field[]): Embedded[] {
  return [...fields.flatMap((field) => inType(field.type)), ...inExprs(discriminant)];
}
