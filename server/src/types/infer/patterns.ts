// Patterns, with default binding modes made explicit.
import { nth, unreachable } from "../../../../shared/src/util";
import type { FieldDef } from "../../names/defs";
import type * as ast from "../../syntax/ast";
import { reject, unsupported } from "../../syntax/diagnostic";
import { spanText, type Span } from "../../syntax/span";
import { evaluate } from "../constants";
import { builtinOf, langTy, refTy } from "../lang";
import { misuse } from "../lower";
import type { Binding, Expr, Pattern } from "../tree";
import type { Ty } from "../ty";
import { subpatterns } from "../body/walk";
import type { Checker } from "./checker";
import { describe } from "./errors";
import { check } from "./exprs";
import { finishExpr } from "./finish";
import { adtOf, resolveStruct, resolveValue, valueExpr, type Constructor } from "./paths";
import { seesField } from "./places";

type Node<Kind extends ast.Pattern["kind"]> = ast.Pattern & { readonly kind: Kind };
/** How a plain variable binds: by value, or by the references that the pattern has passed through. */
type BindingMode = "shared" | "mutable" | undefined;

interface Declared {
  readonly ident: ast.Ident;
  readonly binding: Binding;
}

const MAX_CHAR = 0x10ffffn;

function sameName(a: ast.Ident, b: ast.Ident): boolean {
  return a.name === b.name && a.mark === b.mark;
}

class PatternChecker {
  /** The variables of the alternative being checked. */
  declared: Declared[] = [];
  /** Those of earlier alternatives, which later ones share. */
  private readonly shared: Declared[] = [];

  constructor(private readonly cx: Checker) {}

  check(written: ast.Pattern, expected: Ty, mode: BindingMode): Pattern {
    const { cx } = this;
    const pattern = this.disambiguate(written);
    const { span } = pattern;
    switch (pattern.kind) {
      case "wild":
        return { kind: "wild", ty: expected, span };
      case "rest":
        return reject(span, "syntax", "`..` is not allowed here");
      case "ident":
        return this.variable(pattern, expected, mode);
      case "or":
        return this.alternatives(pattern, expected, mode);
      case "macro":
        return this.check(cx.program.expandPattern(cx.scope, pattern.call), expected, mode);
      case "ref": {
        const inner = cx.fresh();
        cx.unify(cx.current(expected), refTy(inner, pattern.mutable), span);
        return { kind: "deref", inner: this.check(pattern.inner, inner, undefined), ty: expected, span };
      }
      case "literal":
      case "path":
      case "range":
      case "tupleStruct":
      case "struct":
      case "tuple":
      case "slice":
      case "box":
        return this.structural(pattern, expected, mode);
      default:
        return unreachable(pattern);
    }
  }

  /** A name that is a constant or a unit variant is no variable. */
  private disambiguate(pattern: ast.Pattern): ast.Pattern {
    if (pattern.kind !== "ident" || pattern.byRef || pattern.mutable || pattern.sub || pattern.ident.name === "self")
      return pattern;
    const { cx } = this;
    const path: ast.Path = { global: false, segments: [{ ident: pattern.ident }], span: pattern.span };
    const def = cx.program.resolve(cx.scope, path, "value")?.def;
    // By convention, a name in capitals from a source out of sight is a constant or a variant.
    const capital = /^\p{Lu}/u.test(pattern.ident.name);
    if (def?.kind === "const" || def?.kind === "variant" || (def?.kind === "broken" && (capital || def.mayBeMatched))) {
      return { kind: "path", path, span: pattern.span };
    }
    if (!def && capital) refuseIfUnseen(cx, path);
    return pattern;
  }

  private variable(pattern: Node<"ident">, expected: Ty, mode: BindingMode): Pattern {
    const { cx } = this;
    const { ident, span, mutable } = pattern;
    const byRef = pattern.byRef ?? (mutable ? undefined : mode);
    const ty = byRef ? refTy(expected, byRef === "mutable") : expected;
    if (this.declared.some((each) => sameName(each.ident, ident))) {
      reject(ident.span, "E0416", `\`${ident.name}\` is bound twice`);
    }
    let binding = this.shared.find((each) => sameName(each.ident, ident))?.binding;
    if (binding) cx.unify(binding.ty, ty, span);
    else
      this.shared.push({
        ident,
        binding: (binding = cx.bind(ident.name, ty, ident.span, { mutable, hidden: isHidden(cx, ident) })),
      });
    this.declared.push({ ident, binding });
    const sub = pattern.sub && this.check(pattern.sub, expected, mode);
    return { kind: "bind", binding, byRef, sub, ty: expected, span };
  }

