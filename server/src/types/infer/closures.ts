// Closures in programs. Their signature and kind come from the bounds on the type that is expected.
import { nth } from "../../../../shared/src/util";
import { freshId } from "../../db/reads";
import type * as ast from "../../syntax/ast";
import { unsupported } from "../../syntax/diagnostic";
import { elaborate } from "../traits/bounds";
import { CLOSURE_KINDS } from "../traits/builtin-impls";
import { subjectOf } from "../declarations";
import { langAlias, langTraitName } from "../lang";
import { eraseRegions } from "../subst";
import type { Closure, Expr } from "../tree";
import type { Predicate, Ty } from "../ty";
import type { Checker } from "./checker";
import { checkAs } from "./exprs";
import { checkContract } from "./logic";
import { checkPatterns } from "./patterns";

interface Expectation {
  params?: readonly Ty[];
  result?: Ty;
  kind?: Closure["kind"];
}

function boundsOn(cx: Checker, ty: Ty): readonly Predicate[] {
  if (ty.kind === "dyn") return ty.bounds;
  if (ty.kind !== "infer") return [];
  const isSubject = (bound: Predicate): boolean => {
    const subject = cx.shallow(subjectOf(bound));
    return subject.kind === "infer" && subject.id === ty.id;
  };
  return elaborate(cx.decls, cx.obligations.waitingOn(ty.id).filter(isSubject)).filter(isSubject);
}

function deduce(cx: Checker, expected: Ty | undefined): Expectation {
  cx.solve();
  const ty = expected && cx.shallow(expected);
  if (ty?.kind === "fnPointer") return { params: ty.params, result: ty.result, kind: "Fn" };
  const found: Expectation = {};
  for (const bound of ty ? boundsOn(cx, ty) : []) {
    if (bound.kind === "equals" && bound.projection.def === langAlias(cx.program, "FnOnce", "Output")) {
      found.result ??= cx.normalize(bound.ty, cx.at);
    }
    const name = bound.kind === "trait" ? langTraitName(cx.program, bound.trait) : undefined;
    const kind = CLOSURE_KINDS.find((each) => each === name);
    if (bound.kind !== "trait" || !kind) continue;
    const args = cx.shallow(cx.normalize(nth(bound.args, 1), cx.at));
    if (args.kind === "tuple") found.params ??= args.elements;
    if (!found.kind || CLOSURE_KINDS.indexOf(kind) < CLOSURE_KINDS.indexOf(found.kind)) found.kind = kind;
  }
  return found;
}

export function checkClosure(
  cx: Checker,
  expr: ast.Expr & { readonly kind: "closure" },
  expected: Ty | undefined,
): Expr {
  const { span } = expr;
  const owner = cx.def;
  if (owner.kind !== "fn" && owner.kind !== "const") unsupported(span, "a closure outside a function");
  const wanted = deduce(cx, expected);
  const fit = (written: ast.Type | undefined, hint: Ty | undefined): Ty => {
    const ty = written ? cx.lower(written) : cx.fresh();
    if (hint) cx.table.unify(ty, hint);
    return ty;
  };
  const hints = wanted.params?.length === expr.params.length ? wanted.params : [];
  const tys = expr.params.map((param, i) => fit(param.type, hints[i]));
  const result = fit(expr.result, wanted.result);
  const written = expr.params.map((param) => param.pattern);
  const { returns, breakables, diverges, tryBlock, inClosure } = cx;
  Object.assign(cx, { returns: result, breakables: [], diverges: false, tryBlock: undefined, inClosure: true });
  const [params, body] = cx.locals.scoped(
    () => [checkPatterns(cx, written, tys), checkAs(cx, expr.body, result)] as const,
  );
  Object.assign(cx, { returns, breakables, diverges, tryBlock, inClosure });
  const spec = expr.attributes?.length ? cx.program.specOf(cx.scope, expr.attributes) : undefined;
  const specified = spec && !cx.erased && (spec.requires.length > 0 || spec.ensures.length > 0);
  const contract = specified ? checkContract(cx, spec, written, tys, result, span) : undefined;
  const check = cx.inGhost ? "ghost" : spec?.check;
  const closure: Closure = {
    id: freshId(),
    isOpen: true,
    owner,
    span,
    params,
    result,
    body,
    kind: "FnOnce",
    captures: [],
    contract,
    check,
    ...(spec?.invariants.length && { invariants: spec.invariants }),
  };
  cx.hasClosureInvariants ||= closure.invariants !== undefined;
  cx.closures.set(closure, { move: expr.move, edition: cx.editionOf(expr.mark), required: wanted.kind });
  return {
    kind: "closure",
    closure,
    ty: { kind: "closure", closure, args: cx.decls.identity(owner).map(eraseRegions) },
    span,
  };
}
