// `precondition`, the three `postcondition`s and `hist_inv`, for everything that can be called: closures, function
// items and references to those. Of a type parameter, a `fn` pointer or a `dyn`, only the laws between the five are known.
import { must, nth } from "../../../../../shared/src/util";
import { and, apply, eq, exists, forall, implies, TRUE, variable } from "../../../logic/build";
import { BOOL } from "../../../logic/sorts";
import type { Meaning, Term, Variable } from "../../../logic/term";
import { unsupported } from "../../../syntax/diagnostic";
import type { Span } from "../../../syntax/span";
import { builtinOf, langTrait } from "../../../types/lang";
import type { Ty } from "../../../types/ty";
import { closureHistory, closurePostcondition, closurePrecondition, proveInferredPrecondition } from "./closures";
import { itemCondition } from "./items";
import { resolution } from "../pearlite/predicates";
import { boundedKey, ownedContent } from "../../theory/sorts";
import type { Theory } from "../../theory/theory";
import { components, current, final } from "../../theory/values";

export type CallPredicate = "precondition" | "postcondition" | "postcondition_mut" | "postcondition_once" | "hist_inv";
type Kind = "Fn" | "FnMut" | "FnOnce";

/** A type that is called with a tuple of arguments of the type `args`. */
export interface Callee {
  readonly ty: Ty;
  readonly args: Ty;
}

/** `values` are the callee, then as the predicate has them: the arguments, the callee after the call, the result. */
export function callPredicate(
  theory: Theory,
  name: CallPredicate,
  callee: Callee,
  values: readonly Term[],
  span: Span,
): Term {
  const { ty } = callee;
  const target = ty.kind === "ref" ? ty.to : builtinOf(ty) === "box" ? ownedContent(ty) : undefined;
  if (target) return throughPointer(theory, name, callee, { ...callee, ty: target }, values, span);
  if (ty.kind === "fnItem" && (name === "precondition" || name === "postcondition")) {
    return itemCondition(theory, ty, components(nth(values, 1)), values[2], span);
  }
  const key = `${name} ${boundedKey(ty, span)} ${boundedKey(callee.args, span)}`;
  const header = { name, notation: "method", params: values.map(({ sort }) => sort), result: BOOL } as const;
  const symbol = theory.symbol(key, header, (self): Meaning => {
    const params = self.params.map((sort, index) => variable(index === 0 ? "self" : `x${index}`, sort));
    const body = definition(theory, name, callee, params, span);
    if (body) return { definition: { params, guard: TRUE, body }, axioms: [] };
    return { axioms: laws(theory, name, callee, params, span) };
  });
  if (name === "precondition" && ty.kind === "closure" && !ty.closure.contract) {
    theory.inferred.set(symbol, (cursor, args) => {
      proveInferredPrecondition(theory, ty, cursor, nth(args, 0), nth(args, 1));
    });
  }
  return apply(symbol, values);
}

function throughPointer(
  theory: Theory,
  name: CallPredicate,
  { ty }: Callee,
  target: Callee,
  values: readonly Term[],
  span: Span,
): Term {
  const inner = (predicate: CallPredicate, ...rest: Term[]): Term =>
    callPredicate(theory, predicate, target, rest, span);
  if (ty.kind !== "ref") return inner(name, ...values);
  const [self, second, last] = [nth(values, 0), nth(values, 1), nth(values, -1)];
  if (!ty.mutable) {
    if (name === "precondition") return inner(name, self, second);
    if (name === "hist_inv") return eq(self, second);
    return and(
      inner("postcondition", self, second, last),
      name === "postcondition_mut" ? eq(self, nth(values, 2)) : TRUE,
    );
  }
  const sameBorrow = (other: Term): Term => eq(final(self), final(other));
  if (name === "precondition") return inner(name, current(self), second);
  if (name === "hist_inv") return and(inner(name, current(self), current(second)), sameBorrow(second));
  if (name === "postcondition_once") return inner("postcondition_mut", current(self), second, final(self), last);
  if (name === "postcondition") return unsupported(span, "a `&mut` cannot be called as `Fn`");
  return and(inner(name, current(self), second, current(nth(values, 2)), last), sameBorrow(nth(values, 2)));
}

/** The most that is known of how the type can be called. */
export function kindOf(theory: Theory, { ty, args }: Callee): Kind {
  if (ty.kind === "closure") return ty.closure.kind;
  const implemented = (kind: Kind): boolean =>
    theory.env.holds({ kind: "trait", trait: langTrait(theory.types.program, kind), args: [ty, args] });
  return implemented("Fn") ? "Fn" : implemented("FnMut") ? "FnMut" : "FnOnce";
}

/** The weaker kinds of call are defined by the strongest, which only a closure or a function item defines. */
function definition(
  theory: Theory,
  name: CallPredicate,
  callee: Callee,
  params: readonly Variable[],
  span: Span,
): Term | undefined {
  const { ty } = callee;
  const of = (predicate: CallPredicate, ...values: Term[]): Term =>
    callPredicate(theory, predicate, callee, values, span);
  const [self, second, last] = [nth(params, 0), nth(params, 1), nth(params, -1)];
  const kind = kindOf(theory, callee);
  if (name === "precondition") return ty.kind === "closure" ? closurePrecondition(theory, ty, self, second) : undefined;
  if (name === "hist_inv") {
    if (kind === "Fn") return eq(self, second);
    return ty.kind === "closure" ? closureHistory(ty, self, second) : undefined;
  }
  if (kind === "Fn" && name !== "postcondition") {
    const rest = name === "postcondition_mut" ? eq(self, nth(params, 2)) : resolution(theory, ty, self, span);
    return and(of("postcondition", self, second, last), rest);
  }
  if (kind === "FnMut" && name === "postcondition_once") {
    const after = variable("after", self.sort);
    const called = of("postcondition_mut", self, second, after, last);
    return exists([after], and(called, resolution(theory, ty, after, span)), [[called]]);
  }
  if (ty.kind !== "closure") return undefined;
  const after = name === "postcondition_mut" ? params[2] : undefined;
  return closurePostcondition(theory, ty, { before: self, args: components(second), after, result: last });
}

/** Each closure and each pointer to one satisfies these by the definitions above. */
function laws(theory: Theory, name: CallPredicate, callee: Callee, params: readonly Variable[], span: Span): Term[] {
  const of = (predicate: CallPredicate, ...values: Term[]): Term =>
    callPredicate(theory, predicate, callee, values, span);
  const self = nth(params, 0);
  const stays = (from: Term, to: Term): Term => of("hist_inv", from, to);
  if (name === "hist_inv") {
    const [b, c] = [nth(params, 1), variable("later", self.sort)];
    const chains = [
      [stays(self, b), stays(b, c)],
      [stays(self, b), stays(self, c)],
      [stays(b, c), stays(self, c)],
    ];
    return [
      forall([self, b], implies(eq(self, b), stays(self, b)), [[stays(self, b)]]),
      forall([self, b, c], implies(and(stays(self, b), stays(b, c)), stays(self, c)), chains),
    ];
  }
  if (name !== "postcondition_mut") return [];
  const called = of(name, ...params);
  return [forall(params, implies(called, stays(self, must(params[2]))), [[called]])];
}
