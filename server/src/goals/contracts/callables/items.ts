// The precondition and postcondition of a program function as predicates, for `f.precondition(..)` in logic and for
// methods whose impl is not known.
import { nth } from "../../../../../shared/src/util";
import { and, apply, construct, eq, FALSE, forall, implies, TRUE, variable } from "../../../logic/build";
import { BOOL } from "../../../logic/sorts";
import type { Meaning, Term } from "../../../logic/term";
import type { FnDef, VariantDef } from "../../../names/defs";
import { unsupported } from "../../../syntax/diagnostic";
import type { Span } from "../../../syntax/span";
import { langMethod } from "../../../types/lang";
import type { Instance, Ty } from "../../../types/ty";
import type { Resolved } from "../../../types/types";
import {
  conjunction,
  contractScope,
  hasClauses,
  parameterName,
  shapeOf,
  specificationOf,
  type Specification,
} from "../contracts";
import { instanceKey } from "../pearlite/functions";
import { applyIntrinsic } from "../pearlite/intrinsics";
import { invariant, method, userImpl } from "../pearlite/predicates";
import { captureTypes, fieldTypes, sortOf } from "../../theory/sorts";
import type { Theory } from "../../theory/theory";
import { gapOf, gapPrecondition, uncontracted } from "../uncontracted/uncontracted";
import { component, constructorOf, element, everyElement } from "../../theory/values";

/** Whether the call goes to an impl that we cannot see, which may require less and ensure more than its trait. */
export function isDispatched({ instance, evidence }: Resolved<FnDef>): boolean {
  return instance.def.owner?.kind === "trait" && evidence?.kind === "bound";
}

/** A function of another language may do anything, unless a contract says otherwise. */
export function isOutOfSight(def: Specification["def"]): boolean {
  if (def.kind !== "fn" || def.externTarget) return false;
  return !def.crate.isLibrary && !def.owner && !def.ast.hasBody && !hasClauses(def) && !def.spec.trusted;
}

function conditionKey(instance: Instance, which: "precondition" | "postcondition", span: Span): string {
  return `${which} of ${instanceKey(instance, span)}`;
}

/** Whether logic has spoken of this predicate of the function so far. */
export function isMentioned(
  theory: Theory,
  instance: Instance,
  which: "precondition" | "postcondition",
  span: Span,
): boolean {
  return theory.symbols.has(conditionKey(instance, which, span));
}

/** The postcondition of a function item when there is a result, and otherwise its precondition. */
export function itemCondition(
  theory: Theory,
  { def, args }: Ty & { kind: "fnItem" },
  values: readonly Term[],
  result: Term | undefined,
  span: Span,
): Term {
  if (def.kind === "variant") {
    if (!result) return constructible(theory, def, args, values, span);
    const built = construct(constructorOf(result.sort, def, span), values);
    return eq(result, built);
  }
  if (def.spec.logic) return unsupported(span, `the logic function \`${def.name}\` cannot be called as a closure`);
  const resolved = theory.env.resolve({ def, args });
  const { instance } = resolved;
  theory.dependencies.uses.add(instance.def);
  const gap = result ? undefined : gapOf(theory, resolved, span);
  if (gap) return gap.callbacks?.length === 0 ? TRUE : gapPrecondition(theory, instance, values, span);
  if (specificationOf(theory, instance, span).contract.ensures.some(({ pledged }) => pledged)) {
    unsupported(span, `\`${def.name}\` asks its caller for a pledge, so it can only be called directly`);
  }
  const which = result ? "postcondition" : "precondition";
  const all = result ? [...values, result] : values;
  const header = { name: `${def.name}.${which}`, params: all.map(({ sort }) => sort), result: BOOL, span: def.span };
  const symbol = theory.symbol(conditionKey(instance, which, span), header, (self): Meaning => {
    const formals = values.map(({ sort }, index) => variable(parameterName(instance, index), sort));
    const outcome = result && variable("result", result.sort);
    const params = outcome ? [...formals, outcome] : formals;
    const requires = (): Term => required(theory, instance, formals, span);
    const body = outcome ? ensured(theory, resolved, formals, outcome, span) : requires();
    if (!isDispatched(resolved)) return { definition: { params, guard: TRUE, body }, axioms: [] };
    // Each impl refines the contract of its trait, for arguments that meet their type invariants.
    const application = apply(self, params);
    const law = outcome
      ? implies(and(application, requires()), body)
      : implies(and(body, validArguments(theory, instance, formals, span)), application);
    return { axioms: [forall(params, law, [[application]])] };
  });
  return apply(symbol, all);
}

