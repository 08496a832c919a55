// The table of intrinsics: the functions of the library that are marked `#[builtin("name")]`.
import { nth } from "../../../../../shared/src/util";
import { bool, emptySeq, opOf, TRUE, truncate, unwrap } from "../../../logic/build";
import type { Op, Sort, Term } from "../../../logic/term";
import { unsupported } from "../../../syntax/diagnostic";
import type { Span } from "../../../syntax/span";
import type { Instance, Ty } from "../../../types/ty";
import { callPredicate, type CallPredicate } from "../callables/callables";
import { cellsOutOfPlace, isCellLogic } from "../cell-clauses";
import { isStateless, isTotalCmp } from "../callables/closure-shapes";
import { conjunction, contractScope, missingBounds, shapeOf, traitMember, writtenContract } from "../contracts";
import { instanceKey } from "./functions";
import { invariant, resolution, structuralResolution } from "./predicates";
import { hidesType, layout, sizeOfValue } from "../../theory/layout";
import { numeric } from "../../theory/operators";
import { sortOf } from "../../theory/sorts";
import type { Theory } from "../../theory/theory";
import { final } from "../../theory/values";

interface Use {
  readonly theory: Theory;
  readonly instance: Instance;
  readonly args: readonly Term[];
  readonly params: readonly Ty[];
  readonly result: Sort;
  readonly span: Span;
}

type Intrinsic = (use: Use) => Term;

const ofType =
  (predicate: (theory: Theory, ty: Ty, value: Term, span: Span) => Term): Intrinsic =>
  ({ theory, params, args, span }) =>
    predicate(theory, nth(params, 0), nth(args, 0), span);

const ofCallable =
  (name: CallPredicate): Intrinsic =>
  ({ theory, instance, params, args, span }) =>
    callPredicate(
      theory,
      name,
      { ty: nth(params, 0), args: nth(traitMember(theory, instance)?.args ?? [], 1) },
      args,
      span,
    );

const ofLayout =
  (measure: "size" | "align"): Intrinsic =>
  ({ theory, instance, result }) => {
    const value = layout(theory, measure, nth(instance.args, 0));
    return result.kind === "machine" ? truncate(result, value) : value;
  };

/** A fact about types: its `ensures` where its `spec_where` holds, `true` where that cannot, and else unknown. */
const whereBounded: Intrinsic = ({ theory, instance, args, result, span }) => {
  const missing = missingBounds(theory, instance);
  if (missing.some((bound) => bound.kind === "trait" && !theory.env.mayHold(bound))) return TRUE;
  if (missing.length > 0) return theory.unknown(instanceKey(instance, span), instance.def.name, args, result);
  const specification = writtenContract(theory, instance, span);
  return conjunction(contractScope(specification, args), specification.contract.ensures);
};

const stateless: Intrinsic = ({ theory, instance, result, span }) => {
  const known = isStateless(nth(instance.args, 0));
  return known === undefined ? theory.unknown(instanceKey(instance, span), instance.def.name, [], result) : bool(known);
};

/** Operators of the logic that the library can name. Their axioms are the solver's. */
const OPERATORS: readonly Op[] = [
  ...(["not", "and", "or", "implies", "ite", "eq", "add", "sub", "mul", "neg", "div", "rem", "ediv", "emod"] as const),
  ...(["lt", "le", "toReal", "bitNot", "bitAnd", "bitOr", "bitXor", "shl", "shr", "rotl", "rotr"] as const),
  ...(["countOnes", "leadingZeros", "trailingZeros", "fadd", "fsub", "fmul", "fdiv", "fneg", "flt", "fle"] as const),
  ...([
    "feq",
    "singleton",
    "len",
    "at",
    "update",
    "concat",
    "subsequence",
    "count",
    "permutation",
    "get",
    "set",
  ] as const),
];

const INTRINSICS = new Map<string, Intrinsic>([
  ["identity", ({ args }) => nth(args, 0)],
  ["unwrap", ({ args }) => unwrap(nth(args, 0))],
  ["truncate", ({ args, result }) => truncate(result, numeric(nth(args, 0)))],
  ["empty", ({ result }) => emptySeq(result)],
  ["final", ({ args }) => final(nth(args, 0))],
  ["where_bounded", whereBounded],
  ["inv", ofType(invariant)],
  ["resolve", ofType(resolution)],
  ["structural_resolve", ofType(structuralResolution)],
  ["precondition", ofCallable("precondition")],
  ["postcondition", ofCallable("postcondition")],
  ["postcondition_mut", ofCallable("postcondition_mut")],
  ["postcondition_once", ofCallable("postcondition_once")],
  ["hist_inv", ofCallable("hist_inv")],
  ["size_of", ofLayout("size")],
  ["size_of_val", ({ theory, params, args }) => sizeOfValue(theory, nth(params, 0), nth(args, 0))],
  ["hides_type", ({ theory, instance }) => hidesType(theory, nth(instance.args, 0))],
  ["align_of", ofLayout("align")],
  ["is_stateless", stateless],
  ["is_total_cmp", ({ instance }) => bool(isTotalCmp(nth(instance.args, 0)))],
  ...OPERATORS.map((name): [string, Intrinsic] => [name, ({ args }) => opOf(name, args)]),
]);

export function applyIntrinsic(theory: Theory, instance: Instance, args: readonly Term[], span: Span): Term {
  const name = instance.def.spec.builtin ?? "";
  if (isCellLogic(instance.def)) unsupported(span, cellsOutOfPlace(`\`${instance.def.name}\``));
  const intrinsic = INTRINSICS.get(name) ?? unsupported(span, `the intrinsic \`${name}\` is not known`);
  const { params, result } = shapeOf(theory, instance);
  return intrinsic({ theory, instance, args, params, result: sortOf(theory, result, span), span });
}