  private alternatives(pattern: Node<"or">, expected: Ty, mode: BindingMode): Pattern {
    const before = this.declared;
    let first: Declared[] | undefined;
    const alternatives = pattern.alternatives.map((alternative) => {
      this.declared = [...before];
      const checked = this.check(alternative, expected, mode);
      const [a, b] = [(first ??= this.declared), this.declared];
      const odd = [...a, ...b].find(
        ({ binding }) => !a.some((each) => each.binding === binding) || !b.some((each) => each.binding === binding),
      );
      if (odd) reject(alternative.span, "E0408", `\`${odd.ident.name}\` is not bound in every alternative`);
      return checked;
    });
    return { kind: "or", alternatives, ty: expected, span: pattern.span };
  }

  private references(outer: Ty): number {
    const ty = this.cx.current(outer);
    return ty.kind === "ref" ? 1 + this.references(ty.to) : 0;
  }

  /** Passes through references until `keep` of them are left, then checks `inner`. */
  private peeled(
    expected: Ty,
    mode: BindingMode,
    span: Span,
    keep: number,
    inner: (ty: Ty, mode: BindingMode) => Pattern,
  ): Pattern {
    const ty = this.cx.current(expected);
    if (ty.kind !== "ref" || (keep > 0 && this.references(ty) <= keep)) return inner(ty, mode);
    const next = ty.mutable && mode !== "shared" ? "mutable" : "shared";
    return { kind: "deref", inner: this.peeled(ty.to, next, span, keep, inner), ty, span };
  }

  private structural(
    pattern: Node<"literal" | "path" | "range" | "tupleStruct" | "struct" | "tuple" | "slice" | "box">,
    expected: Ty,
    outer: BindingMode,
  ): Pattern {
    const { cx } = this;
    const { span } = pattern;
    const value = pattern.kind === "path" ? resolveValue(cx, pattern.path) : undefined;
    if (pattern.kind === "literal" || (value && value.kind !== "variant")) {
      if (value && value.kind !== "const")
        reject(span, "E0533", `\`${spanText(span)}\` is not a constant or a variant`);
      return this.constant(
        pattern.kind === "literal" ? pattern.value : value && valueExpr(cx, value, span),
        expected,
        span,
      );
    }
    return this.peeled(expected, outer, span, 0, (ty, mode): Pattern => {
      switch (pattern.kind) {
        case "path":
          if (value?.def.ast.shape !== "unit")
            reject(span, "E0532", `\`${spanText(span)}\` has fields; match them too`);
          return this.variant(value, [], ty, mode, span);
        case "range":
          return this.range(pattern, ty);
        case "tupleStruct":
          return this.tupleStruct(pattern, ty, mode);
        case "struct":
          return this.struct(pattern, ty, mode);
        case "box": {
          const inner = cx.fresh();
          cx.unify(ty, langTy(cx.program, "Box", inner), span);
          return { kind: "deref", inner: this.check(pattern.inner, inner, mode), ty, span };
        }
        case "tuple":
        case "slice":
          return pattern.kind === "tuple"
            ? this.tuple(pattern.elements, ty, mode, span)
            : this.slice(pattern.elements, ty, mode, span);
        default:
          return unreachable(pattern);
      }
    });
  }

  private constant(source: ast.Expr | Expr | undefined, expected: Ty, span: Span): Pattern {
    const { cx } = this;
    const isText = source?.kind === "literal" && (source.literal.kind === "string" || source.literal.kind === "bytes");
    const checked = source && "ty" in source ? source : undefined;
    const keep = checked ? this.references(checked.ty) : Number(isText);
    return this.peeled(expected, undefined, span, keep, (ty) => {
      let value = checked ?? check(cx, source as ast.Expr, ty);
      if (isText && ty.kind === "ref" && cx.shallow(ty.to).kind === "slice")
        value = { kind: "coerce", how: "unsize", operand: value, ty, span };
      cx.unify(ty, value.ty, span);
      return cx.latePattern(ty, span, () => {
        const { kind } = cx.shallow(ty);
        if (kind !== "int" && kind !== "bool" && kind !== "char" && builtinOf(cx.shallow(ty)) !== "int")
          return { kind: "constant", value, ty, span };
        const low = evaluate(cx.types, cx.env, finishExpr(cx, value));
        return { kind: "range", low, high: low, ty, span };
      });
    });
  }

