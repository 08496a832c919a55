// `#[erasure(f)]`: without its ghost code, a function is `f`. Both bodies are written out as lists of steps, with each
// intermediate value numbered, and the lists must be equal.
import { memo, nth, unreachable } from "../../../../shared/src/util";
import type { FnDef } from "../../names/defs";
import type { Diagnostic } from "../../syntax/diagnostic";
import type { Span } from "../../syntax/span";
import { builtinOf } from "../../types/lang";
import { substitute, substituteAll, tyKey, tysKey } from "../../types/subst";
import type { Binding, Expr, Label, Pattern } from "../../types/tree";
import type { Instance, Substitution, Ty } from "../../types/ty";
import type { Types } from "../../types/types";
import { parentPlace } from "../../types/body/uses";
import { children, subpatterns } from "../../types/body/walk";
import { error } from "../report";

interface Step {
  readonly text: string;
  readonly span: Span;
}

/** What is left of an erased value. */
const NOTHING = "()";

function isErased(ty: Ty): boolean {
  if (ty.kind === "ref") return isErased(ty.to);
  if (ty.kind === "tuple") return ty.elements.length > 0 && ty.elements.every(isErased);
  return builtinOf(ty) === "ghost" || builtinOf(ty) === "snapshot";
}

/** A tuple that loses all its components but one becomes that one. */
function collapses(ty: Ty): boolean {
  return ty.kind === "tuple" && ty.elements.length > 1 && ty.elements.filter((each) => !isErased(each)).length === 1;
}

function isPermission(types: Types, { crate, owner }: FnDef): boolean {
  const self = crate.isLibrary && owner?.kind === "impl" ? types.implHeader(owner).self : undefined;
  return self?.kind === "adt" && self.def.name === "Perm";
}

class Eraser {
  readonly steps: Step[] = [];
  /** The functions that the body declares and calls. */
  readonly nested: Instance[] = [];
  private readonly names = new Map<Binding | Label, string>();
  private count = 0;

  constructor(
    private readonly types: Types,
    private readonly def: FnDef,
    private readonly substitution: Substitution,
  ) {}

  function(params: readonly Pattern[], body: Expr): void {
    const kept = params.filter(({ ty }) => !isErased(ty));
    kept.forEach((param, index) => this.bind(param, `argument${index}`));
    this.emit(`return ${this.value(body)}`, ((body.kind === "block" && body.tail) || body).span);
  }

  private emit(text: string, span: Span): string {
    return `step${this.steps.push({ text, span })}`;
  }

  private name(of: Binding | Label): string {
    return memo(this.names, of, () => `name${this.count++}`);
  }

  private key(ty: Ty): string {
    return tyKey(substitute(ty, this.substitution));
  }

  /** Naming a value that cannot change is no step. */
  private bind(pattern: Pattern, value: string): void {
    if (isErased(pattern.ty)) return;
    const [only] = subpatterns(pattern).filter(({ ty }) => !isErased(ty));
    if (pattern.kind === "tuple" && only && collapses(pattern.ty)) this.bind(only, value);
    else if (pattern.kind === "bind" && !pattern.sub && !pattern.byRef && !pattern.binding.mutable) {
      this.names.set(pattern.binding, value);
    } else if (pattern.kind !== "wild") this.emit(`let ${this.pattern(pattern)} = ${value}`, pattern.span);
  }

  private pattern(pattern: Pattern): string {
    const parts = subpatterns(pattern).flatMap((sub) => (isErased(sub.ty) ? [] : this.pattern(sub)));
    if (pattern.kind === "tuple" && collapses(pattern.ty)) return nth(parts, 0);
    const detail =
      pattern.kind === "bind"
        ? `${this.name(pattern.binding)} ${pattern.byRef ?? ""}`
        : pattern.kind === "variant"
          ? pattern.variant.id
          : pattern.kind === "range"
            ? `${pattern.low}..${pattern.high}`
            : pattern.kind === "slice"
              ? `${pattern.prefix.length}..${pattern.suffix.length}`
              : pattern.kind === "constant" && this.value(pattern.value);
    return `${pattern.kind} ${detail}(${parts.join()})`;
  }

  private place(expr: Expr): string {
    if (expr.kind === "local") return this.name(expr.binding);
    if (expr.kind === "index") return `${this.place(expr.base)}[${this.value(expr.index)}]`;
    if (expr.kind === "deref") return `(*${this.place(expr.operand)})`;
    if (expr.kind !== "field") return this.value(expr);
    const { base, index } = expr;
    const before = base.ty.kind === "tuple" ? base.ty.elements.slice(0, index).filter(isErased).length : 0;
    return collapses(base.ty) ? this.place(base) : `${this.place(base)}.${index - before}`;
  }

