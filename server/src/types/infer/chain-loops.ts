// Reads a chain of an iterator's methods as the loop that it is, so that its state can have invariants:
//
//   v.iter().map(|x| E).fold(I, |a, y| F)   is   match (v.iter(), I) { (mut iter, mut a) => {
//                                                  for x in iter { let y = E; let a = a; a = F }  a } }
//
// The temporaries of the iterator and of `I` last as long as they did.
import { must, nth } from "../../../../shared/src/util";
import type { FnDef } from "../../names/defs";
import { unsupported } from "../../syntax/diagnostic";
import type { Span } from "../../syntax/span";
import { type Chain, chainsOf } from "../body/chains";
import { BOOL, NEVER, UNIT } from "../lang";
import type { Binding, Body, Closure, Expr, Label, Pattern, Statement } from "../tree";
import type { Ty } from "../ty";
import { variablesAt } from "../body/visible";
import { children, walk } from "../body/walk";
import type { Checker } from "./checker";
import { bindPattern, local } from "./control";
import { conclude, finishExpr, settle } from "./finish";
import { checkClause } from "./logic";
import { forBlock, forVariables, nextOf } from "./loops";
import { lookupAssociated } from "./methods";
import { borrow, deref } from "./places";

/** The name of the accumulator, where the code gives it none. */
const SO_FAR = "so_far";

function bind(pattern: Pattern, value: Expr): Statement {
  return { kind: "let", pattern, value, span: pattern.span };
}

function after(statements: readonly Statement[], tail: Expr, span = tail.span): Expr {
  return { kind: "block", statements, tail, ty: tail.ty, span };
}

function run(expr: Expr): Statement {
  return { kind: "expr", expr, span: expr.span };
}

function truth(value: boolean, span: Span): Expr {
  return { kind: "literal", literal: { kind: "bool", value }, ty: BOOL, span };
}

function integer(value: bigint, ty: Ty, span: Span): Expr {
  return { kind: "literal", literal: { kind: "int", value }, ty, span };
}

/** The body of a closure as a block, which a `return` leaves. */
function bodyOf(cx: Checker, { body, result }: Closure): Expr {
  const label: Label = {};
  const returnsIn = (expr: Expr): readonly (Expr & { readonly kind: "return" })[] =>
    expr.kind === "closure" ? [] : [...(expr.kind === "return" ? [expr] : []), ...children(expr).flatMap(returnsIn)];
  const returns = returnsIn(body);
  for (const each of returns) cx.lateExprs.set(each, () => ({ ...each, kind: "break", label }));
  const block = {
    kind: "block",
    statements: [],
    tail: body,
    endsTemporaries: true,
    ty: result,
    span: body.span,
  } as const;
  return returns.length > 0 ? { ...block, label } : block;
}

interface Consumer {
  /** The accumulator and its first value. */
  readonly state?: readonly [Binding, Expr];
  readonly take: (item: Expr) => Expr;
  readonly result: Expr;
}

function consumerOf(cx: Checker, { call, consumer, closures }: Chain, exit: Label): Consumer {
  const { ty, span } = call;
  const closure = nth(closures, -1);
  const first = nth(closure.params, 0);
  const taking = (then: Expr) => (item: Expr) => after([bind(nth(closure.params, -1), item)], then);
  if (consumer === "for_each")
    return { take: taking(bodyOf(cx, closure)), result: { kind: "tuple", elements: [], ty, span } };
  if (consumer === "all" || consumer === "any") {
    const [test, isAny] = [bodyOf(cx, closure), consumer === "any"];
    const leave: Expr = { kind: "break", label: exit, value: truth(isAny, span), ty: NEVER, span };
    const then: Expr = { kind: "coerce", how: "never", operand: leave, ty: UNIT, span };
    const condition: Expr = isAny ? test : { kind: "unary", op: "!", operand: test, ty: BOOL, span: test.span };
    return { take: taking({ kind: "if", condition, then, ty: UNIT, span: test.span }), result: truth(!isAny, span) };
  }
  const named = consumer === "fold" && first.kind === "bind" && !first.byRef && !first.sub ? first.binding : undefined;
  const state = named?.mutable ? named : cx.bind(named?.name ?? SO_FAR, ty, first.span, { mutable: true });
  const result = local(state, span);
  const assign = (value: Expr, op?: "+"): Expr => ({
    kind: "assign",
    op,
    target: local(state, span),
    value,
    ty: UNIT,
    span,
  });
  if (consumer === "fold") {
    const own = state === named ? [] : [bind(first, local(state, first.span))];
    return { state: [state, nth(call.args, 1)], take: taking(after(own, assign(bodyOf(cx, closure)))), result };
  }
  if (consumer === "collect") {
    const method = (name: string, args: readonly Expr[], gives: Ty): Expr => {
      const def = lookupAssociated(cx, ty, { name, span }).def as FnDef;
      return { kind: "call", callee: cx.instance(def, ty.kind === "adt" ? ty.args : [], span), args, ty: gives, span };
    };
    const take = (item: Expr): Expr => method("push", [borrow(local(state, span), true), item], UNIT);
    return { state: [state, method("new", [], ty)], take, result };
  }
  const take = (item: Expr): Expr =>
    consumer === "sum"
      ? assign(item.ty.kind === "ref" ? deref(item, ty) : item, "+")
      : after([run(item)], assign(integer(1n, ty, span), "+"));
  return { state: [state, integer(0n, ty, span)], take, result };
}

