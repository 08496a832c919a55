// What only Pearlite has: clauses, quantifiers, `@`, `^`, logical indexing, and the blocks that switch modes.
import { nth } from "../../../../shared/src/util";
import type * as defs from "../../names/defs";
import type * as ast from "../../syntax/ast";
import { reject, unsupported } from "../../syntax/diagnostic";
import type { Span } from "../../syntax/span";
import { BOOL, builtinOf, langTy, refTy, UNIT, type LangAdt } from "../lang";
import type { Binding, Clause, Contract, Expr, Pattern } from "../tree";
import type { Ty } from "../ty";
import type { Checker } from "./checker";
import { coerce } from "./coerce";
import { local } from "./control";
import { describe, hasUnseenCode, isUsers } from "./errors";
import { check, checkAs } from "./exprs";
import { checkPattern, checkPatterns } from "./patterns";
import { applySteps, autoderef, deref, notIndexable } from "./places";

type Node<Kind extends ast.Expr["kind"]> = ast.Expr & { readonly kind: Kind };

/** Logic runs nowhere, so nothing in it changes whether the program around it diverges. */
function inLogic<T>(cx: Checker, inside: () => T): T {
  const { diverges } = cx;
  const result = cx.inMode("logic", () => cx.locals.scoped(inside));
  cx.diverges = diverges;
  return result;
}

function checkTriggers(cx: Checker, triggers: readonly (readonly ast.Expr[])[]): Expr[][] {
  return triggers.map((terms) => terms.map((term) => check(cx, term)));
}

export function checkClause(cx: Checker, clause: defs.Clause): Clause {
  return inLogic(cx, () => ({
    expr: checkAs(cx, clause.expr, BOOL),
    triggers: checkTriggers(cx, clause.triggers),
    span: clause.span,
    panics: clause.panics,
    pledged: clause.pledged,
  }));
}

/** Checks each clause. In a draft, those with a hole are left out. */
export function checkEach(
  cx: Checker,
  clauses: readonly defs.Clause[],
  checkOne: (cx: Checker, clause: defs.Clause) => Clause,
): Clause[] {
  return (
    cx.holes?.whole(clauses.map((clause) => () => checkOne(cx, clause))) ?? clauses.map((each) => checkOne(cx, each))
  );
}

export function checkVariant(cx: Checker, clause: defs.Clause): Clause {
  const expr = inLogic(cx, () => check(cx, clause.expr));
  cx.require(cx.langGoal("WellFounded", expr.ty), expr.span);
  return { expr, triggers: [], span: clause.span };
}

function checkEnsures(cx: Checker, clause: defs.Clause, result: Binding): Clause {
  return inLogic(cx, () => {
    const written = clause.result;
    if (!written) cx.locals.declareImplicit(result);
    else if (written.kind === "ident" && !written.byRef && !written.sub) cx.locals.declare(written.ident, result);
    else {
      const pattern = checkPattern(cx, written, result.ty);
      const { expr: tail, span } = checkClause(cx, clause);
      const bind = { kind: "let", pattern, value: local(result, pattern.span), span: pattern.span } as const;
      return { expr: { kind: "block", statements: [bind], tail, ty: BOOL, span: tail.span }, triggers: [], span };
    }
    return checkClause(cx, clause);
  });
}

/** The contract of a function or closure, with variables of its own. */
export function checkContract(
  cx: Checker,
  spec: defs.Spec,
  written: readonly ast.Pattern[],
  tys: readonly Ty[],
  resultTy: Ty,
  span: Span,
): Contract {
  return inLogic(cx, () => {
    const params = checkPatterns(cx, written, tys);
    const result = cx.bind("result", resultTy, span);
    return {
      params,
      result,
      requires: checkEach(cx, spec.requires, checkClause),
      ensures: checkEach(cx, spec.ensures, (_, clause) => checkEnsures(cx, clause, result)),
      variant: spec.variant && checkEach(cx, [spec.variant], checkVariant)[0],
    };
  });
}

