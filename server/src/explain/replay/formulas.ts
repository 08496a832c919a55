// The terms that `goals/` makes of contracts and operators, made once over variables and then used at many values.
import { memo, nth } from "../../../../shared/src/util";
import { capturedVariables } from "../../goals/theory/captures";
import { instanceKey } from "../../goals/contracts/pearlite/functions";
import { evaluate } from "../../goals/contracts/pearlite/pearlite";
import { newScope, type Lookup } from "../../goals/theory/scope";
import { sortOf } from "../../goals/theory/sorts";
import type { Instantiation, Theory } from "../../goals/theory/theory";
import { current } from "../../goals/theory/values";
import { variable } from "../../logic/build";
import type { Term, Variable } from "../../logic/term";
import type { Local, Mir } from "../../mir/mir";
import type { Span } from "../../syntax/span";
import { tysKey } from "../../types/subst";
import type { Expr } from "../../types/tree";
import type { Instance, Ty } from "../../types/ty";
import { Reads } from "./cells/store";
import type { Datum } from "./data";
import type { Bindings, Closed } from "./evaluate";
import type { Frame } from "./memory";

/** A value with its type, as the instantiation of its body reads it. */
export type Typed = readonly [ty: Ty, value: Datum];

export class Formulas {
  readonly reads = new Reads();
  private readonly keys = new Map<object, Map<string, object>>();
  private readonly made = new Map<Instantiation, Map<object, unknown>>();
  private readonly instantiations = new Map<string, Instantiation>();

  /** The same object for each call of one instance, so that its formulas are found again. */
  inside(theory: Theory, instance: Instance<Mir["owner"]>, span: Span): Instantiation {
    return memo(this.instantiations, instanceKey(instance, span), () => theory.inside(instance.def, instance.args));
  }

  /** A key for a formula that is made at several types. */
  keyOf(source: object, tys: readonly Ty[]): object {
    return memo(
      memo(this.keys, source, () => new Map<string, object>()),
      tysKey(tys),
      () => ({}),
    );
  }

  /** What `make` builds from a variable for each argument. `key` stands for `make` and the types. */
  over<T>(at: Instantiation, key: object, args: readonly Typed[], make: (args: readonly Term[]) => T): [T, Bindings] {
    const { params, made } = this.once(at, key, () => {
      const variables = args.map(([ty]) => newVariable(at, ty));
      return { params: variables, made: make(variables) };
    });
    return [made, new Map(params.map((param, i) => [param, nth(args, i)[1]]))];
  }

  closed(at: Instantiation, key: object, args: readonly Typed[], make: (args: readonly Term[]) => Term): Closed {
    const [term, bindings] = this.over(at, key, args, make);
    return { term, bindings };
  }

  /** Logic within a body, at the values that its variables have now. */
  within({ at, mir, values, entry, store, entryCells }: Frame, expr: Expr): Closed {
    const { term, now, before } = this.once(at, expr, () => {
      const used = { now: new Map<Local, Variable>(), before: new Map<Local, Variable>() };
      const lookup =
        (isOld: boolean): Lookup =>
        (binding) => {
          const of = (local: Local): Term =>
            memo(isOld && mir.params.includes(local) ? used.before : used.now, local, () => newVariable(at, local.ty));
          const local = mir.variables.get(binding);
          if (local || !mir.closure) return local && of(local);
          const environment = of(nth(mir.params, 0));
          return capturedVariables(
            at,
            mir.closure,
            mir.closure.kind === "FnMut" ? current(environment) : environment,
          )(binding);
        };
      const around = { outer: lookup(false), old: lookup(true), ...this.reads.surroundings(at.theory) };
      return { term: evaluate(newScope(at, around), expr), ...used };
    });
    const bindings = new Map<Variable, Datum>();
    for (const [variables, state] of [
      [now, values],
      [before, entry],
    ] as const) {
      for (const [local, name] of variables) {
        const value = state.get(local);
        if (value !== undefined) bindings.set(name, value);
      }
    }
    return this.reads.at({ term, bindings }, store.now(), entryCells);
  }

  private once<T>(at: Instantiation, key: object, make: () => T): T {
    return memo(
      memo(this.made, at, () => new Map<object, unknown>()),
      key,
      make,
    ) as T;
  }
}

function newVariable(at: Instantiation, ty: Ty): Variable {
  return variable("value", sortOf(at.theory, at.ty(ty), at.theory.def.span));
}