/** Whoever calls a constructor as a function takes its result to be valid, as that of any other call. */
function constructible(
  theory: Theory,
  def: VariantDef,
  args: readonly Ty[],
  values: readonly Term[],
  span: Span,
): Term {
  const ty = { kind: "adt", def: def.adt, args } as const;
  if (userImpl(theory, "inv", ty) === "none") return TRUE;
  const fields = fieldTypes(theory, ty, def).map((field, index) => invariant(theory, field, nth(values, index), span));
  const built = construct(constructorOf(sortOf(theory, ty, span), def, span), values);
  return implies(and(...fields), invariant(theory, ty, built, span));
}

function required(theory: Theory, instance: Instance, args: readonly Term[], span: Span): Term {
  const safety = theory.semantics.transparentSafety(theory, instance, args);
  if (safety) return safety;
  const specification = specificationOf(theory, instance, span);
  // Nothing says what the cells will hold when a function value is called.
  if (isOutOfSight(specification.def) || specification.cells?.requires.length) return FALSE;
  return conjunction(contractScope(specification, args), specification.contract.requires);
}

function validArguments(theory: Theory, instance: Instance, args: readonly Term[], span: Span): Term {
  const { openInvParams } = instance.def.spec;
  const each = shapeOf(theory, instance).params.map((ty, index) =>
    openInvParams.includes(index) ? TRUE : invariant(theory, ty, nth(args, index), span),
  );
  return and(...each);
}

/** All that a call guarantees. It includes the type invariants, because refinement is proved only under them. */
function ensured(theory: Theory, resolved: Resolved<FnDef>, args: readonly Term[], result: Term, span: Span): Term {
  const { instance } = resolved;
  const { def } = instance;
  if (uncontracted(theory, resolved) || gapOf(theory, resolved, span)?.keepsContract === false) return TRUE;
  const specification = specificationOf(theory, instance, span);
  const valid = def.spec.openInvResult ? TRUE : invariant(theory, shapeOf(theory, instance).result, result, span);
  return and(
    conjunction(contractScope(specification, args, result), specification.contract.ensures),
    def.spec.builtin === undefined ? TRUE : eq(result, applyIntrinsic(theory, instance, args, span)),
    builtinClone(theory, resolved, args, result, span),
    validArguments(theory, instance, args, span),
    valid,
  );
}

/** What the `Clone` that the language gives to tuples, arrays, closures and function items ensures. */
export function builtinClone(
  theory: Theory,
  { instance, evidence }: Resolved<FnDef>,
  args: readonly Term[],
  result: Term,
  span: Span,
): Term {
  if (evidence?.kind !== "builtin") return TRUE;
  const clone = langMethod(theory.types.program, "Clone", "clone");
  if (instance.def !== clone) return TRUE;
  const [ty, source] = [nth(instance.args, 0), nth(args, 0)];
  const cloned = (part: Ty, from: Term, to: Term): Term =>
    itemCondition(theory, { kind: "fnItem", ...method(theory, clone, [part]) }, [from], to, span);
  if (ty.kind === "array")
    return everyElement(result, (item, index) => cloned(ty.element, element(source, index), item));
  const parts = ty.kind === "tuple" ? ty.elements : ty.kind === "closure" ? captureTypes(theory, ty) : undefined;
  if (!parts) return eq(result, source);
  return and(
    ...parts.map((part, index) => {
      const [from, to] = [component(source, index), component(result, index)];
      return ty.kind === "closure" && ty.closure.captures[index]?.mode === "snapshot"
        ? eq(from, to)
        : cloned(part, from, to);
    }),
  );
}