export function checkQuantifier(cx: Checker, expr: Node<"quantifier">): Expr {
  return cx.locals.scoped(() => {
    const binders = expr.binders.map(({ pattern, type }) => {
      const ty = type ? cx.lower(type) : cx.fresh();
      if (!type) cx.defaults.push({ variable: ty, ty: () => cx.int });
      if (pattern.kind === "wild") return cx.bind("_", ty, pattern.span);
      if (pattern.kind !== "ident") unsupported(pattern.span, "a pattern as the variable of a quantifier");
      const binding = cx.bind(pattern.ident.name, ty, pattern.ident.span);
      cx.locals.declare(pattern.ident, binding);
      return binding;
    });
    const body = checkAs(cx, expr.body, BOOL);
    return {
      kind: "quantifier",
      quantifier: expr.quantifier,
      binders,
      triggers: checkTriggers(cx, expr.triggers),
      body,
      ty: BOOL,
      span: expr.span,
    };
  });
}

function argsOf(cx: Checker, expected: Ty | undefined, builtin: string): readonly Ty[] {
  const ty = expected && cx.shallow(expected);
  return ty?.kind === "adt" && builtinOf(ty) === builtin ? ty.args : [];
}

/** A closure in logic. Several parameters are one tuple. */
export function checkMapping(cx: Checker, expr: Node<"closure">, expected: Ty | undefined): Expr {
  const { span } = expr;
  const [from, to] = argsOf(cx, expected, "map");
  return cx.locals.scoped(() => {
    const tys = expr.params.map(({ type }) => (type ? cx.lower(type) : cx.fresh()));
    const ty: Ty = tys.length === 1 ? nth(tys, 0) : { kind: "tuple", elements: tys };
    if (from) cx.table.unify(from, ty);
    const fields = checkPatterns(
      cx,
      expr.params.map((param) => param.pattern),
      tys,
    );
    const param: Pattern = tys.length === 1 ? nth(fields, 0) : { kind: "tuple", fields, ty, span };
    const body = expr.result ? checkAs(cx, expr.body, cx.lower(expr.result)) : check(cx, expr.body, to);
    return { kind: "mapping", param, body, ty: langTy(cx.program, "Mapping", ty, body.ty), span };
  });
}

/** Dereferences `base` until `accept` gives a node for it, waiting wherever a type is not known yet. */
function throughPointers(
  cx: Checker,
  base: Expr,
  span: Span,
  accept: (place: () => Expr, ty: Ty) => Expr | undefined,
  fail: () => never,
): Expr {
  cx.solve();
  for (const { ty, steps } of autoderef(cx, base.ty)) {
    const place = (): Expr => applySteps(cx, base, steps);
    if (cx.isUnknown(ty)) return cx.whenKnown(ty, span, () => throughPointers(cx, place(), span, accept, fail));
    const found = accept(place, ty);
    if (found) return found;
  }
  return fail();
}

/** Pointers that logic sees through. A view or an index of one is that of what it points to. */
function isTransparent(ty: Ty): boolean {
  const builtin = builtinOf(ty);
  return builtin === "box" || builtin === "snapshot" || builtin === "ghost";
}

export function checkView(cx: Checker, operand: Expr, span: Span): Expr {
  const accept = (place: () => Expr, ty: Ty): Expr | undefined => {
    if (isTransparent(ty) || (!cx.isIntegral(ty) && !cx.mayImplement("View", ty))) return undefined;
    const call = cx.callLang("View", "view", [ty], [place()], span);
    if (cx.isIntegral(ty)) cx.unify(call.ty, cx.int, span);
    return call;
  };
  return throughPointers(cx, operand, span, accept, () => {
    const last = nth([...autoderef(cx, operand.ty)], -1).ty;
    const message = `${describe(cx.table, last)} has no view`;
    if (last.kind === "param" || (isUsers(last) && !hasUnseenCode(cx.program))) {
      reject(span, "E0277", `${message}; \`@\` needs an impl of \`View\``);
    }
    if (cx.isMathInt(last) || builtinOf(last) === "seq")
      reject(span, "E0277", `${message}, as it is logical already; remove the \`@\``);
    return unsupported(span, `${message} that Portent knows`);
  });
}

