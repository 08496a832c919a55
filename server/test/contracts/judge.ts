// Holds one call of the real std against its contract.
import { must, nth } from "../../../shared/src/util";
import { conjunction, contractScope, shapeOf, specificationOf } from "../../src/goals/contracts/contracts";
import { applyLogic } from "../../src/goals/contracts/pearlite/functions";
import { sortOf } from "../../src/goals/theory/sorts";
import type { Theory } from "../../src/goals/theory/theory";
import { arg, not, TRUE, variable } from "../../src/logic/build";
import type { Sort, Term } from "../../src/logic/term";
import { mapChildren } from "../../src/logic/traverse";
import { builtinOf, langAlias, langMethod, langTrait, langTy } from "../../src/types/lang";
import { someTy } from "../../src/types/subst";
import type { Instance, Ty } from "../../src/types/ty";
import type { Run } from "./execute";
import type { Probe } from "./instances";
import { closed, World, type Formula, type Models } from "./world";

/**
 * `kept`: the precondition held, the call returned, and the postcondition holds. `excluded`: the precondition failed
 * and the call panicked. `stricter`: it failed and the call returned, which is sound. The last two are false contracts.
 */
export type Verdict = "kept" | "excluded" | "stricter" | "undecided" | "panics" | "differs";

/** The limit that docs/soundness.md states. */
const OUT_OF_CAPACITY = /capacity overflow/i;

export class Judge implements Models {
  private readonly types = new Map<Sort, Ty>();
  private readonly requires: Formula;
  private readonly ensures: Formula;

  constructor(
    private readonly theory: Theory,
    probe: Probe,
  ) {
    const { instance } = theory.env.resolve(probe.callee);
    const { params, result } = shapeOf(theory, instance);
    someTy({ kind: "tuple", elements: [...params, result] }, (ty) => {
      if (ty.kind === "param" || (ty.kind === "adt" && !builtinOf(ty))) this.types.set(this.sort(ty), ty);
      return false;
    });
    const [args, outcome] = [
      params.map((ty) => variable("argument", this.sort(ty))),
      variable("result", this.sort(result)),
    ];
    const specification = specificationOf(theory, instance, theory.def.span);
    const scope = contractScope(specification, args, outcome);
    this.requires = { term: this.lenient(conjunction(scope, specification.contract.requires)), params: args };
    this.ensures = { term: conjunction(scope, specification.contract.ensures), params: [...args, outcome] };
  }

  verdict(run: Run): Verdict {
    if (run.panic !== undefined && OUT_OF_CAPACITY.test(run.panic)) return "undecided";
    const broken = this.satisfiable(run, { ...this.requires, term: not(this.requires.term) }, run.args);
    if (broken === undefined) return "undecided";
    if (run.result === undefined) return broken ? "excluded" : "panics";
    if (broken) return "stricter";
    const holds = this.satisfiable(run, this.ensures, [...run.args, run.result]);
    return holds === undefined ? "undecided" : holds ? "kept" : "differs";
  }

  isClosure(sort: Sort): boolean {
    return this.types.get(sort)?.kind === "param";
  }

  yields(sort: Sort): Formula | undefined {
    const { program } = this.theory.types;
    const ty = this.types.get(sort);
    if (!ty || !this.theory.env.holds({ kind: "trait", trait: langTrait(program, "IteratorSpec"), args: [ty] }))
      return undefined;
    const item = this.theory.normalize({ kind: "projection", def: langAlias(program, "Iterator", "Item"), args: [ty] });
    const def = program.libraryItem("std::iter::yields", "value");
    return this.formula({ def: must(def.kind === "fn" ? def : undefined), args: [ty] }, [
      ty,
      langTy(program, "Seq", item),
    ]);
  }

  view(of: Sort): ReturnType<Models["view"]> {
    const { program } = this.theory.types;
    const ty = must(this.types.get(of), `a type for ${of.name}`);
    const view = this.theory.normalize({ kind: "projection", def: langAlias(program, "View", "ViewTy"), args: [ty] });
    if (view.kind !== "adt" || ty.kind !== "adt" || !/^F(Map|Set)$/.test(view.def.name))
      return { sort: this.sort(view) };
    const [key, value] = [nth(ty.args, 0), view.args[1]];
    const model = this.formula({ def: langMethod(program, "DeepModel", "deep_model"), args: [key] }, [key]);
    return { sort: this.sort(view), key: model, value: value && this.sort(value) };
  }

  /** The closures of the harness accept anything. Saying so here spares the search every formula about that. */
  private lenient(term: Term): Term {
    const isAccepted = term.kind === "apply" && term.symbol.name === "precondition" && this.isClosure(arg(term).sort);
    return isAccepted ? TRUE : mapChildren(term, (child) => this.lenient(child));
  }

  private satisfiable(run: Run, formula: Formula, values: Run["args"]): boolean | undefined {
    const world = new World(run, this);
    const data = formula.params.map(({ sort }, i) => world.decode(values[i] ?? null, sort));
    return world.satisfiable([closed(formula, data), ...world.observations]);
  }

  private formula(callee: Instance, tys: readonly Ty[]): Formula {
    const params = tys.map((ty) => variable("value", this.sort(ty)));
    return { term: applyLogic(this.theory, callee, params, this.theory.def.span), params };
  }

  private sort(ty: Ty): Sort {
    return sortOf(this.theory, ty, this.theory.def.span);
  }
}
