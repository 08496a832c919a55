// Structural recursion: there is one parameter of which every recursive call takes a strict part. Values are finite
// trees, so such a function ends and needs no variant.
import type { AdtDef, FnDef } from "../../names/defs";
import { coversLogic } from "../../types/body/exhaustiveness";
import { builtinOf } from "../../types/lang";
import { tyKey } from "../../types/subst";
import type { Binding, Body, Expr, Pattern } from "../../types/tree";
import type { Ty } from "../../types/ty";
import type { Env, Types } from "../../types/types";
import { subpatterns, walk } from "../../types/body/walk";
import { fieldTypes } from "./hooks";

/** A value that is the parameter at `param`, or lies `strict`ly within it. */
interface Part {
  readonly param: number;
  readonly strict: boolean;
}

/**
 * Whether the type has a finite value. Logic gives values even to `struct Loop(Box<Loop>)`, and they cannot be finite
 * trees. A part of such a value is no smaller than the whole.
 */
function isWellFounded(types: Types, env: Env, ty: Ty, open: readonly string[] = []): boolean {
  const all = (tys: readonly Ty[], inner: readonly string[]): boolean =>
    tys.every((each) => isWellFounded(types, env, each, inner));
  if (ty.kind === "ref") return all([ty.to], open);
  if (ty.kind === "tuple") return all(ty.elements, open);
  if (ty.kind !== "adt") return true;
  const builtin = builtinOf(ty);
  if (builtin !== undefined) return !["box", "snapshot", "ghost"].includes(builtin) || all(ty.args.slice(0, 1), open);
  if (open.includes(tyKey(ty)) || open.length > 32) return false;
  const { variants }: AdtDef = ty.def;
  const fields = [...fieldTypes(types, env, ty)];
  const inner = [...open, tyKey(ty)];
  const byVariant = variants
    .map((variant) => fields.splice(0, variant.fields.length))
    .sort((a, b) => a.length - b.length);
  return variants.length === 0 || byVariant.some((tys) => all(tys, inner));
}

/** The parameters that shrink in each of the calls. */
export function shrinkingParams(types: Types, def: FnDef, body: Body, calls: readonly (readonly Expr[])[]): number[] {
  const env = types.env(def);
  // An or-pattern binds a variable several times, and it is a part only if each alternative says the same.
  const parts = new Map<Binding, Part | undefined>();

  const within = (part: Part | undefined, whole: Ty): Part | undefined =>
    part && isWellFounded(types, env, whole) ? { ...part, strict: true } : undefined;

  const partOf = (expr: Expr): Part | undefined => {
    if (expr.kind === "local") return parts.get(expr.binding);
    if (expr.kind === "field") return within(partOf(expr.base), expr.base.ty);
    if (expr.kind === "deref" || (expr.kind === "borrow" && !expr.mutable)) return partOf(expr.operand);
    return expr.kind === "block" && expr.statements.length === 0 && expr.tail ? partOf(expr.tail) : undefined;
  };

  const bind = (pattern: Pattern, part: Part | undefined): void => {
    if (pattern.kind === "bind") {
      const earlier = parts.has(pattern.binding) ? parts.get(pattern.binding) : part;
      const agreed = part && earlier?.param === part.param && pattern.byRef !== "mutable";
      parts.set(pattern.binding, agreed ? { param: part.param, strict: part.strict && earlier.strict } : undefined);
    }
    const descends = pattern.kind === "variant" || pattern.kind === "tuple";
    const below = descends ? within(part, pattern.ty) : pattern.kind === "slice" ? undefined : part;
    for (const sub of subpatterns(pattern)) bind(sub, below);
  };

  /** Looks through `match (a, b)`. */
  const bindTo = (pattern: Pattern, value: Expr): void => {
    if (pattern.kind === "or") for (const each of pattern.alternatives) bindTo(each, value);
    else if (pattern.kind === "tuple" && value.kind === "tuple") {
      value.elements.forEach((element, i) => pattern.fields.slice(i, i + 1).forEach((sub) => bindTo(sub, element)));
    } else bind(pattern, partOf(value));
  };

  // The last pattern also takes the values that Rust lets a match leave out, and binds no part of those.
  const covers = (...patterns: Pattern[]): boolean => patterns.length > 0 && coversLogic(types, def, patterns);

  body.params.forEach((pattern, param) => bind(pattern, covers(pattern) ? { param, strict: false } : undefined));
  walk(body.value, (expr) => {
    if (expr.kind === "match") {
      const complete = covers(...expr.arms.filter(({ guard }) => !guard).map(({ pattern }) => pattern));
      for (const arm of complete ? expr.arms : expr.arms.slice(0, -1)) bindTo(arm.pattern, expr.scrutinee);
    } else if (expr.kind === "let") bindTo(expr.pattern, expr.value);
    else if (expr.kind === "block") {
      for (const each of expr.statements) {
        if (each.kind === "let" && each.value && covers(each.pattern)) bindTo(each.pattern, each.value);
      }
    }
  });
  const shrinks = (param: number, args: readonly Expr[]): boolean => {
    const part = args[param] && partOf(args[param]);
    return part?.param === param && part.strict;
  };
  return body.params.map((_, param) => param).filter((param) => calls.every((args) => shrinks(param, args)));
}
