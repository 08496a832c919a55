// States the preconditions and the invariants of structs that are inferred from their uses.
import { and, apply, TRUE, variable } from "../../logic/build";
import { BOOL } from "../../logic/sorts";
import type { Term } from "../../logic/term";
import type { Ty } from "../../types/ty";
import type { Presumption } from "../theory/additions";
import { newScope } from "../theory/scope";
import type { Theory } from "../theory/theory";
import type { Crossing } from "./added";
import { contractScope } from "./contracts";
import { evaluate } from "./pearlite/pearlite";

function presumedOf(theory: Theory, holder: Presumption["holder"]): readonly Presumption[] {
  return theory.options.presumed?.all.filter((each) => each.holder === holder) ?? [];
}

/** For the search, each is a symbol, so that it can be told from the others in a goal. */
function stated(theory: Theory, one: Presumption, args: readonly Term[], say: (args: readonly Term[]) => Term): Term {
  const marks = theory.options.presumed?.marks;
  if (!marks) return say(args);
  const sorts = args.map(({ sort }) => sort);
  const params = sorts.map((sort) => variable("argument", sort));
  const key = `presumed ${one.holder.id} ${one.text} ${sorts.map(({ id }) => id).join()}`;
  const symbol = theory.symbol(key, { name: "presumed", params: sorts, result: BOOL }, () => ({
    definition: { params, guard: TRUE, body: say(params) },
    axioms: [],
  }));
  marks.set(symbol, one);
  return apply(symbol, args);
}

export function presumedPrecondition({ specification, args }: Omit<Crossing, "cursor" | "span">): Term {
  const { theory } = specification.at;
  const { def } = specification;
  const say = (one: Presumption): Term =>
    stated(theory, one, args, (values) => evaluate(contractScope(specification, values), one.expr));
  return def.kind === "fn" ? and(...presumedOf(theory, def).map(say)) : TRUE;
}

export function provePresumed(crossing: Crossing): void {
  const { specification, cursor, span } = crossing;
  const message = `the inferred precondition of \`${specification.def.name}\` may not hold`;
  const claim = presumedPrecondition(crossing);
  if (claim !== TRUE) cursor.check({ kind: "precondition", message, span, added: true }, claim);
}

export function hasPresumedInvariant(theory: Theory, ty: Ty): boolean {
  return ty.kind === "adt" && presumedOf(theory, ty.def).length > 0;
}

export function presumedInvariant(theory: Theory, ty: Ty, value: Term): Term {
  if (ty.kind !== "adt") return TRUE;
  const say = (one: Presumption, [subject = value]: readonly Term[]): Term => {
    const { host, self } = one;
    const own = self?.ty.kind === "adt" ? self.ty.args : [];
    const args = theory.types.identity(host).map((param) => {
      const index = own.findIndex((arg) => arg.kind === "param" && param.kind === "param" && arg.param === param.param);
      return ty.args[index] ?? param;
    });
    const scope = newScope(theory.inside(host, args));
    if (self) scope.locals.set(self, subject);
    return evaluate(scope, one.expr);
  };
  return and(...presumedOf(theory, ty.def).map((one) => stated(theory, one, [value], (args) => say(one, args))));
}