  /** Code that runs under a condition, or more than once. */
  private nest(title: string, expr: Expr | undefined, span: Span): void {
    this.emit(title, span);
    this.emit(`end ${expr ? this.value(expr) : NOTHING}`, expr?.span ?? span);
  }

  private callee(used: Instance): string {
    const { types } = this;
    const { instance } = types.env(this.def).resolve(used);
    const target = instance.def.crate.isLibrary ? undefined : types.erasure(instance.def);
    const args = target ? substituteAll(target.args, types.substitution(instance.def, instance.args)) : instance.args;
    const { def } = target ?? instance;
    const isNested = def.scope.anonymous && def.span.anchor === this.def.ast.body?.span.anchor;
    if (isNested) this.nested.push({ def, args: types.identity(def) });
    const shown = substituteAll(args, this.substitution).filter((arg) => arg.kind !== "region");
    return `${isNested ? def.name : def.id}<${tysKey(shown)}>`;
  }

  private call(expr: Expr & { readonly kind: "call" }): string {
    const { def } = expr.callee;
    const args = expr.args
      .map((arg) => [arg, this.value(arg)] as const)
      .flatMap(([{ ty }, value]) => (isErased(ty) ? [] : value));
    const vanishes = def.spec.erasure !== undefined && def.spec.erasure.target === undefined;
    if (vanishes || (args.length === 0 && isErased(expr.ty) && def.spec.check === "ghost")) return NOTHING;
    if (isPermission(this.types, def) && (def.name === "as_ref" || def.name === "as_mut")) {
      return this.emit(`${def.name === "as_mut" ? "&mut" : "&"} (*${nth(args, 0)})`, expr.span);
    }
    if (
      isPermission(this.types, def) &&
      (def.name === "from_ref" || def.name === "from_mut") &&
      expr.ty.kind === "tuple"
    ) {
      return this.emit(`${nth(args, 0)} as ${this.key(nth(expr.ty.elements, 0))}`, expr.span);
    }
    return this.emit(`${this.callee(expr.callee)}(${args.join()})`, expr.span);
  }

  private block(expr: Expr & { readonly kind: "block" }): string {
    const label = expr.label && this.emit(`${this.name(expr.label)}:`, expr.span);
    for (const statement of expr.statements) {
      if (statement.kind === "expr") this.value(statement.expr);
      else if (statement.value === undefined) {
        if (!isErased(statement.pattern.ty)) this.emit(`let ${this.pattern(statement.pattern)}`, statement.span);
      } else {
        const plain = statement.pattern.kind === "bind" && !statement.pattern.byRef;
        this.bind(statement.pattern, plain ? this.value(statement.value) : this.place(statement.value));
        if (statement.else) this.nest("else", statement.else, statement.span);
      }
    }
    const value = expr.tail ? this.value(expr.tail) : NOTHING;
    return label ? this.emit(`end ${value}`, expr.span) : value;
  }

