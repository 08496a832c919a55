// Runs one function in the interpreter, on inputs that meet its preconditions.
import { nth } from "../../../shared/src/util";
import { CellMaker } from "../explain/replay/cells/inputs";
import { type Datum, Stuck } from "../explain/replay/data";
import type { Deduction } from "../explain/replay/deduce";
import { Formulas } from "../explain/replay/formulas";
import { Fault, Machine, type Watcher } from "../explain/replay/machine";
import { conjunction, contractScope, specificationOf } from "../goals/contracts/contracts";
import { invariant } from "../goals/contracts/pearlite/predicates";
import { presumedPrecondition } from "../goals/contracts/presumed";
import { theoryOf } from "../goals/semantics";
import type { Presumed } from "../goals/theory/additions";
import { elaborate } from "../goals/theory/bodies";
import { sortOf } from "../goals/theory/sorts";
import type { Instantiation } from "../goals/theory/theory";
import { and, variable } from "../logic/build";
import type { Term, Variable } from "../logic/term";
import type { Mir } from "../mir/mir";
import type { FnDef } from "../names/defs";
import { Refusal } from "../syntax/diagnostic";
import { intTy } from "../types/lang";
import { substitutePredicate } from "../types/subst";
import type { Body } from "../types/tree";
import type { Ty } from "../types/ty";
import type { Types } from "../types/types";
import { SampleEvaluation } from "./evaluation";
import type { Inputs } from "./inputs";

/** A linked structure with more cells in a row is cut off. */
const DEEPEST_CELL = 4;

/** A generic function is run on integers where it can be, as nothing can be compared or added at an unknown type. */
function concreteArguments(types: Types, def: FnDef): readonly Ty[] {
  const own = types.identity(def);
  const params = types.generics(def);
  const args = own.map((arg, index) => (params[index]?.kind === "type" ? intTy("i32") : arg));
  const substitution = types.substitution(def, args);
  const bounds = types.predicates(def).map((bound) => substitutePredicate(bound, substitution));
  return bounds.every((bound) => types.env(def).holds(bound)) ? args : own;
}

/** A run that panics or cannot go on only gives fewer samples. */
export function unlessStopped(work: () => void): void {
  try {
    work();
  } catch (error) {
    if (!(error instanceof Stuck || error instanceof Fault || error instanceof Refusal)) throw error;
  }
}

export class Runner {
  readonly at: Instantiation;
  readonly mir: Mir;
  readonly formulas = new Formulas();
  /** Whether its runs differ in more than their arguments. */
  hasChosen = false;
  private readonly params: readonly Variable[];
  private readonly allowed: Term;

  constructor(types: Types, def: FnDef, body: Body, presumed?: Presumed) {
    const theory = theoryOf(types, def, body, presumed);
    const args = concreteArguments(types, def);
    this.at = theory.inside(def, args);
    this.mir = elaborate(types, body);
    const tys = this.mir.params.map(({ ty }) => this.at.ty(ty));
    this.params = tys.map((ty) => variable("argument", sortOf(theory, ty, def.span)));
    const specification = specificationOf(theory, { def, args }, def.span);
    this.allowed = and(
      conjunction(contractScope(specification, this.params), specification.contract.requires),
      presumedPrecondition({ specification, args: this.params }),
      ...this.params.flatMap((param, index) => (tys[index] ? invariant(theory, tys[index], param, def.span) : [])),
    );
  }

  /** The next ones, if they are allowed. */
  arguments(inputs: Inputs): readonly Datum[] | undefined {
    const args = inputs.next(this.params.map(({ sort }) => sort));
    const bindings = new Map(this.params.map((param, index) => [param, args[index] ?? false]));
    return new SampleEvaluation().truth(this.allowed, bindings) === true ? args : undefined;
  }

  /** A trusted callee returns anything that its contract allows, since a proof knows no better. */
  run(args: readonly Datum[], logic: Deduction, inputs: Inputs, loop?: Watcher["loop"]): Datum {
    const skip = (): void => undefined;
    const watcher = { statement: skip, executed: skip, entered: skip, returned: skip, loop: loop ?? skip };
    const machine = new Machine(this.at.theory, this.formulas, logic, watcher, ({ sort }) => {
      this.hasChosen = true;
      return inputs.offers(sort);
    });
    const cells = new CellMaker(machine, {
      planned: [],
      isRough: true,
      improvise: (sort, depth) => (depth < DEEPEST_CELL ? inputs.offers(sort)[0] : undefined),
    });
    const given = this.mir.params.map(({ ty }, index) =>
      cells.argument(String(index), this.at.ty(ty), nth(args, index)),
    );
    return machine.run(this.mir, this.at, given);
  }
}
