// The order that a variant must descend in, and the goals of the variants that were added to a function.
import { and, le, lt, unwrap, ZERO } from "../../logic/build";
import type { Term } from "../../logic/term";
import { reject } from "../../syntax/diagnostic";
import type { Span } from "../../syntax/span";
import { builtinOf, langMethod, langTrait } from "../../types/lang";
import { printTy } from "../../types/print";
import type { Ty } from "../../types/ty";
import { contractScope } from "./contracts";
import { evaluate } from "./pearlite/pearlite";
import type { AddedVariant, Descent } from "../theory/additions";
import { applyLogic } from "./pearlite/functions";
import type { Theory } from "../theory/theory";

export function decreases(theory: Theory, ty: Ty, before: Term, after: Term, span: Span): Term {
  if (builtinOf(ty) === "int") return and(le(ZERO, before), lt(after, before));
  if (ty.kind === "int") return lt(unwrap(after), unwrap(before));
  const { program } = theory.types;
  if (!theory.env.select({ trait: langTrait(program, "WellFounded"), args: [ty] })) {
    reject(span, "E0277", `a variant must be well-founded, and \`${printTy(ty)}\` does not implement \`WellFounded\``);
  }
  const def = langMethod(program, "WellFounded", "well_founded_relation");
  return applyLogic(theory, { def, args: [ty] }, [before, after], span);
}

export function addedVariant({ options }: Theory, loop?: Span): AddedVariant | undefined {
  return options.additions?.variants?.find((each) => each.loop === loop);
}

export function proveAddedDescent(theory: Theory, descent: Descent): void {
  const { loop, span, cursor, guard, claim } = descent;
  const added = addedVariant(theory, loop);
  const message = `an inferred variant may not decrease ${loop ? "in each round" : "at this recursive call"}`;
  if (added?.expr) cursor.demand({ kind: "variant", message, span, added: true }, claim(added.expr), guard);
  else if (added) theory.options.additions?.observeDescent?.(descent);
}

/** `own` are the function's arguments, and `next` those of its recursive call. */
export function proveAddedRecursion(
  theory: Theory,
  own: readonly Term[],
  next: readonly Term[],
  call: Pick<Descent, "span" | "cursor" | "guard">,
): void {
  const frame = { at: theory.own, contract: theory.types.contract(theory.def) };
  const claim: Descent["claim"] = (measure) => {
    const value = (args: readonly Term[]): Term => evaluate(contractScope(frame, args), measure);
    return decreases(theory, measure.ty, value(own), value(next), call.span);
  };
  proveAddedDescent(theory, { ...call, loop: undefined, claim });
}
