// Attributes that must fit together, and impls that must agree with their trait. Generic code is checked against the
// trait's attributes alone, so an impl may promise more than its trait and never less.
import type { FnDef, ImplDef } from "../names/defs";
import type { Diagnostic } from "../syntax/diagnostic";
import { langTraitName } from "../types/lang";
import type { Types } from "../types/types";
import { creusotError, error } from "./report";
import { checkOf, satisfies } from "./sites";

function disagreement(def: FnDef, declared: FnDef): readonly [code: string, message: string] | undefined {
  const [own, trait] = [def.spec, declared.spec];
  if (trait.logic?.sealed) return ["sealed", "is `sealed`, so no impl can define it again; remove this one"];
  if (trait.logic && !own.logic) return ["purity", "is a logic function; mark this one `#[logic]`"];
  if (!trait.logic && own.logic) return ["purity", "is a program function; remove `#[logic]` from this one"];
  if (own.logic?.prophetic && !trait.logic?.prophetic) return ["prophetic", "is not prophetic, so this one cannot be"];
  if (own.logic?.law && !trait.logic?.law) return ["law", "is not a law, so this one cannot be"];
  const needed = checkOf(declared);
  if (!satisfies(checkOf(def), needed)) {
    return [needed === "ghost" ? "ghost" : "termination", `is \`#[check(${String(needed)})]\`; mark this one so too`];
  }
  if (trait.openInvParams.some((index) => !own.openInvParams.includes(index))) {
    return [
      "open-invariant",
      "takes an argument whose invariant may be broken; mark it `#[creusot::open_inv]` here too",
    ];
  }
  if (own.openInvResult && !trait.openInvResult) {
    return ["open-invariant", "promises the invariant of its result; remove `#[open_inv_result]` from this one"];
  }
  return undefined;
}

export function checkFunctionHeader(types: Types, def: FnDef): readonly Diagnostic[] {
  const found: Diagnostic[] = [];
  const { logic, check, trustedTermination, variant } = def.spec;
  if (logic && (check !== undefined || trustedTermination)) {
    found.push(
      error(def.span, "purity", "a logic function always has to terminate and is never run; remove the attribute"),
    );
  }
  if (variant && !logic && checkOf(def) === undefined) {
    const message = "this variant is not checked; mark the function `#[check(terminates)]` to prove that it ends";
    found.push({ severity: "warning", code: "termination", message, span: variant.span });
  }
  const declared = types.implemented(def)?.def;
  if (logic?.law && def.owner?.kind !== "trait" && declared === undefined) {
    found.push(
      error(def.span, "law", "a law belongs in a trait or in an impl of one; make this a plain `#[logic]` lemma"),
    );
  }
  const { params, where } = def.ast.generics;
  if (
    logic?.law &&
    def.owner?.kind === "trait" &&
    (where.length > 0 || params.some(({ kind }) => kind !== "lifetime"))
  ) {
    found.push(
      error(def.span, "law", "a law cannot have generic parameters or bounds of its own; move them to the trait"),
    );
  }
  const problem = declared && disagreement(def, declared);
  if (declared && problem) {
    const related = [{ span: declared.span, message: "the trait declares it here" }];
    found.push({ ...creusotError(def, def.span, problem[0], `in its trait, \`${def.name}\` ${problem[1]}`), related });
  }
  return found;
}

/** Some traits state a fact that nothing can prove, so that each impl is an assumption and has to say so. */
export function checkImplHeader(types: Types, impl: ImplDef): readonly Diagnostic[] {
  const trait = types.implHeader(impl).trait?.trait;
  if (trait === undefined || impl.spec.trusted || impl.derived || impl.ast.modifiers.includes("negative")) return [];
  const name = langTraitName(types.program, trait);
  const marked = trait.ast.attributes.some(
    ({ path, tokens }) => path.at(-1)?.name === "trusted" && tokens.length === 0,
  );
  if (name === "FnGhost")
    return [error(impl.span, "ghost", "`FnGhost` cannot be implemented; mark a closure `#[check(ghost)]`")];
  if (!marked && !((name === "Send" || name === "Sync") && impl.crate.usesCreusot)) return [];
  return [error(impl.span, "trusted", `an impl of \`${trait.name}\` cannot be proved; mark it \`#[trusted]\``)];
}
