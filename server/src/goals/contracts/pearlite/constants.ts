// Constants. One that is plain arithmetic and data is its value; any other is a symbol, known by its contract and by
// what running its body shows.
import { apply, eq, implies, TRUE } from "../../../logic/build";
import type { Sort, Term } from "../../../logic/term";
import type { ConstDef } from "../../../names/defs";
import { hasValue } from "../../../rules/recursion/endless";
import { unsupported } from "../../../syntax/diagnostic";
import type { Span } from "../../../syntax/span";
import { printTy } from "../../../types/print";
import type { Body, Expr } from "../../../types/tree";
import type { GenericParam, Instance } from "../../../types/ty";
import { children } from "../../../types/body/walk";
import { contractAxioms, hasClauses, shapeOf, specificationOf } from "../contracts";
import { instanceKey, mayAssume } from "./functions";
import { scalar } from "../../theory/literals";
import { evaluate } from "./pearlite";
import { invariant, isTrivial } from "./predicates";
import { newScope } from "../../theory/scope";
import { constParameter, sortOf } from "../../theory/sorts";
import { elaborate } from "../../theory/bodies";
import { NO_MEANING, type Instantiation, type Theory } from "../../theory/theory";

export function parameterValue(at: Instantiation, param: GenericParam, sort: Sort, span: Span): Term {
  const value = at.ty({ kind: "param", param });
  if (value.kind === "const") return scalar(sort, value.value, span);
  if (value.kind === "param") return constParameter(at.theory, value.param, sort);
  return unsupported(span, `the constant \`${printTy(value)}\` is not modelled`);
}

const PLAIN: ReadonlySet<Expr["kind"]> = new Set([
  ...(["literal", "const", "constParam", "construct", "tuple", "array", "repeat", "field", "unary"] as const),
  ...(["binary", "logical", "cast", "block", "if", "local", "fnItem"] as const),
]);

/** Whether an expression means in logic what it computes, in a program that compiles. */
function isPlain(expr: Expr): boolean {
  const shared = expr.kind === "borrow" ? !expr.mutable : expr.kind === "deref" && expr.operand.ty.kind === "ref";
  const comparesFloats = expr.kind === "binary" && expr.left.ty.kind === "float";
  const opaque = expr.ty.kind === "pointer" || (expr.ty.kind === "adt" && expr.ty.def.spec.opaque);
  const unsizes =
    expr.kind === "coerce" && expr.how === "unsize" && expr.ty.kind === "ref" && expr.ty.to.kind === "slice";
  return (PLAIN.has(expr.kind) || shared || unsizes) && !comparesFloats && !opaque && children(expr).every(isPlain);
}

/** In logic, two uses of a constant are equal. Their cells are not. */
function copiesCells(at: Instantiation, expr: Expr): boolean {
  if (expr.kind === "const") return at.theory.semantics.holdsCellInPlace(at.theory, at.ty(expr.ty));
  return children(expr).some((child) => copiesCells(at, child));
}

export function constantValue(theory: Theory, use: Instance<ConstDef>, span: Span): Term {
  const { instance, evidence } = theory.env.resolve(use);
  const { def, args } = instance;
  if (def.ast.mutable) return unsupported(span, `\`static mut ${def.name}\` is not modelled`);
  if (def !== theory.def && !hasValue(theory.types, theory.def, instance)) {
    unsupported(span, `the initialiser of \`${def.name}\` may not end, and no compiled code is known to evaluate it`);
  }
  theory.dependencies.uses.add(def);
  const ty = shapeOf(theory, instance).result;
  // An impl that we cannot see may replace a default.
  const replaceable = def.owner?.kind === "trait" && evidence?.kind !== "impl";
  const hidden = replaceable || def === theory.def || (def.spec.trusted && !def.crate.isLibrary);
  if (!hidden) theory.dependencies.bodies.add(def);
  const written = hidden ? undefined : theory.types.body(def);
  // The code of a lazy crate is never run, and what is not known of a constant may be of a type that has no value.
  const body = def.crate.isLazy && written && !isPlain(written.value) ? undefined : written;
  const at = theory.inside(def, args);
  const plain = body !== undefined && isPlain(body.value) && !copiesCells(at, body.value);
  const valueOf = ({ value }: Body): Term => {
    if (theory.unfolding.includes(def) && theory.unfolding.length > 64) {
      unsupported(span, `\`${def.name}\` is defined through itself`);
    }
    theory.unfolding.push(def);
    try {
      return evaluate(newScope(at), value);
    } finally {
      theory.unfolding.pop();
    }
  };
  if (plain && !hasClauses(def) && isTrivial(theory, "inv", ty, span)) return valueOf(body);
  const header = { name: def.name, notation: "constant", params: [], result: sortOf(theory, ty, span) } as const;
  const symbol = theory.symbol(`const ${instanceKey(instance, span)}`, { ...header, span: def.span }, (self) => {
    if (def === theory.def) return NO_MEANING;
    const value = apply(self, []);
    const proved = !def.crate.isLazy && mayAssume(theory, instance);
    const promised = proved ? contractAxioms(specificationOf(theory, instance, span), [], value, false) : [];
    const valid = proved && !def.spec.openInvResult ? invariant(theory, ty, value, span) : TRUE;
    if (!body) return { axioms: [...promised, valid] };
    if (plain) return { axioms: [...promised, valid, eq(value, valueOf(body))] };
    const run = theory.semantics.summarise(at, elaborate(theory.types, body), () => []);
    return { axioms: [...promised, valid, implies(run.safe(), run.gives(value))] };
  });
  return apply(symbol, []);
}
