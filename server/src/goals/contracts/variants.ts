// The order that a variant must descend in.
import { and, le, lt, unwrap, ZERO } from "../../logic/build";
import type { Term } from "../../logic/term";
import { reject } from "../../syntax/diagnostic";
import type { Span } from "../../syntax/span";
import { builtinOf, langMethod, langTrait } from "../../types/lang";
import { printTy } from "../../types/print";
import type { Ty } from "../../types/ty";
import { applyLogic } from "./functions";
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