export function checkLogicIndex(cx: Checker, expr: Node<"index">): Expr {
  const { span } = expr;
  const base = check(cx, expr.base);
  cx.solve();
  // A mapping says what its index is, which a literal needs to know.
  const target = [...autoderef(cx, base.ty)].find(({ ty }) => builtinOf(ty) === "map")?.ty;
  const index = check(cx, expr.index, argsOf(cx, target, "map")[0]);
  const accept = (place: () => Expr, ty: Ty): Expr | undefined => {
    const wanted = cx.fresh();
    if (isTransparent(ty) || !cx.mayImplement("IndexLogic", ty, wanted)) return undefined;
    const receiver = place();
    const call = cx.callLang("IndexLogic", "index_logic", [ty, wanted], [], span);
    cx.solve();
    const args = [receiver, coerce(cx, index, wanted)];
    if (cx.isUnknown(wanted)) cx.defaults.push({ variable: wanted, ty: () => cx.int });
    return call.kind === "call" ? { ...call, args } : call;
  };
  return throughPointers(cx, base, span, accept, () => notIndexable(cx, base, span));
}

export function checkFinal(cx: Checker, operand: Expr, span: Span): Expr {
  if (cx.isUnknown(cx.current(operand.ty)) && operand.kind === "local")
    cx.unify(operand.ty, refTy(cx.fresh(), true), span);
  const accept = (place: () => Expr, ty: Ty): Expr | undefined => {
    if (ty.kind === "ref" && ty.mutable) return { kind: "final", operand: place(), ty: ty.to, span };
    if (ty.kind === "ref" || isTransparent(ty) || !cx.mayImplement("Fin", ty)) return undefined;
    const call = cx.callLang("Fin", "fin", [ty], [place()], span);
    return call.ty.kind === "ref" ? deref(call, call.ty.to) : call;
  };
  return throughPointers(cx, operand, span, accept, () =>
    reject(span, "E0277", `\`^\` needs a mutable borrow, not ${describe(cx.table, operand.ty)}`),
  );
}

/** `pearlite!`, `snapshot!`, `proof_assert!` and `ghost!`. */
export function checkModeBlock(
  cx: Checker,
  expr: Node<"pearlite" | "snapshot" | "proofAssert" | "ghost">,
  expected: Ty | undefined,
): Expr {
  const { kind, span } = expr;
  if (kind === "pearlite") {
    if (!cx.inLogic) reject(span, "purity", "`pearlite!` is logic and cannot run; use `snapshot!` or `proof_assert!`");
    return check(cx, expr.body, expected);
  }
  if (cx.erased && kind !== "ghost") return { kind: "dead", ty: kind === "snapshot" ? cx.erased(span) : UNIT, span };
  if (kind === "proofAssert") {
    const { trusted } = cx.program.specOf(cx.scope, expr.attributes ?? []);
    return { kind, body: inLogic(cx, () => checkAs(cx, expr.body, BOOL)), trusted, ty: UNIT, span };
  }
  const [hint] = argsOf(cx, expected, kind);
  const wrap = (adt: LangAdt, value: Expr): Expr => {
    const body = cx.shallow(value.ty).kind === "never" ? coerce(cx, value, cx.fresh()) : value;
    return { kind, body, ty: langTy(cx.program, adt, body.ty), span };
  };
  if (kind === "snapshot")
    return wrap(
      "Snapshot",
      inLogic(cx, () => check(cx, expr.body, hint)),
    );
  if (cx.inLogic) reject(span, "purity", "`ghost!` is a program and cannot stand in logic");
  const { inGhost, diverges } = cx;
  cx.inGhost = true;
  const body = check(cx, expr.body, hint);
  // The block is erased, so the program goes on after it whatever it does.
  [cx.inGhost, cx.diverges] = [inGhost, diverges];
  return wrap("Ghost", body);
}