  private range(pattern: Node<"range">, ty: Ty): Pattern {
    const { cx } = this;
    const { span } = pattern;
    const [from, to] = [pattern.low, pattern.high].map((end) => {
      const value = end && check(cx, end, ty);
      if (value) cx.unify(ty, value.ty, value.span);
      return value;
    });
    return cx.latePattern(ty, span, () => {
      const at = cx.shallow(ty);
      if (at.kind !== "int" && at.kind !== "char") unsupported(span, `a range pattern of ${describe(cx.table, ty)}`);
      const valueOf = (end: Expr): bigint => evaluate(cx.types, cx.env, finishExpr(cx, end));
      const low = from ? valueOf(from) : at.kind === "int" ? at.type.min : 0n;
      const high = to ? valueOf(to) - (pattern.inclusive ? 0n : 1n) : at.kind === "int" ? at.type.max : MAX_CHAR;
      if (low > high) reject(span, pattern.inclusive ? "E0030" : "E0579", "this range is empty");
      return { kind: "range", low, high, ty, span };
    });
  }

  /** The written patterns, with `..` spread so that there are `count`. */
  private spread(elements: readonly ast.Pattern[], count: number): readonly ast.Pattern[] {
    const at = elements.findIndex((element) => element.kind === "rest");
    if (at < 0 || elements.length - 1 > count) return elements;
    const wild: ast.Pattern = { kind: "wild", span: nth(elements, at).span };
    return elements.toSpliced(at, 1, ...Array.from({ length: count - elements.length + 1 }, () => wild));
  }

  private tuple(written: readonly ast.Pattern[], ty: Ty, mode: BindingMode, span: Span): Pattern {
    const { cx } = this;
    const known = written.some((element) => element.kind === "rest") ? cx.known(ty, span) : ty;
    const patterns = this.spread(written, known.kind === "tuple" ? known.elements.length : 0);
    const elements = patterns.map(() => cx.fresh());
    cx.unify(ty, { kind: "tuple", elements }, span);
    return {
      kind: "tuple",
      fields: patterns.map((pattern, i) => this.check(pattern, nth(elements, i), mode)),
      ty,
      span,
    };
  }

  private variant(
    target: Constructor,
    written: readonly [FieldDef, ast.Pattern][],
    ty: Ty,
    mode: BindingMode,
    span: Span,
  ): Pattern {
    const { cx } = this;
    cx.unify(ty, adtOf(target), span);
    const fields = target.def.fields.map((field): Pattern => ({
      kind: "wild",
      ty: cx.instantiate(cx.decls.heldType(field), target.def.adt, target.args, span),
      span,
    }));
    for (const [field, pattern] of written) {
      if (!seesField(cx, field))
        misuse(target.def, pattern.span, "E0451", `the field \`${field.name}\` of \`${target.def.name}\` is private`);
      // This refuses a field whose type cannot be read.
      if (pattern.kind !== "wild") cx.decls.fieldType(field);
      fields[field.index] = this.check(pattern, nth(fields, field.index).ty, mode);
    }
    return { kind: "variant", variant: target.def, fields, written: written.map(([{ index }]) => index), ty, span };
  }

  private tupleStruct(pattern: Node<"tupleStruct">, ty: Ty, mode: BindingMode): Pattern {
    const { span } = pattern;
    const target = resolveValue(this.cx, pattern.path);
    if (target.kind !== "variant" || target.def.ast.shape !== "tuple") {
      reject(pattern.path.span, "E0532", `\`${spanText(pattern.path.span)}\` is not a tuple struct or tuple variant`);
    }
    const { fields, name } = target.def;
    const patterns = this.spread(pattern.elements, fields.length);
    if (patterns.length !== fields.length)
      reject(span, "E0023", `\`${name}\` has ${fields.length} fields, not ${patterns.length}`);
    return this.variant(
      target,
      fields.map((field, i) => [field, nth(patterns, i)]),
      ty,
      mode,
      span,
    );
  }