function roundOf(cx: Checker, adaptors: Chain["adaptors"], item: Expr, take: Consumer["take"]): Expr {
  const [first, ...rest] = adaptors;
  if (!first) return take(item);
  const [param, body] = [nth(first.closure.params, 0), bodyOf(cx, first.closure)];
  if (first.name === "map") return after([bind(param, item)], roundOf(cx, rest, body, take));
  const held = item.kind === "local" ? item.binding : cx.bind("mapped", item.ty, item.span);
  const then = roundOf(cx, rest, local(held, item.span), take);
  const tested = [
    ...(item.kind === "local" ? [] : [bind(bindPattern(held), item)]),
    bind(param, borrow(local(held, param.span), false)),
  ];
  return after(tested, { kind: "if", condition: body, then, ty: UNIT, span: body.span });
}

function loopOf(cx: Checker, body: Body, chain: Chain): Expr {
  const { call, source, closures } = chain;
  const { ty, span } = call;
  const closure = nth(closures, -1);
  const exit: Label = {};
  const { state, take, result } = consumerOf(cx, chain, exit);
  const variables = forVariables(cx, source.ty, source.span, nth(nth(closures, 0).params, -1).span);
  const { iter, old, produced, item } = variables;
  const invariants = cx.locals.scoped(() => {
    for (const each of [...variablesAt(body, call), iter, old, produced, ...(state ? [state[0]] : [])])
      cx.locals.declareImplicit(each);
    return (closure.invariants ?? []).map((clause) => checkClause(cx, clause));
  });
  const round = roundOf(cx, chain.adaptors, local(item, item.span), take);
  const next = nextOf(cx, variables);
  const parts = { variables, next, label: {}, invariants, statements: [], body: round, span, closure: closure.span };
  const statements = [run(cx.late(UNIT, span, () => forBlock(cx, parts)))];
  const starts = [[iter, source] as const, ...(state ? [state] : [])];
  const both: Ty = { kind: "tuple", elements: starts.map(([binding]) => binding.ty) };
  const scrutinee: Expr = { kind: "tuple", elements: starts.map(([, value]) => value), ty: both, span: source.span };
  const pattern: Pattern = { kind: "tuple", fields: starts.map(([binding]) => bindPattern(binding)), ty: both, span };
  const arms = [{ pattern, body: { kind: "block", label: exit, statements, tail: result, ty, span } as const }];
  return { kind: "match", scrutinee, arms, ty, span };
}

/** `body` is finished, and `cx` is new. A closure with invariants is always read as a loop. */
export function withChainLoops(cx: Checker, body: Body, isWanted: (last: Closure) => boolean): Body {
  const chains = chainsOf(cx.types, body, (last) => last.invariants !== undefined || isWanted(last));
  walk(body.value, (expr) => {
    if (expr.kind !== "closure" || !expr.closure.invariants) return;
    if (chains.some(({ closures }) => closures.at(-1) === expr.closure)) return;
    const where = "the last closure of a chain of `map`, `filter` and a consumer such as `fold`";
    unsupported(
      must(expr.closure.invariants[0]).span,
      `an invariant is modelled only on ${where}; write a \`for\` loop`,
    );
  });
  for (const chain of chains) {
    const loop = loopOf(cx, body, chain);
    cx.lateExprs.set(chain.call, () => loop);
  }
  settle(cx);
  const value = finishExpr(cx, body.value);
  conclude(cx);
  return { ...body, value, asCompiled: body };
}