  private value(expr: Expr): string {
    const { span } = expr;
    const operands = (): string =>
      children(expr)
        .map((child) => this.value(child))
        .join();
    switch (expr.kind) {
      case "ghost":
      case "snapshot":
      case "proofAssert":
      case "final":
      case "old":
      case "quantifier":
      case "mapping":
      case "dead":
        return NOTHING;
      case "local":
      case "field":
      case "deref":
      case "index": {
        const place = this.place(expr);
        const isFixed = (at: Expr): boolean =>
          at.kind === "field" ? isFixed(at.base) : at.kind === "local" ? !at.binding.mutable : !parentPlace(at);
        return isErased(expr.ty) ? NOTHING : isFixed(expr) ? place : this.emit(`read ${place}`, span);
      }
      case "literal":
        return `${JSON.stringify(expr.literal, (_, each: unknown) => (typeof each === "bigint" ? String(each) : each)).replace(/,"suffix":"\w*"/, "")}${this.key(expr.ty)}`;
      case "const":
        return `const ${expr.instance.def.id}<${tysKey(substituteAll(expr.instance.args, this.substitution))}>`;
      case "constParam":
        return this.key({ kind: "param", param: expr.param });
      case "fnItem":
        return expr.ty.kind === "fnItem" && expr.ty.def.kind === "fn"
          ? this.callee({ def: expr.ty.def, args: expr.ty.args })
          : this.key(expr.ty);
      case "call":
        return this.call(expr);
      case "tuple": {
        const kept = expr.elements
          .map((each) => [each, this.value(each)] as const)
          .flatMap(([{ ty }, value]) => (isErased(ty) ? [] : value));
        return collapses(expr.ty) ? nth(kept, 0) : `(${kept.join()})`;
      }
      case "construct":
        return `${expr.variant.id}{${expr.fields.map(({ index }) => index).join()}}(${operands()})`;
      case "array":
      case "repeat":
        return `${expr.kind} ${this.key(expr.ty)}(${operands()})`;
      case "borrow": {
        const { operand } = expr;
        // Where the compiler reborrows depends on how the code is laid out.
        if (operand.kind === "deref" && operand.operand.ty.kind === "ref") return this.value(operand.operand);
        const place = this.place(operand);
        return isErased(expr.ty) ? NOTHING : this.emit(`${expr.mutable ? "&mut" : "&"} ${place}`, span);
      }
      case "unary":
      case "binary":
        return this.emit(`${expr.op}(${operands()})`, span);
      case "cast":
        return this.emit(`${operands()} as ${this.key(expr.ty)}`, span);
      case "coerce":
        return expr.how === "never" ? operands() : `${expr.how}(${operands()})`;
      case "assign": {
        const text = `${this.value(expr.value)} ${expr.op ?? ""}=> ${this.place(expr.target)}`;
        if (!isErased(expr.target.ty)) this.emit(text, span);
        return NOTHING;
      }
      case "block":
        return this.block(expr);
      case "logical":
        this.nest(`${this.value(expr.left)} ${expr.op}`, expr.right, span);
        return `step${this.steps.length}`;
      case "if":
        this.nest(`if ${this.value(expr.condition)}`, expr.then, span);
        this.nest("else", expr.else, span);
        return expr.ty.kind === "tuple" && expr.ty.elements.length === 0 ? NOTHING : `step${this.steps.length}`;
      case "let":
        return this.emit(`${this.place(expr.value)} is ${this.pattern(expr.pattern)}`, span);
      case "match":
        this.emit(`match ${this.place(expr.scrutinee)}`, span);
        for (const { pattern, guard, body } of expr.arms) {
          this.nest(`case ${this.pattern(pattern)}`, guard, pattern.span);
          this.nest("then", body, pattern.span);
        }
        return `step${this.steps.length}`;
      case "loop":
        this.nest(`loop ${this.name(expr.label)}`, expr.body, span);
        return `step${this.steps.length}`;
      case "break":
      case "continue":
        return this.emit(`${expr.kind} ${this.name(expr.label)} ${operands()}`, span);
      case "return":
        return this.emit(`return ${operands() || NOTHING}`, span);
      case "closure": {
        const params = expr.closure.params.flatMap((param) => (isErased(param.ty) ? [] : this.pattern(param)));
        this.nest(`|${params.join()}|`, expr.closure.body, span);
        return `step${this.steps.length}`;
      }
      default:
        return unreachable(expr);
    }
  }
}

function erase(types: Types, { def, args }: Instance): Eraser | undefined {
  const body = types.body(def);
  const eraser = body && new Eraser(types, def, types.substitution(def, args));
  if (body) eraser?.function(body.params, body.value);
  return eraser;
}

function compare(types: Types, def: FnDef, target: Instance, span: Span): Diagnostic | undefined {
  const own = erase(types, { def, args: types.identity(def) });
  const other = erase(types, target);
  const { name } = target.def;
  if (own === undefined || other === undefined) {
    return error(span, "erasure", `\`${own ? name : def.name}\` has no body to compare; name a function that has one`);
  }
  const at = own.steps.findIndex(({ text }, index) => text !== other.steps[index]?.text);
  if (at >= 0 || own.steps.length < other.steps.length) {
    const related = [
      { span: (other.steps[at] ?? nth(other.steps, -1)).span, message: `\`${name}\` does this instead` },
    ];
    return error(
      nth(own.steps, at).span,
      "erasure",
      `without its ghost code, \`${def.name}\` differs from \`${name}\` here`,
      related,
    );
  }
  // The steps agree, so the two name nested functions of the same names in the same order.
  const pairs = own.nested.map((each, index) => [each.def, { ...nth(other.nested, index), args: each.args }] as const);
  return pairs.map(([inner, twin]) => (inner === def ? undefined : compare(types, inner, twin, span))).find(Boolean);
}

export function checkErasure(types: Types, def: FnDef): readonly Diagnostic[] {
  const { erasure, trusted, check } = def.spec;
  if (erasure === undefined || trusted) return [];
  const target = types.erasure(def);
  if (target === undefined) {
    const { params, result } = types.signature(def);
    const isGhost = check === "ghost" && params.every(isErased) && (isErased(result) || tyKey(result) === NOTHING);
    const message =
      "only a `#[check(ghost)]` function of ghost values erases to nothing; name the function that it erases to";
    return isGhost ? [] : [error(erasure.span, "erasure", message)];
  }
  if (target.def.crate.isLibrary) {
    const message = `the body of \`${target.def.name}\` is not in sight, so this erasure is not checked`;
    return [{ severity: "warning", code: "erasure", message, span: erasure.span }];
  }
  const found = compare(types, def, target, erasure.span);
  return found ? [found] : [];
}