  private struct(pattern: Node<"struct">, ty: Ty, mode: BindingMode): Pattern {
    const target = resolveStruct(this.cx, pattern.path);
    const { def } = target;
    const left = new Map(def.fields.map((field) => [field.name, field]));
    const written = pattern.fields.map(({ name, pattern: inner }): [FieldDef, ast.Pattern] => {
      const field =
        left.get(name.name) ?? misuse(def, name.span, "E0026", `\`${def.name}\` has no further field \`${name.name}\``);
      left.delete(name.name);
      return [field, inner];
    });
    const [missing] = left.keys();
    if (missing !== undefined && !pattern.rest)
      misuse(def, pattern.span, "E0027", `the pattern lacks the field \`${missing}\`; add it or \`..\``);
    return this.variant(target, written, ty, mode, pattern.span);
  }

  private slice(written: readonly ast.Pattern[], expected: Ty, mode: BindingMode, span: Span): Pattern {
    const { cx } = this;
    const at = written.findIndex(
      (each) => each.kind === "rest" || (each.kind === "ident" && each.sub?.kind === "rest"),
    );
    const fixed = BigInt(written.length - (at < 0 ? 0 : 1));
    if (at < 0 && cx.isUnknown(expected))
      cx.unify(expected, { kind: "array", element: cx.fresh(), length: cx.fresh() }, span);
    const ty = cx.known(expected, span);
    if (ty.kind !== "array" && ty.kind !== "slice")
      reject(span, "E0529", `expected an array or a slice, found ${describe(cx.table, ty)}`);
    let restTy: Ty = ty;
    if (ty.kind === "array") {
      if (at < 0 && !cx.table.unify(ty.length, { kind: "const", value: fixed }))
        reject(span, "E0527", `the array does not have ${fixed} elements`);
      const length = cx.current(ty.length);
      if (length.kind !== "const") unsupported(span, "a pattern on an array of unknown length");
      if (length.value < fixed) reject(span, "E0528", `the array has fewer than ${fixed} elements`);
      restTy = { ...ty, length: { kind: "const", value: length.value - fixed } };
    }
    const all = written.map((each, i) => {
      if (i !== at) return this.check(each, ty.element, mode);
      return this.check(
        each.kind === "ident" ? { ...each, sub: undefined } : { kind: "wild", span: each.span },
        restTy,
        mode,
      );
    });
    if (at < 0) return { kind: "slice", prefix: all, suffix: [], ty, span };
    return { kind: "slice", prefix: all.slice(0, at), rest: all[at], suffix: all.slice(at + 1), ty, span };
  }
}

/** Taking an unseen constant for a variable would make its arm match everything. */
function refuseIfUnseen(cx: Checker, path: ast.Path): void {
  try {
    cx.program.unresolved(cx.scope, path, "value");
  } catch (error) {
    if ((error as { diagnostic?: { code: string } }).diagnostic?.code !== "E0425") throw error;
  }
}

/** A bare name that leaves later arms nothing to match is likelier a constant, whatever its case, if one can be unseen. */
export function checkEarlyArm(cx: Checker, { pattern, guard }: ast.Arm): void {
  if (guard || pattern.kind !== "ident" || pattern.byRef || pattern.mutable || pattern.sub) return;
  const { ident, span } = pattern;
  const path: ast.Path = { global: false, segments: [{ ident }], span };
  const def = cx.program.resolve(cx.scope, path, "value")?.def;
  if (!def) refuseIfUnseen(cx, path);
  else if (def.kind === "broken" && !def.isFunction)
    unsupported(span, `\`${ident.name}\` may be a constant that Portent cannot read`);
}

/** A variable that a macro declares for itself, unless that macro wrote the whole function. */
function isHidden(cx: Checker, ident: ast.Ident): boolean {
  return ident.mark !== undefined && !(cx.def.kind === "fn" && cx.def.ast.ident.mark === ident.mark);
}

/** Checks patterns that may not repeat a name, and brings their variables into scope. */
export function checkPatterns(cx: Checker, patterns: readonly ast.Pattern[], tys: readonly Ty[]): Pattern[] {
  const checker = new PatternChecker(cx);
  const checked = patterns.map((pattern, i) => checker.check(pattern, nth(tys, i), undefined));
  for (const { ident, binding } of checker.declared) cx.locals.declare(ident, binding);
  return checked;
}

export function checkPattern(cx: Checker, pattern: ast.Pattern, ty: Ty): Pattern {
  return nth(checkPatterns(cx, [pattern], [ty]), 0);
}

export function bindsMutably(pattern: Pattern): boolean {
  return (pattern.kind === "bind" && pattern.byRef === "mutable") || subpatterns(pattern).some(bindsMutably);
}
